"""Which item of an edited list was which before. Nothing here takes quadratic time."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter, defaultdict, deque
from collections.abc import Hashable, Sequence, Set

_MOST_SHARING_A_CLUE = 8


def equal_pairs(old: Sequence[Hashable], new: Sequence[Hashable]) -> dict[int, int]:
    """Old positions by new ones. Of several equal items, each goes with its neighbours.

    This is Heckel's method: start from the items that occur once, and spread out from them.
    """
    counts, new_counts = Counter(old), Counter(new)
    single = {key: at for at, key in enumerate(old) if counts[key] == new_counts[key] == 1}
    pairs = {at: single[key] for at, key in enumerate(new) if key in single}
    free = set(range(len(old))).difference(pairs.values())
    for step, positions in ((1, range(1, len(new))), (-1, range(len(new) - 2, -1, -1))):
        for at in positions:
            if at not in pairs and at - step in pairs:
                before = pairs[at - step] + step
                if before in free and old[before] == new[at]:
                    pairs[at] = before
                    free.remove(before)
    left: defaultdict[Hashable, deque[int]] = defaultdict(deque)
    for before in sorted(free):
        left[old[before]].append(before)
    for at, key in enumerate(new):
        if at not in pairs and left.get(key):
            pairs[at] = left[key].popleft()
    return pairs


def similar_pairs(
    old: Sequence[Set[Hashable]], new: Sequence[Set[Hashable]], *, in_order: bool
) -> dict[int, int]:
    """Old positions by new ones, for the items that share most features.

    With `in_order`, an item is likely to be the one that had its position, even if it has
    grown or shrunk a lot. Without, it must share at least half of its features.
    """
    holders: defaultdict[Hashable, list[int]] = defaultdict(list)
    for before, features in enumerate(old):
        for feature in features:
            holders[feature].append(before)
    ranked: list[tuple[float, int, int, int]] = []
    for at, features in enumerate(new):
        clues = (holders.get(feature, ()) for feature in features)
        candidates = {b for clue in clues if len(clue) <= _MOST_SHARING_A_CLUE for b in clue}
        if in_order and at < len(old):
            candidates.add(at)
        for before in candidates:
            is_likely = in_order and before == at and len(old) == len(new)
            size = (min if is_likely else max)(len(features), len(old[before]))
            share = len(features & old[before]) / (size or 1)
            if in_order or share >= 0.5:
                ranked.append((-share, abs(at - before), at, before))
    pairs: dict[int, int] = {}
    taken: set[int] = set()
    for *_, at, before in sorted(ranked):
        if at not in pairs and before not in taken:
            pairs[at] = before
            taken.add(before)
    return pairs


def in_place(origins: Sequence[int | None]) -> list[int]:
    """The positions of most items that kept their order; the others count as moved."""
    known = [(origin, at) for at, origin in enumerate(origins) if origin is not None]
    if known == sorted(known):
        return [at for _, at in known]
    ends: list[tuple[int, int]] = []
    previous: dict[int, int | None] = {}
    for item in known:
        length = bisect_left(ends, item)
        previous[item[1]] = ends[length - 1][1] if length else None
        ends[length : length + 1] = [item]
    positions = [ends[-1][1]]
    while (earlier := previous[positions[-1]]) is not None:
        positions.append(earlier)
    return positions[::-1]
