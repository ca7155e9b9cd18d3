"""Columns for each temperature, pressure or system become rows, one group below the other."""

from __future__ import annotations

from collections.abc import Collection

from ......runtime.problems import warn
from ......runtime.wording import plural
from .....common.authoring import AuthoringError
from ..cells import Cell, Row, cell_at
from ..columns import is_of_remarks, is_of_the_column_before
from ..meanings import Meanings
from ..numbers import filled
from ..table import Column, Point

_Key = tuple[str, str]
"""A heading, after that of the column which it belongs to or else after itself."""


def stacked(
    columns: list[Column], points: list[Point], ignored: Collection[str], meanings: Meanings
) -> tuple[Row, list[Point]]:
    shared = [n for n, column in enumerate(columns) if not column.label]
    if len(shared) == len(columns):
        return [column.heading for column in columns], points
    groups: dict[object, list[int]] = {}
    for n, column in enumerate(columns):
        if column.label:
            groups.setdefault(column.label, []).append(n)
    wanted = [n for n in shared if columns[n].heading.text.casefold() not in ignored]
    _check_shared(columns, wanted, meanings)
    _check_last_group(columns, list(groups.values()))
    headings: dict[_Key, Cell] = {}
    held: list[tuple[Point, dict[_Key, Cell]]] = []
    for number, positions in enumerate(groups.values()):
        group = columns[positions[0]]
        for point in points:
            if group.system and point.system:
                raise AuthoringError(
                    f"{point.system.place}: the headings name a system too; remove one of the two"
                )
            cells: dict[_Key, Cell] = {}
            for n, (key, heading) in zip(positions, _keys(columns, positions, point), strict=True):
                headings.setdefault(key, heading)
                cells[key] = cell_at(point.cells, n)
            row = Point(
                [cell_at(point.cells, n) for n in shared],
                (*point.conditions, *group.conditions),
                group.system or point.system,
                None,
                (*point.block, number),
                point.is_left_out or not filled(list(cells.values())),
            )
            held.append((row, cells))
    _warn_of_empty_rows(points, [row for row, _ in held])
    owners = list(dict.fromkeys(owner for owner, _ in headings))
    keys = sorted(headings, key=lambda key: owners.index(key[0]))
    rows = [
        row._replace(cells=row.cells + [cells.get(key, _gap(cells)) for key in keys])
        for row, cells in held
    ]
    return [columns[n].heading for n in shared] + [headings[key] for key in keys], rows


def _gap(cells: dict[_Key, Cell]) -> Cell:
    return next(iter(cells.values())).with_text("")


def _keys(columns: list[Column], positions: list[int], point: Point) -> list[tuple[_Key, Cell]]:
    headings: dict[_Key, Cell] = {}
    owner = ""
    for n in positions:
        heading = columns[n].heading
        if not heading.text and point.quantity:
            heading = point.quantity
        if not heading.text and cell_at(point.cells, n).text:
            raise AuthoringError(
                f"{heading.place}: this column has a condition but no quantity; write one such as"
                " ρ/(kg m-3) above it"
            )
        if not is_of_the_column_before(heading.text):
            owner = heading.text
        key = (owner, heading.text or str(n))
        if key in headings:
            raise AuthoringError(
                f"{heading.place}: {heading.text!r} stands twice under the same conditions;"
                " write each condition above the first of its columns"
            )
        headings[key] = heading
    return list(headings.items())


def _check_shared(columns: list[Column], shared: list[int], meanings: Meanings) -> None:
    """A column without conditions goes into every group, which a measured value must not."""
    grouped = {column.heading.text for column in columns if column.label}
    for heading in (columns[n].heading for n in shared if columns[n].heading.text):
        is_measured = meanings.quantity(heading.text) and not meanings.may_be_condition(
            heading.text
        )
        if is_measured or (heading.text in grouped and not is_of_the_column_before(heading.text)):
            raise AuthoringError(
                f"{heading.place}: say which conditions {heading.text!r} belongs to, as the other"
                f" columns do: {heading.text} at 298.15 K"
            )


def _check_last_group(columns: list[Column], groups: list[list[int]]) -> None:
    """The condition above the last group spreads to the end, over columns that may not be its."""
    if len(groups) < 2:
        return
    *others, last = groups
    known = {columns[n].heading.text for group in others for n in group}
    for n in last[1:]:
        heading, before = columns[n].heading, columns[n - 1]
        is_spread = (
            columns[n].conditions == before.conditions and columns[n].system == before.system
        )
        if (
            is_spread
            and heading.text
            and heading.text not in known
            and not is_of_remarks(heading.text)
        ):
            raise AuthoringError(
                f"{heading.place}: {heading.text!r} may belong to the last condition or to all;"
                " write its condition above it, or give each group this column"
            )


def _warn_of_empty_rows(points: list[Point], rows: list[Point]) -> None:
    """A gap in one group is usual, but not a row that is blank in all."""
    empty = [
        point
        for at, point in enumerate(points)
        if not point.is_left_out and all(row.is_left_out for row in rows[at :: len(points)])
    ]
    if empty:
        count = plural(len(empty), "row")
        warn(f"{empty[0].cells[0].place}: left out {count} without a property's value")
