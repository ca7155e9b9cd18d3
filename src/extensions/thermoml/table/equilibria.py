"""The kinds `lle`, `sle` and `ternary-vle`, from a report or from a default table."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ..data.blocks import Block
from ..data.equilibria import Equilibria
from ..data.phase_equilibria.kinds import Kind, Reason
from ..data.phase_equilibria.omissions import Value, values
from ..data.substances import Substance
from .columns import SEPARATOR, SOURCE, TEXT
from .equilibrium_cells import Cells, rows_of
from .equilibrium_columns import SCHEMAS, width
from .stored_blocks import StoredFile, stored_files
from .systems import Member, System, numbered_columns


class FromBlocks(NamedTuple):
    table: pa.Table
    omissions: dict[Value, Reason]


class FromValues(NamedTuple):
    table: pa.Table
    omissions: dict[int, Reason]
    """By the row of the default table."""


def from_blocks(blocks: Sequence[Block], doi: str | None, kind: Kind) -> FromBlocks:
    rows, equilibria = _Rows(kind), Equilibria(blocks, kind)
    rows.add(equilibria, {"doi": doi})
    return FromBlocks(rows.finish(SCHEMAS[kind]), equilibria.omissions())


def from_values(default_table: pa.Table, kind: Kind) -> FromValues:
    rows = _Rows(kind)
    omissions: dict[int, Reason] = {}
    for file in stored_files(default_table, kind):
        equilibria = Equilibria(file.blocks, kind)
        rows.add(equilibria, {"doi": file.doi, SOURCE: file.source})
        omissions |= _by_row(file, equilibria)
    schema = SCHEMAS[kind]
    if SOURCE in default_table.column_names:
        schema = schema.append(pa.field(SOURCE, TEXT))
    return FromValues(rows.finish(schema), omissions)


def omitted_rows(
    default_table: pa.Table, kind: Kind, wanted: NDArray[np.bool_]
) -> dict[int, Reason]:
    """Those of the wanted rows that are of this sort, and in no point."""
    omissions: dict[int, Reason] = {}
    for file in stored_files(default_table, kind, wanted):
        omissions |= _by_row(file, Equilibria(file.blocks, kind))
    return {row: reason for row, reason in omissions.items() if wanted[row]}


def _by_row(file: StoredFile, equilibria: Equilibria) -> dict[int, Reason]:
    omissions = equilibria.omissions()
    for block in file.unsure_blocks:
        omissions |= dict.fromkeys(values(block), Reason.NOT_STORED)
    return {file.rows[each.column][each.point]: reason for each, reason in omissions.items()}


class _Rows:
    def __init__(self, kind: Kind) -> None:
        self._kind = kind
        self._rows: list[Cells] = []
        self._systems: dict[tuple[Substance, ...], int] = {}
        self._system_at: list[int] = []

    def add(self, equilibria: Equilibria, of_paper: Cells) -> None:
        for point in equilibria.points():
            system = self._systems.setdefault(point.entries[0].components, len(self._systems))
            for row in rows_of(point, self._kind):
                self._rows.append(row | of_paper)
                self._system_at.append(system)

    def finish(self, schema: pa.Schema) -> pa.Table:
        if not self._rows:
            return schema.empty_table()
        systems = list(map(_members, self._systems))
        arrays = numbered_columns(systems, np.array(self._system_at), width(self._kind))
        others = pa.struct([field for field in schema if field.name not in arrays])
        structs: Any = pa.array(self._rows, others)
        arrays |= dict(zip((field.name for field in others), structs.flatten(), strict=True))
        return pa.Table.from_arrays([arrays[name] for name in schema.names], schema=schema)


def _members(components: Sequence[Substance]) -> System:
    return tuple(
        Member(
            name=each.name,
            formula=each.formula,
            cas_number=each.cas_number,
            inchi=each.inchi,
            inchikey=each.inchikey,
            smiles=each.smiles,
            looked_up=SEPARATOR.join(each.looked_up) or None,
            synonyms=SEPARATOR.join(each.synonyms) or None,
        )
        for each in components
    )
