"""ChemKED to RKD and back. All numbers are invented."""

import tarfile
import warnings

import pint
import pytest
import yaml
from typer.testing import CliRunner

import chemschema
from chemschema import ChemSchemaError, DocumentWarning, rkd
from chemschema.cli.commands import app
from tests.support.reference import PROJECT, corpus, reference

EXAMPLE = PROJECT / "examples" / "chemked-shock-tube.yaml"
HEAD = """
file-authors: [{name: A. Example}]
file-version: 0
chemked-version: 0.4.1
reference: {authors: [{name: B. Sample}], year: 2024}
experiment-type: ignition delay
apparatus: {kind: rapid compression machine}
"""
HYDROGEN = {"species-name": "H2", "InChI": "1S/H2/h1H"}
OXYGEN = {"species-name": "O2", "InChI": "1S/O2/c1-2"}
ROWS = [[0.0, 500.0], [0.01, 50.0], [0.02, 55.0]]
TIME = {"units": "s", "column": 0}
VOLUME = {"time": TIME, "volume": {"units": "cm3", "column": 1}, "values": ROWS}
bundled_only = pytest.mark.bundled_only


def mixture(kind, *amounts):
    species = [{**each, "amount": amount} for each, amount in amounts]
    return {"kind": kind, "species": species}


def point(**entries):
    return {
        "temperature": ["1000 kelvin"],
        "pressure": ["2 bar"],
        "ignition-delay": ["1.5 ms"],
        "composition": mixture("mole fraction", (HYDROGEN, [0.25]), (OXYGEN, [0.75])),
        "ignition-type": {"target": "pressure", "type": "d/dt max"},
        **{key.replace("_", "-"): value for key, value in entries.items()},
    }


def chemked(*points, head=HEAD):
    return (head + yaml.safe_dump({"datapoints": list(points)})).encode()


def absolute(size):
    return {"uncertainty-type": "absolute", "uncertainty": size}


def relative(size):
    return {"uncertainty-type": "relative", "uncertainty": size}


def imported(source):
    return rkd.read(rkd.dumps(rkd.from_chemked(source)), strict=True)


def exported(document):
    return yaml.safe_load(rkd.to_chemked(document))


def test_the_example_keeps_its_digits_and_its_nitric_oxide(package):
    document = rkd.from_chemked(EXAMPLE, bindings=package)
    assert type(document) is (package or rkd).Experiment
    assert b">0.020</amount>" in rkd.dumps(document)
    assert b">0.10</x3>" in rkd.dumps(document)
    first, second = rkd.cases(document)
    assert (first.temperature, first.pressure, second.temperature) == (1050, 202650, 1200)
    assert first.mixture == {"H2": 0.02, "O2": 0.01, "NO": 0.001, "Ar": 0.969}
    assert second.measured("ignition delay").plus == pytest.approx(21e-6)
    assert first.ignition == rkd.Ignition(("OH*",), "relative concentration", 0.5, "1")
    back = exported(document)
    assert back["datapoints"][1]["ignition-delay"] == ["140 us", relative(0.15)]
    assert back["datapoints"][0]["composition"]["species"][2]["species-name"] == "NO"
    assert back["reference"] == yaml.safe_load(EXAMPLE.read_text())["reference"]


@bundled_only
@pytest.mark.parametrize(
    "entries",
    [
        {"volume_history": VOLUME},
        {"time_history": {"quantity": VOLUME}},
        {
            "time_histories": [
                {
                    "type": "volume",
                    "time": {"units": "second", "column": 1},
                    "quantity": {"units": "cm**3", "column": 0},
                    "values": [row[::-1] for row in ROWS],
                }
            ]
        },
    ],
)
def test_each_spelling_of_a_history(entries):
    document = imported(chemked(point(), point(**entries)))
    without, case = rkd.cases(document)
    assert without.histories == ()
    assert case.history("volume").coordinates == (0, 0.01, 0.02)
    assert case.history("volume").values == pytest.approx((5e-4, 5e-5, 5.5e-5))
    assert exported(document)["datapoints"][1]["time-histories"][0]["values"] == ROWS


