"""Chemkin mechanisms with the traits of published ones. All numbers are invented."""

import warnings
from math import exp, sqrt

import cantera as ct
import pytest
from pytest import approx

from chemschema import DocumentWarning, rkd
from tests.extensions.rkd import files as f
from tests.extensions.rkd.files import edited
from tests.extensions.rkd.simulation import toys
from tests.support.reference import reference

pytestmark = pytest.mark.bundled_only


def entry(name, atoms, enthalpy=0.0, t_mid=" 1000.00"):
    """cp/R is 3 below Tmid and 1.5 + 0.0015 T above, so the polynomials meet at 1000 K."""
    high = [1.5, 0.0015, 0, 0, 0, enthalpy + 750, 1.5 * 6.907755279 - 1.5]
    low = [3, 0, 0, 0, 0, enthalpy, 0]
    numbers = "".join(f"{number:15.8E}" for number in high + low).ljust(225)
    header = f"{name:24}{atoms:20}G   200.000  6000.000{t_mid}".ljust(79)
    rows = header, *(numbers[start : start + 75].ljust(79) for start in (0, 75, 150))
    return "".join(f"{row}{number}\n" for number, row in enumerate(rows, 1))


ENTRIES = entry("H2", "H   2") + entry("H", "H   1", 25000) + entry("AR", "AR  1")
THERMO = f"THERMO\n   200.000  1000.000  6000.000\n{ENTRIES}END\n"
SPLITTING = "H2=H+H 2E12 0 0\n"
KINETICS = f"ELEMENTS H AR END\nSPECIES H2 H AR END\nREACTIONS\n{SPLITTING}END\n"
TRANSPORT = "H2 1 40.0 3.0 0.0 0.8 250.0\nH 0 150.0 2.0 0.0 0.0 0.0\nAR 0 130.0 3.3 0 0 0\n"
DAMAGED = edited(entry("X", "H   3"), "1.50000000E+00", "1.5000OOO0E+0?")


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(**texts):
    for name, text in texts.items():
        with open(name, "wb") as file:
            file.write(text if isinstance(text, bytes) else text.encode())
    return list(texts)


