"""A JSON Schema for `diff`, which refuses the keywords that it would pass over in silence."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from chemschema.runtime.json.input import parse_json
from chemschema.runtime.source import load_source
from chemschema.runtime.text.decoding import decode

from ...errors import CodegenError
from ...json_schema.support import SchemaFiles

_NOT_COMPARED = {"if", "not", "contains", "dependencies", "dependentRequired", "dependentSchemas"}
_NOT_COMPARED |= {"unevaluatedItems", "unevaluatedProperties", "$dynamicRef", "$recursiveRef"}
_NAMED_SCHEMAS = {"properties", "patternProperties", "$defs", "definitions"}
_DATA = {"const", "default", "enum", "examples"}


def comparable_schema(path: Path) -> Any:
    """The content of a schema file as it is written, once it has passed the generator's checks."""
    SchemaFiles(path)
    schema = parse_json(decode(load_source(path)))
    for place, keyword in _keywords(schema, "#"):
        if keyword in _NOT_COMPARED:
            raise CodegenError(f'{path}: {place}: diff cannot compare the keyword "{keyword}"')
    return schema


def _keywords(schema: Any, place: str) -> Iterator[tuple[str, str]]:
    """Each after the JSON pointer of its schema. The names of properties are none."""
    if isinstance(schema, list):
        for position, item in enumerate(schema):
            yield from _keywords(item, f"{place}/{position}")
    elif isinstance(schema, dict):
        for keyword, value in schema.items():
            yield place, keyword
            if keyword in _NAMED_SCHEMAS and isinstance(value, dict):
                for name, inner in value.items():
                    yield from _keywords(inner, f"{place}/{keyword}/{name}")
            elif keyword not in _DATA:
                yield from _keywords(value, f"{place}/{keyword}")
