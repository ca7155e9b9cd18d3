"""Stirred, flow and closed reactors, against closed forms and plain Cantera scripts."""

from math import exp, log, pi

import cantera as ct
import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq

from chemschema import rkd
from tests.extensions.rkd import files as f
from tests.extensions.rkd.files import edited, prop
from tests.extensions.rkd.simulation import toys
from tests.extensions.rkd.simulation.toys import apparatus, rows

pytestmark = pytest.mark.bundled_only

ATMOSPHERE = prop("pressure", "atm", 1)
TOY_GAS = f.mixture(A=0.1, HE=0.9)
HYDROGEN = f.mixture(H2=0.01, O2=0.01, N2=0.98)


def simulated(text, mechanism="h2o2.yaml", **options):
    found = rows(text, mechanism, **options)
    assert {row["status"] for row in found} == {"ok"}, found[0]["note"]
    return [row["simulated"] for row in found]


def amounts(*species, count=1):
    return [prop("composition", "ppm", [1] * count, name) for name in species]


def hydrogen(kelvin):
    gas = ct.Solution("h2o2.yaml")
    gas.TPX = kelvin, 101325, "H2:0.01, O2:0.01, N2:0.98"
    return gas


def stirred(gas, kelvin, *more):
    sizes = prop("residence time", "s", 0.2), prop("volume", "cm3", 30)
    state = ATMOSPHERE, gas, prop("temperature", "K", [kelvin])
    return f.document("jet stirred reactor measurement", *state, *sizes, *more)


def outlet(gas, kelvin, *more):
    state = ATMOSPHERE, gas, prop("temperature", "K", [kelvin]), prop("residence time", "ms", 2)
    return f.document("outlet concentration measurement", *state, *more)


def profile(gas, kelvin, times, *more):
    state = ATMOSPHERE, gas, prop("temperature", "K", kelvin), prop("time", "ms", list(times))
    return f.document("concentration time profile measurement", *state, *more)


def test_a_stirred_reactor_in_closed_form(tmp_path):
    step = toys.mechanism(tmp_path, ("A => B", 15, 0), heat=5000)
    molar = prop("concentration", "mol/cm3", [1e-7], "B")
    found = simulated(stirred(TOY_GAS, 1000, *amounts("A", "A B"), molar), step)
    assert found == approx([0.025, 0.1, 0.075 * toys.molar_density()], rel=1e-5)


@pytest.mark.parametrize("transfer", [0, 2])
def test_a_stirred_reactor_that_heats_itself(tmp_path, transfer):
    step = toys.mechanism(tmp_path, ("A => B", 2000, 6000), heat=5000)

    def converted(kelvin):
        return 0.1 * (1 - 1 / (1 + 0.2 * toys.arrhenius(2000, 6000, kelvin)))

    def balance(kelvin):
        flow = toys.molar_density(kelvin) * 30e-6 / 0.2
        gain = flow * toys.R * (5000 * converted(kelvin) - 2.5 * (kelvin - 1000))
        return gain - transfer * 50e-4 * (kelvin - 900)

    loss = (
        prop("global heat exchange coefficient", "W/m2/K", transfer),
        prop("exchange area", "cm2", 50),
        prop("environment temperature", "K", 900),
    )
    stated = loss if transfer else [apparatus("stirred reactor", "<type>adiabatic</type>")]
    found = simulated(stirred(TOY_GAS, 1000, *amounts("B"), *stated), step, thermal="isothermal")
    assert found == approx([converted(brentq(balance, 900, 1300))], rel=1e-4)


def test_two_steady_states_are_noted(tmp_path):
    step = toys.mechanism(tmp_path, ("A => B", 1e8, 20000), heat=25000)
    (row,) = rows(stirred(TOY_GAS, 600, *amounts("B")), step, thermal="adiabatic")
    assert row["simulated"] > 0.09
    assert "two steady states" in row["note"]


def test_hydrogen_in_a_stirred_reactor_of_fixed_volume():
    gas = hydrogen(950)
    source, sink = ct.Reservoir(gas, clone=True), ct.Reservoir(gas, clone=True)
    reactor = ct.IdealGasReactor(gas, energy="off", volume=30e-6, clone=True)
    inflow = ct.MassFlowController(source, reactor, mdot=lambda _: reactor.mass / 0.2)
    ct.PressureController(reactor, sink, primary=inflow, K=1e-5)
    ct.ReactorNet([reactor]).advance(20)
    found = simulated(stirred(HYDROGEN, 950, *amounts("H2", "H2O", "OH")))
    assert found == approx(reactor.phase["H2", "H2O", "OH"].X, rel=1e-3)


