"""`read` and `dumps` of a package that was generated from a JSON Schema."""

from __future__ import annotations

import json
import math
import sys
from functools import reduce
from operator import getitem
from typing import TYPE_CHECKING, Any, TypeVar, cast

from pydantic import BaseModel, RootModel, ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import InitErrorDetails, PydanticCustomError

from .errors import ReadError, WriteError
from .json.input import explain_invalid, parse_json
from .json.typing_values import typed, validated
from .problems import report
from .source import Source, SourceLike, load_source
from .text.decoding import decode
from .wording import and_more

if TYPE_CHECKING:
    from .json.judging import Schema

M = TypeVar("M", bound=BaseModel)

SCHEMA_MODULE = "_schema"
"""Where a package keeps its `SCHEMA`, and the `ROOT` class that this describes."""


def read(model: type[M], source: SourceLike) -> M:
    text = decode(load_source(source))
    data = parse_json(text)
    if (schema := _schema_of(model)) and (objections := schema.objections(data)):
        first = objections[0]
        path = "".join(f"[{s}]" if isinstance(s, int) else f".{s}" for s in first.steps)
        raise ReadError(f"at ${path}: {first.message}{and_more(len(objections) - 1)}", text.name)
    try:
        document: M = typed(model, data) if schema else validated(model, text.utf8)
    except ValidationError as error:
        raise explain_invalid(error, data, text.name) from None
    except RecursionError:
        raise ReadError("the JSON is nested too deeply to read", text.name) from None
    report(text.name, text.repairs, strict=False)
    return document


def dumps(document: object, root: type[BaseModel] | None = None) -> bytes:
    """Fields can be set to anything, so the result is checked by reading it.

    What `read` gave as plain JSON needs to be told its `root` class.
    """
    model = type(document) if isinstance(document, BaseModel) else root
    name = f"the {type(document).__name__} cannot be written"
    if model is None:
        raise WriteError(f"{name}: it is not one of the package's models")
    try:
        content = _as_json(document, _schema_of(model))
        data = json.dumps(content, indent=1, ensure_ascii=False).encode() + b"\n"
        read(model, Source(data, name))
    except (ValueError, RecursionError) as error:
        raise WriteError(f"{name}: {error}") from None
    except ReadError as error:
        raise WriteError(str(error)) from None
    return data


def checked(model: type[M], value: object) -> M:
    """For `Valid`: the verdict of `read` on an object or on data, as pydantic's error."""
    schema = _schema_of(model)
    data = _as_json(value, schema)
    if schema and (objections := schema.objections(data)):
        errors = [
            InitErrorDetails(
                type=PydanticCustomError(each.keyword, "{cause}", {"cause": each.message}),
                loc=each.steps,
                input=each.value,
            )
            for each in objections
        ]
        raise ValidationError.from_exception_data(model.__name__, errors)
    built: M = typed(model, data) if schema else validated(model, json.dumps(data))
    return value if isinstance(value, model) else built


def _schema_of(model: type[BaseModel]) -> Schema | None:
    """None for a part, and in a package from before interface 3, which has only its types."""
    for cls in model.__mro__:
        module = sys.modules.get(f"{cls.__module__.rpartition('.')[0]}.{SCHEMA_MODULE}")
        if module and getattr(module, "ROOT", None) is cls:
            return cast("Schema", module.SCHEMA)
    return None


class _Members(dict[object, object]):
    """Those of a model, and not of a plain dict."""

    cleared: frozenset[str] = frozenset()
    """The keys of the optional fields that are None."""


def _as_json(value: object, schema: Schema | None) -> object:
    """In an optional field, None is null where the schema allows that, and otherwise absence."""
    models: list[_Members] = []
    data = _to_data(value, "$", models)
    if schema and any(members.cleared for members in models):
        for objection in schema.objections(data):
            if objection.steps and objection.value is None:
                *outer, key = objection.steps
                owner = reduce(getitem, outer, cast("Any", data))
                if isinstance(owner, _Members) and key in owner.cleared:
                    owner.pop(key, None)
    return data


def _is_set(model: BaseModel, name: str, field: FieldInfo) -> bool:
    if name in model.model_fields_set and name not in (model.model_extra or ()):
        return True
    # A default that was changed in place, as a list can be, is not among the fields set.
    value, default = getattr(model, name), field.get_default(call_default_factory=True)
    if value == default:
        return False
    try:
        return _to_data(value, "", []) != _to_data(default, "", [])
    except ValueError:
        return True


def _to_data(value: object, path: str, models: list[_Members]) -> object:
    """`models` collects the members of each model."""
    if isinstance(value, RootModel):
        return _to_data(cast("RootModel[object]", value).root, path, models)
    if isinstance(value, BaseModel):
        return _members_of(value, path, models)
    if isinstance(value, dict):
        items = cast("dict[object, object]", value).items()
        return {key: _to_data(item, f"{path}.{key}", models) for key, item in items}
    if isinstance(value, list | tuple):
        listed = enumerate(cast("list[object]", value))
        return [_to_data(item, f"{path}[{at}]", models) for at, item in listed]
    if isinstance(value, str | int | None) or (isinstance(value, float) and math.isfinite(value)):
        return value
    raise ValueError(f"at {path}: JSON cannot hold {value!r:.60}")


def _members_of(model: BaseModel, path: str, models: list[_Members]) -> _Members:
    held: dict[str, object] = {}
    cleared: set[str] = set()
    for name, field in type(model).model_fields.items():
        if _is_set(model, name, field):
            key = name if field.alias is None else field.alias
            held[key] = getattr(model, name)
            if held[key] is None and not field.is_required():
                cleared.add(key)
    items = (held | (model.model_extra or {})).items()
    members = _Members({key: _to_data(item, f"{path}.{key}", models) for key, item in items})
    members.cleared = frozenset(cleared)
    models.append(members)
    return members
