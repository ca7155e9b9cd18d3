"""The columns of the three kinds of table."""

from __future__ import annotations

from typing import Any

import pyarrow as pa

from ...common.tables import with_unit, with_unit_column

TEXT, TEXTS, FLOAT, WHOLE = pa.string(), pa.list_(pa.string()), pa.float64(), pa.int64()
SOURCE = "source_file"
SEPARATOR = " | "
"""Between the items of a cell of text, since names hold commas, semicolons and plus signs."""
FLAT_COMPONENTS = 4
SIDES = ("standard_above", "standard_below", "expanded_above", "expanded_below")

LISTS = {
    "component": "components",
    "formula": "formulas",
    "cas_number": "cas_numbers",
    "inchi": "inchis",
    "inchikey": "inchikeys",
    "smiles": "smiles",
    "synonyms": "synonyms",
    "looked_up": "looked_up",
}
"""What is numbered in `flat` and `vle`, as in `formula_1`, and its list in `values`."""


def _schema(fields: list[pa.Field[Any]]) -> pa.Schema:
    return pa.schema(fields)


def _texts(*names: str) -> list[pa.Field[Any]]:
    return [pa.field(name, TEXT) for name in names]


def _in_unit(*names: str) -> list[pa.Field[Any]]:
    return [with_unit_column(name, "unit", "thermoml") for name in names]


def _identifiers(count: int) -> list[pa.Field[Any]]:
    stems = [stem for stem in LISTS if stem != "component"]
    return _texts(*(f"{stem}_{n}" for stem in stems for n in range(1, count + 1)))


_PLACE = [pa.field("dataset", WHOLE), pa.field("point", WHOLE)]
_STATE = [with_unit("temperature_K", "K"), with_unit("pressure_kPa", "kPa")]
_UNCERTAINTY: list[pa.Field[Any]] = [
    *_in_unit("standard_uncertainty", "expanded_uncertainty"),
    pa.field("standard_uncertainty_derived", pa.bool_()),
]
_ASSESSMENT: list[pa.Field[Any]] = [
    with_unit("coverage_factor", ""),
    with_unit("level_of_confidence", "percent"),
    pa.field("uncertainty_combined", pa.bool_()),
]
_MEANING = _texts(
    *("presentation", "reference_state", "reference_phase", "standard_state"),
    *("method", "origin", "reaction"),
)
_EQUILIBRIUM = [
    *_STATE,
    with_unit("x_1", ""),
    with_unit("y_1", ""),
    with_unit("temperature_uncertainty_K", "K"),
    with_unit("pressure_uncertainty_kPa", "kPa"),
    with_unit("x_1_uncertainty", ""),
    with_unit("y_1_uncertainty", ""),
]
_JOIN: list[pa.Field[Any]] = [
    *_PLACE,
    pa.field("joined_dataset", WHOLE),
    pa.field("joined_point", WHOLE),
    pa.field("ambiguous", pa.bool_()),
]

LABEL = pa.struct(_texts("name", "unit", "compound", "phase"))
CONDITION = pa.struct([*LABEL, pa.field("value", FLOAT)])
VLE_POINT = pa.struct([*_texts("component_1"), *_EQUILIBRIUM, *_JOIN])

VALUES = _schema(
    [
        *_PLACE,
        pa.field("components", TEXTS),
        *_texts("property"),
        *_in_unit("value"),
        *_texts("unit"),
        *_STATE,
        with_unit("mole_fractions", "", pa.list_(FLOAT)),
        *_UNCERTAINTY,
        pa.field("asymmetric_uncertainty", pa.struct([pa.field(side, FLOAT) for side in SIDES])),
        *_ASSESSMENT,
        *_in_unit("lower_limit", "upper_limit"),
        pa.field("conditions", pa.list_(CONDITION)),
        *_texts("compound", "phase"),
        *(pa.field(name, TEXTS) for name in ("phases", "solvent")),
        *_MEANING,
        *(pa.field(name, TEXTS) for name in ("formulas", "cas_numbers", "inchis", "inchikeys")),
        *_texts("doi"),
        *(pa.field(name, TEXTS) for name in ("smiles", "synonyms", "looked_up")),
        pa.field("vle_point", VLE_POINT),
        with_unit("temperature_uncertainty_K", "K"),
        with_unit("pressure_uncertainty_kPa", "kPa"),
        pa.field("condition_uncertainties", pa.list_(FLOAT)),
    ]
)

_NUMBERS = range(1, FLAT_COMPONENTS + 1)
FLAT = _schema(
    [
        *_PLACE,
        *_texts(*(f"component_{n}" for n in _NUMBERS), "property"),
        *_in_unit("value"),
        *_texts("unit"),
        *_STATE,
        *(with_unit(f"x_{n}", "") for n in _NUMBERS),
        *_UNCERTAINTY,
        *_in_unit(*(f"{side.replace('_', '_uncertainty_')}" for side in SIDES)),
        *_ASSESSMENT,
        *_in_unit("lower_limit", "upper_limit"),
        *_texts("conditions", "compound", "phase", "phases", "solvent"),
        *_MEANING,
        with_unit("component_count", "", WHOLE),
        *_texts("other_components"),
        *_identifiers(FLAT_COMPONENTS),
        *_texts("doi"),
    ]
)

VLE = _schema(
    [
        *_texts("component_1", "component_2"),
        *_EQUILIBRIUM,
        *_texts("doi", "origin"),
        *_JOIN,
        *_identifiers(2),
    ]
)
