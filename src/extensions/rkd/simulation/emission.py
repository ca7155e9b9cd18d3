"""What stands in for the light of an excited species that a mechanism lacks."""

from __future__ import annotations

from ....generated.rkd.classes import IgnitionCriterion as Criterion
from ..cases.case import Case
from ..data.criteria import Ignition
from .bench import Bench
from .outcomes import MISSING_SPECIES, Log, NoResultError
from .species import ground_state_of

_BY_THE_PEAK = (Criterion.MAX, Criterion.RELATIVE_CONCENTRATION)
_LONG_LIVED = ("OH", "CO2", "NO")
"""These ground states outlast their light, so their peak comes far later, or never."""


def target_species(bench: Bench, case: Case, ignition: Ignition, name: str, log: Log) -> list[int]:
    """The species whose product is the signal of one target."""
    ground_state = ground_state_of(name)
    # A stand-in follows the light in time, but not in amount.
    if ground_state is None or bench.names.has(name) or ignition.type == Criterion.CONCENTRATION:
        return [bench.reacting(name, log.notes)]
    if ignition.type in _BY_THE_PEAK and ground_state in _LONG_LIVED:
        stand_ins = _precursors(bench, case, ground_state)
        described = "the product " + "".join(f"[{each}]" for each in stand_ins)
    else:
        stand_ins, described = (ground_state,), f"its ground state {ground_state}"
    if not stand_ins or not all(map(bench.names.has, stand_ins)):
        message = f"the mechanism has no {name}, and nothing that peaks when it does"
        raise NoResultError(MISSING_SPECIES, message)
    log.notes.append(f"the mechanism has no {name}, so {described} stands in")
    return [bench.reacting(each, log.notes) for each in stand_ins]


def _precursors(bench: Bench, case: Case, ground_state: str) -> tuple[str, ...]:
    """The light is quenched at once, so it follows the reaction that makes it. Empty if unknown."""
    if ground_state == "CO2":
        return "CO", "O"
    present = [bench.names.index(name, []) for name, amount in case.mixture.items() if amount]
    formulas = [bench.names.formula(index) for index in present]
    # With N2O, most OH* comes from H + N2O.
    if ground_state != "OH" or "O2" not in formulas or "N2O" in formulas:
        return ()
    atoms = [bench.gas.species(index).composition.keys() for index in present]
    has_hydrocarbon = any({"C", "H"} <= symbols for symbols in atoms)
    return ("CH", "O2") if has_hydrocarbon else ("O", "H")
