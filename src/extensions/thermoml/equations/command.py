"""What `chemschema evaluate` prints for a ThermoML report."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa

from ....runtime.problems import collecting_warnings, quote, warn
from ...equations.arguments import EquationError, EquationWarning
from ...equations.functions import Array
from ...format import Evaluation
from .catalog import equations
from .equation import BoundEquation, element_of, model_of, variable_of
from .forms import full_name
from .links import EquationVariable
from .model import Model
from .sampling import span

if TYPE_CHECKING:
    from ....generated.thermoml.classes import DataReport

MAX_ROWS = 10_000_000
_POINTS = 11


def evaluate(report: DataReport, request: Evaluation) -> pa.Table:
    """The list of equations, or the chosen one at every combination of the values asked for."""
    bound = equations(report, request.definitions)
    if not bound:
        raise EquationError("the report has no equations")
    if not request.choice and not request.variables:
        return _listing(bound)
    return _tabulate(_choose(bound, request.choice), request.variables)


def _listing(bound: Sequence[BoundEquation]) -> pa.Table:
    columns: dict[str, list[str | None]] = {
        "name": [each.name for each in bound],
        "system": [each.dataset.system for each in bound],
        "property": [each.property for each in bound],
        "unit": [each.unit for each in bound],
        "phase": [_phase(each) for each in bound],
        "variables": [
            "; ".join(map(_describe, each.variables + each.constraints)) for each in bound
        ],
        "problem": [each.problem for each in bound],
        "note": [each.note for each in bound],
    }
    texts = {name: pa.array(values, pa.string()) for name, values in columns.items()}
    return pa.table({"equation": pa.array([each.number for each in bound], pa.int64()), **texts})


def _phase(equation: BoundEquation) -> str | None:
    series = equation.result and equation.result.series
    return " + ".join(map(str, series.phases)) if series else None


def _describe(variable: EquationVariable) -> str:
    low, high = ("" if end is None else f"{end:g}" for end in variable.valid_range)
    values = f"{low}..{high}" if low or high else ""
    values = values if variable.default is None else f"= {variable.default:g}"
    return " ".join(filter(None, (variable.symbol, values, variable.unit)))


def _choose(bound: Sequence[BoundEquation], choice: Sequence[str]) -> BoundEquation:
    if len(choice) > 1 or (not choice and len(bound) > 1):
        raise EquationError(f"choose one equation, by its number from 1 to {len(bound)}")
    if not choice:
        return bound[0]
    fitting = [
        each for each in bound if full_name(choice[0]) in (str(each.number), full_name(each.name))
    ]
    if len(fitting) != 1:
        numbers = ", ".join(str(each.number) for each in fitting)
        cause = (
            f"fits the equations {numbers}" if fitting else f"is none of the {len(bound)} equations"
        )
        raise EquationError(f"{quote(choice[0])} {cause}; choose one by its number")
    return fitting[0]


def _tabulate(equation: BoundEquation, asked: Mapping[str, Array]) -> pa.Table:
    model = model_of(equation)
    axes = {variable_of(equation, symbol): values for symbol, values in asked.items()}
    if len(axes) < len(asked):
        raise EquationError(f"two of {', '.join(asked)} name the same variable")
    for variable in model.needed:
        if variable not in axes:
            axes[variable] = _default_axis(variable, model)
    if math.prod(map(len, axes.values())) > MAX_ROWS:
        raise EquationError(f"the table would have more rows than the limit of {MAX_ROWS:,}")
    grid = dict(zip(axes, map(np.ravel, np.meshgrid(*axes.values(), indexing="ij")), strict=True))
    arguments = {variable.symbol: values for variable, values in grid.items()}
    names = [_heading(f"{each.name} {each.symbol}", each.unit) for each in grid]
    columns = list(grid.values())

    label = equation.property or ""
    if equation.problem:
        # With a model, the only problem left is an unknown constant of integration.
        temperatures = arguments.pop(variable_of(equation, "T").symbol)
        names.append(_heading(f"{label} less that at {temperatures[0]:g} K", equation.unit))
        columns.append(equation.difference(temperatures[0], temperatures, **arguments))
    else:
        names.append(_heading(label, equation.unit))
        with collecting_warnings() as messages:
            columns.append(equation(**arguments))
            if element_of(equation).covariance:
                try:
                    columns.append(equation.standard_uncertainty(**arguments))
                    names.append(_heading("Standard uncertainty", equation.unit))
                except EquationError as error:
                    warn(str(error))
        for message in dict.fromkeys(messages):
            warn(message, EquationWarning)
    arrays = [pa.array(np.atleast_1d(each), from_pandas=True) for each in columns]
    return pa.Table.from_arrays(arrays, names=names)


def _default_axis(variable: EquationVariable, model: Model) -> Array:
    if (default := model.default(variable)) is not None:
        return np.array([default])
    if (ends := span(variable, model)) is None:
        symbol = quote(variable.symbol)
        raise EquationError(
            f"the file gives {symbol} no range; give values with --at SYMBOL=VALUES"
        )
    return np.unique(np.linspace(*ends, _POINTS))


def _heading(name: str, unit: str | None) -> str:
    return name if unit in (None, "1") else f"{name}, {unit}"
