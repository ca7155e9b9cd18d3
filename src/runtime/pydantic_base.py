"""The base of the pydantic models that are generated from a JSON Schema."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import Any, cast

from pydantic import BaseModel, ConfigDict

from .wording import plural

LAYOUT_KEY = "x-layout"
"""Marks a property that says how a file was written, not what it holds."""

_MOST_ITEMS = 9
_LONGEST_TEXT = 80


class Model(BaseModel):
    """A model with a short repr. Its layout fields stay out of the repr and of comparisons."""

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Model) or type(other) is not type(self):
            return NotImplemented
        mine, theirs = self.__dict__, other.__dict__
        names = _content_fields(type(self))
        same = list(map(mine.get, names)) == list(map(theirs.get, names))
        return same and self.model_extra == other.model_extra

    def __repr_args__(self) -> Iterator[tuple[str, object]]:
        for name in _content_fields(type(self)):
            value = self.__dict__.get(name)
            if value not in (None, "", [], {}):
                yield name, _shortened(value)


class OpenModel(Model):
    """A model that keeps the members which its schema does not list, unless it forbids them."""

    model_config = ConfigDict(extra="allow", validate_by_name=True, protected_namespaces=())

    def __setstate__(self, state: dict[Any, Any]) -> None:
        """Before its package was generated again, the class may have wrapped a union."""
        wrapped = state["__dict__"].get("root")
        was_wrapper = isinstance(wrapped, type(self)) and "root" not in type(self).model_fields
        super().__setstate__(wrapped.__getstate__() if was_wrapper else state)


class _Count(str):
    def __repr__(self) -> str:
        return f"<{self}>"


def _shortened(value: object) -> object:
    if isinstance(value, str) and len(value) > _LONGEST_TEXT:
        return value[:_LONGEST_TEXT] + "..."
    if not isinstance(value, list | dict):
        return value
    items = cast("list[object] | dict[object, object]", value)
    values = items.values() if isinstance(items, dict) else items
    if len(items) > _MOST_ITEMS or any(isinstance(item, BaseModel) for item in values):
        return _Count(plural(len(items), "item"))
    if isinstance(items, dict):
        return {key: _shortened(item) for key, item in items.items()}
    return [_shortened(item) for item in items]


@cache
def _content_fields(model: type[BaseModel]) -> tuple[str, ...]:
    return tuple(
        name
        for name, field in model.model_fields.items()
        if not (isinstance(field.json_schema_extra, dict) and LAYOUT_KEY in field.json_schema_extra)
    )
