"""Arrow arrays of values that repeat, made straight from their bytes.

For the few rows of a typical file, Arrow's own converters and `take` cost more than all the rest.
"""

from __future__ import annotations

from array import array
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias, cast

import numpy as np
import pyarrow as pa

from ...runtime.errors import ChemSchemaError

Texts: TypeAlias = Sequence[tuple[Sequence[str | None], int]]
"""The stretches of a column: some values, and how often they follow each other."""
Maps: TypeAlias = Sequence[tuple[Mapping[str, float | None] | None, int]]
"""The same, with one value in each stretch."""

TEXT, NUMBER, WHOLE, FLAG = pa.string(), pa.float64(), pa.int32(), pa.bool_()
NUMBERS_BY_NAME = pa.map_(TEXT, NUMBER)

_ENTRY = pa.struct([NUMBERS_BY_NAME.key_field, NUMBERS_BY_NAME.item_field])
_LARGEST_OFFSET = 2**31 - 1
_DIGITS = bytes.maketrans(b"\0\1", b"01")
_from_buffers = cast("Any", pa.Array.from_buffers)


class Numbers(NamedTuple):
    """Floats, and for each a byte that is 0 if it is null."""

    data: array[float]
    present: bytearray

    @staticmethod
    def of(values: Sequence[float | None]) -> Numbers:
        try:
            data = array("d", cast("Sequence[float]", values))
            return Numbers(data, bytearray(b"\1") * len(values))
        except TypeError:
            data = array("d", [0.0 if value is None else value for value in values])
            return Numbers(data, bytearray([value is not None for value in values]))

    @staticmethod
    def nulls(size: int) -> Numbers:
        return Numbers(array("d", [0.0]) * size, bytearray(size))

    def put(self, places: Sequence[int], values: Numbers) -> None:
        if isinstance(places, range):
            where = slice(places.start, places.stop, places.step)
            self.data[where], self.present[where] = values
        else:
            for place, value, is_present in zip(places, *values, strict=True):
                self.data[place], self.present[place] = value, is_present

    def take(self, places: Sequence[int]) -> Numbers:
        data, present = self
        return Numbers(array("d", [data[p] for p in places]), bytearray(present[p] for p in places))

    def to_arrow(self) -> Any:
        buffers = [_validity(self.present), pa.py_buffer(self.data)]
        return _from_buffers(NUMBER, len(self.data), buffers)


def whole_numbers(values: array[int]) -> Any:
    return _from_buffers(WHOLE, len(values), [None, pa.py_buffer(values)])


def flags(zeros_and_ones: bytearray) -> Any:
    return _from_buffers(FLAG, len(zeros_and_ones), [None, _bits(zeros_and_ones)])


def texts(stretches: Texts) -> Any:
    data, lengths, present = bytearray(), array("i", [0]), bytearray()
    for values, times in stretches:
        encoded = [value.encode() if value else b"" for value in values]
        data += b"".join(encoded) * times
        lengths += array("i", list(map(len, encoded))) * times
        present += bytes([value is not None for value in values]) * times
    buffers = [_validity(present), _offsets(lengths, len(data)), pa.py_buffer(data)]
    return _from_buffers(TEXT, len(present), buffers)


def maps(stretches: Maps) -> Any:
    items, lengths, present = Numbers.nulls(0), array("i", [0]), bytearray()
    for mapping, times in stretches:
        own = Numbers.of(list(mapping.values()) if mapping else [])
        items.data.extend(own.data * times)
        items.present.extend(own.present * times)
        lengths += array("i", [len(own.data)]) * times
        present += bytes([mapping is not None]) * times
    keys = texts([(list(mapping), times) for mapping, times in stretches if mapping])
    entries = _from_buffers(_ENTRY, len(keys), [None], children=[keys, items.to_arrow()])
    buffers = [_validity(present), _offsets(lengths, len(keys))]
    return _from_buffers(NUMBERS_BY_NAME, len(present), buffers, children=[entries])


def _offsets(lengths: array[int], total: int) -> pa.Buffer:
    if total > _LARGEST_OFFSET:
        raise ChemSchemaError("a column of this table would be larger than 2 GB")
    offsets: Any = np.add.accumulate(np.frombuffer(lengths, np.int32), dtype=np.int32)
    return pa.py_buffer(offsets)


def _validity(present: bytearray) -> pa.Buffer | None:
    return _bits(present) if 0 in present else None


def _bits(zeros_and_ones: bytearray) -> pa.Buffer:
    """Eight to a byte, from its lowest bit."""
    number = int(zeros_and_ones.translate(_DIGITS)[::-1] or b"0", 2)
    return pa.py_buffer(number.to_bytes((len(zeros_and_ones) + 7) // 8, "little"))
