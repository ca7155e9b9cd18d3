"""Hyperfine components, spin isomers and auxiliary states, each of which must count once."""

import io
import math

import pyarrow as pa
import pytest
from pytest import approx

import chemschema
from chemschema import xsams
from chemschema.extensions.xsams.format import FORMAT
from chemschema.extensions.xsams.intensities import streaming
from chemschema.runtime.problems import collecting_warnings
from tests.extensions.xsams import catalogues as c
from tests.extensions.xsams import snippets as s

KELVINS_PER_WAVENUMBER = 1.438776877

# A nucleus of spin 1/2 splits J = 1 into F = 1/2 and 3/2. Only the line from 1 to 0 is listed
# both ways; that from 2 to 1 is unsplit, and that from 3 to 2 has components alone.
STATES = "".join(
    [
        *(c.level(f"S{j}", 2 * j * (j + 1), 4 * j + 2, J=j) for j in range(3)),
        c.level("S0a", 0, 2, J=0, F=0.5),
        c.level("S1a", 4, 2, J=1, F=0.5),
        c.level("S1b", 4, 4, J=1, F=1.5),
        c.level("S2b", 12, 6, J=2, F=2.5),
        c.level("S3b", 24, 8, J=3, F=3.5),
        c.level("Sv0", 2000, 2, J=0),
        c.level("Sv1", 2004, 6, J=1),
    ]
)
LINES = {
    "Pa": ("S1a", "S0a", 119916),
    "Pwhole": ("S1", "S0", 119917),
    "P21": ("S2", "S1", 239834),
    "Pb": ("S1b", "S0a", 119917.5),
    "P32": ("S3b", "S2b", 359751),
    "Pexcited": ("Sv1", "Sv0", 119000),
}


def hyperfine_list(*left_out):
    lines = "".join(c.line(key, *ends) for key, ends in LINES.items() if key not in left_out)
    return c.document(c.molecule("X1", "CN", STATES, about=s.partition("5 20", "4 12")), lines)


def lte(data, *arguments, **options):
    document = s.read(data)
    with collecting_warnings() as messages:
        lines = xsams.lte_lines(document, 10, *arguments, **options)
    return lines, "".join(messages)


@pytest.mark.parametrize(
    ("choice", "dropped"), [(None, []), ("components", ["Pwhole"]), ("unsplit", ["Pa", "Pb"])]
)
def test_a_line_that_is_listed_both_ways(choice, dropped, monkeypatch):
    data = hyperfine_list()
    lines, warning = lte(data, hyperfine=choice)
    assert lines["id"].to_pylist() == [key for key in LINES if key not in dropped]
    assert bool(warning) == ("both unsplit and as hyperfine components" in warning) == (not choice)
    monkeypatch.setattr(streaming, "BATCH_ROWS", 2)
    with collecting_warnings() as messages:
        parts = FORMAT.stream_table(
            lambda: io.BytesIO(data), "f", "lines", lte=10, hyperfine=choice
        )
        assert pa.concat_tables(part.table for part in parts).to_pylist() == lines.to_pylist()
    assert messages == ([f"f: {warning}"] if warning else [])


def test_components_that_do_not_add_up_are_warned_of():
    assert "add up to 67 %" in lte(hyperfine_list("Pa"), hyperfine="components")[1]
    assert lte(hyperfine_list("Pa"), hyperfine="unsplit")[1] == ""
    without_spin = hyperfine_list().replace(b"Weight>6<", b"Weight>3<", 1)
    assert "add up to 200 %" in lte(without_spin, hyperfine="unsplit")[1]


def test_an_unknown_choice_is_refused():
    with pytest.raises(chemschema.ChemSchemaError, match="'components' or 'unsplit', not 'both'"):
        lte(hyperfine_list(), hyperfine="both")


@pytest.mark.bundled_only
@pytest.mark.parametrize("temperature", [None, 10])
def test_a_spectrum_has_each_line_once(temperature):
    with pytest.warns(chemschema.DocumentWarning, match="only the components are drawn"):
        (axes,) = chemschema.plot(s.read(hyperfine_list()), temperature=temperature).axes
    assert axes.get_title().startswith("5 lines")


