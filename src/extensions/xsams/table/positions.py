"""Where in the spectrum a line lies, from whichever measures it states."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ....generated.xsams import classes as xs
from ....runtime.errors import ChemSchemaError
from ...common.constants import SPEED_OF_LIGHT
from ...units.xsams import AtomicQuantity
from ..data.methods import Methods, rank
from ..data.spectroscopy import LENGTHS, vacuum_wavelength
from .cells import Gaps, uncertainty

_CM_PER_S = 100 * SPEED_OF_LIGHT


class Position(NamedTuple):
    wavelength_m: float | None
    wavenumber_per_cm: float | None
    frequency_Hz: float | None
    wavenumber_uncertainty_per_cm: float | None
    stated_as: str | None
    datum: xs.Datum | None
    frequency_uncertainty_Hz: float | None = None
    air_wavelength_m: float | None = None
    """Only where it is stated."""


_NOWHERE = Position(None, None, None, None, None, None)
_FIELDS_OF_MEASURE = {
    "wavenumber": ("wavenumber_per_cm", "wavenumber_uncertainty_per_cm"),
    "wavelength": ("wavelength_m", "air_wavelength_m"),
    "frequency": ("frequency_Hz", "frequency_uncertainty_Hz"),
}


def position(
    line: xs.RadiativeTransition, gaps: Gaps, methods: Methods
) -> tuple[Position, list[tuple[str, xs.Datum]], list[float | None]]:
    """A line's position, the values that it is made of, and as vacuum wavelengths the others.

    Of each measure the recommended value is taken, or else the first. A measure that is not
    stated follows from the recommended one, or else from the first of wavenumber, wavelength,
    energy and frequency.
    """
    stated = line.energy_wavelength
    if not stated:
        return _NOWHERE, [], []
    best: list[tuple[str, xs.Datum, Position]] = []
    others: list[float | None] = []
    for measure, data in _measures(stated):
        if not data:
            continue
        first, *rest = methods.best_first(data)
        if (place := _convert(line.id, first, measure, gaps)) is not _NOWHERE:
            best.append((measure, first, place))
        for datum in rest:
            others.append(_convert(line.id, datum, measure, gaps).wavelength_m)
    if not best:
        return _NOWHERE, [], others
    if len(best) > 1:
        best.sort(key=lambda each: methods.rank_of(each[1]))
    measure, leading, located = best[0]
    taken = [(measure, leading)]
    for measure, datum, place in best[1:]:
        if methods.rank_of(datum) == rank(False) != methods.rank_of(leading):
            others.append(place.wavelength_m)
        elif measure in _FIELDS_OF_MEASURE:
            fields = {name: getattr(place, name) for name in _FIELDS_OF_MEASURE[measure]}
            located = located._replace(**fields)
            taken.append((measure, datum))
    return located, taken, others


def stated_positions(line: xs.RadiativeTransition, gaps: Gaps) -> list[list[Position]]:
    """For each measure, all its values."""
    measures = _measures(line.energy_wavelength) if line.energy_wavelength else ()
    return [[_convert(line.id, datum, name, gaps) for datum in data] for name, data in measures]


def _measures(stated: xs.EnergyWavelength) -> tuple[tuple[str, Sequence[xs.Datum]], ...]:
    return (
        ("wavenumber", stated.wavenumber),
        ("wavelength", stated.wavelength),
        ("energy", stated.energy),
        ("frequency", stated.frequency),
    )


def _convert(owner: str, datum: xs.Datum, measure: str, gaps: Gaps) -> Position:
    units = datum.value.units if datum.value else None
    if units in LENGTHS or (units == "au" and measure == "wavelength"):
        return _from_length(owner, datum, gaps)
    unit = "Hz" if measure == "frequency" else "1/cm"
    # The atomic unit of a wavenumber or frequency may or may not have a factor of 2 pi.
    of: AtomicQuantity | None = "energy" if measure == "energy" else None
    value = gaps.convert(owner, datum, unit, of)
    if value is None:
        return _NOWHERE
    error = uncertainty(datum, unit, value, of)
    if unit == "Hz":
        wavenumber, frequency = value / _CM_PER_S, value
        error, error_in_hertz = error and error / _CM_PER_S, error
    else:
        wavenumber, frequency = value, value * _CM_PER_S
        error_in_hertz = error and error * _CM_PER_S
    return Position(
        _reciprocal(wavenumber), wavenumber, frequency, error, measure, datum, error_in_hertz
    )


def _from_length(owner: str, datum: xs.Datum, gaps: Gaps) -> Position:
    stated = gaps.convert(owner, datum, "m", "length")
    if stated is None:
        return _NOWHERE
    metres, stated_as = stated, "wavelength"
    if isinstance(datum, xs.Wavelength) and (datum.vacuum is False or datum.xml_extras):
        try:
            metres, stated_as = vacuum_wavelength(datum, stated)
        except ChemSchemaError as fault:
            gaps.note(owner, fault)
            return _NOWHERE
    wavenumber = _reciprocal(metres)
    if wavenumber is None:
        return Position(metres, None, None, None, stated_as, datum)
    error = uncertainty(datum, "m", stated, "length") if datum.accuracy else None
    error = None if error is None else abs(wavenumber * error / stated)
    return Position(
        metres,
        wavenumber,
        SPEED_OF_LIGHT / metres,
        error,
        stated_as,
        datum,
        error and error * _CM_PER_S,
        None if stated_as == "wavelength" else stated,
    )


def _reciprocal(value: float) -> float | None:
    """From metres to 1/cm, and back."""
    return 0.01 / value if value else None
