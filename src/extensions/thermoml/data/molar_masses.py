"""Warnings for mole fractions that rest on a formula which the compound's InChI contradicts."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ....runtime.problems import quote, warn
from ...common.identifiers import MISMATCH, formula_against_inchi
from .blocks import Block, Column
from .composition import Composition
from .substances import Substance


def warn_of_doubtful_formulas(blocks: Iterable[Block], of: Column | None = None) -> None:
    """Once for each compound. `of` is the one property to look at; by default all are."""
    warned: set[str] = set()
    for block in blocks:
        for component in block.components:
            fault = _fault(component)
            if not fault or component.name in warned:
                continue
            if _needs_molar_masses(block, [of] if of else block.properties):
                warned.add(component.name)
                warn(
                    f"{MISMATCH}: {quote(component.name)}: {fault}; the mole fractions rest on"
                    f" this formula (first in data set {block.position})"
                )


def _fault(substance: Substance) -> str | None:
    formula, inchi = substance.formula, substance.inchi
    return formula_against_inchi(formula, inchi) if formula and inchi else None


def _needs_molar_masses(block: Block, properties: Sequence[Column]) -> bool:
    composition = Composition(block)
    for column in properties:
        statements = composition.statements(column.phases) or []
        is_by_mass = any("kg" in (each.measure.counts, each.measure.per) for each in statements)
        if is_by_mass and any(composition.of(column)):
            return True
    return False
