"""Walks two JSON Schemas side by side from their roots."""

from __future__ import annotations

import ast
import json
from collections import deque
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..changes import Change, Effect
from ..renames import Named, renames
from .keywords import compare_keywords, spelled
from .models import Attribute, Models
from .shapes import Files, Part, Shape


class _Value(NamedTuple):
    """What one version says of a place in a document."""

    parts: list[Part]
    annotation: ast.expr | None


class _Place(NamedTuple):
    path: str
    python: str
    old: _Value
    new: _Value
    retyped: str = ""
    """How the type of its attribute changes, if it does."""


def compare_json(old: Path, new: Path) -> list[Change]:
    return list(dict.fromkeys(_Comparison(old, new).changes()))


class _Comparison:
    def __init__(self, old: Path, new: Path) -> None:
        self._files = Files()
        self._old, self._new = Models(old), Models(new)
        before = _Value([self._files.root(old)], self._old.root)
        after = _Value([self._files.root(new)], self._new.root)
        self._pending = deque([_Place("$", ast.unparse(self._old.root), before, after)])
        self._seen: set[tuple[object, object]] = set()

    def changes(self) -> Iterator[Change]:
        while self._pending:
            place = self._pending.popleft()
            before, after = (self._files.shapes(value.parts) for value in (place.old, place.new))
            pairs, lost, gained = _paired(before, after)
            effects = list(_type_effects(before, after, lost, gained, place.retyped))
            effects += _default_effects(place, before, after)
            yield from (Change(place.path, place.python, effect) for effect in effects)
            for old, new in pairs:
                if (old.key, new.key) not in self._seen:
                    self._seen.add((old.key, new.key))
                    yield from self._shape(place, old, new)

    def _shape(self, place: _Place, old: Shape, new: Shape) -> Iterator[Change]:
        yield from (Change(place.path, place.python, e) for e in compare_keywords(old, new))
        if old.type == "object":
            yield from self._object(place, old, new)
        elif old.type == "array":
            (old_first, old_rest), (new_first, new_rest) = _items(old), _items(new)
            for n in sorted({*old_first, *new_first}):
                self._enter(place, f"[{n}]", old_first.get(n, old_rest), new_first.get(n, new_rest))
            self._enter(place, "[*]", old_rest, new_rest)

    def _enter(self, place: _Place, step: str, old: list[Part], new: list[Part]) -> None:
        """Go on to values that have no attribute of their own."""
        if old or new:
            values = place.old._replace(parts=old), place.new._replace(parts=new)
            self._pending.appendleft(_Place(place.path + step, place.python, *values))

    def _object(self, place: _Place, old: Shape, new: Shape) -> Iterator[Change]:
        before, after = old.members("properties"), new.members("properties")
        old_class = self._old.class_with(place.old.annotation, before)
        new_class = self._new.class_with(place.new.annotation, after)
        own = list(self._unlisted(place, old, new))
        if old_class and new_class and old_class != new_class:
            own.append(Effect(f"renamed: class {old_class} becomes {new_class}", breaks_code=True))
        yield from (Change(place.path, old_class or place.python, effect) for effect in own)

        renamed = renames(
            _named(before),
            _named(after),
            lambda a, b: self._types(before[a]) == self._types(after[b]),
        )
        unlisted = sorted((old.required | new.required) - before.keys() - after.keys())
        for name in dict.fromkeys([*before, *after, *unlisted]):
            if name in renamed.values():
                continue
            later = renamed.get(name, name)
            was, now = self._old.attribute(old_class, name), self._new.attribute(new_class, later)
            path, attribute = place.path + _step(name), was or now
            python = f"{old_class or new_class}.{attribute.name}" if attribute else ""
            is_required = name in old.required, later in new.required
            effects = _member_effects(name in before, later in after, is_required, now, new)
            if name != later:
                effects = [Effect(f"renamed: {name} becomes {later}", True, True), *effects]
            yield from (Change(path, python, effect) for effect in effects)
            if name in before and later in after:
                values = (
                    _Value(before[name], was and was.annotation),
                    _Value(after[later], now and now.annotation),
                )
                retyped = "" if is_required[0] != is_required[1] else self._retyped(was, now)
                self._pending.append(_Place(path, python, *values, retyped))

    def _unlisted(self, place: _Place, old: Shape, new: Shape) -> Iterator[Effect]:
        """The members that `properties` does not name."""
        if _is_closed(old) != _is_closed(new):
            state = "no longer" if _is_closed(new) else "now"
            yield Effect(f"unlisted members are {state} allowed", _is_closed(new))
        elif not _is_closed(old):
            self._enter(place, ".*", *(shape.inner("additionalProperties") for shape in (old, new)))
        self._enter(place, ".*~", *(shape.inner("propertyNames") for shape in (old, new)))
        before, after = old.members("patternProperties"), new.members("patternProperties")
        for pattern in before | after:
            old_parts = before.get(pattern, old.inner("additionalProperties"))
            new_parts = after.get(pattern, new.inner("additionalProperties"))
            self._enter(place, f"[/{pattern}/]", old_parts, new_parts)

    def _types(self, parts: list[Part]) -> set[str]:
        return {shape.type for shape in self._files.shapes(parts)}

    def _retyped(self, was: Attribute | None, now: Attribute | None) -> str:
        if not (was and now) or self._old.outline(was) == self._new.outline(now):
            return ""
        return f"{was.type} becomes {now.type}"


