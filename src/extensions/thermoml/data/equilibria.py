"""The points of binary vapour-liquid equilibria, joined from the blocks that they are split over.

Two of T, p, x and y fix such a state. NIST gives each further one a block of its own, so a
block's point has three of the four, and two blocks' points share two.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Literal, NamedTuple, TypeAlias

from ...common.constants import ATMOSPHERE
from .assessments import Assessments
from .blocks import Block, Column
from .composition import MOLE_FRACTION, Composition, Statement
from .ordering import ordered
from .points import stated
from .substances import Phase, Substance

Symbol: TypeAlias = Literal["T", "p", "x", "y"]

_SYMBOLS: tuple[Symbol, ...] = ("T", "p", "x", "y")
_VAPOURS = ("Gas", "Fluid (supercritical or subcritical phases)")
_NORMAL_BOILING = "Normal boiling temperature"
_STATES: dict[tuple[str | None, str | None], Symbol] = {
    ("Temperature", "K"): "T",
    ("Boiling temperature at pressure P", "K"): "T",
    (_NORMAL_BOILING, "K"): "T",
    ("Pressure", "kPa"): "p",
    ("Vapor or sublimation pressure", "kPa"): "p",
    ("Phase boundary pressure", "kPa"): "p",
}
_SPECIAL_POINTS = ("Azeotropic", "Eutectic", "Monotectic", "Lower", "Upper")
_STEP = 1e-4
"""The share of an uncertainty over which its effect on a mole fraction is taken."""


class Reading(NamedTuple):
    value: float
    uncertainty: float | None = None
    """The standard one."""
    source: Column | None = None


@dataclass(slots=True, eq=False)
class Point:
    """What one block's point says, or two joined. x and y are of `components[0]`."""

    block: Block
    index: int
    components: tuple[Substance, ...]
    readings: dict[Symbol, Reading]
    measured: list[Column]
    """The properties of `block` that are among the readings."""
    partner: Point | None = None
    is_ambiguous: bool = False
    """Whether a partner is lacking because several fit."""


def binary_points(blocks: Sequence[Block]) -> list[Point]:
    """In the order of the document. Two partners have the same readings."""
    points = [point for block in blocks if len(block.phases) == 2 for point in _points(block)]
    meetings: defaultdict[Hashable, defaultdict[Symbol, list[Point]]]
    meetings = defaultdict(lambda: defaultdict(list))
    for point in points:
        for lacking in set(_SYMBOLS).difference(point.readings):
            for key in _keys(point):
                meetings[key][lacking].append(point)

    fitting: defaultdict[Point, list[Point]] = defaultdict(list)
    for meeting in meetings.values():
        if len(meeting) == 2:
            one, other = meeting.values()
            # A bubble and a dew point at one T and p may lie on two sides of an azeotrope.
            if set(meeting) == {"x", "y"} and not any(map(_has_measured_fraction, one + other)):
                continue
            for own, opposite in ((one, other), (other, one)):
                for point in own:
                    fitting[point] += opposite[:2]
    for point, (partner, *rivals) in fitting.items():
        point.is_ambiguous = bool(rivals) or len(fitting[partner]) > 1
        point.partner = None if point.is_ambiguous else partner
    for point in points:
        if point.partner:
            joined = _joined(point.readings, point.partner.readings)
            point.readings = point.partner.readings = joined
    return points


def _keys(point: Point) -> Iterator[Hashable]:
    system = [id(each.compound or each) for each in point.components]
    # A measured pressure and a predicted vapour are not one point.
    origin = point.measured[0].origin or "measured"
    # Twelve digits, since the two blocks may give the fractions of different components.
    texts = [(s, f"{point.readings[s].value:.12g}") for s in _SYMBOLS if s in point.readings]
    return ((*system, origin, *shared) for shared in combinations(texts, 2))


def _has_measured_fraction(point: Point) -> bool:
    return any(column.compound and not _symbol(column) for column in point.measured)


def _joined(first: dict[Symbol, Reading], second: dict[Symbol, Reading]) -> dict[Symbol, Reading]:
    """Where both have a quantity, the one that was measured and has an uncertainty."""

    def rank(reading: Reading) -> tuple[bool, bool]:
        is_measured = reading.source is not None and reading.source.role == "property"
        return reading.uncertainty is not None, is_measured

    return {s: max((each[s] for each in (first, second) if s in each), key=rank) for s in _SYMBOLS}


