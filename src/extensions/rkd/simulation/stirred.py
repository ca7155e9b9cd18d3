"""The steady state of a jet-stirred reactor."""

from __future__ import annotations

from contextlib import suppress

import cantera as ct
import numpy as np

from ..cases.case import Case
from .apparatus import thermal_of
from .bench import Bench, Floats, burn, network, reservoir
from .outcomes import MISSING_DATA, NOT_CONVERGED, Log, NoResultError, Outcome

_TRANSFER = "global heat exchange coefficient"
_ROUND = 15
"""In residence times."""
_MOST_ROUNDS = 12
_MOST_STEPS = 20_000
"""In a round. Only an oscillation takes more."""


def stirred_reactor(bench: Bench, case: Case, log: Log) -> list[Outcome]:
    if not 0 < case.condition("residence time") < np.inf:
        raise NoResultError(MISSING_DATA, "the residence time must be above 0")
    thermal = "heat exchange"
    if _TRANSFER not in case.conditions:
        thermal = thermal_of(case, bench.options.thermal, "isothermal")
    log.model = f"perfectly stirred, {thermal}"
    bench.fill(case, log)
    gas, inlet, is_isothermal = bench.gas, bench.gas.state, thermal == "isothermal"
    # A reactor in a furnace is fed until it is steady; one that heats itself has been lit.
    is_lit = not is_isothermal
    state = _steady(bench, case, inlet, is_isothermal=is_isothermal, is_lit=is_lit)
    with suppress(ct.CanteraError, NoResultError):
        other = _steady(bench, case, inlet, is_isothermal=is_isothermal, is_lit=not is_lit)
        if not np.allclose(state, other, rtol=0.01, atol=1e-9):
            start = "burnt" if is_lit else "fresh"
            log.notes.append(
                f"there are two steady states, and this one is reached from {start} gas"
            )
    gas.state = state
    return bench.readings(case, log)


def _steady(
    bench: Bench, case: Case, inlet: Floats, *, is_isothermal: bool, is_lit: bool
) -> Floats:
    """The residence time is the reactor's mass over the mass flow."""
    gas, stay, volume = bench.gas, case.condition("residence time"), case.condition("volume")
    gas.state = inlet
    source, sink = reservoir(gas), reservoir(gas)
    wall = None
    if _TRANSFER in case.conditions:
        gas.TP = case.condition("environment temperature"), gas.P
        sink = reservoir(gas)
        gas.state = inlet
    if is_lit and is_isothermal:
        gas.equilibrate("TP")
    elif is_lit:
        burn(gas, isobaric=True)
    reactor = bench.reactor(isobaric=True, isothermal=is_isothermal)
    ct.MassFlowController(source, reactor, mdot=reactor.mass / stay)
    ct.MassFlowController(reactor, sink, mdot=reactor.mass / stay)
    if _TRANSFER in case.conditions:
        wall = ct.Wall(reactor, sink, A=case.condition("exchange area"))
    net = network(reactor)
    net.max_steps = _MOST_STEPS
    for _ in range(_MOST_ROUNDS):
        before = gas.state
        if wall is not None:
            # This reactor keeps its mass, not its volume, so the loss is scaled to its size.
            wall.heat_transfer_coeff = case.condition(_TRANSFER) * reactor.volume / volume
            net.reinitialize()
        net.advance(net.time + _ROUND * stay)
        if np.allclose(gas.state, before, rtol=1e-5, atol=1e-14):
            return gas.state
    message = f"the reactor is not steady after {_ROUND * _MOST_ROUNDS} residence times"
    raise NoResultError(NOT_CONVERGED, f"{message}, so it may oscillate")
