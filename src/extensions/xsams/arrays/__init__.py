"""Series, vectors and matrices as numpy arrays."""

from ....runtime.pickling import classes_moved_to

# Pickles of an earlier release look for their classes here.
__getattr__ = classes_moved_to(__name__, ".series")
