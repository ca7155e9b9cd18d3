"""pydantic's schema for the generated classes, which validates, serialises and describes them."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Sequence
from typing import Any, cast

from pydantic_core import PydanticCustomError
from pydantic_core import core_schema as cs

from ..binding import Binding, binding_of
from ..model import Field, Model
from ..node import Node
from ..values import Codec, ListOf
from .extras import extras_from_data, extras_schema
from .filtering import filtered
from .keys import EXTRAS_KEY, NAME_KEY, ROOT_KEY, TYPE_KEY, key_of, keys, root_keys_of
from .output import to_data
from .scalars import scalar_schema

Finish = Callable[[Node, Model, dict[str, Any]], None]
"""Called with a new object and the members of its JSON that are not its own."""


def build_schema(
    binding: Binding, classes: Sequence[type[Node]], finish: Finish | None = None
) -> cs.CoreSchema:
    """The schema for any one of `classes`.

    With `finish` it is as tolerant as reading XML is: keys may be missing or unknown.
    """
    builder = _Builder(binding, finish)
    choices = [builder.declared(cls) for cls in classes]
    schema = choices[0] if len(choices) == 1 else cs.union_schema([*choices])
    return cs.definitions_schema(schema, builder.definitions())


def serializer(classes: Sequence[type[Node]]) -> cs.SerSchema:
    """For an object of any one of `classes`."""

    def serialize(item: Node, info: cs.SerializationInfo) -> dict[str, Any]:
        declared = next((cls for cls in classes if isinstance(item, cls)), classes[0])
        binding = binding_of(declared)
        data = to_data(binding, item, binding.model_of(declared).cls)
        if info.include is None and info.exclude is None:
            return data
        return filtered(binding, item, data, info.include, info.exclude)

    return cs.plain_serializer_function_ser_schema(serialize, info_arg=True)


class _Builder:
    def __init__(self, binding: Binding, finish: Finish | None) -> None:
        self._binding = binding
        self._finish = finish
        self._tolerant = finish is not None
        self._needed: list[Model] = []
        self._extras_ref = f"{__name__}.XmlExtras:0"

    def definitions(self) -> list[cs.CoreSchema]:
        # The list grows while it is walked.
        return [extras_schema(self._extras_ref), *(self._define(model) for model in self._needed)]

    def declared(self, cls: type[Node]) -> cs.CoreSchema:
        """A class, or a subclass that `xml_type` names."""
        binding = self._binding
        own = binding.model_of(cls)
        subclasses = {
            model.type_name: model
            for model in binding.models.values()
            if model.type_name and model is not own and issubclass(model.cls, own.cls)
        }
        schema: cs.CoreSchema = self._reference(own)
        if subclasses:

            def type_name(value: object) -> object:
                named = (
                    cast("dict[str, object]", value).get(TYPE_KEY)
                    if isinstance(value, dict)
                    else None
                )
                return named if isinstance(named, str) and named != own.type_name else ""

            choices = {name: self._reference(model) for name, model in subclasses.items()}
            schema = cs.tagged_union_schema(
                {"": schema, **choices}, type_name, metadata={"pydantic_js_functions": [_any_of]}
            )

        def keep_objects(value: object, validate: cs.ValidatorFunctionWrapHandler) -> object:
            if self._tolerant and own.text and isinstance(value, str | int | float):
                value = {key_of(own)[own.text.name]: value}
            return value if isinstance(value, cls) else validate(value)

        return cs.no_info_wrap_validator_function(
            keep_objects, schema, serialization=serializer([cls])
        )

    def _reference(self, model: Model) -> cs.CoreSchema:
        if model not in self._needed:
            self._needed.append(model)
        return cs.definition_reference_schema(self._ref(model))

    def _ref(self, model: Model) -> str:
        return f"{self._binding.package}.{model.cls.__name__}:json"

    def _define(self, model: Model) -> cs.CoreSchema:
        members = {key: self._member(key, field, model) for key, field in keys(model).items()}
        if model.named:
            members[NAME_KEY] = cs.typed_dict_field(cs.str_schema())
        if model.type_name and len(model.cls.__mro__) > len(Node.__mro__) + 1:
            name = cs.literal_schema([model.type_name])
            members[TYPE_KEY] = cs.typed_dict_field(name, required=False)
        if roots := root_keys_of(self._binding, model.cls):
            members[ROOT_KEY] = cs.typed_dict_field(cs.literal_schema([*roots]), required=False)
        extras = cs.definition_reference_schema(self._extras_ref)
        members[EXTRAS_KEY] = cs.typed_dict_field(extras, required=False)
        record = cs.typed_dict_schema(
            members, extra_behavior="allow" if self._tolerant else "forbid"
        )
        described = {"title": model.cls.__name__, "description": inspect.getdoc(model.cls) or ""}
        return cs.no_info_after_validator_function(
            lambda values: self._build(model, values),
            record,
            ref=self._ref(model),
            metadata={"pydantic_js_updates": described},
        )

    def _member(self, key: str, field: Field, model: Model) -> cs.TypedDictField:
        if isinstance(field.type, Codec):
            schema = scalar_schema(field.type, tolerant=self._tolerant)
        else:
            schema = self.declared(field.type)
        schema = cs.nullable_schema(schema)
        if field.repeated:
            schema = cs.list_schema(schema)
            if self._tolerant:
                schema = cs.no_info_before_validator_function(_as_list, schema)
        elif self._tolerant and not isinstance(field.type, ListOf):
            schema = cs.no_info_before_validator_function(_as_single, schema)
        required = field.required and not self._tolerant
        # Python's name is a key too, unless the XML has that name for something else.
        by_name = not self._tolerant and field.name not in keys(model)
        aliases: list[list[str | int]] | None = [[key], [field.name]] if by_name else None
        return cs.typed_dict_field(schema, required=required, validation_alias=aliases)

    def _build(self, model: Model, values: dict[str, Any]) -> Node:
        item = object.__new__(model.cls)
        item.xml_extras = None
        stored = values.pop(EXTRAS_KEY, None)
        for key, field in keys(model).items():
            value = values.pop(key, [] if field.repeated else None)
            setattr(item, field.name, value)
            lacks = None in value if field.repeated else value is None and field.required
            # Only an object read from a faulty file, which has extras, may lack a value.
            if lacks and not (self._tolerant or field.nillable or stored is not None):
                raise PydanticCustomError("null", "{key} must not be null", {"key": key})
        if model.named:
            setattr(item, NAME_KEY, values.pop(NAME_KEY))
        if stored is not None:
            item.xml_extras = extras_from_data(item, model, stored)
        if self._finish is not None:
            others = {key: v for key, v in values.items() if key not in (ROOT_KEY, TYPE_KEY)}
            self._finish(item, model, others)
        return item


def _any_of(schema: cs.CoreSchema, describe: Callable[[cs.CoreSchema], Any]) -> object:
    """Without its `xml_type`, an object can fit several subclasses, so `oneOf` would fail."""
    return {"anyOf": describe(schema)["oneOf"]}


def _as_single(value: object) -> object:
    items = cast("list[object]", value)
    return items[0] if isinstance(value, list) and len(items) == 1 else value


def _as_list(value: object) -> object:
    return [] if value is None else cast("object", value) if isinstance(value, list) else [value]
