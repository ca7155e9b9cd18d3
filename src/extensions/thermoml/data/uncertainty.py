"""Uncertainties as arrays, and the measures of precision, which are kept apart from them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .assessments import NO_AMOUNT, Amount, Assessment, Assessments, amount, warn_of_negative
from .blocks import Column
from .fields import Number, number, text

Floats: TypeAlias = NDArray[np.float64]

_PREFIXES = {"property": "prop", "variable": "var", "constraint": "constr"}
_MOST_ASSESSMENTS = 100


@dataclass(frozen=True, slots=True, eq=False)
class Uncertainty:
    """One assessment of uncertainty. Its arrays are in the quantity's unit, or NaN."""

    number: int | str | None
    combined: bool
    """Whether it includes what the variables and constraints contribute."""
    evaluator: str | None
    method: str | None
    coverage_factor: float | None
    level_of_confidence: float | None
    """In percent."""
    standard: Floats
    """NaN where the uncertainty is asymmetric."""
    expanded: Floats
    """NaN where the uncertainty is asymmetric."""
    derived: NDArray[np.bool_]
    """Where the standard uncertainty is not the file's, but follows from the expanded one."""
    standard_above: Floats
    """How far the standard uncertainty reaches upwards, whether symmetric or not."""
    standard_below: Floats
    expanded_above: Floats
    expanded_below: Floats


@dataclass(frozen=True, slots=True, eq=False)
class Precision:
    """A repeatability, device specification or deviation from a curve. It is no uncertainty."""

    kind: Literal["repeatability", "device specification", "curve deviation"]
    values: Floats
    """In the quantity's unit."""
    method: str | None
    """The statistic, the origin of the specification, or the curve."""
    evaluator: str | None
    repetitions: Floats | None = None
    """For a repeatability: how many measurements each value rests on."""
    level_of_confidence: float | None = None
    """For a device specification, in percent."""
    rms: float | None = None
    """For a curve: the root mean square of the deviations."""
    relative_rms: float | None = None
    """For a curve, in percent."""


def floats(values: Iterable[float | None]) -> Floats:
    """A read-only array, lest an edit seem to change the document. None becomes NaN."""
    array = np.array(list(values), dtype=np.float64)
    array.flags.writeable = False
    return array


def uncertainties(column: Column) -> tuple[tuple[Uncertainty, ...], Sequence[Amount]]:
    """A column's assessments, the combined ones first, and the preferred amount at each point."""
    size, assessments = len(column.values), Assessments(column)
    by_assessment: dict[tuple[bool, Number], tuple[Assessment, list[Amount]]] = {}
    if column.role == "constraint":
        stated = [(each, amount(each, each.node)) for each in assessments.declared.values()]
        first = assessments.of_constraint()
        _check_signs(column, [[held] for _, held in stated])
        return tuple(_uncertainty(each, [held] * size) for each, held in stated), [first] * size
    for key, declared in assessments.declared.items():
        by_assessment[key] = declared, [NO_AMOUNT] * size
    for point, cell in enumerate(column.cells):
        for assessment, part in assessments.parts(cell):
            key = assessment.kind.combined, assessment.number
            if key not in by_assessment and len(by_assessment) < _MOST_ASSESSMENTS:
                by_assessment[key] = assessment, [NO_AMOUNT] * size
            if key in by_assessment and by_assessment[key][1][point] is NO_AMOUNT:
                by_assessment[key][1][point] = amount(assessment, part)
    ordered = sorted(by_assessment.values(), key=lambda each: not each[0].kind.combined)
    preferred = list(map(assessments.preferred, column.cells))
    _check_signs(column, [amounts for _, amounts in ordered])
    return tuple(_uncertainty(*each) for each in ordered), preferred


def _check_signs(column: Column, assessed: Sequence[Sequence[Amount]]) -> None:
    if count := sum(each.was_negative for amounts in assessed for each in amounts):
        warn_of_negative(count, column.name or column.role)


def sides(amounts: Sequence[Amount]) -> tuple[Floats, Floats, Floats, Floats]:
    """Standard above and below, then expanded above and below."""
    rows = [a.sides or (a.standard, a.standard, a.expanded, a.expanded) for a in amounts]
    a, b, c, d = (floats(row[side] for row in rows) for side in range(4))
    return a, b, c, d


def _uncertainty(assessment: Assessment, amounts: Sequence[Amount]) -> Uncertainty:
    return Uncertainty(
        assessment.number,
        assessment.kind.combined,
        assessment.evaluator,
        assessment.method,
        assessment.coverage_factor,
        assessment.level,
        floats(each.standard for each in amounts),
        floats(each.expanded for each in amounts),
        np.array([bool(each.derived) for each in amounts], dtype=np.bool_),
        *sides(amounts),
    )


def repeatability(column: Column) -> Precision | None:
    prefix = _PREFIXES[column.role]
    whole = getattr(column.node, f"{prefix}_repeatability", None)
    if column.role == "constraint":
        parts, field = [whole] * len(column.values), "n_repeat_value"
    else:
        parts = [getattr(cell, f"{prefix}_repeatability", None) for cell in column.cells]
        field = f"n_{prefix}_repeat_value"
    if whole is None and not any(parts):
        return None
    counts = (getattr(part, "n_repetitions", None) for part in parts)
    return Precision(
        "repeatability",
        floats(getattr(part, field, None) for part in parts),
        _words(whole, "e_repeat_method", "s_repeat_method"),
        _words(whole, "s_repeat_evaluator"),
        repetitions=floats(count if count and abs(count) < 2**53 else None for count in counts),
    )


def device_specification(column: Column) -> Precision | None:
    prefix = _PREFIXES[column.role]
    whole = getattr(column.node, f"{prefix}_device_spec", None)
    if column.role == "constraint":
        values = [getattr(whole, "n_device_spec_value", None)] * len(column.values)
    else:
        values = [getattr(cell, f"n_{prefix}_device_spec_value", None) for cell in column.cells]
    if whole is None and all(value is None for value in values):
        return None
    return Precision(
        "device specification",
        floats(values),
        _words(whole, "e_device_spec_method", "s_device_spec_method"),
        _words(whole, "s_device_spec_evaluator"),
        level_of_confidence=getattr(whole, "n_device_spec_lev_of_confid", None),
    )


def curve_deviations(column: Column) -> tuple[Precision, ...]:
    field = "n_curve_dev_assess_num"
    curves = {number(curve, field): curve for curve in getattr(column.node, "curve_dev", ())}
    values: dict[Number, dict[int, float]] = {own: {} for own in curves}
    for point, cell in enumerate(column.cells):
        for part in getattr(cell, "curve_dev", ()):
            values.setdefault(number(part, field), {})[point] = part.n_curve_dev_value
    return tuple(
        Precision(
            "curve deviation",
            floats(map(by_point.get, range(len(column.cells)))),
            _words(curves.get(own), "s_curve_spec"),
            _words(curves.get(own), "s_curve_dev_evaluator"),
            rms=getattr(curves.get(own), "n_curve_rms_dev_value", None),
            relative_rms=getattr(curves.get(own), "n_curve_rms_relative_dev_value", None),
        )
        for own, by_point in list(values.items())[:_MOST_ASSESSMENTS]
    )


def _words(node: object, *fields: str) -> str | None:
    return "; ".join(filter(None, (text(getattr(node, field, None)) for field in fields))) or None
