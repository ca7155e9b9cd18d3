"""What a user's schema has in the place of something that it lacks: perhaps that, renamed.

A rename is declared and never guessed, so these only decide where to raise.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from ....runtime.model import Field, Model
from ....runtime.values import String

_SIMILAR = 0.6
_NAMESPACE = 'xmlns:bind="urn:chemschema:binding"'


class Replacement(NamedTuple):
    """An enumeration value in a document that stands in the place of one of the format's."""

    field: str
    value: str
    suspects: tuple[str, ...]
    """The format's values that it may stand for, the likeliest first."""


def how_to_declare(old: str, new: str) -> str:
    return (
        f'If it is the same thing, put bind:was="{old}" {_NAMESPACE} on the declaration of {new}'
        ' and generate again; if it is something else, put bind:was="" there'
    )


def replacing_fields(
    field: Field, ours: Model, theirs: Model, same: Mapping[str, Field]
) -> list[Field]:
    """The added fields that stand where a lacking one did, or are like it. `same` has the pairs.

    Any text is like any other, so there it takes a similar name.
    """
    paired = {paired_field: name for name, paired_field in same.items()}
    gaps = _gaps([f.name for f in _of_kind(ours, field)], same)
    their_order = [paired.get(f, f"+{f.name}") for f in _of_kind(theirs, field)]
    their_gaps = _gaps(their_order, same)
    return [
        added
        for added in theirs.fields
        if added not in paired
        and added.was is None
        and (
            their_gaps.get(f"+{added.name}") == gaps[field.name]
            or _likeness(added.local_name, field.local_name) >= _SIMILAR
            or _holds_the_like(added, field)
        )
    ]


def replaced_values(
    theirs: Sequence[str], ours: Sequence[str], exempt: Collection[str]
) -> dict[str, list[str]]:
    """For each value that only they have, those of ours that they lack and it may stand for."""
    shared = {*theirs} & {*ours}
    our_gaps = _gaps([value for value in ours if value not in exempt], shared)
    replaced: dict[str, list[str]] = {}
    for added, gap in _gaps([value for value in theirs if value not in exempt], shared).items():
        likeness = {lacking: _likeness(added, lacking) for lacking in our_gaps}
        suspects = [
            lacking
            for lacking, (before, after) in our_gaps.items()
            if before == gap[0] or after == gap[1] or likeness[lacking] >= _SIMILAR
        ]
        if suspects:
            replaced[added] = sorted(suspects, key=likeness.__getitem__, reverse=True)
    return replaced


def _gaps(names: Sequence[str], shared: Collection[str]) -> dict[str, tuple[str, str]]:
    """For each name that is not shared, the shared ones before and after it."""
    gaps: dict[str, tuple[str, str]] = {}
    before = ""
    for position, name in enumerate(names):
        if name in shared:
            before = name
        else:
            gaps[name] = before, next((each for each in names[position:] if each in shared), "")
    return gaps


def _of_kind(model: Model, like: Field) -> list[Field]:
    return [f for f in model.fields if (f.kind == "attribute") == (like.kind == "attribute")]


def _holds_the_like(added: Field, lacking: Field) -> bool:
    if isinstance(added.type, type) and isinstance(lacking.type, type):
        return added.type.__name__ == lacking.type.__name__
    return type(added.type) is type(lacking.type) and not isinstance(added.type, String)


def _likeness(a: str, b: str) -> float:
    from difflib import SequenceMatcher

    return SequenceMatcher(None, a.casefold(), b.casefold(), autojunk=False).ratio()
