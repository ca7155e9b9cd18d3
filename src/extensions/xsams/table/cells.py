"""What the rows of all tables are made with."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import islice
from typing import Any, TypeAlias, TypeVar

import numpy as np
import pyarrow as pa

from ....generated.xsams import classes as xs
from ....runtime.problems import quote
from ...common.bindings import SchemaMismatchError
from ...common.tables import with_unit, with_unit_column
from ...equations.functions import Array
from ...units import UnitError
from ...units.xsams import AtomicQuantity, factor
from ..data.values import uncertainties

TEXT: pa.DataType = pa.string()
NUMBER: pa.DataType = pa.float64()
INTEGER: pa.DataType = pa.int64()
FLAG: pa.DataType = pa.bool_()
TEXTS: pa.DataType = pa.list_(TEXT)
NUMBERS: pa.DataType = pa.list_(NUMBER)

Row = Sequence[object]
Cells = dict[str, object]
Layout: TypeAlias = "Mapping[str, pa.DataType | pa.Field[pa.DataType]]"
T = TypeVar("T")

_factor = lru_cache(maxsize=512)(factor)


def in_unit(unit: str, kind: pa.DataType = NUMBER) -> pa.Field[pa.DataType]:
    """A column in one unit, as pint spells it; "" for a pure number."""
    return with_unit("", unit, kind)


def in_unit_of(column: str) -> pa.Field[pa.DataType]:
    """A column of numbers whose units stand in another one, as XSAMS spells them."""
    return with_unit_column("", column, "xsams")


def schema(columns: Layout) -> pa.Schema:
    return pa.schema(
        column.with_name(name) if isinstance(column, pa.Field) else pa.field(name, column)
        for name, column in columns.items()
    )


PURE = in_unit("")
COUNT = in_unit("", INTEGER)


class Gaps:
    """Counts the cells that stay empty though the document has something for them.

    It also holds the assumptions by which other cells were filled.
    """

    def __init__(self) -> None:
        self._count = 0
        self._first = ""
        self._assumptions: dict[str, None] = {}
        self._doubts = 0
        self._first_doubt = ""

    def note(self, owner: str | None, cause: object) -> None:
        if isinstance(cause, SchemaMismatchError):
            raise cause  # It is no fault of one value, and would leave them all out.
        self._count += 1
        self._first = self._first or f"{quote(owner or '')}: {cause}"

    def assume(self, assumption: str) -> None:
        """Note what was taken for granted to avoid a gap."""
        self._assumptions[assumption] = None

    def doubt(self, owner: str | None, cause: object) -> None:
        """Note why a cell that is filled may be wrong."""
        self._doubts += 1
        self._first_doubt = self._first_doubt or f"{quote(owner or '')}: {cause}"

    def messages(self) -> list[str]:
        """The parts of the table's one warning."""
        counted = [
            f"1 {noun} in the table: {first}"
            if count == 1
            else f"{count} {noun}s in the table, the first: {first}"
            for count, noun, first in (
                (self._count, "gap", self._first),
                (self._doubts, "doubtful value", self._first_doubt),
            )
            if count
        ]
        return [*counted, *self._assumptions]

    def convert(
        self, owner: str | None, datum: xs.Datum | None, unit: str, of: AtomicQuantity | None = None
    ) -> float | None:
        """A datum's number in `unit`. What is unreadable was warned of when it was read."""
        stated = datum and datum.value
        if not stated or stated.value is None:
            return None
        # A pure number stays one whatever a database writes for "no unit".
        if stated.units == unit or (unit == "unitless" and stated.units in (None, "undef", "au")):
            return stated.value
        try:
            return stated.value * _factor(stated.units, unit, of)
        except UnitError as error:
            self.note(owner, f"a value is needed in {unit}, but {error}")
            return None


def uncertainty(
    datum: xs.Datum | None, unit: str, converted: float | None, of: AtomicQuantity | None = None
) -> float | None:
    """The first accuracy of a datum that could be converted to `unit`, in that unit."""
    if datum is None or converted is None or not datum.accuracy:
        return None
    known = uncertainties(datum, datum.value.value)
    return known[0].absolute * _factor(datum.value.units, unit, of) if known else None


def whole(number: int | None) -> int | None:
    """An integer if a column can hold it; a larger one is no charge or mass number."""
    return number if number is not None and abs(number) < 2**63 else None


def real(number: float | Decimal | None) -> float | None:
    # Decimal turns an integer that is too large for a float into infinity.
    return None if number is None else float(Decimal(number))


def numbers(table: pa.Table | pa.RecordBatch, name: str) -> Array:
    """A column, with NaN for null."""
    return np.asarray(table[name].to_numpy(zero_copy_only=False), dtype=np.float64)


def as_array(values: Array) -> pa.Array[Any]:
    """A column, with null for NaN."""
    return pa.array(values, NUMBER, mask=np.isnan(values))


def chunks(items: Iterable[T], size: int) -> Iterator[list[T]]:
    remaining = iter(items)
    while chunk := list(islice(remaining, size)):
        yield chunk


def in_batches(rows: Iterable[Row], schema: pa.Schema, size: int) -> Iterator[pa.RecordBatch]:
    return (as_batch(chunk, schema) for chunk in chunks(rows, size))


def as_row(cells: Cells, names: Sequence[str]) -> Row:
    return list(map(cells.get, names))


def as_batch(rows: Sequence[Row], schema: pa.Schema) -> pa.RecordBatch:
    columns = zip(*rows, strict=True) if rows else [()] * len(schema)
    arrays = [pa.array(cells, field.type) for cells, field in zip(columns, schema, strict=True)]
    return pa.RecordBatch.from_arrays(arrays, schema=schema)
