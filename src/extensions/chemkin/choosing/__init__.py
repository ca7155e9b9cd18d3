"""Choosing the entries of a database for the species of a mechanism."""
