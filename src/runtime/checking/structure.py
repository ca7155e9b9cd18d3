"""What is wrong with the children of one element, and how to mend it."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from functools import lru_cache

from ..children.content import ANY, ContentModel
from ..model import Model

_MOST_REMEMBERED = 200


@dataclass(slots=True)
class Diagnosis:
    """Faults as (position of the child, or None for the parent; code; message)."""

    faults: list[tuple[int | None, str, str]] = field(default_factory=list)
    mended: list[int | str] = field(default_factory=list)
    """Children that the schema would accept: positions, and names of fields to stand in for."""


def verdict(model: Model, names: list[str]) -> tuple[Diagnosis | None, bool]:
    """What is wrong with these children, if anything, and whether their order needs a record."""
    if len(names) <= _MOST_REMEMBERED:
        return _remembered(model, tuple(names))
    return diagnose(model, names), model.needs_layout(names)


@lru_cache(maxsize=4096)
def _remembered(model: Model, names: tuple[str, ...]) -> tuple[Diagnosis | None, bool]:
    """A faulty file repeats its fault in every row."""
    return diagnose(model, list(names)), model.needs_layout(list(names))


def verdict_in_field_order(
    model: Model, counts: tuple[int, ...]
) -> tuple[list[str], Diagnosis | None, bool]:
    """The names of so many children of each field in turn, and their `verdict`."""
    judge = _in_field_order if sum(counts) <= _MOST_REMEMBERED else _in_field_order.__wrapped__
    return judge(model, counts)


@lru_cache(maxsize=4096)
def _in_field_order(
    model: Model, counts: tuple[int, ...]
) -> tuple[list[str], Diagnosis | None, bool]:
    pairs = zip(model.children, counts, strict=True)
    names = [name for name, count in pairs for _ in range(count)]
    return names, diagnose(model, names), model.needs_layout(names)


def diagnose(model: Model, names: list[str]) -> Diagnosis | None:
    """Check the children, given by field name. None means that all is well."""
    if model.content is None:
        return _diagnose_counts(model, names)
    if model.content.accepts(names):
        return None
    return _diagnose_order(model, model.content, names)


def _diagnose_counts(model: Model, names: list[str]) -> Diagnosis | None:
    missing = [name for name, child in model.children.items() if child.required]
    missing = [name for name in missing if name not in names]
    if not missing:
        return None
    result = Diagnosis(mended=[*range(len(names)), *missing])
    for name in missing:
        result.faults.append((None, "missing-element", f"lacks the child {_label(model, name)}"))
    return result


def _diagnose_order(model: Model, content: ContentModel, names: list[str]) -> Diagnosis:
    result = Diagnosis()
    positions = list(range(len(names)))
    gaps, dropped = content.mend(names)
    by_rank = sorted(positions, key=lambda at: model.ranks.get(names[at], len(model.ranks)))
    if by_rank != positions:
        sorted_gaps, sorted_dropped = content.mend([names[at] for at in by_rank])
        if (len(sorted_dropped), len(sorted_gaps)) < (len(dropped), len(gaps)):
            result.faults += _misplaced(model, names)
            positions, gaps, dropped = by_rank, sorted_gaps, sorted_dropped

    inserted: dict[int, list[str]] = {}
    for gap in gaps:
        inserted[gap.position] = gap.names
        result.faults += [(None, "missing-element", text) for text in _lacks(model, *gap[1:])]
    unwanted = set(dropped)
    counts = Counter(names)
    for index, position in enumerate(positions):
        result.mended += inserted.get(index, [])
        if index not in unwanted:
            result.mended.append(position)
            continue
        why = "occurs too often" if counts[names[position]] > 1 else "clashes with an earlier child"
        result.faults.append((position, "unexpected-element", f"is not allowed here: it {why}"))
    result.mended += inserted.get(len(positions), [])
    return result


def _misplaced(model: Model, names: list[str]) -> list[tuple[int | None, str, str]]:
    """Each child that the schema puts before the one it follows."""
    ranks = [model.ranks.get(name, len(model.ranks)) for name in names]
    return [
        (at, "child-order", f"must come before {_label(model, names[at - 1])}")
        for at in range(1, len(names))
        if ranks[at] < ranks[at - 1]
    ]


def _lacks(model: Model, names: list[str], alternatives: list[str]) -> list[str]:
    messages = [f"lacks the child {_label(model, name)}" for name in names]
    if alternatives:
        choices = ", ".join(_label(model, name) for name in [names[0], *alternatives])
        messages[0] = f"lacks one of the children {choices}"
    return list(dict.fromkeys(messages))


def _label(model: Model, name: str) -> str:
    if name == ANY or model.children[name].kind == "cell":
        return "of any name"
    return model.children[name].local_name
