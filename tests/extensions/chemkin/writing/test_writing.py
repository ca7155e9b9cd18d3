"""New and edited entries, with Cantera in strict mode as the judge."""

import cantera
import pytest
from hypothesis import given
from hypothesis import strategies as st

import chemschema
from chemschema import chemkin
from tests.extensions.chemkin.samples import (
    ARGON,
    DATABASE,
    HIGH,
    LOW,
    MECHANISM,
    METHANE,
    NASA9,
    collapsed,
    database,
    in_cantera,
    methane,
    read,
    reduced_in_cantera,
)
from tests.support.documents import read_quietly


def written(*species):
    return chemschema.dumps(chemkin.ThermoDocument(species=list(species)))


def test_a_new_entry_is_in_the_columns_of_the_specification():
    first, *body = written(methane(note="L 8/88")).decode().splitlines()[2:6]
    assert (first[:18].rstrip(), first[18:24], first[24:45]) == (
        "CH4",
        "L 8/88",
        "C   1H   4          G",
    )
    assert [float(first[a:b]) for a, b in ((45, 55), (55, 65), (65, 73))] == [200, 3000, 1000]
    assert first[73:] == "      1"
    assert body == METHANE.splitlines()[1:]


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"name": "C" * 18, "comments": [" one", "two"]},
        {"t_low": 298.15, "t_mid": 1387.125, "t_high": 20000.5, "phase": "S"},
        {"composition": {"C": 1, "H": 1, "N": 1, "O": 1, "S": 2}, "t_mid": 1200},
        {"composition": {"C": 1250, "H": 812, "E": -100}},
        {"composition": {"Si": 999, "E": -1}, "h298_over_r": 1234.5},
        {"t_mid": None, "coefficients": [LOW]},
        {"coefficients": [LOW, [*HIGH[:4], -1.5e-120, *HIGH[5:]]]},
    ],
)
def test_cantera_and_we_read_a_new_entry_as_it_was_meant(changes, tmp_path):
    species = methane(**changes)
    data = written(species)
    assert chemkin.read(data).species == [species]
    theirs = in_cantera(data, tmp_path)[species.name]
    assert theirs.composition == species.composition
    for t in (500, 1100, 1390):
        ours = chemkin.evaluate(species, t)
        assert reduced_in_cantera(theirs, t) == pytest.approx(
            (ours.cp_over_r.item(), ours.h_over_rt.item(), ours.s_over_r.item()), rel=1e-12
        )


def test_with_tmid_at_thigh_the_unused_coefficients_become_a_comment(tmp_path):
    data = written(methane(t_high=1000))
    assert list(in_cantera(data, tmp_path)["CH4"].thermo.coeffs[8:]) == LOW
    assert repr(HIGH[1]) in chemkin.read(data).species[0].comments[0]


def test_an_edit_changes_only_its_own_entry(tmp_path):
    doc = read("\n!  above\n", collapsed(METHANE).replace("2\n", "2 !beside\n"), ARGON.lower())
    doc.species[0].coefficients[0][5] = -10227.0
    data = chemschema.dumps(doc)
    assert b"\n\n!  above\n!beside\nCH4   " in data
    assert data.endswith(ARGON.lower().encode() + b"END\n")
    assert chemkin.read(data) == doc
    assert in_cantera(data, tmp_path)["CH4"].thermo.coeffs[13] == -10227.0


def test_entries_can_be_removed_reordered_and_added_while_damaged_text_stays():
    damaged = METHANE.replace("E-02", "X-02")
    doc = read(ARGON, damaged, METHANE, ARGON.replace("AR ", "HE "))
    doc.species = [doc.species[2], doc.species[0], methane(name="NEW")]
    data = chemschema.dumps(doc)
    assert damaged.encode() in data
    assert read_quietly(data).species == doc.species


def test_a_blank_tmid_is_spelt_out_where_another_default_would_apply():
    doc = read(METHANE.replace("1000.00", " " * 7))
    doc.default_temperatures.t_mid = 1500
    again = chemkin.read(chemschema.dumps(doc))
    assert (again.default_temperatures.t_mid, again.species[0].t_mid) == (1500, 1000)


def test_an_edited_database_gains_the_lines_that_cantera_needs(tmp_path):
    doc = read_quietly(METHANE.rstrip().encode())
    doc.species.append(methane(name="NEW"))
    assert [*in_cantera(chemschema.dumps(doc), tmp_path)] == ["CH4", "NEW"]


def test_edited_declarations_are_written_and_keep_their_comments(tmp_path):
    mechanism = chemkin.read(MECHANISM.read_bytes().replace(b"O AR\n", b"O AR ! inert\n", 1))
    doc = chemkin.merge(mechanism, chemkin.read(DATABASE))
    doc.elements.append(chemkin.Element(symbol="Ci", weight=13.003))
    doc.declared_species.append("CH4")
    doc.species.append(methane(composition={"Ci": 1, "H": 4}))
    doc.thermo_all = True
    data = chemschema.dumps(doc)
    again = chemkin.read(data)
    assert (again.elements, again.declared_species) == (doc.elements, doc.declared_species)
    assert again.thermo_all
    assert b"! inert" in data
    assert in_cantera(data, tmp_path)["CH4"].composition == {"Ci": 1, "H": 4}


