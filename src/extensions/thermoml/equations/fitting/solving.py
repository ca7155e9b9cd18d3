"""From points to the element of a fitted equation."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np

from .....generated.thermoml.classes import Equation
from .....runtime.problems import warn
from .....runtime.wording import plural
from ....equations import correlations
from ....equations.arguments import EquationError, EquationWarning
from ....equations.functions import Array
from ....equations.least_squares import Solution, fit_antoine, fit_linear
from ....units import magnitude
from ...data.series import PropertySeries, Series
from ..forms import full_name
from ..symbols import Key
from .elements import Link, Term, new_equation

if TYPE_CHECKING:
    from pint.facets.plain import PlainQuantity

Constant: TypeAlias = "float | PlainQuantity[Any] | None"

MAX_FITTED_TERMS = 20

_FORMS = ("Antoine", "Wagner25Linear", "Wagner36Linear", "PolynomialExpansion")
_NAMES = {
    "wagner": "Wagner25Linear",
    "polynomial": "PolynomialExpansion",
    **{name.lower(): form for form in _FORMS for name in (form, full_name(form))},
}
_EXPONENTS = {
    "Wagner25Linear": correlations.WAGNER_25_EXPONENTS,
    "Wagner36Linear": correlations.WAGNER_36_EXPONENTS,
}


class _Problem(NamedTuple):
    """A form to be fitted, in x and y, or in x and ln y for a vapour pressure."""

    solve: Callable[[Array, Array, Array], Solution]
    curve: Callable[[Array, Array], Array]
    fitted: list[Key]
    fixed: list[Term]


class Request(NamedTuple):
    form: str
    """As `fit_form` gives it."""
    terms: int
    critical_temperature: Constant
    critical_pressure: Constant

    @property
    def is_vapor_pressure(self) -> bool:
        return self.form != "PolynomialExpansion"

    @property
    def needs_critical_point(self) -> bool:
        return self.form in _EXPONENTS


def fit_form(name: str) -> str:
    """The usual name of a form that `fit_equation` can fit. Any other raises `EquationError`.

    Example:
        >>> thermoml.fit_form("wagner")
        'Wagner25Linear'
    """
    if str(name).lower() not in _NAMES:
        raise EquationError(f"can fit one of {', '.join(_FORMS)}, not {name!r}")
    return _NAMES[name.lower()]


def fitted_element(
    request: Request, columns: Sequence[tuple[PropertySeries, Series]], numbers: tuple[int, int]
) -> Equation:
    """`columns` are pairs of one property and one variable. The element links to `numbers`."""
    form, (result, variable) = request.form, columns[0]
    is_logarithmic = request.is_vapor_pressure
    is_swapped = is_logarithmic and result.unit == "K"
    if form == "PolynomialExpansion":
        problem = _polynomial(request.terms)
    elif form == "Antoine":
        problem = _antoine()
    else:
        problem = _wagner(_EXPONENTS[form], request.critical_temperature, request.critical_pressure)
    if is_logarithmic and ({result.unit, variable.unit} != {"K", "kPa"} or not result.is_direct):
        raise EquationError(
            f"{form} relates pressure and temperature, not {result.label} and {variable.label}"
        )

    y, u_y, x, u_x = np.hstack([_points(*each) for each in columns])
    span = float(x.min(initial=np.inf)), float(x.max(initial=-np.inf))
    if is_swapped:
        x, u_x, y, u_y = y, u_y, x, u_x
    if is_logarithmic:
        if not ((x > 0) & (y > 0)).all():
            raise EquationError(f"{form} needs temperatures and pressures above zero")
        y, u_y = np.log(y), u_y / y
    parameters, covariance = _solve(problem, x, y, u_x, u_y)

    symbols = ("Y", "X") if not is_logarithmic else ("T", "P") if is_swapped else ("P", "T")
    fitted = list(map(Term, problem.fitted, parameters.tolist()))
    of_result, of_variable = map(Link, symbols, numbers)
    terms = fitted + problem.fixed
    return new_equation(full_name(form), of_result, of_variable, span, terms, covariance)


def _points(result: Series, variable: Series) -> Array:
    """Rows of the property, its uncertainty, the variable and its uncertainty, which may be zero.

    A combined uncertainty has the variable's in it already.
    """
    is_combined = np.zeros(result.values.shape, dtype=np.bool_)
    for each in result.uncertainties:
        is_combined |= each.combined & np.isfinite(each.standard_above + each.standard_below)
    # An asymmetric uncertainty counts by its mean.
    own, further = (np.mean(each.error_bars(), axis=0) for each in (result, variable))
    further = np.where(is_combined | np.isnan(own), 0.0, further)
    own, further = np.nan_to_num([own, further], posinf=0.0)
    rows = np.array([result.values, own, variable.values, further])
    return rows[:, np.isfinite(rows).all(axis=0)]


def _solve(problem: _Problem, x: Array, y: Array, u_x: Array, u_y: Array) -> tuple[Array, Array]:
    freedom = len(x) - len(problem.fitted)
    if freedom < 1:
        raise EquationError(f"{len(problem.fitted)} parameters need more points than {len(x)}")
    with np.errstate(all="ignore"):
        solution = problem.solve(x, y, np.ones(len(x)))
        is_stated = (u_x > 0) | (u_y > 0)
        if not is_stated.any():
            return _checked(
                solution.parameters, solution.covariance * solution.chi_square / freedom
            )
        if not is_stated.all():
            points = plural(int((~is_stated).sum()), "point has", "points have")
            warn(f"{points} no uncertainty; the largest stated one is used", EquationWarning)
        step = 1e-7 * (np.abs(x).max() or 1.0)
        for _ in range(3):
            slope = (
                problem.curve(x, solution.parameters) - problem.curve(x - step, solution.parameters)
            ) / step
            uncertainty = np.hypot(u_y, u_x * slope)
            solution = problem.solve(x, y, np.where(is_stated, uncertainty, uncertainty.max()))
        # Points that scatter more than their uncertainties allow widen the covariance.
        return _checked(
            solution.parameters, solution.covariance * max(1.0, solution.chi_square / freedom)
        )


def _checked(parameters: Array, covariance: Array) -> tuple[Array, Array]:
    if not (np.isfinite(parameters).all() and np.isfinite(covariance).all()):
        raise EquationError("the fit gave parameters that are not finite")
    return parameters, covariance


def _indexed(count: int) -> list[Key]:
    return [Key("A", (index,)) for index in range(1, count + 1)]


def _polynomial(terms: int) -> _Problem:
    if not isinstance(terms, int | np.integer) or not 1 <= terms <= MAX_FITTED_TERMS:
        raise EquationError(f"a fitted polynomial has 1 to {MAX_FITTED_TERMS} terms, not {terms}")
    return _Problem(
        lambda x, y, u: fit_linear(x[:, None] ** np.arange(terms), y, u),
        correlations.polynomial_expansion,
        _indexed(terms),
        [Term(Key("nTerms"), int(terms), is_constant=True)],
    )


def _antoine() -> _Problem:
    keys = [Key("A"), Key("B"), Key("C")]
    return _Problem(fit_antoine, lambda t, p: np.log(correlations.antoine(t, *p)), keys, [])


def _wagner(
    exponents: tuple[float, ...],
    critical_temperature: Constant,
    critical_pressure: Constant,
) -> _Problem:
    if critical_temperature is None:
        raise EquationError("Wagner's equation needs critical_temperature, in K")
    tc = _constant(critical_temperature, "K")
    fitted, fixed, ln_pc = _indexed(len(exponents)), [Term(Key("TC"), tc)], 0.0
    if critical_pressure is None:
        fitted.append(Key("lnPC"))
    else:
        ln_pc = float(np.log(_constant(critical_pressure, "kPa")))
        fixed.append(Term(Key("lnPC"), ln_pc))

    def basis(t: Array) -> Array:
        if not t.max() <= tc:
            raise EquationError(f"the point at {t.max():g} K lies above the critical temperature")
        columns = [tc / t * (1 - t / tc) ** exponent for exponent in exponents]
        return np.column_stack([*columns, t**0][: len(fitted)])

    return _Problem(
        lambda t, y, u: fit_linear(basis(t), y - ln_pc, u), lambda t, p: basis(t) @ p, fitted, fixed
    )


def _constant(given: float | PlainQuantity[Any], unit: str) -> float:
    value = magnitude(given, unit)
    if value.ndim or not 0 < value < np.inf:
        raise EquationError(f"a critical constant is one number above zero, in {unit}, not {given}")
    return float(value)
