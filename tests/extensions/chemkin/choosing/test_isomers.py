"""The entry that is taken for a species: rivals, candidates, the user's choice, and `match`."""

import random
import warnings

import cantera
import pytest

import chemschema
from chemschema import ChemSchemaError, DocumentWarning, chemkin
from chemschema.extensions.chemkin.choosing.name_formulas import compositions_of_name
from tests.support.documents import read_quietly, run_command
from tests.support.reference import PROJECT, reference

R = 8.31446261815324
EXAMPLES = PROJECT / "examples"
ETHYNE, METHANAL = {"C": 2, "H": 2}, {"C": 1, "H": 2, "O": 1}


def entry(name, composition, kilojoules, note="", phase="G", entropy=0.0):
    """With cp = 4 R, so that h(298.15 K) = R (4 T + a6)."""
    row = [4, 0, 0, 0, 0, kilojoules * 1000 / R - 4 * 298.15, entropy]
    limits = {"t_low": 200, "t_mid": 1000, "t_high": 3000}
    return chemkin.Species(
        name=name,
        note=note,
        composition=composition,
        phase=phase,
        coefficients=[row, row],
        **limits,
    )


def database(*entries):
    return chemkin.read(chemschema.dumps(chemkin.ThermoDocument(species=list(entries))))


def mechanism(species, elements="C H O N"):
    return chemkin.read(f"ELEMENTS {elements} END\nSPECIES {species} END\n".encode())


def said(function, *arguments, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = function(*arguments, **options)
    return result, "\n".join(str(each.message) for each in caught)


def enthalpy(species):
    return round(chemkin.evaluate(species, 298.15).h.m_as("kJ/mol"), 1)


BURCAT = database(
    entry("C2H2", ETHYNE, 412, "Vinylidene"),
    entry("C2H2,acetylene", ETHYNE, 228),
    entry("C2H2(T)", ETHYNE, 600),
    entry("C2H2(L)", ETHYNE, 210, phase="L"),
    entry("HCHO", METHANAL, -109, "Formaldehyde"),
    entry("CH2O", METHANAL, 126, "HCOH cis"),
    entry("CH3,methyl", {"C": 1, "H": 3}, 147),
    entry("CHO", {"C": 1, "H": 1, "O": 1}, 42),
)
BOTH = [chemkin.merge, lambda wanted, offered, **more: chemkin.subset(offered, wanted, **more)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("C2H2 acetylene", 228),
        ("c2h2,ACETYLENE", 228),
        ("C2H2, acetylene", 228),
        ("C2H2,vinylidene", 412),
        ("CH2O,hcoh,CIS", 126),
        ("CH3", 147),
    ],
)
def test_find_takes_a_comma_as_a_space(text, expected):
    assert enthalpy(chemkin.find(BURCAT, text)) == expected


def test_find_by_a_bare_name_takes_that_name_and_warns_of_the_one_with_a_comma():
    with pytest.warns(chemkin.IsomerWarning, match=r"not 'C2H2,acetylene' \(228.0 kJ/mol\)"):
        assert enthalpy(chemkin.find(BURCAT, "C2H2")) == 412


@pytest.mark.parametrize("take", BOTH)
def test_an_exact_name_wins_and_more_stable_isomers_of_its_phase_are_named(take):
    result, text = said(take, mechanism("C2H2 CH2O"), BURCAT)
    assert list(map(enthalpy, result.species)) == [412, 126]
    assert "'C2H2,acetylene' (228.0 kJ/mol)" in text
    assert "'HCHO Formaldehyde' (-109.0 kJ/mol)" in text
    assert "C2H2(T)" not in text and "C2H2(L)" not in text


@pytest.mark.parametrize("take", BOTH)
def test_isomers_that_are_all_declared_stay_quiet(take):
    assert said(take, mechanism("CH2O HCHO"), BURCAT)[1] == ""


def test_a_rival_of_the_same_name_gets_its_enthalpy_in_the_one_warning():
    wanted = chemkin.read(EXAMPLES / "chemkin-acetylene.inp")
    text = said(chemkin.merge, wanted, chemkin.read(EXAMPLES / "chemkin-database.dat"))[1]
    assert "'C2H2 acetylene r 1/26' (228.2 kJ/mol)" in text.splitlines()[0]


