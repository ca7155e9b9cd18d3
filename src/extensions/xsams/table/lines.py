"""The table of lines."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ....generated.xsams import classes as xs
from ..data.contents import tidy
from ..data.methods import grade
from ..data.probabilities import (
    MISLABELLED_RATES,
    PLACEHOLDER_MULTIPOLE,
    has_placeholder_multipole,
    merged,
    multipole,
    per_second,
)
from ..data.spectroscopy import KELVINS_PER_WAVENUMBER, in_standard_air
from ..data.values import number, uncertainties, unit_name
from .accuracies import accuracies_text
from .catalogue import Catalogue
from .cells import (
    COUNT,
    FLAG,
    NUMBERS,
    PURE,
    TEXT,
    TEXTS,
    Layout,
    Row,
    as_array,
    as_batch,
    in_unit,
    in_unit_of,
    numbers,
    schema,
    uncertainty,
)
from .positions import position
from .states import SHOWN_LEVEL_COLUMNS

_FIRST_COLUMNS: Layout = {
    "id": TEXT,
    "species_id": TEXT,
    "species": TEXT,
    "ion_charge": COUNT,
    "inchikey": TEXT,
    "wavelength_m": in_unit("m"),
    "wavenumber_per_cm": in_unit("1/cm"),
    "frequency_Hz": in_unit("Hz"),
    "wavenumber_uncertainty_per_cm": in_unit("1/cm"),
    "position_stated_as": TEXT,
    "other_wavelengths_m": in_unit("m", NUMBERS),
    "einstein_a_per_s": in_unit("1/s"),
    "einstein_a_uncertainty_per_s": in_unit("1/s"),
    "other_einstein_a_per_s": in_unit("1/s", NUMBERS),
    "oscillator_strength": PURE,
    "weighted_oscillator_strength": PURE,
    "log10_weighted_oscillator_strength": PURE,
    "line_strength": in_unit_of("line_strength_unit"),
    "line_strength_unit": TEXT,
    "idealised_intensity": in_unit_of("idealised_intensity_unit"),
    "idealised_intensity_unit": TEXT,
    "effective_lande_factor": PURE,
    "multipole": TEXT,
    "method_id": TEXT,
    "source_ids": TEXTS,
    "lower_state_id": TEXT,
    "upper_state_id": TEXT,
}
_LATER_COLUMNS: Layout = {
    "label": TEXT,
    "frequency_uncertainty_Hz": in_unit("Hz"),
    "air_wavelength_m": in_unit("m"),
    "position_recommended": FLAG,
    "strength_recommended": FLAG,
    "log10_weighted_oscillator_strength_uncertainty": PURE,
    "log10_weighted_oscillator_strength_grade": TEXT,
    "accuracies": TEXT,
    "grades": TEXT,
    "process_codes": TEXTS,
    "catalogue_tag": COUNT,
}
_ROW_SCHEMA = schema({**_FIRST_COLUMNS, **_LATER_COLUMNS})
_ENDS = ("lower", "upper")

SCHEMA = schema(
    {
        **_FIRST_COLUMNS,
        **{f"{end}_{name}": kind for end in _ENDS for name, kind in SHOWN_LEVEL_COLUMNS.items()},
        **_LATER_COLUMNS,
        "nuclear_spin_isomer": TEXT,
        "lower_energy_K": in_unit("K"),
        "upper_energy_K": in_unit("K"),
        "upper_energy_derived": FLAG,
        "lower_weight_derived": FLAG,
        "upper_weight_derived": FLAG,
    }
)
_NOT_RECOMMENDED = "a value is marked as not recommended, and the file has no better one"


class LineTable:
    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._gaps = catalogue.gaps
        self._methods = catalogue.methods

    def batches(
        self, lines: Iterator[xs.RadiativeTransition], size: int
    ) -> Iterator[pa.RecordBatch]:
        while True:
            lower: list[int | None] = []
            upper: list[int | None] = []
            rows = [self._row(line, lower, upper) for line in islice(lines, size)]
            if not rows:
                return
            stated = as_batch(rows, _ROW_SCHEMA)
            del rows
            yield _completed(stated, self._catalogue.levels(lower), self._catalogue.levels(upper))

    def _rate(self, rate: xs.Datum | None) -> xs.Datum | None:
        if rate and rate.value and rate.value.units in MISLABELLED_RATES:
            self._gaps.assume(MISLABELLED_RATES[rate.value.units])
            return per_second(rate)
        return rate

    def _multipole(self, line: xs.RadiativeTransition, strength: xs.Probability) -> str | None:
        if has_placeholder_multipole(line):
            self._gaps.assume(PLACEHOLDER_MULTIPOLE)
            return None
        return multipole(strength)

    def _verdict(
        self, line: xs.RadiativeTransition, holder: xs.Sourced, data: list[tuple[str, xs.Datum]]
    ) -> bool | None:
        """False if any of the values is marked as not recommended."""
        verdicts = [self._methods.verdict(d.evaluation, d, holder, line) for _, d in data]
        if False in verdicts:
            self._gaps.doubt(line.id, _NOT_RECOMMENDED)
            return False
        return True if True in verdicts else None

    def _row(
        self,
        line: xs.RadiativeTransition,
        lower_rows: list[int | None],
        upper_rows: list[int | None],
    ) -> Row:
        key, convert, methods = line.id, self._gaps.convert, self._methods
        lower_id, lower = self._catalogue.state(key, line.lower_state_ref)
        upper_id, upper = self._catalogue.state(key, line.upper_state_ref)
        lower_rows.append(lower)
        upper_rows.append(upper)
        species = self._catalogue.species_of(
            key, line.species_ref, lower if upper is None else upper
        )
        place, positions, other_wavelengths = position(line, self._gaps, methods)
        strength, other_rates = merged(line.probability, methods)
        rate = self._rate(strength.transition_probability_a)
        einstein_a = convert(key, rate, "1/s", "rate")
        f, gf = strength.oscillator_strength, strength.weighted_oscillator_strength
        log_gf, lande = strength.log10_weighted_oscillator_strength, strength.effective_lande_factor
        s, intensity = strength.line_strength, strength.idealised_intensity
        log_gf_value = convert(key, log_gf, "unitless") if log_gf else None
        holder, datum = line.energy_wavelength, place.datum
        strengths = _named_strengths(strength, rate)
        values = positions + strengths
        has_verdicts = methods.has_verdicts
        has_accuracies = False
        for _, value in values:
            has_verdicts = has_verdicts or bool(value.evaluation)
            has_accuracies = has_accuracies or bool(value.accuracy)
        return (
            tidy(key),
            species.id,
            species.species,
            species.ion_charge,
            species.inchikey,
            *place[:5],
            other_wavelengths,
            einstein_a,
            uncertainty(rate, "1/s", einstein_a, "rate"),
            other_rates and [convert(key, self._rate(a), "1/s", "rate") for a in other_rates],
            f and convert(key, f, "unitless"),
            gf and convert(key, gf, "unitless"),
            log_gf_value,
            *(_as_stated(s) if s else (None, None)),
            *(_as_stated(intensity) if intensity else (None, None)),
            lande and convert(key, lande, "unitless"),
            self._multipole(line, strength)
            if strength.multipole or strength.transition_kind
            else None,
            tidy((datum and datum.method_ref) or (holder and holder.method_ref) or line.method_ref),
            methods.source_ids(
                line,
                holder,
                *[d for _, d in positions],
                strength,
                rate,
                f,
                gf,
                log_gf,
                s,
                intensity,
            ),
            lower_id,
            upper_id,
            species.label,
            place.frequency_uncertainty_Hz,
            place.air_wavelength_m,
            self._verdict(line, holder, positions) if has_verdicts else None,
            self._verdict(line, strength, strengths) if has_verdicts else None,
            _pure_uncertainty(log_gf, log_gf_value) if has_accuracies else None,
            grade(log_gf.evaluation) if log_gf and log_gf.evaluation else None,
            accuracies_text(values, self._gaps) if has_accuracies else None,
            _grades(values) if has_verdicts else None,
            _process_codes(line) if line.process_class else [],
            species.catalogue_tag,
        )


def _completed(
    stated: pa.RecordBatch, lower: pa.RecordBatch, upper: pa.RecordBatch
) -> pa.RecordBatch:
    """With the columns of the two states, and those that follow from others."""
    columns: dict[str, pa.Array[Any]] = dict(zip(stated.schema.names, stated.columns, strict=True))
    for end, levels in zip(_ENDS, (lower, upper), strict=True):
        columns |= {f"{end}_{name}": levels[name] for name in SHOWN_LEVEL_COLUMNS}
        columns[f"{end}_weight_derived"] = levels["weight_derived"].fill_null(False)
    wavenumbers = numbers(stated, "wavenumber_per_cm")
    lower_energies, upper_energies = (numbers(ends, "energy_per_cm") for ends in (lower, upper))
    with np.errstate(all="ignore"):
        sums = lower_energies + wavenumbers
        is_derived = np.isnan(upper_energies) & np.isfinite(sums) & (wavenumbers > 0)
        upper_energies = np.where(is_derived, sums, upper_energies)
        columns["upper_energy_derived"] = pa.array(is_derived)
        columns["upper_energy_per_cm"] = as_array(upper_energies)
        columns["upper_energy_K"] = as_array(upper_energies * KELVINS_PER_WAVENUMBER)
        columns["lower_energy_K"] = as_array(lower_energies * KELVINS_PER_WAVENUMBER)
    in_air = as_array(in_standard_air(numbers(stated, "wavelength_m")))
    columns["air_wavelength_m"] = pc.coalesce(stated["air_wavelength_m"], in_air)
    columns["nuclear_spin_isomer"] = _isomers(
        lower["nuclear_spin_isomer"], upper["nuclear_spin_isomer"]
    )
    return pa.RecordBatch.from_arrays([columns[name] for name in SCHEMA.names], schema=SCHEMA)


def _isomers(lower: pa.Array[Any], upper: pa.Array[Any]) -> pa.Array[Any]:
    """A line between two isomers gets both, the lower state's first: `para/ortho`."""
    if lower.null_count == len(lower):
        return upper
    pairs = zip(lower.to_pylist(), upper.to_pylist(), strict=True)
    return pa.array(["/".join(dict.fromkeys(filter(None, pair))) or None for pair in pairs], TEXT)


