"""A schema cut down to what gives Python types, as one file for datamodel-code-generator.

The jsonschema package judges documents by the whole schema, so nothing is lost by this.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from itertools import count
from typing import Any

from chemschema.runtime.pydantic_base import LAYOUT_KEY

from .support import Json, SchemaFiles, suits_pydantic

_COPIED = {"type", "title", "description", "default", "examples", "deprecated", "format"}
_COPIED |= {"required", "minLength", "maxLength", "minItems", "maxItems", LAYOUT_KEY}
_BOUNDS = {"minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"}
_DEFINITIONS = ("$defs", "definitions")
_CHOICES = ("anyOf", "oneOf")
_SHAPING = {"$ref", "enum", "const", "items", "prefixItems", "patternProperties"}


def types_only(files: SchemaFiles) -> Json:
    return _Types(files).whole()


class _Types:
    def __init__(self, files: SchemaFiles) -> None:
        self._files = files
        self._names: dict[int, str] = {}
        self._taken: set[str] = set()
        self._defined: list[Json] = []

    def whole(self) -> Json:
        main = self._files.content
        if not isinstance(main, dict):
            return {}
        files = (file for file in self._files.schema.files.values() if isinstance(file, dict))
        for by_name in (file.get(keyword, {}) for file in files for keyword in _DEFINITIONS):
            for name, definition in by_name.items():
                if isinstance(definition, dict):
                    self._define(definition, name)
        types = self._cut(main)
        # The list grows while it is walked.
        definitions = {self._names[id(each)]: self._cut(each) for each in self._defined}
        return {**types, "$defs": definitions} if definitions else types

    def _define(self, schema: Json, wish: str) -> str:
        if id(schema) not in self._names:
            stem = re.sub(r"[^\w-]", "_", wish) or "Model"
            names = (f"{stem}{number or ''}" for number in count())
            self._names[id(schema)] = name = next(n for n in names if n not in self._taken)
            self._taken.add(name)
            self._defined.append(schema)
        return self._names[id(schema)]

    def _reference(self, target: object) -> Json:
        if not isinstance(target, dict) or self._leads_nowhere(target):
            return {}
        if target is self._files.content:
            return {"$ref": "#"}
        return {"$ref": f"#/$defs/{self._define(target, self._files.names[id(target)])}"}

    def _leads_nowhere(self, schema: object) -> bool:
        """Whether references alone lead back to where they have been."""
        passed: set[int] = set()
        while id(schema) in self._files.targets and id(schema) not in passed:
            passed.add(id(schema))
            schema = self._files.targets[id(schema)]
        return id(schema) in passed

    def _inner(self, schema: object) -> Json:
        if not isinstance(schema, dict):
            return {}
        return self._reference(schema) if id(schema) in self._files.names else self._cut(schema)

    def _cut(self, schema: Json) -> Json:
        types = {key: value for key, value in schema.items() if _is_copied(key, value)}
        if id(schema) in self._files.targets:
            types |= self._reference(self._files.targets[id(schema)])
        for keyword in ("items", "prefixItems"):
            if isinstance(items := schema.get(keyword), list):
                types[keyword] = list(map(self._inner, items))
            elif isinstance(items, dict):
                types[keyword] = self._inner(items)
        types |= self._members(schema)
        if parts := [
            part for part in map(self._inner, schema.get("allOf", ())) if _says_much(part)
        ]:
            types["allOf"] = parts
        for keyword in _CHOICES:
            if any(_gives_a_type(branch, schema) for branch in schema.get(keyword, ())):
                types[keyword] = list(map(self._inner, schema[keyword]))
        return types

    def _members(self, schema: Json) -> Json:
        properties = {
            key: self._inner(inner) for key, inner in schema.get("properties", {}).items()
        }
        conditional: dict[str, list[Json]] = {}
        for key, inner in _conditional_properties(schema):
            if key not in properties:
                conditional.setdefault(key, []).append(self._inner(inner))
        properties |= {key: _union(choices) for key, choices in conditional.items()}
        members: Json = {"properties": properties} if properties or "properties" in schema else {}
        others = schema.get("additionalProperties")
        if by_pattern := schema.get("patternProperties"):
            if not properties:
                choices = [
                    each for each in (*by_pattern.values(), others) if isinstance(each, dict)
                ]
                members = {"additionalProperties": _union(list(map(self._inner, choices)))}
        elif others is not None:
            members["additionalProperties"] = (
                others if isinstance(others, bool) else self._inner(others)
            )
        return members


def _is_copied(key: str, value: Any) -> bool:
    """Rules that a constructor can check as well stay, unless pydantic would stumble on them."""
    if key in _BOUNDS:
        return not isinstance(value, bool) and (isinstance(value, int) or math.isfinite(value))
    if key == "pattern":
        return suits_pydantic(value)
    if key in ("enum", "const"):
        listed = value if key == "enum" else [value]
        return bool(listed) and not any(isinstance(item, list | dict) for item in listed)
    return key in _COPIED


def _says_much(types: Json) -> bool:
    return bool(types.keys() - {"title", "description"})


def _gives_a_type(branch: object, owner: Json) -> bool:
    """False for a branch that only constrains what its owner declares."""
    if not isinstance(branch, dict):
        return False
    inner = (each for keyword in ("allOf", *_CHOICES) for each in branch.get(keyword, ()))
    return (
        not _SHAPING.isdisjoint(branch)
        or branch.get("type", owner.get("type")) not in (owner.get("type"), _implied_type(owner))
        or bool(branch.get("properties", {}).keys() - owner.get("properties", {}).keys())
        or any(_gives_a_type(each, owner) for each in inner)
    )


def _implied_type(schema: Json) -> object:
    return "object" if "properties" in schema else schema.get("type")


def _conditional_properties(schema: Json) -> Iterator[tuple[str, object]]:
    dependent = {**schema.get("dependencies", {}), **schema.get("dependentSchemas", {})}
    for branch in (schema.get("then"), schema.get("else"), *dependent.values()):
        if isinstance(branch, dict):
            yield from branch.get("properties", {}).items()
            yield from _conditional_properties(branch)


def _union(choices: list[Json]) -> Json:
    distinct = [choice for at, choice in enumerate(choices) if choice not in choices[:at]]
    if not distinct or {} in distinct:
        return {}
    return distinct[0] if len(distinct) == 1 else {"anyOf": distinct}
