"""Uncertainty assessments: the part for a whole column joined with the part for each value."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from operator import attrgetter, itemgetter
from typing import Any, NamedTuple, TypeAlias

from ....runtime.problems import warn
from ...common.confidence import normal_coverage_factor
from .blocks import Column
from .fields import Number, number, text

LOWEST_LEVEL = 50.0
"""A level of confidence below this, in percent, is a fraction or a coverage factor misplaced."""


class Kind(NamedTuple):
    """The names of the fields for one kind of assessment."""

    holder: str
    """In both the column's element and a value's."""
    combined: bool = False
    number: str = "n_uncert_assess_num"
    factor: str = "n_coverage_factor"
    level: str = "n_uncert_lev_of_confid"
    standard: str = "n_std_uncert_value"
    expanded: str = "n_expand_uncert_value"
    asymmetric: tuple[str, str] = ("asym_std_uncert", "asym_expand_uncert")


COMBINED = Kind(
    "combined_uncertainty",
    True,
    "n_comb_uncert_assess_num",
    "n_comb_coverage_factor",
    "n_comb_uncert_lev_of_confid",
    "n_comb_std_uncert_value",
    "n_comb_expand_uncert_value",
    ("asym_comb_std_uncert", "asym_comb_expand_uncert"),
)
KINDS = {
    "property": (COMBINED, Kind("prop_uncertainty")),
    "variable": (Kind("var_uncertainty"),),
    "constraint": (Kind("constr_uncertainty"),),
}
"""For each role, in the order of preference."""

Sides: TypeAlias = tuple[float | None, float | None, float | None, float | None]
"""Standard above and below, then expanded above and below."""


class Assessment(NamedTuple):
    """What holds for all values of a column."""

    kind: Kind
    number: Number
    node: Any = None
    """None where values refer to a number that the column does not declare exactly once."""
    coverage_factor: float | None = None
    level: float | None = None
    divisor: float | None = None
    """From expanded to standard uncertainty."""

    @property
    def evaluator(self) -> str | None:
        field = "s_comb_uncert_evaluator" if self.kind.combined else "s_uncert_evaluator"
        return text(getattr(self.node, field, None))

    @property
    def method(self) -> str | None:
        fields = ("e_comb_uncert_eval_method", "s_comb_uncert_eval_method", "s_uncert_eval_method")
        return "; ".join(filter(None, (text(getattr(self.node, f, None)) for f in fields))) or None


class Amount(NamedTuple):
    """One value's uncertainty. The sizes are magnitudes."""

    standard: float | None = None
    expanded: float | None = None
    derived: bool | None = None
    """Whether the standard one follows from the expanded one."""
    sides: Sides | None = None
    coverage_factor: float | None = None
    level: float | None = None
    combined: bool | None = None
    was_negative: bool = False
    """Whether the file gives a size with a minus sign."""


NO_AMOUNT = Amount()


class Amounts(NamedTuple):
    """The fields of `Amount` for many values, as a table needs them."""

    standard: Sequence[float | None]
    expanded: Sequence[float | None]
    derived: Sequence[bool | None]
    sides: Sequence[Sides | None]
    coverage_factor: Sequence[float | None]
    level: Sequence[float | None]
    combined: Sequence[bool | None]
    was_negative: Sequence[bool | None]


