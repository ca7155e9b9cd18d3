"""What evaluations and methods say of data: whether they are recommended, and their sources."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import TypeVar

from ....generated.xsams import classes as xs
from .contents import tidy

D = TypeVar("D", bound=xs.Datum)

# BASECOL has no other place for its verdict on a set of rates.
_VERDICT_IN_COMMENTS = re.compile(r"\bRecommended\s*:\s*(yes|no|true|false)\b", re.IGNORECASE)


def rank(verdict: bool | None) -> int:
    """For sorting: recommended first, then without a verdict, and last not recommended."""
    return {True: 0, None: 1, False: 2}[verdict]


def evaluated(evaluations: Iterable[xs.Evaluation]) -> bool | None:
    """True if any evaluation recommends the value, and None if none says."""
    verdicts = [item.recommended for item in evaluations if item.recommended is not None]
    return any(verdicts) if verdicts else None


def grade(evaluations: Iterable[xs.Evaluation]) -> str | None:
    return ", ".join(filter(None, (tidy(item.quality) for item in evaluations))) or None


class Methods:
    """A document's methods. Of those that share an id, the first counts."""

    def __init__(self) -> None:
        self._by_id: dict[str, xs.Method] = {}
        self._verdicts: dict[str, bool] = {}

    def add(self, method: xs.Method) -> None:
        key = tidy(method.method_id)
        if key is None or key in self._by_id:
            return
        self._by_id[key] = method
        if stated := _VERDICT_IN_COMMENTS.search(method.comments or ""):
            self._verdicts[key] = stated[1].lower() in ("yes", "true")
        elif method.category == "recommended":
            self._verdicts[key] = True

    @property
    def has_verdicts(self) -> bool:
        return bool(self._verdicts)

    def description(self, reference: str | None) -> str | None:
        method = self._by_id.get(tidy(reference) or "")
        return tidy(method.description) if method else None

    def verdict(
        self, evaluations: Sequence[xs.Evaluation], *items: xs.Sourced | None
    ) -> bool | None:
        """That of the evaluations, or else that of the first item whose method has one."""
        if evaluations and (verdict := evaluated(evaluations)) is not None:
            return verdict
        if self._verdicts:
            for item in items:
                if item and item.method_ref and item.method_ref.strip() in self._verdicts:
                    return self._verdicts[item.method_ref.strip()]
        return None

    def rank_of(self, datum: xs.Datum) -> int:
        return rank(self.verdict(datum.evaluation, datum))

    def best_first(self, data: Sequence[D]) -> Sequence[D]:
        """Values that have the same verdict keep their order."""
        return sorted(data, key=self.rank_of) if len(data) > 1 else data

    def source_ids(self, *items: xs.Sourced | None) -> list[str]:
        """The sources that any of the items cite, and then those of their methods, each once."""
        cited: list[str] = []
        through_methods: list[str] = []
        for item in items:
            if item:
                cited += item.source_ref
                if item.method_ref and (method := self._by_id.get(item.method_ref.strip())):
                    through_methods += method.source_ref
        cited += through_methods
        return list(filter(None, dict.fromkeys(map(str.strip, cited)))) if cited else cited

    def sources_text(self, *items: xs.Sourced | None) -> str | None:
        """The same as one text, for the tables that have no lists."""
        return " ".join(self.source_ids(*items)) or None
