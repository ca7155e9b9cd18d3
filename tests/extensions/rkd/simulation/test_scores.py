"""The rows, the deviations and the score, on a reactor whose outlet is known: 2.5 % A, 7.5 % B."""

from math import log

import pyarrow as pa
import pytest
from pytest import approx

import chemschema
from chemschema import ChemSchemaError, DocumentWarning, rkd
from tests.extensions.rkd import files as f
from tests.extensions.rkd.files import deviation, edited, prop, uncertainty
from tests.extensions.rkd.simulation import toys


@pytest.fixture
def step(tmp_path):
    return toys.mechanism(tmp_path, ("A => B", 15, 0))


def reactor(*more, kelvin=(1000, 1100)):
    sizes = prop("residence time", "ms", 200), prop("volume", "cm3", 30)
    state = f.PRESSURE, f.mixture(A=0.1, HE=0.9), prop("temperature", "K", list(kelvin))
    return f.document("jet stirred reactor measurement", *state, *sizes, *more)


def percent(species, *values):
    return prop("composition", "percent", list(values), species)


def simulate(text, mechanism, **options):
    return rkd.simulate(toys.read(text), mechanism, **options)


def test_a_row(step):
    text = reactor(percent("A", 2, 3), deviation("composition", "ppm", 5000, "A", sigmarange=2))
    table = simulate(text, step, source_file="x.xml")
    assert table.to_pylist()[1] == {
        "source_file": "x.xml",
        "group": "dg1",
        "point": 2,
        "property": "composition",
        "species": "A",
        "temperature": 1100,
        "pressure": 202650,
        "equivalence_ratio": None,
        "residence_time": 0.2,
        "time": None,
        "mixture": [("A", 0.1), ("HE", 0.9)],
        "measured": 0.03,
        "simulated": approx(0.025),
        "sigma": 0.0025,
        "unit": "mol/mol",
        "deviation": approx(-2, rel=1e-5),
        "scale": "linear",
        "status": "ok",
        "note": None,
        "model": "perfectly stirred, isothermal",
        "time_shift": None,
        "experiment_type": "jet stirred reactor measurement",
        "mechanism": str(step),
        "at_least": None,
    }
    assert chemschema.quantity(table, "simulated").m_as("percent") == approx([2.5, 2.5])


@pytest.mark.parametrize(
    ("errors", "expected"),
    [
        ([deviation("composition", "unitless", 0.1, "A")], [log(1.25) / 0.1, log(0.5) / 0.1]),
        ([uncertainty("composition", "ppm", 10000, "A", sigmarange=2)], [1, -5]),
        ([uncertainty("composition", "ppm", 10000, "A")], [None, None]),
        ([deviation("composition", "ppm", 0, "A")], [None, None]),
        (
            [
                uncertainty("composition", "ppm", 1000, "A", sigmarange=1, bound="plus"),
                uncertainty("composition", "ppm", 5000, "A", sigmarange=1, bound="minus"),
            ],
            [5, -5],
        ),
        (
            [
                uncertainty("composition", "ppm", 1, "A", sigmarange=1),
                deviation("composition", "ppm", 5000, "A"),
            ],
            [1, -5],
        ),
    ],
)
def test_deviations(step, errors, expected):
    found = simulate(reactor(percent("A", 2, 5), *errors), step)["deviation"].to_pylist()
    assert found == [value and approx(value, rel=1e-5) for value in expected]


def test_a_sigma_in_mole_fraction_on_a_concentration(step):
    molar = prop("concentration", "mol/m3", [0.5, 0.5], "A")
    with pytest.warns(DocumentWarning):
        row = simulate(reactor(molar, deviation("composition", "ppm", 1000, "A")), step).to_pylist()
    assert row[0]["sigma"] == approx(0.001 * toys.molar_density(1000, 202650))
    assert "p/RT" in row[0]["note"]


def test_a_default_sigma_is_noted(step):
    row = simulate(reactor(percent("A", 2, 5)), step, default_sigma=0.2).to_pylist()[0]
    assert (row["sigma"], row["deviation"]) == approx((0.004, log(1.25) / 0.2), rel=1e-5)
    assert (row["scale"], row["note"]) == ("log", "sigma is the default")


def test_each_series_has_the_same_weight_however_long(step):
    sigmas = [deviation("composition", "ppm", 5000, name) for name in ("A", "X")]
    long = reactor(percent("A", 2, 3, 1.5), percent("X", 0, 0, 0), *sigmas, kelvin=(900, 950, 990))
    relative = deviation("composition", "unitless", 0.5, "B")
    short = reactor(percent("B", 15, 0), percent("A", 1, 1), relative)
    tables = [simulate(text, step, source_file=name) for name, text in (("a", long), ("b", short))]
    score = rkd.score(pa.concat_tables(tables))
    of_long, of_short = (1 + 1 + 4) / 3, (log(2) / 0.5) ** 2
    assert score.value == approx((of_long + of_short) / 2, rel=1e-5)
    assert [part.value for part in score.by_file.values()] == approx([of_long, of_short], rel=1e-5)
    assert str(score) == (
        "score 1.961 from 4 points in 2 series; left out:"
        " 3 missing species, 2 without sigma, 1 not above 0 on a log scale"
    )