def test_evaluate_names_rivals_unless_a_description_is_given():
    path = EXAMPLES / "chemkin-isomers.dat"
    assert "'HCHO formaldehyde" in run_command("evaluate", path, "CH2O", "-T", 300).stderr
    assert run_command("evaluate", path, "CH2O HCOH", "-T", 300).stderr == ""


@pytest.mark.parametrize("take", BOTH)
def test_a_lacking_species_gets_candidates_and_nothing_is_taken(take):
    result, text = said(take, mechanism("CH3 HCO A1"), BURCAT)
    assert result.species == []
    assert "for 'CH3' the database may have 'CH3,methyl' (147.0 kJ/mol)" in text
    assert "for 'HCO' the database may have 'CHO' (42.0 kJ/mol)" in text
    assert "for 'A1'" not in text


def test_the_mechanisms_own_data_give_the_composition_and_expose_a_stranger():
    present = database(
        entry("FORM", METHANAL, -110), entry("C2H2(T)", ETHYNE, 228), entry("CHO", ETHYNE, 42)
    )
    text = said(chemkin.subset, BURCAT, present)[1]
    assert "for 'FORM' the database may have 'HCHO Formaldehyde' (-109.0 kJ/mol), 'CH2O" in text
    assert "own data are far from it (228.0 kJ/mol)" in text
    assert "own data are for C2H2, not CHO" in text


@pytest.mark.parametrize(
    ("name", "formulas"),
    [
        ("CH2CO", [{"C": 2, "H": 2, "O": 1}]),
        ("aC3H5", [{"C": 3, "H": 5}]),
        ("C3H5-A", [{"C": 3, "H": 5}]),
        ("IC4H8", [{"C": 4, "H": 8}]),
        ("CH2*", [{"C": 1, "H": 2}]),
        ("AR", [{"Ar": 1}]),
        ("H3O+", [{"H": 3, "O": 1, "E": -1}]),
        ("C4H81", []),
        ("A1", []),
        ("TOLUENE", []),
    ],
)
def test_names_as_formulas(name, formulas):
    assert compositions_of_name(name, ["C", "H", "O", "AR"]) == formulas


@pytest.mark.parametrize("take", BOTH)
@pytest.mark.parametrize("form", ["mapping", "lines", "file"])
def test_a_chosen_entry_is_written_under_the_mechanisms_name_with_its_origin(take, form, tmp_path):
    lines = ["C2H2=C2H2 acetylene", "ch2o = HCHO"]
    (tmp_path / "use.txt").write_text("\ufeff! mine\r\n" + " ! why\r\n".join(lines), "utf-8")
    use = {"mapping": dict(line.replace(" = ", "=").split("=") for line in lines), "lines": lines}
    result = take(mechanism("C2H2 CH2O"), BURCAT, use=use.get(form, tmp_path / "use.txt"))
    written = chemkin.read(chemschema.dumps(result)).species
    assert [(each.name, enthalpy(each)) for each in written] == [("C2H2", 228), ("CH2O", -109)]
    assert "HCHO Formaldehyde" in written[1].comments[-1]


def test_a_choice_replaces_the_mechanisms_own_entry():
    wanted = chemkin.merge(mechanism("CH2O"), database(entry("CH2O", METHANAL, 5)))
    merged = chemkin.merge(wanted, BURCAT, use={"CH2O": "HCHO"})
    assert [enthalpy(each) for each in chemkin.read(chemschema.dumps(merged)).species] == [-109]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("CH20=HCHO", "line 2: the mechanism has no species 'CH20'"),
        ("CH2O=HCOH", "line 2: there is no species 'HCOH'"),
        ("CH2O HCHO", "line 2: expected NAME=ENTRY"),
        ("HCO=HCHO", "line 2: another entry was chosen for 'HCO'"),
    ],
)
def test_a_wrong_choice_is_an_error_with_its_line(line, cause, tmp_path):
    (tmp_path / "use.txt").write_text(f"HCO=CHO\n{line}\n")
    with pytest.raises(ChemSchemaError, match=cause):
        chemkin.subset(BURCAT, ["CH2O", "HCO"], use=tmp_path / "use.txt")


