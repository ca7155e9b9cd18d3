"""Species whose key, InChI and CAS number contradict each other, or are malformed."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ....generated.rkd.classes import SpeciesLink
from ....runtime.problems import quote
from ....runtime.reading.places import Finding
from ...common import identifiers
from ...common.formulas import hill_formula, inchi_atoms
from ...common.plausibility import checks_plausibility
from ..data.atoms import atoms_of
from ..data.reporting import warning
from ..data.sheet import Sheet

_MARK = re.compile(r"^[CNOS](?=C)|S$|(?<=[0-9])[0-9]$|(?<=.{4}[A-Z])[0-9]$")
"""What mechanisms add for an isomer or a state: CH2S is singlet CH2, and C4H81 is 1-butene.

After an element a digit is such a mark only in a long key, as in C4H9OH2, and not in CO2.
"""


def check_identifiers(sheet: Sheet) -> Iterator[Finding]:
    """Each fault once, at the first link that has it."""
    if not checks_plausibility():
        return
    seen: set[tuple[str | None, ...]] = set()
    for series in [*sheet.common, *(each for block in sheet.blocks for each in block.columns)]:
        for link in series.links:
            if (named := (link.preferred_key, link.in_ch_i, link.cas)) not in seen:
                seen.add(named)
                yield from _check(link)


def _check(link: SpeciesLink) -> Iterator[Finding]:
    key, inchi, cas = (
        (each or "").strip() for each in (link.preferred_key, link.in_ch_i, link.cas)
    )
    faults = {
        "in_ch_i": inchi and (identifiers.inchi_fault(inchi) or _key_against_inchi(key, inchi)),
        "cas": cas and identifiers.cas_fault(cas),
    }
    for field, fault in faults.items():
        if fault:
            yield warning(identifiers.MISMATCH, f"{quote(key)}: {fault}", link, field)


def _key_against_inchi(key: str, inchi: str) -> str | None:
    """A key is free text, so it counts only if it is plainly a formula."""
    implied = inchi_atoms(inchi)
    if not implied or not _formula_in(key):
        return None
    readings = {key}
    for _ in range(2):
        readings |= {
            e[: mark.start()] + e[mark.end() :] for e in readings for mark in _MARK.finditer(e)
        }
    if any(_formula_in(each) == implied for each in readings):
        return None
    return f"the key is a formula, but the InChI is that of {hill_formula(implied)}"


def _formula_in(key: str) -> dict[str, int]:
    return dict(atoms_of(SpeciesLink(preferred_key=key)) or {})
