"""Counts and lists in messages, worded alike everywhere."""

from __future__ import annotations

from collections.abc import Iterable


def plural(count: int, one: str, many: str | None = None) -> str:
    """A count with its noun. Give `many` unless it is `one` with an s.

    >>> plural(1, "row"), plural(1200, "row"), plural(2, "line has", "lines have")
    ('1 row', '1,200 rows', '2 lines have')
    """
    return f"1 {one}" if count == 1 else f"{count:,} {many or one + 's'}"


def listed(items: Iterable[str], most: int, separator: str = ", ") -> str:
    """The first `most` items, and a count of the others.

    >>> listed("abcde", 2)
    'a, b and 3 more'
    """
    all_items = list(items)
    shown = separator.join(all_items[:most])
    if len(all_items) <= most:
        return shown
    # Items that semicolons or lines set apart are clauses, which need that mark here too.
    last_separator = " " if separator in {", ", " "} else separator
    return f"{shown}{last_separator}and {len(all_items) - most} more"


def and_more(others: int) -> str:
    """What follows the first of several cases; nothing if there are no others.

    >>> "at 300 K" + and_more(2)
    'at 300 K (and 2 more)'
    """
    return f" (and {others} more)" if others > 0 else ""
