"""Ranges of lines. The example has Na D2 at 5889.951 Å in air, and a line of CO at 2147.08 1/cm.

By NIST's tables D2 is at 589.158 nm in vacuum, or 508.8487 THz, from a state at 16973.37 1/cm.
With hc/k = 1.438777 cm K, that is 24421 K, and the upper state of CO is at 3089.2 K.
"""

import pytest

import chemschema
from chemschema import ChemSchemaError, DocumentWarning, OptionError, Selection, batch
from chemschema.extensions.units import registry
from tests.support.documents import run_command
from tests.support.reference import PROJECT

LINES = PROJECT / "examples" / "xsams-lines.xml"
GHZ = registry().GHz


@pytest.mark.parametrize(
    ("conditions", "species"),
    [
        ({"wavelength": "589.15:589.17nm"}, ["Na"]),
        ({"wavelength": "5889.9:5890A"}, []),
        ({"wavelength": "1um:"}, ["CO"]),
        ({"wavelength": "0:1µm"}, ["Na"]),
        ({"wavelength": "500nm:5um"}, ["Na", "CO"]),
        ({"frequency": "508.84:508.86THz"}, ["Na"]),
        ({"frequency": (64367 * GHZ, 64368 * GHZ)}, ["CO"]),
        ({"frequency": ["508:509THz", "64367 : 64368 GHz"]}, ["Na", "CO"]),
        ({"wavenumber": "2147.08"}, ["CO"]),
        ({"wavenumber": (2148, None)}, ["Na"]),
        ({"wavenumber": ":3000cm-1", "wavelength": ":1um"}, []),
        ({"upper_energy": "3089:3090K"}, ["CO"]),
        ({"upper_energy": "24420:24422K"}, ["Na"]),
        ({"upper_energy": "2.1:2.11eV"}, ["Na"]),
        ({"einstein_a": "1e3:"}, ["Na"]),
        ({"einstein_a": iter(["1e3:"])}, ["Na"]),
        ({"compounds": ["CO", "Na"]}, ["Na", "CO"]),
    ],
)
def test_lines(conditions, species):
    rows = chemschema.select(chemschema.read(LINES), Selection(**conditions))
    assert rows["species"].to_pylist() == species


@pytest.mark.parametrize(
    ("conditions", "cause"),
    [
        ({"frequency": "100:120"}, "frequency: needs a unit, such as MHz"),
        ({"frequency": (100, 120)}, "frequency: needs a unit"),
        ({"frequency": "100:120mHz"}, "'mHz' is not"),
        ({"upper_energy": ":300"}, "needs a unit"),
        ({"wavelength": "600:500nm"}, "is empty"),
        ({"wavelength": (1 * GHZ, None)}, "cannot convert"),
        ({"temperature_K": 300}, r"expected \(low, high\)"),
        ({"temperature_K": "1,5:2"}, "is not a number"),
        ({"temperature_K": "1:2:3"}, "expected LOW:HIGH"),
        ({"temperature_K": (float("nan"), 1)}, "expected a number"),
        ({"temperature_K": ("290", "300")}, "may be the ends of a range"),
        ({"components": 0}, "a number from 1"),
        ({"phase": 3}, "expected a name"),
    ],
)
def test_what_is_no_range_is_refused(conditions, cause):
    with pytest.raises(ChemSchemaError, match=cause):
        Selection(**conditions)


@pytest.mark.parametrize(
    ("example", "conditions", "cause"),
    [
        ("thermoml-density.xml", {"experiment_type": "x"}, "--experiment-type cannot apply"),
        ("thermoml-density.xml", {"frequency": "1:2GHz"}, "--frequency cannot apply"),
        ("xsams-lines.xml", {"temperature_K": (1, 2)}, "it applies to --kind .*rates"),
        ("rkd-shock-tube.xml", {"phase": "Gas"}, "--phase cannot apply"),
        ("chemkin-thermo.dat", {"doi": "10.5555/x"}, "--doi cannot apply"),
        ("chemkin-thermo.dat", {"pressure_kPa": (1, 2)}, "--pressure cannot apply"),
    ],
)
def test_an_option_that_cannot_apply_is_an_error(example, conditions, cause):
    with pytest.raises(OptionError, match=cause):
        chemschema.select(chemschema.read(LINES.with_name(example)), Selection(**conditions))


def test_on_the_command_line_that_is_wrong_usage_and_writes_nothing(tmp_path):
    done = run_command("convert", LINES, "--pressure", "1:2", "-o", tmp_path / "out.csv")
    assert (done.returncode, "--pressure cannot apply" in done.stderr) == (2, True)
    assert list(tmp_path.iterdir()) == []


def test_a_flag_given_twice_is_two_values():
    done = run_command("convert", LINES, "--einstein-a", "12", "--einstein-a", "1e9", "-o", "-")
    assert (done.returncode, len(done.stdout.splitlines())) == (0, 1 + 1)


def test_a_stored_table_says_what_it_knows_less_of_than_its_files(tmp_path):
    batch.convert(LINES, stored := tmp_path / "lines.parquet")
    assert batch.table(stored, selection=Selection(wavelength="1um:")).num_rows == 1
    with pytest.raises(OptionError, match="lacks what --doi needs"):
        batch.table([stored, LINES], selection=Selection(doi="10.5555/example.1"))
    with pytest.warns(DocumentWarning) as caught:
        batch.table([stored, LINES], selection=Selection(compounds=["carbon monoxide"]))
    assert "--compound finds only" in str(caught[-1].message)


@pytest.mark.parametrize("temperature", [None, 20])
def test_a_plot_of_a_window_has_only_its_lines(temperature):
    """CO and 13CO each have two lines from 200 to 360 GHz, of twelve in all."""
    window = Selection(frequency="200:360GHz")
    figure = chemschema.plot(
        LINES.with_name("xsams-co.xml"), temperature=temperature, selection=window
    )
    assert sum(len(sticks.get_segments()) for sticks in figure.axes[0].collections) == 4
