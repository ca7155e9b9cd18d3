"""The classes of views, and the way from a view's field to the user's and back."""

from __future__ import annotations

import copy
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from operator import attrgetter, is_
from typing import Any, TypeVar, cast
from weakref import WeakValueDictionary

from ....runtime.binding import binding_of
from ....runtime.children.equality import say_the_same
from ....runtime.children.layout import current_layout
from ....runtime.extras import Entry, Extras, Slot
from ....runtime.model import Field, Model
from ....runtime.node import Node, field_names, same_value
from ....runtime.values import Enumeration
from .base import CONVERTED_FROM, LiveList, SchemaMismatchError, View, is_converted, original
from .markup import as_unknown, is_kept_as_unknown, text_of
from .pairing import Pairing, pairing, same_fields
from .replacements import Replacement, how_to_declare, replacing_fields
from .values import Convert, converter, enumeration_converters, own_converter
from .variants import variants_of

N = TypeVar("N", bound=Node)

# One view for each object while any is held, so that `is` and `id` work as on the objects.
_views: WeakValueDictionary[tuple[int, type], Any] = WeakValueDictionary()


def view_as(own: Node, cls: type[N], pairs: Pairing) -> N:
    cached: Any = _views.get((id(own), cls))
    if cached is None:
        theirs, ours = pairs.theirs.model_of(type(own)), pairs.ours.model_of(cls)
        cached = object.__new__(_view_class(pairs, theirs, ours))
        cached.view_target, cached.view_held = own, {}
        _views[id(own), cls] = cached
    return cast("N", cached)


def in_format_units(view: N, pairs: Pairing) -> N:
    """The view, or that of a converted copy if the user's schema has changed one of its units."""
    if not pairs.has_replaced_values:
        return view
    convert = variants_of(pairs.ours).conversion_for(view)
    if convert is None:
        return view
    converted: Any = view_as(copy.deepcopy(original(view)), type(view).__bases__[1], pairs)
    convert(converted)
    converted.view_held = {CONVERTED_FROM: original(view)}
    return cast("N", converted)


def replacements(node: Any) -> list[Replacement]:
    """The values in a view's own fields that it would refuse to give."""
    links: dict[str, Link] = getattr(node, "view_links", {})
    return list(filter(None, (link.replacement(node) for link in links.values())))


def adopted(node: Node, declared: type[Node], pairs: Pairing) -> Node:
    """The user's object for a view, or a copy in the user's classes of a bundled object."""
    if binding_of(type(original(node))) is pairs.theirs:
        return original(node)
    if binding_of(type(node)) is not pairs.ours:
        pair = pairing(binding_of(type(node)), pairs.ours)
        node = view_as(node, pair.bundled_for(type(node))[0], pair)
    model = pairs.ours.model_of(type(node))
    own = _blank(pairs.theirs.models[pairs.own_class(model.cls, declared)])
    target = view_as(own, model.cls, pairs)
    for name in field_names(model.cls):
        setattr(target, name, getattr(node, name))
    if extras := node.xml_extras:
        layout = _copied_layout(node, target, model) if extras.layout else None
        own.xml_extras = replace(_plain(extras), layout=None)
        cast("Extras", target.xml_extras).layout = layout
    return own


