"""What a subheading says goes to each row below it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from ......runtime.problems import warn
from .....common.authoring import AuthoringError
from ..about import constant_in, key_of
from ..cells import Cell, Constant, Row
from ..columns import is_of_remarks
from ..conditions import split_conditions
from ..meanings import Meanings
from ..numbers import filled
from ..table import Column, Line, Point, System


def points_of(
    columns: list[Column], lines: list[Line], settings: Sequence[Constant], meanings: Meanings
) -> list[Point]:
    """`settings` hold until a subheading says otherwise."""
    state = _State(settings, meanings, takes_quantity=any(map(_lacks_quantity, columns)))
    remarks = {n for n, column in enumerate(columns) if is_of_remarks(column.heading.text)}
    points: list[Point] = []
    block = 0
    for line in lines:
        positions = {n for n, cell in enumerate(line.cells) if cell.text}
        if not line.is_subheading:
            if not line.is_left_out:
                state.check(line.cells[0])
            conditions = tuple(state.conditions.values())
            points.append(
                Point(
                    line.cells, conditions, state.system, state.quantity, (block,), line.is_left_out
                )
            )
        elif positions and positions <= remarks and not state.understands(line.cells):
            warn(f"{line.cells[0].place}: the row {filled(line.cells)[0].text[:60]!r} is left out")
        else:
            block += 1
            state.take(filled(line.cells))
    return points


def _lacks_quantity(column: Column) -> bool:
    return bool(column.label) and not column.heading.text


class _State:
    def __init__(self, settings: Sequence[Constant], meanings: Meanings, takes_quantity: bool):
        self._meanings, self._takes_quantity = meanings, takes_quantity
        self._settings = {meanings.identity(each.heading): each for each in settings}
        self.conditions: dict[object, Constant] = {}
        self.system: System | None = None
        self.quantity: Cell | None = None
        self._set_with: dict[object, set[object]] = {}
        """For each condition, those of the subheading that gave it its value."""
        self._doubtful: set[object] = set()
        """Conditions that may have ended, unless they are stated again before the next row."""
        self._just_stated: set[object] = set()
        """Since the last row of numbers."""
        self._under_system: Counter[object] = Counter()
        """How often each condition was stated since the system was."""

    def understands(self, row: Row) -> bool:
        cell = filled(row)[0]
        return bool(split_conditions(cell)[1] or self._meanings.system(cell))

    def take(self, cells: Row) -> None:
        stated: dict[object, Constant] = {}
        for each in self._conditions_in(cells):
            if not self._meanings.is_heading(each.heading):
                raise _not_understood(each.cell, each.heading)
            if stated.setdefault(self._meanings.identity(each.heading), each) is not each:
                raise AuthoringError(f"{each.cell.place}: this row gives {each.heading} twice")
        for key, together in self._set_with.items():
            if key in self._settings and together & stated.keys():
                self._doubtful.add(key)
        self._doubtful -= stated.keys()
        self._set_with.update({key: set(stated) for key in stated})
        self._just_stated.update(stated)
        self.conditions.update(stated)

    def check(self, first: Cell) -> None:
        """Called at a row of numbers."""
        self._under_system.update(self._just_stated)
        self._just_stated.clear()
        for key in self._doubtful:
            heading, cell = self.conditions[key]
            raise AuthoringError(
                f"{first.place}: it is not clear whether {heading} = {cell.text} still holds here;"
                " write it, or the value that does, in the subheading"
            )

    def _conditions_in(self, cells: Row) -> list[Constant]:
        if len(cells) > 1 and key_of(cells[0].text) == "components":
            cells = [cells[1].with_text(" + ".join(cell.text for cell in cells[1:]))]
        parts = [split_conditions(cell) for cell in cells]
        constant = constant_in(cells)
        if constant and not parts[0][1] and self._meanings.is_heading(constant.heading):
            return [constant]
        for cell, (rest, _) in zip(cells, parts, strict=True):
            if rest:
                self._take_label(cell.with_text(rest))
        return [each for _, conditions in parts for each in conditions]

    def _take_label(self, label: Cell) -> None:
        if compounds := self._meanings.system(label):
            if self.system:
                self._doubtful.update(key for key, n in self._under_system.items() if n > 1)
                self._doubtful -= self._just_stated
            self.system, self._under_system = System(compounds, label.place), Counter()
        elif self._takes_quantity and self._meanings.quantity(label.text):
            self.quantity = label
        else:
            raise _not_understood(label, label.text)


def _not_understood(cell: Cell, text: str) -> AuthoringError:
    return AuthoringError(
        f"{cell.place}: {text[:60]!r} is not a number, nor a subheading such as T = 298.15 K or"
        " ethanol (1) + water (2); start a remark with #"
    )
