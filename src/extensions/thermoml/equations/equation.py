"""An Equation element that can be called."""

# Overloads go from single numbers to arrays to quantities, and the first that fits is meant.
# mypy: disable-error-code="overload-overlap"
# pyright: reportOverlappingOverload=false

from __future__ import annotations

import re
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING, cast, overload

import numpy as np

from ....generated.thermoml.classes import Equation
from ....runtime.errors import ChemSchemaError
from ....runtime.problems import quote, warn
from ....runtime.wording import plural
from ...common.bindings import view
from ...equations.arguments import (
    Argument,
    EquationError,
    EquationWarning,
    Numbers,
    Range,
    Result,
    WithUnit,
    as_given,
    common_shape,
    nan_where_undefined,
    warn_outside,
)
from ...equations.functions import Array
from ...equations.inversion import invert_rising
from ...units import is_quantity
from ...units.differences import as_difference
from ..data.datasets import DataSet
from . import covariance
from .links import EquationVariable, known_unit, numbers_for
from .model import Arguments, Model, landmarks
from .symbols import Coefficient, spellings

if TYPE_CHECKING:
    from ...units import Quantity

_SPELLED = ("X", "Density", "TC", "lnPC")
"""The variables that a keyword may name in any of their spellings."""
_UNSTATED_LEVEL = (
    "ThermoData Engine states no level of confidence, but its covariances match 95 %, so this is"
    " about twice the standard uncertainty; set element.n_covariance_lev_of_confid = 95 to scale it"
)


