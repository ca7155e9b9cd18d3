"""A function with the parameters of one fit, as a callable."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from typing import TYPE_CHECKING, overload

from ....generated.xsams import classes as xs
from ....runtime.errors import ChemSchemaError
from ....runtime.node import Node
from ....runtime.problems import quote, warn
from ...common.bindings import SchemaMismatchError, view
from ...equations.arguments import (
    Argument,
    EquationError,
    EquationWarning,
    Numbers,
    Range,
    Result,
    as_given,
    nan_where_undefined,
    warn_outside,
)
from ...equations.expression import Expression, evaluate, free_symbols
from ...equations.functions import Array
from ...units import UnitError, is_quantity, magnitude
from ...units.xsams import factor, pint_unit
from ..data.contents import tidy
from ..data.index import Ids, Index, as_index
from ..data.values import number, unit_name
from .fortran import Parsed, parse

if TYPE_CHECKING:
    from ...units import Quantity, ScalarQuantity

_NAMES_SHOWN = 20
_TYPESETTING = ("tex", "latex", "mathml")


@dataclass(frozen=True, slots=True)
class FitVariable:
    """An argument of a fit."""

    name: str
    unit: str | None
    """As XSAMS spells it. Plain numbers are taken to be in this unit."""
    limits: Range
    """The least and the greatest valid value; None for an open end."""

    @property
    def symbol(self) -> str:
        """The name, as a ThermoML equation's variable calls it."""
        return self.name

    @property
    def valid_range(self) -> Range:
        """The limits, as a ThermoML equation's variable calls them."""
        return self.limits


@dataclass(frozen=True, slots=True)
class _Formula:
    tree: Expression
    constants: Mapping[str, float]
    arguments: Mapping[str, str]
    """The argument that each of the other symbols stands for."""
    whole_divisions: tuple[str, ...]


@dataclass(frozen=True, slots=True, repr=False)
class Fit:
    """A fitted function. Call it with a number or an array for each of its arguments."""

    function_id: str
    expression: str
    unit: str | None
    """Of the result, as XSAMS spells it."""
    arguments: tuple[FitVariable, ...]
    parameters: Mapping[str, float]
    """In the units that the function declares."""
    fault: str | None
    """Why calling it will raise, if it will."""
    _formula: _Formula | None

    @property
    def problem(self) -> str | None:
        """Why a call would raise an error; None if the fit can be evaluated."""
        return self.fault

    @property
    def variables(self) -> tuple[FitVariable, ...]:
        """What a call passes, in order."""
        return self.arguments

    @property
    def valid_range(self) -> dict[str, Range]:
        """The least and the greatest value by name; None where the file states none."""
        return {variable.name: variable.limits for variable in self.arguments}

    @overload
    def __call__(self, *values: float, **named: float) -> float: ...  # type: ignore[overload-overlap]
    @overload
    def __call__(self, *values: Numbers, **named: Numbers) -> Array: ...  # type: ignore[overload-overlap]
    @overload
    def __call__(
        self,
        *values: float | Quantity | ScalarQuantity,
        **named: float | Quantity | ScalarQuantity,
    ) -> Quantity: ...
    def __call__(self, *values: Argument, **named: Argument) -> Result:
        """A pint quantity gives a quantity. Outside the limits there is a warning."""
        owner = f"function {quote(self.function_id)}"
        if self._formula is None:
            raise EquationError(f"{owner} cannot be evaluated: {self.fault}")
        given = self._by_name(values, named)
        arrays: dict[str, Array] = {}
        for variable in self.arguments:
            if variable.name in given:
                value = given[variable.name]
                array = magnitude(value, pint_unit(variable.unit) if is_quantity(value) else "")
                warn_outside(owner, variable.name, array, variable.limits, variable.unit or "")
                arrays[variable.name] = array
        if missing := set(self._formula.arguments.values()) - arrays.keys():
            raise EquationError(
                f"{owner} needs a value for {', '.join(map(quote, sorted(missing)))}"
            )
        for division in self._formula.whole_divisions[:1]:
            doubt = f"{division} is taken as a fraction, though its language would round it down"
            warn(f"{owner}: {doubt}", EquationWarning)
        symbols = {symbol: arrays[name] for symbol, name in self._formula.arguments.items()}
        result = evaluate(self._formula.tree, {**arrays, **symbols, **self._formula.constants})
        result = nan_where_undefined(result, arrays, f"{owner} is undefined")
        wants_unit = any(map(is_quantity, given.values()))
        return as_given(result, given.values(), pint_unit(self.unit) if wants_unit else "")

    def __repr__(self) -> str:
        names = ", ".join(variable.name for variable in self.arguments)
        return f"<Fit {self.function_id}({names}) = {quote(self.expression)}>"

    def _by_name(
        self, values: Sequence[Argument], named: Mapping[str, Argument]
    ) -> dict[str, Argument]:
        names = [variable.name for variable in self.arguments]
        given = dict(zip(names, values, strict=False))
        given |= {_match(name, names) or "": value for name, value in named.items()}
        if "" in given or len(given) != len(values) + len(named):
            wanted = _listed(names)
            raise EquationError(f"function {quote(self.function_id)} takes, once each: {wanted}")
        return given


def fit(parameters: Node, index: Index | Node) -> Fit:
    """Make a fit callable. If it cannot be evaluated, the error comes when it is called.

    Args:
        parameters: A collision's FitData, or any FitParameters.
        index: The document's `Index`; or the document, which is then indexed on each call.

    Example:
        >>> index = xsams.Index(xsams.read("examples/xsams-collisions.xml"))
        >>> data = index.processes["Pdissociation"].data_sets.data_set[0].fit_data[0]
        >>> k = xsams.fit(data, index)
        >>> f"{k(T=10000):.3g} {k.unit}", k.valid_range
        ('2.14e-12 cm3/s', {'T': (3000.0, 30000.0)})
    """
    return bound_fit(view(parameters, xs.FitParameters, xs.FitData), as_index(index).functions)


