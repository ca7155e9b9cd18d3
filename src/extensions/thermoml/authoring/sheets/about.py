"""What is said about the data, in rows of a key and its values: citation, compounds, settings."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .....generated.thermoml import classes
from .....runtime.errors import ChemSchemaError
from .....runtime.problems import warn
from ....common.authoring import AuthoringError
from ....common.doi import without_prefix
from ....units.spelling import convert_typed, read_unit
from ..names import suggestion
from ..reports import add_compound, cite
from .grids import Cell, Row
from .numbers import NumberReader, is_number

_CITATION = ("title", "authors", "year", "journal", "volume", "pages", "doi")
_COMPOUNDS = ("compounds", "formula", "cas number", "inchi", "inchikey", "smiles", "purity")
_SETTINGS = ("components", "phases", "method", "coverage factor", "level of confidence", "ignore")
_KEYS = {key.removesuffix("s"): key for key in _CITATION + _COMPOUNDS + _SETTINGS}
_KEYS |= {"ca": "cas number", "cas rn": "cas number", "inchi key": "inchikey"}
_KEYS |= {"confidence level": "level of confidence"}
_METHOD_OF = re.compile(r"method (?:of|for) (.+)|method ?\((.+)\)", re.IGNORECASE)
_WITH_UNIT = re.compile(r"([+−-]?[0-9.,]+(?:[eE][+-]?[0-9]+)?) ?([^0-9., ].*)?")


class Constant(NamedTuple):
    """One value for all rows, as of a column with this heading."""

    heading: str
    cell: Cell


@dataclass
class About:
    values: dict[str, Row] = field(default_factory=dict)
    """By key, the cells after it."""
    methods: dict[str, Cell] = field(default_factory=dict)
    """By the words that name a property."""
    constants: list[Constant] = field(default_factory=list)

    def texts(self, key: str) -> list[str]:
        return [cell.text for cell in self.values.get(key, ()) if cell.text]

    def items(self, key: str) -> list[str]:
        """Also of one cell, as in "Liquid + Gas"."""
        return [part for text in self.texts(key) for part in re.split(" [+] |; ?", text)]

    def text(self, key: str) -> str | None:
        """A comma that was not quoted has split it."""
        return ", ".join(self.texts(key)) or None

    def take_report(self, other: About) -> None:
        """Add what another sheet says of the citation and the compounds."""
        for key in _CITATION + _COMPOUNDS:
            if key in other.values:
                if key in self.values and self.texts(key) != other.texts(key):
                    raise AuthoringError(
                        f"{other.values[key][0].place}: differs from {self.values[key][0].place}"
                    )
                self.values[key] = other.values[key]


def key_of(text: str) -> str | None:
    words = " ".join(text.casefold().replace("_", " ").rstrip(":").split())
    return "method of" if _METHOD_OF.fullmatch(words) else _KEYS.get(words.removesuffix("s"))


def constant_in(cells: Row) -> Constant | None:
    """From `T/K | 298.15`, `T | 298.15 | K`, `T | 298.15 K` or the one cell `T = 298.15 K`."""
    if len(cells) == 1:
        heading, _, text = map(str.strip, cells[0].text.rpartition("="))
        value, units = Cell(text, cells[0].place), []
    else:
        heading, value, units = cells[0].text.rstrip(":= "), cells[1], [c.text for c in cells[2:]]
    if not is_number(value) and (match := _WITH_UNIT.fullmatch(value.text)):
        value, units = value._replace(text=match[1]), [match[2], *units]
    if not heading or not is_number(value) or len(units) > 1:
        return None
    return Constant(f"{heading}/({units[0]})" if units else heading, value)


def read_about(rows: list[Row], is_strict: bool) -> About:
    """Unless `is_strict`, a row that is not understood may be a title, and is left out."""
    about = About()
    for row in rows:
        end = next((n for n, cell in enumerate(row) if cell.text.startswith("#")), len(row))
        filled = [cell for cell in row[:end] if cell.text]
        key = key_of(filled[0].text) if filled else None
        if len(filled) < 2 and (key or not filled or not constant_in(filled)):
            continue
        if key == "method of":
            match = _METHOD_OF.fullmatch(filled[0].text.replace("_", " ").rstrip(":"))
            text = ", ".join(cell.text for cell in filled[1:])
            about.methods[match[1] or match[2] if match else ""] = filled[1]._replace(text=text)
        elif key in about.values and key != "authors":
            raise AuthoringError(
                f"{filled[0].place}: {key} is given twice; put all its values in one row"
            )
        elif key:
            about.values.setdefault(key, []).extend(row[row.index(filled[0]) + 1 : end])
        elif constant := constant_in(filled):
            about.constants.append(constant)
        elif is_strict:
            hint = suggestion(filled[0].text, _KEYS.values())
            raise AuthoringError(
                f"{filled[0].place}: the row {filled[0].text!r} is not understood{hint}"
            )
        else:
            warn(f"{filled[0].place}: the row {filled[0].text[:60]!r} is left out")
    return about


def citation_of(about: About) -> classes.Citation:
    year, doi = about.text("year"), about.text("doi")
    if year and not re.fullmatch("[0-9]{4}", year):
        raise AuthoringError(f"{about.values['year'][0].place}: {year!r} is no year")
    return cite(
        about.text("title") or "",
        [
            name.strip()
            for text in about.texts("authors")
            for name in text.split(";")
            if name.strip()
        ],
        year=int(year) if year else None,
        journal=about.text("journal"),
        volume=about.text("volume"),
        pages=about.text("pages"),
        doi=doi and without_prefix(doi),
    )


def add_compounds(
    report: classes.DataReport, about: About, numbers: NumberReader
) -> list[classes.Compound]:
    rows = {key: about.values.get(key, []) for key in _COMPOUNDS}
    compounds: list[classes.Compound] = []
    for position in range(max(map(len, rows.values()))):
        cells = {
            key: row[position] for key, row in rows.items() if row[position:] and row[position].text
        }
        if not cells:
            continue
        place = next(iter(cells.values())).place
        if (name := cells.pop("compounds", None)) is None:
            raise AuthoringError(
                f"{place}: its column names no compound; quote any text that has a comma"
            )
        options: dict[str, Any] = {key.replace(" ", "_"): cell.text for key, cell in cells.items()}
        if "purity" in cells:
            options["purity"] = _purity(cells["purity"], numbers)
        try:
            compounds.append(add_compound(report, name.text, **options))
        except AuthoringError as error:
            raise AuthoringError(f"{place}: {name.text}: {error}") from None
    return compounds


def _purity(cell: Cell, numbers: NumberReader) -> tuple[float, str]:
    match = _WITH_UNIT.fullmatch(cell.text)
    try:
        unit = read_unit(match[2], like="") if match and match[2] else None
    except ChemSchemaError:
        unit = None
    if not match or not unit:
        raise AuthoringError(f"{cell.place}: a purity is such as 99.8 mass %, not {cell.text!r}")
    value = numbers.read(cell._replace(text=match[1])).value
    return float(convert_typed(value, match[2], "percent")), unit.basis or "unknown"
