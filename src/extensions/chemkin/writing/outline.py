"""Brings the sections of a document up to date with its declarations and its entries."""

from __future__ import annotations

import textwrap

from ....generated.chemkin import DefaultTemperatures, Element, Section, Species, ThermoDocument
from ..reading.declarations import Kind
from ..reading.entries import USUAL_T_MID, Context
from ..reading.lines import Lines
from ..reading.reader import parse
from .columns import check_name, check_symbol, comment_lines, fixed

USUAL_TEMPERATURES = DefaultTemperatures(t_low=300, t_mid=USUAL_T_MID, t_high=5000)

_ENTRY_KINDS = ("nasa7", "nasa9")
_DECLARING = ("elements", "species", "thermo", "temperatures")
_ABOVE_ENTRIES = ("temperatures", "text")
_AFTER_THERMO = ("reactions", "transport")


class Outline:
    """The sections to write."""

    def __init__(self, document: ThermoDocument) -> None:
        self._document = document
        self.sections = [section.model_copy() for section in document.sections]
        self._positions = {position: position for position in range(len(self.sections))}
        """From a section's position in the document to that here."""

    def has_places(self) -> bool:
        """Whether there is a place for every kind of entry that the document has."""
        return bool(self.sections) and not self._homeless_kinds()

    def open_places(self, kind: Kind) -> list[int]:
        """The places for entries of a kind, but for those after END, which Chemkin ignores."""
        places: list[int] = []
        is_open = True
        for position, section in enumerate(self.sections):
            is_open = section.kind == "thermo" or (is_open and section.kind != "end")
            if is_open and section.kind == kind:
                places.append(position)
        return places

    def place_of(self, species: Species) -> int | None:
        """Where an entry stood when it was read; None for a new one."""
        at = None if species.section is None else self._positions.get(species.section)
        return at if at is not None and self.sections[at].kind == kind_of(species) else None

    def update(self) -> None:
        """Renew the lines whose fields were edited, and add the sections that are missing."""
        document = self._document
        text = "".join(ended(s.text) for s in self.sections if s.kind in _DECLARING)
        stated = parse(text, context=Context(names=set(document.declared_species))).document
        if stated.elements != document.elements:
            self._declare("elements", [_declaration(element) for element in document.elements])
        if stated.declared_species != document.declared_species:
            for name in document.declared_species:
                check_name(name, "declared_species")
            self._declare("species", document.declared_species)

        if not self.sections and not document.species:
            self._add_place("nasa7")
        for kind in self._homeless_kinds():
            self._add_place(kind)
        # Other programs refuse a database without these two lines, new entries and all.
        is_database = not (document.elements or document.declared_species)
        lacks_line = self._find("thermo") is None or self._find("temperatures") is None
        is_changed = stated.default_temperatures != document.default_temperatures
        if is_changed or stated.thermo_all != document.thermo_all or (is_database and lacks_line):
            self._renew_thermo_lines()

    def _homeless_kinds(self) -> list[Kind]:
        new = {kind_of(s) for s in self._document.species if self.place_of(s) is None}
        return sorted(kind for kind in new if not self.open_places(kind))

    def _find(self, *kinds: str) -> int | None:
        return next((i for i, section in enumerate(self.sections) if section.kind in kinds), None)

    def _insert(self, position: int, *sections: Section) -> None:
        self.sections[position:position] = sections
        for origin, at in self._positions.items():
            self._positions[origin] = at + len(sections) if at >= position else at

    def _comments(self, section: Section) -> str:
        lines = Lines(section.text, "utf-8")
        return "".join(f"{line}\n" for line in comment_lines(lines.comments(0, len(lines.raw))))

    def _declare(self, kind: Kind, words: list[str]) -> None:
        position = self._find(kind)
        for section in self.sections:
            if section.kind == kind:
                section.text = self._comments(section)
        if position is None:
            skipped = ("text",) if kind == "elements" else ("text", "elements")
            others = (i for i, section in enumerate(self.sections) if section.kind not in skipped)
            position = next(others, len(self.sections))
            self._insert(position, Section(kind=kind))
        if words:
            lines = textwrap.wrap(
                " ".join(words), 79, break_long_words=False, break_on_hyphens=False
            )
            self.sections[position].text += "\n".join([kind.upper(), *lines, "END\n"])

    def _add_place(self, kind: Kind) -> None:
        """For the first entries of a kind: an empty THERMO section that suits, else a new one."""
        for position, section in enumerate(self.sections):
            if section.kind == "thermo" and ("NASA9" in section.text.upper()) == (kind == "nasa9"):
                end = position + 1
                while end < len(self.sections) and self.sections[end].kind in _ABOVE_ENTRIES:
                    end += 1
                if end == len(self.sections) or self.sections[end].kind not in _ENTRY_KINDS:
                    self._insert(end, Section(kind=kind))
                    return
        later = self._find(*_AFTER_THERMO)
        self._insert(
            len(self.sections) if later is None else later,
            Section(kind="thermo", text=self._keyword(is_nasa9=kind == "nasa9")),
            Section(kind="temperatures", text=self._temperatures()),
            Section(kind=kind),
            Section(kind="end", text="END\n"),
        )

    def _renew_thermo_lines(self) -> None:
        position, first_entries = self._find("thermo"), self._find(*_ENTRY_KINDS)
        if position is None and first_entries is None:
            self._add_place("nasa7")
            return
        if position is None:
            position = self._find("temperatures", *_ENTRY_KINDS) or 0
            is_nasa9 = self.sections[first_entries or 0].kind == "nasa9"
            self._insert(position, Section(kind="thermo", text=self._keyword(is_nasa9=is_nasa9)))
        for section in self.sections:
            if section.kind == "thermo":
                keyword = self._keyword(is_nasa9="NASA9" in section.text.partition("!")[0].upper())
                section.text = keyword + self._comments(section)
        following = self.sections[position + 1 : position + 2]
        if not following or following[0].kind != "temperatures":
            self._insert(position + 1, Section(kind="temperatures"))
        line = self.sections[position + 1]
        line.text = self._temperatures() + self._comments(line)

    def _keyword(self, *, is_nasa9: bool) -> str:
        keyword = "THERMO NASA9" if is_nasa9 else "THERMO"
        return f"{keyword} ALL\n" if self._document.thermo_all else f"{keyword}\n"

    def _temperatures(self) -> str:
        given = self._document.default_temperatures or USUAL_TEMPERATURES
        values = (given.t_low, given.t_mid, given.t_high)
        return "".join(f" {fixed(t, 9, 'default_temperatures')}" for t in values) + "\n"


def kind_of(species: Species) -> Kind:
    return "nasa7" if len(species.coefficients[0]) == 7 else "nasa9"


def ended(text: str) -> str:
    """The last line of a file may lack its end."""
    return text if not text or text.endswith(("\n", "\r")) else text + "\n"


def _declaration(element: Element) -> str:
    check_symbol(element.symbol, "elements")
    return element.symbol.upper() + ("" if element.weight is None else f"/{element.weight!r}/")
