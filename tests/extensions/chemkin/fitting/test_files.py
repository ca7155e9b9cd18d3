"""The command refit."""

import cantera
import numpy as np
import pytest
from cantera import ck2yaml

import chemschema
from chemschema import chemkin
from chemschema.extensions.chemkin.fitting.files import refit_document
from tests.extensions.chemkin.samples import (
    ARGON,
    BODY,
    FIRST,
    HEAD,
    METHANE,
    NASA9,
    collapsed,
    continuous_in_cantera,
    database,
    file_of,
    flat,
    in_cantera,
    meeting_at,
    read,
    reduced_in_cantera,
)
from tests.support.documents import read_quietly, run_command
from tests.support.reference import reference

R = 8.314462618
BROKEN = METHANE.replace("CH4", "BAD").replace("-9.40220798E+03", "-9.35220798E+03")
OTHER = FIRST.replace("CH4", "XH4").replace("1000.00", "1400.00") + meeting_at(1400)


def refitted(doc, **request):
    new, changes = refit_document(doc, **request)
    return chemschema.dumps(new), [(row["species"], row["reason"]) for row in changes.to_pylist()]


def test_only_what_needs_it_changes(tmp_path):
    before, after = f"! Müller\n{HEAD}{METHANE.lower()}\n! kept\n", f"{OTHER}END\n"
    source, target = tmp_path / "a.dat", tmp_path / "b.dat"
    source.write_bytes((before + BROKEN + after).replace("\n", "\r\n").encode())
    with pytest.raises(AssertionError, match="discontinuity"):
        continuous_in_cantera(source.read_bytes(), tmp_path)
    done = run_command("refit", source, "-o", target)
    assert (done.returncode, done.stderr) == (0, "1 of 3 entries refitted\n")
    name, reason, _, cp, h, s = done.stdout.splitlines()[1].split()
    assert (name, reason) == ("BAD", "discontinuity")
    assert abs(float(cp)) < 0.3 and abs(float(s)) < 0.05
    assert float(h) == pytest.approx(-50 * R, abs=30)
    text = target.read_bytes().decode().replace("\r\n", "\n")
    assert text.startswith(f"{before}! Refitted by chemschema (discontinuity)")
    assert text.endswith(after) and target.read_bytes().count(b"\r\n") == text.count("\n")
    assert len(continuous_in_cantera(target.read_bytes(), tmp_path)) == 3
    assert refitted(chemkin.read(target)) == (target.read_bytes(), [])


def test_one_tmid_for_the_whole_file(tmp_path):
    cold = METHANE.replace("CH4", "LOW").replace("3000.000", "1100.000")
    data, changes = refitted(read(METHANE, ARGON, OTHER, cold), t_mid=1400)
    assert changes == [(name, "other Tmid") for name in ("CH4", "AR", "LOW")]
    doc = chemkin.read(data)
    assert [s.t_mid for s in doc.species] == [1400, 1400, 1400, None]
    assert (doc.default_temperatures.t_mid, OTHER.encode() in data) == (1400, True)
    assert doc.species[1].coefficients == read(ARGON).species[0].coefficients
    assert len(continuous_in_cantera(data, tmp_path)) == 4


def test_an_unused_polynomial_that_cantera_would_warn_of(tmp_path):
    entry = BROKEN.replace("3000.000", " 900.000")
    data, changes = refitted(read(entry))
    assert changes == [("BAD", "unused polynomial")]
    theirs = continuous_in_cantera(data, tmp_path)["BAD"]
    assert reduced_in_cantera(theirs, 298.15)[1] * R * 298.15 == pytest.approx(-74600, abs=0.1)


@pytest.mark.parametrize(
    "head", ["THERMO NASA9\n", "! credit\n!\n!\nthermo\n200. 1000. 6000. 2e4\n"]
)
@pytest.mark.parametrize("others", [b"", database(ARGON)], ids=["alone", "with NASA7"])
def test_nasa9_becomes_one_section_of_nasa7(head, others, tmp_path):
    doc = read_quietly(database(NASA9, "END PRODUCTS\nstray\n", head=head) + others)
    data, changes = refitted(doc, t_range=(300, 1000))
    assert changes == [("NO+", "NASA9")]
    assert (data.count(b"THERMO"), b"NASA9\n" in data, b"!stray" in data) == (1, False, True)
    theirs = continuous_in_cantera(data, tmp_path)["NO+"]
    assert (theirs.thermo.min_temp, theirs.thermo.max_temp, theirs.charge) == (300, 1000, 1)
    expected = 1e3 / 500**2 - 20 / 500 + 3.5 + 0.05 + 0.05 - 3e-11 * 500**3 + 4e-15 * 500**4
    assert reduced_in_cantera(theirs, 500)[0] == pytest.approx(expected, rel=1e-4)


def test_a_mechanism_keeps_its_declarations_and_reactions(tmp_path):
    top, bottom = "ELEMENTS N O E END\nSPECIES NO+ END\n", "REACTIONS\n! none\nEND\n"
    doc = chemkin.read(f"{top}THERMO NASA9\n{NASA9}END\n{bottom}".encode())
    data, _ = refitted(doc, t_range=(200, 1000))
    assert data.startswith(top.encode()) and data.endswith(f"END\n{bottom}".encode())
    assert list(continuous_in_cantera(data, tmp_path)) == ["NO+"]


