"""The broadening and shifting of a line."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from ....generated.xsams import classes as xs
from ....runtime.node import Node
from ....runtime.problems import quote, warn
from ...common.bindings import view
from ..data.contents import tidy
from ..data.index import Index, UnknownIdError, as_index
from ..data.values import Measurement, measurement, number, uncertainties
from .fit import Fit, fit

_LOGARITHM = re.compile(r"log(?:10)?\((.+)\)", re.IGNORECASE)
_LARGEST_POWER = 300


@dataclass(frozen=True, slots=True)
class LineParameter:
    """One parameter of a line's width or shift: a value, or fits."""

    effect: Literal["broadening", "shifting"]
    cause: str | None
    """Such as `pressure` or `natural`."""
    environment: xs.Environment | None
    """What tells apart several parameters of one cause, such as air and self broadening."""
    profile: str | None
    """Such as `Lorentzian`."""
    name: str | None
    """Such as `gammaL` or `delta`. A value that is stated as `log(gamma)` comes as `gamma`."""
    value: Measurement | None
    fits: tuple[Fit, ...]


def line_parameters(line: Node, index: Index | Node) -> list[LineParameter]:
    """Every parameter of every Broadening and Shifting of a line, in document order.

    Args:
        line: A RadiativeTransition.
        index: The document's `Index`; or the document, which is then indexed on each call.

    Example:
        >>> index = xsams.Index(xsams.read("examples/xsams-lines.xml"))
        >>> air, own, shift = xsams.line_parameters(index.processes["PR0"], index)
        >>> round(air.fits[0](T=296, p=0.5), 3), shift.value.value
        (0.04, -0.0021)
    """
    seen, ids = view(line, xs.RadiativeTransition), as_index(index)

    def environment(reference: str | None) -> xs.Environment | None:
        try:
            return ids.environments[reference] if tidy(reference) else None
        except UnknownIdError as error:
            warn(f"line {quote(seen.id or '')}: {error}")
            return None

    def described(
        holder: xs.Broadening | xs.Shifting, shape: xs.Lineshape | None, parameter: xs.DatumOrFit
    ) -> LineParameter:
        parameter = without_logarithm(parameter)
        return LineParameter(
            effect="broadening" if isinstance(holder, xs.Broadening) else "shifting",
            cause=tidy(holder.name),
            environment=environment(holder.env_ref),
            profile=tidy(shape.name) if shape else None,
            name=tidy(parameter.name),
            value=None if number(parameter) is None else measurement(parameter),
            fits=tuple(fit(parameters, ids) for parameters in parameter.fit_parameters),
        )

    return [described(*stated) for stated in stated_parameters(seen)]


def without_logarithm(parameter: xs.DatumOrFit) -> xs.DatumOrFit:
    """VALD states log(gamma) with the unit of gamma, and 0 where it has no value.

    Any other parameter comes back as it is.
    """
    named, power = _LOGARITHM.fullmatch(tidy(parameter.name) or ""), number(parameter)
    if named is None or power is None or parameter.value is None:
        return parameter
    if not 0 < abs(power) < _LARGEST_POWER:
        return replace(parameter, name=named[1], value=None, accuracy=[])
    accuracies = [
        xs.Accuracy(
            value=math.log(10) * each.absolute,
            relative=True,
            type=each.kind,
            confidence_interval=each.confidence,
        )
        for each in uncertainties(parameter, power)
    ]
    value = xs.Value(value=10.0**power, units=parameter.value.units)
    return replace(parameter, name=named[1], value=value, accuracy=accuracies)


def stated_parameters(
    line: xs.RadiativeTransition,
) -> Iterator[tuple[xs.Broadening | xs.Shifting, xs.Lineshape | None, xs.DatumOrFit]]:
    """Each parameter after the elements that hold it. A shift has no line shape."""
    for broadening in line.broadening:
        for shape in broadening.lineshape:
            yield from ((broadening, shape, parameter) for parameter in shape.lineshape_parameter)
    for shifting in line.shifting:
        yield from ((shifting, None, parameter) for parameter in shifting.shifting_parameter)