def load(kinetics=KINETICS, thermo=THERMO, transport=TRANSPORT):
    """The gas at 700 K and 1 atm, and all warnings as one text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        mechanism = rkd.read_mechanism(written(inp=kinetics, dat=thermo, tran=transport))
    assert {warning.category for warning in caught} <= {DocumentWarning}
    gas = ct.Solution(yaml=mechanism.yaml, transport_model=None)
    gas.TPX = 700, 101325, "AR:1"
    return gas, "\n".join(str(warning.message) for warning in caught)


def with_reactions(text):
    return edited(KINETICS, SPLITTING, text)


TRAITS = {
    "": {},
    "dat: line 1: the byte-order mark": {"thermo": THERMO.encode("utf-8-sig")},
    "inp: line 1: the byte-order mark": {"kinetics": KINETICS.encode("utf-16")},
    "dat: line 1: THER is read as THERMO": {"thermo": edited(THERMO, "THERMO", "THER")},
    "inp: line 3: the empty THERMO": {"kinetics": edited(KINETICS, "REAC", "THERMO\nEND\nREAC")},
    "inp: line 2 (and 1 more): sections with a repeated keyword": {
        "kinetics": "ELEM H\nELEM AR\nSPEC H2\nSPEC H AR\nEND\n"
        + KINETICS[KINETICS.index("REAC") :]
    },
    "inp: line 2, 'H': a species declared twice": {
        "kinetics": edited(KINETICS, "H2 H ", "H2 H H ")
    },
    "dat: line 3, 'H2': the number in Tmid's columns is read as the molecular weight": {
        "thermo": edited(THERMO, " 1000.00 ", " 2.01588 ")
    },
    "dat: line 16, 'X': a faulty entry that no species uses": {
        "thermo": edited(THERMO, "END", DAMAGED + "END")
    },
    "dat: line 15, 'H': a different entry": {
        "thermo": edited(THERMO, "END", entry("H", "H   1", 9) + "END")
    },
    "dat: line 11, 'Ar': an entry's name is matched ignoring case": {
        "thermo": edited(THERMO, "AR   ", "Ar   ")
    },
    "dat: line 16: text after END": {"thermo": THERMO + "Compiled by A. Example\n"},
    "inp: line 6: text after END": {"kinetics": KINETICS + "References\n1. Example, A.\n"},
    "line 6, 'H2+AR=H+H+AR': a reaction outside REACTIONS": {
        "kinetics": KINETICS + "H2+AR=H+H+AR 1E9 0 0\n"
    },
    "inp: line 4, 'h2': a species is matched ignoring case": {
        "kinetics": with_reactions("h2=2H 2E12 0 0\n")
    },
    "inp: line 4: the mark DUPLICATE": {"kinetics": with_reactions(SPLITTING + "DUP\n")},
    "inp: line 4 (and 1 more): reactions that repeat without DUPLICATE": {
        "kinetics": with_reactions("H2=H+H 0.5E12 0 0\nH2=2H 1.5E12 0 0\n")
    },
    "tran: line 5: the diffusion fits after END are not used": {
        "transport": TRANSPORT + "END\nH H2 -9.0 2.0 -0.1 0.01\n 0.5 0.1 -0.02 0.001\nENDDIFF\n"
    },
    "tran: line 2, 'H2' (and 2 more): transport data after END": {"transport": "END\n" + TRANSPORT},
    "tran: line 4, 'H2': repeated transport data": {"transport": TRANSPORT + "H2 1 9 9 0 0 0\n"},
    "tran: line 1, 'H2': the geometry 'nonlinear'": {
        "transport": edited(TRANSPORT, "H2 1", "H2 2")
    },
    "tran: line 1, 'H2': text after the six": {"transport": edited(TRANSPORT, "250.0", "250 est.")},
}


@pytest.mark.parametrize("warning", TRAITS)
def test_each_repair_is_named_and_changes_no_number(warning):
    gas, warned = load(**TRAITS[warning])
    assert warning in warned if warning else not warned
    assert gas.species_names == ["H2", "H", "AR"]
    assert gas.standard_enthalpies_RT == approx([3, 3 + 25000 / 700, 3])
    assert gas.forward_rate_constants.sum() == approx(2e12)
    hydrogen = gas.species("H2").transport
    assert (hydrogen.geometry, hydrogen.diameter) == ("linear", approx(3e-10))


@pytest.mark.parametrize(
    "reaction",
    [
        "H2 = 2 H  2.0D+12 0. 0.\n",
        "H2<=>H+H\t2.0E 12\t0\t0 ! a = b\n",
        "H2=H+H 2.0+12, 0.0, 0.0\n",
        "! after a lone carriage return\rH2=H+H 2E12 0 0\r\n",
        "H2=H+H &\n 2E12 0 0\n",
        f"H2=H+H {2e12 * exp(2)} 0 1400\n UNITS/KELVINS/\n",
    ],
)
def test_the_spellings_of_a_reaction(reaction):
    assert load(with_reactions(reaction))[0].forward_rate_constants == approx([2e12])


def test_several_keywords_on_one_line_all_count():
    """The reduced pressure is 1, where Troe's factor is known in closed form."""
    low = 2e12 / (4 * toys.molar_density(700) / 1e6)
    options = f"LOW/{low} 0 0/ TROE/0.9 1E-30 1E30/ AR/4/ XE/2/\n"
    gas, warned = load(with_reactions(f"H2(+M)=H+H(+M) 2E12 0 0\n{options}"))
    log_centre = -0.0457574906
    c, n = -0.4 - 0.67 * log_centre, 0.75 - 1.27 * log_centre
    broadening = 10 ** (log_centre / (1 + (c / (n - 0.14 * c)) ** 2))
    assert gas.forward_rate_constants == approx([1e12 * broadening])
    assert warned == "inp: line 5, 'XE': the efficiency of an undeclared species is skipped"


def test_a_third_body_may_come_first():
    gas, warned = load(with_reactions("M+H2=M+H+H 2E12 0 0\nAR/3/\n"))
    assert (gas.third_body_concentrations, warned) == (approx([3 * gas.density_mole]), "")


def test_a_fifth_element_and_declared_isotopes():
    five = entry("X", "H   1C   1N   1O   1", t_mid=" 1000.00AR  1")
    kinetics = edited(KINETICS, "AR END\nSPECIES", "AR C N O C3/13.003/ END\nSPECIES X Y")
    thermo = edited(THERMO, "END", five + entry("Y", "C3  2") + "END")
    gas, _ = load(kinetics, thermo)
    assert gas.species("X").composition == dict.fromkeys(("H", "C", "N", "O", "Ar"), 1)
    assert gas["Y"].molecular_weights == approx([26.006])


def test_the_kinetics_file_has_the_first_word():
    inline = f"THERMO\n{entry('H', 'H   1', 700)}END\nTRANS ALL\nH 0 99 2.5 0 0 0\nEND\nREAC"
    gas, _ = load(edited(KINETICS, "REAC", inline))
    assert gas["H"].standard_enthalpies_RT == approx([4])
    assert gas.species("H").transport.diameter == approx(2.5e-10)


