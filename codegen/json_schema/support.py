"""Refuses what datamodel-code-generator would pass over in silence, fetch, or turn into code."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import cast
from urllib.parse import unquote, urlsplit

from chemschema.runtime.json.input import parse_json
from chemschema.runtime.source import load_source
from chemschema.runtime.text.decoding import decode

from ..errors import CodegenError

_UNSUPPORTED = {"if", "not", "contains", "dependencies", "dependentRequired", "dependentSchemas"}
_UNSUPPORTED |= {"unevaluatedItems", "unevaluatedProperties", "$dynamicRef", "$recursiveRef"}
_NAMES_CODE = re.compile(r"custom(Type|Base)Path|x-python-.*|default_factory")
_NAMED_SCHEMAS = {"properties", "patternProperties", "$defs", "definitions"}
_DATA = {"const", "default", "enum", "examples"}
_STRING = re.compile(r'"(?:[^"\\]|\\.)*"(\s*:)?')


def checked_schema(path: Path, seen: set[Path] | None = None) -> dict[str, object]:
    """The content of a schema file, once it and the files that it refers to are checked."""
    seen = {path.resolve()} if seen is None else seen
    text = decode(load_source(path))
    schema = parse_json(text)
    if not isinstance(schema, dict):
        raise CodegenError(f"{path}: line 1: not a JSON Schema, which is an object")
    source = text.utf8.decode()
    starts = (match.start() for match in _STRING.finditer(source) if match[1])
    for start, (key, owner, is_keyword) in zip(starts, _members(schema, "schema"), strict=True):
        cause = _fault(path, key, owner, seen) if is_keyword else None
        if cause:
            line = source.count("\n", 0, start) + 1
            raise CodegenError(f"{path}: line {line}: {cause}")
    return cast("dict[str, object]", schema)


def _fault(path: Path, key: str, owner: dict[str, object], seen: set[Path]) -> str | None:
    value = owner[key]
    if key in _UNSUPPORTED or _NAMES_CODE.fullmatch(key):
        return f"the keyword {json.dumps(key)} is not supported"
    if key == "patternProperties" and owner.get("additionalProperties") is False:
        return '"patternProperties" beside "additionalProperties": false is not supported'
    if key != "$ref" or not isinstance(value, str):
        return None
    address = urlsplit(value)
    if address.scheme or address.netloc:
        return f"{value!r} is never fetched over the network; refer to a local copy"
    target = path.parent / unquote(address.path)
    if address.path and not target.is_file():
        return f"cannot find {value!r}"
    if address.path and target.resolve() not in seen:
        seen.add(target.resolve())
        checked_schema(target, seen)
    return None


def _members(value: object, role: str) -> Iterator[tuple[str, dict[str, object], bool]]:
    """Every key in the order of the text, its object, and whether it is a keyword and no name."""
    if isinstance(value, list):
        for item in cast("list[object]", value):
            yield from _members(item, role)
    elif isinstance(value, dict):
        owner = cast("dict[str, object]", value)
        for key, inner in owner.items():
            yield key, owner, role == "schema"
            if role == "schema":
                inner_role = "names" if key in _NAMED_SCHEMAS else "data" if key in _DATA else role
            else:
                inner_role = "schema" if role == "names" else role
            yield from _members(inner, inner_role)
