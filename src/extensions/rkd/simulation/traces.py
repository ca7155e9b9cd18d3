"""A closed reactor, recorded step by step until its gas has burnt."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from math import isclose
from typing import TypeAlias

import cantera as ct
import numpy as np

from .bench import MOL_PER_KMOL, Floats, burn, network, reservoir
from .outcomes import NOT_CONVERGED, NoResultError
from .volumes import Motion

Target: TypeAlias = int | str
"""A species by its index, `p` or `T`."""

HALF = 0.5
_MAJOR_SHARE = 0.1
"""Of all that reacts. A trace additive may be used up long before the ignition."""
_STEPS_BETWEEN_LOOKS = 25
_MOST_STEPS = 500_000
_ROUGH_TOLERANCES = 1e-2, 1e-10
_MOST_DOUBLINGS = 14
_MOST_DOUBLINGS_IN_A_RISE = 5
"""After the ignition, further compression makes peaks of its own."""


class Trace:
    """Times count from `motion.zero`. The gas is in the initial state, and follows the run."""

    def __init__(self, gas: ct.Solution, reactor: ct.Reactor, motion: Motion) -> None:
        self._gas, self._reactor, self._motion = gas, reactor, motion
        self.heat_capacity_ratio: float = gas.cp / gas.cv
        """Of the initial gas."""
        self._weights = gas.molecular_weights
        self._reactants = np.flatnonzero(gas.Y)
        self._initial = self._amounts(gas.state)
        self._attainable = self._consumed_at_equilibrium()
        self._major = self._attainable >= _MAJOR_SHARE * self._attainable.sum()
        self._times, self._states = [0.0], [gas.state]
        if motion.velocity is not None:
            ct.Wall(reactor, reservoir(gas), A=1.0, velocity=motion.velocity)
        self._network = network(reactor)
        self._knots: list[float] = motion.knots.tolist()
        self.times: Floats = np.zeros(1)
        self._rows: Floats = np.array(self._states)
        self.burnt_at: float | None = None
        """When each major reactant had gone half of its way to equilibrium."""

    def lengthen(self, horizon: float) -> Iterator[None]:
        """Run until the gas has burnt, or to the horizon, and on to ever twice that time.

        The trace can be read at each yield. A gas that burnt before time 0 gives none.
        """
        end = self._motion.zero + horizon
        while self.burnt_at is None and self._times[-1] < end:
            start = len(self._times)
            self._run(end, _STEPS_BETWEEN_LOOKS)
            if self._is_burnt(self._states[-1]):
                steps = range(start, len(self._times))
                first = next(step for step in steps if self._is_burnt(self._states[step]))
                self.burnt_at = self._times[first] - self._motion.zero
        if self.burnt_at is None:
            self._collect()
            yield
        elif self.burnt_at > 0:
            doublings = _MOST_DOUBLINGS_IN_A_RISE if self._motion.is_rise else _MOST_DOUBLINGS
            for power in range(doublings):
                self._run(self._motion.zero + 1.5 * 2**power * self.burnt_at, _MOST_STEPS)
                self._collect()
                yield

    def run_on(self, multiple: float) -> None:
        """To this multiple of the time that the gas took to burn, if it is not there yet."""
        end = self._motion.zero + multiple * (self.burnt_at or 0.0)
        if end > self._times[-1]:
            self._run(end, _MOST_STEPS)
            self._collect()

    @contextmanager
    def previewed(self, multiple: float) -> Generator[None]:
        """For the time being, as after `run_on`, but roughly and far faster. With no wall."""
        gas, kept = self._gas, (self.times, self._rows)
        start, end = self._times[-1], multiple * (self.burnt_at or 0.0)
        net = network(type(self._reactor)(gas, clone=False))
        net.initial_time, (net.rtol, net.atol) = start, _ROUGH_TOLERANCES
        steps: dict[float, Floats] = {}
        try:
            while net.time < end and len(steps) < _MOST_STEPS:
                time = net.step()
                steps[time] = gas.state
            later = np.array(list(steps.values())).reshape(-1, self._rows.shape[1])
            self.times = np.append(self.times, list(steps))
            self._rows = np.concatenate([self._rows, later])
            yield
        finally:
            (self.times, self._rows), gas.state = kept, self._states[-1]

    @property
    def progress(self) -> Floats:
        """The reactants that have gone, as a share of those that equilibrium takes."""
        consumed = np.maximum(self._initial - self._amounts(self._rows), 0.0)
        return np.asarray(consumed.sum(axis=1) / self._attainable.sum())

    def compression(self, start: float, end: float) -> float:
        """The factor by which the density grows between two times."""
        before, after = np.interp([start, end], self.times, self._rows[:, 1])
        return float(after / before)

    def signal(self, target: Target, *, concentration: bool = False) -> Floats:
        """A pressure in Pa, a temperature in K, a mole fraction, or a concentration in mol/m^3."""
        temperature, density, masses = self._rows[:, 0], self._rows[:, 1], self._rows[:, 2:]
        moles: Floats = masses @ (1 / self._weights)
        if isinstance(target, int):
            amount: Floats = masses[:, target] / self._weights[target]
            return amount * density * MOL_PER_KMOL if concentration else amount / moles
        if target == "T":
            return temperature
        if self._gas.thermo_model == "ideal-gas":
            return density * moles * ct.gas_constant * temperature
        return np.array([self._pressure(row) for row in self._rows])

    def _run(self, end: float, most_steps: int) -> None:
        net, gas, knots = self._network, self._gas, self._knots
        times, states, time = self._times, self._states, self._times[-1]
        for _ in range(most_steps):
            if time >= end:
                break
            if knots:
                # A long step through still gas could jump over a whole stroke of the piston.
                # The limit takes effect a step late, which a quarter of the way allows for.
                beyond = bisect_right(knots, time) + 1
                net.max_time_step = (knots[beyond] - time) / 4 if beyond < len(knots) else 0.0
            time = net.step()
            times.append(time)
            states.append(gas.state)
        if knots and not isclose(
            self._reactor.volume,
            np.interp(time, self._motion.knots, self._motion.volumes),
            rel_tol=1e-3,
        ):
            raise NoResultError(NOT_CONVERGED, "the solver has lost the volume history")
        if len(times) > _MOST_STEPS:
            raise NoResultError(NOT_CONVERGED, f"the solver took over {_MOST_STEPS} steps")

    def _collect(self) -> None:
        times, rows = np.array(self._times) - self._motion.zero, np.array(self._states)
        after = int(np.searchsorted(times, 0.0, side="right"))
        share = -times[after - 1] / (times[after] - times[after - 1])
        first = rows[after - 1] + share * (rows[after] - rows[after - 1])
        # Over the solver's shortest steps, a slope is only rounding error.
        kept = (times > 0) & (np.diff(times, prepend=0.0) > 1e-11 * (times + self._motion.zero))
        kept &= times > 1e-6 * (self.burnt_at or 1e-3 * times[-1])
        self.times, self._rows = np.append(0.0, times[kept]), np.vstack([first, rows[kept]])

    def _amounts(self, states: Floats) -> Floats:
        return states[..., 2 + self._reactants] / self._weights[self._reactants]

    def _is_burnt(self, state: Floats) -> bool:
        consumed = self._initial - self._amounts(state)
        return bool((consumed >= HALF * self._attainable)[self._major].all())

    def _consumed_at_equilibrium(self) -> Floats:
        gas, state = self._gas, self._gas.state
        try:
            burn(gas, isobaric=False)
            consumed = np.maximum(self._initial - self._amounts(gas.state), 0.0)
        except ct.CanteraError:
            consumed = np.zeros_like(self._initial)
        gas.state = state
        if (consumed > 0.01 * self._initial).any():
            return consumed
        # A gas near equilibrium can still be driven by compression or an irreversible reaction.
        return np.where(self._initial == self._initial.min(), self._initial, 0.0)

    def _pressure(self, row: Floats) -> float:
        now, self._gas.state = self._gas.state, row
        pressure, self._gas.state = self._gas.P, now
        return pressure
