"""Ignition delays, against closed forms and against plain Cantera scripts on a fixed grid."""

from math import exp, log

import cantera as ct
import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq

from chemschema import rkd
from tests.extensions.rkd.files import edited, prop
from tests.extensions.rkd.simulation import toys
from tests.extensions.rkd.simulation.toys import delay_file, rows, trace

pytestmark = pytest.mark.bundled_only

MACHINE = "rapid compression machine"
HYDROGEN = {"H2": 0.04, "O2": 0.02, "Ar": 0.94}
STEEPEST_P = 'target="p" type="d/dt max"'


def delay(text, mechanism="h2o2.yaml", **options):
    (row,) = rows(text, mechanism, **options)
    assert row["status"] == "ok", row["note"]
    return row["simulated"]


def failure(text, mechanism="h2o2.yaml"):
    (row,) = rows(text, mechanism)
    assert (row["simulated"], row["deviation"]) == (None, None)
    return f"{row['status']}: {row['note']}"


# A -> B -> C at 1000/s and 250/s. B peaks when C rises fastest.
PEAK = log(4) / 750


def b(t):
    return 0.1 * 4 / 3 * (exp(-250 * t) - exp(-1000 * t))


def c(t):
    return 0.1 - 0.1 * exp(-1000 * t) - b(t)


@pytest.mark.parametrize(
    ("criterion", "expected"),
    [
        ('target="B" type="max"', PEAK),
        ('target="C" type="d/dt max"', PEAK),
        ('target="A;B" type="max"', log(2000 / 1250) / 750),
        ('target="C" type="baseline min intercept from d/dt"', PEAK - c(PEAK) / (250 * b(PEAK))),
        ('target="A" type="concentration" amount="2" units="percent"', log(5) / 1000),
        (
            'target="C" type="concentration" amount="1e-7" units="mol/cm3"',
            brentq(lambda t: c(t) * toys.molar_density() - 0.1, 0, 1),
        ),
        ('target="A" type="relative concentration" amount="0.95"', -log(0.95) / 1000),
        (
            'target="B" type="relative concentration" amount="0.5"',
            brentq(lambda t: b(t) - b(PEAK) / 2, 0, PEAK),
        ),
        (
            'target="C" type="relative concentration" amount="0.9"',
            brentq(lambda t: c(t) - 0.09, 0, 1),
        ),
    ],
)
def test_criteria_on_two_steps(tmp_path, criterion, expected):
    steps = toys.mechanism(tmp_path, ("A => B", 1000, 0), ("B => C", 250, 0))
    assert delay(delay_file(criterion), steps) == approx(expected, rel=2e-3)


def test_criteria_on_a_species_that_is_used_up(tmp_path):
    """A + B -> 2 B is the logistic curve: its steepest tangent spans 4/r between the baselines."""
    steps = toys.mechanism(tmp_path, ("A + B => 2 B", 1000, 0))
    rate = 1000 * 0.1 * toys.molar_density()
    middle, gas = log(999) / rate, {"A": 0.0999, "B": 0.0001, "HE": 0.9}
    for criterion, expected in {
        'target="A" type="baseline max intercept from d/dt"': middle - 0.499 * 4 / rate,
        'target="A" type="baseline min intercept from d/dt"': middle + 2 / rate,
        'target="B" type="baseline min intercept from d/dt"': middle - 0.499 * 4 / rate,
        'target="B" type="baseline max intercept from d/dt"': middle - 0.499 * 4 / rate,
        'target="A" type="d/dt max"': middle,
        'target="B" type="relative increase" amount="9"': log(999 / 99) / rate,
    }.items():
        assert delay(delay_file(criterion, gas=gas), steps) == approx(expected, rel=2e-3), criterion


