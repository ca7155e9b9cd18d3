"""Cells and rows, whichever kind of file they come from."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

MAX_CELLS = 5_000_000

_NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
"""East Asian keyboards type digits and brackets in full width."""
_FORMULA_ERROR = re.compile(r"#(?:[A-Z/0]+[!?]|#+)")


class Cell(NamedTuple):
    text: str
    place: str
    """Such as "data.csv, line 3, column 2" or "data.xlsx, Sheet1!B3"."""
    is_stored_number: bool = False
    """Whether it is held as a number, as in a workbook, so that its point is a decimal one."""
    digits: int | None = None
    """The significant ones, where they are not those of `text`."""

    @property
    def is_remark(self) -> bool:
        return self.text.startswith("#") and not _FORMULA_ERROR.fullmatch(self.text)

    def with_text(self, text: str) -> Cell:
        return Cell(text, self.place)


Row = list[Cell]
Columns = dict[Cell, list[Cell]]
"""The cells under each heading."""


class Grid(NamedTuple):
    name: str
    rows: list[Row]
    """Those that are not empty, each up to its last cell that is not."""
    is_comma_separated: bool = False


class Constant(NamedTuple):
    """One value for many rows, as of a column with this heading."""

    heading: str
    cell: Cell


def cell_at(row: Row, position: int) -> Cell:
    return row[position] if position < len(row) else Cell("", f"after {row[-1].place}")


def clean(text: str) -> str:
    visible = "".join(
        char for char in text if unicodedata.category(char) != "Cf" and char != "\x1a"
    )
    return " ".join(unicodedata.normalize("NFC", visible.translate(_NARROW)).split())


def trimmed(row: Row) -> Row:
    return row[: max((n for n, cell in enumerate(row, 1) if cell.text), default=0)]
