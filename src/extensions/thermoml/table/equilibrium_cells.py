"""The cells of a point's row in the kinds `lle`, `sle` and `ternary-vle`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeAlias

from ..data.blocks import Block
from ..data.phase_equilibria.joining import Point
from ..data.phase_equilibria.kinds import EUTECTIC, LLE, TERNARY_VLE, VAPOUR, Kind, solids
from ..data.phase_equilibria.mixtures import Mixture
from ..data.substances import Phase, Substance
from .columns import SEPARATOR

Cells: TypeAlias = dict[str, object]

TIE_LINE, BINODAL, CLOUD_POINT = "tie line", "binodal", "cloud point"
_STATE = {
    "T": ("temperature_K", "temperature_uncertainty_K"),
    "p": ("pressure_kPa", "pressure_uncertainty_kPa"),
}


def rows_of(point: Point, kind: Kind) -> list[Cells]:
    """Without the cells of the components and the paper. Those that are absent are null."""
    first, *others = point.entries
    row: Cells = {
        "phases": SEPARATOR.join(map(str, first.block.phases)),
        "origin": first.measured[0].origin,
        "dataset": first.block.position,
        "point": first.index + 1,
        "ambiguous": point.is_ambiguous,
    }
    if others:
        row["joined_dataset"], row["joined_point"] = others[0].block.position, others[0].index + 1
        places = [f"{each.block.position}:{each.index + 1}" for each in others[1:]]
        row["also_joined"] = SEPARATOR.join(places) or None
    for symbol, reading in point.state.items():
        value, uncertainty = _STATE[symbol]
        row[value], row[uncertainty] = reading.value, reading.uncertainty
    if kind is TERNARY_VLE:
        return [row | each for each in _vapour_liquid(point)]
    return [row | (_liquid_liquid(point) if kind is LLE else _solid_liquid(point))]


def _fractions(mixture: Mixture, pattern: str) -> Cells:
    row: Cells = {}
    for at, pair in enumerate(zip(mixture.fractions, mixture.uncertainties, strict=True)):
        name = pattern.format(at + 1)
        row[name], row[f"{name}_uncertainty"] = pair
    return row


def _vapour_liquid(point: Point) -> list[Cells]:
    """One for each liquid: where there are two, each is in equilibrium with the vapour."""
    shown = {name: mixture for name, mixture in point.mixtures.items() if mixture.has_fractions}
    vapour = _fractions(shown.pop(VAPOUR), "y_{}") if VAPOUR in shown else {}
    return [vapour | _fractions(liquid, "x_{}") for liquid in shown.values()] or [vapour]


def _liquid_liquid(point: Point) -> Cells:
    liquids = [each for each in point.mixtures.values() if each.is_whole]
    liquids.sort(key=lambda each: tuple(each.fractions), reverse=True)
    of_one_phase = BINODAL if liquids[0].is_measured else CLOUD_POINT
    row: Cells = {"point_type": TIE_LINE if len(liquids) == 2 else of_one_phase}
    for side, liquid in zip("ab", liquids, strict=False):
        row |= _fractions(liquid, f"x_{{}}_{side}")
    return row


def _solid_liquid(point: Point) -> Cells:
    (liquid,) = point.mixtures.values()
    block, components = point.entries[0].block, point.entries[0].components
    row = _fractions(liquid, "x_{}")
    # Those of the components in their order, so that papers agree; then the others.
    places: dict[Substance | None, int] = {each: at for at, each in enumerate(components)}
    phases = sorted(solids(block), key=lambda p: (places.get(p.compound, len(places)), str(p)))
    for number, phase in enumerate(phases, 1):
        compound = phase.compound if phase.compound in places else None
        without_compound = replace(phase, compound=None) if compound else phase
        row[f"solid_phase_{number}"] = str(without_compound)
        row[f"solid_compound_{number}"] = compound and compound.name
    names = [column.name or "" for entry in point.entries for column in entry.measured]
    has_every_solid = {phase.compound for phase in phases} == set(components)
    row["eutectic"] = has_every_solid or any(name.startswith(EUTECTIC) for name in names)
    if solute := _solute(block, phases):
        row["solute"] = solute.name
        row |= _without(liquid, components.index(solute))
    return row


def _solute(block: Block, phases: Sequence[Phase]) -> Substance | None:
    """The compound of the solids; if they name none, the only one outside the stated solvent."""
    candidates = {phase.compound for phase in phases}
    if candidates == {None}:
        columns = block.properties + block.variables + block.constraints
        solvent = {each for column in columns for each in column.solvent}
        candidates = {each for each in block.components if each not in solvent}
    solute, *others = candidates or {None}
    return solute if not others and solute in block.components else None


def _without(liquid: Mixture, solute: int) -> Cells:
    amounts = [0.0 if at == solute else x or 0.0 for at, x in enumerate(liquid.fractions)]
    if not (total := sum(amounts)):
        return {}
    # Rounded, so that the points in one solvent have equal numbers.
    return {f"solvent_x_{at + 1}": float(f"{x / total:.10g}") for at, x in enumerate(amounts)}
