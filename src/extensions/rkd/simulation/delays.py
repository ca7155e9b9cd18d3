"""Read an ignition delay from a trace, by each of RKD's criteria."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

import cantera as ct
import numpy as np

from ....generated.rkd.classes import IgnitionCriterion as Criterion
from ...units import rkd as units
from ..data.criteria import LOWEST, Ignition
from . import signals
from .bench import Floats
from .outcomes import UNSUPPORTED, Log, NoResultError
from .traces import HALF, Target, Trace
from .volumes import Motion

_LEVEL = 1e-3
"""A signal that moves by less than this share of its rise has levelled off."""
_SOON, _LATER, _EVER = 6, 25, 25_000
"""In times that the gas takes to burn: how far to look for a steeper rise or a higher peak."""
BY_THE_PEAK = (Criterion.MAX, LOWEST, Criterion.RELATIVE_CONCENTRATION)
_THRESHOLDS = (Criterion.CONCENTRATION, Criterion.RELATIVE_INCREASE)
_INTERCEPTS = (Criterion.BASELINE_MIN_INTERCEPT, Criterion.BASELINE_MAX_INTERCEPT)


def find_delay(
    trace: Trace,
    horizon: float,
    targets: list[Target],
    ignition: Ignition,
    motion: Motion,
    log: Log,
) -> float | None:
    is_forced = len(motion.knots) > 0 and any(isinstance(target, str) for target in targets)

    def read() -> float | None:
        return read_delay(trace, targets, ignition, log, is_forced=is_forced)

    for _ in trace.lengthen(horizon):
        if _needs_ignition(ignition, trace, targets) and trace.progress[-1] < HALF:
            return None
        if (first := read()) is not None:
            break
    else:
        return None
    # The first peak, or the first steep rise, need not be the greatest.
    if ignition.type in BY_THE_PEAK:
        return _at_highest_peak(first, read, trace, targets, ignition, motion)
    may_steepen = ignition.type not in _THRESHOLDS and motion.velocity is None
    if may_steepen and signals.steepens(trace.times, _signal(trace, targets, ignition)):
        trace.run_on(_LATER)
        return read() or first
    return first


def _at_highest_peak(
    first: float,
    read: Callable[[], float | None],
    trace: Trace,
    targets: list[Target],
    ignition: Ignition,
    motion: Motion,
) -> float | None:
    """A signal that soon ends above its first peak has none. A much later creep does not count."""

    def signal() -> Floats:
        values = _signal(trace, targets, ignition)
        return -values if ignition.type == LOWEST else values

    if motion.velocity is not None:
        # Long after the ignition, a wall makes peaks of its own.
        trace.run_on(_SOON)
        return read() if _has_peaked(signal()) else first
    height = signal().max()
    # Where the rough run fails, the exact one decides.
    with suppress(ct.CanteraError), trace.previewed(_EVER):
        if signal().max() <= height:
            return first
    trace.run_on(_LATER)
    delay = read()
    if delay is None and ignition.type == Criterion.RELATIVE_CONCENTRATION:
        delay = first
    trace.run_on(_EVER)
    return read() if _has_peaked(signal()) else delay


def _needs_ignition(ignition: Ignition, trace: Trace, targets: list[Target]) -> bool:
    """A species can pass a set amount in a gas that has hardly begun to react."""
    if any(isinstance(target, str) for target in targets):
        return True
    if ignition.type == Criterion.RELATIVE_CONCENTRATION:
        return not signals.falls(_signal(trace, targets, ignition))
    return ignition.type not in _THRESHOLDS


def _signal(trace: Trace, targets: list[Target], ignition: Ignition) -> Floats:
    concentration = ignition.unit == units.CONCENTRATION
    factors = [trace.signal(target, concentration=concentration) for target in targets]
    return np.asarray(np.prod(factors, axis=0))


def read_delay(
    trace: Trace, targets: list[Target], ignition: Ignition, log: Log, *, is_forced: bool = False
) -> float | None:
    """None if the trace does not show the feature, or not yet.

    A signal `is_forced` if a moving wall changes it too.
    """
    times, values = trace.times, _signal(trace, targets, ignition)
    criterion, amount = ignition.type, ignition.amount or 0.0
    if criterion == Criterion.CONCENTRATION:
        sign = 1.0 if amount > values[0] else -1.0
        return signals.crossing(times, sign * values, sign * amount)
    if criterion == Criterion.RELATIVE_INCREASE:
        if not values[0] > 0:
            raise NoResultError(UNSUPPORTED, "a target that starts at 0 has no relative increase")
        return signals.crossing(times, values, values[0] * (1 + amount))
    if criterion in (Criterion.MAX, LOWEST):
        values = values if criterion == Criterion.MAX else -values
        return signals.peak(times, values)[0] if _has_peaked(values) else None
    # Cooling takes the pressure of a compression machine down, but ignition never does.
    is_used_up = signals.falls(values) and not is_forced
    if criterion == Criterion.RELATIVE_CONCENTRATION:
        time, height = signals.peak(times, values)
        if is_used_up:
            later = times >= times[np.argmax(values)]
            return signals.crossing(times[later], -values[later], -amount * height)
        if not (_has_peaked(values) or _has_levelled(times, values)):
            return None
        return time if amount >= 1 else signals.crossing(times, values, amount * height)
    among = _reacting(trace) if is_forced else 1.0
    return _from_slope(times, -values if is_used_up else values, among, criterion, is_used_up, log)


def _from_slope(
    times: Floats,
    rising: Floats,
    among: Floats | float,
    criterion: Criterion,
    is_used_up: bool,
    log: Log,
) -> float | None:
    tangent = signals.steepest(times, rising, among)
    if not tangent.is_passed or tangent.time <= times[1]:
        return None
    if criterion not in _INTERCEPTS:
        if is_used_up:
            log.notes.append("the target is used up, so its steepest fall counts")
        return tangent.time
    baseline = rising[0]
    if is_used_up and criterion == Criterion.BASELINE_MIN_INTERCEPT:
        if not (_has_peaked(rising) or _has_levelled(times, rising)):
            return None
        baseline = rising.max()
    elif not is_used_up and criterion == Criterion.BASELINE_MAX_INTERCEPT:
        # As version 1.0 and PyKED mean it.
        log.notes.append("the target rises, so the tangent is taken to its initial baseline")
    delay = float(tangent.time + (baseline - tangent.value) / tangent.slope)
    return delay if delay > 0 else None


def _has_peaked(values: Floats) -> bool:
    rise = values.max() - values[0]
    return bool(rise > 0 and values.max() - values[-1] > _LEVEL * rise)


def _has_levelled(times: Floats, values: Floats) -> bool:
    change = np.ptp(values[np.searchsorted(times, times[-1] / 2) - 1 :])
    return bool(change < _LEVEL * (values.max() - values[0]))


def _reacting(trace: Trace) -> Floats:
    """1 for each step of the ignition itself, and 0 where only the wall can be at work."""
    rates = np.diff(trace.progress) / np.diff(trace.times)
    fast = np.flatnonzero(rates > 0.01 * rates.max())
    if not len(fast):
        return np.zeros_like(rates)
    start, end = trace.times[fast[0]], trace.times[fast[-1] + 1]
    return np.where((trace.times[1:] > start) & (trace.times[:-1] < 2 * end - start), 1.0, 0.0)
