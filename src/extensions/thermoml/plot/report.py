"""Data with error bars, one panel for each property and abscissa, beside the equations."""

from __future__ import annotations

from collections import Counter, defaultdict
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....runtime.errors import ChemSchemaError
from ....runtime.problems import collecting_warnings
from ....runtime.wording import listed
from ...common.plotting import drawable, label, panels
from ..data.datasets import DataSet, datasets
from ..data.equilibria import binary_points
from ..data.fields import Number
from ..data.points import stated
from ..data.resolution import Resolution
from ..data.series import PropertySeries, Series
from ..data.uncertainty import Floats
from ..equations.plot import drawing
from ..table.values import values_table
from ..table.vle import vle_table
from . import style
from .diagrams import diagrams_of_blocks
from .equilibria import equilibrium_panels

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from ....generated.thermoml.classes import DataReport

_MOST_CURVES = 10
_MOST_NOTED = 3


class _Curve(NamedTuple):
    dataset: DataSet
    y: PropertySeries
    x: Series | None
    points: NDArray[np.intp]
    conditions: list[str]


def plot(report: DataReport, figure: Figure) -> None:
    blocks = datasets(report)
    equations = drawing(blocks)
    diagrams, in_diagrams = _equilibria(report)
    groups: defaultdict[tuple[str, str], list[_Curve]] = defaultdict(list)
    for dataset in blocks:
        for y in dataset.properties:
            is_shown = y in equations.shown or (dataset.number, y.number) in in_diagrams
            for curve in () if is_shown else _curves(dataset, y):
                x_label = _axis_label(curve.x, dataset) if curve.x else ""
                groups[_axis_label(y, dataset), x_label].append(curve)
    if not (groups or diagrams or equations.panels):
        raise ChemSchemaError("the report has neither values nor equations to draw")
    predicted = [
        f"{y.name} in data set {dataset.number}"
        for dataset in blocks
        for y in dataset.properties
        if y.origin == "predicted"
    ]
    if predicted:
        style.note_predicted(figure, listed(predicted, _MOST_NOTED))
    # Only so many panels are shown: phase diagrams, the richest data, equations, single values.
    sizes = {labels: max(len(curve.points) for curve in groups[labels]) for labels in groups}
    ordered: list[style.Panel] = [
        partial(_draw_panel, groups[labels], *labels)
        for labels in sorted(groups, key=lambda labels: -sizes[labels])
    ]
    rich = sum(size > 1 for size in sizes.values())
    ordered[rich:rich] = equations.panels
    ordered[:0] = diagrams
    for axes, draw in zip(panels(figure, len(ordered)), ordered, strict=False):
        draw(axes)


def _equilibria(report: DataReport) -> tuple[list[style.Panel], set[tuple[int, Number]]]:
    """The diagrams, and the numbers of each data set and property that they show in full."""
    blocks = Resolution(report).blocks
    diagrams, whole = diagrams_of_blocks(blocks)
    points = binary_points(blocks)
    if not points:
        return diagrams, whole
    shown = Counter((point.block.position, each) for point in points for each in point.measured)
    whole |= {
        (at, c.number) for (at, c), count in shown.items() if count >= len(list(stated(c.cells)))
    }
    # The data sets have warned of all this already.
    with collecting_warnings():
        values = values_table(report)
    return equilibrium_panels(vle_table(values)) + diagrams, whole


def _axis_label(series: Series, dataset: DataSet) -> str:
    is_ambiguous = series.compound and series.phase and len(dataset.phases) > 1
    name = f"{series.label} in {series.phase}" if is_ambiguous else series.label
    return style.axis_label(name, series.unit)


