"""Widths and shifts as curves to draw."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np
import pyarrow as pa

from .curves import Curve, axis

_Row = dict[str, Any]


def shape_curves(rows: pa.Table, most: int) -> list[tuple[list[Curve], int]]:
    """For each parameter its first curves, and how many it has.

    They run over temperature where a line has several, and else over the lines.
    """
    panels: defaultdict[str, list[_Row]] = defaultdict(list)
    for row in rows.filter(rows["value"].is_valid()).to_pylist():
        what = (row["cause"], row["effect"].replace("shifting", "shift"), row["parameter"])
        title = " ".join(filter(None, what))
        panels[axis(title[0].upper() + title[1:], row["unit"])].append(row)
    drawn = [_over_temperature(title, members) for title, members in panels.items()]
    if not any(curve.x[0] != curve.x[-1] for curves in drawn for curve in curves):
        over_lines = [_over_lines(title, members) for title, members in panels.items()]
        drawn = over_lines if any(over_lines) else drawn
    return [(curves[:most], len(curves)) for curves in drawn if curves]


def _over_temperature(y_label: str, rows: list[_Row]) -> list[Curve]:
    known = [row for row in rows if row["temperature_K"] is not None]
    return [
        _curve(name, "T (K)", y_label, [row["temperature_K"] for row in own], own, True)
        for name, own in _grouped(known, _of_one_line).items()
    ]


def _over_lines(y_label: str, rows: list[_Row]) -> list[Curve]:
    x_label, known = "Vacuum wavelength (nm)", [row for row in rows if row["wavelength_m"]]
    return [
        _curve(name, x_label, y_label, [1e9 * row["wavelength_m"] for row in own], own, False)
        for name, own in _grouped(known, _of_one_environment).items()
    ]


def _grouped(rows: list[_Row], name_of: Callable[[_Row], str]) -> dict[str, list[_Row]]:
    groups: defaultdict[str, list[_Row]] = defaultdict(list)
    for row in rows:
        groups[name_of(row)].append(row)
    return groups


def _of_one_line(row: _Row) -> str:
    return _name(row, row["line_id"])


def _of_one_environment(row: _Row) -> str:
    return _name(row, row["temperature_K"] and f"{row['temperature_K']:g} K")


def _name(row: _Row, detail: str | None) -> str:
    density, pressure = row["number_density_per_cm3"], row["pressure_Pa"]
    amounts = (density and f"{density:g}/cm3", pressure and f"{pressure:g} Pa")
    return ", ".join(filter(None, (row["label"], detail, row["perturber"], *amounts))) or "?"


def _curve(
    name: str, x_label: str, y_label: str, x: list[float], rows: list[_Row], is_joined: bool
) -> Curve:
    order = np.argsort(x, kind="stable")
    y = np.array([row["value"] for row in rows])
    return Curve(
        name, x_label, y_label, np.array(x)[order], y[order], is_tabulated=True, is_joined=is_joined
    )
