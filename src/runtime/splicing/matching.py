"""Finds, for each part of an edited document, the part of the source that it comes from.

Objects carry no trace of where they were read, so this goes by their values. Level by level,
parts are matched with an equal sibling, then with an equal part that left another parent,
then with the sibling that is most like them.
"""

from __future__ import annotations

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable
from typing import NamedTuple

from ..binding import Binding
from ..children.sequences import equal_pairs, similar_pairs
from ..extras import Markup, Slot
from ..node import Node
from .comparing import Comparer, same_but_for_value
from .parts import Part


class _Unmatched(NamedTuple):
    """What is left of one field of one element."""

    old: list[Part]
    new: list[Part]


class Matcher:
    def __init__(
        self, binding: Binding, comparer: Comparer, as_unknown: Callable[[Part], Markup | None]
    ) -> None:
        """`as_unknown` gives a part of the source as it would be kept if no field held it."""
        self._binding = binding
        self._comparer = comparer
        self._as_unknown = as_unknown
        self._edited: list[Part] = []
        """New parts that differ from their origin, and whose children are still to be matched."""
        self._removed: list[Part] = []
        self._added: list[Part] = []
        self._taken: set[Part] = set()

    def match(self, old: Part, new: Part) -> None:
        """Set the origin of `new` and of all below it, as far as they differ from their origins."""
        new.origin = old
        self._edited = [new]
        while self._edited or self._added:
            if self._edited:
                self._match_level()
            else:
                self._match_strays()
        self._removed = []

    def _match_level(self) -> None:
        parents, self._edited = self._edited, []
        groups = [group for parent in parents for group in self._match_children(parent)]
        if len(groups) > 1 or self._removed:
            self._match_set_in_place(groups)
            self._match_equal(
                [*(part for group in groups for part in group.old), *self._removed],
                [part for group in groups for part in group.new],
            )
        for group in groups:
            self._match_similar(group.old, group.new, of_one_field=True)
            self._removed += [part for part in group.old if part not in self._taken]
            self._added += [part for part in group.new if part.origin is None]

    def _match_set_in_place(self, groups: list[_Unmatched]) -> None:
        """A value that was set is not taken for its equal in another parent, with those digits.

        A column that is multiplied by ten has many such equals. Values that only changed places
        are left to be matched as moved.
        """
        paired = (group for group in groups if len(group.old) == len(group.new))
        if len({part.position for group in paired for part in group.new}) > 1:
            return  # Beyond one column, rows may have been mistaken, and equal values mend that.
        pairs = [
            (old, new)
            for group in groups
            if len(group.old) == len(group.new)
            for old, new in zip(group.old, group.new, strict=True)
            if _can_move(new) and self._kind(old) is self._kind(new)
        ]
        before = Counter((self._kind(old), self._key(old)) for old, _ in pairs)
        after = Counter((self._kind(new), self._key(new)) for _, new in pairs)
        with_new_values = {kind for kind, _ in after - before}
        for old, new in pairs:
            kind = self._kind(new)
            if kind in with_new_values and (kind, self._key(new)) in before:
                features = self._comparer.features
                if len(features(new.value) - features(old.value)) <= 1:
                    self._link(old, new)

    def _match_strays(self) -> None:
        """Parts with no origin in their own parent may come from anywhere, at any depth."""
        added, self._added = self._added, []
        spare = [part for part in self._removed if part not in self._taken]
        if not spare:
            return
        wanted = {self._kind(part) for part in added}
        for part in added:
            self._key(part)  # Raises for an object that contains itself, which has no last level.
        for part in spare:  # It grows.
            spare += [child for child in part.expand(self._binding) if child not in self._taken]
        spare = [part for part in spare if self._kind(part) in wanted]
        self._match_equal(spare, added)
        self._match_similar(spare, added, of_one_field=False)
        for part in added:
            if part.origin is None:
                self._added += part.expand(self._binding)

    def _match_children(self, parent: Part) -> list[_Unmatched]:
        assert parent.origin is not None
        groups: defaultdict[str, _Unmatched] = defaultdict(lambda: _Unmatched([], []))
        for part in parent.origin.expand(self._binding):
            groups[part.field.name if part.field else ""].old.append(part)
        for part in parent.expand(self._binding):
            groups[part.field.name if part.field else ""].new.append(part)
        unknown = self._match_siblings(*groups.pop("")).new if "" in groups else []
        if unknown := [part for part in unknown if _is_element(part)]:
            # A format may set an element aside as unknown after it was read into a field.
            held = [part for group in groups.values() for part in group.old]
            self._link_all(
                held, unknown, [*map(self._as_unknown, held)], [p.value for p in unknown]
            )
            for group in groups.values():
                group.old[:] = [part for part in group.old if part not in self._taken]
        left = (self._match_siblings(*group) for group in groups.values())
        return [group for group in left if group.old or group.new]

    def _match_siblings(self, old: list[Part], new: list[Part]) -> _Unmatched:
        """Match those that are equal. Few edits are found without working out any key."""
        head = self._match_run(old, new)
        tail = self._match_run(old[head:][::-1], new[head:][::-1])
        old, new = old[head : len(old) - tail], new[head : len(new) - tail]
        if len(old) == len(new) == 1 or not (old and new):
            return _Unmatched(old, new)
        if len(old) == len(new):
            unedited = list(map(self._same, old, new))
            if sum(unedited) * 2 > len(old):
                for before, part, is_same in zip(old, new, unedited, strict=True):
                    part.origin, part.is_unedited = before if is_same else None, is_same
                old = [before for before, part in zip(old, new, strict=True) if not part.origin]
                new = [part for part in new if not part.origin]
        self._link_all(old, new, [*map(self._key, old)], [*map(self._key, new)])
        return _Unmatched(old, new)

    def _match_run(self, old: list[Part], new: list[Part]) -> int:
        for count, (before, part) in enumerate(zip(old, new, strict=False)):
            if not self._same(before, part):
                return count
            part.origin, part.is_unedited = before, True
        return min(len(old), len(new))

    def _match_equal(self, old: list[Part], new: list[Part]) -> None:
        old = [part for part in old if part not in self._taken and _can_move(part)]
        new = [part for part in new if part.origin is None and _can_move(part)]
        kinds = {*map(self._kind, old)} & {*map(self._kind, new)}
        spare: defaultdict[Hashable, deque[Part]] = defaultdict(deque)
        for part in old:
            if self._kind(part) in kinds:
                spare[self._kind(part), self._key(part)].append(part)
        for part in new:
            if self._kind(part) in kinds and (equal := spare[self._kind(part), self._key(part)]):
                self._link(equal.popleft(), part)

    def _match_similar(self, old: list[Part], new: list[Part], *, of_one_field: bool) -> None:
        """Within one field, parts with nothing in common are also paired, in their order."""
        groups: defaultdict[Hashable, _Unmatched] = defaultdict(lambda: _Unmatched([], []))
        for part in old:
            if part not in self._taken:
                groups[self._kind(part)].old.append(part)
        for part in new:
            if part.origin is None:
                groups[self._kind(part)].new.append(part)
        for before, after in groups.values():
            if not (before and after):
                continue
            if isinstance(after[0].value, Node) and (len(before + after) > 2 or not of_one_field):
                old_features, new_features = (
                    [self._comparer.features(part.value) for part in side]
                    for side in (before, after)
                )
                pairs = similar_pairs(old_features, new_features, in_order=of_one_field)
                for at, origin in pairs.items():
                    self._link(before[origin], after[at])
            if of_one_field:
                spare = (part for part in before if part not in self._taken)
                for part, other in zip([p for p in after if not p.origin], spare, strict=False):
                    self._link(other, part)

    def _link_all(
        self, old: list[Part], new: list[Part], old_keys: list[Hashable], new_keys: list[Hashable]
    ) -> None:
        for at, before in equal_pairs(old_keys, new_keys).items():
            self._link(old[before], new[at])

    def _link(self, old: Part, new: Part) -> None:
        new.origin = old
        self._taken.add(old)
        new.is_unedited = self._same(old, new)
        if isinstance(new.value, Node) and not new.is_unedited:
            self._edited.append(new)

    def _same(self, old: Part, new: Part) -> bool:
        if not same_but_for_value(old.entry, new.entry):
            return False
        return new.field is None or self._comparer.same(old.value, new.value)

    def _key(self, part: Part) -> Hashable:
        return self._comparer.key(part.value)

    def _kind(self, part: Part) -> Hashable:
        """Only parts of one kind can stand for each other."""
        if isinstance(part.value, Node):
            return self._binding.model_of(type(part.value))
        return part.field


def _is_element(part: Part) -> bool:
    return isinstance(part.entry, Markup) and part.entry.is_element


def _can_move(part: Part) -> bool:
    """A single plain value that turns up elsewhere was set, not moved."""
    is_listed = isinstance(part.entry, Slot) and part.field is not None and part.field.repeated
    return is_listed or isinstance(part.value, Node)
