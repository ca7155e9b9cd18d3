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
from .critical_point import with_critical_point
from .pooled_report import fill_report
from .pooling import Pool, without_sources
from .problems import Request
from .samples import Measured
from .solving import add_fitted_equation
from .states import only_variable, states_of


def fit_many(
    data: object,
    request: Request,
    series: PropertySeries | None,
    bindings: object,
    excluded: Sequence[str],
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
    return _fit_rows(without_sources(rows, excluded), request, bindings)


def _fit_rows(rows: pa.Table, request: Request, bindings: object) -> BoundEquation:
    pool = Pool(rows)
    kind = pool.only_kind(request.is_vapor_pressure)
    title = f"{kind.property} of {system_name(kind.system)}: a fit of the form {request.form}"
    report = in_bindings(new_report(cite(title)), bindings)
    sources = pool.sources(kind)
    states = states_of(sources, kind, names_of(report))
    variable = only_variable([state for own in states for state in own], kind)
    fill_report(report, kind, sources, states, variable, request.robust)
    *measured, last = blocks = datasets(report)
    request = with_critical_point(request, pool, kind.system, last.components[0])
    columns = [
        Measured(source.name, each.properties[0], each.variables[0])
        for source, each in zip(sources, measured, strict=True)
    ]
    add_fitted_equation(request, columns, last, Measured("", last.properties[0], last.variables[0]))
    return bind_all(blocks, {})[-1]


def _rows_of(given: Sequence[DataSet]) -> pa.Table:
    """Those of each data set once."""
    reports: dict[int, tuple[Node, set[int]]] = {}
    for each in given:
        reports.setdefault(id(each.report), (each.report, set()))[1].add(each.number)
    parts: list[pa.Table] = []
    for number, (report, chosen) in enumerate(reports.values(), 1):
        document = view(report, DataReport)
        with collecting_warnings():  # `datasets` gave them already.
            rows = table(document).filter(pc.field("dataset").isin(list(chosen)))
        title = (document.citation and document.citation.s_title) or "untitled"
        name = f"report {number}: {title}".replace("/", " ")
        parts.append(rows.append_column(SOURCE, pa.array([name] * rows.num_rows, pa.string())))
    return pa.concat_tables(parts)
