"""No reactor gives out more of an element than went in."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import reduce
from operator import and_

from ....runtime.reading.places import Finding
from ...common.constants import GAS_CONSTANT
from ...units import rkd as units
from ..data import vocabulary as names
from ..data.atoms import atoms_of
from ..data.blocks import Block
from ..data.mixtures import overall, streams_at
from ..data.reporting import warning
from ..data.series import Series
from ..data.sheet import Sheet

_CLOSED_TYPES = (names.OUTLET, names.STIRRED_REACTOR, names.TIME_PROFILE)
"""In a flame, diffusion separates the elements."""
_MOST_GAIN = 2.0
"""Leaves room for errors of measurement, and for a change in the number of moles."""
_NOISY_SHARE = 0.1
"""So many samples of a time profile may be spikes."""
_TRACE = 1e-5
"""Atoms for each molecule that noise or an impurity can account for."""


def check_balance(sheet: Sheet) -> Iterator[Finding]:
    for block in sheet.measured if sheet.type in _CLOSED_TYPES else []:
        excesses = list(_excesses(block))
        tolerated = _NOISY_SHARE * len(block) if sheet.type == names.TIME_PROFILE else 0
        if len(excesses) > tolerated:
            yield excesses[0]


def _excesses(block: Block) -> Iterator[Finding]:
    inlet = {series.species: _atoms(series) for series in block.mixture}
    # One column for each species: it may have been measured twice.
    outlet = {s.species: (s, _atoms(s)) for s in block.columns if s.role == "measured"}
    for row, point in enumerate(block.source.data_point if all(inlet.values()) else ()):
        mixture = overall(streams_at(block.mixture, row) or {})
        inflow = _flow([(x, inlet[species]) for species, x in mixture.items()])
        outflow = _flow([(_fraction(block, s, row), atoms) for s, atoms in outlet.values()])
        excess = (e for e, out in outflow.items() if out > _MOST_GAIN * inflow[e] + _TRACE)
        if mixture and (element := next(excess, None)):
            message = (
                f"the measured species hold {outflow[element]:.3g} mol of {element} for each"
                f" mol of gas, but the initial mixture has only {inflow[element]:.3g}"
            )
            yield warning("element-balance", message, point)


def _atoms(series: Series) -> Counter[str]:
    """Of a sum of species, those that all of them have."""
    each = [atoms_of(link) or Counter[str]() for link in series.links]
    return reduce(and_, each) if each else Counter()


def _fraction(block: Block, series: Series, row: int) -> float:
    amount = max(series.at(row) or 0.0, 0.0)
    if series.si_unit_at(row) != units.CONCENTRATION:
        return amount
    state = (block.conditions.get(name) for name in ("pressure", "temperature"))
    pressure, temperature = (each.at(row) if each else None for each in state)
    return amount * GAS_CONSTANT * temperature / pressure if pressure and temperature else 0.0


def _flow(amounts: list[tuple[float, Counter[str]]]) -> defaultdict[str, float]:
    flow: defaultdict[str, float] = defaultdict(float)
    for amount, atoms in amounts:
        for element, count in atoms.items():
            flow[element] += amount * count
    return flow
