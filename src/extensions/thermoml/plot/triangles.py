"""Three mole fractions in a triangle, with the tie lines between phases."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa

from ....runtime.wording import plural
from ...common.plotting import label
from ..data.uncertainty import Floats
from ..table.systems import System
from . import captions, style
from .papers import system_name
from .points import QUANTITIES, Curve, Diagram, Points, Rows, Symbol, grouped, sections

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.cm import ScalarMappable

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

    def shade(self, fractions: Floats, values: Floats, curve: Curve, scale: ScalarMappable) -> None:
        """Mark points with the colours that a scale has for their values."""
        x, y = self.places(fractions).T
        fills = scale.to_rgba(values)
        self._axes.scatter(x, y, 18, fills, marker=curve.marker, edgecolors=curve.colour, lw=0.5)

    def add_legend(self, curves: Sequence[Curve]) -> None:
        """Beside the upper corner, where there are no points."""
        captions.add_legend(self._axes, curves)
        if legend := self._axes.get_legend():
            legend.set_loc("upper left")
            legend.set_bbox_to_anchor((0.74, 0.9) if len(curves) < 5 else (0.9, 0.9))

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
        names = [label(member.name, 30) for member in system[1:]]
        for x, name in zip((0.03, 0.97), names, strict=True):
            axes.text(x, -0.08, name, ha="center", va="top", fontsize="small")
        bottom = -0.15 - 0.055 * max(name.count("\n") for name in names)
        axes.set(xlim=(-0.1, 1.1), ylim=(bottom, 1.0), xticks=[], yticks=[], aspect="equal")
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
    triangle.add_legend(curves)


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
    varying: Symbol = "p" if fixed == "T" else "T"
    values, has_vapour = points.state[varying], ~np.isnan(vapour[rows]).any(axis=1)
    if has_vapour.any() or np.isnan(values[rows]).any():
        notes = ["filled: liquid; open: vapour"]
        for curve in curves:
            triangle.tie(liquid[curve.rows], vapour[curve.rows], curve)
            triangle.mark(liquid[curve.rows], curve)
            triangle.mark(vapour[curve.rows], curve, filled=False)
    else:
        # Without tie lines, the boiling temperatures or pressures are all there is to see.
        notes = ["of the liquid"]
        scale = _add_colour_scale(axes, values[rows], varying)
        for curve in curves:
            triangle.shade(liquid[curve.rows], values[curve.rows], curve, scale)
    if partial_phases := _count_partial(liquid[rows]) + _count_partial(vapour[rows]):
        notes.append(f"not shown: {plural(partial_phases, 'phase')} with one mole fraction")
    spans = points.span(rows, fixed), points.span(rows, varying)
    captions.set_title(axes, system_name(system), *spans)
    captions.set_x_label(axes, "Mole fractions", notes)
    triangle.add_legend(curves)


def _count_partial(fractions: Floats) -> int:
    is_unknown = np.isnan(fractions)
    return int((is_unknown.any(axis=1) & ~is_unknown.all(axis=1)).sum())


def _add_colour_scale(axes: Axes, values: Floats, symbol: Symbol) -> ScalarMappable:
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import Normalize

    scale = ScalarMappable(Normalize(values.min(), values.max()))
    bar = axes.figure.colorbar(scale, axes.inset_axes((0.08, 0.5, 0.025, 0.4)), location="left")
    bar.set_label(style.axis_label(*QUANTITIES[symbol]), fontsize="x-small")
    bar.ax.tick_params(labelsize="xx-small")
    return scale