@bundled_only
def test_a_pressure_history_in_a_file_beside_it(tmp_path):
    history = {"type": "pressure", "time": TIME, "quantity": {"units": "bar", "column": 1}}
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "trace.csv").write_text("0,1\n0.5,20\n")
    (tmp_path / "outside.csv").write_text("0,1\n0.5,20\n")
    path = tmp_path / "data" / "run.yaml"
    path.write_bytes(
        chemked(point(time_histories=[history | {"values": {"filename": "trace.csv"}}]))
    )
    with pytest.warns(DocumentWarning, match="marked 'reactive'"):
        assert rkd.cases(imported(path))[0].history("pressure").values == (1e5, 2e6)
    path.write_text(path.read_text().replace("trace.csv", "../outside.csv"))
    with pytest.raises(ChemSchemaError, match="not in this file's folder"):
        rkd.from_chemked(path)


@bundled_only
def test_units_and_kinds_of_uncertainty_may_differ_between_points():
    sides = {
        "uncertainty-type": "absolute",
        "upper-uncertainty": "10 K",
        "lower-uncertainty": "5 K",
    }
    first = point(temperature=["700 degC", sides], pressure=["100 psi"])
    second = point(temperature=["1000 K", relative(0.02)], ignition_delay=["250 microsecond"])
    cases = rkd.cases(imported(chemked(first, second)))
    temperatures = [case.conditions["temperature"] for case in cases]
    assert [(t.value, t.plus, t.minus) for t in temperatures] == [(973.15, 10, 5), (1000, 20, 20)]
    assert [case.pressure for case in cases] == pytest.approx([689475.729, 2e5])
    assert [case.measured("ignition delay").value for case in cases] == [1.5e-3, 2.5e-4]


@bundled_only
def test_a_mixture_by_mass():
    by_mass = mixture("mass fraction", (HYDROGEN, [0.2]), (OXYGEN, [0.8]))
    with pytest.warns(DocumentWarning, match="comments.*mass fractions"):
        (case,) = rkd.cases(imported(chemked(point(composition=by_mass))))
    hydrogen, oxygen = 0.2 / 2.016, 0.8 / 31.998
    assert case.mixture["H2"] == pytest.approx(hydrogen / (hydrogen + oxygen), rel=1e-4)


ARGON = {"species-name": "Ar", "atomic-composition": [{"element": "Ar", "amount": 1}]}
LIGHT = {
    "type": "OH emission",
    "time": TIME,
    "quantity": {"units": "V", "column": 1},
    "values": ROWS,
}
UNEVEN = [
    point(
        temperature=["1000 K", absolute("5 K")],
        composition=mixture("mole percent", (HYDROGEN, [25, relative(0.1)]), (OXYGEN, [75])),
        first_stage_ignition_delay=["0.5 ms"],
        rcm_data={"compressed-pressure": ["20 bar"], "compression-time": ["30 ms"]},
        time_histories=[LIGHT],
    ),
    point(
        temperature=["1100 K"],
        composition=mixture("mole percent", (HYDROGEN, [10]), (OXYGEN, [0]), (ARGON, [90])),
        ignition_delay=["0.7 ms"],
        ignition_type={"target": "OH", "type": "max"},
        equivalence_ratio=0.5,
    ),
]


@pytest.fixture
def uneven():
    with pytest.warns(DocumentWarning) as caught:
        document = imported(chemked(*UNEVEN))
    return document, " ".join(str(each.message) for each in caught)


def test_what_rkd_cannot_hold_is_said_and_comes_back(uneven):
    document, messages = uneven
    assert "first-stage-ignition-delay" in messages
    assert "it is wrong for these points: 2" in messages
    assert rkd.cases(document)[1].conditions["temperature"].plus is None
    assert exported(document)["datapoints"] == UNEVEN


