"""The repetitions of a repeated sequence, for the `groups` of generated classes."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import fields
from functools import cache
from itertools import islice
from typing import Any, TypeVar, cast

from .arrays import array_as_list
from .children.content import ContentModel
from .children.layout import children, model_of, set_child_order
from .errors import ChemSchemaError
from .node import Node

G = TypeVar("G")

_model = cache(ContentModel)


def read(item: Node, cls: type[G], body: str, lists: Collection[str]) -> tuple[G, ...]:
    """`body` is the content model of one repetition, in which the members `lists` may repeat."""
    members = _members(cls)
    items = [(name, value) for name, value in children(item) if name in members]
    unread = iter(items)
    groups: list[G] = []
    for length in _model(body).run_lengths([name for name, _ in items]):
        values: dict[str, Any] = {name: [] if name in lists else None for name in members}
        for name, value in islice(unread, length):
            if name in lists:
                values[name].append(value)
            else:
                values[name] = value
        groups.append(cls(**values))
    return tuple(groups)


def write(item: Node, cls: type[G], body: str, lists: Collection[str], groups: Iterable[G]) -> None:
    """Replace the members' values, and their order. An error leaves the object as it was."""
    members, model = _members(cls), _model(body)
    declared = model_of(item).children
    values: dict[str, list[object]] = {name: [] for name in members}
    runs: list[list[str]] = []
    for group in groups if isinstance(groups, Iterable) else [groups]:
        if not isinstance(group, cls):
            raise ChemSchemaError(f"expected a list of {cls.__name__}, not {type(group).__name__}")
        held = {name: _held(group, name, is_list=name in lists) for name in members}
        nil = (name for name in members if declared[name].nillable and name not in lists)
        held |= {name: [None] for name in nil if not held[name]}
        runs.append(model.arrange([name for name in members for _ in held[name]]))
        for name in members:
            values[name] += held[name]
    order = [name for run in runs for name in run]
    if model.run_lengths(order) != [*map(len, runs)]:
        raise ChemSchemaError(
            f"XML cannot hold these {cls.__name__} objects: one is empty, or has members that"
            f" would be read as part of another, since each is written as `{body}`"
        )
    for name in members:
        setattr(item, name, values[name])
    turns = iter(order)
    set_child_order(item, [next(turns) if name in values else name for name, _ in children(item)])


def _members(cls: type) -> list[str]:
    return [field.name for field in fields(cls)]


def _held(group: object, name: str, *, is_list: bool) -> list[object]:
    value = getattr(group, name)
    if not is_list:
        return [] if value is None else [value]
    value = array_as_list(value)
    if not isinstance(value, list | tuple):
        cause = f"expected a list, not {type(value).__name__}"
        raise ChemSchemaError(f"{type(group).__name__}.{name}: {cause}")
    return list(cast("list[object]", value))
