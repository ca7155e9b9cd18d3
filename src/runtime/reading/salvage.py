"""Values from text that the schema does not accept. What is ambiguous is never guessed."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from typing import Any, cast

from ..problems import quote
from ..values import Boolean, Codec, Double, Enumeration, ExactDecimal, Integer, ListOf

_MANTISSA = r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)"
_FORTRAN = re.compile(rf"({_MANTISSA})[dD]([+-]?[0-9]+)")
_FORTRAN_WITHOUT_LETTER = re.compile(r"([+-]?[0-9]?\.[0-9]+)([+-][0-9]{3})")
_DECIMAL_COMMA = re.compile(r"[+-]?[0-9]+,[0-9]+(?:[eE][+-]?[0-9]+)?")
_COMMA_OR_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_NOT_FINITE = re.compile(r"[+-]?(?:nan|inf|infinity)", re.IGNORECASE)
_EXPONENT = r"[eE][+-]?[0-9]+"
# As the package `uncertainties` prints: 3.75+/-0.15, or (1.50+/-0.20)e-05.
_WITH_UNCERTAINTY = re.compile(
    rf"(\()?({_MANTISSA}(?:{_EXPONENT})?) ?(?:\+/-|\u00b1) ?{_MANTISSA}({_EXPONENT})?"
    rf"(?(1)\)({_EXPONENT})?)"
)
_WHOLE_WITH_POINT = re.compile(r"([+-]?[0-9]+)\.0?")


@dataclass(frozen=True, slots=True)
class Salvaged:
    """The value of a faulty text, None if it has none, and what to tell the user."""

    value: object
    code: str
    message: str
    keeps_spelling: bool = True


def salvage(codec: Codec[Any], text: str) -> Salvaged:
    """Make what can safely be made of a text that `codec.parse` refused."""
    trimmed = " ".join(text.split())
    if isinstance(codec, ListOf):
        return _salvage_list(codec.item, trimmed)
    if isinstance(codec, Enumeration):
        return _salvage_member(codec, text, trimmed)
    if not trimmed:
        return Salvaged(None, "bad-value", f"is empty; expected {codec.expected}")
    if _COMMA_OR_THOUSANDS.fullmatch(trimmed):
        message = (
            f"{quote(trimmed)} is ambiguous: the comma may be a decimal comma or a thousands"
            f" separator; write {trimmed.replace(',', '.')} or {trimmed.replace(',', '')}"
        )
        return Salvaged(None, "ambiguous-number", message)
    repaired, code, fault = _respell(codec, trimmed)
    try:
        value = codec.parse(repaired)
    except ValueError:
        return Salvaged(None, "bad-value", f"{quote(trimmed)} is not {codec.expected}")
    return Salvaged(value, code, f"{quote(text)} has {fault}; read as {value}")


def _respell(codec: Codec[Any], text: str) -> tuple[str, str, str]:
    """The text as the schema would have it, the problem's code, and the fault in words."""
    code = "repaired-value"
    if isinstance(codec, Double | ExactDecimal) and _DECIMAL_COMMA.fullmatch(text):
        return text.replace(",", "."), "decimal-comma", "a decimal comma"
    if isinstance(codec, Double):
        if match := _FORTRAN.fullmatch(text) or _FORTRAN_WITHOUT_LETTER.fullmatch(text):
            return f"{match[1]}e{match[2]}", code, "a Fortran exponent"
        # In 1.5+/-0.2e-5 the exponent may belong to both numbers.
        if (match := _WITH_UNCERTAINTY.fullmatch(text)) and not _is_exponent_shared(match):
            return match[2] + (match[4] or ""), code, "an uncertainty attached"
        if _NOT_FINITE.fullmatch(text):
            return codec.format(float(text)), code, "a spelling that XML Schema lacks"
    if isinstance(codec, ExactDecimal) and re.fullmatch(rf"{_MANTISSA}[eEdD][+-]?[0-9]+", text):
        number = float(text.lower().replace("d", "e"))
        fault = "a Fortran exponent" if "d" in text.lower() else "an exponent"
        return codec.format(number) if math.isfinite(number) else text, code, fault
    if isinstance(codec, Integer) and (match := _WHOLE_WITH_POINT.fullmatch(text)):
        return match[1], code, "a decimal point"
    if isinstance(codec, Boolean):
        return text.lower(), code, "capital letters"
    if "\u2212" in text:
        return text.replace("\u2212", "-"), code, "a typographic minus sign"
    return text, code, "unusual spaces round it"


def _is_exponent_shared(match: re.Match[str]) -> bool:
    return bool(match[3]) and "e" not in match[2].lower()


def _salvage_member(codec: Enumeration[Any], text: str, trimmed: str) -> Salvaged:
    for value, member in codec.members.items():
        if " ".join(value.split()) == trimmed:
            message = f"{quote(text)} has stray spaces; read as {value!r}"
            return Salvaged(member, "repaired-value", message, keeps_spelling=False)
    if not trimmed:
        return Salvaged(None, "bad-value", f"is empty; expected {codec.expected}")
    message = f"{quote(trimmed)} is not {codec.expected}"
    return Salvaged(codec.cls(text.strip()), "unknown-value", message, text != text.strip())


def _salvage_list(item: Codec[Any], text: str) -> Salvaged:
    values: list[object] = []
    first: Salvaged | None = None
    for position, token in enumerate(text.split(), start=1):
        try:
            values.append(cast("object", item.parse(token)))
        except ValueError:
            salvaged = salvage(item, token)
            if salvaged.code == "decimal-comma":
                message = f"item {position}: {quote(token)} is ambiguous: one number or two"
                return Salvaged(None, "ambiguous-number", message)
            if salvaged.value is None:
                return Salvaged(None, salvaged.code, f"item {position}: {salvaged.message}")
            values.append(salvaged.value)
            first = first or salvaged
    if first is None:
        return Salvaged(values, "repaired-value", "has unusual spaces between its items")
    return Salvaged(values, first.code, first.message)
