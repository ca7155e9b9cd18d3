"""Ranges of numbers as people type them, such as `100:120GHz`."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from numbers import Real
from typing import NamedTuple, TypeAlias

from ..extensions.common import constants as c
from ..extensions.units import UnitError, is_quantity, magnitude
from ..runtime.errors import ChemSchemaError

Range: TypeAlias = tuple[float | None, float | None]
Ranges: TypeAlias = Range | str | Sequence[Range | str] | None

_END = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)?\s*(.*?)\s*", re.DOTALL)
_LIGHT_CM = c.SPEED_OF_LIGHT * 100


class Scale(NamedTuple):
    """One quantity that rows are selected by."""

    base: str
    """The unit of the ranges that are read, as pint spells it."""
    examples: str
    """Of units, for messages."""
    needs_unit: bool = False
    """If not, a bare number is in `base`."""


TEMPERATURE = Scale("K", "K, °C or °F")
PRESSURE = Scale("kPa", "kPa, MPa, bar, atm or torr")
FREQUENCY = Scale("Hz", "MHz, GHz or THz", needs_unit=True)
WAVELENGTH = Scale("m", "A, nm, um or mm", needs_unit=True)
WAVENUMBER = Scale("1/cm", "cm-1")
ENERGY = Scale("1/cm", "cm-1, K or eV", needs_unit=True)
RATE = Scale("1/s", "1/s")


def read_ranges(given: object, scale: Scale, what: str) -> list[Range]:
    """One range or several, in the scale's base unit."""
    if given is None:
        return []
    is_several = isinstance(given, list | tuple) and all(
        isinstance(each, str | list | tuple) for each in given
    )
    if isinstance(given, list | tuple) and len(given) == 2 and is_several:
        _refuse_pair_of_texts(given, what)
    listed = given if is_several and isinstance(given, Sequence) else [given]
    return [_read_range(each, scale, what) for each in listed]


def _refuse_pair_of_texts(pair: Sequence[object], what: str) -> None:
    if all(isinstance(each, str) and ":" not in each for each in pair):
        low, high = pair
        raise ChemSchemaError(
            f"{what}: {low!r} and {high!r} may be the ends of a range or two values;"
            f" write '{low}:{high}', or '{low}:{low}' and '{high}:{high}'"
        )


def _read_range(given: object, scale: Scale, what: str) -> Range:
    if isinstance(given, str):
        low, high = _parse(given, scale, what)
    elif isinstance(given, list | tuple) and len(given) == 2:
        low, high = (_end(end, scale, what) for end in given)
    else:
        raise ChemSchemaError(f"{what}: expected (low, high) or 'LOW:HIGH', not {given!r:.60}")
    if low is not None and high is not None and low > high:
        raise ChemSchemaError(f"{what}: the range {given!r} is empty; expected LOW:HIGH")
    return low, high


def _end(end: object, scale: Scale, what: str) -> float | None:
    if end is None:
        return None
    if is_quantity(end):
        return float(magnitude(end, scale.base))
    if not isinstance(end, Real) or math.isnan(end):
        raise ChemSchemaError(f"{what}: expected a number or None as an end, not {end!r:.60}")
    return _in_base(float(end), "", scale, what)


def _parse(text: str, scale: Scale, what: str) -> Range:
    """A unit after one end holds for both. One value is a range of no width."""
    ends = [match.groups() for match in map(_END.fullmatch, text.split(":")) if match]
    if len(ends) > 2 or not any(number or not unit for number, unit in ends) or not text.strip():
        raise ChemSchemaError(f"{what}: expected LOW:HIGH, such as 290:310, not {text!r:.60}")
    shared = ends[-1][1] or ends[0][1]
    bounds = [
        _in_base(float(number) if number else None, unit or shared, scale, what)
        for number, unit in ends
    ]
    return bounds[0], bounds[-1]


def _in_base(number: float | None, unit: str, scale: Scale, what: str) -> float | None:
    """The unit is checked even for an open end."""
    if not unit and scale.needs_unit:
        raise ChemSchemaError(f"{what}: needs a unit, such as {scale.examples}")
    if not unit:
        return number
    try:
        converted = _converted(number or 0.0, unit, scale)
    except UnitError:
        raise ChemSchemaError(
            f"{what}: {unit!r:.40} is not a number with a unit such as {scale.examples}"
        ) from None
    return None if number is None else converted


@lru_cache(maxsize=256)
def _converted(number: float, unit: str, scale: Scale) -> float:
    from ..extensions.units.spectral import JOULES_IN, base_and_factor
    from ..extensions.units.spelling import convert_typed

    if scale == TEMPERATURE:
        return float(convert_typed(number, unit, scale.base))
    if scale == ENERGY:
        base, factor = base_and_factor(unit, JOULES_IN)
        return number * factor * JOULES_IN[base] / (c.PLANCK * _LIGHT_CM)
    return number * base_and_factor(unit, ["1/s" if scale == FREQUENCY else scale.base])[1]
