"""The atoms of a species, as far as its link tells them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping

from ....generated.rkd.classes import SpeciesLink
from ...common.formulas import atoms, inchi_atoms

# Keys are free text. NC7H16 is n-heptane, and SC4H9 the secondary butyl radical.
_KEY = re.compile(r"(?![NSCO]C[0-9])(?:(?:Cl|Br|[CHONSF])[0-9]{0,3})+")
_NOBLE_GASES = ("He", "Ne", "Ar", "Kr", "Xe")


def atoms_of(link: SpeciesLink) -> Counter[str] | None:
    """From the InChI, or else from a key that is plainly a formula."""
    counts = inchi_atoms(link.in_ch_i or "")
    if counts is None:
        counts = atoms_of_key((link.preferred_key or "").strip())
    return None if counts is None else Counter({name: int(n) for name, n in counts.items()})


def atoms_of_key(key: str) -> Mapping[str, float] | None:
    """None unless the key is plainly a formula."""
    if key.capitalize() in _NOBLE_GASES:
        return {key.capitalize(): 1}
    return atoms(key) if _KEY.fullmatch(key) else None