@pytest.mark.parametrize("target", ["p", "T"])
def test_a_thermal_explosion(tmp_path, target):
    """At constant volume the gas gains 1000 K: dT/dt = k(T) (2000 K - T)."""
    step = toys.mechanism(tmp_path, ("A => B", 1e8, 15000), heat=15000)

    def time_to(kelvin):
        return quad(lambda t: 1 / (toys.arrhenius(1e8, 15000, t) * (2000 - t)), 1000, kelvin)[0]

    steepest = brentq(lambda t: 15000 / t**2 - 1 / (2000 - t), 1000, 1999)
    found = delay(delay_file(f'target="{target}" type="d/dt max"'), step)
    assert found == approx(time_to(steepest), rel=1e-3)
    found = delay(delay_file(f'target="{target}" type="relative increase" amount="0.1"'), step)
    assert found == approx(time_to(1100), rel=1e-3)


def test_a_pressure_rise_heats_the_gas_along_its_isentrope(tmp_path):
    step = toys.mechanism(tmp_path, ("A => B", 1e8, 15000))

    def reacted(time):
        return quad(lambda t: toys.arrhenius(1e8, 15000, 1000 * (1 + 50 * t) ** 0.4), 0, time)[0]

    expected = brentq(lambda time: reacted(time) - log(2), 0, 0.1)
    half = 'target="A" type="relative concentration" amount="0.5"'
    for rise in (
        prop("pressure rise", "ms-1", 0.05, kind="relative"),
        trace("pressure", "atm", range(21), [1 + 0.05 * t for t in range(21)]),
        trace("volume", "cm3", range(21), [7 * (1 + 0.05 * t) ** -0.6 for t in range(21)]),
    ):
        assert delay(delay_file(half, rise), step) == approx(expected, rel=3e-3)


def scripted(kelvin, atm, end, signal, volume=None):
    """Times and a signal, with the volume set by hand in many small isentropic steps."""
    gas = ct.Solution("h2o2.yaml")
    gas.TPX = kelvin, atm * 101325, "H2:0.04, O2:0.02, AR:0.94"
    reactor = ct.IdealGasReactor(gas, clone=False)
    net, start = ct.ReactorNet([reactor]), gas.volume_mass
    times, values = np.linspace(0, end, 1500), []
    for time in times[1:]:
        if volume:
            gas.SV = gas.s, start * volume(time - times[1] / 2)
            reactor.syncState()
        net.advance(time)
        values.append(signal(gas))
    return times[1:], np.array(values)


def test_hydrogen_in_a_shock_tube():
    times, hydroxyl = scripted(1100, 2, 8e-4, lambda gas: gas["OH"].X[0])
    slopes = np.gradient(hydroxyl, times)
    top = slopes.argmax()
    for criterion, expected in {
        'type="max"': times[hydroxyl.argmax()],
        'type="d/dt max"': times[top],
        'type="baseline min intercept from d/dt"': times[top] - hydroxyl[top] / slopes[top],
        'type="relative concentration" amount="0.5"': times[(hydroxyl > hydroxyl.max() / 2)][0],
    }.items():
        text = delay_file(f'target="OH" {criterion}', gas=HYDROGEN, kelvin=1100, atm=2)
        assert delay(text) == approx(expected, rel=0.01), criterion


STROKE = [0, 40, 41, 43, 45, 75], [600, 600, 400, 150, 100, 104]


def machine(*stroke, kelvin=360, kind=MACHINE):
    volumes = trace("volume", "cm3", *stroke)
    return delay_file(STEEPEST_P, volumes, gas=HYDROGEN, kelvin=kelvin, kind=kind)


def test_a_compression_machine_is_timed_from_the_end_of_compression():
    def volume(time):
        return np.interp(40 + time * 1000, *STROKE) / 600

    times, water = scripted(360, 1, 0.015, lambda gas: gas["H2O"].X[0], volume)
    expected = times[np.gradient(water).argmax()] - 0.005
    assert 0.001 < expected < 0.009
    assert delay(machine(*STROKE)) == approx(expected, rel=0.01)
    assert delay(machine([t - 45 for t in STROKE[0]], STROKE[1])) == approx(expected, rel=0.01)
    (row,) = rows(machine(*STROKE, kind=None), "h2o2.yaml")
    assert row["simulated"] == approx(expected, rel=0.01)
    assert "timed from the least volume" in row["note"]


