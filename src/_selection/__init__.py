"""Choosing the rows of a table by what they are about."""

from ..runtime.pickling import classes_moved_to

# Pickles of an earlier release look for their classes here.
__getattr__ = classes_moved_to(__name__, ".conditions")