def _named_strengths(strength: xs.Probability, rate: xs.Datum | None) -> list[tuple[str, xs.Datum]]:
    named = (
        ("einstein_a", rate),
        ("oscillator_strength", strength.oscillator_strength),
        ("weighted_oscillator_strength", strength.weighted_oscillator_strength),
        ("log10_weighted_oscillator_strength", strength.log10_weighted_oscillator_strength),
        ("line_strength", strength.line_strength),
        ("idealised_intensity", strength.idealised_intensity),
        ("effective_lande_factor", strength.effective_lande_factor),
    )
    return [(name, datum) for name, datum in named if datum]


def _pure_uncertainty(datum: xs.Datum | None, value: float | None) -> float | None:
    """A pure number needs no conversion, whatever a database writes for "no unit"."""
    known = uncertainties(datum, value) if datum and value is not None else ()
    return known[0].absolute if known else None


def _grades(values: list[tuple[str, xs.Datum]]) -> str | None:
    graded = ((name, grade(datum.evaluation)) for name, datum in values)
    return "; ".join(f"{name}: {text}" for name, text in graded if text) or None


def _process_codes(line: xs.RadiativeTransition) -> list[str]:
    codes = (code for kind in line.process_class for code in (*kind.code, *kind.iaea_code))
    return [str(code) for code in codes if code]


def _as_stated(datum: xs.Datum) -> tuple[float | None, str | None]:
    return number(datum), unit_name(datum.value.units if datum.value else None)
