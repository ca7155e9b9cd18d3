"""How often each child occurs, and in which order children are written."""

from __future__ import annotations

from collections import defaultdict
from itertools import combinations, product

from ..definitions import UNBOUNDED, FieldDef, Package, Particle


def count_occurrences(package: Package) -> None:
    for cls in package.classes:
        counts = field_bounds(cls.content) if cls.own_children else {}
        for own in cls.own_children:
            own.low, own.high = counts[own]


def field_bounds(particle: Particle) -> dict[FieldDef, tuple[int, int]]:
    """The `bounds` of all its fields, in one walk."""
    in_parts: dict[FieldDef, list[tuple[int, int]]] = defaultdict(list)
    if particle.field:
        in_parts[particle.field].append((1, 1))
    for part in particle.parts:
        for own, counts in field_bounds(part).items():
            in_parts[own].append(counts)
    for counts_by_part in in_parts.values():
        if len(counts_by_part) < len(particle.parts):
            counts_by_part.append((0, 0))
    return {own: _combined(particle, counts) for own, counts in in_parts.items()}


def bounds(particle: Particle, own: FieldDef | None) -> tuple[int, int]:
    """The least and the most times that a particle lets a field, or any child, occur."""
    if particle.kind in ("element", "any"):
        count = int(own is None or particle.field is own)
        return _combined(particle, [(count, count)])
    return _combined(particle, [bounds(part, own) for part in particle.parts] or [(0, 0)])


def _combined(particle: Particle, parts: list[tuple[int, int]]) -> tuple[int, int]:
    lows, highs = [part[0] for part in parts], [part[1] for part in parts]
    low, high = (min(lows), max(highs)) if particle.kind == "choice" else (sum(lows), sum(highs))
    return low * particle.low, min(high * particle.high, UNBOUNDED)


def order_children(package: Package) -> None:
    """Put fields in an order that suits every branch of the content model, if there is one."""
    for cls in package.classes:
        if cls.own_content is None:
            continue
        left = cls.own_content.fields()
        cls.in_field_order = not _interleaves(cls.own_content, repeats=False)
        if len(left) == sum(part.field is not None for part in cls.own_content.walk()):
            # Each field has one place, so their order there suits every branch.
            cls.own_children = left
            continue
        earlier = _earlier_fields(cls.own_content)
        while left:
            ready = next((own for own in left if earlier[own].isdisjoint(left)), None)
            cls.in_field_order = cls.in_field_order and ready is not None
            cls.own_children.append(ready or left[0])
            left.remove(cls.own_children[-1])


def _earlier_fields(content: Particle) -> dict[FieldDef, set[FieldDef]]:
    earlier = {own: set[FieldDef]() for own in content.fields()}
    for particle in content.walk():
        if particle.kind == "sequence":
            for first, second in combinations([part.fields() for part in particle.parts], 2):
                for before, after in product(first, second):
                    if before is not after:
                        earlier[after].add(before)
    return earlier


def _interleaves(particle: Particle, *, repeats: bool) -> bool:
    repeats = repeats or particle.high > 1
    if repeats and particle.kind == "sequence" and len(particle.parts) > 1:
        return True
    return any(_interleaves(part, repeats=repeats) for part in particle.parts)