def test_the_dip_of_a_reactive_history_is_not_the_end_of_compression():
    (row,) = rows(machine([*STROKE[0], 76], [*STROKE[1], 60]), "h2o2.yaml")
    assert row["simulated"] == approx(delay(machine(*STROKE)), rel=1e-3)
    assert "first minimum" in row["note"]


def test_a_jolt_of_the_wall_is_no_ignition():
    def shock_tube(*history):
        volumes = trace("volume", "cm3", *history)
        return delay_file(STEEPEST_P, volumes, gas=HYDROGEN, kelvin=1100, atm=2)

    jolted = shock_tube([0, 0.01, 0.0101, 0.0102, 5], [1, 1, 0.98, 1, 1])
    assert delay(jolted) == approx(delay(shock_tube([0, 5], [1, 1])), rel=5e-3)


@pytest.mark.parametrize("wait", [0.3, 7, 40, 2000])
def test_a_stroke_between_two_rests_is_not_stepped_over(wait):
    def after(rest):
        return delay(machine([0, rest, rest + 0.01, rest + 50], [6, 6, 1, 1]))

    assert after(wait) == approx(after(0.001), rel=1e-3)


@pytest.mark.parametrize("kelvin", [360, 250])
def test_an_ignition_after_the_history_of_a_machine_is_scored_at_its_end(kelvin):
    """One gas would ignite within 9 ms, and the other never."""
    short = [*STROKE[0][:-1], 45.8], STROKE[1]
    text = edited(machine(*short, kelvin=kelvin), "<x2>1<", "<x2>0.4<")
    result = rkd.simulate(toys.read(text), "h2o2.yaml", default_sigma=0.1)
    (row,) = result.to_pylist()
    assert (row["status"], row["simulated"], row["at_least"]) == ("no ignition", None, approx(8e-4))
    score = rkd.score(result)
    assert (score.value, score.bounded) == (approx((log(2) / 0.1) ** 2), 1)


def test_a_history_shorter_than_the_measured_delay_gives_a_bound_but_no_score():
    (row,) = rows(machine([*STROKE[0][:-1], 45.8], STROKE[1]), "h2o2.yaml", default_sigma=0.1)
    assert (row["at_least"], row["deviation"]) == (approx(8e-4), None)


def test_a_shock_tube_holds_the_last_volume_of_its_history():
    text = delay_file(STEEPEST_P, trace("volume", "cm3", [0, 0.01], [1, 1]), gas=HYDROGEN)
    (row,) = rows(text, "h2o2.yaml")
    assert (row["status"], "after the end of the history" in row["note"]) == ("ok", True)


@pytest.mark.filterwarnings("error")
def test_a_gas_that_gets_hotter_than_the_thermo_data_go():
    gas = ct.Solution("h2o2.yaml")
    gas.TPX = 1100, 1013250, "H2:2, O2:1"
    net = ct.ReactorNet([ct.IdealGasReactor(gas, clone=False)])
    while gas.T < 2200:
        net.step()
    text = delay_file(STEEPEST_P, gas={"H2": 2 / 3, "O2": 1 / 3}, kelvin=1100, atm=10)
    assert delay(text) == approx(net.time, rel=0.01)


def test_the_delay_does_not_depend_on_the_measured_one():
    texts = (delay_file('target="OH" type="max"', gas=HYDROGEN, ms=ms) for ms in (0.01, 1, 900))
    first, *others = map(delay, texts)
    assert others == approx([first] * 2, rel=1e-6)


