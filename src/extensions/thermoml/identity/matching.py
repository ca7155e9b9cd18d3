"""Which record, if any, is the compound of a file. A wrong identifier is worse than none."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from ....generated.thermoml.classes import Compound
from ...common import formulas, naming, structures
from ...common.bindings import view
from ...common.naming import descriptors, spellings, spelt
from ..data.substances import Substance
from .database import Record, differ_in_composition, handbook, records

_FIELDS = ("cas_number", "inchi", "inchikey", "smiles")
_LONGEST_INITIALS = 2
_SYNONYMS = 4
"""The database lists the most usual ones first."""
_CAS_NUMBER = re.compile(r"\d{2,7}-\d\d-\d")
_STEREO_LAYER = re.compile("/[bt]")


class Stated(NamedTuple):
    """What a file says of a compound."""

    names: tuple[str, ...]
    formula: str | None
    cas_number: str | None
    inchi: str | None
    inchikey: str | None
    smiles: str | None


class Additions(NamedTuple):
    identifiers: dict[str, Any]
    """By field, only those that the file lacks."""
    synonyms: tuple[str, ...]


def identified(substance: Substance) -> Substance:
    """With what can be added, and those fields in `looked_up`. The file's own always stay."""
    if substance.compound is None:
        return substance
    compound = view(substance.compound, Compound)
    has_record = not (compound.polymer or compound.multicomponent_substance or substance.charge)
    stated = Stated(*(getattr(substance, field) for field in Stated._fields))
    added, synonyms = additions(stated, may_have_record=has_record)
    return replace(
        substance, **added, looked_up=tuple(added), synonyms=(*substance.synonyms, *synonyms)
    )


@lru_cache(maxsize=1 << 15)
def additions(stated: Stated, *, may_have_record: bool = True) -> Additions:
    """From the compound's record in the database; and a SMILES from its InChI."""
    formula = stated.formula or formulas.from_inchi(stated.inchi or "")
    known: dict[str, str | None] = {}
    synonyms: tuple[str, ...] = ()
    is_single = may_have_record and all(map(naming.is_one_compound, stated.names))
    if formula and is_single and (record := _look_up(formula, stated.names, *stated[2:])):
        known = {field: getattr(record, field) for field in _FIELDS}
        spelt_names = spellings(stated.names)
        synonyms = tuple(n for n in _usual_names(formula, record) if spelt(n) not in spelt_names)
    if not stated.smiles:
        inchi, key = stated.inchi or known.get("inchi"), stated.inchikey or known.get("inchikey")
        known["smiles"] = _smiles(inchi, key, known.get("smiles"), stated.formula)
    added = {field: text for field, text in known.items() if text and not getattr(stated, field)}
    return Additions(added, synonyms)


def _smiles(
    inchi: str | None, inchikey: str | None, recorded: str | None, formula: str | None
) -> str | None:
    """The database's, or else one from the InChI; either only if it gives the compound's key."""
    if not inchi or formula and differ_in_composition(formula, formulas.from_inchi(inchi) or ""):
        return None
    key = structures.inchikey_of_inchi(inchi)
    if not key or inchikey not in (None, key):
        return None
    if recorded and structures.inchikey_of_smiles(recorded) == key:
        return structures.canonical_smiles(recorded)
    return structures.smiles_of_inchi(inchi)


@lru_cache(maxsize=1 << 15)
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


@lru_cache(maxsize=1 << 15)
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
            r
            for r in candidates
            if inchi in (None, r.inchi)
            and inchikey in (None, r.inchikey)
            and not _is_other_form(names, r)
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
    return record._replace(cas_number=_sure_number(names, record))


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
        return not any(marks) and not _may_imply_configuration(names, record)
    if any(map(naming.is_racemic, names)):
        return False
    # A trivial name, as of sucrose, implies a configuration; a synonym such as "lysine" does not.
    if spellings(names) & spellings(record.main_names):
        return True
    recorded = list(map(descriptors, record.main_names))
    return any(marks) and all(mark in recorded for mark in marks if mark)


def _may_imply_configuration(names: tuple[str, ...], record: Record) -> bool:
    """Xylitol and oleic acid are each one of several stereoisomers, without saying so.

    A name leaves the choice open only if it is systematic, or if all are mirror images.
    """
    centres, bonds = structures.open_configurations(record.inchi or "")
    if not (centres > 1 or bonds or (centres and any(map(naming.names_a_hand, names)))):
        return False
    # The first main name is IUPAC's, if it has locants.
    iupac = spellings(tuple(name for name in record.main_names[:1] if re.search(r"\d", name)))
    return not all(spelt(name) in iupac or naming.is_systematic(name) for name in names)


def _is_other_form(names: tuple[str, ...], record: Record) -> bool:
    """Whether the names rule out a record that has the file's InChI.

    NIST gives a racemate the InChI of one enantiomer, whose number and names are not its own.
    """
    inchi, is_racemic = record.inchi or "", any(map(naming.is_racemic, names))
    if _STEREO_LAYER.search(inchi):
        if is_racemic:
            return "/m" in inchi
        return any(naming.contradict(names[0], main) for main in record.main_names)
    # The record stands for all stereoisomers together, so neither may name just one.
    marks = map(descriptors, record.main_names if is_racemic else names[:1])
    return any(marks) and any(structures.open_configurations(inchi))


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


def _skeleton(record: Record) -> str | None:
    return record.inchikey[:14] if record.inchikey else record.cas_number


@lru_cache(maxsize=1 << 15)
def _bare_names(record: Record) -> frozenset[str]:
    return frozenset(map(naming.without_locants, record.main_names + record.synonyms))
