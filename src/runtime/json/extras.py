"""An object's `xml_extras` in JSON, both ways.

A spelling is stored with the value that it stood for, so that it lapses when someone edits
that value in the JSON.
"""

from __future__ import annotations

import copy
from collections import Counter
from dataclasses import asdict
from typing import Any

from pydantic_core import core_schema as cs

from ..children.layout import current_attributes, current_layout
from ..extras import Entry, Envelope, Extras, Markup, Slot, Spelling
from ..model import Field, Model
from ..node import Node, same_value
from ..values import Codec
from .keys import key_of, keys
from .scalars import to_scalar

Data = dict[str, Any]


def extras_to_data(item: Node, model: Model, extras: Extras) -> Data:
    data: Data = {
        "attributes": dict(current_attributes(item, model, extras)),
        "spellings": {},
        "layout": [],
    }
    for key, field in keys(model).items():
        if spelling := _current(field, getattr(item, field.name), extras.spellings.get(field.name)):
            data["spellings"][key] = _spelling_to_data(field, spelling)
    if extras.layout is not None:
        data["layout"] = [_entry_to_data(model, entry) for entry in current_layout(item, model)]
    if envelope := extras.envelope:
        around = {side: [m.xml for m in getattr(envelope, side)] for side in ("before", "after")}
        members = {**asdict(envelope), **around}
        data["envelope"] = {k: v for k, v in members.items() if v or (k, v) == ("namespace", "")}
    return {key: value for key, value in data.items() if value}


def extras_from_data(item: Node, model: Model, data: Data) -> Extras:
    extras = Extras(attributes=data.get("attributes", {}))
    for key, stored in data.get("spellings", {}).items():
        field = _field(model, key)
        extras.spellings[field.name] = _spelling(field, getattr(item, field.name), stored)
    if "layout" in data:
        extras.layout = _layout(item, model, data["layout"])
    if stored := data.get("envelope"):
        around = {side: [*map(Markup, stored.get(side, []))] for side in ("before", "after")}
        extras.envelope = Envelope(**{**stored, **around})
    return extras


def extras_schema(ref: str) -> cs.CoreSchema:
    def record(**members: cs.CoreSchema) -> cs.TypedDictSchema:
        fields = {key: cs.typed_dict_field(s, required=False) for key, s in members.items()}
        return cs.typed_dict_schema(fields, extra_behavior="forbid")

    text = cs.str_schema()
    texts, by_name = cs.list_schema(text), cs.dict_schema(text, text)
    spelling = record(value=cs.any_schema(), content=cs.list_schema(record(text=text, markup=text)))
    entry = record(child=text, spelling=spelling, attributes=by_name, text=text, markup=text)
    schema = record(
        attributes=by_name,
        spellings=cs.dict_schema(text, spelling),
        layout=cs.list_schema(cs.union_schema([text, entry])),
        envelope=record(
            root=text, namespace=text, prefixes=by_name, doctype=text, before=texts, after=texts
        ),
    )
    schema["ref"] = ref
    return schema


def _entry_to_data(model: Model, entry: Entry) -> object:
    if not isinstance(entry, Slot):
        return _piece_to_data(entry)
    data: Data = {"child": key_of(model)[entry.field]}
    field = model.children[entry.field]
    if spelling := _current(field, entry.value, entry.spelling):
        data["spelling"] = _spelling_to_data(field, spelling)
    if entry.attributes:
        data["attributes"] = dict(entry.attributes)
    return data if len(data) > 1 else data["child"]


def _current(field: Field, value: object, spelling: Spelling | None) -> Spelling | None:
    """Of the spelling of a value that has been changed since, only the comments remain."""
    if spelling is None or field.nillable or same_value(value, spelling.value):
        return spelling
    content = _respelt(field, value, spelling.content)
    return Spelling(value, content) if len(content) > 1 else None


def _respelt(field: Field, value: object, content: list[str | Markup]) -> list[str | Markup]:
    text = field.type.format(value) if value is not None and isinstance(field.type, Codec) else ""
    return [text, *(p for p in content if isinstance(p, Markup) and not p.is_element)]


def _piece_to_data(piece: str | Markup) -> Data:
    return {"text": piece} if isinstance(piece, str) else {"markup": piece.xml}


def _piece(data: Data) -> str | Markup:
    return Markup(data["markup"]) if "markup" in data else str(data.get("text", ""))


def _scalar(field: Field, value: object) -> object:
    return (
        to_scalar(field.type, value)
        if value is not None and isinstance(field.type, Codec)
        else None
    )


def _spelling_to_data(field: Field, spelling: Spelling) -> Data:
    return {
        "value": _scalar(field, spelling.value),
        "content": [*map(_piece_to_data, spelling.content)],
    }


def _spelling(field: Field, value: object, stored: Data) -> Spelling:
    content = [_piece(piece) for piece in stored.get("content", [])]
    if not same_value(stored.get("value"), _scalar(field, value)):
        content = _respelt(field, value, content)
    return Spelling(copy.copy(value), content)


def _field(model: Model, key: str) -> Field:
    if key not in keys(model):
        raise ValueError(f"xml_extras names {key!r}, which this object does not have")
    return keys(model)[key]


def _layout(item: Node, model: Model, entries: list[str | Data]) -> list[Entry]:
    layout: list[Entry] = []
    seen: Counter[str] = Counter()
    for entry in entries:
        data: Data = {"child": entry} if isinstance(entry, str) else entry
        if "child" not in data:
            layout.append(_piece(data))
            continue
        field = _field(model, data["child"])
        held = getattr(item, field.name)
        values = held if field.repeated else [held]
        position = seen[field.name]
        seen[field.name] += 1
        may_be_none = field.nillable or "spelling" in data
        if position < len(values) and (values[position] is not None or may_be_none):
            slot = Slot(field.name, values[position], attributes=data.get("attributes"))
            if "spelling" in data:
                slot.spelling = _spelling(field, slot.value, data["spelling"])
            layout.append(slot)
    return layout
