"""Which of a user's classes stands for which bundled one: those at the same place in a document."""

from __future__ import annotations

from collections import deque
from functools import cache, cached_property
from typing import Any, NamedTuple

from ....runtime.binding import Binding, binding_of
from ....runtime.model import Field, Model
from ....runtime.node import Node
from ....runtime.values import Enumeration
from .replacements import replaced_values
from .variants import variants_of

Class = type[Node]


class Values(NamedTuple):
    """How a user's enumeration differs from the bundled one."""

    renamed: dict[str, str]
    """What their schema says that a value was."""
    replaced: dict[str, list[str]]
    """For each value that may be an undeclared rename, the bundled ones that it may stand for."""


def is_variant(theirs: Binding, root: str, ours: Binding) -> bool:
    """Whether a root of a user's schema is that of a bundled format, and no mere namesake.

    In another namespace it must have most of the format's children. Where both have none, which
    is no evidence, it must have most of those that the format requires.
    """
    cls = _bundled_root(theirs, root, ours)
    if cls is None or root not in theirs.all_roots:
        return False
    if theirs.namespace == ours.namespace != "":
        return True
    wanted = list(ours.models[cls].children.values())
    if not theirs.namespace:
        wanted = [field for field in wanted if field.required] or wanted
    present = same_fields(theirs.models[theirs.all_roots[root]], ours.models[cls])
    return 2 * sum(field.name in present for field in wanted) > len(wanted)


def root_names(binding: Binding, root: str) -> list[str]:
    """A root's local name, and those that its schema says it had."""
    return [_local(root), *binding.former_roots.get(root, ())]


def key(field: Field) -> tuple[str, str]:
    """What makes two fields the same. Their Python names may differ."""
    return field.kind, field.local_name if field.kind in ("element", "attribute") else ""


def same_fields(theirs: Model, ours: Model) -> dict[str, Field]:
    """The user's field for each bundled one that they have, by the bundled name."""
    by_key: dict[tuple[str, str], list[Field]] = {}
    for field in theirs.fields:
        by_key.setdefault(key(field), []).append(field)
    pairs: dict[str, Field] = {}
    for field in ours.fields:
        if candidates := by_key.get(key(field)):
            # Only elements of different namespaces share a key.
            alike = (each for each in candidates if each.xml_name == field.xml_name)
            pairs[field.name] = next(alike, candidates[0])
            candidates.remove(pairs[field.name])
    added = [field for fields in by_key.values() for field in fields]
    former_names = variants_of(binding_of(ours.cls)).former_names if added else {}
    for field in (field for field in ours.fields if field.name not in pairs):
        earlier = former_names.get(field.local_name, ())
        for candidate in added:
            if field.local_name in (candidate.was or ()) or candidate.local_name in earlier:
                pairs[field.name] = candidate
                added.remove(candidate)
                break
    return pairs


