"""Pickles of generated objects that were made under an earlier version of their schema."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Mapping
from typing import Any, cast

from .binding import Binding
from .errors import ChemSchemaError
from .extras import Extras, Slot
from .model import Field, Model
from .node import Node
from .problems import warn
from .values import Codec, Either, Enumeration, ListOf

Slots = dict[str, Any]
State = tuple[Slots | None, Slots]
"""As pickle stores an object with slots. The first is the `__dict__` of a user's subclass."""


def open_old_pickles(binding: Binding) -> None:
    """Have a package's classes follow their schema's changes when they are unpickled."""
    mark = _mark_of(binding)
    for model in binding.models.values():
        cls: Any = model.cls
        cls.__setstate__ = _state_setter(binding, model, mark)
        if mark:
            cls.__getstate__ = lambda node: (*_stored(node), mark)


def _mark_of(binding: Binding) -> int | None:
    """Tells the pickles, and copies, that were made under the renames that are declared now."""
    fields = (field for model in binding.models.values() for field in model.fields)
    former = [field.was for field in fields] + list(binding.former_roots.values())
    former += [was for by_value in binding.former_values.values() for was in by_value.values()]
    names = sorted({name for was in former for name in was or ()})
    return zlib.crc32(repr(names).encode()) if names else None


def _stored(node: Node) -> State:
    state: Any = super(Node, node).__getstate__()
    return cast("State", state)


def _state_setter(binding: Binding, model: Model, mark: int | None) -> Callable[[Node, Any], None]:
    names = {field.name for field in model.fields}

    def set_state(node: Node, state: Any) -> None:
        attributes, slots, *marks = state
        has_old_names = mark is not None and marks != [mark]
        if has_old_names or not names <= slots.keys():
            slots = _brought_up_to_date(binding, model, slots)
        extras = slots.get("xml_extras")
        if has_old_names and extras and extras.source:
            from .renaming import with_declared_names

            extras.source = with_declared_names(binding, extras.source)
        if attributes:
            vars(node).update(attributes)
        for name, value in slots.items():
            try:
                setattr(node, name, value)
            except AttributeError:
                _drop(model, name, value)

    return set_state


def _brought_up_to_date(binding: Binding, model: Model, stored: Slots) -> Slots:
    slots = dict(stored)
    renamed: dict[str, str] = {}
    for field in model.fields:
        if field.name not in slots:
            if former := next((name for name in field.former_names if name in slots), None):
                renamed[former] = field.name
            slots[field.name] = slots.pop(former) if former else _default(model, field)
        if isinstance(field.type, Codec):
            slots[field.name] = _current_value(binding, field.type, slots[field.name])
    if extras := slots.get("xml_extras"):
        _update_extras(binding, model, extras, renamed)
    return slots


def _default(model: Model, field: Field) -> object:
    if field.required:
        warn(
            f"a pickled {model.cls.__name__} was made before the schema required"
            f" {field.xml_name or 'a text'}, so its field {field.name} is empty"
        )
    return [] if field.repeated else None


def _drop(model: Model, name: str, value: object) -> None:
    if value is not None and value != []:
        raise ChemSchemaError(
            f"a pickled {model.cls.__name__} has a value for the field {name}, which its schema no"
            " longer has; if that was renamed, declare it with bind:was and generate again"
        ) from None


def _current_value(binding: Binding, codec: Codec[Any], value: Any) -> Any:
    """The same object unless it is, or holds, a value that was renamed."""
    if isinstance(value, list):
        items: list[Any] = value
        items[:] = [_current_value(binding, codec, item) for item in items]
        return items
    if isinstance(codec, ListOf):
        return _current_value(binding, codec.item, value)
    if isinstance(codec, Either):
        return _current_value(binding, codec.second, _current_value(binding, codec.first, value))
    if isinstance(codec, Enumeration) and isinstance(value, codec.cls):
        return binding.successors(codec.cls).get(value, value)
    return value


def _update_extras(
    binding: Binding, model: Model, extras: Extras, renamed: Mapping[str, str]
) -> None:
    """They name fields and hold values too."""
    if renamed:
        extras.spellings = {renamed.get(n, n): each for n, each in extras.spellings.items()}
    for entry in extras.layout or ():
        if isinstance(entry, Slot):
            entry.field = renamed.get(entry.field, entry.field)
            field = model.children.get(entry.field)
            if field and isinstance(field.type, Codec):
                entry.value = _current_value(binding, field.type, entry.value)
