"""A simulation as lines over the measured points."""

from __future__ import annotations

import math
import os
from collections import Counter
from typing import TYPE_CHECKING

from ...common.plotting import label
from .layout import Curve, Panel

if TYPE_CHECKING:
    import pyarrow as pa
    from matplotlib.axes import Axes
    from matplotlib.typing import ColorType

_STYLES = ("-", "--", ":", "-.")
_MOST_MARKED = 50
_MOST_NOTES = 2
_KEY = ("mechanism", "group", "point", "property", "species", "unit")


class Overlay:
    def __init__(self, results: pa.Table) -> None:
        rows = results.select([*_KEY, "simulated", "status", "note"]).to_pylist()
        self._values = {tuple(row[name] for name in _KEY): row["simulated"] for row in rows}
        self._mechanisms: list[str] = list(dict.fromkeys(row["mechanism"] for row in rows))
        failed = Counter(row["status"] for row in rows if row["status"] != "ok")
        counts = ", ".join(f"{count} {status}" for status, count in failed.most_common())
        notes = Counter(row["note"] for row in rows if row["note"]).most_common(_MOST_NOTES)
        self.remarks = [f"Not simulated: {counts}"] if failed else []
        """What is missing from the lines, and what they rest on."""
        self.remarks += [f"Note: {note}" for note, _ in notes]

    def draw(self, axes: Axes, panel: Panel, curve: Curve, color: ColorType) -> None:
        for number, mechanism in enumerate(self._mechanisms):
            points: list[tuple[float, float]] = []
            for row in range(len(curve.block)):
                key = (curve.block.name, row + 1, curve.y.name, curve.y.species)
                x, y = curve.x.at(row), self._values.get((mechanism, *key, curve.y.si_unit_at(row)))
                if x is not None and curve.y.at(row) is not None:
                    # A point that failed breaks the line.
                    points.append((panel.x.place(x), math.nan if y is None else panel.y.place(y)))
            points = sorted(point for point in points if not math.isnan(point[0]))
            axes.plot(
                [x for x, _ in points],
                [y for _, y in points],
                color=color,
                linestyle=_STYLES[number % len(_STYLES)],
                linewidth=1,
                marker="." if len(points) < _MOST_MARKED else "",
                markersize=3,
            )

    def add_to_legend(self, axes: Axes) -> None:
        short = [os.path.basename(name) for name in self._mechanisms]
        for number, name in enumerate(short if len(set(short)) == len(short) else self._mechanisms):
            style = _STYLES[number % len(_STYLES)]
            axes.plot([], [], color="0.3", linestyle=style, linewidth=1, label=label(name))
