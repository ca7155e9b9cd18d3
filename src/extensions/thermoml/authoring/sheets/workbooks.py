"""The cells of a workbook, as it shows them."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from .....runtime.errors import ReadError
from .....runtime.imports import require_extra
from .....runtime.problems import warn
from .....runtime.wording import listed
from .cells import MAX_CELLS, Cell, Grid, Row, clean, trimmed

_RAISED = str.maketrans("-−–0123456789", "⁻⁻⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_ASKS_FOR_CALCULATION = re.compile(rb"""fullCalcOnLoad\s*=\s*["'](?:1|true)""")
# In a number format: quoted and escaped text, padding, filling, and colours or currencies.
_DECORATION = re.compile(r'"[^"]*"|[\\_*].|\[[^\]<>=]*\]')
_PLACES = re.compile(r"[0#][0#,]*(?:\.(0*)([#?]*))?([eE][+-][0#]+)?")


def read_sheets(data: bytes, name: str) -> Iterator[Grid]:
    require_extra("openpyxl", "excel", "Reading a workbook")
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that it skips
            values = load_workbook(io.BytesIO(data), data_only=True, rich_text=True)
            formulas = load_workbook(io.BytesIO(data))
        is_uncalculated = _is_uncalculated(data)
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
        _check_formulas(sheet, formulas[sheet.title], name, is_uncalculated)
        _warn_of_hidden(sheet, name)
        yield Grid(f"{name}, sheet {sheet.title}", list(filter(None, _rows(sheet, name))))


def _is_uncalculated(data: bytes) -> bool:
    """Libraries that write formulas ask for them to be calculated when the file is opened.

    openpyxl reports that request also where it is absent.
    """
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = (name for name in archive.namelist() if name.lower().endswith("workbook.xml"))
        return any(_ASKS_FOR_CALCULATION.search(archive.read(part)) for part in parts)


def _check_formulas(values: Any, formulas: Any, name: str, is_uncalculated: bool) -> None:
    results = [
        values.cell(cell.row, cell.column)
        for row in formulas.iter_rows()
        for cell in row
        if cell.data_type == "f"
    ]
    for cell in results:
        # XlsxWriter stores 0 in place of a result.
        is_placeholder = is_uncalculated and cell.value == 0
        if is_placeholder or (cell.value is None and cell.data_type != "str"):
            raise ReadError(
                "its formula has no stored result; open the workbook, recalculate and save it",
                f"{name}, {values.title}!{cell.coordinate}",
            )
    if len(results) > 1 and all(cell.value == 0 for cell in results):
        warn(
            f"{name}, {values.title}!{results[0].coordinate}: every formula of the sheet gives 0;"
            " if they were never calculated, recalculate the workbook and save it"
        )


def _rows(sheet: Any, name: str) -> Iterator[Row]:
    # A cell that is merged down a column stands for each of its rows.
    merged = {
        (row, span.min_col): sheet.cell(span.min_row, span.min_col)
        for span in sheet.merged_cells.ranges
        for row in range(span.min_row + 1, span.max_row + 1)
        if isinstance(sheet.cell(span.min_row, span.min_col).value, int | float)
    }
    for cells in sheet.iter_rows():
        places = (f"{name}, {sheet.title}!{cell.coordinate}" for cell in cells)
        stored = (merged.get((cell.row, cell.column), cell) for cell in cells)
        yield trimmed(list(map(_cell, stored, places)))


def _warn_of_hidden(sheet: Any, name: str) -> None:
    """They are read, since a filter hides rows too, and other rows may depend on them."""
    from openpyxl.utils import get_column_letter

    hidden_rows = {n for n, row in sheet.row_dimensions.items() if row.hidden or row.height == 0}
    hidden_columns = {
        number
        for columns in sheet.column_dimensions.values()
        if columns.hidden or columns.width == 0
        for number in range(columns.min, min(columns.max, sheet.max_column) + 1)
    }
    if not hidden_rows and not hidden_columns:
        return
    filled = [cell for row in sheet.iter_rows() for cell in row if cell.value is not None]
    rows = map(str, sorted(hidden_rows & {cell.row for cell in filled}))
    columns = map(get_column_letter, sorted(hidden_columns & {cell.column for cell in filled}))
    for kind, names in (("row", listed(rows, 10)), ("column", listed(columns, 10))):
        if names:
            warn(
                f"{name}, sheet {sheet.title}: a hidden {kind} is read like any other"
                f" ({kind} {names}); delete it to leave it out"
            )


def _cell(cell: Any, place: str) -> Cell:
    if isinstance(cell.value, bool) or not isinstance(cell.value, int | float):
        return Cell(clean(_text(cell.value)), place)
    sections = _DECORATION.sub("", cell.number_format).split(";")
    form = sections[1] if cell.value < 0 and sections[1:] else sections[0]
    if re.search("[0#],+(?![0#,])", form):
        raise ReadError("its format shows it in thousands; give it a plain format", place)
    # Excel keeps 15 digits, and stores what it shows as 25% as 0.25.
    text, sign = (f"{cell.value * 100:.15g}", "%") if "%" in form else (f"{cell.value:.15g}", "")
    return Cell(text + sign, place, True, _shown_digits(Decimal(text), form))


def _shown_digits(value: Decimal, form: str) -> int | None:
    """None where the format does not fix them, or shows none of them."""
    match = _PLACES.search(form)
    if not match or re.search("[<>=/]", form) or not value.is_finite():
        return None
    fixed, optional = len(match[1] or ""), len(match[2] or "")
    shown = f"{value:.{fixed + optional}{'e' if match[3] else 'f'}}".partition("e")[0]
    spare_zeros = min(optional, len(shown) - len(shown.rstrip("0")))
    return len(re.sub("[^0-9]", "", shown[: len(shown) - spare_zeros]).lstrip("0")) or None


def _text(value: object) -> str:
    """Digits that are formatted as superscripts stay raised, or 10³ would be 103."""
    if not isinstance(value, list):
        return "" if value is None else str(value)
    runs: list[Any] = value
    return "".join(str(run).translate(_RAISED) if _is_raised(run) else str(run) for run in runs)


def _is_raised(run: Any) -> bool:
    return not isinstance(run, str) and run.font is not None and run.font.vertAlign == "superscript"
