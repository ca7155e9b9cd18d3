"""A number with its uncertainties and its standard deviation."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from . import vocabulary as names
from .blocks import Block
from .series import Series


@dataclass(frozen=True, slots=True)
class Uncertainty:
    """An uncertainty or an evaluated standard deviation, as the file states it."""

    value: float
    """In SI if absolute, a fraction if relative."""
    unit: str
    kind: Literal["absolute", "relative"]
    bound: Literal["plus", "minus", "plusminus"]
    sigma_range: float | None
    """How many standard deviations it spans, if that is known."""
    method: str | None = None
    """How a standard deviation was evaluated."""


@dataclass(frozen=True, slots=True)
class Value:
    """A condition or a measured value, in SI."""

    name: str
    value: float
    unit: str
    species: str | None = None
    """A sum of species is joined by plus signs."""
    uncertainties: tuple[Uncertainty, ...] = ()
    standard_deviation: Uncertainty | None = None

    @property
    def plus(self) -> float | None:
        """The uncertainty upwards, in `unit`."""
        return self._absolute(u for u in self.uncertainties if u.bound != "minus")

    @property
    def minus(self) -> float | None:
        """The uncertainty downwards, in `unit`, as a positive number."""
        return self._absolute(u for u in self.uncertainties if u.bound != "plus")

    @property
    def sigma(self) -> float | None:
        """One evaluated standard deviation, in `unit`."""
        deviation = self.standard_deviation
        size = self._absolute([deviation] if deviation else [])
        return (
            size / deviation.sigma_range if size and deviation and deviation.sigma_range else size
        )

    def _absolute(self, candidates: Iterable[Uncertainty]) -> float | None:
        for candidate in candidates:
            if candidate.kind == "relative":
                return candidate.value * abs(self.value)
            if candidate.unit == self.unit:
                return candidate.value
        return None


def value_at(block: Block, series: Series, point: int) -> Value | None:
    """None if the number is absent or its unit is of no use."""
    number, unit = series.at(point), series.si_unit_at(point)
    if number is None or unit is None:
        return None
    bounds: list[Uncertainty] = []
    attached = series.attached.get(0 if series.is_common else point)
    if attached is not None and series.unit:
        bounds.append(Uncertainty(series.unit.to_si(attached), unit, "absolute", "plusminus", None))
    deviation = None
    for source in block.errors.get(series, ()):
        uncertainty = _uncertainty(source, point)
        if source.name == names.DEVIATION:
            deviation = deviation or uncertainty
        elif uncertainty:
            bounds.append(uncertainty)
    return Value(series.name, number, unit, series.species, tuple(bounds), deviation)


def _uncertainty(series: Series, point: int) -> Uncertainty | None:
    size, unit, kind = series.at(point), series.si_unit_at(point), series.kind_at(point)
    if size is None or unit is None or kind not in ("absolute", "relative"):
        return None
    node, is_deviation = series.source, series.name == names.DEVIATION
    span = 1.0 if node.sigmarange is None and is_deviation else node.sigmarange
    if span is not None and not span > 0:
        return None
    side = None if is_deviation else node.bound
    return Uncertainty(
        abs(size),
        unit,
        "relative" if kind == "relative" else "absolute",
        "plus" if side == "plus" else "minus" if side == "minus" else "plusminus",
        span,
        str(node.method) if node.method else None,
    )
