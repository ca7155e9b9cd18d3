"""The temperature, the pressure and the other conditions at which a property has its values."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from ....generated.thermoml.classes import Participant
from ...common.bindings import view
from ...units.differences import is_difference
from ...units.thermoml import UNITS, split_name
from .blocks import Block, Column, Values

_OWN_FIELDS = {
    "n_temperature_k": ("Temperature", "K"),
    "n_pressure_k_pa": ("Pressure", "kPa"),
    "n_ref_temp": ("Reference temperature", "K"),
    "n_ref_pressure": ("Reference pressure", "kPa"),
}
_TEMPERATURE = re.compile("temperature", re.IGNORECASE)


class Conditions(NamedTuple):
    temperature: Values
    """In K."""
    pressure: Values
    """In kPa."""
    others: list[Column]


def conditions(block: Block, of: Column, points: Sequence[int] | None = None) -> Conditions:
    """At these points, or at all. A temperature or pressure that is the property is none."""
    others = block.variables + block.constraints
    size = block.size
    if points is not None:
        others = [replace(each, values=[each.values[at] for at in points]) for each in others]
        size = len(points)
    for field, (name, unit) in _OWN_FIELDS.items():
        if (value := getattr(of.node, field, None)) is not None:
            others.append(
                Column("constraint", None, None, name, UNITS[unit], values=[value] * size)
            )
    for term in block.reaction.participants if block.reaction else ():
        node = view(term.node, Participant)
        measure, value = node.e_composition_representation, node.n_numerical_composition
        if measure and value is not None:
            named = split_name(str(measure))
            column = Column("constraint", None, None, *named, term.substance, values=[value] * size)
            others.append(column)
    temperature = _take(others, "Temperature", "K", of) or [None] * size
    return Conditions(temperature, _take(others, "Pressure", "kPa", of) or [None] * size, others)


@lru_cache(maxsize=256)
def is_temperature(name: str) -> bool:
    """Whether a quantity in K is an absolute temperature, as a user's "Freezing shift" is not."""
    return bool(_TEMPERATURE.search(name)) and not is_difference(name)


def _take(columns: list[Column], name: str, unit: str, of: Column) -> Values | None:
    """The values of a quantity. Its columns leave the list, but for those that say otherwise."""
    matches = [column for column in columns if column.name == name and column.unit.text == unit]
    if len(matches) < 2:
        for column in matches:
            columns.remove(column)
            return column.values
        return None
    # The two sides of a membrane, say, have different pressures.
    own = [c for c in matches if any(a.may_be(b) for a in c.phases for b in of.phases)]
    variables = [column.values for column in own or matches if column.role == "variable"]
    constraints = [column.values for column in own or matches if column.role != "variable"]
    values: list[float | None] = []
    for point in range(len(matches[0].values)):
        stated = {each[point] for each in variables} - {None}
        stated = stated or {each[point] for each in constraints} - {None}
        values.append(stated.pop() if len(stated) == 1 else None)
    columns[:] = [each for each in columns if each not in matches or list(each.values) != values]
    return values
