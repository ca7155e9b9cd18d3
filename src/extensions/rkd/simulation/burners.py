"""Species along a flat flame on a burner."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from math import isclose
from typing import NamedTuple

import cantera as ct
import numpy as np

from ....runtime.problems import quote
from ..cases.case import Case
from ..data.histories import History
from .bench import Bench, Floats
from .flame_grids import flame_temperature, halve_grid, load_transport, solve_first, usual_width
from .outcomes import MISSING_DATA, NO_IGNITION, Log, NoResultError, Outcome

_BEYOND = 1.5
"""The domain is this much longer than the measurements reach, since its end bends the profiles."""
_FIRST_POINTS = 25
_SETTLED_FRACTION, _SETTLED_SHARE = 0.002, 0.05
"""What halving the grid may change: in mole fraction, and as a share of a species' peak."""
_TRACE = 1e-9
"""The solver does not resolve smaller mole fractions."""


class Profile(NamedTuple):
    """Temperatures from the burner on."""

    distances: Floats
    temperatures: Floats


def burner_flame(bench: Bench, cases: Sequence[Case], log: Log) -> list[list[Outcome]]:
    """For the points of one flame."""
    first, gas = cases[0], bench.gas
    profile = _measured_profile(first, log)
    heat = "temperature profile" if profile else "energy equation"
    log.model = f"burner flame, {heat}, {bench.options.transport} transport"
    bench.fill(first, log, profile.temperatures[0] if profile else None)
    distances = np.array([case.condition("distance") for case in cases])
    is_inside = np.isfinite(distances) & (distances >= 0)
    reach = float(distances[is_inside].max(initial=0.0))
    mass_flux = _mass_flux(first, gas, log)
    if profile:
        flame = _with_profile(bench, mass_flux, profile, reach, log)
    else:
        flame = _with_energy_equation(bench, mass_flux, reach, log)
    states = _settled_states(flame, np.where(is_inside, distances, 0.0), bench, cases)

    outside = log.failed(NoResultError(MISSING_DATA, "the distance is not above the burner"))
    outcomes: list[list[Outcome]] = []
    for case, inside, (temperature, *fractions) in zip(cases, is_inside, states, strict=True):
        gas.TPX = temperature, case.pressure, fractions
        row = bench.readings(case, log)
        for position, value in enumerate(case.measurements):
            if not inside:
                row[position] = outside
            elif profile and value.name == "temperature":
                stated = float(np.interp(case.condition("distance"), *profile))
                imposed = log.found(stated, "the temperature is an input, and is not scored")
                row[position] = replace(imposed, is_input=True)
        outcomes.append(row)
    return outcomes


def _measured_profile(case: Case, log: Log) -> Profile | None:
    usable = [h for h in case.histories if (h.name, h.coordinate) == ("temperature", "distance")]
    for history in case.histories:
        if history not in usable[:1]:
            log.notes.append(f"the {history.name} history {quote(history.group)} is not used")
    if not usable:
        return None
    distances, temperatures = _in_order(usable[0])
    if len(distances) < 2 and case.temperature:
        log.notes.append("one temperature is no profile, so the energy equation is solved")
        return None
    if len(distances) < 2:
        raise NoResultError(MISSING_DATA, "the temperature profile has only one point")
    if distances[0] == 0:
        return Profile(distances, temperatures)
    inlet = case.temperature or temperatures[0]
    log.notes.append(
        f"the temperature is taken as linear from {inlet:g} K at the burner to the first measured"
        f" one, at {1000 * distances[0]:.3g} mm"
    )
    return Profile(np.append(0.0, distances), np.append(inlet, temperatures))


def _in_order(history: History) -> tuple[Floats, Floats]:
    """Averaged where a distance repeats."""
    distances, temperatures = np.array(history.coordinates), np.array(history.values)
    if not (np.isfinite(distances + temperatures).all() and temperatures.min() > 0):
        raise NoResultError(MISSING_DATA, "the temperature profile must have values above 0")
    is_above = distances >= 0
    places, positions = np.unique(distances[is_above], return_inverse=True)
    return places, np.bincount(positions, temperatures[is_above]) / np.bincount(positions)


def _mass_flux(case: Case, gas: ct.Solution, log: Log) -> float:
    """In kg/(m^2 s). The gas is in the state of the inlet."""
    fluxes: list[float] = []
    if "flow rate" in case.conditions:
        fluxes.append(case.condition("flow rate"))
    if "inlet velocity" in case.conditions or not fluxes:
        inlet = case.temperature or gas.T
        fluxes.append(case.condition("inlet velocity") * gas.density * gas.T / inlet)
        if case.temperature is None and len(fluxes) == 1:
            log.notes.append(f"the inlet velocity is taken at the first temperature, {inlet:g} K")
    if not 0 < fluxes[0] < np.inf:
        raise NoResultError(MISSING_DATA, "the flow rate must be above 0")
    if not isclose(fluxes[0], fluxes[-1], rel_tol=0.05):
        log.notes.append("the inlet velocity does not fit the flow rate, and is not used")
    return fluxes[0]


def _with_profile(
    bench: Bench, mass_flux: float, profile: Profile, reach: float, log: Log
) -> ct.BurnerFlame:
    if reach > profile.distances[-1]:
        log.notes.append("the temperature profile is shorter than the flame, so its end is held")
    width = _BEYOND * max(reach, profile.distances[-1])
    load_transport(bench)
    # The points crowd at the burner, as the gradients do.
    flame = ct.BurnerFlame(bench.gas, grid=width * np.linspace(0, 1, _FIRST_POINTS) ** 2)
    flame.burner.mdot = mass_flux
    flame.energy_enabled = False
    flame.flame.set_fixed_temp_profile(profile.distances / width, profile.temperatures)
    solve_first(flame, bench, log)
    return flame


def _with_energy_equation(bench: Bench, mass_flux: float, reach: float, log: Log) -> ct.BurnerFlame:
    gas = bench.gas
    inlet, adiabatic = gas.T, flame_temperature(gas)
    load_transport(bench)
    flame = ct.BurnerFlame(gas, width=max(_BEYOND * reach, usual_width(gas)))
    flame.burner.mdot = mass_flux
    solve_first(flame, bench, log)
    # A flame that stands on the burner loses heat to it.
    warming = np.interp(flame.grid[-1] / 5, flame.grid, flame.T) - inlet
    if warming < 0.01 * (adiabatic - inlet):
        raise NoResultError(NO_IGNITION, "the flow blows the flame off the burner")
    return flame


def _settled_states(
    flame: ct.BurnerFlame, distances: Floats, bench: Bench, cases: Sequence[Case]
) -> Floats:
    """For each distance, the temperature and then the mole fractions."""
    measured: list[int] = []
    for name in {value.species for case in cases for value in case.measurements}:
        with suppress(NoResultError):
            measured += bench.names.summed(name, []) if name else []
    states = _states(flame, distances)
    while True:
        halve_grid(flame)
        earlier, states = states, _states(flame, distances)
        change = np.abs(states - earlier)[:, 1:].max(axis=0)
        allowed = _SETTLED_SHARE * flame.X.max(axis=1) + _TRACE
        is_settled = change.max() < _SETTLED_FRACTION and (change < allowed)[measured].all()
        if is_settled or bench.options.flame_grid == "coarse":
            return states


def _states(flame: ct.BurnerFlame, distances: Floats) -> Floats:
    profiles = flame.T, *np.maximum(flame.X, 0.0)
    return np.column_stack([np.interp(distances, flame.grid, values) for values in profiles])
