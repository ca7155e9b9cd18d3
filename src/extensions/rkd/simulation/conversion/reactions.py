"""A kinetics file's reactions, in the plain spelling that Cantera's converter reads rightly.

Given two keywords on one line, such as LOW and TROE, the converter would drop one in silence.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from .....runtime.problems import quote
from .files import ChemkinFile, Line, number_of, words_of
from .thermo import declared_spelling

ARROW = re.compile(r"(<=>|=>|=)")

_UNITS = ("CAL/", "KCAL", "JOUL", "KJOU", "KELV", "EVOL", "MOLEC", "MOL")
"""Chemkin reads only the start of a unit. The converter knows these."""
_RATE_KEYWORDS = ("LOW", "HIGH", "TROE", "SRI", "REV", "PLOG", "CHEB", "TCHEB", "PCHEB")
_NOT_IN_CANTERA = (
    *("RORD", "LT", "RLT", "JAN", "FIT1", "HV", "TDEP", "EXCI", "MOME", "XSMI", "USRPROG"),
    *("STICK", "COV"),
)
_OPTION = re.compile(r"([^\s/,][^\s/]*)\s*(?:/([^/]*)(?:/|$))?")
_PER_MOLE = re.compile(r"(UNITS\s*/[^/]*(?:CAL|JOULES?))/MOLE?", re.I)
_TERM = re.compile(r"(?<![^+=>])([\d.]*)([^+=<>]+?)(?=\(\+|\)?$|\)?[+=<])")
_THIRD_BODY = re.compile(r"(?<![^+=>])M(?![^+=<)])", re.I)


@dataclass(slots=True, eq=False)
class Reaction:
    line: int
    equation: str
    """Without blanks."""
    arrhenius: list[float]
    is_duplicate: bool = False
    plog: list[list[float]] = field(default_factory=list[list[float]])
    """The pressure, A, b and E of each PLOG line."""
    options: list[str] = field(default_factory=list[str])
    """All other keywords, and the efficiencies, each as a line."""

    def lines(self) -> Iterator[str]:
        # The comment becomes the reaction's note in the YAML.
        yield f"{self.equation} {_spelt(self.arrhenius)} !line {self.line}"
        yield from (f"PLOG/{_spelt(numbers)}/" for numbers in self.plog)
        yield from self.options
        if self.is_duplicate:
            yield "DUPLICATE"


def read_reactions(file: ChemkinFile, species: Collection[str]) -> tuple[str, list[Reaction]]:
    """The units on the line REACTIONS, and the reactions."""
    units: str | None = None
    reactions: list[Reaction] = []
    is_open = False
    for line in _continued(file.lines("reactions")):
        first, *rest = line.text.replace(",", " ").split() or [""]
        if not is_open or first.upper() in ("REAC", "REACTIONS"):
            stated = _units(file, line, [word for word in rest if "MAXSP" not in word.upper()])
            if units not in (None, stated):
                raise file.error(line.number, "a second REACTIONS section has other units")
            units, is_open = stated, True
        elif first.upper().startswith("END") and "=" not in line.text:
            is_open = False
        elif "=" in line.text:
            reactions.append(_reaction(file, line, species))
        elif reactions:
            _add_options(file, line, reactions[-1], species)
        else:
            raise file.error(line.number, f"expected a reaction, not {quote(line.text.strip())}")
    if not reactions:
        raise file.error(file.all_lines[-1].number, "the file ends without a reaction")
    return units or "", reactions


def _continued(lines: list[Line]) -> Iterator[Line]:
    """A line that ends in & goes on in the next."""
    start: Line | None = None
    for line in lines:
        whole = Line(start.number, f"{start.text[:-1]} {line.text}") if start else line
        start = whole if whole.text.endswith("&") else None
        if start is None:
            yield whole
    if start:
        yield start


def _units(file: ChemkinFile, line: Line, words: list[str]) -> str:
    units: list[str] = []
    for word in words:
        unit = next((unit for unit in _UNITS if f"{word}/".upper().startswith(unit)), None)
        if unit is None:
            raise file.error(line.number, f"{quote(word)} is no unit of Chemkin's")
        units.append(unit)
    return " ".join(units)


def _reaction(file: ChemkinFile, line: Line, species: Collection[str]) -> Reaction:
    words = words_of(line.text)
    numbers = [number for number in map(number_of, words[-3:]) if number is not None]
    equation = "".join(words[:-3])
    if len(numbers) < 3 or "=" not in equation:
        cause = f"expected an equation and its A, b and E, not {quote(' '.join(words))}"
        raise file.error(line.number, cause)

    def as_declared(term: re.Match[str]) -> str:
        if term[0] in species or term[2] in species or term[2].upper() == "M":
            return term[0]
        spelling = declared_spelling(term[2], species)
        if spelling:
            file.repaired(line.number, "a species is matched ignoring case", term[2])
        return term[1] + (spelling or term[2])

    equation = _TERM.sub(as_declared, equation)
    if equation.upper().endswith("+HV") and ARROW.split(equation)[1] != "=>":
        file.repaired(line.number, "a reaction that emits a photon is made irreversible", equation)
    return Reaction(line.number, equation, numbers)


def _add_options(
    file: ChemkinFile, line: Line, reaction: Reaction, species: Collection[str]
) -> None:
    for name, content in _OPTION.findall(_PER_MOLE.sub(r"\1", line.text)):
        keyword, words = name.upper(), words_of(content)
        if keyword.startswith("DUP") and not words:
            reaction.is_duplicate = True
        elif keyword == "END" and not words:
            continue
        elif keyword == "UNITS":
            units = _units(file, line, words).replace("CAL/", "CAL/MOLE").split()
            reaction.options += [f"UNITS/{unit}/" for unit in units]
        elif keyword == "FORD" and words:
            reactant = declared_spelling(words[0], species) or words[0]
            order = _numbers(file, line, name, " ".join(words[1:]), count=1)
            reaction.options.append(f"FORD/{reactant} {_spelt(order)}/")
        elif keyword == "PLOG":
            reaction.plog.append(_numbers(file, line, name, content, count=4))
        elif keyword in _RATE_KEYWORDS:
            reaction.options.append(f"{keyword}/{_spelt(_numbers(file, line, name, content))}/")
        elif keyword in _NOT_IN_CANTERA and name not in species:
            raise file.error(line.number, f"Cantera has nothing for the keyword {keyword}")
        else:
            _add_efficiency(file, line, reaction, name, content, species)


def _add_efficiency(
    file: ChemkinFile,
    line: Line,
    reaction: Reaction,
    name: str,
    content: str,
    species: Collection[str],
) -> None:
    efficiency = _numbers(file, line, name, content, count=1)
    collider = declared_spelling(name, species)
    if collider is None:
        file.repaired(line.number, "the efficiency of an undeclared species is skipped", name)
    elif reaction.plog or not _THIRD_BODY.search(reaction.equation):
        file.repaired(line.number, "an efficiency in a reaction without M is skipped", name)
    else:
        reaction.options.append(f"{collider}/{_spelt(efficiency)}/")


def _numbers(
    file: ChemkinFile, line: Line, name: str, content: str, count: int | None = None
) -> list[float]:
    words = words_of(content.replace(",", ", "))
    words = [word for word in words if word != ","]
    numbers = [number for number in map(number_of, words) if number is not None]
    if not words or len(numbers) < len(words) or count not in (None, len(numbers)):
        wanted = {None: "numbers", 1: "a number"}.get(count, f"{count} numbers")
        raise file.error(line.number, f"expected {wanted} between slashes after {quote(name)}")
    return numbers


def _spelt(numbers: list[float]) -> str:
    return " ".join(map(repr, numbers))
