"""Where the parts of a sheet are: settings and a title, headings, rows of data, and notes."""

from __future__ import annotations

import re
from typing import NamedTuple

from ....common.authoring import AuthoringError
from .about import constant_in, is_symbol_of_setting, key_of, skip_remark
from .cells import Cell, Grid, Row, cell_at
from .conditions import split_conditions
from .numbers import filled, is_number

_SUMMARY = re.compile(r"(?:mean|average|median|total|sum|std\.? ?dev\.?):?", re.IGNORECASE)
_MOST_HEADING_ROWS = 4


class Layout(NamedTuple):
    above: list[Row]
    """The rows before the headings: all of them, in a sheet without data."""
    head: list[Row]
    """The rows of headings. The first ones may turn out to be titles."""
    body: list[Row]
    below: list[Row]


def lay_out(grid: Grid) -> Layout:
    rows = [row for row in grid.rows if filled(row)]
    first = next((n for n in range(len(rows)) if _starts_data(rows, n)), None)
    if first is None:
        return Layout(grid.rows, [], [], [])
    least = min(2, len(filled(rows[first])))
    lowest = max((n for n in range(first) if _may_be_headings(rows, n, least)), default=None)
    if lowest is None:
        raise AuthoringError(f"{rows[first][0].place}: these numbers have no row of headings")
    top = lowest
    while top > max(0, lowest - _MOST_HEADING_ROWS + 1) and _may_join_headings(rows, top - 1):
        top -= 1
    last = next((n for n in reversed(range(len(rows))) if _has_numbers(rows[n])), first)
    head = rows[top : lowest + 1]
    return Layout(rows[:top], head, _body(rows[lowest + 1 : last + 1]), rows[last + 1 :])


def is_label(cell: Cell) -> bool:
    """Whether it holds only conditions or a system, and so names no quantity."""
    rest, conditions = split_conditions(cell)
    return " + " in rest or (bool(conditions) and not rest)


def is_subheading(row: Row) -> bool:
    """Whether a row among the data says something of the rows below it."""
    cells = filled(row)
    if not cells or any(map(is_number, cells)):
        return _is_setting(cells)
    return len(cells) == 1 or _is_setting(cells) or all(map(is_label, cells))


def _body(rows: list[Row]) -> list[Row]:
    body: list[Row] = []
    for row in rows:
        first = filled(row)[0]
        if first.is_remark and not any(map(is_number, row)):
            skip_remark(row)
        elif _SUMMARY.fullmatch(first.text):
            raise AuthoringError(f"{first.place}: remove the row {first.text!r}")
        else:
            body.append(row)
    return body


def _is_setting(row: Row) -> bool:
    cells = filled(row)
    if len(cells) < 2:
        return False
    is_constant = is_symbol_of_setting(cells[0].text) and constant_in(cells) is not None
    return is_constant or bool(key_of(cells[0].text))


def _has_numbers(row: Row) -> bool:
    return any(map(is_number, row)) and not _is_setting(row)


def _is_data(row: Row) -> bool:
    cells = filled(row)
    if key_of(cells[0].text):
        return False
    return is_number(cells[0]) or sum(map(is_number, cells)) > 1


def _starts_data(rows: list[Row], at: int) -> bool:
    return _is_data(rows[at]) and not _are_numbers_headings(rows, at)


def _are_numbers_headings(rows: list[Row], at: int) -> bool:
    """As in `x1, 298.15, 308.15`: there is data below, and no row above names each column."""
    row = rows[at]
    positions = [n for n, cell in enumerate(row) if is_number(cell)]
    has_assignment = any("=" in cell.text for cell in row[1:])
    if not positions or (len(positions) < 2 and not has_assignment):
        return False
    if is_number(row[0]) or key_of(filled(row)[0].text):
        return False
    data = next(
        (each for each in rows[at + 1 : at + _MOST_HEADING_ROWS + 1] if _is_data(each)), None
    )
    if data is None or not any(map(is_number, data[: positions[0]])):
        return False
    return not any(
        all(cell_at(above, n).text for n in positions) and not _is_key_row(above)
        for above in rows[:at]
    )


def _is_key_row(row: Row) -> bool:
    """`Method` also heads a column."""
    return key_of(filled(row)[0].text) not in (None, "method")


def _may_be_headings(rows: list[Row], at: int, least: int) -> bool:
    cells = filled(rows[at])
    if len(cells) < least or _is_key_row(cells) or _are_of_all_columns(cells):
        return False
    return not any(map(is_number, cells)) or _are_numbers_headings(rows, at)


def _may_join_headings(rows: list[Row], at: int) -> bool:
    cells = filled(rows[at])
    if len(cells) == 1 and (cells[0].is_remark or is_label(cells[0])):
        return not cells[0].is_remark
    if key_of(cells[0].text) == "method":
        return len(cells) > 2 and len(filled(rows[at + 1])) < len(cells)
    if constant_in(cells) and not all(map(is_label, cells)):
        return False
    return _may_be_headings(rows, at, least=1)


def _are_of_all_columns(cells: Row) -> bool:
    """Whether each cell adds another condition, as `T = 298.15 K` and `p = 1 MPa` do."""
    if is_symbol_of_setting(cells[0].text) and constant_in(cells):
        return True
    parts = [split_conditions(cell) for cell in cells]
    names = [each.heading.partition("/")[0] for _, conditions in parts for each in conditions]
    systems = [rest for rest, _ in parts if rest]
    if len(systems) > 1 or len(set(names)) < len(names) or not all(map(is_label, cells)):
        return False
    return bool(names)
