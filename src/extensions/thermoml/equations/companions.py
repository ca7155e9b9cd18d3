"""Equations that build on others of their report."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from ...equations.arguments import EquationError
from ...equations.functions import Array
from ..data.datasets import DataSet
from .equation import BoundEquation, model_of, variable_of
from .forms import Form, tait_form
from .links import convert, known_unit

TAIT = "TDE.Tait.Density.Version1"


def same_system(equations: Iterable[BoundEquation], dataset: DataSet) -> list[BoundEquation]:
    def compounds(data: DataSet) -> list[object]:
        return [id(each.compound) if each.compound else each.name for each in data.components]

    return [each for each in equations if compounds(each.dataset) == compounds(dataset)]


def tait(everything: Sequence[BoundEquation], dataset: DataSet) -> Form:
    """Tait's equation compresses the saturated liquid of the same report."""
    own = same_system(everything, dataset)
    return tait_form(
        _of_liquid(own, "VDNSExpansion", "Mass density", "kg/m**3"),
        _of_liquid(own, "Wagner", "Vapor or sublimation pressure", "kPa"),
    )


def _of_liquid(
    equations: Sequence[BoundEquation], form: str, property: str, unit: str
) -> Callable[[Array], Array]:
    """A function of temperature in K."""
    matches = [
        (each, each.result)
        for each in equations
        if form in each.name and each.property == property and each.result and each.result.series
        if [phase.name for phase in each.result.series.phases] == ["Liquid"]
    ]
    if not matches or any(each.parameters != matches[0][0].parameters for each, _ in matches[1:]):
        wanted = f"one {form} equation for the liquid's {property.lower()}"
        raise EquationError(f"it needs {wanted}, and the report has {len(matches)}")
    equation, result = matches[0]
    model, variable = model_of(equation), variable_of(equation, "T")
    return lambda temperature: convert(
        model({variable: convert(temperature, "K", known_unit(variable))}), known_unit(result), unit
    )
