"""One equation for the points of several papers, and the command fit."""

import warnings

import numpy as np
import pyarrow as pa
import pytest
from chemicals import Wagner
from CoolProp.CoolProp import PropsSI
from lxml import etree

import chemschema
from chemschema import batch, thermoml
from chemschema.thermoml import EquationError, EquationWarning
from tests.extensions.thermoml.equations.reports import WAGNER
from tests.support.documents import read_quietly, run_command
from tests.support.kinds import package_of
from tests.support.reference import corpus, reference

VAPOR = "Vapor or sublimation pressure"
BOILING = ["Liquid", "Gas"]
KEY = "LFQSCWFLJHTTHZ-UHFFFAOYSA-N"
ETHANOL = {"name": "ethanol", "formula": "C2H6O", "inchikey": KEY}
WATER = {"name": "water", "formula": "H2O"}
CRITICAL = {"critical_temperature": 513.92, "critical_pressure": 6132}


def paper(number, columns, compounds=(ETHANOL,), phases=BOILING):
    report = thermoml.new_report(thermoml.cite("Invented", doi=f"10.0000/{number}"))
    own = [thermoml.add_compound(report, **each) for each in compounds]
    thermoml.add_dataset(report, own, columns, phases=phases)
    return thermoml.read(chemschema.dumps(report))


def pressures(number, t, factor=1.0, **options):
    p = factor * np.array([Wagner(each, 513.92, 6132, *WAGNER["A"]) for each in t])
    return paper(number, {"T/K": t, VAPOR: p, f"u({VAPOR})": 0.01 * p}, **options)


def rows(*reports):
    parts = [chemschema.table(each) for each in reports]
    names = [pa.array([f"{n}.xml"] * len(part)) for n, part in enumerate(parts)]
    return pa.concat_tables(map(pa.Table.append_column, parts, ["source_file"] * len(parts), names))


def densities(number, t, pressure=101.325, **options):
    columns = {"T/K": t, "p/kPa": [pressure] * len(t), "Mass density": 1100 - np.array(t)}
    return paper(number, columns, **{"phases": "Liquid", **options})


def test_data_sets_of_one_compound_under_two_names(package):
    renamed = [{**ETHANOL, "name": "ethyl alcohol"}]
    reports = pressures(1, [290, 310, 330]), pressures(2, [400, 450, 500], compounds=renamed)
    before = list(map(chemschema.dumps, reports))
    found = thermoml.fit_equation([thermoml.datasets(e)[0] for e in reports], "Wagner", **CRITICAL)
    assert [found.parameters[f"A[{i}]"] for i in (1, 2, 3, 4)] == pytest.approx(WAGNER["A"])
    assert found.valid_range == {"T": (290, 500)}
    assert list(map(chemschema.dumps, reports)) == before

    new = found.dataset.report
    assert type(new) is (package or thermoml).DataReport
    assert chemschema.validate(new) == []
    assert [e.s_contributor for e in new.pure_or_mixture_data] == ["10.0000/1", "10.0000/2", None]
    columns = ["value", "temperature_K", "standard_uncertainty", "phases"]
    assert (
        chemschema.table(new).select(columns).to_pylist()
        == rows(*reports).select(columns).to_pylist()
    )


def test_the_weights_and_the_deviations_agree_with_numpy():
    t, u = np.array([280.0, 300, 320, 290, 310, 330]), np.array([1, 1, 1, 3, 3, 3.0])
    y = 1100 - t + np.array([0, 1, 0, 5, 4, 7])
    reports = [
        paper(
            n,
            {"T/K": t[at], "p/kPa": [100] * 3, "Mass density": y[at], "u": u[at]},
            phases="Liquid",
        )
        for n, at in ((1, slice(3)), (2, slice(3, 6)))
    ]
    found = thermoml.fit_equation(rows(*reports), "polynomial", terms=2)
    (again,) = thermoml.equations(
        thermoml.read(chemschema.dumps(found.dataset.report), strict=True)
    )
    expected = np.polyval(np.polyfit(t, y, 1, w=1 / u), t)
    np.testing.assert_allclose(again(t), expected)
    assert again.dataset.series("Pressure").fixed_value == 100
    off = (100 * (y / expected - 1)).reshape(2, 3)
    assert thermoml.deviations(again).to_pydict() == {
        "source": ["10.0000/1", "10.0000/2"],
        "points": [3, 3],
        "lowest": [280, 290],
        "highest": [320, 330],
        "variable_unit": ["K", "K"],
        "mean": pytest.approx(off.mean(axis=1)),
        "rms": pytest.approx(np.sqrt((off**2).mean(axis=1))),
        "largest": pytest.approx([off[0].min(), off[1].max()]),
        "unit": ["%", "%"],
    }