def test_mechanisms_are_compared_on_the_points_that_both_solved(tmp_path):
    step = toys.mechanism(tmp_path, ("A => B", 15, 0), ("C => B", 1, 0))
    sigmas = [deviation("composition", "ppm", 5000, name) for name in ("A", "C")]
    text = reactor(percent("A", 2, 3), percent("C", 5, 5), *sigmas)
    other = toys.mechanism(tmp_path, ("A => B", 20, 0), name="other.yaml")
    other.write_text(edited(other.read_text(), "name: C", "name: D"))
    tables = [simulate(text, mechanism) for mechanism in (step, other)]
    assert rkd.score(tables[0]).value == approx((1 + 100) / 2, rel=1e-5)
    first, second = rkd.compare(*tables)
    assert (first.value, second.value) == approx((1, (0 + 4) / 2), rel=1e-5)
    assert (first.left_out, second.left_out) == ({"not solved by all": 2}, {"missing species": 2})
    assert rkd.compare(pa.concat_tables(tables)) == [first, second]
    with pytest.raises(ChemSchemaError, match="use compare"):
        rkd.score(pa.concat_tables(tables))
    with pytest.raises(ChemSchemaError, match="expected a table that simulate gave"):
        rkd.score(chemschema.table(toys.read(text)))


def test_a_measurement_that_has_no_case_still_has_its_row(step):
    text = reactor(percent("A", 2, 3), prop("composition", "mg", [1, 1], "B"))
    with pytest.warns(DocumentWarning):
        found = simulate(edited(text, "<x1>1000</x1>", ""), step).to_pylist()
    assert [(row["point"], row["species"], row["measured"], row["status"]) for row in found] == [
        (1, "A", 0.02, "missing data"),
        (1, "B", None, "missing data"),
        (2, "A", 0.03, "ok"),
        (2, "B", None, "missing data"),
    ]
    assert "temperature" in found[0]["note"]
    assert "'mg'" in found[3]["note"]


@pytest.mark.parametrize(
    ("old", "new"),
    [(">0.9<", ">0.5<"), (">1000<", ">-5<"), (">200<", ">NaN<"), (">2</value", ">0</value")],
)
def test_impossible_conditions_give_no_number(step, old, new):
    with pytest.warns(DocumentWarning):
        row = simulate(edited(reactor(percent("A", 2, 3)), old, new), step).to_pylist()[0]
    assert (row["status"], row["simulated"]) == ("missing data", None)


def test_documents_that_are_joined_without_their_names_get_a_warning(step):
    tables = [simulate(reactor(percent("A", 2, n)), step, default_sigma=0.1) for n in (3, 4)]
    with pytest.warns(DocumentWarning, match="source_file"):
        rkd.score(pa.concat_tables(tables))


def test_the_median_the_bias_and_the_series_that_weigh_most(step):
    def table(name, *measured):
        text = reactor(percent("A", *measured), deviation("composition", "ppm", 5000, "A"))
        return simulate(text, step, source_file=name)

    # The deviations are 1 and 1, -1 and -3, and 1 and -15.
    score = rkd.score(pa.concat_tables([table("a", 2, 2), table("b", 3, 4), table("c", 2, 10)]))
    assert (score.value, score.median, score.bias) == approx((119 / 3, 5, -8 / 3), rel=1e-4)
    assert [series.file for series in score.heaviest] == ["c", "b", "a"]
    assert str(score.heaviest[0]) == "c, dg1, A: 95 % (score 113 from 2 points)"
    assert score.by_file["b"].bias == approx(-2, rel=1e-4)


def test_an_uncertainty_without_a_range_takes_that_of_the_option(step):
    plain = uncertainty("composition", "ppm", 10000, "A")
    stated = uncertainty("composition", "ppm", 10000, "B", sigmarange=1)
    text = reactor(percent("A", 2, 5), percent("B", 7, 7), plain, stated)
    first, second, *_ = simulate(text, step, sigma_range=2, default_sigma=0.5).to_pylist()
    assert (first["deviation"], second["deviation"]) == approx((1, 0.5), rel=1e-4)
    assert (first["note"], second["note"]) == ("the uncertainty is taken as 2 sigma", None)


def test_a_detection_limit_and_a_simulated_zero(tmp_path):
    """Nothing makes C."""
    steps = toys.mechanism(tmp_path, ("A => B", 15, 0), ("C => B", 1, 0))
    relative = deviation("composition", "unitless", 0.1, "C")
    text = reactor(prop("composition", "ppm", [2, 0, 500], "C"), relative, kelvin=(900, 950, 990))
    unlimited = simulate(text, steps).to_pylist()
    assert [row["deviation"] for row in unlimited] == approx([-690.8, None, -690.8], abs=0.1)
    assert "the simulated 0 counts as" in unlimited[0]["note"]
    limited = simulate(text, steps, detection_limit=5e-6).to_pylist()
    # A tenth of 50 ppm is the limit: the scale is logarithmic down to there, and linear below.
    assert [row["deviation"] for row in limited] == approx([-0.4, 0, log(0.1) / 0.1 - 10])
    assert [row["sigma"] for row in limited] == approx([5e-6, 5e-6, 5e-5])


def test_a_detection_limit_applies_to_molar_concentrations_and_not_to_delays(step):
    molar = prop("concentration", "mol/m3", [1e-6, 1e-6], "A")
    row = simulate(reactor(molar), step, default_sigma=0.1, detection_limit=0.01).to_pylist()[0]
    assert row["sigma"] == approx(0.01 * toys.molar_density(1000, 202650))
    delay = toys.delay_file('target="A" type="relative concentration" amount="0.5"')
    (row,) = toys.rows(delay, step, default_sigma=0.1, detection_limit=0.01)
    assert row["sigma"] == approx(1e-4)
