"""Which pictures a document or a table gets."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ....generated.xsams import classes as xs
from ....runtime.errors import ChemSchemaError
from ....runtime.problems import warn
from ...common.plotting import panels
from ..data.contents import environments
from ..data.values import number
from ..intensities.hyperfine import census_of
from ..intensities.lte import Intensities, in_kelvins
from ..table.cells import Gaps
from ..table.kinds import KINDS
from ..table.whole import catalogue_of, table, table_and_catalogue
from . import long_tables
from .curves import curves
from .drawing import (
    MOST_CURVES,
    draw_curves,
    draw_levels,
    draw_sticks,
    is_positive,
    shown_numbers,
    stated_as,
    strengths,
)
from .line_shapes import shape_curves

if TYPE_CHECKING:
    import pyarrow as pa
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_Drawing = Callable[["Axes"], None]
_DRAWN_FROM_ROWS = ("lines", "states", "line-shapes", *long_tables.KINDS)


def plot(
    document: xs.XSAMSData,
    figure: Figure,
    kind: str | None,
    temperature: float | None,
    rows: pa.Table | None,
) -> None:
    """With a kind of table, only its data. With a temperature, only the spectrum at that one.

    `rows` are those of the table of lines to which that spectrum is limited.
    """
    if rows is not None and temperature is None:
        raise ChemSchemaError("rows limit the spectrum at a temperature, and none is given")
    if temperature is not None and kind not in (None, "lines"):
        raise ChemSchemaError(f"a temperature is for the spectrum of lines, and not for {kind}")
    faults: list[str] = []
    drawings = (
        list(_drawings(document, kind, faults))
        if temperature is None
        else [_lte_spectrum(document, in_kelvins(temperature), rows)]
    )
    if not drawings and kind in (None, "states"):
        drawings += _of_table("states", table(document, "states"))
    elif not drawings and not faults and kind == "rates":
        # Collision strengths become rates only in the table.
        drawings += _of_table("rates", table(document, "rates"))
    if not drawings:
        absent = f"{kind} to draw" if kind else "lines, tables, fits or levels"
        raise ChemSchemaError(
            f"nothing to plot: {next(iter(faults), f'the document has no {absent}')}"
        )
    if faults:
        warn(f"{len(faults)} left out of the plot, the first: {faults[0]}")
    _draw(drawings, figure)


def plot_table(kind: str, rows: pa.Table, figure: Figure) -> None:
    """Rows that were selected, or that are of many files."""
    if "label" not in rows.column_names and "species" in rows.column_names:
        rows = rows.append_column("label", rows["species"])
    if kind not in _DRAWN_FROM_ROWS:
        kinds = ", ".join(_DRAWN_FROM_ROWS)
        raise ChemSchemaError(f"selected rows or many files can be drawn only as: {kinds}")
    drawings = list(_of_table(kind, rows))
    if not drawings:
        raise ChemSchemaError(f"nothing to plot: the table of {kind} has no numbers to draw")
    _draw(drawings, figure)


def _of_table(kind: str, rows: pa.Table) -> Iterator[_Drawing]:
    if kind == "lines":
        if is_positive(shown_numbers(rows, "wavelength_m")).any():
            rows = _each_line_once(rows)
            yield partial(draw_sticks, rows, *strengths(rows), "")
    elif kind == "states":
        if np.isfinite(shown_numbers(rows, "energy_per_cm")).any():
            yield partial(draw_levels, rows)
    elif kind == "line-shapes":
        yield from (partial(draw_curves, *group) for group in shape_curves(rows, MOST_CURVES))
    else:
        groups = long_tables.table_curves(kind, rows, MOST_CURVES)
        yield from (partial(draw_curves, *group) for group in groups)


def _each_line_once(lines: pa.Table) -> pa.Table:
    census = census_of(lines)
    if census is None or (twice := census.listed_twice()) is None:
        return lines
    warn("; ".join([twice, "only the components are drawn", *census.disagreements("components")]))
    return census.counted_once(lines, "components")


def _draw(drawings: list[_Drawing], figure: Figure) -> None:
    for draw, axes in zip(drawings, panels(figure, len(drawings)), strict=False):
        draw(axes)
    if len(drawings) == 1:
        figure.set_size_inches(8.0, 4.5)


def _drawings(document: xs.XSAMSData, kind: str | None, faults: list[str]) -> Iterator[_Drawing]:
    if kind in (None, "lines", "line-shapes"):
        yield from _of_table(kind or "lines", table(document, kind or "lines"))
    groups = curves(document, kind, faults, MOST_CURVES)
    # Unasked, widths are shown only as a study of them has them: against temperature.
    if kind is None and len({number(e.temperature) for e in environments(document)} - {None}) > 1:
        shapes = shape_curves(table(document, "line-shapes"), MOST_CURVES)
        groups += [group for group in shapes if group[0][0].is_joined]
    yield from (partial(draw_curves, *group) for group in groups)


def _lte_spectrum(document: xs.XSAMSData, kelvins: float, rows: pa.Table | None) -> _Drawing:
    if rows is None:
        rows, catalogue = table_and_catalogue(document, "lines", Gaps())
        messages = catalogue.gaps.messages()
    else:
        catalogue, messages = catalogue_of(document, KINDS["lines"]), []
    intensities = Intensities(catalogue, kelvins)
    lines = _each_line_once(intensities.added_to(rows))
    messages = ["; ".join(parts) for parts in (messages, intensities.messages()) if parts]
    heights = shown_numbers(lines, "intensity_nm2_MHz")
    if not np.isfinite(heights).any():
        raise ChemSchemaError(
            f"nothing to plot: {messages[-1] if messages else 'there are no lines'}"
        )
    for message in messages:
        warn(message)
    y_label = "Intensity (nm² MHz)"
    if stated_as(lines) != "frequency":
        heights, y_label = (
            shown_numbers(lines, "intensity_cm_per_molecule"),
            "Intensity (cm/molecule)",
        )
    return partial(draw_sticks, lines, heights, y_label, f" in LTE at {kelvins:g} K")
