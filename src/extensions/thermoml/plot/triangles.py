"""Three mole fractions in a triangle, with the tie lines between phases."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa

from ...common.plotting import label
from ..data.uncertainty import Floats
from ..table.systems import System
from . import captions, style
from .papers import system_name
from .points import QUANTITIES, Curve, Diagram, Points, Rows, Symbol, grouped, sections

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_CORNERS = np.array([[0.5, math.sqrt(3) / 2], [0.0, 0.0], [1.0, 0.0]])
"""Of the pure components, counterclockwise from the top."""
_DIVISIONS = 5
_SIDES = (0.01, 0.025, 0.05, 0.1, 0.25, 0.5)
"""The mole fractions that the side of an enlarged corner may span."""
_TICKS = (
    ((0.015, 0.0), "left", "center"),
    ((-0.012, 0.012), "right", "center"),
    ((-0.01, -0.02), "center", "top"),
)
"""For each component's scale: how far a number stands from the side, and how it is aligned."""


class Triangle:
    """Where all points lie near one corner, as those of salts in water do, only that is shown."""

    def __init__(self, axes: Axes, system: System, fractions: Floats) -> None:
        self._axes = axes
        whole = fractions[~np.isnan(fractions).any(axis=1)]
        least = whole.min(axis=0) if len(whole) else np.zeros(3)
        self._side = next((side for side in _SIDES if 1 - least.max() <= side), 1.0)
        self._lowest = np.where(np.arange(3) == least.argmax(), 1 - self._side, 0.0)
        self._draw_frame(system)

    def places(self, fractions: Floats) -> Floats:
        """The coordinates of each row of mole fractions."""
        shares = (fractions / fractions.sum(axis=1, keepdims=True) - self._lowest) / self._side
        return np.asarray(shares @ _CORNERS)

    def mark(self, fractions: Floats, curve: Curve, *, filled: bool = True) -> None:
        places = self.places(fractions[~np.isnan(fractions).any(axis=1)])
        if len(places):
            self._axes.plot(
                *places.T,
                curve.marker,
                color=curve.colour,
                markerfacecolor=curve.colour if filled else "none",
                markersize=3.5,
                markeredgewidth=0.7,
            )

    def tie(self, one: Floats, other: Floats, curve: Curve) -> None:
        """Of the rows that have both phases."""
        from matplotlib.collections import LineCollection

        ends = np.stack([self.places(one), self.places(other)], axis=1)
        lines = list(ends[~np.isnan(ends).any(axis=(1, 2))])
        if lines:
            self._axes.add_collection(LineCollection(lines, colors=curve.colour, linewidths=0.6))

    def _draw_frame(self, system: System) -> None:
        from matplotlib.patches import Polygon

        axes = self._axes
        axes.add_patch(Polygon(_CORNERS, fill=False, linewidth=0.8))
        for at, (shift, horizontal, vertical) in enumerate(_TICKS):
            corner, after, before = np.roll(_CORNERS, -at, axis=0)
            for share in np.linspace(0, 1, _DIVISIONS + 1):
                tick, far = (share * corner + (1 - share) * each for each in (before, after))
                axes.add_patch(Polygon([tick, far], closed=False, color="0.85", lw=0.5, zorder=0))
                number = f"{self._lowest[at] + share * self._side:.3g}"
                x, y = tick + shift
                axes.text(x, y, number, ha=horizontal, va=vertical, fontsize="xx-small")
        axes.text(0.5, 0.91, label(system[0].name, 50), ha="center", va="bottom", fontsize="small")
        for x, side, member in ((-0.1, "left", system[1]), (1.1, "right", system[2])):
            axes.text(x, -0.08, label(member.name, 26), ha=side, va="top", fontsize="small")
        axes.set(xlim=(-0.1, 1.1), ylim=(-0.16, 1.0), xticks=[], yticks=[], aspect="equal")
        axes.set_frame_on(False)


def liquid_triangles(
    points: Points, rows: Rows, one: Floats, other: Floats | None = None
) -> Iterator[Diagram]:
    """One for each temperature of a system, with one liquid or the two of each tie line."""
    for section in sections(points.levels(rows, "T")):
        yield Diagram(section, partial(_draw_liquids, points, section, one, other))


def _draw_liquids(
    points: Points, rows: Rows, one: Floats, other: Floats | None, axes: Axes
) -> None:
    system, curves = points.systems[rows[0]], points.curves(rows)
    liquids = [one] if other is None else [one, other]
    triangle = Triangle(axes, system, np.concatenate([each[rows] for each in liquids]))
    for curve in curves:
        if other is None:
            triangle.mark(one[curve.rows], curve)
            continue
        is_alone = np.isnan(other[curve.rows, 0])
        tied = curve.rows[~is_alone]
        triangle.tie(one[tied], other[tied], curve)
        triangle.mark(np.concatenate([one[tied], other[tied]]), curve)
        triangle.mark(one[curve.rows[is_alone]], curve, filled=False)
    notes = ["saturated liquid"] if other is None else []
    if other is not None and np.isnan(other[rows, 0]).any():
        notes.append("open: only one phase is given")
    captions.set_title(axes, system_name(system), points.span(rows, "T"), points.span(rows, "p"))
    captions.set_x_label(axes, "Mole fractions", notes)
    captions.add_legend(axes, curves)


def ternary_vle_panels(table: pa.Table) -> list[style.Panel]:
    """One for each isotherm and isobar of a system."""
    points = Points(table)
    liquid, vapour = points.fractions("x_{}"), points.fractions("y_{}")
    datasets = table["dataset"].to_pylist()
    fixed: dict[int, Symbol] = {}
    for rows in grouped(range(len(table)), lambda r: (points.papers[r], datasets[r])).values():
        fixed |= dict.fromkeys(rows.tolist(), _fixed(points, rows))
    alike = grouped(range(len(table)), lambda row: (points.systems[row], fixed[row]))
    return points.richest_first(
        Diagram(section, partial(_draw_vapour_liquid, points, section, liquid, vapour, symbol))
        for (_, symbol), rows in alike.items()
        for section in sections(points.levels(rows, symbol))
    )


def _fixed(points: Points, rows: Rows) -> Symbol:
    """What a data set keeps more nearly constant."""

    def variety(symbol: Symbol) -> tuple[bool, int]:
        return bool(np.isnan(points.state[symbol][rows]).any()), len(points.levels(rows, symbol))

    return min(QUANTITIES, key=variety)


def _draw_vapour_liquid(
    points: Points, rows: Rows, liquid: Floats, vapour: Floats, fixed: Symbol, axes: Axes
) -> None:
    system, curves = points.systems[rows[0]], points.curves(rows)
    triangle = Triangle(axes, system, np.concatenate([liquid[rows], vapour[rows]]))
    for curve in curves:
        triangle.tie(liquid[curve.rows], vapour[curve.rows], curve)
        triangle.mark(liquid[curve.rows], curve)
        triangle.mark(vapour[curve.rows], curve, filled=False)
    other: Symbol = "p" if fixed == "T" else "T"
    notes = ["filled: liquid; open: vapour"]
    has_part = ~np.isnan(vapour[rows]).all(axis=1) & np.isnan(vapour[rows]).any(axis=1)
    if has_part.any():
        notes.append(f"not shown: {has_part.sum()} vapours with one mole fraction")
    captions.set_title(
        axes, system_name(system), points.span(rows, fixed), points.span(rows, other)
    )
    captions.set_x_label(axes, "Mole fractions", notes)
    captions.add_legend(axes, curves)
