"""Which rows meet the conditions, whether they are from a document or from a stored table."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

from ..extensions.common.structures import has_substructure
from ..extensions.common.subjects import Criterion, Rows, Subject
from ..extensions.format import Format
from .compounds import CompoundSearch
from .conditions import Conditions, Term, Window
from .names import is_same, names_of, nearest, system_of
from .tally import Tally

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Mask = NDArray[np.bool_]
    Indices = NDArray[np.intp]

# A bound that went through a unit conversion may be off in its last digits.
_ROUNDING = 1e-12


class Answer(NamedTuple):
    """To one condition, for each row or case."""

    meets: Mask
    is_silent: Mask
    """It does not state what the condition asks about."""


class Cases(NamedTuple):
    """Rows that the conditions cannot tell apart may be given as one case."""

    subjects: list[Subject]
    subject_at: Indices
    source_at: Indices
    """Equal for the cases of one file."""
    sizes: Indices
    """How many rows each case stands for."""
    ranges: list[Answer]
    """One for each of the conditions' windows."""


class Verdict(NamedTuple):
    kept: Mask
    related: Mask
    """The cases that are kept, or that the tally may count as left out."""
    tally: Tally


def named_criteria(conditions: Conditions) -> set[Criterion]:
    """What `judge` reads from the subjects."""
    criteria = set(conditions.options.values()) - {each.criterion for each in conditions.windows}
    return criteria | {"compound", "origin"} if conditions.having else criteria


def in_ranges(
    file_format: Format[Any], kind: str, rows: Rows, conditions: Conditions
) -> list[Answer]:
    import numpy as np

    measures = file_format.measures(kind, rows.table) if conditions.windows else {}
    answers = []
    for window in conditions.windows:
        values = measures.get(window.criterion)
        if values is None:
            values = np.array([getattr(each, window.criterion) for each in rows.subjects()], float)
        least, most = values.T if values.ndim == 2 else (values, values)
        answers.append(Answer(_overlaps(least, most, window), np.isnan(least)))
    return answers


def judge(cases: Cases, conditions: Conditions, *, any_compound: bool) -> Verdict:
    """`any_compound` is as in `Format.has_one_compound`."""
    import numpy as np

    tally = Tally()
    # A case is possible if it meets each condition or does not state what that asks about.
    possible = np.ones(len(cases.sizes), bool)
    silent: dict[str, Mask] = {}
    for option, answer in _answers(cases, conditions):
        possible &= answer.meets | answer.is_silent
        silent[option] = silent.get(option, False) | answer.is_silent
    stated = ~np.any([np.zeros_like(possible), *silent.values()], axis=0)
    has_property = _has_name(cases, "property", conditions)
    related = possible.copy()

    if "compound" in conditions.names:
        search = CompoundSearch(cases.subjects, conditions, any_compound=any_compound)
        eligible = cases.sizes * (possible & stated & has_property)
        has_compounds, is_near = search.run(cases.subject_at, cases.source_at, eligible, tally)
        possible &= has_compounds
        related &= has_compounds | is_near
    if conditions.terms:
        tally.absent = _absent(cases.subjects, conditions, tally)
    if conditions.having:
        possible &= _has_all_properties(cases, possible & stated, conditions, tally)

    kept = possible & has_property
    for option, is_silent in silent.items():
        if count := int(cases.sizes[kept & is_silent].sum()):
            tally.unstated[option] = count
        kept &= ~is_silent
    return Verdict(kept, related, tally)


