"""The table of rate coefficients: one row for each collision and temperature."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any, cast

import numpy as np
import pyarrow as pa

from ....generated.xsams import classes as xs
from ....runtime.errors import ChemSchemaError
from ....runtime.problems import collecting_warnings
from ...units import UnitError
from ...units.xsams import factor
from ..arrays.series import Column, Columns, is_temperature
from ..data import contents
from ..data.contents import tidy
from ..fits.fit import bound_fit
from . import balance
from .accuracies import POINT_COLUMNS, point_accuracies
from .catalogue import Catalogue
from .cells import (
    FLAG,
    NUMBER,
    PURE,
    TEXT,
    Cells,
    Layout,
    as_array,
    in_unit,
    in_unit_of,
    numbers,
    schema,
)
from .collisions import SET_COLUMNS, provenance, set_cells
from .fitted_rates import EVALUATED, tabulated
from .partners import partners
from .points import Points, SeriesReader, other_variables, point_batches, scaled
from .species import may_have_spin_isomers

_LEVEL_COLUMNS: Layout = {"energy_per_cm": in_unit("1/cm"), "weight": PURE, "quantum_numbers": TEXT}
_ENDS = ("initial", "final")

_COLUMNS: Layout = {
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
    **SET_COLUMNS,
    "method": TEXT,
    "nuclear_spin_isomer": TEXT,
    "partner_nuclear_spin_isomer": TEXT,
    "rate_derived": FLAG,
    "reverse_rate_cm3_per_s": in_unit("cm**3/s"),
    "initial_weight_derived": FLAG,
    "final_weight_derived": FLAG,
    "temperature_uncertainty_K": in_unit("K"),
    **POINT_COLUMNS,
}
SCHEMA = schema(_COLUMNS)
_WITH_STEPS = schema({**_COLUMNS, "step_energy_K": NUMBER, "step_weight_ratio": NUMBER})

_CONVERTED = "rows with rate_derived are converted from effective collision strengths"
_NOT_CONVERTED = (
    "a collision strength gives a rate only for electrons, at a temperature, and between states"
    " with energies and weights"
)


def batches(
    catalogue: Catalogue, collisions: Iterable[xs.CollisionalTransition], size: int
) -> Iterator[pa.RecordBatch]:
    def levels(shared: list[Cells]) -> dict[str, pa.Array[Any]]:
        return _level_columns(catalogue, shared)

    for batch in point_batches(points(catalogue, collisions), _WITH_STEPS, size, levels):
        yield _with_derived_rates(catalogue, batch)


def _level_columns(catalogue: Catalogue, shared: list[Cells]) -> dict[str, pa.Array[Any]]:
    """What the states of the target and of its partner say, for each series."""
    columns: dict[str, pa.Array[Any]] = {}
    steps: list[balance.Step] = []
    for who, species_column in (("", "species_id"), ("partner_", "partner_id")):
        ends: list[pa.RecordBatch] = []
        for end in _ENDS:
            ids = [(str(c["id"]), _text(c, f"{who}{end}_state_id")) for c in shared]
            levels = catalogue.levels([catalogue.state(*pair)[1] for pair in ids])
            columns |= {f"{who}{end}_{name}": levels[name] for name in _LEVEL_COLUMNS}
            columns[f"{who}{end}_weight_derived"] = levels["weight_derived"].fill_null(False)
            ends.append(levels)
        columns[f"{who}nuclear_spin_isomer"] = ends[0]["nuclear_spin_isomer"]
        species = [catalogue.species_by_id.get(_text(c, species_column)) for c in shared]
        has_isomers = [row is None or may_have_spin_isomers(row) for row in species]
        steps.append(balance.step(ends[0], ends[1], np.array(has_isomers, dtype=np.bool_)))
    target, partner = steps
    is_inelastic = np.array([bool(c["is_inelastic"]) for c in shared], dtype=np.bool_)
    partner_changes = np.array(list(map(_partner_changes, shared)), dtype=np.bool_)
    energies = target.energy_K + np.where(partner_changes, partner.energy_K, 0.0)
    ratios = target.weight_ratio * np.where(partner_changes, partner.weight_ratio, 1.0)
    columns["step_energy_K"] = as_array(np.where(is_inelastic, energies, np.nan))
    columns["step_weight_ratio"] = as_array(ratios)
    return columns


def _partner_changes(cells: Cells) -> bool:
    initial, final = (cells.get(f"partner_{end}_state_id") for end in _ENDS)
    return final is not None and initial != final


def _text(cells: Cells, name: str) -> str | None:
    return cast("str | None", cells.get(name))


def _with_derived_rates(catalogue: Catalogue, batch: pa.RecordBatch) -> pa.RecordBatch:
    columns: dict[str, pa.Array[Any]] = {name: batch[name] for name in SCHEMA.names}
    kelvins, rates = numbers(batch, "temperature_K"), numbers(batch, "rate_cm3_per_s")
    change = balance.Step(numbers(batch, "step_energy_K"), numbers(batch, "step_weight_ratio"))
    reverse = balance.reverse_rates(rates, kelvins, change)
    # Against a second variable, such as an angle, the two directions need not balance.
    reverse[batch["other_variables"].is_valid().to_numpy(zero_copy_only=False)] = np.nan
    is_strength = batch["rate_derived"].to_numpy(zero_copy_only=False)
    if is_strength.any():
        is_for_electrons = np.array([name == "electron" for name in batch["partner"].to_pylist()])
        is_pure = np.array([unit in (None, "unitless", "au") for unit in batch["unit"].to_pylist()])
        strengths = np.where(is_for_electrons & is_pure, numbers(batch, "value"), np.nan)
        weights = balance.known_weights(batch, "initial_weight")
        forward, backward = balance.rates_of_strengths(strengths, kelvins, weights, change)
        rates = np.where(is_strength, forward, rates)
        reverse = np.where(is_strength, backward, reverse)
        columns["rate_cm3_per_s"] = as_array(rates)
        for key in batch["id"].filter(pa.array(is_strength & np.isnan(rates))).to_pylist():
            catalogue.gaps.note(key, _NOT_CONVERTED)
        if (is_strength & ~np.isnan(rates)).any():
            catalogue.gaps.assume(_CONVERTED)
    columns["reverse_rate_cm3_per_s"] = as_array(reverse)
    return pa.RecordBatch.from_arrays(list(columns.values()), schema=SCHEMA)


def points(
    catalogue: Catalogue, collisions: Iterable[xs.CollisionalTransition]
) -> Iterator[Points]:
    reader, methods = SeriesReader(catalogue.gaps), catalogue.methods
    for collision in collisions:
        participants: Cells = {}
        for data_set, data in contents.collision_data(collision):
            is_strength = contents.holds(data_set, contents.STRENGTH)
            if not (is_strength or contents.holds(data_set, contents.RATE)):
                continue
            if isinstance(data, xs.FitData):
                series = _of_fit(catalogue, collision, data)
            elif table_columns := reader.columns(collision.id, data):
                series = _of_table(catalogue, collision, table_columns)
            else:
                series = None
            if series is None:
                continue
            participants = participants or partners(collision, catalogue)
            y = None if isinstance(data, xs.FitData) else data.y
            about: Cells = {
                "quantity": tidy(data_set.data_description),
                "sources": methods.sources_text(collision, provenance(data_set), data, y),
                "method": methods.description(data.method_ref or collision.method_ref),
                "rate_derived": is_strength,
                **set_cells(collision, data_set, data, methods),
            }
            yield series._replace(shared=participants | about | series.shared)


def _of_table(catalogue: Catalogue, collision: xs.CollisionalTransition, table: Columns) -> Points:
    temperature = next(filter(_is_temperature, table.x), None)
    varying = {
        "rate_cm3_per_s": scaled(table.y, "cm3/s", "rate coefficient"),
        "value": table.y.values,
        "other_variables": other_variables(table, temperature),
        **point_accuracies(table, catalogue.gaps),
    }
    if temperature is None:
        catalogue.gaps.note(collision.id, "no column of the table is a temperature")
    else:
        scale = factor(temperature.unit, "K", "energy")
        varying["temperature_K"] = temperature.values * scale
        if temperature.error is not None:
            varying["temperature_uncertainty_K"] = temperature.error * scale
    return Points({"unit": table.y.unit}, varying, len(table.y.values))


def _of_fit(
    catalogue: Catalogue, collision: xs.CollisionalTransition, data: xs.FitData
) -> Points | None:
    bound, gaps = bound_fit(data, catalogue.functions), catalogue.gaps
    try:
        with collecting_warnings() as doubts:
            kelvins, values = tabulated(bound)
    except ChemSchemaError as error:
        gaps.note(collision.id, error)
        return None
    for doubt in doubts[:1]:
        gaps.doubt(collision.id, doubt)
    gaps.assume(EVALUATED)
    varying = {"temperature_K": kelvins, "value": values}
    with suppress(UnitError):
        varying["rate_cm3_per_s"] = values * factor(bound.unit, "cm3/s", "rate coefficient")
    return Points({"unit": bound.unit, "function_id": bound.function_id}, varying, len(values))


def _is_temperature(column: Column) -> bool:
    return is_temperature(column.name or column.description, column.unit)
