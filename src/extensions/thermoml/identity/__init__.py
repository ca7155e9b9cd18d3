"""Identifiers that a file lacks, from the offline database of `chemicals` and from RDKit."""
