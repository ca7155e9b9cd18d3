"""Equations as curves with their uncertainty, and the points of their data set beside them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ....runtime.errors import ChemSchemaError
from ....runtime.problems import collecting_warnings
from ...common.plotting import LARGEST, drawable, label
from ...equations.arguments import EquationError
from ...equations.functions import Array
from ...equations.regression import Mask
from ..data.datasets import DataSet
from ..data.series import Series
from .catalog import bind_all
from .companions import same_system
from .deviations import Points, points_of
from .equation import BoundEquation, has_tde_covariance, model_of
from .fluids import joined
from .forms import IDEAL_GAS, RESIDUALS, full_name
from .links import EquationVariable
from .phase_diagram import draw_phase_diagram
from .sampling import span
from .symbols import spellings

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.typing import ColorType

_POINTS = 300
_MARKERS = "os^Dv<>"
_MOST_NAMED = 10
_FEW_SOURCES = 3
_ZOOM = 4


class Drawing(NamedTuple):
    panels: list[Callable[[Axes], None]]
    shown: set[Series]
    """The properties that these panels show in full, and that need none of their own."""


class _Points(NamedTuple):
    source: str | None
    series: Series
    x: Array
    y: Array
    bars: Array | None
    """Two standard uncertainties, below and above."""
    is_set_aside: Mask


class _Curve(NamedTuple):
    equation: BoundEquation
    result: EquationVariable
    axis: EquationVariable
    held: dict[EquationVariable, float]
    x: Array
    y: Array
    band: Array
    """Two standard uncertainties; NaN where they are unknown."""
    points: list[_Points]


def drawing(blocks: Sequence[DataSet]) -> Drawing:
    """A panel for each property of a system, then one for each equation's deviations."""
    diagrams, others = _phase_diagrams(bind_all(blocks, {}))
    groups: dict[object, list[_Curve]] = {}
    # A curve is cut off where it is undefined, which says as much as a warning would.
    with collecting_warnings():
        for curve in filter(None, (_curve(each, blocks) for each in others)):
            quantities = [(_name(each), each.unit) for each in (curve.result, curve.axis)]
            groups.setdefault((curve.equation.dataset.system, *quantities), []).append(curve)
    picture = Drawing(
        diagrams + [partial(_draw_curves, curves) for curves in groups.values()], set()
    )
    for curves in groups.values():
        for position, curve in enumerate(curves):
            if curve.points:
                picture.panels.append(partial(_draw_deviations, curve, f"C{position % 10}"))
                picture.shown.update(p.series for p in curve.points if np.isfinite(p.x + p.y).all())
    return picture


def _phase_diagrams(
    equations: Sequence[BoundEquation],
) -> tuple[list[Callable[[Axes], None]], list[BoundEquation]]:
    """A panel for each equation of state with a critical point, and the equations that remain."""
    panels: dict[object, Callable[[Axes], None]] = {}
    drawn: set[BoundEquation] = set()
    for each in equations:
        with suppress(ChemSchemaError):
            if full_name(each.name) not in RESIDUALS:
                continue
            if np.isfinite((fluid := joined(each)).critical_temperature):
                panels[fluid.name, *each.parameters.items()] = partial(draw_phase_diagram, fluid)
                own = same_system(equations, each.dataset)
                drawn |= {each, *(e for e in own if full_name(e.name) == IDEAL_GAS)}
    return list(panels.values()), [each for each in equations if each not in drawn]


