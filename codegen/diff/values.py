"""Changes in a simple type."""

from __future__ import annotations

from collections.abc import Iterator

from ..definitions import EnumDef, Simple
from ..emit.classes import value_annotation
from .changes import Effect
from .renames import Named, rename_effect, renames

# Each of these types accepts every text that the ones before it accept.
_WIDER = (
    ("byte", "short", "int", "long", "integer", "decimal", "float", "double"),
    ("unsignedByte", "unsignedShort", "unsignedInt", "unsignedLong", "nonNegativeInteger"),
    ("positiveInteger", "nonNegativeInteger", "integer"),
    ("negativeInteger", "nonPositiveInteger", "integer"),
    ("NCName", "Name", "NMTOKEN", "token"),
)
_ANY_TEXT = ("string", "normalizedString", "token", "anySimpleType")


def compare_values(old: Simple, new: Simple) -> Iterator[Effect]:
    """All but the name and the members of an enumeration that both have."""
    before, after = (value_annotation(kind, lambda d: d.name) for kind in (old, new))
    takes_all = new.kind == "str" and new.builtin in _ANY_TEXT and not new.facets
    if old.kind != new.kind or len(old.parts) != len(new.parts):
        wider = takes_all or (_widens(old.builtin, new.builtin) and not new.enum and not new.facets)
        wider = wider or old in new.parts or (bool(old.parts) and {*old.parts} < {*new.parts})
        yield Effect(f"type {before} becomes {after}", not wider, before != after)
        return
    if old.builtin != new.builtin:
        wider = new.builtin in _ANY_TEXT or _widens(old.builtin, new.builtin)
        yield Effect(f"xs:{old.builtin} becomes xs:{new.builtin}", not wider)
    yield from _compare_facets(old, new)
    for old_part, new_part in zip(old.parts, new.parts, strict=True):
        yield from compare_values(old_part, new_part)


def compare_members(old: EnumDef, new: EnumDef) -> Iterator[Effect]:
    before, after = ({member.value: member.name for member in enum.members} for enum in (old, new))
    named = _named(new)
    renamed = renames(_named(old), named)
    for value, name in before.items():
        if (later := renamed.get(value)) is not None:
            what = f"value {value!r} ({name}) becomes {later!r} ({after[later]})"
            yield rename_effect(what, value, named[later], breaks_code=after[later] != name)
        elif value not in after:
            yield Effect(f"value {value!r} ({name}) is removed", True, True)
        elif after[value] != name:
            what = f"renamed: the member {name} for {value!r} becomes {after[value]}"
            yield Effect(what, breaks_code=True)
    for value, name in after.items():
        if value not in before and value not in renamed.values():
            yield Effect(f"value {value!r} ({name}) is added")


def _named(enum: EnumDef) -> dict[str, Named]:
    return {member.value: Named(member.value, member.doc, member.was) for member in enum.members}


def _widens(old: str, new: str) -> bool:
    wider = (chain[chain.index(old) + 1] for chain in _WIDER if old in chain[:-1])
    return old == new or any(_widens(step, new) for step in wider)


def _compare_facets(old: Simple, new: Simple) -> Iterator[Effect]:
    for facet in dict.fromkeys(name for name, _ in old.facets + new.facets):
        before, after = ([v for name, v in kind.facets if name == facet] for kind in (old, new))
        if sorted(before) != sorted(after):
            what = f"{facet} {', '.join(before) or '(none)'} becomes {', '.join(after) or '(none)'}"
            yield Effect(what, not _loosens(facet, before, after))


def _loosens(facet: str, before: list[str], after: list[str]) -> bool:
    if not before or not after:
        return not after
    if facet == "enumeration":
        return set(before) <= set(after)
    try:
        change = float(after[-1]) - float(before[-1])
    except ValueError:
        return False
    grows = facet.startswith("max") or facet.endswith("Digits")
    return change >= 0 if grows else facet.startswith("min") and change <= 0