class Pairing:
    """The classes of two bindings, walked side by side from the roots."""

    def __init__(self, theirs: Binding, ours: Binding) -> None:
        self.theirs, self.ours = theirs, ours
        self._bundled: dict[Class, list[Class]] = {}
        self._own: dict[Class, list[Class]] = {}
        self._values: dict[tuple[type, type], Values] = {}
        self._roots = {
            bundled: cls
            for name, cls in theirs.all_roots.items()
            if (bundled := _bundled_root(theirs, name, ours)) and is_variant(theirs, name, ours)
        }
        pending = deque((own, bundled) for bundled, own in self._roots.items())
        while pending:
            own, bundled = pending.popleft()
            if bundled not in self._bundled.setdefault(own, []):
                self._bundled[own].append(bundled)
                self._own.setdefault(bundled, []).append(own)
                pending += self._below(own, bundled)

    def root_for(self, bundled: Class) -> Class | None:
        return self._roots.get(self.ours.model_of(bundled).cls)

    @cached_property
    def has_replaced_values(self) -> bool:
        return any(values.replaced for values in self._values.values())

    def values(self, theirs: Enumeration[Any], ours: Enumeration[Any]) -> Values:
        """How two enumerations differ that stand at the same place."""
        if (theirs.cls, ours.cls) not in self._values:
            declared = self.theirs.former_values.get(theirs.cls, {})
            renamed = {value: _known_as(was, ours) for value, was in declared.items() if was}
            renamed = {value: old for value, old in renamed.items() if value not in ours.members}
            variants = variants_of(self.ours)
            new = (value for value, was in declared.items() if not was)
            exempt = {*new, *variants.earlier_only, *variants.later_only}
            listed = [renamed.get(value, value) for value in theirs.members]
            replaced = replaced_values(listed, list(ours.members), exempt)
            # A value that the user added, and has since renamed, goes by its new name.
            known = {*ours.members, *replaced}
            renamed = {value: old for value, old in renamed.items() if old in known}
            self._values[theirs.cls, ours.cls] = Values(renamed, replaced)
        return self._values[theirs.cls, ours.cls]

    def own_for(self, bundled: Class) -> list[Class]:
        return self._own.get(self.ours.model_of(bundled).cls, [])

    def bundled_for(self, own: Class) -> list[Class]:
        """Those of the class itself first, then those of its bases."""
        return [cls for base in own.__mro__ for cls in self._bundled.get(base, ())]

    def bundled_class(self, own: Class, declared: Class) -> Class:
        """For an object at a place where the bundled schema declares a class."""
        classes = [cls for cls in self.bundled_for(own) if issubclass(cls, declared)]
        is_plain = declared in self._bundled.get(self.theirs.model_of(own).cls, ())
        return classes[0] if classes and not is_plain else declared

    def own_class(self, bundled: Class, declared: Class) -> Class:
        """For an object at a place where the user's schema declares a class."""
        classes = [cls for cls in self.own_for(bundled) if issubclass(cls, declared)]
        return classes[0] if classes and declared not in classes else declared

    def _below(self, own: Class, bundled: Class) -> list[tuple[Class, Class]]:
        theirs, ours = self.theirs.models[own], self.ours.models[bundled]
        same = same_fields(theirs, ours)
        types = [(same[f.name].type, f.type) for f in ours.fields if f.name in same]
        for a, b in types:
            if isinstance(a, Enumeration) and isinstance(b, Enumeration):
                self.values(a, b)
        pairs = [(a, b) for a, b in types if isinstance(a, type) and isinstance(b, type)]
        # What xsi:type may put in their place has no place of its own, only a name.
        named = _derived(self.ours, bundled)
        derived = _derived(self.theirs, own).items()
        return pairs + [(cls, named[name]) for name, cls in derived if name in named]


@cache
def pairing(theirs: Binding, ours: Binding) -> Pairing:
    return Pairing(theirs, ours)


def _derived(binding: Binding, base: Class) -> dict[str, Class]:
    """By type name, with namespaces as those of any version: what follows the root's own."""
    if not base.__subclasses__():
        return {}
    return {
        tag.replace("{" + binding.namespace, "{", 1): model.cls
        for tag, model in binding.dialect().types.items()
        if issubclass(model.cls, base) and model.cls is not base
    }


def _known_as(was: tuple[str, ...], ours: Enumeration[Any]) -> str:
    """Of a value's earlier spellings, the format's; else the first, which may be its other unit."""
    return next((old for old in was if old in ours.members), was[0])


def _bundled_root(theirs: Binding, root: str, ours: Binding) -> Class | None:
    roots = _roots(ours)
    return next((roots[name] for name in root_names(theirs, root) if name in roots), None)


def _roots(binding: Binding) -> dict[str, Class]:
    return {_local(name): cls for name, cls in binding.roots.items()}


def _local(name: str) -> str:
    return name.rpartition(":")[2]
