"""Which thermo entry each declared species gets."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from .....runtime.problems import collecting_warnings, quote
from .....runtime.wording import and_more
from .files import ChemkinFile, Entry, chemkin, number_of

_UNREADABLE = ("damaged-entry", "no-polynomial")
_NAMED_ENTRY = re.compile(r"the entry (['\"])(.+?)\1 cannot be read")
_T_MID_COLUMNS = slice(65, 78)


class Chosen(NamedTuple):
    file: ChemkinFile
    entry: Entry


def choose_entries(declared: Mapping[str, int], files: list[ChemkinFile]) -> dict[str, Chosen]:
    """As in Chemkin, the first entry counts, and the kinetics file, `files[0]`, comes first."""
    chosen: dict[str, Chosen] = {}
    for file in files:
        wanted = declared.keys() - chosen.keys()
        for name, entries in _by_declared_name(file, declared).items():
            if name in wanted:
                chosen[name] = Chosen(file, entries[0])
                _note_repairs(file, name, entries)
    for file in files:
        _check_unreadable(file, declared, chosen)
    if lacking := [name for name in declared if name not in chosen]:
        where = f"in {files[1].path}" if len(files) > 1 else "here, and no thermo file is given"
        names = quote(lacking[0]) + and_more(len(lacking) - 1)
        raise files[0].error(
            declared[lacking[0]], f"the species {names} has no thermo data {where}"
        )
    return {name: chosen[name] for name in declared}


def thermo_yaml(kinetics: ChemkinFile, chosen: Mapping[str, Chosen]) -> str:
    """The entries under their declared names, with the weights of the declared isotopes."""
    species = [
        entry.species.model_copy(update={"name": name, "section": None, "source": None})
        for name, (_, entry) in chosen.items()
    ]
    document = kinetics.document.model_copy(update={"species": species, "sections": []})
    # The export's advice is for those who convert a database.
    with collecting_warnings():
        return (chemkin().export(document, ".yaml") or b"").decode()


def declared_spelling(name: str, declared: Collection[str]) -> str | None:
    """Case is ignored where that leaves no doubt."""
    if name in declared:
        return name
    alike = [each for each in declared if each.upper() == name.upper()]
    return alike[0] if len(alike) == 1 else None


def _by_declared_name(file: ChemkinFile, declared: Collection[str]) -> dict[str, list[Entry]]:
    exact: dict[str, list[Entry]] = {}
    by_case: dict[str, list[Entry]] = {}
    upper_case = {name.upper() for name in declared}
    for entry in file.entries:
        name = entry.species.name
        if name.upper() in upper_case and (spelling := declared_spelling(name, declared)):
            (exact if spelling == name else by_case).setdefault(spelling, []).append(entry)
        elif entry.problems:
            file.repaired(
                entry.header.number, "a faulty entry that no species uses is skipped", name
            )
    return by_case | exact


def _note_repairs(file: ChemkinFile, name: str, entries: list[Entry]) -> None:
    (species, header, problems), *repeats = entries
    if species.name != name:
        file.repaired(header.number, "an entry's name is matched ignoring case", species.name)
    for problem in problems:
        file.repaired(file.line_of(problem), problem.message)
    numbers = [number_of(word) for word in header.text[_T_MID_COLUMNS].split()]
    if species.stated_molar_mass and numbers[:1] == [species.stated_molar_mass]:
        repair = "the number in Tmid's columns is read as the molecular weight"
        if species.t_mid:
            repair += f", and Tmid as {species.t_mid:g} K"
        file.repaired(header.number, repair, name)
    for repeat in repeats:
        kind = "repeated" if _numbers(repeat.species) == _numbers(species) else "different"
        repair = f"a {kind} entry for a species is skipped, since the first counts"
        file.repaired(repeat.header.number, repair, name)


def _numbers(species: Any) -> tuple[object, ...]:
    return species.composition, species.t_mid, species.coefficients


def _check_unreadable(
    file: ChemkinFile, declared: Collection[str], chosen: Mapping[str, Chosen]
) -> None:
    """No other entry may take the place of one that Chemkin would have used."""
    for problem in file.problems:
        if problem.code not in _UNREADABLE:
            continue
        line, named = file.line_of(problem), _NAMED_ENTRY.match(problem.message)
        if named is None:
            file.repaired(line, "lines that belong to no entry are skipped")
            continue
        name = declared_spelling(named[2], declared)
        if name is not None and not _comes_before(chosen.get(name), file, line):
            raise file.error(line, problem.message)
        file.repaired(line, "a faulty entry that no species uses is skipped", named[2])


def _comes_before(chosen: Chosen | None, file: ChemkinFile, line: int) -> bool:
    if chosen is None:
        return False
    if chosen.file is file:
        return chosen.entry.header.number < line
    return chosen.file.part == "kinetics"
