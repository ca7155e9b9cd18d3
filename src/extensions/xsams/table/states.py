"""The table of states."""

from __future__ import annotations

from typing import NamedTuple

import pyarrow as pa

from ....generated.xsams import classes as xs
from ..data.contents import AnyState, is_auxiliary, isomer_of, numerical_data, tidy, weight
from ..data.methods import Methods
from ..data.quantum_numbers import (
    configuration_label,
    leading_component,
    quantum_numbers,
    term_label,
)
from ..data.weights import weight_from_momentum
from .accuracies import accuracies_text
from .cells import FLAG, PURE, TEXT, TEXTS, Gaps, Layout, Row, in_unit, real, schema, uncertainty
from .species import SpeciesRow, has_plain_weights

SHOWN_LEVEL_COLUMNS: Layout = {
    "energy_per_cm": in_unit("1/cm"),
    "weight": PURE,
    "j": PURE,
    "parity": TEXT,
    "configuration": TEXT,
    "term": TEXT,
    "quantum_numbers": TEXT,
}
"""What the table of lines repeats for both states."""

LEVEL_COLUMNS: Layout = {
    **SHOWN_LEVEL_COLUMNS,
    "weight_from_momentum": PURE,
    "nuclear_spin_isomer": TEXT,
    "energy_origin": TEXT,
}
"""Those of a `Level`."""

SCHEMA = schema(
    {
        "id": TEXT,
        "species_id": TEXT,
        "species": TEXT,
        **SHOWN_LEVEL_COLUMNS,
        "description": TEXT,
        "energy_uncertainty_per_cm": in_unit("1/cm"),
        "lifetime_s": in_unit("s"),
        "lande_factor": PURE,
        "ionization_energy_per_cm": in_unit("1/cm"),
        "energy_origin": TEXT,
        "case": TEXT,
        "nuclear_weight": PURE,
        "nuclear_spin_isomer": TEXT,
        "auxiliary": pa.bool_(),
        "method_id": TEXT,
        "source_ids": TEXTS,
        "label": TEXT,
        "weight_derived": FLAG,
        "energy_recommended": FLAG,
        "accuracies": TEXT,
    }
)

_PARITIES = {"+": "even", "-": "odd"}
_NO_ATOMIC_DATA = xs.AtomicNumericalData()
_NO_MOLECULAR_DATA = xs.MolecularStateCharacterisation()


class Level(NamedTuple):
    energy_per_cm: float | None
    weight: float | None
    """As stated."""
    j: float | None
    parity: str | None
    configuration: str | None
    term: str | None
    quantum_numbers: str | None
    weight_from_momentum: float | None
    nuclear_spin_isomer: str | None
    energy_origin: str | None


def level(state: AnyState, gaps: Gaps) -> Level:
    numbers = quantum_numbers(state)
    data, j, parity = numerical_data(state), numbers.get("J"), numbers.get("parity")
    component = leading_component(state) if isinstance(state, xs.AtomicState) else None
    if isinstance(state, xs.MolecularState):
        parity = state.parity or parity
    energy = data.state_energy
    return Level(
        energy_per_cm=gaps.convert(state.state_id, energy, "1/cm", "energy"),
        weight=real(weight(state)),
        j=None if isinstance(j, str) else real(j),
        parity=None if parity is None else _PARITIES.get(str(parity), str(parity)),
        configuration=configuration_label(component.configuration) if component else None,
        term=term_label(component.term) if component else None,
        quantum_numbers="; ".join([f"{name}={value}" for name, value in numbers.items()]) or None,
        weight_from_momentum=weight_from_momentum(state, numbers),
        nuclear_spin_isomer=isomer_of(state),
        energy_origin=tidy(energy.energy_origin) if isinstance(energy, xs.StateEnergy) else None,
    )


def derived_weight(shown: Level, species: SpeciesRow) -> float | None:
    """The weight of a state that states none. No state weighs zero: that stands for none."""
    return shown.weight_from_momentum if not shown.weight and has_plain_weights(species) else None


def state_row(state: AnyState, species: SpeciesRow, gaps: Gaps, methods: Methods) -> Row:
    key, data, shown = tidy(state.state_id), numerical_data(state), level(state, gaps)
    atomic = data if isinstance(data, xs.AtomicNumericalData) else _NO_ATOMIC_DATA
    molecular = data if isinstance(data, xs.MolecularStateCharacterisation) else _NO_MOLECULAR_DATA
    energy, lifetime = data.state_energy, _lifetime(data.life_time, methods)
    cases = state.case if isinstance(state, xs.MolecularState) else []
    derived = derived_weight(shown, species)
    values = {
        "energy": energy,
        "lifetime": lifetime,
        "lande_factor": atomic.lande_factor,
        "ionization_energy": atomic.ionization_energy,
    }
    return (
        key,
        species.id,
        species.species,
        *shown._replace(weight=derived or shown.weight)[: len(SHOWN_LEVEL_COLUMNS)],
        tidy(state.description),
        uncertainty(energy, "1/cm", shown.energy_per_cm, "energy"),
        gaps.convert(key, lifetime, "s", "time"),
        gaps.convert(key, atomic.lande_factor, "unitless"),
        gaps.convert(key, atomic.ionization_energy, "1/cm", "energy"),
        shown.energy_origin,
        tidy(cases[0].case_id) if cases else None,
        real(molecular.nuclear_statistical_weight),
        shown.nuclear_spin_isomer,
        is_auxiliary(state),
        tidy((energy and energy.method_ref) or atomic.method_ref or state.method_ref),
        methods.source_ids(state, atomic, energy),
        species.label,
        derived is not None,
        methods.verdict(energy.evaluation, energy, atomic, state) if energy else None,
        accuracies_text(values.items(), gaps),
    )


def _lifetime(lifetimes: list[xs.LifeTime], methods: Methods) -> xs.LifeTime | None:
    """The total lifetime, or the radiative one where no other decay is stated."""
    by_decay = {str(each.decay): each for each in reversed(methods.best_first(lifetimes))}
    return by_decay.get("total") or (by_decay.get("totalRadiative") if len(by_decay) == 1 else None)
