"""Critical constants that are linked to data, and so have a unit of their own.

The built-in forms divide by them, so each must be in the unit of the quantity that it reduces.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from ....runtime.problems import quote
from ...equations.arguments import EquationError
from ...equations.functions import Array
from ...units import quantity
from .links import EquationVariable, convert, known_unit
from .symbols import Key, spellings

_REDUCES = {"TC": "T", "PC": "P", "lnPC": "P", "DC": "Density", "VDC": "Density"}


def conversions(
    keys: Mapping[EquationVariable, Key], result: EquationVariable, molar_mass: float | None
) -> dict[EquationVariable, Callable[[Array], Array]]:
    """For those inputs that need one. `molar_mass` is in g/mol."""

    def named(symbol: str) -> EquationVariable | None:
        return next((v for v, key in keys.items() if key.symbol in spellings(symbol)), None)

    is_result = {"T": result.is_temperature, "P": result.is_pressure}
    converters: dict[EquationVariable, Callable[[Array], Array]] = {}
    for symbol, reduced in _REDUCES.items():
        constant, target = named(symbol), named(reduced)
        if target is None and is_result.get(reduced, symbol == "VDC"):
            target = result
        if not (constant and constant.series and target and target.series):
            continue
        if constant.unit != target.unit:
            change = _conversion(constant, target, molar_mass)
            converters[constant] = partial(_of_logarithm, change) if symbol == "lnPC" else change
    return converters


def _conversion(
    constant: EquationVariable, target: EquationVariable, molar_mass: float | None
) -> Callable[[Array], Array]:
    source, unit = known_unit(constant), known_unit(target)
    ratio = quantity(1, f"({source})/({unit})")
    if ratio.is_compatible_with("g/mol") or ratio.is_compatible_with("mol/g"):
        if molar_mass is None:
            names = f"{quote(constant.symbol)} and {quote(target.symbol)}"
            raise EquationError(f"of {names} one is by mass, and the compound has no formula")
        power = -1 if ratio.is_compatible_with("g/mol") else 1
        factor = molar_mass**power * ratio.m_as(f"(g/mol)**{-power}")
        return lambda values: values * factor
    return lambda values: convert(values, source, unit)


def _of_logarithm(change: Callable[[Array], Array], values: Array) -> Array:
    return values + np.log(change(np.array(1.0)))
