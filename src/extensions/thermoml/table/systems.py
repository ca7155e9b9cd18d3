"""The compounds of each row, read back from a table of any kind."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute
from numpy.typing import NDArray

from ..data.ordering import ordered
from .columns import FLAT_COMPONENTS, LISTS, SEPARATOR, SOURCE, TEXT

pc: Any = pyarrow.compute
"""Untyped, since its stubs refuse plain Python scalars."""

_SLICE = 1 << 16
_APART = "\x1f"
"""XML cannot hold this character, so no text does."""


class Member(NamedTuple):
    name: str
    formula: str | None = None
    cas_number: str | None = None
    inchi: str | None = None
    inchikey: str | None = None
    smiles: str | None = None
    looked_up: str | None = None
    synonyms: str | None = None

    @property
    def names(self) -> list[str]:
        return [self.name, *(self.synonyms.split(SEPARATOR) if self.synonyms else ())]


System = tuple[Member, ...]
_STEMS = {"name": "component"} | {field: field for field in Member._fields if field in LISTS}


def slices(table: pa.Table) -> Iterator[pa.Table]:
    """Parts of one chunk each, small enough for Arrow's 32-bit offsets. At least one."""
    for start in range(0, table.num_rows or 1, _SLICE):
        yield table.slice(start, _SLICE).combine_chunks()


def whole(table: pa.Table, name: str) -> Any:
    """A column as one array."""
    return table[name].combine_chunks()


def joined(lists: Any, separator: str, texts: Any = None) -> Any:
    """Each list as one text; of `texts` in place of the lists' own items, if given."""
    lengths = pc.list_value_length(lists).fill_null(0).to_numpy()
    offsets = pa.array(np.concatenate([[0], np.cumsum(lengths)]), pa.int32())
    items = (lists.flatten() if texts is None else texts).cast(TEXT).fill_null("")
    return pc.binary_join(pa.ListArray.from_arrays(offsets, items), separator)


def distinct(
    table: pa.Table, names: Sequence[str]
) -> tuple[list[dict[str, Any]], NDArray[np.intp]]:
    """The different rows of these columns of text, and which of them each row is.

    Columns that the table lacks, as one stored by an earlier release may, count as null.
    """
    present = [name for name in names if name in table.column_names]
    numbers: dict[str, int] = {}
    rows: list[dict[str, Any]] = []
    indices = []
    for part in slices(table.select(present)):
        columns = (whole(part, name) for name in present)
        texts = [joined(c, _APART) if pa.types.is_nested(c.type) else c.cast(TEXT) for c in columns]
        keys: Any = pc.binary_join_element_wise(*texts, "\x1e", null_handling="replace")
        coded = keys.dictionary_encode()
        own = coded.indices.to_numpy()
        firsts = part.take(np.unique(own, return_index=True)[1]).to_pylist()
        for key, row in zip(coded.dictionary.to_pylist(), firsts, strict=True):
            if numbers.setdefault(key, len(rows)) == len(rows):
                rows.append(dict.fromkeys(names) | row)
        indices.append(np.array([numbers[k] for k in coded.dictionary.to_pylist()], np.intp)[own])
    return rows, np.concatenate(indices)


def systems(table: pa.Table) -> tuple[list[System], NDArray[np.intp]]:
    """The different systems, each in the table's own order, and which of them each row has."""
    if "components" in table.column_names:
        columns = {field: LISTS[stem] for field, stem in _STEMS.items()}
        rows, indices = distinct(table, list(columns.values()))
        return [_listed({f: row[c] or () for f, c in columns.items()}) for row in rows], indices
    numbered = [
        {field: f"{stem}_{n}" for field, stem in _STEMS.items()}
        for n in range(1, FLAT_COMPONENTS + 1)
    ]
    names = [name for columns in numbered for name in columns.values()]
    rows, indices = distinct(table, [*names, "other_components"])
    distinct_systems = []
    for row in rows:
        members = [Member(**{f: row[c] for f, c in columns.items()}) for columns in numbered]
        members += map(Member, (row["other_components"] or "").split(SEPARATOR))
        distinct_systems.append(tuple(member for member in members if member.name))
    return distinct_systems, indices


def _listed(lists: dict[str, Sequence[Any]]) -> System:
    rows = zip_longest(*lists.values())
    return tuple(Member(**dict(zip(lists, row, strict=True))) for row in rows)


def numbered_columns(
    distinct_systems: Sequence[System], indices: Any, count: int
) -> dict[str, Any]:
    """`component_1`, `formula_1` and so on, in the order that all papers share."""
    arranged = [[system[at] for at in ordered(system)] for system in distinct_systems]
    taken = pa.array(indices)
    return {
        f"{stem}_{at + 1}": pa.array(
            [getattr(each[at], field) if at < len(each) else None for each in arranged], TEXT
        ).take(taken)
        for field, stem in _STEMS.items()
        for at in range(count)
    }


def assembled(schema: pa.Schema, arrays: dict[str, Any], rows: pa.Table) -> pa.Table:
    """These arrays, the other columns from the rows that they were made of, and their source."""
    columns = [arrays[name] if name in arrays else rows[name] for name in schema.names]
    table = pa.Table.from_arrays(columns, schema=schema)
    return table.append_column(SOURCE, rows[SOURCE]) if SOURCE in rows.column_names else table
