"""Which rows of a table are equal, found without making a Python object of any cell."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

Indices: TypeAlias = NDArray[np.intp]
_Codes: TypeAlias = NDArray[np.int32]

_CODE_BYTES = 4


def distinct_rows(table: pa.Table) -> tuple[pa.Table, Indices]:
    """The different rows in the order of their first occurrence, and which of them each row is.

    A null list counts as an empty one.

    >>> rows, indices = distinct_rows(pa.table({"a": [["x", "y"], ["x"], ["x", "y"]]}))
    >>> rows["a"].to_pylist(), indices.tolist()
    ([['x', 'y'], ['x']], [0, 1, 0])
    """
    table = table.combine_chunks()
    columns = [column.chunk(0) for column in table.columns] if table.num_rows else []
    firsts, indices = distinct_positions(columns, table.num_rows)
    return table.take(pa.array(firsts)), indices


def distinct_positions(arrays: Sequence[Any], size: int) -> tuple[Indices, Indices]:
    """The same for Arrow arrays of this size, with the positions of the first occurrences."""
    indices = _joint_codes(arrays, size).astype(np.intp)
    # Codes are handed out in order, so each new one is the largest so far.
    firsts = np.flatnonzero(np.diff(np.maximum.accumulate(indices), prepend=-1))
    return firsts, indices


def _joint_codes(arrays: Sequence[Any], size: int) -> _Codes:
    stated = [_codes(array) for array in arrays if array.null_count < size]
    if not stated:
        return np.zeros(size, np.int32)
    data = pa.py_buffer(np.column_stack(stated))
    kind = pa.binary(_CODE_BYTES * len(stated))
    return _codes(pa.Array.from_buffers(kind, size, [None, data]))  # type: ignore[list-item]


def _codes(array: Any) -> _Codes:
    """A number for each cell, which equal cells share."""
    if pa.types.is_struct(array.type):
        return _joint_codes(array.flatten(), len(array))
    if pa.types.is_nested(array.type):
        # The codes of a list's items, taken as bytes, stand for the list.
        offsets = array.offsets.to_numpy().astype(np.int64)
        items = _codes(array.values.slice(offsets[0], offsets[-1] - offsets[0]))
        buffers: Any = [None, *map(pa.py_buffer, ((offsets - offsets[0]) * _CODE_BYTES, items))]
        array = pa.Array.from_buffers(pa.large_binary(), len(array), buffers)
    if not pa.types.is_dictionary(array.type):
        array = array.dictionary_encode()
    codes = array.indices.cast(pa.int32())
    return np.asarray((codes.fill_null(-1) if codes.null_count else codes).to_numpy())
