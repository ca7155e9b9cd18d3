"""The points that belong to an equation, and how far they lie from it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, cast

import numpy as np

from ....generated.thermoml import classes
from ....runtime.problems import collecting_warnings, warn
from ....runtime.wording import plural
from ...common.bindings import view
from ...equations.arguments import EquationError, EquationWarning
from ...equations.functions import Array
from ...equations.regression import Mask
from ..data.datasets import DataSet, datasets
from ..data.fields import chosen, text
from ..data.series import Series
from .equation import BoundEquation, element_of
from .links import EquationVariable, block_of
from .sampling import data
from .weights import recorded_weights

if TYPE_CHECKING:
    import pyarrow as pa

_VAPOR_PRESSURE = [("Vapor or sublimation pressure", "kPa"), ("Temperature", "K")]
_BOILING = [("Pressure", "kPa"), ("Boiling temperature at pressure P", "K")]
"""The same two quantities, where the other one was measured."""


class Points(NamedTuple):
    """Those of one data set, in the equation's units."""

    source: str | None
    """None for the equation's own data set."""
    series: Series
    """The property that was measured."""
    values: Array
    arguments: dict[EquationVariable, Array]
    weights: Array | None
    """Those of a robust fit."""

    @property
    def is_set_aside(self) -> Mask:
        return np.zeros(len(self.values), np.bool_) if self.weights is None else self.weights == 0


class _Compared(NamedTuple):
    """Arrays with an entry for each point at which the equation has a value."""

    x: Array
    value: Array
    fitted: Array
    weight: Array


def deviations(equation: BoundEquation, *, by_point: bool = False) -> pa.Table:
    """How far the points of an equation lie from it, with a row for each source.

    The columns are `source`, `points`, the `lowest` and `highest` value of the first variable,
    in `variable_unit`, and the `mean`, `rms` and `largest` of point less equation, in `unit`.
    That is % of the equation's value, unless this reaches zero. A robust fit adds how many points
    were `set_aside`, and their `weights` in order.

    Args:
        equation: One whose data set has points, or that was fitted to several data sets.
        by_point: Give a row for each point instead: `source`, `variable` in `variable_unit`,
            `value` and `fitted` in `value_unit`, `deviation` in `unit`, and `weight`. That is 1
            unless a robust fit lowered it, and 0 for a point that was set aside.

    Example:
        >>> (antoine,) = thermoml.equations(thermoml.read("examples/equation-antoine.xml"))
        >>> thermoml.deviations(antoine).select(["lowest", "highest", "unit"]).to_pylist()
        [{'lowest': 295.0, 'highest': 370.0, 'unit': '%'}]
    """
    import pyarrow as pa

    if not isinstance(cast("object", equation), BoundEquation):
        raise EquationError(f"expected a BoundEquation, not {type(equation).__name__}")
    dataset = equation.dataset
    every = points_of(equation, [] if len(dataset) else datasets(dataset.report))
    by_source = _compared(equation, every)
    is_relative = all((each.fitted[each.weight > 0] > 0).all() for each in by_source.values())
    units = {"variable_unit": equation.variables[0].unit, "value_unit": equation.unit}
    units["unit"] = "%" if is_relative else equation.unit
    rows: list[dict[str, object]] = []
    for source, each in by_source.items():
        with np.errstate(all="ignore"):
            off = 100 * (each.value / each.fitted - 1) if is_relative else each.value - each.fitted
            parts = _point_rows(each, off) if by_point else [_source_row(each, off)]
        rows += ({"source": source, **units, **part} for part in parts)
    is_robust = any(each.weights is not None for each in every)
    return pa.Table.from_pylist(rows, schema=_schema(by_point, is_robust))


