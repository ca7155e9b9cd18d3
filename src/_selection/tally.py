"""What a selection met in one file or in many, and what the user must be told of it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ..extensions.common.formulas import hill
from ..extensions.common.naming import pooled_stereoisomers
from ..runtime.wording import listed, plural
from .conditions import Conditions, Term
from .names import FORMULA, Described, System, inchikey_of, nearest, surely_differ

_MOST_LISTED = 8
_IDENTIFY_HINT = "; reading the files with --identify (identify=True) finds synonyms"


class NearMiss(NamedTuple):
    """Rows that meet every condition but some of the compounds."""

    lacking: tuple[str, ...]
    others: tuple[Described, ...]
    """The compounds of their system that were not asked for."""


@dataclass(slots=True)
class Tally:
    absent: dict[Term, str | None] | None = None
    """The terms that no row has, each with the nearest name. None before the first table."""
    found: dict[str, set[Described]] = field(default_factory=dict[str, set[Described]])
    """What each of the wanted compounds matched, in any row."""
    kept: dict[str, set[str]] = field(default_factory=dict[str, set[str]])
    """What it matched in the rows that were kept, by first name."""
    by_formula: dict[str, set[str]] = field(default_factory=dict[str, set[str]])
    """Those of `kept` that have the atoms of a wanted formula, but not its spelling."""
    near_misses: Counter[NearMiss] = field(default_factory=Counter[NearMiss])
    unstated: Counter[str] = field(default_factory=Counter[str])
    """By option, the rows left out only because they do not state what it asks about."""
    measured: dict[System, set[str]] = field(default_factory=dict[System, set[str]])
    """Which properties of `having` each system has."""

    def add(self, other: Tally) -> None:
        if other.absent is not None:
            before = self.absent
            self.absent = {
                term: nearest(term.name, filter(None, (name, (before or {}).get(term))))
                for term, name in other.absent.items()
                if before is None or term in before
            }
        for wanted, compounds in other.found.items():
            self.found.setdefault(wanted, set()).update(compounds)
        for wanted, names in other.kept.items():
            self.kept.setdefault(wanted, set()).update(names)
        for wanted, names in other.by_formula.items():
            self.by_formula.setdefault(wanted, set()).update(names)
        for system, properties in other.measured.items():
            self.measured.setdefault(system, set()).update(properties)
        self.near_misses.update(other.near_misses)
        self.unstated.update(other.unstated)

    def misses(self, *, only_near: bool = False) -> Iterator[str]:
        for term, name in (self.absent or {}).items():
            hint = "" if name is None else f"; did you mean {name!r}?"
            if hint or not only_near:
                yield f"no row has the {term.criterion} {term.name!r}{hint}"

    def notices(self, conditions: Conditions, *, can_identify: bool) -> Iterator[str]:
        for wanted, names in self.by_formula.items():
            yield (
                f"{wanted!r} is taken as the formula {hill(wanted)}, so isomers match too;"
                f" it found {listed(sorted(names), _MOST_LISTED)}"
            )
        for wanted, names in self.kept.items():
            formulas = {compound.formula for compound in self.found[wanted]}
            is_formula = wanted in formulas or FORMULA.fullmatch(wanted.rstrip("+-"))
            distinct = sorted({name.casefold(): name for name in sorted(names)}.values())
            if conditions.exact and is_formula and len(distinct) > 1:
                yield f"{wanted!r} matches several species: {listed(distinct, _MOST_LISTED)}"
        yield from pooled_stereoisomers(
            (compound.names[0], inchikey_of(compound.names))
            for wanted, names in self.kept.items()
            for compound in sorted(self.found[wanted], key=lambda compound: compound.names)
            if compound.names[0] in names
        )
        for wanted, left_out in self._same_formula().items():
            counts = [f"{name!r} ({count})" for name, count in left_out.most_common()]
            hint = _IDENTIFY_HINT if can_identify else ""
            yield (
                f"left out {plural(left_out.total(), 'row')} with the same formula as {wanted!r}"
                f" under other names: {listed(counts, _MOST_LISTED)}{hint}"
            )
        for option, count in self.unstated.items():
            yield f"left out {plural(count, 'row')} with no value for {option}"

    def _same_formula(self) -> dict[str, Counter[str]]:
        left_out: dict[str, Counter[str]] = {}
        for (lacking, others), count in self.near_misses.items():
            stand_ins = [self._stand_in(wanted, others) for wanted in lacking]
            if None not in stand_ins:
                for wanted, name in zip(lacking, stand_ins, strict=True):
                    left_out.setdefault(wanted, Counter())[str(name)] += count
        return left_out

    def _stand_in(self, wanted: str, others: tuple[Described, ...]) -> str | None:
        """The name of a compound that may be the wanted one."""
        for other in others:
            alike = [each for each in self.found.get(wanted, ()) if each.formula == other.formula]
            if alike and not any(surely_differ(each.names, other.names) for each in alike):
                return other.names[0]
        return None
