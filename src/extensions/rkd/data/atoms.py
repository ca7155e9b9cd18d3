"""The atoms of a species, as far as its link tells them."""

from __future__ import annotations

import re
from collections import Counter

from ....generated.rkd.classes import SpeciesLink
from ...common.formulas import atoms, inchi_atoms

# Keys are free text. NC7H16 is n-heptane, and SC4H9 the secondary butyl radical.
_KEY = re.compile(r"(?![NSCO]C[0-9])(?:(?:Cl|Br|[CHONSF])[0-9]{0,3})+")
_NOBLE_GASES = ("He", "Ne", "Ar", "Kr", "Xe")


def atoms_of(link: SpeciesLink) -> Counter[str] | None:
    """From the InChI, or else from a key that is plainly a formula."""
    key = (link.preferred_key or "").strip()
    counts = inchi_atoms(link.in_ch_i or "")
    if counts is None and key.capitalize() in _NOBLE_GASES:
        counts = {key.capitalize(): 1}
    elif counts is None and _KEY.fullmatch(key):
        counts = atoms(key)
    return None if counts is None else Counter({name: int(n) for name, n in counts.items()})
