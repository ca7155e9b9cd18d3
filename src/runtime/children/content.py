"""Content models: which sequences of children an element accepts.

Generated code spells them much as a DTD does, over field names: `a (b | c d?)* e{2,4}`.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import NamedTuple

from . import particles
from .particles import Remainder, State

ANY = "#any"
"""Stands for an element that a wildcard admits."""

_SEARCH_STEPS_PER_CHILD = 50
_MOST_CACHED_STATES = 20_000
_MOST_ROUTES = 16
_LONGEST_GAP = 1000


class Gap(NamedTuple):
    """Children that are missing before a position."""

    position: int
    names: list[str]
    alternatives: list[str]
    """Names that would do as well as the first of `names`."""


class _Route(NamedTuple):
    name: str
    before: _Route | None


class ContentModel:
    """An automaton whose states are the sets of what may still follow."""

    def __init__(self, expression: str) -> None:
        tokens = deque(re.findall(r"[^\s()|?*+{]+|\{[^}]*\}|\S", expression))
        self.branches = particles.parse_choice(tokens)
        """The sequences of which one must be met."""
        self._start: State = frozenset(self.branches)
        self.repeated_sequences = [
            group
            for branch in self._start
            for group in particles.repeated_sequences(branch, repeats=False)
        ]
        self._moves: dict[State, dict[str, State]] = {}
        self._final: dict[State, bool] = {}
        self._limits = sorted({int(high) for high in re.findall(r",(\d+)\}", expression)})
        self._starts: dict[int, State] = {len(self._limits): self._start}

    def accepts(self, names: Sequence[str]) -> bool:
        state = self._start_for(len(names))
        for name in names:
            following = self._moves_from(state).get(name)
            if following is None:
                return False
            state = following
        return self._is_final(state)

    def choose(self, options: Sequence[Sequence[str]]) -> list[str]:
        """One of its names for each child, such that all are accepted; early ones are preferred.

        A child that fits nowhere gets its first name.
        """
        routes: dict[State, _Route | None] = {self._start_for(len(options)): None}
        for names in options:
            onward: dict[State, _Route | None] = {}
            for state, route in routes.items():
                moves = self._moves_from(state)
                for name in names:
                    if name in moves and len(onward) < _MOST_ROUTES:
                        onward.setdefault(moves[name], _Route(name, route))
            routes = onward or {state: _Route(names[0], route) for state, route in routes.items()}
        last = routes[next(filter(self._is_final, routes), next(iter(routes)))]
        chosen: list[str] = []
        while last is not None:
            chosen.append(last.name)
            last = last.before
        return chosen[::-1]

    def run_lengths(self, names: Sequence[str]) -> list[int]:
        """Cut children into runs, each as long as one pass through the model can be."""
        lengths: list[int] = []
        state: State = frozenset()
        for name in names:
            if name not in self._moves_from(state):
                lengths.append(0)
                state = self._start
            lengths[-1] += 1
            state = self._moves_from(state).get(name, frozenset())
        return lengths

    def example_not_in(self, other: ContentModel) -> list[str] | None:
        """The shortest list of children that this model accepts and the other does not."""
        routes: dict[tuple[State, State], list[str]] = {(self._start, other._start): []}
        pending = deque(routes)
        while pending:
            own, others = pair = pending.popleft()
            if self._is_final(own) and not other._is_final(others):
                return routes[pair]
            for name, following in self._moves_from(own).items():
                onward = following, other._moves_from(others).get(name, frozenset())
                if onward not in routes:
                    routes[onward] = [*routes[pair], name]
                    pending.append(onward)
        return None

    def mend(self, names: Sequence[str]) -> tuple[list[Gap], list[int]]:
        """What to insert, and the positions to drop, for `names` to be accepted."""
        gaps: list[Gap] = []
        dropped: list[int] = []
        state = self._start_for(len(names))
        for position, name in enumerate([*names, None]):
            if not self._allows(state, name):
                routes = self._shortest_routes(state, name)
                if not routes:
                    dropped += [position] if name else []
                    continue
                gaps.append(Gap(position, routes[0], [route[0] for route in routes[1:]]))
                if len(routes[0]) > _LONGEST_GAP:
                    break
                for missing in routes[0]:
                    state = self._moves_from(state)[missing]
            if name is not None:
                state = self._moves_from(state)[name]
        return gaps, dropped

    def arrange(self, names: list[str]) -> list[str]:
        """An accepted order for children that are sorted by name, if one can be found."""
        paired = self.taking_turns(names)
        if paired != names and self.accepts(paired):
            return paired
        return names if self.accepts(names) else self._search_order(names) or names

    def taking_turns(self, names: list[str]) -> list[str]:
        """Zip the members of each repeated sequence, if there are equally many of each."""
        for group in self.repeated_sequences:
            counts = Counter(name for name in names if name in group)
            if len(set(counts.values())) == 1:
                turns = cycle(counts)
                names = [next(turns) if name in group else name for name in names]
        return names

    def _search_order(self, names: list[str]) -> list[str] | None:
        left = Counter(names)
        total = len(names)
        order: list[str] = []

        def options(state: State) -> Iterator[tuple[str, State]]:
            moves = [move for move in self._moves_from(state).items() if left[move[0]]]
            return iter(sorted(moves, key=lambda move: [move[0]] != order[-1:]))

        stack = [options(self._start_for(total))]
        for _ in range(_SEARCH_STEPS_PER_CHILD * (total + 20)):
            move = next(stack[-1], None)
            if move is None:
                if not order:
                    break
                stack.pop()
                left[order.pop()] += 1
                continue
            order.append(move[0])
            left[move[0]] -= 1
            if len(order) == total and self._is_final(move[1]):
                return order
            reachable = self._names_ahead(move[1])
            stranded = any(count and name not in reachable for name, count in left.items())
            stack.append(iter(()) if stranded else options(move[1]))
        return None

    def _start_for(self, count: int) -> State:
        """Limits that so few children cannot pass need no counting, and so need few states."""
        binding = bisect_left(self._limits, count)
        if binding not in self._starts:
            least = self._limits[binding]
            self._starts[binding] = frozenset(
                particles.unlimited(branch, least) for branch in self._start
            )
        return self._starts[binding]

    def _names_ahead(self, state: State) -> set[str]:
        return {name for remainder in state for name in particles.names_in(remainder)}

    def _allows(self, state: State, name: str | None) -> bool:
        return self._is_final(state) if name is None else name in self._moves_from(state)

    def _shortest_routes(self, start: State, name: str | None) -> list[list[str]]:
        """The shortest runs of children after which `name` (None for the end) may come.

        One that is longer than `_LONGEST_GAP` is cut off there.
        """
        if name is not None and name not in self._names_ahead(start):
            return []
        frontier = [(state, [first]) for first, state in self._moves_from(start).items()]
        seen = {start}
        while frontier and len(frontier[0][1]) <= _LONGEST_GAP:
            if routes := [route for state, route in frontier if self._allows(state, name)]:
                return list({route[0]: route for route in routes}.values())
            seen.update(state for state, _ in frontier)
            onward = {
                (following, route[0]): [*route, step]
                for state, route in frontier
                for step, following in self._moves_from(state).items()
                if following not in seen
            }
            frontier = [(state, route) for (state, _), route in onward.items()]
        return [route for _, route in frontier[:1]]

    def _moves_from(self, state: State) -> dict[str, State]:
        moves = self._moves.get(state)
        if moves is None:
            if len(self._moves) > _MOST_CACHED_STATES:
                self._moves, self._final = {}, {}
            next_states: dict[str, set[Remainder]] = {}
            for remainder in particles.in_order(state):
                for name, rest in particles.steps(remainder):
                    next_states.setdefault(name, set()).add(rest)
            moves = self._moves[state] = {
                name: particles.fewest(rest) for name, rest in next_states.items()
            }
        return moves

    def _is_final(self, state: State) -> bool:
        final = self._final.get(state)
        if final is None:
            final = self._final[state] = any(
                all(map(particles.may_be_empty, rest)) for rest in state
            )
        return final
