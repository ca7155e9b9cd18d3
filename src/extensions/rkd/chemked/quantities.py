"""ChemKED's `value unit`, with its digits and its uncertainty."""

from __future__ import annotations

import re
from typing import NamedTuple

from ....runtime.errors import ChemSchemaError, ReadError
from ....runtime.problems import quote
from ...units import rkd as units
from ..authoring.data import Data, written
from ..data import vocabulary as names
from .tree import Section, Tree

NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?")
_WITH_UNIT = re.compile(rf"({NUMBER.pattern})(?![0-9.,])\s*(.*)")


class Number(NamedTuple):
    text: str
    unit: str
    """As RKD spells it."""

    def text_in(self, unit: str) -> str:
        if unit == self.unit:
            return self.text
        return computed(units.UNITS[unit].from_si(units.UNITS[self.unit].to_si(float(self.text))))


class Uncertainty(NamedTuple):
    is_relative: bool
    plus: Number
    minus: Number


class Quantity(NamedTuple):
    number: Number
    uncertainty: Uncertainty | None = None
    """None also where the stated one makes no sense."""
    stated_uncertainty: Tree | None = None


def computed(value: float) -> str:
    """Without the noise of a conversion."""
    return f"{value:.14g}"


def read_quantity(holder: Section, key: str, name: str, unit: str | None = None) -> Quantity:
    """`name` is RKD's. `unit` is for numbers that state none."""
    value, *rest = holder.entries(key)
    if not isinstance(value, str) or len(rest) > 1:
        raise holder.error(f"{key} must be a value, and at most one uncertainty after it")
    number, stated_unit = _split(value, holder, key)
    (text,), rkd_unit = in_rkd_unit([number], stated_unit or unit, name, holder)
    quantity = Quantity(Number(text, rkd_unit))
    if not rest:
        return quantity
    try:
        uncertainty = _uncertainty(rest[0], name, unit)
    except ReadError:
        uncertainty = None
    return Quantity(quantity.number, uncertainty, rest[0])


def in_rkd_unit(
    texts: list[str], unit: str | None, name: str, holder: Section, is_error: bool = False
) -> tuple[list[str], str]:
    """Numbers stay as they are written, unless RKD lacks their unit."""
    if unit is None:
        raise holder.error(f"the {name} has no unit")
    values = list(map(float, texts))
    data = Data(names.UNCERTAINTY if is_error else name, values, unit, reference=name)
    try:
        converted, rkd_unit = written(data, is_column=True)
    except ChemSchemaError as error:
        raise holder.error(str(error)) from None
    if rkd_unit not in units.UNITS or units.UNITS[rkd_unit].si != names.SI_UNITS[name]:
        raise holder.error(f"{quote(unit)} is no unit of {name}")
    return texts if converted == values else list(map(computed, converted)), rkd_unit


def _split(text: str, holder: Section, key: str) -> tuple[str, str]:
    match = _WITH_UNIT.fullmatch(text)
    if not match:
        raise holder.error(f"{key} must be a number and its unit, not {quote(text)}")
    return match[1], match[2]


def _uncertainty(stated: Tree, name: str, default_unit: str | None) -> Uncertainty | None:
    if not isinstance(stated, Section):
        return None
    kind = stated.text("uncertainty-type")
    keys = (
        ["uncertainty"] if "uncertainty" in stated else ["upper-uncertainty", "lower-uncertainty"]
    )
    if kind not in ("relative", "absolute") or stated.others("uncertainty-type", *keys):
        return None
    sides: list[Number] = []
    for key in keys:
        text, unit = _split(stated.text(key), stated, key)
        if float(text) < 0:
            return None
        if kind == "absolute":
            (text,), unit = in_rkd_unit([text], unit or default_unit, name, stated, is_error=True)
        elif unit in ("%", "percent"):
            text, unit = computed(float(text) / 100), "unitless"
        elif unit in ("", "dimensionless"):
            unit = "unitless"
        else:
            return None
        sides.append(Number(text, unit))
    return Uncertainty(kind == "relative", sides[0], sides[-1])