@bundled_only
def test_a_comment_does_not_go_to_another_point(uneven):
    document, _ = uneven
    document.data_group[0].data_point.reverse()
    with pytest.warns(DocumentWarning, match="left out.*comments"):
        points = exported(document)["datapoints"]
    assert [each["temperature"] for each in points] == [["1100 K"], ["1000 K"]]


@bundled_only
def test_pressure_rises():
    rising = point(pressure_rise=["0.02 1/ms"])
    assert rkd.cases(imported(chemked(rising, rising)))[1].pressure_rise == 20
    with pytest.warns(DocumentWarning, match="pressure rise"):
        document = imported(chemked(rising, point()))
        assert [case.pressure_rise for case in rkd.cases(document)] == [20, 0]
        points = exported(document)["datapoints"]
    assert [each.get("pressure-rise") for each in points] == [["0.02 1/ms"], None]


@bundled_only
def test_merge_keys_and_common_properties():
    text = EXAMPLE.read_text().replace("    composition: *mixture\n", "")
    text = text.replace("  - temperature: [1050", "  - &first\n    temperature: [1050")
    cases = rkd.cases(imported(f"{text}  - {{<<: *first, pressure: [3 atm]}}\n".encode()))
    assert (cases[2].temperature, cases[2].pressure, cases[2].mixture["NO"]) == (
        1050,
        303975,
        0.001,
    )


@bundled_only
@pytest.mark.parametrize(
    ("source", "message"),
    [
        (
            chemked(point()) + b"  temperature: [900 K]",
            "'temperature' is repeated; the last counts",
        ),
        (chemked(point(temperature=["900 K", absolute(5)])), "uncertainty of temperature"),
        (
            chemked(point(temperature=["900 K"], pressure_rise=["2 bar"])),
            "no unit of pressure rise",
        ),
    ],
    ids=["repeated key", "no unit", "wrong unit"],
)
def test_slips_that_need_not_stop_the_import(source, message):
    with pytest.warns(DocumentWarning) as caught:
        (case,) = rkd.cases(imported(source))
    assert any(message in str(each.message) for each in caught)
    assert (case.temperature, case.conditions["temperature"].plus) == (900, None)
    assert case.pressure_rise is None


LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(25))
CHAIN = "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(50))


