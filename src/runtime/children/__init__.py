"""An element's children: which orders the schema allows, and the order that they have."""