class Link:
    """One bundled field, as it stands in a class of the user's."""

    def __init__(self, pairs: Pairing, owner: str, ours: Field, theirs: Field) -> None:
        self.pairs, self.ours, self.theirs = pairs, ours, theirs
        self._place = f"in the schema of {pairs.theirs.package}, {ours.local_name} of {owner}"
        self._inward, self._outward = self._converters()
        is_other = ours.kind == "attribute" and theirs.default not in (None, ours.default)
        self._default = theirs.default if is_other else None

    @property
    def is_direct(self) -> bool:
        is_alike = self.ours.repeated == self.theirs.repeated and self._default is None
        return is_alike and self._inward is None and self._outward is None

    def seen(self, value: object) -> Any:
        """One of the user's values in the bundled type."""
        return self._converted(self._inward, value, "that of the format")

    def get(self, view: Any) -> Any:
        raw = getattr(view.view_target, self.theirs.name)
        if raw is None and self._default and not isinstance(self.theirs.type, type):
            raw = self.theirs.type.parse(self._default)
        values = raw if self.theirs.repeated else [] if raw is None else [raw]
        held = view.view_held.get(self.ours.name)
        if held is None or len(held[0]) != len(values) or not all(map(is_, held[0], values)):
            held = view.view_held[self.ours.name] = list(values), self._all_seen(view, values)
        return held[1]

    def set(self, view: Any, value: Any) -> None:
        values = list(value) if self.ours.repeated else [] if value is None else [value]
        self._write(view.view_target, is_converted(view), values)

    def replacement(self, view: Any) -> Replacement | None:
        ours, theirs = self.ours.type, self.theirs.type
        held = getattr(view.view_target, self.theirs.name)
        if (
            isinstance(ours, Enumeration)
            and isinstance(theirs, Enumeration)
            and isinstance(held, str)
        ):
            values = self.pairs.values(theirs, ours)
            value = values.renamed.get(held, str(held))
            if value in values.replaced:
                return Replacement(self.ours.name, value, tuple(values.replaced[value]))
        return None

    def _all_seen(self, view: Any, values: list[Any]) -> Any:
        if self.ours.repeated:
            store = partial(self._store, view.view_target, is_converted(view))
            return LiveList(map(self.seen, values), store)
        if len(values) > 1:
            raise SchemaMismatchError(
                f"{self._place} may be repeated, and this document has {len(values)};"
                " the format has one, so chemschema cannot tell which to take"
            )
        return self.seen(values[0]) if values else None

    def _store(self, target: Node, is_copy: bool, values: list[Any]) -> list[Any]:
        """Returns the values as they are then seen."""
        own = self._write(target, is_copy, values)
        return [
            given if isinstance(given, View) and original(given) is value else self.seen(value)
            for given, value in zip(values, own, strict=True)
        ]

    def _write(self, target: Node, is_copy: bool, values: list[Any]) -> list[Any]:
        if is_copy:
            cause = "cannot be written by chemschema, since the schema has changed a unit there"
            raise SchemaMismatchError(f"{self._place} {cause}")
        own = [self._converted(self._outward, value, "yours") for value in values]
        if self.theirs.repeated:
            getattr(target, self.theirs.name)[:] = own
        elif len(own) > 1:
            raise SchemaMismatchError(
                f"{self._place} cannot be repeated, but {len(own)} are needed"
            )
        else:
            setattr(target, self.theirs.name, own[0] if own else None)
        return own

    def _converted(self, convert: Convert | None, value: object, whose: str) -> Any:
        try:
            return value if convert is None or value is None else convert(value)
        except (TypeError, ValueError):
            cause = f"has another type than in the format, and {value!r:.60} does not fit {whose}"
            raise SchemaMismatchError(f"{self._place} {cause}") from None

    def _converters(self) -> tuple[Convert | None, Convert | None]:
        pairs, ours, theirs = self.pairs, self.ours.type, self.theirs.type
        if isinstance(ours, Enumeration) and isinstance(theirs, Enumeration):
            return enumeration_converters(theirs, ours, pairs.values(theirs, ours), self._place)
        if not isinstance(ours, type) and not isinstance(theirs, type):
            return converter(theirs, ours), own_converter(ours, theirs)
        if isinstance(ours, type) and isinstance(theirs, type):
            bundled_class = cache(partial(pairs.bundled_class, declared=ours))

            def inward(own: Any) -> Node:
                # A user may have put one of the bundled objects into their document.
                if isinstance(own, ours):
                    return own
                return in_format_units(view_as(own, bundled_class(own.__class__), pairs), pairs)

            return inward, lambda node: adopted(node, theirs, pairs)
        # One is a plain value, and the other has gained attributes or children.
        return (
            lambda own: _from_text(self.ours, text_of(pairs.theirs, self.theirs, own)),
            lambda value: _from_text(self.theirs, text_of(pairs.ours, self.ours, value)),
        )


