"""Heat capacity, enthalpy, entropy and Gibbs energy of many species at many temperatures."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ....generated.chemkin import Species, ThermoDocument
from ....runtime.errors import ChemSchemaError, DocumentWarning
from ....runtime.problems import quote, warn
from ... import units
from ...common.constants import GAS_CONSTANT
from .checks import expect, shape_fault
from .composition import mass_of
from .names import Names
from .polynomials import intervals
from .sign import ROUNDED_ZERO

if TYPE_CHECKING:
    from ...units import Quantity, ScalarQuantity

Array = NDArray[np.float64]

_BLOCK_VALUES = 1 << 15
"""Results are made in blocks of this size, which stay in the processor's cache."""


class RangeWarning(DocumentWarning):
    """A temperature is outside the range of a fit, so the result is an extrapolation."""


@dataclass(frozen=True, slots=True, eq=False)
class Properties:
    """Dimensionless standard-state properties, of shape (species, temperatures)."""

    T: Array
    """In K."""
    cp_over_r: Array
    h_over_rt: Array
    s_over_r: Array

    @property
    def g_over_rt(self) -> Array:
        """The Gibbs energy over RT."""
        return self.h_over_rt - self.s_over_r


@dataclass(frozen=True, slots=True, eq=False)
class SpeciesProperties(Properties):
    """The properties of one species, in the shape of `T`, and also with units."""

    species: Species

    @property
    def cp(self) -> Quantity:
        """The molar heat capacity at constant pressure."""
        return units.quantity(GAS_CONSTANT * self.cp_over_r, "J/(mol*K)")

    @property
    def h(self) -> Quantity:
        """The molar enthalpy, which includes the enthalpy of formation at 298.15 K."""
        return units.quantity(GAS_CONSTANT * self.T * self.h_over_rt, "J/mol")

    @property
    def s(self) -> Quantity:
        """The molar entropy."""
        return units.quantity(GAS_CONSTANT * self.s_over_r, "J/(mol*K)")

    @property
    def g(self) -> Quantity:
        """The molar Gibbs energy, h - T s."""
        return units.quantity(GAS_CONSTANT * self.T * self.g_over_rt, "J/mol")

    @property
    def molar_mass(self) -> ScalarQuantity:
        """The molar mass, from the composition."""
        return molar_mass(self.species)


def molar_mass(species: Species) -> ScalarQuantity:
    """The molar mass, from the composition.

    Args:
        species: An entry. The weights of its file's ELEMENTS go before the standard ones.

    Returns:
        A pint quantity in g/mol.

    Example:
        >>> water = chemkin.find(chemkin.read("examples/chemkin-thermo.dat"), "H2O")
        >>> round(chemkin.molar_mass(water).magnitude, 3)
        18.015
    """
    expect(species, Species, "species")
    mass = mass_of(species.composition, species.atomic_weights)
    if mass is None:
        unknown = [
            s for s in species.composition if mass_of({s: 1}, species.atomic_weights) is None
        ]
        cause = (
            f"no atomic weight is known for {quote(unknown[0])}"
            if unknown
            else "it has no elements"
        )
        raise ChemSchemaError(f"{quote(species.name)} has no molar mass: {cause}")
    return units.scalar(mass, "g/mol")


@overload
def evaluate(species: Species, T: ArrayLike | Quantity | ScalarQuantity) -> SpeciesProperties: ...
@overload
def evaluate(
    species: Iterable[Species] | ThermoDocument, T: ArrayLike | Quantity | ScalarQuantity
) -> Properties: ...
def evaluate(
    species: Species | Iterable[Species] | ThermoDocument, T: ArrayLike | Quantity | ScalarQuantity
) -> Properties:
    """cp/R, h/RT, s/R and g/RT of the standard state.

    Outside an entry's range the nearest polynomial is extended, with one `RangeWarning`.

    Args:
        species: One entry, several, or a document, which stands for all its entries. Entries
            that continue one another each give the values of the whole species.
        T: Temperatures in K, or a pint quantity.

    Returns:
        For one entry, `SpeciesProperties` in the shape of `T`, which also has `cp`, `h`, `s` and
        `g` with units. Else `Properties`, with a row for each entry.

    Example:
        >>> water = chemkin.find(chemkin.read("examples/chemkin-thermo.dat"), "H2O")
        >>> print(f"{chemkin.evaluate(water, 298.15).h.m_as('kJ/mol'):.1f}")
        -241.8
    """
    temperatures = units.magnitude(T, "K")
    if not np.all(np.isfinite(temperatures) & (temperatures > 0)):
        raise ChemSchemaError("temperatures must be finite and above 0 K")
    entries = [species] if isinstance(species, Species) else _whole(_listed(species))
    cp, h, s = reduced_properties(entries, temperatures.ravel())
    _warn_of_range(entries, temperatures)
    _warn_of_sign(entries, temperatures.ravel(), cp)
    if isinstance(species, Species):
        shape = temperatures.shape
        return SpeciesProperties(
            temperatures, cp.reshape(shape), h.reshape(shape), s.reshape(shape), species
        )
    temperatures = np.atleast_1d(temperatures)
    shape = (len(entries), *temperatures.shape)
    return Properties(temperatures, cp.reshape(shape), h.reshape(shape), s.reshape(shape))


