"""The forms that can be fitted: in x and y, or in T and ln p for a vapour pressure."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np

from ....equations import correlations
from ....equations.arguments import EquationError
from ....equations.functions import Array
from ....equations.least_squares import fit_antoine
from ....equations.regression import Family, linear_family
from ....units import magnitude
from ..forms import full_name
from ..symbols import Key
from .elements import Term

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


class Problem(NamedTuple):
    family: Family
    fitted: list[Key]
    fixed: list[Term]
    critical_temperature: float = np.inf
    """Where the curve ends."""
    richer: Family | None = None
    """With more terms, to tell a form that is too simple from points that are wrong."""


class Request(NamedTuple):
    form: str
    """As `fit_form` gives it."""
    terms: int
    critical_temperature: Constant
    critical_pressure: Constant
    robust: bool

    @property
    def is_vapor_pressure(self) -> bool:
        return self.form != "PolynomialExpansion"

    @property
    def needs_critical_point(self) -> bool:
        return self.form in _EXPONENTS

    def problem(self) -> Problem:
        if self.needs_critical_point:
            return _wagner(_EXPONENTS[self.form], self.critical_temperature, self.critical_pressure)
        return _antoine() if self.is_vapor_pressure else _polynomial(self.terms)


def fit_form(name: str) -> str:
    """The usual name of a form that `fit_equation` can fit. Any other raises `EquationError`.

    Example:
        >>> thermoml.fit_form("wagner")
        'Wagner25Linear'
    """
    if str(name).lower() not in _NAMES:
        raise EquationError(f"can fit one of {', '.join(_FORMS)}, not {name!r}")
    return _NAMES[name.lower()]


def _indexed(count: int) -> list[Key]:
    return [Key("A", (index,)) for index in range(1, count + 1)]


def _polynomial(terms: int) -> Problem:
    if not isinstance(terms, int | np.integer) or not 1 <= terms <= MAX_FITTED_TERMS:
        raise EquationError(f"a fitted polynomial has 1 to {MAX_FITTED_TERMS} terms, not {terms}")
    return Problem(
        linear_family(lambda x: x[:, None] ** np.arange(terms)),
        _indexed(terms),
        [Term(Key("nTerms"), int(terms), is_constant=True)],
        richer=linear_family(lambda x: x[:, None] ** np.arange(terms + 1)),
    )


def _antoine() -> Problem:
    family = Family(
        fit_antoine,
        lambda t, parameters: np.log(correlations.antoine(t, *parameters)),
        # A + B/(T + C) is nearly a parabola in 1/T.
        lambda t: t[:, None] ** -np.arange(3.0),
    )
    richer = linear_family(lambda t: np.column_stack([t**0, 1 / t, np.log(t), t, t**2]))
    return Problem(family, [Key("A"), Key("B"), Key("C")], [], richer=richer)


def _wagner(
    exponents: tuple[float, ...], critical_temperature: Constant, critical_pressure: Constant
) -> Problem:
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
        columns = [tc / t * (1 - t / tc) ** exponent for exponent in exponents]
        return np.column_stack([*columns, t**0][: len(fitted)])

    return Problem(linear_family(basis, ln_pc), fitted, fixed, tc)


def _constant(given: float | PlainQuantity[Any], unit: str) -> float:
    value = magnitude(given, unit)
    if value.ndim or not 0 < value < np.inf:
        raise EquationError(f"a critical constant is one number above zero, in {unit}, not {given}")
    return float(value)
