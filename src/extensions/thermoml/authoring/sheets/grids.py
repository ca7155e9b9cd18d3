"""The cells of a CSV file or a workbook, as text."""

from __future__ import annotations

import codecs
import csv
import io
import re
import unicodedata
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple, cast

from .....runtime.errors import ChemSchemaError, ReadError
from .....runtime.imports import require_extra
from .....runtime.problems import warn
from .....runtime.source import Source, SourceLike, load_source, open_source, source_name
from .....runtime.text.compression import read_binary

MAX_CELLS = 5_000_000

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
"""East Asian keyboards type digits and brackets in full width."""
_RAISED = str.maketrans("-−–0123456789", "⁻⁻⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_STATED_DELIMITER = re.compile(r'"?sep=(.)"?(?=[\r\n])', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')


class Cell(NamedTuple):
    text: str
    place: str
    """Such as "data.csv, line 3, column 2" or "data.xlsx, Sheet1!B3"."""
    is_stored_number: bool = False
    """Whether a workbook holds it as a number, so that its point is a decimal one."""


Row = list[Cell]


class Grid(NamedTuple):
    name: str
    rows: list[Row]
    """Those that are not empty, each up to its last cell that is not."""
    is_comma_separated: bool = False


def read_grids(source: SourceLike, encoding: str | None) -> list[Grid]:
    """One for a text file, and one for each sheet of a workbook."""
    if not isinstance(cast("object", encoding), str | None):
        raise ChemSchemaError(f"encoding: expected a name, not {type(encoding).__name__}")
    name = source_name(source)
    with open_source(source) as file:
        data = read_binary(file, name)
    if data.startswith(_OLD_WORKBOOK):
        raise ReadError("is an .xls workbook, or has a password; save it as .xlsx or .csv", name)
    if data.startswith(b"PK\x03\x04"):
        return list(_sheets(data, name))
    return [_delimited(_decoded(load_source(Source(data, name)).data, name, encoding), name)]


def _decoded(data: bytes, name: str, encoding: str | None) -> str:
    marked = next((own for mark, own in _MARKS.items() if data.startswith(mark)), None)
    if marked is None and encoding is None and 4 * data[:100].count(0) > len(data[:100]):
        marked = "utf-16-be" if data[:100:2].count(0) > data[1:100:2].count(0) else "utf-16-le"
    try:
        return data.decode(marked or encoding or "utf-8")
    except LookupError:
        raise ReadError(f"the encoding {encoding!r} is unknown", name) from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        text = data.decode("cp1252", "replace")
        if marked or encoding or "\ufffd" in text:
            cause = f"is not {error.encoding} text; name its encoding, or save it as UTF-8"
            raise ReadError(cause, name, line) from None
    warn(f"{name}, line {line}: not UTF-8, so read as Windows-1252; name any other encoding")
    return text


def _delimited(text: str, name: str) -> Grid:
    stated = _STATED_DELIMITER.match(text)
    text = text[stated.end() :] if stated else text
    delimiter = stated[1] if stated else _delimiter(text)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    rows: list[Row] = []
    line = count = 0
    try:
        for texts in reader:
            if (count := count + len(texts)) > MAX_CELLS:
                raise ReadError(f"has more cells than the limit of {MAX_CELLS:,}", name)
            if any(each.count("\n") > 3 for each in texts):
                raise ReadError("a quotation mark is not closed", name, line + 1)
            places = (f"{name}, line {line + 1}, column {n}" for n in range(1, len(texts) + 1))
            rows.append(list(map(Cell, map(_clean, texts), places)))
            line = reader.line_num
    except csv.Error as error:
        raise ReadError(f"cannot be read as CSV: {error}", name, line + 1) from None
    return Grid(name, list(filter(None, map(_trimmed, rows))), delimiter == ",")


def _delimiter(text: str) -> str:
    """A comma comes last, since it may be a decimal one."""
    lines = [line for line in _QUOTED.sub("x", text).splitlines() if line.strip()]
    lines = [line for line in lines if not line.startswith("#")] or lines
    return next((d for d in "\t;|" if 2 * sum(d in line for line in lines) >= len(lines) > 0), ",")


def _sheets(data: bytes, name: str) -> Iterator[Grid]:
    require_extra("openpyxl", "excel", "Reading a workbook")
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that it skips
            values = load_workbook(io.BytesIO(data), data_only=True, rich_text=True)
            formulas = load_workbook(io.BytesIO(data))
    except MemoryError:
        raise
    except Exception as error:  # openpyxl raises errors of many unrelated kinds.
        raise ReadError(f"is no .xlsx workbook, or is damaged: {error}", name) from None
    for sheet in values.worksheets:
        if sheet.sheet_state != "visible":
            warn(f"{name}: the hidden sheet {sheet.title!r} is left out")
            continue
        if sheet.max_row * sheet.max_column > MAX_CELLS:
            raise ReadError(f"{sheet.title} has more cells than the limit of {MAX_CELLS:,}", name)
        # A cell that is merged down a column stands for each of its rows.
        merged = {
            (row, span.min_col): sheet.cell(span.min_row, span.min_col)
            for span in sheet.merged_cells.ranges
            for row in range(span.min_row + 1, span.max_row + 1)
            if isinstance(sheet.cell(span.min_row, span.min_col).value, int | float)
        }
        rows: list[Row] = []
        for cells, written in zip(
            sheet.iter_rows(), formulas[sheet.title].iter_rows(), strict=True
        ):
            rows.append([])
            for cell, formula in zip(cells, written, strict=True):
                place = f"{name}, {sheet.title}!{cell.coordinate}"
                if cell.value is None and formula.data_type == "f" and cell.data_type != "str":
                    raise ReadError(
                        "its formula has no stored result; open and save the workbook", place
                    )
                rows[-1].append(_cell(merged.get((cell.row or 0, cell.column or 0), cell), place))
        yield Grid(f"{name}, sheet {sheet.title}", list(filter(None, map(_trimmed, rows))))


def _cell(cell: Any, place: str) -> Cell:
    if isinstance(cell.value, bool) or not isinstance(cell.value, int | float):
        return Cell(_clean(_text(cell.value)), place)
    # Excel keeps 15 digits, and stores what it shows as 25% as 0.25.
    if "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
        return Cell(f"{cell.value * 100:.15g}%", place, True)
    return Cell(f"{cell.value:.15g}", place, True)


def _text(value: object) -> str:
    """Digits that are formatted as superscripts stay raised, or 10³ would be 103."""
    if not isinstance(value, list):
        return "" if value is None else str(value)
    runs: list[Any] = value
    return "".join(str(run).translate(_RAISED) if _is_raised(run) else str(run) for run in runs)


def _is_raised(run: Any) -> bool:
    return not isinstance(run, str) and run.font is not None and run.font.vertAlign == "superscript"


def _clean(text: str) -> str:
    visible = "".join(
        char for char in text if unicodedata.category(char) != "Cf" and char != "\x1a"
    )
    return " ".join(unicodedata.normalize("NFC", visible.translate(_NARROW)).split())


def _trimmed(row: Row) -> Row:
    return row[: max((n for n, cell in enumerate(row, 1) if cell.text), default=0)]