def test_an_additive_that_is_used_up_early_is_no_ignition():
    gas = {"H2O2": 0.0001, "CH4": 0.05, "O2": 0.1, "Ar": 0.8499}
    solution = ct.Solution("gri30.yaml")
    solution.TPX = 1250, 1013250, {name.upper(): amount for name, amount in gas.items()}
    net = ct.ReactorNet([ct.IdealGasReactor(solution, clone=False)])
    while solution.T < 2200:
        net.step()
    text = delay_file('target="OH" type="d/dt max"', gas=gas, kelvin=1250, atm=10)
    assert delay(text, "gri30.yaml") == approx(net.time, rel=0.01)


@pytest.mark.parametrize("target", ["OH", "p", "T"])
@pytest.mark.parametrize(
    "criterion",
    ['"max"', '"d/dt max"', '"baseline min intercept from d/dt"', '"relative increase" amount="1"'],
)
def test_a_cold_mixture_gives_no_number(target, criterion):
    text = delay_file(f'target="{target}" type={criterion}', gas=HYDROGEN, kelvin=700, ms=0.3)
    is_undefined = target == "OH" and "increase" in criterion
    assert failure(text).startswith("unsupported" if is_undefined else "no ignition")


def test_other_failures(tmp_path):
    step = toys.mechanism(tmp_path, ("A => B", 1000, 0))
    assert failure(delay_file('target="B" type="max"'), step).startswith("criterion not met")
    assert failure(delay_file('target="B" type="d/dt max"'), step).startswith("criterion not met")
    assert failure(machine(*STROKE, kelvin=250)).startswith("no ignition")
    assert "before the end of compression" in failure(machine(*STROKE, kelvin=600))
    heated = trace("temperature", "K", [0, 1], [1000, 1100])
    assert failure(delay_file(STEEPEST_P, heated, gas=HYDROGEN)).startswith("unsupported")


@pytest.mark.filterwarnings("ignore::chemschema.DocumentWarning")
@pytest.mark.parametrize(
    ("text", "lost"),
    [
        (delay_file(STEEPEST_P, prop("pressure rise", "%/us", 2), gas=HYDROGEN), "pressure rise"),
        (edited(machine(*STROKE), '"cm3"', '"pints"'), "history"),
        (edited(machine(*STROKE), 'Link="all"', 'Link="first"'), "history"),
        (edited(machine(*STROKE), '"time"', '"instant"'), "history"),
    ],
    ids=["rise", "unit", "link", "time"],
)
def test_a_condition_that_cannot_be_read_is_not_dropped(text, lost):
    assert failure(text).startswith(f"missing data: the file's {lost} cannot be used")


@pytest.mark.filterwarnings("ignore::chemschema.DocumentWarning")
def test_a_condition_that_is_not_used_is_noted():
    text = delay_file(STEEPEST_P, prop("wall temperature", "K", 300), gas=HYDROGEN)
    assert rows(text, "h2o2.yaml")[0]["note"] == "the 'wall temperature' is not used"


@pytest.mark.parametrize("kelvin", [850, 900])
def test_a_history_that_holds_the_measured_ignition_does_not_hand_it_on(kelvin):
    for history in (
        trace("pressure", "atm", [0, 1.95, 2.05, 5], [10, 10, 40, 40]),
        trace("volume", "cm3", [0, 1.95, 2.05, 5], [10, 10, 4, 4], kind="reactive"),
    ):
        text = delay_file(STEEPEST_P, history, gas=HYDROGEN, kelvin=kelvin, atm=10, ms=2)
        assert failure(text).startswith("unsupported: the history has the jump of an ignition")


def test_a_steep_history_at_the_ignition_is_noted():
    history = trace("volume", "cm3", [0, 1.95, 2.05, 5], [10, 10, 7.5, 7.5])
    text = delay_file(STEEPEST_P, history, gas=HYDROGEN, kelvin=960, atm=1, ms=2)
    (row,) = rows(text, "h2o2.yaml")
    assert (row["status"], "steeply" in row["note"]) == ("ok", True)


