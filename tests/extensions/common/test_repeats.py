"""Arrays made from bytes must be those that Arrow's own converter makes."""

import math
from array import array

import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chemschema import ChemSchemaError
from chemschema.extensions.common import repeats
from chemschema.extensions.common.repeats import Numbers

TIMES = st.integers(0, 9)
NUMBER = st.none() | st.floats(allow_nan=False)


def assert_holds(made, values, kind):
    made.validate(full=True)
    assert made.equals(pa.array(values, kind))
    assert made.null_count == values.count(None)


@given(st.lists(st.tuples(st.lists(st.none() | st.text(), max_size=4), TIMES), max_size=4))
def test_texts(stretches):
    values = [value for some, times in stretches for value in some * times]
    assert_holds(repeats.texts(stretches), values, pa.string())


@given(st.lists(st.tuples(st.none() | st.dictionaries(st.text(), NUMBER), TIMES), max_size=4))
def test_maps(stretches):
    values = [m if m is None else list(m.items()) for m, times in stretches for _ in range(times)]
    assert_holds(repeats.maps(stretches), values, pa.map_(pa.string(), pa.float64()))


@given(st.lists(NUMBER))
def test_numbers(values):
    assert_holds(Numbers.of(values).to_arrow(), values, pa.float64())


@given(st.lists(st.booleans()), st.lists(st.integers(0, 2**31 - 1)))
def test_flags_and_whole_numbers(marks, counts):
    assert_holds(repeats.flags(bytearray(marks)), marks, pa.bool_())
    assert_holds(repeats.whole_numbers(array("i", counts)), counts, pa.int32())


def test_numbers_go_to_their_places_and_nan_is_no_null():
    column = Numbers.nulls(7)
    column.put(range(0, 6, 2), Numbers.of([1.5, None, 3]))
    column.put([5, 1, 6], Numbers.of([math.nan, None, -0.0]).take([0, 2, 1]))
    assert repr(column.to_arrow().to_pylist()) == "[1.5, -0.0, None, None, 3.0, nan, None]"


def test_offsets_never_wrap_round(monkeypatch):
    monkeypatch.setattr(repeats, "_LARGEST_OFFSET", 11)
    with pytest.raises(ChemSchemaError, match="larger than 2 GB"):
        repeats.texts([(["abc"], 4)])
