import io
import math

import pytest
from pytest import approx

import chemschema
from chemschema import xsams
from chemschema.runtime.problems import collecting_warnings
from tests.extensions.xsams import catalogues as c
from tests.extensions.xsams import snippets as s
from tests.support.documents import run_command
from tests.support.reference import reference

JOULES_PER_WAVENUMBER = 1.986445857e-23
MASS = c.optional("StableMolecularProperties", s.datum("MolecularWeight", 28, "amu"))
LEVELS = c.level("S0", 0, 1, J=0) + c.level("S1", 4, 3, J=1) + c.level("S2", 12, 5, J=2)
LINES = c.line("P10", "S1", "S0", 119917) + c.line("P21", "S2", "S1", 239834)
RATE_LEVELS = c.level("Sa", 0, J=0) + c.level("Sb", 4.01, J=1)
PARTNERS = c.molecule("XH2", "H2", c.level("Sj0", 0, 1, J=0) + c.level("Sj2", 354, 5, J=2))
DOWN = c.collision("Pdown", "Sb Sj0", "Sa Sj0", "1e-11 2e-11")


def line_list(levels=LEVELS, lines=LINES, others=""):
    return c.document(c.molecule("X1", "CO", levels, inchikey=c.CO_KEY, about=MASS) + others, lines)


def rate_file(collisions=DOWN, levels=RATE_LEVELS, inchikey=c.CO_KEY):
    molecules = c.molecule("XCO", "CO", levels, inchikey=inchikey) + PARTNERS
    return c.document(molecules + c.molecule("XN2", "N2"), collisions=collisions)


def written(lines=None, rates=None, **options):
    """The rows of the file that hold data, each as its words, and the warning."""
    documents = s.read(lines or line_list()), s.read(rates or rate_file())
    file = io.BytesIO()
    with collecting_warnings() as messages:
        xsams.write_lamda(*documents, file, **options)
    rows = file.getvalue().decode().splitlines()
    return [row.split() for row in rows if not row.startswith("!")], "".join(messages)


def numbers(row):
    return approx(list(map(float, row)), rel=1e-5, abs=0)


@pytest.fixture
def read_back(monkeypatch):
    # Compiling its solver, which reading does not need, would take ten seconds.
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    from pythonradex import LAMDA_file

    return lambda path: LAMDA_file.read(path, read_frequencies=True, read_quantum_numbers=True)


def downward(data, partner):
    return {
        (each.up.index, each.low.index): approx(list(each.K21_data * 1e6), rel=1e-9, abs=0)
        for each in data["collisional transitions"][partner]
    }


@pytest.mark.bundled_only
def test_another_program_reads_what_the_command_writes(read_back, tmp_path):
    done = run_command(
        "xsams", "lamda", s.CO, c.CO_RATES, "--set", "Bold", "-o", tmp_path / "co.dat"
    )
    assert done.returncode == 0 and "levels: 3" in done.stderr and "warning" not in done.stderr
    data = read_back(tmp_path / "co.dat")
    assert data["quantum numbers"] == ["0", "1", "2"]
    assert [level.g for level in data["levels"]] == [1, 3, 5]
    energies = [level.E / JOULES_PER_WAVENUMBER for level in data["levels"]]
    assert energies == approx([0, 3.84503, 11.53495])
    lines = [(line.up.index, line.low.index, line.A21) for line in data["radiative transitions"]]
    assert lines == [(1, 0, 7.205e-8), (2, 1, 6.916e-7)]
    assert data["radiative transitions"][1].nu0 == approx(230.538e9)
    assert list(data["collisional transitions"]) == ["para-H2", "ortho-H2"]
    assert downward(data, "para-H2")[2, 0] == [1.5e-11, 1.9e-11, 2.2e-11]
    assert downward(data, "ortho-H2")[2, 1] == [7.4e-11, 7.3e-11, 7.0e-11]
    assert list(data["collisional transitions"]["para-H2"][0].Tkin_data) == [10, 20, 50]


@pytest.mark.bundled_only
def test_files_in_the_layout_of_the_servers(read_back, tmp_path):
    files = (reference("cases", "xsams", name) for name in ("co-lines.xml", "basecol-sets.xml"))
    with pytest.warns(chemschema.DocumentWarning, match="no rate for 1 pair"):
        xsams.write_lamda(*map(xsams.read, files), tmp_path / "co.dat")
    data = read_back(tmp_path / "co.dat")
    assert [level.g for level in data["levels"]] == [1, 3, 5]
    assert downward(data, "para-H2")[1, 0] == [3.30e-11, 3.37e-11, 3.63e-11]
    assert downward(data, "ortho-H2")[2, 1] == [8.45e-11, 8.62e-11, 9.30e-11]


