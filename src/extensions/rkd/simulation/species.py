"""A file's species in a mechanism."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING

from ....runtime.problems import quote
from ....runtime.wording import listed
from ...common.formulas import hill_formula
from ..data.atoms import atoms_of_key
from .errors import MechanismError
from .noble_gases import LENNARD_JONES
from .outcomes import MISSING_SPECIES, NoResultError

if TYPE_CHECKING:
    import cantera as ct

_EXCITED = re.compile(r"(OH|CH|C2|CO2|NH|NH2|NO|CN)(?:\*|[-_]?EX|V|\(A\))")
_NUMBERED = re.compile(r"(.+)\(\d+\)")
"""Mechanism generators such as RMG give each species a running number."""
_MOST_CANDIDATES = 5
# Only names that leave no doubt: C2H4O or C3H4 could be any of their isomers.
_SPELLINGS = (
    ("CH2O", "HCHO", "H2CO"),
    ("HCO", "CHO"),
    ("HCOOH", "HOCHO", "HCO2H"),
    ("CH3CHO", "CH3HCO"),
    ("C2H5OH", "CH3CH2OH"),
    ("CH3OCH3", "DME"),
    ("CH2(S)", "1CH2", "CH2*"),
    ("CH2", "3CH2", "CH2(T)"),
    ("NC7H16", "N-C7H16", "NXC7H16"),
    ("IC8H18", "I-C8H18", "IXC8H18"),
)
_USUAL = {spelling: group[0] for group in _SPELLINGS for spelling in group}
_ISOMER_MARKS = re.compile(r"^[NI](?=C\d)|\*$|\(S\)$")
"""What the usual spellings add to a formula."""


class SpeciesNames:
    """By the user's mapping, else exactly, ignoring case, by a known spelling, or by a number."""

    def __init__(self, gas: ct.Solution, mapping: Mapping[str, str] | None, mechanism: str) -> None:
        self._gas, self._names = gas, gas.species_names
        self._by_key: dict[tuple[int, str], list[int]] = {}
        self._numbered: dict[str, list[int]] = {}
        for index, name in enumerate(self._names):
            for key in _keys(name):
                self._by_key.setdefault(key, []).append(index)
            if numbered := _NUMBERED.fullmatch(name):
                self._numbered.setdefault(_usual(numbered[1]), []).append(index)
        self.formulas: Mapping[str, str] = {}
        """What the file at hand says of its species."""
        self._mapping = mapping or {}
        for source, target in self._mapping.items():
            if len(self._matches(target)) != 1:
                raise MechanismError(f"{mechanism} has no species {target!r} to take for {source}")

    def has(self, name: str) -> bool:
        return bool(self._matches(self._mapped(name) or name))

    def index(self, name: str, notes: list[str]) -> int:
        target = self._mapped(name)
        matches = self._matches(target or name)
        if len(matches) > 1:
            choices = " or ".join(self._names[index] for index in matches)
            raise NoResultError(MISSING_SPECIES, f"{quote(name)} may be {choices} in the mechanism")
        if not matches:
            message = f"the mechanism has no species {quote(name)}{self._advice(name)}"
            raise NoResultError(MISSING_SPECIES, message)
        if _usual(self._names[matches[0]]) != _usual(name):
            notes.append(f"{name} is taken as {self._names[matches[0]]}")
        return matches[0]

    def summed(self, name: str, notes: list[str]) -> list[int]:
        """Of a sum such as `C2H2+C2H4`. A plus sign before another, or at the end, is a charge."""
        is_single = name in self._mapping or self._matches(name)
        parts = [name] if is_single else re.split(r"\+(?!\+|$)", name)
        return list(dict.fromkeys(self.index(part, notes) for part in parts))

    def formula(self, index: int) -> str:
        """Of a species of the mechanism, in Hill order."""
        composition = self._gas.species(index).composition
        return hill_formula({symbol.capitalize(): n for symbol, n in composition.items()})

    def _mapped(self, name: str) -> str | None:
        alike = (t for source, t in self._mapping.items() if _usual(source) == _usual(name))
        return self._mapping.get(name) or next(alike, None)

    def _matches(self, name: str) -> list[int]:
        for key in _keys(name):
            if key in self._by_key:
                return self._by_key[key]
        numbered = self._numbered.get(_usual(name), [])
        return [index for index in numbered if self.formula(index) == self._stated_formula(name)]

    def _stated_formula(self, name: str) -> str | None:
        if name in self.formulas:
            return self.formulas[name]
        counts = atoms_of_key(name) or atoms_of_key(_ISOMER_MARKS.sub("", _usual(name)))
        return hill_formula(counts) if counts else None

    def _advice(self, name: str) -> str:
        formula = self._stated_formula(name)
        candidates = self._numbered.get(_usual(name), [])
        if formula and not ground_state_of(name):
            candidates = [k for k in range(len(self._names)) if self.formula(k) == formula]
        if candidates:
            names = listed((self._names[index] for index in candidates), _MOST_CANDIDATES)
            return f", but has {names} (choose with --species {name}=NAME, or species=)"
        if name.capitalize() in LENNARD_JONES:
            return " (add it as inert with --add-noble-gases, or add_noble_gases=True)"
        return ""


def ground_state_of(name: str) -> str | None:
    """None unless the name is that of an excited species."""
    excited = _EXCITED.fullmatch(name.upper())
    return excited[1] if excited else None


def _keys(name: str) -> list[tuple[int, str]]:
    return list(enumerate((name, name.upper(), _usual(name))))


def _usual(name: str) -> str:
    ground_state = ground_state_of(name)
    return f"{ground_state}*" if ground_state else _USUAL.get(name.upper(), name.upper())
