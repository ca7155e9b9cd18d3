"""A binary series that runs the wrong way between the report's own values for the pure liquids."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from math import isfinite, log
from typing import NamedTuple

from ....runtime.problems import quote
from ....runtime.reading.places import Finding
from ..data.blocks import Block, Column, Values
from ..data.composition import Composition
from ..data.conditions import conditions
from ..data.points import stated
from ..data.substances import Substance
from .pure_values import is_pure, unit_suffix

_FRACTIONS = ("Mole fraction", "Mass fraction", "Volume fraction")
_AMBIENT_KPA = 125.0
"""Below this, a liquid's properties hardly depend on the pressure."""
_LEAST_POINTS = 3
_WIDE = 0.3
_LEAST_TREND = 0.2
"""As a share of the slope of the line between the pure values."""
_NEARER, _NEARER_IF_NARROW = 0.8, 0.5
"""The most that the ends may miss the pure values by when swapped, over that as stated."""

_Points = list[tuple[float, float]]
"""The fraction of the first component, and the value."""


class _Series(NamedTuple):
    """The points of one temperature and pressure."""

    points: _Points
    first: float
    """The value for the first component alone."""
    second: float


def findings(blocks: Sequence[Block]) -> Iterator[Finding]:
    pure: defaultdict[Hashable, list[tuple[Block, Column]]] = defaultdict(list)
    for block in filter(is_pure, blocks):
        for column in block.properties:
            pure[_quantity(block.components[0], block, column)].append((block, column))
    by_state: dict[Hashable, dict[Hashable, float]] = {}
    for block in blocks:
        for column in block.properties if len(block.components) == 2 else ():
            quantities = [_quantity(each, block, column) for each in block.components]
            if _is_of_liquid(block, column) and all(each in pure for each in quantities):
                for each in set(quantities).difference(by_state):
                    by_state[each] = _pure_values(pure[each])
                yield from _check(block, column, *(by_state[each] for each in quantities))


def _is_of_liquid(block: Block, column: Column) -> bool:
    """Whether it is a property of the whole liquid, as against a component's or a difference."""
    phases = {phase.name for phase in block.phases} - {"Gas", "Air at 1 atmosphere"}
    is_plain = column.name and column.is_direct and not column.compound
    return bool(is_plain) and phases == {"Liquid"} and not block.auxiliaries


def _quantity(component: Substance, block: Block, column: Column) -> Hashable:
    phases = frozenset([phase.name for phase in column.phases]) - {"Air at 1 atmosphere"}
    is_liquid = any(phase.name == "Liquid" for phase in block.phases)
    # A pressure or temperature belongs to all phases, whichever it is filed under.
    where = is_liquid, None if column.unit.text in ("K", "kPa") else phases
    return id(component.compound or component), column.name, column.presentation, where


def _with_states(block: Block, column: Column) -> Iterator[tuple[int, float, Hashable]]:
    """Each point with its value and state: T and p rounded, and any wavelength or frequency."""
    values = dict(stated(column.values))
    is_whole = len(values) == block.size
    temperatures, pressures, others = conditions(block, column, None if is_whole else list(values))
    is_boiling = column.unit.text == "K"
    levels = {p: _pressure_level(p, is_boiling) for p in set(pressures)}
    # So that 298 K meets 298.15 K.
    kelvins = {t: round(t - 0.15) if t and isfinite(t) else None for t in set(temperatures)}
    further = [each.values for each in others if not each.compound]
    states = zip(map(kelvins.get, temperatures), map(levels.get, pressures), *further, strict=True)
    return zip(values, values.values(), states, strict=True)


def _pressure_level(pressure: float | None, is_boiling: bool) -> int | None:
    if pressure is None or not (0 if is_boiling else _AMBIENT_KPA) < pressure < float("inf"):
        return None
    # Steps of 4 %, with one of them around both 100 kPa and an atmosphere.
    return round(25 * (log(pressure) - log(100)))


def _pure_values(columns: Sequence[tuple[Block, Column]]) -> dict[Hashable, float]:
    return {
        state: value for block, column in columns for _, value, state in _with_states(block, column)
    }


def _fractions(block: Block, column: Column) -> tuple[Values, bool]:
    """As the block states them or else as mole fractions, and whether they are of the first."""
    compositions = [
        each
        for each in block.variables + block.constraints
        if each.compound and all(phase.name == "Liquid" for phase in each.phases)
    ]
    if len(compositions) != 1 or compositions[0].compound not in block.components:
        return [], True
    if compositions[0].name not in _FRACTIONS:
        return [both[0] if both else None for both in Composition(block).of(column)], True
    return compositions[0].values, compositions[0].compound is block.components[0]


def _check(
    block: Block, column: Column, first: dict[Hashable, float], second: dict[Hashable, float]
) -> Iterator[Finding]:
    by_state: defaultdict[Hashable, _Points] = defaultdict(list)
    fractions, is_of_first = _fractions(block, column)
    for point, value, state in _with_states(block, column) if fractions else ():
        if (x := fractions[point]) is not None and 0 <= x <= 1:
            by_state[state].append((x if is_of_first else 1 - x, value))
    judged = [
        _Series(sorted(points), first[state], second[state])
        for state, points in by_state.items()
        if state in first and state in second and len(points) >= _LEAST_POINTS
    ]
    swapped = list(filter(_is_swapped, judged))
    if 2 * len(swapped) > len(judged):
        yield Finding(
            "warning", "swapped-components", _message(block, column, swapped[0]), block.node
        )


def _is_swapped(series: _Series) -> bool:
    points, first, second = series
    (low, at_low), (high, at_high) = points[0], points[-1]
    if high == low or first == second:
        return False
    if not (at_high - at_low) / (high - low) / (first - second) < -_LEAST_TREND:
        return False
    # A series with a maximum may run the other way over a part of the range. Its ends still
    # come near the right pure values.
    as_stated = high**2 * abs(at_high - first) + (1 - low) ** 2 * abs(at_low - second)
    swapped = high**2 * abs(at_high - second) + (1 - low) ** 2 * abs(at_low - first)
    return swapped < (_NEARER if high - low >= _WIDE else _NEARER_IF_NARROW) * as_stated


def _message(block: Block, column: Column, series: _Series) -> str:
    (low, at_low), (high, at_high) = series.points[0], series.points[-1]
    first, second = (quote(each.name) for each in block.components)
    unit = unit_suffix(column)
    return (
        f"{column.name} goes from {at_low:g} to {at_high:g}{unit} as the fraction of {first} goes"
        f" from {low:.3g} to {high:.3g}, but it is {series.first:g} for pure {first} and"
        f" {series.second:g} for pure {second}; the two may be swapped"
    )
