"""Which of a user's classes stands for which bundled one: those at the same place in a document."""

from __future__ import annotations

from collections import deque
from functools import cache

from ....runtime.binding import Binding
from ....runtime.model import Field, Model
from ....runtime.node import Node

Class = type[Node]


def is_variant(theirs: Binding, root: str, ours: Binding) -> bool:
    """Whether a root of a user's schema is that of a bundled format, and no mere namesake.

    In another namespace it must have most of the format's children. Where both have none, which
    is no evidence, it must have most of those that the format requires.
    """
    cls = _roots(ours).get(_local(root))
    if cls is None or root not in theirs.all_roots:
        return False
    if theirs.namespace == ours.namespace != "":
        return True
    wanted = list(ours.models[cls].children.values())
    if not theirs.namespace:
        wanted = [field for field in wanted if field.required] or wanted
    present = set(map(key, theirs.models[theirs.all_roots[root]].fields))
    return 2 * sum(key(field) in present for field in wanted) > len(wanted)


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
    return pairs


class Pairing:
    """The classes of two bindings, walked side by side from the roots."""

    def __init__(self, theirs: Binding, ours: Binding) -> None:
        self.theirs, self.ours = theirs, ours
        self._bundled: dict[Class, list[Class]] = {}
        self._own: dict[Class, list[Class]] = {}
        self._roots = {
            _roots(ours)[_local(name)]: cls
            for name, cls in theirs.all_roots.items()
            if is_variant(theirs, name, ours)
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
        types = ((same[f.name].type, f.type) for f in ours.fields if f.name in same)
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


def _roots(binding: Binding) -> dict[str, Class]:
    return {_local(name): cls for name, cls in binding.roots.items()}


def _local(name: str) -> str:
    return name.rpartition(":")[2]
