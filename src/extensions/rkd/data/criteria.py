"""What counts as ignition, and how a time profile is shifted."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ....generated.rkd.classes import (
    Experiment,
    IgnitionCriterion,
    IgnitionType,
    TimeshiftCriterion,
)
from ....runtime.problems import quote
from ....runtime.reading.places import Finding
from ...units import rkd as units
from . import vocabulary as names
from .reporting import error, warning
from .series import read_unit
from .sheet import Sheet

_RELATIVE = (IgnitionCriterion.RELATIVE_CONCENTRATION, IgnitionCriterion.RELATIVE_INCREASE)
LOWEST = IgnitionCriterion("min")
FOREIGN_CRITERIA: dict[str, tuple[IgnitionCriterion, float | None]] = {
    "1/2 max": (IgnitionCriterion.RELATIVE_CONCENTRATION, 0.5),
    "d/dt max extrapolated": (IgnitionCriterion.BASELINE_MIN_INTERCEPT, None),
    "min": (LOWEST, None),
}
"""ChemKED's names, which PyKED writes unchanged."""
_PRODUCT = re.compile(r"\[[^\[\]]+\](?:\s*\*\s*\[[^\[\]]+\])*")


@dataclass(frozen=True, slots=True)
class Ignition:
    """The definition of the ignition delay."""

    targets: tuple[str, ...]
    """`p`, `T` or species. With several, the signal is their product."""
    type: IgnitionCriterion
    amount: float | None = None
    """The threshold in SI, for the criteria that have one."""
    unit: str | None = None
    """Of the threshold: `mol/m^3`, `mol/mol`, or `1` for a fraction."""


@dataclass(frozen=True, slots=True)
class ProfileShift:
    """The feature, such as half the fuel used up, by which time profiles are aligned."""

    target: str
    type: TimeshiftCriterion
    amount: float | None = None
    """A fraction of the highest concentration, for the relative criteria."""


def ignition_of(sheet: Sheet, notes: list[Finding]) -> Ignition | None:
    """None where there is no usable definition. If one is needed, `notes` says why."""
    document = sheet.document
    if sheet.type != names.IGNITION or not isinstance(document, Experiment):
        return None
    node = document.ignition_type
    if node is None:
        notes.append(
            error("missing-ignition-type", f"the {sheet.type} lacks ignitionType", document)
        )
        return None
    targets = _targets(node, notes)
    if targets and (foreign := FOREIGN_CRITERIA.get(node.type)):
        meant, amount = foreign
        reading = repr(str(meant)) if meant.is_known else "the target's lowest value"
        reading += f" with the amount {amount}" if amount else ""
        message = f"RKD has no ignition type {quote(str(node.type))}; read as {reading}"
        if not names.is_added(node.type):
            notes.append(warning("name-spelling", message, node, "type"))
        return Ignition(targets, meant, amount, units.ONE if amount else None)
    if not targets or not node.type or not IgnitionCriterion(node.type).is_known:
        fault = f"has the unknown type {quote(str(node.type))}" if node.type else "lacks a type"
        message = f"ignitionType {fault if targets else 'lacks a usable target'}"
        notes.append(error("ignition-type", message, node))
        return None
    criterion = IgnitionCriterion(node.type)
    is_relative = criterion in _RELATIVE
    if names.is_added(criterion):
        own = units.find_unit(node.units or "unitless")
        if node.amount is None or own is None:
            return Ignition(targets, criterion, node.amount, node.units)
        return Ignition(targets, criterion, own.to_si(node.amount), own.si)
    if not is_relative and criterion != IgnitionCriterion.CONCENTRATION:
        for name, value in (("amount", node.amount), ("units", node.units)):
            if value is not None:
                message = f"the ignition type '{criterion}' takes no {name}; it is not used"
                notes.append(error("ignition-type", message, node, name))
        return Ignition(targets, criterion)
    if node.amount is None or not node.amount > 0:
        message = f"the ignition type '{criterion}' needs an amount above 0"
        notes.append(error("ignition-type", message, node))
        return None
    text = "unitless" if node.units is None and is_relative else node.units
    stated = units.find_unit(text or "")
    is_fraction = stated is not None and stated.si == units.MOLE_FRACTION
    wanted = (
        units.ONE if is_relative else units.MOLE_FRACTION if is_fraction else units.CONCENTRATION
    )
    unit, fits = read_unit(text, wanted, "the ignition threshold", node, notes)
    if unit is None or not fits:
        return None
    amount = unit.to_si(node.amount)
    if criterion == IgnitionCriterion.RELATIVE_CONCENTRATION and amount > 1:
        message = f"a concentration cannot reach {amount:g} times its highest value"
        notes.append(error("ignition-type", message, node, "amount"))
    if criterion != IgnitionCriterion.RELATIVE_INCREASE and {"p", "T"} & set(targets):
        message = f"the ignition type '{criterion}' needs a species as its target"
        notes.append(warning("ignition-type", message, node, "target"))
    return Ignition(targets, criterion, amount, unit.si)


def _targets(node: IgnitionType, notes: list[Finding]) -> tuple[str, ...]:
    text = (node.target or "").strip()
    written = [part.strip() for part in text.split(";") if part.strip()]
    parts = re.findall(r"\[([^\[\]]+)\]", text) if _PRODUCT.fullmatch(text) else written
    targets = ["p" if part == "P" else part for part in parts]
    if targets != written:
        message = f"the ignition target {quote(text)} is read as {quote(';'.join(targets))}"
        notes.append(warning("name-spelling", message, node, "target"))
    return tuple(targets)


def time_shift_of(sheet: Sheet, notes: list[Finding]) -> ProfileShift | None:
    """None where there is none to use. Only time profiles have one."""
    document = sheet.document
    node = document.timeshift if isinstance(document, Experiment) else None
    if node is None or sheet.type != names.TIME_PROFILE:
        return None
    target = (node.target or "").strip().removesuffix(";")
    if not target or not node.type or not TimeshiftCriterion(node.type).is_known:
        notes.append(error("timeshift", "timeshift lacks a usable target or type", node))
        return None
    if not any(s.role == "measured" and s.species == target for s in sheet.series):
        message = f"the timeshift target {quote(target)} is not a single measured species"
        notes.append(error("timeshift", message, node, "target"))
    criterion = TimeshiftCriterion(node.type)
    if names.is_added(criterion):
        return ProfileShift(target, criterion, node.amount)
    if not criterion.startswith("relative"):
        if node.amount is not None:
            message = f"the timeshift type '{criterion}' takes no amount; it is not used"
            notes.append(error("timeshift", message, node, "amount"))
        return ProfileShift(target, criterion)
    if node.amount is None or not 0 < node.amount <= 1:
        message = f"the timeshift type '{criterion}' needs an amount above 0 and at most 1"
        notes.append(error("timeshift", message, node))
        return None
    return ProfileShift(target, criterion, node.amount)
