"""Duplicate PLOG reactions of which one is negative.

Cantera interpolates the logarithm of each rate, so it takes negative terms only in a sum.
"""

from __future__ import annotations

import math
from bisect import bisect_left

from .files import ChemkinFile
from .reactions import ARROW, Reaction


def sum_negative_duplicates(file: ChemkinFile, reactions: list[Reaction]) -> list[Reaction]:
    """The reactions, with each such set as one."""
    alike: dict[object, list[Reaction]] = {}
    for reaction in reactions:
        if not reaction.options:
            alike.setdefault(_sides(reaction), []).append(reaction)
    absorbed: set[Reaction] = set()
    for duplicates in alike.values():
        if len(duplicates) > 1 and any(map(_is_negative, duplicates)):
            first = duplicates[0]
            pressures = sorted({line[0] for each in duplicates for line in each.plog})
            first.plog = [
                [pressure, *term]
                for pressure in pressures
                for each in duplicates
                for term in _terms_at(file, each, pressure)
            ]
            first.is_duplicate = False
            absorbed.update(duplicates[1:])
            repair = (
                "duplicate PLOG reactions, of which one is negative, are summed at each pressure"
            )
            file.repaired(first.line, repair, first.equation)
    return [reaction for reaction in reactions if reaction not in absorbed]


def _sides(reaction: Reaction) -> object:
    left, arrow, right = ARROW.split(reaction.equation, 1)
    return _species(left), arrow == "=>", _species(right)


def _species(side: str) -> tuple[str, ...]:
    """`2OH` and `OH+OH` are one side."""
    species: list[str] = []
    for term in side.split("+"):
        species += [term[1:]] * int(term[0]) if term[:1] in ("2", "3") else [term]
    return tuple(sorted(species))


def _is_negative(reaction: Reaction) -> bool:
    """Whether it has no positive term at one of its pressures."""
    positive = {pressure for pressure, factor, _, _ in reaction.plog if factor > 0}
    return any(factor < 0 and pressure not in positive for pressure, factor, _, _ in reaction.plog)


def _terms_at(file: ChemkinFile, reaction: Reaction, pressure: float) -> list[list[float]]:
    """A, b and E. Between two single terms, Chemkin's interpolation is itself such a term."""
    by_pressure: dict[float, list[list[float]]] = {}
    for stated, *term in reaction.plog:
        by_pressure.setdefault(stated, []).append(term)
    if not by_pressure:
        return [reaction.arrhenius]
    pressures = sorted(by_pressure)
    nearest = min(max(pressure, pressures[0]), pressures[-1])
    if nearest in by_pressure:
        return by_pressure[nearest]
    above = bisect_left(pressures, pressure)
    low, high = pressures[above - 1], pressures[above]
    first, last, *others = by_pressure[low] + by_pressure[high]
    if others or not (first[0] * last[0] > 0 and low > 0):
        cause = f"a negative PLOG duplicate cannot be summed with this one at {pressure:g} atm"
        raise file.error(reaction.line, cause)
    share = math.log(pressure / low) / math.log(high / low)
    exponent, energy = (first[k] + share * (last[k] - first[k]) for k in (1, 2))
    return [[first[0] * (last[0] / first[0]) ** share, exponent, energy]]