@pytest.mark.parametrize(
    ("sets", "first_rate"),
    [((), 3.1e-11), ("Mold", 1.8e-11), (["CO with para-H2, superseded"], 1.8e-11)],
)
def test_the_recommended_set_is_taken_unless_another_is_named(sets, first_rate):
    rows, warning = written(s.CO.read_bytes(), c.CO_RATES.read_bytes(), sets=sets)
    assert (rows[9], rows[10][0], float(rows[14][3]), warning) == (["2"], "2", first_rate, "")


def test_only_the_levels_of_the_rates_are_written_with_the_energies_of_the_lines():
    rows, warning = written()
    assert rows[:5] == [["CO"], ["28.0"], ["2"], ["1", "0.0", "1.0", "0"], ["2", "4.0", "3.0", "1"]]
    assert numbers(rows[6]) == [1, 2, 1, 1e-5, 119.917, 5.755]
    assert (rows[8][0], warning) == ("2", "")
    assert numbers(rows[-1]) == [1, 2, 1, 1e-11, 2e-11]


def test_an_upward_rate_is_reversed_unless_the_downward_one_is_stated():
    upward = c.collision("Pup", "Sa Sj0", "Sb Sj0", "3e-11 3e-11")
    expected = [1e-11 * math.exp(4.01 * 1.438776877 / kelvins) for kelvins in (10, 20)]
    assert expected == numbers(written(rates=rate_file(upward))[0][-1][3:])
    assert numbers(written(rates=rate_file(upward + DOWN))[0][-1][3:]) == [1e-11, 2e-11]


def test_the_partners_final_states_are_summed_from_its_lowest_one():
    more = c.collision("P2", "Sb Sj0", "Sa Sj2", "1e-12 2e-12")
    more += c.collision("P3", "Sb Sj2", "Sa Sj2", "9e-11 9e-11")
    rows, warning = written(rates=rate_file(DOWN + more))
    assert numbers(rows[-1][3:]) == [1.1e-11, 2.2e-11]
    assert "only the rates from the partner's state 'Sj0'" in warning


def test_hyperfine_states_match_only_hyperfine_levels():
    split = c.level("S0f", 0, 2, J=0, F=0.5) + c.level("S1f", 4, 4, J=1, F=1.5)
    lines = line_list(LEVELS + split, LINES + c.line("Pf", "S1f", "S0f", 119917))
    assert written(lines)[0][4][2] == "3.0"
    levels = c.level("Sa", 0, J=0, F=0.5) + c.level("Sb", 4, J=1, F=1.5)
    assert written(lines, rate_file(levels=levels))[0][4][2] == "4.0"


def test_an_isomers_levels_may_count_from_its_lowest():
    ortho = ("ortho", "S1")
    levels = c.level("S1", 4, 3, isomer=ortho, J=1) + c.level("S2", 12, 5, isomer=ortho, J=2)
    rates = rate_file(levels=c.level("Sa", 0, J=1) + c.level("Sb", 8, J=2))
    rows, warning = written(line_list(c.level("S0", 0, 1, J=0) + levels), rates)
    assert (rows[0], rows[3][1], rows[4][1]) == (["ortho-CO"], "4.0", "12.0")
    assert "taken to count from 'S1'" in warning


def test_an_ions_strengths_and_oscillator_strengths_in_one_file():
    """Sodium's D2 line has f = 0.641 and A = 6.16e7/s."""
    ion = s.atom(c.atomic_level("S0", 0, 0.5) + c.atomic_level("S1", 16973.366, 1.5))
    line = c.line("P1", "S1", "S0", 508848717, rate=0.641).replace('"1/s"', '"unitless"')
    strength = c.collision(
        "PC", "S0 Xe", "S1", "2", "10000", "unitless", of="effectiveCollisionStrength"
    )
    line = line.replace("TransitionProbabilityA", "OscillatorStrength")
    data = c.document("", line, strength, ion + s.ELECTRON)
    rows, _ = written(data, data)
    assert (float(rows[6][3]), rows[8][0]) == (approx(6.16e7, rel=1e-3), "4")
    assert float(rows[-1][3]) == approx(8.629e-6 * 2 / (4 * 100), rel=1e-4)


