"""What rows refer to: species, states, sources, functions and environments.

States are kept as columns and not as objects, so that a file may have millions.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property

import pyarrow as pa

from ....generated.xsams import classes as xs
from ....runtime.problems import quote
from ..data import contents
from ..data.contents import AnyState, SpeciesEntry, tidy
from ..data.index import Ids
from .cells import Gaps, as_batch, schema
from .species import SpeciesRow, species_rows, told_apart
from .states import LEVEL_COLUMNS, Level, level

LEVEL_SCHEMA = schema(LEVEL_COLUMNS)

_NO_SPECIES = SpeciesRow(None, "", None)
_LEVELS_AT_A_TIME = 10_000


class Catalogue:
    """Add everything first, and only then look things up.

    Only the table that shows a value reports its gaps, hence `shows_species` and `shows_levels`.
    """

    def __init__(
        self, gaps: Gaps, *, shows_species: bool = False, shows_levels: bool = False
    ) -> None:
        self.gaps = gaps
        self.sources: list[xs.Source] = []
        self.functions = Ids[xs.Function]("function", {})
        self.environments = Ids[xs.Environment]("environment", {})
        self.partition_functions: list[tuple[int, Sequence[xs.PartitionFunction]]] = []
        """Those of each molecule, after its place in `species`."""
        self._species_gaps = gaps if shows_species else Gaps()
        self._shows_levels = shows_levels
        self._species: list[SpeciesRow] = []
        self._state_rows: dict[str | None, int] = {}
        self._owners: list[str | None] = []
        self._new_levels: list[Level] = []
        self._levels: list[pa.RecordBatch] = []

    def add(self, item: xs.Source | xs.Function | xs.Environment) -> None:
        if isinstance(item, xs.Source):
            self.sources.append(item)
        elif isinstance(item, xs.Function):
            self.functions.add(item.function_id, item)
        else:
            self.environments.add(item.env_id, item)

    def add_species(
        self, entry: SpeciesEntry, state_counts: Mapping[int, int] | None = None
    ) -> None:
        """`state_counts`, by place in `species`, is for an entry whose states were taken out."""
        if tables := contents.partition_functions(entry):
            self.partition_functions.append((len(self._species), tables))
        self._species += species_rows(entry, self._species_gaps)
        for place, count in (state_counts or {}).items():
            self._species[place] = self._species[place]._replace(state_count=count)

    def add_state(self, state: AnyState, species_id: str | None) -> None:
        key = tidy(state.state_id)
        if key in self._state_rows:
            if self._shows_levels:
                self.gaps.note(key, "several states have this id; rows get the first")
        elif key:
            self._state_rows[key] = len(self._owners)
            self._owners.append(species_id)
            if self._shows_levels:
                self._new_levels.append(level(state, self.gaps))
                if len(self._new_levels) == _LEVELS_AT_A_TIME:
                    self._store_levels()

    @cached_property
    def species(self) -> list[SpeciesRow]:
        """All of them, in the order in which they were added."""
        return told_apart(self._species)

    @cached_property
    def species_by_id(self) -> dict[str | None, SpeciesRow]:
        """Of species that share an id, the first counts."""
        return {row.id: row for row in reversed(self.species) if row.id}

    def state(self, owner: str | None, reference: str | None) -> tuple[str | None, int | None]:
        """A state's id, and its place for `levels` and `species_of`."""
        row = self._state_rows.get(reference)
        if row is None:
            reference = tidy(reference)
            row = self._state_rows.get(reference)
            if row is None and reference:
                self.gaps.note(owner, f"no state has the id {quote(reference)}")
        return reference, row

    def species_of(
        self, owner: str | None, reference: str | None, state: int | None = None
    ) -> SpeciesRow:
        """The species that is named, or else the one that holds the state."""
        known = self.species_by_id
        if species := known.get(reference):
            return species
        key = tidy(reference) or (None if state is None else self._owners[state])
        if key and key not in known:
            self.gaps.note(owner, f"no species has the id {quote(key)}")
        return known.get(key) or _NO_SPECIES._replace(id=key)

    def participant(self, owner: str | None, item: xs.Participant) -> SpeciesRow:
        if tidy(item.species_ref):
            return self.species_of(owner, item.species_ref)
        if not tidy(item.state_ref):
            self.gaps.note(owner, "a participant names neither a species nor a state")
        return self.species_of(owner, None, self.state(owner, item.state_ref)[1])

    def levels(self, places: Sequence[int | None]) -> pa.RecordBatch:
        """The columns of these states."""
        if self._new_levels or len(self._levels) != 1:
            self._store_levels()
            arrays = zip(*(batch.columns for batch in self._levels), strict=True)
            joined = [pa.concat_arrays(parts) for parts in arrays]
            self._levels = [pa.RecordBatch.from_arrays(joined, schema=LEVEL_SCHEMA)]
        return self._levels[0].take(pa.array(places, pa.int64()))

    def _store_levels(self) -> None:
        self._levels.append(as_batch(self._new_levels, LEVEL_SCHEMA))
        self._new_levels = []
