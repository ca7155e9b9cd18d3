"""The units of ThermoML's properties, variables and constraints.

A name ends in its unit, after a comma: "Mass density, kg/m3". Names without one are listed as
dimensionless, so that a name which merely lacks its unit is not taken for a pure number.
"""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from .spelling import pint_expression


class NamedUnit(NamedTuple):
    text: str | None
    """As ThermoML spells it, and "1" for a pure number. None if the name does not tell."""
    expression: str | None = None
    """For pint. None for a unit or a power that is not known."""
    si_factor: float | None = None
    """A value times this is in coherent SI units."""


ONE = NamedUnit("1", "dimensionless", 1.0)
UNKNOWN = NamedUnit(None)

UNITS = {
    unit.text: unit
    for unit in (
        NamedUnit("K", "K", 1.0),
        NamedUnit("1/K", "1/K", 1.0),
        NamedUnit("K/kPa", "K/kPa", 1e-3),
        NamedUnit("kPa", "kPa", 1e3),
        NamedUnit("1/kPa", "1/kPa", 1e-3),
        NamedUnit("kPa/K", "kPa/K", 1e3),
        NamedUnit("kPa*kg/mol", "kPa*kg/mol", 1e3),
        NamedUnit("kPa*dm3/mol", "kPa*dm**3/mol", 1.0),
        NamedUnit("kg", "kg", 1.0),
        NamedUnit("kg/m3", "kg/m**3", 1.0),
        NamedUnit("kg/mol/K", "kg/mol/K", 1.0),
        NamedUnit("mol", "mol", 1.0),
        NamedUnit("mol/kg", "mol/kg", 1.0),
        NamedUnit("mol/m3", "mol/m**3", 1.0),
        NamedUnit("mol/dm3", "mol/dm**3", 1e3),
        NamedUnit("m3/kg", "m**3/kg", 1.0),
        NamedUnit("m3/mol", "m**3/mol", 1.0),
        NamedUnit("m6/mol2", "m**6/mol**2", 1.0),
        NamedUnit("kJ", "kJ", 1e3),
        NamedUnit("kJ/mol", "kJ/mol", 1e3),
        NamedUnit("J/g", "J/g", 1e3),
        NamedUnit("J/K/mol", "J/K/mol", 1.0),
        NamedUnit("J/K/kg", "J/K/kg", 1.0),
        NamedUnit("J/K/m3", "J/K/m**3", 1.0),
        NamedUnit("J/kPa/mol", "J/kPa/mol", 1e-3),
        NamedUnit("Pa*s", "Pa*s", 1.0),
        NamedUnit("1/Pa/s", "1/Pa/s", 1.0),
        NamedUnit("m/s", "m/s", 1.0),
        NamedUnit("m2/s", "m**2/s", 1.0),
        NamedUnit("W/m/K", "W/m/K", 1.0),
        NamedUnit("N/m", "N/m", 1.0),
        NamedUnit("S/m", "S/m", 1.0),
        NamedUnit("S*m2/mol", "S*m**2/mol", 1.0),
        NamedUnit("V", "V", 1.0),
        NamedUnit("nm", "nm", 1e-9),
        NamedUnit("MHz", "MHz", 1e6),
    )
}

POWERS = {"kPa^n": "kPa", "(mol/kg)^n": "mol/kg", "(mol/dm3)^n": "mol/dm3"}
"""The units whose power follows from a reaction, and their bases."""

_LOGARITHMS = {"Natural logarithm": "ln", "Decadic logarithm": "lg"}
_HIGHEST_POWER = 100
_LOGARITHM = re.compile(r"l[ng]\(.+\)")
_POWER = re.compile(r"-?[0-9]{1,3}(?:\.[0-9]{1,20})?(?:e-[0-9]{1,3})?")

