"""From points to a fitted equation in its data set."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .....runtime.problems import warn
from .....runtime.wording import plural
from ....equations.arguments import EquationError, EquationWarning
from ....equations.functions import Array
from ....equations.influence import ruling_points
from ....equations.regression import Fit, Mask, Sample, plain_fit
from ....equations.robust import robust_fit, weigh
from ...data.datasets import DataSet
from ..forms import full_name
from ..links import block_of
from ..weights import record_weights
from .elements import Link, Term, new_equation
from .problems import Problem, Request
from .samples import Measured, Points, points_to_fit

LN_PRESSURE_FLOOR = 0.005
"""Laboratories seldom agree on a vapour pressure better than this, whatever they state."""

_LEAST_TO_SHOW_A_TREND = 3
_WELL_MET = 0.8
_SLIGHT = 0.01
"""Of the span of the values: what a polynomial may miss them by."""
_SLIGHT_LN_PRESSURE = 0.02
_ROBUST = "fit with --robust (in Python, robust=True)"


def add_fitted_equation(
    request: Request, columns: Sequence[Measured], dataset: DataSet, target: Measured
) -> None:
    """Fit all `columns`, and add the equation to `dataset`, linked to its quantities `target`."""
    problem = request.problem()
    with np.errstate(all="ignore"):
        points = points_to_fit(request, problem, columns)
    sample, count = points.sample, len(problem.fitted)
    if len(sample.x) <= count:
        raise EquationError(f"{count} parameters need more points than {len(sample.x)}")
    if sample.is_stated.any() and not sample.is_stated.all():
        lacking = plural(int((~sample.is_stated).sum()), "point has", "points have")
        warn(f"{lacking} no uncertainty; the largest stated one is used", EquationWarning)
    weights = np.where(points.is_used, 1.0, np.nan)
    with np.errstate(all="ignore"):
        if request.robust:
            fit, weights[points.is_used] = _robust(request, problem, points)
        else:
            fit = _plain(request, problem, points)

    symbols = ("Y", "X")
    if request.is_vapor_pressure:
        symbols = ("T", "P") if target.result.unit == "K" else ("P", "T")
    variable = np.concatenate([_values_in(target.variable.unit, e) for e in columns])[weights > 0]
    element = new_equation(
        full_name(request.form),
        Link(symbols[0], int(target.result.number or 0)),
        Link(symbols[1], int(target.variable.number or 0)),
        (float(variable.min()), float(variable.max())),
        [*map(Term, problem.fitted, fit.parameters.tolist()), *problem.fixed],
        fit.covariance,
    )
    block_of(dataset).equation.append(element)
    if request.robust:
        record_weights(element, [each.result for each in columns], weights)


def _values_in(unit: str | None, measured: Measured) -> Array:
    """Among vapour pressures, the temperatures of boiling points are their property."""
    return (measured.variable if measured.variable.unit == unit else measured.result).values


def _floor(request: Request) -> float | None:
    return LN_PRESSURE_FLOOR if request.is_vapor_pressure else None


def _robust(request: Request, problem: Problem, points: Points) -> tuple[Fit, Array]:
    sample, family = points.sample, problem.family
    fit, weights = robust_fit(sample, family, weigh(sample, family, _floor(request)))
    if (is_aside := weights == 0).any():
        warn(
            f"the robust fit set aside {is_aside.sum():,} of {len(weights):,} points, from"
            f" {points.named(is_aside)}",
            EquationWarning,
        )
    return fit, weights


def _plain(request: Request, problem: Problem, points: Points) -> Fit:
    complaint = _ruling(request, problem, points)
    try:
        fit = plain_fit(points.sample, problem.family)
    except EquationError as error:
        raise EquationError(f"{error}; {complaint}" if complaint else str(error)) from None
    if complaint:
        warn(complaint, EquationWarning)
    return fit


def _ruling(request: Request, problem: Problem, points: Points) -> str | None:
    """What to say if a few points rule a plain fit."""
    sample, family = points.sample, problem.family
    try:
        ruling = ruling_points(sample, family, weigh(sample, family, _floor(request)))
    except EquationError:
        return None  # There is no second opinion then, and the plain fit reports its own faults.
    if ruling is None:
        return None
    may_be_the_form = _richer_form_meets(request, problem, sample, ruling.points)
    slight = _SLIGHT_LN_PRESSURE if request.is_vapor_pressure else _SLIGHT * np.ptp(sample.y)
    if may_be_the_form and ruling.shift < slight:
        return None
    count = int(ruling.points.sum())
    if request.is_vapor_pressure:
        amount = f"{100 * np.expm1(ruling.shift):,.1f} %"
    else:
        amount = f"{ruling.shift:.3g} {points.unit}".removesuffix(" 1").strip()
    rulers = f"{plural(count, 'point')} from {points.named(ruling.points)}"
    # Further terms can be bent to any one or two points, right or wrong.
    if may_be_the_form and len(np.unique(sample.x[ruling.points])) >= _LEAST_TO_SHOW_A_TREND:
        return (
            f"the fit is off by up to {amount}, pulled by {rulers} that need not be wrong: a form"
            " with more terms meets them and the others; take such a form or a narrower range,"
            f" or {_ROBUST}"
        )
    advice = _ROBUST
    if len(points.sources) > 1:
        advice += ", or leave a paper out with --exclude-doi"
    return (
        f"the fit is ruled by {rulers}, far from the curve that the other"
        f" {len(sample.x) - count:,} agree on, and is off by up to {amount} at those; {advice}"
    )


def _richer_form_meets(request: Request, problem: Problem, sample: Sample, ruling: Mask) -> bool:
    """Whether a form with more terms passes through the ruling points and the others."""
    if problem.richer is None or len(sample.x) <= problem.richer.basis(sample.x).shape[1]:
        return False
    try:
        weights = weigh(sample, problem.richer, _floor(request)).weights
    except EquationError:
        return False
    return bool(np.median(weights[ruling]) > _WELL_MET and np.median(weights) > _WELL_MET)
