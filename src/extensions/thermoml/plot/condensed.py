"""The diagrams of liquid-liquid and solid-liquid equilibria."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa

from ...common.plotting import label
from ..data.uncertainty import Floats
from ..table.systems import Member
from . import captions, style
from .papers import system_name
from .points import QUANTITIES, Condition, Curve, Diagram, Points, Rows, Symbol, clusters, grouped
from .triangles import liquid_triangles

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_AMBIENT_KPA = 200
"""Up to this pressure, liquids and solids hardly feel it."""
_MOST_DILUTE = 0.5
"""A solid with a higher mole fraction than this has a liquidus, rather than a solubility."""
_SAME_SOLVENT = 0.002
"""How far the mole fractions of one mixed solvent may lie apart."""

Marks = Callable[["Axes", Curve, Floats], set[str]]
"""Draws a curve's points at these heights, and gives the notes that explain its markers."""


def lle_panels(table: pa.Table) -> list[style.Panel]:
    points = Points(table)
    one, other = points.fractions("x_{}_a"), points.fractions("x_{}_b")
    diagrams: list[Diagram] = []
    for system, rows in points.by_system().items():
        if len(system) == 3:
            diagrams += liquid_triangles(points, rows, one, other)
        else:
            diagrams += _over_composition(points, rows, partial(_mark_liquids, one, other))
    return points.richest_first(diagrams)


def sle_panels(table: pa.Table) -> list[style.Panel]:
    points = Points(table)
    solutions = _Solutions(points)
    marks = partial(_mark_liquidus, solutions.liquid, np.array(table["eutectic"].to_pylist()))
    diagrams: list[Diagram] = []
    in_pure_solvents: defaultdict[Member, list[Rows]] = defaultdict(list)
    for system, rows in points.by_system().items():
        solute = solutions.solute_of(rows)
        if solute is None or (len(system) == 2 and solutions.is_liquidus(rows)):
            if len(system) == 3:
                diagrams += liquid_triangles(points, rows, solutions.liquid)
            else:
                diagrams += _over_composition(points, rows, marks)
        elif len(system) == 2:
            in_pure_solvents[system[solute]].append(rows)
        else:
            diagrams.append(Diagram(rows, partial(solutions.draw_in_mixed_solvent, rows)))
    for parts in in_pure_solvents.values():
        rows = np.concatenate(parts)
        diagrams.append(Diagram(rows, partial(solutions.draw_in_pure_solvents, rows)))
    return points.richest_first(diagrams)


def _over_composition(points: Points, rows: Rows, marks: Marks) -> Iterator[Diagram]:
    """T against x at ambient pressure. Higher pressures get a diagram of their own."""
    is_high = points.state["p"][rows] > _AMBIENT_KPA
    if len(ambient := rows[~is_high]):
        yield Diagram(ambient, partial(_draw_over_composition, points, ambient, "T", {}, marks))
    if len(high := rows[is_high]):
        is_isothermal = len(points.levels(high, "T")) < len(points.levels(high, "p"))
        conditions = points.level_conditions(high, "T" if is_isothermal else "p")
        ordinate: Symbol = "p" if is_isothermal else "T"
        yield Diagram(
            high, partial(_draw_over_composition, points, high, ordinate, conditions, marks)
        )


def _draw_over_composition(
    points: Points,
    rows: Rows,
    ordinate: Symbol,
    conditions: Mapping[int, Condition],
    marks: Marks,
    axes: Axes,
) -> None:
    system = points.systems[rows[0]]
    curves = points.curves(rows, lambda row: conditions.get(row, Condition()))
    notes: set[str] = set()
    for curve in curves:
        notes |= marks(axes, curve, points.state[ordinate][curve.rows])
    axes.set_xlim(0, 1 if axes.dataLim.x1 > 0.5 else None)
    axes.set_xlim(1 - 1.1 * (1 - axes.dataLim.x0) if 0.9 < axes.dataLim.x0 < 1 else 0)
    axes.ticklabel_format(useOffset=False)
    axes.set_ylabel(style.axis_label(*QUANTITIES[ordinate]))
    captions.set_title(axes, system_name(system), "" if conditions else points.span(rows, "p"))
    captions.set_x_label(axes, f"Mole fraction of {system[0].name}", sorted(notes))
    captions.add_legend(axes, curves)


def _mark(axes: Axes, curve: Curve, x: Floats, y: Floats, **changes: object) -> None:
    options = {"marker": curve.marker, "markersize": 3.5, "linestyle": "", "clip_on": False}
    if len(x):
        axes.plot(x, y, color=curve.colour, **(options | changes))  # type: ignore[arg-type]


def _mark_liquids(one: Floats, other: Floats, axes: Axes, curve: Curve, y: Floats) -> set[str]:
    first, second = one[curve.rows, 0], other[curve.rows, 0]
    is_tied = ~np.isnan(second)
    if is_tied.any():
        ends = first[is_tied], second[is_tied]
        axes.hlines(y[is_tied], *ends, colors=curve.colour, linewidth=0.4, alpha=0.5)
        _mark(axes, curve, np.concatenate(ends), np.tile(y[is_tied], 2))
    _mark(axes, curve, first[~is_tied], y[~is_tied], markerfacecolor="none")
    return set() if is_tied.all() else {"open: only one phase is given"}


