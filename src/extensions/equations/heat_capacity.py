"""Heat-capacity equations with their integrals.

Each function gives C, ∫C dT and ∫C/T dT of temperature in K, with C in J/(K mol) and so the
integrals in J/mol and J/(K mol). Sources: the help pages of NIST's ThermoData Engine.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .correlations import as_array, critical_distance, polynomial_expansion, positive
from .functions import Array


class Caloric(NamedTuple):
    """The two integrals hold an arbitrary constant unless a function says otherwise."""

    heat_capacity: Array
    enthalpy: Array
    entropy: Array


def polynomial(temperature: ArrayLike, a: ArrayLike) -> Caloric:
    """C = a1 + a2 T + a3 T² + ...

    >>> float(polynomial(10.0, [3.0, 2.0]).enthalpy)
    130.0
    """
    t, a = as_array(temperature), as_array(a)
    t = np.where(t >= 0, t, np.nan)
    powers = np.arange(1, len(a) + 1)
    logarithmic = a[0] * np.log(positive(t)) if a[0] else 0.0
    return Caloric(
        polynomial_expansion(t, a),
        t * polynomial_expansion(t, a / powers),
        logarithmic + t * polynomial_expansion(t, a[1:] / powers[:-1]),
    )


def cs_expansion(
    temperature: ArrayLike, critical_temperature: ArrayLike, a: ArrayLike, b: ArrayLike
) -> Caloric:
    """The saturated liquid: C = b/τ + a1 + a2 T + ..., with τ = 1 - T/Tc. Undefined from Tc up.

    >>> float(cs_expansion(250.0, 500.0, [100.0, 0.2], 5.0).heat_capacity)
    160.0
    """
    tau, b = positive(critical_distance(temperature, critical_temperature)), as_array(b)
    regular = polynomial(temperature, a)
    return Caloric(
        regular.heat_capacity + b / tau,
        regular.enthalpy - b * as_array(critical_temperature) * np.log(tau),
        regular.entropy + b * np.log(positive(temperature) / tau),
    )


def wilhoit(
    temperature: ArrayLike, a: ArrayLike, i: float, j: float, gas_constant: float
) -> Caloric:
    """The ideal gas: Cp/R = a0 + (a1/T²) exp(-a2/T) + a3 y² + (a4 - a5/(T - a7)²) y⁸.

    y = (T - a7)/(T + a6) above a7, and 0 below. The constants of integration `i` (in K) and `j`
    make the enthalpy H(T) - H(0 K), and the entropy that at 100 kPa.

    >>> float(wilhoit(100.0, [4, 0, 500, 50, -6, 0, 170, 150], 0.0, 0.0, 8.0).enthalpy)
    3200.0
    """
    a0, a1, a2, a3, a4, a5, a6, a7 = as_array(a)
    t = positive(temperature)
    with np.errstate(all="ignore"):
        width = a6 + a7
        y = np.maximum(t - a7, 0) / (t + a6)
        decay = a1 * np.exp(-a2 / t) if a1 else 0 * t
        a2 = a2 if a1 else 1.0
        # With T = (a7 + a6 y)/(1 - y), the terms in y are a polynomial of degree 8.
        bend = a5 / width**2
        series = np.array([0, 0, a3, 0, 0, 0, -bend, 2 * bend, a4 - bend])
        once, at_one = _divide(series, 1.0)
        twice, slope_at_one = _divide(once, 1.0)
        # dT = width dy/(1 - y)², and dT/T = dy/(1 - y) + dy/(y + a7/a6).
        enthalpy = _integrate(y, twice) + slope_at_one * np.log1p(-y) + at_one * y / (1 - y)
        entropy = _over_shifted(y, series, a6, a7) - _integrate(y, once) - at_one * np.log1p(-y)
        return Caloric(
            gas_constant * (a0 + decay / t**2 + polynomial_expansion(y, series)),
            gas_constant * (i + a0 * t + decay / a2 + width * enthalpy),
            gas_constant * (j + a0 * np.log(t) + decay * (1 + a2 / t) / a2**2 + entropy),
        )


def spline(
    temperature: ArrayLike,
    x: ArrayLike,
    y: ArrayLike,
    low: tuple[int, float] = (2, 0.0),
    high: tuple[int, float] = (2, 0.0),
    debye: float | None = None,
) -> Caloric:
    """The cubic spline through heat capacities y at rising temperatures x, integrated from x[0].

    `low` and `high` give the order and the value of a derivative at each end, beyond which the
    end's cubic continues. With `debye`, C = debye T³ below x[0], and that law sets the slope there.

    >>> float(spline(30.0, [10.0, 20.0, 40.0], [1.0, 2.0, 4.0]).enthalpy)  # C = T/10
    40.0
    """
    t, x = as_array(temperature), as_array(x)
    t = np.where(t >= 0, t, np.nan)
    cubics = _cubics(x, as_array(y), low if debye is None else (1, 3 * debye * x[0] ** 2), high)
    piece = np.clip(np.searchsorted(x, t) - 1, 0, len(x) - 2)
    with np.errstate(all="ignore"):
        _, *whole = _along(cubics, x[:-1], np.diff(x))
        enthalpy, entropy = (np.cumsum([0.0, *each])[piece] for each in whole)
        own = _along(cubics[:, piece], x[piece], t - x[piece])
    caloric = Caloric(own.heat_capacity, own.enthalpy + enthalpy, own.entropy + entropy)
    if debye is None:
        return caloric
    cold = debye * t**3, debye * (t**4 - x[0] ** 4) / 4, debye * (t**3 - x[0] ** 3) / 3
    return Caloric(*np.where(t < x[0], cold, caloric))


def _cubics(x: Array, y: Array, low: tuple[int, float], high: tuple[int, float]) -> Array:
    """For each piece, the four coefficients of the powers of T less its first temperature."""
    width, slope = np.diff(x), np.diff(y) / np.diff(x)
    # These equations for the second derivatives fix the slopes at both ends.
    sides = np.diag(width, 1) + np.diag(width, -1)
    matrix = sides + np.diag(2 * sides.sum(axis=1))
    bends = 6 * np.diff([low[1], *slope, high[1]])
    for end, (order, value) in ((0, low), (-1, high)):
        if order == 2:
            matrix[end], matrix[end, end], bends[end] = 0.0, 1.0, value
    second = np.linalg.solve(matrix, bends)
    first = slope - width * (2 * second[:-1] + second[1:]) / 6
    return np.array([y[:-1], first, second[:-1] / 2, np.diff(second) / (6 * width)])


def _along(cubic: Array, start: Array, step: Array) -> Caloric:
    """A cubic in T - start, with its integrals from there."""
    c0, c1, c2, c3 = cubic
    # The quotient of the cubic by T.
    q1 = c2 - start * c3
    q0 = c1 - start * q1
    return Caloric(
        c0 + step * (c1 + step * (c2 + step * c3)),
        step * (c0 + step * (c1 / 2 + step * (c2 / 3 + step * c3 / 4))),
        step * (q0 + step * (q1 / 2 + step * c3 / 3)) + (c0 - start * q0) * np.log1p(step / start),
    )


def _divide(series: Array, root: float) -> tuple[Array, float]:
    """Quotient and remainder of a polynomial in y, lowest power first, by y - root."""
    partial = [polynomial_expansion(root, series[start:]) for start in range(len(series))]
    return np.array(partial[1:]), float(partial[0])


def _integrate(y: Array, series: Array) -> Array:
    return y * polynomial_expansion(y, series / np.arange(1, len(series) + 1))


def _over_shifted(y: Array, series: Array, a6: float, a7: float) -> Array:
    """The integral from 0 to y of a polynomial over y + a7/a6."""
    if abs(a6) < abs(a7) / 2:
        # Division would cancel badly, and a geometric series converges fast.
        geometric = -((-a6 / a7) ** np.arange(1, 55))
        return _integrate(y, as_array(np.convolve(series, geometric)))
    quotient, remainder = _divide(series, -a7 / a6)
    return _integrate(y, quotient) + (remainder * np.log1p(y * a6 / a7) if a7 else 0.0)