DIMENSIONLESS = frozenset(
    (
        "(Relative) activity",
        "Activity coefficient",
        "Amount ratio of participant to solvent",
        "Amount ratio of solute to solvent",
        "Amount ratio of solvent to participant",
        "Azeotropic composition: mass fraction",
        "Azeotropic composition: mole fraction",
        "Bunsen coefficient",
        "Complex relative permittivity (Imaginary part) at various frequencies",
        "Complex relative permittivity (Real part) at various frequencies",
        "Compressibility factor",
        "Critical compressibility factor",
        "Decadic logarithm of equilibrium constant in terms of mole fraction",
        "Decadic logarithm of thermodynamic equilibrium constant",
        "Equilibrium constant in terms of mole fraction",
        "Eutectic composition: mass fraction",
        "Eutectic composition: mole fraction",
        "Eutectic composition: volume fraction",
        "Excess refractive index (Na D-line)",
        "Excess refractive index (other wavelength)",
        "Excess relative permittivity at zero frequency",
        "Final mass fraction of solute",
        "Final mole fraction of solute",
        "Fugacity coefficient",
        "Heat capacity ratio cp/cv",
        "Initial mass fraction of solute",
        "Initial mole fraction of solute",
        "Lower consolute composition: mass fraction",
        "Lower consolute composition: mole fraction",
        "Lower consolute composition: volume fraction",
        "Mass fraction",
        "Mass fraction in LLG critical state",
        "Mass ratio of participant to solvent",
        "Mass ratio of solute to solvent",
        "Mean ionic activity coefficient",
        "Mole fraction",
        "Mole fraction in LLG critical state",
        "Monotectic composition: mass fraction",
        "Monotectic composition: mole fraction",
        "Natural logarithm of equilibrium constant in terms of mole fraction",
        "Natural logarithm of thermodynamic equilibrium constant",
        "Osmotic coefficient",
        "Ostwald coefficient",
        "pC (amount concentration basis)",
        "pH",
        "Refractive index (Na D-line)",
        "Refractive index (other wavelength)",
        "Relative permittivity at various frequencies",
        "Relative permittivity at zero frequency",
        "Solvent: Amount ratio of component to other component of binary solvent",
        "Solvent: Mass fraction",
        "Solvent: Mass ratio of component to other component of binary solvent",
        "Solvent: Mole fraction",
        "Solvent: pC (amount concentration basis)",
        "Solvent: Volume fraction",
        "Solvent: Volume ratio of component to other component of binary solvent",
        "Thermodynamic equilibrium constant",
        "Transport number",
        "Upper consolute composition: mass fraction",
        "Upper consolute composition: mole fraction",
        "Upper consolute composition: volume fraction",
        "Volume fraction",
        "Volume ratio of participant to solvent",
        "Volume ratio of solute to solvent",
    )
)


@lru_cache(maxsize=1024)
def split_name(full_name: str, power: float | None = None) -> tuple[str, NamedUnit]:
    """A name without its unit, and that unit. `power` is the n of a unit such as kPa^n.

    >>> split_name("Mass density, kg/m3")
    ('Mass density', NamedUnit(text='kg/m3', expression='kg/m**3', si_factor=1.0))
    """
    full_name = " ".join(full_name.split())
    name, comma, text = full_name.rpartition(", ")
    if not comma or " " in text:
        return full_name, ONE if full_name in DIMENSIONLESS else UNKNOWN
    if text not in POWERS:
        return name, _plain(text)
    unit = _raised(text, power)
    function = _LOGARITHMS.get(name.partition(" of ")[0])
    if function and unit is not ONE:
        # A pure number, but one that depends on the unit that was divided out.
        return name, ONE._replace(text=f"{function}({unit.text})")
    return name, unit


def expression_of(text: str) -> str | None:
    """The pint expression for the text in a table's column `unit`; None if it is unknown.

    >>> expression_of("kg/m3"), expression_of("(mol/kg)^-2"), expression_of("kPa^n")
    ('kg/m**3', '(mol/kg)**-2', None)
    """
    if text == ONE.text or _LOGARITHM.fullmatch(text):
        return ONE.expression
    base, _, power = text.rpartition("^")
    if f"{base}^n" in POWERS and _POWER.fullmatch(power):
        return _raised(f"{base}^n", float(power)).expression
    return _plain(text).expression


def _plain(text: str) -> NamedUnit:
    """A unit of ThermoML, or of a property that a user added. C and F may be coulomb and farad."""
    is_unclear = text in {"", "C", "F", "R"}
    return UNITS.get(text) or NamedUnit(text, None if is_unclear else pint_expression(text))


def _raised(text: str, power: float | None) -> NamedUnit:
    if power is None or not abs(power) <= _HIGHEST_POWER:
        return NamedUnit(text)
    base = UNITS[POWERS[text]]
    if power in (0, 1):
        return base if power else ONE
    factor = base.si_factor and base.si_factor**power
    return NamedUnit(f"{text[:-1]}{power:.10g}", f"({base.expression})**{power:.10g}", factor)
