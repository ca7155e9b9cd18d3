"""Reads a thermo file or a mechanism: its sections, declarations and entries."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import cast

from ....generated.chemkin import Section, Species, ThermoDocument
from ....runtime.problems import Problem, in_line_order, quote
from .characters import Encoding
from .declarations import END, KEYWORD, Kind, declared_weights, read_elements, read_temperatures
from .entries import Context
from .entry_finder import EntryFinder, Found
from .keywords import Keywords
from .lines import Lines

_KEPT_AS_TEXT = ("reactions", "transport", "surface")
_ERRORS = ("damaged-entry", "doubtful-composition", "bad-element", "decimal-comma")


@dataclass(slots=True)
class Parsed:
    document: ThermoDocument
    problems: list[Problem] = field(default_factory=list)
    entry_lines: list[int] = field(default_factory=list)
    """The line of each of the document's species."""
    declaration_lines: list[int] = field(default_factory=list)
    """The line of each of its declared species."""
    is_chemkin: bool = False
    """Whether anything was met that prose or a table of another kind would not have."""


def parse(text: str, encoding: Encoding = "utf-8", context: Context | None = None) -> Parsed:
    """Every character of the text ends up in a section or in the source of an entry."""
    return _Reader(Lines(text, encoding), context or Context()).read()


def parse_entry(source: str, encoding: Encoding, context: Context) -> Species | None:
    """The entry that a text holds, if it holds one and nothing else."""
    lines = Lines(source, encoding)
    entry = EntryFinder(lines, context).at(0, is_expected=True) if lines.data else None
    if entry is None or entry.species is None or lines.indexes[entry.end - 1] + 1 != len(lines.raw):
        return None
    entry.species.comments[:0] = lines.comments(0, len(lines.raw))
    return entry.species


def context_of(document: ThermoDocument) -> Context:
    context = Context(document.default_temperatures, declared_weights(document.elements))
    context.symbols.update(element.symbol for element in document.elements)
    context.names.update(document.declared_species)
    return context


