"""One equation for several data sets, or for the rows of a table."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, cast

import pyarrow as pa
import pyarrow.compute as pc

from .....generated.thermoml.classes import DataReport
from .....runtime.node import Node
from .....runtime.problems import collecting_warnings
from ....common.bindings import in_bindings, view
from ....equations.arguments import EquationError
from ...authoring.names import names_of
from ...authoring.reports import cite, new_report
from ...data.datasets import DataSet, datasets
from ...data.series import PropertySeries
from ...plot.papers import system_name
from ...table import table
from ...table.columns import SOURCE
from ..catalog import bind_all
from ..equation import BoundEquation
from ..links import block_of
from .critical_point import with_critical_point
from .pooled_report import fill_report
from .pooling import Pool
from .solving import Request, fitted_element
from .states import only_variable, states_of

_STATE = ("Temperature", "Pressure")
_UNCERTAINTIES = pa.struct([pa.field(name, pa.float64()) for name in _STATE])


def fit_many(
    data: object, request: Request, series: PropertySeries | None, bindings: object
) -> BoundEquation:
    given: list[Any] = list(data) if isinstance(data, Sequence) else []
    if isinstance(data, pa.Table):
        rows = data
    elif given and all(isinstance(each, DataSet) for each in given):
        rows, bindings = _rows_of(given), bindings or given[0].report
    else:
        kind = type(data).__name__
        raise EquationError(f"expected a data set, a list of them or an Arrow table, not {kind}")
    if series is not None:
        if not isinstance(cast("object", series), PropertySeries):
            raise EquationError("series is one of a data set's `properties`")
        rows = rows.filter(pc.field("property") == series.name)
    return _fit_rows(rows, request, bindings)


def _fit_rows(rows: pa.Table, request: Request, bindings: object) -> BoundEquation:
    pool = Pool(rows)
    kind = pool.only_kind(request.is_vapor_pressure)
    title = f"{kind.property} of {system_name(kind.system)}: a fit of the form {request.form}"
    report = in_bindings(new_report(cite(title)), bindings)
    sources = pool.sources(kind)
    states = states_of(sources, kind, names_of(report))
    variable = only_variable([state for own in states for state in own], kind)
    fill_report(report, kind, sources, states, variable)
    *measured, own = blocks = datasets(report)
    request = with_critical_point(request, pool, kind.system, own.components[0])
    columns = [(each.properties[0], each.variables[0]) for each in measured]
    block_of(own).equation.append(fitted_element(request, columns, (1, 1)))
    return bind_all(blocks, {})[-1]


def _rows_of(given: Sequence[DataSet]) -> pa.Table:
    """Each once, with the uncertainties of T and p, which the table lacks."""
    reports: dict[int, tuple[Node, dict[int, DataSet]]] = {}
    for each in given:
        reports.setdefault(id(each.report), (each.report, {}))[1][each.number] = each
    parts: list[pa.Table] = []
    for number, (report, own) in enumerate(reports.values(), 1):
        document = view(report, DataReport)
        with collecting_warnings():  # `datasets` gave them already.
            rows = table(document).filter(pc.field("dataset").isin(list(own)))
        stated = {at: _uncertainties(each) for at, each in own.items()}
        places = zip(rows["dataset"].to_pylist(), rows["point"].to_pylist(), strict=True)
        tables = [
            {name: u[cast("int", point) - 1] for name, u in stated[cast("int", at)].items()}
            for at, point in places
        ]
        title = (document.citation and document.citation.s_title) or "untitled"
        name = f"report {number}: {title}".replace("/", " ")
        rows = rows.append_column("condition_uncertainties", pa.array(tables, _UNCERTAINTIES))
        parts.append(rows.append_column(SOURCE, pa.array([name] * len(tables), pa.string())))
    return pa.concat_tables(parts)


def _uncertainties(data: DataSet) -> dict[str, list[float]]:
    conditions = (each for each in data.variables + data.constraints if each.name in _STATE)
    return {each.name: each.standard_uncertainty.tolist() for each in conditions}