def test_a_doubtful_choice_warns():
    text = said(chemkin.subset, BURCAT, ["HCO", "CH2O"], use={"HCO": "HCHO", "CH2O": "HCHO"})[1]
    assert "'HCO' seems to be CHO, but 'HCHO Formaldehyde'" in text
    assert "chosen for both 'HCO' and 'CH2O'" in text


def test_match_ranks_by_the_present_data_and_leaves_a_far_best_as_a_comment():
    present = database(entry("X", ETHYNE, 410, entropy=1), entry("Y", METHANAL, 30))
    matches = chemkin.match(BURCAT, mechanism("X Y Z"), thermo=present)
    first = matches.to_pylist()[0]
    assert (first["entry"], first["rank"]) == ("C2H2 Vinylidene", 1)
    assert (first["delta_h"], first["delta_s"]) == pytest.approx((2000, -R), abs=0.01)
    assert matches["species"].to_pylist() == ["X", "X", "X", "Y", "Y", "Z"]
    taken = [line for line in chemkin.choices_text(matches).splitlines() if line[:1].isalpha()]
    assert [line.partition("  !")[0] for line in taken] == ["X=C2H2 Vinylidene"]


@pytest.mark.parametrize(
    "name", ["coll__USCMechII_thermdat.txt", "coll__llnl_v3.1_n_heptane_v3.1_therm.dat.txt"]
)
def test_match_finds_each_species_among_scrambled_names(name):
    present = read_quietly(reference("corpus", "chemkin", name))
    right = chemkin.by_name(present)
    order = random.Random(1).sample(list(right), len(right))
    alias = {species: f"S{number}" for number, species in enumerate(order)}
    scrambled = [right[each].model_copy(update={"name": alias[each], "note": ""}) for each in order]
    wanted = [each for each in right if right[each].composition][:250]
    matches = chemkin.match(chemkin.ThermoDocument(species=scrambled), wanted, thermo=present)
    best = {row["species"]: row["entry"] for row in matches.to_pylist() if row["rank"] == 1}
    original = {scrambled_name: species for species, scrambled_name in alias.items()}
    # Some isomers have the very same numbers, and then either is right.
    wrong = [s for s in wanted if right[original[best[s]]].coefficients != right[s].coefficients]
    assert wrong == []


@pytest.mark.parametrize(
    ("given", "pascals"), [(None, 101325), ("1 bar", 1e5), ("750torr", 99991.8)]
)
def test_cantera_gets_the_reference_pressure(given, pascals):
    text = chemkin.to_yaml(database(entry("CH2O", METHANAL, -109)), reference_pressure=given)
    assert cantera.Solution(yaml=text).reference_pressure == pytest.approx(pascals)


@pytest.mark.parametrize("given", [1e5, "1", "1 K", "-1 bar", "bar"])
def test_a_reference_pressure_needs_its_unit(given):
    with pytest.raises(chemschema.OptionError, match="such as"):
        chemkin.to_yaml(BURCAT, reference_pressure=given)


def test_nasa9_data_warn_without_a_reference_pressure():
    nine = entry("CH2O", METHANAL, -109)
    nine.coefficients = [[0, 0, *row] for row in nine.coefficients]
    with pytest.warns(DocumentWarning, match="source states 1 bar"):
        chemkin.to_yaml(database(nine))
    assert "reference-pressure" in chemkin.to_yaml(database(nine), reference_pressure="1 atm")


@pytest.mark.parametrize("take", BOTH)
def test_isotopes_that_the_mechanism_declares_hold_for_the_database(take):
    plain = chemschema.dumps(database(entry("HEAVY", {"C": 2, "H": 4, "O": 1}, 0)))
    heavy = read_quietly(plain.replace(b"C   2H   4O   1", b"C3  2H   4O8  1"))
    (species,) = take(mechanism("HEAVY", "H C3/13.003/ O8/18.0/"), heavy).species
    assert chemkin.molar_mass(species).m == pytest.approx(2 * 13.003 + 4 * 1.008 + 18.0)
