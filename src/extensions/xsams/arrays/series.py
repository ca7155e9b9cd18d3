"""Series, tables, partition functions and vectors as numpy arrays."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from ....generated.xsams import classes as xs
from ....runtime.errors import ChemSchemaError
from ....runtime.node import Node
from ....runtime.values import DOUBLE
from ...common.bindings import view
from ...equations.functions import Array
from ...units import quantity
from ...units.xsams import AtomicQuantity, pint_unit
from ..data.contents import tidy
from ..data.kept import kept_texts, unreadable_text
from ..data.values import unit_name
from .data_files import read_numbers

if TYPE_CHECKING:
    from ...units import Quantity

MAX_GENERATED_NUMBERS = 20_000_000
"""Numbers that a few bytes may stand for: those of one table's sequences, or of one matrix."""

_ENERGY = re.compile(r"^E$|[Ee]nergy")
_TEMPERATURE = re.compile(r"^k?T_?[a-z]?$|[Tt]emp")

Folder: TypeAlias = str | os.PathLike[str] | None
AnyTable: TypeAlias = xs.DataTable | xs.PartitionFunction


class ArrayError(ChemSchemaError):
    """Numbers cannot be put into an array."""

    def __init__(self, message: str, code: str | None = None) -> None:
        super().__init__(message)
        self.code = code
        """That of the problem in `validate`; None for a fault that the schema reports."""


@dataclass(frozen=True, slots=True, eq=False)
class Errors:
    """One kind of uncertainty of a column."""

    absolute: Array
    """For each value, in its unit; NaN where it is unknown."""
    kind: xs.AccuracyKind


@dataclass(frozen=True, slots=True, eq=False)
class Column:
    """The numbers of one series."""

    values: Array
    unit: str | None
    """As XSAMS spells it."""
    name: str | None
    description: str | None
    errors: tuple[Errors, ...]

    @property
    def error(self) -> Array | None:
        """The first kind of uncertainty, in the unit of the values."""
        return self.errors[0].absolute if self.errors else None

    def quantity(self, of: AtomicQuantity | None = None) -> Quantity:
        """The values as a pint quantity. Values in `au` need `of`."""
        return quantity(self.values, pint_unit(self.unit, of))

    def heading(self, otherwise: str) -> str:
        """The name and unit, as on an axis."""
        unit = "" if self.unit in (None, "unitless") else f" ({self.unit})"
        return f"{self.name or self.description or otherwise}{unit}"


@dataclass(frozen=True, slots=True, eq=False)
class Columns:
    """A table whose columns all have one length."""

    x: tuple[Column, ...]
    y: Column

    def _repr_html_(self) -> str:
        import pyarrow as pa

        from ...common.tables import to_html

        names = [x.heading(f"X{position}") for position, x in enumerate(self.x, start=1)]
        arrays = [pa.array(column.values) for column in (*self.x, self.y)]
        names.append(self.y.heading("Y"))
        if self.y.error is not None:
            names.append("error")
            arrays.append(pa.array(self.y.error))
        return to_html(pa.Table.from_arrays(arrays, names=names))


@dataclass(frozen=True, slots=True, eq=False)
class VectorArray:
    """Vectors as the rows of an array, each with the id of the atom that it belongs to."""

    values: Array
    """One row of x, y and z for each vector; NaN where a component is absent."""
    refs: tuple[str | None, ...]
    """What each vector belongs to."""
    unit: str | None


def column(series: Node, folder: Folder = None) -> Column:
    """The numbers of one series.

    Args:
        series: An X, Y, T or Q.
        folder: Where a DataFile or ErrorFile is. Without it such a series is an error.

    Example:
        >>> index = xsams.Index(xsams.read("examples/xsams-collisions.xml"))
        >>> energies = xsams.column(index.processes["Pabsorption"].x[0])
        >>> energies.values[:3].tolist(), energies.unit
        ([14.0, 15.0, 16.0], 'eV')
    """
    return _columns([_respelled(view(series, xs.DataSeries))], folder)[0]


def columns(table: Node, folder: Folder = None) -> Columns:
    """The numbers of a table. A LinearSequence that is shorter than the table starts again.

    Args:
        table: A cross section, TabulatedData or a PartitionFunction.
        folder: Where a DataFile or ErrorFile is. Without it such a series is an error.

    Example:
        >>> index = xsams.Index(xsams.read("examples/xsams-collisions.xml"))
        >>> table = xsams.columns(index.processes["Pabsorption"])
        >>> table.y.values[:3].tolist(), table.y.unit
        ([0.0, 2.5, 9.0], 'Mb')
    """
    *x, y = _columns(series_of(view(table, xs.DataTable, xs.PartitionFunction)), folder)
    return Columns(tuple(x), y)


def vectors(data: Node) -> VectorArray:
    """Vectors as an array of n rows and three columns, in the unit that they state.

    Args:
        data: Vectors, such as the displacements of a normal mode.

    Example:
        >>> stretch = xsams.Vector(ref="O1", x3=0, y3=0, z3=0.1)
        >>> xsams.vectors(xsams.Vectors(vector=[stretch], units=xsams.Units("A"))).values.tolist()
        [[0.0, 0.0, 0.1]]
    """
    data = view(data, xs.Vectors)
    rows = [(vector.x3, vector.y3, vector.z3) for vector in data.vector]
    values = np.array(rows, dtype=np.float64).reshape(-1, 3)
    return VectorArray(values, tuple(tidy(v.ref) for v in data.vector), unit_name(data.units))


def series_of(table: AnyTable) -> list[xs.DataSeries]:
    """The independent series, and last the dependent one."""
    held = [table.t, table.q] if isinstance(table, xs.PartitionFunction) else [*table.x, table.y]
    if len(held) < 2 or not all(held):
        raise ArrayError("the table lacks a column")
    return list(map(_respelled, held))


