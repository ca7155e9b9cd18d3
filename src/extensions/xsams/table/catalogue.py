"""What rows refer to: species, states, sources, methods, functions and environments.

States are kept as columns and not as objects, so that a file may have millions.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa

from ....generated.xsams import classes as xs
from ....runtime.problems import quote
from ..data import contents
from ..data.contents import AnyState, SpeciesEntry, tidy
from ..data.index import Ids
from ..data.methods import Methods
from .cells import Gaps, as_array, as_batch, numbers, schema
from .species import SpeciesRow, has_plain_weights, species_rows, told_apart
from .states import LEVEL_COLUMNS, Level, level

_LEVEL_SCHEMA = schema(LEVEL_COLUMNS)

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
        self.is_version_0_3 = False
        self.sources: list[xs.Source] = []
        self.methods = Methods()
        self.functions = Ids[xs.Function]("function", {})
        self.environments = Ids[xs.Environment]("environment", {})
        self._species_gaps = gaps if shows_species else Gaps()
        self._shows_levels = shows_levels
        self._entries: list[SpeciesEntry] = []
        self._state_counts: dict[int, int] = {}
        self._state_rows: dict[str | None, int] = {}
        self._owners: list[str | None] = []
        self._new_levels: list[Level] = []
        self._levels: list[pa.RecordBatch] = []

    def add(self, item: xs.Source | xs.Method | xs.Function | xs.Environment) -> None:
        if isinstance(item, xs.Source):
            self.sources.append(item)
        elif isinstance(item, xs.Method):
            self.methods.add(item)
        elif isinstance(item, xs.Function):
            self.functions.add(item.function_id, item)
        else:
            self.environments.add(item.env_id, item)

    def add_species(
        self, entry: SpeciesEntry, state_counts: Mapping[int, int] | None = None
    ) -> None:
        """`state_counts`, by place in `species`, is for an entry whose states were taken out."""
        self._entries.append(entry)
        self._state_counts.update(state_counts or {})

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
        rows = [
            row
            for entry in self._entries
            for row in species_rows(entry, self._species_gaps, self.methods)
        ]
        for place, count in self._state_counts.items():
            rows[place] = rows[place]._replace(state_count=count)
        return told_apart(rows)

    @cached_property
    def partition_functions(self) -> list[tuple[int, Sequence[xs.PartitionFunction]]]:
        """Those of each molecule, after its place in `species`."""
        species = (each for entry in self._entries for each in contents.species_in(entry))
        held = enumerate(map(contents.partition_functions, species))
        return [(place, tables) for place, tables in held if tables]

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
        """The columns of these states, with derived weights and `weight_derived`."""
        return self.all_levels.take(pa.array(places, pa.int64()))

    def level_with_id(self, reference: str | None) -> dict[str, Any] | None:
        place = self._state_rows.get(tidy(reference))
        return None if place is None else self.levels([place]).to_pylist()[0]

    def places_of_states(self, species_id: str | None) -> list[int]:
        return self._places_by_owner.get(species_id, [])

    @cached_property
    def _places_by_owner(self) -> dict[str | None, list[int]]:
        places: dict[str | None, list[int]] = {}
        for place, owner in enumerate(self._owners):
            places.setdefault(owner, []).append(place)
        return places

    @cached_property
    def all_levels(self) -> pa.RecordBatch:
        self._store_levels()
        arrays = zip(*(batch.columns for batch in self._levels), strict=True)
        columns = dict(zip(_LEVEL_SCHEMA.names, map(pa.concat_arrays, arrays), strict=True))
        self._levels = []
        # A stream has a molecule's states before it has the molecule, so this comes last.
        stated = pa.RecordBatch.from_pydict(columns)
        weights, derived = numbers(stated, "weight"), numbers(stated, "weight_from_momentum")
        plain = {key for key, row in self.species_by_id.items() if has_plain_weights(row)}
        is_derived = np.array([owner in plain for owner in self._owners], dtype=np.bool_)
        is_derived &= (np.isnan(weights) | (weights == 0)) & ~np.isnan(derived)
        columns["weight"] = as_array(np.where(is_derived, derived, weights))
        return pa.RecordBatch.from_pydict({**columns, "weight_derived": pa.array(is_derived)})

    def _store_levels(self) -> None:
        self._levels.append(as_batch(self._new_levels, _LEVEL_SCHEMA))
        self._new_levels = []