def _paired(
    old: list[Shape], new: list[Shape]
) -> tuple[list[tuple[Shape, Shape]], list[Shape], list[Shape]]:
    """The shapes that go together, those that are lost and those that are gained."""

    def likeness(pair: tuple[int, int]) -> tuple[int, ...]:
        a, b = old[pair[0]], new[pair[1]]
        ours, theirs = _marks(a), _marks(b)
        return a.type == b.type, len(ours & theirs), -len(ours ^ theirs)

    fitting = [
        (i, j)
        for i, a in enumerate(old)
        for j, b in enumerate(new)
        if a.type == b.type or (a.type, b.type) == ("integer", "number")
    ]
    chosen: dict[int, int] = {}
    for i, j in sorted(fitting, key=likeness, reverse=True):
        if i not in chosen and j not in chosen.values():
            chosen[i] = j
    lost = [shape for i, shape in enumerate(old) if i not in chosen]
    gained = [shape for j, shape in enumerate(new) if j not in chosen.values()]
    return [(old[i], new[j]) for i, j in sorted(chosen.items())], lost, gained


def _marks(shape: Shape) -> set[str]:
    """What tells alternatives of one type apart: their members, constants and choices."""
    members = shape.members("properties")
    tags = (
        f"{name}={part.schema['const']}"
        for name, parts in members.items()
        for part in parts
        if isinstance(part.schema, dict) and "const" in part.schema
    )
    return {*members, *tags, *map(repr, shape.choices or ()), *map(repr, shape.required)}


def _type_effects(
    old: list[Shape], new: list[Shape], lost: list[Shape], gained: list[Shape], retyped: str
) -> Iterator[Effect]:
    before, after = _type_names(old), _type_names(new)
    if before != after:
        what = f"type {before} becomes {after}{f' ({retyped})' if retyped else ''}"
        yield Effect(what, bool(lost), bool(retyped or lost or gained or before == "integer"))
        return
    for shapes, verb in ((lost, "removed"), (gained, "added")):
        for shape in shapes:
            members = " ".join(shape.members("properties")) or spelled(shape.choices or [])
            what = f"the alternative {shape.type} [{members}] is {verb}"
            yield Effect(what, verb == "removed", verb == "removed" or bool(retyped))


def _type_names(shapes: list[Shape]) -> str:
    names = sorted({shape.type for shape in shapes})
    return "any" if len(names) > 5 else " or ".join(names) or "(none)"


def _default_effects(place: _Place, old: list[Shape], new: list[Shape]) -> list[Effect]:
    before, after = (
        [v for shape in each for v in shape.values("default")][:1] for each in (old, new)
    )
    if before == after or not (old and new):
        return []
    what = f"default {spelled(before)} becomes {spelled(after)}"
    return [Effect(what, bool(before), bool(place.retyped))]


def _member_effects(
    was_listed: bool,
    is_listed: bool,
    is_required: tuple[bool, bool],
    now: Attribute | None,
    owner: Shape,
) -> list[Effect]:
    before, after = ("required" if each else "optional" for each in is_required)
    if was_listed and not is_listed:
        is_open = not any(
            part.schema not in (True, {}) for part in owner.inner("additionalProperties")
        )
        return [Effect("field is removed", not is_open, True)]
    if is_listed and not was_listed:
        what = f"{after} field is added{f': {now.type}' if now else ''}"
        return [Effect(what, is_required[1] and not is_required[0], is_required[1])]
    return (
        [Effect(f"{before} becomes {after}", is_required[1], is_listed)] if before != after else []
    )


def _items(shape: Shape) -> tuple[dict[int, list[Part]], list[Part]]:
    """The schemas of an array's first items, and those of the rest."""
    if first := shape.members("items"):  # As before the draft of 2020.
        return first, shape.inner("additionalItems")
    return shape.members("prefixItems"), shape.inner("items")


def _is_closed(shape: Shape) -> bool:
    return any(value is False for value in shape.values("additionalProperties"))


def _named(members: dict[str, list[Part]]) -> dict[str, Named]:
    def doc(parts: list[Part]) -> str:
        return "".join(
            str(p.schema.get("description", "")) for p in parts if isinstance(p.schema, dict)
        )

    return {name: Named(name, doc(parts)) for name, parts in members.items()}


def _step(name: str) -> str:
    return f".{name}" if name.isidentifier() else f"[{json.dumps(name, ensure_ascii=False)}]"
