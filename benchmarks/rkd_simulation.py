"""Simulating RKD cases on one worker, against plain Cantera scripts that get the same numbers."""

import warnings
from dataclasses import replace

import cantera as ct
import numpy as np

import chemschema
from chemschema import rkd

from .measure import Result, best_times, corpus

UNIT = "x a plain Cantera script"
MECHANISM = "h2o2.yaml"
RUN_LENGTH = 10
"""In measured delays."""
RUN_LENGTH_FOR_A_PEAK = 1000
"""A shorter run could not tell the highest peak from the first."""


def run():
    gas = ct.Solution(MECHANISM)
    works = (
        ("a shock-tube point", _cases("x10000016_"), _delay, 0.01),
        ("the peak of a species", _peaks_of_oh(_cases("x10000016_")), _delay, 0.01),
        ("an RCM point", _cases("x40000012_6_"), _delay, 0.01),
        ("a flame", _cases("x20000002_")[4:12:4], _flame, 0.03),
        ("a burner flame", rkd.cases(_burner_document()), _burner, 0.01),
    )
    for work, cases, script, tolerance in works:

        def ours(cases=cases):
            return rkd.simulate(cases, MECHANISM)["simulated"].to_pylist()

        def theirs(cases=cases, script=script):
            return [script(gas, case) for case in cases]

        np.testing.assert_allclose(ours(), theirs(), rtol=tolerance)
        ours_time, plain_time = best_times(ours, theirs, rounds=3)
        yield Result(f"RKD: simulate {work}", ours_time / plain_time, UNIT, at_most=1.3)


def _cases(name):
    (path,) = [path for path in corpus("rkd") if path.name.startswith(name)]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", chemschema.DocumentWarning)
        return rkd.cases(rkd.read(path))


def _peaks_of_oh(cases):
    return [replace(case, ignition=rkd.Ignition(("OH",), "max")) for case in cases]


def _burner_document():
    """The corpus has no burner flame that a hydrogen mechanism covers."""
    return rkd.new_experiment(
        "burner stabilized flame speciation measurement",
        author="Example, A.",
        reference="Invented data",
        mixture={"H2": 0.2, "O2": 0.1, "Ar": 0.7},
        conditions=[
            rkd.Data("temperature", 350, "K"),
            rkd.Data("pressure", 1, "atm"),
            rkd.Data("flow rate", 0.03, "g cm-2 s-1"),
        ],
        columns=[
            rkd.Data("distance", [0.2], "mm"),
            rkd.Data("composition", [0.15], "mole fraction", species="H2O"),
        ],
    )


def _fill(gas, case):
    mixture = {name.upper(): fraction for name, fraction in case.mixture.items()}
    gas.TPX = case.temperature, case.pressure, mixture


def _delay(gas, case):
    """The steepest rise of the pressure or of OH, or the peak of OH."""
    _fill(gas, case)
    reactor, start = ct.IdealGasReactor(gas, volume=1.0, clone=False), 0.0
    network = ct.ReactorNet([reactor])
    if history := case.history("volume"):
        knots, volumes = np.array(history.coordinates), np.array(history.values)
        speeds = np.append(np.diff(volumes / volumes[0]) / np.diff(knots), 0.0)
        velocity = ct.Tabulated1(knots, speeds, method="previous")
        ct.Wall(reactor, ct.Reservoir(gas, clone=False), A=1.0, velocity=velocity)
        start = knots[volumes.argmin()]
    is_peak = case.ignition.type == "max"
    end = (
        start
        + (RUN_LENGTH_FOR_A_PEAK if is_peak else RUN_LENGTH) * case.measured("ignition delay").value
    )
    hydroxyl, is_pressure = gas.species_index("OH"), case.ignition.targets == ("p",)
    times, signal = [], []
    while network.time < end:
        times.append(network.step())
        signal.append(gas.P if is_pressure else gas.X[hydroxyl])
    if is_peak:
        return times[np.argmax(signal)] - start
    return times[np.gradient(signal, times).argmax()] - start


def _flame(gas, case):
    _fill(gas, case)
    flame = ct.FreeFlame(gas, width=0.03)
    flame.set_refine_criteria(ratio=3, slope=0.03, curve=0.06)
    flame.solve(loglevel=0, auto=True)
    return flame.velocity[0]


def _burner(gas, case):
    """Water, with the energy equation."""
    _fill(gas, case)
    flame = ct.BurnerFlame(gas, width=0.03)
    flame.burner.mdot = case.condition("flow rate")
    flame.set_refine_criteria(ratio=3, slope=0.03, curve=0.06)
    flame.solve(loglevel=0, auto=True)
    return np.interp(case.condition("distance"), flame.grid, flame.X[gas.species_index("H2O")])
