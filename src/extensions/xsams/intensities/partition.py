"""A species' partition function as a callable."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, overload

import numpy as np

from ....generated.xsams import classes as xs
from ....runtime.errors import ChemSchemaError
from ....runtime.node import Node
from ....runtime.problems import quote, warn
from ...common.bindings import view
from ...equations.arguments import (
    Argument,
    EquationError,
    EquationWarning,
    Numbers,
    Range,
    warn_outside,
)
from ...equations.functions import Array
from ...units import magnitude
from ...units.xsams import factor
from ..arrays.series import Folder, columns
from ..data import contents
from ..data.contents import AnyState, spin_isomer, tidy
from ..data.hyperfine import WIDEST_SPLITTING_PER_CM, split_text
from ..data.methods import Methods
from ..data.spectroscopy import KELVINS_PER_WAVENUMBER
from ..table.cells import Gaps
from ..table.species import SpeciesRow, species_rows
from ..table.states import Level, derived_weight, level

if TYPE_CHECKING:
    from pint.facets.plain import PlainQuantity

_MARGIN = 0.9
"""For the rounding of a table of Q."""


class LowestState(NamedTuple):
    energy_per_cm: float | None
    weight: float | None


@dataclass(frozen=True, slots=True, eq=False)
class PartitionCurve(ABC):
    """Q(T). Call it with a temperature or an array of them, in K or as a pint quantity."""

    species_id: str
    valid_range: Range
    """The least and the greatest temperature of the table, in K; open for a sum over states."""

    @overload
    def __call__(self, temperature: float) -> float: ...  # type: ignore[overload-overlap]
    @overload
    def __call__(self, temperature: Numbers) -> Array: ...
    @overload
    def __call__(self, temperature: PlainQuantity[Any]) -> float | Array: ...
    def __call__(self, temperature: Argument) -> float | Array:
        kelvins = magnitude(temperature, "K")
        owner = f"the partition function of {quote(self.species_id)}"
        if (kelvins <= 0).any():
            raise EquationError(
                f"{owner} needs a temperature above 0 K, not {np.nanmin(kelvins):g}"
            )
        warn_outside(owner, "T", kelvins, self.valid_range, "K")
        with np.errstate(all="ignore"):
            values = self._at(kelvins)
        return float(values) if values.ndim == 0 else values

    @abstractmethod
    def _at(self, kelvins: Array) -> Array: ...


@dataclass(frozen=True, slots=True, eq=False)
class _Interpolated(PartitionCurve):
    temperatures: Array
    values: Array

    def _at(self, kelvins: Array) -> Array:
        t, q = self.temperatures, self.values
        if len(t) == 1:
            return np.where(np.isclose(kelvins, t[0], rtol=1e-12, atol=0), q[0], np.nan)
        # Beyond the table, the power law of its last interval goes on.
        below = np.clip(np.searchsorted(t, kelvins, side="right") - 1, 0, len(t) - 2)
        power = np.log(q[below + 1] / q[below]) / np.log(t[below + 1] / t[below])
        return np.asarray(q[below] * (kelvins / t[below]) ** power)


@dataclass(frozen=True, slots=True, eq=False)
class IsomerCurve(_Interpolated):
    """Q(T) of one nuclear spin isomer."""

    isomer: str
    origin_per_cm: float
    """The energy that Q counts from, on the scale of the file's states."""
    doubt: str | None
    """Why that origin may be wrong."""


@dataclass(frozen=True, slots=True, eq=False)
class _Summed(PartitionCurve):
    energies: Array
    weights: Array

    def _at(self, kelvins: Array) -> Array:
        reduced = KELVINS_PER_WAVENUMBER * self.energies
        sums = [self.weights @ np.exp(-reduced / t) for t in kelvins.flat]
        return np.array(sums, dtype=np.float64).reshape(kelvins.shape)


