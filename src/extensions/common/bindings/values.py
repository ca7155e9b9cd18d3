"""Single values between the type in a user's schema and that in the bundled one."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from ....runtime.node import OpenEnum
from ....runtime.values import Codec, Either, Enumeration, ListOf
from .base import SchemaMismatchError
from .pairing import Values
from .replacements import how_to_declare

Convert = Callable[[Any], Any]


def converter(source: Codec[Any], target: Codec[Any]) -> Convert | None:
    """None where values pass as they are. The function raises ValueError or TypeError."""
    if isinstance(target, Enumeration):
        cls: Any = target.cls
        return lambda value: _member(cls, source.format(value), getattr(value, "is_known", False))
    if isinstance(source, ListOf) and isinstance(target, ListOf):
        item = converter(source.item, target.item)
        return None if item is None else lambda values: list(map(item, values))
    if _shape(source) == _shape(target):
        return None
    return lambda value: target.parse(str(source.format(value)))


def own_converter(source: Codec[Any], target: Codec[Any]) -> Convert | None:
    """The same towards the user's types, where only their schema says which values are known."""
    if isinstance(target, Enumeration):
        return lambda value: target.cls(str(source.format(value)))
    return converter(source, target)


def enumeration_converters(
    theirs: Enumeration[Any], ours: Enumeration[Any], values: Values, place: str
) -> tuple[Convert, Convert]:
    """Towards the bundled type and back, through the renames that their schema declares."""
    cls: Any = ours.cls
    own_values = {old: value for value, old in values.renamed.items()}

    def inward(value: Any) -> OpenEnum:
        text = theirs.format(value)
        text = values.renamed.get(text, text)
        if text in values.replaced:
            lacking, given = values.replaced[text][0], repr(str(text))
            raise SchemaMismatchError(
                f"{place} lacks the value {lacking!r}, and the document has {given} in its place."
                f" {how_to_declare(lacking, given)}. Another unit is no rename, and this is not"
                " one that chemschema can convert here"
            )
        return _member(cls, text, getattr(value, "is_known", False))

    def outward(value: Any) -> Any:
        text = str(ours.format(value))
        return theirs.cls(own_values.get(text, text))

    return inward, outward


@lru_cache(maxsize=4096)
def _member(cls: type[OpenEnum], text: str, is_known: bool) -> OpenEnum:
    member = cls(str(text))
    if is_known and not member.is_known:
        # A value that the user's schema adds. The member is a new one, so the class stays whole.
        member._name_ = member._value_
    return member


def _shape(codec: Codec[Any]) -> object:
    if isinstance(codec, Either):
        return _shape(codec.first), _shape(codec.second)
    if isinstance(codec, ListOf):
        return [_shape(codec.item)]
    return codec.cls if isinstance(codec, Enumeration) else type(codec)