def _curve(equation: BoundEquation, blocks: Sequence[DataSet]) -> _Curve | None:
    """Against temperature, with any other variable at the middle of its range.

    A Helmholtz energy that gives no phase diagram goes against density on its hottest isotherm.
    """
    result = equation.result
    if equation.problem or result is None:
        return None
    model = model_of(equation)
    free = {each: span(each, model) for each in model.needed if model.default(each) is None}
    spans = {each: ends for each, ends in free.items() if ends}
    varying = [each for each, (low, high) in spans.items() if low < high]
    if len(spans) < len(free) or not varying:
        return None
    axis = min(varying, key=lambda e: (e.symbol not in spellings("Density"), not e.is_temperature))
    # Closer at the ends, where a curve may turn sharply into the critical point.
    low, high = spans.pop(axis)
    x = np.clip(low + (high - low) * np.sin(np.linspace(0, np.pi / 2, _POINTS)) ** 2, low, high)
    held = {e: high if e.is_temperature else (low + high) / 2 for e, (low, high) in spans.items()}
    arguments = {axis.symbol: x, **{each.symbol: np.array(value) for each, value in held.items()}}
    y = drawable(equation(**arguments))
    if not np.isfinite(y).any():
        return None
    # Points at several values of another variable do not belong on one curve.
    own = [] if held or _varies_otherwise(equation.dataset, axis) else points_of(equation, blocks)
    points = [_points(each, equation, axis) for each in own if axis in each.arguments]
    points = [each for each in points if np.isfinite(each.x + each.y).any()]
    return _Curve(equation, result, axis, held, x, y, _band(equation, arguments, y), points)


def _band(equation: BoundEquation, arguments: dict[str, Array], y: Array) -> Array:
    try:
        width = drawable(equation.standard_uncertainty(**arguments))
    except EquationError:
        return y * np.nan
    return width if has_tde_covariance(equation) else 2 * width


def _points(points: Points, equation: BoundEquation, axis: EquationVariable) -> _Points:
    bars: Array | None = 2 * drawable(np.array(points.series.error_bars()))
    x, y = drawable(points.arguments[axis]), drawable(points.values)
    if points.source and points.series.unit == axis.unit != equation.unit:
        # The uncertainty of a boiling temperature, carried through the slope.
        step = 1e-6 * x
        slope = (equation(**{axis.symbol: x}) - equation(**{axis.symbol: x - step})) / step
        bars = drawable(bars * np.abs(slope))
    elif points.series.unit != equation.unit:
        bars = None
    return _Points(points.source, points.series, x, y, bars, points.is_set_aside)


def _varies_otherwise(dataset: DataSet, axis: EquationVariable) -> bool:
    return any(len(np.unique(e.values)) > 1 for e in dataset.variables if e is not axis.series)


def _draw_curves(curves: Sequence[_Curve], axes: Axes) -> None:
    first = curves[0]
    values = np.concatenate([curve.y for curve in curves])
    is_exponential = first.result.is_pressure or "viscosity" in first.result.name.lower()
    # A fitted melting pressure may dip below zero at the triple point.
    if is_exponential and (values <= 0).mean() < 0.02:
        values = np.where(values > 0, values, np.nan)
    least, most = np.nanmin(values, initial=LARGEST), np.nanmax(values, initial=0)
    if 0 < least * (100 if is_exponential else 1e5) < most:
        axes.set_yscale("log")
    colors = [axes.plot(c.x, c.y, label=_legend(c))[0].get_color() for c in curves]
    drawn: set[Series] = set()
    for curve, color in zip(curves, colors, strict=True):
        _draw_points(axes, [each for each in curve.points if each.series not in drawn], color)
        drawn.update(each.series for each in curve.points)
    # The scale follows the curves: a poor covariance can make a band wider by many orders.
    axes.set_ylim(axes.get_ylim())
    for curve, color in zip(curves, colors, strict=True):
        _draw_band(axes, curve.x, curve.y, curve.band, color)
    _mark_set_aside(axes, [each for curve in curves for each in curve.points])
    _finish(axes, curves, _axis_label(first.result))


def _draw_deviations(curve: _Curve, color: ColorType, axes: Axes) -> None:
    """On the scale of the property, good data and their uncertainty vanish in the line."""
    with collecting_warnings():
        at_points = [drawable(curve.equation(**{curve.axis.symbol: p.x})) for p in curve.points]
    at_kept = (y[~p.is_set_aside] for p, y in zip(curve.points, at_points, strict=True))
    is_relative = np.nanmin(np.concatenate([curve.y, *at_kept])) > 0
    shifted: list[_Points] = []
    with np.errstate(all="ignore"):
        band = drawable(curve.band / (curve.y / 100 if is_relative else 1.0))
        for points, fitted in zip(curve.points, at_points, strict=True):
            scale = fitted / 100 if is_relative else 1.0
            bars = None if points.bars is None else drawable(points.bars / scale)
            shifted.append(points._replace(y=drawable((points.y - fitted) / scale), bars=bars))
    axes.plot(curve.x, 0 * curve.y, color=color, label=_legend(curve))
    # A long legend would hide the points, and the panel of the curve has it already.
    _draw_points(axes, shifted, color, _MOST_NAMED if len(shifted) <= _FEW_SOURCES else 0)
    _draw_band(axes, curve.x, 0 * curve.y, band, color)
    # Room for the legend.
    axes.margins(y=0.25)
    _zoom_to_kept(axes, shifted)
    _mark_set_aside(axes, shifted)
    unit = "%" if is_relative else curve.result.unit
    _finish(axes, [curve], _with_unit("Deviation from the equation", unit))