def test_a_list_weighs_as_one_data_set_does():
    t = np.array([280.0, 300, 320, 340])
    columns = {"T/K": t, "u(T)/K": [0.1, 2, 0.1, 3], "Mass density": 1100 - t + [0, 1, 0, -2]}
    (data,) = thermoml.datasets(paper(1, columns | {"u": [0.2] * 4}, phases="Liquid"))
    pooled = thermoml.fit_equation([data, data], "polynomial", terms=2)
    assert pooled.parameters == pytest.approx(
        thermoml.fit_equation(data, "polynomial", terms=2).parameters
    )


def test_a_vapour_pressure_is_that_of_the_pure_liquid_and_the_rest_is_said():
    t = [290, 310, 330, 400, 450, 500]
    mixture = {"T/K": [300], "x1": [0.5], VAPOR: [5]}
    table = rows(
        pressures(1, t),
        pressures(2, [140, 150], 0.5, phases=["Crystal", "Gas"]),
        paper(3, mixture, [ETHANOL, WATER]),
        densities(4, [300]),
        paper(5, {"p/kPa": [0.001], "Boiling point/K": [155]}, phases=["Crystal", "Gas"]),
        pressures(1, t),
    )
    with pytest.warns(EquationWarning) as caught:
        found = thermoml.fit_equation(table, "Wagner", **CRITICAL)
    assert [str(each.message) for each in caught] == [
        "left out 1 row of other systems: ethanol + water (1)",
        "left out 1 row of other properties: Mass density (1)",
        "left out 1 row of other properties: Boiling temperature at pressure P (1)",
        "left out 2 rows of other phases: Crystal + Gas (2)",
        "left out 6 rows of 5.xml that 10.0000/1 has too",
    ]
    assert found.parameters["A[1]"] == pytest.approx(WAGNER["A"][0])


ETHER = {"name": "dimethyl ether", "formula": "C2H6O"}


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        (lambda: densities(2, [310], compounds=[ETHER]), "several systems: ethanol .3.; dimethyl"),
        (
            lambda: densities(2, [310], compounds=[{**ETHANOL, "inchikey": "A" + KEY[1:]}]),
            "systems",
        ),
        (
            lambda: densities(2, [310], compounds=[{"name": "ethanol"}]),
            rf"of one name: ethanol .{KEY}. .3.; ethanol .no formula. .1.; give --compound",
        ),
        (lambda: densities(2, [310], phases="Gas"), "several phases: Liquid .3.; Gas .1."),
        (lambda: pressures(2, [310]), "several properties"),
        (lambda: densities(2, [310], 5000), "Temperature from 280 to 320 K; Pressure from 101.325"),
        (
            lambda: paper(2, {"T/K": [310], "Mass density": [790]}, phases="Liquid"),
            "not state Pressure",
        ),
    ],
)
def test_what_does_not_belong_together_is_refused(other, cause):
    with pytest.raises(EquationError, match=cause):
        thermoml.fit_equation(rows(densities(1, [280, 300, 320]), other()), "polynomial", terms=2)


def test_the_pressure_of_the_air_counts_as_constant():
    table = rows(densities(1, [280, 300], 99), densities(2, [310, 320, 330], 101))
    with pytest.warns(EquationWarning, match="Pressure from 99 to 101 kPa is taken as constant"):
        assert thermoml.fit_equation(table, "polynomial", terms=2)(305) == pytest.approx(795)


def test_compositions_of_either_component_and_on_either_basis():
    state = {"T/K": [298.15] * 2, "p/kPa": [100] * 2}
    by_mass = [x * 46.069 / (x * 46.069 + (1 - x) * 18.015) for x in (0.6, 0.8)]
    reports = (
        paper(
            1, state | {"x1": [0.9, 0.7], "Mass density": [980, 940]}, [WATER, ETHANOL], "Liquid"
        ),
        paper(2, state | {"w1": by_mass, "Mass density": [880, 840]}, [ETHANOL, WATER], "Liquid"),
    )
    found = thermoml.fit_equation(rows(*reports), "polynomial", terms=2)
    assert found.variables[0].series.label == "Mole fraction of ethanol"
    assert list(found.parameters.values()) == pytest.approx([1000, -200, 2], rel=1e-5)


