"""What some rows hold, for `chemschema info`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from ..extensions.common.subjects import Subject
from ..runtime.wording import listed

_MOST_LISTED = 12


@dataclass(slots=True)
class Contents:
    rows: int = 0
    properties: Counter[str] = field(default_factory=Counter[str])
    compounds: Counter[str] = field(default_factory=Counter[str])
    """By first name, since one InChIKey may stand for a racemate and for an enantiomer."""

    def add(self, subjects: Iterable[Subject], counts: Iterable[int]) -> None:
        """Each subject with its number of rows."""
        for subject, count in zip(subjects, counts, strict=False):
            if not count:
                continue
            self.rows += count
            if subject.property:
                self.properties[subject.property] += count
            for name in dict.fromkeys(names[0] for names in subject.compounds if names):
                self.compounds[name] += count

    def lines(self) -> dict[str, str]:
        """By label. The commonest names come first, each with its number of rows."""
        lines = {"Rows": str(self.rows)}
        for label, counts in (("Properties", self.properties), ("Compounds", self.compounds)):
            if counts:
                texts = (f"{name} ({count})" for name, count in counts.most_common())
                lines[label] = listed(texts, _MOST_LISTED, "; ")
        return lines
