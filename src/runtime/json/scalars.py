"""Simple values in JSON. What JSON has no number for (NaN, INF, decimals) is a string."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import asdict
from typing import Any, cast

from pydantic_core import core_schema as cs

from ..names import QName
from ..values import (
    QNAME,
    Boolean,
    Codec,
    Double,
    Either,
    Enumeration,
    ExactDecimal,
    Integer,
    ListOf,
    QualifiedName,
)

NOT_FINITE = ["NaN", "INF", "-INF"]


def to_scalar(codec: Codec[Any], value: object) -> object:
    """Raises as writing XML does for a value of the wrong type."""
    if isinstance(codec, ListOf):
        codec.format(value)
        return [to_scalar(codec.item, item) for item in cast("list[object]", value)]
    text = codec.format(value)
    if isinstance(value, QName):
        return {key: part for key, part in asdict(value).items() if part is not None}
    if codec.has_names and (listed := _list_among(codec, value)):
        return to_scalar(listed, value)
    if isinstance(codec, Double | Integer | Boolean | Either):
        number: object = codec.parse(text) if not isinstance(value, str) else text
        if isinstance(number, int) or (isinstance(number, float) and math.isfinite(number)):
            return number
    return str(text)


def scalar_schema(codec: Codec[Any], *, tolerant: bool) -> cs.CoreSchema:
    """`tolerant` also takes a number's text and a text's number, as other programs write them."""
    text = cs.str_schema(coerce_numbers_to_str=tolerant)
    if isinstance(codec, ListOf):
        return cs.list_schema(scalar_schema(codec.item, tolerant=tolerant))
    if isinstance(codec, QualifiedName):
        return _name_schema()
    if isinstance(codec, Enumeration):
        member = cs.no_info_after_validator_function(codec.cls, text)
        member["metadata"] = {"pydantic_js_updates": {"examples": list(codec.members)}}
        return member
    number = cs.float_schema()
    shown: cs.CoreSchema
    if isinstance(codec, Double):
        shown = cs.union_schema([number, cs.literal_schema(list(NOT_FINITE))])
    elif isinstance(codec, Integer):
        shown = cs.int_schema()
    elif isinstance(codec, Boolean):
        shown = cs.bool_schema()
    elif isinstance(codec, ExactDecimal | Either):
        shown = cs.union_schema([text, number, cs.bool_schema()])
    else:
        return text

    def convert(value: object) -> object:
        if isinstance(codec, Integer) and isinstance(value, float) and value.is_integer():
            return int(value)
        try:
            if not isinstance(value, str):
                return codec.parse(codec.format(value))
            if tolerant or value in NOT_FINITE or isinstance(codec, ExactDecimal | Either):
                return codec.parse(value)
        except (TypeError, ValueError, OverflowError):
            pass
        raise ValueError(f"expected {codec.expected}")

    plain = cs.no_info_plain_validator_function(
        convert,
        json_schema_input_schema=shown,
        metadata={"pydantic_js_functions": [lambda _, handler: handler(shown)]},
    )
    compound = (part for part in _members(codec) if part.has_names)
    others = [scalar_schema(part, tolerant=tolerant) for part in compound]
    return cs.union_schema([*others, plain], mode="left_to_right") if others else plain


def _members(codec: Codec[Any]) -> list[Codec[Any]]:
    if not isinstance(codec, Either):
        return [codec]
    return [*_members(codec.first), *_members(codec.second)]


def _list_among(codec: Codec[Any], value: object) -> Codec[Any] | None:
    """The list of names that a union holds a value as. Other lists are stored as their text."""
    for part in _members(codec):
        if isinstance(part, ListOf) and part.has_names:
            with suppress(TypeError):
                part.format(value)
                return part
    return None


def _name_schema() -> cs.CoreSchema:
    def build(parts: dict[str, str]) -> QName:
        name = QName(**parts)
        QNAME.format(name)
        return name

    members = {
        key: cs.typed_dict_field(cs.str_schema(), required=key != "prefix")
        for key in ("namespace", "local_name", "prefix")
    }
    return cs.no_info_after_validator_function(
        build, cs.typed_dict_schema(members, extra_behavior="forbid")
    )
