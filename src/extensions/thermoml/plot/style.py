"""What the panels of all ThermoML plots share."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from ...common.plotting import drawable, label
from ..data.uncertainty import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Panel: TypeAlias = "Callable[[Axes], None]"

MOST_LEGEND_ENTRIES = 20
PREDICTED = "predicted: "
"""Starts the name of a curve or source whose values were not measured."""
PREDICTED_MARKER = "x"
_MOST_ENTRIES_INSIDE = 5
_MARKERS = "osD^vPX"
_LOGARITHMIC_SPAN = 300
_LOGARITHMIC_UNITS = ("kPa", "Pa*s", "m2/s", "1")
_WAVERING = 0.02


def marker(position: int) -> str:
    """With the ten colours, seventy curves differ."""
    return _MARKERS[position % len(_MARKERS)]


def colour(position: int) -> str:
    return f"C{position % 10}"


def axis_label(name: str, unit: str | None) -> str:
    if unit in (None, "1"):
        return name
    return f"{name} / " + (unit if unit.isalpha() else f"({unit})")


def span(values: Floats, unit: str | None) -> str:
    """Such as "298.15 to 318.15 K"."""
    ends = dict.fromkeys(f"{end:.6g}" for end in (values.min(), values.max()))
    return " to ".join(ends) + ("" if unit in (None, "1") else f" {unit}")


def levels(values: Floats) -> np.typing.NDArray[np.intp]:
    """Numbers the values' clusters, since the temperature along a measured isotherm wavers."""
    distinct, positions = np.unique(np.nan_to_num(drawable(values)), return_inverse=True)
    steps = np.diff(distinct)
    # A gap counts as a step between levels unless it is tiny beside the largest.
    is_step = steps > _WAVERING * steps.max(initial=0)
    return np.concatenate([[0], np.cumsum(is_step)])[positions]


def add_legend(axes: Axes, count: int, what: str = "curves") -> None:
    """Of `count` curves, of which the first `MOST_LEGEND_ENTRIES` have labels."""
    hidden = count - MOST_LEGEND_ENTRIES
    title = f"and {hidden} more {what}" if hidden > 0 else None
    legend = axes.legend(fontsize="xx-small", title=title, title_fontsize="xx-small")
    if count > _MOST_ENTRIES_INSIDE:
        legend.set_loc("upper left")
        legend.set_bbox_to_anchor((1, 1))


def note_predicted(figure: Figure, which: str) -> None:
    """Under all panels, since not every kind of panel has a legend."""
    figure.supxlabel(label(f"Values predicted, not measured: {which}", 90), fontsize="small")


def scale_against_temperature(axes: Axes, values: Floats, unit: str | None) -> None:
    """Logarithmic for what grows by orders of magnitude, as a vapour pressure does."""
    values = values[~np.isnan(drawable(values))]
    is_wide = len(values) and 0 < values.min() < values.max() / _LOGARITHMIC_SPAN
    if is_wide and unit in _LOGARITHMIC_UNITS:
        axes.set_yscale("log")
