"""The bases of generated classes and enumerations."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from enum import StrEnum
from typing import TYPE_CHECKING, Self, cast

from .arrays import array_as_list
from .extras import Extras

if TYPE_CHECKING:
    from pydantic_core import CoreSchema

_UNKNOWN = "<unknown>"
_REPR_LENGTH = 400
_REPR_TEXT_LENGTH = 60
_REPR_ITEMS = 3
_FIELD_NAMES: dict[type[Node], tuple[str, ...]] = {}


@dataclass(slots=True, kw_only=True, repr=False, eq=False)
class Node:
    """An XML element as a typed object. Two are equal when they say the same.

    That is their fields, and what `content` and `other_attributes` give where the schema allows it.
    """

    xml_extras: Extras | None = field(default=None, metadata={"type": "Ignore"})
    """Comments, unknown content and child order from the file. Leave it alone."""

    def __init_subclass__(cls, **options: object) -> None:
        # Without arguments, `super` would mean the class that `slots=True` has replaced.
        super(Node, cls).__init_subclass__(**options)  # noqa: UP008
        if "__slots__" in vars(cls) and cls.__base__ is not Node:
            _hide_draft(cls)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Node) or type(other) is not type(self):
            return NotImplemented
        for name in field_names(type(self)):
            if not same_value(getattr(self, name), getattr(other, name)):
                return False
        if self.xml_extras is None and other.xml_extras is None:
            return True
        from .children.equality import say_the_same

        return say_the_same(self, other)

    def __repr__(self) -> str:
        return _describe(self, depth=2)

    @classmethod
    def __get_pydantic_core_schema__(cls, source: object, handler: object) -> CoreSchema:
        from .binding import binding_of
        from .json.schema import build_schema

        return build_schema(binding_of(cls), [cls])


class OpenEnum(StrEnum):
    """An enumeration that also holds values which the schema lacks."""

    @classmethod
    def _missing_(cls, value: object) -> Self | None:
        if not isinstance(value, str):
            return None
        member = str.__new__(cls, value)
        member._name_ = _UNKNOWN
        member._value_ = str(value)
        return member

    @classmethod
    def __get_pydantic_core_schema__(cls, source: object, handler: object) -> CoreSchema:
        from .json.scalars import scalar_schema
        from .values import Enumeration

        return scalar_schema(Enumeration(cls), tolerant=False)

    @property
    def is_known(self) -> bool:
        """Whether the schema lists this value."""
        return self._name_ != _UNKNOWN

    def __hash__(self) -> int:
        return str.__hash__(self)

    def __reduce_ex__(self, proto: object) -> tuple[type[Self], tuple[str]]:
        return type(self), (self._value_,)


def _hide_draft(cls: type) -> None:
    """`slots=True` makes a class anew, and its draft lives until the garbage collector runs.

    For an xsi:type, xsdata takes the first subclass of that name that is in a loaded module.
    """
    siblings: list[type] = cls.__bases__[0].__subclasses__()
    for other in siblings:
        is_namesake = (other.__name__, other.__module__) == (cls.__name__, cls.__module__)
        if is_namesake and "__slots__" not in vars(other):
            other.__module__ = "<replaced>"


def field_names(cls: type[Node]) -> tuple[str, ...]:
    """The names of a class's fields, without `xml_extras`."""
    if cls not in _FIELD_NAMES:
        _FIELD_NAMES[cls] = tuple(f.name for f in fields(cls) if f.name != "xml_extras")
    return _FIELD_NAMES[cls]


def same_value(a: object, b: object) -> bool:
    """Equality in which NaN equals NaN, so that a document equals its copy."""
    if a is b:
        return True
    if hasattr(a, "ndim") or hasattr(b, "ndim"):
        a, b = array_as_list(a), array_as_list(b)
    if isinstance(a, list) and isinstance(b, list):
        left, right = cast("list[object]", a), cast("list[object]", b)
        return len(left) == len(right) and all(map(same_value, left, right))
    return bool(a == b) or (a != a and b != b)


def wrong_class(declared: type[Node], item: object) -> TypeError:
    """Two packages from one schema have classes of the same names."""
    expected, given = (cls.__module__.partition(".classes.")[0] for cls in (declared, type(item)))
    if not isinstance(item, Node) or expected == given:
        return TypeError(f"expected a {declared.__name__}, not {type(item).__name__}")
    return TypeError(
        f"expected a {declared.__name__} of {expected}, not a {type(item).__name__} of {given}"
    )


def _describe(value: object, depth: int) -> str:
    if isinstance(value, Node):
        return _describe_node(value, depth)
    if isinstance(value, list):
        items = cast("list[object]", value)
        if items and (len(items) > _REPR_ITEMS or isinstance(items[0], Node)):
            return f"[<{len(items)} {type(items[0]).__name__}>]"
        return "[" + ", ".join(_describe(item, depth) for item in items) + "]"
    if isinstance(value, str):
        short = len(value) <= _REPR_TEXT_LENGTH
        return repr(str(value) if short else value[:_REPR_TEXT_LENGTH] + "...")
    return repr(value)


def _describe_node(node: Node, depth: int) -> str:
    parts: list[str] = []
    room = _REPR_LENGTH if depth == 2 else _REPR_LENGTH // 5
    for name in field_names(type(node)):
        value = getattr(node, name, None)
        if value is None or (isinstance(value, list) and not value):
            continue
        if depth == 0 or room < 0:
            parts.append("...")
            break
        parts.append(f"{name}={_describe(cast('object', value), depth - 1)}")
        room -= len(parts[-1])
    return f"{type(node).__name__}({', '.join(parts)})"
