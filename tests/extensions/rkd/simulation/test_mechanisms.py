"""Mechanisms in their forms, and how species are found in them."""

import pickle
import re
from math import log

import cantera as ct
import pytest
from cantera import yaml2ck
from pytest import approx

from chemschema import ChemSchemaError, rkd
from tests.extensions.rkd import files as f
from tests.extensions.rkd.simulation import toys
from tests.extensions.rkd.simulation.toys import delay_file, rows

pytestmark = pytest.mark.bundled_only

HYDROGEN = {"H2": 0.04, "O2": 0.02, "Ar": 0.94}


def row_of(target="OH", gas=HYDROGEN, mechanism="h2o2.yaml", criterion='"max"', **options):
    text = delay_file(f'target="{target}" type={criterion}', gas=gas, kelvin=1200)
    return rows(text, mechanism, **options)[0]


@pytest.fixture
def chemkin(tmp_path):
    paths = [tmp_path / name for name in ("a.txt", "b.txt", "c.txt")]
    named = dict(zip(("mechanism_path", "thermo_path", "transport_path"), paths, strict=True))
    yaml2ck.convert(ct.Solution("h2o2.yaml"), **named)
    return paths


def test_chemkin_files_in_any_order(chemkin, capsys):
    mechanism = rkd.read_mechanism(chemkin[::-1])
    assert mechanism.name == str(chemkin[0])
    assert "transport: mixture-averaged" in mechanism.yaml
    found = row_of(mechanism=pickle.loads(pickle.dumps(mechanism)))["simulated"]
    assert found == approx(row_of()["simulated"], rel=1e-4)
    assert capsys.readouterr().out == ""
    assert sorted(chemkin[0].parent.iterdir()) == chemkin


def test_errors_name_the_file_and_the_cause(chemkin, tmp_path):
    (tmp_path / "bad.yaml").write_text("phases: [")
    for files, message in (
        ("nowhere.yaml", "nowhere.yaml: there is no such file"),
        (tmp_path / "chem.inp", "chem.inp: no such file"),
        (tmp_path / "bad.yaml", "bad.yaml: Cantera cannot load it"),
        ("water.yaml", "has no kinetics"),
        (chemkin[0], "a.txt: line .*'H2' .* has no thermo data here"),
        (chemkin[1], "b.txt: expected Cantera YAML"),
        (["h2o2.yaml", "gri30.yaml"], "expected one mechanism"),
        (None, "expected the files of a mechanism, not NoneType"),
    ):
        with pytest.raises(rkd.MechanismError, match=message):
            rkd.read_mechanism(files)


def test_a_changed_file_is_loaded_again(tmp_path):
    text = delay_file('target="A" type="relative concentration" amount="0.5"')
    slow, fast = (rows(text, toys.mechanism(tmp_path, ("A => B", k, 0)))[0] for k in (100, 400))
    assert slow["simulated"] == approx(4 * fast["simulated"], rel=1e-3)


def test_a_real_gas_is_nearly_ideal_at_one_atmosphere(tmp_path):
    text = rkd.read_mechanism("h2o2.yaml").yaml
    start, end = text.index("- name: ohmech\n"), text.index("- name: ohmech-RK")
    (tmp_path / "real.yaml").write_text(text[:start] + text[end:])
    ideal, real = (
        row_of("p", mechanism=mechanism, criterion='"d/dt max"')["simulated"]
        for mechanism in ("h2o2.yaml", tmp_path / "real.yaml")
    )
    assert real == approx(ideal, rel=0.01)


def test_a_missing_reactant_or_diluent_is_never_dropped():
    for missing in ("CO", "Kr"):
        row = row_of(gas={"H2": 0.04, "O2": 0.02, "Ar": 0.939999, missing: 1e-6})
        assert (row["status"], row["simulated"]) == ("missing species", None)
        assert missing in row["note"]
    assert row_of(gas={**HYDROGEN, "CO": 0})["simulated"] == approx(row_of()["simulated"])


