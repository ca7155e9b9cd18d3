"""The cells under each heading of a sheet, as columns of numbers."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Sequence
from contextlib import suppress

from .....runtime.problems import warn
from ....common.authoring import AuthoringError
from ..companions import readings
from ..frames import Labelled
from .cells import Cell, Columns, Row, cell_at
from .numbers import Number, NumberReader
from .passes.uncertainties import is_bare_uncertainty

_REMARKS = re.compile(
    r"(?:#|no|nr|n°|id|index|point|run|sample|date|(?:note|comment|remark)s?)(?: no| id)?\.?", re.I
)


def cells_by_heading(headings: Row, rows: Sequence[Row], ignored: Collection[str]) -> Columns:
    """Less the columns of remarks, and the empty or ignored ones with their uncertainties.

    `ignored` are in lower case.
    """
    by_heading: Columns = {}
    is_after_gap = False
    for position in range(max(len(each) for each in (headings, *rows))):
        cells = [cell_at(row, position) for row in rows]
        heading, filled = cell_at(headings, position), [cell for cell in cells if cell.text]
        if not heading.text:
            if filled and not _counts(cells):
                raise AuthoringError(
                    f"{filled[0].place}: {filled[0].text!r} has no heading;"
                    " a decimal comma needs semicolons between the cells, or quotes"
                )
        elif not filled or heading.text.casefold() in ignored:
            is_after_gap = is_after_gap or not is_of_the_column_before(heading.text)
        elif is_of_remarks(heading.text) or (
            is_after_gap and is_of_the_column_before(heading.text)
        ):
            warn(f"{heading.place}: the column {heading.text!r} is left out")
        else:
            by_heading[heading], is_after_gap = cells, False
    return by_heading


def labelled(heading: Cell, cells: Sequence[Cell], reader: NumberReader) -> list[Labelled]:
    """The column, and one for each kind of limit among its cells."""
    numbers = list(map(reader.read, cells))
    text = _with_percent(heading.text, cells, numbers)

    def values(limit: str | None) -> list[float]:
        return [each.value if each.limit == limit else math.nan for each in numbers]

    digits = [each.digits or 1 for each in numbers]
    limits = dict.fromkeys(each.limit for each in numbers if each.limit)
    return [
        Labelled(text, values(None), digits=digits, place=heading.place),
        *(Labelled(f"{text}: {each} limit", values(each), place=heading.place) for each in limits),
    ]


def is_of_remarks(heading: str) -> bool:
    return bool(_REMARKS.fullmatch(heading))


def is_of_the_column_before(heading: str) -> bool:
    """`u/(m s-1)` may be a speed of sound."""
    if is_bare_uncertainty(heading):
        return True
    with suppress(AuthoringError):
        ways = readings(heading, {})
        return (
            bool(ways)
            and all(each.of is None for each in ways)
            and not re.search("m ?/? ?s", heading)
        )
    return False


def _counts(cells: Sequence[Cell]) -> bool:
    """Whether a column numbers the rows, as that of a data frame's index does."""
    texts = [cell.text for cell in cells]
    return any(texts == [str(n + first) for n in range(len(cells))] for first in (0, 1))


def _with_percent(heading: str, cells: Sequence[Cell], numbers: Sequence[Number]) -> str:
    """Cells such as 25% give their unit to the heading."""
    stated = [(cell, each) for cell, each in zip(cells, numbers, strict=True) if each.digits]
    if not any(each.is_percent for _, each in stated):
        return heading
    if plain := [cell for cell, each in stated if not each.is_percent]:
        raise AuthoringError(f"{plain[0].place}: other cells of its column are in percent")
    units = [each.unit or "" for each in readings(heading, {})] or [heading]
    return heading if any(re.search("%|percent", each) for each in units) else f"{heading}/%"
