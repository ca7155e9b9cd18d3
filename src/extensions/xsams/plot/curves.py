"""The tables and fits of a document as curves to draw."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ....generated.xsams import classes as xs
from ....runtime.errors import ChemSchemaError
from ....runtime.problems import quote
from ...equations.functions import Array
from ..arrays.series import AnyTable, columns
from ..data import contents
from ..data.contents import tidy
from ..fits.fit import Fit, bound_fit
from ..table.catalogue import Catalogue
from ..table.collisions import labelled_reaction, sides
from ..table.conditions import Environments
from ..table.cross_sections import absorber
from ..table.kinds import KINDS
from ..table.whole import catalogue_of

_FIT_POINTS = 200
_QUANTITIES = {"rates": contents.RATE, "cross-sections": contents.CROSS_SECTION}
_X_BY_UNIT = {"K": "T", "eV": "Energy", "1/cm": "Wavenumber", "A": "Wavelength", "nm": "Wavelength"}
_MOST_POINTS = 30_000_000
"""Of all tables in one picture together."""


class Curve(NamedTuple):
    name: str
    x_label: str
    y_label: str
    x: Array
    y: Array
    error: Array | None = None
    is_tabulated: bool = False
    is_spectrum: bool = False
    is_joined: bool = True


_Maker = tuple[str | None, Callable[[], Curve]]


def curves(
    document: xs.XSAMSData, kind: str | None, faults: list[str], most: int
) -> list[tuple[list[Curve], int]]:
    """For each pair of axes its first curves, and how many it has. `faults` gets the rest."""
    groups: dict[tuple[str, str], list[Curve]] = {}
    totals: Counter[tuple[str, str]] = Counter()
    points = 0
    for owner, make in _makers(document, kind):
        if points > _MOST_POINTS:
            faults.append(f"the tables have more than {_MOST_POINTS:,} points")
            break
        try:
            curve = make()
        except ChemSchemaError as error:
            faults.append(f"{quote(owner or '')}: {error}")
            continue
        points += len(curve.x)
        axes = (curve.x_label, curve.y_label)
        totals[axes] += 1
        if totals[axes] <= most:
            groups.setdefault(axes, []).append(curve)
    return [(shown, totals[axes]) for axes, shown in groups.items()]


def _makers(document: xs.XSAMSData, kind: str | None) -> Iterator[_Maker]:
    """Unless they are asked for, partition functions come only where there are no processes."""
    spectra, collisions = contents.cross_sections(document), contents.collisions(document)
    if kind == "partition-functions" or not (
        kind or spectra or collisions or contents.lines(document)
    ):
        yield from _of_partition_functions(catalogue_of(document))
    elif (spectra or collisions) and kind in (None, "collisions", *_QUANTITIES):
        catalogue = catalogue_of(document, KINDS["collisions"])
        if kind in (None, "cross-sections"):
            yield from _of_spectra(spectra, catalogue)
        for collision in collisions:
            yield from _of_collision(collision, catalogue, _QUANTITIES.get(kind or "", ""))


def _of_partition_functions(catalogue: Catalogue) -> Iterator[_Maker]:
    for place, tables in catalogue.partition_functions:
        species = catalogue.species[place]
        for table in tables:
            name = _joined(species.label or species.id, contents.spin_isomer(table))
            yield species.id, partial(_tabulated, table, name, "Partition function")


def _of_spectra(spectra: list[contents.CrossSection], catalogue: Catalogue) -> Iterator[_Maker]:
    environments = Environments(catalogue)
    for spectrum in spectra:
        cells = absorber(spectrum, catalogue)
        kelvins = environments.conditions(spectrum.id, spectrum.env_ref).temperature_K
        species = " + ".join(str(cells[key]) for key in ("label", "partner") if cells.get(key))
        state = cells.get("initial_state_id")
        name = _joined(species or spectrum.id, state, kelvins and f"{kelvins:g} K")
        yield spectrum.id, partial(_tabulated, spectrum, name, "Cross section")


def _of_collision(
    collision: xs.CollisionalTransition, catalogue: Catalogue, wanted: str
) -> Iterator[_Maker]:
    name = f"{labelled_reaction(*sides(collision, catalogue))} ({collision.id})"
    for data_set, data in contents.collision_data(collision):
        if not contents.holds(data_set, wanted):
            continue
        quantity = _in_words(tidy(data_set.data_description) or "value")
        if isinstance(data, xs.FitData):
            yield (
                collision.id,
                partial(_fitted, bound_fit(data, catalogue.functions), name, quantity),
            )
        else:
            yield collision.id, partial(_tabulated, data, name, quantity)


def _joined(*parts: object) -> str:
    return ", ".join(str(part) for part in parts if part)


def _in_words(name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).capitalize()


def _tabulated(table: AnyTable, name: str, quantity: str) -> Curve:
    table_columns = columns(table)
    varying = [x for x in table_columns.x if (x.values != x.values[:1]).any()] or table_columns.x[
        :1
    ]
    if len(varying) > 1:
        raise ChemSchemaError("the table has several independent variables")
    x, y = varying[0], table_columns.y
    if len(y.errors) > 1:
        name = f"{y.errors[0].kind} errors only: {name}"
    order = np.argsort(x.values, kind="stable")
    return Curve(
        name=name,
        x_label=x_axis(x.name, x.unit, x.description),
        y_label=axis(quantity, y.unit),
        x=x.values[order],
        y=y.values[order],
        error=None if y.error is None else y.error[order],
        is_tabulated=True,
        is_spectrum=not isinstance(table, xs.TabulatedData | xs.PartitionFunction),
    )


def _fitted(bound: Fit, name: str, quantity: str) -> Curve:
    if bound.fault or len(bound.arguments) != 1:
        raise ChemSchemaError(bound.fault or "the fit does not have exactly one argument")
    variable = bound.arguments[0]
    low, high = variable.limits
    if low is None or high is None or not 0 <= high - low < np.inf:
        raise ChemSchemaError("the fit states no range")
    x = (np.geomspace if low > 0 else np.linspace)(low, high, _FIT_POINTS)
    y = bound(x)
    return Curve(name, axis(variable.name, variable.unit), axis(quantity, bound.unit), x, y)


def x_axis(name: str | None, unit: str | None, description: str | None = None) -> str:
    return axis(name or _X_BY_UNIT.get(unit or "") or description or "x", unit)


def axis(name: str, unit: str | None) -> str:
    return name if unit in (None, "unitless") else f"{name} ({unit})"
