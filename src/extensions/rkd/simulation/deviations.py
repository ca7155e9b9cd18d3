"""How far a simulated value is from the measured one, in standard deviations."""

from __future__ import annotations

import math
from typing import NamedTuple

from ...common.constants import GAS_CONSTANT
from ...units import rkd as units
from ..cases.case import Case
from ..data.uncertainties import Uncertainty, Value


class Sigma(NamedTuple):
    size: float
    """In the unit of the value, or a fraction."""
    is_relative: bool
    note: str | None = None

    def absolute(self, measured: float) -> float:
        return self.size * abs(measured) if self.is_relative else self.size

    def deviation(self, measured: float, simulated: float) -> float | None:
        """RKD takes a relative error as an absolute one of the natural logarithm."""
        if not math.isfinite(measured):
            return None
        if not self.is_relative:
            return (simulated - measured) / self.size
        if measured > 0 and simulated > 0:
            return (math.log(simulated) - math.log(measured)) / self.size
        return None


def sigma_of(
    value: Value, case: Case, simulated: float | None, default: float | None
) -> Sigma | None:
    """The evaluated one, else an uncertainty that says how many it spans, else the default."""
    other_side = "plus" if simulated is not None and simulated < value.value else "minus"
    bounds = (bound for bound in value.uncertainties if bound.bound != other_side)
    for stated in (value.standard_deviation, *bounds):
        if stated and stated.sigma_range and (sigma := _from(stated, value, case)):
            return sigma
    return Sigma(default, True, "sigma is the default") if default else None


def _from(stated: Uncertainty, value: Value, case: Case) -> Sigma | None:
    size = stated.value / (stated.sigma_range or 1.0)
    if not 0 < size < math.inf:
        return None
    if stated.kind == "relative" or stated.unit == value.unit:
        return Sigma(size, stated.kind == "relative")
    is_fraction = (stated.unit, value.unit) == (units.MOLE_FRACTION, units.CONCENTRATION)
    if is_fraction and case.pressure and case.temperature:
        density = case.pressure / (GAS_CONSTANT * case.temperature)
        return Sigma(size * density, False, "sigma is a mole fraction times the initial p/RT")
    return None
