"""A fit that wrong points do not move: a least-absolute start, and then Tukey's weights."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from .arguments import EquationError
from .functions import Array
from .least_squares import fit_linear
from .regression import Family, Fit, Mask, Sample, checked, effective_uncertainty, linear_family

TUKEY_LIMIT = 4.685
"""In standard deviations. It keeps 95 % of the efficiency of least squares on normal errors."""

_MEDIAN_TO_SIGMA = 1.4826
_START_ROUNDS = 30
_MOST_ROUNDS = 100
_SETTLED = 1e-4
_END_SHARE = 0.1
_MOST_GROUPS_LEFT_OUT = 5
_LEAST_SCALE = 0.5
_FEW_DEGREES = 8
_ROUNDING = 1e-9


class Weighing(NamedTuple):
    """How far each point may be trusted."""

    stated: Array
    """Its uncertainty in y, with that of x in it; zero if no point has one."""
    spread: Array
    """The standard deviation that it is judged by."""
    share: Array
    """One over the root of the size of its group, if there are several groups."""
    weights: Array
    """Tukey's: 1 on the curve, and 0 for a point that is set aside."""
    residuals: Array


def robust_fit(sample: Sample, family: Family, weighing: Weighing) -> tuple[Fit, Array]:
    """The fit and its weights, from what `weigh` gave."""
    weighing = _as_stated(sample, family, weighing.stated, weighing.weights > 0) or weighing
    weights = weighing.weights
    for _ in range(_MOST_ROUNDS):
        kept = weights > 0
        uncertainty = weighing.spread[kept] / np.sqrt(weighing.share * weights)[kept]
        solution = family.solve(sample.x[kept], sample.y[kept], uncertainty)
        residuals = sample.y - family.curve(sample.x, solution.parameters)
        updated = _tukey(residuals / weighing.spread)
        if np.abs(updated - weights).max() < _SETTLED:
            break
        weights = updated
    freedom = kept.sum() - len(solution.parameters)
    if freedom < 1:
        raise EquationError("too few points agree with each other for a robust fit")
    scatter = (weights * (residuals / weighing.spread) ** 2)[kept].sum() / freedom
    return checked(solution, max(1.0, scatter)), np.where(kept, weights, 0.0)


def weigh(sample: Sample, family: Family, floor: float | None) -> Weighing:
    """Find the curve that most points agree on, in the linear terms of the family's basis.

    `floor` is added in quadrature to each uncertainty, so that no point rules by claiming a tiny
    one. None stands for the median uncertainty.
    """
    sizes = np.bincount(sample.group)
    has_several = np.count_nonzero(sizes) > 1
    share: Array = 1 / np.sqrt(sizes[sample.group]) if has_several else np.ones(len(sample.x))
    basis, y = family.basis(sample.x), sample.y - family.offset

    rough = _least_absolute(basis, y, 1 / share)
    stated = effective_uncertainty(sample, linear_family(family.basis), rough)
    if agreeing := _as_stated(sample, family, stated, np.ones(len(y), np.bool_)):
        return agreeing
    widened = np.hypot(stated, _usual(stated, sample.y) if floor is None else floor)

    starts = [_least_absolute(basis, y, widened / share)]
    for chosen in _subsets(sample, basis, np.sqrt(share) / widened):
        with suppress(EquationError):
            starts.append(_least_absolute(basis[chosen], y[chosen], (widened / share)[chosen]))
    scale = min(_scale((y - basis @ start) / widened, share, len(start)) for start in starts)
    if not stated.any():
        # A few points often lie near some curve by chance, and nothing else bounds the scale then.
        scale *= 1 + (_FEW_DEGREES / (len(y) - basis.shape[1])) ** 2
    if floor is not None:
        # One smooth paper must not set the scale for all others.
        scale = max(scale, _LEAST_SCALE)
    # A point within its own uncertainty of the curve is never wrong, however well others agree.
    spread = np.maximum(np.maximum(scale * widened, stated), _ROUNDING * np.abs(sample.y).max())
    spread = np.where(spread > 0, spread, 1.0)

    candidates = [_reweighted(basis, y, start, spread, share) for start in starts]
    residuals = min(candidates, key=lambda each: float(share @ _loss(each / spread)))
    return Weighing(stated, spread, share, _tukey(residuals / spread), residuals)


