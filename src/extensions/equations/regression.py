"""A curve through points that have uncertainties in both x and y."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .arguments import EquationError
from .functions import Array
from .least_squares import Solution, fit_linear

Mask = NDArray[np.bool_]


class Sample(NamedTuple):
    x: Array
    y: Array
    u_x: Array
    """Standard uncertainties, and zero where there is none."""
    u_y: Array
    group: NDArray[np.intp]
    """Numbered from 0. Points of one group, such as a paper, may share an error."""

    def where(self, chosen: Mask) -> Sample:
        x, y, u_x, u_y, group = self
        return Sample(x[chosen], y[chosen], u_x[chosen], u_y[chosen], group[chosen])

    @property
    def is_stated(self) -> Mask:
        """Which points have an uncertainty."""
        return (self.u_x > 0) | (self.u_y > 0)


class Family(NamedTuple):
    """The curves of one form."""

    solve: Callable[[Array, Array, Array], Solution]
    """Weighted least squares, from x, y and the uncertainties."""
    curve: Callable[[Array, Array], Array]
    """y, from x and the parameters."""
    basis: Callable[[Array], Array]
    """A column for each parameter. With `offset` they span these curves, or very similar ones."""
    offset: float = 0.0


class Fit(NamedTuple):
    parameters: Array
    covariance: Array


def linear_family(basis: Callable[[Array], Array], offset: float = 0.0) -> Family:
    return Family(
        lambda x, y, uncertainty: fit_linear(basis(x), y - offset, uncertainty),
        lambda x, parameters: basis(x) @ parameters + offset,
        basis,
        offset,
    )


def effective_uncertainty(sample: Sample, family: Family, parameters: Array) -> Array:
    """That of y, with that of x carried through the slope. Points with none get the largest."""
    x = sample.x
    # Backwards, since a curve may end at the last point, as at a critical temperature.
    step = 1e-7 * (np.abs(x).max() or 1.0)
    slope = (family.curve(x, parameters) - family.curve(x - step, parameters)) / step
    uncertainty = np.hypot(sample.u_y, sample.u_x * slope)
    return np.where(sample.is_stated, uncertainty, np.nanmax(uncertainty))


def plain_fit(sample: Sample, family: Family) -> Fit:
    """Weighted least squares. There must be more points than parameters."""
    solution = family.solve(sample.x, sample.y, np.ones(len(sample.x)))
    freedom = len(sample.x) - len(solution.parameters)
    if not sample.is_stated.any():
        return checked(solution, solution.chi_square / freedom)
    for _ in range(3):
        uncertainty = effective_uncertainty(sample, family, solution.parameters)
        solution = family.solve(sample.x, sample.y, uncertainty)
    # Points that scatter more than their uncertainties allow widen the covariance.
    return checked(solution, max(1.0, solution.chi_square / freedom))


def checked(solution: Solution, widening: float) -> Fit:
    fit = Fit(solution.parameters, solution.covariance * widening)
    if not (np.isfinite(fit.parameters).all() and np.isfinite(fit.covariance).all()):
        raise EquationError("the fit gave parameters that are not finite")
    return fit