def _draw_points(
    axes: Axes, every: Sequence[_Points], color: ColorType, most_named: int = _MOST_NAMED
) -> None:
    """Those of several sources differ in colour and marker."""
    sources = list(dict.fromkeys(points.source for points in every))
    named: set[str | None] = set()
    for source, _, x, y, bars, _ in every:
        number = sources.index(source)
        axes.errorbar(
            x,
            y,
            yerr=bars if bars is not None and np.isfinite(bars + y).any() else None,
            fmt=_MARKERS[number % len(_MARKERS)],
            markersize=4,
            elinewidth=1,
            color=color if source is None else f"C{1 + number % 9}",
            markerfacecolor="white",
            label=label(source or "Data") if source not in named and number < most_named else None,
        )
        named.add(source)


def _mark_set_aside(axes: Axes, every: Sequence[_Points]) -> None:
    """A cross on each, or on the edge for one that lies beyond it."""
    if any(each.is_set_aside.any() for each in every):
        x, y = np.hstack([np.array([each.x, each.y])[:, each.is_set_aside] for each in every])
        limits = axes.set_ylim(axes.get_ylim())
        style: dict[str, Any] = {"color": "black", "markersize": 8, "clip_on": False, "zorder": 3}
        axes.plot(x, np.clip(y, *limits), "x", label="Set aside", **style)


def _zoom_to_kept(axes: Axes, every: Sequence[_Points]) -> None:
    """A point that is off by a factor of ten would flatten all others."""
    if any(each.is_set_aside.any() for each in every):
        kept = np.concatenate([each.y[~each.is_set_aside] for each in every])
        reach = _ZOOM * np.nanmax(np.abs(kept), initial=0.0)
        low, high = axes.get_ylim()
        if reach > 0:
            axes.set_ylim(max(low, -reach), min(high, reach))


def _draw_band(axes: Axes, x: Array, y: Array, width: Array, color: ColorType) -> None:
    if np.isfinite(width).any():
        axes.fill_between(x, y - width, y + width, color=color, alpha=0.2, lw=0)


def _finish(axes: Axes, curves: Sequence[_Curve], y_label: str) -> None:
    axes.set_title(label(curves[0].equation.dataset.system), fontsize="medium")
    axes.set_xlabel(_axis_label(curves[0].axis))
    axes.set_ylabel(y_label)
    if len(curves) <= 10:
        bars = (p.bars for curve in curves for p in curve.points if p.bars is not None)
        kinds = {"bands": [curve.band for curve in curves], "bars": bars}
        shown = [kind for kind, sizes in kinds.items() if any(np.isfinite(s).any() for s in sizes)]
        title = f"{' and '.join(shown).capitalize()}: two standard uncertainties" if shown else None
        axes.legend(fontsize="x-small", title=title, title_fontsize="x-small")


def _name(variable: EquationVariable) -> str:
    return variable.series.label if variable.series else variable.name


def _axis_label(variable: EquationVariable) -> str:
    return _with_unit(_name(variable), variable.unit)


def _with_unit(name: str, unit: str | None) -> str:
    if unit is None or unit == "1":
        return label(name, 40)
    return label(f"{name} / ({unit})" if "/" in unit else f"{name} / {unit}", 40)


def _legend(curve: _Curve) -> str:
    series = curve.result.series
    parts = [
        curve.equation.name.removeprefix("ThermoML."),
        *map(str, series.phases if series else ()),
    ]
    parts += [f"{each.symbol} = {value:g} {each.unit or ''}" for each, value in curve.held.items()]
    return label(", ".join(parts))
