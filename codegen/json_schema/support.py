"""A schema with the files that it refers to. What would be fetched or run as code is refused."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, urljoin, urlsplit

from jsonschema import exceptions, validators
from pydantic_core import SchemaError
from referencing import Resource
from referencing.exceptions import Unresolvable
from referencing.jsonschema import specification_with

from chemschema.runtime.json.input import parse_json
from chemschema.runtime.json.judging import Schema, pydantic_pattern
from chemschema.runtime.source import load_source
from chemschema.runtime.text.decoding import decode

from ..errors import CodegenError

Json = dict[str, Any]

_DIALECTS = [
    "https://json-schema.org/draft/2020-12/schema",
    "https://json-schema.org/draft/2019-09/schema",
    "http://json-schema.org/draft-07/schema#",
    "http://json-schema.org/draft-06/schema#",
    "http://json-schema.org/draft-04/schema#",
]
"""Tried in this order for a schema that names none."""
_NAMES_CODE = re.compile(r"custom(Type|Base)Path|x-python-.*|default_factory")
_STRING = re.compile(r'"(?:[^"\\]|\\.)*"(\s*:)?')


@dataclass(frozen=True)
class _File:
    path: Path
    text: str
    content: Any

    def error(self, owner: object, key: object, cause: str) -> CodegenError:
        """At the line of a key of one of its objects."""
        starts = (match.start() for match in _STRING.finditer(self.text) if match[1])
        members = zip(starts, _members(self.content), strict=True)
        start = next((at for at, (holder, name) in members if holder is owner and name == key), 0)
        line = self.text.count("\n", 0, start) + 1
        return CodegenError(f"{self.path}: line {line}: {cause}")


class SchemaFiles:
    """The main file and those that it leads to, all checked.

    Each file gets an address that says nothing of this machine, and references are made to use it.
    """

    def __init__(self, path: Path) -> None:
        main = _read(path)
        self.content = main.content
        self.schema = Schema(_dialect(main, _DIALECTS), {})
        self.targets: dict[int, Any] = {}
        """By the id of a schema that has `$ref`, the one that it refers to."""
        self.names: dict[int, str] = {}
        """By the id of a schema that is referred to, a name for it."""
        self._files: dict[str, _File] = {}
        self._addresses: dict[Path, str] = {}
        self._seen: set[int] = set()
        self._references: list[tuple[_File, Json, str, str]] = []
        self._add(main)
        for file, owner, key, base in self._references:  # It grows.
            self._follow(file, owner, key, base)

    def _add(self, file: _File) -> None:
        uri = f"file:///file-{len(self._files) + 1}/{quote(file.path.name)}"
        if declared := self._resource(file.content).id():
            if urljoin(uri, declared) not in self.schema.registry:
                uri = urljoin(uri, declared)
            file.content["$id" if "$id" in file.content else "id"] = uri
        self._files[uri], self._addresses[file.path.resolve()] = file, uri
        self.schema = Schema(self.schema.dialect, {**self.schema.files, uri: file.content})
        self._visit(file, self._resource(file.content), uri)

    def _resource(self, content: Any) -> Resource[Any]:
        return Resource.from_contents(content, specification_with(self.schema.dialect))

    def _visit(self, file: _File, resource: Resource[Any], base: str) -> None:
        schema = resource.contents
        if not isinstance(schema, dict) or id(schema) in self._seen:
            return
        self._seen.add(id(schema))
        base = urljoin(base, resource.id() or "")
        for key, value in schema.items():
            if _NAMES_CODE.fullmatch(key):
                raise file.error(schema, key, f"the keyword {json.dumps(key)} is not supported")
            if key in ("$ref", "$dynamicRef") and isinstance(value, str):
                self._references.append((file, schema, key, base))
        _check_patterns(file, schema)
        for inner in resource.subresources():
            self._visit(file, inner, base)

    def _follow(self, file: _File, owner: Json, key: str, base: str) -> None:
        reference = owner[key]
        address, _, fragment = reference.partition("#")
        uri = urljoin(base, address) if address else base
        if uri not in self.schema.registry:
            uri = self._neighbour(file, owner, key)
            owner[key] = f"{uri}#{fragment}"
        try:
            target = self.schema.registry.resolver(uri).lookup(f"#{fragment}").contents
        except (Unresolvable, TypeError, ValueError):
            target = None
        if not isinstance(target, dict | bool):
            raise file.error(owner, key, f"cannot find {reference!r}")
        if key == "$ref":
            self.targets[id(owner)] = target
            name = unquote(fragment).rpartition("/")[2] or Path(unquote(address)).stem
            self.names.setdefault(id(target), name)
        # It may stand under a keyword that no dialect knows.
        self._visit(self._files.get(uri, file), self._resource(target), uri)

    def _neighbour(self, file: _File, owner: Json, key: str) -> str:
        """The address of the file that a relative reference means, whatever `$id` says."""
        address = urlsplit(owner[key])
        if address.scheme or address.netloc:
            cause = f"{owner[key]!r} is never fetched over the network; refer to a local copy"
            raise file.error(owner, key, cause)
        path = file.path.parent / unquote(address.path)
        if not path.is_file():
            raise file.error(owner, key, f"cannot find {owner[key]!r}")
        if path.resolve() not in self._addresses:
            neighbour = _read(path)
            _dialect(neighbour, [self.schema.dialect])
            self._add(neighbour)
        return self._addresses[path.resolve()]


def _read(path: Path) -> _File:
    text = decode(load_source(path))
    content = parse_json(text)
    if not isinstance(content, dict | bool):
        raise CodegenError(f"{path}: line 1: not a JSON Schema, which is an object")
    return _File(path, text.utf8.decode(), content)


def _dialect(file: _File, usual: list[str]) -> str:
    """The one that a file names, or else the first of `usual` in which it is correct."""
    named = file.content.get("$schema") if isinstance(file.content, dict) else None
    known = [each for each in _DIALECTS if each.rstrip("#") == str(named).rstrip("#")]
    faults: list[exceptions.ValidationError] = []
    for dialect in known or usual:
        validator = validators.validator_for({"$schema": dialect})
        fault = exceptions.best_match(validator(validator.META_SCHEMA).iter_errors(file.content))
        if fault is None:
            return dialect
        faults.append(fault)
    owner, key, value = None, None, file.content
    for step in faults[0].absolute_path:
        if isinstance(value, dict):
            owner, key = value, step
        value = value[step]
    raise file.error(owner, key, f"not a correct JSON Schema: {faults[0].message:.200}")


def _check_patterns(file: _File, schema: Json) -> None:
    if isinstance(pattern := schema.get("pattern"), str) and not (
        _suits_python(pattern) or suits_pydantic(pattern)
    ):
        raise file.error(schema, "pattern", f"the pattern {pattern!r} cannot be compiled")
    for pattern in (by_pattern := schema.get("patternProperties", {})):
        if not _suits_python(pattern):
            raise file.error(by_pattern, pattern, f"Python cannot compile the pattern {pattern!r}")


def _suits_python(pattern: str) -> bool:
    with suppress(re.error):
        re.compile(pattern)
        return True
    return False


def suits_pydantic(pattern: str) -> bool:
    with suppress(SchemaError):
        pydantic_pattern(pattern)
        return True
    return False


def _members(value: object) -> Iterator[tuple[Json, str]]:
    """Every key in the order of the text, with its object."""
    if isinstance(value, list):
        for item in value:
            yield from _members(item)
    elif isinstance(value, dict):
        for key, inner in value.items():
            yield value, key
            yield from _members(inner)
