"""Data that an open schema or a typed wildcard would pass over in silence.

Such a schema takes any unknown element. But a row inside another row, or under a misspelt name,
is a slip, and its numbers would be in no table.
"""

from __future__ import annotations

import re
from functools import lru_cache
from itertools import islice

from lxml import etree

from ..binding import Binding
from ..model import Field, Model
from ..parsing import Element, split_tag
from ..values import Double, ExactDecimal

_NUMBER = re.compile(r"\s*[-+]?[.,]?\d[\d.,]*(?:[eEdD][-+]?\d+)?\s*")
_ROWS_LOOKED_AT = 3
_LEVELS_ABOVE = 3


class MisplacedData:
    """Tells data from remarks among the elements that one reader passes over."""

    def __init__(self, binding: Binding) -> None:
        self._holders = _holders_of_numbers(binding)
        self._rows = _row_tags(binding)
        self._cells: dict[Element, set[str]] = {}

    def within(self, element: Element, *, is_cell: bool = False) -> bool:
        """Whether an element is, or holds, data of the schema. A cell may hold its own number."""
        for inner in element.iter(etree.Element):
            namespace, name = split_tag(str(inner.tag))
            if name.casefold() in self._holders:
                return True
            if (is_cell and inner is element) or (namespace and not self._is_lacking(inner, name)):
                continue
            if self.is_cell(name, inner.text, element):
                return True
        return False

    def is_cell(self, name: str, text: str | None, near: Element) -> bool:
        """Whether this is a number under a name that the cells of nearby rows have."""
        if not (self._rows and text and _NUMBER.fullmatch(text)):
            return False
        ancestors = islice(near.iterancestors(), _LEVELS_ABOVE)
        return any(name in self._cells_below(ancestor) for ancestor in ancestors)

    def _is_lacking(self, element: Element, name: str) -> bool:
        """A namesake in a foreign namespace is a cell only in a row that lacks that cell."""
        parent = element.getparent()
        is_row = parent is not None and f"{{*}}{split_tag(str(parent.tag))[1]}" in self._rows
        return is_row and parent is not None and parent.find(name) is None

    def _cells_below(self, parent: Element) -> set[str]:
        if parent not in self._cells:
            rows = islice(parent.iterchildren(*self._rows), _ROWS_LOOKED_AT)
            cells = (cell for row in rows for cell in row.iterchildren("{}*"))
            self._cells[parent] = {str(c.tag) for c in cells if _NUMBER.fullmatch(c.text or "")}
        return self._cells[parent]


@lru_cache(maxsize=64)
def _row_tags(binding: Binding) -> list[str]:
    """Of the elements whose children are the cells of a typed wildcard, in any namespace."""
    rows = {cls for cls, model in binding.models.items() if model.cell}
    fields = (field for model in binding.models.values() for field in model.fields)
    return sorted({f"{{*}}{field.local_name}" for field in fields if field.type in rows})


@lru_cache(maxsize=64)
def _holders_of_numbers(binding: Binding) -> frozenset[str]:
    """The names, in lower case, of the complex elements that have a real number within them."""
    holders: set[object] = set()

    def holds(model: Model) -> bool:
        return any(field.type in holders or _is_real(field) for field in model.fields)

    while more := {cls for cls, m in binding.models.items() if cls not in holders and holds(m)}:
        holders |= more
    fields = (field for model in binding.models.values() for field in model.fields)
    return frozenset(
        field.local_name.casefold()
        for field in fields
        if field.kind == "element" and field.type in holders
    )


def _is_real(field: Field) -> bool:
    return isinstance(field.type, Double | ExactDecimal)
