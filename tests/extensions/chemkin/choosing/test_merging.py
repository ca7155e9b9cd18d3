"""Cutting a database down, and comparing two."""

import cantera
import pytest
from matplotlib.figure import Figure

import chemschema
from chemschema import chemkin
from chemschema.extensions.chemkin.comparing import find_differences
from chemschema.extensions.chemkin.plot import plot_differences
from tests.extensions.chemkin.samples import (
    ARGON,
    BODY,
    DATABASE,
    HIGH,
    LOW,
    MECHANISM,
    METHANE,
    continuous_in_cantera,
    database,
    file_of,
    flat,
    in_cantera,
    read,
    reduced_in_cantera,
)
from tests.support.documents import run_command

R = 8.314462618
WITH_WEIGHT = "CH4 methane       g 8/99C  1.H  4.   0.   0.G   200.000  3000.000  B  16.04246 1\n"


def test_the_command_keeps_the_text_of_the_entries_and_the_credit(tmp_path):
    done = run_command("convert", DATABASE, "--species-of", MECHANISM, "-o", tmp_path / "a.dat")
    assert (done.returncode, done.stderr) == (0, "")
    data, whole = (tmp_path / "a.dat").read_bytes(), chemkin.read(DATABASE)
    assert list(continuous_in_cantera(data, tmp_path)) == ["H2", "O2", "H2O", "AR"]
    assert all(chemkin.find(whole, name).source.encode() in data for name in ("H2", "H2O"))
    assert data.startswith(b"! Example data")


def test_what_is_missing_is_named(tmp_path):
    (path := tmp_path / "small.dat").write_bytes(database(METHANE, ARGON))
    done = run_command("convert", path, "--species-of", MECHANISM, "-o", tmp_path / "a.yaml")
    assert "lacks 3 of the species: 'H2', 'O2', 'H2O'; the mechanism has its own" in done.stderr
    assert cantera.Solution(tmp_path / "a.yaml").species_names == ["AR"]


def test_a_database_with_prose_and_odd_columns_gives_a_strict_file(tmp_path):
    text = f"\ufeffA database\n!\n!\n\n74-82-8\n{WITH_WEIGHT}{BODY}\nArgon gas\n  \n ! old\n{ARGON}"
    with pytest.warns(chemschema.DocumentWarning):
        doc = chemkin.read(text.encode())
    found = continuous_in_cantera(chemschema.dumps(chemkin.subset(doc, ["ch4", "AR"])), tmp_path)
    assert list(found) == ["ch4", "AR"]
    assert list(found["ch4"].thermo.coeffs) == [1000, *HIGH, *LOW]


def test_isomers_are_chosen_by_note_or_all_kept():
    doc = file_of(flat("C2H2", note="rare"), flat("C2H2", h=1, note="common"), flat("AB"))
    assert [s.note for s in chemkin.subset(doc, ["C2H2 common"]).species] == ["common"]
    assert len(chemkin.subset(doc, ["C2H2"], keep_all=True).species) == 2


def test_a_thermo_file_stands_for_its_entries():
    assert chemkin.subset(read(METHANE, ARGON), read(ARGON)).species == read(ARGON).species


@pytest.fixture
def pair():
    same, hot = flat("SAME"), [[4, 0, 0, 0, 0, 0, 5], [4, 0, 0, 0, 0, 50, 5]]
    first = [flat("H"), flat("CP"), flat("HOT"), flat("FAR", 200, 400), flat("CO"), flat("Co")]
    second = [
        flat("CP", cp=4.4),
        flat("h", h=-1000),
        flat("HOT", t_mid=1000, coefficients=hot),
        flat("FAR", 500, 600),
        flat("Co", composition={"Co": 1}),
        flat("NEW"),
    ]
    return file_of(same, flat("ROUNDED"), *first), file_of(same, flat("ROUNDED", h=1e-3), *second)


def test_species_that_differ(pair):
    rows = {row["name"]: row for row in chemkin.compare(*pair).to_pylist()}
    assert list(rows) == ["H", "CP", "HOT", "FAR", "Co"]
    numbers = ["delta_h_298", "delta_s_298", "delta_cp", "delta_h"]
    assert {name: [rows[name][n] for n in numbers] for name in ("H", "CP", "HOT", "FAR")} == {
        "H": pytest.approx([-1000 * R, 0, 0, -1000 * R]),
        "CP": pytest.approx([0.4 * R * 298.15, 0.4 * R * 5.6975967, 10, 0.4 * R * 6000]),
        "HOT": pytest.approx([0, 0, 0, 50 * R]),
        "FAR": [None] * 4,
    }
    assert (rows["FAR"]["remark"], rows["Co"]["remark"]) == (
        "the ranges do not overlap",
        "C2H2 and Co",
    )


def test_the_plot_of_differences(pair):
    figure = Figure()
    plot_differences(find_differences(*pair).differences, ("a", "b"), figure)
    cp, h, _ = figure.axes[:3]
    assert cp.lines[1].get_ydata() == pytest.approx(4 * R)
    assert (h.get_title(), h.lines[0].get_ydata()) == ("H", pytest.approx(-R))


def test_the_compare_command(pair, tmp_path):
    for doc, name in zip(pair, ("a.dat", "b.dat"), strict=True):
        chemschema.write(doc, tmp_path / name)
    done = run_command("compare", "a.dat", "b.dat", "--plot", "c.png", cwd=tmp_path)
    assert done.stdout.splitlines()[1].split()[:2] == ["H", "-8314"]
    assert done.stderr.splitlines() == [
        "5 of 7 shared species differ",
        "only in a.dat: CO",
        "only in b.dat: NEW",
    ]
    assert (tmp_path / "c.png").read_bytes().startswith(b"\x89PNG")


def test_an_entry_with_a_temp_line_is_cut_out_in_a_form_that_cantera_reads(tmp_path):
    rows = [[cp, 0, 0, 0, 0, 0, 5] for cp in (3, 4, 5)]
    doc = file_of(flat("X", t_mid=1000, t_further=[3000], coefficients=rows), flat("Y"))
    theirs = in_cantera(chemschema.dumps(chemkin.subset(doc, ["X", "Y"])), tmp_path)
    found = [reduced_in_cantera(theirs["X"], t)[0] for t in (500, 2000, 4000)]
    assert (found, len(theirs)) == (pytest.approx([3, 4, 5]), 2)
