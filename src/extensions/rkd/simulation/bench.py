"""Set up Cantera's gas and reactors for one case."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import TypeAlias

import cantera as ct
import numpy as np
from numpy.typing import NDArray

from ....runtime.problems import quote
from ...units import rkd as units
from ..cases.case import Case
from ..data.mixtures import LARGEST_ROUNDING, overall
from ..data.uncertainties import Value
from .mechanisms import Mechanism, gas_of
from .noble_gases import LENNARD_JONES
from .options import Options
from .outcomes import MISSING_DATA, MISSING_REACTION, UNSUPPORTED, Log, NoResultError, Outcome
from .species import SpeciesNames

Floats: TypeAlias = NDArray[np.float64]

MOL_PER_KMOL = 1000.0
_UNNOTED_ROUNDING = 1e-3
_HOTTEST = 6000.0
_MOST_STEPS = 100_000
_DILUENTS = (*LENNARD_JONES, "N2", "CO2", "H2O", "CF4", "F6S")
"""The formulas of gases that may rightly take part in no reaction."""


class Bench:
    def __init__(self, mechanism: Mechanism, options: Options, cases: Sequence[Case]) -> None:
        self.options = options
        self.gas = gas_of(mechanism)
        self.names = SpeciesNames(self.gas, options.species, mechanism.name)
        self._added: tuple[str, ...] = ()
        self._inflow: set[int] = set()
        if options.add_noble_gases:
            lacking = {name for name in set(_gases_named(cases)) if not self.names.has(name)}
            self._added = tuple(sorted(LENNARD_JONES.keys() & map(str.capitalize, lacking)))
        if self._added:
            self.gas = gas_of(mechanism, self._added)
            self.names = SpeciesNames(self.gas, options.species, mechanism.name)

    def fill(self, case: Case, log: Log, temperature: float | None = None) -> None:
        """Put the gas in the initial state."""
        temperature = temperature or case.temperature
        if not case.mixture and case.streams:
            raise NoResultError(UNSUPPORTED, "RKD does not say in what ratio the streams mix")
        if case.streams and case.mixture != overall({k: dict(v) for k, v in case.streams.items()}):
            names = ", ".join(map(quote, case.streams))
            log.notes.append(f"the file also has the streams {names}, which may not be included")
        if not (0 < (temperature or 0) < np.inf and 0 < (case.pressure or 0) < np.inf):
            raise NoResultError(MISSING_DATA, "the temperature and pressure must be above 0")
        assert temperature and case.pressure
        self.gas.TPX = temperature, case.pressure, self.fractions(case.mixture, log)
        for index in np.flatnonzero(self.gas.X).tolist():
            if self.names.formula(index) not in _DILUENTS:
                self._require_reaction(index)
        self._inflow = set(np.flatnonzero(self.gas.X).tolist())

    def fractions(self, mixture: Mapping[str, float], log: Log) -> Floats:
        total = sum(mixture.values())
        if not abs(total - 1) <= LARGEST_ROUNDING + 1e-12 or min(mixture.values()) < 0:
            fault = "include a negative one" if abs(total - 1) < 1e-3 else f"sum to {total:.4g}"
            raise NoResultError(MISSING_DATA, f"the mole fractions {fault}")
        if abs(total - 1) > _UNNOTED_ROUNDING:
            log.notes.append(f"the mole fractions sum to {total:.4g}, and are scaled to 1")
        fractions = np.zeros(self.gas.n_species)
        for name, fraction in mixture.items():
            if fraction:
                fractions[self.names.index(name, log.notes)] += fraction
        log.notes += [
            f"{symbol} is added as an inert gas, with each reaction's default collision efficiency"
            for symbol in self._added
            if fractions[self.gas.species_index(symbol)]
        ]
        return fractions

    def reacting(self, name: str, notes: list[str]) -> int:
        """The index of a species whose change is to be timed."""
        index = self.names.index(name, notes)
        self._require_reaction(index)
        return index

    def reactor(self, *, isobaric: bool, isothermal: bool = False) -> ct.Reactor:
        """It shares the gas, which then has the reactor's state after each step."""
        classes: tuple[type[ct.Reactor], ...] = (ct.Reactor, ct.ConstPressureReactor)
        if self.gas.thermo_model == "ideal-gas":
            classes = (ct.IdealGasReactor, ct.IdealGasConstPressureReactor)
        reactor = classes[isobaric](self.gas, energy="off" if isothermal else "on", clone=False)
        reactor.volume = 1.0
        return reactor

    def readings(self, case: Case, log: Log) -> list[Outcome]:
        """The gas as it is now, in the terms of each measurement."""
        return [self._reading(value, log) for value in case.measurements]

    def _reading(self, value: Value, log: Log) -> Outcome:
        if value.name == "temperature":
            return log.found(self.gas.T)
        notes: list[str] = []
        try:
            if value.species is None:
                raise NoResultError(MISSING_DATA, f"the {value.name} names no species")
            parts = self.names.summed(value.species, notes)
            for index in set(parts) - self._inflow:
                self._require_reaction(index)
        except NoResultError as failure:
            return log.failed(failure)
        amount = float(self.gas.X[parts].sum())
        if value.unit == units.CONCENTRATION:
            amount *= self.gas.density_mole * MOL_PER_KMOL
        # The solver may leave a species that has gone a little below zero.
        return log.found(max(amount, 0.0), *notes)

    def _require_reaction(self, index: int) -> None:
        if index not in _reacting_species(self.gas):
            message = f"{self.gas.species_name(index)} takes part in no reaction of the mechanism"
            raise NoResultError(MISSING_REACTION, message)


def _gases_named(cases: Sequence[Case]) -> Iterator[str]:
    for case in cases:
        yield from (name for name, fraction in case.mixture.items() if fraction)
        for reaction in case.reactions:
            yield from (*reaction.reactants, reaction.third_body or "", reaction.bath_gas or "")


@lru_cache(1)
def _reacting_species(gas: ct.Solution) -> set[int]:
    """Those that a reaction makes or uses up, which a mere collider is not."""
    names: set[str] = set()
    for reaction in gas.reactions():
        left, right = reaction.reactants, reaction.products
        names.update(name for name in left | right if left.get(name) != right.get(name))
    return set(map(gas.species_index, names))


def network(reactor: ct.Reactor) -> ct.ReactorNet:
    reactor_net = ct.ReactorNet([reactor])
    # Excited radicals peak at mass fractions of 1e-12.
    reactor_net.rtol, reactor_net.atol = 1e-8, 1e-17
    reactor_net.max_steps = _MOST_STEPS
    return reactor_net


def burn(gas: ct.Solution, *, isobaric: bool) -> None:
    """To adiabatic equilibrium, but within the thermo data. Beyond, Cantera is slow and warns."""
    state, pressure, energy = gas.state, gas.P, gas.h if isobaric else gas.u
    hottest = min(gas.max_temp - 1, _HOTTEST)
    if isobaric:
        gas.TP = hottest, pressure
    else:
        gas.TD = hottest, gas.density
    gas.equilibrate("TP" if isobaric else "TV")
    if (gas.h if isobaric else gas.u) > energy:
        gas.state = state
        gas.equilibrate("HP" if isobaric else "UV")


def reservoir(gas: ct.Solution) -> ct.Reservoir:
    """With the gas's state, in a phase of its own. A clone would load all reactions again."""
    present = np.flatnonzero(gas.X)
    own = ct.Solution(thermo=gas.thermo_model, species=[gas.species(int(k)) for k in present])
    own.TPX = gas.T, gas.P, gas.X[present]
    return ct.Reservoir(own, clone=False)
