"""What sets the kinds of equilibrium apart: their phases, and what a point of each needs."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Mapping, Sequence
from enum import StrEnum
from functools import lru_cache
from typing import Literal, TypeAlias

from ..blocks import Block, Column
from ..composition import MEASURES, Composition, Statement
from ..points import present
from ..substances import Phase
from .mixtures import Mixture

Symbol: TypeAlias = Literal["T", "p"]
States: TypeAlias = dict[tuple[str | None, str | None], Symbol]
"""The quantities, by name and unit, that are the temperature or the pressure of a point."""

AT_ONE_ATMOSPHERE = ("Normal boiling temperature", "Normal melting temperature")
PARTIAL_PRESSURE = "Partial pressure"
LIQUID, VAPOUR = "Liquid", "Gas"
EUTECTIC = "Eutectic"
SPECIAL_POINTS = ("Azeotropic", EUTECTIC, "Monotectic", "Lower", "Upper")
"""How the names of their compositions begin."""

_AIR = "Air at 1 atmosphere"
_VAPOURS = ("Gas", "Fluid (supercritical or subcritical phases)")
_BY_VOLUME = ("Amount concentration", "Mass concentration", "Volume fraction", "Volume ratio")


class Reason(StrEnum):
    """Why a value is in no point. The text follows a count."""

    COMPONENTS = "with too many components"
    PHASES = "with further phases, or phases that are not told apart"
    NO_FRACTIONS = "with no mole fractions"
    NO_PRESSURE = "with no total pressure"
    NO_TEMPERATURE = "with no temperature"
    OTHER_PHASE = "of the composition of another phase"
    SPECIAL = "of azeotropic, consolute or other special points"
    INVARIANT = "in a series where the phase rule allows one point"
    LIMIT = "with only a limit"
    REPEAT = "with a second value for the same point"
    NOT_STORED = "with mole fractions that only the files can settle"


def _states(temperatures: Sequence[str], pressures: Sequence[str] = ()) -> States:
    states: States = {(n, "K"): "T" for n in temperatures}
    states.update({(name, "kPa"): "p" for name in pressures})
    return states


_OF_BOILING = _states(
    ["Temperature", "Boiling temperature at pressure P", "Normal boiling temperature"],
    ["Pressure", "Vapor or sublimation pressure", "Phase boundary pressure"],
)
_OF_MANY_PHASES = _states(
    [
        "Triple point temperature",
        "Quadruple (quintuple) point temperature",
        "Monotectic temperature",
    ]
)
_OF_DEMIXING = _states(["Liquid-liquid equilibrium temperature"])
_OF_MELTING = _states(
    [
        "Solid-liquid equilibrium temperature",
        "Normal melting temperature",
        "Eutectic temperature",
        "Peritectic temperature",
    ]
)
_OF_SPECIAL_POINTS = _states(
    ["Azeotropic temperature", "Lower consolute temperature", "Upper consolute temperature"],
    ["Azeotropic pressure", "Lower consolute pressure", "Upper consolute pressure"],
)
_OF_ANY = _OF_BOILING | _OF_MANY_PHASES | _OF_DEMIXING | _OF_MELTING | _OF_SPECIAL_POINTS


def is_liquid(phase: str) -> bool:
    names = "Liquid", "Metastable liquid"
    return phase in names or phase.startswith(("Liquid mixture", "Solution"))


def is_solid(phase: str) -> bool:
    return phase.startswith(("Crystal", "Metastable crystal"))


def is_vapour(phase: str) -> bool:
    return phase in _VAPOURS


def phases_without_air(block: Block) -> list[Phase]:
    return [phase for phase in block.phases if phase.name != _AIR]


@lru_cache(maxsize=512)
def is_composition(name: str | None) -> bool:
    if name is None:
        return False
    return (
        name in MEASURES or " composition: " in name or name.startswith(("Ratio of", *_BY_VOLUME))
    )


def is_equilibrium_value(name: str | None, unit: str | None) -> bool:
    """Whether a property is a temperature, pressure or composition, and not, say, a density."""
    return (name, unit) in _OF_ANY or name == PARTIAL_PRESSURE or is_composition(name)


class Kind(ABC):
    """A kind of equilibrium, which has a kind of table."""

    name: str
    title: str
    component_counts: range
    states: States
    adopted: tuple[str, ...] = ()
    """The special points whose composition is that of the liquid."""
    shows_partial_phases = False
    """Whether a row holds the stated mole fractions of a phase that lacks the others."""
    splits_blocks = True
    """Whether a block's repeated compositions, and its different origins, are separate points."""
    weighs_all = True
    """As in `Mixtures`."""
    joins_set_compositions = False
    """Whether a composition that was set joins a measured one by temperature and pressure alone."""

    def covers(self, phases: Collection[str], components: int) -> bool:
        """Whether the values of a block are of this sort, so that they are shown or counted."""
        return components >= self.component_counts.start and self._is_among(phases)

    def covers_block(self, block: Block) -> bool:
        return self.covers([phase.name for phase in block.phases], len(block.components))

    def symbol(self, column: Column) -> Symbol | None:
        return self.states.get((column.name, column.unit.text)) if column.is_direct else None

    def statements(self, composition: Composition, phase: Phase) -> list[Statement]:
        ignored = tuple(name for name in SPECIAL_POINTS if name not in self.adopted)
        statements = composition.statements([phase], self.adopted) or []
        return [each for each in statements if not (each.column.name or "").startswith(ignored)]

    def refusal(self, block: Block) -> Reason | None:
        """Why no value of a block that it covers is in a point."""
        if len(block.components) not in self.component_counts:
            return Reason.COMPONENTS
        return None if self.shown_phases(block) is not None else Reason.PHASES

    @abstractmethod
    def shown_phases(self, block: Block) -> dict[str, Phase] | None:
        """Those whose composition is wanted, by the names under which blocks are compared."""

    @abstractmethod
    def setting(self, block: Block) -> frozenset[str]:
        """The phases, as blocks must have them in common to be joined."""

    @abstractmethod
    def lack(self, state: Collection[Symbol], mixtures: Mapping[str, Mixture]) -> Reason | None:
        """What keeps a point from being a row."""

    @abstractmethod
    def _is_among(self, phases: Collection[str]) -> bool: ...


