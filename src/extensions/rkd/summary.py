"""What a document is about: for `chemschema info`, and for selecting rows."""

from __future__ import annotations

import math
from collections.abc import Iterable
from contextlib import suppress
from typing import TYPE_CHECKING

from ...generated.rkd.classes import Kdetermination, Reaction, SpeciesLink, Xmlinfo
from ...runtime.problems import warn
from ..common.doi import find_doi
from ..common.formulas import inchi_formula_layer
from ..common.subjects import Subject
from .citations import citation, reference_doi
from .data import vocabulary as names
from .data.reactions import parse_reaction, reactions_of
from .data.series import Series
from .data.sheet import Sheet
from .data.vocabulary import Document

if TYPE_CHECKING:
    import pyarrow as pa


def summary(document: Document) -> dict[str, str]:
    sheet = Sheet(document)
    version = document.re_spec_th_version
    lines = {"Version": f"{version.major}.{version.minor}" if version else ""}
    if isinstance(document, Xmlinfo):
        lines["Info file of"] = document.reference_xmlfile
        lines["Plots"] = str(len(document.plotting_info))
        lines["Keywords"] = _listed(document.keywords.item if document.keywords else [])
    else:
        lines["Type"] = sheet.type or "unknown"
        lines["Apparatus"] = _listed(names.apparatus_of(document))
        lines["Reference"] = citation(document)
        lines["DOI"] = reference_doi(document) or ""
        lines["File DOI"] = document.file_doi or ""
    if isinstance(document, Kdetermination):
        lines["Reactions"] = _listed(reaction.preferred_key for reaction in document.reaction)
    lines["Mixture"] = _listed(s.species for s in sheet.series if s.role == "mixture")
    lines["Measured"] = _listed(s.species or s.name for s in sheet.series if s.role == "measured")
    for name, unit in (("temperature", "K"), ("pressure", "Pa")):
        series = [block.conditions[name] for block in sheet.measured if name in block.conditions]
        lines[name.capitalize()] = _span(series, unit)
    lines["Data groups"] = str(len(sheet.blocks))
    lines["Points"] = str(sum(map(len, sheet.measured)))
    return {label: text for label, text in lines.items() if text}


def subjects(document: Document, table: pa.Table) -> list[Subject]:
    """The system is the mixture, the reacting species, and the species that a row measures."""
    sheet = Sheet(document)
    known: dict[str, tuple[str, ...]] = {}
    for series in sheet.series:
        for link in series.links:
            key = (link.preferred_key or "").strip()
            known[key] = tuple(dict.fromkeys((*known.get(key, ()), *_identifiers(link))))
    system = [series.species or "" for series in sheet.series if series.role == "mixture"]
    for reaction in reactions_of(document, []):
        system += [*reaction.reactants, *(reaction.products or ())]
    own = None if isinstance(document, Xmlinfo) else find_doi(document.file_doi)
    dois = tuple(filter(None, (reference_doi(document), own)))
    compounds: dict[str | None, tuple[tuple[str, ...], ...]] = {}
    row_subjects: list[Subject] = []
    columns = table.select(["species", "property", "temperature", "pressure"]).to_pydict()
    for species, name, temperature, pressure in zip(*columns.values(), strict=True):
        if species not in compounds:
            parts = [species] if species in known else (species or "").split("+")
            keys = dict.fromkeys(filter(None, (*system, *parts)))
            compounds[species] = tuple(known.get(key, (key,)) for key in keys)
        name = names.current_name(name) or None
        row_subjects.append(
            Subject(compounds[species], name, temperature, pressure, dois, sheet.type)
        )
    return row_subjects


def stored_subjects(table: pa.Table) -> list[Subject]:
    """A table has the species' keys, but not their other names."""
    wanted = ("mixture", "species", "property", "temperature", "pressure", "doi", "experiment_type")
    if "reaction" in table.column_names:
        equations = table["reaction"].to_pylist()
    else:
        equations = [None] * table.num_rows
        if names.RATE in table["experiment_type"].unique().to_pylist():
            warn(
                "this table is too old to name the reactions, so their species are not found in it"
            )
    reacting = {text: _reacting(text) for text in set(equations)}
    row_subjects: list[Subject] = []
    for text, *row in zip(equations, *(table[name].to_pylist() for name in wanted), strict=True):
        mixture, species, name, temperature, pressure, doi, kind = row
        keys = (*dict(mixture or ()), *reacting[text], *(species or "").split("+"))
        compounds = tuple((key,) for key in dict.fromkeys(keys) if key)
        name, dois = names.current_name(name) or None, (doi,) if doi else ()
        row_subjects.append(Subject(compounds, name, temperature, pressure, dois, kind))
    return row_subjects


def _reacting(equations: str | None) -> list[str]:
    species: list[str] = []
    for equation in (equations or "").split("; "):
        with suppress(ValueError):
            reaction = parse_reaction(Reaction(preferred_key=equation, order=1, bulkgas=""))
            species += [*reaction.reactants, *(reaction.products or ())]
    return species


def _identifiers(link: SpeciesLink) -> list[str]:
    inchi = (link.in_ch_i or "").strip().removeprefix("InChI=")
    formula = inchi_formula_layer(inchi)
    texts = (link.preferred_key, link.chem_name, link.cas, formula, inchi and f"InChI={inchi}")
    return [text.strip() for text in texts if text and text.strip()]


def _listed(texts: Iterable[str | None]) -> str:
    return ", ".join(dict.fromkeys(text for text in texts if text))


def _span(series: list[Series], unit: str) -> str:
    values = [each.at(point) for each in series for point in range(len(each.values))]
    finite = [value for value in values if value is not None and math.isfinite(value)]
    ends = dict.fromkeys(f"{end(finite):.6g}" for end in (min, max) if finite)
    return f"{' to '.join(ends)} {unit}" if ends else ""