def _points(block: Block) -> Iterator[Point]:
    liquid, vapour = sorted(block.phases, key=lambda phase: phase.name != "Liquid")
    if len(block.components) != 2 or liquid.name != "Liquid" or vapour.name not in _VAPOURS:
        return
    first, second = ordered(block.components)
    stated: defaultdict[int, defaultdict[Symbol, list[Reading]]]
    stated = defaultdict(lambda: defaultdict(list))
    for column in block.properties + block.variables + block.constraints:
        if symbol := _symbol(column):
            for index, reading in _readings(column):
                stated[index][symbol].append(reading)
    composition = Composition(block)
    phases: dict[Symbol, Phase] = {"x": liquid, "y": vapour}
    for symbol, phase in phases.items():
        for index, reading in _fractions(composition, phase, first):
            stated[index][symbol].append(reading)

    components = (block.components[first], block.components[second])
    for index, given in sorted(stated.items()):
        if "p" not in given and any(
            r.source and r.source.name == _NORMAL_BOILING for r in given.get("T", ())
        ):
            given["p"].append(Reading(ATMOSPHERE / 1000))
        for readings in _alternatives(given):
            sources = (reading.source for reading in readings.values())
            measured = [each for each in sources if each and each.role == "property"]
            if measured and len(readings) >= 3:
                yield Point(block, index, components, readings, measured)


def _alternatives(given: dict[Symbol, list[Reading]]) -> Iterator[dict[Symbol, Reading]]:
    """One set of readings; or several, where a quantity was measured in several ways."""
    distinct = {
        symbol: list({each.value: each for each in reversed(readings)}.values())[::-1]
        for symbol, readings in given.items()
    }
    single = {symbol: first for symbol, (first, *others) in distinct.items() if not others}
    several = [symbol for symbol in distinct if symbol not in single]
    if not several:
        yield single
    for symbol in several:
        for reading in distinct[symbol]:
            if reading.source and reading.source.role == "property":
                yield {**single, symbol: reading}


def _symbol(column: Column) -> Symbol | None:
    return _STATES.get((column.name, column.unit.text)) if column.is_direct else None


def _readings(column: Column) -> Iterator[tuple[int, Reading]]:
    assessments = Assessments(column)
    fixed = assessments.of_constraint() if column.role == "constraint" else None
    for index, value in stated(column.values):
        if value == value:
            amount = fixed or assessments.preferred(column.cells[index])
            yield index, Reading(value, amount.standard, column)


def _fractions(composition: Composition, phase: Phase, first: int) -> Iterator[tuple[int, Reading]]:
    """From the first statement at each point, where all of them agree."""
    statements = composition.statements([phase]) or []
    statements = [s for s in statements if not (s.column.name or "").startswith(_SPECIAL_POINTS)]
    if not statements or not (fractions := composition.solve(statements)):
        return
    seen: set[int] = set()
    for statement in sorted(statements, key=lambda each: each.column.role != "property"):
        readings = dict(_readings(statement.column))
        if statement.measure is not MOLE_FRACTION:
            readings = _converted(readings, composition, statement, first)
        for index, reading in readings.items():
            if index not in seen and (both := fractions[index]):
                seen.add(index)
                # 1 - 0.9 is 0.1 to those who measured it.
                is_rest = statement.measure is MOLE_FRACTION and statement.component != first
                yield (
                    index,
                    reading._replace(value=round(both[first], 15) if is_rest else both[first]),
                )


def _converted(
    readings: dict[int, Reading], composition: Composition, statement: Statement, first: int
) -> dict[int, Reading]:
    """With the uncertainties as those of the mole fraction, to first order."""
    if not any(reading.uncertainty for reading in readings.values()):
        return readings
    # The statement's values may be the column's divided by a density.
    sizes = {
        index: reading.uncertainty * (value / reading.value if reading.value else 1.0)
        for index, reading in readings.items()
        if reading.uncertainty and (value := statement.values[index]) is not None
    }

    def moved(step: float) -> list[float | None]:
        pairs = enumerate(statement.values)
        values = [None if v is None else v + step * sizes.get(at, 0.0) for at, v in pairs]
        solved = composition.solve([statement._replace(values=values)]) or [None] * len(values)
        return [both[first] if both else None for both in solved]

    lower, middle, upper = moved(-_STEP), moved(0.0), moved(_STEP)
    converted = {}
    for index, reading in readings.items():
        # At either end of the range only one step stays inside.
        here, beside = middle[index], (lower[index], upper[index])
        steps = [abs(each - here) for each in beside if each is not None and here is not None]
        size = float(f"{max(steps) / _STEP:.4g}") if steps and index in sizes else None
        converted[index] = reading._replace(uncertainty=size)
    return converted
