"""What a file says of a quantity beyond its heading.

`DataSet.table` keeps it in the metadata of the column, and `add_dataset` reads it from there.
"""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ....generated.thermoml import classes
from ....runtime.problems import warn
from ...common.authoring import AuthoringError
from ..data.assessments import LOWEST_LEVEL
from ..data.blocks import Role
from ..data.fields import chosen, text
from ..data.series import PropertySeries, ReferenceState, Series
from ..data.substances import Phase, Substance
from .data import Data

if TYPE_CHECKING:
    import pyarrow as pa

_KEY = b"thermoml"


class Member(NamedTuple):
    """A compound, as another report may find it."""

    identifiers: Sequence[str]
    position: int | None
    """Among the components, for those that share a name."""


class Declared(NamedTuple):
    heading: str
    role: Role
    name: str
    unit: str | None
    compound: Member | None
    phases: Sequence[str]
    solvent: Sequence[Member]
    coverage_factor: float | None
    level_of_confidence: float | None
    combined: bool
    method: str | None = None
    origin: str | None = None
    prediction_type: str | None = None
    presentation: str | None = None
    reference_state: tuple[str | None, float | None, float | None, str | None] | None = None
    standard_state: str | None = None


def with_declaration(
    field: pa.Field[Any], series: Series, components: Sequence[Substance]
) -> pa.Field[Any]:
    def member(substance: Substance) -> Member:
        position = components.index(substance) if substance in components else None
        return Member(substance.identifiers, position)

    # The table takes each value's combined assessment if it has one, else its first.
    assessments = series.uncertainties
    used = [each for each in assessments if each.combined] or assessments
    coverages = {(each.coverage_factor, each.level_of_confidence) for each in used}
    declared = Declared(
        field.name,
        series.role,
        series.name,
        series.unit,
        member(series.compound) if series.compound else None,
        list(map(str, series.phases)),
        list(map(member, series.solvent)),
        *(coverages.pop() if len(coverages) == 1 else (None, None)),
        any(each.combined for each in used),
    )
    if isinstance(series, PropertySeries):
        state = series.reference_state
        declared = declared._replace(
            method=series.method,
            origin=series.origin,
            prediction_type=_prediction_type(series),
            presentation=series.presentation,
            reference_state=(state.type, state.temperature, state.pressure, text(state.phase))
            if state
            else None,
            standard_state=series.standard_state,
        )
    metadata: dict[Any, Any] = {**(field.metadata or {}), _KEY: json.dumps(declared._asdict())}
    return field.with_metadata(metadata)


def declared_in(metadata: Mapping[bytes, bytes] | None, heading: str) -> Declared | None:
    """None also for a column that was given another heading since."""
    if not metadata or _KEY not in metadata:
        return None
    stored = json.loads(metadata[_KEY])
    declared = Declared(**{name: stored[name] for name in Declared._fields if name in stored})
    compound = declared.compound and Member(*declared.compound)
    declared = declared._replace(
        compound=compound, solvent=[Member(*each) for each in declared.solvent]
    )
    return declared if declared.heading == heading else None


def declared_data(declared: Declared, values: Any, compounds: Sequence[Substance]) -> Data:
    def find(member: Member) -> classes.Compound:
        name = member.identifiers[0]
        matches = [each for each in compounds if name in each.identifiers]
        matches = matches or [
            e for e in compounds if ({*e.identifiers} - {e.formula}) & {*member.identifiers}
        ]
        placed = (
            compounds[member.position : member.position + 1] if member.position is not None else []
        )
        matches = [each for each in placed if each in matches] or matches
        if len(matches) != 1 or matches[0].compound is None:
            count = "several compounds" if matches else "no compound"
            raise AuthoringError(f"{name!r} fits {count}")
        return matches[0].compound

    state, level = declared.reference_state, declared.level_of_confidence
    if level is not None and not LOWEST_LEVEL <= level <= 100:
        warn(f"has the level of confidence {level:g}, which is no percentage and is left out")
        level = None
    return Data(
        declared.name,
        values,
        None if declared.unit == "1" else declared.unit,
        compound=declared.compound and find(declared.compound),
        phase=list(declared.phases) or None,
        solvent=list(map(find, declared.solvent)),
        method=method_of(declared.method, declared.origin, declared.prediction_type),
        coverage_factor=declared.coverage_factor,
        level_of_confidence=level,
        combined=declared.combined,
        presentation=declared.presentation,
        reference_state=state and ReferenceState(*state[:3], Phase(state[3]) if state[3] else None),
        standard_state=declared.standard_state,
    )


def method_of(
    method: str | None, origin: str | None, prediction_type: str | None = None
) -> str | classes.Prediction | classes.CriticalEvaluation | None:
    """From the `method` and `origin` of a series or a table's row."""
    if origin == "critically evaluated":
        if method == "One property evaluated":
            return classes.CriticalEvaluation(single_prop=classes.SingleProp())
        if method == "Several properties evaluated":
            return classes.CriticalEvaluation(multi_prop=classes.MultiProp())
        return classes.CriticalEvaluation(
            equation_of_state=classes.EquationOfState(s_eval_eosname=method)
        )
    kind = classes.PredictionType(prediction_type or method or "")
    if origin == "predicted" and kind.is_known:
        name = None if method == kind else method
        return classes.Prediction(e_prediction_type=kind, s_prediction_method_name=name)
    return f"Predicted: {method}" if origin == "predicted" else method


def _prediction_type(series: PropertySeries) -> str | None:
    identity = getattr(series.node, "property_method_id", None)
    held = getattr(chosen(identity and identity.property_group), "prediction", None)
    first = next(iter(held), None) if isinstance(held, list) else held
    return text(getattr(first, "e_prediction_type", None))
