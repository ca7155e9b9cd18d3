"""What is said about the data, in rows of a key and its values: citation, compounds, settings."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Any

from .....generated.thermoml import classes
from .....runtime.errors import ChemSchemaError
from .....runtime.problems import warn
from ....common.authoring import AuthoringError
from ....common.doi import without_prefix
from ....units.spelling import convert_typed, read_unit
from ..names import suggestion
from ..reports import add_compound, cite
from .cells import Cell, Constant, Row
from .conditions import split_conditions, with_unit
from .notes import read_note
from .numbers import NumberReader, is_number
from .template import UNFILLED

_CITATION = ("title", "authors", "year", "journal", "volume", "pages", "doi")
_COMPOUNDS = ("compounds", "formula", "cas number", "inchi", "inchikey", "smiles", "purity")
_UNCERTAINTY = ("uncertainty", "coverage factor", "level of confidence")
_SETTINGS = ("components", "phases", "method", "ignore", *_UNCERTAINTY)
_KEYS = {key.removesuffix("s"): key for key in _CITATION + _COMPOUNDS + _SETTINGS}
_KEYS |= {"ca": "cas number", "cas rn": "cas number", "inchi key": "inchikey"}
_KEYS |= {"confidence level": "level of confidence", "uncertaintie": "uncertainty"}
_METHOD_OF = re.compile(r"method (?:of|for) (.+)|method ?\((.+)\)", re.IGNORECASE)
_SYMBOL_OF_SETTING = re.compile(r".*=|[uU][_,cr]* ?\(.+|[TtpP](?: ?[/(\[].+)?")
_CAPTION = re.compile(r"table [A-Z]?[0-9]+[a-z]?\b[^0-9]*", re.IGNORECASE)
_WITH_UNIT = re.compile(r"([+−-]?[0-9.,]+(?:[eE][+-]?[0-9]+)?) ?([^0-9., ].*)?")


@dataclass
class About:
    values: dict[str, Row] = field(default_factory=dict)
    """By key, the cells after it."""
    methods: dict[str, Cell] = field(default_factory=dict)
    """By the words that name a property."""
    constants: list[Constant] = field(default_factory=list)
    defaults: list[Constant] = field(default_factory=list)
    """Those of notes, which count only where nothing else says the same."""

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


def is_symbol_of_setting(text: str) -> bool:
    """Whether a row that starts so is a setting even among the data, as `u(ρ), 0.2` is."""
    return bool(_SYMBOL_OF_SETTING.fullmatch(text))


def constant_in(cells: Row) -> Constant | None:
    """From `T/K | 298.15`, `T | 298.15 | K` or `T | 298.15 K`."""
    if len(cells) < 2:
        return None
    heading, value, units = cells[0].text.rstrip(":= "), cells[1], [c.text for c in cells[2:]]
    if not is_number(value) and (match := _WITH_UNIT.fullmatch(value.text)):
        value, units = value._replace(text=match[1]), [match[2], *units]
    if not heading or not is_number(value) or len(units) > 1:
        return None
    if units and is_number(value.with_text(units[0])):
        return None
    return Constant(with_unit(heading, units[0] if units else None), value)


def skip_remark(row: Row) -> None:
    """A remark or a caption that has no number in it needs no warning."""
    text = ", ".join(cell.text for cell in row if cell.text)
    if re.search("[0-9]", text) and not _CAPTION.fullmatch(text):
        warn(f"{row[0].place}: the row {text[:80]!r} is left out")


def read_about(rows: list[Row], is_strict: bool, about: About | None = None) -> About:
    """Unless `is_strict`, a row that is not understood may be a title or a note."""
    about = about or About()
    for row in rows:
        end = next((n for n, cell in enumerate(row) if cell.is_remark), len(row))
        filled = [cell for cell in row[:end] if cell.text]
        key = key_of(filled[0].text) if filled else None
        if not filled or (len(filled) == 1 and _CAPTION.fullmatch(filled[0].text)):
            skip_remark(row)
        elif key and len(filled) > 1:
            _add_key(about, key, row[row.index(filled[0]) : end])
        elif len(filled) == 1 and (key or filled[0].text in UNFILLED):
            continue
        elif constants := _constants_in(filled):
            about.constants += constants
        elif is_strict and len(filled) > 1 and "=" not in filled[0].text:
            hint = suggestion(filled[0].text, _KEYS.values())
            raise AuthoringError(
                f"{filled[0].place}: the row {filled[0].text!r} is not understood{hint}"
            )
        elif len(filled) > 1 and not any(re.search("[=≈]|confidence", c.text) for c in filled):
            warn(f"{filled[0].place}: the row that starts with {filled[0].text[:60]!r} is left out")
        else:
            _add_note(about, filled)
    return about


def _add_key(about: About, key: str, row: Row) -> None:
    if key == "method of":
        match = _METHOD_OF.fullmatch(row[0].text.replace("_", " ").rstrip(":"))
        filled = [cell for cell in row[1:] if cell.text]
        text = ", ".join(cell.text for cell in filled)
        about.methods[match[1] or match[2] if match else ""] = filled[0]._replace(text=text)
    elif key in about.values and key != "authors":
        raise AuthoringError(f"{row[0].place}: {key} is given twice; put all its values in one row")
    else:
        about.values.setdefault(key, []).extend(row[1:])


def _constants_in(cells: Row) -> list[Constant]:
    parts = [split_conditions(cell) for cell in cells]
    conditions = [each for _, in_cell in parts for each in in_cell]
    is_note = any(re.search(r"\b[uU][_,cr]* ?\(", each.heading) for each in conditions)
    if not is_note and not any(rest for rest, _ in parts):
        return conditions
    constant = constant_in(cells)
    return [constant] if constant and "=" not in constant.heading else []


def _add_note(about: About, cells: Row) -> None:
    """Commas that were not quoted have split it."""
    constants, coverage = read_note(cells[0].with_text(", ".join(cell.text for cell in cells)))
    about.defaults += constants
    for key, cell in coverage.items():
        about.values.setdefault(key, [cell])
        if about.text(key) != cell.text:
            raise AuthoringError(f"{cell.place}: the {key} is given twice; remove one of them")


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
