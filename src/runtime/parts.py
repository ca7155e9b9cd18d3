"""Objects that are not whole documents, such as a citation: their names, XML and problems.

libxml2 validates only from a root. So a part is put into an otherwise empty document, and the
problems of that document are cut down to those within the part.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple, cast

from . import writer
from .binding import Binding
from .errors import ChemSchemaError, WriteError
from .extras import Extras
from .model import Field, Model
from .node import Node
from .parsing import Element
from .problems import Problem
from .reading import loading
from .reading.roots import listed

_STAND_IN = "chemschema.part"


class Place(NamedTuple):
    """A child element of a class."""

    owner: Model
    field: Field


def is_part(binding: Binding, item: Node) -> bool:
    try:
        binding.root_name(item)
    except ChemSchemaError:
        return True
    return False


def dumps(binding: Binding, part: Node, name: str | None = None) -> bytes:
    """A part as XML of its own. `name` chooses among the names that the schema gives it.

    Without it, an element that is called as the class is goes before the others.
    """
    kind = type(part).__name__
    if name is None:
        fields = [place.field for place in _usual_places(binding, part)]
        fields = [field for field in fields if field.local_name == kind] or fields
    else:
        allowed = [place.field for place in _places(binding, part)]
        fields = [field for field in allowed if name in (field.xml_name, field.local_name)]
        if not fields and (names := listed(filter(None, (f.local_name for f in allowed)))):
            raise ChemSchemaError(f"the element of a {kind} is called {names}, not {name!r}")
        if not fields:
            element = f"{{{binding.namespace}}}{name}", binding.model_of(type(part)).cls
            return writer.dumps(binding, part, element)
    if len({field.xml_name for field in fields}) != 1:
        choices = f": {listed(field.xml_name for field in fields)}" if fields else ""
        raise ChemSchemaError(
            f"a {kind} is not a whole document, so give its element's name as name={choices}"
        )
    return writer.dumps(binding, part, (fields[0].xml_name, cast("type[Node]", fields[0].type)))


def check(binding: Binding, part: Node) -> tuple[Node, list[Problem]]:
    """The part as it is read back, and the schema's problems with paths and lines of its own."""
    for route in _routes(binding, part):
        if result := _check_at(binding, part, route):
            return result
    kind = type(part).__name__
    raise ChemSchemaError(f"a {kind} cannot be validated alone; validate the document that has it")


def _check_at(
    binding: Binding, part: Node, route: list[Place]
) -> tuple[Node, list[Problem]] | None:
    """None if libxml2 does not get as far as the part, as where a restriction forbids it."""
    parsed = loading.parse_source(_in_empty_document(binding, part, route))
    loaded = loading.load(binding, parsed, thorough=True)
    element, read_back = parsed.root, loaded.document
    for _, field in route:
        element, held = _child(binding, element, field), getattr(read_back, field.name)
        read_back = held[0] if field.repeated else held
    start, lines_above = loaded.places.path(element), (element.sourceline or 2) - 2
    if any(_blocks_the_way(problem, start) for problem in loaded.problems):
        return None
    name = start.rpartition("/")[2] if route else type(part).__name__
    problems = [
        replace(
            problem,
            message=problem.message.replace(_STAND_IN, name),
            line=problem.line and problem.line - lines_above,
            path=f"/{name}{problem.path.removeprefix(start)}",
        )
        for problem in loaded.problems
        if _is_within(problem.path, start) and not _may_point_outside(problem)
    ]
    return read_back, problems


def _is_within(path: str, outer: str) -> bool:
    return f"{path}/".startswith(f"{outer}/")


def _blocks_the_way(problem: Problem, part_path: str) -> bool:
    """The missing children of the empty document have stand-ins, but for a wildcard's."""
    lacks_any = problem.path != part_path and problem.message.endswith("of any name")
    return _is_within(part_path, problem.path) and (
        lacks_any or problem.code == "unexpected-element"
    )


def _may_point_outside(problem: Problem) -> bool:
    return problem.code == "identity-constraint" and "No match found" in problem.message


def _child(binding: Binding, parent: Element, field: Field) -> Element:
    tag = "{}*" if field.kind == "cell" else binding.dialect().tags[field.xml_name]
    return list(parent.iterchildren(tag))[-1]


def _in_empty_document(binding: Binding, part: Node, route: list[Place]) -> bytes:
    top = part
    for owner, field in reversed(route):
        parent = object.__new__(owner.cls)
        for each in owner.fields:
            setattr(parent, each.name, [] if each.repeated else None)
        if owner.named:
            setattr(parent, "xml_name", "cell")  # noqa: B010
        setattr(parent, field.name, [top] if field.repeated else top)
        # With extras it goes to the general writer, which lets required values be absent.
        parent.xml_extras = Extras()
        top = parent
    by_its_type = f"{{{binding.namespace}}}{_STAND_IN}", Node
    try:
        return writer.dumps(binding, top, by_its_type if is_part(binding, top) else None)
    except WriteError:
        # For an error that names the field from the part down.
        writer.dumps(binding, part, by_its_type)
        raise


def _routes(binding: Binding, part: Node) -> Iterator[list[Place]]:
    """From a root, or from a named type, down to a part. By the empty one only its type counts."""
    places = _usual_places(binding, part)
    has_named_type = bool(binding.model_of(type(part)).type_name)
    if len({place.field.xml_name for place in places}) == 1 or not has_named_type:
        for place in places:
            route = [place]
            while outer := _first_places(binding)[route[0].owner]:
                route.insert(0, outer)
            yield route
    if has_named_type:
        yield []


def _usual_places(binding: Binding, part: Node) -> list[Place]:
    """Those for its own class, or else for the nearest base that has some."""
    by_class = _places_by_class(binding)
    return next((by_class[cls] for cls in type(part).__mro__ if cls in by_class), [])


def _places(binding: Binding, part: Node) -> list[Place]:
    by_class = _places_by_class(binding)
    return [place for cls in type(part).__mro__ for place in by_class.get(cls, ())]


@lru_cache(maxsize=32)
def _places_by_class(binding: Binding) -> dict[type, list[Place]]:
    by_class: dict[type, list[Place]] = {}
    for owner in _first_places(binding):
        for field in owner.children.values():
            if isinstance(field.type, type):
                by_class.setdefault(field.type, []).append(Place(owner, field))
    return by_class


@lru_cache(maxsize=32)
def _first_places(binding: Binding) -> dict[Model, Place | None]:
    """For each class that can have objects, its place nearest to a root; None to start from it."""
    named = [model for model in binding.models.values() if model.type_name]
    subclasses: dict[type, list[Model]] = {}
    for model in named:
        for base in model.cls.__mro__[1:]:
            subclasses.setdefault(base, []).append(model)
    first: dict[Model, Place | None] = {}
    # In order of preference: as declared, by xsi:type in a base's place, by xsi:type as a root.
    declared: deque[tuple[Model, Place | None]] = deque(
        (binding.models[cls], None) for cls in binding.all_roots.values()
    )
    derived: deque[tuple[Model, Place | None]] = deque()
    alone: deque[tuple[Model, Place | None]] = deque((model, None) for model in named)
    while pending := declared or derived or alone:
        model, place = pending.popleft()
        if model in first or model.abstract:
            continue
        first[model] = place
        for field in model.children.values():
            if isinstance(field.type, type):
                declared.append((binding.models[field.type], Place(model, field)))
                derived += ((each, Place(model, field)) for each in subclasses.get(field.type, ()))
    return first