def test_a_mapping_comes_first_and_is_noted():
    gas = {"H2": 0.04, "O2": 0.02, "KR": 0.5, "N2": 0.44}
    row = row_of(gas=gas, species={"Kr": "ar", "N2": "AR"})
    assert row["simulated"] == approx(row_of()["simulated"], rel=1e-4)
    assert row["note"] == "KR is taken as AR; N2 is taken as AR"
    with pytest.raises(rkd.MechanismError, match="has no species 'KRYPTON'"):
        row_of(species={"Kr": "KRYPTON"})


def test_the_ground_state_stands_in_with_a_note_and_only_for_a_time():
    row = row_of("OHEX", criterion='"d/dt max"')
    assert row["simulated"] == row_of(criterion='"d/dt max"')["simulated"]
    assert row["note"] == "the mechanism has no OHEX, so its ground state OH stands in"
    threshold = '"concentration" amount="1" units="ppm"'
    assert row_of("OHEX", criterion=threshold)["status"] == "missing species"
    found = rows(f.outlet(f.prop("composition", "ppm", [1, 1], "OH*")), "h2o2.yaml")
    assert [row["status"] for row in found] == ["ok", "missing species"] * 2


@pytest.mark.parametrize(
    ("gas", "precursors"),
    [(HYDROGEN, ["O", "H"]), ({"CH4": 0.01, "O2": 0.02, "Ar": 0.97}, ["CH", "O2"])],
)
def test_the_peak_of_the_light_is_that_of_its_precursors(gas, precursors):
    name = "gri30.yaml" if "CH4" in gas else "h2o2.yaml"
    solution = ct.Solution(name)
    solution.TPX = 1800, 101325, {key.upper(): amount for key, amount in gas.items()}
    net = ct.ReactorNet([ct.IdealGasReactor(solution, clone=False)])
    light = {}
    while net.time < 1e-3:
        time = net.step()
        light[time] = solution[precursors].X.prod()
    (row,) = rows(delay_file('target="OH*" type="max"', gas=gas, kelvin=1800), name)
    assert row["simulated"] == approx(max(light, key=light.get), rel=0.01)
    assert "the product [{}][{}] stands in".format(*precursors) in row["note"]


def test_light_without_a_known_precursor_has_no_peak():
    row = row_of(gas={"H2": 0.01, "N2O": 0.01, "Ar": 0.98}, target="OH*", mechanism="gri30.yaml")
    assert (row["status"], "nothing that peaks" in row["note"]) == ("missing species", True)


def test_a_missing_noble_gas_is_added_on_request():
    """Like argon, neon has cp/R = 5/2. Unlike argon here, it has the default efficiency."""
    in_neon = {"H2": 0.04, "O2": 0.02, "Ne": 0.94}
    assert "--add-noble-gases" in row_of(gas=in_neon)["note"]
    row = row_of(gas=in_neon, add_noble_gases=True)
    assert row["simulated"] == approx(
        row_of(mechanism=with_argon_as_any_gas())["simulated"], rel=1e-4
    )
    assert row["note"].startswith("Ne is added as an inert gas")
    assert row_of(add_noble_gases=True)["note"] is None
    mapped = row_of(gas=in_neon, add_noble_gases=True, species={"Ne": "AR"})
    assert mapped["note"] == "Ne is taken as AR"


def with_argon_as_any_gas():
    """Without its efficiencies, and without H + O2 + AR, for which M then stands."""
    text = re.sub(r"AR: 0\.\d+", "AR: 1.0", rkd.read_mechanism("h2o2.yaml").yaml)
    text = re.sub(r"(- equation: H \+ O2 \+ AR .*\n.*?A: )[^,]*", r"\g<1>0.0", text)
    rule = "kinetics: gas\n  explicit-third-body-duplicates: mark-duplicate"
    text = text.replace("kinetics: gas", rule)
    return rkd.Mechanism("argon as any gas", text)


def numbered(folder, *species):
    """The first of these species, each a name and its atoms, falls apart at 1000/s."""
    entries = "".join(
        f"- {{name: {name}, composition: {{{atoms}}}, thermo: {{model: constant-cp, cp0: 3e4}}}}\n"
        for name, atoms in (*species, ("rest", species[0][1]), ("Ar", "Ar: 1"))
    )
    path = folder / "numbered.yaml"
    path.write_text(
        f"phases: [{{name: gas, thermo: ideal-gas, kinetics: gas}}]\nspecies:\n{entries}"
        f"reactions:\n- {{equation: {species[0][0]} => rest, rate-constant: [1000, 0, 0]}}\n"
    )
    return path


