"""Element symbols and counts: in their columns, in pairs, and as a formula or a mass."""

from __future__ import annotations

import re
from collections.abc import Container, Mapping
from typing import NamedTuple

from ...common.elements import ATOMIC_WEIGHTS
from ...common.formulas import hill_formula, mass_of_atoms
from ..reading.numbers import fortran_float

Composition = dict[str, float]

WEIGHTS: Mapping[str, float] = {**ATOMIC_WEIGHTS, "E": 5.48579909e-4}
"""In g/mol. Chemkin counts the electron as an element."""

COUNT = r"[+-]?(?:\d{1,15}+\.?+\d*+|\.\d++)"
_SLOT = re.compile(rf"([A-Za-z][A-Za-z ]| [A-Za-z]|[0 ][0 ]) *({COUNT}|- \d)? *", re.A)
_ISOTOPE_SLOT = re.compile(rf"(..) *({COUNT})? *", re.A)
_EMPTY_SLOT = re.compile(r"[0. ]*")
_PAIR = re.compile(
    r"\s*+([A-Za-z]\w?(?=\s)|[A-Za-z]{1,2})\s*+([+-]?[\d.][\w.+-]*?)(?=\s|$|[A-Za-z]{1,2}\s)"
)


class Slots(NamedTuple):
    composition: Composition
    orphan: str
    """A count that has no symbol."""


def in_slots(text: str, width: int, declared: Container[str] = ()) -> Slots | None:
    """Fixed fields of a two-character symbol and a count; None if the text is not that.

    A symbol such as C3 must be among the `declared`, since its digit might belong to the count.
    """
    composition: Composition = {}
    orphan = ""
    for start in range(0, len(text), width):
        slot = text[start : start + width].ljust(width)
        if _EMPTY_SLOT.fullmatch(slot):
            continue
        is_isotope = slot[1].isdigit() and slot[:2].capitalize() in declared
        match = (_ISOTOPE_SLOT if is_isotope else _SLOT).fullmatch(slot)
        if match is None:
            return None
        symbol = (match[1] if is_isotope else match[1].strip(" 0")).capitalize()
        count = float((match[2] or "0").replace(" ", ""))
        if not symbol:
            orphan = match[2]
        elif slot[0] == " " and slot[-1] != " " and text[start + width :].startswith("0"):
            return None  # Shifted right, so that the zero may end this count.
        elif count and symbol in composition:
            return None  # Programs differ on this, so it is left to the reader that warns.
        elif count:
            composition[symbol] = count
    return Slots(composition, orphan)


def in_pairs(text: str) -> Composition | None:
    """Symbols and counts of any size in turn, as on the lines after `&`."""
    composition: Composition = {}
    position, end = 0, len(text.rstrip())
    while position < end:
        match = _PAIR.match(text, position)
        count = fortran_float(match[2]) if match else None
        if match is None or count is None:
            return None
        if count:
            symbol = match[1].capitalize()
            composition[symbol] = composition.get(symbol, 0.0) + count
        position = match.end()
    return composition


def mass_of(composition: Composition, declared: Mapping[str, float]) -> float | None:
    """In g/mol; None if there are no elements, or one has no known weight."""
    return mass_of_atoms(
        composition, lambda symbol: declared.get(symbol, WEIGHTS.get(symbol.capitalize()))
    )


def is_molar_mass(number: float, composition: Composition, declared: Mapping[str, float]) -> bool:
    """Whether a number is the molar mass, by any table of atomic weights of the last decades."""
    mass = mass_of(composition, declared)
    return mass is not None and abs(number - mass) < 0.002 * mass


def count_text(count: float) -> str:
    return str(int(count)) if float(count).is_integer() else repr(float(count))


def formula(composition: Composition) -> str:
    """In Hill order, with the charge: C2H5O, H3O+."""
    atoms = hill_formula({symbol: n for symbol, n in composition.items() if symbol != "E"})
    electrons = composition.get("E", 0)
    if not electrons:
        return atoms
    size = "" if abs(electrons) == 1 else count_text(abs(electrons))
    return f"{atoms or 'e'}{'-' if electrons > 0 else '+'}{size}"
