"""The phase diagrams of a report or a table, of whichever kinds of equilibrium it holds."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
import pyarrow as pa

from ..data.blocks import Block
from ..data.fields import Number
from ..data.phase_equilibria.kinds import LLE, SLE, TERNARY_VLE, VLE
from ..data.phase_equilibria.omissions import values
from ..table.equilibria import from_blocks, from_values
from ..table.stored_blocks import covered_rows
from . import style
from .condensed import lle_panels, sle_panels
from .equilibria import equilibrium_panels
from .triangles import ternary_vle_panels

PANELS: dict[str, Callable[[pa.Table], list[style.Panel]]] = {
    VLE.name: equilibrium_panels,
    LLE.name: lle_panels,
    SLE.name: sle_panels,
    TERNARY_VLE.name: ternary_vle_panels,
}
"""By the kind of table."""


def diagrams_of_blocks(
    blocks: Sequence[Block],
) -> tuple[list[style.Panel], set[tuple[int, Number]]]:
    """Beyond those of `vle`; and the numbers of the data sets and properties shown in full."""
    panels: list[style.Panel] = []
    shown: set[tuple[int, Number]] = set()
    for kind in (LLE, SLE):
        table, omissions = from_blocks(blocks, None, kind)
        if table.num_rows:
            panels += PANELS[kind.name](table)
            covered = (value for b in blocks if kind.covers_block(b) for value in values(b))
            shown |= {(block.position, column.number) for block, column, _ in covered} - {
                (block.position, column.number) for block, column, _ in omissions
            }
    return panels + _ternary_tie_lines(from_blocks(blocks, None, TERNARY_VLE).table), shown


def diagrams_of_values(default_table: pa.Table) -> tuple[list[style.Panel], pa.Table]:
    """Beyond those of `vle`; and the rows that they do not show."""
    panels: list[style.Panel] = []
    is_shown = np.zeros(default_table.num_rows, np.bool_)
    for kind in (LLE, SLE):
        table, omissions = from_values(default_table, kind)
        if table.num_rows:
            panels += PANELS[kind.name](table)
            is_in_a_point = covered_rows(default_table, kind)
            is_in_a_point[list(omissions)] = False
            is_shown |= is_in_a_point
    panels += _ternary_tie_lines(from_values(default_table, TERNARY_VLE).table)
    return panels, default_table.filter(pa.array(~is_shown))


def _ternary_tie_lines(table: pa.Table) -> list[style.Panel]:
    """A triangle shows no boiling temperature or pressure, so the values keep their panels too."""
    names = [f"{symbol}_{n}" for symbol in "xy" for n in (1, 2, 3)]
    is_tie_line = np.all([table[name].is_valid().to_numpy() for name in names], axis=0)
    return ternary_vle_panels(table.filter(pa.array(is_tie_line))) if is_tie_line.any() else []
