"""The verdict of a user's JSON Schema, by the jsonschema package. Nothing is ever fetched."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from jsonschema import ValidationError, exceptions, validators
from pydantic_core import SchemaValidator, core_schema
from referencing import Registry, Resource
from referencing.jsonschema import specification_with

_LONGEST_VALUE = 60
_LONGEST_MESSAGE = 300


class Objection(NamedTuple):
    keyword: str
    message: str
    steps: tuple[int | str, ...]
    value: object


class Schema:
    """A schema's files by address, the main one first. `dialect` is for those that name none."""

    def __init__(self, dialect: str, files: Mapping[str, Any]) -> None:
        self.dialect = dialect
        self.files = files

    @cached_property
    def registry(self) -> Registry[Any]:
        usual = specification_with(self.dialect)
        resources = ((uri, Resource.from_contents(f, usual)) for uri, f in self.files.items())
        return Registry[Any]().with_resources(resources).crawl()

    def objections(self, data: object) -> list[Objection]:
        try:
            return [_objection(error) for error in self._validator.iter_errors(data)]
        except RecursionError:
            message = "the schema refers to itself without end, or this is nested too deeply"
            return [Objection("$ref", message, (), data)]
        except OverflowError:
            return [Objection("multipleOf", "a number is too large to be checked", (), data)]

    @cached_property
    def _validator(self) -> Any:
        usual = validators.validator_for({"$schema": self.dialect})
        main = {"$ref": next(iter(self.files))}
        extend: Callable[..., Any] = validators.extend
        return extend(usual, {"pattern": _pattern})(main, registry=self.registry)


@lru_cache(maxsize=1024)
def pydantic_pattern(pattern: str) -> SchemaValidator:
    """Its engine knows `\\p{L}`, which Python's does not. Raises if it cannot compile this."""
    return SchemaValidator(core_schema.str_schema(pattern=pattern))


def _pattern(validator: Any, pattern: str, value: object, schema: Any) -> Iterator[ValidationError]:
    if not isinstance(value, str):
        return
    try:
        matches = re.search(pattern, value) is not None
    except re.error:
        matches = pydantic_pattern(pattern).isinstance_python(value)
    if not matches:
        yield ValidationError(f"{value!r} does not match {pattern!r}")


def _objection(error: ValidationError) -> Objection:
    error = exceptions.best_match([error]) or error
    steps, value = tuple(error.absolute_path), error.instance
    message, shown = error.message, repr(value)
    if error.validator == "additionalProperties" and isinstance(value, dict):
        listed = error.schema.get("properties", {}) if isinstance(error.schema, dict) else {}
        steps += tuple(key for key in value if key not in listed and repr(key) in message)[:1]
    if len(shown) > _LONGEST_VALUE:
        message = message.replace(shown, f"{shown[:_LONGEST_VALUE]}...")
    if len(message) > _LONGEST_MESSAGE:
        message = f"{message[:_LONGEST_MESSAGE]}..."
    return Objection(str(error.validator or "false"), message, steps, value)