def second_entry():
    states = c.level("St0", 0, 1, J=0) + c.level("St1", 4, 9, J=1)
    entry = c.molecule(
        "X9", "CO", states, inchikey=c.CO_KEY, about=f"{MASS}<Comment>28999- v 1</Comment>"
    )
    return line_list(lines=LINES + c.line("Pt", "St1", "St0", 119917), others=entry)


def test_one_of_two_entries_can_be_chosen():
    assert written(second_entry(), species="28999")[0][4][2] == "9.0"


THREE_LEVELS = RATE_LEVELS + c.level("Sc", 12, J=2)
FROM_TOP = c.collision("Ptop", "Sc Sj0", "Sb Sj0", "1e-11 1e-11", kelvins="20 30")


@pytest.mark.parametrize(
    ("lines", "rates", "doubt"),
    [
        (None, rate_file(DOWN + FROM_TOP, THREE_LEVELS), "cut to the 1 temperature"),
        (None, rate_file(DOWN + FROM_TOP, THREE_LEVELS), "no rate for 1 pair"),
        (None, rate_file(DOWN + c.collision("PN", "Sb XN2", "Sa XN2", "1 1")), "rates with N2"),
        (None, rate_file(levels=c.level("Sa", 0, J=0) + c.level("Sb", J=1)), "no energy by which"),
        (line_list(lines=LINES + c.line("P9", "S1", "S0", 1)), None, "'P9' is left out"),
        (
            line_list(lines=c.line("P10", "S1", "S0", 119917)),
            rate_file(DOWN + FROM_TOP, THREE_LEVELS),
            "no line leads down from the level 'S2'",
        ),
    ],
    ids=range(6),
)
def test_what_is_left_out_is_warned_of(lines, rates, doubt):
    assert doubt in written(lines, rates)[1]


def with_upper(energy, **quantum_numbers):
    return rate_file(levels=c.level("Sa", 0, J=0) + c.level("Sb", energy, **quantum_numbers))


@pytest.mark.parametrize(
    ("lines", "rates", "options", "cause"),
    [
        (None, with_upper(4, J=7), {}, r"level 'Sb' \(CO, J=7, 4 1/cm\) of the rates has no match"),
        (None, with_upper(4.2, J=1), {}, "'Sb'.*quantum numbers of 'S1'.*but another energy"),
        (None, with_upper(4), {}, "'Sb'.*no quantum numbers"),
        (None, with_upper(0, J=0), {}, "'S[ab]'.* and 'S[ab]'.* both match 'S0'"),
        (second_entry(), None, {}, "'Sb'.*matches 2 states.*'S1'.*'St1'.*--species"),
        (None, rate_file(inchikey="OTHER"), {}, "no species is among both"),
        (None, rate_file(DOWN + DOWN.replace("M1", "M2")), {}, "2 sets .* --set: set M1.*set M2"),
        (None, rate_file(DOWN + DOWN.replace("1e-11", "5e-11")), {}, "two rates at 10 K"),
        (None, rate_file(DOWN.replace("1e-11", "-1")), {}, "'Pdown' has a rate of -1"),
        (None, None, {"sets": "M7"}, "no set is called 'M7'; there are: set M1 with para-H2"),
        (None, None, {"isomer": "ortho"}, "no rates are for the isomer"),
        (None, None, {"species": "CS"}, "no lines are of 'CS'"),
        (None, None, {"tolerance": -1}, "tolerance"),
        (rate_file(), line_list(), {}, "second file has no rates"),
        (
            line_list().replace(b">CO<", b">CN<").replace(b"TotalStat", b"NuclearStat"),
            None,
            {},
            "no statistical weight",
        ),
    ],
    ids=range(15),
)
def test_an_error_names_its_cause_and_nothing_is_written(lines, rates, options, cause, tmp_path):
    documents = s.read(lines or line_list()), s.read(rates or rate_file())
    with pytest.raises(chemschema.ChemSchemaError, match=cause):
        xsams.write_lamda(*documents, tmp_path / "co.dat", **options)
    assert not list(tmp_path.iterdir())


def test_the_tolerance_can_be_widened():
    assert written(rates=with_upper(4.2, J=1), tolerance=0.05)[0][4][1] == "4.0"