def _answers(cases: Cases, conditions: Conditions) -> Iterator[tuple[str, Answer]]:
    """By option, for all conditions but those on compounds and properties."""
    import numpy as np

    flags = {criterion: option for option, criterion in conditions.options.items()}
    for window, answer in zip(conditions.windows, cases.ranges, strict=True):
        yield flags[window.criterion], answer
    if "phase" in flags:
        is_silent = _by_case(cases, lambda subject: not subject.phases)
        yield flags["phase"], Answer(_has_name(cases, "phase", conditions), is_silent)
    for criterion in ("DOI", "experiment type"):
        # A row with no DOI or type is hardly one of those that were asked for.
        if criterion in flags:
            meets = _has_name(cases, criterion, conditions)
            yield flags[criterion], Answer(meets, np.zeros_like(meets))
    if conditions.counts:
        meets = _by_case(cases, lambda subject: len(subject.compounds) in conditions.counts)
        yield flags["components"], Answer(meets, _by_case(cases, lambda each: not each.compounds))
    if conditions.origins:
        meets = _by_case(cases, lambda subject: subject.origin in conditions.origins)
        yield flags["origin"], Answer(meets, _by_case(cases, lambda subject: not subject.origin))
    if conditions.patterns:
        yield flags["structure"], _has_pattern(cases, conditions.patterns)


def _by_case(cases: Cases, test: Callable[[Subject], bool]) -> Mask:
    import numpy as np

    return np.array(list(map(test, cases.subjects)), bool).take(cases.subject_at)


def _has_name(cases: Cases, criterion: Criterion, conditions: Conditions) -> Mask:
    import numpy as np

    if not (wanted := conditions.names.get(criterion)):
        return np.ones(len(cases.sizes), bool)
    is_wanted = cache(lambda name: any(is_same(criterion, each, name) for each in wanted))
    return _by_case(cases, lambda subject: any(map(is_wanted, names_of(subject, criterion))))


def _has_pattern(cases: Cases, patterns: tuple[str, ...]) -> Answer:
    """Silent where no compound matches, and one has no known structure."""

    @cache
    def matches(structure: str | None) -> bool | None:
        return None if structure is None else has_substructure(structure, patterns)

    def answers(subject: Subject) -> list[bool | None]:
        structures: Iterable[str | None] = subject.structures or (
            next((name for name in names if name.startswith("InChI=")), None)
            for names in subject.compounds
        )
        return list(map(matches, structures)) or [None]

    meets = _by_case(cases, lambda subject: True in answers(subject))
    return Answer(meets, _by_case(cases, lambda subject: None in answers(subject)) & ~meets)


def _has_all_properties(cases: Cases, counted: Mask, conditions: Conditions, tally: Tally) -> Mask:
    """While the systems are unknown, note what the `counted` cases have, and keep none."""
    import numpy as np

    if (systems := conditions.systems) is not None:
        return _by_case(cases, lambda subject: system_of(subject) in systems)

    @cache
    def wanted_as(name: str) -> set[str]:
        return {wanted for wanted in conditions.having if is_same("property", wanted, name)}

    is_counted = np.isin(np.arange(len(cases.subjects)), cases.subject_at[counted])
    for subject, counts in zip(cases.subjects, is_counted.tolist(), strict=True):
        if subject.compounds:
            # A system with none of them is noted too: it may be another's under other names.
            measured = tally.measured.setdefault(system_of(subject), set())
            if counts and (conditions.origins or subject.origin != "predicted"):
                measured.update(wanted_as(subject.property or ""))
    return np.zeros_like(counted)


def _absent(
    subjects: list[Subject], conditions: Conditions, tally: Tally
) -> dict[Term, str | None]:
    absent: dict[Term, str | None] = {}
    for term in conditions.terms:
        if term.criterion == "compound" and tally.found.get(term.name):
            continue
        names = {name for each in subjects for name in names_of(each, term.criterion)}
        if not any(is_same(term.criterion, term.name, name) for name in names):
            absent[term] = nearest(term.name, names)
    return absent


def _overlaps(least: NDArray[np.float64], most: NDArray[np.float64], window: Window) -> Mask:
    import numpy as np

    inside = np.zeros(len(least), bool)
    for low, high in window.ranges:
        low = -np.inf if low is None else low * (1 - math.copysign(_ROUNDING, low))
        high = np.inf if high is None else high * (1 + math.copysign(_ROUNDING, high))
        inside |= (most >= low) & (least <= high)
    return inside
