"""Data blocks with their numbers followed: the base of data sets, the tables and the rules.

Everything here is plain Python and cheap to make, since an archive has very many small blocks.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from ....generated.thermoml.classes import PropertyValue, PureOrMixtureData, ReactionData
from ....runtime.pickling import opens_old_pickles
from ...units.thermoml import UNKNOWN, NamedUnit
from .fields import Number
from .points import Layout
from .reactions import Reaction
from .substances import Phase, Substance

BlockNode: TypeAlias = PureOrMixtureData | ReactionData
Role: TypeAlias = Literal["property", "variable", "constraint"]
Origin: TypeAlias = Literal["measured", "predicted", "critically evaluated"]
Basis: TypeAlias = Literal["mol", "kg"]
Values: TypeAlias = Sequence[float | None]

DIRECT = "Direct value, X"


@dataclass(slots=True, eq=False)
class Column:
    """A property, variable or constraint, with one value for each point."""

    role: Role
    number: Number
    node: Any
    """The element that declares it; None for values whose number nothing declares."""
    name: str | None = None
    unit: NamedUnit = UNKNOWN
    compound: Substance | None = None
    phases: tuple[Phase, ...] = ()
    solvent: tuple[Substance, ...] = ()
    presentation: str | None = None
    method: str | None = None
    origin: Origin | None = None
    reference_phase: Phase | None = None
    catalysts: tuple[Substance, ...] = ()
    cells: Sequence[Any] = ()
    """The element with the value at each point, or None; empty for a constraint."""
    values: Values = ()

    @property
    def is_direct(self) -> bool:
        """Whether the values are the quantity itself, not differences, means or ratios."""
        return self.presentation in (None, DIRECT)


@opens_old_pickles
@dataclass(slots=True, eq=False)
class Block:
    position: int
    """Among the blocks of both kinds, from 1."""
    node: BlockNode
    components: tuple[Substance, ...]
    auxiliaries: tuple[Substance, ...]
    phases: tuple[Phase, ...]
    reaction: Reaction | None
    properties: list[Column]
    variables: list[Column]
    constraints: list[Column]
    property_values: Layout[PropertyValue]
    densities: Mapping[Hashable, set[tuple[Basis, float]]] | None = None
    """Those of the whole report by their conditions, if a composition may need them."""

    @property
    def size(self) -> int:
        return len(self.node.num_values)
