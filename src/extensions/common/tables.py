"""Tables as files and as HTML. Text from a document stays text in both."""

from __future__ import annotations

import html
import json
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

_HTML_ROWS = 20
_STARTS_A_FORMULA = r"^([=+\-@\t\r])"


def with_unit(name: str, unit: str, type: pa.DataType | None = None) -> pa.Field[Any]:
    """A column of numbers with one fixed unit, as pint spells it; "" for a pure number."""
    return pa.field(name, type or pa.float64(), metadata={"unit": unit})


def with_unit_column(name: str, column: str, spelling: str | None = None) -> pa.Field[Any]:
    """A column of numbers whose unit stands in another column.

    That is as pint spells it, or as the format named by `spelling` does.
    """
    spelt = {"unit_spelling": spelling} if spelling else {}
    return pa.field(name, pa.float64(), metadata={"unit_column": column, **spelt})


def to_html(table: pa.Table, caption: str = "") -> str:
    """The first rows of a table, for an object's `_repr_html_` in a notebook."""

    def row(cell: str, values: list[object]) -> str:
        texts = (html.escape("" if value is None else str(value)) for value in values)
        # MathJax would take a pair of dollar signs for a formula.
        cells = (f"<{cell}>{text.replace('$', '<span>$</span>')}</{cell}>" for text in texts)
        return f"<tr>{''.join(cells)}</tr>"

    columns = [column.to_pylist() for column in table.slice(0, _HTML_ROWS).columns]
    body = "".join(row("td", list(values)) for values in zip(*columns, strict=True))
    count = f"{table.num_rows} rows" + (
        f", the first {_HTML_ROWS}" if table.num_rows > _HTML_ROWS else ""
    )
    title = html.escape(f"{caption} ({count})".strip()).replace("$", "<span>$</span>")
    head = row("th", list(table.column_names))
    return f"<table><caption>{title}</caption><thead>{head}</thead><tbody>{body}</tbody></table>"


def for_csv(table: pa.Table) -> pa.Table:
    """Nested columns as JSON, and an apostrophe before text that a spreadsheet would run."""
    columns = []
    for column in table.columns:
        if pa.types.is_dictionary(column.type):
            column = column.cast(column.type.value_type)
        if pa.types.is_nested(column.type):
            texts = [_as_json(value) for value in column.to_pylist()]
            column = pa.chunked_array([pa.array(texts, pa.string())])
        elif pa.types.is_string(column.type) or pa.types.is_large_string(column.type):
            column = pc.replace_substring_regex(column, _STARTS_A_FORMULA, r"'\1")
        columns.append(column)
    return pa.Table.from_arrays(columns, names=table.column_names)


def _as_json(value: object) -> str | None:
    return None if value is None else json.dumps(value, ensure_ascii=False, default=str)
