"""The terms of a content model, and what remains of them after each child."""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

_UNBOUNDED = -1
_OCCURS = {"?": (0, 1), "*": (0, _UNBOUNDED), "+": (1, _UNBOUNDED)}


class Particle(NamedTuple):
    """A name, or a choice among sequences, and how often it may still occur."""

    body: str | tuple[tuple[Particle, ...], ...]
    low: int = 1
    high: int = 1


Remainder = tuple[Particle, ...]
State = frozenset[Remainder]


def in_order(remainders: Collection[Remainder]) -> Iterable[Remainder]:
    """An order that does not depend on the hash seed. Most differ in their counts."""
    by_counts = {tuple(particle[1:] for particle in rest): rest for rest in remainders}
    if len(by_counts) < len(remainders):
        return sorted(remainders, key=repr)
    return [by_counts[counts] for counts in sorted(by_counts)]


def fewest(remainders: set[Remainder]) -> State:
    """The same choices in fewer remainders, or nested counts would multiply them."""
    kept: list[Remainder] = []
    for remainder in in_order(remainders):
        position = 0
        while position < len(kept):
            if (both := _joined(kept[position], remainder)) is None:
                position += 1
            else:
                del kept[position]
                remainder, position = both, 0
        kept.append(remainder)
    return frozenset(kept)


def _joined(a: Remainder, b: Remainder) -> Remainder | None:
    """One remainder that accepts just what the two do, if they differ in counts alone."""
    if len(a) != len(b) or any(x.body != y.body for x, y in zip(a, b, strict=True)):
        return None
    differing = [at for at in range(len(a)) if a[at][1:] != b[at][1:]]
    for wide, narrow in ((a, b), (b, a)):
        if all(_covers(wide[at], narrow[at]) for at in differing):
            return wide
    if len(differing) > 1:
        return None
    at = differing[0]
    first, second = sorted((a[at], b[at]), key=lambda particle: particle.low)
    if second.low > first.high + 1:
        return None
    return (*a[:at], Particle(first.body, first.low, second.high), *a[at + 1 :])


def _covers(wide: Particle, narrow: Particle) -> bool:
    reaches = wide.high == _UNBOUNDED or _UNBOUNDED != narrow.high <= wide.high
    return reaches and wide.low <= narrow.low


def unlimited(sequence: Remainder, least: int) -> Remainder:
    """Without the upper limits from `least` on."""
    return tuple(
        Particle(
            body if isinstance(body, str) else tuple(unlimited(part, least) for part in body),
            low,
            _UNBOUNDED if high >= max(least, 2) else high,
        )
        for body, low, high in sequence
    )


def may_be_empty(particle: Particle) -> bool:
    if particle.low == 0 or isinstance(particle.body, str):
        return particle.low == 0
    return any(all(map(may_be_empty, branch)) for branch in particle.body)


def steps(remainder: Remainder) -> Iterator[tuple[str, Remainder]]:
    """Each name that may come next, with what remains after it."""
    for position, particle in enumerate(remainder):
        body, low, high = particle
        rest = remainder[position + 1 :]
        if high != 1:
            rest = (Particle(body, max(low - 1, 0), max(high - 1, _UNBOUNDED)), *rest)
        if isinstance(body, str):
            yield body, rest
        else:
            for branch in body:
                for name, inner in steps(branch):
                    yield name, inner + rest
        if not may_be_empty(particle):
            return


def names_in(remainder: Remainder) -> Iterator[str]:
    for particle in remainder:
        if isinstance(particle.body, str):
            yield particle.body
        else:
            for branch in particle.body:
                yield from names_in(branch)


def repeated_sequences(sequence: Remainder, *, repeats: bool) -> Iterator[set[str]]:
    if repeats and len(sequence) > 1:
        yield set(names_in(sequence))
        return
    for body, _, high in sequence:
        for branch in () if isinstance(body, str) else body:
            yield from repeated_sequences(branch, repeats=repeats or high != 1)


def parse_choice(tokens: deque[str]) -> tuple[Remainder, ...]:
    branches: list[list[Particle]] = [[]]
    while tokens and (token := tokens.popleft()) != ")":
        if token == "|":
            branches.append([])
            continue
        body = parse_choice(tokens) if token == "(" else token
        low, high = 1, 1
        if tokens and tokens[0] in _OCCURS:
            low, high = _OCCURS[tokens.popleft()]
        elif tokens and tokens[0].startswith("{"):
            first, _, last = tokens.popleft().strip("{}").partition(",")
            low, high = int(first), int(last or _UNBOUNDED)
        particle = Particle(body, low, high)
        branches[-1].append(particle._replace(low=0) if may_be_empty(particle) else particle)
    return tuple(map(tuple, branches))
