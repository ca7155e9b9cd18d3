"""Whether the energies of a line's states agree with the line."""

from __future__ import annotations

import math
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from ....generated.xsams import classes as xs
from ....runtime.problems import quote
from ....runtime.reading.places import Finding
from ....runtime.wording import plural
from ...common.bindings import view
from ..data import contents
from ..data.contents import numerical_data, tidy
from ..data.index import Index
from ..data.spectroscopy import SHORTEST_IN_AIR_M, convert_spectral
from ..data.versions import version_of
from ..table.cells import Gaps, uncertainty
from ..table.positions import stated_positions

_COVERAGE = 3.0
"""How many times its stated accuracy a value may be off."""
_SINGLE_PRECISION = 2.0**-23
"""Some databases keep their numbers so, and print more digits than they have."""


class _Span(NamedTuple):
    """A value in 1/cm, and how far off it may be."""

    value: float
    slack: float
    origin: str | None = None


class _Fault(NamedTuple):
    size: float
    line: xs.RadiativeTransition
    detail: str


def check_energies(document: xs.XSAMSData, index: Index) -> Iterator[Finding]:
    """Each kind of fault once, at its worst line, since a database repeats it."""
    gaps, is_old = Gaps(), version_of(document) == "0.3"
    levels = {
        key: _level(view(state, xs.AtomicState, xs.MolecularState), gaps)
        for key, state in index.states.items()
    }
    swapped: list[_Fault] = []
    apart: list[_Fault] = []
    for line in contents.lines(document):
        upper = levels.get(tidy(line.upper_state_ref) or "")
        lower = levels.get(tidy(line.lower_state_ref) or "")
        if upper is None or lower is None or upper.origin != lower.origin:
            continue
        gap, slack = upper.value - lower.value, upper.slack + lower.slack
        for places in _places(line, gaps):
            if not places or any(_agrees(place, abs(gap), slack, is_old) for place in places):
                continue
            sizes = f"{places[0].value:.10g} 1/cm, and its states are {abs(gap):.10g} 1/cm apart"
            share = abs(places[0].value - abs(gap)) / max(abs(places[0].value), abs(gap))
            apart.append(_Fault(share, line, f"lies at {sizes}"))
            break
        if gap < 0:
            detail = f"has its upper state {-gap:.10g} 1/cm below its lower one"
            swapped.append(_Fault(-gap, line, detail))
    for code, faults, what in (
        ("upper-below-lower", swapped, "an upper state below the lower one"),
        ("position-mismatch", apart, "a position that disagrees with the states' energies"),
    ):
        if faults:
            _, line, detail = max(faults, key=lambda fault: fault.size)
            count = plural(len(faults), "line has", "lines have")
            worst = "at worst, " if len(faults) > 1 else ""
            message = f"{count} {what}; {worst}{quote(line.id or '')} {detail}"
            yield Finding("warning", code, message, line)


def _level(state: contents.AnyState, gaps: Gaps) -> _Span | None:
    datum = numerical_data(state).state_energy
    energy = gaps.convert(None, datum, "1/cm", "energy")
    if datum is None or energy is None or not math.isfinite(energy):
        return None
    origin = tidy(datum.energy_origin) if isinstance(datum, xs.StateEnergy) else None
    error = uncertainty(datum, "1/cm", energy, "energy")
    return _Span(energy, _slack(datum, energy, error), origin)


def _places(line: xs.RadiativeTransition, gaps: Gaps) -> list[list[_Span]]:
    """By measure, since each goes into a column of its own and so must agree by itself."""
    return [
        [
            _Span(nu, _slack(place.datum, nu, place.wavenumber_uncertainty_per_cm))
            for place in places
            if place.datum and (nu := place.wavenumber_per_cm) is not None and math.isfinite(nu)
        ]
        for places in stated_positions(line, gaps)
    ]


def _slack(datum: xs.Datum, value: float, error: float | None) -> float:
    """Beside the accuracy, one unit of the last digit, since some databases cut digits off."""
    stated = datum.value.value
    rounding = 0.0
    if stated and math.isfinite(stated):
        last_digit = 10.0 ** min(0, int(Decimal(repr(stated)).normalize().as_tuple().exponent))
        rounding = abs(value) * max(last_digit / abs(stated), _SINGLE_PRECISION)
    return rounding + _COVERAGE * (error or 0.0)


def _agrees(place: _Span, gap: float, slack: float, is_old: bool) -> bool:
    """Version 0.3 cannot say that a wavelength is in air."""
    if abs(place.value - gap) <= place.slack + slack:
        return True
    if not is_old or not 0 < place.value < 0.01 / SHORTEST_IN_AIR_M:
        return False
    from_air = float(convert_spectral(1 / place.value, "cm", "1/cm", from_air=True))
    return abs(from_air - gap) <= place.slack + slack