def test_named_species_only():
    assert refitted(read(BROKEN, METHANE), species=["ch4"])[1] == [("CH4", "asked for")]


def test_large_changes_and_refusals_warn():
    decimal = NASA9.replace("NO+", "XO+").replace("N   1.00", "N   0.95")
    with pytest.warns(chemkin.FitWarning) as caught:
        data, changes = refitted(read(NASA9, decimal, head="THERMO NASA9\n"))
    assert [str(warning.message) for warning in caught] == [
        "1 of the entries cannot be refitted and stay as they are:"
        " 'XO+' has decimal counts, for which NASA7 has no place",
        "1 of the entries change much: 'NO+'",
    ]
    assert (changes, decimal.encode() in data) == ([("NO+", "NASA9")], True)


def test_an_entry_outside_the_limits_keeps_its_own_range():
    ice = flat("ICE", 100, 250, coefficients=[[0, 0, 4, 0, 0, 0, 0, 0, 0]])
    [found] = chemkin.read(refitted(file_of(ice), t_range=(300, 900))[0]).species
    assert (found.t_low, found.t_high, found.coefficients[0]) == (100, 250, [4, 0, 0, 0, 0, 0, 0])


def test_a_later_entry_never_overtakes_one_that_stays_nasa9():
    first, other = NASA9.replace("N   1.00", "N   0.95"), NASA9.replace("NO+", "XO+")
    with pytest.warns(chemkin.FitWarning, match="follows an entry of its name that stays"):
        data, changes = refitted(read(first, NASA9, other), t_range=(300, 900))
    assert changes == [("XO+", "NASA9")]
    assert chemkin.by_name(chemkin.read(data))["NO+"].composition["N"] == 0.95


def test_tidying_makes_a_file_strict(tmp_path):
    doc = read("Some prose\n", collapsed(METHANE), " \n  ! note\n", ARGON, ARGON, head="\ufeff")
    data, changes = refitted(doc, tidy=True)
    assert (changes, ARGON.encode() in data, b"!Some prose" in data) == ([], True, True)
    assert list(continuous_in_cantera(data, tmp_path)) == ["CH4", "AR"]


@pytest.mark.parametrize(
    "options", [["--t-range", "900:300"], ["--t-range", "300:900", "--t-mid", "1000"]]
)
def test_wrong_usage_writes_nothing(options, tmp_path):
    (tmp_path / "a.dat").write_bytes(database(BODY))
    done = run_command("refit", "a.dat", "-o", "b.dat", *options, cwd=tmp_path)
    assert (done.returncode, (tmp_path / "b.dat").exists()) == (2, False)


@pytest.mark.filterwarnings("ignore::chemschema.DocumentWarning")
def test_nasas_gases_from_300_to_5000_kelvin(tmp_path):
    old = chemkin.read(reference("corpus", "chemkin", "mutationpp__nasa9.dat"))
    data, _ = refitted(old, t_range=(300, 5000))
    theirs, t = continuous_in_cantera(data, tmp_path), np.linspace(300, 5000, 95)
    gases = [s for s in old.species if s.phase == "G" and s.t_low <= 300 and s.t_high >= 5000]
    polynomials = (theirs[s.name].thermo for s in gases)
    found = [[thermo.cp(each) / cantera.gas_constant for each in t] for thermo in polynomials]
    worst = np.abs(found / chemkin.evaluate(gases, t).cp_over_r - 1).max(axis=1)
    assert len(gases) > 1250
    assert np.median(worst) <= 0.0025


def test_a_first_interval_that_ends_below_its_start_is_not_used(tmp_path):
    entry = NASA9.replace("    200.000   1000.000", "   1100.000   1000.000")
    doc = read(entry, head="THERMO NASA9\n")
    expected = 6e5 / 2e3**2 - 1 + 6 - 1.2 + 0.4 - 0.16 + 0.016
    for theirs in (
        cantera.Species.list_from_yaml(chemkin.to_yaml(doc, reference_pressure="1 bar"), "species")[
            0
        ],
        in_cantera(chemschema.dumps(chemkin.subset(doc, ["NO+"])), tmp_path)["NO+"],
        continuous_in_cantera(refitted(doc, t_range=(300, 3000))[0], tmp_path)["NO+"],
    ):
        assert theirs.thermo.min_temp == 1100
        assert reduced_in_cantera(theirs, 2000)[0] == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("extra", "cause"), [(METHANE, "under one name"), ("Some prose\n", "stray text")]
)
def test_the_command_says_when_cantera_would_refuse_its_output(extra, cause, tmp_path):
    (tmp_path / "a.dat").write_bytes(database(METHANE, extra, ARGON))
    done = run_command("refit", "a.dat", "-o", "b.dat", cwd=tmp_path)
    assert f"{cause}; --tidy mends that" in done.stderr
    with pytest.raises(ck2yaml.InputError):
        in_cantera((tmp_path / "b.dat").read_bytes(), tmp_path)