def test_a_sum_over_states_has_each_level_once():
    molecule = s.read(hyperfine_list()).species.molecules.molecule[0]
    levels = [(0, 2), (4, 6), (12, 10), (24, 8), (2000, 2), (2004, 6)]
    expected = sum(g * math.exp(-energy * KELVINS_PER_WAVENUMBER / 10) for energy, g in levels)
    assert xsams.partition_function(molecule, from_states=True)(10) == approx(expected)


def test_an_auxiliary_state_of_an_atom_does_not_count():
    states = c.atomic_level("Sorigin", 0, 0.5, attributes='auxillary="True"')
    states += c.atomic_level("S0", 0, 0.5) + c.atomic_level("S1", 50, 1.5)
    data = c.document(others=s.atom(states))
    q = xsams.partition_function(xsams.Index(s.read(data)).species["X2"], from_states=True)
    assert q(50) == approx(2 + 4 * math.exp(-KELVINS_PER_WAVENUMBER))
    assert c.column(data, "auxiliary", "states") == [True, False, False]


def ortho_q(kelvins, origin):
    """Of the two ortho levels below, at 20 and 40 1/cm."""
    return sum(9 * math.exp((origin - e) * KELVINS_PER_WAVENUMBER / kelvins) for e in (20, 40))


def water(temperatures, origin, whole="", lowest="So1"):
    values = " ".join(str(ortho_q(kelvins, origin)) for kelvins in temperatures)
    table = s.partition(" ".join(map(str, temperatures)), values, "ortho").replace("S0", lowest)
    states = (
        c.level("S0", 0, 1, isomer=("para", "S0"))
        + c.level("Sp", 37, 3, isomer=("para", "S0"))
        + c.level("So1", 20, 9, isomer=("ortho", "So1"))
        + c.level("So2", 40, 9, isomer=("ortho", "So1"))
    )
    lines = c.line("Portho", "So2", "So1", 599585) + c.line("Ppara", "Sp", "S0", 1109232)
    return c.document(c.molecule("X1", "H2O", states, about=whole + table), lines)


def ortho_intensity():
    """For one ortho molecule: the caller's Q counts from the zero of the file's energies."""
    return lte(water([10], 0), ortho_q(10, 0))[0]["intensity_nm2_MHz"][0].as_py()


@pytest.mark.parametrize(
    ("temperatures", "origin", "is_clear"),
    [([5, 10], 20, True), ([5, 10], 0, True), ([10], 0, True), ([10], 20, False)],
)
def test_an_isomers_q_counts_from_the_origin_that_its_values_show(temperatures, origin, is_clear):
    lines, warning = lte(water(temperatures, origin))
    assert lines["intensity_nm2_MHz"].to_pylist() == [approx(ortho_intensity()), None]
    assert lines["nuclear_spin_isomer"].to_pylist() == ["ortho", "para"]
    assert "for one molecule of ortho-H2O" in warning
    assert ("do not show which energy" not in warning) == is_clear


def test_an_isomers_q_without_its_lowest_state_is_warned_of():
    assert "taken to be the zero of the file's" in lte(water([5, 10], 20, lowest="Sgone"))[1]


def test_the_callers_curve_of_an_isomer_leaves_the_other_isomer_alone():
    data = water([5, 10], 20, whole=s.partition("5 10", "1 1.5"))
    assert lte(data)[0]["partition_function"].to_pylist() == [1.5, 1.5]
    q = xsams.partition_function(s.read(data).species.molecules.molecule[0], isomer="ortho")
    lines, warning = lte(data, q)
    assert lines["partition_function"].to_pylist() == [approx(ortho_q(10, 20)), 1.5]
    assert lines["intensity_nm2_MHz"][0].as_py() == approx(ortho_intensity())
    assert "those of para get the file's Q" in warning
    both, warning = lte(data, {"ortho-H2O": q, "para-H2O": 1.25})
    assert (both["partition_function"][1].as_py(), warning) == (1.25, "")
