"""The tables of a document that is in memory."""

from __future__ import annotations

import sys
from collections.abc import Iterator

import pyarrow as pa

from ....generated.xsams import classes as xs
from ....runtime.problems import warn
from ..data import contents
from ..data.versions import version_of
from ..fits.line_shapes import stated_parameters
from .catalogue import Catalogue
from .cells import Gaps
from .kinds import KINDS, Item, Kind


def table(document: xs.XSAMSData, kind: str) -> pa.Table:
    """What cannot go into its cell is left out, with one warning for the whole table."""
    gaps = Gaps()
    rows, _ = table_and_catalogue(document, kind, gaps)
    if messages := gaps.messages():
        warn("; ".join(messages))
    return rows


def table_and_catalogue(
    document: xs.XSAMSData, kind: str, gaps: Gaps
) -> tuple[pa.Table, Catalogue]:
    catalogue = _filled(KINDS[kind].catalogue(gaps), document, KINDS[kind])
    batches = KINDS[kind].batches(catalogue, _items(document, KINDS[kind].items), sys.maxsize)
    return pa.Table.from_batches(list(batches)), catalogue


def kinds_with_rows(document: xs.XSAMSData) -> list[str]:
    """Without making more of any table than its first row."""
    lines = contents.lines(document)
    plain = {
        "lines": lines,
        "states": next(contents.states(document), None),
        "line-shapes": any(next(stated_parameters(line), None) for line in lines),
        "collisions": contents.collisions(document),
    }

    def has_rows(name: str) -> bool:
        if name in plain:
            return bool(plain[name])
        if KINDS[name].items and next(_items(document, KINDS[name].items), None) is None:
            return False
        kind = KINDS[name]
        batches = kind.batches(catalogue_of(document, kind), _items(document, kind.items), 1)
        return next(batches).num_rows > 0

    return list(filter(has_rows, KINDS))


def catalogue_of(document: xs.XSAMSData, kind: Kind = KINDS["species"]) -> Catalogue:
    """For looking things up, with no word of its gaps."""
    return _filled(kind.catalogue(Gaps()), document, kind)


def _filled(catalogue: Catalogue, document: xs.XSAMSData, kind: Kind) -> Catalogue:
    catalogue.is_version_0_3 = version_of(document) == "0.3"
    for part in (contents.sources, contents.methods, contents.functions, contents.environments):
        for item in part(document):
            catalogue.add(item)
    for entry in contents.species_entries(document):
        catalogue.add_species(entry)
    for owner, state in contents.states(document) if kind.needs_states else ():
        catalogue.add_state(state, contents.tidy(owner.species_id))
    return catalogue


def _items(document: xs.XSAMSData, wanted: tuple[Item, ...]) -> Iterator[object]:
    if "states" in wanted:
        for place, species in enumerate(contents.species(document)):
            yield from ((place, state) for state in contents.states_of(species))
    if "spectra" in wanted:
        yield from contents.cross_sections(document)
    if "lines" in wanted:
        yield from contents.lines(document)
    if "collisions" in wanted:
        yield from contents.collisions(document)
