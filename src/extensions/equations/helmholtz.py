"""ThermoML's five forms of the Helmholtz energy, with their analytic derivatives.

Each is α = A/(RT) as a function of τ = Tc/T and δ = ρ/ρc, so none has a unit.
Source: the appendix of M. Frenkel et al., Pure Appl. Chem. 78 (2006) 541-612.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .correlations import as_array, positive
from .functions import Array

Order: TypeAlias = Literal["", "d", "dd", "t", "tt", "dt"]
"""A derivative times its variables: "d" is δ ∂α/∂δ, "tt" is τ² ∂²α/∂τ², and "" is α."""

_MOST_FACTORS = 8
_VALUES_PER_BLOCK = 65_536
"""Points times terms in one pass, so that the work stays in the processor's cache."""


class Residual:
    """αr = Σ n δ^d τ^t exp(ed δ^p) exp(et τ^q), the departure from the ideal gas."""

    def __init__(
        self,
        n: ArrayLike,
        d: ArrayLike,
        t: ArrayLike,
        ed: ArrayLike,
        p: ArrayLike,
        et: ArrayLike = 0.0,
        q: ArrayLike = 0.0,
    ) -> None:
        n, d, t, ed, p, et, q = np.broadcast_arrays(*map(as_array, (n, d, t, ed, p, et, q)))
        # A term is n exp(g), and g is linear in a few features: ln δ, ln τ, 1, and the distinct
        # powers of δ and τ. So are its derivatives by ln δ and ln τ. That makes a block of
        # points one matrix product and one exponential.
        self._n = n
        self._delta_powers, self._tau_powers = np.unique(p[ed != 0]), np.unique(q[et != 0])
        of_delta = ed[:, None] * (p[:, None] == self._delta_powers)
        of_tau = et[:, None] * (q[:, None] == self._tau_powers)
        zero = np.zeros_like(n)
        self._g = np.column_stack([d, t, zero, of_delta, of_tau])
        by_delta, by_tau = of_delta * p[:, None], of_tau * q[:, None]
        self._slope = {
            "d": np.column_stack([zero, zero, d, by_delta, 0 * by_tau]),
            "t": np.column_stack([zero, zero, t, 0 * by_delta, by_tau]),
        }
        self._curvature = {
            "d": np.column_stack([zero, zero, -d, by_delta * (p[:, None] - 1), 0 * by_tau]),
            "t": np.column_stack([zero, zero, -t, 0 * by_delta, by_tau * (q[:, None] - 1)]),
        }

    def __call__(self, tau: ArrayLike, delta: ArrayLike) -> Array:
        return self.derivatives(tau, delta, [""])[0]

    def derivatives(self, tau: ArrayLike, delta: ArrayLike, orders: Sequence[Order]) -> list[Array]:
        """One array for each order. NaN unless τ > 0 and δ >= 0."""
        tau, delta = np.broadcast_arrays(as_array(tau), as_array(delta))
        shape, tau, delta = tau.shape, tau.ravel(), delta.ravel()
        results = np.empty((len(orders), tau.size))
        step = max(1, _VALUES_PER_BLOCK // max(self._g.shape))
        with np.errstate(all="ignore"):
            for start in range(0, tau.size, step):
                block = slice(start, start + step)
                features = self._features(tau[block], delta[block])
                terms = self._g @ features
                np.exp(terms, out=terms)
                for row, order in enumerate(orders):
                    results[row, block] = self._sum(order, terms, features)
        return [row.reshape(shape) for row in results]

    def _features(self, tau: Array, delta: Array) -> Array:
        features = np.empty((self._g.shape[1], tau.size))
        # A floor under ln 0 keeps 0 · ln δ from becoming NaN.
        np.maximum(np.log(delta), -1e10, out=features[0])
        np.log(tau, out=features[1])
        features[2] = 1.0
        split = 3 + len(self._delta_powers)
        _fill_powers(features[3:split], self._delta_powers, delta, features[0])
        _fill_powers(features[split:], self._tau_powers, tau, features[1])
        return features

    @cached_property
    def _first_order(self) -> dict[str, tuple[slice, Array]]:
        """By variable: the features that its slope has, and each one's weight of each term."""
        split = 3 + len(self._delta_powers)
        used = {"d": slice(2, split), "t": slice(2, None)}
        return {x: (used[x], (self._slope[x][:, used[x]].T * self._n).copy()) for x in used}

    def _sum(self, order: Order, terms: Array, features: Array) -> Array:
        if not order:
            return as_array(self._n @ terms)
        if len(order) == 1:
            # Summing over the terms first leaves a row for each feature, of which there are fewer.
            used, weights = self._first_order[order]
            return as_array(np.einsum("fp,fp->p", weights @ terms, features[used]))
        factor = self._slope[order[0]] @ features
        if order == "dt":
            factor *= self._slope["t"] @ features
        else:
            factor *= factor
            factor += self._curvature[order[0]] @ features
        factor *= terms
        return as_array(self._n @ factor)


def _fill_powers(rows: Array, exponents: Array, base: Array, log_base: Array) -> None:
    """Whole powers are products, which cost far less than an exponential without AVX-512."""
    product, reached = base, 1
    for row, exponent in zip(rows, exponents.tolist(), strict=True):
        if not (exponent.is_integer() and 1 <= exponent <= _MOST_FACTORS):
            np.exp(exponent * log_base, out=row)
            continue
        # The exponents rise, so each product goes on from the last.
        while reached < exponent:
            product, reached = product * base, reached + 1
        row[:] = product


def helmholtz4_general(
    n: ArrayLike,
    d: ArrayLike,
    t: ArrayLike,
    ed: ArrayLike,
    p: ArrayLike,
    et: ArrayLike,
    q: ArrayLike,
) -> Residual:
    """αr = Σ n δ^d τ^t exp(ed δ^p) exp(et τ^q), where ed and et are 0 or -1.

    >>> round(float(helmholtz4_general([1], [1], [1], [-1], [1], [-1], [2])(1.0, 1.0)), 6)  # 1/e²
    0.135335
    """
    return Residual(n, d, t, ed, p, et, q)


def helmholtz3_general(
    n: ArrayLike, d: ArrayLike, t: ArrayLike, e: ArrayLike, p: ArrayLike
) -> Residual:
    """αr = Σ n δ^d τ^t exp(e δ^p), where e is 0 or -1.

    >>> round(float(helmholtz3_general([0.5], [2], [1], [0], [0])(3.0, 2.0)), 9)
    6.0
    """
    return Residual(n, d, t, e, p)


def span_wagner12_nonpolar(n: ArrayLike) -> Residual:
    """`helmholtz3_general` with Span and Wagner's twelve terms for nonpolar fluids.

    >>> round(float(span_wagner12_nonpolar([1] + [0] * 11)(16.0, 3.0)), 9)  # δ τ^0.25
    6.0
    """
    d = (1, 1, 1, 2, 3, 7, 2, 5, 1, 4, 3, 4)
    t = (0.25, 1.125, 1.5, 1.375, 0.25, 0.875, 0.625, 1.75, 3.625, 3.625, 14.5, 12.0)
    p = (0, 0, 0, 0, 0, 0, 1, 1, 2, 2, 3, 3)
    return Residual(n, d, t, -np.sign(p), p)


def span_wagner12_polar(n: ArrayLike) -> Residual:
    """`helmholtz3_general` with Span and Wagner's twelve terms for polar fluids.

    >>> round(float(span_wagner12_polar([0, 1] + [0] * 10)(16.0, 3.0)), 9)  # δ τ^1.25
    96.0
    """
    d = (1, 1, 1, 3, 7, 1, 2, 5, 1, 1, 4, 2)
    t = (0.25, 1.25, 1.5, 0.25, 0.875, 2.375, 2.0, 2.125, 3.5, 6.5, 4.75, 12.5)
    p = (0, 0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 3)
    return Residual(n, d, t, -np.sign(p), p)


@dataclass(frozen=True, slots=True, eq=False)
class IdealGas:
    """α° = ln δ + t ln τ + Σ a τ^n + Σ b ln(1 - exp(-c τ))."""

    t: float
    a: Array
    n: Array
    b: Array
    c: Array

    def __call__(self, tau: ArrayLike, delta: ArrayLike) -> Array:
        return self.of_tau(tau)[0] + np.log(positive(delta))

    def of_tau(self, tau: ArrayLike) -> tuple[Array, Array, Array]:
        """α° - ln δ, τ ∂α°/∂τ and τ² ∂²α°/∂τ²."""
        tau = positive(tau)
        with np.errstate(all="ignore"):
            powers = self.a * tau[..., None] ** self.n
            x = self.c * tau[..., None]
            occupied = x / np.expm1(x)
            return (
                self.t * np.log(tau) + powers.sum(-1) + np.log(-np.expm1(-x)) @ self.b,
                self.t + powers @ self.n + occupied @ self.b,
                -self.t + powers @ (self.n * (self.n - 1)) - (occupied * (occupied + x)) @ self.b,
            )


def helmholtz_ig(t: float, a: ArrayLike, n: ArrayLike, b: ArrayLike, c: ArrayLike) -> IdealGas:
    """The ideal gas. Its zeros of energy and entropy are arbitrary, so only differences count.

    >>> float(helmholtz_ig(1.5, [2.0], [1.0], [], [])(1.0, 1.0))
    2.0
    """
    return IdealGas(t, *map(as_array, (a, n, b, c)))
