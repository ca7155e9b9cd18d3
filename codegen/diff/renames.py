"""Which of the names that went are among those that came: as declared, or else as inferred."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Container, Hashable, Iterable, Mapping
from difflib import SequenceMatcher
from typing import NamedTuple, TypeVar

from ..definitions import Was
from .changes import Effect

K = TypeVar("K", bound=Hashable)

_SIMILAR = 0.6


class Named(NamedTuple):
    name: str
    doc: str = ""
    was: Was = None


def rename_effect(what: str, old: str, new: Named, *, breaks_code: bool) -> Effect:
    if old in (new.was or ()):
        return Effect(f"renamed, as declared: {what}", True, breaks_code)
    return Effect(f"renamed: {what}", True, breaks_code, inferred=(old, new.name))


def renames(
    old: Mapping[K, Named],
    new: Mapping[K, Named],
    is_alike: Callable[[K, K], bool] = lambda _old, _new: True,
) -> dict[K, K]:
    """From old keys to new ones that hold alike things and follow the same surviving neighbour.

    Declared renames count wherever they stand. Then similar names go together, and then what is
    left alone in its place, unless the two are documented as different things. Names that differ
    only in spelling may also have moved.
    """
    gone, come = _places(old, new), _places(new, old)
    pairs: dict[K, K] = {}
    for b in [b for b in come if new[b].was is not None]:
        del come[b]
        declared = [a for a in gone if old[a].name in (new[b].was or ())]
        # An element and an attribute may have had the same name.
        if declared := [a for a in declared if is_alike(a, b)] or declared:
            pairs[declared[0]] = b
            del gone[declared[0]]
    scored = [
        (likeness, a, b)
        for a in gone
        for b in come
        if (likeness := _likeness(old[a], new[b], is_in_place=gone[a] == come[b])) >= _SIMILAR
    ]
    for _, a, b in sorted(scored, key=lambda each: -each[0]):
        if a in gone and b in come and is_alike(a, b):
            pairs[a] = b
            del gone[a], come[b]
    arrivals = _by_place(come)
    for place, left in _by_place(gone).items():
        if len(left) == len(arrivals[place]) == 1:
            a, b = left[0], arrivals[place][0]
            is_other = old[a].doc and new[b].doc and _ratio(old[a].doc, new[b].doc) < _SIMILAR
            if not is_other and is_alike(a, b):
                pairs[a] = b
    return pairs


def _places(keys: Iterable[K], others: Container[K]) -> dict[K, K | None]:
    """For each key that the others lack, the last one before it that they have."""
    places: dict[K, K | None] = {}
    last = None
    for key in keys:
        if key in others:
            last = key
        else:
            places[key] = last
    return places


def _by_place(places: dict[K, K | None]) -> dict[K | None, list[K]]:
    by_place: dict[K | None, list[K]] = defaultdict(list)
    for key, place in places.items():
        by_place[place].append(key)
    return by_place


def _likeness(old: Named, new: Named, *, is_in_place: bool) -> float:
    before, after = ("".join(filter(str.isalnum, each.name)).casefold() for each in (old, new))
    if before == after:
        return 3.0
    if not is_in_place:
        return 0.0
    return _ratio(before, after) + bool(old.doc and old.doc == new.doc)


def _ratio(a: str, b: str) -> float:
    return SequenceMatcher(None, a, b, autojunk=False).ratio()
