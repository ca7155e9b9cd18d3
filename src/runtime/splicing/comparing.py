"""Whether an object still is what was read, and what it has in common with others."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import fields
from operator import attrgetter
from typing import Any, cast

from ..arrays import array_as_list
from ..binding import Binding
from ..children.layout import current_layout
from ..extras import XSI_NIL, Entry, Extras, Markup, Slot
from ..model import Field
from ..node import Node, field_names

_NO_EXTRAS = Extras()
_plain_extras = attrgetter(
    *(f.name for f in fields(Extras) if f.compare and f.name not in ("layout", "envelope"))
)


class _Getters(dict[type, "Callable[[object], tuple[Any, ...]] | None"]):
    """For each class of node, a function that gives the fields. Other types have None."""

    def __missing__(self, cls: type) -> Callable[[object], tuple[Any, ...]] | None:
        self[cls] = getter = _getter(cls) if issubclass(cls, Node) else None
        return getter


def _getter(cls: type[Node]) -> Callable[[object], tuple[Any, ...]]:
    names = field_names(cls)
    if len(names) > 1:
        return attrgetter(*names)
    return lambda item: tuple([getattr(item, name) for name in names])


_GETTERS = _Getters()


class Comparer:
    """Compares the objects of one document with those that its source gives."""

    def __init__(self, binding: Binding) -> None:
        self._binding = binding
        self._known: dict[int, tuple[object, bool]] = {}
        """By the id of an old object: a new one, and whether they are the same."""
        self._same_fields: dict[tuple[int, int], int] = {}
        """By the ids of two objects that differ: how many of their first fields do not."""
        self._keys: dict[int, int] = {}
        self._numbers: dict[Hashable, int] = {}

    def same(self, old: object, new: object) -> bool:
        """True only if both are written alike. Unlike `==`, it tells -0.0 from 0.0 and 1 from True.

        What it learns on the way to a difference is kept, so nothing is gone through twice.
        """
        known = self._known.get(id(old))
        if known is not None and known[0] is new:
            return known[1]
        return self._same_items([old], [new])

    def same_but_for_children(self, old: object, new: object) -> bool:
        """Whether two objects have the same start tag, and no text."""
        if type(old) is not type(new) or not isinstance(old, Node) or not isinstance(new, Node):
            return False
        model = self._binding.model_of(type(old))
        a, b = old.xml_extras or _NO_EXTRAS, new.xml_extras or _NO_EXTRAS
        if model.text or model.mixed or model.named or XSI_NIL in a.attributes:
            return False
        return _plain_extras(a) == _plain_extras(b) and all(
            _same_plain(getattr(old, field.name), getattr(new, field.name))
            for field in model.attributes
        )

    def only_difference(self, old: Node, new: Node) -> tuple[Field, Node, Node] | None:
        """The field and the two children, if one child element is all that differs."""
        if not (self.same_but_for_children(old, new) and self._same_extras(old, new)):
            return None
        difference = None
        children = self._binding.model_of(type(old)).children
        for name in field_names(type(old))[self._same_fields.get((id(old), id(new)), 0) :]:
            before, after = getattr(old, name), getattr(new, name)
            if before is after or name not in children:
                continue
            field = children[name]
            if not field.repeated:
                before, after = [before], [after]
            if type(after) is not list or len(before) != len(after):
                return None
            at = next((at for at, same in enumerate(map(self.same, before, after)) if not same), -1)
            if at < 0:
                continue
            a, b = before[at], after[at]
            if difference or not isinstance(a, Node) or type(a) is not type(b):
                return None
            if not self._same_items(before[at + 1 :], after[at + 1 :]):
                return None
            difference = field, a, b
        return difference

    def _same_items(self, old: list[Any], new: list[Any]) -> bool:
        """The one loop that every object of an unedited document goes through.

        It counts by hand, since setting up a `zip` for so few items costs a fifth of its time.
        """
        if len(old) != len(new):
            return False
        place = -1
        for a in old:
            b = new[place := place + 1]
            cls = type(a)
            getter = _GETTERS[cls]
            if cls is not type(b):
                break
            if getter is None:
                if a is b or (cls is float and a == b and a) or _same_plain(a, b):
                    continue
                break
            held, at = getter(b), -1
            for x in getter(a):
                y = held[at := at + 1]
                if x is y:
                    continue
                kind = type(x)
                if kind is not type(y):
                    break
                if kind is list:
                    if (x or y) and not self._same_items(x, y):
                        break
                elif kind is float or kind is str:
                    if not (x == y and x) and not _same_plain(x, y):
                        break
                elif not self._same_items([x], [y]):
                    break
            else:
                if a.xml_extras is b.xml_extras or self._same_extras(a, b):
                    continue
                break
            self._same_fields[id(a), id(b)] = at
            break
        else:
            return True
        self._remember(old, new, a)
        return False

    def _remember(self, old: list[Any], new: list[Any], first: object) -> None:
        if isinstance(first, Node):
            for a, b in zip(old, new, strict=True):
                self._known[id(a)] = b, a is not first
                if a is first:
                    return

    def _same_extras(self, old: Node, new: Node) -> bool:
        a, b = old.xml_extras or _NO_EXTRAS, new.xml_extras or _NO_EXTRAS
        if _plain_extras(a) != _plain_extras(b):
            return False
        if a.layout is None or b.layout is None:
            return a.layout is b.layout
        now = current_layout(new, self._binding.model_of(type(new)))
        return len(a.layout) == len(now) and all(map(same_but_for_value, a.layout, now))

    def key(self, value: object) -> Hashable:
        """Equal for what is likely the same. Only `same` is sure."""
        getter = _GETTERS[type(value)]
        if getter is None:
            if isinstance(value, list | tuple):
                return tuple(map(self.key, cast("list[object]", value)))
            if getattr(value, "ndim", 0):
                return tuple(map(self.key, array_as_list(value)))
            return value if value == value else "NaN"
        key = self._keys.get(id(value))
        if key is None:
            held = [x if x is None else self.key(x) for x in getter(value)]
            whole = (id(type(value)), *held, *_kept_markup(cast("Node", value)))
            key = self._keys[id(value)] = self._numbers.setdefault(whole, len(self._numbers))
        return key

    def features(self, value: object) -> set[Hashable]:
        """Each plain value in an object, at any depth, with what it is a value of."""
        collected: set[Hashable] = set()
        if isinstance(value, Node):
            self._add_features(value, collected)
        return collected

    def _add_features(self, node: Node, collected: set[Hashable]) -> None:
        owner = getattr(node, "xml_name", None)
        collected.update(_kept_markup(node))
        for name in field_names(type(node)):
            held = array_as_list(getattr(node, name))
            for item in cast("list[object]", held) if isinstance(held, list) else (held,):
                if isinstance(item, Node):
                    if _is_empty(item):
                        collected.add((owner, name))
                    self._add_features(item, collected)
                elif item is not None:
                    collected.add((owner, name, self.key(item)))


def _is_empty(node: Node) -> bool:
    """Such an element has no value to be known by, but only its presence."""
    return all(getattr(node, name) is None for name in field_names(type(node)))


def same_but_for_value(old: Entry, new: Entry) -> bool:
    if not (isinstance(old, Slot) and isinstance(new, Slot)):
        return old == new
    return _plain_slot(old) == _plain_slot(new)


_plain_slot = attrgetter(*(f.name for f in fields(Slot) if f.compare and f.name != "value"))


def _same_plain(old: object, new: object) -> bool:
    return type(old) is type(new) and repr(old) == repr(new)


def _kept_markup(node: Node) -> list[Hashable]:
    extras = node.xml_extras
    if extras is None:
        return []
    kept = [entry for entry in extras.layout or () if isinstance(entry, Markup | str)]
    return [*kept, *extras.attributes.items()]
