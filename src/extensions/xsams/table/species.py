"""The table of species."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from ....generated.xsams import classes as xs
from ..data.contents import SpeciesEntry, tidy
from ..data.labels import atom_label, molecule_label, named_mass_numbers
from ..data.masses import mass_in_daltons, stated_masses
from ..data.methods import Methods
from ..data.weights import nuclei_with_spin
from .cells import COUNT, PURE, TEXT, TEXTS, Gaps, in_unit, real, schema, whole

SCHEMA = schema(
    {
        "id": TEXT,
        "kind": TEXT,
        "species": TEXT,
        "formula": TEXT,
        "structural_formula": TEXT,
        "name": TEXT,
        "ion_charge": COUNT,
        "nuclear_charge": COUNT,
        "mass_number": COUNT,
        "nuclear_spin": PURE,
        "mass_amu": in_unit("dalton"),
        "inchi": TEXT,
        "inchikey": TEXT,
        "cas": TEXT,
        "state_count": COUNT,
        "source_ids": TEXTS,
        "label": TEXT,
        "catalogue_tag": COUNT,
        "comment": TEXT,
    }
)

_CHARGE = re.compile(r"[+-]+\d?$")
# CDMS and JPL begin a molecule's comment with the tag and the version: "28503- v 1:CO; $v=0$".
_CATALOGUE_TAG = re.compile(r"([0-9]{4,6}) ?- ?v")
_SYMBOLS = dict(enumerate(map(str, xs.ElementSymbol), start=1))


class SpeciesRow(NamedTuple):
    id: str | None
    kind: str
    species: str | None
    formula: str | None = None
    structural_formula: str | None = None
    name: str | None = None
    ion_charge: int | None = None
    nuclear_charge: int | None = None
    mass_number: int | None = None
    nuclear_spin: float | None = None
    mass_amu: float | None = None
    inchi: str | None = None
    inchikey: str | None = None
    cas: str | None = None
    state_count: int = 0
    source_ids: list[str] | None = None
    label: str | None = None
    catalogue_tag: int | None = None
    comment: str | None = None


def species_rows(entry: SpeciesEntry, gaps: Gaps, methods: Methods) -> Iterator[SpeciesRow]:
    """One row for each ion of an atom, and one for anything else."""
    if isinstance(entry, xs.Atom):
        for isotope in entry.isotope:
            yield from (_ion(entry, isotope, ion, gaps, methods) for ion in isotope.ion)
    elif isinstance(entry, xs.Molecule):
        yield _molecule(entry, gaps, methods)
    elif isinstance(entry, xs.Particle):
        yield _particle(entry, gaps, methods)
    else:
        name = (
            " / ".join(filter(None, (tidy(layer.material_name) for layer in entry.layer))) or None
        )
        key, cited = tidy(entry.species_id), methods.source_ids(entry)
        yield SpeciesRow(key, "solid", name, name=name, source_ids=cited, label=name)


def has_plain_weights(row: SpeciesRow) -> bool:
    """Whether a state weighs 2J + 1: in an atom, and in a molecule without nuclear spins."""
    return row.kind == "atom" or _nuclei_with_spin(row) == {}


def may_have_spin_isomers(row: SpeciesRow) -> bool:
    """Only equal nuclei with a spin make the nuclear weight differ from state to state."""
    if row.kind != "molecule":
        return False
    nuclei = _nuclei_with_spin(row)
    return nuclei is None or any(count > 1 for count in nuclei.values())


def _nuclei_with_spin(row: SpeciesRow) -> Mapping[str, float] | None:
    return _nuclei_by_names(row.formula, row.structural_formula, row.inchi, row.inchikey)


@lru_cache(maxsize=256)
def _nuclei_by_names(
    formula: str | None, structural: str | None, inchi: str | None, key: str | None
) -> Mapping[str, float] | None:
    return nuclei_with_spin(formula, named_mass_numbers(formula, structural, inchi, key))


def without_tag(label: str | None) -> str | None:
    """The label that all catalogue entries of a species share."""
    return label and re.sub(r" \([0-9]+\)$", "", label)


def told_apart(rows: Sequence[SpeciesRow]) -> list[SpeciesRow]:
    return _with_tags(_with_names(rows))


def _with_tags(rows: Sequence[SpeciesRow]) -> list[SpeciesRow]:
    """Where several catalogue entries have one label, each gets its tag as well."""
    tags: defaultdict[str | None, set[int | None]] = defaultdict(set)
    for row in rows:
        tags[row.label].add(row.catalogue_tag)
    return [
        row._replace(label=f"{row.label} ({row.catalogue_tag})")
        if row.label and row.catalogue_tag and len(tags[row.label]) > 1
        else row
        for row in rows
    ]


def _with_names(rows: Sequence[SpeciesRow]) -> list[SpeciesRow]:
    """Where different molecules have one label, each gets its name or its InChIKey as well."""
    alike: defaultdict[str, dict[str, str | None]] = defaultdict(dict)
    for row in rows:
        if row.kind == "molecule" and row.label and row.inchikey:
            alike[row.label].setdefault(row.inchikey, row.name and row.name.split(";")[0])
    suffixes = {
        (label, key): name if len(set(filter(None, names.values()))) == len(names) else key
        for label, names in alike.items()
        if len(names) > 1
        for key, name in names.items()
    }
    return [
        row._replace(label=f"{row.label} ({suffix})")
        if (suffix := suffixes.get((row.label or "", row.inchikey or "")))
        else row
        for row in rows
    ]


def _ion(
    atom: xs.Atom, isotope: xs.Isotope, ion: xs.Ion, gaps: Gaps, methods: Methods
) -> SpeciesRow:
    element, nucleus = atom.chemical_element, isotope.isotope_parameters
    nuclear_charge = element.nuclear_charge if element else None
    symbol = tidy(element.element_symbol if element else None) or _SYMBOLS.get(nuclear_charge or 0)
    mass_number = whole(nucleus.mass_number if nucleus else None)
    inchi, inchikey = tidy(ion.inchi), tidy(ion.inchi_key)
    label = symbol and atom_label(symbol, mass_number, inchi, inchikey)
    return SpeciesRow(
        id=tidy(ion.species_id),
        kind="atom",
        species=_with_charge(symbol, ion.ion_charge),
        formula=symbol,
        ion_charge=whole(ion.ion_charge),
        nuclear_charge=whole(nuclear_charge),
        mass_number=mass_number,
        nuclear_spin=real(nucleus.nuclear_spin if nucleus else None),
        mass_amu=_mass(ion.species_id, nucleus.mass if nucleus else None, gaps),
        inchi=inchi,
        inchikey=inchikey,
        state_count=len(ion.atomic_state),
        source_ids=methods.source_ids(atom, nucleus, ion),
        label=_with_charge(label, ion.ion_charge),
    )


def _molecule(molecule: xs.Molecule, gaps: Gaps, methods: Methods) -> SpeciesRow:
    about = molecule.molecular_chemical_species or xs.MolecularChemicalSpecies(
        stoichiometric_formula="", in_ch_ikey=""
    )
    formula, structural = (
        tidy(about.stoichiometric_formula),
        _text(about.ordinary_structural_formula),
    )
    weight = next(iter(stated_masses(molecule)), None)
    written = structural if structural not in (None, "None") else formula
    label = written and molecule_label(written, tidy(about.inchi))
    # A charge may be in either formula, or in an element of its own.
    sign = _CHARGE.search(formula or "")
    if label and sign and not about.ion_charge and not _CHARGE.search(label):
        label += sign[0]
    comment = tidy(about.comment)
    tag = _CATALOGUE_TAG.match(comment or "")
    return SpeciesRow(
        id=tidy(molecule.species_id),
        kind="molecule",
        species=_with_charge(formula or structural, about.ion_charge),
        formula=formula,
        structural_formula=structural,
        name=_text(about.chemical_name) or _text(about.iupac_name),
        ion_charge=whole(about.ion_charge),
        mass_amu=_mass(molecule.species_id, weight, gaps),
        inchi=tidy(about.inchi),
        inchikey=tidy(about.inchi_key),
        cas=_text(about.cas_registry_number),
        state_count=len(molecule.molecular_state),
        source_ids=methods.source_ids(molecule),
        label=_with_charge(label, about.ion_charge),
        catalogue_tag=int(tag[1]) if tag else None,
        comment=comment,
    )


def _particle(particle: xs.Particle, gaps: Gaps, methods: Methods) -> SpeciesRow:
    about = particle.particle_properties or xs.ParticleProperties()
    return SpeciesRow(
        id=tidy(particle.species_id),
        kind="particle",
        species=tidy(particle.name),
        name=tidy(particle.name),
        ion_charge=whole(about.particle_charge),
        mass_amu=gaps.convert(particle.species_id, about.particle_mass, "amu", "mass"),
        source_ids=methods.source_ids(particle),
        label=tidy(particle.name),
    )


def _mass(owner: str | None, datum: xs.Datum | None, gaps: Gaps) -> float | None:
    mass = mass_in_daltons(datum)
    if mass.unit_error:
        gaps.note(owner, f"a value is needed in amu, but {mass.unit_error}")
    elif mass.doubt and mass.daltons is None:
        gaps.note(owner, mass.doubt)
    elif mass.doubt:
        gaps.assume(mass.doubt)
    return mass.daltons


def _text(sourced: xs.SourcedText | None) -> str | None:
    return tidy(sourced.value) if sourced else None


def _with_charge(formula: str | None, charge: int | None) -> str | None:
    """Such as H3+ or Fe+3. Some databases have the charge in the formula already."""
    if not formula or not charge or "+" in formula or formula.endswith("-"):
        return formula
    return formula + {1: "+", -1: "-"}.get(charge, f"{charge:+}")
