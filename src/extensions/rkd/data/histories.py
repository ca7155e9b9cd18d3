"""Histories and profiles, and the points that they belong to."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from ....runtime.problems import quote
from ....runtime.reading.places import Finding
from . import vocabulary as names
from .blocks import Block
from .reporting import error, warning
from .sheet import Sheet

_POINT_NUMBER = re.compile(r"[0-9]{1,9}")


@dataclass(frozen=True, slots=True)
class History:
    """A volume, pressure or temperature against time or distance, in SI."""

    name: str
    """`volume`, `pressure` or `temperature`."""
    coordinate: str
    """`time` or `distance`."""
    coordinates: tuple[float, ...] = field(repr=False)
    """In s or m."""
    values: tuple[float, ...] = field(repr=False)
    """In m^3, Pa or K."""
    kind: str | None
    """`reactive` or `nonreactive`, if the file says."""
    group: str


class Histories:
    """The histories of a main file, and of its info file, by point."""

    def __init__(self, sheet: Sheet, notes: list[Finding], info: Sheet | None = None) -> None:
        self._notes = notes
        self._primary = next(iter(sheet.measured), None)
        self._own = {
            block: self._read(block, "temperature")
            for block in sheet.measured
            if sheet.type in names.COORDINATES
        }
        if sheet.type == names.BURNER_FLAME:
            # A flame has one temperature profile, though its species may be in several groups.
            profile = next(filter(None, self._own.values()), [])
            self._own = {block: stated or profile for block, stated in self._own.items()}
        self._lost: set[int | None] = set()
        self._for_all: list[History] = []
        self._by_point: dict[int, list[History]] = {}
        self._add(sheet, _needs_link(sheet))
        if info:
            self._add(info, needs_link=False)

    def at(self, block: Block, point: int) -> tuple[History, ...]:
        """Those linked to the point by its number come before those for all points."""
        linked = self._by_point.get(point + 1, []) if block is self._primary else []
        return (*linked, *self._own.get(block, ()), *self._for_all)

    def lacks(self, block: Block, point: int) -> bool:
        """Whether a history that may be meant for the point could not be read or linked."""
        return None in self._lost or (block is self._primary and point + 1 in self._lost)

    def _add(self, sheet: Sheet, needs_link: bool) -> None:
        claims: dict[tuple[int | None, str, str | None], History] = {}
        for block in sheet.blocks:
            if block.role == "other" and block.column(*names.STATES):
                self._lost.add(None)
            if block.role != "history":
                continue
            histories = self._read(block, *names.STATES)
            numbers = self._link(block, needs_link)
            if len(histories) < sum(column.name in names.STATES for column in block.columns):
                self._lost.update(numbers)
            for number in numbers:
                for history in histories:
                    rival = claims.setdefault((number, history.name, history.kind), history)
                    if rival is not history and rival != history:
                        message = (
                            f"the groups {quote(rival.group)} and {quote(history.group)} both"
                            f" give the {history.name} for {f'point {number}' if number else 'all'}"
                        )
                        self._notes.append(warning("rival-histories", message, block.source))
                held = self._for_all if number is None else self._by_point.setdefault(number, [])
                held += histories

    def _link(self, block: Block, needs_link: bool) -> list[int | None]:
        """Point numbers, or None for all points."""
        node, text = block.source, block.source.data_point_link
        if text is None and needs_link:
            message = f"the history {quote(block.name)} lacks dataPointLink; read as 'all'"
            self._notes.append(error("missing-link", message, node))
        if text is None or text.strip().removesuffix(";").lower() == "all":
            return [None]
        parts = [part.strip() for part in text.strip().removesuffix(";").split(";")]
        if not all(map(_POINT_NUMBER.fullmatch, parts)):
            message = f"the link {quote(text)} is neither 'all' nor numbers such as '1;2;5'"
            self._notes.append(error("bad-link", message, node, "data_point_link"))
            self._lost.add(None)
            return []
        points: list[int | None] = []
        for number in dict.fromkeys(map(int, parts)):
            if number and (self._primary is None or number <= len(self._primary)):
                points.append(number)
            else:
                message = f"{quote(block.name)} links to point {number}, which is not there"
                self._notes.append(error("bad-link", message, node, "data_point_link"))
        return points

    def _read(self, block: Block, *wanted: str) -> list[History]:
        axis = block.coordinate
        if axis is None:
            return []
        columns = [column for column in block.columns if column.name in wanted]
        kinds = [str(column.source.kind) for column in columns if column.source.kind]
        histories: list[History] = []
        for column in columns:
            rows = [(axis.at(row), column.at(row)) for row in range(len(block))]
            pairs = [(x, y) for x, y in rows if x is not None and y is not None]
            if len(pairs) < len(rows):
                message = (
                    f"{len(rows) - len(pairs)} of the {len(rows)} points of {quote(block.name)}"
                    f" lack a usable {axis.name} or {column.name}, and are not in its history"
                )
                self._notes.append(warning("history-gap", message, block.source))
            if pairs:
                coordinates, values = zip(*pairs, strict=True)
                along = "time" if axis.name == "time" else "distance"
                # A volume is derived from the pressure trace beside it, and shares its kind.
                kind = str(column.source.kind or "") or next(iter(kinds), None)
                histories.append(History(column.name, along, coordinates, values, kind, block.name))
        return histories


def _needs_link(sheet: Sheet) -> bool:
    """Before version 2.1, and in info files, a history is for all points unless it says not."""
    is_one_run = sheet.type in (names.BURNER_FLAME, names.MICRO_REACTOR)
    return sheet.version >= (2, 1) and bool(sheet.measured) and not is_one_run