def _as_stated(sample: Sample, family: Family, stated: Array, kept: Mask) -> Weighing | None:
    """With no floor and no shares, if the points that are kept agree as well as they state."""
    basis, y = family.basis(sample.x), sample.y - family.offset
    freedom = kept.sum() - basis.shape[1]
    if freedom < 1 or not stated.all():
        return None
    solution = fit_linear(basis[kept], y[kept], stated[kept])
    residuals = y - basis @ solution.parameters
    weights = _tukey(residuals / stated)
    if not (solution.chi_square <= _rare_chi_square(int(freedom)) and weights[kept].all()):
        return None
    return Weighing(stated, stated, np.ones(len(y)), weights, residuals)


def _rare_chi_square(freedom: int) -> float:
    """What chance exceeds once in a thousand times, by Wilson and Hilferty's approximation."""
    variance = 2 / (9 * freedom)
    return float(freedom * (1 - variance + 3.09 * np.sqrt(variance)) ** 3)


def _usual(stated: Array, y: Array) -> Array:
    """The median uncertainty: as a share of each value, unless the values reach zero."""
    size = np.abs(y) if (y > 0).all() or (y < 0).all() else np.ones(len(y))
    return size * (np.median(stated / size) or 1.0)


def _subsets(sample: Sample, basis: Array, root_weights: Array) -> Iterator[Mask]:
    """Without the points that could bend a curve to themselves, and so hide their error."""
    low, high = np.quantile(sample.x, [_END_SHARE, 1 - _END_SHARE])
    subsets = [sample.x >= low, sample.x <= high, (sample.x >= low) & (sample.x <= high)]
    leverage = (np.linalg.qr(basis * root_weights[:, None])[0] ** 2).sum(axis=1)
    by_leverage = np.argsort(-np.bincount(sample.group, leverage))
    subsets += [sample.group != group for group in by_leverage[:_MOST_GROUPS_LEFT_OUT]]
    return (each for each in subsets if basis.shape[1] < each.sum() < len(each))


def _least_absolute(basis: Array, y: Array, uncertainty: Array) -> Array:
    """The parameters with the least sum of absolute deviations, by reweighted least squares."""
    parameters = fit_linear(basis, y, uncertainty).parameters
    for _ in range(_START_ROUNDS):
        distances = np.abs(y - basis @ parameters) / uncertainty
        if not (least := 1e-3 * np.median(distances)):
            break
        parameters = fit_linear(basis, y, uncertainty * np.sqrt(distances + least)).parameters
    return parameters


def _scale(deviations: Array, share: Array, parameter_count: int) -> float:
    """From the weighted median. A least-absolute curve meets one point for each parameter."""
    order = np.argsort(np.abs(deviations))[parameter_count:]
    running = np.cumsum(share[order])
    middle = order[np.searchsorted(running, running[-1] / 2)]
    return _MEDIAN_TO_SIGMA * abs(float(deviations[middle]))


def _reweighted(basis: Array, y: Array, start: Array, spread: Array, share: Array) -> Array:
    """The residuals once Tukey's weights have settled, or too few points are left to go on."""
    residuals = y - basis @ start
    with suppress(EquationError):
        for _ in range(_MOST_ROUNDS):
            weights = share * _tukey(residuals / spread)
            if (kept := weights > 0).sum() <= len(start):
                break
            solution = fit_linear(basis[kept], y[kept], spread[kept] / np.sqrt(weights[kept]))
            previous, residuals = residuals, y - basis @ solution.parameters
            if np.abs((residuals - previous) / spread)[kept].max() < _SETTLED:
                break
    return residuals


def _tukey(deviations: Array) -> Array:
    """Zero also where the curve is undefined."""
    return np.where(np.abs(deviations) < TUKEY_LIMIT, (1 - (deviations / TUKEY_LIMIT) ** 2) ** 2, 0)


def _loss(deviations: Array) -> Array:
    return 1 - _tukey(deviations) ** 1.5
