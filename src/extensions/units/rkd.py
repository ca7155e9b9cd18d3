"""RKD's unit strings. Each is mapped explicitly: to pint, `ms-1` would be a subtraction."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ..common.constants import ATMOSPHERE, AVOGADRO

# The SI units, spelt as pint reads them. Each also stands for its dimension.
ONE = "1"
MOLE_FRACTION = "mol/mol"
KELVIN = "K"
PASCAL = "Pa"
SECOND = "s"
PER_SECOND = "1/s"
METRE = "m"
AREA = "m^2"
VOLUME = "m^3"
VELOCITY = "m/s"
DENSITY = "kg/m^3"
MASS_FLUX = "kg/(m^2*s)"
VOLUME_FLOW = "m^3/s"
CONCENTRATION = "mol/m^3"
HEAT_TRANSFER = "W/(m^2*K)"
RATE_BY_ORDER = {1: PER_SECOND, 2: "m^3/(mol*s)", 3: "m^6/(mol^2*s)"}

_ATMOSPHERE = int(ATMOSPHERE)
_MILLI = Fraction(1, 1000)
_LENGTHS = {"m": Fraction(1), "dm": Fraction(1, 10), "cm": Fraction(1, 100), "mm": _MILLI}
_AMOUNTS = {"mol": Fraction(1), "molecule": 1 / Fraction(repr(AVOGADRO))}
_CALORIE = Fraction(4184, 1000)  # thermochemical


class RkdUnit(NamedTuple):
    name: str
    """As the specification spells it."""
    si: str
    pint: str
    # A ratio, so that 70 us is exactly the float 7e-05 s.
    times: float
    over: float

    def to_si(self, value: float) -> float:
        return value * self.times / self.over

    def from_si(self, value: float) -> float:
        return value * self.over / self.times


def _definitions() -> Iterator[tuple[str, str, str, Fraction | int]]:
    yield "unitless", ONE, "dimensionless", 1
    yield "mole fraction", MOLE_FRACTION, "mol/mol", 1
    yield "percent", MOLE_FRACTION, "percent", Fraction(1, 100)
    yield "ppm", MOLE_FRACTION, "umol/mol", _MILLI**2
    yield "ppb", MOLE_FRACTION, "nmol/mol", _MILLI**3
    yield "K", KELVIN, "K", 1
    pascals = {"Pa": 1, "kPa": 10**3, "MPa": 10**6, "bar": 10**5, "mbar": 100, "atm": _ATMOSPHERE}
    for name, pressure in pascals.items():
        yield name, PASCAL, name, pressure
    for name in ("Torr", "torr"):
        yield name, PASCAL, "torr", Fraction(_ATMOSPHERE, 760)
    for power, name in enumerate(("s", "ms", "us", "ns")):
        yield name, SECOND, name, _MILLI**power
    yield "min", SECOND, "minute", 60
    yield "s-1", PER_SECOND, "1/s", 1
    yield "ms-1", PER_SECOND, "1/ms", 1000
    yield "L", VOLUME, "L", _MILLI
    for name, size in _LENGTHS.items():
        yield name, METRE, name, size
        yield f"{name}2", AREA, f"{name}^2", size**2
        yield f"{name}3", VOLUME, f"{name}^3", size**3
        yield f"{name}/s", VELOCITY, f"{name}/s", size
        yield f"{name} s-1", VELOCITY, f"{name}/s", size
        for mass, kilograms in (("g", _MILLI), ("kg", Fraction(1))):
            yield f"{mass} {name}-3", DENSITY, f"{mass}/{name}^3", kilograms / size**3
            yield f"{mass} {name}-2 s-1", MASS_FLUX, f"{mass}/{name}^2/s", kilograms / size**2
    for name in ("m", "dm", "cm"):
        for amount, moles in _AMOUNTS.items():
            molar, pint = moles / _LENGTHS[name] ** 3, f"{amount}/{name}^3"
            yield f"{amount}/{name}3", CONCENTRATION, pint, molar
            yield f"{amount} {name}-3", CONCENTRATION, pint, molar
            yield f"{name}3 {amount}-1 s-1", RATE_BY_ORDER[2], f"1/({pint})/s", 1 / molar
            yield f"{name}6 {amount}-2 s-1", RATE_BY_ORDER[3], f"1/({pint})^2/s", 1 / molar**2
    for name, power in {"m3": 0, "dm3": 1, "L": 1, "cm3": 2, "mL": 2}.items():
        for time, seconds in (("s", 1), ("min", 60)):
            pint, flow = f"{name.replace('3', '^3')}/{time}", _MILLI**power / seconds
            yield f"{name} {time}-1", VOLUME_FLOW, pint, flow
            yield f"{name}/{time}", VOLUME_FLOW, pint, flow
    yield "W m-2 K-1", HEAT_TRANSFER, "W/m^2/K", 1
    yield "W/m2/K", HEAT_TRANSFER, "W/m^2/K", 1
    energies = {"J": Fraction(1), "cal": _CALORIE, "kcal": 1000 * _CALORIE}
    for name, joules in energies.items():
        yield f"{name} m-2 s-1 K-1", HEAT_TRANSFER, f"{name}/s/m^2/K", joules
        yield f"{name}/s/m2/K", HEAT_TRANSFER, f"{name}/s/m^2/K", joules


UNITS = {
    name: RkdUnit(name, si, pint, float(factor.numerator), float(factor.denominator))
    for name, si, pint, factor in _definitions()
}
"""The specification's table."""

