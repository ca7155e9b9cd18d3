"""The entries of a file that have one composition, and which of them are the more stable."""

from __future__ import annotations

from collections.abc import Mapping

from ....generated.chemkin import Species
from ...common.constants import GAS_CONSTANT, ROOM_TEMPERATURE
from .polynomials import holds_room_temperature, intervals, reduced

Atoms = frozenset[tuple[str, float]]

FAR = 20_000.0
"""A `distance` by which data on one species from two sources seldom differ."""
_ROUNDING = 1.0
"""In J/mol. Entries this close are as stable as each other."""


def atoms_key(composition: Mapping[str, float]) -> Atoms:
    return frozenset((symbol.capitalize(), n) for symbol, n in composition.items() if n)


def enthalpy_and_entropy(species: Species, t: float = ROOM_TEMPERATURE) -> tuple[float, float]:
    """In J/mol and J/(mol K)."""
    breaks, rows = intervals(species)
    _, h_over_rt, s_over_r = reduced(rows[sum(t > edge for edge in breaks)], t)
    return GAS_CONSTANT * t * h_over_rt, GAS_CONSTANT * s_over_r


def at_room_temperature(species: Species) -> tuple[float, float] | None:
    """The enthalpy of formation and the entropy; None if the entry's range is far from 298 K."""
    is_covered = holds_room_temperature(species.t_low, species.t_high)
    return enthalpy_and_entropy(species) if is_covered else None


def common_temperature(first: Species, second: Species) -> float | None:
    """298.15 K if both entries hold there, or else the lowest temperature at which they do."""
    if at_room_temperature(first) and at_room_temperature(second):
        return ROOM_TEMPERATURE
    lowest = max(first.t_low, second.t_low, 1.0)
    return lowest if lowest < min(first.t_high, second.t_high) else None


def is_same_phase(first: str, second: str) -> bool:
    """A blank phase is a gas, and C stands for solids and liquids alike."""
    phases = {first.upper() or "G", second.upper() or "G"}
    return len(phases) == 1 or phases in ({"C", "S"}, {"C", "L"})


def is_rival(other: Species, chosen: Species) -> bool:
    """Whether `other` has the same atoms and phase, and is as stable or more so."""
    atoms = atoms_key(chosen.composition)
    if not atoms or atoms != atoms_key(other.composition):
        return False
    t = common_temperature(other, chosen)
    if t is None or not is_same_phase(other.phase, chosen.phase):
        return False
    return enthalpy_and_entropy(other, t)[0] <= enthalpy_and_entropy(chosen, t)[0] + _ROUNDING


def differences(entry: Species, other: Species) -> tuple[float, float] | None:
    """The entry's enthalpy and entropy less the other's, at `common_temperature`."""
    t = common_temperature(entry, other)
    if t is None:
        return None
    (h, s), (other_h, other_s) = enthalpy_and_entropy(entry, t), enthalpy_and_entropy(other, t)
    return h - other_h, s - other_s


def distance(delta_h: float, delta_s: float) -> float:
    """How unlike two entries are, in J/mol."""
    return abs(delta_h) + ROOM_TEMPERATURE * abs(delta_s)


def kilojoules(joules: float) -> str:
    return f"{round(joules / 1000, 1) + 0.0} kJ/mol"


def enthalpy_text(species: Species) -> str:
    values = at_room_temperature(species)
    return kilojoules(values[0]) if values else "no data at 298 K"
