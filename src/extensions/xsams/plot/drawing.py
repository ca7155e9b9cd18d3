"""Stick spectra, curves and energy levels, each on one pair of axes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from ...common.plotting import LARGEST, drawable, label
from ...equations.functions import Array
from ..table.cells import numbers
from .curves import Curve

if TYPE_CHECKING:
    import pyarrow as pa
    from matplotlib.axes import Axes
    from numpy.typing import NDArray

MOST_CURVES = 10
_MOST_MARKERS = 40
_LOG_SPAN = 100.0
_STRENGTHS = {
    "idealised_intensity": "Intensity",
    "einstein_a_per_s": "Einstein A (1/s)",
    "weighted_oscillator_strength": "gf",
    "log10_weighted_oscillator_strength": "gf",
    "oscillator_strength": "Oscillator strength",
    "line_strength": "Line strength",
}


def stated_as(lines: pa.Table) -> object:
    return Counter(lines["position_stated_as"].drop_null().to_pylist()).most_common(1)[0][0]


def shown_numbers(rows: pa.Table, name: str) -> Array:
    return drawable(numbers(rows, name))


def is_positive(values: Array) -> NDArray[np.bool_]:
    return values > 1 / LARGEST


def _wants_log(values: Array, span: float = _LOG_SPAN) -> bool:
    positive = values[is_positive(values)]
    return bool(positive.size and not (values < 0).any() and positive.max() > span * positive.min())


def _by_species(
    rows: pa.Table, shown: NDArray[np.bool_]
) -> Iterator[tuple[str, NDArray[np.bool_]]]:
    """The species with most rows, each with a mask of them, and the others as one."""
    names = np.array([name or "unknown" for name in rows["label"].to_pylist()], dtype=object)
    counts = Counter(names[shown])
    most = MOST_CURVES - (len(counts) > MOST_CURVES)
    leading = dict(counts.most_common(most))
    yield from ((name, shown & (names == name)) for name in counts if name in leading)
    if len(counts) > most:
        yield f"{len(counts) - most} others", shown & np.array([n not in leading for n in names])


def draw_sticks(lines: pa.Table, y: Array, y_label: str | None, remark: str, axes: Axes) -> None:
    stated = stated_as(lines)
    if stated == "frequency":
        x, x_label = shown_numbers(lines, "frequency_Hz") / 1e9, "Frequency (GHz)"
    elif stated in ("wavenumber", "energy"):
        x, x_label = shown_numbers(lines, "wavenumber_per_cm"), "Wavenumber (1/cm)"
    else:
        x, x_label = shown_numbers(lines, "wavelength_m") * 1e9, "Vacuum wavelength (nm)"
    shown = is_positive(x) & np.isfinite(y)
    is_log = _wants_log(y[shown])
    shown &= is_positive(y) if is_log else True
    floor = y[shown].min() / 10 if is_log else 0.0
    groups = list(_by_species(lines, shown))
    for position, (name, mask) in enumerate(groups):
        # The species with fewest lines lie on top.
        layer, title = 2 + 1 / (1 + mask.sum()), label(name, 20)
        axes.vlines(
            x[mask], floor, y[mask], label=title, colors=f"C{position}", linewidth=0.9, zorder=layer
        )
    axes.set_xscale("log" if _wants_log(x[shown]) else "linear")
    axes.set_yscale("log" if is_log else "linear")
    if not (y[shown] < 0).any():
        axes.set_ylim(bottom=floor)
    if axes.get_xscale() == "linear":
        axes.ticklabel_format(axis="x", useOffset=False)
    if not y_label:
        axes.set_yticks([])
    count = f"{shown.sum()} of {lines.num_rows}" if not shown.all() else str(lines.num_rows)
    title = f"{count} {'line' if lines.num_rows == 1 else 'lines'}{remark}"
    axes.set(xlabel=x_label, ylabel=label(y_label or "No strengths stated"), title=title)
    if groups:
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), fontsize="small", frameon=False)


def strengths(lines: pa.Table) -> tuple[Array, str | None]:
    """The measure of strength that most lines have, in one unit."""
    best: tuple[int, Array, str | None] = (0, np.ones(lines.num_rows), None)
    for name, title in _STRENGTHS.items():
        values = shown_numbers(lines, name)
        if name.startswith("log10"):
            values = 10 ** np.where(values < np.log10(LARGEST), values, np.nan)
        if f"{name}_unit" in lines.column_names and np.isfinite(values).any():
            units = np.array(lines[f"{name}_unit"].to_pylist(), dtype=object)
            unit = Counter(units[np.isfinite(values)]).most_common(1)[0][0]
            values = np.where(units == unit, values, np.nan)
            title = f"{title} ({unit or 'unit not stated'})"
        # Some databases give the logarithm of an intensity, which makes no height.
        count = int(np.count_nonzero(values > 0))
        best = (count, values, title) if count > best[0] else best
    return best[1:]


def draw_curves(shown: list[Curve], total: int, axes: Axes) -> None:
    for curve in shown:
        x, y = drawable(curve.x), drawable(curve.y)
        marker = "o" if curve.is_tabulated and len(x) <= _MOST_MARKERS else None
        marker, style = (marker, "-") if curve.is_joined else ("o", "")
        name = label(curve.name, 40)
        (line,) = axes.plot(x, y, marker=marker, markersize=3, linestyle=style, label=name)
        if curve.error is not None:
            error = drawable(curve.error)
            axes.fill_between(
                x, y - error, y + error, color=line.get_color(), alpha=0.2, linewidth=0
            )
    all_x = drawable(np.concatenate([curve.x for curve in shown]))
    all_y = drawable(np.concatenate([curve.y for curve in shown]))
    # A spectrum falls to nothing between its bands, and is read on linear axes.
    if not shown[0].is_spectrum:
        axes.set_xscale("log" if _wants_log(all_x) and (all_x > 0).all() else "linear")
        axes.set_yscale("log" if _wants_log(all_y) else "linear")
    axes.set(xlabel=label(shown[0].x_label), ylabel=label(shown[0].y_label))
    if total > len(shown):
        axes.set_title(f"The first {len(shown)} of {total}")
    axes.legend(fontsize="x-small")


def draw_levels(states: pa.Table, axes: Axes) -> None:
    energies = shown_numbers(states, "energy_per_cm")
    groups = list(_by_species(states, np.isfinite(energies)))
    for position, (_, mask) in enumerate(groups):
        axes.hlines(
            energies[mask], position - 0.4, position + 0.4, colors=f"C{position}", linewidth=0.9
        )
    axes.set_xticks(range(len(groups)), [label(name, 12) for name, _ in groups])
    axes.set(ylabel="Energy (1/cm)", title="Energy levels")
