"""Columns of numbers as users have them, and their conversion to ThermoML's units."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, cast, get_args

import numpy as np

from ....runtime.errors import ChemSchemaError
from ....runtime.pickling import opens_old_pickles
from ... import units
from ...common.authoring import AuthoringError
from ...units.spelling import Basis, convert_typed, read_unit, without_noise
from ..data.uncertainty import Floats

if TYPE_CHECKING:
    from ....runtime.node import Node
    from ..data.series import ReferenceState
    from ..data.substances import Phase


class Array(Protocol):
    """A numpy array, a pint quantity, or a column of a data frame."""

    def __array__(self) -> object: ...


Numbers: TypeAlias = (
    "float | Sequence[float | None] | Array | units.Quantity | units.ScalarQuantity"
)
PhaseLike: TypeAlias = "str | Phase | tuple[str, Node]"
"""A name such as "Liquid"; with a compound for a pure phase."""

_BASES: dict[str, Basis] = {"mole fraction": "mole", "amount ratio": "mole"}
_BASES |= {
    f"{each} {share}": each for each in get_args(Basis)[1:] for share in ("fraction", "ratio")
}
_OF_PROPERTIES = ["lower_limit", "upper_limit", "standard_error_bars", "expanded_error_bars"]
_OF_PROPERTIES += ["presentation", "reference_state", "standard_state", "temperature", "pressure"]


@opens_old_pickles
@dataclass(frozen=True, slots=True, eq=False)
class Data:
    """One property or condition of a new data set.

    Example:
        >>> density = thermoml.Data("Mass density", [0.9982, 0.9970], "g cm-3")
        >>> ambient = thermoml.Data("Temperature", 25, "°C", standard_uncertainty=0.01)
    """

    name: str
    """ThermoML's name, with or without its unit, such as "Mass density"."""
    values: Numbers
    """A condition with a single number is a constraint. NaN or None leaves a property out."""
    unit: str | None = None
    """The unit of plain numbers, such as "g/cm3", "g cm-3" or "°C", where it is not ThermoML's."""
    _: KW_ONLY
    compound: Node | None = None
    """The compound that it refers to, as a mole fraction does."""
    phase: PhaseLike | list[str] | list[PhaseLike] | None = None
    """Needed for a composition, and for a property of one phase, if the data set has several.
    A list is for the likes of an interfacial tension."""
    solvent: Node | Sequence[Node] = ()
    method: str | Node | None = None
    """For a property: the method's name, a `Prediction` or a `CriticalEvaluation`."""
    standard_uncertainty: Numbers | None = None
    """One for all values, or one for each."""
    expanded_uncertainty: Numbers | None = None
    coverage_factor: float | None = None
    level_of_confidence: float | None = None
    """In percent."""
    combined: bool = False
    """For a property: whether its uncertainty has those of the conditions propagated into it."""
    digits: int | Sequence[int] | None = None
    """How many are significant. By default, as many as each number is written with."""
    standard_error_bars: tuple[Numbers, Numbers] | None = None
    """For a property: an asymmetric standard uncertainty, below and above."""
    expanded_error_bars: tuple[Numbers, Numbers] | None = None
    lower_limit: Numbers | None = None
    """For a property, at the points without a value: a bound that it lies above."""
    upper_limit: Numbers | None = None
    presentation: str | None = None
    """For a property that is a difference, mean or ratio: its formula, such as "X-X(REF)"."""
    reference_state: ReferenceState | None = None
    standard_state: str | None = None
    temperature: float | None = None
    """For a reaction's property: its own, in K."""
    pressure: float | None = None
    """For a reaction's property: its own, in kPa."""


def basis_of(name: str) -> Basis | None:
    """What a fraction or ratio is of."""
    return next((basis for words, basis in _BASES.items() if words in name.lower()), None)


def lacks_coverage(data: Data) -> bool:
    is_expanded = data.expanded_uncertainty is not None or data.expanded_error_bars is not None
    return is_expanded and data.coverage_factor is None and data.level_of_confidence is None


def check_coverage(data: Data) -> Data:
    if lacks_coverage(data):
        needed = "coverage_factor or level_of_confidence"
        raise AuthoringError(f"{data.name}: an expanded uncertainty needs its {needed}")
    return data


def check_condition(data: Data) -> Data:
    for field in _OF_PROPERTIES:
        if getattr(data, field) is not None:
            raise AuthoringError(f"{data.name}: a condition has no {field.replace('_', ' ')}")
    return data


def plain_numbers(given: Any) -> Floats:
    """Without any unit, and with NaN for what is missing."""
    given = _unwrapped(given)
    if isinstance(given, list | tuple) and _quantities(given):
        given = [getattr(each, "magnitude", each) for each in given]
    try:
        numbers = np.ma.asarray(getattr(given, "magnitude", given), dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise AuthoringError(f"expected numbers: {error}") from error
    return cast("Floats", np.ma.filled(numbers, np.nan))


def convert(data: Data, given: Numbers, target: str | None, *, difference: bool = False) -> Floats:
    """Numbers in the target unit. An uncertainty is a `difference`: 0.1 degC of it is 0.1 K."""
    try:
        if difference and data.unit is None and not _quantities(given):
            _check_same_scale(data.values, target)
        basis = read_unit(data.unit, target).basis if data.unit and basis_of(data.name) else None
        if basis not in (None, basis_of(data.name)):
            raise AuthoringError(f"{data.unit} is a share by {basis}")
        numbers = _convert(given, data.unit, target, difference)
    except (ChemSchemaError, TypeError, ValueError, OverflowError) as error:
        raise AuthoringError(f"{data.name}: {error}") from error
    if numbers.ndim > 1 or np.isinf(numbers).any():
        raise AuthoringError(f"{data.name}: expected a finite number, or one column of them")
    return numbers


def _unwrapped(given: Any) -> Any:
    """A column of pint-pandas would lose its unit in numpy."""
    return getattr(getattr(given, "array", None), "quantity", given)


def _quantities(given: Any) -> list[Any]:
    items = given if isinstance(given, list | tuple) else [_unwrapped(given)]
    return list(filter(units.is_quantity, items))


def _check_same_scale(values: Numbers, target: str | None) -> None:
    """Beside values in bar, a plain uncertainty could be meant in bar or in kPa."""
    for quantity in _quantities(values)[:1]:
        if _convert(type(quantity)(1.0, quantity.units), None, target, difference=True) != 1:
            raise AuthoringError("the values have a unit, so give the uncertainty one too")


def _convert(given: Any, unit: str | None, target: str | None, difference: bool) -> Floats:
    given = _unwrapped(given)
    if isinstance(given, list | tuple) and _quantities(given):
        return np.array([_convert(each, unit, target, difference) for each in given])
    if not units.is_quantity(given):
        if unit is None:
            return plain_numbers(given)
        given = plain_numbers(given)
    if target is None:
        raise AuthoringError("its unit is not known, so give plain numbers")
    if unit is not None and not units.is_quantity(given):
        return convert_typed(given, unit, target, difference=difference)
    if difference:
        given = given - type(given)(0, given.units)
    return without_noise(units.magnitude(given, target), given.magnitude)


def significant_digits(value: float) -> int:
    return len(Decimal(repr(float(value)).removesuffix(".0")).as_tuple().digits)
