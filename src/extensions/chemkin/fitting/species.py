"""One species: fitted to a table, or to its own polynomials."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, cast

import numpy as np
from numpy.typing import ArrayLike
from pydantic import ValidationError

from ....generated.chemkin import Species
from ....runtime.errors import ChemSchemaError, DocumentWarning
from ....runtime.problems import quote, warn
from ... import units
from ...common.constants import GAS_CONSTANT, ROOM_TEMPERATURE
from ..data.checks import checked_species, first_error
from ..data.evaluation import Array, RangeWarning, reduced_properties
from ..data.polynomials import edges, holds_room_temperature, intervals
from ..data.sign import negative_cp
from .change import LARGE_CP, change
from .least_squares import Anchor, Polynomials, fit, fit_one, relative

if TYPE_CHECKING:
    from ...units import Quantity, ScalarQuantity

Range = tuple[float, float]

_POINTS = 160
_MONATOMIC_CP = 2.5
_LARGEST = 1e30
"""Beyond this a temperature or a heat capacity is a mistake, and would overflow."""


class FitWarning(DocumentWarning):
    """Fitted polynomials are far from what they were fitted to, or the data look wrong."""


def fit_species(
    name: str,
    composition: Mapping[str, float],
    T: ArrayLike | Quantity,
    cp: ArrayLike | Quantity,
    h_298: float | ScalarQuantity,
    s_298: float | ScalarQuantity,
    *,
    t_mid: float | ScalarQuantity | None = None,
    phase: str = "G",
    note: str = "",
) -> Species:
    """A NASA7 entry from a table of heat capacities, valid over the range of the table.

    cp, its slope, h and s are continuous at Tmid, and h and s are exact at 298.15 K. A table of
    fewer than nine temperatures gives one polynomial, unless `t_mid` is given. Missing a point
    by more than 2 % gives a `FitWarning`. Any number may be a pint quantity.

    Args:
        name: Of at most 18 characters, without blanks.
        composition: Atoms by element symbol, such as `{"C": 1, "H": 4}`.
        T: Temperatures in K. If they do not reach 298.15 K there is a `RangeWarning`.
        cp: The heat capacity of the standard state at each, in J/(mol K).
        h_298: The enthalpy of formation at 298.15 K, in J/mol.
        s_298: The standard entropy at 298.15 K, in J/(mol K).
        t_mid: Where the polynomials meet, in K. By default, where the worst error is least.
        phase: `G`, `L` or `S`.
        note: A source or a date.

    Example:
        >>> T, cp = [298.15, 400, 600, 800, 1000], [29.12, 29.25, 30.11, 31.43, 32.70]
        >>> nitrogen = chemkin.fit_species("N2", {"N": 2}, T, cp, h_298=0, s_298=191.61)
        >>> print(f"{chemkin.evaluate(nitrogen, 1000).s.m_as('J/(mol*K)'):.1f}")
        228.2
    """
    t, cp_over_r = _table(T, cp)
    low, high = float(t.min()), float(t.max())
    h = _number(h_298, "J/mol", "h_298") / GAS_CONSTANT / ROOM_TEMPERATURE
    anchor = Anchor(ROOM_TEMPERATURE, h, _number(s_298, "J/(mol*K)", "s_298") / GAS_CONSTANT)
    polynomials = fit(t, cp_over_r, anchor, _inside(t_mid, low, high))
    fields = {"name": name, "composition": composition, "phase": phase, "note": note}
    try:
        species = Species.model_validate(fields | _fields(polynomials, low, high))
    except ValidationError as invalid:
        raise ChemSchemaError(first_error(invalid)) from None
    species.composition = {s.capitalize(): n for s, n in species.composition.items() if n}
    if not holds_room_temperature(low, high):
        warn(
            f"the table of {quote(name)} covers {low:g} to {high:g} K, so h and s rest on a cp"
            " that is extrapolated to 298.15 K",
            RangeWarning,
        )
    if doubt := _doubt(species, t, cp_over_r):
        warn(f"{quote(name)}: {doubt}", FitWarning)
    return species


def refit(
    species: Species,
    t_range: Sequence[float] | Quantity | None = None,
    t_mid: float | ScalarQuantity | None = None,
) -> Species:
    """A NASA7 entry fitted to another: to repair a jump, to convert NASA9, or to move Tmid.

    cp, its slope, h and s are continuous at Tmid. h and s are kept exactly at 298.15 K, or at the
    nearer end of a range that does not reach it. A change of more than 2 % in cp, or of 0.1 in
    h/RT or s/R, gives a `FitWarning`.

    Args:
        species: A NASA7 or NASA9 entry, which is not changed.
        t_range: The lowest and highest temperature, in K. By default, the entry's. What lies
            beyond the entry's range is cut off, with a `RangeWarning`.
        t_mid: Where the polynomials meet, in K. By default, where the worst error is least.

    Example:
        >>> water = chemkin.find(chemkin.read("examples/chemkin-thermo.dat"), "H2O")
        >>> moved = chemkin.refit(water, (300, 2500), t_mid=1200)
        >>> moved.t_low, moved.t_mid, moved.t_high
        (300.0, 1200.0, 2500.0)
    """
    species = checked_species(species)
    wanted = None if t_range is None else checked_range(t_range)
    low, high = covered(species, wanted)
    result = refitted(species, (low, high), _inside(t_mid, low, high))
    if wanted and wanted != (low, high):
        message = f"{quote(species.name)} has no data beyond {low:g} to {high:g} K"
        warn(f"{message}, so that is the range of the fit", RangeWarning)
    if (difference := change(species, result)) and difference.is_large:
        warn(f"the refit changes {quote(species.name)} much: by up to {difference}", FitWarning)
    return result


def checked_range(t_range: Sequence[float] | Quantity) -> Range:
    ends = _numbers(t_range, "K", "t_range")
    if ends.shape != (2,) or not 0 <= ends[0] < ends[1]:
        raise ChemSchemaError("t_range: expected the lowest and the highest temperature, in K")
    return float(ends[0]), float(ends[1])


def covered(species: Species, wanted: Range | None) -> Range:
    """The part of a wanted range for which an entry has data."""
    limits = edges(species)
    if limits != sorted(limits) or not 0 <= limits[0] < limits[-1] < _LARGEST or limits[-1] <= 1:
        raise ChemSchemaError(f"the temperatures of {quote(species.name)} do not rise")
    low, high = wanted or (0.0, math.inf)
    low, high = max(low, species.t_low), min(high, species.t_high)
    if max(low, 1.0) >= high:
        own = f"{species.t_low:g} to {species.t_high:g} K"
        raise ChemSchemaError(f"{quote(species.name)} has data only for {own}")
    return low, high


def refitted(species: Species, t_range: Range, t_mid: float | None) -> Species:
    """`refit` with no warnings. A `t_mid` outside the range gives one polynomial."""
    low, high = t_range
    breaks, rows = intervals(species)
    spans = zip([0.0, *breaks], [*breaks, math.inf], rows, strict=True)
    used = [row for start, end, row in spans if start < high and end > low]
    is_split = t_mid is not None and low < t_mid < high
    if all(row == used[0] for row in used) and not any(used[0][:-7]):
        # It is one quartic already.
        rows = [used[0][-7:] for _ in range(1 + is_split)]
        polynomials = Polynomials(t_mid if is_split else None, rows)
    else:
        t, cp_over_r, anchor = _samples(species, max(low, 1.0), high, t_mid if is_split else None)
        if is_split or t_mid is None:
            polynomials = fit(t, cp_over_r, anchor, t_mid, breaks)
        else:
            polynomials = fit_one(t, cp_over_r, anchor)
    if polynomials.t_mid is None and t_mid is None and species.t_mid and low < species.t_mid < high:
        polynomials = Polynomials(species.t_mid, [polynomials.rows[0], list(polynomials.rows[0])])
    return species.model_copy(update=_fields(polynomials, low, high) | {"nasa9": None}, deep=True)


def _samples(
    species: Species, low: float, high: float, t_mid: float | None
) -> tuple[Array, Array, Anchor]:
    # Chebyshev's spacing, denser at the ends, brings least squares near the least worst error.
    spacing = (1 - np.cos(np.linspace(0, np.pi, _POINTS))) / 2
    grids = [low + (high - low) * spacing, low * (high / low) ** spacing[1:-1:2]]
    if t_mid:
        grids += [np.linspace(max(low, 1.0), t_mid, 6), np.linspace(t_mid, high, 6)]
    t = np.sort(np.concatenate(grids))
    at = ROOM_TEMPERATURE
    at = at if holds_room_temperature(low, high) else min(max(at, low), high)
    cp_over_r = reduced_properties([species], t)[0, 0]
    # An end of the range may be where the next polynomial takes over.
    inside = at if at == ROOM_TEMPERATURE else at * (1 + (1e-14 if at == low else -1e-14))
    _, h, s = reduced_properties([species], np.array([inside]))[:, 0, 0].tolist()
    if not np.all(np.abs([*cp_over_r, h, s]) < _LARGEST):
        raise ChemSchemaError(f"the polynomials of {quote(species.name)} overflow in their range")
    return t, cp_over_r, Anchor(at, h, s)


def _fields(polynomials: Polynomials, low: float, high: float) -> dict[str, object]:
    limits = {"t_low": low, "t_mid": polynomials.t_mid, "t_high": high}
    return {**limits, "t_further": [], "coefficients": polynomials.rows}


def _table(T: ArrayLike | Quantity, cp: ArrayLike | Quantity) -> tuple[Array, Array]:
    t, values = _numbers(T, "K", "T"), _numbers(cp, "J/(mol*K)", "cp")
    if t.ndim != 1 or t.shape != values.shape:
        raise ChemSchemaError(
            f"T and cp must be lists of one length, not of the shapes {t.shape} and {values.shape}"
        )
    if len(np.unique(t)) < 2:
        raise ChemSchemaError("T: a fit needs at least two temperatures")
    if t.min() <= 0 or values.min() < 0:
        raise ChemSchemaError("T must be above 0 K, and cp must not be negative")
    return t, values / GAS_CONSTANT


def _numbers(value: object, unit: str, argument: str) -> Array:
    try:
        numbers = units.magnitude(cast("ArrayLike", value), unit)
    except units.UnitError as error:
        raise units.UnitError(f"{argument}: {error}") from error
    if not np.all(np.abs(numbers) < _LARGEST):
        raise ChemSchemaError(f"{argument}: expected finite numbers, with none missing")
    return numbers


def _number(value: object, unit: str, argument: str) -> float:
    numbers = _numbers(value, unit, argument)
    if numbers.size != 1:
        raise ChemSchemaError(f"{argument}: expected one number, not {numbers.size}")
    return float(numbers.item())


def _inside(t_mid: object, low: float, high: float) -> float | None:
    if t_mid is None:
        return None
    value = _number(t_mid, "K", "t_mid")
    if not low < value < high:
        raise ChemSchemaError(f"t_mid: {value:g} K is not inside the range {low:g} to {high:g} K")
    return value


def _doubt(species: Species, t: Array, cp_over_r: Array) -> str | None:
    if species.phase.upper() == "G" and cp_over_r.min() < (1 - LARGE_CP) * _MONATOMIC_CP:
        least = GAS_CONSTANT * cp_over_r.min()
        return f"no ideal gas has a cp as low as {least:.4g} J/(mol K); check the unit and phase"
    errors = np.abs(relative(reduced_properties([species], t)[0, 0] - cp_over_r, cp_over_r))
    if errors.max() > LARGE_CP:
        return f"the fit misses cp by {100 * errors.max():.3g} % at {t[errors.argmax()]:g} K"
    if negative := negative_cp(species):
        return f"between the points the fitted cp is negative, as at {negative[0]:g} K"
    return None
