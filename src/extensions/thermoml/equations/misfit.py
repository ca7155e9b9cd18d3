"""The rule `equation-misfit`: an equation that is far from its own points."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ....generated.thermoml.classes import DataReport
from ....runtime.errors import ChemSchemaError
from ....runtime.problems import collecting_warnings, quote
from ....runtime.reading.places import Finding
from ....runtime.wording import plural
from ...equations.functions import Array
from ...equations.regression import Mask
from ..data.datasets import DataSet, datasets
from .catalog import bind_all
from .deviations import Points, points_of
from .equation import BoundEquation, element_of

_FAR = 5
"""In standard uncertainties."""
_SHARE_OF_VALUE = 0.02
"""A simple form may miss precise points by this much, and still serve."""
_SHARE_OF_SPAN = 0.1
_SHARE_WITHOUT_UNCERTAINTY = 0.1
_LEAST_SHARE_OF_POINTS = 1 / 3
"""Fewer would be wrong points, not a wrong equation."""


def findings(report: DataReport) -> list[Finding]:
    # Other rules report what these would warn of.
    with collecting_warnings(), np.errstate(all="ignore"):
        blocks = datasets(report)
        return [each for equation in bind_all(blocks, {}) for each in _check(equation, blocks)]


def _check(equation: BoundEquation, blocks: Sequence[DataSet]) -> Iterator[Finding]:
    try:
        parts = [_compared(equation, each) for each in points_of(equation, blocks)]
    except ChemSchemaError:
        return  # Its form is unknown, or its `problem` says why it cannot be evaluated.
    if not parts or _has_other_variables(equation):
        return
    x, values, uncertainties, fitted = np.hstack(parts)
    if not len(x):
        return
    # Where the equation is undefined, it is as far off as can be.
    distance = np.nan_to_num(np.abs(values - fitted), nan=np.inf, posinf=np.inf)
    tolerance = _tolerance(values, uncertainties)
    is_far = distance > tolerance
    if is_far.mean() >= _LEAST_SHARE_OF_POINTS:
        worst = int(np.where(is_far, distance / tolerance, 0).argmax())
        variable, unit = equation.variables[0], _suffix(equation.unit)
        gives = f"gives {fitted[worst]:.5g}{unit}" if np.isfinite(fitted[worst]) else "has no value"
        message = (
            f"the equation {quote(equation.name)} is far from {is_far.sum():,} of its"
            f" {plural(len(x), 'point')}: at {variable.symbol} ="
            f" {x[worst]:g}{_suffix(variable.unit)} it {gives}, and the point is"
            f" {values[worst]:g}{unit}"
        )
        yield Finding("warning", "equation-misfit", message, element_of(equation))


def _has_other_variables(equation: BoundEquation) -> bool:
    """Then the equation may be for some of the points only."""
    linked = [each.series for each in equation.variables]
    others = (each for each in equation.dataset.variables if each not in linked)
    return any(len(np.unique(each.values)) > 1 for each in others)


def _compared(equation: BoundEquation, points: Points) -> Array:
    """The first variable, the value, its uncertainty and the equation's value, as rows."""
    fitted = equation(**{each.symbol: values for each, values in points.arguments.items()})
    uncertainties = np.mean(points.series.error_bars(), axis=0)
    if points.series.unit != equation.unit:
        uncertainties = np.full(len(fitted), np.nan)
    x = next(iter(points.arguments.values()))
    return np.array([x, points.values, uncertainties, fitted])[:, _is_covered(points)]


def _is_covered(points: Points) -> Mask:
    """Whether the equation claims to hold for a point."""
    is_covered = np.isfinite(points.values) & ~points.is_set_aside
    for variable, values in points.arguments.items():
        low, high = variable.valid_range
        is_covered &= values >= (-np.inf if low is None else low)
        is_covered &= values <= (np.inf if high is None else high)
    return is_covered


def _tolerance(values: Array, uncertainties: Array) -> Array:
    size = np.abs(values) if (values > 0).all() else np.full(len(values), np.abs(values).max())
    # A density changes by little, so that a small share of it is a large error.
    leeway = np.minimum(_SHARE_OF_VALUE * size, _SHARE_OF_SPAN * np.ptp(values) or np.inf)
    stated = np.maximum(_FAR * uncertainties, leeway)
    return np.where(uncertainties > 0, stated, _SHARE_WITHOUT_UNCERTAINTY * size)


def _suffix(unit: str | None) -> str:
    return "" if unit in (None, "1") else f" {unit}"
