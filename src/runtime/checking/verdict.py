"""The schema's verdict on an object, with each fault at the field that has it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from .. import parts
from ..arrays import array_as_list
from ..binding import Binding
from ..children.layout import current_layout
from ..errors import ReadError, WriteError
from ..extras import Markup, Slot
from ..model import Field, Model
from ..node import Node, same_value
from ..problems import Problem, collecting_warnings
from ..reading import loading
from ..values import Codec
from ..writing import saving

_LACKS = re.compile(r": lacks the (child|attribute) (\S+)$")
_UNWRITABLE = re.compile(r"cannot write (\S+): (.*)", re.DOTALL)
_MARKUP_NAME = re.compile(r"<(?:[^\s/>:]+:)?([^\s/>]+)")
_STEP = re.compile(r"([^\[]*)(?:\[(\d+)\])?")


class Member(NamedTuple):
    """A field of a class."""

    model: Model
    field: Field


Steps = tuple[Member | int | str, ...]
"""The way to a value: fields, positions in lists, and the name of what no field holds."""


class Fault(NamedTuple):
    code: str
    message: str
    steps: Steps


def faults(binding: Binding, item: Node) -> list[Fault]:
    """All that the schema has against a document or a part. The format's rules do not count."""
    try:
        read_back, problems = _written_and_read(_closed(binding), item)
    except WriteError as error:
        if match := _UNWRITABLE.match(str(error)):
            steps = _steps_of_fields(binding, item, match[1].split(".")[1:])
            return [Fault("bad-value", match[2], steps)]
        return [Fault("bad-value", str(error), ())]
    except ReadError as error:
        return [Fault("bad-value", error.cause, ())]
    if errors := [problem for problem in problems if problem.severity == "error"]:
        finder = _Finder(binding, item)
        return [Fault(error.code, error.message, finder.steps(error)) for error in errors]
    message = "xml_extras say something else than this"
    overruled = _overruled(binding, item, read_back, ())
    return [Fault("contradicting-extras", message, steps) for steps in overruled]


def _written_and_read(binding: Binding, item: Node) -> tuple[Node, list[Problem]]:
    if parts.is_part(binding, item):
        return parts.check(binding, item)
    # How the text is laid out, and whether it keeps that, is of no concern here.
    with collecting_warnings():
        xml = saving.dumps(item)
    loaded = loading.load(binding, loading.parse_source(xml), thorough=True)
    return loaded.document, loaded.problems


@lru_cache(maxsize=32)
def _closed(binding: Binding) -> Binding:
    """Without `bind:open`, which no other validator knows."""
    if not binding.open_content:
        return binding
    twin = object.__new__(Binding)
    vars(twin).update(vars(binding), open_content=False)
    return twin


def _overruled(binding: Binding, item: Node, read_back: Node, steps: Steps) -> Iterator[Steps]:
    """The values in whose place `xml_extras` have put others, which the schema then judged."""
    model = binding.model_of(type(item))
    if type(read_back) is not model.cls:
        yield steps
        return
    for field in model.fields:
        is_value = isinstance(field.type, Codec)
        if is_value and item.xml_extras is None:
            continue
        given, written = _values(item, field), _values(read_back, field)
        if len(given) != len(written):
            yield (*steps, Member(model, field))
            continue
        for at, (a, b) in enumerate(zip(given, written, strict=True)):
            if a is None and b is None:
                continue
            place = (*steps, Member(model, field))
            place = (*place, at) if field.repeated else place
            if isinstance(a, Node) and isinstance(b, Node):
                yield from _overruled(binding, a, b, place)
            elif not (isinstance(field.type, Codec) and _is_written_as(field.type, a, b)):
                yield place


def _values(item: Node, field: Field) -> list[object]:
    held = array_as_list(getattr(item, field.name))
    return list(held or ()) if field.repeated else [held]


def _is_written_as(codec: Codec[Any], given: object, written: object) -> bool:
    if given is None or same_value(given, written):
        return given is not None
    text = codec.format(given)
    try:
        # An empty text is read as the default, or as no value.
        return not text or same_value(codec.parse(text), written)
    except ValueError:
        return codec.has_names and codec.format(written) == text


def _steps_of_fields(binding: Binding, item: object, names: list[str]) -> Steps:
    """From steps such as `compound[1]`, as the writer gives them."""
    steps: list[Member | int | str] = []
    for name, position in map(_name_and_position, names):
        model = binding.model_of(type(item)) if isinstance(item, Node) else None
        field = next((f for f in model.fields if f.name == name), None) if model else None
        if model is None or field is None:
            return (*steps, name)
        steps.append(Member(model, field))
        item = getattr(item, name)
        if position is not None:
            steps.append(position)
            item = array_as_list(item)[position]
    return tuple(steps)


def _name_and_position(step: str) -> tuple[str, int | None]:
    match = _STEP.match(step)
    assert match is not None
    return match[1], int(match[2]) if match[2] else None


class _Finder:
    """Follows the XML paths of problems through the objects that were written."""

    def __init__(self, binding: Binding, root: Node) -> None:
        self._binding = binding
        self._root = root
        self._children: dict[int, dict[str, list[tuple[Steps, object]]]] = {}

    def steps(self, problem: Problem) -> Steps:
        steps: Steps = ()
        item: object = self._root
        for name, position in map(_name_and_position, problem.path.split("/")[2:]):
            if not isinstance(item, Node):
                return steps
            if name.startswith("@"):
                return (*steps, self._member(item, "attribute", name[1:]) or name[1:])
            namesakes = self._children_by_name(item).get(name, [])
            if len(namesakes) < (position or 1):
                return steps
            further, item = namesakes[(position or 1) - 1]
            steps += further
        if not isinstance(item, Node):
            return steps
        member = None
        if lacks := _LACKS.search(problem.message):
            member = self._member(item, "element" if lacks[1] == "child" else "attribute", lacks[2])
        elif problem.code.endswith(("-value", "-number", "-comma")):
            member = self._member(item, "text", "")
        return (*steps, member) if member else steps

    def _member(self, item: Node, kind: str, name: str) -> Member | None:
        model = self._binding.model_of(type(item))
        # libxml2 spells an attribute as `{namespace}name`.
        wanted = kind, name.rpartition("}")[2]
        return next(
            (Member(model, f) for f in model.fields if (f.kind, f.local_name) == wanted), None
        )

    def _children_by_name(self, item: Node) -> dict[str, list[tuple[Steps, object]]]:
        """The steps to each child element, and its value."""
        if id(item) in self._children:
            return self._children[id(item)]
        model = self._binding.model_of(type(item))
        by_name = self._children[id(item)] = {}
        counts = dict.fromkeys(model.children, 0)
        for entry in current_layout(item, model):
            if isinstance(entry, Slot):
                field = model.children[entry.field]
                steps: Steps = (Member(model, field),)
                steps = (*steps, counts[field.name]) if field.repeated else steps
                counts[field.name] += 1
                name = field.local_name or getattr(entry.value, "xml_name", "")
                by_name.setdefault(name, []).append((steps, entry.value))
            elif isinstance(entry, Markup) and entry.is_element:
                name = match[1] if (match := _MARKUP_NAME.match(entry.xml)) else ""
                step = self._member(item, "element", name) or name
                by_name.setdefault(name, []).append(((step,), None))
        return by_name
