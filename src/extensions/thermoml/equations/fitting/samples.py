"""The points of data sets in the terms of a form. What is left out is said."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .....runtime.problems import warn
from .....runtime.wording import listed, plural
from ....equations.arguments import EquationError, EquationWarning
from ....equations.functions import Array
from ....equations.regression import Mask, Sample
from ...data.series import PropertySeries, Series
from .problems import Problem, Request

_MOST_NAMED = 6


class Measured(NamedTuple):
    """One property of one data set, against the variable."""

    source: str
    result: PropertySeries
    variable: Series


class Points(NamedTuple):
    sample: Sample
    """Its groups are positions in `sources`."""
    sources: list[str]
    is_used: Mask
    """For every point of every data set in turn: whether it is in `sample`."""
    unit: str
    """That of the property."""

    def named(self, chosen: Mask) -> str:
        """The sources of some points of the sample, with how many each has."""
        counts = np.bincount(self.sample.group[chosen])
        order = [int(at) for at in np.argsort(-counts, kind="stable") if counts[at]]
        if len(order) == 1:
            return self.sources[order[0]]
        return listed([f"{self.sources[at]} ({counts[at]})" for at in order], _MOST_NAMED)

    def without(self, chosen: Mask, cause: str) -> Points:
        if not chosen.any():
            return self
        count = plural(int(chosen.sum()), "point")
        warn(f"left out {count} {cause}, from {self.named(chosen)}", EquationWarning)
        is_used = self.is_used.copy()
        is_used[is_used] = ~chosen
        return self._replace(sample=self.sample.where(~chosen), is_used=is_used)


def points_to_fit(request: Request, problem: Problem, columns: Sequence[Measured]) -> Points:
    """For a vapour pressure x is T and y is ln p, whichever of them was measured."""
    sources = list(dict.fromkeys(each.source for each in columns))
    x, u_x, y, u_y = rows = np.hstack([_rows(request, each) for each in columns])
    groups = np.concatenate(
        [np.full(len(e.result.values), sources.index(e.source)) for e in columns]
    )
    is_used = np.asarray(np.isfinite(rows).all(axis=0))
    sample = Sample(x, y, u_x, u_y, groups).where(is_used)
    points = Points(sample, sources, is_used, columns[0].result.unit or "")
    if not request.is_vapor_pressure:
        return points

    is_impossible = (points.sample.x <= 0) | (points.sample.y <= 0)
    if is_impossible.any() and not request.robust:
        raise EquationError(
            f"{request.form} needs temperatures and pressures above zero, unlike those of"
            f" {points.named(is_impossible)}"
        )
    points = points.without(is_impossible, "whose temperature or pressure is not above zero")
    t, critical = points.sample.x, problem.critical_temperature
    above = f"above the critical temperature of {critical:g} K"
    if (t > critical).any() and (t <= critical).sum() <= len(problem.fitted):
        raise EquationError(f"{(t > critical).sum()} of {plural(len(t), 'point')} lie {above}")
    points = points.without(t > critical, f"{above} (up to {t.max(initial=0):g} K)")
    sample = points.sample
    return points._replace(sample=sample._replace(y=np.log(sample.y), u_y=sample.u_y / sample.y))


def _rows(request: Request, measured: Measured) -> Array:
    """x, its uncertainty, y and its uncertainty. An uncertainty that is not stated is zero."""
    _, result, variable = measured
    is_pressure_and_temperature = {result.unit, variable.unit} == {"K", "kPa"} and result.is_direct
    if request.is_vapor_pressure and not is_pressure_and_temperature:
        raise EquationError(
            f"{request.form} relates pressure and temperature, not {result.label} and"
            f" {variable.label}"
        )
    # A combined uncertainty has the variable's in it already.
    is_combined = np.zeros(result.values.shape, dtype=np.bool_)
    for each in result.uncertainties:
        is_combined |= each.combined & np.isfinite(each.standard_above + each.standard_below)
    # An asymmetric uncertainty counts by its mean.
    u_result, u_variable = (np.mean(each.error_bars(), axis=0) for each in (result, variable))
    u_variable = np.where(is_combined | np.isnan(u_result), 0.0, u_variable)
    u_result, u_variable = np.nan_to_num([u_result, u_variable], posinf=0.0)
    if request.is_vapor_pressure and result.unit == "K":
        return np.array([result.values, u_result, variable.values, u_variable])
    return np.array([variable.values, u_variable, result.values, u_result])
