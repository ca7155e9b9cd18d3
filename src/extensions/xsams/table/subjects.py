"""What the rows of each table are about, for selection."""

from __future__ import annotations

import re
from functools import cache, cached_property
from typing import Any, NamedTuple

import pyarrow as pa

from ....generated.xsams import classes as xs
from ...common.subjects import Subject
from .. import citations
from ..data.contents import tidy
from .catalogue import Catalogue
from .species import SpeciesRow


class _Columns(NamedTuple):
    """Where a kind of table has what can be selected by."""

    species: tuple[str, ...]
    sources: str
    property: str | None = None


_PARTICIPANTS = ("species_id", "partner_id", "product_ids")
_COLUMNS = {
    "lines": _Columns(("species_id",), "source_ids"),
    "states": _Columns(("species_id",), "source_ids"),
    "species": _Columns(("id",), "source_ids"),
    "collisions": _Columns(
        ("reactant_species_ids", "product_species_ids"), "source_ids", "quantity"
    ),
    "sources": _Columns((), "id"),
    "line-shapes": _Columns(("species_id",), "sources", "effect"),
    "cross-sections": _Columns(_PARTICIPANTS, "sources", "process"),
    "partition-functions": _Columns(("species_id",), "sources"),
    "rates": _Columns(_PARTICIPANTS, "sources", "quantity"),
}
_JOINED_COLUMNS = ("sources", "partner_id", "product_ids")
_TENS = ("", "X", "XX", "XXX", "XL", "L", "LX", "LXX", "LXXX", "XC")
_ONES = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_ATOM = re.compile(r"(\d{1,3})?([A-Z][a-z]?)(?:([+-])(\d{0,3}))?")
_BETWEEN_SPECIES = re.compile(r" \+ | -> ")


class Subjects:
    """Serves any number of batches of one table."""

    def __init__(self, catalogue: Catalogue, kind: str) -> None:
        self._catalogue = catalogue
        self._columns = _COLUMNS[kind]

    def of(self, table: pa.Table) -> list[Subject]:
        columns = self._columns
        keys, cited = _ids(table, columns.species), _ids(table, (columns.sources,))
        return list(map(cache(self._subject), keys, cited, _cells(table, columns.property)))

    def _subject(
        self, keys: tuple[str, ...], cited: tuple[str, ...], quantity: str | None
    ) -> Subject:
        known = self._catalogue.species_by_id
        subject = _about([known.get(key) or SpeciesRow(key, "", None) for key in keys], quantity)
        return subject._replace(dois=tuple(filter(None, map(self._dois.get, cited))))

    @cached_property
    def _dois(self) -> dict[str | None, str | None]:
        return {tidy(s.source_id): citations.doi(s) for s in reversed(self._catalogue.sources)}


def stored_subjects(kind: str, table: pa.Table) -> list[Subject]:
    """From the columns alone, which have fewer names, and DOIs only in the table of sources."""
    if kind == "sources":
        return [Subject(dois=(doi,) if doi else ()) for doi in _cells(table, "doi")]
    if kind == "species":
        fields = [name for name in SpeciesRow._fields if name in table.column_names]
        return [_about([SpeciesRow(**row)], None) for row in table.select(fields).to_pylist()]

    @cache
    def subject(*cells: str | None) -> Subject:
        label, species, inchikey, reaction, partner, quantity = cells
        if kind == "collisions":
            pairs = zip(_split(label or reaction), _split(reaction), strict=False)
            return _about([_guessed(*pair) for pair in pairs], quantity)
        first = _guessed(label, species)._replace(inchikey=inchikey)
        others = (name for name in _split(reaction or partner) if name != label)
        return _about([first, *(_guessed(name, name) for name in others)], quantity)

    names = ("label", "species", "inchikey", "reaction", "partner", _COLUMNS[kind].property)
    return list(map(subject, *(_cells(table, name) for name in names)))


def _about(species: list[SpeciesRow], quantity: str | None) -> Subject:
    formulas = {_names(row): row.species if row.kind == "molecule" else None for row in species}
    return Subject(tuple(formulas), quantity, formulas=tuple(formulas.values()))


def _names(row: SpeciesRow) -> tuple[str, ...]:
    """The label comes first. The bare formula is among them, so that Fe selects all its ions."""
    plain = (row.label or "").split(" (")[0]
    all_names = [row.label, plain, re.sub(r"\((\d+[A-Z][a-z]?)\)", r"\1", plain)]
    all_names += [
        row.species,
        row.formula,
        row.structural_formula,
        row.inchi,
        row.inchikey,
        row.cas,
        str(row.catalogue_tag or ""),
    ]
    all_names += [name.strip() for name in (row.name or "").split(";")]
    if row.kind == "atom" and row.formula:
        spellings = [row.formula, f"{row.mass_number or ''}{row.formula}"]
        all_names += [spellings[1], f"{row.mass_number or ''}{row.species}"]
        if row.ion_charge in range(99):
            tens, ones = divmod((row.ion_charge or 0) + 1, 10)
            all_names += [f"{spelling} {_TENS[tens]}{_ONES[ones]}" for spelling in spellings]
    return tuple(dict.fromkeys(filter(None, all_names)))


def _split(reaction: str | None) -> list[str]:
    return _BETWEEN_SPECIES.split(reaction) if reaction else []


def _guessed(label: str | None, species: str | None) -> SpeciesRow:
    """A species from the two names that a stored table has."""
    atom = _ATOM.fullmatch(label or species or "")
    if not atom or not xs.ElementSymbol(atom[2]).is_known:
        formula = re.sub(r"[+-]\d*$", "", species or "")
        return SpeciesRow(None, "molecule", species, formula, label=label)
    charge = int(f"{atom[3]}{atom[4] or 1}") if atom[3] else 0
    mass_number = int(atom[1]) if atom[1] else None
    row = SpeciesRow(None, "atom", atom[0].lstrip("0123456789"), atom[2], label=label)
    return row._replace(ion_charge=charge, mass_number=mass_number)


def _cells(table: pa.Table, name: str | None) -> list[Any]:
    has_column = name is not None and name in table.column_names
    return table[name or ""].to_pylist() if has_column else [None] * table.num_rows


def _ids(table: pa.Table, columns: tuple[str, ...]) -> list[tuple[str, ...]]:
    """For each row, the ids in these columns, which hold one id, a list or ids with spaces."""
    rows: list[tuple[str, ...]] = [()] * table.num_rows
    for name in columns:
        cells = _cells(table, name)
        if name in _JOINED_COLUMNS:
            cells = [cell.split() if cell else None for cell in cells]
        lists = ([cell] if isinstance(cell, str) else cell or [] for cell in cells)
        rows = [(*row, *filter(None, ids)) for row, ids in zip(rows, lists, strict=True)]
    return rows