@pytest.mark.parametrize(("target", "amount"), [("p", 0.1), ("T", 0.03)])
def test_a_pressure_rise_alone_is_no_relative_increase(target, amount):
    def text(kelvin):
        criterion = f'target="{target}" type="relative increase" amount="{amount}"'
        rise = prop("pressure rise", "ms-1", 0.05)
        return delay_file(criterion, rise, gas=HYDROGEN, kelvin=kelvin, atm=2)

    assert "the compression alone" in failure(text(900))
    assert delay(text(1100)) < 0.001


def test_a_history_that_starts_as_compressed_is_timed_from_its_start():
    def text(kind):
        drift = trace("volume", "cm3", [0, 0.1, 0.2, 5], [10, 9.99, 9.98, 10.5])
        return delay_file(STEEPEST_P, drift, gas=HYDROGEN, kelvin=1100, atm=2, kind=kind)

    assert delay(text(MACHINE)) == approx(delay(text("shock tube")), rel=1e-3)


def test_a_choice_between_two_minima_of_the_volume_is_noted():
    stroke = [0, 40, 41, 43, 45, 45.5, 46, 75], [600, 600, 400, 150, 100, 100.1, 99.9, 104]
    (row,) = rows(machine(*stroke), "h2o2.yaml")
    assert "0.001 s after one nearly as small" in row["note"]


@pytest.mark.filterwarnings("ignore::chemschema.DocumentWarning")
@pytest.mark.parametrize(("target", "amount"), [("H;OH", 1e-16), ("p", 0.11)])
def test_a_threshold_whose_unit_does_not_fit_the_signal(target, amount):
    criterion = f'target="{target}" type="concentration" amount="{amount}" units="mol/cm3"'
    assert "does not fit" in failure(delay_file(criterion, gas=HYDROGEN, kelvin=1200))


@pytest.mark.filterwarnings("ignore::chemschema.DocumentWarning")
@pytest.mark.parametrize("rate", ["INF", "NaN", "1e308"])
def test_a_pressure_rise_that_is_not_finite(rate):
    text = delay_file(STEEPEST_P, prop("pressure rise", "ms-1", rate), gas=HYDROGEN)
    assert failure(text).startswith("missing data: the pressure rise")


@pytest.mark.parametrize("slow", [1000, 10])
def test_a_later_peak_counts_if_it_is_higher(tmp_path, slow):
    """C has a burst from a trace of X, and a higher peak, by way of B, long after A has gone."""
    steps = ("X => C", 1e6, 0), ("A => B", 1e5, 0), ("B => Y", slow, 0), ("Y => C", slow, 0)
    path = toys.mechanism(tmp_path, *steps, ("C => Z", 1e5, 0), more="XYZ")
    gas = {"X": 1e-6, "A": 0.099999, "HE": 0.9}
    # Y peaks at 1/k, and each fast step adds its 10 us.
    expected = 1 / slow + 2e-5
    for criterion in ('"max"', '"relative concentration" amount="1"'):
        text = delay_file(f'target="C" type={criterion}', gas=gas)
        assert delay(text, path) == approx(expected, rel=2e-3)


def test_an_early_bump_is_no_peak_of_a_signal_that_ends_higher(tmp_path):
    steps = ("X => C", 1e6, 0), ("C + Y => Z + Z", 1e7, 0), ("A => B", 1e5, 0), ("B => C", 1e4, 0)
    path = toys.mechanism(tmp_path, *steps, more="XYZ")
    gas = {"X": 0.01, "Y": 0.01, "A": 0.1, "HE": 0.88}
    assert failure(delay_file('target="C" type="max"', gas=gas), path).startswith("criterion not")


def test_an_unknown_apparatus_is_noted():
    (row,) = rows(delay_file(STEEPEST_P, gas=HYDROGEN, kind="ballistic piston"), "h2o2.yaml")
    assert row["note"].endswith("'ballistic piston', so the gas is adiabatic, constant volume")
