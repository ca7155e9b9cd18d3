"""Rates that follow from others: from collision strengths, and by detailed balance."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ...common.constants import BOLTZMANN, PLANCK
from ...equations.functions import Array
from ...units.xsams import UNITS, factor
from ..data.spectroscopy import KELVINS_PER_WAVENUMBER
from .cells import numbers

_ELECTRON_KG = factor("au", "kg", "mass")
_STRENGTH_TO_RATE = (
    PLANCK**2 / (2 * math.pi * _ELECTRON_KG) ** 1.5 / math.sqrt(BOLTZMANN) / UNITS["cm3/s"].factor
)
"""8.629e-6, in cm3/s times the square root of a kelvin."""


class Step(NamedTuple):
    """What changes from an initial state to a final one; NaN where that is not known."""

    energy_K: Array
    weight_ratio: Array
    """The initial state's weight over the final one's."""


def step(
    initial: pa.RecordBatch, final: pa.RecordBatch, may_have_isomers: NDArray[np.bool_]
) -> Step:
    """Within one spin isomer the nuclear weight cancels, so that 2J + 1 will do for the ratio."""
    origins, isomers = (
        list(zip(initial[name].to_pylist(), final[name].to_pylist(), strict=True))
        for name in ("energy_origin", "nuclear_spin_isomer")
    )
    has_one_origin = np.array([first == last for first, last in origins], dtype=np.bool_)
    is_one_isomer = np.array([bool(first) and first == last for first, last in isomers], np.bool_)
    with np.errstate(all="ignore"):
        gap = numbers(final, "energy_per_cm") - numbers(initial, "energy_per_cm")
        ratio = known_weights(initial, "weight") / known_weights(final, "weight")
        of_momenta = numbers(initial, "weight_from_momentum") / numbers(
            final, "weight_from_momentum"
        )
        ratio = np.where(np.isnan(ratio) & (is_one_isomer | ~may_have_isomers), of_momenta, ratio)
        return Step(np.where(has_one_origin, gap * KELVINS_PER_WAVENUMBER, np.nan), ratio)


def known_weights(rows: pa.Table | pa.RecordBatch, name: str) -> Array:
    """No state weighs zero: that stands for a weight that is not known."""
    stated = numbers(rows, name)
    return np.where(stated > 0, stated, np.nan)


def rates_of_strengths(
    strengths: Array, kelvins: Array, initial_weights: Array, change: Step
) -> tuple[Array, Array]:
    """For electrons, in cm3/s: the rate as the collision is stated, and the reverse one.

    Downward it is 8.629e-6 U / (g sqrt(T)), with the effective collision strength U and the
    weight g of the state that is left. Upward it also has the factor exp(-E/kT).
    """
    with np.errstate(all="ignore"):
        bare = _STRENGTH_TO_RATE * strengths / (initial_weights * np.sqrt(kelvins))
        forward = bare * np.exp(-np.maximum(change.energy_K, 0) / kelvins)
        reverse = bare * change.weight_ratio * np.exp(np.minimum(change.energy_K, 0) / kelvins)
    return _finite(forward), _finite(reverse)


def reverse_rates(rates: Array, kelvins: Array, change: Step) -> Array:
    """k(final to initial) = k g_initial / g_final exp((E_final - E_initial) / kT)."""
    with np.errstate(all="ignore"):
        reverse = rates * change.weight_ratio * np.exp(change.energy_K / kelvins)
    # An upward rate that was too small to be written down tells nothing of the downward one.
    is_lost = (rates == 0) & (change.energy_K > 0)
    return _finite(np.where((kelvins > 0) & ~is_lost, reverse, np.nan))


def _finite(values: Array) -> Array:
    return np.where(np.isfinite(values), values, np.nan)
