"""A table's column with its unit."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from ._registry import format_named
from .extensions import units
from .extensions.units import UnitError
from .extensions.units.differences import as_difference, is_difference
from .runtime.errors import ChemSchemaError

if TYPE_CHECKING:
    import pyarrow as pa

# A stored table is a stranger's text, and pint would work out a tower of powers.
_POWER = r"(?:\*\*|\^) ?\(?-?\d{1,2}(?:[./]\d{1,6})?\)?"
_PLAIN_UNIT = re.compile(rf"(?:[\w%°·⁻ /()]|\*(?!\*)|{_POWER}(?![ )\d]*(?:\*\*|\^)))" + "{0,80}")
_SPREADS = ("sigma", "mean", "rms", "largest")
"""The columns of differences whose names do not say so."""
_DESCRIPTIONS = ("property", "presentation")


def quantity(table: pa.Table, column: str) -> units.Quantity:
    """A numeric column of one of chemschema's tables as a pint array. Nulls become NaN.

    An uncertainty or another difference of temperatures is in `delta_degC`, which is as large as K.

    Args:
        table: From `table`, `select` or `batch`, or read from a Parquet file that they wrote.
        column: One with a fixed unit, or one such as `value` whose rows all have the same unit.

    Example:
        >>> table = chemschema.table(chemschema.read("examples/thermoml-density.xml"))
        >>> print(chemschema.quantity(table, "pressure_kPa")[0].to("Pa").round())
        101300.0 pascal
    """
    import pyarrow as pa

    if not isinstance(table, pa.Table | pa.RecordBatch):
        raise ChemSchemaError(f"expected a pyarrow.Table, not {type(table).__name__}")
    if column not in table.column_names:
        names = ", ".join(table.column_names)
        raise ChemSchemaError(f"the table has no column {column!r}; it has {names}")
    field = table.schema.field(column)
    if not (pa.types.is_floating(field.type) or pa.types.is_integer(field.type)):
        raise UnitError(f"the column {column!r} holds {field.type}, not single numbers")
    stated = {key.decode(): text.decode() for key, text in (field.metadata or {}).items()}
    if "unit_column" in stated:
        expression = _shared_unit(table, column, stated["unit_column"])
        if "unit_spelling" in stated:
            expression = format_named(stated["unit_spelling"]).pint_unit(expression)
    elif "unit" in stated:
        expression = stated["unit"]
    else:
        raise UnitError(f"the column {column!r} states no unit")
    if as_difference(expression) != expression and _holds_differences(table, column, stated):
        expression = as_difference(expression)
    values = table[column].cast(pa.float64()).to_numpy(zero_copy_only=False)
    return units.quantity(values.copy(), _checked(expression, column))


def _shared_unit(table: pa.Table, column: str, unit_column: str) -> str:
    if unit_column not in table.column_names:
        raise UnitError(f"the unit of {column!r} is in {unit_column!r}, which the table lacks")
    named = table[unit_column]
    if table[column].null_count < table.num_rows:
        named = named.filter(table[column].is_valid())
    units = named.unique().to_pylist()
    if len(units) > 1:
        listed = ", ".join(map(repr, units[:8]))
        raise UnitError(f"the rows of {column!r} have several units ({listed}); select one first")
    if not units or units[0] is None:
        raise UnitError(f"no row of {column!r} states a unit")
    return str(units[0])


def _holds_differences(table: pa.Table, column: str, stated: dict[str, str]) -> bool:
    """By names and rows rather than by a mark, which the tables of earlier versions lack."""
    if column in _SPREADS or is_difference(column):
        return True
    if "unit_column" not in stated:
        return False
    if table[column].null_count < table.num_rows:
        table = table.filter(table[column].is_valid())
    described = (
        table[name].to_pylist() if name in table.column_names else [None] * table.num_rows
        for name in _DESCRIPTIONS
    )
    answers = {is_difference(*each) for each in set(zip(*described, strict=True))}
    if len(answers) > 1:
        raise UnitError(
            f"the rows of {column!r} hold both temperatures and differences of them; select one"
            " sort first"
        )
    return True in answers


def _checked(expression: str, column: str) -> str:
    try:
        if _PLAIN_UNIT.fullmatch(expression):
            units.unit(expression)
            return expression
    except Exception:  # pint's parser raises errors of many kinds.
        pass
    raise UnitError(f"the unit {expression!r:.80} of the column {column!r} is not known")
