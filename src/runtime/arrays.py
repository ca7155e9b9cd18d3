"""numpy's arrays and truth values in fields. Whoever has one has imported numpy already."""

from __future__ import annotations

import sys
from typing import Any


def array_as_list(value: Any) -> Any:
    """The items of an array, and any other value as it is."""
    numpy = sys.modules.get("numpy")
    # `tolist` would turn dates and durations into bare counts, and drop a subclass's unit.
    if numpy is None or not isinstance(value, numpy.ndarray) or value.ndim == 0:
        return value
    is_plain = type(value) is numpy.ndarray and value.dtype.kind not in "mM"
    return value.tolist() if is_plain else list(value)


def is_boolean(value: object) -> bool:
    numpy = sys.modules.get("numpy")
    return isinstance(value, bool) or (numpy is not None and isinstance(value, numpy.bool_))
