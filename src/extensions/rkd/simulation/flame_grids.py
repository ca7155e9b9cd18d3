"""What free and burner-stabilized flames share: their transport model, and ever finer grids."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import count
from typing import TypeVar

import cantera as ct
import numpy as np

from ...common.constants import ATMOSPHERE
from .bench import Bench, Floats, burn
from .errors import cause_of
from .outcomes import NO_IGNITION, NOT_CONVERGED, UNSUPPORTED, Log, NoResultError

Flame = TypeVar("Flame", ct.FreeFlame, ct.BurnerFlame)

_WIDTH = 0.03
"""In m at 1 atm."""
_SLOPES = {"fine": 0.1, "coarse": 0.25}
"""The most that a quantity may change between two points of the first grid, of its range."""
_MOST_POINTS = 4000
_COLDEST_FLAME = 800.0
_LEAST_HEATING = 200.0
_MOST_STEPS = 5000
"""In time. A flame takes about a hundred, and one near its limit a thousand."""


def usual_width(gas: ct.Solution) -> float:
    return _WIDTH * min(max(ATMOSPHERE / gas.P, 0.1), 10)


def flame_temperature(gas: ct.Solution) -> float:
    """The adiabatic one. Raises if it is too low for a flame."""
    inlet, state = gas.T, gas.state
    burn(gas, isobaric=True)
    adiabatic, gas.state = gas.T, state
    if adiabatic < max(_COLDEST_FLAME, inlet + _LEAST_HEATING):
        raise NoResultError(NO_IGNITION, f"the burnt gas would have only {adiabatic:.0f} K")
    return adiabatic


def load_transport(bench: Bench) -> None:
    """The multicomponent models converge faster from a mixture-averaged solution."""
    gas, wanted = bench.gas, bench.options.transport
    first = wanted if wanted == "unity-Lewis-number" else "mixture-averaged"
    try:
        if gas.transport_model != first:
            gas.transport_model = first
    except ct.CanteraError as error:
        message = f"the mechanism lacks transport data: {cause_of(error)}"
        raise NoResultError(UNSUPPORTED, message) from error


def solve_first(flame: Flame, bench: Bench, log: Log) -> None:
    """On a grid that Cantera adapts to the flame, with the transport that the user chose."""
    options = bench.options
    slope = _SLOPES[options.flame_grid]
    flame.set_refine_criteria(ratio=3, slope=slope, curve=2 * slope)
    flame.set_time_step_callback(partial(_count_step, count(1)))
    # Cantera's automatic stages would turn the energy equation on.
    flame.solve(loglevel=0, auto=flame.energy_enabled)
    if options.transport in ("multicomponent", "soret"):
        flame.transport_model = "multicomponent"
        flame.soret_enabled = options.transport == "soret"
        flame.solve(loglevel=0)
    if options.flame_grid == "coarse":
        log.notes.append("the flame's grid is coarse, and not checked for convergence")


def halve_grid(flame: Flame) -> None:
    """Solve again with a point in the middle of each interval, which halves the grid's error."""
    coarse = flame.grid
    if 2 * len(coarse) > _MOST_POINTS:
        message = f"the flame still changes with its grid at {len(coarse)} points"
        raise NoResultError(NOT_CONVERGED, message)
    grid = np.sort(np.concatenate([coarse, (coarse[1:] + coarse[:-1]) / 2]))

    def on_grid(values: Floats) -> Floats:
        return np.interp(grid, coarse, values)

    velocity = on_grid(flame.velocity)
    guess = ct.SolutionArray(flame.gas, len(grid), extra={"grid": grid, "velocity": velocity})
    guess.TPY = on_grid(flame.T), flame.P, np.column_stack([on_grid(y) for y in flame.Y])
    flame.from_array(guess)
    flame.solve(loglevel=0, refine_grid=False)


def _count_step(steps: Iterator[int], _: float) -> float:
    if next(steps) > _MOST_STEPS:
        raise NoResultError(NOT_CONVERGED, f"the flame is not steady after {_MOST_STEPS} steps")
    return 0.0
