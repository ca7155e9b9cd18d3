"""A file's species in a mechanism."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from ....runtime.problems import quote
from .errors import MechanismError
from .outcomes import MISSING_SPECIES, NoResultError

_EXCITED = re.compile(r"(OH|CH|C2|CO2|NH|NH2|NO|CN)(?:\*|[-_]?EX|V|\(A\))")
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


class SpeciesNames:
    """By the user's mapping, else exactly, else ignoring case, else by a known spelling."""

    def __init__(self, names: Sequence[str], mapping: Mapping[str, str], mechanism: str) -> None:
        self._names = names
        self._by_key: dict[tuple[int, str], list[int]] = {}
        for index, name in enumerate(names):
            for key in _keys(name):
                self._by_key.setdefault(key, []).append(index)
        self._mapping = mapping
        for source, target in mapping.items():
            if len(self._matches(target)) != 1:
                raise MechanismError(f"{mechanism} has no species {target!r} to take for {source}")

    def index(self, name: str, notes: list[str], *, ground_state: bool = False) -> int:
        """With `ground_state`, that may stand in for an excited species that is missing."""
        target = self._mapping.get(name)
        if target is None:
            alike = (t for source, t in self._mapping.items() if _usual(source) == _usual(name))
            target = next(alike, None)
        matches = self._matches(target or name)
        if target and _usual(target) != _usual(name):
            notes.append(f"{name} is taken as {self._names[matches[0]]}")
        excited = _EXCITED.fullmatch(name.upper())
        if (
            not matches
            and ground_state
            and excited
            and len(matches := self._matches(excited[1])) == 1
        ):
            notes.append(f"the mechanism has no {name}, so its ground state {excited[1]} stands in")
        if len(matches) > 1:
            choices = " or ".join(self._names[index] for index in matches)
            raise NoResultError(MISSING_SPECIES, f"{quote(name)} may be {choices} in the mechanism")
        if not matches:
            raise NoResultError(MISSING_SPECIES, f"the mechanism has no species {quote(name)}")
        return matches[0]

    def summed(self, name: str, notes: list[str]) -> list[int]:
        """Of a sum such as `C2H2+C2H4`. A plus sign before another, or at the end, is a charge."""
        is_single = name in self._mapping or self._matches(name)
        parts = [name] if is_single else re.split(r"\+(?!\+|$)", name)
        return list(dict.fromkeys(self.index(part, notes) for part in parts))

    def _matches(self, name: str) -> list[int]:
        return next((self._by_key[key] for key in _keys(name) if key in self._by_key), [])


def _keys(name: str) -> list[tuple[int, str]]:
    return list(enumerate((name, name.upper(), _usual(name))))


def _usual(name: str) -> str:
    excited = _EXCITED.fullmatch(name.upper())
    return f"{excited[1]}*" if excited else _USUAL.get(name.upper(), name.upper())