def name_of(series: xs.DataSeries) -> str | None:
    """Some databases write `undef` for no name."""
    name = tidy(series.parameter)
    return None if name == "undef" else name


def description_of(series: xs.DataSeries) -> str | None:
    return tidy(series.description or " ".join(kept_texts(series, "DataDescription")))


def is_temperature(name: str | None, unit: str | None) -> bool:
    """In K, or by its name and in a unit of energy, as plasma physicists state it."""
    if unit == "K":
        return not _ENERGY.search(name or "")
    return unit in ("eV", "keV", "MeV", "J", "Ry", "au") and bool(_TEMPERATURE.search(name or ""))


def count_rows(
    table: Sequence[xs.DataSeries], from_files: Sequence[int | None] | None = None
) -> int | None:
    """Check all counts and limits, without making any array. None if only a file can tell."""
    sizes = from_files or [None] * len(table)
    lengths = [_length(series, size) for series, size in zip(table, sizes, strict=True)]
    known = [length for length in lengths if length is not None]
    rows = max(known, default=0)
    is_sequence = [series.linear_sequence is not None for series in table]
    if any(
        n not in (None, rows) and not wraps for n, wraps in zip(lengths, is_sequence, strict=True)
    ):
        listed = ", ".join(map(str, known[:10]))
        raise ArrayError(f"the columns differ in length: {listed}", "count-mismatch")
    if generated_numbers(table, rows) > MAX_GENERATED_NUMBERS:
        cause = f"the table's sequences pass the limit of {MAX_GENERATED_NUMBERS:,} numbers"
        raise ArrayError(cause, "too-large")
    if None in lengths and not any(series.data_list for series in table):
        return None
    for series, length in zip(table, lengths, strict=True):
        for accuracy in series.accuracy:
            if accuracy.error_list:
                _check_errors(len(_listed(accuracy.error_list)), length, rows)
    return rows


def generated_numbers(table: Sequence[xs.DataSeries], rows: int) -> int:
    """How many numbers of a table are not written out."""
    sequences = sum(series.linear_sequence is not None for series in table)
    errors = (a.error_list for series in table for a in series.accuracy)
    return rows * (sequences + sum(not e or len(e.value or ()) < rows for e in errors))


def _respelled(series: xs.DataSeries) -> xs.DataSeries:
    """The specification's own example of a table has `Datalist`, which the schema lacks."""
    if series.data_list is None and len(texts := kept_texts(series, "Datalist")) == 1:
        with suppress(ValueError):
            numbers = list(map(DOUBLE.parse, texts[0].split()))
            return replace(series, data_list=xs.DataList(value=numbers))
    return series


def _length(series: xs.DataSeries, from_file: int | None) -> int | None:
    forms = sum(f is not None for f in (series.data_list, series.linear_sequence, series.data_file))
    if forms != 1:
        raise ArrayError("a column must have one of DataList, LinearSequence and DataFile")
    if series.data_list:
        return len(_listed(series.data_list))
    if sequence := series.linear_sequence:
        if None in (sequence.count, sequence.initial, sequence.increment) or sequence.count < 1:
            raise ArrayError("a LinearSequence lacks its start, its step or a positive count")
        return sequence.count
    return from_file


def _listed(numbers: xs.DataList) -> list[float]:
    if numbers.value is None:
        raise ArrayError("a list has items that are not numbers")
    if numbers.count not in (None, len(numbers.value)):
        cause = f"a list has {len(numbers.value)} numbers, but its count is {numbers.count}"
        raise ArrayError(cause, "count-mismatch")
    return numbers.value


def _check_errors(count: int, length: int | None, rows: int) -> None:
    if count not in (length, rows):
        raise ArrayError(f"a column of {rows} numbers has {count} errors", "count-mismatch")


def _columns(table: Sequence[xs.DataSeries], folder: Folder) -> list[Column]:
    filed = [None if s.data_file is None else read_numbers(s.data_file, folder) for s in table]
    rows = count_rows(table, [None if numbers is None else len(numbers) for numbers in filed]) or 0
    with np.errstate(all="ignore"):
        return [_column(s, numbers, rows, folder) for s, numbers in zip(table, filed, strict=True)]


def _column(series: xs.DataSeries, values: Array | None, rows: int, folder: Folder) -> Column:
    sequence = series.linear_sequence
    if sequence:
        values = sequence.initial + sequence.increment * (np.arange(rows) % sequence.count)
    elif values is None:
        values = np.array(series.data_list.value if series.data_list else [], dtype=np.float64)
    errors: list[Errors] = []
    for accuracy in series.accuracy:
        sizes = _error_sizes(accuracy, sequence.count if sequence else rows, rows, folder)
        amounts = sizes * np.abs(values) if accuracy.relative else sizes
        kind = accuracy.type or xs.AccuracyKind.ARBITRARY
        errors.append(Errors(np.where(sizes < 0, np.nan, amounts), kind))
    unit = unit_name(series.units)
    return Column(values, unit, name_of(series), description_of(series), tuple(errors))


def _error_sizes(accuracy: xs.SeriesAccuracy, length: int, rows: int, folder: Folder) -> Array:
    if unreadable_text(accuracy, "relative"):
        raise ArrayError("it is not readable whether the errors are relative")
    if accuracy.error_list:
        sizes = np.array(accuracy.error_list.value, dtype=np.float64)
    elif accuracy.error_file is not None:
        sizes = read_numbers(accuracy.error_file, folder)
    else:
        return np.full(rows, np.nan if accuracy.error_value is None else accuracy.error_value)
    _check_errors(len(sizes), length, rows)
    return np.resize(sizes, rows)
