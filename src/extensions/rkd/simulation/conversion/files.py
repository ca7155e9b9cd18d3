"""The files of a Chemkin mechanism, as our Chemkin reader sees them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any, Literal, NamedTuple, TypeAlias, cast

from .....runtime.errors import ChemSchemaError, UnknownFormatError
from .....runtime.problems import Problem, quote, warn
from .....runtime.source import Source, load_source
from .....runtime.text.decoding import decode
from .....runtime.wording import and_more
from ....format import TextFormat
from ....other_formats import other_format
from ..errors import MechanismError

Part: TypeAlias = Literal["kinetics", "thermo", "transport"]

_LOOKALIKES = {
    **dict.fromkeys([*range(0x20), 0xA0, 0x200B, 0xFEFF], " "),
    **dict.fromkeys([*range(0x2010, 0x2015), 0x2212], "-"),
}
_MARKED_ENCODINGS = ("utf-8-sig", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
_LINE_END = re.compile(r"\r\n?|\n")
_NUMBER = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+))(?:[ED]([+-]?\d+)|([+-]\d+))?", re.I | re.A)
_PARTED_EXPONENT = re.compile(r"(?<![^\s,])([+-]?[\d.]+[ED]) (?=\d)", re.I)


class Line(NamedTuple):
    number: int
    text: str
    """Without its comment."""


class Entry(NamedTuple):
    """The thermo data of a species."""

    species: Any
    """A `chemkin.Species`."""
    header: Line
    problems: list[Problem]


class ChemkinFile:
    """One file, and the repairs that it has needed so far."""

    def __init__(self, path: str, isotopes: Iterable[str] = ()) -> None:
        """`isotopes` are symbols such as C3, which another file declares for this one."""
        self.path = path
        self._repairs: dict[str, list[tuple[int, str]]] = {}
        try:
            text = decode(load_source(path))
        except ChemSchemaError as error:
            raise MechanismError(str(error)) from error
        self.all_lines = list(_content(text.utf8.decode(), 1))
        self._first_line = 1
        if declared := " ".join(isotopes):
            text = decode(Source(f"ELEMENTS {declared} END\n".encode() + text.utf8, path))
            self._first_line = 0
        self.document: Any = None
        """A `chemkin.ThermoDocument`; None for a file with neither keywords nor thermo entries."""
        self.problems: list[Problem] = []
        self.entries: list[Entry] = []
        self._sections: list[tuple[str, list[Line]]] = []
        try:
            self.document, self.problems = chemkin().load(text, thorough=False)
        except UnknownFormatError:
            return
        if self.document.encoding in _MARKED_ENCODINGS:
            self.repaired(1, "the byte-order mark is skipped")
        self._number_lines()

    @property
    def part(self) -> Part:
        """The three files have no fixed endings, so their content tells them apart."""
        if self.sections("reactions") or (self.sections("elements") and not self.entries):
            return "kinetics"
        return "thermo" if self.entries or self.sections("thermo") else "transport"

    def sections(self, *kinds: str) -> list[list[Line]]:
        return [lines for kind, lines in self._sections if kind in kinds and lines]

    def lines(self, *kinds: str) -> list[Line]:
        return [line for section in self.sections(*kinds) for line in section]

    def line_of(self, problem: Problem) -> int:
        return (problem.line or 1) + self._first_line - 1

    def error(self, line: int, cause: str) -> MechanismError:
        return MechanismError(f"{self.path}: line {line}: {cause}")

    def repaired(self, line: int, repair: str, subject: str = "") -> None:
        """Repairs of one wording are reported together, by the first `subject` among them."""
        self._repairs.setdefault(repair, []).append((line, subject))

    def warn_of_repairs(self) -> None:
        clauses: list[str] = []
        for repair, cases in sorted(self._repairs.items(), key=lambda item: min(item[1])):
            line, subject = min(cases)
            place = f"line {line}, {quote(subject)}" if subject else f"line {line}"
            clauses.append(f"{place}{and_more(len(cases) - 1)}: {repair}")
        if clauses:
            warn(f"{self.path}: {'; '.join(clauses)}")

    def _number_lines(self) -> None:
        """Every line of the file is in a section or in the source of an entry."""
        problems: dict[str, list[Problem]] = {}
        for problem in self.problems:
            problems.setdefault(problem.path, []).append(problem)
        by_section: dict[int, list[tuple[int, Any]]] = {}
        for position, species in enumerate(self.document.species):
            by_section.setdefault(species.section, []).append((position, species))
        number = self._first_line
        for index, section in enumerate(self.document.sections):
            self._sections.append((section.kind, list(_content(section.text, number))))
            number += len(_LINE_END.findall(section.text))
            for position, species in by_section.get(index, ()):
                header = next(_content(species.source, number))
                self.entries.append(
                    Entry(species, header, problems.get(f"species[{position}]", []))
                )
                number += len(_LINE_END.findall(species.source))


def chemkin() -> TextFormat[Any]:
    return cast("TextFormat[Any]", other_format("chemkin"))


def words_of(text: str) -> list[str]:
    """Split at blanks, but not within a Fortran number such as `1.0E 13`."""
    return _PARTED_EXPONENT.sub(r"\1+", text).split()


def number_of(word: str) -> float | None:
    """Also in Fortran's spellings, `1.0D13` and `1.0+13`, and before a comma."""
    match = _NUMBER.fullmatch(word.removesuffix(","))
    return float(f"{match[1]}e{match[2] or match[3] or 0}") if match else None


def _content(text: str, first_number: int) -> Iterator[Line]:
    for number, line in enumerate(_LINE_END.split(text), first_number):
        content = line.partition("!")[0].translate(_LOOKALIKES).rstrip()
        if content:
            yield Line(number, content)
