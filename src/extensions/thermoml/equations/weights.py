"""The weights of a robust fit, as a file keeps them.

ThermoML has no element for a weight. So each fitted property gets a CurveDev whose sCurveSpec
names the equation, says how it was fitted, and lists a weight for each point.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ....generated.thermoml import classes
from ...common.bindings import view
from ...equations.functions import Array
from ..data.series import Series

ROBUST_METHOD = "Robust least squares (a least-absolute start, then Tukey's biweight)"

_LEAD = "Weights of the points in order, 0 if set aside and nan if not used: "


def record_weights(element: classes.Equation, fitted: Sequence[Series], weights: Array) -> None:
    """`weights` has one for every point of each of the fitted properties in turn."""
    ends = np.cumsum([len(series.values) for series in fitted])
    for series, part in zip(fitted, np.split(weights, ends[:-1]), strict=True):
        curves = _curves(series)
        numbers = [each.n_curve_dev_assess_num or 0 for each in curves]
        listed = " ".join(f"{weight:.3g}" for weight in part)
        curves.append(
            classes.CurveAssessment(
                n_curve_dev_assess_num=max(numbers, default=0) + 1,
                s_curve_spec=f"{_title(element)}. {ROBUST_METHOD}. {_LEAD}{listed}",
            )
        )


def recorded_weights(element: classes.Equation, series: Series) -> Array | None:
    """None unless a robust fit gave this equation, and the property has as many points as then."""
    for curve in _curves(series):
        head, _, listed = " ".join((curve.s_curve_spec or "").split()).partition(_LEAD)
        if head.startswith(f"{_title(element)}. "):
            with suppress(ValueError):
                weights = np.array(listed.split(), dtype=np.float64)
                if len(weights) == len(series.values):
                    return weights
    return None


def _curves(series: Series) -> list[classes.CurveAssessment]:
    return view(series.node, classes.Property, classes.ReactionProperty).curve_dev


def _title(element: classes.Equation) -> str:
    """A data set may have several equations of one form, but not with one first parameter."""
    name = "".join(map(str, element.e_eq_name[:1]))
    first = "".join(repr(each.n_eq_par_value) for each in element.eq_parameter[:1])
    return f"The equation {name} whose first parameter is {first}"
