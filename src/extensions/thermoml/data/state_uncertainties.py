"""The standard uncertainties of the temperature and pressure at which a block has its values."""

from __future__ import annotations

from collections.abc import Sequence
from operator import attrgetter

from .assessments import Assessments
from .blocks import Block, Values


def state_uncertainties(block: Block, name: str, points: Sequence[int]) -> Values:
    """Of "Temperature" or "Pressure". None where it has none, or the block has two such columns."""
    columns = [each for each in block.variables + block.constraints if each.name == name]
    if len(columns) == 1:
        (column,) = columns
        if column.role == "constraint":
            if column.node.constr_uncertainty:
                return [Assessments(column).of_constraint().standard] * len(points)
        # Most files state none, which is quick to see.
        elif any(map(attrgetter("var_uncertainty"), filter(None, column.cells))):
            assessments = Assessments(column)
            return [assessments.preferred(column.cells[point]).standard for point in points]
    return [None] * len(points)
