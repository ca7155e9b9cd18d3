"""How a user's schema of ThermoML may differ: earlier names, and other units for a quantity."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from ...generated.thermoml.classes import DataReport, PureOrMixtureData, ReactionData
from ...runtime.node import Node, field_names
from ..common.bindings import SchemaMismatchError, is_converted
from ..common.bindings.replacements import Replacement
from ..common.bindings.variants import Conversion, Variants
from ..common.bindings.views import replacements
from ..units import UnitError
from ..units.thermoml import POWERS, split_name
from .data.fields import chosen, number
from .data.versions import FORMER_NAMES, VALUES_OF_2010

Block = PureOrMixtureData | ReactionData

_VALUES = {"n_prop_value", "n_var_value", "n_constraint_value"}
_VALUES |= {"n_prop_upper_limit_value", "n_prop_lower_limit_value"}
_DIGITS = ("n_prop_digits", "n_var_digits", "n_constr_digits", "n_prop_limit_digits")
_NOT_IN_THE_UNIT = {"n_curve_rms_relative_dev_value"}


class _Change(NamedTuple):
    """Of one property, variable or constraint."""

    declaration: Any
    holder: Node
    field: str
    """Where the name of its quantity stands."""
    name: str
    """ThermoML's."""
    given: str
    """The unit of the user's schema."""
    wanted: str
    """ThermoML's unit, for pint."""


def _conversion_for(node: Node) -> Conversion | None:
    try:
        if isinstance(node, Block):
            return _convert if any(_changes(node)) else None
        is_refused = isinstance(node, DataReport) and _has_equations_and_conversions(node)
    except SchemaMismatchError:
        return None  # It is raised again if some work needs the field.
    if is_refused:
        raise SchemaMismatchError(
            "this document has equations, and a quantity whose unit its schema has changed;"
            " chemschema cannot convert an equation to ThermoML's units"
        )
    return None


def _has_equations_and_conversions(report: DataReport) -> bool:
    """An equation may take its variables from any block, and its coefficients have no units."""
    blocks: list[Block] = [*report.pure_or_mixture_data, *report.reaction_data]
    return any(block.equation for block in blocks) and any(map(is_converted, blocks))


def _changes(block: Block) -> Iterator[_Change]:
    for declaration, holder in _quantities(block):
        for replacement in replacements(holder):
            if change := _unit_change(replacement):
                yield _Change(declaration, holder, replacement.field, *change)


def _quantities(block: Block) -> Iterator[tuple[Any, Node]]:
    """Each property, variable and constraint, with the element that names its quantity."""
    for each in block.property:
        identity = each.property_method_id
        if isinstance(group := chosen(identity and identity.property_group), Node):
            yield each, group
    for variable in block.variable:
        if variable.variable_id and variable.variable_id.variable_type:
            yield variable, variable.variable_id.variable_type
    for constraint in block.constraint:
        if constraint.constraint_id and constraint.constraint_id.constraint_type:
            yield constraint, constraint.constraint_id.constraint_type


def _unit_change(replacement: Replacement) -> tuple[str, str, str] | None:
    """ThermoML's name for the quantity, and the two units, if they differ only in the unit."""
    from ..units.spelling import read_unit

    quantity, _, given = replacement.value.rpartition(", ")
    for name in replacement.suspects:
        standard, unit = split_name(name)
        if standard == quantity and unit.expression and unit.text not in POWERS:
            try:
                read_unit(given, like=unit.expression)
            except UnitError:
                return None
            return name, given, unit.expression
    return None


def _convert(block: Block) -> None:
    for change in list(_changes(block)):
        setattr(change.holder, change.field, change.name)
        presentation = str(getattr(change.declaration, "e_presentation", None) or "")
        if not presentation.startswith("Ratio"):
            is_difference = presentation.startswith("Difference")
            for node in (change.declaration, *_cells(block, change.declaration)):
                _convert_numbers(change, is_difference, node)


def _cells(block: Block, declaration: Any) -> list[Any]:
    for link, field in (("n_prop_number", "property_value"), ("n_var_number", "variable_value")):
        if link in field_names(type(declaration)):
            cells = (cell for point in block.num_values for cell in getattr(point, field))
            return [cell for cell in cells if number(cell, link) == number(declaration, link)]
    return []


def _convert_numbers(change: _Change, is_difference: bool, node: Node) -> None:
    """Each field n...Value at or below a node is in the unit: a value, or an uncertainty."""
    from ..units.spelling import convert_typed

    def converted(value: float, *, difference: bool) -> float:
        return float(convert_typed(value, change.given, change.wanted, difference=difference))

    for field in field_names(type(node)):
        held: Any = getattr(node, field)
        if isinstance(held, float) and field.endswith("_value") and field not in _NOT_IN_THE_UNIT:
            new = converted(held, difference=is_difference or field not in _VALUES)
            setattr(node, field, new)
            if field in _VALUES:
                _keep_precision(node, held * converted(1, difference=True), new)
        for child in held if isinstance(held, list) else [held]:
            if isinstance(child, Node) and child is not change.holder:
                _convert_numbers(change, is_difference, child)


def _keep_precision(node: Node, scaled: float, shifted: float) -> None:
    """25.0 degC has three significant digits, and is as precise as 298.2 K with four."""
    if math.isfinite(scaled) and not math.isclose(scaled, shifted):
        gained = _magnitude(shifted) - _magnitude(scaled)
        for field in _DIGITS:
            if digits := getattr(node, field, None):
                setattr(node, field, max(1, digits + gained))


def _magnitude(value: float) -> int:
    return math.floor(math.log10(abs(value))) if value else 0


VARIANTS = Variants(
    former_names=FORMER_NAMES,
    earlier_only=VALUES_OF_2010,
    later_only=("Metastable liquid", "Chemical equilibration / Heterogeneous equilibration"),
    conversion_for=_conversion_for,
)
