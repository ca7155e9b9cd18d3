"""Several rows of headings become one, in which each column has its quantity and conditions."""

from __future__ import annotations

import re
from collections.abc import Collection

from .....common.authoring import AuthoringError
from ...headings import unwrapped
from ..cells import Cell, Constant, Row, cell_at
from ..columns import is_of_the_column_before
from ..conditions import is_unit, split_conditions
from ..layout import is_label
from ..meanings import Meanings
from ..numbers import filled, is_number
from ..table import Column, System


def read_header(
    head: list[Row], width: int, ignored: Collection[str], meanings: Meanings
) -> tuple[list[Column], list[Row]]:
    """The columns, and the rows at the top that are titles. `ignored` are in lower case."""
    rows = [[_without_mark(cell_at(row, n)) for n in range(width)] for row in head]
    _strip_hash(rows)
    rows = _with_units(rows, meanings)
    _name_numbers(rows, meanings)
    top = len(rows) - 1
    while top and _belongs_to_headings(rows[top - 1], rows[top:], meanings):
        top -= 1
    if top and len(filled(rows[top - 1])) > 1:
        _check_title(rows[top - 1], rows[top:], meanings)
    columns = [
        Column(stack[-1]) if stack[-1].text.casefold() in ignored else _column(stack, meanings)
        for stack in _stacks(rows[top:])
    ]
    _label_uncertainties(columns, meanings)
    used = {column.heading.place for column in columns}
    unused = [
        [cell]
        for row in rows[top:]
        for cell in row
        if cell.place not in used and cell.text and meanings.is_heading(cell.text)
    ]
    return columns, rows[:top] + unused


def _label_uncertainties(columns: list[Column], meanings: Meanings) -> None:
    """One takes the conditions of the column before it, unless it is a lone `u(ρ)` after all."""
    last = max((n for n, column in enumerate(columns) if column.label), default=0)
    texts = [column.heading.text for column in columns]
    for n, text in enumerate(texts):
        if not n or columns[n].label or not meanings.is_companion(text):
            continue
        if is_of_the_column_before(text) or n < last or texts.count(text) > 1:
            columns[n] = columns[n - 1]._replace(heading=columns[n].heading)


def _without_mark(cell: Cell) -> Cell:
    """That of a footnote."""
    return cell.with_text(cell.text.rstrip("ᵃᵇᶜᵈ "))


def _strip_hash(rows: list[Row]) -> None:
    """numpy writes its headings as a remark."""
    for row in rows:
        if re.match(r"#\s*\w", row[0].text) and len(filled(row)) > 1:
            row[0] = row[0].with_text(row[0].text[1:].strip())


def _with_units(rows: list[Row], meanings: Meanings) -> list[Row]:
    """A row of units joins the names above it."""
    for at in range(len(rows) - 1, 0, -1):
        names, units = rows[at - 1], rows[at]
        stated = [_unit_in(cell.text) for cell in filled(units)]
        # To pint, T/K is tesla per kelvin.
        count = sum(is_unit(text) and not meanings.is_state(text) for text in stated)
        if 2 * count > len(stated) <= len(filled(names)):
            pairs = zip(names, units, strict=True)
            joined = [name.with_text(_with_unit(name.text, unit.text)) for name, unit in pairs]
            return [*rows[: at - 1], joined, *rows[at + 1 :]]
    return rows


def _unit_in(text: str) -> str:
    return unwrapped(text.lstrip("/ "))


def _with_unit(name: str, unit: str) -> str:
    is_said = _unit_in(unit) in ("", "-") or (_unit_in(unit) == "%" and "%" in name)
    return name if is_said else f"{name}/({_unit_in(unit)})"


def _name_numbers(rows: list[Row], meanings: Meanings) -> None:
    """A bare 308.15 among the headings becomes `T/K = 308.15`."""
    for at, row in enumerate(rows):
        numbers = [n for n, cell in enumerate(row) if is_number(cell)]
        name = _take_name_of_numbers(rows, at, numbers[0], meanings) if numbers else ""
        for n in numbers:
            row[n] = row[n].with_text(f"{name} = {row[n].text}")


