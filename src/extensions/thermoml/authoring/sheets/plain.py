"""A sheet's table through the passes: one plain table for each system in it."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from ....common.authoring import AuthoringError
from ....units.spelling import convert_typed
from ....units.thermoml import split_name
from .cells import Cell, Columns, Constant, Row
from .columns import cells_by_heading
from .conditions import split_conditions
from .layout import Layout, is_label, is_subheading
from .meanings import Meanings
from .numbers import NumberReader, filled
from .passes.factors import without_factor
from .passes.halves import find_fold, unfolded
from .passes.header import read_header
from .passes.subheadings import points_of
from .passes.wide import stacked
from .table import Line, Point, System


class PlainTable(NamedTuple):
    system: System | None
    """Where the table names it."""
    columns: Columns
    settings: list[Cell]
    """The headings of the columns that stood apart from the table."""
    points: list[Point]


class Flattener:
    def __init__(
        self, layout: Layout, ignored: Sequence[str], meanings: Meanings, numbers: NumberReader
    ) -> None:
        self._meanings, self._numbers = meanings, numbers
        self._ignored = {each.casefold() for each in ignored}
        self._width = max(len(row) for row in (*layout.head, *layout.body))
        *upper, lowest = layout.head
        alone = [row for row in upper if self._is_lone_label(row)]
        head = [*(row for row in upper if row not in alone), lowest]
        # Subheadings may start above the headings, or look like their last row.
        has_system = any(map(self._names_system, alone))
        subheadings, constants = (alone, []) if has_system else ([], alone)
        if len(head) > 1 and all(map(is_label, filled(lowest))) and self._is_folded(head[:-1]):
            subheadings.append(head.pop())
        self._columns, titles = read_header(head, self._width, self._ignored, meanings)
        self.titles = titles + constants
        """The rows of the head that are left to be read as settings or notes."""
        repeats = list(map(_texts, head))
        rows = subheadings + [row for row in layout.body if _texts(row) not in repeats]
        self._lines = [Line(row, is_subheading(row)) for row in rows]

    def _is_lone_label(self, row: Row) -> bool:
        return len(filled(row)) == 1 and (is_label(filled(row)[0]) or self._names_system(row))

    def _names_system(self, row: Row) -> bool:
        cell = filled(row)[0]
        with suppress(AuthoringError):
            return bool(self._meanings.system(cell.with_text(split_conditions(cell)[0])))
        return False

    def _is_folded(self, head: list[Row]) -> bool:
        columns, _ = read_header(head, self._width, self._ignored, self._meanings)
        return find_fold(columns, self._meanings) is not None

    def tables(
        self, settings: Sequence[Constant], defaults: Sequence[Constant]
    ) -> list[PlainTable]:
        """`settings` are the sheet's. `defaults` only fill what subheadings leave open."""
        meanings = self._meanings
        columns, lines = unfolded(self._columns, self._lines, meanings)
        points = points_of(columns, lines, [*defaults, *settings], meanings)
        headings, points = stacked(columns, points, self._ignored, meanings)
        by_system: dict[tuple[int, ...] | None, list[Point]] = {}
        for point in points:
            by_system.setdefault(point.system.compounds if point.system else None, []).append(point)
        return [
            self._table(headings, each, settings, defaults)
            for each in by_system.values()
            if not all(point.is_left_out for point in each)
        ]

    def _table(
        self,
        headings: Row,
        points: list[Point],
        settings: Sequence[Constant],
        defaults: Sequence[Constant],
    ) -> PlainTable:
        """What changes among the rows comes first, as it would in a plain table."""
        sections = [self._by_identity(point.conditions) for point in points]
        stated, fallback = self._by_identity(settings), self._by_identity(defaults)
        varied = dict.fromkeys(key for section in sections for key in section)
        first: Columns = {}
        for key in varied:
            default = stated.get(key) or fallback.get(key)
            first |= self._column([section.get(key, default) for section in sections], points)
        last: Columns = {}
        for key in (key for key in stated if key not in varied):
            last |= self._column([stated[key]] * len(points), points)
        columns = cells_by_heading(headings, [point.cells for point in points], self._ignored)
        return PlainTable(points[0].system, first | columns | last, [*first, *last], points)

    def _by_identity(self, constants: Sequence[Constant]) -> dict[object, Constant]:
        by_identity: dict[object, Constant] = {}
        for each in constants:
            earlier = by_identity.setdefault(self._meanings.identity(each.heading), each)
            if (earlier.heading, earlier.cell.text) != (each.heading, each.cell.text):
                raise AuthoringError(
                    f"{each.cell.place}: {each.heading} is given twice, also in"
                    f" {earlier.cell.place}; remove one of them"
                )
        return by_identity

    def _column(self, constants: list[Constant | None], points: list[Point]) -> Columns:
        heading, first = next(filter(None, constants))
        cells = {each: self._in_unit_of(heading, each) for each in set(filter(None, constants))}
        pairs = zip(constants, points, strict=True)
        # A dash, since a blank cell would repeat the one above.
        column = [cells[each] if each else point.cells[0].with_text("-") for each, point in pairs]
        return {first.with_text(heading): column}

    def _in_unit_of(self, heading: str, constant: Constant) -> Cell:
        """One subheading may be in K, and the next in °C."""
        wanted, given = map(self._meanings.quantity, (heading, constant.heading))
        if heading == constant.heading or wanted is None or given is None:
            return constant.cell
        if without_factor(heading)[1] or without_factor(constant.heading)[1]:
            raise AuthoringError(f"{constant.cell.place}: write {heading}, as before")
        if wanted.unit == given.unit:
            return constant.cell
        number, target = self._numbers.read(constant.cell), split_name(wanted.name)[1].expression
        zero, one = convert_typed([0, 1], wanted.unit or "1", target or "")
        value = (convert_typed(number.value, given.unit or "1", target or "") - zero) / (one - zero)
        digits = None if "emperature" in wanted.name else number.digits
        return Cell(f"{value:.12g}", constant.cell.place, True, digits)


def _texts(row: Row) -> list[str]:
    return [cell.text for cell in row]
