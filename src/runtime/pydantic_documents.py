"""`read` and `dumps` of a package that was generated from a JSON Schema."""

from __future__ import annotations

import json
import math
import sys
from typing import TYPE_CHECKING, TypeVar, cast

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
        data = json.dumps(_to_data(document, "$"), indent=1, ensure_ascii=False).encode() + b"\n"
        read(model, Source(data, name))
    except (ValueError, RecursionError) as error:
        raise WriteError(f"{name}: {error}") from None
    except ReadError as error:
        raise WriteError(str(error)) from None
    return data


def checked(model: type[M], value: object) -> M:
    """For `Valid`: the verdict of `read` on an object or on data, as pydantic's error."""
    data = _to_data(value, "$")
    schema = _schema_of(model)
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


def _is_set(model: BaseModel, name: str, field: FieldInfo) -> bool:
    if name in model.model_fields_set and name not in (model.model_extra or ()):
        return True
    # A default that was changed in place, as a list can be, is not among the fields set.
    value, default = getattr(model, name), field.get_default(call_default_factory=True)
    if value == default:
        return False
    try:
        return _to_data(value, "") != _to_data(default, "")
    except ValueError:
        return True


def _to_data(value: object, path: str) -> object:
    if isinstance(value, RootModel):
        return _to_data(cast("RootModel[object]", value).root, path)
    if isinstance(value, BaseModel):
        members = {
            name if field.alias is None else field.alias: getattr(value, name)
            for name, field in type(value).model_fields.items()
            if _is_set(value, name, field)
        }
        return _to_data(members | (value.model_extra or {}), path)
    if isinstance(value, dict):
        items = cast("dict[object, object]", value).items()
        return {key: _to_data(item, f"{path}.{key}") for key, item in items}
    if isinstance(value, list | tuple):
        return [
            _to_data(item, f"{path}[{at}]") for at, item in enumerate(cast("list[object]", value))
        ]
    if isinstance(value, str | int | None) or (isinstance(value, float) and math.isfinite(value)):
        return value
    raise ValueError(f"at {path}: JSON cannot hold {value!r:.60}")
