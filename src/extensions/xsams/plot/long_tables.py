"""The rows of a long table, which may be of many files, as curves to draw."""

from __future__ import annotations

from collections import Counter

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..table.cells import as_array, numbers
from .curves import Curve, axis, x_axis

_SOURCE = "source_file"
# By kind: the columns that tell curves apart, and those of them that name one.
_KEYS = {
    "partition-functions": (("species_id", "number"), ("label", "nuclear_spin_isomer")),
    "rates": (
        ("quantity", "sources", "function_id"),
        ("reaction", "partner_nuclear_spin_isomer", "id", "other_variables"),
    ),
    "cross-sections": (
        ("process", "quantity", "x_unit", "x_name", "sources"),
        ("reaction", "label", "id", "other_variables"),
    ),
}
KINDS = tuple(_KEYS)


def table_curves(kind: str, rows: pa.Table, most: int) -> list[tuple[list[Curve], int]]:
    """For each pair of axes its first curves, and how many it has."""
    if kind == "rates" and "rate_derived" in rows.column_names:
        rows = _with_converted_strengths(rows)
    keys = [name for name in (_SOURCE, "unit", *sum(_KEYS[kind], ())) if name in rows.column_names]
    numbered = rows.select(keys).append_column("row", pa.array(np.arange(rows.num_rows)))
    series = numbered.group_by(keys, use_threads=False).aggregate([("row", "list")])
    panels: dict[tuple[str, str], list[Curve]] = {}
    totals: Counter[tuple[str, str]] = Counter()
    x_column = "x" if kind == "cross-sections" else "temperature_K"
    y_column = "partition_function" if kind == "partition-functions" else "value"
    x, y, error = (numbers(rows, name) for name in (x_column, y_column, "uncertainty"))
    for cells in series.to_pylist():
        axes = _axes(kind, cells)
        totals[axes] += 1
        if totals[axes] <= most:
            own = np.array(cells["row_list"])
            own = own[np.argsort(x[own], kind="stable")]
            named = [key for key in _KEYS[kind][1] if key != "label" or not cells.get("reaction")]
            name = ", ".join(filter(None, map(cells.get, named))) or "?"
            is_spectrum = cells.get("process", "collision") != "collision"
            curve = Curve(name, *axes, x[own], y[own], error[own], True, is_spectrum)
            panels.setdefault(axes, []).append(curve)
    return [(shown, totals[axes]) for axes, shown in panels.items()]


def _with_converted_strengths(rates: pa.Table) -> pa.Table:
    """Their `value` is the collision strength, and it is their rate that is drawn."""
    is_derived = pc.fill_null(rates["rate_derived"], pa.scalar(False))
    with np.errstate(all="ignore"):
        scale = numbers(rates, "rate_cm3_per_s") / numbers(rates, "value")
        errors = as_array(numbers(rates, "uncertainty") * scale)
    converted = {"value": rates["rate_cm3_per_s"], "uncertainty": errors, "unit": "cm3/s"}
    for name, cells in converted.items():
        column = pc.if_else(is_derived, cells, rates[name])
        rates = rates.set_column(rates.schema.get_field_index(name), name, column)
    return rates


def _axes(kind: str, cells: dict[str, str | None]) -> tuple[str, str]:
    if kind == "partition-functions":
        return "T (K)", "Partition function"
    if kind == "rates":
        return "T (K)", axis("Rate coefficient", cells["unit"])
    return x_axis(cells["x_name"], cells["x_unit"]), axis("Cross section", cells["unit"])