class Assessments:
    """The assessments of one column."""

    def __init__(self, column: Column) -> None:
        self.kinds = KINDS[column.role]
        self.declared: dict[tuple[bool, Number], Assessment] = {}
        for kind in self.kinds:
            for position, node in enumerate(getattr(column.node, kind.holder, ()), 1):
                own = position if column.role == "constraint" else number(node, kind.number)
                factor, level = getattr(node, kind.factor), getattr(node, kind.level)
                assessment = Assessment(kind, own, node, factor, level, divisor(factor, level))
                repeated = (kind.combined, own) in self.declared
                self.declared[kind.combined, own] = (
                    Assessment(kind, own) if repeated else assessment
                )

    def parts(self, cell: object) -> Iterator[tuple[Assessment, Any]]:
        """Each uncertainty element of a value, after the assessment that it belongs to."""
        for kind in self.kinds:
            for part in getattr(cell, kind.holder, ()):
                own = number(part, kind.number)
                yield self.declared.get((kind.combined, own)) or Assessment(kind, own), part

    def of_constraint(self) -> Amount:
        """The first that holds a number."""
        amounts = (amount(each, each.node) for each in self.declared.values())
        return next((each for each in amounts if each is not NO_AMOUNT), NO_AMOUNT)

    def preferred(self, cell: object) -> Amount:
        """A value's first combined uncertainty that holds a number, else its first own one."""
        for kind in self.kinds:
            for part in getattr(cell, kind.holder, ()):
                own = getattr(part, kind.number) or number(part, kind.number)
                assessment = self.declared.get((kind.combined, own)) or Assessment(kind, own)
                if (stated := amount(assessment, part)) is not NO_AMOUNT:
                    return stated
        return NO_AMOUNT

    def all_preferred(self, cells: Sequence[Any]) -> Amounts:
        """`preferred` for at least one cell, in bulk where all are alike, as they mostly are."""
        for kind in self.kinds:
            if any(held := list(map(attrgetter(kind.holder), cells))):
                alike = all(held) and self._alike(kind, list(map(itemgetter(0), held)))
                return alike or Amounts(*zip(*map(self.preferred, cells), strict=True))
        return Amounts._make([[None] * len(cells)] * len(Amounts._fields))

    def _alike(self, kind: Kind, parts: list[Any]) -> Amounts | None:
        own, *others = set(map(attrgetter(kind.number), parts))
        if own is None or others:
            return None
        assessment = self.declared.get((kind.combined, own)) or Assessment(kind, own)
        first, count = amount(assessment, parts[0]), len(parts)
        standard = list(map(attrgetter(kind.standard), parts))
        expanded = list(map(attrgetter(kind.expanded), parts))
        given = [sizes for sizes in (standard, expanded) if sizes.count(None) < count]
        if not given or any(None in sizes or not min(sizes) >= 0 for sizes in given):
            return None
        if first.derived:
            standard = [size / assessment.divisor for size in expanded]
        return Amounts(
            standard=standard,
            expanded=expanded,
            derived=[first.derived] * count,
            sides=[None] * count,
            coverage_factor=[first.coverage_factor] * count,
            level=[first.level] * count,
            combined=[first.combined] * count,
            was_negative=[False] * count,
        )


def amount(assessment: Assessment, part: object) -> Amount:
    kind, factor, level = assessment.kind, assessment.coverage_factor, assessment.level
    standard, expanded = getattr(part, kind.standard), getattr(part, kind.expanded)
    if standard is None and expanded is None:
        return _asymmetric(assessment, part)
    negative = (standard or 0) < 0 or (expanded or 0) < 0
    if negative:
        standard, expanded = standard and abs(standard), expanded and abs(expanded)
    derived = None if standard is None else False
    if standard is None and assessment.divisor:
        standard, derived = expanded / assessment.divisor, True
    return Amount(standard, expanded, derived, None, factor, level, kind.combined, negative)


def _asymmetric(assessment: Assessment, part: object) -> Amount:
    kind, by = assessment.kind, assessment.divisor
    given = [
        getattr(getattr(part, field, None), side, None)
        for field in kind.asymmetric
        for side in ("n_positive_value", "n_negative_value")
    ]
    above, below, far_above, far_below = (size and abs(size) for size in given)
    derived = None if above is None and below is None else False
    if derived is None and far_above is None and far_below is None:
        return NO_AMOUNT
    if derived is None and by is not None:
        above, below = (None if far is None else far / by for far in (far_above, far_below))
        derived = True
    return Amount(
        derived=derived,
        sides=(above, below, far_above, far_below),
        coverage_factor=assessment.coverage_factor,
        level=assessment.level,
        combined=kind.combined,
        was_negative=any(size and size < 0 for size in given),
    )


def warn_of_negative(count: int, where: str) -> None:
    lead = "1 uncertainty is" if count == 1 else f"{count} uncertainties are"
    warn(f"negative-uncertainty: {lead} negative in the file ({where}); the magnitude is taken")


@lru_cache(maxsize=64)
def divisor(coverage_factor: float | None, level: float | None) -> float | None:
    """The coverage factor, else that of a normal distribution at the level of confidence."""
    if coverage_factor is not None and 0 < coverage_factor < math.inf:
        return coverage_factor
    if level is None or not LOWEST_LEVEL <= level < 100:
        return None
    return normal_coverage_factor(level)
