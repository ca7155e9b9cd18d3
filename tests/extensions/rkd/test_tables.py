"""The long and wide tables, and the other views of a document."""

import pytest
from pytest import approx

import chemschema
from chemschema import DocumentWarning, rkd
from chemschema.extensions.rkd.format import FORMAT
from tests.extensions.rkd import files as f
from tests.extensions.rkd.files import edited, ignition, prop
from tests.support.reference import PROJECT

EXAMPLE = PROJECT / "examples/rkd-shock-tube.xml"


def read(text):
    return rkd.read(text.encode())


def rows(text, *names):
    table = chemschema.table(read(text))
    return list(zip(*(table[name].to_pylist() for name in names), strict=True))


def test_one_row_for_each_cell_in_document_order_and_by_id():
    text = edited(f.outlet(), "<x1>1250</x1><x2>2500</x2>", "<x2>2500</x2><x1>1250</x1>")
    assert rows(
        text, "group", "point", "property", "species", "value", "unit", "si_value", "si_unit"
    ) == [
        ("dg1", 1, "temperature", None, 1000, "K", 1000, "K"),
        ("dg1", 1, "composition", "H2O", 100, "ppm", 1e-4, "mol/mol"),
        ("dg1", 2, "composition", "H2O", 2500, "ppm", 2.5e-3, "mol/mol"),
        ("dg1", 2, "temperature", None, 1250, "K", 1250, "K"),
    ]


def test_a_row_has_its_uncertainty_and_conditions():
    row = chemschema.table(rkd.read(EXAMPLE)).to_pylist()[1]
    assert (row["uncertainty"], row["uncertainty_minus"]) == approx((104e-6, 104e-6))
    assert (row["sigmarange"], row["standard_deviation"], row["role"]) == (2, None, "measured")
    assert (row["temperature"], row["pressure"]) == (1050, 202650)
    assert dict(row["mixture"]) == {"H2": 0.04, "O2": 0.02, "Ar": 0.94}
    assert dict(row["constants"]) == {"pressure": 202650, "pressure rise": 20}


def test_every_document_has_the_same_columns():
    texts = [f.info(), *(make() for make in f.EVERY_TYPE)]
    assert len({chemschema.table(read(text)).schema for text in texts}) == 1


def test_groups_that_share_an_id_stay_apart():
    assert sorted(set(rows(ignition(f.history(id="dg1")), "group", "role"))) == [
        ("dg1", "condition"),
        ("dg1", "measured"),
        ("dg1 (2)", "history"),
    ]


def test_an_unknown_unit_costs_only_its_si_values():
    with pytest.warns(DocumentWarning, match="'weeks'"):
        found = rows(edited(ignition(), '"us"', '"weeks"'), "value", "si_value")
    assert found[:2] == [(1000, 1000), (400, None)]


def test_a_cell_without_a_property_is_kept():
    text = edited(ignition(), "</x2>", "</x2><x9>5</x9>")
    assert rows(text, "id", "property", "value")[2] == ("x9", None, 5)


def test_a_placeholder_is_marked_in_the_long_table_and_absent_from_the_wide_one():
    text = edited(f.outlet(), ">100<", ">-1<")
    with pytest.warns(DocumentWarning, match="placeholder"):
        found, (group,) = rows(text, "value", "is_placeholder"), rkd.groups(read(text))
    assert found == [(1000, False), (-1, True), (1250, False), (2500, False)]
    assert group.table()["composition H2O [mol/mol]"].to_pylist() == [None, 0.0025]


def test_wide_tables_and_quantities():
    bounds = f.uncertainty("composition", "ppm", [1, 2], "H2O", bound="plus")
    (group,) = rkd.groups(read(f.outlet(bounds, prop("composition", "percent", [1, 2], "CO"))))
    assert group.table().to_pydict() == {
        "temperature [K]": [1000, 1250],
        "composition H2O [mol/mol]": [1e-4, 2.5e-3],
        "uncertainty (plus) of composition H2O [mol/mol]": [1e-6, 2e-6],
        "composition CO [mol/mol]": [0.01, 0.02],
    }
    assert group.table(si=False)["composition H2O [ppm]"].to_pylist() == [100, 2500]
    assert group.quantity("H2O").m_as("percent") == approx([0.01, 0.25])
    assert group.quantity("temperature").m_as("degC") == approx([726.85, 976.85])
    with pytest.raises(rkd.MissingDataError, match="several columns.*x2.*x4"):
        group.quantity("composition")


def test_notebook_html_is_escaped():
    (group,) = rkd.groups(read(f.outlet(prop("composition", "ppm", [1, 2], "&lt;script>"))))
    assert "composition &lt;script&gt; [ppm]" in group._repr_html_()


def test_summary():
    lines = FORMAT.summary(rkd.read(EXAMPLE))
    assert (lines["Type"], lines["Mixture"]) == ("ignition delay measurement", "H2, O2, Ar")
    assert (lines["Temperature"], lines["Pressure"]) == ("1050 to 1600 K", "202650 Pa")