def bound_fit(parameters: xs.FitParameters | xs.FitData, functions: Ids[xs.Function]) -> Fit:
    held = (
        parameters.fit_parameters if isinstance(parameters, xs.FitData) else parameters
    ) or xs.FitParameters()
    function_id = tidy(held.function_ref) or ""
    text, unit = "", None
    variables: tuple[FitVariable, ...] = ()
    constants: dict[str, float] = {}
    try:
        function = view(functions[function_id], xs.Function)
        text = tidy(function.expression.value if function.expression else None) or ""
        unit = unit_name(function.y.units if function.y else None)
        declared = function.arguments.argument if function.arguments else []
        variables = tuple(_variables(declared, held.fit_argument))
        constants, faults = _constants(function, held.fit_parameter)
        if is_typeset(function):
            raise EquationError(
                f"its expression is in {_language(function)}, which is for reading only"
            )
        formula = _bind(text, _language(function).lower(), variables, constants, faults)
    except SchemaMismatchError:
        raise
    except ChemSchemaError as error:
        return Fit(function_id, text, unit, variables, constants, str(error), None)
    return Fit(function_id, text, unit, variables, constants, None, formula)


def is_typeset(function: xs.Function) -> bool:
    """Whether the expression is meant for people, as LaTeX is."""
    return _language(function).lower() in _TYPESETTING


def _language(function: xs.Function) -> str:
    return tidy(function.expression.computer_language if function.expression else None) or ""


def _variables(declared: list[xs.Argument], ranges: list[xs.Argument]) -> Iterable[FitVariable]:
    """A limit of the fit goes before that of the function."""
    names = [tidy(argument.name) or "" for argument in declared]
    # A range for an argument that the function forgot to declare still counts.
    declared = declared + [a for a in ranges if _match(tidy(a.name) or "", names) is None]
    names = [tidy(argument.name) or "" for argument in declared]
    own = {_match(tidy(argument.name) or "", names): argument for argument in ranges}
    for name, argument in zip(names, declared, strict=True):
        low, high = argument.lower_limit, argument.upper_limit
        if narrowed := own.get(name):
            scale = _scale(narrowed.units, argument.units)
            low = low if narrowed.lower_limit is None else narrowed.lower_limit * scale
            high = high if narrowed.upper_limit is None else narrowed.upper_limit * scale
        yield FitVariable(name, unit_name(argument.units), (low, high))


def _constants(
    function: xs.Function, given: list[xs.NamedDatum]
) -> tuple[dict[str, float], dict[str, str]]:
    """The value of each parameter, and for those that have none, why."""
    declared = function.parameters.parameter if function.parameters else []
    units = {tidy(parameter.name) or "": parameter.units for parameter in declared}
    constants: dict[str, float] = {}
    faults: dict[str, str] = {}
    for datum in given:
        name = tidy(datum.name) or ""
        name = _match(name, units) or name
        value = number(datum)
        if value is None:
            faults[name] = "has no readable value"
            continue
        try:
            value *= _scale(datum.value.units, units.get(name))
        except UnitError as error:
            faults[name] = f"is not in the unit that the function declares: {error}"
        if constants.setdefault(name, value) != value:
            faults[name] = "has two values"
    for name in units.keys() - constants.keys():
        faults.setdefault(name, f"has no value in this fit, which has {_listed(constants)}")
    return {name: value for name, value in constants.items() if name not in faults}, faults


def _scale(stated: str | None, declared: str | None) -> float:
    """Databases write `unitless` or `undef` for a number that is in the declared unit."""
    if {stated, declared} & {None, "undef", "unitless"}:
        return 1.0
    return factor(stated, declared)


def _bind(
    text: str,
    language: str,
    variables: Sequence[FitVariable],
    constants: Mapping[str, float],
    faults: Mapping[str, str],
) -> _Formula:
    parsed = _parsed(text)
    names = dict.fromkeys([*(variable.name for variable in variables), *constants, *faults])
    values: dict[str, float] = {}
    arguments: dict[str, str] = {}
    symbols = free_symbols(parsed.tree)
    for symbol in symbols:
        name = _match(symbol, names)
        if (symbol, name) == ("e", "E") and "E" in symbols:
            raise EquationError("'e' may be Euler's number, or 'E' in another letter case")
        if name is None and symbol.lower() in ("pi", "m_pi"):
            values[symbol] = math.pi
        elif name is None:
            raise EquationError(f"{quote(symbol)} matches none of its names: {_listed(names)}")
        elif name in faults:
            raise EquationError(f"the parameter {quote(name)} {faults[name]}")
        elif name in constants and any(variable.name == name for variable in variables):
            raise EquationError(f"{quote(name)} is both an argument and a parameter")
        elif name in constants:
            values[symbol] = constants[name]
        else:
            arguments[symbol] = name
    rounds_down = language.startswith("fortran") or language in ("c", "c++", "java")
    return _Formula(parsed.tree, values, arguments, parsed.whole_divisions if rounds_down else ())


@lru_cache(maxsize=64)
def _parsed(text: str) -> Parsed:
    """Thousands of fits share one function."""
    return parse(text)


def _listed(names: Iterable[str]) -> str:
    return ", ".join(map(quote, islice(names, _NAMES_SHOWN))) or "none"


def _match(name: str, names: Collection[str]) -> str | None:
    """The same name, or else the only one that differs from it in letter case alone."""
    if name in names:
        return name
    alike = [other for other in names if other.lower() == name.lower()]
    return alike[0] if len(alike) == 1 else None
