"""What the passes hand on to each other."""

from __future__ import annotations

from typing import NamedTuple

from .cells import Cell, Constant, Row


class System(NamedTuple):
    compounds: tuple[int, ...]
    """Their positions in the report."""
    place: str


class Column(NamedTuple):
    heading: Cell
    """Its text is empty where only conditions stand above the column."""
    conditions: tuple[Constant, ...] = ()
    system: System | None = None

    @property
    def label(self) -> tuple[object, ...]:
        """What sets it apart from other columns of the same quantity; empty if nothing does."""
        conditions = tuple((each.heading, each.cell.text) for each in self.conditions)
        return (*conditions, self.system.compounds) if self.system else conditions


class Line(NamedTuple):
    cells: Row
    """Empty for a break, such as that between the halves of a table."""
    is_subheading: bool = False
    is_left_out: bool = False
    """Whether it gives no point. Blank cells below it may still repeat its conditions."""


class Point(NamedTuple):
    cells: Row
    conditions: tuple[Constant, ...]
    """Those that stand outside its row."""
    system: System | None
    quantity: Cell | None
    """The heading that a subheading gives to the columns without one."""
    block: tuple[int, ...]
    """The same for rows that follow each other with no subheading or break between them."""
    is_left_out: bool
