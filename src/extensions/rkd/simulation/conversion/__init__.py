"""From a Chemkin mechanism as it is published to Cantera's YAML."""
