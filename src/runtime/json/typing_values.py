"""Models from JSON that its schema has accepted already.

Python's types cannot say all that a schema allows. What they have no place for stays plain JSON.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from types import UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BaseModel, RootModel, TypeAdapter, ValidationError


def typed(annotation: Any, value: Any) -> Any:
    with suppress(ValidationError):
        return validated(annotation, json.dumps(value))
    members = list(_members(annotation))
    if isinstance(value, float) and value.is_integer() and int in members:
        return int(value)
    models = [each for each in members if isinstance(each, type) and issubclass(each, BaseModel)]
    for member in members:
        origin, arguments = get_origin(member), get_args(member)
        if origin is list and isinstance(value, list):
            return [typed(arguments[0], item) for item in value]
        if origin is dict and isinstance(value, dict):
            return {key: typed(arguments[1], item) for key, item in value.items()}
    if isinstance(value, dict):
        records = (model for model in models if not issubclass(model, RootModel))
        if fitting := [model for model in records if _has_keys(model, value)]:
            return _constructed(min(fitting, key=lambda model: _misfit(model, value)), value)
    for model in models:
        if issubclass(model, RootModel):
            return model.model_construct(typed(model.model_fields["root"].annotation, value))
    return value


def validated(annotation: Any, text: str | bytes) -> Any:
    """With nothing coerced. Raises pydantic's error."""
    return _adapter(annotation).validate_json(text, strict=True, by_name=False, by_alias=True)


def _adapter(annotation: Any) -> TypeAdapter[Any]:
    # `int | float` equals `float | int`, and `Literal[1]` is much like `Literal[True]`.
    return _cached_adapter(annotation, repr(annotation))


@lru_cache(maxsize=1024)
def _cached_adapter(annotation: Any, spelling: str) -> TypeAdapter[Any]:
    return TypeAdapter(annotation)


def _members(annotation: Any) -> Iterator[Any]:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin in (Union, UnionType, Annotated):
        for member in arguments[:1] if origin is Annotated else arguments:
            yield from _members(member)
    else:
        yield annotation


def _names_by_key(model: type[BaseModel]) -> dict[str, str]:
    fields = model.model_fields.items()
    return {name if field.alias is None else field.alias: name for name, field in fields}


def _has_keys(model: type[BaseModel], members: dict[str, Any]) -> bool:
    names = _names_by_key(model).items()
    return all(key in members for key, name in names if model.model_fields[name].is_required())


def _misfit(model: type[BaseModel], members: dict[str, Any]) -> tuple[int, int]:
    """For choosing within a union. A wrong constant or a forbidden key weighs most."""
    try:
        validated(model, json.dumps(members))
    except ValidationError as error:
        kinds = [each["type"] for each in error.errors() if len(each["loc"]) == 1]
        return kinds.count("literal_error") + kinds.count("extra_forbidden"), error.error_count()
    return 0, 0


def _constructed(model: type[BaseModel], members: dict[str, Any]) -> BaseModel:
    names = _names_by_key(model)
    values = {
        names[key]: typed(model.model_fields[names[key]].annotation, value)
        for key, value in members.items()
        if key in names
    }
    document = model.model_construct(set(values))
    vars(document).update(values)
    # Set by hand, since `model_construct` drops them where the class forbids them.
    document.__pydantic_extra__ = {key: v for key, v in members.items() if key not in names}
    return document
