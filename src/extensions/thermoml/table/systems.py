"""The compounds of each row, read back from a table of any kind."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute
from numpy.typing import NDArray

from ...common.distinct import distinct_rows
from ..data.ordering import ordered
from .columns import FLAT_COMPONENTS, LISTS, SEPARATOR, SOURCE, TEXT

pc: Any = pyarrow.compute
"""Untyped, since its stubs refuse plain Python scalars."""

_SLICE = 1 << 16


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
STEMS = {"name": "component"} | {field: field for field in Member._fields if field in LISTS}
"""For each field of `Member`, the stem of its columns' names."""


def slices(table: pa.Table) -> Iterator[pa.Table]:
    """Parts of one chunk each, small enough for Arrow's 32-bit offsets. At least one."""
    for start in range(0, table.num_rows or 1, _SLICE):
        yield table.slice(start, _SLICE).combine_chunks()


def whole(table: pa.Table, name: str) -> Any:
    """A column as one array."""
    return table[name].combine_chunks()


def joined(lists: Any, separator: str, texts: Any = None) -> Any:
    """Each list as one text; of `texts` in place of the lists' own items, if given."""
    lengths = _lengths(lists)
    offsets = pa.array(np.concatenate([[0], np.cumsum(lengths)]), pa.int32())
    items = (lists.flatten() if texts is None else texts).cast(TEXT).fill_null("")
    return pc.binary_join(pa.ListArray.from_arrays(offsets, items), separator)


def distinct(
    table: pa.Table, names: Sequence[str]
) -> tuple[list[dict[str, Any]], NDArray[np.intp]]:
    """The different rows of these columns of text, and which of them each row is.

    Columns that the table lacks, as one stored by an earlier release may, count as null.
    """
    rows, indices = distinct_rows(_present(table, names))
    return [dict.fromkeys(names) | row for row in rows.to_pylist()], indices


def _present(table: pa.Table, names: Iterable[str]) -> pa.Table:
    stored = set(table.column_names)
    return table.select([name for name in dict.fromkeys(names) if name in stored])


def systems(table: pa.Table) -> tuple[list[System], NDArray[np.intp]]:
    """The different systems, each in the table's own order, and which of them each row has."""
    if "components" in table.column_names:
        rows, indices = distinct_rows(_present(table, (LISTS[stem] for stem in STEMS.values())))
        return _listed(rows), indices
    numbered = [
        {field: f"{stem}_{n}" for field, stem in STEMS.items()}
        for n in range(1, FLAT_COMPONENTS + 1)
    ]
    names = [name for columns in numbered for name in columns.values()]
    cells, indices = distinct(table, [*names, "other_components"])
    distinct_systems = []
    for row in cells:
        members = [Member(**{f: row[c] for f, c in columns.items()}) for columns in numbered]
        members += map(Member, (row["other_components"] or "").split(SEPARATOR))
        distinct_systems.append(tuple(member for member in members if member.name))
    return distinct_systems, indices


def _listed(rows: pa.Table) -> list[System]:
    """Systems share their compounds, so each of those is read once."""
    sizes = _lengths(whole(rows, "components"))
    ends = np.cumsum(sizes)
    row_at = np.repeat(np.arange(len(sizes)), sizes)
    place = np.arange(len(row_at)) - (ends - sizes)[row_at]
    fields = {}
    for field, stem in STEMS.items():
        # A column of nothing but nulls loses its type on a trip through pandas.
        if LISTS[stem] in rows.column_names and rows[LISTS[stem]].type != pa.null():
            lists = whole(rows, LISTS[stem])
            lengths = _lengths(lists)
            positions = (np.cumsum(lengths) - lengths)[row_at] + place
            fields[field] = lists.flatten().take(pa.array(positions, mask=place >= lengths[row_at]))
    compounds, compound_at = distinct_rows(pa.table(fields))
    nulls = [None] * compounds.num_rows
    columns = (compounds[field].to_pylist() if field in fields else nulls for field in STEMS)
    distinct_members = list(map(Member, *columns))
    members = tuple(map(distinct_members.__getitem__, compound_at.tolist()))
    return [members[start:end] for start, end in pairwise([0, *ends.tolist()])]


def _lengths(lists: Any) -> Any:
    return pc.list_value_length(lists).fill_null(0).to_numpy()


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
        for field, stem in STEMS.items()
        for at in range(count)
    }


def assembled(schema: pa.Schema, arrays: dict[str, Any], rows: pa.Table) -> pa.Table:
    """These arrays, the other columns from the rows that they were made of, and their source."""
    columns = [arrays[name] if name in arrays else rows[name] for name in schema.names]
    table = pa.Table.from_arrays(columns, schema=schema)
    return table.append_column(SOURCE, rows[SOURCE]) if SOURCE in rows.column_names else table
