"""The LAMDA file that RADEX reads, from a line list and collision rates."""
