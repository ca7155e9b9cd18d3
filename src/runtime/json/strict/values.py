"""Simple types, with their facets, in JSON Schema's keywords."""

from __future__ import annotations

import math
from contextlib import suppress
from decimal import Decimal
from typing import Any

from ...facets import Facets
from ...model import Field
from ...values import (
    Boolean,
    Codec,
    Double,
    Either,
    Enumeration,
    ExactDecimal,
    Integer,
    ListOf,
    QualifiedName,
    String,
)
from ..scalars import NOT_FINITE, to_scalar
from .patterns import END, translated

Json = dict[str, Any]

_BOUNDS = {"minInclusive": "minimum", "minExclusive": "exclusiveMinimum"}
_BOUNDS |= {"maxInclusive": "maximum", "maxExclusive": "exclusiveMaximum"}
_INTEGER_RANGES: dict[str, Json] = {
    "positiveInteger": {"minimum": 1},
    "nonNegativeInteger": {"minimum": 0},
    "nonPositiveInteger": {"maximum": 0},
    "negativeInteger": {"maximum": -1},
}
for _name, _bits in {"byte": 8, "short": 16, "int": 32, "long": 64}.items():
    _INTEGER_RANGES[_name] = {"minimum": -(2 ** (_bits - 1)), "maximum": 2 ** (_bits - 1) - 1}
    _INTEGER_RANGES[f"unsigned{_name.title()}"] = {"minimum": 0, "maximum": 2**_bits - 1}

_YEAR, _MONTH = "-?([1-9][0-9]{3,}|0[0-9]{3})", "(0[1-9]|1[0-2])"
_DAY, _ZONE = "(0[1-9]|[12][0-9]|3[01])", r"(Z|[+\-](0[0-9]|1[0-4]):[0-5][0-9])?"
_TIME = r"([01][0-9]|2[0-4]):[0-5][0-9]:[0-5][0-9](\.[0-9]+)?"
_SPELLINGS = {
    **dict.fromkeys(("NCName", "ID", "IDREF", "ENTITY"), r"[\i-[:]][\c-[:]]*"),
    "Name": r"\i\c*",
    "NMTOKEN": r"\c+",
    "language": "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*",
    "decimal": r"[+\-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)",
    "hexBinary": "([0-9a-fA-F]{2})*",
    "duration": r"-?P([0-9]+Y)?([0-9]+M)?([0-9]+D)?(T([0-9]+H)?([0-9]+M)?([0-9.]+S)?)?",
    "dateTime": f"{_YEAR}-{_MONTH}-{_DAY}T{_TIME}{_ZONE}",
    "date": f"{_YEAR}-{_MONTH}-{_DAY}{_ZONE}",
    "time": f"{_TIME}{_ZONE}",
    "gYearMonth": f"{_YEAR}-{_MONTH}{_ZONE}",
    "gYear": f"{_YEAR}{_ZONE}",
    "gMonthDay": f"--{_MONTH}-{_DAY}{_ZONE}",
    "gMonth": f"--{_MONTH}{_ZONE}",
    "gDay": f"---{_DAY}{_ZONE}",
}
"""The built-in types that stay text, as patterns of XSD."""
_MEASURED_IN_BYTES = ("hexBinary", "base64Binary")
_QNAME: Json = {
    "type": "object",
    "properties": {key: {"type": "string"} for key in ("namespace", "local_name", "prefix")},
    "required": ["namespace", "local_name"],
    "additionalProperties": False,
}


def any_of(choices: list[Json]) -> Json:
    return choices[0] if len(choices) == 1 else {"anyOf": choices} if choices else {"not": {}}


def text_schema(builtin: str) -> Json:
    return _text(Facets(builtin))


def value_schema(codec: Codec[Any], field: Field) -> Json:
    # A text and a decimal keep their spelling in JSON, so equal values may differ there.
    if (
        field.fixed
        and field.default
        and isinstance(codec, Boolean | Integer | Double | Enumeration)
    ):
        with suppress(ValueError):
            return {"const": to_scalar(codec, codec.parse(field.default))}
    return _value(codec, keeps_spelling=field.keeps_spelling)


