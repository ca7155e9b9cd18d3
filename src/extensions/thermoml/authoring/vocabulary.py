"""What people call ThermoML's quantities."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

from ...units.thermoml import split_name

_MOLARITY = "Amount concentration (molarity)"
_FRACTIONS = ("Mole fraction", "Mass fraction", "Volume fraction")
_ISOBARIC = tuple(f"{kind} heat capacity at constant pressure" for kind in ("Molar", "Specific"))
_ISOCHORIC = tuple(f"{kind} heat capacity at constant volume" for kind in ("Molar", "Specific"))
_D_LINE = ("Refractive index (Na D-line)",)
_TENSION = "Surface tension liquid-gas"
_EXCESS_D_LINE = "Excess refractive index (Na D-line)"
_EXCESS_TENSION = "Excess surface tension liquid-gas"

ANY_COMPOSITION = ("", "composition", "concentration", "conc", "content")
"""Words that leave it to the unit, such as `wt%`, to say which measure is meant."""

MEASURED = {
    "Temperature": "Boiling temperature at pressure P",
    "Pressure": "Vapor or sublimation pressure",
}
"""What a condition is called as the property of a boiling liquid."""

# Where a word stands for several quantities, the unit tells them apart.
_ALIASES: dict[str, tuple[str, ...]] = {
    "t|temp|θ": ("Temperature",),
    "p|press|total pressure": ("Pressure",),
    "psat|p sat|ps|pvap|p vap|pv|vapor pressure|saturation pressure|saturated vapor pressure"
    "|sublimation pressure|psub": ("Vapor or sublimation pressure",),
    "tb|boiling temperature|boiling point": ("Boiling temperature at pressure P",),
    "normal boiling point": ("Normal boiling temperature",),
    "normal melting point": ("Normal melting temperature",),
    "tc": ("Critical temperature",),
    "pc": ("Critical pressure",),
    "x|y|mol fraction|molar fraction|amount fraction": ("Mole fraction",),
    "weight fraction|wt fraction": ("Mass fraction",),
    "w": ("Mass fraction", "Speed of sound"),
    "m|b": ("Molality",),
    "molarity": (_MOLARITY,),
    "c": (_MOLARITY, "Speed of sound"),
    "|".join(ANY_COMPOSITION): (*_FRACTIONS, _MOLARITY),
    "ρ|rho|d|density": ("Mass density", "Amount density"),
    "v|vm": ("Molar volume", "Specific volume"),
    "η|eta|μ|mu|dynamic viscosity": ("Viscosity",),
    "ν|nu": ("Kinematic viscosity",),
    "viscosity": ("Viscosity", "Kinematic viscosity"),
    "u|sound speed|sound velocity|velocity of sound|ultrasonic velocity": ("Speed of sound",),
    "nd|n d": _D_LINE,
    "surface tension": (_TENSION,),
    "γ|gamma": (_TENSION, "Activity coefficient"),
    "σ|sigma": (_TENSION, "Electrical conductivity"),
    "κ|kappa|k|conductivity": ("Electrical conductivity", "Thermal conductivity"),
    "λ|lambda": ("Thermal conductivity", "Wavelength", "Molar conductivity"),
    "cp|cpm|cp m|isobaric heat capacity": _ISOBARIC,
    "cv|cvm|cv m|isochoric heat capacity": _ISOCHORIC,
    "he|h e|hme|hem|hm e|δmixh|δmixhm|δhmix|enthalpy of mixing|heat of mixing": (
        "Excess molar enthalpy (molar enthalpy of mixing)",
    ),
    "ve|v e|vme|vem|vm e|δmixv|δvmix|volume of mixing": ("Excess molar volume",),
    "cpe|cp e": ("Excess molar heat capacity",),
    "enthalpy of vaporization|heat of vaporization|enthalpy of sublimation|δvaph|δhvap|δsubh": (
        "Molar enthalpy of vaporization or sublimation",
    ),
    "enthalpy of fusion|heat of fusion|enthalpy of transition|δfush|δhfus": (
        "Molar enthalpy of transition or fusion",
    ),
    "δsolh|δsolhm|δhsol|heat of solution": ("Molar enthalpy of solution",),
    "δdilh|δdilhm|δhdil|heat of dilution": ("Molar enthalpy of dilution",),
    "ge|g e|gme|gem|gm e": ("Excess molar Gibbs energy",),
    "vφ|v φ|φv|φ v": ("Apparent molar volume",),
    "isentropic compressibility|κs|κ s|ks|k s|βs|β s": ("Adiabatic compressibility",),
    "excess isentropic compressibility|κse|κs e|kse|βse": ("Excess adiabatic compressibility",),
    "κt|κ t|βt|β t": ("Isothermal compressibility",),
    "κte|κt e": ("Excess isothermal compressibility",),
    "thermal expansion coefficient|αp|α p|α": ("Isobaric coefficient of expansion",),
    "αpe|αp e|αe|α e": ("Excess coefficient of expansion",),
    "δη|δ η|ηe|η e|viscosity deviation|deviation in viscosity": ("Excess viscosity",),
    "nde|nd e": (_EXCESS_D_LINE,),
    "ue|ce": ("Excess speed of sound",),
    "σe|σ e|γe|γ e": (_EXCESS_TENSION,),
    "d12|d 12": ("Binary diffusion coefficient",),
    "γ±|γ ±": ("Mean ionic activity coefficient",),
}

ASSUMED: dict[str, tuple[str, ...]] = {
    "refractive index": _D_LINE,
    "heat capacity": _ISOBARIC,
    "heat": _ISOBARIC[1:],
    "relative permittivity": ("Relative permittivity at zero frequency",),
    "dielectric constant": ("Relative permittivity at zero frequency",),
    "εr": ("Relative permittivity at zero frequency",),
    "δnd": (_EXCESS_D_LINE,),
    "δκs": ("Excess adiabatic compressibility",),
    "δu": ("Excess speed of sound",),
    "δσ": (_EXCESS_TENSION,),
    "δγ": (_EXCESS_TENSION,),
}
"""Words that say less than ThermoML's name does, by their `key`."""


class Vocabulary:
    """The full names of a schema, such as "Mass density, kg/m3", by what a heading may say."""

    def __init__(self, full_names: Iterable[str]) -> None:
        self.full_names = list(dict.fromkeys(full_names))
        self._exact: dict[str, str] = {}
        self._loose: dict[str, list[str]] = {}
        for full in self.full_names:
            name = split_name(full)[0]
            self._exact[full.casefold()] = self._exact[name.casefold()] = full
            for own in {key(name), key(re.sub(r" \(.*?\)", "", name))}:
                self._loose.setdefault(own, []).append(full)
        for words, names in (*_ALIASES.items(), *ASSUMED.items()):
            known = list(filter(None, map(self.exact, names)))
            self._loose.update(dict.fromkeys(map(key, words.split("|")), known))

    def exact(self, text: str) -> str | None:
        return self._exact.get(text.casefold())

    def loose(self, text: str) -> list[str]:
        return self._loose.get(key(text), [])


def key(text: str) -> str:
    """The words of a name, less those that its unit says as well.

    >>> key("Molar_Enthalpy of vaporisation"), key("Vᴱ")
    ('enthalpy of vaporization', 've')
    """
    plain = unicodedata.normalize("NFKC", text).casefold()
    plain = plain.replace("vapour", "vapor").replace("isation", "ization")
    words = re.findall(r"[^\s_^,.{}]+", plain)
    if "fraction" in words or "mass" in words:
        return " ".join(words)
    return " ".join([word for word in words if word not in ("molar", "specific")] or words)