def test_the_critical_point_comes_from_the_rows_or_is_looked_up():
    points = pressures(1, [290, 310, 330, 400, 450, 500])
    stated = paper(2, {"Critical temperature": [513.92], "Critical pressure": [6132]})
    with pytest.warns(
        EquationWarning, match="513.92 K and 6132 kPa, is taken from the rows|left out"
    ):
        found = thermoml.fit_equation(rows(points, stated), "Wagner")
    assert found.parameters["A[4]"] == pytest.approx(WAGNER["A"][3])
    with pytest.warns(EquationWarning, match="from the chemicals package"):
        found = thermoml.fit_equation(rows(points), "Wagner")
    assert found.parameters["TC"] == pytest.approx(PropsSI("Tcrit", "ethanol"), abs=0.01)
    unknown = pressures(1, [290, 310, 330, 400, 450, 500], compounds=[{"name": "sample 7"}])
    with pytest.raises(EquationError, match="needs a critical temperature"):
        thermoml.fit_equation(rows(unknown), "Wagner")


@pytest.mark.parametrize("data", [[], "text", [1], pa.table({"value": [1.0]})], ids=str)
def test_a_wrong_kind_of_data(data):
    with pytest.raises(EquationError, match="expected"):
        thermoml.fit_equation(data, "Antoine")


@pytest.mark.bundled_only
def test_the_plot_tells_the_sources_apart():
    table = rows(pressures(1, [290, 310, 330], 1.02), pressures(2, [300, 400, 450, 500]))
    found = thermoml.fit_equation(table, "Wagner", **CRITICAL)
    whole, off = chemschema.plot(found.dataset.report).axes
    assert [each.get_label() for each in whole.containers] == ["10.0000/1", "10.0000/2"]
    assert off.containers[0][0].get_ydata().min() > 0 > off.containers[1][0].get_ydata()[0]


@pytest.mark.bundled_only
def test_the_command_on_a_folder(tmp_path):
    chemschema.write(pressures(1, [290, 310, 330]), tmp_path / "a.xml")
    chemschema.write(pressures(2, [400, 450, 500]), tmp_path / "b.xml")
    chemschema.write(densities(3, [300], compounds=[WATER]), tmp_path / "c.xml")
    flags = "--compound ethanol --form wagner --critical-temperature 513.92 -j1 -o fit.xml"
    done = run_command("fit", ".", *flags.split(), cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert [line.split()[:4] for line in done.stdout.splitlines()[-2:]] == [
        ["10.0000/1", "3", "290", "330"],
        ["10.0000/2", "3", "400", "500"],
    ]
    (found,) = thermoml.equations(thermoml.read(tmp_path / "fit.xml", strict=True))
    assert np.exp(found.parameters["lnPC"]) == pytest.approx(6132)


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    """The corpus files with a vapour pressure, parsed once."""
    path = tmp_path_factory.mktemp("fit") / "archive.parquet"
    paths = [each for each in corpus("thermoml") if VAPOR.encode() in each.read_bytes()]
    with warnings.catch_warnings(action="ignore"):
        batch.convert(paths, path, workers=1)
    return path


@pytest.mark.bundled_only
@pytest.mark.parametrize(
    ("name", "most"), [("water", 0.019), ("ethanol", 0.081), ("toluene", 0.066)]
)
def test_real_vapour_pressures_agree_with_coolprop(stored, tmp_path, name, most):
    """`most` is how far the papers' own points lie from CoolProp's values."""
    path = tmp_path / "fit.xml"
    done = run_command("fit", stored, "--compound", name, "--form", "Wagner25Linear", "-o", path)
    assert done.returncode == 0, done.stderr
    (found,) = thermoml.equations(thermoml.read(path, strict=True))
    assert thermoml.deviations(found).num_rows == done.stdout.count("10.1016/") >= 2
    points = chemschema.table(found.dataset.report).to_pandas()
    stated = 1000 * points.value / PropsSI("P", "T", points.temperature_K.values, "Q", 0, name)
    assert abs(stated - 1).max() == pytest.approx(most, abs=1e-3)
    t = np.linspace(*found.valid_range["T"], 30)
    np.testing.assert_allclose(1000 * found(t), PropsSI("P", "T", t, "Q", 0, name), rtol=most)
    official = etree.XMLSchema(file=str(reference("official", "thermoml-4.0", "ThermoML.xsd")))
    official.assertValid(etree.parse(path))


@pytest.mark.bundled_only
def test_the_equations_of_a_real_file_are_the_same_under_every_binding(tmp_path_factory):
    path = reference("corpus", "thermoml", "tde__toluene.xml")

    def values(report):
        found = [each for each in thermoml.equations(report) if not each.problem]
        return [
            each(*(0.9 * v.valid_range[1] for v in each.variables if v.valid_range[1]))
            for each in found
        ]

    with warnings.catch_warnings(action="ignore"):
        expected = values(read_quietly(path))
        for kind in ("regenerated", "official"):
            own = package_of("thermoml", kind, tmp_path_factory).read(path)
            np.testing.assert_array_equal(values(own), expected)
    assert len(expected) > 15
