"""What generated code needs. Nothing here knows a format."""

INTERFACE = 3
"""Rises when generated code starts to need something new. All earlier versions keep working."""
