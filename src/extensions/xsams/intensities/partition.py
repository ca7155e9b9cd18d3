"""A species' partition function as a callable."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from ....generated.xsams import classes as xs
from ....runtime.errors import ChemSchemaError
from ....runtime.node import Node
from ....runtime.problems import quote, warn
from ...common.bindings import view
from ...common.constants import BOLTZMANN, PLANCK, SPEED_OF_LIGHT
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
from ..data.contents import AnySpecies, numerical_data, spin_isomer, tidy, weight
from ..data.values import measurement, number

if TYPE_CHECKING:
    from pint.facets.plain import PlainQuantity

KELVINS_PER_WAVENUMBER = 100 * PLANCK * SPEED_OF_LIGHT / BOLTZMANN
"""The second radiation constant, in cm K."""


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
    stated = contents.partition_functions(species)
    tables = [table for table in stated if spin_isomer(table) == isomer]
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
    return _interpolated(key, tables[0], folder)


def _interpolated(key: str, table: xs.PartitionFunction, folder: Folder) -> PartitionCurve:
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


def _summed(key: str, species: AnySpecies) -> PartitionCurve:
    """An auxiliary state only repeats another, as the origin of energies."""
    states = [
        state
        for state in contents.states_of(species)
        if not (isinstance(state, xs.MolecularState) and state.auxillary)
    ]
    levels = [
        (measurement(energy, "energy").to("1/cm"), g)
        for state in states
        if (energy := numerical_data(state).state_energy)
        and number(energy) is not None
        and (g := weight(state) or 0.0) > 0
    ]
    if not levels:
        raise ChemSchemaError(f"no state of {quote(key)} has an energy and a statistical weight")
    if len(levels) < len(states):
        lacking = f"{len(states) - len(levels)} of {len(states)} states lack an energy or a weight"
        warn(
            f"the partition function of {quote(key)}: {lacking}, and are left out", EquationWarning
        )
    energies, weights = np.array(levels, dtype=np.float64).T
    return _Summed(key, (None, None), energies, weights)