class _VapourLiquid(Kind):
    title = "vapour-liquid"
    shows_partial_phases = True

    def _is_among(self, phases: Collection[str]) -> bool:
        has_both = any(map(is_liquid, phases)) and any(map(is_vapour, phases))
        return has_both and not any(map(is_solid, phases))

    def shown_phases(self, block: Block) -> dict[str, Phase] | None:
        by_name = {str(phase): phase for phase in liquids(block)}
        if len(by_name) != len(block.phases) - 1:
            return None
        return by_name | {VAPOUR: next(p for p in block.phases if is_vapour(p.name))}

    def setting(self, block: Block) -> frozenset[str]:
        # One block may call the vapour a gas, and the next a supercritical fluid.
        return frozenset((*map(str, liquids(block)), VAPOUR))

    def lack(self, state: Collection[Symbol], mixtures: Mapping[str, Mixture]) -> Reason | None:
        if not any(mixture.is_whole for mixture in mixtures.values()):
            return Reason.NO_FRACTIONS
        shown = {name == VAPOUR for name, mixture in mixtures.items() if mixture.has_fractions}
        if len(state) + len(shown) >= 3:
            return None
        return Reason.NO_TEMPERATURE if "p" in state else Reason.NO_PRESSURE


class _BinaryVapourLiquid(_VapourLiquid):
    """Stored tables hold its points, so what counts as one must stay as it is."""

    name = "vle"
    component_counts = range(2, 3)
    states = _OF_BOILING
    splits_blocks = False
    weighs_all = False
    joins_set_compositions = True

    def shown_phases(self, block: Block) -> dict[str, Phase] | None:
        if len(block.phases) != 2:
            return None
        liquid, vapour = sorted(block.phases, key=lambda phase: is_vapour(phase.name))
        return {LIQUID: liquid, VAPOUR: vapour} if liquid.name == LIQUID else None

    def setting(self, block: Block) -> frozenset[str]:
        return frozenset((LIQUID, VAPOUR))


