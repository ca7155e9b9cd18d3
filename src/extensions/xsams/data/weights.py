"""Statistical weights that follow from quantum numbers, for states that state none."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping

from ....generated.xsams import classes as xs
from ...common.formulas import atoms
from .contents import AnyState, tidy
from .quantum_numbers import QuantumNumber

# Elements whose main isotope has even numbers of protons and of neutrons, and so no spin.
_SPINLESS_ELEMENTS = frozenset(
    {"He", "C", "O", "Ne", "Mg", "Si", "S", "Ar", "Ca", "Ti", "Cr", "Fe", "Ni", "Zn", "Ge", "Se"}
)
_CHARGE = re.compile(r"[+-]+\d?$")
_ASYMMETRIC_CASES = frozenset({"nltcs", "nltos", "asymcs", "asymos"})
_CLOSED_LINEAR_CASES = frozenset({"dcs", "ltcs", "lpcs"})
_OPEN_LINEAR_CASES = frozenset({"hunda", "hundb", "ltos", "lpos"})
_AXIAL_MOMENTUM = re.compile(r"Lambda|l\d*")


def weight_from_momentum(state: AnyState, numbers: Mapping[str, QuantumNumber]) -> float | None:
    """2J + 1, or 2F + 1 for a hyperfine state; None if the state may be several of those.

    For a molecule this lacks the weight of its nuclear spins.
    """
    momentum = numbers.get("F", numbers.get("J"))
    if not isinstance(momentum, int | float) or not 0 <= momentum < math.inf:
        return None
    if isinstance(state, xs.AtomicState):
        return 1.0 if "M" in numbers else 2.0 * momentum + 1
    is_partly_coupled = "F" not in numbers and "F1" in numbers
    if is_partly_coupled or not _is_one_level(state, numbers):
        return None
    return 2.0 * momentum + 1


def _is_one_level(state: xs.MolecularState, numbers: Mapping[str, QuantumNumber]) -> bool:
    """A pair of levels, as of K, l or Lambda doubling, may be listed as one state."""
    case = tidy(state.case[0].case_id)
    if case in _ASYMMETRIC_CASES:
        return "Ka" in numbers and "Kc" in numbers
    if case not in _CLOSED_LINEAR_CASES and case not in _OPEN_LINEAR_CASES:
        return False
    if state.parity in ("even", "odd") or "parity" in numbers or "kronigParity" in numbers:
        return True
    if case in _OPEN_LINEAR_CASES and "Lambda" not in numbers:
        return False
    return all(value == 0 for name, value in numbers.items() if _AXIAL_MOMENTUM.fullmatch(name))


def nuclei_with_spin(
    formula: str | None, mass_numbers: list[int] | None
) -> dict[str, float] | None:
    """How many atoms of each element may have a nuclear spin; None if the formula is unclear.

    `mass_numbers` are those of the isotopes that are named, and None if they are not known.
    """
    counts = atoms(_CHARGE.sub("", formula or ""))
    if not counts:
        return None
    if mass_numbers is None or any(number % 2 for number in mass_numbers):
        return dict(counts)
    return {name: count for name, count in counts.items() if name not in _SPINLESS_ELEMENTS}
