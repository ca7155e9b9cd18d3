"""The conditions of pooled rows: the one that varies, and those that stay the same."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .....runtime.problems import warn
from ....equations.arguments import EquationError, EquationWarning
from ...authoring.names import Names
from ...table.systems import System
from .pooling import Kind, Row, Source, position_of, shared_phase

AMBIENT_SPREAD = 25.0
"""In kPa. Papers give the pressure of the air as anything from about 80 to 105 kPa."""
THERMOSTAT_SPREAD = 0.2
"""In K: 298 K and 298.15 K are one isotherm."""


class Condition(NamedTuple):
    name: str
    unit: str | None = None
    compound: int | None = None
    phase: str | None = None


State = dict[Condition, float]

TEMPERATURE, PRESSURE = Condition("Temperature", "K"), Condition("Pressure", "kPa")


def states_of(sources: Sequence[Source], kind: Kind, names: Names) -> list[list[State]]:
    """For each row of each source, and all with the same conditions."""
    states = [[_state(row, each.system, kind) for row in each.rows] for each in sources]
    stated = {frozenset(state) for own in states for state in own}
    # Papers differ in how they state a composition, and the table does not keep their solvents.
    is_known = all(row["mole_fractions"] for each in sources for row in each.rows)
    is_needed = len(kind.system) != 2 or len(stated) > 1
    if is_known and is_needed and not names.is_composition(kind.property):
        states = [
            [
                _by_mole_fractions(s, row, each.system, names)
                for s, row in zip(own, each.rows, strict=True)
            ]
            for own, each in zip(states, sources, strict=True)
        ]
    elif len(kind.system) > 2:
        raise EquationError("the rows of so many components have no mole fractions to compare")
    every = [state for own in states for state in own]
    for condition in dict.fromkeys(each for state in every for each in state):
        if lacking := sum(condition not in state for state in every):
            raise EquationError(
                f"{lacking} of {len(every)} rows do not state {_label(condition, kind)};"
                " choose rows that state the same conditions"
            )
    return states


def only_variable(states: Sequence[State], kind: Kind) -> Condition:
    ends = {each: (min(own := [s[each] for s in states]), max(own)) for each in states[0]}
    varying = [each for each, (low, high) in ends.items() if not np.isclose(low, high, 1e-9, 0)]
    is_condensed = not any(
        "gas" in each.lower() or each.startswith("Fluid") for each in kind.phases
    )
    slack = {TEMPERATURE: THERMOSTAT_SPREAD, PRESSURE: AMBIENT_SPREAD * is_condensed}
    wide = [each for each in varying if ends[each][1] - ends[each][0] > slack.get(each, 0)]

    def described(each: Condition) -> str:
        unit = "" if each.unit in (None, "1") else f" {each.unit}"
        return f"{_label(each, kind)} from {ends[each][0]:g} to {ends[each][1]:g}{unit}"

    if len(chosen := wide or varying) != 1:
        listed = "; ".join(map(described, chosen)) or "none does"
        advice = "; narrow the rows with --temperature or --pressure" if chosen else ""
        raise EquationError(f"exactly one condition must vary: {listed}{advice}")
    for each in varying:
        if each not in chosen:
            warn(f"{described(each)} is taken as constant", EquationWarning)
    return chosen[0]


def _state(row: Row, own: System, kind: Kind) -> State:
    state = {TEMPERATURE: row["temperature_K"], PRESSURE: row["pressure_kPa"]}
    if row["property"] and row["property"] != kind.property:
        # A boiling temperature among vapour pressures, whose pressure is what they measure.
        state = {TEMPERATURE: row["value"]}
    for each in row["conditions"] or ():
        if each["name"] is None:
            raise EquationError(f"a condition of data set {row['dataset']} has no name")
        has_phase = each["phase"] and len(kind.phases) > 1
        phase = shared_phase(each["phase"], own, kind.system) if has_phase else None
        state[Condition(each["name"], each["unit"], position_of(each["compound"], own), phase)] = (
            each["value"]
        )
    return {key: value for key, value in state.items() if value is not None and np.isfinite(value)}


def _by_mole_fractions(state: State, row: Row, own: System, names: Names) -> State:
    phase = row["phase"] if len(row["phases"]) > 1 else None
    fractions = dict(zip(row["components"], row["mole_fractions"], strict=True))
    return {key: value for key, value in state.items() if not names.is_composition(key.name)} | {
        Condition("Mole fraction", "1", at, phase): fractions[member.name]
        for at, member in enumerate(own[:-1])
    }


def _label(condition: Condition, kind: Kind) -> str:
    of = "" if condition.compound is None else f" of {kind.system[condition.compound].name}"
    return condition.name + of
