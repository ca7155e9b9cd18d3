"""The numbers that the rows of each table can be selected by."""

from __future__ import annotations

from typing import Any

import numpy as np
import pyarrow as pa

from ...common.constants import SPEED_OF_LIGHT
from ...common.subjects import Criterion
from ...equations.functions import Array
from ...units.xsams import factor
from ..arrays.series import is_temperature
from .cells import numbers

_COLUMNS: dict[Criterion, str] = {
    "frequency": "frequency_Hz",
    "wavelength": "wavelength_m",
    "wavenumber": "wavenumber_per_cm",
    "upper_energy": "upper_energy_per_cm",
    "einstein_a": "einstein_a_per_s",
    "temperature": "temperature_K",
    "pressure": "pressure_Pa",
}


def measures(kind: str, table: pa.Table) -> dict[Criterion, Array]:
    """NaN where a row has no value. A row of collisions has a span of temperatures."""
    if kind == "collisions":
        rows = table.select(["x_names", "x_units", "x", "x_min", "x_max"]).to_pylist()
        return {"temperature": np.array(list(map(_span, rows)), np.float64).reshape(-1, 2)}
    if kind == "states":
        return {"upper_energy": numbers(table, "energy_per_cm")}
    columns = {what: numbers(table, n) for what, n in _COLUMNS.items() if n in table.column_names}
    if kind == "cross-sections" and "wavenumber" in columns:
        columns["frequency"] = columns["wavenumber"] * 100 * SPEED_OF_LIGHT
    return columns


def _span(row: dict[str, Any]) -> tuple[float, float]:
    """Of a table's temperatures, or of a fit's limits, which may be open."""
    limits = zip(row["x_min"] or (), row["x_max"] or (), strict=True)
    spans = row["x"] or [(low or 0.0, np.inf if high is None else high) for low, high in limits]
    for name, unit, values in zip(row["x_names"] or (), row["x_units"] or (), spans, strict=False):
        if len(values) and is_temperature(name, unit):
            scale = factor(unit, "K", "energy")
            return min(values) * scale, max(values) * scale
    return np.nan, np.nan
