"""The table of a simulation: a row for each measurement."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TypeAlias

import pyarrow as pa

from ...common.tables import with_unit, with_unit_column
from ..cases.building import CaseBuilder
from ..cases.case import Case
from ..data.blocks import Block
from ..data.series import Series
from ..data.uncertainties import Value
from .deviations import sigma_of
from .mechanisms import Mechanism
from .options import Options
from .outcomes import MISSING_DATA, Outcome

Row: TypeAlias = dict[str, object]

_CONDITIONS = {"equivalence ratio": "", "residence time": "s", "time": "s"}
_DOUBTS = (
    *("swapped-ids", "doubtful-unit", "element-balance", "history-gap"),
    *("duplicate-cell", "impossible-value", "doubtful-rise"),
)
"""Problems of a file that cast doubt on its numbers, though they give cases."""


def _numbers(units: dict[str, str]) -> list[pa.Field[pa.DataType]]:
    return [with_unit(name.replace(" ", "_"), unit) for name, unit in units.items()]


def _texts(*names: str) -> list[pa.Field[pa.DataType]]:
    return [pa.field(name, pa.string()) for name in names]


SCHEMA = pa.schema(
    [
        *_texts("source_file", "group"),
        with_unit("point", "", pa.int32()),
        *_texts("property", "species"),
        *_numbers({"temperature": "K", "pressure": "Pa", **_CONDITIONS}),
        pa.field("mixture", pa.map_(pa.string(), pa.float64())),
        *(with_unit_column(name, "unit") for name in ("measured", "simulated", "sigma")),
        *_texts("unit"),
        *_numbers({"deviation": ""}),
        *_texts("scale", "status", "note", "model"),
        *_numbers({"time shift": "s"}),
        *_texts("experiment_type", "mechanism"),
        with_unit_column("at_least", "unit"),
    ]
)


def of_cases(
    cases: Sequence[Case], mechanism: Mechanism, options: Options, doubts: Sequence[str] = ()
) -> list[list[Row]]:
    """The rows of each case."""
    from .bench import Bench
    from .running import outcomes_of

    outcomes = outcomes_of(cases, Bench(mechanism, options, cases))
    return [
        [
            _of_case(case) | _of_measurement(case, value, outcome, options, doubts)
            for value, outcome in zip(case.measurements, case_outcomes, strict=True)
        ]
        for case, case_outcomes in zip(cases, outcomes, strict=True)
    ]


def of_points(
    builder: CaseBuilder,
    points: list[tuple[Block, int, Case | str]],
    mechanism: Mechanism,
    options: Options,
) -> list[Row]:
    """Also for the measurements that have no case, or no usable unit."""
    codes = dict.fromkeys(note.code for note in builder.notes if note.code in _DOUBTS)
    doubts = [f"the file has the problem {code}" for code in codes]
    cases = [case for _, _, case in points if isinstance(case, Case)]
    solved = iter(of_cases(cases, mechanism, options, doubts))
    rows: list[Row] = []
    for block, point, case in points:
        if isinstance(case, Case):
            rows += next(solved)
        of_file: Row = {"experiment_type": builder.sheet.type}
        rows += [row | of_file for row in _unsolvable(block, point, case)]
    return rows


def to_table(rows: list[Row], source_file: str | None, mechanism: Mechanism) -> pa.Table:
    # A file name need not be valid Unicode, and Arrow's strings must be.
    names = {"source_file": source_file, "mechanism": mechanism.name}
    shared = {
        key: text and text.encode(errors="backslashreplace").decode() for key, text in names.items()
    }
    return pa.Table.from_pylist([row | shared for row in rows], schema=SCHEMA)


def _of_case(case: Case) -> Row:
    stated = (name for name in _CONDITIONS if name in case.conditions)
    return {
        "group": case.group,
        "point": case.point,
        "temperature": case.temperature,
        "pressure": case.pressure,
        **{name.replace(" ", "_"): case.condition(name) for name in stated},
        "mixture": list(case.mixture.items()) or None,
        "experiment_type": case.experiment_type,
    }


def _of_measurement(
    case: Case, value: Value, outcome: Outcome, options: Options, doubts: Sequence[str]
) -> Row:
    measured, simulated = value.value, outcome.value
    scored = simulated
    # A bound below the measured value says nothing against the mechanism.
    if outcome.at_least is not None and outcome.at_least >= measured:
        scored = outcome.at_least
    sigma = None if outcome.is_input else sigma_of(value, case, scored, options)
    notes = *outcome.notes, *doubts, *(sigma.notes if sigma else ())
    return {
        "property": value.name,
        "species": value.species,
        "measured": measured,
        "simulated": simulated,
        "sigma": sigma and sigma.absolute(measured),
        "unit": value.unit,
        "deviation": None if scored is None else sigma and sigma.deviation(measured, scored),
        "scale": sigma and ("log" if sigma.is_relative else "linear"),
        "status": outcome.status,
        "note": "; ".join(dict.fromkeys(notes)) or None,
        "model": outcome.model,
        "time_shift": outcome.time_shift,
        "at_least": outcome.at_least,
    }


def _unsolvable(block: Block, point: int, case: Case | str) -> Iterator[Row]:
    def is_lost(series: Series) -> bool:
        if series.role != "measured" or point in series.placeholders:
            return False
        if isinstance(case, str):
            return series.values[point] is not None or not series.species
        return series.values[point] is not None and series.at(point) is None

    for series in filter(is_lost, block.columns):
        place: Row = {"group": block.name, "point": point + 1}
        for name in ("temperature", "pressure", *_CONDITIONS):
            if name in block.conditions:
                place[name.replace(" ", "_")] = block.conditions[name].at(point)
        yield place | {
            "property": series.name,
            "species": series.species,
            "measured": series.at(point),
            "unit": series.si_unit_at(point) if series.fits else None,
            "status": MISSING_DATA,
            "note": case
            if isinstance(case, str)
            else f"its unit {series.unit_text!r} is of no use",
        }