class _TernaryVapourLiquid(_VapourLiquid):
    name = "ternary-vle"
    component_counts = range(3, 4)
    states = _OF_BOILING | _OF_MANY_PHASES


class _Condensed(Kind):
    most_liquids: int

    def refusal(self, block: Block) -> Reason | None:
        return super().refusal(block) or (Reason.INVARIANT if _is_false_series(block) else None)

    def shown_phases(self, block: Block) -> dict[str, Phase] | None:
        shown = {str(phase): phase for phase in liquids(block)}
        if len(shown) < len(liquids(block)):
            return None
        if len(shown) > self.most_liquids:
            composition = Composition(block)
            shown = {name: p for name, p in shown.items() if self.statements(composition, p)}
        return shown if len(shown) <= self.most_liquids else None

    def setting(self, block: Block) -> frozenset[str]:
        return frozenset(map(str, phases_without_air(block)))

    def lack(self, state: Collection[Symbol], mixtures: Mapping[str, Mixture]) -> Reason | None:
        if not any(mixture.is_whole for mixture in mixtures.values()):
            return Reason.NO_FRACTIONS
        if len(mixtures) > self.most_liquids:
            return Reason.PHASES
        return None if "T" in state else Reason.NO_TEMPERATURE


class _LiquidLiquid(_Condensed):
    name = "lle"
    title = "liquid-liquid"
    component_counts = range(2, 4)
    states = _OF_BOILING | _OF_MANY_PHASES | _OF_DEMIXING
    most_liquids = 2

    def _is_among(self, phases: Collection[str]) -> bool:
        return sum(map(is_liquid, phases)) > 1


class _SolidLiquid(_Condensed):
    name = "sle"
    title = "solid-liquid"
    component_counts = range(2, 5)
    states = _OF_BOILING | _OF_MANY_PHASES | _OF_MELTING
    # NIST files the composition of a eutectic under one of its crystals.
    adopted = (EUTECTIC,)
    most_liquids = 1

    def _is_among(self, phases: Collection[str]) -> bool:
        return any(map(is_liquid, phases)) and any(map(is_solid, phases))

    def shown_phases(self, block: Block) -> dict[str, Phase] | None:
        return super().shown_phases(block) if len(solids(block)) <= MOST_SOLIDS else None


def liquids(block: Block) -> list[Phase]:
    return [phase for phase in block.phases if is_liquid(phase.name)]


def solids(block: Block) -> list[Phase]:
    return [phase for phase in block.phases if is_solid(phase.name)]


def _is_false_series(block: Block) -> bool:
    """Whether a condition varies at one pressure, though the phases leave nothing free.

    Calorimetry finds the eutectic temperature in samples of any composition, and files give that
    composition as the liquid's.
    """
    count = len(block.components)
    condensed = solids(block) + liquids(block)
    is_named = any("tectic temperature" in (each.name or "") for each in block.properties)
    if not (solids(block) and len(condensed) > count) and not (is_named and count == 2):
        return False
    varying = list(_varying(block))
    return bool(varying) and "Pressure" not in varying


def _varying(block: Block) -> Iterator[str | None]:
    for column in block.variables:
        if len(set(present(column.values))) > 1:
            yield column.name


MOST_SOLIDS = 4
VLE, TERNARY_VLE = _BinaryVapourLiquid(), _TernaryVapourLiquid()
LLE, SLE = _LiquidLiquid(), _SolidLiquid()
KINDS = {kind.name: kind for kind in (VLE, LLE, SLE, TERNARY_VLE)}
