"""The chemical equation of a ReactionData block."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import product

from ....generated.thermoml.classes import Participant, ReactionData
from ...common.bindings import original, view
from .fields import number, text
from .substances import Compounds, Substance, keys

_GASES = ("Gas", "Ideal gas", "Fluid", "Air")
_SOLIDS = ("Crystal", "Metastable crystal", "Glass")
_MOST_ASSIGNMENTS = 256
_COEFFICIENT_ROUNDING = 2e-3
_LARGEST_CHARGE = 10**6


@dataclass(frozen=True, slots=True)
class ReactionTerm:
    """One reactant or product."""

    substance: Substance
    coefficient: float | None
    """Negative for a reactant."""
    phase: str | None
    node: Participant = field(repr=False)
    """The element, which also has the standard state and the concentration."""

    def __str__(self) -> str:
        size = "?" if self.coefficient is None else f"{abs(self.coefficient):g}"
        charge = self.substance.charge
        ion = f"[{charge:+d}]" if charge else ""
        species = f"{self.substance.formula or self.substance.name}{ion}"
        return f"{size} {species} ({self.phase or '?'})".removeprefix("1 ")


@dataclass(frozen=True, slots=True)
class Reaction:
    """A chemical reaction, with its reactants and products."""

    participants: tuple[ReactionTerm, ...]
    type: str | None
    """Such as "Combustion with oxygen"."""
    electrons: int | None
    """How many an electrochemical reaction transfers."""
    solvent: tuple[Substance, ...]

    @property
    def equation(self) -> str:
        """Such as "CCaO3 (Crystal) = CaO (Crystal) + CO2 (Gas)"."""
        left = " + ".join(str(term) for term in self.participants if (term.coefficient or 0) < 0)
        right = [str(term) for term in self.participants if not (term.coefficient or 0) < 0]
        implied = "elements" if self.implies_elements else "?"
        return f"{left or implied} = {' + '.join(right) or '?'}"

    @property
    def implies_elements(self) -> bool:
        """Whether this is a formation that lists only its product, as ThermoData Engine does."""
        is_formation = (self.type or "").startswith("Formation of")
        return is_formation and all((term.coefficient or 0) > 0 for term in self.participants)

    def imbalance(self) -> dict[str, float] | None:
        """Products minus reactants, for each element and "charge" that does not balance.

        None where a formula or a coefficient is missing.
        """
        return _imbalance((term.substance, term.coefficient) for term in self.participants)

    def __str__(self) -> str:
        return self.equation


def resolve_reaction(block: ReactionData, compounds: Compounds) -> Reaction:
    substances = _substances(block.participant, compounds)
    terms = (
        ReactionTerm(substance, node.n_stoichiometric_coef, text(node.e_phase), original(node))
        for substance, node in zip(substances, block.participant, strict=True)
    )
    solvent = (each for node in block.solvent for each in compounds.find_all(node, substances))
    kind = text(block.e_reaction_type)
    return Reaction(tuple(terms), kind, block.n_electron_number, tuple(solvent))


def power(reaction: Reaction, name: str, solvent: Sequence[Substance]) -> float | None:
    """The n in the unit of an equilibrium constant, or None where the reaction does not tell.

    It counts the gases for partial pressures and the solutes for concentrations. Pure solids,
    pure liquids and the solvent enter the constant with an activity of one.
    """
    if not all(term.phase for term in reaction.participants):
        return None
    counted = [term for term in reaction.participants if _is(term, _GASES)]
    if not name.endswith("kPa^n"):
        if counted:
            return None
        fluid = [term for term in reaction.participants if not _is(term, _SOLIDS)]
        has_solution = any(_is(term, ("Solution",)) for term in fluid)
        counted = [
            term
            for term in fluid
            if term.substance not in solvent
            and not (has_solution and term.phase == "Liquid")
            and not (
                has_solution and view(term.node, Participant).e_standard_state == "Pure compound"
            )
        ]
    coefficients = [term.coefficient for term in counted if term.coefficient is not None]
    return round(sum(coefficients), 9) if 0 < len(coefficients) == len(counted) else None


def _is(term: ReactionTerm, phases: tuple[str, ...]) -> bool:
    return (term.phase or "").startswith(phases)


def _substances(nodes: Sequence[Participant], compounds: Compounds) -> list[Substance]:
    """Where numbers are repeated, the one choice of compounds that balances is the one meant."""
    choices = [compounds.candidates(keys(node), number(node, "n_sample_nm")) for node in nodes]
    if 1 < math.prod(map(len, choices)) <= _MOST_ASSIGNMENTS:
        coefficients = [node.n_stoichiometric_coef for node in nodes]
        possible = [
            (choice, imbalance)
            for choice in product(*choices)
            for terms in [zip(map(compounds.substance, choice), coefficients, strict=True)]
            if not (imbalance := _imbalance(terms))
        ]
        if len(possible) == 1 and possible[0][1] is not None:
            taken = list(zip(nodes, possible[0][0], strict=True))
            for node, compound in taken:
                if len(compounds.candidates(keys(node))) > 1:
                    compounds.report_repeated(keys(node), node, compound)
            return [compounds.member(node, compound) for node, compound in taken]
    return [compounds.member(node) for node in nodes]


def _imbalance(terms: Iterable[tuple[Substance, float | None]]) -> dict[str, float] | None:
    net: defaultdict[str, float] = defaultdict(float)
    turnover: defaultdict[str, float] = defaultdict(float)
    for substance, coefficient in terms:
        atoms = substance.atoms
        if atoms is None or coefficient is None or abs(substance.charge) > _LARGEST_CHARGE:
            return None
        for element, count in (*atoms.items(), ("charge", substance.charge)):
            net[element] += coefficient * count
            turnover[element] += abs(coefficient * count)
    return {
        element: excess
        for element, excess in net.items()
        if abs(excess) > min(_COEFFICIENT_ROUNDING * turnover[element], 0.1)
    }
