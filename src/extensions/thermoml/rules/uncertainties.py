"""Uncertainties that cannot be right."""

from __future__ import annotations

from collections.abc import Iterator
from operator import attrgetter

from ....runtime.node import Node
from ....runtime.problems import Severity
from ....runtime.reading.places import Finding
from ..data.assessments import LOWEST_LEVEL, Assessment, Assessments
from ..data.blocks import Block, Column
from ..data.points import present, stated

_SIDES = ("n_positive_value", "n_negative_value")


def findings(block: Block) -> Iterator[Finding]:
    for column in block.properties + block.variables + block.constraints:
        yield from _column(column)
    for equation in block.node.equation:
        yield from _level(equation, "n_covariance_lev_of_confid")
        for entry in equation.covariance:
            if entry.n_eq_par_number1 == entry.n_eq_par_number2 is not None:
                yield from _negative(entry, "n_covariance_value", "warning", "variance")


def _column(column: Column) -> Iterator[Finding]:
    assessments = Assessments(column)
    for assessment in assessments.declared.values():
        node, kind, factor = assessment.node, assessment.kind, assessment.coverage_factor
        yield from _level(node, kind.level)
        if factor is not None and not factor > 0:
            message = f"the coverage factor is {factor}, which is not positive"
            yield Finding("error", "coverage-factor", message, node, kind.factor)
        if column.role == "constraint":
            yield from _part(assessment, node, None)
    for prefix in ("prop", "var", "constr"):
        device = getattr(column.node, f"{prefix}_device_spec", None)
        yield from _level(device, "n_device_spec_lev_of_confid")
    cells = present(column.cells)
    # Most variables have no uncertainties at all, which is quick to see.
    if any(any(map(attrgetter(kind.holder), cells)) for kind in assessments.kinds):
        for point, cell in stated(column.cells):
            for assessment, part in assessments.parts(cell):
                yield from _part(assessment, part, column.values[point])


def _level(node: Node | None, field: str) -> Iterator[Finding]:
    level = getattr(node, field, None)
    if node is None or level is None or LOWEST_LEVEL <= level <= 100:
        return
    if 0 < level < LOWEST_LEVEL:
        message = f"a level of confidence is in percent, such as 95; {level} is too low to be one"
        yield Finding("warning", "confidence-level", message, node, field)
    else:
        message = f"the level of confidence is {level}, which is no percentage"
        yield Finding("error", "confidence-level", message, node, field)


def _part(assessment: Assessment, part: Node, value: float | None) -> Iterator[Finding]:
    kind = assessment.kind
    # NIST multiplies a negative value by a relative uncertainty: the size is right, not the sign.
    severity: Severity = "warning" if value is not None and value < 0 else "error"
    yield from _negative(part, kind.standard, severity)
    yield from _negative(part, kind.expanded, severity)
    yield from _product(assessment, getattr(part, kind.standard), part, kind.expanded)
    standard, expanded = (getattr(part, field, None) for field in kind.asymmetric)
    for side in _SIDES if standard or expanded else ():
        for node in filter(None, (standard, expanded)):
            yield from _negative(node, side, severity)
        if expanded:
            yield from _product(assessment, getattr(standard, side, None), expanded, side)


def _negative(
    node: Node, field: str, severity: Severity, what: str = "uncertainty"
) -> Iterator[Finding]:
    value = getattr(node, field)
    if value is not None and value < 0:
        yield Finding(severity, "negative-uncertainty", f"the {what} is {value}", node, field)


def _product(
    assessment: Assessment, standard: float | None, node: Node, field: str
) -> Iterator[Finding]:
    factor, expanded = assessment.coverage_factor, getattr(node, field)
    if (
        factor is None
        or standard is None
        or expanded is None
        or min(factor, standard, expanded) < 0
    ):
        return
    # Uncertainties are given to few digits, so each may be off by its rounding.
    allowed = factor * _rounding(standard) + _rounding(expanded) + 0.025 * expanded
    if abs(expanded - factor * standard) > min(allowed, 0.26 * max(expanded, factor * standard)):
        message = f"the expanded uncertainty {expanded} is not {factor} times {standard}"
        yield Finding("warning", "expanded-uncertainty", message, node, field)


def _rounding(value: float) -> float:
    """Half a unit in the last digit."""
    digits, _, exponent = f"{value:.11e}".partition("e")
    return 0.5 * 10.0 ** (int(exponent or 0) + 2 - max(len(digits.rstrip("0")), 2))
