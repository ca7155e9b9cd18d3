"""The kinds of table: what each is made from, whether of a document or of a stream."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any, Literal, NamedTuple

import pyarrow as pa

from ....generated.xsams import classes as xs
from .. import citations
from ..data.contents import AnyState
from . import (
    collisions,
    cross_sections,
    line_shapes,
    lines,
    partition_functions,
    rates,
    species,
    states,
)
from .catalogue import Catalogue
from .cells import Gaps, as_batch, in_batches
from .points import point_batches

Item = Literal["states", "lines", "spectra", "collisions"]
"""What comes in any number. A state comes after the place of its species in the catalogue."""
Batches = Iterator[pa.RecordBatch]


class Kind(NamedTuple):
    schema: pa.Schema
    build: Callable[[Catalogue, Iterator[Any], int], Batches]
    items: tuple[Item, ...] = ()
    parts: tuple[str, ...] = ("sources", "species")
    """The fields of the root that the catalogue must have taken before the first item."""
    shows_levels: bool = False

    @property
    def needs_states(self) -> bool:
        """Any process may name a state in place of a species."""
        return bool(self.items) and "states" not in self.items

    def catalogue(self, gaps: Gaps) -> Catalogue:
        shows_species = self.schema is species.SCHEMA
        return Catalogue(gaps, shows_species=shows_species, shows_levels=self.shows_levels)

    def batches(self, catalogue: Catalogue, items: Iterator[Any], size: int) -> Batches:
        """At least one, so that the columns are known."""
        built = self.build(catalogue, items, size)
        first = next(built, None)
        yield as_batch([], self.schema) if first is None else first
        yield from built


def _lines(catalogue: Catalogue, items: Iterator[xs.RadiativeTransition], size: int) -> Batches:
    return lines.LineTable(catalogue).batches(items, size)


def _states(catalogue: Catalogue, items: Iterator[tuple[int, AnyState]], size: int) -> Batches:
    rows = (
        states.state_row(state, catalogue.species[at], catalogue.gaps, catalogue.methods)
        for at, state in items
    )
    return in_batches(rows, states.SCHEMA, size)


def _species(catalogue: Catalogue, _: object, size: int) -> Batches:
    return in_batches(catalogue.species, species.SCHEMA, size)


def _collisions(
    catalogue: Catalogue, items: Iterator[xs.CollisionalTransition], size: int
) -> Batches:
    rows = map(collisions.CollisionTable(catalogue).rows, items)
    return in_batches(chain.from_iterable(rows), collisions.SCHEMA, size)


def _sources(catalogue: Catalogue, _: object, size: int) -> Batches:
    return in_batches(map(citations.source_row, catalogue.sources), citations.SCHEMA, size)


def _shapes(catalogue: Catalogue, items: Iterator[xs.RadiativeTransition], size: int) -> Batches:
    rows = map(line_shapes.LineShapeTable(catalogue).rows, items)
    return in_batches(chain.from_iterable(rows), line_shapes.SCHEMA, size)


def _cross_sections(catalogue: Catalogue, items: Iterator[Any], size: int) -> Batches:
    return point_batches(cross_sections.points(catalogue, items), cross_sections.SCHEMA, size)


def _partition_functions(catalogue: Catalogue, _: object, size: int) -> Batches:
    return point_batches(partition_functions.points(catalogue), partition_functions.SCHEMA, size)


_NAMES = ("sources", "species")
KINDS = {
    "lines": Kind(lines.SCHEMA, _lines, ("lines",), shows_levels=True),
    "states": Kind(states.SCHEMA, _states, ("states",)),
    "species": Kind(species.SCHEMA, _species),
    "collisions": Kind(collisions.SCHEMA, _collisions, ("collisions",), (*_NAMES, "functions")),
    "sources": Kind(citations.SCHEMA, _sources, parts=("sources",)),
    "line-shapes": Kind(
        line_shapes.SCHEMA, _shapes, ("lines",), (*_NAMES, "functions", "environments")
    ),
    "cross-sections": Kind(
        cross_sections.SCHEMA, _cross_sections, ("spectra", "collisions"), (*_NAMES, "environments")
    ),
    "partition-functions": Kind(partition_functions.SCHEMA, _partition_functions),
    "rates": Kind(
        rates.SCHEMA, rates.batches, ("collisions",), (*_NAMES, "functions"), shows_levels=True
    ),
}
