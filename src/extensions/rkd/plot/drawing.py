"""The panels drawn, with error bars and any simulation."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ....generated.rkd.classes import Kdetermination, Xmlinfo
from ...common.plotting import label, panels
from ..citations import citation
from ..data.blocks import Block
from ..data.reporting import MissingDataError, title_of, warn_of
from ..data.series import Series
from ..data.sheet import Sheet
from ..data.uncertainties import value_at
from ..data.vocabulary import Document
from .layout import Curve, Panel, Scale, layout
from .overlay import Overlay

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MARKERS = "osD^v<>PX*hp"


def draw(
    document: Document, info: Xmlinfo | None, figure: Figure, overlay: Overlay | None = None
) -> None:
    sheet = Sheet(document)
    chosen = layout(sheet, info)
    chosen = [panel for panel in chosen if any(_points(panel, curve) for curve in panel.curves)]
    if not chosen:
        raise MissingDataError(f"{title_of(document)} has no values with known units to plot")
    if overlay is None:  # A simulation has warned of them.
        warn_of(document, sheet.notes)
    for axes, panel in zip(panels(figure, len(chosen)), chosen, strict=False):
        _draw_panel(axes, panel, overlay)
    subject = sheet.type or ""
    if isinstance(document, Kdetermination):
        subject = ", ".join(reaction.preferred_key or "" for reaction in document.reaction)
    elif sheet.measured:
        species = "/".join(series.species or "?" for series in sheet.measured[0].mixture)
        subject = ": ".join(filter(None, [subject.removesuffix(" measurement"), species]))
    width = int(figure.get_figwidth() * 12)
    lines = [label(text, width) for text in (subject, citation(document)) if text]
    lines += [label(text, width) for text in overlay.remarks] if overlay else []
    figure.suptitle("\n".join(lines), fontsize="medium")


def _points(panel: Panel, curve: Curve) -> list[tuple[float, ...]]:
    """For each point that can be shown: x, its bars down and up, and the same for y."""
    rows = (
        _placed(panel.x, curve.block, curve.x, row) + _placed(panel.y, curve.block, curve.y, row)
        for row in range(len(curve.block))
    )
    return [row for row in rows if not math.isnan(row[0] + row[3])]


def _placed(scale: Scale, block: Block, series: Series, row: int) -> tuple[float, float, float]:
    value = value_at(block, series, row)
    if value is None:
        return math.nan, 0.0, 0.0
    below, above = value.minus, value.plus
    if below is None and above is None:
        below = above = value.sigma
    middle = scale.place(value.value)
    ends = [scale.place(value.value + step) - middle for step in (-(below or 0), above or 0)]
    ends = [0.0, *(end for end in ends if not math.isnan(end))]
    return middle, -min(ends), max(ends)


def _draw_panel(axes: Axes, panel: Panel, overlay: Overlay | None) -> None:
    for number, curve in enumerate(panel.curves):
        if not (points := _points(panel, curve)):
            continue
        x, left, right, y, below, above = zip(*points, strict=True)
        is_alone = overlay and len(panel.curves) == 1
        name = label(curve.y.species or ("measured" if is_alone else curve.block.name))
        if curve.block.role == "history":
            axes.plot(x, y, linewidth=1, label=name)
            continue
        bars = axes.errorbar(
            x,
            y,
            xerr=[left, right] if any(left + right) else None,
            yerr=[below, above] if any(below + above) else None,
            fmt=_MARKERS[number % len(_MARKERS)],
            markersize=5 if len(x) < 50 else 2.5,
            elinewidth=0.8 if len(x) < 50 else 0.2,
            label=name,
        )
        if overlay:
            overlay.draw(axes, panel, curve, bars.lines[0].get_color())
    if panel.x.kind == "log10":
        axes.set_xscale("log")
    if panel.y.kind == "log10":
        axes.set_yscale("log")
    axes.set_xlabel(panel.x.label)
    axes.set_ylabel(panel.y.label)
    is_simulated = overlay is not None and panel.curves[0].block.role == "measured"
    if overlay and is_simulated:
        overlay.add_to_legend(axes)
    if is_simulated or panel.curves[0].y.species or 1 < len(panel.curves) <= len(_MARKERS):
        axes.legend(fontsize="small")