def _mark_liquidus(
    liquid: Floats, eutectic: np.typing.NDArray[np.bool_], axes: Axes, curve: Curve, y: Floats
) -> set[str]:
    x, is_eutectic = liquid[curve.rows, 0], eutectic[curve.rows]
    _mark(axes, curve, x[~is_eutectic], y[~is_eutectic])
    star = {"marker": "*", "markersize": 10, "markeredgecolor": "black", "markeredgewidth": 0.5}
    _mark(axes, curve, x[is_eutectic], y[is_eutectic], **star)
    return {"star: eutectic"} if is_eutectic.any() else set()


class _Solutions:
    """The rows of `sle` as solubilities."""

    def __init__(self, points: Points) -> None:
        self._points = points
        self.liquid, self._solvent = points.fractions("x_{}"), points.fractions("solvent_x_{}")
        self._solutes = points.positions("solute")
        self._solids = points.table["solid_phase_1"].to_pylist()

    def solute_of(self, rows: Rows) -> int | None:
        """Its position in a system, if all these rows have the same."""
        first, *others = {self._solutes[row] for row in rows.tolist()}
        return None if others else first

    def is_liquidus(self, rows: Rows) -> bool:
        return bool(self._solubilities(rows).max() > _MOST_DILUTE)

    def draw_in_pure_solvents(self, rows: Rows, axes: Axes) -> None:
        solvents = grouped(rows.tolist(), lambda row: self._solvents(row)[0])
        conditions = {
            row: Condition(solvent.name, rank)
            for rank, (solvent, members) in enumerate(solvents.items())
            for row in members.tolist()
        }
        if len(solvents) == 1:
            self._draw_against_temperature(rows, next(iter(solvents)).name, {}, axes)
        else:
            self._draw_against_temperature(rows, "pure solvents", conditions, axes)

    def draw_in_mixed_solvent(self, rows: Rows, axes: Axes) -> None:
        """Against the temperature; or against the solvent, if that varies much more."""
        solvents = self._solvents(rows[0])
        others = np.delete(self._solvent[rows, : len(solvents) + 1], self._solutes[rows[0]] or 0, 1)
        shares = np.nan_to_num(others[:, :-1])
        mixtures = [np.arange(len(rows))]
        for share in shares.T:
            mixtures = [at[part] for at in mixtures for part in clusters(share[at], _SAME_SOLVENT)]
        if len(rows) < 2.5 * len(mixtures) and len(mixtures) > len(self._points.levels(rows, "T")):
            by_temperature = self._points.level_conditions(rows, "T")
            name = f"Mole fraction of {solvents[0].name} in the solvent"
            self._draw(rows, others[:, 0], name, system_name(solvents), by_temperature, axes)
            return
        conditions: dict[int, Condition] = {}
        for rank, at in enumerate(mixtures):
            numbers = ", ".join(f"{x:.3g}" for x in shares[at].mean(axis=0).round(4))
            conditions |= dict.fromkeys(rows[at].tolist(), Condition(f"x' = {numbers}", rank))
        note = f"x': {', '.join(each.name for each in solvents[:-1])} in the solvent"
        self._draw_against_temperature(rows, system_name(solvents), conditions, axes, note)

    def _draw_against_temperature(
        self, rows: Rows, solvent: str, conditions: Mapping[int, Condition], axes: Axes, *notes: str
    ) -> None:
        with np.errstate(all="ignore"):
            inverse = 1000 / self._points.state["T"][rows]
        self._draw(rows, inverse, "1000 K / T", solvent, conditions, axes, *notes)

    def _draw(
        self,
        rows: Rows,
        abscissas: Floats,
        abscissa_name: str,
        solvent: str,
        conditions: Mapping[int, Condition],
        axes: Axes,
        *notes: str,
    ) -> None:
        points = self._points
        with np.errstate(all="ignore"):
            logarithms = np.log(self._solubilities(rows))
        is_drawable = np.isfinite(abscissas) & np.isfinite(logarithms)
        places = dict(zip(rows.tolist(), zip(abscissas, logarithms, strict=True), strict=True))
        has_several_solids = len({self._solids[row] for row in rows.tolist()}) > 1

        def condition(row: int) -> Condition:
            shared = conditions.get(row, Condition())
            words = shared.text, self._solids[row] if has_several_solids else ""
            return Condition(", ".join(filter(None, words)), shared.rank)

        curves = points.curves(rows[is_drawable], condition)
        for curve in curves:
            x, y = np.array(sorted(places[row] for row in curve.rows.tolist())).T
            # Where the pressure varies too, a line would zigzag between its levels.
            is_one_curve = not np.ptp(np.nan_to_num(points.state["p"][curve.rows])) > _AMBIENT_KPA
            _mark(axes, curve, x, y, linestyle="-" if is_one_curve else "", linewidth=0.6)
        if hidden := int((~is_drawable).sum()):
            notes = *notes, f"not shown: {hidden} of {len(rows)} points, which lie at infinity"
        solute = points.systems[rows[0]][self._solutes[rows[0]] or 0].name
        axes.ticklabel_format(useOffset=False)
        axes.set_ylabel(label(f"ln x of {solute}", 42))
        captions.set_title(
            axes, f"{solute} in {solvent}", points.span(rows, "T"), points.span(rows, "p")
        )
        captions.set_x_label(axes, abscissa_name, notes)
        captions.add_legend(axes, curves)

    def _solubilities(self, rows: Rows) -> Floats:
        return np.array([self.liquid[row, self._solutes[row]] for row in rows.tolist()])

    def _solvents(self, row: int) -> list[Member]:
        system = self._points.systems[row]
        return [member for at, member in enumerate(system) if at != self._solutes[row]]