def partition_function(
    species: Node,
    *,
    isomer: str | None = None,
    from_states: bool = False,
    folder: Folder = None,
) -> PartitionCurve:
    """Q(T) from a molecule's table, interpolated linearly in log Q against log T.

    Outside the table it is extrapolated in the same way, with a warning.

    Args:
        species: A molecule, or with `from_states` also an ion.
        isomer: The name of a nuclear spin isomer, such as "ortho", for that one's table.
            `lte_lines` applies such a curve to that isomer's lines alone.
        from_states: Sum g exp(-E/kT) over the species' states instead. That is right only if the
            file has all states that are populated; a download has only those of its lines.
        folder: Where a table's DataFile is.

    Example:
        >>> index = xsams.Index(xsams.read("examples/xsams-lines.xml"))
        >>> round(xsams.partition_function(index.species["XCO"])(150), 1)
        54.6
    """
    species = view(species, xs.Molecule, xs.Ion)
    key = tidy(species.species_id) or ""
    if isomer is not None and not isinstance(isomer, str):
        raise ChemSchemaError(f"expected the name of an isomer, not {type(isomer).__name__}")
    if from_states and isomer is not None:
        raise ChemSchemaError("`isomer` chooses a table, so it does not go with `from_states`")
    if from_states:
        return _summed(key, species)

    def lowest_state(reference: str | None) -> LowestState | None:
        states = (s for s in contents.states_of(species) if tidy(s.state_id) == tidy(reference))
        levels = _levels(species, list(states)[:1])
        return LowestState(levels[0].energy_per_cm, levels[0].weight) if levels else None

    return from_tables(key, contents.partition_functions(species), isomer, lowest_state, folder)


def is_same_isomer(one: str | None, other: str | None) -> bool:
    return (one and one.casefold()) == (other and other.casefold())


def from_tables(
    key: str,
    stated: Sequence[xs.PartitionFunction],
    isomer: str | None,
    lowest_state: Callable[[str | None], LowestState | None],
    folder: Folder = None,
) -> PartitionCurve:
    """That of an isomer, or with None that of the whole molecule."""
    tables = [table for table in stated if is_same_isomer(spin_isomer(table), isomer)]
    if not tables:
        others = ", ".join(dict.fromkeys(spin_isomer(table) or "the whole" for table in stated))
        wanted = " for all isomers" if stated else ""
        if isomer:
            wanted = f" for the isomer {quote(isomer)}"
        rest = f", only for: {others}" if stated else ""
        raise ChemSchemaError(f"the file has no partition function of {quote(key)}{wanted}{rest}")
    if any((table.t, table.q) != (tables[0].t, tables[0].q) for table in tables):
        choice = f"{quote(key)} has {len(tables)} partition functions; the first is taken"
        warn(choice, EquationWarning)
    curve = _interpolated(key, tables[0], folder)
    if isomer is None:
        return curve
    named = tables[0].nuclear_spin_isomer
    lowest = lowest_state(named.lowest_energy_state_ref) if named else None
    origin, assumption = _origin(curve, lowest)
    doubt = assumption and (
        f"the data do not show which energy the {isomer} partition function of {quote(key)}"
        f" counts from; it is taken to be {assumption}"
    )
    return IsomerCurve(
        key, curve.valid_range, curve.temperatures, curve.values, isomer, origin, doubt
    )


def _origin(curve: _Interpolated, lowest: LowestState | None) -> tuple[float, str | None]:
    """The energy that an isomer's Q counts from, and in words if that is only assumed.

    Counted from the isomer's lowest state, Q is never below that state's weight. Counted from
    the molecule's, the mean energy k T^2 dlnQ/dT is never below that state's energy.
    """
    if lowest is None or lowest.energy_per_cm is None:
        return 0.0, "the zero of the file's energies"
    if lowest.energy_per_cm == 0:
        return 0.0, None
    t, q = curve.temperatures, curve.values
    if len(t) > 1:
        mean_energy_kelvins = np.log(q[1] / q[0]) / (1 / t[0] - 1 / t[1])
        if mean_energy_kelvins < _MARGIN * lowest.energy_per_cm * KELVINS_PER_WAVENUMBER:
            return lowest.energy_per_cm, None
    if lowest.weight and q[0] < _MARGIN * lowest.weight:
        return 0.0, None
    return lowest.energy_per_cm, f"the isomer's lowest state, at {lowest.energy_per_cm:g} 1/cm"


