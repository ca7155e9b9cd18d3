"""The table of rate coefficients: one row for each collision and temperature."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any, cast

import pyarrow as pa

from ....generated.xsams import classes as xs
from ....runtime.errors import ChemSchemaError
from ....runtime.problems import collecting_warnings
from ...units import UnitError
from ...units.xsams import factor
from ..arrays.series import Column, is_temperature
from ..data import contents
from ..data.contents import tidy
from ..fits.fit import bound_fit
from .catalogue import Catalogue
from .cells import PURE, TEXT, Cells, Layout, in_unit, in_unit_of, schema, sources_text
from .collisions import provenance
from .fitted_rates import EVALUATED, tabulated
from .partners import partners
from .points import Points, SeriesReader, other_variables, point_batches, scaled

_LEVEL_COLUMNS: Layout = {"energy_per_cm": in_unit("1/cm"), "weight": PURE, "quantum_numbers": TEXT}
_ENDS = ("initial", "final")

SCHEMA = schema(
    {
        "id": TEXT,
        "reaction": TEXT,
        "species_id": TEXT,
        "species": TEXT,
        "label": TEXT,
        "initial_state_id": TEXT,
        "final_state_id": TEXT,
        "partner_id": TEXT,
        "partner": TEXT,
        "partner_initial_state_id": TEXT,
        "partner_final_state_id": TEXT,
        "quantity": TEXT,
        "temperature_K": in_unit("K"),
        "rate_cm3_per_s": in_unit("cm**3/s"),
        "value": in_unit_of("unit"),
        "uncertainty": in_unit_of("unit"),
        "unit": TEXT,
        "other_variables": TEXT,
        **{f"{end}_{name}": kind for end in _ENDS for name, kind in _LEVEL_COLUMNS.items()},
        "partner_initial_quantum_numbers": TEXT,
        "partner_final_quantum_numbers": TEXT,
        "product_ids": TEXT,
        "sources": TEXT,
        "function_id": TEXT,
    }
)


def batches(
    catalogue: Catalogue, collisions: Iterable[xs.CollisionalTransition], size: int
) -> Iterator[pa.RecordBatch]:
    def levels(shared: list[Cells]) -> dict[str, pa.Array[Any]]:
        columns: dict[str, pa.Array[Any]] = {}
        for end in (*_ENDS, *(f"partner_{end}" for end in _ENDS)):
            ids = [(str(c["id"]), cast("str | None", c.get(f"{end}_state_id"))) for c in shared]
            state_levels = catalogue.levels([catalogue.state(*pair)[1] for pair in ids])
            columns |= {f"{end}_{name}": state_levels[name] for name in _LEVEL_COLUMNS}
        return columns

    return point_batches(points(catalogue, collisions), SCHEMA, size, levels)


def points(
    catalogue: Catalogue, collisions: Iterable[xs.CollisionalTransition]
) -> Iterator[Points]:
    reader, gaps = SeriesReader(catalogue.gaps), catalogue.gaps
    for collision in collisions:
        shared: Cells = {}
        for data_set, data in contents.collision_data(collision):
            if not contents.holds(data_set, contents.RATE):
                continue
            if isinstance(data, xs.FitData):
                yield from _of_fit(catalogue, collision, data_set, data)
            elif table_columns := reader.columns(collision.id, data):
                shared = shared or partners(collision, catalogue)
                temperature = next(filter(_is_temperature, table_columns.x), None)
                if temperature is None:
                    gaps.note(collision.id, "no column of the table is a temperature")
                own: Cells = {
                    "quantity": tidy(data_set.data_description),
                    "unit": table_columns.y.unit,
                    "sources": sources_text(collision, provenance(data_set), data, data.y),
                }
                varying = {
                    "temperature_K": scaled(temperature, "K", "energy") if temperature else None,
                    "rate_cm3_per_s": scaled(table_columns.y, "cm3/s", "rate coefficient"),
                    "value": table_columns.y.values,
                    "uncertainty": table_columns.y.error,
                    "other_variables": other_variables(table_columns, temperature),
                }
                yield Points(shared | own, varying, len(table_columns.y.values))


def _of_fit(
    catalogue: Catalogue,
    collision: xs.CollisionalTransition,
    data_set: xs.DataSet,
    data: xs.FitData,
) -> Iterator[Points]:
    bound, gaps = bound_fit(data, catalogue.functions), catalogue.gaps
    try:
        with collecting_warnings() as doubts:
            kelvins, values = tabulated(bound)
    except ChemSchemaError as error:
        gaps.note(collision.id, error)
        return
    for doubt in doubts[:1]:
        gaps.doubt(collision.id, doubt)
    gaps.assume(EVALUATED)
    own: Cells = {
        "quantity": tidy(data_set.data_description),
        "unit": bound.unit,
        "sources": sources_text(collision, provenance(data_set), data),
        "function_id": bound.function_id,
    }
    varying = {"temperature_K": kelvins, "value": values}
    with suppress(UnitError):
        varying["rate_cm3_per_s"] = values * factor(bound.unit, "cm3/s", "rate coefficient")
    yield Points(partners(collision, catalogue) | own, varying, len(values))


def _is_temperature(column: Column) -> bool:
    return is_temperature(column.name or column.description, column.unit)
