"""The points of a report's phase equilibria, joined from the blocks that they are split over."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from .blocks import Block, Column
from .phase_equilibria import joining
from .phase_equilibria.entries import entries
from .phase_equilibria.kinds import LIQUID, VAPOUR, VLE, Kind, Reason
from .phase_equilibria.mixtures import Reading
from .phase_equilibria.omissions import Value, omissions
from .substances import Substance

Symbol: TypeAlias = Literal["T", "p", "x", "y"]

_PHASES: dict[Symbol, str] = {"x": LIQUID, "y": VAPOUR}


class Equilibria:
    """The points of one kind in the blocks of one file."""

    def __init__(self, blocks: Iterable[Block], kind: Kind) -> None:
        self.kind = kind
        self.blocks = list(filter(kind.covers_block, blocks))
        """Those whose values are of this sort."""
        usable = (block for block in self.blocks if not kind.refusal(block))
        self._joined = joining.joined([e for block in usable for e in entries(block, kind)], kind)

    def points(self) -> list[joining.Point]:
        """Those that are complete enough for a row, in the order of the document."""
        return [each for each in self._joined if not self.kind.lack(each.state, each.mixtures)]

    def omissions(self) -> dict[Value, Reason]:
        """The values that are in none of the `points`."""
        return omissions(self.blocks, self._joined, self.kind)


@dataclass(slots=True, eq=False)
class Point:
    """A binary vapour-liquid point as one block's rows carry it. x and y are of `components[0]`."""

    block: Block
    index: int
    components: tuple[Substance, ...]
    readings: dict[Symbol, Reading]
    measured: list[Column]
    """The properties of `block` that are among the readings."""
    is_ambiguous: bool
    partner: Point | None = None


def binary_points(blocks: Sequence[Block]) -> list[Point]:
    """Two partners have the same readings."""
    points: list[Point] = []
    for point in Equilibria((block for block in blocks if len(block.phases) == 2), VLE).points():
        readings: dict[Symbol, Reading] = dict(point.state.items())
        for symbol, phase in _PHASES.items():
            mixture = point.mixtures.get(phase)
            if mixture and (fraction := mixture.fractions[0]) is not None:
                readings[symbol] = Reading(fraction, mixture.uncertainties[0])
        parts = [
            Point(e.block, e.index, e.components, readings, e.measured, point.is_ambiguous)
            for e in point.entries
        ]
        if len(parts) == 2:
            parts[0].partner, parts[1].partner = parts[1], parts[0]
        points += parts
    return points
