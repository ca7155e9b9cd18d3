"""The density at a point, which turns a composition by volume into one by mass or amount."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence

from .blocks import Basis, Block, Column
from .points import stated

BY_VOLUME: dict[str, tuple[str, Basis, float]] = {
    "Amount concentration (molarity)": ("mol/dm3", "mol", 1000.0),
    "Ratio of mass of solute to volume of solution": ("kg/m3", "kg", 1.0),
}
"""For each measure: its unit, what it counts, and the factor to that per m3."""

MOLARITY = "Amount concentration (molarity)"
SOLVENT_MOLARITY = f"Solvent: {MOLARITY}"

DENSITIES: dict[tuple[str | None, str | None], tuple[Basis, int]] = {
    ("Mass density", "kg/m3"): ("kg", 1),
    ("Specific volume", "m3/kg"): ("kg", -1),
    ("Amount density", "mol/m3"): ("mol", 1),
    ("Molar volume", "m3/mol"): ("mol", -1),
}
"""What a m3 holds, and the power of the value that says how much."""

Density = tuple[Basis, float]


def is_density(column: Column) -> bool:
    return (column.name, column.unit.text) in DENSITIES and column.is_direct


def share(blocks: Sequence[Block]) -> None:
    """Let each block see the densities of the others: NIST gives each property its own block."""
    index: dict[Hashable, set[Density]] = {}
    for block in blocks:
        if len(block.phases) == 1:
            block.densities = index
            for column in filter(is_density, block.properties):
                for point, density in _densities(column):
                    index.setdefault(_state(block, point), set()).add(density)


def at_points(block: Block, columns: Iterable[Column]) -> dict[Basis, list[float | None]]:
    """In kg/m3 and mol/m3: from these columns, else from a point of the very same conditions."""
    own: dict[int, set[Density]] = {}
    for column in columns:
        for point, density in _densities(column):
            own.setdefault(point, set()).add(density)
    by_basis: dict[Basis, list[float | None]] = {}
    for point in range(block.size):
        known = own.get(point) or (block.densities or {}).get(_state(block, point), set())
        for basis in ("kg", "mol"):
            values = [value for per, value in known if per == basis]
            if len(values) == 1:
                if basis not in by_basis:
                    by_basis[basis] = [None] * block.size
                by_basis[basis][point] = values[0]
                break
    return by_basis


def per_solvent(block: Block, column: Column) -> dict[Basis, dict[int, float]]:
    """A molarity in the solvent, in mol per kg or per mol of that, by point.

    It needs a block with the density of the solvent alone at the very same conditions.
    """
    others = [
        each
        for each in block.variables + block.constraints
        if each is not column and (each.compound is None or each.compound in column.solvent)
    ]
    by_basis: dict[Basis, dict[int, float]] = {}
    for point, value in stated(column.values):
        molarity: Hashable = MOLARITY, column.compound, frozenset[object](), value
        state = frozenset(column.solvent), block.phases, _conditions(others, point) | {molarity}
        known = (block.densities or {}).get(state, set())
        if len(known) == 1:
            ((basis, density),) = known
            by_basis.setdefault(basis, {})[point] = 1000 * value / density
    return by_basis


def _densities(column: Column) -> list[tuple[int, Density]]:
    basis, power = DENSITIES[column.name, column.unit.text]
    usable = ((point, value) for point, value in stated(column.values) if 1e-100 < value < 1e100)
    return [(point, (basis, value**power)) for point, value in usable]


def _state(block: Block, point: int) -> Hashable:
    conditions = _conditions(block.variables + block.constraints, point)
    return frozenset(block.components), block.phases, conditions


def _conditions(columns: Iterable[Column], point: int) -> frozenset[Hashable]:
    return frozenset(
        (column.name, column.compound, frozenset(column.solvent), column.values[point])
        for column in columns
    )