class _Reader:
    def __init__(self, lines: Lines, context: Context) -> None:
        self._lines = lines
        self._context = context
        self._finder = EntryFinder(lines, context)
        self._keywords = Keywords(lines.data, context.names)
        self._document = ThermoDocument(species=[])
        self._parsed = Parsed(self._document)
        self._sections: list[tuple[Kind, list[str]]] = []
        self._taken = 0
        """How many raw lines have found their place."""
        self._open: Kind | None = None
        """The section we are in; "end" after the END of thermo data."""
        self._expects_nasa9 = False
        self._last_stray_row = -2

    def read(self) -> Parsed:
        row, count = 0, len(self._lines.data)
        while row < count:
            row = self._read_from(row)
        self._keep("text", len(self._lines.raw))
        self._document.sections = [
            Section(kind=kind, text="".join(lines)) for kind, lines in self._sections
        ]
        if self._open == "thermo" and not self._document.species and not self._parsed.problems:
            self._report("no-entries", "the file ends before its first entry", count - 1)
        repairs = [_problem(*kind, line) for kind, line in self._lines.repairs.items()]
        self._parsed.problems = in_line_order([*repairs, *self._parsed.problems])
        return self._parsed

    def _read_from(self, row: int) -> int:
        is_among_entries = self._sections and self._sections[-1][0] == "nasa7"
        if is_among_entries and (entries := self._finder.plain_from(row)):
            return self._take(entries, row, 4)
        line = self._lines.data[row]
        keyword = KEYWORD.match(line)
        is_thermo = self._open in ("thermo", "end", None)
        if is_thermo and not keyword and self._read_defaults(row):
            return row + 1
        if entry := self._finder.at(row, is_expected=is_thermo and not keyword):
            self._add_entry(row, entry)
            return entry.end
        if keyword and self._is_meant(keyword, row):
            self._start(cast("Kind", keyword.lastgroup), line[keyword.end() :], row)
        elif self._open in ("elements", "species"):
            self._declare(self._open, line, row)
        elif self._open in _KEPT_AS_TEXT:
            self._keep_row(self._open, row)
            if self._open == "surface" and END.search(line):
                self._open = None
        else:
            if self._last_stray_row != row - 1:
                message = f"{quote(line.strip())} is neither an entry nor a comment; kept as text"
                self._report("stray-text", message, row)
            self._last_stray_row = row
            self._keep_row("text", row)
        return row + 1

    def _is_meant(self, keyword: re.Match[str], row: int) -> bool:
        if self._open == "species" and self._keywords.is_species(keyword, row):
            message = (
                f"{quote(keyword[0].strip())} is read as a species;"
                " at the start of a line other programs take it for a keyword"
            )
            self._report("keyword-name", message, row)
            return False
        if self._open in ("thermo", None):
            return not self._keywords.is_prose(keyword, row, is_in_thermo=self._open == "thermo")
        return keyword.lastgroup != "surface" or self._open != "reactions"

    def _start(self, kind: Kind, rest: str, row: int) -> None:
        words = rest.upper().split()
        if kind == "end":
            is_thermo = self._open in ("thermo", "end", None)
            self._parsed.is_chemkin |= self._open in ("species", "surface") and not words
            self._keep_row("end" if is_thermo else self._open or "end", row)
            # NASA's own database goes on after END PRODUCTS.
            if words != ["PRODUCTS"]:
                self._open = "end" if self._open == "thermo" else None
            return
        if kind != self._open:
            self._keep("text", self._lines.indexes[row])
        self._open = kind
        if kind in ("elements", "species"):
            self._declare(kind, rest, row)
            return
        self._keep_row(kind, row)
        if kind == "thermo":
            self._parsed.is_chemkin |= {*words} <= {"ALL", "NASA9", "NO_TMID"}
            self._document.thermo_all |= "ALL" in words
            self._expects_nasa9 = "NASA9" in words
            self._set_defaults(rest.upper().replace("ALL", ""))
        elif kind == "surface":
            self._parsed.is_chemkin |= "SDEN" in rest.upper()
            self._open = None if END.search(rest) else kind
        else:
            self._parsed.is_chemkin |= kind == "reactions" and any("/MOL" in w for w in words)

    def _declare(self, kind: Kind, text: str, row: int) -> None:
        self._keep_row(kind, row)
        if end := END.search(text):
            self._parsed.is_chemkin |= end[0] == "END"
            self._open, after, text = None, text[end.end() :].strip(), text[: end.start()]
            if after:
                self._report("stray-text", f"{quote(after)} follows END", row)
        if kind == "species":
            names = text.split()
            self._document.declared_species += names
            self._context.names.update(names)
            self._parsed.declaration_lines += [self._lines.numbers[row]] * len(names)
            return
        elements, rejected = read_elements(text)
        for element in elements:
            if element.weight is not None:
                self._context.weights.setdefault(element.symbol, element.weight)
            self._context.symbols.add(element.symbol)
        self._document.elements += elements
        self._parsed.is_chemkin |= bool(elements) and not rejected and len(self._sections) < 3
        if rejected:
            message = f"{quote(rejected[0])} is no element symbol with an optional /weight/"
            self._report("bad-element", message, row)

    def _read_defaults(self, row: int) -> bool:
        """The line of temperatures is the first after THERMO, or the first of all."""
        is_first = row == 0 or (self._sections and self._sections[-1][0] == "thermo")
        if not is_first or not self._set_defaults(self._lines.data[row]):
            return False
        self._keep_row("temperatures", row)
        return True

    def _set_defaults(self, text: str) -> bool:
        defaults = read_temperatures(text)
        if defaults:
            self._context.defaults = defaults
            self._document.default_temperatures = self._document.default_temperatures or defaults
        return defaults is not None

    def _add_entry(self, row: int, entry: Found) -> None:
        species = entry.species
        if species is None:
            fault = entry.faults[0]
            self._report(fault.code, fault.message, row + fault.row)
            self._keep_row("text", entry.end - 1)
            self._last_stray_row = entry.end - 1
            self._parsed.is_chemkin |= self._lines.data[row][79:80] == "1" and entry.end > row + 1
            return
        path = f"species[{len(self._document.species)}]" if entry.faults else ""
        for fault in entry.faults:
            message = f"{quote(species.name)}: {fault.message}"
            self._report(fault.code, message, row + fault.row, path)
        kind: Kind = "nasa9" if species.nasa9 else "nasa7"
        if not self._sections or self._sections[-1][0] != kind:
            self._start_entries(kind, row)
        self._take([species], row, entry.end - row)

    def _start_entries(self, kind: Kind, row: int) -> None:
        self._parsed.is_chemkin = True
        if self._open == "end":
            message = "entries follow END; they are read, but Chemkin would ignore them"
            self._report("missing-keyword", message, row)
        elif self._open != "thermo":
            self._report("missing-keyword", "no THERMO line is above the entries", row)
        elif kind == "nasa9" and not self._expects_nasa9:
            message = "these are NASA9 entries, but the THERMO line does not say NASA9"
            self._report("missing-keyword", message, row)
        self._open, self._expects_nasa9 = "thermo", self._expects_nasa9 or kind == "nasa9"
        if self._sections and self._sections[-1][0] in ("thermo", "temperatures"):
            # Comments that a blank line parts from the first entry are about the file.
            above = range(self._lines.indexes[row] - 1, self._taken - 1, -1)
            self._keep("text", next((i + 1 for i in above if self._lines.raw[i].isspace()), 0))
        self._sections.append((kind, []))

    def _take(self, entries: list[Species], row: int, length: int) -> int:
        """Add entries of `length` rows each, with the text up to their ends; gives the next row."""
        lines, start = self._lines, self._taken
        section, weights = len(self._sections) - 1, self._context.weights
        after = row + length * len(entries)
        for species, last in zip(
            entries, lines.indexes[row + length - 1 : after : length], strict=True
        ):
            # Past pydantic's __setattr__, which would take a fifth of the time to read a file.
            fields = species.__dict__
            source = fields["source"] = "".join(lines.raw[start : last + 1])
            fields["section"] = section
            if "!" in source:
                fields["comments"][:0] = lines.comments(start, last + 1)
            if weights:
                fields["atomic_weights"] = {
                    s: weights[s] for s in species.composition if s in weights
                }
            start = last + 1
        self._taken = start
        self._document.species.extend(entries)
        self._parsed.entry_lines += lines.numbers[row:after:length]
        return after

    def _keep_row(self, kind: Kind, row: int) -> None:
        if kind == "end":
            self._keep("text", self._lines.indexes[row])
        self._keep(kind, self._lines.indexes[row] + 1)

    def _keep(self, kind: Kind, end: int) -> None:
        """Put the raw lines up to `end` that have no place yet into a section."""
        if end > self._taken:
            if not self._sections or self._sections[-1][0] != kind:
                self._sections.append((kind, []))
            self._sections[-1][1].extend(self._lines.raw[self._taken : end])
            self._taken = end

    def _report(self, code: str, message: str, row: int, path: str = "") -> None:
        self._parsed.problems.append(_problem(code, message, self._lines.numbers[row], path))


def _problem(code: str, message: str, line: int, path: str = "") -> Problem:
    return Problem("error" if code in _ERRORS else "warning", code, message, line, path)
