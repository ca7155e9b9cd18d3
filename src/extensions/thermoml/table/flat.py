"""The kind `flat`: the rows of the default table, with no nested column."""

from __future__ import annotations

from collections import Counter
from typing import Any

import numpy as np
import pyarrow as pa

from ....runtime.wording import plural
from ...common.totals import warn_of_counts
from ..data.ordering import ordered
from .columns import FLAT, FLAT_COMPONENTS, SEPARATOR, SIDES, TEXT, WHOLE
from .systems import assembled, joined, numbered_columns, pc, slices, systems, whole


def flat_table(values: pa.Table) -> pa.Table:
    table = pa.concat_tables(map(_flat, slices(values)))
    cut = pc.and_(table["other_components"].is_valid(), table["x_1"].is_valid())
    warn_of_counts("components beyond flat", {"rows": pc.sum(cut).as_py() or 0}, _too_many)
    return table


def _too_many(counts: Counter[str]) -> str:
    return (
        f"{plural(counts['rows'], 'row has', 'rows have')} more than {FLAT_COMPONENTS} components:"
        " the others are named in other_components, and their mole fractions are only in the"
        " kind 'values'"
    )


def _flat(values: pa.Table) -> pa.Table:
    distinct_systems, indices = systems(values)
    orders = [ordered(system) for system in distinct_systems]
    arrays = numbered_columns(distinct_systems, indices, FLAT_COMPONENTS)
    others = (
        SEPARATOR.join(system[at].name for at in order[FLAT_COMPONENTS:]) or None
        for system, order in zip(distinct_systems, orders, strict=True)
    )
    arrays["other_components"] = pa.array(others, TEXT).take(indices)
    arrays["component_count"] = pa.array(map(len, distinct_systems), WHOLE).take(indices)

    fractions = whole(values, "mole_fractions")
    lengths = pc.list_value_length(fractions).fill_null(0).to_numpy()
    starts, items = np.cumsum(lengths) - lengths, fractions.flatten()
    for at in range(FLAT_COMPONENTS):
        places = np.array([order[at] if at < len(order) else 0 for order in orders], np.intp)
        arrays[f"x_{at + 1}"] = items.take(pa.array(starts + places[indices], mask=lengths <= at))

    sides = whole(values, "asymmetric_uncertainty")
    sizes = {side.replace("_", "_uncertainty_"): pc.struct_field(sides, side) for side in SIDES}
    sizes |= {name: values[name] for name in ("standard_uncertainty", "expanded_uncertainty")}
    # A table stored by an earlier release has the file's signs.
    arrays |= {name: pc.abs(size) for name, size in sizes.items()}
    for name in ("phases", "solvent"):
        arrays[name] = _or_null(joined(whole(values, name), SEPARATOR))
    arrays["conditions"] = _or_null(_conditions(whole(values, "conditions")))
    return assembled(FLAT, arrays, values)


def _conditions(lists: Any) -> Any:
    """Such as "Molality of sodium chloride in Liquid = 0.5 mol/kg"."""
    items = lists.flatten()

    def after(word: str, field: str) -> Any:
        return pc.binary_join_element_wise(word, items.field(field).cast(TEXT), "").fill_null("")

    unit = pc.if_else(pc.equal(items.field("unit"), "1"), "", after(" ", "unit")).fill_null("")
    value = pc.if_else(items.field("value").is_valid(), after(" = ", "value"), " = ?")
    words = after("", "name"), after(" of ", "compound"), after(" in ", "phase"), value, unit
    return joined(lists, SEPARATOR, pc.binary_join_element_wise(*words, ""))


def _or_null(texts: Any) -> Any:
    return pc.if_else(pc.equal(texts, ""), pa.scalar(None, TEXT), texts)