class BoundEquation:
    """An equation with the coefficients, units and range that its file gives it.

    Call it with its variables in the file's order, or by symbol. Plain numbers are in the
    file's units; if any argument is a pint quantity, so is the result.
    """

    def __init__(
        self,
        number: int,
        name: str,
        element: Equation,
        dataset: DataSet,
        result: EquationVariable | None,
        inputs: Sequence[EquationVariable],
        coefficients: Sequence[Coefficient],
        make_model: Callable[[], Model],
        by_tde: bool,
    ) -> None:
        self.number: int = number
        """Its position among the report's equations, from 1."""
        self.name: str = name
        """That of its form, such as "ThermoML.Antoine.VaporPressure"."""
        self.element: Equation = element
        self.dataset: DataSet = dataset
        """The block that it stands in."""
        self.result: EquationVariable | None = result
        """The property that it gives; None if it names none."""
        self.property: str | None = result.name if result else None
        """Such as "Vapor or sublimation pressure"."""
        self.unit: str | None = result.unit if result else None
        """That of the result, as the file spells it."""
        self.variables: tuple[EquationVariable, ...] = tuple(e for e in inputs if e.default is None)
        """What a call passes, in order."""
        self.constraints: tuple[EquationVariable, ...] = tuple(
            each for each in inputs if each.default is not None
        )
        """What has a value in the file, which a call may override."""
        self.valid_range: dict[str, Range] = {each.symbol: each.valid_range for each in inputs}
        """The least and the greatest value by symbol; None where the file states none."""
        self.parameters: dict[str, float] = {str(key): value for key, value, _ in coefficients}
        """Parameters and constants by symbol, such as "TC" and "A[1]"."""
        self._coefficients = coefficients
        self._make_model = make_model
        self._by_tde = by_tde

    @cached_property
    def problem(self) -> str | None:
        """Why a call would raise an error; None if the equation can be evaluated."""
        try:
            integral = self._model.integral
        except ChemSchemaError as error:
            return str(error)
        if integral and not integral.is_fixed:
            return f"it is {integral.note}; difference() gives the change between two temperatures"
        return None

    @cached_property
    def note(self) -> str | None:
        """How the equation is read, where the file leaves that unsaid."""
        if self.problem:
            return None
        notes = [self._model.integral.note] if self._model.integral else []
        if self._model.omitted:
            notes.append(f"{', '.join(map(str, self._model.omitted))} left out, and taken as zero")
        element = element_of(self)
        if element.covariance and element.n_covariance_lev_of_confid is None:
            notes.append("the covariance states no level of confidence, and is taken as standard")
        return "; ".join(notes) or None

    @overload
    def __call__(self, /, *values: float, **by_symbol: float) -> float: ...
    @overload
    def __call__(self, /, *values: Numbers, **by_symbol: Numbers) -> Array: ...
    @overload
    def __call__(self, /, *values: WithUnit, **by_symbol: WithUnit) -> Quantity: ...
    def __call__(self, /, *values: Argument, **by_symbol: Argument) -> Result:
        """Outside the valid range it warns, and where the form is undefined the result is NaN."""
        with self._named_errors():
            self._require_constant()
            evaluated = self._evaluate(self._arguments(values, by_symbol))
            if self._output.valid_range != (None, None):
                self._warn_outside({self._output: evaluated})
            return _as_given(evaluated, [*values, *by_symbol.values()], self._output)

    @overload
    def standard_uncertainty(self, /, *values: float, **by_symbol: float) -> float: ...
    @overload
    def standard_uncertainty(self, /, *values: Numbers, **by_symbol: Numbers) -> Array: ...
    @overload
    def standard_uncertainty(self, /, *values: WithUnit, **by_symbol: WithUnit) -> Quantity: ...
    def standard_uncertainty(self, /, *values: Argument, **by_symbol: Argument) -> Result:
        """One standard deviation of the result, from the covariance of the parameters.

        A covariance with nCovarianceLevOfConfid is scaled down to that; one without is taken as
        it stands.
        """
        with self._named_errors():
            self._require_constant()
            arguments = self._arguments(values, by_symbol)
            spread, is_doubtful = covariance.standard_uncertainty(
                element_of(self), self._coefficients, self._model, arguments
            )
            if has_tde_covariance(self):
                warn(f"{self._title}: {_UNSTATED_LEVEL}", EquationWarning)
            is_defined = np.isfinite(self._evaluate(arguments))
            if (is_defined & (is_doubtful | ~np.isfinite(spread))).any():
                cause = (
                    "its covariance is inconsistent, or is rounded too coarsely for these points"
                )
                effect = "the uncertainty is unreliable, and NaN where the variance is negative"
                warn(f"{self._title}: {cause}; {effect}", EquationWarning)
            spread = np.where(is_defined & np.isfinite(spread), spread, np.nan)
            return _as_given(spread, [*values, *by_symbol.values()], self._output, is_step=True)

    @overload
    def difference(self, start: float, end: float, /, **by_symbol: float) -> float: ...
    @overload
    def difference(self, start: Numbers, end: Numbers, /, **by_symbol: Numbers) -> Array: ...
    @overload
    def difference(self, start: WithUnit, end: WithUnit, /, **by_symbol: WithUnit) -> Quantity: ...
    def difference(self, start: Argument, end: Argument, /, **by_symbol: Argument) -> Result:
        """The value at the temperature `end` less that at `start`.

        It serves also for an enthalpy or entropy whose constant of integration is unknown.
        """
        with self._named_errors():
            ends = [self._arguments((), {**by_symbol, "T": each}) for each in (start, end)]
            common_shape([*ends[0].values(), *ends[1].values()])
            evaluated = self._evaluate(ends[1]) - self._evaluate(ends[0])
            return _as_given(
                evaluated, [start, end, *by_symbol.values()], self._output, is_step=True
            )

    @overload
    def boiling_temperature(self, pressure: float) -> float: ...
    @overload
    def boiling_temperature(self, pressure: Numbers) -> Array: ...
    @overload
    def boiling_temperature(self, pressure: WithUnit) -> Quantity: ...
    def boiling_temperature(self, pressure: Argument) -> Result:
        """The temperature at which a vapour-pressure equation gives a pressure."""
        with self._named_errors():
            model, output = self._model, self._output
            if output.is_temperature and output.name.startswith("Boiling temperature"):
                return self(P=pressure)
            phases = [phase.name for phase in self.dataset.phases]
            is_melting = len(phases) > 1 and not any("gas" in name.lower() for name in phases)
            is_direct = getattr(output.series, "is_direct", False)
            if not output.name.startswith("Vapor or sub") or is_melting or not is_direct:
                raise EquationError("it is no vapour-pressure equation")
            temperature = self._variable("T")
            fixed = dict(self._arguments((), {"T": np.nan}))
            target = numbers_for(output, pressure)
            with np.errstate(all="ignore"):
                temperatures = invert_rising(
                    lambda t: model({**fixed, temperature: t}) + 0 * t,
                    target,
                    landmarks(temperature, model.symbols(fixed)),
                )
            self._warn_outside({temperature: temperatures})
            complaint = f"{self._title}: found no temperature"
            temperatures = nan_where_undefined(temperatures, {output.symbol: target}, complaint)
            return _as_given(temperatures, [pressure], temperature)

    def __getstate__(self) -> dict[str, object]:
        """The model is made of closures, which pickle cannot hold. It is made again on demand."""
        return {name: value for name, value in vars(self).items() if name != "_model"}

    def __repr__(self) -> str:
        symbols = ", ".join(each.symbol for each in self.variables)
        return (
            f"<{self._title}: {self.property}, {self.unit}, of ({symbols}); {self.dataset.system}>"
        )

    @cached_property
    def _model(self) -> Model:
        return self._make_model()

    @cached_property
    def _output(self) -> EquationVariable:
        """For use once there is a model, which has a result."""
        return cast("EquationVariable", self.result)

    @cached_property
    def _title(self) -> str:
        return f"equation {self.number} {quote(self.name)}"

    @contextmanager
    def _named_errors(self) -> Generator[None]:
        try:
            yield
        except ChemSchemaError as error:
            if not str(error).startswith(self._title):
                error.args = (f"{self._title}: {error}",)
            raise

    def _require_constant(self) -> None:
        if self.problem:
            raise EquationError(f"cannot be evaluated: {self.problem}")
        integral = self._model.integral
        if integral and integral.start is not None:
            temperature = self._variable("T")
            start, limits = np.array(integral.start), temperature.valid_range
            warn_outside(self._title, "the start of the integral", start, limits, "K")

    def _variable(self, symbol: str) -> EquationVariable:
        """By its symbol, with x1 for x[1]. The only temperature is also T, the only pressure P."""
        inputs = self.variables + self.constraints
        tests: tuple[Callable[[EquationVariable], bool], ...] = (
            lambda each: symbol == each.symbol,
            lambda each: symbol == re.sub(r"\W", "", each.symbol),
            lambda each: any({symbol, each.symbol} <= {*spellings(s)} for s in _SPELLED),
            lambda each: symbol == "T" and each.is_temperature and each.role != "property",
            lambda each: symbol in ("P", "p") and each.is_pressure and each.role != "property",
        )
        for test in tests:
            if len(matches := list(filter(test, inputs))) == 1:
                return matches[0]
        symbols = ", ".join(each.symbol for each in inputs) or "none"
        raise EquationError(f"has no variable {quote(symbol)}; its variables are {symbols}")

    def _arguments(
        self, values: Sequence[Argument], by_symbol: Mapping[str, Argument]
    ) -> Arguments:
        model, inputs = self._model, self.variables + self.constraints
        if len(values) > len(inputs):
            raise EquationError(f"takes {plural(len(inputs), 'variable')}, not {len(values)}")
        given = dict(zip(inputs, values, strict=False))
        for symbol, value in by_symbol.items():
            if (variable := self._variable(symbol)) in given:
                raise EquationError(f"got two values for {quote(variable.symbol)}")
            given[variable] = value
        # A variable that is linked to nothing, and that the form does not use, has no unit.
        arguments = {each: numbers_for(each, value) for each, value in given.items() if each.series}
        for each in model.needed:
            if each not in arguments:
                if (default := model.default(each)) is None:
                    raise EquationError(f"needs a value for {quote(each.symbol)} ({each.name})")
                arguments[each] = np.array(default)
        common_shape(arguments.values())
        return arguments

    def _evaluate(self, arguments: Arguments) -> Array:
        self._warn_outside(arguments)
        if self._model.left_over:
            unused = quote(", ".join(map(str, self._model.left_over)))
            warn(f"{self._title}: the form has no use for {unused}", EquationWarning)
        evaluated = self._model(arguments)
        evaluated = evaluated * np.ones(common_shape([evaluated, *arguments.values()]))
        by_symbol = {each.symbol: values for each, values in arguments.items()}
        return nan_where_undefined(evaluated, by_symbol, f"{self._title} is undefined")

    def _warn_outside(self, arguments: Arguments) -> None:
        for each, values in arguments.items():
            warn_outside(self._title, each.symbol, values, each.valid_range, each.unit or "")


