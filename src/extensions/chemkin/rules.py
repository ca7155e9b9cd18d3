"""The rules that `validate` adds to what reading finds."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from ...generated.chemkin import Species
from ...runtime.problems import Problem, Severity, quote
from .data.composition import WEIGHTS, mass_of
from .data.names import Names, meaning
from .data.polynomials import QUANTITIES, intervals, jumps, reduced
from .data.sign import negative_cp
from .reading.declarations import KEYWORD, declared_weights
from .reading.reader import Parsed

_LONGEST_NAME = 16
_IN_PARENTHESES = re.compile(r"\([^()]*+\)")

_Finding = tuple[Severity, str, str]


def problems(parsed: Parsed) -> Iterator[Problem]:
    document = parsed.document
    names = Names(document.species)
    symbols = {element.symbol for element in document.elements}
    weights = declared_weights(document.elements)
    declared = {name.upper() for name in document.declared_species}
    duplicates = dict(_duplicates(names))
    for position, species in enumerate(document.species):
        findings = [
            *_temperatures(species),
            *_jumps(species),
            *_sign(species),
            *_name(species.name),
        ]
        if position in duplicates:
            findings.append(("warning", "duplicate-entry", duplicates[position]))
        if not declared or species.name.upper() in declared:
            findings += _elements(species, symbols, weights)
        line = parsed.entry_lines[position] if parsed.entry_lines else None
        for severity, code, message in findings:
            message = f"{quote(species.name)}: {message}"
            yield Problem(severity, code, message, line, f"species[{position}]")
    for position, element in enumerate(document.elements):
        if element.symbol not in WEIGHTS and element.symbol not in weights:
            message = f"{quote(element.symbol)} is not in the periodic table, and has no weight"
            yield Problem("warning", "unknown-element", message, None, f"elements[{position}]")
    yield from _declared_species(parsed, names)


def _declared_species(parsed: Parsed, names: Names) -> Iterator[Problem]:
    document = parsed.document
    seen: set[str] = set()
    for position, name in enumerate(document.declared_species):
        findings: list[_Finding] = []
        if name in seen:
            findings.append(("warning", "duplicate-declaration", "is declared more than once"))
        elif name not in names:
            findings += _name(name)
            if names.get(name) is None and document.thermo_all:
                findings.append(("error", "missing-data", "has no thermo data, despite THERMO ALL"))
            elif names.get(name) is None:
                message = "has no thermo data in this file, so a database must supply it"
                findings.append(("warning", "missing-data", message))
        seen.add(name)
        line = parsed.declaration_lines[position] if parsed.declaration_lines else None
        for severity, code, message in findings:
            message = f"{quote(name)}: {message}"
            yield Problem(severity, code, message, line, f"declared_species[{position}]")


def _temperatures(species: Species) -> Iterator[_Finding]:
    inner = [] if species.t_mid is None else [species.t_mid, *species.t_further]
    edges = [species.t_low, *inner, species.t_high]
    if not 0 <= species.t_low < species.t_high or any(a > b for a, b in pairwise(edges)):
        listed = ", ".join(f"{t:g}" for t in edges[:10])
        yield "error", "temperature-order", f"the temperatures {listed} K are not in rising order"


def _jumps(species: Species) -> Iterator[_Finding]:
    breaks, rows = intervals(species)
    for t, (below, above) in zip(breaks, pairwise(rows), strict=True):
        if t > 0 and max(steps := jumps(below, above, t)) > 1:
            sides = zip(QUANTITIES, reduced(below, t), reduced(above, t), steps, strict=True)
            listed = [f"{name} from {a:.6g} to {b:.6g}" for name, a, b, step in sides if step > 1]
            yield "warning", "discontinuity", f"a jump at {t:g} K in {', '.join(listed)}"


def _sign(species: Species) -> Iterator[_Finding]:
    if negative := negative_cp(species):
        message = f"cp is negative inside the range: cp/R is {negative[1]:.3g} at {negative[0]:g} K"
        yield "warning", "negative-cp", message


def _name(name: str) -> Iterator[_Finding]:
    if len(name) > _LONGEST_NAME:
        reason = f"has more than {_LONGEST_NAME} characters"
    elif name[:1].isdigit() or name[:1] in "+=":
        reason = "starts with a digit, + or ="
    elif "+" in _IN_PARENTHESES.sub("", name).rstrip("+-"):
        reason = "has a + that is neither at its end nor in parentheses"
    elif KEYWORD.fullmatch(name):
        reason = "is a keyword"
    else:
        return
    yield "warning", "forbidden-name", f"Chemkin forbids a name that {reason}"


def _elements(species: Species, symbols: set[str], weights: dict[str, float]) -> Iterator[_Finding]:
    for symbol in species.composition:
        if symbols and symbol not in symbols:
            yield "error", "undeclared-element", f"the element {quote(symbol)} is not declared"
        elif not symbols and symbol not in WEIGHTS:
            yield "warning", "unknown-element", f"{quote(symbol)} is not in the periodic table"
    mass, stated = mass_of(species.composition, weights), species.stated_molar_mass
    if mass and stated and abs(stated - mass) > 0.005 * abs(mass):
        message = f"the molecular weight is {stated:g}, but the composition gives {mass:g}"
        yield "warning", "molar-mass", message


def _duplicates(names: Names) -> Iterator[tuple[int, str]]:
    """The position of each entry that differs from the one that counts, and how."""
    for name in names:
        first, *later = names.candidates(name)
        for species, positions in later:
            ours, theirs = meaning(first.species), meaning(species)
            if parts := " and ".join(part for part in ours if ours[part] != theirs[part]):
                note = f" ({quote(species.note)})" if species.note else ""
                message = f"differs in {parts} from the first entry, which counts"
                yield min(positions), f"this duplicate{note} {message}"