@pytest.mark.parametrize(
    ("kind", "options", "reactor", "energy"),
    [
        ("flow reactor", {}, ct.IdealGasConstPressureReactor, "off"),
        ("flow reactor", {"thermal": "adiabatic"}, ct.IdealGasConstPressureReactor, "on"),
        ("shock tube", {}, ct.IdealGasReactor, "on"),
    ],
)
def test_hydrogen_at_an_outlet(kind, options, reactor, energy):
    gas = hydrogen(1100)
    ct.ReactorNet([reactor(gas, energy=energy, clone=False)]).advance(0.002)
    found = simulated(outlet(HYDROGEN, 1100, *amounts("H2", "OH"), apparatus(kind)), **options)
    assert found == approx(gas["H2", "OH"].X, rel=1e-3)


def test_a_tube_with_a_temperature_profile(tmp_path):
    step = toys.mechanism(tmp_path, ("A => B", 5e4, 8000), heat=5000)
    places, kelvin = [0, 0.04, 0.07, 0.1], [400, 1000, 1100, 500]

    def per_metre(x):
        local = np.interp(x, places, kelvin)
        speed = 1e-6 / (pi * 0.001**2) * local / 300
        return toys.arrhenius(5e4, 8000, local) / speed

    expected = 0.1 * exp(-quad(per_metre, 0, 0.1, points=places)[0])
    along = prop("distance", "m", places), prop("temperature", "K", kelvin)
    parts = ATMOSPHERE, TOY_GAS, *f.TUBE, *amounts("A"), f.group(*along, id="dg2", link="1")
    inlet = prop("volumetric flow rate", "cm3/s", 1), prop("temperature", "K", 300)
    text = f.document("outlet concentration measurement", *parts, *inlet)
    assert 0.01 < expected < 0.09
    assert simulated(text, step) == approx([expected], rel=1e-4)


def test_hydrogen_against_time_with_its_temperature():
    gas = hydrogen(1100)
    expected = {0: [0.01, 1100]}
    net = ct.ReactorNet([ct.IdealGasConstPressureReactor(gas, clone=False)])
    for time in (0.5, 1, 3):
        net.advance(time / 1000)
        expected[time] = [gas["H2"].X[0], gas.T]
    times, heat = [3, 0, 1, 0.5, 1], prop("temperature", "K", [9] * 5)
    text = profile(HYDROGEN, 1100, times, *amounts("H2", count=5), heat)
    assert simulated(text) == approx([x for time in times for x in expected[time]], rel=1e-3)


def shifted(kind, target, times, amount=""):
    """A logistic curve that passes its middle at 40 ms, and the shift of the simulated one."""
    rate = 100 * 0.1 * toys.molar_density() / 1000
    made = [0.1 / (1 + exp(-rate * (time - 40))) for time in times]
    columns = {"A": [0.1 - x for x in made], "B": made}
    text = profile(
        f.mixture(A=0.099999, B=0.000001, HE=0.9),
        1000,
        times,
        *(prop("composition", "mole fraction", values, name) for name, values in columns.items()),
        f'<timeshift target="{target}" type="{kind}" {amount}/>',
    )
    return text, 0.04 - log(99999) / rate / 1000


@pytest.mark.parametrize(
    ("kind", "target", "times", "amount"),
    [
        ("half decrease", "A", range(30, 60), ""),
        ("relative decrease", "A", range(20, 60), 'amount="0.8"'),
        ("inflexion decrease", "A", range(20, 60), ""),
        ("half increase", "B", range(20, 140), ""),
        ("relative increase", "B", range(20, 140), 'amount="0.3"'),
        ("inflexion increase", "B", range(20, 60), ""),
    ],
)
def test_time_shifts(tmp_path, kind, target, times, amount):
    text, shift = shifted(kind, target, times, amount)
    found = rows(text, toys.mechanism(tmp_path, ("A + B => 2 B", 100, 0)))
    assert [row["time_shift"] for row in found] == approx([shift] * len(found), rel=1e-3)
    assert [row["simulated"] for row in found] == approx([r["measured"] for r in found], abs=1e-4)
    assert {row["note"] for row in found} == {None}


def test_a_profile_that_misses_the_level_of_its_shift_is_matched_elsewhere(tmp_path):
    text, shift = shifted("half decrease", "A", range(10, 35))
    row = rows(text, toys.mechanism(tmp_path, ("A + B => 2 B", 100, 0)))[0]
    assert row["time_shift"] == approx(shift, rel=1e-3)
    assert "does not pass the level" in row["note"]


