"""Objects as data that JSON can hold."""

from __future__ import annotations

from typing import cast

from ..arrays import array_as_list
from ..binding import Binding
from ..children.layout import FieldTypeError
from ..errors import WriteError
from ..model import Field
from ..node import Node, wrong_class
from ..values import Codec
from ..writing.escaping import check_characters
from .extras import extras_to_data
from .keys import EXTRAS_KEY, NAME_KEY, TYPE_KEY, keys
from .scalars import to_scalar


def to_data(binding: Binding, item: Node, declared: type[Node]) -> dict[str, object]:
    """Absent optional fields are left out; an absent required one is null."""
    path = [type(item).__name__]
    try:
        return _object(binding, item, declared, path)
    except (TypeError, ValueError, AttributeError, OverflowError) as error:
        raise WriteError(f"cannot write {'.'.join(path)}: {error}") from None
    except RecursionError:
        raise WriteError("the document is nested too deeply, or contains itself") from None


def _object(
    binding: Binding, item: object, declared: type[Node], path: list[str]
) -> dict[str, object]:
    if not isinstance(item, declared):
        raise wrong_class(declared, item)
    model = binding.model_of(type(item))
    data: dict[str, object] = {}
    if model.cls is not declared and model.type_name:
        data[TYPE_KEY] = model.type_name
    if model.named:
        data[NAME_KEY] = str(getattr(item, NAME_KEY))
    for key, field in keys(model).items():
        held = array_as_list(getattr(item, field.name))
        path.append(field.name)
        if held is not None and field.repeated:
            if not isinstance(held, list | tuple):
                raise FieldTypeError(field, held)
            values: list[object] = []
            for index, value in enumerate(cast("list[object]", held)):
                path[-1] = f"{field.name}[{index}]"
                values.append(_value(binding, field, value, path))
            if values or field.required:
                data[key] = values
        elif held is not None or field.required:
            data[key] = _value(binding, field, held, path)
        path.pop()
    if item.xml_extras is not None:
        extras = extras_to_data(item, model, item.xml_extras)
        # Even empty, they mark an object that was read with a required value missing.
        if extras or item.xml_extras.source is None or None in data.values():
            data[EXTRAS_KEY] = extras
    return data


def _value(binding: Binding, field: Field, value: object, path: list[str]) -> object:
    if value is None:
        return None
    if not isinstance(field.type, Codec):
        return _object(binding, value, field.type, path)
    scalar = to_scalar(field.type, value)
    return check_characters(scalar) if isinstance(scalar, str) else scalar
