"""A new report for a fit over many papers: a data set for each, and one for the equation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from statistics import median

from .....generated.thermoml import classes
from .....runtime.node import Node
from ....common.bindings import view
from ....common.cas import is_cas_number
from ...authoring.blocks import add_dataset
from ...authoring.data import Data
from ...authoring.declared import method_of
from ...authoring.reports import add_compound
from ...authoring.roles import as_constraint
from ...data.assessments import LOWEST_LEVEL
from ...table.systems import Member
from ..weights import ROBUST_METHOD
from .pooling import Kind, Row, Source
from .states import PRESSURE, TEMPERATURE, Condition, State

_IDENTIFIERS = ("formula", "cas_number", "inchi", "inchikey", "smiles")
_UNCERTAINTIES = {TEMPERATURE: "temperature_uncertainty_K", PRESSURE: "pressure_uncertainty_kPa"}


def fill_report(
    report: classes.DataReport,
    kind: Kind,
    sources: Sequence[Source],
    states: Sequence[Sequence[State]],
    variable: Condition,
    is_robust: bool,
) -> None:
    """The last data set has no points. It cites the sources, which are the others' contributors."""
    compounds = [
        _add_compound(report, own)
        for own in zip(kind.system, *(s.system for s in sources), strict=True)
    ]

    def add(measured: Data, conditions: list[Data]) -> classes.PureOrMixtureData:
        measured = replace(
            measured,
            compound=None if kind.compound is None else compounds[kind.compound],
            phase=kind.phase,
            solvent=[compounds[at] for at in kind.solvent if at is not None],
            standard_state=kind.standard_state,
        )
        phases = sorted(kind.phases, key=lambda each: each == "Gas")
        block = add_dataset(report, compounds, measured, conditions, phases=phases)
        return view(block, classes.PureOrMixtureData)

    def condition(key: Condition, values: float | list[float], rows: Sequence[Row] = ()) -> Data:
        compound = None if key.compound is None else compounds[key.compound]
        stated = [row.get(_UNCERTAINTIES.get(key, "")) for row in rows] or None
        return Data(
            key.name, values, compound=compound, phase=key.phase, standard_uncertainty=stated
        )

    for source, own in zip(sources, states, strict=True):
        columns = {key: condition(key, [s[key] for s in own], source.rows) for key in own[0]}
        varied = columns.pop(variable)
        if source.property != kind.property:
            # Boiling temperatures stay as they were measured: at their pressures.
            pressures = [row["pressure_kPa"] for row in source.rows]
            varied = condition(PRESSURE, pressures, source.rows)
        conditions = [varied, *map(as_constraint, columns.values())]
        add(_measured(source), conditions).s_contributor = source.name

    every = [state for own in states for state in own]
    held = [condition(key, median(s[key] for s in every)) for key in every[0] if key != variable]
    cited = {each.name: each.doi for each in sources}
    fitted_by = ROBUST_METHOD if is_robust else "Weighted least squares"
    evaluation = classes.SingleProp(
        s_eval_single_prop_description=f"{fitted_by} over the points of these sources",
        eval_single_prop_ref=[
            classes.Citation(s_doi=doi, s_title=None if doi else name)
            for name, doi in cited.items()
        ],
    )
    method = classes.CriticalEvaluation(single_prop=evaluation)
    add(Data(kind.property, [], method=method), [condition(variable, []), *held])


def _add_compound(report: classes.DataReport, members: Sequence[Member]) -> Node:
    """With each identifier that any of the papers gives."""
    known = {
        name: next(filter(None, (getattr(e, name) for e in members)), None) for name in _IDENTIFIERS
    }
    digits = (known["cas_number"] or "").replace("-", "")
    if not (digits.isdigit() and is_cas_number(int(digits))):
        known["cas_number"] = None
    compound: Node = add_compound(report, members[0].name, **known)
    return compound


def _measured(source: Source) -> Data:
    rows = source.rows

    def column(name: str) -> list[float | None]:
        return [None if row[name] is None else abs(row[name]) for row in rows]

    sides = [row["asymmetric_uncertainty"] or {} for row in rows]
    below, above = ([each.get(f"standard_{side}") for each in sides] for side in ("below", "above"))
    expanded = [row for row in rows if row["expanded_uncertainty"] is not None]
    coverages = {(row["coverage_factor"], row["level_of_confidence"]) for row in expanded}
    factor, level = coverages.pop() if len(coverages) == 1 else (None, None)
    level = level if level and LOWEST_LEVEL <= level <= 100 else None
    factor = factor if factor and factor > 0 else None
    return Data(
        source.property,
        [row["value"] for row in rows],
        method=method_of(rows[0]["method"], rows[0]["origin"]),
        standard_uncertainty=column("standard_uncertainty"),
        standard_error_bars=(below, above),
        expanded_uncertainty=column("expanded_uncertainty") if factor or level else None,
        coverage_factor=factor,
        level_of_confidence=level,
        combined=any(row["uncertainty_combined"] for row in rows),
    )
