"""Which entries are one point.

By the phase rule, so many values fix the state: two for a binary with two phases, three for a
ternary. NIST gives each further value a block of its own. So two entries fit if they share that
many, agree in all that they share, and each adds something to the other.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple, TypeAlias

from ..composition import MOLE_FRACTION, Measure
from .entries import Entry
from .kinds import Kind, Symbol, is_vapour
from .mixtures import Mixture, Mixtures, Portion, Reading


class _Quantity(NamedTuple):
    """The temperature, the pressure, or how much of a component a phase holds."""

    name: str
    component: int | None = None
    measure: Measure | None = None


_Facts: TypeAlias = dict[_Quantity, str]
_PRESSURE = _Quantity("p")
_OF_STATE = {"T": _Quantity("T"), "p": _PRESSURE}


@dataclass(slots=True, eq=False)
class Point:
    """One state of equilibrium, from one entry or several."""

    entries: Sequence[Entry]
    """In the order of the document."""
    state: dict[Symbol, Reading]
    mixtures: dict[str, Mixture]
    is_ambiguous: bool = False
    """Whether it was left unjoined because several others fit."""


def joined(entries: Sequence[Entry], kind: Kind) -> list[Point]:
    """The entries of one file as points, in the order of their first entries."""
    comparable: defaultdict[Hashable, list[Entry]] = defaultdict(list)
    block, system = None, None
    for entry in entries:
        if entry.block is not block:
            block = entry.block
            system = *(id(each.compound or each) for each in entry.components), kind.setting(block)
        # A measured pressure and a predicted vapour are not one point.
        comparable[system, entry.measured[0].origin or "measured"].append(entry)

    points: dict[Entry, Point] = {}
    for candidates in comparable.values():
        facts = {entry: _facts(entry) for entry in candidates}
        for group in _connected(candidates, _fitting(facts, kind)):
            if _is_one_point([facts[entry] for entry in group]):
                points |= dict.fromkeys(group, _merged(group))
            else:
                points |= {each: Point([each], each.state, each.mixtures, True) for each in group}
    all_points = (points.get(each) or Point([each], each.state, each.mixtures) for each in entries)
    return list(dict.fromkeys(all_points))


def _facts(entry: Entry) -> _Facts:
    """With twelve digits, since two blocks may give the fractions of different components."""
    facts = {_OF_STATE[symbol]: f"{each.value:.12g}" for symbol, each in entry.state.items()}
    for phase, mixture in entry.mixtures.items():
        if len(mixture.fractions) == 2:
            facts[_Quantity(phase, 0, MOLE_FRACTION)] = f"{mixture.fractions[0]:.12g}"
            continue
        # A block may know a phase by one mass fraction, which gives no mole fraction.
        for component, measure, reading in reversed(mixture.portions):
            facts[_Quantity(phase, component, measure)] = f"{reading.value:.12g}"
        for component, fraction in enumerate(mixture.fractions):
            if fraction is not None:
                facts[_Quantity(phase, component, MOLE_FRACTION)] = f"{fraction:.12g}"
    return facts


def _subjects(quantities: Iterable[_Quantity]) -> set[tuple[str, int | None]]:
    """What the quantities tell of, in whichever measure."""
    return {(each.name, each.component) for each in quantities}


def _fitting(facts: dict[Entry, _Facts], kind: Kind) -> Iterator[list[Entry]]:
    """Lists in which each entry fits at least one other."""
    shapes: defaultdict[frozenset[_Quantity], list[Entry]] = defaultdict(list)
    for entry, known in facts.items():
        shapes[frozenset(known)].append(entry)
    for one, other in combinations(shapes, 2):
        if not _may_fit(one, other, shapes[one][0], kind):
            continue
        shared = list(one & other)
        sides: defaultdict[Hashable, tuple[list[Entry], list[Entry]]]
        sides = defaultdict(lambda: ([], []))
        for side, shape in enumerate((one, other)):
            for entry in shapes[shape]:
                sides[tuple([facts[entry][quantity] for quantity in shared])][side].append(entry)
        shares_composition = any(quantity.measure for quantity in shared)
        for first, second in sides.values():
            if not shares_composition:
                first, second = _joinable_by_state(first, second, kind)
            if first and second:
                yield first + second


def _may_fit(
    one: frozenset[_Quantity], other: frozenset[_Quantity], example: Entry, kind: Kind
) -> bool:
    """Whether each adds to the other, and what they share is enough to fix the state."""
    if _subjects(one) <= _subjects(other) or _subjects(other) <= _subjects(one):
        return False
    count = len(example.components)
    free = count + 2 - len(kind.setting(example.block))
    # Papers on liquids and solids often leave out that they worked at ambient pressure.
    has_vapour = any(is_vapour(phase.name) for phase in example.block.phases)
    if not has_vapour and _PRESSURE not in one | other:
        free -= 1
    shared = Counter(name for name, _ in _subjects(one & other))
    return sum(min(each, count - 1) for each in shared.values()) >= free


def _joinable_by_state(
    first: list[Entry], second: list[Entry], kind: Kind
) -> tuple[list[Entry], list[Entry]]:
    """Of entries that share only the temperature and the pressure.

    A bubble and a dew point may lie on two sides of an azeotrope. A cloud point may lie on the
    same branch as the other entry, since files put both branches under one phase.
    """
    if not any(map(_has_measured_composition, first + second)):
        return [], []
    if kind.joins_set_compositions:
        return first, second
    first, second = (
        [each for each in side if not each.mixtures or _has_measured_composition(each)]
        for side in (first, second)
    )
    return first, second


def _has_measured_composition(entry: Entry) -> bool:
    return any(mixture.is_measured for mixture in entry.mixtures.values())


def _connected(entries: Sequence[Entry], links: Iterable[list[Entry]]) -> Iterable[list[Entry]]:
    """The linked entries in groups, each in the order of `entries`."""
    groups: dict[Entry, set[Entry]] = {}
    for linked in links:
        group = set(linked)
        for earlier in {
            id(groups[each]): groups[each] for each in linked if each in groups
        }.values():
            group |= earlier
        groups |= dict.fromkeys(group, group)
    in_order: defaultdict[int, list[Entry]] = defaultdict(list)
    for entry in entries:
        if entry in groups:
            in_order[id(groups[entry])].append(entry)
    return in_order.values()


def _is_one_point(group: Sequence[_Facts]) -> bool:
    """Whether all agree, and none is a rival of the others: each has a value of its own."""
    if len(group) == 2:
        return True
    stated = {fact for facts in group for fact in facts.items()}
    if len(stated) > len({quantity for quantity, _ in stated}):
        return False
    counts = Counter(subject for facts in group for subject in _subjects(facts))
    return all(any(counts[subject] == 1 for subject in _subjects(facts)) for facts in group)


def _merged(group: Sequence[Entry]) -> Point:
    """Where several entries have a quantity, that with an uncertainty; then the measured one."""
    states: defaultdict[Symbol, list[Reading]] = defaultdict(list)
    phases: defaultdict[str, list[Mixture]] = defaultdict(list)
    for entry in group:
        for symbol, reading in entry.state.items():
            states[symbol].append(reading)
        for phase, mixture in entry.mixtures.items():
            phases[phase].append(mixture)
    state = {symbol: max(each, key=_merit) for symbol, each in states.items()}
    mixtures = {phase: _best(each, group[0]) for phase, each in phases.items()}
    return Point(group, state, {phase: each for phase, each in mixtures.items() if each})


def _merit(reading: Reading) -> tuple[bool, bool]:
    return reading.uncertainty is not None, reading.is_measured


def _best(mixtures: Sequence[Mixture], first: Entry) -> Mixture | None:
    """A whole one; else what the entries' portions give together."""
    if len(mixtures) == 1:
        return mixtures[0]
    if whole := [each for each in mixtures if each.is_whole]:
        return max(whole, key=lambda each: (_has_uncertainties(each), each.is_measured))
    portions: dict[tuple[int, Measure], Portion] = {}
    stated = (portion for mixture in mixtures for portion in mixture.portions)
    for portion in sorted(stated, key=lambda each: _merit(each.reading), reverse=True):
        # Each block may mean another solvent.
        if portion.measure.base == "phase":
            portions.setdefault((portion.component, portion.measure), portion)
    measured_first = sorted(portions.values(), key=lambda each: not each.reading.is_measured)
    return Mixtures(first.block).of_portions(measured_first) if portions else None


def _has_uncertainties(mixture: Mixture) -> bool:
    return any(size is not None for size in mixture.uncertainties)