class LiveExtras:
    """The `xml_extras` of a view, in terms of the bundled class. Assignments reach the user's."""

    def __init__(self, view: Any) -> None:
        vars(self).update(_view=view, _own=view.view_target)

    def __getattr__(self, name: str) -> Any:
        view, own = vars(self)["_view"], vars(self)["_own"]
        held = getattr(own.xml_extras or Extras(), name)
        links: dict[str, Link] = view.view_links
        if name == "layout" and (held is not None or _has_added(view)):
            return list(map(self._seen, held or current_layout(own, view.view_model)))
        if name == "spellings":
            return {links[n].ours.name: spelling for n, spelling in held.items() if n in links}
        if name == "attributes" and _has_added(view):
            binding = binding_of(type(own))
            added = ((f, getattr(own, f.name)) for f in view.view_added if f.kind == "attribute")
            return held | {f.xml_name: text_of(binding, f, v) for f, v in added if v is not None}
        return held

    def __setattr__(self, name: str, value: Any) -> None:
        own = self._own
        own.xml_extras = own.xml_extras or Extras()
        if name == "layout" and value is not None:
            value = list(map(self._stored, value))
        setattr(own.xml_extras, name, value)

    def __reduce__(self) -> tuple[Any, ...]:
        return _same, (_plain(self),)

    def _seen(self, entry: Entry) -> Entry:
        if not isinstance(entry, Slot):
            return entry
        if link := self._view.view_links.get(entry.field):
            return replace(entry, field=link.ours.name, value=link.seen(entry.value))
        field = self._view.view_model.children[entry.field]
        markup = as_unknown(binding_of(type(self._own)), field, entry.value)
        self._view.view_held[markup.xml] = entry
        return markup

    def _stored(self, entry: Entry) -> Entry:
        if not isinstance(entry, Slot):
            return cast("Entry", self._view.view_held.get(getattr(entry, "xml", None), entry))
        links = self._view.view_links.values()
        name = next(link.theirs.name for link in links if link.ours.name == entry.field)
        return replace(entry, field=name, value=original(entry.value))


@cache
def _view_class(pairs: Pairing, theirs: Model, ours: Model) -> Any:
    bundled = ours.cls
    owner, same = theirs.cls.__name__, same_fields(theirs, ours)
    links = [Link(pairs, owner, f, same[f.name]) for f in ours.fields if f.name in same]
    members: dict[str, Any] = {
        "__slots__": ("view_target", "view_held", "__weakref__"),
        "__module__": __name__,
        # `dataclasses.replace` makes a new object, which belongs to no document.
        "__new__": lambda cls, **values: bundled(**values),
        "__eq__": _is_equal,
        "__reduce__": lambda self: (_viewed, (self.view_target, bundled)),
        "__copy__": lambda self: _viewed(copy.copy(self.view_target), bundled),
        "view_model": theirs,
        "view_links": {link.theirs.name: link for link in links},
        "view_added": tuple(field for field in theirs.fields if field not in same.values()),
        "xml_extras": property(_get_extras, _set_extras),
    }
    for link in links:
        direct = attrgetter(f"view_target.{link.theirs.name}")
        members[link.ours.name] = property(direct if link.is_direct else link.get, link.set)
    earlier_only = variants_of(pairs.ours).earlier_only
    for field in ours.fields:
        if field.name not in same:
            replacing = replacing_fields(field, ours, theirs, same)
            unknown = [each for each in replacing if each.local_name not in earlier_only]
            members[field.name] = _lacking(pairs.theirs.package, owner, field, unknown)
    if ours.named:
        members["xml_name"] = property(attrgetter("view_target.xml_name"), _setter("xml_name"))
    return type(bundled.__name__, (View, bundled), members)


