"""The points as RKD's columns, which have one unit each and no empty cell.

What does not fit is added to each point's `kept`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ....runtime.problems import warn
from ..data import vocabulary as names
from .comments import ABSENT_SPECIES, UNCERTAINTY_OF
from .mixtures import Species
from .points import Point
from .quantities import Number, Quantity, Uncertainty, computed
from .vocabulary import QUANTITIES


class Column(NamedTuple):
    attributes: dict[str, str]
    """Those of its property."""
    texts: Sequence[str]
    species: Species | None = None

    @property
    def is_constant(self) -> bool:
        return len(set(self.texts)) == 1


def new_column(name: str, unit: str, texts: Sequence[str], **attributes: str) -> Column:
    return Column({"name": name, "sourcetype": "reported", "units": unit, **attributes}, texts)


def quantity_columns(points: Sequence[Point]) -> list[list[Column]]:
    """Each quantity, followed by its uncertainty."""
    columns: list[list[Column]] = []
    for key, name in QUANTITIES.items():
        stated = [point.quantities[key] for point in points if key in point.quantities]
        if stated and key == "pressure-rise":
            columns.append(_pressure_rise(points, stated[0].number.unit))
        elif len(stated) == len(points):
            columns.append(_with_uncertainty(name, key, stated, points))
        else:
            for point in points:
                if key in point.quantities:
                    point.kept[key] = point.stated[key]
    return columns


def mixture_columns(points: Sequence[Point]) -> list[list[Column]]:
    """Each species, followed by its uncertainty. One that a point lacks is 0 there."""
    by_name: dict[str, Species] = {}
    for point in points:
        for species in point.mixture.amounts:
            first = by_name.setdefault(species.name, species)
            if any(a and b and a != b for a, b in zip(first, species, strict=True)):
                point.kept[f"other identifiers of {species.name}"] = list(filter(None, species[1:]))
            by_name[first.name] = Species(
                first.name, first.inchi or species.inchi, first.smiles or species.smiles
            )
    unit = next(iter(points[0].mixture.amounts.values())).number.unit
    stated = [{s.name: amount for s, amount in p.mixture.amounts.items()} for p in points]
    for point, amounts in zip(points, stated, strict=True):
        if absent := [name for name in by_name if name not in amounts]:
            point.kept[ABSENT_SPECIES] = list(absent)
    columns: list[list[Column]] = []
    for name, species in by_name.items():
        quantities = [amounts.get(name, Quantity(Number("0", unit))) for amounts in stated]
        together = _with_uncertainty("composition", name, quantities, points)
        if any(point.mixture.is_calculated for point in points):
            together[0].attributes["sourcetype"] = "calculated"
        columns.append([each._replace(species=species) for each in together])
    return columns


def _pressure_rise(points: Sequence[Point], unit: str) -> list[Column]:
    key = "pressure-rise"
    rises = [point.quantities.get(key, Quantity(Number("0", unit))) for point in points]
    columns = _with_uncertainty("pressure rise", key, rises, points)
    columns[0].attributes["kind"] = "relative"
    if not columns[0].is_constant:
        warn(
            f"{points[0].stated.file}: the pressure rise differs between the points, so it is a"
            " column, with 0 where none is given; other programs read only a common one"
        )
    return columns


def _with_uncertainty(
    name: str, key: str, quantities: Sequence[Quantity], points: Sequence[Point]
) -> list[Column]:
    unit = quantities[0].number.unit
    values = new_column(name, unit, [each.number.text_in(unit) for each in quantities])
    uncertainties = [each.uncertainty for each in quantities if each.uncertainty]
    if len(uncertainties) == len(points):
        return [values, *_uncertainty_columns(values, uncertainties)]
    for point, quantity in zip(points, quantities, strict=True):
        if quantity.stated_uncertainty is not None:
            point.kept[UNCERTAINTY_OF + key] = quantity.stated_uncertainty
    return [values]


def _uncertainty_columns(values: Column, uncertainties: list[Uncertainty]) -> list[Column]:
    """Relative ones beside absolute ones become absolute."""
    absolute = next((each for each in uncertainties if not each.is_relative), None)
    unit = absolute.plus.unit if absolute else "unitless"

    def text(side: Number, is_relative: bool, value: str) -> str:
        if absolute and is_relative:
            side = Number(
                computed(abs(float(value)) * float(side.text)), values.attributes["units"]
            )
        return side.text_in(unit)

    pairs = list(zip(uncertainties, values.texts, strict=True))
    plus = [text(each.plus, each.is_relative, value) for each, value in pairs]
    minus = [text(each.minus, each.is_relative, value) for each, value in pairs]
    bounds = {"plusminus": plus} if plus == minus else {"plus": plus, "minus": minus}
    kind = "absolute" if absolute else "relative"
    reference = values.attributes["name"]
    return [
        new_column(names.UNCERTAINTY, unit, texts, reference=reference, kind=kind, bound=bound)
        for bound, texts in bounds.items()
    ]