def test_nasa9_entries_get_a_section_of_their_own(tmp_path):
    [ion] = read(NASA9, head="THERMO NASA9\n").species
    ion.source = None
    data = written(methane(), ion)
    assert NASA9.encode() in data
    assert in_cantera(data, tmp_path)["NO+"].thermo.cp(7000) == 4.5 * cantera.gas_constant
    ion.name = "CH4"
    with pytest.raises(chemschema.WriteError, match="would come first"):
        written(ion, methane())


def test_what_has_no_room_in_the_columns_becomes_a_comment():
    species = methane(note="a remark that is far too long", stated_molar_mass=16.04246)
    [again] = chemkin.read(written(species)).species
    assert again.comments == [" a remark that is far too long", " molecular weight 16.04246"]


def test_a_comment_cannot_break_out_of_its_line():
    assert len(chemkin.read(written(methane(comments=["x\n" + ARGON]))).species) == 1


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("name", "C" * 19),
        ("name", "A B"),
        ("name", "A!"),
        ("name", "é"),
        ("name", ""),
        ("name", "END"),
        ("phase", "gas"),
        ("composition", {}),
        ("composition", {"Xyz": 1}),
        ("t_high", 1e12),
        ("t_mid", 1e-7),
        ("t_low", None),
        ("t_low", float("inf")),
        ("coefficients", [LOW]),
        ("coefficients", [LOW, HIGH[:6]]),
        ("coefficients", [LOW, [float("nan")] * 7]),
        ("comments", "text"),
    ],
)
def test_what_cannot_fit_is_an_error_that_names_the_field(field, value, tmp_path):
    doc, path = read(ARGON, METHANE), tmp_path / "therm.dat"
    path.write_bytes(b"old")
    setattr(doc.species[1], field, value)
    with pytest.raises(chemschema.WriteError, match=rf"species\[1\]\.{field}"):
        chemschema.write(doc, path)
    assert path.read_bytes() == b"old"


def test_text_that_would_be_read_as_an_entry_is_an_error():
    doc = read(METHANE)
    doc.sections.append(chemkin.Section(kind="text", text=ARGON))
    with pytest.raises(chemschema.WriteError, match="holds an entry"):
        chemschema.dumps(doc)


NINE_DIGITS = st.floats(-1e9, 1e9).map(lambda x: float(f"{x:.8e}") if abs(x) > 1e-99 else 0.0)
COUNTS = st.integers(-200, 10**9).filter(bool) | st.sampled_from([0.5, 1.25e-7, 4])


@given(
    name=st.text("ABCab019()*#,.&+-", min_size=1, max_size=18),
    composition=st.dictionaries(
        st.sampled_from(["C", "H", "O", "N", "Si", "E", "X"]), COUNTS, min_size=1
    ),
    t_mid=st.integers(201, 2999),
    coefficients=st.lists(st.lists(NINE_DIGITS, min_size=7, max_size=7), min_size=2, max_size=2),
)
def test_any_entry_reads_back_equal(**fields):
    assert chemkin.read(written(methane(**fields))).species == [methane(**fields)]


def test_yaml_gives_cantera_the_same_gas():
    doc = chemkin.read(
        database(
            '! a "quoted" \\ comment\n',
            METHANE.replace("CH4", "NO ").replace("C   1", "CI  1"),
            METHANE.replace("CH4   ", "CH4(S)").replace("G   200", "S   200"),
            ARGON,
            ARGON.replace("6000", "5000"),
            head="ELEM CI/13.003/ H C AR END\nTHERMO\n",
        )
    )
    doc.species += read(NASA9, head="THERMO NASA9\n").species
    with pytest.warns(chemkin.DuplicateWarning):
        text = chemkin.to_yaml(doc, reference_pressure="1 atm")
    gas = cantera.Solution(yaml=text)
    assert gas.species_names == ["NO", "AR", "NO+"]
    assert gas.molecular_weights[0] == pytest.approx(13.003 + 4 * 1.008)
    assert gas.species("AR").thermo.max_temp == 6000
    assert list(gas.species("NO").thermo.coeffs) == [1000, *HIGH, *LOW]
    assert 'a "quoted" \\ comment' in gas.species("NO").input_data["thermo"]["note"]
    assert len(cantera.Species.list_from_yaml(text, "species")) == 4


@pytest.mark.parametrize(("above", "names"), [(ARGON, ["AR", "NEW"]), ("", ["NEW"])])
def test_a_new_entry_goes_above_end_even_if_others_follow_that_line(above, names):
    doc = read(above, "END\n", METHANE)
    doc.species.append(methane(name="NEW"))
    before, _, after = chemschema.dumps(doc).partition(b"END\n")
    assert [species.name for species in chemkin.read(before).species] == names
    assert after == (METHANE + "END\n").encode()
