"""Validation against the schema."""
