"""The gaps between the children of an edited or a new element."""

from __future__ import annotations

from collections.abc import Sequence

from ..children.sequences import in_place
from ..extras import Slot
from .parts import Part
from .spacing import Place, closed_up, indentation, indented, opened, pad_of


def edited_gaps(old: Part, gaps: Sequence[str], children: list[Part], place: Place) -> list[str]:
    """`gaps` stood round the children of `old`. Between children that stay, they stay."""
    origins = [c.origin.position if c.origin and c.origin.parent is old else None for c in children]
    if origins == list(range(len(gaps) - 1)):
        return list(gaps)
    # A comment at the end of a child's line is left out, and then put back behind the child.
    remarks = {
        at: origin
        for at, origin in enumerate(origins)
        if at and origin and not pad_of(gaps[origin]) and _is_remark(children[at - 1], children[at])
    }
    gone = set(remarks.values())
    ranks = {at: rank for rank, at in enumerate(at for at in range(len(gaps)) if at not in gone)}
    others = [at for at in range(len(children)) if at not in remarks]
    rest = iter(
        _arranged(
            [gaps[at] for at in ranks],
            [children[at] for at in others],
            [None if (origin := origins[at]) is None else ranks[origin] for at in others],
            place,
        )
    )
    return [gaps[remarks[at]] if at in remarks else next(rest) for at in range(len(children) + 1)]


def _is_remark(part: Part, following: Part) -> bool:
    return isinstance(part.entry, Slot) and part.entry.remark is following.entry


def _arranged(
    gaps: Sequence[str], children: list[Part], origins: list[int | None], place: Place
) -> list[str]:
    if len(gaps) == 1 and not pad_of(gaps[0]):
        gaps = [place.pad]
    staying = [(origins[at] or 0, at) for at in in_place(origins)]
    pads = _pads(gaps, place)
    has_own_lines = sum(1 for gap in gaps[:-1] if pad_of(gap)) * 2 >= len(gaps)
    result: list[str] = []
    before, previous = -1, -1
    for after, following in [*staying, (len(gaps) - 1, len(children))]:
        # Newcomers take the places of those that went; the rest is closed up or opened.
        spare, count = gaps[before + 1 : after + 1], following - previous - 1
        filled = min(count, len(spare) - 1)
        result += spare[:filled]
        gap = closed_up(spare[filled:], at_end=following == len(children))
        if filled == count:
            result.append(gap)
        else:
            first = previous + 1 + filled
            is_early = following == len(children) or _continues(children, first)
            pad = pads[max(after - 1, 0) if is_early else after]
            if not (has_own_lines or pad_of(gaps[after])):
                pad = _gap_within_line(gaps, after, children[following : following + 1])
            result += opened(gap, [pad] * (count - filled), early=is_early)
        before, previous = after, following
    for at, origin in enumerate(origins):
        if origin is not None and pad_of(gaps[origin]) and pad_of(result[at]):
            result[at] = indented(result[at], indentation(pad_of(gaps[origin])))
    return result


def new_gaps(pattern: Sequence[str], count: int, place: Place) -> list[str]:
    """`pattern` is the gaps of a neighbour of the same kind, if there is one with children."""
    if count == 0:
        return [""]
    if len(pattern) < 2:
        return [*[place.pad and place.pad + place.step] * count, place.pad]
    between = pattern[1] if len(pattern) > 2 else pattern[0]
    first, between, last = (pad_of(gap) or gap for gap in (pattern[0], between, pattern[-1]))
    return [first, *[between] * (count - 1), last]


def _continues(children: list[Part], position: int) -> bool:
    return position > 0 and children[position - 1].field is children[position].field


def _pads(gaps: Sequence[str], place: Place) -> list[str]:
    """For each child, the pad of the line that it is on."""
    pads: list[str] = []
    pad = next(filter(None, map(pad_of, gaps[:-1])), (pad_of(gaps[-1]) or place.pad) + place.step)
    for gap in gaps[:-1]:
        pads.append(pad := pad_of(gap) or pad)
    return pads or [pad]


def _gap_within_line(gaps: Sequence[str], at: int, following: list[Part]) -> str:
    """For a child that is put into the gap at a position, among children that share lines."""
    if at == 0 or (following and following[0].field is not None):
        return gaps[at]
    # Before the end tag or a comment on the same line, the gap says nothing about children.
    return pad_of(gaps[at - 1]) or gaps[at - 1]
