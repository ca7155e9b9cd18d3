"""The points that belong to an equation, and how far they lie from it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, cast

import numpy as np

from ....generated.thermoml import classes
from ...common.bindings import view
from ...equations.arguments import EquationError
from ...equations.functions import Array
from ..data.datasets import DataSet, datasets
from ..data.fields import chosen, text
from ..data.series import Series
from .equation import BoundEquation
from .links import EquationVariable, block_of
from .sampling import data

if TYPE_CHECKING:
    import pyarrow as pa


class Points(NamedTuple):
    """Those of one data set, in the equation's units."""

    source: str | None
    """None for the equation's own data set."""
    series: Series
    values: Array
    arguments: dict[EquationVariable, Array]


def deviations(equation: BoundEquation) -> pa.Table:
    """How far the points of an equation lie from it, with a row for each source.

    The columns are `source`, `points`, the `lowest` and `highest` value of the first variable,
    in `variable_unit`, and the `mean`, `rms` and `largest` of point less equation, in `unit`.
    That is % of the equation's value, unless this reaches zero.

    Args:
        equation: One whose data set has points, or that was fitted to several data sets.

    Example:
        >>> (antoine,) = thermoml.equations(thermoml.read("examples/equation-antoine.xml"))
        >>> thermoml.deviations(antoine).select(["lowest", "highest", "unit"]).to_pylist()
        [{'lowest': 295.0, 'highest': 370.0, 'unit': '%'}]
    """
    import pyarrow as pa

    from ...common.tables import with_unit_column

    if not isinstance(cast("object", equation), BoundEquation):
        raise EquationError(f"expected a BoundEquation, not {type(equation).__name__}")
    own = equation.dataset
    by_source: dict[str, list[Array]] = {}
    for each in points_of(equation, [] if len(own) else datasets(own.report)):
        fitted = equation(**{v.symbol: values for v, values in each.arguments.items()})
        rows = np.array([next(iter(each.arguments.values())), each.values, fitted])
        if (rows := rows[:, np.isfinite(rows).all(axis=0)]).size:
            by_source.setdefault(each.source or f"data set {own.number}", []).append(rows)
    if not by_source:
        raise EquationError(f"equation {equation.number} has no points to compare with")
    joined = {source: np.hstack(parts) for source, parts in by_source.items()}
    is_relative = all((fitted > 0).all() for _, _, fitted in joined.values())
    table_rows: list[dict[str, object]] = []
    for source, (x, y, fitted) in joined.items():
        off = 100 * (y / fitted - 1) if is_relative else y - fitted
        table_rows.append(
            {"source": source, "points": len(x), "lowest": x.min(), "highest": x.max()}
            | {"variable_unit": equation.variables[0].unit, "mean": off.mean()}
            | {"rms": np.sqrt(np.mean(off**2)), "largest": off[np.abs(off).argmax()]}
            | {"unit": "%" if is_relative else equation.unit}
        )
    fields: list[pa.Field[Any]] = [
        pa.field("source", pa.string()),
        pa.field("points", pa.int64()),
        *(with_unit_column(name, "variable_unit", "thermoml") for name in ("lowest", "highest")),
        pa.field("variable_unit", pa.string()),
        *(with_unit_column(name, "unit", "thermoml") for name in ("mean", "rms", "largest")),
        pa.field("unit", pa.string()),
    ]
    return pa.Table.from_pylist(table_rows, schema=pa.schema(fields))


def points_of(equation: BoundEquation, blocks: Sequence[DataSet]) -> list[Points]:
    """Those of its own data set; or if that has none, of the `blocks` whose source it cites."""
    own, result = equation.dataset, equation.result
    variables = equation.variables
    if not (result and result.series and variables) or result.series not in own.properties:
        return []
    if any(each.series not in own.variables for each in variables):
        return []
    if len(own):
        points = Points(None, result.series, data(result), {each: data(each) for each in variables})
        is_whole = all(
            len(each) == len(own) for each in (points.values, *points.arguments.values())
        )
        return [points] if is_whole else []
    cited, wanted = _cited(result.series), [result, *variables]
    pooled: list[Points] = []
    for block in blocks:
        source = text(block_of(block).s_contributor)
        if source in cited and _system(block) == _system(own):
            pairs = [
                _twin(result, block.properties),
                *(_twin(v, block.variables) for v in wanted[1:]),
            ]
            if len(twins := list(filter(None, pairs))) == len(wanted):
                arguments = {v: twin.values for v, twin in zip(variables, twins[1:], strict=True)}
                pooled.append(Points(source, twins[0], twins[0].values, arguments))
    return pooled


def _twin(variable: EquationVariable, others: Sequence[Series]) -> Series | None:
    def marks(series: Series) -> tuple[str, list[str]]:
        return series.label, list(map(str, series.phases))

    matches = [
        e
        for e in others
        if variable.series and marks(e) == marks(variable.series) and e.unit == variable.unit
    ]
    return matches[0] if len(matches) == 1 else None


def _cited(series: Series) -> set[str]:
    """The DOIs, or else the titles, of what a critically evaluated property rests on."""
    node = view(series.node, classes.Property, classes.ReactionProperty)
    group = chosen(node.property_method_id and node.property_method_id.property_group)
    single = getattr(getattr(group, "critical_evaluation", None), "single_prop", None)
    references = view(single, classes.SingleProp).eval_single_prop_ref if single else []
    return set(filter(None, (text(each.s_doi or each.s_title) for each in references)))


def _system(dataset: DataSet) -> list[str]:
    return [dataset.system, *map(str, dataset.phases)]
