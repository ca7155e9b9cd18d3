"""The values of an equilibrium that are in no row of its table, and why."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple

from ..blocks import Block, Column
from ..composition import MOLE_FRACTION
from ..points import stated
from .entries import Entry
from .joining import Point
from .kinds import (
    PARTIAL_PRESSURE,
    SPECIAL_POINTS,
    Kind,
    Reason,
    is_composition,
    is_equilibrium_value,
)


class Value(NamedTuple):
    """One value of a property."""

    block: Block
    column: Column
    point: int
    """From 0."""


def values(block: Block) -> Iterator[Value]:
    """Its temperatures, pressures and compositions."""
    for column in block.properties:
        if column.is_direct and is_equilibrium_value(column.name, column.unit.text):
            yield from (Value(block, column, index) for index, _ in stated(column.cells))


def omissions(blocks: Iterable[Block], points: Iterable[Point], kind: Kind) -> dict[Value, Reason]:
    """Of the blocks that a kind covers. `points` are all that they gave, rows or not."""
    verdicts: dict[Hashable, Reason | None] = {}
    for point in points:
        lack = kind.lack(point.state, point.mixtures)
        for entry in point.entries:
            for column, reason in _verdicts(entry, point, kind):
                key = _key(Value(entry.block, column, entry.index))
                # A value may be in several points, and one row is enough.
                if verdicts.get(key, Reason.REPEAT) is not None:
                    verdicts[key] = lack or reason
    reasons: dict[Value, Reason] = {}
    for block in blocks:
        refusal = kind.refusal(block)
        for value in values(block):
            key = _key(value)
            reason = refusal or (verdicts[key] if key in verdicts else _why_unread(value, kind))
            if reason:
                reasons[value] = reason
    return reasons


def _key(value: Value) -> Hashable:
    """Equal for two properties that say the very same."""
    block, column, index = value
    return block.position, index, column.name, column.compound, column.phases, column.values[index]


def _verdicts(entry: Entry, point: Point, kind: Kind) -> Iterator[tuple[Column, Reason | None]]:
    """For each column of an entry: None if the point's row would hold it."""
    for reading in entry.state.values():
        if reading.source:
            yield reading.source, None
    for phase, mixture in entry.mixtures.items():
        final = point.mixtures.get(phase)
        firsts: dict[Hashable, float] = {}
        for component, measure, (value, _, source) in mixture.portions:
            is_shown_alone = kind.shows_partial_phases and measure is MOLE_FRACTION
            if source is None:
                continue
            if final is None or not (final.is_whole or is_shown_alone):
                yield source, Reason.NO_FRACTIONS
            elif firsts.setdefault((component, measure), value) != value:
                yield source, Reason.REPEAT
            else:
                yield source, None


def _why_unread(value: Value, kind: Kind) -> Reason:
    block, column, index = value
    name = column.name or ""
    if column.values[index] is None:
        return Reason.LIMIT
    if name == PARTIAL_PRESSURE:
        return Reason.NO_PRESSURE
    if not is_composition(name):
        return Reason.SPECIAL
    if name.startswith(SPECIAL_POINTS):
        return Reason.NO_FRACTIONS if name.startswith(kind.adopted) else Reason.SPECIAL
    shown = {phase.name for phase in (kind.shown_phases(block) or {}).values()}
    is_elsewhere = shown and any(phase.name not in shown for phase in column.phases)
    return Reason.OTHER_PHASE if is_elsewhere else Reason.NO_FRACTIONS
