"""A JSON Schema as the shapes that a value may have, with references and combinations undone."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from ...errors import CodegenError
from .loading import comparable_schema

_ALL_TYPES = ("object", "array", "string", "number", "boolean", "null")
_TYPE_OF = {dict: "object", list: "array", str: "string", bool: "boolean", type(None): "null"}
_TYPE_OF |= {int: "integer", float: "number"}
_MOST_SHAPES = 1000


@dataclass(frozen=True, eq=False)
class Part:
    """A schema or a subschema, and the file against which its references are resolved."""

    schema: Any
    file: Path


@dataclass(frozen=True)
class Shape:
    """Values of one type that meet all of some schemas."""

    type: str
    parts: tuple[Part, ...]

    @property
    def key(self) -> tuple[object, ...]:
        """Equal for all references to one definition."""
        return self.type, *(id(part.schema) for part in self.parts if not _is_bare(part.schema))

    def values(self, keyword: str) -> list[Any]:
        return [part.schema[keyword] for part in self.parts if keyword in part.schema]

    def inner(self, keyword: str) -> list[Part]:
        """The subschemas under a keyword that holds one."""
        held = [Part(p.schema.get(keyword), p.file) for p in self.parts]
        return [part for part in held if isinstance(part.schema, dict | bool)]

    def members(self, keyword: str) -> dict[Any, list[Part]]:
        """The subschemas under a keyword that holds several, by name or position."""
        by_name: dict[Any, list[Part]] = {}
        for part in self.parts:
            held = part.schema.get(keyword)
            is_list = isinstance(held, list)
            if is_list or (isinstance(held, dict) and keyword != "items"):
                for name, schema in enumerate(held) if is_list else held.items():
                    by_name.setdefault(name, []).append(Part(schema, part.file))
        return by_name

    @property
    def required(self) -> set[str]:
        return {
            name for names in self.values("required") if isinstance(names, list) for name in names
        }

    @property
    def choices(self) -> list[Any] | None:
        """What `enum` and `const` leave; None if any value of the type will do."""
        lists = [*self.values("enum"), *([value] for value in self.values("const"))]
        if not lists:
            return None
        return [v for v in lists[0] if _has_type(v, self.type) and all(v in each for each in lists)]


class Files:
    """Reads each file of a schema once."""

    def __init__(self) -> None:
        self._loaded: dict[Path, Any] = {}

    def root(self, path: Path) -> Part:
        if path.resolve() not in self._loaded:
            self._loaded[path.resolve()] = comparable_schema(path)
        return Part(self._loaded[path.resolve()], path)

    def shapes(self, parts: list[Part]) -> list[Shape]:
        """Of the values that meet all of these schemas."""
        candidates = (Shape(t, way) for way in self._all_of(parts, ()) for t in _types(way))
        return [shape for shape in candidates if shape.choices != []]

    def _all_of(self, parts: list[Part], above: tuple[int, ...]) -> list[tuple[Part, ...]]:
        return _combined([self._ways(part, above) for part in parts], parts)

    def _ways(self, part: Part, above: tuple[int, ...]) -> list[tuple[Part, ...]]:
        schema = part.schema
        if not isinstance(schema, dict):
            return [] if schema is False else [()]
        if id(schema) in above:
            raise CodegenError(f"{part.file}: a $ref leads back to itself")
        above = (*above, id(schema))
        held = [Part(each, part.file) for each in schema.get("allOf", ())]
        held += [self._target(schema["$ref"], part.file)] if "$ref" in schema else []
        factors: list[list[tuple[Part, ...]]] = [[(part,)], self._all_of(held, above)]
        for keyword in ("anyOf", "oneOf"):
            if keyword in schema:
                options = (self._ways(Part(each, part.file), above) for each in schema[keyword])
                factors.append([way for ways in options for way in ways])
        return _combined(factors, [part])

    def _target(self, reference: str, file: Path) -> Part:
        address = urlsplit(reference)
        root = self.root(file.parent / unquote(address.path) if address.path else file)
        target, fragment = root.schema, unquote(address.fragment)
        if fragment and not fragment.startswith("/"):
            raise CodegenError(
                f"{file}: the anchor in {reference!r} is not supported; give its path"
            )
        for step in fragment.split("/")[1:]:
            name = step.replace("~1", "/").replace("~0", "~")
            try:
                target = target[int(name) if isinstance(target, list) else name]
            except (LookupError, ValueError, TypeError):
                raise CodegenError(f"{file}: cannot find {reference!r}") from None
        return Part(target, root.file)


def _combined(factors: list[list[tuple[Part, ...]]], parts: list[Part]) -> list[tuple[Part, ...]]:
    combinations: list[tuple[Part, ...]] = []
    for chosen in product(*factors):
        combinations.append(tuple(part for way in chosen for part in way))
        if len(combinations) > _MOST_SHAPES:
            cause = f"anyOf and oneOf give one value more than {_MOST_SHAPES} shapes"
            raise CodegenError(f"{parts[0].file}: {cause}, which is too many to compare")
    return combinations


def _types(parts: tuple[Part, ...]) -> list[str]:
    stated = [part.schema["type"] for part in parts if "type" in part.schema]
    lists = [[each] if isinstance(each, str) else each for each in stated]
    common = [name for name in _ALL_TYPES if all(name in each for each in lists)]
    is_integer = all({"number", "integer"} & {*each} for each in lists) and "number" not in common
    return [*common, "integer"] if is_integer else common


def _has_type(value: object, name: str) -> bool:
    own = _TYPE_OF[type(value)]
    return own == name or (own, name) == ("integer", "number")


def _is_bare(schema: dict[str, Any]) -> bool:
    """Whether it only leads to other schemas."""
    return schema.keys() <= {"$ref", "allOf", "anyOf", "description", "title", "default"}
