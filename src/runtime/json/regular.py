"""A short cut from JSON to XML, for objects that hold nothing but plain child elements.

JSON is read by way of XML, so that both give the same problems. Checking each value with
pydantic, and building objects only to write them, would take most of that time.
"""

from __future__ import annotations

from functools import cache, lru_cache
from itertools import groupby
from typing import Any, cast

from ..binding import Binding
from ..model import Model
from ..node import Node
from ..values import Boolean, Codec, Double, Enumeration, Integer, String
from ..writer import Writer
from ..writing.escaping import escape_text
from .keys import key_of, keys

# The type that a value must have in JSON. What it cannot be written from, pydantic will judge.
_TYPES: dict[type, type] = {
    Boolean: bool,
    Double: float,
    Enumeration: str,
    Integer: int,
    String: str,
}
_IRREGULAR = (AttributeError, KeyError, TypeError, ValueError, OverflowError, RecursionError)


_Member = tuple[str, str, bool, "type | Model"]
"""The start tag, the end tag, whether it is a list, and the type of its values."""


class RegularParts:
    """The XML of the children of a root that are regular, and the JSON of all the rest."""

    def __init__(
        self, binding: Binding, cls: type[Node], data: dict[str, Any], order_key: str | None
    ) -> None:
        self._binding = binding
        self._order_key = order_key
        self._contents: dict[tuple[str, int], str] = {}
        self.rest = dict(data)
        """With an empty object in the place of each regular child."""
        for key, (_, _, repeated, kind) in _members(binding, binding.models[cls]).items():
            if isinstance(kind, Model) and key in data:
                field = keys(binding.models[cls])[key].name
                if not repeated:
                    self.rest[key] = self._taken_out(kind, data[key], (field, 0))
                elif type(data[key]) is list:
                    self.rest[key] = [
                        self._taken_out(kind, item, (field, at))
                        for at, item in enumerate(data[key])
                    ]

    def dumps(self, rest: Node) -> bytes | None:
        """`rest` is the document made from `self.rest`. None if it cannot be written."""
        contents: dict[int, str] = {}
        for (name, at), content in self._contents.items():
            held = getattr(rest, name)
            contents[id(cast("object", held[at] if isinstance(held, list) else held))] = content
        try:
            return _FillingWriter(self._binding, rest, contents).document()
        except _IRREGULAR:
            return None

    def _taken_out(self, model: Model, data: object, place: tuple[str, int]) -> object:
        try:
            self._contents[place] = self._text(model, data)
        except _IRREGULAR:
            return data
        return {}

    def _content(self, model: Model, data: Any) -> str:
        """Raises for anything out of the ordinary. The commonest values are written in line."""
        members = _members(self._binding, model)
        shape: list[object] = [None, model]
        written: list[str] = []
        for key, held in data.items():
            given_type: object = held.__class__
            if key == self._order_key and given_type is list:
                shape[0] = tuple(held)
                continue
            start, end, repeated, kind = members[key]
            shape.append(key)
            if repeated:
                if given_type is not list:
                    raise TypeError
                shape.append(len(held))
                if len(held) == 1:
                    written.append(f"{start}{self._text(kind, held[0])}{end}")
                else:
                    written.append(self._items(start, end, kind, held))
            elif given_type is kind and (kind is int or (kind is float and held - held == 0)):
                written.append(f"{start}{held!r}{end}")
            else:
                written.append(f"{start}{self._text(kind, held)}{end}")
        positions = _positions(*shape)
        return "".join(written if positions is None else [written[at] for at in positions])

    def _items(self, start: str, end: str, kind: type | Model, items: list[object]) -> str:
        return "".join([f"{start}{self._text(kind, item)}{end}" for item in items])

    def _text(self, kind: type | Model, value: Any) -> str:
        given_type: object = value.__class__
        if isinstance(kind, Model):
            if kind.text is None:
                return self._content(kind, value)
            if given_type is dict:
                [(key, value)] = value.items()
                if key != key_of(kind)[kind.text.name]:
                    raise KeyError
            return self._text(_TYPES[type(kind.text.type)], value)
        if kind is float and (given_type is float or given_type is int) and value - value == 0:
            return repr(float(value))
        if given_type is not kind or kind is float:
            raise TypeError
        return escape_text(value) if kind is str else str(value).lower()


class _FillingWriter(Writer):
    def __init__(self, binding: Binding, root: Node, contents: dict[int, str]) -> None:
        super().__init__(binding, root)
        self._contents = contents

    def write(self, item: object, declared: type[Node], pad: str, tag: str) -> None:
        if id(item) in self._contents:
            if not self.scope.is_usual:
                raise ValueError("the root has bound the default namespace to another")
            self.parts.append(f"{pad}<{tag}>{self._contents[id(item)]}</{tag}>")
        elif item is self.root:
            self.general(item, declared, pad, tag)
        else:
            super().write(item, declared, pad, tag)


@cache
def _members(binding: Binding, model: Model) -> dict[str, _Member]:
    """The members that a regular object may have, by key."""
    members: dict[str, _Member] = {}
    for key, field in keys(model).items():
        name, held = field.xml_name, field.type
        kind = _TYPES.get(type(held)) if isinstance(held, Codec) else binding.models[held]
        is_plain = not isinstance(kind, Model) or not (kind.has_nillable or kind.named)
        if field.kind == "element" and ":" not in name and kind and is_plain:
            # Problems are listed by line, so each element needs its own.
            members[key] = f"\n<{name}>", f"</{name}>", field.repeated, kind
    return members


@lru_cache(maxsize=4096)
def _positions(*shape: Any) -> list[int] | None:
    """The order in which members are written; None for the one that they have.

    `shape` is the order that the JSON states, the model, and the keys, with each list's length.
    """
    order, model, *listed = shape
    fields = keys(model)
    counts: dict[str, int] = {}
    for key, length in zip(listed, [*listed[1:], None], strict=False):
        if isinstance(key, str):
            counts[key] = length if isinstance(length, int) else 1
    present = {key for key, count in counts.items() if count}
    if order and not (all(type(key) is str for key in order) and len(set(order)) == len(order)):
        raise ValueError
    if order and present.issubset(order):
        wanted = [str(key) for key in order if key in present]
    else:
        key_by_name = {fields[key].name: key for key in counts}
        names = model.default_order({name: counts[key] for name, key in key_by_name.items()})
        wanted = [key_by_name[name] for name, _ in groupby(names)]
        if len(wanted) != len(present):
            raise ValueError
    positions = [list(counts).index(key) for key in wanted]
    return None if positions == sorted(positions) else positions