def _curves(dataset: DataSet, y: PropertySeries) -> list[_Curve]:
    """Against the variable with the most levels; the others split the points into curves."""
    levels = {each: style.levels(each.values) for each in dataset.variables}
    usable = [each for each in levels if _is_finite(each.values).any()]
    usable.sort(key=lambda each: -levels[each].max())
    x = usable[0] if usable else None
    stated = _is_finite(y.values) | _is_finite(y.lower_limits) | _is_finite(y.upper_limits)
    points = np.flatnonzero(stated & _is_finite(x.values) if x else stated)
    by_level: defaultdict[tuple[int, ...], list[int]] = defaultdict(list)
    for point in points.tolist():
        by_level[tuple(levels[each][point] for each in usable[1:])].append(point)
    groups = [np.array(at) for at in by_level.values()]
    own = getattr(y.node, "n_temperature_k", None)
    curves = []
    for at in groups if len(groups) <= _MOST_CURVES else [points]:
        texts = [_condition(each, at) for each in (*usable[1:], *dataset.constraints)]
        curves.append(_Curve(dataset, y, x, at, texts + ([f"{own:g} K"] if own else [])))
    return curves


def _condition(series: Series, points: NDArray[np.intp]) -> str:
    text = style.span(series.values[points], series.unit)
    return text if series.name in ("Temperature", "Pressure") else f"{series.label} {text}"


def _is_finite(values: Floats) -> NDArray[np.bool_]:
    return ~np.isnan(drawable(values))


def _draw_panel(curves: list[_Curve], y_label: str, x_label: str, axes: Axes) -> None:
    # One kind of bar for a panel: the expanded uncertainty if every curve with bars has it.
    has = [
        [bool(_is_finite(np.array(c.y.error_bars(expanded=e))).any()) for e in (False, True)]
        for c in curves
    ]
    expanded = all(far or not near for near, far in has)
    shared, names = _names(curves)
    for position, (curve, name) in enumerate(zip(curves, names, strict=True)):
        at = curve.points
        x = curve.x.values[at] if curve.x else np.full(len(at), float(position))
        colour, is_predicted = style.colour(position), curve.y.origin == "predicted"
        axes.errorbar(
            x,
            drawable(curve.y.values[at]),
            _bars(curve.y, at, expanded),
            _bars(curve.x, at, expanded) if curve.x else None,
            fmt=style.PREDICTED_MARKER if is_predicted else style.marker(position // 10),
            color=colour,
            markersize=3.5,
            elinewidth=0.8,
            capsize=1.5,
            label=label(name, 36) if position < style.MOST_LEGEND_ENTRIES else None,
        )
        for marker, limits in (("^", curve.y.lower_limits), ("v", curve.y.upper_limits)):
            if _is_finite(limits[at]).any():
                axes.plot(x, drawable(limits[at]), marker, color=colour, markerfacecolor="none")

    axes.ticklabel_format(useOffset=False)
    axes.set_ylabel(label(y_label, 42))
    axes.set_title(label(shared, 70), fontsize="small")
    bars = (
        f"bars: {'expanded' if expanded else 'standard'} uncertainty" if any(map(any, has)) else ""
    )
    axes.set_xlabel(label(x_label) + (f"\n({bars})" if bars else ""))
    if not x_label:
        ticks = [label(name, 28) for name in names]
        axes.set_xticks(
            range(len(ticks)), ticks, fontsize="xx-small", rotation=90 if len(ticks) > 3 else 0
        )
        axes.set_xlim(-0.5, len(ticks) - 0.5)
    elif len(curves) > 1 or curves[0].y.origin == "predicted":
        style.add_legend(axes, len(curves))
    if x_label.startswith("Temperature"):
        values = np.concatenate([curve.y.values[curve.points] for curve in curves])
        style.scale_against_temperature(axes, values, curves[0].y.unit)


def _names(curves: list[_Curve]) -> tuple[str, list[str]]:
    """What all curves share, for the title, and what tells each apart."""
    rows = [[c.dataset.system, *map(str, c.y.phases), *c.conditions] for c in curves]
    shared = [text for text in rows[0] if all(text in row for row in rows)]
    names = [", ".join(text for text in row if text not in shared) for row in rows]
    for at, curve in enumerate(curves):
        mark = style.PREDICTED if curve.y.origin == "predicted" else ""
        names[at] = mark + (names[at] or f"data set {curve.dataset.number}")
    return ", ".join(shared), names


def _bars(series: Series, points: NDArray[np.intp], expanded: bool) -> Floats | None:
    sizes = drawable(np.abs(np.array(series.error_bars(expanded=expanded))[:, points]))
    return None if np.isnan(sizes).all() else sizes