@pytest.mark.parametrize(
    ("name", "species", "note"),
    [
        ("H2", [("H2(1)", "H: 2")], "H2 is taken as H2(1)"),
        ("HCHO", [("CH2O(12)", "C: 1, H: 2, O: 1")], "HCHO is taken as CH2O(12)"),
        ("S", [("S(1)", "C: 9, H: 20")], "the mechanism has no species 'S'"),
        ("CH2", [("CH2(1)", "C: 1, H: 2"), ("CH2(3)", "C: 1, H: 2")], "'CH2' may be CH2(1) or"),
        ("C3H4", [("allene", "C: 3, H: 4")], "has no species 'C3H4', but has allene, rest (choose"),
        ("methane", [("methane(1)", "C: 1, H: 4")], "but has methane(1) (choose"),
    ],
)
def test_numbered_species_and_candidates(tmp_path, name, species, note):
    half = '"relative concentration" amount="0.5"'
    row = row_of(name, {name: 0.1, "Ar": 0.9}, numbered(tmp_path, *species), half)
    assert note in row["note"]
    assert row["simulated"] == (approx(log(2) / 1000, rel=1e-3) if "taken" in note else None)


@pytest.mark.parametrize(("inchi", "status"), [("CH4/h1H4", "ok"), ("H2/h1H", "missing species")])
def test_the_inchi_tells_the_composition_of_a_numbered_species(tmp_path, inchi, status):
    text = delay_file(
        'target="fuel" type="relative concentration" amount="0.5"', gas={"fuel": 0.1, "Ar": 0.9}
    )
    text = f.edited(text, 'Key="fuel"', f'Key="fuel" InChI="1S/{inchi}"')
    assert rows(text, numbered(tmp_path, ("fuel(1)", "C: 1, H: 4")))[0]["status"] == status


def test_exact_names_then_case_then_spellings(tmp_path):
    path = toys.mechanism(tmp_path, ("A => B", 1000, 0), ("B => C", 250, 0))
    text = path.read_text()

    def peak_of(target, b, c):
        renamed = text.replace("name: B", f"name: {b}").replace("name: C", f"name: {c}")
        path.write_text(renamed.replace("=> B", f"=> {b}").replace("B => C", f"{b} => {c}"))
        row = row_of(target, {"A": 0.1, "He": 0.9}, path)
        return row["status"], row["note"]

    # Only the intermediate has a peak.
    assert peak_of("OHEX", "OH*", "OH") == ("ok", None)
    assert peak_of("OH*", "OHV", "OH") == ("ok", None)
    assert peak_of("HCHO", "ch2o", "X") == ("ok", None)
    assert peak_of("Xy", "Xy", "XY") == ("ok", None)
    assert peak_of("OHEX", "ohex", "OH*") == ("ok", None)
    assert peak_of("xy", "Xy", "XY") == ("missing species", "'xy' may be Xy or XY in the mechanism")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"case_or_doc": "x.xml"}, "expected an RKD document, a case or a list of them, not str"),
        ({"transport": "fast"}, "transport must be one of mixture-averaged"),
        ({"thermal": "warm"}, "thermal must be adiabatic or isothermal"),
        ({"species": ["Kr=AR"]}, "species must map"),
        ({"default_sigma": 0}, "default_sigma must be a fraction"),
        ({"flame_grid": "rough"}, "flame_grid must be fine or coarse"),
        ({"sigma_range": -2}, "sigma_range must be a number"),
        ({"detection_limit": 5}, "detection_limit must be a mole fraction"),
        ({"info": "x_info.xml"}, "expected an Xmlinfo, not str"),
    ],
)
def test_wrong_arguments(arguments, message):
    usual = {"case_or_doc": toys.read(f.ignition()), "mechanism": "h2o2.yaml"}
    with pytest.raises(ChemSchemaError, match=message):
        rkd.simulate(**usual | arguments)
