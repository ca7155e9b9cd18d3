"""pydantic's schemas for `Valid`: the verdict, errors with their `loc`, and the JSON Schema."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from functools import cache, reduce
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler, GetPydanticSchema
from pydantic_core import InitErrorDetails, PydanticCustomError, SchemaValidator, ValidationError
from pydantic_core import core_schema as cs

from .. import pydantic_base, pydantic_documents
from ..arrays import array_as_list
from ..binding import Binding, binding_of
from ..checking.verdict import Fault, Member, faults
from ..model import Model
from ..node import Node, OpenEnum
from ..problems import warn
from .keys import ROOT_KEY, key_of, root_keys_of
from .schema import build_schema, serializer
from .strict import DEFINITIONS, StrictSchema


def enforced(annotation: Any) -> Any:
    """The same type, with the schema enforced on every generated class in it."""
    result = _enforced(annotation)
    if result == annotation:
        raise TypeError(f"Valid needs a generated class, or a container of one, not {annotation!r}")
    return result


def _enforced(annotation: Any) -> Any:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if _derives(annotation, Node):
        return _with_schema(annotation, lambda *_: _node_schema([annotation]))
    if _derives(annotation, OpenEnum):
        return _with_schema(annotation, lambda *_: _enum_schema(annotation))
    if _derives(annotation, pydantic_base.Model):
        return _with_schema(annotation, _model_schema)
    if origin in (Union, UnionType):
        nodes = [member for member in arguments if _derives(member, Node)]
        members = [_enforced(member) for member in arguments if member not in nodes]
        if nodes:
            members.insert(0, _with_schema(nodes[0], lambda *_: _node_schema(nodes)))
        return reduce(operator.or_, members)
    if origin is Annotated:
        return Annotated[_enforced(arguments[0]), *arguments[1:]]
    return annotation if origin in (None, Literal) else origin[tuple(map(_enforced, arguments))]


def _derives(annotation: object, base: type) -> bool:
    return isinstance(annotation, type) and issubclass(annotation, base)


def _with_schema(cls: type, build: Callable[[Any, GetCoreSchemaHandler], cs.CoreSchema]) -> Any:
    return Annotated[cls, GetPydanticSchema(build)]


def _enum_schema(enum: type[OpenEnum]) -> cs.CoreSchema:
    listed = cs.literal_schema([member.value for member in enum])
    by_text = cs.no_info_before_validator_function(
        lambda value: value.value if isinstance(value, enum) else value, listed
    )
    return cs.no_info_after_validator_function(enum, by_text)


def _model_schema(model: Any, handler: GetCoreSchemaHandler) -> cs.CoreSchema:
    """For a class from a JSON Schema."""
    return cs.no_info_wrap_validator_function(
        lambda value, _: pydantic_documents.checked(model, value), handler(model)
    )


def _node_schema(classes: Sequence[type[Node]]) -> cs.CoreSchema:
    for binding in dict.fromkeys(map(binding_of, classes)):
        if binding.unchecked:
            warn(f"Valid cannot check {binding.unchecked} in {binding.package}")

    def validate(value: object) -> Node:
        item = _built(classes, value)
        if all_faults := faults(binding_of(type(item)), item):
            errors = [_error(fault, value) for fault in all_faults]
            raise ValidationError.from_exception_data(type(item).__name__, errors)
        return item

    def describe(_: object, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        choices = [_in_pydantic(cls, handler) for cls in classes]
        return choices[0] if len(choices) == 1 else {"anyOf": choices}

    return cs.no_info_plain_validator_function(
        validate,
        serialization=serializer(classes),
        metadata={"pydantic_js_annotation_functions": [describe]},
    )


def _built(classes: Sequence[type[Node]], value: object) -> Node:
    """Of several classes, the errors are those of the one that fits best."""
    if isinstance(value, Node) and isinstance(value, tuple(classes)):
        return value
    named = value.get(ROOT_KEY) if isinstance(value, dict) else None
    errors: list[ValidationError] = []
    for cls in [cls for cls in classes if named in root_keys_of(binding_of(cls), cls)] or classes:
        try:
            binding = binding_of(cls)
            item: Node = _plain_validator(binding, binding.model_of(cls)).validate_python(value)
            return item
        except ValidationError as error:
            errors.append(error)
    raise min(errors, key=ValidationError.error_count)


@cache
def _plain_validator(binding: Binding, model: Model) -> SchemaValidator:
    """Kept apart from pydantic's own, it leaves no definitions in the user's JSON Schema."""
    return SchemaValidator(build_schema(binding, [model.cls]))


def _error(fault: Fault, given: Any) -> InitErrorDetails:
    """`loc` has the keys that the input has: a field's name in an object, else most often XML's."""
    loc: list[int | str] = []
    for step in fault.steps:
        if not isinstance(step, Member):
            loc.append(step)
            given = given[step] if isinstance(step, int) and given is not None else given
            continue
        name, key = step.field.name, key_of(step.model)[step.field.name]
        if isinstance(given, dict):
            loc.append(name if name in given and key not in given else key)
            given = given.get(loc[-1])
        else:
            loc.append(name)
            given = array_as_list(getattr(given, name, None))
    kind = PydanticCustomError(fault.code, "{cause}", {"cause": fault.message})
    return InitErrorDetails(type=kind, loc=tuple(loc), input=given)


def _in_pydantic(cls: type[Node], handler: GetJsonSchemaHandler) -> dict[str, Any]:
    """The strict schema of a class, with its definitions among those that pydantic gathers."""
    binding = binding_of(cls)
    strict = StrictSchema(binding)
    schema = strict.outermost(cls)

    def relinked(part: Any) -> Any:
        if isinstance(part, list):
            return [relinked(item) for item in part]
        if not isinstance(part, dict):
            return part
        members = {key: relinked(inner) for key, inner in part.items()}
        if "$ref" in part:
            ref = _ref(binding, part["$ref"].removeprefix(DEFINITIONS))
            members.update(handler(cs.definition_reference_schema(ref)))
        return members

    def defined(name: str, definition: dict[str, Any]) -> cs.CoreSchema:
        metadata = {"pydantic_js_annotation_functions": [lambda *_: relinked(definition)]}
        return cs.any_schema(ref=_ref(binding, name), metadata=metadata)

    definitions = [defined(*each) for each in strict.definitions().items()]
    handler(cs.definitions_schema(cs.any_schema(), definitions))
    result: dict[str, Any] = relinked(schema)
    return result


def _ref(binding: Binding, name: str) -> str:
    """Named apart from the plain class, which one API may use as well."""
    return f"{binding.package}.Valid{name}:json"
