"""Differences of temperature, which pint must not shift by 273.15 on the way to °C."""

from __future__ import annotations

import re

_DELTAS = {
    **dict.fromkeys(("K", "kelvin", "degC", "degree_Celsius"), "delta_degC"),
    **dict.fromkeys(("degR", "degree_Rankine", "degF", "degree_Fahrenheit"), "delta_degF"),
}
_DIFFERENCE = re.compile(
    "differen|depression|elevation|uncertaint|deviation"
    # Whole words, for "hydroperoxide". A "phase change temperature" is a temperature.
    r"|\b(excess|shift|rise|drop|change(?! temp))\b",
    re.IGNORECASE,
)


def as_difference(expression: str) -> str:
    """The unit of a difference between two values. pint has no delta_K, but one of its size.

    >>> as_difference("K"), as_difference("kPa")
    ('delta_degC', 'kPa')
    """
    return _DELTAS.get(expression, expression)


def is_difference(name: str | None, presentation: str | None = None) -> bool:
    """By a quantity's name, such as "Boiling point elevation", or by ThermoML's presentation."""
    return bool(_DIFFERENCE.search(name or "")) or (presentation or "").startswith("Difference")