def _interpolated(key: str, table: xs.PartitionFunction, folder: Folder) -> _Interpolated:
    table_columns = columns(table, folder)
    t, q = (
        table_columns.x[0].values * factor(table_columns.x[0].unit or "K", "K"),
        table_columns.y.values,
    )
    usable = (t > 0) & (q > 0) & np.isfinite(t + q)
    owner = f"the partition function of {quote(key)}"
    if not usable.any():
        raise ChemSchemaError(f"{owner} has no point with a positive T and Q")
    if not usable.all():
        left_out = f"{np.count_nonzero(~usable)} points without a positive T and Q are left out"
        warn(f"{owner}: {left_out}", EquationWarning)
    t, q = np.unique([t[usable], q[usable]], axis=1)
    if (repeated := t[1:][t[1:] == t[:-1]]).size:
        raise ChemSchemaError(f"{owner} has two values at {repeated[0]:g} K")
    return _Interpolated(key, (float(t[0]), float(t[-1])), t, q)


def _summed(key: str, species: xs.Molecule | xs.Ion) -> PartitionCurve:
    """An auxiliary state only repeats another, as the origin of energies."""
    states = [state for state in contents.states_of(species) if not contents.is_auxiliary(state)]
    levels = _each_once(_levels(species, states))
    usable = [
        (each.energy_per_cm, each.weight)
        for each in levels
        if each.energy_per_cm is not None and (each.weight or 0.0) > 0
    ]
    if not usable:
        raise ChemSchemaError(f"no state of {quote(key)} has an energy and a statistical weight")
    if len(usable) < len(levels):
        lacking = f"{len(levels) - len(usable)} of {len(levels)} states lack an energy or a weight"
        warn(
            f"the partition function of {quote(key)}: {lacking}, and are left out", EquationWarning
        )
    energies, weights = np.array(usable, dtype=np.float64).T
    return _Summed(key, (None, None), energies, weights)


def _levels(species: xs.Molecule | xs.Ion, states: Sequence[AnyState]) -> list[Level]:
    """With the weights that the tables derive."""
    if isinstance(species, xs.Molecule):
        (row,) = species_rows(species, Gaps(), Methods())
    else:
        row = SpeciesRow(None, "atom", None)
    levels = (level(state, Gaps()) for state in states)
    return [each._replace(weight=derived_weight(each, row) or each.weight) for each in levels]


def _each_once(levels: list[Level]) -> list[Level]:
    """Without the hyperfine states of a level that is also listed less split."""
    alike: dict[object, list[tuple[int, float]]] = {}
    placed: list[tuple[Level, int, list[tuple[int, float]]]] = []
    for each in levels:
        numbers = split_text(each.quantum_numbers)
        others = alike.setdefault((numbers.level, each.configuration, each.term), [])
        if numbers.level and each.energy_per_cm is not None:
            others.append((len(numbers.hyperfine), each.energy_per_cm))
        placed.append((each, len(numbers.hyperfine), others))

    def is_repeated(each: Level, depth: int, others: list[tuple[int, float]]) -> bool:
        energy = each.energy_per_cm
        return (
            depth > 0
            and energy is not None
            and any(
                other_depth < depth and abs(other_energy - energy) <= WIDEST_SPLITTING_PER_CM
                for other_depth, other_energy in others
            )
        )

    return [each for each, depth, others in placed if not is_repeated(each, depth, others)]