def test_a_species_without_transport_data_stops_only_flames():
    assert "'AR': a species has no transport data" in load(transport=TRANSPORT[:-21])[1]


@pytest.mark.parametrize(
    ("positive", "expected"),
    [
        ("H2=H+H 1 0 0\nPLOG/0.1 4E12 0 0/\nPLOG/1 6E12 0 0/\n", 6e12 - 1e12),
        ("H2=2H 1 0 0\nPLOG/0.1 1E12 1 0/\nPLOG/10 4E12 0 0/\n", 2e12 * sqrt(700) - 1e12),
        ("H2=H+H 3E12 0 0\n", 3e12 - 1e12),
    ],
)
def test_a_negative_plog_duplicate_is_summed(positive, expected):
    negative = "H2=H+H -1 0 0\nPLOG/0.1 -5E11 0 0/\nPLOG/1 -1E12 0 0/\n"
    gas, warned = load(with_reactions(f"{negative}DUPLICATE\n{positive}DUPLICATE\n"))
    assert gas.forward_rate_constants == approx([expected])
    assert "line 4, 'H2=H+H': duplicate PLOG reactions, of which one is negative" in warned


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"kinetics": with_reactions("! a\nH2=H+Y 1 0 0\n")}, "inp: line 5: .*undeclared species"),
        ({"kinetics": with_reactions(SPLITTING + "H2=H 1 0 0\n")}, "inp: line 5: .*unbalanced"),
        ({"kinetics": with_reactions("H2=H+H 1 0\n")}, "inp: line 4: expected an equation and"),
        ({"kinetics": with_reactions(SPLITTING + "LT/1 2/\n")}, "inp: line 5: .*keyword LT"),
        ({"kinetics": with_reactions(SPLITTING + "H2 H 1 0 0\n")}, "inp: line 5: expected a"),
        ({"kinetics": with_reactions(SPLITTING + "PLOG/1 -1 0 0/\n")}, "inp: line 4: .*Invalid"),
        ({"kinetics": edited(KINETICS, "REACTIONS", "REACTIONS BTU")}, "inp: line 3: 'BTU' is no"),
        ({"kinetics": edited(KINETICS, "H2 H ", "H2 H\nY ")}, "inp: line 3: .*'Y' has no thermo"),
        (
            {"thermo": edited(THERMO, "H2   ", edited(DAMAGED, "X ", "H ") + "H2   ")},
            "dat: line 4: the entry 'H' cannot be read",
        ),
        ({"transport": edited(TRANSPORT, "2.0 0.0", "2.0")}, "tran: line 2: .*data of H: expected"),
        ({"thermo": edited(THERMO, "AR  1", "QQ  1")}, "dat: line 11: the element Qq has no"),
        ({"transport": "Read me first\n"}, "tran: line 1: it has neither"),
    ],
)
def test_what_cannot_be_repaired_names_file_line_and_cause(files, message):
    with pytest.raises(rkd.MechanismError, match=f"^{message}"):
        load(**files)


@pytest.mark.parametrize("order", ["inp a b", "inp a inp b", "a inp b inp"])
def test_one_kinetics_file_with_two_thermo_files(order):
    """The reverse rate is in proportion to exp(2 h/RT) of H."""
    written(
        inp=KINETICS,
        a=THERMO,
        b=edited(THERMO, entry("H", "H   1", 25000), entry("H", "H   1", 25500)),
    )
    doc = toys.read(f.rate(reactions=f.reaction("H+H=H2")))
    first, _, second, _ = rkd.Simulator(order.split())(doc).to_pylist()
    assert (first["mechanism"], second["mechanism"]) == ("inp + a", "inp + b")
    assert second["simulated"] / first["simulated"] == approx(exp(1))
    with pytest.raises(rkd.MechanismError, match="given twice"):
        rkd.Simulator(["inp", "a", "a"])


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "name", ["coll__Burke_et_al_2012_chem.inp", "tchem__ignition-zero-d_chem.inp"]
)
def test_a_real_mechanism_is_what_cantera_makes_of_it(name):
    from cantera import ck2yaml

    path = reference("corpus", "chemkin", name)
    ck2yaml.convert(str(path), out_name="theirs.yaml", quiet=True, permissive=True)
    ours, theirs = ct.Solution(yaml=rkd.read_mechanism(path).yaml), ct.Solution("theirs.yaml")
    for gas in (ours, theirs):
        gas.TPX = 1200, 5e5, [1.0] * gas.n_species
    assert ours.net_rates_of_progress == approx(theirs.net_rates_of_progress, rel=1e-12)