@pytest.mark.filterwarnings("ignore::chemschema.DocumentWarning")
def test_a_time_shift_is_never_left_out(tmp_path):
    text, _ = shifted("half decrease", "A", range(30, 50))
    step = toys.mechanism(tmp_path, ("A + B => 2 B", 100, 0))
    slow = toys.mechanism(tmp_path, ("A + B => 2 B", 1e-6, 0), name="slow.yaml")
    one = rkd.simulate(rkd.cases(toys.read(text))[3], step).to_pylist()
    for found, status in (
        (one, "missing data"),
        (rows(edited(text, "half decrease", "halfway"), step), "missing data"),
        (rows(text, slow), "no ignition"),
    ):
        assert {(row["status"], row["simulated"]) for row in found} == {(status, None)}


@pytest.mark.parametrize("make", [f.stagnation_flame, f.micro_reactor, f.micro_outlet])
def test_the_types_that_remain(make):
    found = rows(make(), "h2o2.yaml")
    assert [(row["status"], row["simulated"]) for row in found] == [("unsupported", None)] * 2


@pytest.mark.parametrize(
    ("kind", "option", "expected"),
    [
        ("jet stirred reactor (adiabatic)", None, "perfectly stirred, adiabatic"),
        ("Adiabatic, fused silica", "isothermal", "perfectly stirred, adiabatic"),
        ("non adiabatic", None, "perfectly stirred, isothermal"),
        ("non-isothermal", "adiabatic", "perfectly stirred, adiabatic"),
        ("non-isothermal", None, None),
        ("isothermal or adiabatic", None, None),
    ],
)
def test_what_an_apparatus_says_of_heat_loss(tmp_path, kind, option, expected):
    text = f.document(
        "jet stirred reactor measurement",
        *(f.PRESSURE, f.mixture(A=0.1, HE=0.9), prop("temperature", "K", [1000])),
        *(prop("residence time", "ms", 200), prop("volume", "cm3", 30)),
        *(prop("composition", "percent", [1], "A"), toys.apparatus(kind)),
    )
    (row,) = toys.rows(text, toys.mechanism(tmp_path, ("A => B", 15, 0)), thermal=option)
    assert (row["model"], row["status"]) == (expected, "ok" if expected else "missing data")


@pytest.mark.parametrize(
    ("kind", "is_closed", "is_known"),
    [
        ("static reactor", True, True),
        ("Closed vessel", True, True),
        ("constant-volume batch reactor", True, True),
        ("constant pressure batch reactor", False, True),
        ("flow reactor (quartz)", False, True),
        ("photolysis cell", False, False),
    ],
)
def test_the_apparatus_decides_between_constant_volume_and_pressure(
    tmp_path, kind, is_closed, is_known
):
    """At constant pressure the gas gains 200 K, and expands by a fifth."""
    step = toys.mechanism(tmp_path, ("A => B", 1e5, 0), heat=5000)
    molar = prop("concentration", "mol/m3", [1], "B")
    (row,) = rows(profile(TOY_GAS, 1000, [5], molar, apparatus(kind)), step)
    assert row["simulated"] == approx(0.1 * toys.molar_density() / (1 if is_closed else 1.2))
    unknown = f"there is no model of the apparatus '{kind}', so the gas is {row['model']}"
    assert row["note"] == (None if is_known else unknown)


def test_a_fuel_or_a_measured_species_in_no_reaction(tmp_path):
    path = tmp_path / "bath.yaml"
    path.write_text(
        "phases: [{name: gas, thermo: ideal-gas, kinetics: gas, reactions: [{h2o2.yaml/reactions:"
        " all}], species: [{h2o2.yaml/species: all}, {gri30.yaml/species: [CO, CO2, NO]}]}]"
    )
    measured = amounts("H2", "CO2", "NO", "H2O NO", "N2")
    diluted = rows(outlet(f.mixture(H2=0.01, O2=0.01, CO2=0.98), 1100, *measured), path)
    assert [row["status"] for row in diluted] == ["ok"] * 2 + ["missing reaction"] * 3
    assert diluted[2]["note"] == "NO takes part in no reaction of the mechanism"
    (row,) = rows(stirred(f.mixture(H2=0.01, CO=0.01, O2=0.98), 1100, *amounts("H2")), path)
    assert (row["status"], row["note"][:3]) == ("missing reaction", "CO ")
