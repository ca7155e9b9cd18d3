"""When two names are the same, and when they are near."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import zip_longest
from typing import NamedTuple

from ..extensions.common.doi import without_prefix
from ..extensions.common.formulas import atoms, hill
from ..extensions.common.subjects import Criterion, Subject

Compound = tuple[str, ...]


class Described(NamedTuple):
    names: Compound
    formula: str | None


System = tuple[Described, ...]

FORMULA = re.compile(r"(?:[A-Z][a-z]?\d*)+")
_INCHIKEY = re.compile(r"[A-Z]{14}-[A-Z]{10}-[A-Z]")
_IDENTIFIERS = (_INCHIKEY, re.compile(r"\d{2,7}-\d\d-\d"))
_NEAR = 0.7


def system_of(subject: Subject) -> System:
    return tuple(Described(*each) for each in zip_longest(subject.compounds, subject.formulas))


def inchikey_of(compound: Compound) -> str | None:
    return next(filter(_INCHIKEY.fullmatch, compound), None)


def names_of(subject: Subject, criterion: Criterion) -> Iterable[str]:
    if criterion == "compound":
        return [name for compound in subject.compounds for name in compound]
    if criterion in ("DOI", "phase"):
        return subject.dois if criterion == "DOI" else subject.phases
    return filter(None, [subject.property if criterion == "property" else subject.experiment_type])


def is_same(criterion: Criterion, wanted: str, name: str) -> bool:
    if criterion == "compound":
        return _is_same_compound(wanted, name)
    wanted, name = _plain(wanted), _plain(name)
    if criterion == "DOI":
        return without_prefix(wanted) == without_prefix(name)
    return name == wanted or (criterion == "property" and name == wanted.rpartition(", ")[0])


def spellings_among(names: Iterable[str], wanted: str) -> set[str]:
    """Those of the compounds' names that are the wanted one."""
    # Nearly all fail this quick test.
    word = max(_plain(wanted).split(" "), key=len)
    return {name for name in names if word in name.casefold() and _is_same_compound(wanted, name)}


def has_atoms_of(compound: Compound, formula: str | None, wanted: str) -> bool:
    """Whether a compound may be the wanted formula in another spelling, as C2H6O may be C2H5OH.

    Two spellings that both show a structure, such as HCN and HNC, are different compounds.
    """
    in_hill_order = hill(wanted)
    if not atoms(wanted) or in_hill_order not in (formula, *compound):
        return False
    spellings = {name for name in compound if hill(name) == in_hill_order}
    return wanted == in_hill_order or spellings <= {in_hill_order}


def surely_differ(one: Compound, other: Compound) -> bool:
    """By their InChIKeys, or else their CAS numbers."""
    for pattern in _IDENTIFIERS:
        ours, theirs = (set(filter(pattern.fullmatch, names)) for names in (one, other))
        if ours and theirs:
            return not ours & theirs
    return False


def nearest(wanted: str, names: Iterable[str]) -> str | None:
    """The name most like the wanted one, if any is near."""
    from difflib import SequenceMatcher

    def likeness(name: str) -> tuple[float, str]:
        a, b = _plain(wanted), _plain(name)
        matcher = SequenceMatcher(None, b, a)
        ratio = matcher.ratio() if matcher.real_quick_ratio() >= _NEAR else 0.0
        return max(ratio, _NEAR + len(a) / len(b) / 10 if a and f" {a} " in f" {b} " else 0.0), name

    score, name = max(map(likeness, names), default=(0.0, ""))
    return name if score >= _NEAR else None


def _plain(name: str) -> str:
    return " ".join(name.casefold().split())


def _is_same_compound(wanted: str, name: str) -> bool:
    """Letter case counts only between two formulas: CO is not Co."""
    if _plain(wanted) != _plain(name):
        return False
    is_short = len(name) <= 4 or not name.isalpha()
    return wanted == name or not (is_short and _is_formula(wanted) and _is_formula(name))


def _is_formula(text: str) -> bool:
    """AR is none, since A and R are no elements."""
    return bool(FORMULA.fullmatch(text) and atoms(text))
