"""Which record, if any, is the compound of a file. A wrong identifier is worse than none."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from ....generated.thermoml.classes import Compound
from ...common import formulas
from ...common.bindings import view
from ..data.substances import Substance
from . import naming
from .database import Record, handbook, records
from .naming import descriptors, spellings, spelt

_FIELDS = ("cas_number", "inchi", "inchikey", "smiles")
_LONGEST_INITIALS = 2
_SYNONYMS = 4
"""The database lists the most usual ones first."""
_CAS_NUMBER = re.compile(r"\d{2,7}-\d\d-\d")
_STEREO_LAYER = re.compile("/[bt]")


def identified(substance: Substance) -> Substance:
    """With what its record adds, and those fields in `looked_up`. The file's own always stay."""
    compound = substance.compound and view(substance.compound, Compound)
    if compound is None or compound.polymer or compound.multicomponent_substance:
        return substance
    formula = substance.formula or formulas.from_inchi(substance.inchi or "")
    if not formula or substance.charge or not all(map(naming.is_one_compound, substance.names)):
        return substance
    stated = (substance.cas_number, substance.inchi, substance.inchikey, substance.smiles)
    if (record := _look_up(formula, substance.names, *stated)) is None:
        return substance
    added: dict[str, Any] = {
        field: getattr(record, field)
        for field in _FIELDS
        if getattr(record, field) and not getattr(substance, field)
    }
    own = spellings(substance.names)
    synonyms = [name for name in _usual_names(formula, record) if spelt(name) not in own]
    return replace(
        substance, **added, looked_up=tuple(added), synonyms=(*substance.synonyms, *synonyms)
    )


@lru_cache(maxsize=4096)
def _usual_names(formula: str, record: Record) -> tuple[str, ...]:
    """The first few, if they lead back to it alone, so that a selection by one finds all rows."""
    names = {spelt(name): name for name in (*record.main_names, *record.synonyms[:_SYNONYMS])}
    return tuple(
        name
        for name in names.values()
        if naming.is_one_compound(name)
        and not _CAS_NUMBER.fullmatch(name)
        and (known_record := _look_up(formula, (name,)))
        and known_record.main_names == record.main_names
    )


@lru_cache(maxsize=4096)
def _look_up(
    formula: str,
    names: tuple[str, ...],
    cas_number: str | None = None,
    inchi: str | None = None,
    inchikey: str | None = None,
    smiles: str | None = None,
) -> Record | None:
    """The one record that fits, less the identifiers in it that cannot be trusted."""
    candidates = records(formula)
    inchi = inchi and "InChI=" + inchi.removeprefix("InChI=")
    if inchi or inchikey:
        fitting = [
            r for r in candidates if inchi in (None, r.inchi) and inchikey in (None, r.inchikey)
        ]
    else:
        is_labelled = not {"D", "T"}.isdisjoint(formulas.atoms(formula) or ())
        is_labelled = is_labelled or any(map(naming.names_isotopes, names))
        alike = [r for r in candidates if _has_labels(r, formula) is is_labelled]
        fitting = _by_names(names, alike)
        if cas_number and not fitting:
            fitting = [r for r in alike if r.cas_number == cas_number and _stereo_fits(names, r)]
        if smiles:
            fitting = [r for r in fitting if _may_be(smiles, r)]
    if cas_number:
        fitting = [r for r in fitting if r.cas_number == cas_number]
    if len({r.inchikey or r.cas_number for r in fitting}) != 1:
        return None
    fitting = [r for r in fitting if r.is_curated] or fitting
    # One structure has several numbers if it has several forms, as calcium carbonate does.
    if len({r.cas_number for r in fitting}) > 1:
        named = [r for r in fitting if spellings(r.main_names) & spellings(names)]
        fitting = named if len(named) == 1 else [fitting[0]._replace(cas_number=None)]
    record = fitting[0]
    return record._replace(cas_number=_sure_number(names, record), smiles=_whole_smiles(record))


def _by_names(names: tuple[str, ...], candidates: Sequence[Record]) -> list[Record]:
    """The records of all names together, which must then be of one structure."""
    return [r for name in names for r in _by_name(name, candidates) if _stereo_fits(names, r)]


def _by_name(name: str, candidates: Sequence[Record]) -> list[Record]:
    key = spelt(name)
    if main := [r for r in candidates if key in spellings(r.main_names)]:
        return main
    matches = [
        r for r in candidates if key in spellings(r.synonyms) and len(key) > _LONGEST_INITIALS
    ]
    # The synonyms come from vendors' catalogues, which list "xylene" under one of the isomers.
    if matches and not naming.has_positions(name):
        skeletons = {_skeleton(r) for r in matches}
        rivals = (r for r in candidates if _skeleton(r) not in skeletons)
        if any(key in _bare_names(r) for r in rivals):
            return []
    return matches


def _stereo_fits(names: tuple[str, ...], record: Record) -> bool:
    """Whether the names say as much about the configuration as the record does, and the same."""
    marks = list(map(descriptors, names))
    if not _STEREO_LAYER.search(record.inchi or ""):
        return not any(marks)
    if any(map(naming.is_racemic, names)):
        return False
    # A trivial name, as of sucrose, implies a configuration; a synonym such as "lysine" does not.
    if spellings(names) & spellings(record.main_names):
        return True
    own = list(map(descriptors, record.main_names))
    return any(marks) and all(mark in own for mark in marks if mark)


def _has_labels(record: Record, formula: str) -> bool | None:
    """None if it has isotopes, but not as many deuterium atoms as the formula."""
    if "/i" not in (record.inchi or ""):
        return False
    deuterium = (formulas.atoms(formula) or {}).get("D")
    return True if deuterium in (None, (record.smiles or "").count("[2H]")) else None


def _may_be(smiles: str, record: Record) -> bool:
    """One structure has many SMILES, so only a configuration or a label tells them apart here."""
    return smiles == record.smiles or not re.search(r"[@/\\]|\[\d", smiles)


def _sure_number(names: tuple[str, ...], record: Record) -> str | None:
    """A record that merges stereoisomers may bear the number of one: decalin has cis-decalin's."""
    number, listed = record.cas_number or "", handbook()
    by_name = {cas for name in names for cas in listed.numbers.get(name.lower(), ())}
    if by_name:
        return number if number in by_name else None
    if name := listed.names.get(number):
        is_specific = descriptors(name) and not _STEREO_LAYER.search(record.inchi or "")
        is_known = spelt(name) in spellings(record.main_names) | spellings(record.synonyms)
        if is_specific or is_known:
            return None if is_specific else number
    others = set(filter(_CAS_NUMBER.fullmatch, record.synonyms)) - {number}
    return None if others and not record.is_curated else record.cas_number


def _whole_smiles(record: Record) -> str | None:
    """Some of the database's SMILES leave the configuration out, and so mean another compound."""
    inchi, smiles = record.inchi or "", record.smiles or ""
    lacks_stereo = _STEREO_LAYER.search(inchi) and not re.search(r"[@/\\]", smiles)
    lacks_labels = "/i" in inchi and not re.search(r"\[\d", smiles)
    return None if lacks_stereo or lacks_labels else record.smiles


def _skeleton(record: Record) -> str | None:
    return record.inchikey[:14] if record.inchikey else record.cas_number


@lru_cache(maxsize=4096)
def _bare_names(record: Record) -> frozenset[str]:
    return frozenset(map(naming.without_locants, record.main_names + record.synonyms))