def _value(codec: Codec[Any], *, keeps_spelling: bool) -> Json:
    facets = codec.facets or Facets("string")
    if isinstance(codec, Either):
        members = [_member(each, keeps_spelling) for each in (codec.first, codec.second)]
        return any_of([choice for member in members for choice in member.get("anyOf", [member])])
    if isinstance(codec, ListOf):
        item = _value(codec.item, keeps_spelling=keeps_spelling)
        if isinstance(codec.item, String):
            item = {"allOf": [item, {"pattern": rf"^[^ \t\n\r]+{END}"}]}
        return {"type": "array", "items": item, **_lengths(facets, "Items")}
    if isinstance(codec, Enumeration) and not codec.has_synonyms:
        return {"type": "string", "enum": list(filter(codec.meets_facets, codec.members))}
    if isinstance(codec, Boolean):
        return {"type": "boolean"}
    if isinstance(codec, QualifiedName):
        return _QNAME
    if isinstance(codec, Integer):
        return _integer(facets)
    if isinstance(codec, Double):
        words = list(filter(codec.meets_facets, NOT_FINITE))
        number = {"type": "number", **_bounds(facets)}
        return any_of([number, {"enum": words}]) if words else number
    if isinstance(codec, ExactDecimal):
        return _decimal(facets, keeps_spelling)
    return _text(facets)


def _member(codec: Codec[Any], keeps_spelling: bool) -> Json:
    """In a union, a list of anything but names is stored as its text."""
    if isinstance(codec, ListOf) and not codec.has_names:
        return {"type": "string"}
    return _value(codec, keeps_spelling=keeps_spelling)


def _integer(facets: Facets) -> Json:
    schema = {"type": "integer", **_INTEGER_RANGES.get(facets.builtin, {}), **_bounds(facets)}
    for digits in facets.values("totalDigits"):
        largest = 10 ** int(digits) - 1
        schema["minimum"] = max(-largest, schema.get("minimum", -largest))
        schema["maximum"] = min(largest, schema.get("maximum", largest))
    return schema


def _decimal(facets: Facets, keeps_spelling: bool) -> Json:
    """`to_json` gives a string. A number is taken too, unless a pattern has to see the digits."""
    patterns = [] if keeps_spelling else facets.values("pattern")
    patterns += [rf"[^.]*(\.[0-9]{{0,{most}}}0*)?" for most in facets.values("fractionDigits")]
    bounds = _bounds(facets)
    text = _text(Facets("decimal", *(("pattern", pattern) for pattern in patterns)))
    if patterns:
        return text
    if max(bounds.get("minimum", -1), bounds.get("exclusiveMinimum", -1)) >= 0:
        text = _text(Facets("decimal", ("pattern", r"[^\-]*|-[0.]*")))
    return any_of([text, {"type": "number", **bounds}])


def _bounds(facets: Facets) -> Json:
    """A later restriction can only be narrower than an earlier one."""
    schema: Json = {}
    for name, text in facets.facets:
        if name in _BOUNDS and math.isfinite(number := _number(text)):
            schema[_BOUNDS[name]] = number
    if listed := facets.values("enumeration"):
        schema["enum"] = list(filter(math.isfinite, map(_number, listed)))
    return schema


def _number(text: str) -> float:
    exact = Decimal(text)
    return (
        int(exact)
        if exact.is_finite() and exact == int(exact) and abs(exact) < 1e30
        else float(exact)
    )


def _text(facets: Facets) -> Json:
    schema: Json = {"type": "string"}
    patterns = facets.values("pattern")
    if facets.builtin in _SPELLINGS:
        patterns.append(_SPELLINGS[facets.builtin])
    least, most = (0, None) if facets.builtin in _MEASURED_IN_BYTES else facets.lengths
    if facets.white_space == "collapse" and (least or most is not None):
        patterns.append(f".{{{least},{'' if most is None else most}}}")
    elif facets.builtin not in _MEASURED_IN_BYTES:
        schema |= _lengths(facets, "Length")
    rules = [{"pattern": translated(pattern, facets.white_space)} for pattern in patterns]
    if len(rules) > 1:
        schema["allOf"] = rules[1:]
    return schema | rules[0] if rules else schema


def _lengths(facets: Facets, unit: str) -> Json:
    least, most = facets.lengths
    limits = {f"min{unit}": least or None, f"max{unit}": most}
    return {keyword: limit for keyword, limit in limits.items() if limit is not None}