def _compared(equation: BoundEquation, every: Sequence[Points]) -> dict[str, _Compared]:
    by_source: dict[str, list[Array]] = {}
    undefined = 0
    for each in every:
        arguments = {variable.symbol: values for variable, values in each.arguments.items()}
        if each.weights is None:
            fitted, weights = equation(**arguments), np.ones(len(each.values))
        else:
            # The points that were set aside may well lie outside the valid range.
            with collecting_warnings():
                fitted, weights = equation(**arguments), np.nan_to_num(each.weights)
        columns = np.array([next(iter(arguments.values())), each.values, fitted, weights])
        is_whole = np.isfinite(columns).all(axis=0)
        if each.weights is not None:
            undefined += int((np.isfinite(columns[:2]).all(axis=0) & ~is_whole).sum())
        if is_whole.any():
            source = each.source or f"data set {equation.dataset.number}"
            by_source.setdefault(source, []).append(columns[:, is_whole])
    if not by_source:
        raise EquationError(f"equation {equation.number} has no points to compare with")
    if undefined:
        count = plural(undefined, "point")
        warn(f"left out {count} where equation {equation.number} is undefined", EquationWarning)
    return {source: _Compared(*np.hstack(parts)) for source, parts in by_source.items()}


def _source_row(points: _Compared, off: Array) -> dict[str, object]:
    return {
        "points": len(off),
        "lowest": points.x.min(),
        "highest": points.x.max(),
        "mean": off.mean(),
        "rms": np.sqrt(np.mean(off**2)),
        "largest": off[np.abs(off).argmax()],
        "set_aside": int((points.weight == 0).sum()),
        "weights": points.weight.tolist(),
    }


def _point_rows(points: _Compared, off: Array) -> list[dict[str, object]]:
    names = "variable", "value", "fitted", "weight", "deviation"
    return [dict(zip(names, row, strict=True)) for row in np.array([*points, off]).T.tolist()]


def _schema(by_point: bool, is_robust: bool) -> pa.Schema:
    import pyarrow as pa

    from ...common.tables import with_unit, with_unit_column

    def in_unit(column: str, *names: str) -> list[pa.Field[Any]]:
        numbers = (with_unit_column(name, column, "thermoml") for name in names)
        return [*numbers, pa.field(column, pa.string())]

    fields: list[pa.Field[Any]] = [pa.field("source", pa.string())]
    if by_point:
        fields += in_unit("variable_unit", "variable") + in_unit("value_unit", "value", "fitted")
        return pa.schema([*fields, *in_unit("unit", "deviation"), with_unit("weight", "")])
    fields.append(pa.field("points", pa.int64()))
    fields += in_unit("variable_unit", "lowest", "highest")
    fields += in_unit("unit", "mean", "rms", "largest")
    if is_robust:
        fields += [pa.field("set_aside", pa.int64()), pa.field("weights", pa.list_(pa.float64()))]
    return pa.schema(fields)


def points_of(equation: BoundEquation, blocks: Sequence[DataSet]) -> list[Points]:
    """Those of its own data set; or if that has none, of the `blocks` whose source it cites."""
    own, result = equation.dataset, equation.result
    variables = equation.variables
    if not (result and result.series and variables) or result.series not in own.properties:
        return []
    if any(each.series not in own.variables for each in variables):
        return []
    if len(own):
        weights = recorded_weights(element_of(equation), result.series)
        arguments = {each: data(each) for each in variables}
        points = Points(None, result.series, data(result), arguments, weights)
        is_whole = all(
            len(each) == len(own) for each in (points.values, *points.arguments.values())
        )
        return [points] if is_whole else []
    cited = _cited(result.series)
    pooled: list[Points] = []
    for block in blocks:
        source = text(block_of(block).s_contributor)
        is_cited = source in cited and _system(block) == _system(own)
        if is_cited and (twins := _twins(result, variables, block)):
            values, *settings = (each.values for each in twins)
            measured = next(each for each in twins if each.role == "property")
            weights = recorded_weights(element_of(equation), measured)
            arguments = dict(zip(variables, settings, strict=True))
            pooled.append(Points(source, measured, values, arguments, weights))
    return pooled


def _twins(
    result: EquationVariable, variables: Sequence[EquationVariable], block: DataSet
) -> list[Series]:
    """What another data set has for the result and for each variable; empty unless it has all."""
    quantities: list[Series] = [*block.variables, *block.properties]
    is_vapor_pressure = [(each.name, each.unit) for each in (result, *variables)] == _VAPOR_PRESSURE
    if is_vapor_pressure and [(each.name, each.unit) for each in quantities] == _BOILING:
        return quantities
    twins = [_twin(result, block.properties), *(_twin(v, block.variables) for v in variables)]
    return list(filter(None, twins)) if all(twins) else []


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
