"""Looks through a report's lists at the speed of C, since each new block must do so again.

A report is a plain tree that its user may edit between two calls, so nothing can be remembered.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import repeat
from operator import attrgetter, is_
from typing import Any

from ....runtime.node import Node
from ...common.bindings import original


def numbers_in(report: Node, path: str) -> list[Any]:
    """What a path such as "compound.reg_num.n_org_num" leads to, where it is set."""
    try:
        return _follow(original(report), path)
    except AttributeError:  # A user's schema has other names there, which the view translates.
        return _follow(report, path)


def _follow(report: Node, path: str) -> list[Any]:
    first, *others, last = path.split(".")
    held: Iterable[Any] = getattr(report, first)
    for name in others:
        held = filter(None, map(attrgetter(name), held))
    return list(map(attrgetter(last), held))


def next_number(report: Node, path: str) -> int:
    highest: int = max(filter(None, numbers_in(report, path)), default=0)
    return highest + 1


def has_compound(report: Node, compound: Node) -> bool:
    """By identity. The newest compounds are the likeliest to be asked for."""
    compounds: Sequence[Node] = getattr(original(report), "compound", None) or list(
        map(original, getattr(report, "compound"))  # noqa: B009
    )
    return any(map(is_, reversed(compounds), repeat(original(compound))))