def element_of(equation: BoundEquation) -> Equation:
    """For this package: the element in terms of the bundled classes."""
    return view(equation.element, Equation)


def model_of(equation: BoundEquation) -> Model:
    """For this package. It raises an error that names the equation if there is no model."""
    with equation._named_errors():  # pyright: ignore[reportPrivateUsage]
        return equation._model  # pyright: ignore[reportPrivateUsage]


def has_tde_covariance(equation: BoundEquation) -> bool:
    """For this package: whether the covariance is at 95 % without saying so."""
    is_unstated = element_of(equation).n_covariance_lev_of_confid is None
    return equation._by_tde and is_unstated  # pyright: ignore[reportPrivateUsage]


def variable_of(equation: BoundEquation, symbol: str) -> EquationVariable:
    """For this package: the variable that a call would take a keyword for."""
    with equation._named_errors():  # pyright: ignore[reportPrivateUsage]
        return equation._variable(symbol)  # pyright: ignore[reportPrivateUsage]


def _as_given(
    values: Array, arguments: Iterable[object], variable: EquationVariable, is_step: bool = False
) -> Result:
    quantities = list(filter(is_quantity, arguments))
    unit = known_unit(variable) if quantities else ""
    return as_given(values, quantities, as_difference(unit) if is_step else unit)
