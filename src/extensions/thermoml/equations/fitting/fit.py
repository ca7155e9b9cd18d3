"""`fit_equation`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .....runtime.node import Node
from ....equations.arguments import EquationError
from ...data.datasets import DataSet
from ...data.series import PropertySeries, Series
from ..catalog import bind_all
from ..equation import BoundEquation
from .problems import Request, fit_form
from .samples import Measured
from .solving import add_fitted_equation

if TYPE_CHECKING:
    import pyarrow as pa
    from pint.facets.plain import PlainQuantity

    from ...authoring.reports import Bindings


def fit_equation(
    dataset: DataSet | Sequence[DataSet] | pa.Table,
    form: str,
    *,
    series: PropertySeries | None = None,
    terms: int = 3,
    critical_temperature: float | PlainQuantity[Any] | None = None,
    critical_pressure: float | PlainQuantity[Any] | None = None,
    bindings: Bindings[Node] | None = None,
    robust: bool = False,
    exclude_doi: str | Sequence[str] = (),
) -> BoundEquation:
    """Fit a form to points, weighted by their standard uncertainties.

    The equation of one data set is added to its block. Several data sets, or a table, give a new
    report with the points, their sources and the equation: `equation.dataset.report`.

    Args:
        dataset: A data set, a list of them, or rows of the default table. One condition must
            vary, and the rows must be of one system, property and phase.
        form: "Antoine", "Wagner25Linear" (or "Wagner"), "Wagner36Linear" or
            "PolynomialExpansion" (or "polynomial"), or ThermoML's full name for one of them.
        series: Picks one of several properties.
        terms: How many coefficients a polynomial has.
        critical_temperature: In K, for Wagner's forms. A fit over several sources looks it up if
            it is left out, and warns.
        critical_pressure: In kPa. Beside a given critical temperature it is fitted if left out.
        bindings: The package for a new report, as in `new_report`. By default, that of the data.
        robust: Set aside the points that lie far from what most agree on. `deviations` then gives
            their weights. Without it, a warning says if a few points rule the fit.
        exclude_doi: Sources to leave out of a fit over several, by DOI or else by file name.

    Example:
        >>> (data,) = thermoml.datasets(thermoml.read("examples/equation-antoine.xml"))
        >>> wagner = thermoml.fit_equation(data, "Wagner", critical_temperature=513.9)
        >>> round(wagner.boiling_temperature(101.325))
        351
    """
    request = Request(fit_form(form), terms, critical_temperature, critical_pressure, robust)
    if not isinstance(dataset, DataSet):
        # It needs pyarrow, which a single data set does not.
        from .many import fit_many

        excluded = [exclude_doi] if isinstance(exclude_doi, str) else list(exclude_doi)
        return fit_many(dataset, request, series, bindings, excluded)
    if exclude_doi:
        raise EquationError("exclude_doi is for a list of data sets or a table")
    measured = Measured(f"data set {dataset.number}", *_choose(dataset, series))
    add_fitted_equation(request, [measured], dataset, measured)
    return bind_all([dataset], {})[-1]


def _choose(dataset: DataSet, series: PropertySeries | None) -> tuple[PropertySeries, Series]:
    properties = [each for each in dataset.properties if series in (None, each)]
    if len(properties) != 1:
        names = "; ".join(each.label for each in dataset.properties)
        raise EquationError(
            f"data set {dataset.number}: pick one of its properties as series: {names}"
        )
    has_value = np.isfinite(properties[0].values)
    varying = [
        each
        for each in dataset.variables
        if len(np.unique(each.values[has_value & np.isfinite(each.values)])) > 1
    ]
    if len(varying) != 1:
        names = "; ".join(each.label for each in varying) or "none does"
        raise EquationError(f"data set {dataset.number}: exactly one variable must vary: {names}")
    if any(
        each.node is None or not isinstance(each.number, int)
        for each in (properties[0], varying[0])
    ):
        raise EquationError(
            f"data set {dataset.number}: its quantities lack the numbers to link to"
        )
    return properties[0], varying[0]
