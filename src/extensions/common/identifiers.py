"""Where the identifiers of one compound contradict each other, in any format.

Each check gives the words for the contradiction, or None if there is none that can be told.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache

from ...runtime.problems import quote
from .cas import is_cas_number
from .formulas import atoms, hill_formula, inchi_atoms, inchi_parts
from .inchikeys import inchikey_of

MISMATCH = "identifier-mismatch"

_INCHI = re.compile(r"(?:InChI=)?1[SB]?/\S+")
_INCHIKEY = re.compile(r"(?:InChIKey=)?([A-Z]{14}-[A-Z]{10}-[A-Z])")
_CAS_NUMBER = re.compile(r"[0-9]{2,12}-?[0-9]{2}-?[0-9]")
_HYDROGEN_ISOTOPES = ("D", "T")


def inchi_fault(inchi: str) -> str | None:
    return None if _INCHI.fullmatch(inchi.strip()) else f"{quote(inchi)} is not an InChI"


def cas_fault(text: str) -> str | None:
    if _CAS_NUMBER.fullmatch(text.strip()) and is_cas_number(int(text.replace("-", ""))):
        return None
    return f"{quote(text)} fails the check of a CAS Registry Number"


@lru_cache(maxsize=4096)
def formula_against_inchi(formula: str, inchi: str) -> str | None:
    """Isotopes count as their element, and an InChI's parts may each be a multiple of a salt's."""
    stated, implied = atoms(formula), inchi_atoms(inchi)
    if not stated or not implied or _elements(stated) == implied:
        return None
    if len(inchi_parts(inchi)) > 1 and _are_proportional(_elements(stated), implied):
        return None
    return f"the formula is {quote(formula)}, but the InChI is that of {hill_formula(implied)}"


def inchikey_against_inchi(inchikey: str, inchi: str) -> str | None:
    stated, implied = _INCHIKEY.fullmatch(inchikey.strip()), inchikey_of(inchi)
    if stated is None:
        return f"{quote(inchikey)} is not an InChIKey"
    if implied is None or stated[1] == implied:
        return None
    return f"the InChIKey is {stated[1]}, but that of the InChI is {implied}"


def _elements(counts: Mapping[str, float]) -> dict[str, float]:
    elements: defaultdict[str, float] = defaultdict(float)
    for name, count in counts.items():
        elements["H" if name in _HYDROGEN_ISOTOPES else name] += count
    return dict(elements)


def _are_proportional(one: Mapping[str, float], other: Mapping[str, float]) -> bool:
    """As a hemihydrate's formula is to its InChI, which has only whole molecules."""
    if one.keys() != other.keys():
        return False
    return len({round(one[name] / other[name], 6) for name in one}) == 1
