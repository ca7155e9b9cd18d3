"""The title, the notes and the legend of a phase diagram."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ...common.plotting import label
from . import style
from .points import Curve

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def set_title(axes: Axes, subject: str, *conditions: str) -> None:
    lines = label(subject, 60), label(", ".join(filter(None, conditions)), 60)
    axes.set_title("\n".join(filter(None, lines)), fontsize="small")


def set_x_label(axes: Axes, name: str, notes: Iterable[str] = ()) -> None:
    note = "; ".join(filter(None, notes))
    lines = label(name, 45), label(f"({note})", 45) if note else ""
    axes.set_xlabel("\n".join(filter(None, lines)))


def add_legend(axes: Axes, curves: Sequence[Curve]) -> None:
    """With a plain marker for each curve, however its points are drawn."""
    for curve in curves:
        if curve.label:
            axes.plot([], [], curve.marker, color=curve.colour, markersize=3.5, label=curve.label)
    if any(curve.label for curve in curves):
        style.add_legend(axes, len(curves))
