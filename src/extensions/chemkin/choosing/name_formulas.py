"""The atoms that the name of a species in a mechanism may stand for."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator

from ..data.composition import Composition

USUAL_ELEMENTS = ("C", "H", "O", "N", "S", "F", "Cl", "Br", "Ar", "He", "Ne", "Kr", "Xe")
"""For a mechanism that declares none."""

_LONGEST = 40
# Marks of an isomer or a state: the i of iC4H8 and i-C4H8, and the ends of CH2(S) and C3H5-A.
_PREFIX = re.compile(r"[a-z]{1,4}-?(?=[A-Z])|[\dA-Z](?:,\d)*-(?=[A-Z])")
_SUFFIX = re.compile(r"(?:\*|\((?:[STVAXB]|\d[A-Z]?)\)|[-,_].+)$", re.I)
_ISOMER_LETTER = re.compile(r"[A-Z](?=C\d)")
_COUNT = re.compile(r"[1-9]\d{0,2}|")


def compositions_of_name(name: str, elements: Collection[str]) -> list[Composition]:
    """Each reading of a name as a formula of these elements; none if it is no formula.

    >>> compositions_of_name("CH2(S)", ["C", "H"])
    [{'C': 1.0, 'H': 2.0}]

    NC3H7 is n-propyl, but could be an amine radical:

    >>> len(compositions_of_name("NC3H7", ["C", "H", "N"]))
    2
    """
    if len(name) > _LONGEST:
        return []
    symbols = {symbol.upper(): symbol.capitalize() for symbol in elements if symbol.isalpha()}
    symbols.pop("E", None)
    electrons = {"+": -1.0, "-": 1.0}.get(name[-1:])
    text = _SUFFIX.sub("", _without_prefix(name[:-1] if electrons else name)).upper()
    spellings = [text, text[1:]] if _ISOMER_LETTER.match(text) else [text]
    readings: list[Composition] = []
    for atoms in (atoms for spelling in spellings for atoms in _readings(spelling, symbols)):
        composition = {symbol: float(count) for symbol, count in atoms.items()}
        if electrons:
            composition["E"] = electrons
        if atoms and _has_room_for_hydrogen(atoms) and composition not in readings:
            readings.append(composition)
    return readings


def _without_prefix(name: str) -> str:
    prefix = _PREFIX.match(name)
    return name[prefix.end() :] if prefix else name


def _readings(text: str, symbols: dict[str, str], most: int = 8) -> Iterator[Counter[str]]:
    """In capitals CO may be carbon monoxide or cobalt, if both are declared."""
    partial: list[tuple[int, Counter[str]]] = [(0, Counter())]
    while partial:
        at, atoms = partial.pop()
        if at == len(text):
            yield atoms
            most -= 1
            if not most:
                return
            continue
        for letters in dict.fromkeys((text[at : at + 2], text[at])):
            if letters in symbols and (count := _COUNT.match(text, at + len(letters))):
                more = Counter({symbols[letters]: int(count[0] or 1)})
                partial.append((count.end(), atoms + more))


def _has_room_for_hydrogen(atoms: Counter[str]) -> bool:
    """C4H81 is 1-butene, and its last digit is no count."""
    return "C" not in atoms or atoms["H"] <= 2 * (atoms.total() - atoms["H"]) + 3