def _take_name_of_numbers(rows: list[Row], at: int, first: int, meanings: Meanings) -> str:
    """It stands before them or above them, and is removed from there."""
    row = rows[at]
    for n in reversed([n for n in range(first) if row[n].text][-1:]):
        rest, conditions = split_conditions(row[n])
        if len(conditions) == 1 and not rest:
            return conditions[0].heading
        is_over_a_heading = any(below[n].text for below in rows[at + 1 :])
        if is_over_a_heading and meanings.may_be_condition(name := row[n].text.rstrip("=: ")):
            row[n] = row[n].with_text("")
            return name
    for above in reversed(rows[:at]):
        for n in (n for n, cell in enumerate(above) if cell.text and n >= first):
            quantity, _, name = above[n].text.rstrip("=: ").rpartition(" at ")
            if meanings.may_be_condition(name):
                stated = above[n].text[len(quantity) :]
                above[n:] = [cell.with_text(cell.text.removesuffix(stated)) for cell in above[n:]]
                return name
    raise AuthoringError(
        f"{row[first].place}: say what the heading {row[first].text!r} is,"
        f" as in T/K = {row[first].text}"
    )


def _belongs_to_headings(row: Row, below: list[Row], meanings: Meanings) -> bool:
    """A title is not understood, and says nothing that the rows below it leave open."""
    if all(_is_understood(cell, meanings) for cell in filled(row)):
        return True
    is_open = all(is_label(cell) for each in below for cell in filled(each))
    return is_open and len(filled(row)) > 1


def _is_understood(cell: Cell, meanings: Meanings) -> bool:
    if meanings.is_heading(cell.text):
        return True
    rest = cell.with_text(split_conditions(cell)[0])
    if not rest.text or meanings.is_heading(rest.text) or meanings.phase(rest):
        return True
    try:
        return meanings.system(rest) is not None
    except AuthoringError:
        return False


def _check_title(row: Row, below: list[Row], meanings: Meanings) -> None:
    """Above headings that repeat, it may be what tells them apart."""
    texts = [cell.text for cell in below[0] if cell.text]
    positions = [n for n, cell in enumerate(row) if cell.text]
    is_spread = positions[-1] - positions[0] >= len(positions) or len(positions) == len(texts)
    if is_spread and len(set(texts)) < len(texts):
        cell = next(each for each in filled(row) if not _is_understood(each, meanings))
        meanings.system(cell)
        raise AuthoringError(
            f"{cell.place}: {cell.text[:60]!r} above the headings is not understood; write a"
            " condition as T = 298.15 K, a system as ethanol (1) + water (2), or one of the phases"
        )


def _stacks(rows: list[Row]) -> list[Row]:
    """For each column the cells above it, from the top.

    A cell also stands over the blank ones to its right, up to the next cell in a higher row.
    In the last row only conditions do.
    """
    stacks: list[Row] = [[] for _ in rows[0]]
    starts: set[int] = set()
    for at, row in enumerate(rows):
        is_last = at == len(rows) - 1
        spreads = not is_last or (len(rows) > 1 and all(map(is_label, filled(row))))
        current: Cell | None = None
        for n, cell in enumerate(row):
            if cell.text or n in starts or not spreads:
                current = cell
            stacks[n].append(current or cell)
            if cell.text and not is_last and not any(below[n].text for below in rows[at + 1 :]):
                current = None  # It heads its own column only.
        starts.update(n for n, cell in enumerate(row) if cell.text)
    return stacks


def _column(stack: Row, meanings: Meanings) -> Column:
    """The lowest name counts, since one above it may only spread this far."""
    heading = stack[-1].with_text("")
    conditions: list[Constant] = []
    system: System | None = None
    phase: str | None = None
    for cell in (cell for cell in stack if cell.text):
        rest, stated = (cell.text, []) if meanings.is_heading(cell.text) else split_conditions(cell)
        conditions += stated
        label = cell.with_text(rest)
        if not rest:
            continue
        if len(stack) == 1 or meanings.is_heading(rest):
            heading = label
        elif named := meanings.phase(label):
            phase = named
        elif compounds := meanings.system(label):
            system = System(compounds, cell.place)
        else:
            heading = label
    quantity = meanings.quantity(heading.text)
    if phase and quantity and not meanings.is_state(heading.text):
        heading = heading.with_text(
            heading.text.replace(quantity.words, f"{quantity.words} in {phase}", 1)
        )
    return Column(heading, tuple(conditions), system)
