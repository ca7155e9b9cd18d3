"""How far a simulated value is from the measured one, in standard deviations."""

from __future__ import annotations

import math
from typing import NamedTuple

from ...common.constants import GAS_CONSTANT
from ...units import rkd as units
from ..cases.case import Case
from ..data.uncertainties import Uncertainty, Value
from ..data.vocabulary import SPECIES_AMOUNTS
from .options import Options

LEAST_SHARE = 1e-30
"""Of the measured value. On a log scale, a simulated 0 counts as this."""


class Sigma(NamedTuple):
    size: float
    """In the unit of the value, or a fraction."""
    is_relative: bool
    notes: tuple[str, ...] = ()
    floor: float = 0.0
    """The least that a relative sigma comes to, in the unit of the value."""

    def absolute(self, measured: float) -> float:
        return self.size * abs(measured) if self.is_relative else self.size

    def deviation(self, measured: float, simulated: float) -> float | None:
        """RKD takes a relative error as an absolute one of the natural logarithm."""
        if not math.isfinite(measured):
            return None
        if not self.is_relative:
            return (simulated - measured) / self.size
        if not measured > 0:
            return None
        # Below this value the floor is the larger sigma, and the scale goes on linearly.
        lowest = self.floor / self.size or LEAST_SHARE * measured
        on_log_scale = (math.log(max(simulated, lowest)) - math.log(measured)) / self.size
        if self.floor and simulated < lowest:
            return on_log_scale + (simulated - lowest) / self.floor
        return on_log_scale


def sigma_of(value: Value, case: Case, simulated: float | None, options: Options) -> Sigma | None:
    """None if neither the file nor the options give one."""
    sigma = _stated(value, case, simulated, options.sigma_range)
    if sigma is None and options.default_sigma:
        sigma = Sigma(options.default_sigma, True, ("sigma is the default",))
    if sigma is None:
        return None
    floor = _floor(value, case, options.detection_limit)
    if floor > sigma.absolute(max(value.value, 0.0)):
        return Sigma(floor, False, ("sigma is the detection limit",))
    if sigma.is_relative and simulated == 0 and value.value > 0 and not floor:
        note = f"the simulated 0 counts as {LEAST_SHARE:g} of the measured value"
        return sigma._replace(notes=(*sigma.notes, note))
    return sigma._replace(floor=floor)


def _stated(
    value: Value, case: Case, simulated: float | None, assumed_range: float | None
) -> Sigma | None:
    """The evaluated one, else an uncertainty that states its range, else one that does not."""
    other_side = "plus" if simulated is not None and simulated < value.value else "minus"
    bounds = [bound for bound in value.uncertainties if bound.bound != other_side]
    for stated in (value.standard_deviation, *bounds):
        if (
            stated
            and stated.sigma_range
            and (sigma := _from(stated, stated.sigma_range, value, case))
        ):
            return sigma
    for stated in bounds:
        if assumed_range and (sigma := _from(stated, assumed_range, value, case)):
            note = f"the uncertainty is taken as {assumed_range:g} sigma"
            return sigma._replace(notes=(*sigma.notes, note))
    return None


def _from(stated: Uncertainty, sigma_range: float, value: Value, case: Case) -> Sigma | None:
    size = stated.value / sigma_range
    if not 0 < size < math.inf:
        return None
    if stated.kind == "relative" or stated.unit == value.unit:
        return Sigma(size, stated.kind == "relative")
    is_fraction = (stated.unit, value.unit) == (units.MOLE_FRACTION, units.CONCENTRATION)
    if is_fraction and (density := _density(case)):
        return Sigma(size * density, False, ("sigma is a mole fraction times the initial p/RT",))
    return None


def _floor(value: Value, case: Case, detection_limit: float | None) -> float:
    if detection_limit is None or value.name not in SPECIES_AMOUNTS:
        return 0.0
    return detection_limit * (_density(case) if value.unit == units.CONCENTRATION else 1.0)


def _density(case: Case) -> float:
    """Of the initial gas, in mol/m^3; 0 if the file does not tell."""
    if not (case.pressure and case.temperature):
        return 0.0
    return case.pressure / (GAS_CONSTANT * case.temperature)
