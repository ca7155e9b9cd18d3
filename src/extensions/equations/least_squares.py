"""Weighted least squares for the forms that can be fitted."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...runtime.imports import require_extra
from .arguments import EquationError
from .functions import Array


class Solution(NamedTuple):
    parameters: Array
    covariance: Array
    """From the uncertainties as they were given."""
    chi_square: float


def fit_linear(basis: Array, y: Array, uncertainty: Array) -> Solution:
    """The combination of the columns of `basis` that comes nearest to y."""
    with np.errstate(all="ignore"):
        weighted, target = basis / uncertainty[:, None], y / uncertainty
        # Powers of a temperature differ by many orders of magnitude.
        scale = np.linalg.norm(weighted, axis=0)
        scaled = weighted / scale
    if not (np.isfinite(scaled).all() and np.isfinite(target).all()):
        raise EquationError("the points hold numbers that are too large or too small to fit")
    left, singular, right = np.linalg.svd(scaled, full_matrices=False)
    if len(singular) < basis.shape[1] or singular[-1] <= 1e-12 * singular[0]:
        raise EquationError(f"the points do not determine {basis.shape[1]} parameters")
    root = right.T / singular / scale[:, None]
    parameters = root @ (left.T @ target)
    misfit = weighted @ parameters - target
    return Solution(parameters, root @ root.T, float(misfit @ misfit))


def fit_antoine(temperature: Array, ln_pressure: Array, uncertainty: Array) -> Solution:
    """A, B and C of ln p = A + B/(T + C). For each C the rest is linear."""
    require_extra("scipy", "fit", "Fitting an Antoine equation")
    from scipy.optimize import minimize_scalar

    lowest = float(temperature.min())

    def for_gap(ln_gap: float) -> Solution:
        """The gap is T + C at the lowest temperature, over that temperature."""
        inverse = 1 / (temperature + lowest * np.expm1(ln_gap))
        return fit_linear(np.column_stack([inverse**0, inverse]), ln_pressure, uncertainty)

    grid = np.linspace(-4.0, 4.0, 81)
    best = int(np.argmin([for_gap(ln_gap).chi_square for ln_gap in grid]))
    if best in (0, len(grid) - 1):
        raise EquationError("the points do not determine Antoine's C: no value of it fits best")
    minimum = minimize_scalar(
        lambda ln_gap: for_gap(float(ln_gap)).chi_square,
        bounds=(float(grid[best - 1]), float(grid[best + 1])),
        method="bounded",
        options={"xatol": 1e-12},
    )
    (a, b), c = for_gap(float(minimum.x)).parameters, lowest * np.expm1(minimum.x)
    inverse = 1 / (temperature + c)
    slopes = np.column_stack([inverse**0, inverse, -b * inverse**2])
    # A last Gauss-Newton step gives the covariance.
    step = fit_linear(slopes, ln_pressure - a - b * inverse, uncertainty)
    return step._replace(parameters=np.array([a, b, c]))
