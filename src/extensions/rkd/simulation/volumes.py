"""How the volume of a shock tube's or a compression machine's gas changes."""

from __future__ import annotations

from dataclasses import dataclass, field

import cantera as ct
import numpy as np

from ....runtime.problems import quote
from ..cases.case import Case
from ..data.histories import History
from ..data.vocabulary import STROKE, is_compression_machine
from .apparatus import is_closed, is_shock_tube, note_unknown_apparatus
from .bench import Floats
from .outcomes import MISSING_DATA, UNSUPPORTED, Log, NoResultError

_MOST_RISE = 10.0
"""A pressure rise ends when it has changed the pressure by this factor."""
_RISE_KNOTS = 60
_REBOUND = 1.02
_FLAT = 1.002
_DRIFT = 0.9
"""Noise or early heat release may take a compressed volume down to this share."""


@dataclass(frozen=True, slots=True)
class Motion:
    """A wall of 1 m^2 on 1 m^3 of gas."""

    velocity: ct.Func1 | None = None
    knots: Floats = field(default_factory=lambda: np.zeros(0))
    """The times at which the velocity jumps."""
    volumes: Floats = field(default_factory=lambda: np.zeros(0))
    """At those times."""
    zero: float = 0.0
    """When the delay starts."""
    end: float = np.inf
    """When the wall stops."""
    is_rise: bool = False
    is_machine: bool = False
    """Whether the gas would go on cooling after the end, as in a compression machine."""


def motion_of(case: Case, gas: ct.Solution, log: Log) -> Motion:
    """The gas must be in the initial state, and is left in it."""
    history = _choose(case, log)
    if history is not None:
        log.model = f"adiabatic, {history.name} history"
        return _follow(history, case, gas, log)
    if case.pressure_rise:
        log.model = "adiabatic, pressure rise"
        return _rise(case.pressure_rise, gas)
    log.model = "adiabatic, constant volume"
    if is_compression_machine(case.apparatus):
        compressed = case.conditions.get("compressed temperature")
        if compressed and abs(compressed.value / gas.T - 1) > 0.01:
            raise NoResultError(MISSING_DATA, "the compression has no volume history")
        log.notes.append("with no volume history, the state is taken as compressed and stays hot")
    elif not is_closed(case):
        note_unknown_apparatus(case, log)
    return Motion()


def _choose(case: Case, log: Log) -> History | None:
    """A volume before a pressure, and that of an inert mixture before a reactive one."""
    usable = [
        history
        for history in case.histories
        if history.coordinate == "time"
        and (
            history.name == "volume" or (history.name == "pressure" and history.kind != "reactive")
        )
    ]
    if not usable:
        if case.histories:
            first = case.histories[0]
            kind = f"{first.kind} {first.name}" if first.kind else first.name
            raise NoResultError(UNSUPPORTED, f"a {kind} history does not tell the volume")
        return None
    chosen = min(usable, key=lambda history: (history.name != "volume", history.kind == "reactive"))
    for other in case.histories:
        # A volume is derived from the pressure trace, so that one is used too.
        is_source = other.name == "pressure" and chosen.name == "volume"
        if other is not chosen and not is_source:
            log.notes.append(f"the {other.name} history {quote(other.group)} is not used")
    if case.pressure_rise:
        log.notes.append("the pressure rise is not used beside a history")
    return chosen


def _follow(history: History, case: Case, gas: ct.Solution, log: Log) -> Motion:
    times, values = np.array(history.coordinates), np.array(history.values)
    if not (np.isfinite(times + values).all() and values.min() > 0 and (np.diff(times) >= 0).all()):
        message = f"the {history.name} history must run forwards, with values above 0"
        raise NoResultError(MISSING_DATA, message)
    times, first = np.unique(times, return_index=True)
    shares = values[first] / values[0]
    if history.name == "pressure":
        shares = _isentropic_volumes(gas, shares)
    is_machine = is_compression_machine(case.apparatus)
    if not is_machine and not is_shock_tube(case):
        is_machine = bool(shares.min() < STROKE)
        start = "the least volume" if is_machine else "time 0"
        log.notes.append(f"the apparatus is not known, so the delay is timed from {start}")
    if is_machine:
        times = times - times[0]
    else:
        later = np.append(0.0, times[times > 0])
        times, shares = later, np.interp(later, times, shares) / np.interp(0.0, times, shares)
    if len(times) < 2:
        raise NoResultError(MISSING_DATA, f"the {history.name} history has only one point")
    speeds = np.append(np.diff(shares) / np.diff(times), 0.0)
    zero = times[_end_of_compression(times, shares, log)] if is_machine else 0.0
    velocity = ct.Tabulated1(times, speeds, method="previous")
    return Motion(velocity, times, shares, float(zero), float(times[-1]), is_machine=is_machine)


def _end_of_compression(times: Floats, shares: Floats, log: Log) -> int:
    """The first clear minimum: a history from a reactive run may fall again as the gas ignites."""
    lowest = np.minimum.accumulate(shares)
    rebounds = np.flatnonzero((shares > _REBOUND * lowest) & (lowest < STROKE))
    end = int(np.argmin(shares[: rebounds[0]] if len(rebounds) else shares))
    is_stroke = shares[end] < STROKE
    if end and not is_stroke and (shares[end] > _DRIFT or shares[:end].max() > _REBOUND):
        log.notes.append("the history has no stroke, so it is taken to start as compressed")
        return 0
    if shares[end] > shares.min():
        log.notes.append("the compression is taken to end at the first minimum of the volume")
    halts = (np.diff(shares[: end + 1]) > 0) & (shares[:end] < _FLAT * shares[end])
    if halts.any():
        early = times[end] - times[np.argmax(halts)]
        log.notes.append(
            f"the delay counts from the least volume, {early:.2g} s after one nearly as small"
        )
    return end


def _rise(rate: float, gas: ct.Solution) -> Motion:
    """The compression that would give an inert gas this rise."""
    if not np.isfinite(rate):
        raise NoResultError(MISSING_DATA, "the pressure rise is not a finite number")
    pressures = np.geomspace(1.0, _MOST_RISE ** np.sign(rate), _RISE_KNOTS)
    times = (pressures - 1) / rate
    speeds = np.gradient(_isentropic_volumes(gas, pressures), times, edge_order=2)
    speeds[-1] = 0.0
    return Motion(ct.Tabulated1(times, speeds), end=float(times[-2]), is_rise=True)


def _isentropic_volumes(gas: ct.Solution, pressures: Floats) -> Floats:
    """Both as shares of the initial value."""
    state, (entropy, pressure), density = gas.state, gas.SP, gas.density
    volumes = np.empty_like(pressures)
    for position, share in enumerate(pressures):
        gas.SP = entropy, pressure * share
        volumes[position] = density / gas.density
    gas.state = state
    return volumes
