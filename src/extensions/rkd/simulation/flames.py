"""Laminar burning velocities, from a free and adiabatic flame."""

from __future__ import annotations

import cantera as ct
import numpy as np

from ..cases.case import Case
from .bench import Bench
from .flame_grids import flame_temperature, halve_grid, load_transport, solve_first, usual_width
from .outcomes import NOT_CONVERGED, Log, NoResultError, Outcome

_AGREEMENT = 0.015
"""Of two estimates in a row, of which the second is several times nearer the limit."""


def burning_velocity(bench: Bench, case: Case, log: Log) -> list[Outcome]:
    gas = bench.gas
    log.model = f"free flame, {bench.options.transport} transport"
    bench.fill(case, log)
    inlet, adiabatic = gas.T, flame_temperature(gas)
    load_transport(bench)
    # Cantera widens a domain that proves too narrow.
    flame = ct.FreeFlame(gas, width=usual_width(gas))
    solve_first(flame, bench, log)
    speed = _extrapolated_speed(flame, is_checked=bench.options.flame_grid == "fine")
    if not (0 < speed < np.inf and flame.T[-1] - inlet > (adiabatic - inlet) / 2):
        raise NoResultError(NOT_CONVERGED, "the solution is no flame")
    return [log.found(speed)] * len(case.measurements)


def _extrapolated_speed(flame: ct.FreeFlame, *, is_checked: bool) -> float:
    """By Richardson's rule: with upwind differences, the error is proportional to the spacing."""
    estimate = float(flame.velocity[0])
    while True:
        coarse, earlier = float(flame.velocity[0]), estimate
        halve_grid(flame)
        estimate = 2 * float(flame.velocity[0]) - coarse
        if not is_checked or abs(estimate - earlier) < _AGREEMENT * abs(estimate):
            return estimate
