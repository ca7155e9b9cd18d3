"""Rate coefficients and branching ratios, as the mechanism has them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from math import isclose, prod
from typing import NamedTuple

import cantera as ct

from ....runtime.problems import quote
from ...common.constants import ATMOSPHERE
from ..cases.case import Case
from ..data.reactions import ParsedReaction
from .bench import MOL_PER_KMOL, Bench
from .outcomes import MISSING_DATA, MISSING_REACTION, UNSUPPORTED, Log, NoResultError, Outcome

Side = tuple[int, ...]
"""Species by index, in order, and as often as they take part."""

_BY_TEMPERATURE_ALONE = (ct.ArrheniusRate, ct.BlowersMaselRate)
_NOTED_SHARE = 0.01


class Channel(NamedTuple):
    """One direction of a reaction in the mechanism."""

    number: int
    is_reverse: bool
    products: Side
    colliders: Side
    """The species that stand on both sides."""
    has_third_body: bool
    """Whether the rate is that of its law times the concentration of a third body."""
    is_plain: bool
    """Whether neither pressure nor bath gas bears on it."""
    efficiency: float = 1.0
    """Of a third body that counts as a reactant."""


def rate_coefficient(bench: Bench, case: Case, log: Log) -> list[Outcome]:
    log.model = "rate coefficient"
    if not (case.temperature or 0) > 0 or (case.pressure is not None and not case.pressure > 0):
        raise NoResultError(MISSING_DATA, "the temperature and pressure must be above 0")
    pressures = [case.pressure] if case.pressure else [ATMOSPHERE / 100, ATMOSPHERE * 100]
    by_pressure = [[_rate(bench, case, r, p, log) for r in case.reactions] for p in pressures]
    outcomes: list[Outcome] = []
    for value in case.measurements:
        is_ratio = value.name == "branching ratio"
        numbers = [rates[0] / sum(rates) if is_ratio else sum(rates) for rates in by_pressure]
        if not isclose(numbers[0], numbers[-1], rel_tol=1e-3):
            message = "the mechanism's value depends on the pressure, which the file does not give"
            raise NoResultError(MISSING_DATA, message)
        outcomes.append(log.found(numbers[0]))
    return outcomes


def _rate(bench: Bench, case: Case, reaction: ParsedReaction, pressure: float, log: Log) -> float:
    """In m, mol and s, at the order that the file states."""
    gas = bench.gas
    left, right = (
        Counter(bench.names.index(name, log.notes) for name in side)
        for side in (reaction.reactants, reaction.products or ())
    )
    reactants, products, colliders = _without_colliders(left, right)
    channels = [
        channel
        for channel in _channels(gas).get(reactants, [])
        if reaction.products is None or channel.products == products
    ]
    takes_all = reaction.products is None and not reaction.third_body
    if takes_all:
        channels += _giving_back(gas, reactants)
    if reaction.third_body or colliders:
        channels = [channel for channel in channels if not channel.is_plain] or channels
    bodies = reaction.order - len(reactants)
    is_plain = all(channel.is_plain for channel in channels)
    if bodies not in (0, 1) or (bodies and channels and is_plain and len(reactants) > 1):
        raise NoResultError(UNSUPPORTED, f"{quote(reaction.equation)} cannot be of this order")
    if is_plain:
        bath = {gas.species_name(0): 1.0}
        gas.TPX = case.temperature, pressure, bath
    else:
        named = reaction.third_body if reaction.third_body != "M" else None
        named = gas.species_name(colliders[0]) if colliders else named
        mixture = {named: 1.0} if named else case.mixture or {reaction.bath_gas or "": 1.0}
        if "" in mixture:
            raise NoResultError(
                MISSING_DATA, "the rate depends on the bath gas, which is not named"
            )
        gas.TPX = case.temperature, pressure, bench.fractions(mixture, log)
    if reaction.limit == "HP":
        channels = _for_one_collider(gas, channels)
    rate = sum(_channel_rate(gas, channel, reaction.limit) for channel in channels)
    if not rate > 0:
        raise NoResultError(MISSING_REACTION, f"the mechanism has no {quote(reaction.equation)}")
    if takes_all and not bodies:
        _note_collisions(gas, reactants, rate, log)
    return float(rate / gas.density_mole**bodies / MOL_PER_KMOL ** (reaction.order - 1))


def _giving_back(gas: ct.Solution, reactants: Side) -> Iterator[Channel]:
    """The channels that give one of the reactants back, such as CH2(S) + CO2 = CH2 + CO2."""
    for partner, channel in _without_one(gas, reactants):
        reaction, name = gas.reaction(channel.number), gas.species_name(partner)
        body = reaction.third_body
        # Cantera turns a species that stands on both sides into a third body, in most reactions.
        is_body = channel.has_third_body and reaction.third_body_name == name
        if body and is_body and not channel.colliders:
            efficiency = body.efficiency(name)
        elif channel.colliders == (partner,) and not body:
            efficiency = 1.0
        else:
            continue
        yield channel._replace(
            products=tuple(sorted((*channel.products, partner))),
            colliders=(),
            has_third_body=False,
            is_plain=isinstance(reaction.rate, _BY_TEMPERATURE_ALONE),
            efficiency=efficiency,
        )


def _note_collisions(gas: ct.Solution, reactants: Side, rate: float, log: Log) -> None:
    """A reactant is also one of the M that break the other up, but that is another reaction."""
    for partner, channel in _without_one(gas, reactants):
        reaction = gas.reaction(channel.number)
        body = reaction.third_body
        if body and body.name == "M" and channel.has_third_body and not reaction.orders:
            efficiency = body.efficiency(gas.species_name(partner))
            alone = channel._replace(has_third_body=False, efficiency=efficiency)
            if (share := _channel_rate(gas, alone, None) / rate) > _NOTED_SHARE:
                log.notes.append(
                    f"{reaction.equation} is not counted, though with M as"
                    f" {gas.species_name(partner)} it is {share:.2g} times this rate"
                )


def _without_one(gas: ct.Solution, reactants: Side) -> Iterator[tuple[int, Channel]]:
    """Each reactant, with each channel of the others."""
    for partner in sorted(set(reactants)):
        rest = list(reactants)
        rest.remove(partner)
        for channel in _channels(gas).get(tuple(rest), []):
            yield partner, channel


def _for_one_collider(gas: ct.Solution, channels: list[Channel]) -> list[Channel]:
    """Falloff curves for (+M) and (+AR) share one high-pressure limit, so they do not add up."""
    bodies = gas.third_body_concentrations
    curves = [c for c in channels if isinstance(gas.reaction(c.number).rate, ct.FalloffRate)]
    collider = {curve: gas.reaction(curve.number).third_body_name for curve in curves}
    # The last for each set of products has most of the bath gas.
    main = {c.products: collider[c] for c in sorted(curves, key=lambda c: bodies[c.number])}
    return [c for c in channels if c not in collider or collider[c] == main[c.products]]


def _channel_rate(gas: ct.Solution, channel: Channel, limit: str | None) -> float:
    """The rate of progress over the concentrations of the reactants, colliders apart."""
    number = channel.number
    reaction = gas.reaction(number)
    if reaction.orders:
        raise NoResultError(UNSUPPORTED, f"{reaction.equation} has orders of its own")
    law, colliders = reaction.rate, prod(gas.concentrations[list(channel.colliders)])
    is_termolecular = isinstance(law, _BY_TEMPERATURE_ALONE) and not channel.is_plain
    if isinstance(law, ct.FalloffRate) and limit and not law.chemically_activated:
        bodies = gas.third_body_concentrations[number]
        forward = law.low_rate(gas.T) * bodies if limit == "LP" else law.high_rate(gas.T)
    elif limit is None or (is_termolecular if limit == "LP" else channel.is_plain):
        forward = gas.forward_rate_constants[number] * channel.efficiency
        if channel.has_third_body:
            forward *= gas.third_body_concentrations[number]
    else:
        raise NoResultError(UNSUPPORTED, f"{reaction.equation} has no {limit} limit of its own")
    divisor = gas.equilibrium_constants[number] if channel.is_reverse else 1.0
    return float(forward * colliders / divisor)


@lru_cache(1)
def _channels(gas: ct.Solution) -> dict[Side, list[Channel]]:
    """By their reactants."""
    channels: dict[Side, list[Channel]] = {}
    for number, reaction in enumerate(gas.reactions()):
        for reactants, channel in _directions(gas, number, reaction):
            channels.setdefault(reactants, []).append(channel)
    return channels


def _directions(
    gas: ct.Solution, number: int, reaction: ct.Reaction
) -> Iterator[tuple[Side, Channel]]:
    left, right = (
        # A lumped reaction with fractions of a species matches no products, but is a channel.
        Counter({gas.species_index(s): int(n) for s, n in side.items() if n == int(n)})
        + Counter({-1 - gas.species_index(s): 1 for s, n in side.items() if n != int(n)})
        for side in (reaction.reactants, reaction.products)
    )
    reactants, products, colliders = _without_colliders(left, right)
    # A falloff reaction has its third body within its law.
    has_body = reaction.third_body is not None and reaction.third_body.mass_action
    by_pressure = not isinstance(reaction.rate, _BY_TEMPERATURE_ALONE)
    is_plain = not (has_body or colliders or by_pressure)
    yield reactants, Channel(number, False, products, colliders, has_body, is_plain)
    if reaction.reversible:
        yield products, Channel(number, True, reactants, colliders, has_body, is_plain)


def _without_colliders(left: Counter[int], right: Counter[int]) -> tuple[Side, Side, Side]:
    shared = left & right if left - right else Counter[int]()
    sides = (tuple(sorted(side.elements())) for side in (left - shared, right - shared, shared))
    reactants, products, colliders = sides
    return reactants, products, colliders
