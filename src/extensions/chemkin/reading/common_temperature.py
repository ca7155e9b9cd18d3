"""What the third number of a NASA7 entry's first line means. Continuity is the witness."""

from __future__ import annotations

from typing import NamedTuple

from ..data.composition import Composition, is_molar_mass
from ..data.polynomials import mismatch, only_row
from .entries import USUAL_T_MID, Context, Fault
from .header import Temperatures

_ROUND_TEMPERATURES = range(100, 6000, 50)
_CLOSE = 0.01
"""Of the usual tolerance: only polynomials that were made to meet come so near."""


class Ranges(NamedTuple):
    t_mid: float | None
    t_high: float
    rows: list[list[float]]
    weight: float | None
    fault: Fault | None = None


def settle(
    stated: Temperatures,
    t_low: float,
    t_high: float,
    rows: list[list[float]],
    composition: Composition,
    context: Context,
) -> Ranges:
    low, high = rows
    third, weight = stated.third, stated.weight
    if third is not None and t_low < third < t_high and third.is_integer():
        return Ranges(third, t_high, rows, weight)

    default = context.defaults.t_mid if context.defaults else USUAL_T_MID
    are_two = low != high and any(low) and any(high)

    def meet(t: float) -> bool:
        return are_two and mismatch(low, high, t) <= 1

    fault = None
    if third is not None and weight is None:
        is_inside = t_low <= third <= t_high
        # A whole number inside the range is Tmid, even if it happens to be the mass too.
        is_mass = is_molar_mass(third, composition, context.weights)
        is_mass = is_mass and not (is_inside and third.is_integer())
        if is_mass or stated.is_spelt_as_weight:
            at_default = min(mismatch(low, high, t) for t in (default, USUAL_T_MID))
            at_third = mismatch(low, high, third)
            if not is_inside:
                is_weight = is_mass or not (third.is_integer() and third > 0)
            elif are_two and min(at_default, at_third) <= 1:
                is_weight = at_default < at_third and (is_mass or at_third > 1)
            else:
                is_weight = is_mass
                if are_two:
                    meaning = "the molecular weight" if is_mass else "Tmid"
                    message = f"{third:g} may be Tmid or the molecular weight; read as {meaning}"
                    fault = Fault("ambiguous-entry", message)
            if is_weight:
                third, weight = None, third
        elif not is_inside and not meet(third):
            # A constant heat capacity only fills the place of an upper interval.
            is_fitted = are_two and any(high[1:5]) and third > t_high > t_low
            if is_fitted and 5 * mismatch(low, high, t_high) < mismatch(low, high, third):
                message = f"Tmid and Thigh have changed places; read with Tmid = {t_high:g} K"
                return Ranges(t_high, third, rows, None, Fault("repaired-entry", message))
            if t_low < default < t_high and meet(default):
                message = (
                    f"{third:g} is no Tmid for this range; the polynomials meet at {default:g} K"
                )
                return Ranges(default, t_high, rows, None, Fault("repaired-entry", message))

    if third is not None:
        if are_two and not t_low < third < t_high:
            message = (
                f"Tmid = {third:g} K is not inside the temperature range {t_low:g} to {t_high:g} K,"
                " so one of two distinct sets of coefficients is not used"
            )
            fault = Fault("unused-coefficients", message)
        return Ranges(third, t_high, rows, weight, fault)

    if weight is not None and not meet(default) and meet(USUAL_T_MID):
        default = USUAL_T_MID
    is_unknown = weight is not None and are_two and not meet(default)
    if is_unknown and (meeting := _meeting_point(low, high, t_low, t_high)):
        message = f"no Tmid is given; the polynomials meet at {meeting:g} K, not at {default:g} K"
        return Ranges(meeting, t_high, rows, weight, Fault("repaired-entry", message))
    is_split = t_low < default < t_high
    if are_two and not (context.defaults and is_split) and not meet(default):
        message = f"no Tmid is given, and the polynomials do not meet at the default, {default:g} K"
        fault = fault or Fault("ambiguous-entry", message)
    if is_split and low != high:
        return Ranges(default, t_high, rows, weight, fault)
    return Ranges(None, t_high, [only_row(low, high, is_below=default >= t_high)], weight, fault)


def _meeting_point(
    low: list[float], high: list[float], t_low: float, t_high: float
) -> float | None:
    """With a weight in Tmid's place, Burcat's database states another Tmid only in its prose."""
    inside = (float(t) for t in _ROUND_TEMPERATURES if t_low < t < t_high)
    gap, t = min(((mismatch(low, high, t), t) for t in inside), default=(1.0, None))
    return t if gap < _CLOSE else None
