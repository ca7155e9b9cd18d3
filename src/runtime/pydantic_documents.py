"""`read` and `dumps` of a package that was generated from a JSON Schema."""

from __future__ import annotations

import json
import math
from typing import TypeVar, cast

from pydantic import BaseModel, RootModel, ValidationError
from pydantic.fields import FieldInfo

from .errors import ReadError, WriteError
from .json.input import explain_invalid, parse_json
from .problems import report
from .source import Source, SourceLike, load_source
from .text.decoding import decode

M = TypeVar("M", bound=BaseModel)


def read(model: type[M], source: SourceLike) -> M:
    text = decode(load_source(source))
    data = parse_json(text)
    try:
        document = model.model_validate_json(text.utf8, strict=True, by_name=False, by_alias=True)
    except ValidationError as error:
        raise explain_invalid(error, data, text.name) from None
    report(text.name, text.repairs, strict=False)
    return document


def dumps(document: BaseModel) -> bytes:
    """Fields can be set to anything, so the result is checked by reading it."""
    name = f"the {type(document).__name__} cannot be written"
    try:
        data = json.dumps(_to_data(document, "$"), indent=1, ensure_ascii=False).encode() + b"\n"
        read(type(document), Source(data, name))
    except (ValueError, RecursionError) as error:
        raise WriteError(f"{name}: {error}") from None
    except ReadError as error:
        raise WriteError(str(error)) from None
    return data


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
