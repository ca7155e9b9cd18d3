"""What the headings of a table leave unsaid: which columns are conditions, and of what."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....runtime.problems import warn
from ...units import is_quantity
from ..data.substances import Substance
from .data import Data, Numbers, plain_numbers
from .frames import Quantity
from .links import Links
from .names import Names
from .vocabulary import MEASURED

_NO_STATE = ("Wavelength", "Frequency", "Amount", "Mass")


def is_whole_table(quantities: Sequence[Quantity], names: Names) -> bool:
    """Whether columns that were given as properties hold a condition too."""
    return any(
        each.role != "property" if each.role else not names.is_property(each.data.name)
        for each in quantities
    )


def split(
    quantities: Sequence[Quantity], names: Names, components: int, phases: Sequence[str]
) -> tuple[list[Data], list[Data]]:
    """The properties, and the conditions. One that never changes becomes a constraint.

    Compositions, which can be either, are conditions as far as the phase rule leaves room.
    """
    quantities = _with_boiling(quantities, phases)
    fixed = [each.data.name for each in quantities if not names.is_property(each.data.name)]
    # Without a vapour the pressure is no result, though a table may leave it out.
    is_pressure_implied = "Pressure" not in fixed and "Gas" not in phases
    freedom = components - len(phases) + 2 - is_pressure_implied
    freedom -= sum(name not in _NO_STATE for name in fixed)
    properties: list[Data] = []
    conditions: list[Data] = []
    taken: Counter[str] = Counter()
    for data, role, _, _ in quantities:
        is_condition = role != "property" if role else not names.is_property(data.name)
        if role is None and not is_condition and names.is_composition(data.name):
            # The last fraction of a phase follows from the others, and takes up no freedom.
            is_last = components > 1 and taken[repr(data.phase)] == components - 1
            if is_condition := len(phases) < 2 or is_last or freedom > 0:
                taken[repr(data.phase)] += 1
                freedom -= not is_last
        if is_condition:
            conditions.append(data if role == "variable" else as_constraint(data, role is not None))
        else:
            properties.append(data)
    return properties, conditions


def as_constraint(data: Data, even_of_one_point: bool = True) -> Data:
    """The same with single numbers, if none of its columns changes."""
    single: dict[str, Numbers] = {}
    for name in ("values", "standard_uncertainty", "expanded_uncertainty", "digits"):
        given = getattr(data, name)
        if given is None or is_quantity(given) or not (numbers := plain_numbers(given)).ndim:
            continue
        is_fixed = len(np.unique(numbers)) == 1 and (even_of_one_point or len(numbers) > 1)
        if not is_fixed and name != "digits":
            return data
        single[name] = int(numbers.max()) if name == "digits" else float(numbers[0])
    return replace(data, **single)  # type: ignore[arg-type]


def with_compounds(
    quantities: Sequence[Quantity], names: Names, members: Sequence[Substance]
) -> list[Quantity]:
    """A composition of a binary mixture that names no compound is taken for that of the first."""

    def completed(each: Quantity) -> Quantity:
        data = each.data
        if each.role or data.compound or len(members) != 2 or not _is_of_a_component(data, names):
            return each
        name = members[0].name
        warn(f"{data.name} is taken for that of {name}, the first compound; name it in the heading")
        return each._replace(data=replace(data, compound=members[0].compound))

    return list(map(completed, quantities))


def with_phases(
    properties: Sequence[Data], conditions: Sequence[Data], links: Links
) -> tuple[list[Data], list[Data]]:
    """What names no phase is taken to be of the one liquid, or of the one phase beside a gas."""
    pairs = list(zip(links.phases, links.phase_names, strict=True))
    condensed = [pair for pair in pairs if pair[1] not in ("Gas", "Air at 1 atmosphere")]
    likely = [pair for pair in condensed if not pair[1].startswith("Crystal")] or condensed

    def completed(data: Data) -> Data:
        if data.phase is not None or len(pairs) < 2 or len(likely) != 1:
            return data
        warn(f"{data.name} is taken for that of the phase {likely[0][1]}; name it in the heading")
        return replace(data, phase=likely[0][0])

    return (
        [e if links.names.is_of_equilibrium(e.name) else completed(e) for e in properties],
        [completed(e) if links.names.is_composition(e.name) else e for e in conditions],
    )


def _is_of_a_component(data: Data, names: Names) -> bool:
    return names.is_composition(data.name) and not data.name.startswith(
        ("Initial", "Final", "Solvent")
    )


def _with_boiling(quantities: Sequence[Quantity], phases: Sequence[str]) -> Sequence[Quantity]:
    """In a table of only T and p with a gas phase, one of the two is what was measured."""
    state = {each.data.name: each for each in quantities if each.role is None}
    if (
        len(phases) != 2
        or "Gas" not in phases
        or len(quantities) != 2
        or state.keys() != MEASURED.keys()
    ):
        return quantities
    varies = {name: len(np.unique(plain_numbers(e.data.values))) > 1 for name, e in state.items()}
    name = "Temperature" if varies["Temperature"] and not varies["Pressure"] else "Pressure"
    measured = Quantity(replace(state[name].data, name=MEASURED[name]), "property")
    return [measured if each is state[name] else each for each in quantities]
