"""Where the parts of a sheet are: settings and a title, headings, and rows of data."""

from __future__ import annotations

import re
from contextlib import suppress
from itertools import zip_longest
from typing import NamedTuple

from .....runtime.problems import warn
from ....common.authoring import AuthoringError
from ....units import UnitError
from ....units.spelling import read_unit
from ..headings import unwrapped
from .about import Constant, constant_in, key_of
from .grids import Cell, Grid, Row
from .numbers import is_missing, is_number

_SUMMARY = re.compile(r"(?:mean|average|median|total|sum|std\.? ?dev\.?):?", re.IGNORECASE)


class Point(NamedTuple):
    cells: Row
    section: dict[str, Cell]
    """By heading, what lines such as `T/K = 298.15` among the rows above it have set."""


class Layout(NamedTuple):
    above: list[Row]
    """The rows before the headings: all of them, in a sheet without data."""
    headings: Row
    points: list[Point]


def lay_out(grid: Grid) -> Layout:
    first = next((n for n, row in enumerate(grid.rows) if _is_data(row)), None)
    if first is None:
        return Layout(grid.rows, [], [])
    least = min(2, len(_filled(grid.rows[first])))
    rows = grid.rows[:first]
    at = max((n for n, row in enumerate(rows) if _may_be_headings(row, least)), default=None)
    if at is None:
        raise AuthoringError(f"{grid.rows[first][0].place}: these numbers have no row of headings")
    if at and _are_units(rows[at]) and _may_be_names(rows[at - 1], rows[at]):
        at -= 1
    headings, end = rows[at], at + 1
    if rows[end:] and _are_units(rows[end]):
        pairs = zip_longest(headings, rows[end], fillvalue=Cell("", headings[0].place))
        headings, end = (
            [Cell(_with_unit(name.text, unit.text), name.place) for name, unit in pairs],
            end + 1,
        )
    if re.match(r"#\s*\w", headings[0].text):
        headings = [headings[0]._replace(text=headings[0].text[1:].strip()), *headings[1:]]
    return Layout(rows[:at], headings, _points(grid.rows[end:], rows[at:end]))


def _points(rows: list[Row], heading_rows: list[Row]) -> list[Point]:
    repeats = [[cell.text for cell in row] for row in heading_rows if len(row) > 1]
    last = max(n for n, row in enumerate(rows) if any(map(is_number, row)))
    points: list[Point] = []
    section: dict[str, Cell] = {}
    for n, row in enumerate(rows):
        filled = _filled(row)
        if not filled or [cell.text for cell in row] in repeats:
            continue
        if filled[0].text.startswith("#") and not any(map(is_number, row)):
            continue
        if constant := _assigned(row):
            section = {**section, constant.heading: constant.cell}
        elif n > last:
            warn(f"{filled[0].place}: the note {filled[0].text[:60]!r} below the data is left out")
        elif _SUMMARY.fullmatch(filled[0].text):
            raise AuthoringError(f"{filled[0].place}: remove the row {filled[0].text!r}")
        else:
            points.append(Point(row, section))
    return points


def _filled(row: Row) -> Row:
    return [cell for cell in row if not is_missing(cell)]


def _assigned(row: Row) -> Constant | None:
    filled = _filled(row)
    return constant_in(filled) if len(filled) == 1 else None


def _is_data(row: Row) -> bool:
    filled = _filled(row)
    if not filled or key_of(filled[0].text):
        return False
    return is_number(filled[0]) or sum(map(is_number, filled)) > 1


def _may_be_headings(row: Row, least: int) -> bool:
    return len(_filled(row)) >= least and not any(map(is_number, row)) and not _assigned(row)


def _may_be_names(row: Row, units: Row) -> bool:
    key = key_of(_filled(row)[0].text) if _filled(row) else None
    is_setting = key is not None and not (key == "method" and len(row) > 2)
    return not is_setting and _may_be_headings(row, max(2, len(_filled(units))))


def _are_units(row: Row) -> bool:
    """Whether most cells are units. One that is not would be an error either way."""
    return 2 * sum(_is_unit(_unit_in(cell.text)) for cell in _filled(row)) > len(_filled(row))


def _is_unit(text: str) -> bool:
    with suppress(UnitError):
        return bool(read_unit(text))
    return False


def _unit_in(text: str) -> str:
    return unwrapped(text.lstrip("/ "))


def _with_unit(name: str, unit: str) -> str:
    is_said = _unit_in(unit) in ("", "-") or (_unit_in(unit) == "%" and "%" in name)
    return name if is_said else f"{name}/({_unit_in(unit)})"
