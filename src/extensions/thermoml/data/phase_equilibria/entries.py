"""What each point of one block says of an equilibrium."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ....common.constants import ATMOSPHERE
from ..blocks import Block, Column
from ..substances import Substance
from .kinds import AT_ONE_ATMOSPHERE, Kind, Symbol, is_composition
from .mixtures import Mixture, Mixtures, Reading, readings


@dataclass(slots=True, eq=False)
class Entry:
    """One block's part in a point."""

    block: Block
    index: int
    components: tuple[Substance, ...]
    """In the order that all papers share."""
    state: dict[Symbol, Reading]
    mixtures: dict[str, Mixture]
    """By the names of `Kind.shown_phases`."""
    measured: list[Column]
    """The block's properties among the state, and the first of each mixture. Never empty."""


def entries(block: Block, kind: Kind) -> list[Entry]:
    """In the order of the points, for a block that the kind covers and does not refuse."""
    if not kind.splits_blocks or len(block.properties) == 1:
        return list(_entries(block, kind))
    of_layers = (entry for layer in _layers(block) for entry in _entries(layer, kind))
    return sorted(of_layers, key=lambda entry: entry.index)


def _layers(block: Block) -> Iterator[Block]:
    """The block with only the properties of one origin, and with each composition once."""
    by_origin: defaultdict[str, list[Column]] = defaultdict(list)
    for column in block.properties:
        by_origin[column.origin or "measured"].append(column)
    for columns in by_origin.values():
        shared = [column for column in columns if not is_composition(column.name)]
        layers: defaultdict[int, list[Column]] = defaultdict(list)
        repeats: Counter[object] = Counter()
        for column in columns:
            if is_composition(column.name) and column.is_direct:
                quantity = column.name, column.compound, column.phases
                layers[repeats[quantity]].append(column)
                repeats[quantity] += 1
        for compositions in list(layers.values()) or [[]]:
            yield replace(block, properties=shared + compositions)


def _entries(block: Block, kind: Kind) -> Iterator[Entry]:
    states: defaultdict[int, dict[Symbol, list[Reading]]] = defaultdict(dict)
    for column in block.properties + block.variables + block.constraints:
        if symbol := kind.symbol(column):
            for index, reading in readings(column):
                states[index].setdefault(symbol, []).append(reading)

    reader = Mixtures(block, weighs_all=kind.weighs_all)
    mixtures: defaultdict[int, dict[str, Mixture]] = defaultdict(dict)
    for name, phase in (kind.shown_phases(block) or {}).items():
        statements = kind.statements(reader.composition, phase)
        for index, mixture in reader.of_statements(statements).items():
            mixtures[index][name] = mixture

    components = tuple(block.components[at] for at in reader.order)
    for index in sorted(states.keys() | mixtures.keys()):
        given, of_phases = states[index], mixtures[index]
        if "p" not in given and any(map(_is_at_one_atmosphere, given.get("T", ()))):
            given["p"] = [Reading(ATMOSPHERE / 1000)]
        firsts = [mixture.portions[0].reading for mixture in of_phases.values()]
        for state in _alternatives(given):
            sources = [each.source for each in (*state.values(), *firsts)]
            if measured := [each for each in sources if each and each.role == "property"]:
                yield Entry(block, index, components, state, of_phases, measured)


def _is_at_one_atmosphere(temperature: Reading) -> bool:
    return temperature.source is not None and temperature.source.name in AT_ONE_ATMOSPHERE


def _alternatives(given: dict[Symbol, list[Reading]]) -> Iterator[dict[Symbol, Reading]]:
    """One state; or several, where the temperature or the pressure was measured in several ways."""
    single: dict[Symbol, Reading] = {}
    several: dict[Symbol, list[Reading]] = {}
    for symbol, (first, *others) in given.items():
        if others and any(each.value != first.value for each in others):
            by_value = {each.value: each for each in reversed(given[symbol])}
            several[symbol] = list(by_value.values())[::-1]
        else:
            single[symbol] = first
    if not several:
        yield single
    for symbol, distinct in several.items():
        for reading in distinct:
            if reading.is_measured:
                yield {**single, symbol: reading}
