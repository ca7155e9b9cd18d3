"""The long table: one row for each data cell."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeVar

import pyarrow as pa

from ...generated.rkd.classes import Kdetermination
from ..common import repeats
from ..common.repeats import Numbers
from ..common.tables import with_unit, with_unit_column
from .citations import reference_doi
from .data.blocks import Block
from .data.error_columns import error_columns
from .data.mixtures import Fractions, overall, streams_at
from .data.reporting import warn_of
from .data.series import Series
from .data.sheet import Sheet
from .data.vocabulary import Document

T = TypeVar("T")

_CONDITIONS = {"temperature": "K", "pressure": "Pa", "equivalence ratio": "", "residence time": "s"}


def _texts(*names: str) -> list[pa.Field[Any]]:
    return [pa.field(name, repeats.TEXT) for name in names]


def _in_si(*names: str) -> list[pa.Field[Any]]:
    return [with_unit_column(name, "si_unit") for name in names]


_OF_POINT = [
    with_unit("point", "", pa.int32()),
    *(with_unit(name.replace(" ", "_"), unit) for name, unit in _CONDITIONS.items()),
    pa.field("mixture", repeats.NUMBERS_BY_NAME),
]
_OF_PROPERTY = _texts(
    *("group", "property", "species", "unit", "role", "id", "label", "source_type"),
    *("reference", "bound"),
)
_OF_FILE = [
    pa.field("constants", repeats.NUMBERS_BY_NAME),
    *_texts("experiment_type", "doi", "reaction"),
]
_ERRORS = [
    *_in_si("uncertainty", "uncertainty_plus", "uncertainty_minus"),
    with_unit("sigmarange", ""),
    *_in_si("standard_deviation"),
]
_OF_CELL = [
    with_unit_column("value", "unit", "rkd"),
    *_in_si("si_value"),
    *_texts("si_unit"),
    pa.field("is_placeholder", pa.bool_()),
    *_ERRORS,
]
_FIRST = ("group", "point", "property", "species", "value", "unit", "si_value", "si_unit")
_FIELDS = {field.name: field for field in (*_OF_CELL, *_OF_POINT, *_OF_PROPERTY, *_OF_FILE)}
SCHEMA = pa.schema([_FIELDS[name] for name in dict.fromkeys((*_FIRST, *_FIELDS))])
_ERROR_NAMES = [field.name for field in _ERRORS]
_PROPERTY_NAMES = [field.name for field in _OF_PROPERTY]
_CONDITION_COLUMNS = {name: name.replace(" ", "_") for name in _CONDITIONS}
_FIELD_NAMES = SCHEMA.names
_TEXT_NAMES = {field.name for field in SCHEMA if field.type == repeats.TEXT}


class _Cells(NamedTuple):
    """Those of one name in a group."""

    key: str
    places: Sequence[int]
    """Their rows in the table."""
    points: Sequence[int]
    values: list[float | None]


class _Group(NamedTuple):
    block: Block
    cells: list[_Cells]
    rows: range


_Arrays = dict[str, Any]


class _Columns(dict[str, Numbers]):
    """Most columns of numbers stay null in most files, so each is made when it gets a value."""

    def __init__(self, size: int) -> None:
        self.size = size

    def __missing__(self, name: str) -> Numbers:
        return self.setdefault(name, Numbers.nulls(self.size))

    def put_by_point(self, name: str, cells: _Cells, values: Numbers) -> None:
        is_each_once = isinstance(cells.points, range)
        self[name].put(cells.places, values if is_each_once else values.take(cells.points))


def table(document: Document) -> pa.Table:
    sheet = Sheet(document)
    warn_of(document, sheet.notes)
    groups: list[_Group] = []
    size = 0
    for block in sheet.blocks:
        cells = _place(block, size)
        if rows := range(size, size + sum([len(each.places) for each in cells])):
            groups.append(_Group(block, cells, rows))
            size = rows.stop
    if not size:
        return SCHEMA.empty_table()
    arrays = _numbers(groups, size) | _of_properties(groups) | _of_file(sheet, size)
    arrays["point"] = _points(groups)
    arrays["is_placeholder"] = _placeholders(groups, size)
    arrays["si_unit"] = repeats.texts([_si_units(group) for group in groups])
    arrays["mixture"] = repeats.maps([each for group in groups for each in _mixtures(group)])
    numbers, texts = pa.nulls(size, repeats.NUMBER), pa.nulls(size, repeats.TEXT)
    whole = [arrays.get(name, texts if name in _TEXT_NAMES else numbers) for name in _FIELD_NAMES]
    return pa.Table.from_arrays(whole, schema=SCHEMA)


def _place(block: Block, start: int) -> list[_Cells]:
    if block.is_regular:
        width, size = len(block.by_id), len(block)
        return [
            _Cells(key, range(start + offset, start + width * size, width), range(size), s.values)
            for offset, (key, s) in enumerate(block.by_id.items())
        ]
    placed: dict[str, list[tuple[int, int, float | None]]] = {}
    for row, point in enumerate(block.source.data_point):
        for cell in point.cells:
            if cell.value is not None or cell.xml_name in block.by_id:
                placed.setdefault(cell.xml_name, []).append((start, row, cell.value))
                start += 1
    return [
        _Cells(key, [cell[0] for cell in cells], [c[1] for c in cells], [c[2] for c in cells])
        for key, cells in placed.items()
    ]


def _by_row(group: _Group, values: list[Sequence[T]]) -> list[T]:
    """From a value for each cell, name by name."""
    by_place: dict[int, T] = {}
    for cells, own in zip(group.cells, values, strict=True):
        by_place.update(zip(cells.places, own, strict=True))
    return [by_place[place] for place in group.rows]


def _stretch(group: _Group, values: list[T]) -> tuple[list[T], int]:
    """From one value for all cells of a name."""
    if group.block.is_regular:
        return values, len(group.block)
    pairs = zip(values, group.cells, strict=True)
    return _by_row(group, [[value] * len(cells.places) for value, cells in pairs]), 1


def _numbers(groups: list[_Group], size: int) -> _Arrays:
    columns = _Columns(size)
    for block, of_block, rows in groups:
        for name, column in _CONDITION_COLUMNS.items():
            if (series := block.conditions.get(name)) is None:
                continue
            if series.is_common:
                data, present = Numbers.of([series.at(0)])
                columns[column].put(rows, Numbers(data * len(rows), present * len(rows)))
            else:
                values = Numbers.of(series.in_si(len(block)))
                for cells in of_block:
                    columns.put_by_point(column, cells, values)
        for cells in of_block:
            values = Numbers.of(cells.values)
            columns["value"].put(cells.places, values)
            if series := block.by_id.get(cells.key):
                _put_series(columns, block, series, cells, values)
    return {name: column.to_arrow() for name, column in columns.items()}


def _put_series(
    columns: _Columns, block: Block, series: Series, cells: _Cells, values: Numbers
) -> None:
    if unit := series.unit:
        times, over = unit.times, unit.over
        if times != over or series.kinds:
            in_si = cells.values
            if times != over:
                in_si = [None if value is None else value * times / over for value in in_si]
            if series.kinds:
                pairs = zip(cells.points, in_si, strict=True)
                in_si = [series.at(p) if p in series.kinds else value for p, value in pairs]
            values = Numbers.of(in_si)
        columns["si_value"].put(cells.places, values)
    if series in block.errors or series.attached:
        for name, sizes in zip(_ERROR_NAMES, error_columns(block, series), strict=True):
            if sizes:
                columns.put_by_point(name, cells, Numbers.of(sizes))


def _si_units(group: _Group) -> tuple[list[str | None], int]:
    columns = [group.block.by_id.get(cells.key) for cells in group.cells]
    if not any(series and series.kinds for series in columns):
        return _stretch(group, [s.unit.si if s and s.unit else None for s in columns])
    units: list[Sequence[str | None]] = [
        [series.si_unit_at(point) if series and series.unit else None for point in cells.points]
        for series, cells in zip(columns, group.cells, strict=True)
    ]
    return _by_row(group, units), 1


def _placeholders(groups: list[_Group], size: int) -> Any:
    marks = bytearray(size)
    for block, of_block, _ in groups:
        for cells in of_block:
            if (series := block.by_id.get(cells.key)) and series.unit and series.placeholders:
                for place, point in zip(cells.places, cells.points, strict=True):
                    marks[place] = point in series.placeholders
    return repeats.flags(marks)


def _points(groups: list[_Group]) -> Any:
    numbers = array("i", [0]) * groups[-1].rows.stop
    for group in groups:
        start, stop, width = group.rows.start, group.rows.stop, len(group.cells)
        if group.block.is_regular:
            counted = array("i", range(1, len(group.block) + 1))
            for first in range(start, start + width):
                numbers[first:stop:width] = counted
        else:
            numbers[start:stop] = array("i", [point + 1 for point in _points_by_row(group)])
    return repeats.whole_numbers(numbers)


def _points_by_row(group: _Group) -> list[int]:
    return sorted([point for cells in group.cells for point in cells.points])


def _mixtures(group: _Group) -> list[tuple[Fractions | None, int]]:
    """Each with the number of rows that it holds for."""
    mixture = group.block.mixture
    is_common = all(series.is_common for series in mixture)
    counts = {0: len(group.rows)} if is_common else Counter(_points_by_row(group))
    return [(overall(streams_at(mixture, p) or {}) or None, count) for p, count in counts.items()]


def _of_properties(groups: list[_Group]) -> _Arrays:
    stretches = [_stretch(g, [_describe(g.block, cells.key) for cells in g.cells]) for g in groups]
    by_column = [
        [(values, times) for values in zip(*rows, strict=True)] for rows, times in stretches
    ]
    return {
        name: repeats.texts(column)
        for name, *column in zip(_PROPERTY_NAMES, *by_column, strict=True)
        if any(values.count(None) < len(values) for values, _ in column)
    }


def _describe(block: Block, key: str) -> tuple[str | None, ...]:
    series = block.by_id.get(key)
    if series is None:
        return (block.name, None, None, None, None, key, None, None, None, None)
    node = series.source
    role = series.role if block.role == "measured" else block.role
    return (
        block.name,
        *(node.name or None, series.species, node.units or None, role, key, node.label or None),
        *(node.sourcetype or None, node.reference or None, node.bound or None),
    )


def _of_file(sheet: Sheet, size: int) -> _Arrays:
    document = sheet.document
    common = reversed([s for s in sheet.common if s.role == "condition" and s.name])
    constants = dict(reversed({s.name: s.at(0) for s in common}.items()))
    reactions = document.reaction if isinstance(document, Kdetermination) else []
    texts = {
        "experiment_type": sheet.type,
        "doi": reference_doi(document),
        "reaction": "; ".join([reaction.preferred_key or "" for reaction in reactions]) or None,
    }
    arrays = {n: repeats.texts([([text], size)]) for n, text in texts.items() if text is not None}
    return arrays | {"constants": repeats.maps([(constants, size)])}
