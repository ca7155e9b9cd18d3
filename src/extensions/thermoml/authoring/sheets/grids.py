"""The cells of a CSV file or a workbook, as text."""

from __future__ import annotations

import codecs
import csv
import io
import re
from typing import cast

from .....runtime.errors import ChemSchemaError, ReadError
from .....runtime.problems import warn
from .....runtime.source import Source, SourceLike, load_source, open_source, source_name
from .....runtime.text.compression import read_binary
from .cells import MAX_CELLS, Cell, Grid, Row, clean, trimmed
from .workbooks import read_sheets

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_STATED_DELIMITER = re.compile(r'"?sep=(.)"?(?=[\r\n])', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')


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
        return list(read_sheets(data, name))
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
            rows.append(list(map(Cell, map(clean, texts), places)))
            line = reader.line_num
    except csv.Error as error:
        raise ReadError(f"cannot be read as CSV: {error}", name, line + 1) from None
    return Grid(name, list(filter(None, map(trimmed, rows))), delimiter == ",")


def _delimiter(text: str) -> str:
    """A comma comes last, since it may be a decimal one."""
    lines = [line for line in _QUOTED.sub("x", text).splitlines() if line.strip()]
    lines = [line for line in lines if not line.startswith("#")] or lines
    return next((d for d in "\t;|" if 2 * sum(d in line for line in lines) >= len(lines) > 0), ",")
