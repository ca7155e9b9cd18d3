"""The elements that hold a new column's numbers and their uncertainties."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ....generated.thermoml import classes
from ...common.authoring import AuthoringError
from ...units.thermoml import ONE, split_name
from ..data.assessments import LOWEST_LEVEL
from ..data.uncertainty import Floats
from .data import Data, Numbers, convert, plain_numbers, significant_digits


class Entries:
    """One column in ThermoML's unit, under the number that it was given."""

    def __init__(
        self,
        data: Data,
        full_name: str,
        own: int,
        power: float | None = None,
        is_ratio: bool = False,
    ) -> None:
        unit = ONE if is_ratio else split_name(full_name, power)[1]
        if data.unit == unit.text and unit.expression in (None, ONE.expression):
            # Such as ln(kPa), which is no unit to convert from.
            data = replace(data, unit=None)
        self.data = data
        self.number = own
        self._unit = unit.expression
        values = convert(data, data.values, self._unit)
        self.is_single = values.ndim == 0
        self.values: list[float] = np.atleast_1d(values).tolist()
        self._standard = self._uncertainties(data.standard_uncertainty)
        self._expanded = self._uncertainties(data.expanded_uncertainty)
        self._bars = [
            [self._uncertainties(side) for side in sides or (None, None)]
            for sides in (data.standard_error_bars, data.expanded_error_bars)
        ]
        self._lower, self._upper = (
            self._by_point(each, "limit") for each in (data.lower_limit, data.upper_limit)
        )
        self._stated_digits = self._sized(plain_numbers(data.digits), "count of digits")
        factor, level = data.coverage_factor, data.level_of_confidence
        if factor is not None and not 0 < factor < math.inf:
            raise AuthoringError(f"{data.name}: a coverage factor must be positive")
        if level is not None and not LOWEST_LEVEL <= level <= 100:
            raise AuthoringError(f"{data.name}: a level of confidence is in percent, such as 95")
        self._factor = None if factor is None else float(factor)
        self._level = None if level is None else float(level)
        self._is_assessed = any(map(self._has_uncertainty, range(len(self.values))))

    def property_assessments(self) -> dict[str, Any]:
        if not self.data.combined or not self._is_assessed:
            return {"prop_uncertainty": self.assessments()}
        combined = classes.CombinedAssessment(
            n_comb_uncert_assess_num=1,
            e_comb_uncert_eval_method=(
                classes.CombinationMethod.PROPAGATION_OF_EVALUATED_STANDARD_UNCERTAINTIES
            ),
            n_comb_coverage_factor=self._factor,
            n_comb_uncert_lev_of_confid=self._level,
        )
        return {"combined_uncertainty": [combined]}

    def assessments(self) -> list[classes.UncertaintyAssessment]:
        whole = classes.UncertaintyAssessment(n_uncert_assess_num=1, **self._coverage())
        return [whole] if self._is_assessed else []

    def constraint_fields(self) -> dict[str, Any]:
        whole = classes.ConstrUncertainty(**self._coverage(), **self._amounts(0))
        return {
            "n_constraint_number": self.number,
            "n_constraint_value": self._required(0),
            "n_constr_digits": self._digits(0),
            "constr_uncertainty": [whole] if self._is_assessed else [],
        }

    def variable_value(self, point: int) -> classes.VariableValue:
        part = classes.VarUncertainty(n_uncert_assess_num=1, **self._amounts(point))
        return classes.VariableValue(
            n_var_number=self.number,
            n_var_value=self._required(point),
            n_var_digits=self._digits(point),
            var_uncertainty=[part] if self._has_uncertainty(point) else [],
        )

    def property_value(self, point: int) -> classes.PropertyValue | None:
        value = classes.PropertyValue(n_prop_number=self.number, prop_limit=self._limit(point))
        if not math.isnan(self.values[point]):
            value.n_prop_value, value.n_prop_digits = self.values[point], self._digits(point)
        elif value.prop_limit is None:
            return None
        standard_bars, expanded_bars = (
            None
            if below[point] is above[point] is None
            else classes.AsymmetricUncertainty(
                n_positive_value=above[point], n_negative_value=below[point]
            )
            for below, above in self._bars
        )
        if self._has_uncertainty(point) and self.data.combined:
            combined = classes.CombinedUncertainty(
                n_comb_uncert_assess_num=1,
                n_comb_std_uncert_value=self._standard[point],
                n_comb_expand_uncert_value=self._expanded[point],
                asym_comb_std_uncert=standard_bars,
                asym_comb_expand_uncert=expanded_bars,
            )
            value.combined_uncertainty.append(combined)
        elif self._has_uncertainty(point):
            part = classes.PropUncertainty(
                n_uncert_assess_num=1,
                asym_std_uncert=standard_bars,
                asym_expand_uncert=expanded_bars,
                **self._amounts(point),
            )
            value.prop_uncertainty.append(part)
        return value

    def _limit(self, point: int) -> classes.PropLimit | None:
        lower, upper = self._lower[point], self._upper[point]
        bounds = [each for each in (lower, upper) if each is not None]
        if len(bounds) + (not math.isnan(self.values[point])) > 1:
            raise AuthoringError(f"{self.data.name}: point {point + 1} takes a value or one limit")
        if not bounds:
            return None
        return classes.PropLimit(
            n_prop_lower_limit_value=lower,
            n_prop_upper_limit_value=upper,
            n_prop_limit_digits=significant_digits(bounds[0]),
        )

    def _uncertainties(self, given: Numbers | None) -> list[float | None]:
        by_point = self._by_point(given, "uncertainty")
        if any(each < 0 for each in filter(None, by_point)):
            raise AuthoringError(f"{self.data.name}: an uncertainty cannot be negative")
        return by_point

    def _by_point(self, given: Numbers | None, what: str) -> list[float | None]:
        if given is None:
            return [None] * len(self.values)
        return self._sized(convert(self.data, given, self._unit, difference=what != "limit"), what)

    def _sized(self, numbers: Floats, what: str) -> list[float | None]:
        size = len(self.values)
        if numbers.ndim and len(numbers) != size:
            raise AuthoringError(f"{self.data.name}: expected one {what}, or {size}")
        return [None if math.isnan(x) else x for x in np.broadcast_to(numbers, size).tolist()]

    def _required(self, point: int) -> float:
        if math.isnan(self.values[point]):
            raise AuthoringError(f"{self.data.name}: the value at point {point + 1} is missing")
        return self.values[point]

    def _digits(self, point: int) -> int:
        return int(self._stated_digits[point] or significant_digits(self.values[point]))

    def _has_uncertainty(self, point: int) -> bool:
        columns = (self._standard, self._expanded, *self._bars[0], *self._bars[1])
        return any(each[point] is not None for each in columns)

    def _coverage(self) -> dict[str, Any]:
        return {"n_coverage_factor": self._factor, "n_uncert_lev_of_confid": self._level}

    def _amounts(self, point: int) -> dict[str, Any]:
        standard, expanded = self._standard[point], self._expanded[point]
        return {"n_std_uncert_value": standard, "n_expand_uncert_value": expanded}


def points(properties: list[Entries], variables: list[Entries]) -> list[classes.NumValues]:
    if not properties:
        raise AuthoringError("a data set needs at least one property")
    sizes = [(each.data.name, len(each.values)) for each in properties + variables]
    if len({size for _, size in sizes}) > 1:
        listed = ", ".join(f"{name} has {size}" for name, size in sizes)
        raise AuthoringError(f"the columns differ in length: {listed}")
    rows = []
    for point in range(sizes[0][1]):
        values = list(filter(None, (each.property_value(point) for each in properties)))
        if not values:
            raise AuthoringError(f"no property has a value at point {point + 1}")
        conditions = [each.variable_value(point) for each in variables]
        rows.append(classes.NumValues(variable_value=conditions, property_value=values))
    return rows
