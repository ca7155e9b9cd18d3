"""Ignition delays in shock tubes and rapid compression machines."""

from __future__ import annotations

import numpy as np

from ....generated.rkd.classes import IgnitionCriterion as Criterion
from ...units import rkd as units
from ..cases.case import Case
from ..data.criteria import LOWEST, Ignition
from .apparatus import note_incident_shock
from .bench import Bench
from .delays import BY_THE_PEAK, find_delay
from .emission import target_species
from .outcomes import CRITERION_NOT_MET, NO_IGNITION, UNSUPPORTED, Log, NoResultError, Outcome
from .traces import HALF, Target, Trace
from .volumes import Motion, motion_of

_HORIZON = 1000
"""In measured delays: how long to wait for the ignition."""
_HORIZON_AFTER_A_HISTORY = 100
_CREEP = 5
"""In times that the gas takes to burn. The measurement may have ended by then."""
_STEEP, _JUMP = 1.2, 1.5
"""Compressions within a fifth of the delay. Real shock tubes reach the first, not the second."""


def ignition_delay(bench: Bench, case: Case, log: Log) -> list[Outcome]:
    ignition = case.ignition
    if ignition is None or ignition.type not in (*Criterion, LOWEST):
        raise NoResultError(UNSUPPORTED, "the ignition criterion is none of RKD's")
    if ignition.type == Criterion.CONCENTRATION:
        _check_threshold(ignition, log)
    bench.fill(case, log)
    targets: list[Target] = []
    for name in ignition.targets:
        targets += (
            [name] if name in ("p", "T") else target_species(bench, case, ignition, name, log)
        )
    note_incident_shock(case, log)
    motion = motion_of(case, bench.gas, log)
    trace = Trace(bench.gas, bench.reactor(isobaric=False), motion)
    horizon = _horizon(case, motion)
    delay = find_delay(trace, horizon, targets, ignition, motion, log)
    if motion.is_machine:
        _refuse_if_late(delay, trace, motion)
    if delay is not None:
        _refuse_if_imposed(delay, ignition, trace, motion, log)
        _note_reach(delay, case, motion, log)
        if ignition.type in BY_THE_PEAK and trace.burnt_at and delay > _CREEP * trace.burnt_at:
            log.notes.append("the target reaches its highest value long after the ignition")
        return [log.found(delay)] * len(case.measurements)
    if trace.burnt_at is not None and trace.burnt_at <= 0:
        raise NoResultError(CRITERION_NOT_MET, "the gas ignites before the end of compression")
    if trace.progress[-1] < HALF:
        raise NoResultError(NO_IGNITION, f"the gas has not ignited after {horizon:.3g} s")
    signal = "*".join(ignition.targets)
    raise NoResultError(CRITERION_NOT_MET, f"the gas reacts, but {signal} has no '{ignition.type}'")


def _refuse_if_late(delay: float | None, trace: Trace, motion: Motion) -> None:
    """The history does not tell how the gas cools after its end, and the delay depends on that."""
    last = motion.end - motion.zero
    time = trace.burnt_at if delay is None else delay
    if time is None or time > last:
        message = f"the gas has not ignited by the end of the history, after {last:.3g} s"
        raise NoResultError(NO_IGNITION, message, at_least=last)


def _check_threshold(ignition: Ignition, log: Log) -> None:
    """RKD gives it the unit of one amount, which fits neither a product nor p or T."""
    is_product = len(ignition.targets) > 1
    if {"p", "T"} & set(ignition.targets) or (is_product and ignition.unit == units.CONCENTRATION):
        signal = "*".join(ignition.targets)
        raise NoResultError(UNSUPPORTED, f"a threshold in {ignition.unit} does not fit {signal}")
    if is_product:
        log.notes.append(f"the product of the mole fractions must reach {ignition.amount:g}")


def _horizon(case: Case, motion: Motion) -> float:
    measured = max((m.value for m in case.measurements if 0 < m.value < np.inf), default=1e-3)
    if motion.is_machine:
        # A feature just before the end is known as one only some time later.
        return 2 * (motion.end - motion.zero) + measured
    if len(motion.knots):
        return max(motion.end - motion.zero, _HORIZON_AFTER_A_HISTORY * measured)
    return min(motion.end, _HORIZON * measured)


def _refuse_if_imposed(
    delay: float, ignition: Ignition, trace: Trace, motion: Motion, log: Log
) -> None:
    """Where the wall makes the feature, every mechanism would get the same delay."""
    jump = trace.compression(0.9 * delay, 1.1 * delay) if len(motion.knots) else 1.0
    if jump > _JUMP:
        message = "the history has the jump of an ignition in it, which would set the delay"
        raise NoResultError(UNSUPPORTED, message)
    if jump > _STEEP:
        log.notes.append("the history compresses the gas steeply just as it ignites")
    if ignition.type == Criterion.RELATIVE_INCREASE and ignition.targets in (("p",), ("T",)):
        exponent = trace.heat_capacity_ratio - (ignition.targets == ("T",))
        if trace.compression(0.0, delay) ** exponent - 1 > 0.9 * (ignition.amount or 0.0):
            message = f"the compression alone gives that increase of {ignition.targets[0]}"
            raise NoResultError(CRITERION_NOT_MET, message)


def _note_reach(delay: float, case: Case, motion: Motion, log: Log) -> None:
    if len(motion.knots) and motion.zero + delay > motion.end:
        log.notes.append(
            "the ignition comes after the end of the history, whose last volume is held"
        )
    if motion.is_rise and abs(case.pressure_rise or 0.0) * delay > 1:
        log.notes.append("the pressure rise has more than doubled the pressure by then")
