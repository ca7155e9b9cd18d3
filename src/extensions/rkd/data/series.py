"""One property with its numbers, and the unit that takes them to SI."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from ....generated.rkd.classes import Property, SpeciesLink
from ....runtime.node import Node
from ....runtime.pickling import opens_old_pickles
from ....runtime.problems import quote
from ....runtime.reading.places import Finding
from ...units import rkd as units
from ...units.rkd import RkdUnit
from .reporting import error, warning
from .vocabulary import SPECIES_AMOUNTS

Role: TypeAlias = Literal["condition", "mixture", "measured", "error"]

_AMOUNTS = (units.MOLE_FRACTION, units.CONCENTRATION)


@opens_old_pickles
@dataclass(slots=True, eq=False)
class Series:
    """A column, a common property, or one component of a common mixture."""

    source: Property
    node: Node
    """The element that states the unit."""
    name: str
    role: Role
    links: list[SpeciesLink]
    species: str | None
    """A sum of species is joined by plus signs."""
    is_common: bool
    values: list[float | None]
    """As written: one for each point, or one in all if common."""
    unit_text: str | None
    unit: RkdUnit | None = None
    fits: bool = False
    """Whether the unit is known and suits the property."""
    kinds: dict[int, str] = field(default_factory=dict)
    """By point, where a cell's kind is not the one that `unit` is for."""
    is_absolute: bool = False
    """Whether `unit` is for absolute cells, though the property is relative."""
    placeholders: set[int] = field(default_factory=set)
    """The points whose number only marks that nothing was measured."""
    omitted: set[int] = field(default_factory=set)
    """The points that have no cell for this species of the mixture, which is read as 0."""

    attached: dict[int, float] = field(default_factory=dict)
    """By point, the uncertainty in a text such as `3.75+/-0.15`, in the unit of the value."""

    @property
    def title(self) -> str:
        return quote(f"{self.name} of {self.species}" if self.species else self.name)

    def at(self, point: int) -> float | None:
        """The SI value at a point, counted from 0, or None if it cannot be relied on."""
        value = self.values[0 if self.is_common else point]
        if value is None or point in self.placeholders:
            return None
        if point in self.kinds:
            return value if self.kinds[point] == "relative" else None
        return self.unit.to_si(value) if self.unit and self.fits else None

    def in_si(self, size: int) -> list[float | None]:
        """`at` for each of a group's points."""
        if self.is_common:
            return [self.at(0)] * size
        if self.placeholders or self.kinds or not (self.unit and self.fits):
            return [self.at(point) for point in range(size)]
        times, over = self.unit.times, self.unit.over
        return [None if value is None else value * times / over for value in self.values]

    def set_kind(self, point: int, kind: str) -> None:
        if kind != self.source.kind:
            self.kinds[point] = str(kind)

    def kind_at(self, point: int) -> str | None:
        return self.kinds.get(point) or ("absolute" if self.is_absolute else self.source.kind)

    def make_absolute(self) -> None:
        """Let the unit be that of the absolute cells, and the relative ones the exceptions."""
        rows = range(len(self.values))
        self.kinds = {row: "relative" for row in rows if self.kinds.get(row) != "absolute"}
        self.is_absolute = True

    def si_unit_at(self, point: int) -> str | None:
        if point in self.kinds:
            return units.ONE if self.kinds[point] == "relative" else None
        return self.unit.si if self.unit else None


def mark_placeholders(series: Series, notes: list[Finding]) -> None:
    """RKD has no empty cell, so files fill gaps with -1, -1111 or -99999E+99."""
    numbers = [value for value in series.values if value is not None]
    if not numbers or not min(numbers) <= -1:
        return
    # Noise can take an amount below zero, but not by more than its highest value.
    floor = -max(*numbers, 1) if series.name in SPECIES_AMOUNTS else -1
    rows = [
        row for row, value in enumerate(series.values) if value and (value == -1 or value < floor)
    ]
    series.placeholders.update(rows)
    if rows:
        message = (
            f"{series.title} is {series.values[rows[0]]:g} at point {rows[0] + 1};"
            f" read as a mark for no value, at {len(rows)} of {len(series.values)} points"
        )
        notes.append(warning("placeholder", message, series.node))


def species_of(links: Iterable[SpeciesLink]) -> str | None:
    return "+".join([(link.preferred_key or "?").strip() for link in links]) or None


def read_unit(
    text: str | None, wanted: str | None, subject: str, node: Node, notes: list[Finding]
) -> tuple[RkdUnit | None, bool]:
    """The unit that a text means, and whether it suits a quantity whose SI unit is `wanted`."""
    if text is None:
        notes.append(error("missing-unit", f"{subject} lacks the attribute units", node))
        return None, False
    unit = units.find_unit(text)
    if unit and text in units.UNITS and wanted in (unit.si, None):
        return unit, True
    stated = f"{subject} has the unit {quote(text)}"
    if unit is None:
        notes.append(error("unknown-unit", f"{stated}, which RKD does not have", node, "units"))
        return None, False
    if unit.name == "ms" and wanted == units.PER_SECOND:
        # Some files of version 1.0 drop the exponent of a pressure rise.
        unit = units.UNITS["ms-1"]
    if unit.name in units.DOUBTFUL:
        message = f"{stated}; read as written, but {units.DOUBTFUL[unit.name][1]} may be meant"
        notes.append(warning("doubtful-unit", message, node, "units"))
    elif unit.name != text:
        notes.append(warning("unit-spelling", f"{stated}; read as {unit.name!r}", node, "units"))
    if wanted in (unit.si, None):
        return unit, True
    if wanted == units.ONE and unit.name in ("percent", "mole fraction"):
        if unit.name != "percent":
            message = f"{stated}; read as a plain ratio, which is 'unitless'"
            notes.append(warning("unit-spelling", message, node, "units"))
        return unit._replace(si=units.ONE), True
    if wanted in _AMOUNTS and unit.si in _AMOUNTS:
        kind = "composition" if unit.si == units.MOLE_FRACTION else "concentration"
        notes.append(warning("unit-mismatch", f"{stated}; read as a {kind}", node, "units"))
        return unit, True
    message = f"{stated}, which does not convert to {wanted if wanted != units.ONE else 'a ratio'}"
    notes.append(error("unit-mismatch", message, node, "units"))
    return unit, False
