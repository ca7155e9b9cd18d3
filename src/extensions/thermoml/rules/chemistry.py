"""CAS numbers, impossible values and the balance of reactions."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING

from ....runtime.node import Node
from ....runtime.reading.places import Finding
from ...common.cas import cas_text, is_cas_number
from ..data.blocks import Block, Column
from ..data.composition import ROUNDING
from ..data.conditions import is_temperature
from ..data.points import present

if TYPE_CHECKING:
    from ....generated.thermoml.classes import DataReport

_FRACTIONS = ("mole fraction", "mass fraction", "volume fraction")
_DENSITIES = (
    *("Mass density", "Amount density", "Critical density"),
    *("Specific volume", "Molar volume", "Critical specific volume", "Critical molar volume"),
)
_OWN_TEMPERATURES = {"n_temperature_k": "Temperature", "n_ref_temp": "Reference temperature"}
_VALUE_FIELDS = {
    "property": "n_prop_value",
    "variable": "n_var_value",
    "constraint": "n_constraint_value",
}


def cas_numbers(report: DataReport) -> Iterator[Finding]:
    for compound in report.compound:
        reg_num = compound.reg_num
        if reg_num and reg_num.n_casrnum and not is_cas_number(reg_num.n_casrnum):
            message = f"{cas_text(reg_num.n_casrnum):.40} fails the check of a CAS Registry Number"
            yield Finding("warning", "cas-check-digit", message, reg_num, "n_casrnum")


def fractions(block: Block) -> Iterator[Finding]:
    groups: defaultdict[object, dict[object, Column]] = defaultdict(dict)
    for column in block.constraints + block.variables + block.properties:
        if column.name and column.is_direct and _is_fraction(column.name):
            yield from _out_of_range(column)
            # Without a phase, two fractions of a system with several may belong to different ones.
            if column.compound and (column.phases or len(block.phases) <= 1) and not block.reaction:
                phases = column.phases if len(block.phases) > 1 else None
                groups[column.name, phases].setdefault(column.compound, column)
    for group in groups.values():
        if len(group) > 1:
            yield from _sums(block, list(group.values()))


def _is_fraction(name: str) -> bool:
    """Not a constant on the mole fraction scale, nor one in terms of mole fraction."""
    plain = name.lower().removesuffix(" of solute").removesuffix(" in llg critical state")
    return plain.rpartition(": ")[2].removeprefix("initial ").removeprefix("final ") in _FRACTIONS


def _out_of_range(column: Column) -> Iterator[Finding]:
    for value, node, field in _values(column):
        if value < 0 or value > 1:
            message = f"{column.name} is {value}, which is outside 0 to 1"
            yield Finding("error", "fraction-range", message, node, field)


def _values(column: Column) -> Iterator[tuple[float, Node, str]]:
    """Each number, with the element and the field that hold it."""
    field = _VALUE_FIELDS[column.role]
    for node in present([column.node] if column.role == "constraint" else column.cells):
        if (value := getattr(node, field)) is not None:
            yield value, node, field


def signs(block: Block) -> Iterator[Finding]:
    """A difference may be negative; a temperature or a density itself may not."""
    for column in block.constraints + block.variables + block.properties:
        if column.is_direct and column.unit.text == "K" and is_temperature(column.name or ""):
            for value, node, field in _values(column):
                yield from _below_zero(column.name, value, node, field)
        elif column.is_direct and column.name in _DENSITIES:
            for value, node, field in _values(column):
                if value <= 0:
                    message = f"{column.name} is {value} {column.unit.text}, which is not positive"
                    yield Finding("error", "density-range", message, node, field)
    for column in block.properties:
        for field, name in _OWN_TEMPERATURES.items():
            yield from _below_zero(name, getattr(column.node, field, 0) or 0, column.node, field)


def _below_zero(name: str | None, value: float, node: Node, field: str) -> Iterator[Finding]:
    if value < 0:
        message = f"{name} is {value} K, which is below absolute zero"
        yield Finding("error", "temperature-range", message, node, field)


def _sums(block: Block, columns: list[Column]) -> Iterator[Finding]:
    for point, node in enumerate(block.node.num_values):
        values = [value for column in columns if (value := column.values[point]) is not None]
        if sum(values) > 1 + ROUNDING and max(values) <= 1:
            message = f"the values of {columns[0].name} in one phase sum to {sum(values):.6g}"
            yield Finding("error", "fraction-sum", message, node)


def balance(block: Block) -> Iterator[Finding]:
    reaction = block.reaction
    if reaction is None or reaction.implies_elements:
        return
    excess = reaction.imbalance() or {}
    if getattr(block.node, "e_reaction_formalism", None) == "biochemical":
        # At a fixed pH the medium supplies protons and metal ions.
        excess = {name: n for name, n in excess.items() if name not in ("H", "Mg", "charge")}
    if reaction.electrons and abs(round(excess.get("charge", 0), 6)) == abs(reaction.electrons):
        del excess["charge"]
    if excess:
        amounts = ", ".join(f"{count:+.4g} {name}" for name, count in excess.items())
        message = f"the reaction does not balance: products minus reactants leave {amounts}"
        yield Finding("warning", "unbalanced-reaction", message, block.node)