DOUBTFUL = {"mPa": (RkdUnit("mPa", PASCAL, "mPa", 1.0, 1000.0), "MPa")}
"""Real units that are more likely slips, each with what was probably meant."""

_MISSPELLINGS = {
    "mole faction": "mole fraction",
    "mole fractions": "mole fraction",
    "%": "percent",
    "mole percent": "percent",
    "dimensionless": "unitless",
    "KPa": "kPa",
    "1/ms": "ms-1",
    "1/s": "s-1",
    "cubic_centimeter": "cm3",
    "milliliter": "cm3",
    # The specification's own table has this, which fits no reaction order.
    "m6 mol-3 s-1": "m6 mol-2 s-1",
}
_PINT_PREFIXES = {"": "", "mega": "M", "kilo": "k", "deci": "d", "centi": "c", "milli": "m"}
_PINT_PREFIXES |= {"micro": "u", "nano": "n"}
_PINT_NAMES = {"kelvin": "K", "second": "s", "minute": "min", "meter": "m", "liter": "L"}
_PINT_NAMES |= {"pascal": "Pa", "bar": "bar", "torr": "torr", "gram": "g", "mole": "mol"}
_PINT_NAMES |= {"standard_atmosphere": "atm", "atmosphere": "atm", "molecule": "molecule"}
_PINT_NAMES |= {"watt": "W", "joule": "J", "calorie": "cal"}
_PINT_FACTOR = re.compile(
    rf"([*/]) ({'|'.join(_PINT_PREFIXES)})({'|'.join(_PINT_NAMES)})(?: \*\* ([1-9]))?"
)
_BY_FACTORS = {tuple(sorted(name.split())): unit for name, unit in UNITS.items()}


def find_unit(text: str) -> RkdUnit | None:
    """The unit that a text means. Its `name` differs from a text that is not standard."""
    if text in UNITS:
        return UNITS[text]
    plain = unicodedata.normalize("NFKC", text).replace("\u2212", "-").replace("\u03bc", "u")
    factors = re.sub(r"\^(?=-?\d)", "", plain).split()
    spelling = " ".join(factors)
    if spelling in DOUBTFUL:
        return DOUBTFUL[spelling][0]
    unit = UNITS.get(_MISSPELLINGS.get(spelling, "")) or _BY_FACTORS.get(tuple(sorted(factors)))
    return unit or _BY_FACTORS.get(tuple(sorted(_pint_factors(spelling))))


def _pint_factors(text: str) -> list[str]:
    """What pint prints, such as `centimeter ** 3 / second`, as RKD's `cm3` and `s-1`."""
    factors: list[str] = []
    for term in re.split(r" (?=[*/] )", "* " + text.removeprefix("1 ")):
        match = _PINT_FACTOR.fullmatch(term)
        if match:
            power = int(match[4] or 1) * (-1 if match[1] == "/" else 1)
            symbol = _PINT_PREFIXES[match[2]] + _PINT_NAMES[match[3]]
            factors.append(symbol if power == 1 else f"{symbol}{power}")
        elif term != "*":
            return []
    return factors
