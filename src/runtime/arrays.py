"""numpy's arrays and truth values in fields. Whoever has one has imported numpy already."""

from __future__ import annotations

import sys
from typing import Any


def array_as_list(value: Any) -> Any:
    """The items of an array, and any other value as it is."""
    numpy = sys.modules.get("numpy")
    if numpy is None or not isinstance(value, numpy.ndarray):
        return value
    # The items of dates and durations are bare counts, of a unit that would be lost.
    if value.ndim == 0 or value.dtype.kind in "mM":
        return value
    # `tolist` could drop what a subclass adds, such as a unit or a mask.
    return value.tolist() if type(value) is numpy.ndarray else list(value)


def is_boolean(value: object) -> bool:
    numpy = sys.modules.get("numpy")
    return isinstance(value, bool) or (numpy is not None and isinstance(value, numpy.bool_))