@bundled_only
@pytest.mark.parametrize(
    ("source", "message"),
    [
        (chemked(point(pressure=["2"])), "line 9: the pressure has no unit"),
        (chemked(point(pressure=["2 K"])), "no unit of pressure"),
        (chemked(point(pressure=["2,5 bar"])), "a number and its unit"),
        (chemked(point(pressure=["2 * 3 bar"])), "no unit of pressure"),
        (chemked(point(pressure=["-2 bar"])), "gives no valid RKD.*above 0"),
        (chemked(point(pressure=None)), "pressure is missing"),
        (chemked(point(ignition_type={"target": "OH", "type": "min"})), "no ignition type for"),
        (chemked(point(volume_history=VOLUME | {"values": [[0, 1], [1]]})), "row 2 of the history"),
        (chemked(point(), head=HEAD.replace("ignition delay", "flame")), "only ignition delays"),
        (chemked(point(note="\x01")), "control character"),
        (b"a: [1", "is not YAML"),
        (b"a: !!python/object/apply:print [x]", "is not ChemKED"),
        (b"a: &a [*a]", "no anchor before it"),
        (b"[" * 100, "nested deeper"),
        (CHAIN.encode(), "nested deeper"),
        (LAUGHS.encode(), "aliases written out"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_bad_input(source, message):
    with pytest.raises(ChemSchemaError, match=message):
        rkd.from_chemked(source)


def test_export_says_what_it_leaves_out():
    with pytest.warns(DocumentWarning, match="left out.*sigmarange.*title"):
        first = exported(rkd.read(PROJECT / "examples" / "rkd-shock-tube.xml"))["datapoints"][0]
    assert first["temperature"] == ["1050 K", absolute("10 K")]
    assert first["pressure-rise"] == ["0.02 1/ms"]
    assert first["composition"]["kind"] == "mole percent"


@bundled_only
def test_other_experiments_are_refused():
    with warnings.catch_warnings(action="ignore"):
        rates = rkd.read(PROJECT / "examples" / "rkd-rate-1.0.xml")
    with pytest.raises(ChemSchemaError, match="only ignition delays.*rate coefficient"):
        rkd.to_chemked(rates)


@bundled_only
def test_a_folder_gives_a_folder_and_a_file_goes_back(tmp_path):
    (tmp_path / "in" / "deep").mkdir(parents=True)
    (tmp_path / "in" / "deep" / "phi=0.5.yaml").write_bytes(chemked(point()))
    (tmp_path / "in" / "bad.yml").write_bytes(chemked(point(pressure=None)))
    (tmp_path / "in" / "other.yaml").write_text("language: python")
    done = CliRunner().invoke(app, ["rkd", "import", f"{tmp_path}/in", "-o", f"{tmp_path}/out"])
    assert (done.exit_code, "1 file written" in done.output) == (1, True)
    (written,) = (tmp_path / "out").rglob("*.xml")
    assert written == tmp_path / "out" / "deep" / "phi=0.5.xml"
    CliRunner().invoke(app, ["convert", str(written), "-o", f"{tmp_path}/back.yaml"])
    back = yaml.safe_load((tmp_path / "back.yaml").read_text())
    assert back["datapoints"] == [point(temperature=["1000 K"])]


def meaning(tree, registry):
    """A ChemKED point in one spelling, with its quantities in SI, by pint."""
    if isinstance(tree, list):
        return [meaning(each, registry) for each in tree]
    if isinstance(tree, dict):
        tree = {**tree, **tree.get("rcm-data", {})}
        old = tree.get("volume-history") or tree.get("time-history", {}).get("quantity")
        histories = [old] if old else tree.get("time-histories", [])
        spellings = ("rcm-data", "volume-history", "time-history", "time-histories")
        plain = {
            key: meaning(value, registry) for key, value in tree.items() if key not in spellings
        }
        return plain | {"rows": [[list(map(float, row)) for row in h["values"]] for h in histories]}
    number, _, unit = str(tree).partition(" ")
    try:
        quantity = registry.Quantity(float(number), unit).to_base_units()
    except ValueError:
        return tree
    return f"{quantity.magnitude:.12g} {quantity.units}"


def check_round_trip(data):
    registry = pint.get_application_registry()
    with warnings.catch_warnings(action="ignore", category=DocumentWarning):
        back = yaml.load(rkd.to_chemked(imported(data)), yaml.CBaseLoader)
    stated = yaml.load(data, yaml.CBaseLoader)
    assert meaning(back["datapoints"], registry) == meaning(stated["datapoints"], registry)
    for part in ("reference", "apparatus"):
        assert back[part] == {key: value for key, value in stated[part].items() if value}


@bundled_only
def test_a_file_of_each_folder_of_the_database_comes_back():
    samples = {}
    with tarfile.open(reference("archives", "chemked-half.tar.xz")) as archive:
        for member in archive:
            if member.name.endswith(".yaml") and member.size < 50_000:
                samples[member.name.rpartition("/")[0]] = archive.extractfile(member).read()
    assert len(samples) > 10
    for data in samples.values():
        check_round_trip(data)


@bundled_only
def test_real_rkd_files_keep_their_delays():
    count = 0
    with warnings.catch_warnings(action="ignore", category=DocumentWarning):
        for path in corpus("rkd"):
            if path.stat().st_size > 4_000 or b"gnition delay measurement" not in path.read_bytes():
                continue
            document = chemschema.read(path)
            try:
                text = rkd.to_chemked(document)
            except ChemSchemaError:
                continue
            count += 1
            cases = zip(rkd.cases(document), rkd.cases(imported(text.encode())), strict=True)
            for before, after in cases:
                assert (after.temperature, after.pressure) == (before.temperature, before.pressure)
                assert after.measurements[0].value == before.measurements[0].value
                assert after.mixture == pytest.approx(before.mixture)
    assert count > 5
