"""How a user's schema of XSAMS may differ: the names of 0.3, and other units."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import Any

from ...generated.xsams import classes as xs
from ...runtime.node import Node
from ..common.bindings import SchemaMismatchError
from ..common.bindings.variants import Conversion, Variants
from ..common.bindings.views import replacements
from ..units import UnitError
from ..units.xsams import UNITS


def _conversion_for(node: Node) -> Conversion | None:
    try:
        return _conversion(node)
    except SchemaMismatchError:
        return None  # It is raised again if some work needs the field.


def _conversion(node: Node) -> Conversion | None:
    """The units of functions and their arguments are left to raise: a formula cannot be scaled."""
    if isinstance(node, xs.Datum | xs.DatumOrFit):
        change = _unit_change(node.value) if node.value else None
        return change and partial(_convert_datum, *change)
    if isinstance(node, xs.DataSeries) and not node.data_file:
        change = None if any(each.error_file for each in node.accuracy) else _unit_change(node)
        return change and partial(_convert_series, *change)
    return None


def _unit_change(node: xs.Value | xs.DataSeries) -> tuple[xs.Units, float] | None:
    units = next((each for each in replacements(node) if each.field == "units"), None)
    return units and _in_one_of(units.value, units.suspects)


@lru_cache(maxsize=64)
def _in_one_of(given: str, names: Sequence[str]) -> tuple[xs.Units, float] | None:
    """The first of XSAMS's units that a unit converts to, and by what factor."""
    from ..units.spectral import base_and_factor

    for name in (name for name in names if name in UNITS):
        try:
            size = base_and_factor(given, [UNITS[name].base])[1]
        except UnitError:
            continue
        return xs.Units(name), float(f"{size / UNITS[name].factor:.14g}")
    return None


def _convert_datum(unit: xs.Units, factor: float, datum: xs.Datum | xs.DatumOrFit) -> None:
    assert datum.value is not None
    datum.value.units = unit
    _scale(datum.value, "value", factor)
    for accuracy in datum.accuracy:
        if not accuracy.relative:
            _scale(accuracy, "value", factor)


def _convert_series(unit: xs.Units, factor: float, series: xs.DataSeries) -> None:
    series.units = unit
    _scale(series.data_list, "value", factor)
    _scale(series.linear_sequence, "initial", factor)
    _scale(series.linear_sequence, "increment", factor)
    for accuracy in series.accuracy:
        if not accuracy.relative:
            _scale(accuracy.error_list, "value", factor)
            _scale(accuracy, "error_value", factor)


def _scale(node: Node | None, field: str, factor: float) -> None:
    held: Any = getattr(node, field, None)
    if isinstance(held, float):
        setattr(node, field, held * factor)
    elif held is not None:
        setattr(node, field, [each * factor for each in held])


VARIANTS = Variants(
    former_names={"Description": ("DataDescription",)},
    earlier_only=("BasisState", "PhysicalUncertainty", "nuclearSpinIsomer", "elecInv"),
    later_only=("sr", "m2/sr", "cm2/molecule/cm", "angu"),
    conversion_for=_conversion_for,
)