def test_subjects():
    doc = rkd.read(EXAMPLE)
    subject = FORMAT.subjects(FORMAT.prepared(doc), "data", chemschema.table(doc))[1]
    assert subject.compounds[0] == ("H2", "hydrogen", "1333-74-0", "InChI=1S/H2/h1H")
    assert subject[1:6] == ("ignition delay", 1050, 202650, (), "ignition delay measurement")
    doc = read(f.rate())
    subject = FORMAT.subjects(FORMAT.prepared(doc), "data", chemschema.table(doc))[1]
    assert subject.compounds == (("H",), ("O2",), ("OH",), ("O",))


def test_bibtex_turns_latex_into_text_and_decodes_the_doi():
    details = (
        "<referenceDOI>10.1000/1%3C2%3E</referenceDOI><details>"
        r"<author>Ex{\"{a}}mple}, A and Other, B</author><journal>Fire &amp; Flame</journal>"
        r"<title>H$_{2}$ at 5\% \input{x}</title><year>2020</year></details>"
    )
    doc = read(edited(ignition(), "</description>", "</description>" + details))
    assert FORMAT.export(doc, ".bib").decode().splitlines() == [
        "@article{Example2020,",
        "  author = {Exämple, A and Other, B},",
        r"  journal = {Fire \& Flame},",
        r"  title = {H2 at 5\% \textbackslash{}inputx},",
        "  year = {2020},",
        "  doi = {10.1000/1<2>},",
        "}",
    ]
    assert b"note = {Invented data}" in FORMAT.export(read(ignition()), ".bib")
    assert FORMAT.export(doc, ".dat") is None


def test_bibtex_is_public():
    assert rkd.bibtex(rkd.read(EXAMPLE)).startswith("@misc{Example2024,")
    with pytest.raises(chemschema.ChemSchemaError, match="expected an RKD document, not str"):
        rkd.bibtex("file.xml")


def test_plus_and_minus_stay_on_their_sides():
    text = ignition(
        f.uncertainty("ignition delay", "us", [40, 3], bound="plus", sigmarange=2),
        f.uncertainty("ignition delay", "unitless", [0.05, 0.1], bound="minus", sigmarange=2),
        f.deviation("ignition delay", "ms", [0.09, 0.03], sigmarange=3),
        f.uncertainty("temperature", "K", 8, bound="minus"),
    )
    names = "uncertainty_plus", "uncertainty_minus", "uncertainty", "sigmarange"
    found = rows(text, "property", *names, "standard_deviation")
    delays = [row[1:] for row in found if row[0] == "ignition delay"]
    assert delays[0] == approx((40e-6, 20e-6, 40e-6, 2, 30e-6))
    assert delays[1] == approx((3e-6, 7e-6, 7e-6, 2, 10e-6))
    assert found[0] == ("temperature", None, 8, 8, None, None)


def test_each_condition_is_in_its_own_column_and_states_its_unit():
    table = chemschema.table(read(f.outlet(prop("equivalence ratio", "unitless", 0.7))))
    expected = {
        "temperature": (1000, b"K"),
        "pressure": (202650, b"Pa"),
        "equivalence_ratio": (0.7, b""),
        "residence_time": (0.5, b"s"),
    }
    found = {
        name: (table[name][0].as_py(), table.field(name).metadata[b"unit"]) for name in expected
    }
    assert found == expected


def test_wide_tables_state_their_units():
    (group,) = rkd.groups(read(ignition()))
    assert group.table().field(1).metadata == {b"unit": b"s"}
    assert group.table(si=False).field(1).metadata == {b"unit": b"us"}


@pytest.mark.parametrize(
    "errors",
    [
        [f.uncertainty("composition", "ppm", [-3, 4], "H2O", bound="minus", sigmarange=2)],
        [f.uncertainty("composition", "unitless", 0.1, "H2O", bound="plus")],
        [f.deviation("composition", "unitless", [0.1, 0], "H2O", sigmarange=2)],
        [
            f.deviation("composition", "percent", 0.01, "H2O"),
            f.uncertainty("composition", "ppm", 7, "H2O"),
        ],
    ],
)
def test_a_table_and_a_case_have_the_same_errors(errors):
    text = edited(f.outlet(*errors), ">100<", ">-0.5<")
    found = rows(text, "role", "uncertainty_plus", "uncertainty_minus", "standard_deviation")
    values = [case.measured("H2O") for case in rkd.cases(read(text))]
    assert [row[1:] for row in found if row[0] == "measured"] == [
        (value.plus, value.minus, value.sigma) for value in values
    ]


def test_values_as_written_and_in_si_are_quantities():
    table = chemschema.table(read(ignition())).take([1, 3])
    for column in ("value", "si_value"):
        assert chemschema.quantity(table, column).m_as("ms") == approx([0.4, 0.07])


@pytest.mark.filterwarnings("ignore::chemschema.DocumentWarning")
def test_a_stored_table_is_selected_by_mixture_and_by_reaction(tmp_path):
    (tmp_path / "rate.xml").write_text(f.rate())
    (tmp_path / "outlet.xml").write_text(f.outlet())
    chemschema.batch.convert(sorted(tmp_path.iterdir()), tmp_path / "all.parquet")
    for compound, reactions in {
        "OH": ["H+O2=OH+O"] * 4,
        "N2": [None] * 4,
        "H2O": [None] * 2,
    }.items():
        chosen = chemschema.Selection(compounds=[compound])
        found = chemschema.batch.table(tmp_path / "all.parquet", selection=chosen)
        assert found["reaction"].to_pylist() == reactions
