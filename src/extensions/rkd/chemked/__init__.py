"""ChemKED, the YAML format for ignition delays, to and from RKD."""
