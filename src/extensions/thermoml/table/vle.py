"""The kind `vle`: one row for each point of a binary vapour-liquid equilibrium."""

from __future__ import annotations

import pyarrow as pa

from ....runtime.errors import ChemSchemaError
from ..data.phase_equilibria import kinds
from .columns import SOURCE, VLE, VLE_POINT
from .left_out import warn_of_ambiguous
from .systems import assembled, numbered_columns, systems, whole


def vle_table(values: pa.Table) -> pa.Table:
    """The rows that make up a point all carry it whole, so this only drops the repeats."""
    if "vle_point" not in values.column_names:
        raise ChemSchemaError(
            "this table was stored without the column vle_point; convert the ThermoML files again"
        )
    rows = values.filter(values["vle_point"].is_valid())
    names = [
        name for name in (SOURCE, "doi", "components", "vle_point") if name in rows.column_names
    ]
    firsts: dict[object, int] = {}
    for at, row in enumerate(rows.select(names).to_pylist()):
        key = row.get(SOURCE), row["doi"], *sorted(row["components"]), *row["vle_point"].values()
        firsts.setdefault(key, at)
    rows = rows.take(pa.array(firsts.values(), pa.int64()))

    points = whole(rows, "vle_point")
    arrays = {field.name: points.field(field.name) for field in VLE_POINT}
    table = assembled(VLE, arrays | numbered_columns(*systems(rows), 2), rows)
    warn_of_ambiguous(kinds.VLE, table)
    return table
