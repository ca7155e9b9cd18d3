"""The rows of citation, compounds and settings, for a user to fill in."""

from __future__ import annotations

import csv
import io

from .....runtime.errors import ChemSchemaError
from .....runtime.imports import require_extra

_TEMPLATE = (
    ("# Rows without a value are left out. A cell that starts with # is a remark.",),
    ("title", ""),
    ("authors", "", "", "# a cell for each"),
    ("year", ""),
    ("journal", ""),
    ("volume", ""),
    ("pages", ""),
    ("DOI", ""),
    ("compounds", "", "", "# a cell for each in the order of x1 and x2; likewise in the next rows"),
    ("formula", "", ""),
    ("CAS number", "", ""),
    ("InChI", "", ""),
    ("InChIKey", "", ""),
    ("SMILES", "", ""),
    ("purity", "", "", "# such as 99.8 mass % or 99.5 mol %"),
    ("# The rows below hold for every sheet. They may also stand above the headings of one.",),
    ("components", "", "", "# if they are not all of the compounds"),
    ("phases", "", "", "# such as Liquid; or Liquid and Gas in two cells"),
    ("method", "", "# or a row for each property: method of density"),
    ("uncertainty", "", "# standard or expanded: what the numbers after ± are"),
    ("coverage factor", "", "# of expanded uncertainties"),
    ("level of confidence", "", "# such as 0.95 or 95 %"),
    ("ignore", "", "", "# headings of columns to leave out"),
    ("Pressure/kPa", "", "# any heading may stand here with one value for all rows"),
    ("u(T)/K", ""),
)
UNFILLED = {row[0] for row in _TEMPLATE}
"""What stands alone in a row that a user had no value for."""


def spreadsheet_template(ending: str = ".csv") -> bytes:
    """A sheet to fill in with the citation and the compounds, for `read_spreadsheet`.

    Args:
        ending: ".csv", or ".xlsx" for a workbook that also has an empty sheet for the data.

    Example:
        >>> b"journal" in thermoml.spreadsheet_template()
        True
    """
    if ending not in (".csv", ".xlsx"):
        raise ChemSchemaError(f"a template is .csv or .xlsx, not {ending!r:.40}")
    return _as_workbook() if ending == ".xlsx" else _as_csv()


def _as_csv() -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(_TEMPLATE)
    return text.getvalue().encode()


def _as_workbook() -> bytes:
    require_extra("openpyxl", "excel", "Writing a workbook")
    from openpyxl import Workbook

    book, file = Workbook(), io.BytesIO()
    book.worksheets[0].title = "About"
    for row in _TEMPLATE:
        book.worksheets[0].append([text or None for text in row])
    for column in "ABC":
        book.worksheets[0].column_dimensions[column].width = 28
    book.create_sheet("Data")
    book.save(file)
    return file.getvalue()
