"""Warnings that count something, given once for a table that is made in parts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Generator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

from ...runtime.problems import warn

Wording = Callable[[Counter[str]], str]

_held: ContextVar[Totals | None] = ContextVar("totals", default=None)


def warn_of_counts(
    topic: str, counts: Mapping[str, int], wording: Wording, *, across_files: bool = False
) -> None:
    """Warn with `wording(counts)`, unless all counts are zero.

    While `Totals` are being added up, the counts of one topic are summed instead. The wording
    of the first part that has any is kept, so it may name the first case. With
    `across_files`, a run over many files sums them too, and does not warn of each file.
    """
    if not (positive := +Counter(counts)):
        return
    totals = _held.get()
    if totals is None or (totals.only_across_files and not across_files):
        warn(wording(positive))
    else:
        totals.by_topic.setdefault(topic, (Counter(), wording))[0].update(positive)


class Totals:
    """The sums of what `warn_of_counts` was told.

    >>> totals = Totals()
    >>> for count in (2, 3):
    ...     with totals.adding():
    ...         warn_of_counts("lost", {"rows": count}, lambda sums: f"lost {sums['rows']} rows")
    >>> totals.messages()
    ['lost 5 rows']
    """

    def __init__(self, *, only_across_files: bool = False) -> None:
        self.only_across_files = only_across_files
        self.by_topic: dict[str, tuple[Counter[str], Wording]] = {}

    @contextmanager
    def adding(self) -> Generator[None]:
        token = _held.set(self)
        try:
            yield
        finally:
            _held.reset(token)

    def add(self, other: Totals) -> None:
        for topic, (counts, wording) in other.by_topic.items():
            self.by_topic.setdefault(topic, (Counter(), wording))[0].update(counts)

    def messages(self) -> list[str]:
        return [wording(counts) for counts, wording in self.by_topic.values()]
