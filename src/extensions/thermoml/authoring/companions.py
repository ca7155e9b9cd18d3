"""What stands beside a quantity: `u(T)/K`, `Ur(p) (k = 2)`, `...: upper limit`."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from ...common.authoring import AuthoringError
from ...units import is_quantity
from ...units.spelling import OFFSET_UNITS, convert_typed, read_unit, without_noise
from ...units.thermoml import split_name
from ..data.uncertainty import Floats
from .data import Data, convert, plain_numbers
from .headings import LONGEST, Heading, leading_power, scaled, splits

_OF_TABLE = re.compile(
    r"(.+): ((?:standard|expanded) uncertainty(?: below| above)?|(?:lower|upper) limit"
    r"|temperature(?=, K)|pressure(?=, kPa))(?:, K|, kPa)?"
)
_FACTOR = re.compile(r"[,;]? ?[(\[]? ?\bk ?= ?(\d+(?:[.,]\d+)?) ?[)\]]?")
_LEVEL = re.compile(
    r"[,;]? ?(?:\bat )?[(\[]? ?(?<![\d.])([5-9]\d(?:[.,]\d+)?) ?%"
    r"(?: (?:level of confidence|confidence(?: level)?|CI|CL))? ?[)\]]?"
)
_LEVEL_AS_FRACTION = re.compile(r"\b0[.,]([5-9]\d)(\d*)(?= level of confidence| confidence)")
_SYMBOL = re.compile(r"([uU])((?:[_,]?(?:rel|[cr])){0,2})(?: ?\((.+)\)|_(.+))?")
_KINDS = r"(?:(?:relative|rel\.?|combined|standard|std\.?|expanded|exp\.?)[ _])*"
_WORDS = re.compile(
    rf"(?:(.*?):?[ _])??({_KINDS})unc(?:ertainty|ert\.?|\.)?(?: (?:of|in) (.+)| ?\((.+)\))?", re.I
)


class Companion(NamedTuple):
    kind: str
    """Such as "standard uncertainty" or "upper limit"."""
    of: str | None
    """The heading or the words of its quantity. None for the column before it."""
    unit: str | None = None
    is_relative: bool = False
    is_combined: bool = False
    coverage_factor: float | None = None
    level_of_confidence: float | None = None


def readings(heading: str, quantities: Mapping[str, object]) -> list[Companion]:
    """What the heading may mean as a companion; nothing if it is none."""
    text = " ".join(heading.split())[:LONGEST]
    match = _OF_TABLE.fullmatch(heading)
    if match and (match[1] in quantities or "uncertainty" not in match[2]):
        return [Companion(match[2], match[1])]
    text = _LEVEL_AS_FRACTION.sub(r"\1.\g<2>0 %", text)
    factor, level = _FACTOR.search(text), _LEVEL.search(text)
    power, text = leading_power(_LEVEL.sub("", _FACTOR.sub("", text)).strip())
    coverage = [float(each[1].replace(",", ".")) if each else None for each in (factor, level)]
    companions: list[Companion] = []
    for words, unit in splits(text):
        if match := _SYMBOL.fullmatch(words):
            marks = match[2].replace("rel", "r")
            is_expanded, is_relative, is_combined = match[1] == "U", "r" in marks, "c" in marks
            of = match[3] or match[4]
        elif match := _WORDS.fullmatch(words):
            marks = match[2].lower()
            is_expanded = "exp" in marks or bool(factor or level)
            is_relative, is_combined, of = (
                "rel" in marks,
                "comb" in marks,
                match[1] or match[3] or match[4],
            )
            if not is_expanded and not re.search("standard|std", marks):
                raise AuthoringError("say whether it is a standard or an expanded one")
        else:
            continue
        if not is_expanded and (level or coverage[0] not in (None, 1)):
            raise AuthoringError("an expanded uncertainty is a capital U")
        kind = "expanded uncertainty" if is_expanded else "standard uncertainty"
        stated = coverage if is_expanded else []
        companions.append(
            Companion(kind, of, scaled(unit, power), is_relative, is_combined, *stated)
        )
    return companions


def in_unit_of_column(values: Any, companion: Companion, data: Data, heading: Heading) -> Any:
    """An uncertainty as an absolute one, in the unit of the column that it belongs to."""
    unit, own, target = companion.unit, data.unit, split_name(heading.name)[1].expression
    if unit is None and not companion.is_relative and companion.of in (None, heading.text):
        return values
    column = read_unit(own, like=target) if own and target else None
    is_scaled = column is not None and (column.factor != 1 or column.expression == "percent")
    is_share = target == "dimensionless" and (is_scaled or "fraction" in heading.name)
    if unit == "%" and is_share and not companion.is_relative:
        raise AuthoringError("% may be relative or absolute; write ur(...), or wt% or mol%")
    if companion.is_relative or unit == "%":
        if column and column.expression in OFFSET_UNITS:
            raise AuthoringError("a relative uncertainty needs a temperature in K")
        return _from_relative(plain_numbers(values), unit, data.values)
    if unit is None:
        if is_scaled:
            raise AuthoringError(f"give its unit, since that of its column is {own}")
        return values
    if target is None:
        raise AuthoringError("the unit of its column is not known")
    numbers = convert(replace(data, unit=unit), values, target, difference=True)
    one = convert_typed(1.0, own, target, difference=True) if own else 1.0
    return without_noise(numbers / one, numbers)


def _from_relative(share: Floats, unit: str | None, sizes: Any) -> Any:
    if unit is not None:
        share = convert_typed(share, unit, "")
    elif (share >= 1).any():
        raise AuthoringError("a relative uncertainty of 1 or more; if it is in percent, add /%")
    if is_quantity(sizes):
        return abs(sizes) * share
    return without_noise(abs(plain_numbers(sizes)) * share, share)
