"""Circles in a directed graph, found in time that is linear in its size."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Mapping
from typing import TypeVar

V = TypeVar("V", bound=Hashable)


def circles(graph: Mapping[V, Collection[V]]) -> Iterator[list[V]]:
    """The groups of vertices that all lead to each other, by Kosaraju's algorithm.

    A vertex in no circle is a group of its own. No group leads to an earlier one.
    """
    backwards: dict[V, list[V]] = defaultdict(list)
    for vertex, targets in graph.items():
        for target in targets:
            backwards[target].append(vertex)
    seen: set[V] = set()
    finished = [vertex for start in graph for vertex in reached(graph, start, seen)]
    seen = set()
    for start in reversed(finished):
        if circle := list(reached(backwards, start, seen)):
            yield circle


def reached(graph: Mapping[V, Collection[V]], start: V, seen: set[V]) -> Iterator[V]:
    """What a vertex leads to, the deepest first, and then itself. All are added to `seen`."""
    if start in seen:
        return
    seen.add(start)
    path = [(start, iter(graph.get(start, ())))]
    while path:
        target = next((each for each in path[-1][1] if each not in seen), None)
        if target is None:
            yield path.pop()[0]
        else:
            seen.add(target)
            path.append((target, iter(graph.get(target, ()))))
