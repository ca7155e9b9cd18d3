"""The standard uncertainties of the conditions at which a block has its values."""

from __future__ import annotations

from collections.abc import Sequence
from operator import attrgetter

from .assessments import Assessments
from .blocks import Block, Column, Values


def state_uncertainties(block: Block, name: str, points: Sequence[int]) -> Values:
    """Of "Temperature" or "Pressure". None where it has none, or the block has two such columns."""
    columns = [each for each in block.variables + block.constraints if each.name == name]
    sizes = _uncertainties(columns[0], points) if len(columns) == 1 else None
    return sizes or [None] * len(points)


def condition_uncertainties(
    conditions: Sequence[Column], points: Sequence[int]
) -> Sequence[Values | None]:
    """At each point, one for each of the conditions; None where none of them has one."""
    by_condition = [_uncertainties(column, points) for column in conditions]
    if not any(by_condition):
        return [None] * len(points)
    by_point = zip(*(sizes or [None] * len(points) for sizes in by_condition), strict=True)
    return [sizes if sizes.count(None) < len(sizes) else None for sizes in by_point]


def _uncertainties(column: Column, points: Sequence[int]) -> Values | None:
    if column.role == "constraint":
        if getattr(column.node, "constr_uncertainty", None):
            return [Assessments(column).of_constraint().standard] * len(points)
        return None
    cells = [column.cells[point] for point in points]
    # Most files state none, which is quick to see.
    if not any(map(attrgetter("var_uncertainty"), filter(None, cells))):
        return None
    assessments = Assessments(column)
    return [assessments.preferred(cell).standard for cell in cells]