def _lacking(package: str, owner: str, field: Field, replacing: list[Field]) -> property:
    """It is absent, unless the file has it or something in its place, or it must be written."""
    what = f"the {field.kind} {field.local_name}".strip()
    message = f"the schema of {package} lacks {what} in {owner}"

    def refuse(values: object) -> list[Any]:
        if values is not None and values != []:
            raise SchemaMismatchError(f"{message}, which is needed to write this")
        return []

    def get(view: View) -> Any:
        if is_kept_as_unknown(view.view_target, field):
            raise SchemaMismatchError(f"{message}, which this document has and this work needs")
        for added in replacing:
            if _says_something(view.view_target, added, field):
                name = added.local_name or "its text"
                raise SchemaMismatchError(
                    f"{message}, which this work needs, and the document has {name} in its place."
                    f" {how_to_declare(field.local_name, name)}"
                )
        return LiveList((), refuse) if field.repeated else None

    def store(view: View, value: object) -> None:
        refuse(value)

    return property(get, store)


def _says_something(node: Node, added: Field, lacking: Field) -> bool:
    """Even an absent attribute does, if its default is not that of the lacking one."""
    held = getattr(node, added.name)
    has_other_default = added.kind == "attribute" and added.default not in (None, lacking.default)
    return (held is not None and held != []) or has_other_default


def _setter(name: str) -> Callable[[Any, Any], None]:
    return lambda view, value: setattr(view.view_target, name, value)


def _has_added(view: Any) -> bool:
    own = view.view_target
    return any(getattr(own, field.name) not in (None, []) for field in view.view_added)


def _get_extras(view: Any) -> LiveExtras | None:
    is_plain = view.view_target.xml_extras is None and not (view.view_added and _has_added(view))
    return None if is_plain else LiveExtras(view)


def _set_extras(view: Any, extras: Any) -> None:
    if isinstance(extras, LiveExtras) and vars(extras)["_view"] is view:
        return
    view.view_target.xml_extras = extras and replace(_plain(extras), layout=None)
    if extras is not None and extras.layout is not None:
        LiveExtras(view).layout = extras.layout


def _plain(extras: Any) -> Extras:
    return Extras(**{name: getattr(extras, name) for name in Extras.__dataclass_fields__})


def _copied_layout(node: Node, copied: Node, model: Model) -> list[Entry]:
    """An object's layout with the values of its copy."""
    held = {name: getattr(copied, name) for name in model.children}
    queues = {n: iter(v if model.children[n].repeated else [v]) for n, v in held.items()}
    return [
        replace(entry, value=next(queues[entry.field])) if isinstance(entry, Slot) else entry
        for entry in current_layout(node, model)
    ]


def _blank(model: Model) -> Node:
    """Without the constructor, which would ask for the required fields that a user added."""
    node = object.__new__(model.cls)
    node.xml_extras = None
    for field in model.fields:
        setattr(node, field.name, [] if field.repeated else None)
    return node


def _from_text(field: Field, text: str) -> object:
    if not isinstance(field.type, type):
        return field.type.parse(text)
    model = binding_of(field.type).model_of(field.type)
    node = _blank(model)
    if model.text:
        setattr(node, model.text.name, _from_text(model.text, text))
    else:
        node.xml_extras = Extras(layout=[text])
    return node


def _is_equal(view: Any, other: object) -> Any:
    if not isinstance(other, Node) or isinstance(other, View):
        return view.view_target == original(other)
    if type(other) is not type(view).__bases__[1]:
        return view.view_target == other
    values = (same_value(getattr(view, n), getattr(other, n)) for n in field_names(type(other)))
    return all(values) and say_the_same(view, other)


def _viewed(own: Node, cls: type[Node]) -> Node:
    return view_as(own, cls, pairing(binding_of(type(own)), binding_of(cls)))


def _same(value: object) -> object:
    return value
