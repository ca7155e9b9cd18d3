"""Which quantum numbers tell the hyperfine states of one level apart."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

_HYPERFINE = re.compile(r"F\d*(?:#\d+)?")
# The total nuclear spin is given only with some of the hyperfine states.
_SPIN = re.compile(r"I(?:#\d+)?")

WIDEST_SPLITTING_PER_CM = 2.0
"""States that are further apart are different levels, whatever quantum numbers they share."""


class SplitNumbers(NamedTuple):
    level: tuple[tuple[str, str], ...]
    """The names and values that the hyperfine states of one level share."""
    hyperfine: tuple[str, ...]
    """The values of F1, F and so on: one for each nucleus that is coupled."""


def numbers_in(text: str | None) -> dict[str, str]:
    """Those in a cell of the column `quantum_numbers`."""
    parts = (part.partition("=") for part in (text or "").split("; ") if part)
    return {name: value for name, _, value in parts}


@lru_cache(maxsize=4096)
def split_text(text: str | None) -> SplitNumbers:
    """From a cell of the column `quantum_numbers`.

    >>> split_text("v=0; J=1; F=2")
    SplitNumbers(level=(('J', '1'), ('v', '0')), hyperfine=('2',))
    """
    level: list[tuple[str, str]] = []
    hyperfine: list[str] = []
    for name, value in numbers_in(text).items():
        if _HYPERFINE.fullmatch(name):
            hyperfine.append(value)
        elif not _SPIN.fullmatch(name):
            level.append((name, value))
    return SplitNumbers(tuple(sorted(level)), tuple(hyperfine))
