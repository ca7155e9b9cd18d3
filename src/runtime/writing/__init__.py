"""What the general writer is made of, and the choice between it and the splicer."""
