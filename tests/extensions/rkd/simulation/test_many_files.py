"""A folder through `batch`, the command line and the example, and the plot of a simulation."""

import csv
import io
import re
import runpy
import shutil
from concurrent.futures import ThreadPoolExecutor
from math import log

import pyarrow.parquet
import pytest
from pytest import approx
from typer.testing import CliRunner

import chemschema
from chemschema import batch, rkd
from chemschema.cli.commands import app
from chemschema.extensions.rkd.simulation import mechanisms
from tests.extensions.rkd import files as f
from tests.extensions.rkd.simulation import toys
from tests.support.documents import run_command
from tests.support.reference import PROJECT

pytestmark = pytest.mark.bundled_only

HALF = 'target="A" type="relative concentration" amount="0.5"'
SIGMA = f.deviation("ignition delay", "unitless", 0.5)


@pytest.fixture
def step(tmp_path):
    """Half of A is gone after 1 ms."""
    return toys.mechanism(tmp_path, ("A => B", 1000 * log(2), 0))


@pytest.fixture
def folder(tmp_path):
    data = tmp_path / "data"
    data.mkdir()
    (data / "a.xml").write_text(toys.delay_file(HALF, SIGMA, ms=2))
    (data / "a_info.xml").write_text(f.info())
    (data / "b.xml").write_text(toys.delay_file(HALF, SIGMA, gas={"A": 0.1, "Kr": 0.9}))
    (data / "c.xml").write_text("<experiment>")
    (data / "d.xml").write_text(toys.delay_file(HALF, SIGMA, ms=0.25))
    shutil.copy(PROJECT / "examples/thermoml-density.xml", data)
    return data


def test_no_file_stops_the_rest(folder, step):
    with pytest.warns(chemschema.DocumentWarning, match="c.xml"):
        rows = batch.simulate(folder, step, workers=1)
    assert rows.schema.equals(rkd.simulate([], step).schema)
    assert [name[-5:] for name in rows["source_file"].to_pylist()] == ["a.xml", "b.xml", "d.xml"]
    assert rows["simulated"].to_pylist() == [approx(1e-3, rel=1e-3), None, approx(1e-3, rel=1e-3)]


def test_a_worker_loads_the_mechanism_once_and_needs_no_file(folder, step, monkeypatch):
    mechanism, loads, load = rkd.read_mechanism(step), [], mechanisms._load
    step.unlink()
    monkeypatch.setattr(mechanisms, "_load", lambda each: loads.append(each) or load(each))
    with ThreadPoolExecutor(1) as pool:
        rows = batch.simulate(folder, mechanism, executor=pool, on_file=lambda _: None)
    assert (loads, rows["status"].to_pylist().count("ok")) == ([mechanism], 2)


def test_the_command_prints_the_scores_of_two_mechanisms(folder, step, tmp_path):
    toys.mechanism(tmp_path, ("A => B", 500 * log(2), 0), name="slow.yaml")
    options = "-m toy.yaml -m slow.yaml --species Kr=He -j 2 -o out.parquet"
    done = run_command("simulate", "data", *options.split(), cwd=tmp_path)
    # Each factor of two is ln 2 / 0.5 sigma, and its square is 1.922.
    scores = [line.split() for line in done.stdout.splitlines() if "(" not in line]
    assert [words[0] for words in scores[:5]] == [
        *("toy.yaml", "data/a.xml:", "data/b.xml:", "data/d.xml:", "overall:")
    ]
    found = [float(words[2]) / 1.922 for words in scores if words[1:2] == ["score"]]
    assert found == approx([1, 0, 4, 5 / 3, 0, 1, 9, 10 / 3], abs=0.01)
    details = r"series: 1.92\d?; bias: \+0.46\d sigma\n.*weigh most:\n +data/d.xml, dg1, .*: 80 %"
    assert re.search(details, done.stdout)
    assert "note: 2 rows: Kr is taken as HE" in done.stderr
    assert (done.returncode, "error: data/c.xml" in done.stderr) == (1, True)
    stored = pyarrow.parquet.read_table(tmp_path / "out.parquet")
    assert [score.points for score in rkd.compare(stored)] == [3, 3]


