"""A table that is folded into parts side by side becomes one long table."""

from __future__ import annotations

from typing import NamedTuple

from .....common.authoring import AuthoringError
from ..cells import Row, cell_at
from ..columns import is_of_remarks
from ..layout import is_subheading
from ..meanings import Meanings
from ..numbers import filled
from ..table import Column, Line

_BREAK = Line([], is_subheading=True)


class Fold(NamedTuple):
    shared: list[int]
    """The positions of remarks, and of columns such as a temperature before the first half."""
    halves: list[list[int]]


def find_fold(columns: list[Column], meanings: Meanings) -> Fold | None:
    """Each half has the same headings, with a condition and something else among them."""
    remarks = [n for n, column in enumerate(columns) if is_of_remarks(column.heading.text)]
    headed = (n for n, column in enumerate(columns) if column.heading.text or column.label)
    positions = [n for n in headed if n not in remarks]
    keys = [(columns[n].heading.text, columns[n].label) for n in positions]
    start = next((n for n, key in enumerate(keys) if key in keys[n + 1 :]), None)
    if start is None:
        return None
    size = keys.index(keys[start], start + 1) - start
    halves = [slice(n, n + size) for n in range(start, len(keys), size)]
    texts = [text for text, _ in keys[halves[0]] if meanings.quantity(text)]
    if len(texts) < 2 or any(keys[half] != keys[halves[0]] for half in halves):
        return None
    if not any(map(meanings.may_be_condition, texts)):
        return None
    if not all(meanings.may_be_condition(text) for text, _ in keys[:start]):
        return None
    return Fold(positions[:start] + remarks, [positions[half] for half in halves])


def unfolded(
    columns: list[Column], lines: list[Line], meanings: Meanings
) -> tuple[list[Column], list[Line]]:
    fold = find_fold(columns, meanings)
    if fold is None:
        return columns, lines
    rows = [_split(line, fold) for line in lines]
    is_newspaper = any(
        any(part.is_subheading for part in row) and any(map(_is_data, row)) for row in rows
    )
    result = _as_newspaper(rows) if is_newspaper else _band_by_band(lines, rows)
    return [columns[n] for n in (*fold.shared, *fold.halves[0])], result


def _split(line: Line, fold: Fold) -> list[Line]:
    """A line for each half."""
    known = {*fold.shared, *(n for half in fold.halves for n in half)}
    starts = [0, *(half[0] for half in fold.halves[1:]), max(len(line.cells), max(known) + 1)]
    parts: list[Line] = []
    for half, start, end in zip(fold.halves, starts, starts[1:], strict=False):
        if is_subheading(line.cells[start:end]):
            parts.append(Line(line.cells[start:end], is_subheading=True))
            continue
        cells = [cell_at(line.cells, n) for n in half]
        shared = [cell_at(line.cells, n) for n in fold.shared]
        if line.is_subheading:
            shared = [cell.with_text("") for cell in shared]
        # A cell under no heading stays, to be refused there.
        strays = [
            c for n, c in enumerate(line.cells[start:end], start) if n not in known and c.text
        ]
        is_left_out = not filled(cells + strays)
        parts.append(Line(shared + cells + strays, is_left_out=is_left_out))
    return parts


def _is_data(line: Line) -> bool:
    return not line.is_subheading and not line.is_left_out


def _halves_in_turn(rows: list[list[Line]]) -> list[Line]:
    return [line for half in zip(*rows, strict=True) for line in (_BREAK, *half)]


def _band_by_band(lines: list[Line], rows: list[list[Line]]) -> list[Line]:
    """Subheadings have rows of their own: one for all halves, or one above each."""
    result: list[Line] = []
    band: list[list[Line]] = []
    for line, row in zip([*lines, _BREAK], [*rows, []], strict=True):
        if not line.is_subheading:
            band.append(row)
            continue
        _check_each_has_subheading(band)
        result += _halves_in_turn(band)
        is_of_each = sum(part.is_subheading for part in row) > 1
        band = [row] if is_of_each else []
        if not is_of_each:
            result.append(line)
    return result


def _check_each_has_subheading(band: list[list[Line]]) -> None:
    if band and any(part.is_subheading for part in band[0]):
        for half in zip(*band, strict=True):
            if not half[0].is_subheading and (data := next(filter(_is_data, half), None)):
                raise _unclear(data.cells)


def _as_newspaper(rows: list[list[Line]]) -> list[Line]:
    """Each half goes on where the one before it ended, unless a subheading may span them."""
    halves = list(zip(*rows, strict=True))
    for at, row in enumerate(rows):
        if sum(part.is_subheading for part in row) != 1 or any(map(_is_data, row)):
            continue
        for half in (each for each in halves if not each[at].is_subheading):
            following = next((line for line in half[at:] if not line.is_left_out), None)
            if following and not following.is_subheading:
                raise _unclear(following.cells)
    return _halves_in_turn(rows)


def _unclear(cells: Row) -> AuthoringError:
    return AuthoringError(
        f"{filled(cells)[0].place}: it is not clear which subheading holds here;"
        " write one above this part of the table"
    )
