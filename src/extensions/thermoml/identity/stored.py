"""Identifying the compounds of a stored table, which has no documents behind it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from ..data.ordering import ordered
from ..table.columns import FLAT_COMPONENTS, LISTS, SEPARATOR, SOURCE, TEXT, TEXTS
from ..table.systems import STEMS, Member, System, pc, systems, whole
from .database import require_database
from .matching import Stated, additions

_ADDED_TO = ("cas_number", "inchi", "inchikey", "smiles", "synonyms", "looked_up")
_NULL_IF_EMPTY = ("synonyms", "looked_up")


def identified_table(table: pa.Table) -> pa.Table:
    """Of any kind. A kind with numbered columns keeps its order of components."""
    require_database()
    stated, indices = systems(table)
    completed = [tuple(map(_identified, system)) for system in stated]
    rows: Any = pa.array(indices)
    if "components" not in table.column_names:
        for at in range(FLAT_COMPONENTS):
            for field in _ADDED_TO:
                if (name := f"{STEMS[field]}_{at + 1}") in table.column_names:
                    cells = [getattr(each[at], field) if each[at:] else None for each in completed]
                    table = _with_column(table, name, pa.array(cells, TEXT).take(rows))
        return table
    for field in _ADDED_TO:
        lists = [_cell(system, field) for system in completed]
        table = _with_column(table, LISTS[STEMS[field]], pa.array(lists, TEXTS).take(rows))
    if "vle_point" in table.column_names:
        table = _with_points_in_order(table, stated, completed, indices)
    return table


def _identified(member: Member) -> Member:
    identifiers = (getattr(member, field) for field in Stated._fields[1:])
    added, synonyms = additions(Stated(tuple(member.names), *identifiers))
    if member.looked_up:  # It has the database's synonyms already.
        synonyms = ()
    return member._replace(
        **added,
        looked_up=SEPARATOR.join(filter(None, (member.looked_up, *added))) or None,
        synonyms=SEPARATOR.join(filter(None, (member.synonyms, *synonyms))) or None,
    )


def _cell(system: System, field: str) -> list[str | None] | None:
    items = [getattr(member, field) for member in system]
    return None if field in _NULL_IF_EMPTY and not any(items) else items


def _with_column(table: pa.Table, name: str, column: Any) -> pa.Table:
    """The first release stored no SMILES and no synonyms."""
    if name in table.column_names:
        return table.set_column(table.column_names.index(name), name, column)
    return table.add_column(table.column_names.index(SOURCE), name, column)


def _with_points_in_order(
    table: pa.Table, stated: Sequence[System], completed: Sequence[System], indices: Any
) -> pa.Table:
    """Keys may put two isomers in the other order, and a point's x and y are of the first."""
    swaps = [
        len(after) == 2 and ordered(before) != ordered(after)
        for before, after in zip(stated, completed, strict=True)
    ]
    if not any(swaps):
        return table
    points = whole(table, "vle_point")
    is_swapped = pa.array(np.array(swaps)[indices])
    fields = dict(zip((field.name for field in points.type), points.flatten(), strict=True))
    firsts = [system[ordered(system)[0]].name if system else None for system in completed]
    swapped = {name: _rest(fields[name]) for name in ("x_1", "y_1")}
    swapped["component_1"] = pa.array(firsts, TEXT).take(pa.array(indices))
    fields |= {name: pc.if_else(is_swapped, cells, fields[name]) for name, cells in swapped.items()}
    in_order = pa.StructArray.from_arrays(
        list(fields.values()), fields=list(points.type), mask=points.is_null()
    )
    return _with_column(table, "vle_point", in_order)


def _rest(fractions: Any) -> Any:
    """1 - 0.9 is 0.1 to those who measured it."""
    rests = np.round(1 - fractions.to_numpy(zero_copy_only=False), 15)
    return pa.array(rests, mask=np.isnan(rests))
