"""Which rows of a table are equal, found without making a Python object of any cell."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import accumulate
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute
from numpy.typing import NDArray

Indices: TypeAlias = NDArray[np.intp]
_Codes: TypeAlias = NDArray[np.int32]

pc: Any = pyarrow.compute

_ROWS_AT_A_TIME = 1 << 16
"""Few enough for the 32-bit offsets of one Arrow array."""


def distinct_rows(table: pa.Table) -> tuple[pa.Table, Indices]:
    """The different rows in the order of their first occurrence, and which of them each row is.

    A null list counts as an empty one.

    >>> rows, indices = distinct_rows(pa.table({"a": [["x", "y"], ["x"], ["x", "y"]]}))
    >>> rows["a"].to_pylist(), indices.tolist()
    ([['x', 'y'], ['x']], [0, 1, 0])
    """
    if table.num_rows <= _ROWS_AT_A_TIME:
        return _distinct_rows(table)
    starts = range(0, table.num_rows, _ROWS_AT_A_TIME)
    parts = [_distinct_rows(table.slice(start, _ROWS_AT_A_TIME)) for start in starts]
    rows, indices = _distinct_rows(pa.concat_tables(rows for rows, _ in parts))
    firsts = accumulate((rows.num_rows for rows, _ in parts), initial=0)
    pairs = zip(firsts, parts, strict=False)
    return rows, np.concatenate([indices[first + within] for first, (_, within) in pairs])


def _distinct_rows(table: pa.Table) -> tuple[pa.Table, Indices]:
    table = table.combine_chunks()
    columns = [column.chunk(0) for column in table.columns] if table.num_rows else []
    firsts, indices = distinct_positions(columns, table.num_rows)
    return table.take(firsts), indices


def distinct_positions(arrays: Sequence[Any], size: int) -> tuple[Indices, Indices]:
    """The same for Arrow arrays of this size, with the positions of the first occurrences."""
    keys = [_key(array) for array in arrays if array.null_count < size]
    if not keys:
        return np.zeros(min(size, 1), np.intp), np.zeros(size, np.intp)
    # Most rows equal the one before, and comparing is several times as fast as hashing.
    changes = reduce(pc.or_, (pc.not_equal(key[1:], key[:-1]) for key in keys))
    starts = np.flatnonzero(np.concatenate([[True], changes.to_numpy(zero_copy_only=False)]))
    heads = pa.array(starts)
    codes = np.column_stack([_codes(key.take(heads)) for key in keys])
    bounds = np.arange(len(codes) + 1) * len(keys)
    joint = _codes(_as_bytes(codes, bounds)).astype(np.intp)
    # Codes are handed out in order, so each new one is the largest so far.
    is_new = np.diff(np.maximum.accumulate(joint), prepend=-1) > 0
    return starts[is_new], np.repeat(joint, np.diff(starts, append=size))


def _key(array: Any) -> Any:
    """An array of plain values with no null, which are equal where the cells are."""
    if array.null_count == len(array):
        return pa.array(np.zeros(len(array), np.int32))
    if pa.types.is_struct(array.type):
        return pa.array(distinct_positions(array.flatten(), len(array))[1].astype(np.int32))
    if pa.types.is_nested(array.type):
        offsets = array.offsets.to_numpy()
        items = _key(array.values.slice(offsets[0], offsets[-1] - offsets[0]))
        codes = items.to_numpy() if items.type == pa.int32() else _codes(items)
        return _as_bytes(codes, offsets - offsets[0])
    if not pa.types.is_dictionary(array.type):
        array = array.dictionary_encode()
    indices = array.indices.cast(pa.int32())
    return indices.fill_null(-1) if indices.null_count else indices


def _codes(key: Any) -> _Codes:
    return np.asarray(key.dictionary_encode().indices.to_numpy())


def _as_bytes(codes: _Codes, bounds: NDArray[np.integer]) -> Any:
    """The codes between each two bounds as one value."""
    offsets = bounds.astype(np.int64) * codes.itemsize
    buffers: Any = [None, pa.py_buffer(offsets.data), pa.py_buffer(codes.data)]
    return pa.Array.from_buffers(pa.large_binary(), len(bounds) - 1, buffers)
