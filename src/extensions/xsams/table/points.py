"""Long tables: one row for each point of a series, with what the series is about repeated."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from ....generated.xsams import classes as xs
from ....runtime.errors import ChemSchemaError
from ....runtime.problems import quote
from ...equations.functions import Array
from ...units import UnitError
from ...units.xsams import AtomicQuantity, factor
from ..arrays import series as arrays
from ..arrays.series import Column, Columns
from .cells import Cells, Gaps, as_batch, as_row

MAX_GENERATED_ROWS = 1_000_000
"""Of the tables of one document that list no number, being made of sequences alone."""


class Points(NamedTuple):
    shared: Cells
    varying: Mapping[str, Array | Sequence[str | None] | None]
    """NaN stands for an empty cell."""
    size: int


class SeriesReader:
    """Gives the numbers of a document's tables, and notes why where it cannot."""

    def __init__(self, gaps: Gaps) -> None:
        self._gaps = gaps
        self._rows_left = MAX_GENERATED_ROWS

    def columns(self, owner: str | None, table: arrays.AnyTable) -> Columns | None:
        try:
            series = [self._without_error_files(owner, s) for s in arrays.series_of(table)]
            for name in [s.data_file for s in series if s.data_file is not None][:1]:
                place = f"the numbers are in the file {quote(name.strip())}"
                raise arrays.ArrayError(f"{place}, which only `xsams.columns` reads")
            if all(column.linear_sequence for column in series):
                self._rows_left -= arrays.count_rows(series) or 0
                if self._rows_left < 0:
                    limit = f"{MAX_GENERATED_ROWS:,} rows"
                    raise arrays.ArrayError(f"tables of sequences alone pass the limit of {limit}")
            return arrays.columns(xs.DataTable(x=series[:-1], y=series[-1]))
        except ChemSchemaError as error:
            self._gaps.note(owner, error)
            return None

    def _without_error_files(self, owner: str | None, series: xs.DataSeries) -> xs.DataSeries:
        filed = [a.error_file for a in series.accuracy if a.error_file is not None]
        if not filed:
            return series
        self._gaps.note(owner, f"the errors are in the file {quote(filed[0].strip())}")
        return replace(series, accuracy=[a for a in series.accuracy if a.error_file is None])


def scaled(column: Column, unit: str, of: AtomicQuantity | None = None) -> Array | None:
    """The values in `unit`, or None if they are of another kind."""
    try:
        return column.values * factor(column.unit, unit, of)
    except UnitError:
        return None


def other_variables(columns: Columns, main: Column | None) -> list[str] | None:
    """For each row the remaining independent variables as text, such as `angle=30 deg`."""
    others = [(place, x) for place, x in enumerate(columns.x, start=1) if x is not main]
    texts = [
        [
            f"{x.name or x.description or f'X{place}'}={v:.12g} {x.unit or ''}".strip()
            for v in x.values
        ]
        for place, x in others
    ]
    return list(map("; ".join, zip(*texts, strict=True))) or None


def point_batches(
    series: Iterable[Points],
    schema: pa.Schema,
    size: int,
    complete: Callable[[list[Cells]], Mapping[str, pa.Array[Any]]] | None = None,
) -> Iterator[pa.RecordBatch]:
    """`complete` gives further shared columns, for many series at once."""
    names = schema.names
    for group in _groups(series, size):
        shared = [points.shared for points in group]
        heads = as_batch([as_row(cells, names) for cells in shared], schema)
        columns = dict(zip(names, heads.columns, strict=True))
        columns.update(complete(shared) if complete else {})
        owners = np.repeat(np.arange(len(group)), [points.size for points in group])
        varying = {name for points in group for name in points.varying}
        whole = [
            _joined(group, field) if field.name in varying else columns[field.name].take(owners)
            for field in schema
        ]
        yield pa.RecordBatch.from_arrays(whole, schema=schema)


def _groups(series: Iterable[Points], size: int) -> Iterator[list[Points]]:
    """Series, cut where needed, with `size` points in each group but the last."""
    group: list[Points] = []
    room = size
    for points in series:
        start = 0
        while start < points.size:
            end = min(points.size, start + room)
            cut = {name: None if v is None else v[start:end] for name, v in points.varying.items()}
            group.append(Points(points.shared, cut, end - start))
            room, start = room - (end - start), end
            if not room:
                yield group
                group, room = [], size
    if group:
        yield group


def _joined(group: list[Points], field: pa.Field[pa.DataType]) -> pa.Array[Any]:
    is_text = pa.types.is_string(field.type)
    parts = [
        np.full(points.size, None if is_text else np.nan)
        if (values := points.varying.get(field.name)) is None
        else np.asarray(values, dtype=object if is_text else np.float64)
        for points in group
    ]
    return pa.array(np.concatenate(parts), field.type, from_pandas=True)
