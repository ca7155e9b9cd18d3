"""RKD comments that hold what only ChemKED has a place for, so that it can go back."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from .tree import MAX_DEPTH

UNCERTAINTY_OF = "uncertainty of "
ABSENT_SPECIES = "absent species"
ATOMS = "atomic-composition"

_COMMENT = re.compile(r"From ChemKED(?:, point ([0-9]{1,9}) \((\S+) \S+\))?: (\{.*\})", re.DOTALL)


class Kept(NamedTuple):
    entries: dict[str, Any]
    point: int | None = None
    """From 1. None for what is said of the whole file."""
    delay: float | None = None
    """That of the point, which shows whether the points have been rearranged since."""


def file_comment(entries: Mapping[str, object]) -> str:
    return f"From ChemKED: {json.dumps(entries, ensure_ascii=False)}"


def point_comment(entries: Mapping[str, object], point: int, delay: str, unit: str) -> str:
    text = json.dumps(entries, ensure_ascii=False)
    return f"From ChemKED, point {point} ({delay} {unit}): {text}"


def read_comment(text: str) -> Kept | None:
    """None for any other comment."""
    if not (match := _COMMENT.fullmatch(text.strip())):
        return None
    try:
        entries = json.loads(match[3])
        if _depth(entries) > MAX_DEPTH:
            return None
        return Kept(entries, int(match[1]), float(match[2])) if match[1] else Kept(entries)
    except (ValueError, RecursionError):
        return None


def _depth(tree: Any) -> int:
    if not isinstance(tree, dict | list):
        return 0
    return 1 + max(map(_depth, tree.values() if isinstance(tree, dict) else tree), default=0)
