"""Documents from JSON: ours, and that of programs which use the same keys."""

from __future__ import annotations

import json
from collections import Counter
from dataclasses import dataclass
from functools import cache
from typing import Any, cast

from lxml import etree
from pydantic_core import SchemaValidator, ValidationError

from .. import limits
from ..binding import Binding
from ..children.layout import current_layout
from ..errors import ReadError
from ..extras import Extras, Markup, Slot
from ..model import Model
from ..node import Node
from ..parsing import Element, join_tag
from ..problems import quote
from ..text.decoding import Text
from ..wording import and_more
from .keys import TYPE_KEY, keys
from .regular import RegularParts
from .schema import build_schema

_TOO_DEEP = f"the JSON is nested deeper than the limit of {limits.MAX_NESTING} levels"


@dataclass(frozen=True)
class Conventions:
    """What other programs add to the JSON of a format."""

    order_key: str | None = None
    """Lists the names of an object's children in order."""
    remark_keys: tuple[str, ...] = ()
    """Members that are no elements. They are kept as comments."""


def parse_json(text: Text) -> object:
    """Plain data. A key that occurs twice is refused, since one of its values would be lost."""

    def members(pairs: list[tuple[str, object]]) -> dict[str, object]:
        by_key = dict(pairs)
        if len(by_key) < len(pairs):
            key = Counter(key for key, _ in pairs).most_common(1)[0][0]
            raise ReadError(f"the key {quote(key)} occurs twice in one JSON object", text.name)
        return by_key

    try:
        return cast("object", json.loads(text.utf8.decode(), object_pairs_hook=members))
    except json.JSONDecodeError as error:
        cause = f"not valid JSON: {error.msg}"
        if error.pos >= len(error.doc.rstrip()) or error.msg.startswith("Unterminated"):
            cause = f"the file ends early, as a truncated download does ({cause})"
        raise ReadError(cause, text.name, error.lineno) from None
    except RecursionError:
        raise ReadError(_TOO_DEEP, text.name) from None
    except ValueError as error:
        raise ReadError(f"not valid JSON: {error}", text.name) from None


def from_data(
    binding: Binding, cls: type[Node], data: object, name: str, conventions: Conventions
) -> Node:
    """Missing and unknown keys are tolerated, as in XML; a value of the wrong type is not."""
    try:
        return cast(
            "Node", _validator(binding, binding.models[cls], conventions).validate_python(data)
        )
    except ValidationError as error:
        raise explain_invalid(error, data, name) from None
    except RecursionError:
        raise ReadError(_TOO_DEEP, name) from None


def as_xml(
    binding: Binding, cls: type[Node], data: object, name: str, conventions: Conventions
) -> Node | bytes:
    """What `from_data` gives, as XML already where there is a quicker way to that."""
    members = cast("dict[str, Any]", data)
    if type(members) is dict and TYPE_KEY not in members:
        parts = RegularParts(binding, cls, members, conventions.order_key)
        if xml := parts.dumps(from_data(binding, cls, parts.rest, name, conventions)):
            return xml
    return from_data(binding, cls, data, name, conventions)


def explain_invalid(error: ValidationError, data: object, name: str) -> ReadError:
    """pydantic's first complaint, with the path to the bad value."""
    first = error.errors(include_url=False)[0]
    cause = first["msg"].removeprefix("Value error, ")
    if not isinstance(first["input"], dict | list):
        cause += f", not {first['input']!r:.60}"
    if first["type"] == "missing":
        cause = f"lacks the key {first['loc'][-1]!r}"
    more = and_more(error.error_count() - 1)
    return ReadError(f"at {_path(data, first['loc'])}: {cause}{more}", name)


@cache
def _validator(binding: Binding, root: Model, conventions: Conventions) -> SchemaValidator:
    def finish(item: Node, model: Model, others: dict[str, Any]) -> None:
        order = others.pop(conventions.order_key, None) if conventions.order_key else None
        kept = {
            key: _remark(key, value)
            if key in conventions.remark_keys
            else _unknown_elements(binding.namespace, key, value)
            for key, value in others.items()
        }
        if order is not None or kept:
            _arrange(item, model, order or [], kept)

    return SchemaValidator(build_schema(binding, [root.cls], finish))


def _arrange(item: Node, model: Model, order: object, kept: dict[str, list[Markup]]) -> None:
    """A name that is listed once stands for all its children; else each mention is one."""
    if not isinstance(order, list) or not all(
        isinstance(k, str) for k in cast("list[object]", order)
    ):
        raise ValueError("the order of the children must be a list of names")
    names = cast("list[str]", order)
    default = current_layout(item, model)
    groups: dict[str, list[Slot | Markup]] = {key: list(markup) for key, markup in kept.items()}
    for key, field in keys(model).items():
        groups[key] = [e for e in default if isinstance(e, Slot) and e.field == field.name]
    left = Counter(names)
    layout: list[Slot | Markup | str] = []
    for key in names:
        left[key] -= 1
        group = groups.get(key, [])
        count = 1 if left[key] else len(group)
        layout += group[:count]
        del group[:count]
    unlisted = {id(entry) for group in groups.values() for entry in group}
    if any(id(entry) in unlisted for entry in default) or item.xml_extras is not None:
        layout = [*default, *(markup for markups in kept.values() for markup in markups)]
    else:
        layout += [markup for key in kept for markup in groups[key]]
    if layout != default:
        item.xml_extras = item.xml_extras or Extras()
        item.xml_extras.layout = layout


def _remark(key: str, value: object) -> list[Markup]:
    return [Markup(etree.tostring(etree.Comment(f" {key}: {value} "), encoding="unicode"))]


def _unknown_elements(namespace: str, key: str, value: object) -> list[Markup]:
    holder = etree.Element("holder", nsmap={None: namespace} if namespace else None)
    try:
        _append(holder, namespace, key, value)
    except ValueError:
        raise ValueError(f"the unknown member {quote(key)} cannot be kept as XML") from None
    return [Markup(etree.tostring(child, encoding="unicode")) for child in holder]


def _append(parent: Element, namespace: str, key: str, value: object) -> None:
    if isinstance(value, list):
        for item in cast("list[object]", value):
            _append(parent, namespace, key, item)
        return
    element = etree.SubElement(parent, join_tag(namespace, key))
    if isinstance(value, dict):
        for inner_key, inner in cast("dict[str, object]", value).items():
            _append(element, namespace, inner_key, inner)
    elif value is not None:
        element.text = value if isinstance(value, str) else json.dumps(value)


def _path(data: Any, steps: tuple[int | str, ...]) -> str:
    """pydantic's location, without the steps that are not in the data."""
    path = "$"
    for step in steps:
        if isinstance(data, dict) and step in data:
            path, data = f"{path}.{step}", cast("Any", data)[step]
        elif isinstance(data, list) and isinstance(step, int):
            path, data = f"{path}[{step}]", cast("Any", data)[step]
    return path