def test_the_command_passes_its_options_on(tmp_path, monkeypatch):
    state = f.PRESSURE, f.mixture(A=0.1, Ne=0.9), f.TEMPERATURES, f.prop("residence time", "s", 1)
    measured = (
        f.prop("composition", "ppm", [1, 400], "A"),
        f.uncertainty("composition", "ppm", [1, 40], "A"),
    )
    (tmp_path / "a.xml").write_text(
        f.document("outlet concentration measurement", *state, *measured)
    )
    toys.mechanism(tmp_path, ("A => B", 1000, 0))
    monkeypatch.chdir(tmp_path)
    command = "simulate a.xml -m toy.yaml -o - -j 1 --add-noble-gases --sigma-range 2"
    command += " --flame-grid coarse --detection-limit"
    refused, done = (CliRunner().invoke(app, f"{command} {limit}") for limit in ("5mg", "5ppm"))
    assert (refused.exit_code, "expected a mole fraction" in refused.stderr) == (2, True)
    deviations = [float(row["deviation"]) for row in csv.DictReader(io.StringIO(done.stdout))]
    assert deviations == approx([-0.2, -20])


def test_rows_on_standard_output_stand_alone(folder, step):
    done = run_command("simulate", folder / "b.xml", "--mechanism", step, "-o", "-")
    (row,) = csv.DictReader(io.StringIO(done.stdout))
    assert (done.returncode, row["status"], row["simulated"]) == (0, "missing species", "")
    assert "overall: no score; left out: 1 missing species" in done.stderr


@pytest.mark.parametrize(
    ("options", "status", "message"),
    [
        ("-m toy.yaml --species Kr", 2, "NAME=NAME"),
        ("-m toy.yaml --species Kr=XE", 1, "has no species 'XE'"),
        ("-m none.yaml", 1, "none.yaml: there is no such file"),
    ],
)
def test_wrong_options_write_nothing(folder, step, tmp_path, options, status, message):
    done = run_command("simulate", "data", "-o", "out.csv", *options.split(), cwd=tmp_path)
    assert (done.returncode, message in done.stderr) == (status, True)
    assert not (tmp_path / "out.csv").exists()


def test_the_example_says_when_nothing_ignites(tmp_path, capsys):
    text = toys.delay_file('target="OH" type="max"', gas={"H2": 0.6, "O2": 0.4}, kelvin=500)
    (tmp_path / "cold.xml").write_text(text)
    main = runpy.run_path(str(PROJECT / "examples/rkd_cantera.py"))["main"]
    main(tmp_path / "cold.xml", "h2o2.yaml")
    assert "simulated no ignition" in capsys.readouterr().out


def test_a_plot_has_the_simulation_on_the_axes_of_the_data(tmp_path):
    step = toys.mechanism(tmp_path, ("A => B", 1e8, 12000))
    text = f.ignition(definition=f"<ignitionType {HALF}/>", gas=f.mixture(A=0.1, HE=0.9))
    figure = chemschema.plot(text.encode(), mechanism=step)
    axes = figure.axes[0]
    expected = [1e6 * log(2) / toys.arrhenius(1e8, 12000, kelvin) for kelvin in (1250, 1000)]
    assert list(axes.lines[1].get_xdata()) == [0.8, 1]
    assert list(axes.lines[1].get_ydata()) == approx(expected, rel=1e-3)
    assert {text.get_text() for text in axes.get_legend().get_texts()} == {"measured", "toy.yaml"}
    figure = chemschema.plot(f.ignition().encode(), mechanism=step)
    assert "Not simulated: 2 missing species" in figure.get_suptitle()
    with pytest.raises(chemschema.OptionError, match="only with a mechanism"):
        chemschema.plot(text.encode(), transport="soret")
