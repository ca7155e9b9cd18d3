"""A JSON Schema that says as much of the XSD as JSON Schema can."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from importlib import import_module
from typing import Any

from ...binding import Binding
from ...extras import XSI_NIL
from ...model import Field, Model
from ...node import Node
from ...values import Codec
from ..keys import EXTRAS_KEY, NAME_KEY, ROOT_KEY, TYPE_KEY, key_of, keys, root_keys_of
from .counts import Counts
from .extras import Allowed, extras_schema
from .values import Json, any_of, text_schema, value_schema

DEFINITIONS = "#/$defs/"


def strict_schema(binding: Binding, roots: Sequence[type[Node]]) -> Json:
    """For a document with any of these roots."""
    builder = StrictSchema(binding)
    choices: list[Json] = []
    for cls in roots:
        choices.append(builder.outermost(cls))
        if (shared := binding.root_base(cls)) is not cls:
            choices += builder.subclasses(shared)
    return {**any_of(choices), "$defs": builder.definitions()}


class StrictSchema:
    """Gives references to classes, and then the definitions that these need."""

    def __init__(self, binding: Binding) -> None:
        self._binding = binding
        self._needed: dict[str, Callable[[], Json]] = {}

    def outermost(self, cls: type[Node]) -> Json:
        """`declared`, for the class of a part or of a root, which may be nil."""
        may_be_nil = any(f.nillable and f.type is cls for f in self._binding.root_values.values())
        return any_of([self.declared(cls), _NIL_OBJECT]) if may_be_nil else self.declared(cls)

    def declared(self, cls: type[Node]) -> Json:
        """A class, or a subclass that `xml_type` names."""
        declared = self._binding.model_of(cls)
        choices = [] if declared.abstract else [self._class(declared)]
        return any_of([*choices, *self.subclasses(declared.cls)])

    def subclasses(self, cls: type[Node]) -> list[Json]:
        models = self._subclasses.get(cls, ())
        return [{**self._class(model), "required": [TYPE_KEY]} for model in models]

    def definitions(self) -> dict[str, Json]:
        defined: dict[str, Json] = {}
        while waiting := [name for name in self._needed if name not in defined]:
            defined.update({name: self._needed[name]() for name in waiting})
        return dict(sorted(defined.items()))

    def _refer(self, name: str, define: Callable[[], Json]) -> Json:
        self._needed.setdefault(name, define)
        return {"$ref": DEFINITIONS + name}

    def _class(self, model: Model) -> Json:
        return self._refer(model.cls.__name__, lambda: self._define(model))

    def _define(self, model: Model) -> Json:
        counts = Counts(model)
        properties: Json = {}
        for field in model.fields:
            schema = self._value(model, field)
            if field.repeated:
                schema = {"type": "array", "items": schema, **counts.limits(field)}
            properties[key_of(model)[field.name]] = schema
        required = [key for key, field in keys(model).items() if field.required]
        if model.named:
            properties[NAME_KEY] = text_schema("NCName")
            required.append(NAME_KEY)
        if model.type_name and model.cls.__base__ is not Node:
            properties[TYPE_KEY] = {"const": model.type_name}
        if roots := root_keys_of(self._binding, model.cls):
            properties[ROOT_KEY] = {"enum": roots}
        properties[EXTRAS_KEY] = self._extras(model)
        definition: Json = {
            "title": model.cls.__name__,
            "description": inspect.getdoc(model.cls) or "",
            "type": "object",
            "properties": properties,
            "required": required,
            "additionalProperties": False,
            "allOf": counts.choices(),
        }
        return {keyword: held for keyword, held in definition.items() if held not in ([], "")}

    def _value(self, model: Model, field: Field) -> Json:
        if isinstance(field.type, Codec):
            inherited = (self._with_facets.get((cls, field.name)) for cls in model.cls.__mro__)
            schema = value_schema(next(filter(None, inherited), field.type), field)
            return any_of([schema, {"type": "null"}]) if field.nillable else schema
        schema = self.declared(field.type)
        return any_of([schema, {"type": "null"}, _NIL_OBJECT]) if field.nillable else schema

    def _extras(self, model: Model) -> Json:
        has_default = not self._have_defaults.isdisjoint(model.cls.__mro__)
        allowed = Allowed(
            attributes=model.any_attribute,
            elements=model.any_element,
            text=model.mixed,
            spellings=has_default or any(map(_may_be_spelt, model.fields)),
        )
        schema = self._refer(allowed.name, lambda: extras_schema(self._binding, allowed))
        if model.any_attribute and model.attributes:
            known = list(self._binding.dialect().fields(model)[1])
            schema["properties"] = {"attributes": {"propertyNames": {"not": {"enum": known}}}}
        return schema

    @cached_property
    def _subclasses(self) -> dict[type, list[Model]]:
        by_base: dict[type, list[Model]] = {}
        for model in self._binding.models.values():
            if model.type_name and not model.abstract:
                for base in model.cls.__mro__[1:]:
                    by_base.setdefault(base, []).append(model)
        return by_base

    @cached_property
    def _have_defaults(self) -> set[object]:
        """The classes to whose text some element gives a default, or nil."""
        fields = [field for model in self._binding.models.values() for field in model.fields]
        fields += self._binding.root_values.values()
        classes = {field.type for field in fields if field.default or field.nillable}
        roots = (cls for cls in self._binding.all_roots.values() if cls in classes)
        return classes.union(map(self._binding.root_base, roots))

    @cached_property
    def _with_facets(self) -> Mapping[tuple[type, str], Codec[Any]]:
        """Packages from before interface 3 do not list their facets."""
        module = import_module(f"{self._binding.package}.simple_types")
        return getattr(module, "with_facets", dict)()


def _may_be_spelt(field: Field) -> bool:
    has_default = bool(field.default) and field.kind != "attribute"
    return field.keeps_spelling or field.fixed or field.nillable or has_default


def _having(key: str, schema: Json) -> Json:
    return {"type": "object", "required": [key], "properties": {key: schema}}


_NIL_OBJECT = _having(EXTRAS_KEY, _having("attributes", _having(XSI_NIL, {"enum": ["true", "1"]})))
"""An element that is nil need not have the children of its type."""
