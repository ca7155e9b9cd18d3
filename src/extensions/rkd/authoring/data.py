"""Numbers and units as users give them, and as RKD writes them."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING

from ...common.authoring import AuthoringError
from ...units import UnitError, is_quantity, magnitude
from ...units import rkd as units
from ...units.spelling import convert_typed, read_unit
from ..data import vocabulary as names
from .arguments import check_texts

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from ...units import Quantity, ScalarQuantity


class _WrongUnitError(AuthoringError, UnitError):
    """Programs catch it as either."""


@dataclass(frozen=True, slots=True)
class Data:
    """A property for a new file: one number for a condition, a sequence for a column.

    Example:
        >>> pressure = rkd.Data("pressure", 2, "atm")
        >>> temperatures = rkd.Data("temperature", [780, 980], "°C")
    """

    name: str
    values: ArrayLike | Quantity | ScalarQuantity
    """In `unit`. A pint quantity is converted to it."""
    unit: str | None = None
    """Such as `cm3 mol-1 s-1`, `cm^3/mol/s` or `°C`. Numbers in a unit that RKD lacks go to SI.

    Only pint quantities and ratios can do without.
    """
    _: KW_ONLY
    species: str | Sequence[str] = ()
    """Several stand for their sum."""
    label: str | None = None
    source_type: str = "reported"
    reference: str | None = None
    """For an uncertainty or standard deviation: the name of the property that it qualifies."""
    kind: str | None = None
    """For an error: by default relative if in `unitless` or `percent`, otherwise absolute."""
    bound: str | None = None
    """For an uncertainty: `plusminus` by default."""
    method: str | None = None
    sigma_range: float | None = None


def written(data: Data, *, is_column: bool) -> tuple[list[float], str]:
    """The numbers and the unit for the file. A unit that cannot be read is left to the rules."""
    if not isinstance(data, Data):  # pyright: ignore[reportUnnecessaryIsInstance]
        raise AuthoringError(f"expected an rkd.Data, not {type(data).__name__}")
    check_texts(name=data.name)
    text = _stated_unit(data)
    own = units.find_unit(text)
    unit = own or _nearest_unit(data, text)
    try:
        if unit is None and is_quantity(data.values):
            raise UnitError(f"RKD has no unit {text!r}")
        if unit is None or (own and not is_quantity(data.values)):
            numbers = magnitude(data.values, "")
        else:
            typed = f"{data.values.units:D}" if is_quantity(data.values) else text
            given = magnitude(getattr(data.values, "magnitude", data.values), "")
            numbers = convert_typed(given, typed, unit.pint, difference=data.name in names.ERRORS)
    except UnitError as cause:
        raise _WrongUnitError(f"{data.name}: {cause}") from None
    if numbers.ndim != is_column:
        expected = "a sequence of numbers" if is_column else "one number"
        raise AuthoringError(f"{data.name}: expected {expected}")
    return [float(number) for number in numbers.flat], unit.name if unit else text


def _stated_unit(data: Data) -> str:
    if data.unit is not None:
        return str(data.unit)
    if is_quantity(data.values):
        return f"{data.values.units:D}"
    if names.SI_UNITS.get(data.name) != units.ONE:
        raise _WrongUnitError(f"{data.name}: give the unit, since RKD has no default")
    return "unitless"


def _nearest_unit(data: Data, text: str) -> units.RkdUnit | None:
    """RKD's name for the unit that the text means, or else for the SI unit of its dimension."""
    is_error = data.name in names.ERRORS
    subject = data.reference or "" if is_error else data.name
    wanted = [names.SI_UNITS[subject]] if subject in names.SI_UNITS else []
    wanted += units.RATE_BY_ORDER.values() if subject == "rate coefficient" else []
    if is_error:
        wanted.insert(0, units.ONE)
    for si in wanted:
        with suppress(UnitError):
            basis = read_unit(text, like=si).basis
            if basis == "mass" or (basis and si == units.ONE):
                continue
            size = float(convert_typed(1.0, text, si, difference=True))
            choices = [unit for unit in units.UNITS.values() if unit.si == si]
            same = (unit for unit in choices if abs(unit.to_si(1.0) / size - 1) < 1e-12)
            return next(same, None) or next(unit for unit in choices if unit.times == unit.over)
    return None
