"""What the symbols of an equation stand for, in its own data set or in another."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from ....generated.thermoml.classes import Equation, PureOrMixtureData, ReactionData
from ....runtime.node import Node
from ....runtime.problems import quote
from ...common.bindings import view
from ...equations.arguments import Argument, Range
from ...equations.correlations import positive
from ...equations.functions import Array
from ...units import UnitError, is_quantity, magnitude, quantity
from ...units.differences import as_difference
from ...units.spelling import pint_expression
from ..data.blocks import Role
from ..data.datasets import DataSet
from ..data.fields import Number, number, text
from ..data.series import Series
from .symbols import Key, spellings

_BLOCK_NUMBERS = ("n_pure_or_mixture_data_number", "n_reaction_data_number")
_STEMS: dict[Role, str] = {"property": "prop", "variable": "var", "constraint": "constraint"}


@dataclass(frozen=True, slots=True, eq=False)
class EquationVariable:
    """A physical quantity in an equation."""

    symbol: str
    """With its indexes, if it has any: "T" or "x[1]"."""
    name: str
    """Such as "Temperature"."""
    unit: str | None
    """As the file spells it: the equation's own unit, else that of the data."""
    valid_range: Range
    """The least and the greatest value, in `unit`; None where the file states none."""
    default: float | None
    """The value of a constraint, or of a property that has only one, in `unit`."""
    role: Role = field(repr=False)
    series: Series | None = field(repr=False)
    """The data that it is linked to; None if the link leads nowhere."""
    pint_unit: str | None = field(repr=False)

    @property
    def is_temperature(self) -> bool:
        """Whether this quantity is a temperature."""
        return self.series is not None and self.series.unit == "K"

    @property
    def is_pressure(self) -> bool:
        """Whether this quantity is a pressure."""
        return self.series is not None and self.series.unit == "kPa"


def block_of(dataset: DataSet) -> PureOrMixtureData | ReactionData:
    return view(dataset.node, PureOrMixtureData, ReactionData)


def key_of(variable: EquationVariable) -> Key:
    symbol, _, indexes = variable.symbol.partition("[")
    try:
        return Key(symbol, tuple(map(int, indexes.rstrip("]").split(","))) if indexes else ())
    except ValueError:
        return Key(variable.symbol)


def known_unit(variable: EquationVariable) -> str:
    if variable.pint_unit is None:
        stated = "is not stated" if variable.unit is None else f"{quote(variable.unit)} is unknown"
        raise UnitError(f"the unit of {quote(variable.symbol)} {stated}, so it cannot be converted")
    return variable.pint_unit


def numbers_for(variable: EquationVariable, value: Argument) -> Array:
    """An argument in the variable's unit."""
    if not is_quantity(value):
        return magnitude(value, "")
    numbers = magnitude(value, known_unit(variable))
    is_logarithm = variable.symbol in spellings("lnPC") and variable.is_pressure
    return np.log(positive(numbers)) if is_logarithm else numbers


def convert(values: Array, source: str, target: str) -> Array:
    """Between two of our own pint expressions. pint is not loaded if they are the same."""
    return values if source == target else magnitude(quantity(values, source), target)


class Linker:
    def __init__(self, datasets: Iterable[DataSet]) -> None:
        self._numbered: dict[tuple[str, Number], list[DataSet]] = {}
        for dataset in datasets:
            for name in _BLOCK_NUMBERS:
                self._numbered.setdefault((name, number(block_of(dataset), name)), []).append(
                    dataset
                )

    def links(self, element: Equation, own: DataSet) -> Iterator[EquationVariable]:
        """The properties, variables and constraints of an equation."""
        for role in _STEMS:
            for node in getattr(element, f"eq_{role}"):
                yield self._link(node, role, own)

    def _link(self, node: Node, role: Role, own: DataSet) -> EquationVariable:
        stem = _STEMS[role]
        indexes = tuple(getattr(node, f"n_eq_{stem}_index"))
        key = Key(text(getattr(node, "s_eq_symbol", None)) or "", indexes)
        low, high = (getattr(node, f"n_eq_{stem}_range_{end}") for end in ("min", "max"))
        series = self._series(node, role, own)
        unit, expression = (series.unit, series.pint_unit) if series else (None, None)
        if (other := text(getattr(node, f"s_other_{stem}_unit"))) and other != unit:
            unit, expression = other, pint_expression(other)
            if expression and series and series.pint_unit == as_difference("K"):
                expression = as_difference(expression)
        return EquationVariable(
            str(key),
            series.name if series else f"Unknown {role}",
            unit,
            (_finite(low), _finite(high)),
            _default(series, key, unit, expression) if series else None,
            role,
            series,
            expression,
        )

    def _series(self, node: Node, role: Role, own: DataSet) -> Series | None:
        blocks = [own]
        for name in _BLOCK_NUMBERS:
            if (stated := number(node, name)) not in (None, number(block_of(own), name)):
                blocks = self._numbered.get((name, stated), [])
        if len(blocks) != 1:
            return None
        declared = {
            "property": blocks[0].properties,
            "variable": blocks[0].variables,
            "constraint": blocks[0].constraints,
        }[role]
        wanted = number(node, f"n_{_STEMS[role]}_number")
        matches = [each for each in declared if each.number == wanted and each.node is not None]
        # A constraint need not have a number, and then its position is all there is to go by.
        if isinstance(wanted, int) and wanted > 0 and all(each.number is None for each in declared):
            matches = list(declared[wanted - 1 : wanted])
        return matches[0] if len(matches) == 1 else None


def _default(series: Series, key: Key, unit: str | None, expression: str | None) -> float | None:
    value = series.fixed_value
    if series.role == "property" and len(series.values) == 1:
        value = float(series.values[0])
    if value is not None and unit != series.unit:
        if series.pint_unit is None or expression is None:
            return None
        try:
            value = float(convert(np.array(value), series.pint_unit, expression))
        except UnitError:
            return None
    # The standard lists ln(pc) among Wagner's variables, but no property is a logarithm.
    if value is not None and key.symbol in spellings("lnPC") and series.unit == "kPa":
        return _finite(math.log(value)) if value > 0 else None
    return _finite(value)


def _finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None
