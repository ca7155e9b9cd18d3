"""How numbers, arrays and pint quantities enter and leave an equation."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from ...runtime.errors import ChemSchemaError, DocumentWarning
from ...runtime.problems import warn
from ...runtime.wording import and_more
from ..units import is_quantity
from .functions import Array

if TYPE_CHECKING:
    from pint.facets.plain import PlainQuantity

    from ..units import Quantity

Numbers: TypeAlias = float | Sequence[float] | NDArray[np.floating[Any] | np.integer[Any]]
Argument: TypeAlias = "Numbers | PlainQuantity[Any]"
WithUnit: TypeAlias = "float | PlainQuantity[Any]"
"""For overloads. It has no arrays, since mypy gives Any where an array fits two overloads."""
Result: TypeAlias = "float | Array | Quantity"
Range: TypeAlias = tuple[float | None, float | None]

_RANGE_SLACK = 1e-12
"""A limit that went through a change of unit is still inside."""


class EquationError(ChemSchemaError):
    """An equation cannot be evaluated, or was called wrongly."""


class EquationWarning(DocumentWarning):
    """An equation was used outside its range, is undefined there, or a solver failed."""


def common_shape(arrays: Iterable[Array]) -> tuple[int, ...]:
    shapes = list(dict.fromkeys(array.shape for array in arrays))
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        raise EquationError(f"the shapes of the arguments do not match: {shapes}") from None


def as_given(values: Array, arguments: Iterable[object], unit: str) -> Result:
    """A quantity if any argument was one, and of its registry; a float for single numbers."""
    plain = float(values) if values.ndim == 0 else values
    model = next(filter(is_quantity, arguments), None)
    return plain if model is None else cast("Quantity", type(model)(plain, unit))


def warn_outside(owner: str, name: str, values: Array, limits: Range, unit: str) -> None:
    low = -np.inf if limits[0] is None else limits[0]
    high = np.inf if limits[1] is None else limits[1]
    if (low, high) == (-np.inf, np.inf):
        return
    below, above = (_RANGE_SLACK * (abs(end) or 1.0) for end in (low, high))
    outside = values[(values < low - below) | (values > high + above)]
    if outside.size:
        span = f"{low:g} to {high:g} {unit}".strip()
        more = and_more(outside.size - 1)
        message = f"{name} = {outside[0]:g}{more} is outside the valid range, {span}"
        warn(f"{owner}: {message}", EquationWarning)


def nan_where_undefined(values: Array, arguments: dict[str, Array], complaint: str) -> Array:
    """Warn of results that are not finite, unless an argument was NaN already."""
    is_finite = np.isfinite(values)
    if is_finite.all():
        return values
    failed = ~is_finite
    for argument in arguments.values():
        failed = failed & ~np.isnan(argument)
    if failed.any():
        first = int(np.argmax(failed))
        spread = {name: np.broadcast_to(array, failed.shape) for name, array in arguments.items()}
        place = ", ".join(f"{name} = {array.flat[first]:g}" for name, array in spread.items())
        count = int(failed.sum())
        more = and_more(count - 1)
        where = f" at {place}" if place else ""
        warn(f"{complaint}{where}{more}; the result is NaN", EquationWarning)
    return np.where(is_finite, values, np.nan)
