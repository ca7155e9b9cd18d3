"""Concentrations after a time in a flow reactor, a shock tube or a closed vessel."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import fmean

import cantera as ct
import numpy as np

from ....generated.rkd.classes import IgnitionCriterion, TimeshiftCriterion
from ...units import rkd as units
from ..cases.case import Case
from ..data import vocabulary as names
from ..data.criteria import Ignition, ProfileShift
from . import signals
from .apparatus import (
    is_closed,
    is_open,
    is_shock_tube,
    note_incident_shock,
    note_unknown_apparatus,
    thermal_of,
)
from .bench import MOL_PER_KMOL, Bench, Floats, network
from .delays import read_delay
from .outcomes import (
    CRITERION_NOT_MET,
    MISSING_DATA,
    NO_IGNITION,
    UNSUPPORTED,
    Log,
    NoResultError,
    Outcome,
)
from .traces import HALF, Trace
from .volumes import Motion

_HORIZON = 1000
"""In lengths of the measured profile: how long to wait for the feature of a time shift."""


def time_profile(bench: Bench, cases: Sequence[Case], log: Log) -> list[list[Outcome]]:
    """For the points of one run."""
    first = cases[0]
    times = np.array([case.condition("time") for case in cases])
    if not np.isfinite(times).all():
        raise NoResultError(MISSING_DATA, "a time is not a finite number")
    bench.fill(first, log)
    note_incident_shock(first, log)
    if first.time_shift:
        state = bench.gas.state
        log.time_shift = _shift(bench, cases, first.time_shift, log)
        times, bench.gas.state = times - log.time_shift, state
    net = network(_reactor(bench, first, log))
    outcomes: list[list[Outcome]] = [[] for _ in cases]
    for position in np.argsort(times).tolist():
        # Before the run starts, the gas is as it came in.
        if times[position] > net.time:
            net.advance(float(times[position]))
        outcomes[position] = bench.readings(cases[position], log)
    return outcomes


def outlet(bench: Bench, case: Case, log: Log) -> list[Outcome]:
    time = case.condition("residence time")
    if not 0 <= time < np.inf:
        raise NoResultError(MISSING_DATA, f"the residence time is {time:g} s")
    bench.fill(case, log)
    note_incident_shock(case, log)
    net = network(_reactor(bench, case, log))
    if time:
        net.advance(time)
    return bench.readings(case, log)


def _reactor(bench: Bench, case: Case, log: Log) -> ct.Reactor:
    """Profiles come from insulated tubes, and outlet measurements from tubes in a furnace."""
    usual = "isothermal" if case.experiment_type == names.OUTLET else "adiabatic"
    thermal = "adiabatic" if is_shock_tube(case) else thermal_of(case, bench.options.thermal, usual)
    is_isobaric = not is_closed(case)
    log.model = f"{thermal}, constant {'pressure' if is_isobaric else 'volume'}"
    if is_isobaric and not is_open(case):
        note_unknown_apparatus(case, log)
    return bench.reactor(isobaric=is_isobaric, isothermal=thermal == "isothermal")


def _shift(bench: Bench, cases: Sequence[Case], shift: ProfileShift, log: Log) -> float:
    """What must be added to the simulated times."""
    if shift.type not in list(TimeshiftCriterion):
        raise NoResultError(UNSUPPORTED, "the type of the time shift is none of RKD's")
    target = bench.reacting(shift.target, log.notes)
    times, amounts = _measured(cases, shift.target, bench.gas.density_mole * MOL_PER_KMOL)
    is_rising, is_steepest = shift.type.endswith("increase"), shift.type.startswith("inflexion")
    share = shift.amount or HALF
    initial = bench.gas.X[target]
    measured = _feature(times, amounts, initial, share, is_rising, is_steepest)
    if measured is None and initial and not (is_rising or is_steepest):
        # The measurement starts after that level, or ends before it.
        share = (min(amounts.max(), initial) + amounts.min()) / 2 / initial
        measured = _feature(times, amounts, initial, share, is_rising, is_steepest)
        log.notes.append(
            f"the measured {shift.target} does not pass the level of the time shift,"
            f" so the profiles are matched at {share:.3g} of its initial amount"
        )
    if measured is None:
        message = f"the measured {shift.target} does not show the '{shift.type}' of the time shift"
        raise NoResultError(MISSING_DATA, message)
    trace = Trace(bench.gas, _reactor(bench, cases[0], log), Motion())
    horizon = _HORIZON * float(np.abs(times).max())
    for _ in trace.lengthen(horizon):
        simulated = _simulated_feature(trace, target, share, is_rising, is_steepest)
        if simulated is not None:
            return measured - simulated
    message = f"{shift.target} does not reach the '{shift.type}' of the time shift"
    raise NoResultError(NO_IGNITION if trace.progress[-1] < HALF else CRITERION_NOT_MET, message)


def _measured(cases: Sequence[Case], species: str, density: float) -> tuple[Floats, Floats]:
    """Mole fractions in order of time, averaged where a time repeats."""
    by_time: dict[float, list[float]] = {}
    for case in cases:
        for value in case.measurements:
            if value.species == species and np.isfinite(value.value):
                fraction = value.value / (density if value.unit == units.CONCENTRATION else 1)
                by_time.setdefault(case.condition("time"), []).append(fraction)
    if len(by_time) < 2:
        raise NoResultError(MISSING_DATA, f"the time shift needs the whole profile of {species}")
    times = sorted(by_time)
    return np.array(times), np.array([fmean(by_time[time]) for time in times])


def _feature(
    times: Floats, amounts: Floats, initial: float, share: float, is_rising: bool, is_steepest: bool
) -> float | None:
    if is_steepest:
        tangent = signals.steepest(times, amounts if is_rising else -amounts)
        return tangent.time if tangent.slope > 0 else None
    if is_rising:
        return signals.crossing(times, amounts, share * amounts.max())
    # A reactant was highest at the inlet, which is upstream of the first measured point.
    top = int(np.argmax(amounts))
    return signals.crossing(times[top:], -amounts[top:], -share * (initial or amounts[top]))


def _simulated_feature(
    trace: Trace, target: int, share: float, is_rising: bool, is_steepest: bool
) -> float | None:
    times, amounts = trace.times, trace.signal(target)
    is_used_up = not is_rising and amounts[0] > 0
    if trace.progress[-1] < HALF and (is_steepest or not is_used_up):
        return None
    if is_steepest:
        tangent = signals.steepest(times, amounts if is_rising else -amounts)
        return tangent.time if tangent.is_passed else None
    if is_rising:
        criterion = Ignition((), IgnitionCriterion.RELATIVE_CONCENTRATION, share)
        return None if signals.falls(amounts) else read_delay(trace, [target], criterion, Log())
    return _feature(times, amounts, amounts[0], share, is_rising, is_steepest)
