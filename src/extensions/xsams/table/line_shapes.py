"""The table of widths and shifts: one row for each value and each fit of a line's parameter."""

from __future__ import annotations

import math
from collections.abc import Iterator

from ....generated.xsams import classes as xs
from ....runtime.errors import ChemSchemaError
from ....runtime.problems import collecting_warnings
from ...units.xsams import UNITS
from ..data.contents import tidy
from ..data.values import number, uncertainties, unit_name
from ..fits.fit import Fit, bound_fit
from ..fits.line_shapes import stated_parameters, without_logarithm
from . import conditions
from .accuracies import accuracies_text
from .catalogue import Catalogue
from .cells import FLAG, TEXT, Cells, Row, as_row, in_unit, in_unit_of, schema
from .positions import position

SCHEMA = schema(
    {
        "line_id": TEXT,
        "species_id": TEXT,
        "species": TEXT,
        "label": TEXT,
        "wavelength_m": in_unit("m"),
        "wavenumber_per_cm": in_unit("1/cm"),
        "frequency_Hz": in_unit("Hz"),
        "effect": TEXT,
        "cause": TEXT,
        "profile": TEXT,
        "parameter": TEXT,
        "value": in_unit_of("unit"),
        "uncertainty": in_unit_of("unit"),
        "unit": TEXT,
        **conditions.COLUMNS,
        "function_id": TEXT,
        "expression": TEXT,
        "coefficients": TEXT,
        "sources": TEXT,
        "recommended": FLAG,
        "accuracies": TEXT,
    }
)
_NAMES = SCHEMA.names
_LOGARITHMS = "a parameter such as log(gamma) is given as gamma, which is 10 to its power"


class LineShapeTable:
    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._environments = conditions.Environments(catalogue)

    def rows(self, line: xs.RadiativeTransition) -> Iterator[Row]:
        methods = self._catalogue.methods
        shared = self._line(line) if line.broadening or line.shifting else {}
        for holder, shape, parameter in stated_parameters(line):
            state = self._environments.conditions(line.id, holder.env_ref)
            cells: Cells = {
                **shared,
                **state._asdict(),
                "effect": "broadening" if shape else "shifting",
                "cause": tidy(holder.name),
                "profile": tidy(shape.name) if shape else None,
                "parameter": tidy(parameter.name),
                "recommended": methods.verdict(parameter.evaluation, parameter, shape, holder),
            }
            cited = (line, holder, shape, parameter)
            if parameter.value or not parameter.fit_parameters:
                stated = self._stated(line.id, parameter)
                stated["sources"] = methods.sources_text(*cited)
                yield as_row(cells | stated, _NAMES)
            for fit in parameter.fit_parameters:
                fitted = self._fitted(line.id, fit, state)
                fitted["sources"] = methods.sources_text(*cited, *fit.fit_parameter)
                yield as_row(cells | fitted, _NAMES)

    def _stated(self, owner: str, stated: xs.DatumOrFit) -> Cells:
        gaps, parameter = self._catalogue.gaps, without_logarithm(stated)
        value = number(parameter)
        if parameter is not stated and value is None:
            gaps.note(owner, f"a {stated.name} of {number(stated):g} stands for no value")
        elif parameter is not stated:
            gaps.assume(_LOGARITHMS)
        known = () if value is None else uncertainties(parameter, value)
        return {
            "parameter": tidy(parameter.name),
            "value": value,
            "uncertainty": known[0].absolute if known else None,
            "unit": unit_name(stated.value.units) if stated.value else None,
            "accuracies": accuracies_text([("value", parameter)], gaps),
        }

    def _line(self, line: xs.RadiativeTransition) -> Cells:
        catalogue = self._catalogue
        reference = None if tidy(line.species_ref) else line.upper_state_ref or line.lower_state_ref
        state = catalogue.state(line.id, reference)[1]
        species = catalogue.species_of(line.id, line.species_ref, state)
        place = position(line, catalogue.gaps, catalogue.methods)[0]
        return {
            "line_id": tidy(line.id),
            "species_id": species.id,
            "species": species.species,
            "label": species.label,
            "wavelength_m": place.wavelength_m,
            "wavenumber_per_cm": place.wavenumber_per_cm,
            "frequency_Hz": place.frequency_Hz,
        }

    def _fitted(
        self, owner: str, parameters: xs.FitParameters, state: conditions.Conditions
    ) -> Cells:
        bound, value = bound_fit(parameters, self._catalogue.functions), None
        arguments = _arguments(bound, state)
        with collecting_warnings() as doubts:
            try:
                value = bound(**arguments) if arguments is not None else None
            except ChemSchemaError as error:
                self._catalogue.gaps.note(owner, error)
        for doubt in doubts[:1]:
            self._catalogue.gaps.doubt(owner, doubt)
        stated = [(tidy(p.name), p.value) for p in parameters.fit_parameter if p.value]
        return {
            "value": None if value is None or math.isnan(value) else value,
            "unit": bound.unit,
            "function_id": bound.function_id or None,
            "expression": bound.expression or None,
            "coefficients": "; ".join(f"{name}={_with_unit(v)}" for name, v in stated) or None,
            "accuracies": accuracies_text(
                ((tidy(p.name) or "?", p) for p in parameters.fit_parameter), self._catalogue.gaps
            ),
        }


def _arguments(bound: Fit, state: conditions.Conditions) -> dict[str, float] | None:
    """An argument is told by its unit. None if the environment leaves one of them open."""
    density = state.number_density_per_cm3
    in_si = {
        "K": state.temperature_K,
        "Pa": state.pressure_Pa,
        "1/m**3": None if density is None else density * UNITS["1/cm3"].factor,
    }
    arguments: dict[str, float] = {}
    for variable in bound.arguments:
        unit = UNITS.get(variable.unit or "")
        # Taking the value out leaves a second temperature, say, without one.
        value = in_si.pop(unit.base, None) if unit else None
        if unit is None or value is None:
            return None
        arguments[variable.name] = value / unit.factor
    return arguments


def _with_unit(stated: xs.Value) -> str:
    has_unit = unit_name(stated.units) not in (None, "unitless")
    return f"{stated.value} {stated.units}" if has_unit else str(stated.value)
