"""The covariance matrix of an equation's parameters."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...common.confidence import normal_coverage_factor
from ...equations.arguments import EquationError
from ...equations.functions import Array
from ...equations.uncertainty import Propagated, propagate
from .model import Arguments, Model
from .symbols import MAX_COEFFICIENTS, Coefficient, Key

if TYPE_CHECKING:
    from ....generated.thermoml.classes import Equation


class _Row(NamedTuple):
    keys: list[Key]
    value: float


def standard_uncertainty(
    element: Equation, coefficients: Sequence[Coefficient], model: Model, arguments: Arguments
) -> Propagated:
    rows = _rows(element, coefficients)
    matrix = _matrix(element, {number: position for position, number in enumerate(rows)})
    factor = _coverage_factor(element.n_covariance_lev_of_confid)
    with np.errstate(all="ignore"):
        scales = (
            model.form.covariance_scale(model.symbols({})) if model.form.covariance_scale else {}
        )
        scale = np.array([scales.get(str(row.keys[0]), 1.0) for row in rows.values()])
        parameters = np.array([row.value for row in rows.values()]) / scale

    def function(changed: Array) -> Array:
        pairs = zip(rows.values(), changed * scale, strict=True)
        return model(arguments, {key: np.array(value) for row, value in pairs for key in row.keys})

    spread = propagate(function, parameters, matrix)
    return spread._replace(uncertainty=spread.uncertainty / factor)


def _rows(element: Equation, coefficients: Sequence[Coefficient]) -> dict[int, _Row]:
    if not element.covariance:
        raise EquationError("the file gives it no covariance")
    numbers = {
        n for each in element.covariance for n in (each.n_eq_par_number1, each.n_eq_par_number2)
    }
    if len(numbers) > MAX_COEFFICIENTS:
        raise EquationError(f"its covariance has more rows than the limit of {MAX_COEFFICIENTS}")
    stated = [parameter.n_eq_par_number for parameter in element.eq_parameter]
    for number in numbers:
        if number is None or stated.count(number) != 1:
            raise EquationError(f"its covariance refers to {number}, which is not one parameter")
    rows: dict[int, _Row] = {}
    for key, value, own in coefficients:
        if own is not None and own in numbers:
            rows.setdefault(own, _Row([], value)).keys.append(key)
    if len(rows) < len(numbers):
        raise EquationError("its covariance refers to a parameter that has no symbol")
    return rows


def _matrix(element: Equation, positions: Mapping[int, int]) -> Array:
    """A pair may be given in either order or in both; one that is left out is zero."""
    matrix = np.full((len(positions), len(positions)), np.nan)
    for entry in element.covariance:
        pair, value = (entry.n_eq_par_number1, entry.n_eq_par_number2), entry.n_covariance_value
        row, column = positions[pair[0]], positions[pair[1]]
        if value is None or not math.isfinite(value):
            raise EquationError(f"the covariance of parameters {pair} is missing or is not finite")
        if abs(float(matrix[row, column]) - value) > 1e-5 * abs(value):
            raise EquationError(f"it gives two covariances for the parameters {pair}")
        matrix[row, column] = matrix[column, row] = value
    return np.where(np.isnan(matrix), 0.0, matrix)


def _coverage_factor(level: float | None) -> float:
    if level is not None and not 1 < level < 100:
        raise EquationError(f"nCovarianceLevOfConfid is {level:g}, which is no level in percent")
    return 1.0 if level is None else normal_coverage_factor(level)
