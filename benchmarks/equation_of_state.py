"""A Helmholtz equation of state on arrays, against the fastest of CoolProp's Python routes."""

import os
import subprocess
import sys

import numpy as np
from CoolProp import CoolProp
from numpy._core._multiarray_umath import __cpu_dispatch__

from benchmarks.measure import Result, best_times, reference
from chemschema import thermoml

FLUIDS = {"Toluene": "spanwagner12nonpolar-toluene.xml", "R125": "helmholtz4general-r125.xml"}
POINTS = 100_000
SOLVED_POINTS = 10_000


def coolprop_routes(name, output, inputs, phase=CoolProp.iphase_not_imposed):
    """A loop over one state object, PropsSI on arrays, and fast_evaluate where it is supported."""
    (first_name, first), (second_name, second) = inputs.items()
    keys = [CoolProp.get_parameter_index(key) for key in (first_name, second_name, output)]
    pair = CoolProp.generate_update_pair(keys[0], 1.0, keys[1], 2.0)[0]
    state = CoolProp.AbstractState("HEOS", name)
    if phase != CoolProp.iphase_not_imposed:
        state.specify_phase(phase)
        first_name += "|gas"
    points = list(zip(first.tolist(), second.tolist(), strict=True))

    def loop():
        update, read, key = state.update, state.keyed_output, keys[2]
        return [update(pair, a, b) or read(key) for a, b in points]

    def on_arrays():
        return CoolProp.PropsSI(output, first_name, first, second_name, second, name)

    def in_one_call():
        values, status = np.empty((len(first), 1)), np.empty(len(first), dtype=np.int32)
        state.fast_evaluate(
            pair, first, second, np.array(keys[2:], np.int32), values, status, phase
        )
        return values[:, 0]

    try:
        in_one_call()
    except (AttributeError, ValueError, RuntimeError):
        return [loop, on_arrays]
    return [loop, on_arrays, in_one_call]


def compare(work, ours, routes, at_least=None):
    np.testing.assert_allclose(ours(), routes[0](), rtol=1e-6)
    own, *theirs = best_times(ours, *routes, rounds=3)
    return Result(work, min(theirs) / own, "x as fast as CoolProp", at_least=at_least)


def measure(name, file):
    molar_mass = CoolProp.PropsSI("M", name)
    report = thermoml.read(reference("equations", file))
    fluid = thermoml.fluid(report, molar_mass)
    random = np.random.default_rng(1)
    critical = fluid.critical_temperature

    # Above the critical temperature CoolProp can be told the phase, which spares it a search.
    hot = critical * random.uniform(1.01, 1.4, POINTS)
    density = fluid.reducing_density * random.uniform(0.01, 2.2, POINTS)
    yield compare(
        f"{name}: pressure from (T, density), {POINTS:,} points",
        lambda: fluid.pressure(hot, density),
        coolprop_routes(name, "P", {"Dmolar": density, "T": hot}, CoolProp.iphase_gas),
        at_least=8,
    )

    temperature = critical * random.uniform(0.6, 1.3, SOLVED_POINTS)
    pressure = 10 ** random.uniform(4, 7.3, SOLVED_POINTS)
    yield compare(
        f"{name}: density from (T, p), {SOLVED_POINTS:,} points",
        lambda: fluid.density(temperature, pressure),
        coolprop_routes(name, "Dmolar", {"P": pressure, "T": temperature}),
    )

    cool = critical * random.uniform(0.6, 0.99, SOLVED_POINTS)
    routes = coolprop_routes(name, "P", {"Q": np.zeros(SOLVED_POINTS), "T": cool})
    work = f"{name}: saturation, {SOLVED_POINTS:,} points"
    yield compare(work, lambda: fluid.saturation(cool).pressure, routes, at_least=2)
    # A new fluid finds its critical point and traces its curve, which CoolProp ships ready-made.
    unused = iter([thermoml.fluid(report, molar_mass) for _ in range(4)])
    yield compare(f"{work}, first call", lambda: next(unused).saturation(cool).pressure, routes)


def run():
    for name, file in FLUIDS.items():
        yield from measure(name, file)
        yield without_avx512(name)


def without_avx512(name):
    """numpy's exponential is five times as slow then. It chooses its routines when it is loaded."""
    wide = " ".join(each for each in __cpu_dispatch__ if "512" in each or each == "X86_V4")
    environment = {**os.environ, "NPY_DISABLE_CPU_FEATURES": wide}
    command = [sys.executable, "-m", "benchmarks.equation_of_state", name]
    ratio = float(subprocess.check_output(command, env=environment))
    return Result(f"{name}: pressure, without AVX-512", ratio, "x as fast as CoolProp", at_least=8)


if __name__ == "__main__":
    print(next(measure(sys.argv[1], FLUIDS[sys.argv[1]])).value)
