"""What a LAMDA file holds, and its text."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ..data.spectroscopy import KELVINS_PER_WAVENUMBER

PARTNER_NUMBERS = {"H2": 1, "para-H2": 2, "ortho-H2": 3, "electron": 4, "H": 5, "He": 6, "H+": 7}
"""The partners that the format knows, and the number that stands for each."""

# Fortran's free format ends a word at a comma, a slash or a space, and repeats it after a star.
_NOT_IN_A_WORD = re.compile(r"[^A-Za-z0-9.+=_-]")


class Level(NamedTuple):
    energy_per_cm: float
    weight: float
    quantum_numbers: Mapping[str, str]


class Line(NamedTuple):
    upper: int
    """Levels are numbered from 1."""
    lower: int
    einstein_a_per_s: float
    frequency_Hz: float


class Partner(NamedTuple):
    name: str
    title: str
    temperatures_K: Sequence[float]
    rates_cm3_per_s: Mapping[tuple[int, int], Sequence[float]]
    """Downward, by the upper and the lower level."""


class Contents(NamedTuple):
    species: str
    mass_amu: float
    levels: Sequence[Level]
    lines: Sequence[Line]
    partners: Sequence[Partner]
    notes: Sequence[str]


def lamda_text(contents: Contents) -> str:
    """Readers count the lines, so each comment but the last ones must be exactly where it is."""
    rows = [
        "!MOLECULE",
        contents.species,
        "!MOLECULAR WEIGHT",
        _number(contents.mass_amu),
        *_levels(contents.levels),
        *_lines(contents.lines, contents.levels),
        "!NUMBER OF COLL PARTNERS",
        str(len(contents.partners)),
        *(row for partner in contents.partners for row in _rates(contents.species, partner)),
        "!NOTES",
        *(f"! {note}" for note in contents.notes),
    ]
    return "".join(row.encode("ascii", "replace").decode() + "\n" for row in rows)


def _levels(levels: Sequence[Level]) -> Iterator[str]:
    """Each is labelled with the quantum numbers in which the levels differ."""
    all_names = dict.fromkeys(name for level in levels for name in level.quantum_numbers)
    names = [n for n in all_names if len({level.quantum_numbers.get(n) for level in levels}) > 1]
    yield "!NUMBER OF ENERGY LEVELS"
    yield str(len(levels))
    yield f"!LEVEL + ENERGIES(cm^-1) + WEIGHT + {'_'.join(names) or 'LEVEL'}"
    for place, level in enumerate(levels, start=1):
        label = "_".join(level.quantum_numbers.get(name, "x") for name in names) or str(place)
        energy, weight = _number(level.energy_per_cm), _number(level.weight)
        yield f"{place:5} {energy:>18} {weight:>7}  {_NOT_IN_A_WORD.sub('.', label)}"


def _lines(lines: Sequence[Line], levels: Sequence[Level]) -> Iterator[str]:
    yield "!NUMBER OF RADIATIVE TRANSITIONS"
    yield str(len(lines))
    yield "!TRANS + UP + LOW + EINSTEINA(s^-1) + FREQ(GHz) + E_u(K)"
    for place, line in enumerate(lines, start=1):
        rate, gigahertz = _rate(line.einstein_a_per_s), _number(line.frequency_Hz / 1e9)
        kelvins = levels[line.upper - 1].energy_per_cm * KELVINS_PER_WAVENUMBER
        yield f"{place:5} {line.upper:5} {line.lower:5} {rate} {gigahertz:>18} {kelvins:11.3f}"


def _rates(species: str, partner: Partner) -> Iterator[str]:
    yield "!COLLISIONS BETWEEN"
    yield f"{PARTNER_NUMBERS[partner.name]} {species} + {partner.name}, {partner.title}"
    yield "!NUMBER OF COLL TRANS"
    yield str(len(partner.rates_cm3_per_s))
    yield "!NUMBER OF COLL TEMPS"
    yield str(len(partner.temperatures_K))
    yield "!COLL TEMPS"
    yield " ".join(f"{_number(kelvins):>7}" for kelvins in partner.temperatures_K)
    yield "!TRANS + UP + LOW + COLLRATES(cm^3 s^-1)"
    for place, ((upper, lower), rates) in enumerate(sorted(partner.rates_cm3_per_s.items()), 1):
        yield f"{place:5} {upper:5} {lower:5} {' '.join(map(_rate, rates))}"


def _number(value: float) -> str:
    """With all digits that a database gives, and without the noise of a unit's conversion."""
    return repr(float(f"{value:.14g}"))


def _rate(value: float) -> str:
    return f"{value:.6e}"
