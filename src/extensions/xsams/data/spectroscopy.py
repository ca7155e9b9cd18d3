"""Wavelength, wavenumber, frequency and energy, in vacuum and in air."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ....generated.xsams import classes as xs
from ....runtime.errors import ChemSchemaError
from ....runtime.values import DOUBLE
from ...common.constants import BOLTZMANN, PLANCK, SPEED_OF_LIGHT
from ...equations.functions import Array
from ...units import UnitError, is_quantity, magnitude
from ...units.xsams import UNITS, factor, pint_unit, typed_unit
from .kept import kept_text, unreadable_text

F = TypeVar("F", float, Array)

KELVINS_PER_WAVENUMBER = 100 * PLANCK * SPEED_OF_LIGHT / BOLTZMANN
"""The second radiation constant, in cm K."""

SHORTEST_IN_AIR_M = 185e-9
"""Air is opaque below this wavelength, and the formula for its index has a pole at 160 nm."""

LENGTHS = frozenset(name for name, unit in UNITS.items() if unit.base == "m")
_TOO_SHORT = f"air wavelengths are not defined below {SHORTEST_IN_AIR_M * 1e9:g} nm"


def convert_spectral(
    values: ArrayLike, unit: str, to: str, *, from_air: bool = False, to_air: bool = False
) -> Array:
    """Convert among wavelength, wavenumber, frequency and photon energy.

    Args:
        values: Numbers in `unit`, or a pint quantity.
        unit: Such as "nm", "um", "A", "cm-1", "GHz", "eV" or "K". "au" is the hartree.
        to: The unit of the result.
        from_air: The given wavelengths are in standard air, and not in vacuum.
        to_air: The same for the result.

    Example:
        >>> xsams.convert_spectral(500.0, "nm", "1/cm").round(6).item()
        20000.0
    """
    source, source_size = _spectral_unit(unit, from_air)
    target, target_size = _spectral_unit(to, to_air)
    if is_quantity(values):
        numbers = magnitude(values, pint_unit(source, "energy"))
    else:
        numbers = magnitude(values, "") * source_size
    return np.asarray(_converted(numbers, source, target, from_air, to_air) / target_size)


def _spectral_unit(text: str, in_air: bool) -> tuple[str, float]:
    if not isinstance(text, str):  # pyright: ignore[reportUnnecessaryIsInstance]
        raise UnitError(f"expected the name of a unit, not {type(text).__name__}")
    name, size = typed_unit(text)
    if in_air and name not in LENGTHS:
        raise UnitError(f"only a wavelength can be in air, and {text} is no length")
    return "Hz" if name == "1/s" else name, size


def _converted(numbers: Array, unit: str, to: str, from_air: bool, to_air: bool) -> Array:
    with np.errstate(divide="ignore", over="ignore"):
        if unit not in LENGTHS and to not in LENGTHS:
            return np.asarray(numbers * factor(unit, to, "energy"))
        if unit in LENGTHS:
            metres = numbers * factor(unit, "m")
        else:
            metres = 0.01 / (numbers * factor(unit, "1/cm", "energy"))
        if (from_air or to_air) and np.any(metres < SHORTEST_IN_AIR_M):
            raise ChemSchemaError(_TOO_SHORT)
        metres = _in_vacuum(metres) if from_air else metres
        if to not in LENGTHS:
            return np.asarray(0.01 / metres * factor("1/cm", to, "energy"))
        return np.asarray((metres / _index_of_air(metres) if to_air else metres) * factor("m", to))


def vacuum_wavelength(wavelength: xs.Wavelength, metres: float) -> tuple[float, str]:
    """A stated wavelength in vacuum, in m, and in words how it was stated."""
    if wavelength.vacuum is not False:
        if unreadable_text(wavelength, "vacuum"):
            raise ChemSchemaError("it is not readable whether the wavelength is in air or vacuum")
        return metres, "wavelength"
    stated = _stated_factor(wavelength.air_to_vacuum)
    if stated is not None:
        return metres * stated, "wavelength in air"
    if metres < SHORTEST_IN_AIR_M:
        raise ChemSchemaError(_TOO_SHORT)
    return _in_vacuum(metres), "wavelength in standard air"


def in_standard_air(vacuum_m: Array) -> Array:
    """Vacuum wavelengths as they are in standard air; NaN where air is opaque."""
    with np.errstate(all="ignore"):
        return np.where(vacuum_m >= SHORTEST_IN_AIR_M, vacuum_m / _index_of_air(vacuum_m), np.nan)


def _stated_factor(datum: xs.Datum | None) -> float | None:
    """Against the schema, a server may leave AirToVacuum empty or put the bare number in it."""
    if datum is None or not (datum.value or kept_text(datum)):
        return None
    if datum.value and datum.value.units not in ("unitless", "undef", None):
        raise UnitError("its AirToVacuum has a unit, so it is not a factor")
    with suppress(ValueError):
        stated = datum.value.value if datum.value else DOUBLE.parse(kept_text(datum))
        if stated and 0 < stated < math.inf:
            return stated
    raise ChemSchemaError("its AirToVacuum is not a positive number")


def _index_of_air(vacuum_m: F) -> F:
    """The refractive index of dry air at 15 C and 1 atm with 450 ppm of carbon dioxide.

    With s the vacuum wavenumber in 1/um (Ciddor's formula of 1996, as in `airtovac` of
    the R package astrolibR):
    n - 1 = 0.05792105 / (238.0185 - s^2) + 0.00167917 / (57.362 - s^2).
    """
    squared = (1e-6 / vacuum_m) ** 2
    return 1 + 0.05792105 / (238.0185 - squared) + 0.00167917 / (57.362 - squared)


def _in_vacuum(air_m: F) -> F:
    vacuum_m = air_m
    # The index depends on the vacuum wavelength; each round gains about four digits.
    for _ in range(4):
        vacuum_m = air_m * _index_of_air(vacuum_m)
    return vacuum_m
