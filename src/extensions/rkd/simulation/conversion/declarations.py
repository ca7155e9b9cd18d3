"""The species that a kinetics file declares, and what else stands outside its reactions."""

from __future__ import annotations

import re

from .files import ChemkinFile

_KEYWORD = re.compile(r"\s*(ELEM|SPEC)(?:ENTS?|IES?)?(?!\S)", re.I)
_REACTION = re.compile(r"=.*(?:\s+[-+.\d]\S*){3}$")


def declared_species(kinetics: ChemkinFile) -> dict[str, int]:
    """The line of each, by its name."""
    lines: dict[str, list[int]] = {name: [] for name in kinetics.document.declared_species}
    if not lines:
        raise kinetics.error(1, "the file has no SPECIES section")
    for line in kinetics.lines("species"):
        for word in filter(lines.__contains__, line.text.split()):
            if lines[word]:
                kinetics.repaired(line.number, "a species declared twice counts once", word)
            lines[word].append(line.number)
    return {name: numbers[0] if numbers else 1 for name, numbers in lines.items()}


def note_layout(file: ChemkinFile) -> None:
    """Report what Cantera's converter would refuse, though it changes no number."""
    seen: set[str] = set()
    for line in file.lines("elements", "species"):
        if keyword := _KEYWORD.match(line.text):
            if keyword[1].upper() in seen:
                file.repaired(line.number, "sections with a repeated keyword are joined")
            seen.add(keyword[1].upper())
    for line in file.lines("thermo"):
        if line.text.upper().split()[0] == "THER":
            file.repaired(line.number, "THER is read as THERMO")
        if not file.entries:
            file.repaired(line.number, "the empty THERMO section is skipped")
    if surface := file.lines("surface"):
        raise file.error(surface[0].number, "surface chemistry is not simulated")
    for line in file.lines("text"):
        if file.part == "kinetics" and _REACTION.search(line.text):
            repair = "a reaction outside REACTIONS ... END does not count, as in Chemkin"
            file.repaired(line.number, repair, " ".join(line.text.split()[:-3]))
    for problem in file.problems:
        if problem.code == "stray-text":
            repair = "text after END, or outside any section or entry, is skipped"
            file.repaired(file.line_of(problem), repair)
        elif problem.code in ("missing-keyword", "bad-element", "decimal-comma", "odd-characters"):
            file.repaired(file.line_of(problem), problem.message)