def reduced_properties(entries: Sequence[Species], t: Array) -> Array:
    """cp/R, h/RT and s/R, of shape (3, species, temperatures), whatever the entries' ranges.

    Each is a product of a matrix of coefficients and one of powers of T. With the temperatures
    sorted, species whose intervals cut them at the same places share those products.
    """
    is_sorted = bool(np.all(t[:-1] <= t[1:]))
    order = slice(None) if is_sorted else np.argsort(t)
    result = np.empty((3, len(entries), len(t)))
    step = max(1, _BLOCK_VALUES // max(len(t), 1))
    block = np.empty((3, min(step, len(entries)), len(t)))
    with np.errstate(all="ignore"):
        powers = _powers(t[order])
        for (width, *cuts), (positions, rows) in _grouped(entries, t[order].tolist()).items():
            coefficients = _as_array(rows)
            edges = [0, *cuts, len(t)]
            for start in range(0, len(positions), step):
                chosen = coefficients[start : start + step]
                for interval in range(len(edges) - 1):
                    span = slice(edges[interval], edges[interval + 1])
                    target = block[:, : len(chosen), span]
                    np.matmul(chosen[:, interval], powers[:, 9 - width :, span], out=target)
                result[:, positions[start : start + step]] = block[:, : len(chosen)]
    return result if is_sorted else result[:, :, np.argsort(np.argsort(t))]


_Group = tuple[list[int], list[list[list[float]]]]


def _grouped(entries: Sequence[Species], t: list[float]) -> dict[tuple[int, ...], _Group]:
    """Positions and coefficients, by the length of a row and by where the intervals cut `t`."""
    groups: dict[tuple[int, ...], _Group] = defaultdict(lambda: ([], []))
    for position, species in enumerate(entries):
        try:
            if fault := shape_fault(species):
                raise ChemSchemaError(f"species[{position}].{fault}")
            breaks, rows = intervals(species)
            width = len(rows[0])
            # At Tmid itself Chemkin takes the lower polynomial; Cantera the upper for NASA9.
            cut = bisect_right if width == 7 else bisect_left
            positions, coefficients = groups[(width, *[cut(t, edge) for edge in sorted(breaks)])]
        except TypeError as error:
            raise ChemSchemaError(f"species[{position}] has a value of the wrong type") from error
        positions.append(position)
        coefficients.append(rows)
    return groups


def _as_array(numbers: object) -> Array:
    try:
        return np.array(numbers, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise ChemSchemaError(f"a species holds a value that is no number: {error}") from error


def _powers(t: Array) -> Array:
    """What multiplies each of the nine coefficients in cp/R, h/RT and s/R."""
    zero, one, log = np.zeros_like(t), np.ones_like(t), np.log(t)
    inverse, t2, t3, t4 = 1 / t, t**2, t**3, t**4
    return np.array(
        [
            [inverse**2, inverse, one, t, t2, t3, t4, zero, zero],
            [-(inverse**2), log / t, one, t / 2, t2 / 3, t3 / 4, t4 / 5, inverse, zero],
            [-(inverse**2) / 2, -inverse, log, t, t2 / 2, t3 / 3, t4 / 4, zero, one],
        ]
    )


def _listed(species: object) -> list[Species]:
    if isinstance(species, ThermoDocument):
        species = species.species
    items: list[object] = list(species) if isinstance(species, Iterable) else [species]
    entries = [item for item in items if isinstance(item, Species)]
    if len(entries) < len(items):
        raise ChemSchemaError(
            "expected a Species or a list of them, such as doc.species or find(doc, name)"
        )
    return entries


def _whole(entries: list[Species]) -> list[Species]:
    try:
        counts = Counter(entry.name for entry in entries)
        if len(counts) == len(entries):
            return entries
        names = Names(entries)
        return [names.at(n) if counts[e.name] > 1 else e for n, e in enumerate(entries)]
    except (TypeError, AttributeError) as error:
        raise ChemSchemaError(f"a species has a value of the wrong type: {error}") from error


def _warn_of_sign(entries: Sequence[Species], t: Array, cp: Array) -> None:
    """Outside the range the `RangeWarning` says enough."""
    if not cp.size:
        return
    for row in np.flatnonzero(cp.min(axis=1) < ROUNDED_ZERO).tolist():
        entry = entries[row]
        negative_at = t[(cp[row] < ROUNDED_ZERO) & (entry.t_low <= t) & (t <= entry.t_high)]
        if negative_at.size:
            name = quote(str(entry.name))
            warn(f"cp of {name} is negative at {negative_at[0]:g} K, inside its range")
            return


def _warn_of_range(entries: Sequence[Species], t: Array) -> None:
    if not t.size:
        return
    coldest, hottest = float(t.min()), float(t.max())
    lows, highs = _as_array([s.t_low for s in entries]), _as_array([s.t_high for s in entries])
    # The margin allows for the rounding in a conversion from degrees Celsius.
    outside = np.flatnonzero((coldest * (1 + 1e-12) < lows) | (hottest * (1 - 1e-12) > highs))
    if outside.size:
        first, low, high = entries[outside[0]], lows[outside[0]], highs[outside[0]]
        others = f" and of {outside.size - 1} more species" if outside.size > 1 else ""
        warn(
            f"{coldest if coldest < low else hottest:g} K is outside the range of"
            f" {quote(str(first.name))} ({low:g} to {high:g} K){others};"
            " the values there are extrapolated",
            RangeWarning,
        )
