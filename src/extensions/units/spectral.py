"""Typed units of the position of a spectral line, and of the energy of a state."""

from __future__ import annotations

import re
from collections.abc import Iterable
from contextlib import suppress

from ..common.constants import AVOGADRO, BOLTZMANN, PLANCK, SPEED_OF_LIGHT
from . import UnitError
from .spelling import OFFSET_UNITS, convert_typed, read_unit

JOULES_IN = {
    "J": 1.0,
    "J/mol": 1 / AVOGADRO,
    "K": BOLTZMANN,
    "1/m": PLANCK * SPEED_OF_LIGHT,
    "1/s": PLANCK,
}
"""The energy that spectroscopists mean by one of each SI unit."""

# pint takes a radian for 1, so that rad/s would be off by 2 pi.
_ANGULAR = re.compile(r"rad|rpm|rps|rev|turn|cycle")


def base_and_factor(text: str, bases: Iterable[str]) -> tuple[str, float]:
    """The first of these pint expressions that a typed unit converts to, and by what factor.

    >>> base_and_factor("GHz", ["m", "1/s"])
    ('1/s', 1000000000.0)
    """
    if text.strip() == "mHz":
        raise UnitError("'mHz' is not megahertz; write MHz")
    tried = list(bases)
    for base in tried:
        with suppress(UnitError):
            expression = read_unit(text, like=base).expression
            is_angular = base == "1/s" and _ANGULAR.search(expression)
            if expression not in OFFSET_UNITS and not is_angular:
                return base, float(convert_typed(1.0, text, base))
    raise UnitError(f"{text!r:.40} is not a unit that converts to {' or '.join(tried)}")
