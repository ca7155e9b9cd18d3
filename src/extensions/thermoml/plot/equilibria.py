"""T-x-y and p-x-y diagrams from a table of the kind `vle`, one system a panel."""

from __future__ import annotations

from collections import defaultdict
from functools import partial
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ...common.plotting import drawable, label
from ..data.uncertainty import Floats
from ..table.systems import System
from . import style
from .papers import shared_systems, sources, system_name

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Fixed: TypeAlias = Literal["T", "p", "x"]
Points: TypeAlias = dict[str, Floats]
"""By symbol; "uT" and so on are the standard uncertainties."""

_COLUMNS = {
    "T": "temperature_K",
    "p": "pressure_kPa",
    "x": "x_1",
    "y": "y_1",
    "uT": "temperature_uncertainty_K",
    "up": "pressure_uncertainty_kPa",
    "ux": "x_1_uncertainty",
    "uy": "y_1_uncertainty",
}
_AXES = {"T": ("Temperature", "K"), "p": ("Pressure", "kPa")}
_WAVERING = {"T": 0.3, "p": 0.01, "x": 0.0}
"""How far the points of one isotherm (in K) or isobar (in ln p) may lie apart."""


class _Diagram(NamedTuple):
    system: System
    fixed: Fixed
    ordinate: str


class _Curve(NamedTuple):
    source: str
    points: Points


def equilibrium_panels(table: pa.Table) -> list[style.Panel]:
    """The richest first."""
    own, shared = shared_systems(table)
    numbers = {s: drawable(table[name].to_numpy()) for s, name in _COLUMNS.items()}
    names = zip(own, table["component_1"].to_pylist(), strict=True)
    is_swapped = np.array([system[0].name != name for system, name in names], np.bool_)
    for symbol in "xy":
        numbers[symbol] = np.where(is_swapped, 1 - numbers[symbol], numbers[symbol])
    sets: defaultdict[tuple[System, str, object], list[int]] = defaultdict(list)
    for row, key in enumerate(
        zip(shared, sources(table), table["dataset"].to_pylist(), strict=True)
    ):
        sets[key].append(row)

    # Blocks that were not joined still belong in one diagram, on one curve.
    diagrams: defaultdict[tuple[System, Fixed], defaultdict[str, list[int]]]
    diagrams = defaultdict(lambda: defaultdict(list))
    for (system, source, _), rows in sets.items():
        diagrams[system, _fixed(_taken(numbers, rows))][source] += rows
    has_sources = len({source for _, source, _ in sets}) > 1
    panels: list[style.Panel] = []
    for (system, fixed), by_source in sorted(
        diagrams.items(), key=lambda each: -sum(map(len, each[1].values()))
    ):
        ordinate = "T" if fixed == "p" else "p"
        # A point that could not be joined with its ordinate still has x and y.
        for symbol, is_lacking in ((ordinate, False), ("y", True)):
            curves = [
                _Curve(source, _taken(points, at))
                for source, rows in by_source.items()
                if (kept := [r for r in rows if np.isnan(numbers[ordinate][r]) == is_lacking])
                for points in [_taken(numbers, kept)]
                for at in _groups(points, fixed)
            ]
            if curves:
                panels.append(partial(_draw, _Diagram(system, fixed, symbol), curves, has_sources))
    return panels


def _taken(points: Points, rows: list[int] | NDArray[np.intp]) -> Points:
    return {symbol: values[rows] for symbol, values in points.items()}


def _fixed(points: Points) -> Fixed:
    """What a data set keeps constant. With "x", it is no diagram over the composition."""
    symbols: tuple[Fixed, ...] = ("T", "p")
    counts = {s: len(_groups(points, s)) for s in symbols if not np.isnan(points[s]).any()}
    fixed = min(counts, key=lambda s: (counts[s], len(set(points[s]))), default=symbols[0])
    count, size = counts.get(fixed, 1), len(points["T"])
    is_scan = size > 1 and len(set(points["x"])) == 1
    return "x" if len(counts) == 2 and (is_scan or count > max(size / 2, 1)) else fixed


def _groups(points: Points, fixed: Fixed) -> list[NDArray[np.intp]]:
    """The points of each isotherm, isobar or composition."""
    with np.errstate(all="ignore"):
        values = np.nan_to_num(np.log(points["p"]) if fixed == "p" else points[fixed], nan=-1e3)
    order = np.argsort(values, kind="stable")
    starts, lowest = [], values[order[0]]
    for at, value in enumerate(values[order].tolist()):
        if value - lowest > _WAVERING[fixed]:
            starts.append(at)
            lowest = value
    return np.split(order, starts)


def _draw(diagram: _Diagram, curves: list[_Curve], has_sources: bool, axes: Axes) -> None:
    system, fixed, ordinate = diagram
    abscissas = "T" if fixed == "x" else "x" if ordinate == "y" else "xy"
    for position, curve in enumerate(curves):
        name = _condition(curve.points[fixed], fixed) + (f", {curve.source}" if has_sources else "")
        shown = label(name, 40) if position < style.MOST_LEGEND_ENTRIES else None
        for symbol in abscissas:
            order = np.argsort(curve.points[symbol], kind="stable")
            points = _taken(curve.points, order[~np.isnan(curve.points[symbol][order])])
            if len(points[symbol]):
                axes.errorbar(
                    *(points[symbol], points[ordinate]),
                    *(_bars(points[f"u{ordinate}"]), _bars(points[f"u{symbol}"])),
                    fmt=style.marker(position) + ("--" if symbol == "y" else "-"),
                    color=style.colour(position),
                    markerfacecolor="white" if symbol == "y" else style.colour(position),
                    markersize=3.5,
                    linewidth=0.8,
                    label=shown,
                )
                shown = None

    fraction = f"Mole fraction of {system[0].name}"
    names = {symbol: style.axis_label(*quantity) for symbol, quantity in _AXES.items()}
    names |= {"x": f"{fraction} in the liquid", "y": f"{fraction} in the vapour", "xy": fraction}
    notes = {"xy": ["filled: liquid; open: vapour"], "T": [f"x: {names['x']}"]}.get(abscissas, [])
    if any(_bars(c.points[f"u{s}"]) is not None for c in curves for s in abscissas + ordinate):
        notes.append("bars: standard uncertainty")
    note = label(f"({'; '.join(notes)})", 60)
    axes.set_xlabel(label(names[abscissas]) + (f"\n{note}" if notes else ""))
    axes.set_ylabel(label(names[ordinate], 42))
    axes.set_title(label(system_name(system), 60), fontsize="small")
    axes.ticklabel_format(useOffset=False)
    if fixed != "x":
        axes.set_xlim(0, 1 if axes.dataLim.x1 > 0.5 else None)
    if axes.containers:
        style.add_legend(axes, len(curves))


def _condition(values: Floats, fixed: Fixed) -> str:
    if np.isnan(values).any():
        return f"{fixed} not known"
    return (
        f"x = {style.span(values, None)}" if fixed == "x" else style.span(values, _AXES[fixed][1])
    )


def _bars(sizes: Floats) -> Floats | None:
    return None if np.isnan(sizes).all() else sizes
