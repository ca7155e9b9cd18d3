"""A blank cell repeats the condition above it, though never a measured value."""

from __future__ import annotations

from collections.abc import Sequence

from ......runtime.problems import warn
from ..cells import Cell, Columns
from ..numbers import is_missing
from ..table import Point

_DITTO = {'"', "''", "〃", "″", "“", "”", "ditto", "do."}


def is_blank(cell: Cell) -> bool:
    """A dash says that there is no value, and so repeats none."""
    return not cell.text or cell.text in _DITTO


def with_blanks_repeated(
    columns: Columns, conditions: Sequence[Cell], points: Sequence[Point]
) -> Columns:
    """`conditions` are the headings of those columns that are not measured.

    A temperature may be measured too, so a gap counts as a repeat only where another condition
    goes on changing. Any other gap stays, and is refused later.
    """
    result = dict(columns)
    for position, heading in enumerate(conditions):
        cells = list(columns[heading])
        gaps = [n for n, cell in enumerate(cells) if n and is_blank(cell)]
        is_sparse = 2 * len(gaps) >= len(cells)
        others = [columns[each] for each in conditions[0 if is_sparse else position + 1 :]]
        repeats = [
            n
            for n in gaps
            if points[n].block == points[n - 1].block
            and (
                cells[n].text in _DITTO
                or points[n].is_left_out
                or any(_changes(other, n) for other in others)
            )
        ]
        used = [n for n in repeats if not points[n].is_left_out]
        if used and len(cells) - len(gaps) > 2 * len(used) + 1:
            warn(f"{cells[used[0]].place}: this blank cell is taken to repeat the one above")
        for n in repeats:
            cells[n] = cells[n - 1]._replace(place=cells[n].place)
        result[heading] = cells
    return result


def _changes(cells: Sequence[Cell], row: int) -> bool:
    is_stated = not is_blank(cells[row]) and not is_missing(cells[row])
    return is_stated and cells[row].text != cells[row - 1].text
