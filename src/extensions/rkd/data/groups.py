"""Data groups as wide tables and as arrays with units."""

from __future__ import annotations

import math
from collections import Counter
from typing import TYPE_CHECKING

import pyarrow as pa

from ....runtime.node import Node
from ....runtime.problems import quote
from ... import units
from ...common import tables
from ...units import UnitError
from .blocks import Block, GroupRole
from .reporting import MissingDataError, warn_of
from .series import Series
from .sheet import Sheet
from .vocabulary import current_name

if TYPE_CHECKING:
    from ...units import Quantity


class Group:
    """One data group, with a row for each point and a column for each property."""

    def __init__(self, block: Block) -> None:
        self._block = block

    @property
    def name(self) -> str:
        """As in the column `group` of the long table."""
        return self._block.name

    @property
    def role(self) -> GroupRole:
        """`measured`, `history` (a profile too), or `other`."""
        return self._block.role

    def __len__(self) -> int:
        return len(self._block)

    def __repr__(self) -> str:
        return f"<Group {quote(self.name)}: {len(self)} points, {len(self._block.columns)} columns>"

    def _repr_html_(self) -> str:
        caption = f"{self.name} {self._block.source.label or ''}"
        return tables.to_html(self.table(si=False), caption)

    def table(self, si: bool = True) -> pa.Table:
        """The points as a table, with headings such as `composition CO [mol/mol]`.

        A column whose unit is unknown keeps the numbers of the file.
        """
        fields: list[pa.Field[pa.DataType]] = []
        columns: list[list[float | None]] = []
        seen: Counter[str] = Counter()
        for series in self._block.columns:
            values, unit = _numbers(series), series.unit_text
            if si and series.unit:
                unit = series.unit.si
                values = [None if v is None else series.unit.to_si(v) for v in values]
            heading = _heading(series) + (f" [{unit}]" if unit else "")
            seen[heading] += 1
            if seen[heading] > 1:
                heading += f" ({seen[heading]})"
            stated = series.unit and {"unit": series.unit.si if si else series.unit.pint}
            fields.append(pa.field(heading, pa.float64(), metadata=stated or None))
            columns.append(values)
        arrays = [pa.array(values, pa.float64()) for values in columns]
        return pa.Table.from_arrays(arrays, schema=pa.schema(fields))

    def quantity(self, name: str) -> Quantity:
        """A column as a pint array in the file's unit, by id, species or property name."""
        columns = self._block.columns
        plain = [series for series in columns if series.role != "error"]
        matches = (
            [series for series in columns if series.source.id == name]
            or [series for series in plain if series.species == name]
            or [series for series in columns if series.name == current_name(name)]
        )
        if len(matches) != 1:
            held = ", ".join(f"{s.source.id} ({_heading(s)})" for s in matches or columns)
            fault = "several columns" if matches else "no column"
            raise MissingDataError(f"the group {quote(self.name)} has {fault} {name!r}: {held}")
        series = matches[0]
        if series.unit is None:
            raise UnitError(f"{series.title} has the unknown unit {quote(series.unit_text or '')}")
        numbers = [math.nan if value is None else value for value in _numbers(series)]
        return units.quantity(numbers, series.unit.pint)


def groups(doc: Node) -> list[Group]:
    """The data groups of a document, in order.

    Args:
        doc: An experiment, a rate determination or an info file.

    Example:
        >>> (group,) = rkd.groups(rkd.read("examples/rkd-shock-tube.xml"))
        >>> group.table().column_names[:2]
        ['temperature [K]', 'ignition delay [s]']
        >>> print(group.quantity("ignition delay")[0])
        520.0 microsecond
    """
    sheet = Sheet(doc)
    warn_of(sheet.document, sheet.notes)
    return [Group(block) for block in sheet.blocks]


def _numbers(series: Series) -> list[float | None]:
    """Without placeholders, and cells whose own kind puts them in another unit."""
    left_out = series.placeholders | series.kinds.keys()
    return [None if row in left_out else value for row, value in enumerate(series.values)]


def _heading(series: Series) -> str:
    node = series.source
    words = [series.name]
    if series.role == "error":
        side = node.bound if node.bound != "plusminus" else None
        words += [f"({side})" if side else "", "of", node.reference or "?"]
    return " ".join(filter(None, [*words, series.species]))
