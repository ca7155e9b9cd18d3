"""The transport data of a mechanism's species."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from .files import ChemkinFile, Line, number_of, words_of
from .thermo import Chosen, declared_spelling

_GEOMETRIES = ("atom", "linear", "nonlinear")
_FIELDS = ("well-depth", "diameter", "dipole", "polarizability", "rotational-relaxation")


def transport_yaml(
    species: Mapping[str, Chosen], kinetics: ChemkinFile, database: ChemkinFile | None
) -> dict[str, str]:
    """A YAML mapping for each species that has data. The kinetics file's own come first."""
    sources = [(kinetics, kinetics.lines("transport"))]
    if database:
        sources.append((database, database.all_lines))
    mappings: dict[str, str] = {}
    for file, lines in sources:
        for name, line in _first_lines(file, lines, species).items():
            if name not in mappings:
                mappings[name] = _mapping(file, line, species[name].entry.species.composition)
    if database and not mappings:
        raise database.error(
            1, "it has neither reactions, thermo data nor the species' transport data"
        )
    if mappings:
        for name in species.keys() - mappings.keys():
            file, entry = species[name]
            repair = "a species has no transport data, so flames cannot be simulated"
            file.repaired(entry.header.number, repair, name)
    return mappings


def _first_lines(
    file: ChemkinFile, lines: list[Line], species: Mapping[str, Chosen]
) -> dict[str, Line]:
    exact: dict[str, Line] = {}
    by_case: dict[str, Line] = {}
    upper_case = {name.upper() for name in species}
    for line in _before_diffusion_fits(file, lines):
        name = line.text.split()[0]
        if name in exact:
            repair = "repeated transport data are skipped, since the first count"
            file.repaired(line.number, repair, name)
        elif name in species:
            exact[name] = line
        elif name.upper() in upper_case and (spelling := declared_spelling(name, species)):
            by_case.setdefault(spelling, line)
    for name in by_case.keys() - exact.keys():
        file.repaired(by_case[name].number, "transport data are matched ignoring case", name)
    return by_case | exact


def _before_diffusion_fits(file: ChemkinFile, lines: list[Line]) -> Iterator[Line]:
    """Some mechanisms add fits for pairs of species, which only their authors' programs read."""
    has_ended = False
    for line in lines:
        words = words_of(line.text)
        is_pair = [number_of(word) is None for word in words[1:]] == [True] + [False] * 4
        if words[0].upper() == "END":
            has_ended = True
        elif is_pair:
            repair = "the diffusion fits for pairs of species are not used"
            if has_ended:
                repair = "the diffusion fits after END are not used"
            file.repaired(line.number, repair)
            if has_ended:
                return
        elif not has_ended:
            yield line
        elif len(words) == 7 and None not in map(number_of, words[1:]):
            file.repaired(line.number, "transport data after END are read too", words[0])
            yield line
        else:
            file.repaired(line.number, "text after END is skipped")


def _mapping(file: ChemkinFile, line: Line, composition: Mapping[str, float]) -> str:
    name, *words = words_of(line.text)
    numbers = [number for number in map(number_of, words[:6]) if number is not None]
    if len(numbers) < 6 or numbers[0] not in (0, 1, 2) or min(numbers[1:3]) <= 0:
        cause = (
            "expected a geometry of 0, 1 or 2, a well depth and a diameter above 0, and 3 numbers"
        )
        raise file.error(line.number, f"the transport data of {name}: {cause}")
    if len(words) > 6:
        file.repaired(line.number, "text after the six transport numbers is skipped", name)
    stated = _GEOMETRIES[int(numbers[0])]
    geometry = _possible_geometry(stated, sum(n for atom, n in composition.items() if atom != "E"))
    if geometry != stated:
        repair = f"the geometry '{stated}' does not fit the species, and is read as '{geometry}'"
        file.repaired(line.number, repair, name)
    fields = (f"{field}: {value!r}" for field, value in zip(_FIELDS, numbers[1:], strict=True))
    return f"{{model: gas, geometry: {geometry}, {', '.join(fields)}}}"


def _possible_geometry(stated: str, atoms: float) -> str:
    if atoms <= 1:
        return "atom"
    if atoms < 3:
        return "linear"
    return "nonlinear" if stated == "atom" else stated
