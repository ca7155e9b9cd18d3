"""The units of XSAMS, each mapped explicitly. Factors are those of CODATA 2022."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from typing import Literal, NamedTuple, TypeAlias

from ...runtime.problems import quote
from ..common.constants import ATMOSPHERE, AVOGADRO, PLANCK
from ..common.constants import ELEMENTARY_CHARGE as _CHARGE
from . import UnitError
from .spectral import JOULES_IN, base_and_factor

_DALTON = 1.660_539_068_92e-27
_ELECTRON_MASS = 9.109_383_7139e-31
_BOHR = 5.291_772_105_44e-11
_HARTREE = 4.359_744_722_2060e-18
_ATOMIC_TIME = PLANCK / (2 * math.pi * _HARTREE)

AtomicQuantity: TypeAlias = Literal[
    "energy",
    "length",
    "area",
    "time",
    "rate",
    "mass",
    "charge",
    "velocity",
    "rate coefficient",
    "dipole moment",
    "quadrupole moment",
    "polarizability",
    "dipole line strength",
]
"""What a value in `au` may be a value of."""


class XsamsUnit(NamedTuple):
    expression: str
    """The unit as pint spells it."""
    base: str
    """The SI unit of its dimension, as pint spells it."""
    factor: float
    """How many of `base` it is."""


_BY_BASE: dict[str, dict[str, tuple[str, float]]] = {
    "": {"unitless": ("", 1.0)},
    "J": {
        "J": ("joule", 1.0),
        "eV": ("eV", _CHARGE),
        "keV": ("keV", 1e3 * _CHARGE),
        "MeV": ("MeV", 1e6 * _CHARGE),
        "Ry": ("rydberg", _HARTREE / 2),
    },
    "J/mol": {"kJ/mol": ("kJ/mol", 1e3), "kcal/mol": ("kcal/mol", 4184.0)},
    "J/kg": {
        "eV/amu": ("eV/dalton", _CHARGE / _DALTON),
        "keV/amu": ("keV/dalton", 1e3 * _CHARGE / _DALTON),
        "MeV/amu": ("MeV/dalton", 1e6 * _CHARGE / _DALTON),
    },
    "K": {"K": ("kelvin", 1.0)},
    "1/m": {"1/cm": ("1/cm", 100.0)},
    "1/s": {"1/s": ("1/s", 1.0), "Hz": ("Hz", 1.0), "kHz": ("kHz", 1e3), "MHz": ("MHz", 1e6)},
    "s": {"s": ("s", 1.0)},
    "m": {"m": ("m", 1.0), "cm": ("cm", 1e-2), "nm": ("nm", 1e-9), "A": ("angstrom", 1e-10)},
    "rad": {"rad": ("radian", 1.0), "deg": ("degree", math.pi / 180)},
    "sr": {"sr": ("steradian", 1.0), "srad": ("steradian", 1.0)},
    "m**2": {
        "m2": ("m**2", 1.0),
        "cm2": ("cm**2", 1e-4),
        "b": ("barn", 1e-28),
        "Mb": ("megabarn", 1e-22),
    },
    "m**2/sr": {"m2/sr": ("m**2/sr", 1.0)},
    "m**5": {"cm5": ("cm**5", 1e-10)},
    "m/s": {"m/s": ("m/s", 1.0), "cm/s": ("cm/s", 1e-2)},
    "m**3/s": {"m3/s": ("m**3/s", 1.0), "cm3/s": ("cm**3/s", 1e-6)},
    "m**6/s": {"cm6/s": ("cm**6/s", 1e-12)},
    "C": {"C": ("coulomb", 1.0), "electron": ("elementary_charge", _CHARGE)},
    "C*m": {"C.m": ("coulomb*m", 1.0)},
    "C*m**2": {"C.m2": ("coulomb*m**2", 1.0)},
    "J/T": {"J/T": ("joule/tesla", 1.0)},
    "kg": {"kg": ("kg", 1.0), "g": ("gram", 1e-3), "amu": ("dalton", _DALTON)},
    "1/m**2": {"1/m2": ("1/m**2", 1.0), "1/cm2": ("1/cm**2", 1e4)},
    "1/m**3": {"1/m3": ("1/m**3", 1.0), "1/cm3": ("1/cm**3", 1e6)},
    "1/m**2/s": {"1/m2/s": ("1/m**2/s", 1.0), "1/cm2/s": ("1/cm**2/s", 1e4)},
    "1/m**3/s": {"1/m3/s": ("1/m**3/s", 1.0), "1/cm3/s": ("1/cm**3/s", 1e6)},
    "J/m**2": {"J/m2": ("J/m**2", 1.0), "J/cm2": ("J/cm**2", 1e4)},
    "W": {"W": ("watt", 1.0)},
    "W/m**2": {
        "W/m2": ("W/m**2", 1.0),
        "W/cm2": ("W/cm**2", 1e4),
        "J/m2/s": ("J/m**2/s", 1.0),
        "J/cm2/s": ("J/cm**2/s", 1e4),
    },
    "Pa": {"atm": ("atm", ATMOSPHERE), "Torr": ("torr", ATMOSPHERE / 760)},
    "1/m/Pa": {"1/cm/atm": ("1/cm/atm", 100 / ATMOSPHERE)},
    "1/m**2/Pa": {"1/cm2/atm": ("1/cm**2/atm", 1e4 / ATMOSPHERE)},
    "m/mol": {
        "km/mol": ("km/mol", 1e3),
        "cm2/molecule/cm": ("cm**2/particle/cm", 1e-2 * AVOGADRO),
    },
}

UNITS: Mapping[str, XsamsUnit] = {
    name: XsamsUnit(expression, base, factor)
    for base, members in _BY_BASE.items()
    for name, (expression, factor) in members.items()
}
"""All but `undef`, which is no unit, and `au`, which is one of `ATOMIC_UNITS`."""

_DIPOLE = _CHARGE * _BOHR
ATOMIC_UNITS: Mapping[AtomicQuantity, XsamsUnit] = {
    "energy": XsamsUnit("hartree", "J", _HARTREE),
    "length": XsamsUnit("bohr", "m", _BOHR),
    "area": XsamsUnit("bohr**2", "m**2", _BOHR**2),
    "time": XsamsUnit("atomic_unit_of_time", "s", _ATOMIC_TIME),
    "rate": XsamsUnit("1/atomic_unit_of_time", "1/s", 1 / _ATOMIC_TIME),
    "mass": XsamsUnit("electron_mass", "kg", _ELECTRON_MASS),
    "charge": UNITS["electron"],
    "velocity": XsamsUnit("bohr/atomic_unit_of_time", "m/s", _BOHR / _ATOMIC_TIME),
    "rate coefficient": XsamsUnit("bohr**3/atomic_unit_of_time", "m**3/s", _BOHR**3 / _ATOMIC_TIME),
    "dipole moment": XsamsUnit("elementary_charge*bohr", "C*m", _DIPOLE),
    "quadrupole moment": XsamsUnit("elementary_charge*bohr**2", "C*m**2", _DIPOLE * _BOHR),
    "polarizability": XsamsUnit(
        "(elementary_charge*bohr)**2/hartree", "(C*m)**2/J", _DIPOLE**2 / _HARTREE
    ),
    "dipole line strength": XsamsUnit("(elementary_charge*bohr)**2", "(C*m)**2", _DIPOLE**2),
}


def unit_named(name: str | None, quantity: AtomicQuantity | None = None) -> XsamsUnit:
    """The unit that XSAMS calls `name`. `quantity` says which atomic unit `au` is."""
    if name is not None and not isinstance(name, str):
        raise UnitError(f"expected the name of a unit, not {type(name).__name__}")
    if not name or name == "undef":
        raise UnitError("the unit is undefined")
    if name == "au":
        if not isinstance(quantity, str) or quantity not in ATOMIC_UNITS:
            known = ", ".join(ATOMIC_UNITS)
            raise UnitError(f"the unit 'au' depends on the quantity, which may be: {known}")
        return ATOMIC_UNITS[quantity]
    if name not in UNITS:
        raise UnitError(f"{quote(str(name))} is not a unit of XSAMS")
    return UNITS[name]


def factor(source: str | None, target: str | None, quantity: AtomicQuantity | None = None) -> float:
    """What to multiply by to go from one unit to another.

    Energies, wavenumbers, frequencies and temperatures convert through h, c and k. A rate in
    `1/s` is none of them: the width that it causes differs from it by a factor of 2 pi.

    >>> round(factor("eV", "1/cm"), 3)
    8065.544
    """
    if source and source == target:
        return 1.0
    old, new = unit_named(source, quantity), unit_named(target, quantity)
    if old.base == new.base:
        return old.factor / new.factor
    is_rate = "1/s" in (source, target) or ("au" in (source, target) and quantity == "rate")
    if old.base in JOULES_IN and new.base in JOULES_IN and not is_rate:
        return old.factor * JOULES_IN[old.base] / (new.factor * JOULES_IN[new.base])
    raise UnitError(f"cannot convert {source} to {target}")


def typed_unit(text: str, like: str | None = None) -> tuple[str, float]:
    """A unit that a user typed, as a unit of XSAMS and a number of those.

    It may be a length, any measure of energy, or of the dimension of XSAMS's unit `like`.

    >>> typed_unit("GHz")
    ('Hz', 1000000000.0)
    """
    if not isinstance(text, str) or text in (*UNITS, "au", "undef", ""):  # pyright: ignore
        return text, 1.0
    own = [UNITS[like].base] if like and like in UNITS else []
    base, size = base_and_factor(text, dict.fromkeys([*own, "m", *JOULES_IN]))
    name = next(iter(_BY_BASE[base]))
    if base == "1/s" and re.search("hz|hertz", text, re.IGNORECASE):
        name = "Hz"
    return name, size / UNITS[name].factor


def pint_unit(name: str | None, quantity: AtomicQuantity | None = None) -> str:
    """pint's spelling of an XSAMS unit.

    Args:
        name: As XSAMS spells it.
        quantity: What a value in `au` is a value of, such as "energy" or "area".

    Example:
        >>> xsams.pint_unit("A"), xsams.pint_unit("au", "energy")
        ('angstrom', 'hartree')
    """
    return unit_named(name, quantity).expression
