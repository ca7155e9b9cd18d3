"""Phase equilibrium and density of a residual Helmholtz energy, in reduced variables.

Arrays are flat. The reduced pressure is π = p/(ρc R T). Where there is no solution, or none is
found, a result is NaN.
"""

from __future__ import annotations

from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from .functions import Array
from .helmholtz import Residual
from .piecewise import Piecewise
from .roots import Positions, bisect, rising_root

Phase: TypeAlias = Literal["liquid", "vapor"]

_LOWEST_TEMPERATURE = 0.15
"""Of the critical one. No liquid lasts that far down."""
_NEAREST = 1e-3
"""In sqrt(1 - T/Tc). Nearer than this to the critical point, rounding swamps Newton's method,
and the densities are as good as linear in it."""
_HIGHEST_DENSITY = 20.0
_TABLE_TOLERANCE = 2e-12
"""About the rounding error of Newton's method."""


class _Curve(NamedTuple):
    """Points of the saturation curve, in variables that are nearly linear in `distance`."""

    distance: Array
    """sqrt(1 - T/Tc)"""
    liquid: Array
    """δ"""
    vapor: Array
    """(T/Tc) ln δ"""


class Phases:
    """The solvers for one equation of state. They need no starting values from outside."""

    def __init__(self, residual: Residual) -> None:
        self._residual = residual

    @cached_property
    def critical_tau(self) -> float:
        """The equation's own critical point, which need not be the state that it is reduced by."""
        taus = np.linspace(0.5, 2.0, 61)
        slopes = self._isotherm(taus[:, None], np.linspace(0.3, 2.0, 171))[1]
        first = int(np.argmax(slopes.min(axis=1) < 0))
        if first == 0:
            return np.nan
        # The coarse grid may have missed a shallow loop on the isotherm before.
        low, high = taus[[max(first - 2, 0)]], taus[[first]]
        return float(bisect(lambda tau, _: -self._flattest(tau[0])[1], low, high)[0])

    def saturation(self, tau: Array) -> tuple[Array, Array, Array]:
        """π, and δ of the liquid and of the vapour."""
        with np.errstate(all="ignore"):
            reduced = self.critical_tau / tau
            states = self._table(np.sqrt(1 - reduced))
            states[::2] /= reduced
            np.exp(states[::2], out=states[::2])
        if (rest := np.flatnonzero(np.isnan(states[0]))).size:
            states[:, rest] = self._solve_saturation(tau[rest])
        return states[0], states[1], states[2]

    @cached_property
    def _table(self) -> Piecewise:
        """(T/Tc) ln π, the liquid's δ, and (T/Tc) ln δ of the vapour, by sqrt(1 - T/Tc)."""

        def exact(distance: Array) -> Array:
            reduced = 1 - distance**2
            states = np.array(self._solve_saturation(self.critical_tau / reduced))
            states[::2] = reduced * np.log(states[::2])
            return states

        return Piecewise(exact, np.sqrt(1 - _LOWEST_TEMPERATURE), _TABLE_TOLERANCE)

    def _solve_saturation(self, tau: Array) -> tuple[Array, Array, Array]:
        curve = self._curve
        with np.errstate(all="ignore"):
            distance = np.sqrt(1 - self.critical_tau / tau)
            liquid = np.interp(distance, curve.distance, curve.liquid, right=np.nan)
            vapor = np.interp(distance, curve.distance, curve.vapor, right=np.nan)
            vapor = np.exp(vapor / (1 - distance**2))
            far = np.flatnonzero((distance > _NEAREST) & np.isfinite(liquid))
            liquid[far], vapor[far] = self._coexist(tau[far], liquid[far], vapor[far])
        # The liquid's pressure is a small difference of large terms.
        return self._isotherm(tau, vapor)[0], liquid, vapor

    def density(self, tau: Array, pressure: Array, phase: Phase | None = None) -> Array:
        """δ of the stable phase, or of the named one even if that is only metastable."""
        low, high = np.zeros(tau.shape), np.full(tau.shape, np.inf)
        low[~(pressure >= 0) | ~(tau > 0) | np.isnan(self.critical_tau)] = np.nan
        below = np.flatnonzero(tau > self.critical_tau)
        low[below], high[below] = self._bracket(tau[below], pressure[below], phase)
        self._close_brackets(tau, pressure, low, high)

        def excess(delta: Array, open_: Positions) -> tuple[Array, Array]:
            value, slope = self._isotherm(tau[open_], delta)
            return value - pressure[open_], slope

        # A gas starts from the ideal gas, whose δ is π.
        start = np.where(low == 0, np.minimum(pressure, high), (low + high) / 2)
        return rising_root(excess, low, high, start)

    def _isotherm(self, tau: Array, delta: Array) -> tuple[Array, Array]:
        """π and its slope by δ."""
        first, second = self._residual.derivatives(tau, delta, ["d", "dd"])
        return delta * (1 + first), 1 + 2 * first + second

    def _flattest(self, tau: float) -> tuple[float, Array]:
        """The δ at which an isotherm near the critical one has its least slope, and that slope."""
        deltas = np.linspace(0.3, 2.0, 201)
        for _ in range(4):
            slopes = self._isotherm(np.array(tau), deltas)[1]
            least = int(np.argmin(slopes))
            middle, step = float(deltas[least]), deltas[1] - deltas[0]
            deltas = np.linspace(middle - step, middle + step, 101)
        return middle, slopes[[least]]

    @cached_property
    def _curve(self) -> _Curve:
        """Follow the curve down from the critical point, each solution starting the next."""
        if np.isnan(self.critical_tau):
            return _Curve(np.zeros(1), np.full(1, np.nan), np.full(1, np.nan))
        critical = self._flattest(self.critical_tau)[0]
        points = [np.array([0.0, critical, np.log(critical)])]
        last = np.sqrt(1 - _LOWEST_TEMPERATURE)
        for distance in [*np.geomspace(_NEAREST, 0.1, 24)[:-1], *np.linspace(0.1, last, 70)]:
            reduced = 1 - distance**2
            tau = np.array([self.critical_tau / reduced])
            if len(points) == 1:
                liquid, vapor = self._near_critical_guess(tau)
            else:
                trend = (points[-1] - points[-2]) / (points[-1][0] - points[-2][0])
                guess = points[-1] + trend * (distance - points[-1][0])
                liquid, vapor = guess[[1]], np.exp(guess[[2]] / reduced)
            liquid, vapor = self._coexist(tau, liquid, vapor)
            if np.isfinite(liquid[0]):
                points.append(np.array([distance, liquid[0], reduced * np.log(vapor[0])]))
            elif distance > 0.1:
                break
        return _Curve(*np.array(points).T.copy())

    def _near_critical_guess(self, tau: Array) -> tuple[Array, Array]:
        """In a cubic loop, the saturated states are √3 times as far apart as the turning points."""
        deltas = np.linspace(0.3, 2.0, 8001)
        unstable = deltas[self._isotherm(tau, deltas)[1] < 0]
        if not unstable.size:
            return np.full(1, np.nan), np.full(1, np.nan)
        middle, half = (unstable[-1:] + unstable[0]) / 2, (unstable[-1:] - unstable[0]) / 2
        return middle + np.sqrt(3) * half, middle - np.sqrt(3) * half

    def _coexist(self, tau: Array, liquid: Array, vapor: Array) -> tuple[Array, Array]:
        """Newton's method for equal pressures and equal Gibbs energies."""
        states = np.full((2, tau.size), np.nan)
        open_, delta = np.arange(tau.size), np.array([liquid, vapor])
        with np.errstate(all="ignore"):
            least_gap = (liquid - vapor) / 4
            tolerance = 1e-9 + 1e-14 / (1 - self.critical_tau / tau) ** 1.5
            for _ in range(30):
                if not open_.size:
                    break
                alpha, first, second = self._residual.derivatives(
                    tau[open_], delta, ["", "d", "dd"]
                )
                pressure, gibbs = delta * (1 + first), alpha + first + np.log(delta)
                slope, gap = 1 + 2 * first + second, delta[0] - delta[1]
                mismatch = (gibbs[0] - gibbs[1]) * delta[::-1] - (pressure[0] - pressure[1])
                step = mismatch / (slope * gap)
                delta = delta * np.exp(np.clip(step, -0.5, 0.5))
                is_done = ~(np.abs(step).max(axis=0) > tolerance[open_])
                is_good = is_done & (slope.min(axis=0) > 0) & (gap > least_gap[open_])
                states[:, open_[is_good]] = delta[:, is_good]
                open_, delta = open_[~is_done], delta[:, ~is_done]
        return states[0], states[1]

    def _bracket(self, tau: Array, pressure: Array, phase: Phase | None) -> tuple[Array, Array]:
        """Limits of δ below the critical temperature. They shut out the unstable loops."""
        distinct, inverse = np.unique(tau, return_inverse=True)
        boiling, liquid, vapor = (values[inverse] for values in self.saturation(distinct))
        is_liquid = pressure >= boiling if phase is None else np.full(tau.shape, phase == "liquid")
        edge, other = np.where(is_liquid, liquid, vapor), np.where(is_liquid, vapor, liquid)
        beyond = np.flatnonzero(np.where(is_liquid, pressure < boiling, pressure > boiling))
        if beyond.size:
            limit = self._spinodal(tau[beyond], edge[beyond], other[beyond])
            reach = self._isotherm(tau[beyond], limit)[0] - pressure[beyond]
            edge[beyond] = np.where(
                np.where(is_liquid[beyond], reach <= 0, reach >= 0), limit, np.nan
            )
        low = np.where(is_liquid, edge, np.where(pressure >= 0, 0.0, np.nan))
        return low, np.where(is_liquid, np.inf, edge)

    def _spinodal(self, tau: Array, own: Array, other: Array) -> Array:
        """The first turning point on the way from one saturated density to the other."""
        inside, outside = own.copy(), np.full(own.shape, np.nan)
        open_ = np.arange(own.size)
        for fraction in np.linspace(0, 1, 201)[1:] ** 2:
            delta = own[open_] + fraction * (other[open_] - own[open_])
            is_stable = self._isotherm(tau[open_], delta)[1] > 0
            inside[open_[is_stable]] = delta[is_stable]
            outside[open_[~is_stable]] = delta[~is_stable]
            open_ = open_[is_stable]
            if not open_.size:
                break
        sign = np.sign(own - other)
        return bisect(
            lambda delta, open_: sign[open_] * self._isotherm(tau[open_], delta)[1],
            np.minimum(inside, outside),
            np.maximum(inside, outside),
        )

    def _close_brackets(self, tau: Array, pressure: Array, low: Array, high: Array) -> None:
        """Step up each isotherm that has no upper limit yet, for as long as it rises."""
        open_ = np.flatnonzero(np.isinf(high) & np.isfinite(low))
        while open_.size:
            delta = np.maximum(low[open_] * 1.1, 1.0)
            reached, slope = self._isotherm(tau[open_], delta)
            is_above = reached >= pressure[open_]
            high[open_[is_above]] = delta[is_above]
            goes_on = ~is_above & (slope > -1e-9) & (delta < _HIGHEST_DENSITY)
            open_ = open_[goes_on]
            low[open_] = delta[goes_on]
