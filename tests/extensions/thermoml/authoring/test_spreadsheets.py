"""CSV files and workbooks as people save them, and the command import."""

import csv
import io

import openpyxl
import pytest
from lxml import etree
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

import chemschema
from chemschema import ChemSchemaError, DocumentWarning, thermoml
from tests.support.documents import run_command
from tests.support.reference import PROJECT, reference

ABOUT = b"title,Invented\ncompounds,ethanol,water\nformula,C2H6O,H2O\nphases,Liquid\n"
PLAIN = "T (°C),p/kPa,x1,HE/(J/mol)\n25.0,1200.5,0.125,-650.25\n35.0,1200.5,0.25,-410\n"
EXPECTED = {
    "Temperature, K": [298.15, 308.15],
    "Mole fraction of ethanol": [0.125, 0.25],
    "Pressure, kPa": [1200.5, 1200.5],
    "Excess molar enthalpy (molar enthalpy of mixing), kJ/mol": [-0.65025, -0.41],
}
HEAD, *BODY = PLAIN.splitlines(keepends=True)
GERMAN = PLAIN.replace(",", ";").replace(".", ",")


def read(source, about=ABOUT, **options):
    source = source.encode() if isinstance(source, str) else source
    report = thermoml.read_spreadsheet(source, about, **options)
    return thermoml.datasets(thermoml.read(chemschema.dumps(report), strict=True))


def workbook(edit=None, **sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    book.save(file)
    return file.getvalue()


VARIANTS = {
    "plain": PLAIN,
    "byte-order mark": PLAIN.encode("utf-8-sig"),
    "UTF-16 with tabs": PLAIN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": PLAIN.encode("utf-16-be"),
    "old line ends": PLAIN.replace("\n", "\r"),
    "semicolons and decimal commas": GERMAN,
    "a stated delimiter": "sep=;\r\n" + GERMAN,
    "quoted decimal commas": '"' + GERMAN.replace(";", '","').replace("\n", '"\n"')[:-1],
    "grouped thousands": GERMAN.replace("1200,5", "1.200,5"),
    "typographic numbers": PLAIN.replace("-410", "−4.1×10²").replace("1200.5", "1 200.5"),
    "full width": PLAIN.replace("(°C)", "（°C）").replace("35", "３５"),
    "a title and empty rows": f"Table 2\n\n{HEAD},,,\n{BODY[0]}\n{BODY[1]}\n\n",
    "a margin": "".join(f",{line}" for line in (HEAD, *BODY)),
    "a frame's index": f",{HEAD}0,{BODY[0]}1,{BODY[1]}",
    "numpy's heading": f"# {HEAD}{BODY[0]}# after lunch\n{BODY[1]}",
    "a repeated heading": HEAD + BODY[0] + HEAD + BODY[1],
    "a row of units": "T,p,x1,HE\n°C,[kPa],-,J/mol\n" + "".join(BODY),
    "percent cells": PLAIN.replace("0.125", "12.5%").replace("0.25,", "25 %,"),
    "sections": "p = 1200.5 kPa\nx1,HE/(J/mol)\nt/°C = 25\n0.125,-650.25\nt/°C = 35\n0.25,-410",
}


@pytest.mark.parametrize("name", VARIANTS)
def test_the_same_data_however_it_is_saved(name):
    (data,) = read(VARIANTS[name])
    assert data.table().to_pydict() == EXPECTED
    assert [each.name for each in data.constraints] == ["Pressure"]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (PLAIN.encode("cp1252"), "line 1: not UTF-8"),
        (PLAIN + "a Standard uncertainties are 0.1 K", "line 4, column 1: the note"),
        ("Operator,Example\n" + PLAIN, "'Operator' is left out"),
        (f"{HEAD.strip()},Notes\n{BODY[0].strip()},cloudy\n{BODY[1]}", "'Notes' is left out"),
        (PLAIN + "45,1200.5,0.5,n/a\n", "line 4, column 1: left out 1 row without"),
        ("method of density,Weighing\n" + PLAIN, "no sheet has a use for 'density'"),
        (
            f"ignore,Q\n{HEAD.strip()},Q,u\n{BODY[0].strip()},7,1\n{BODY[1]}",
            "the column 'u' is left out",
        ),
        (PLAIN.replace("x1", "x"), "that of ethanol, the first compound"),
    ],
)
def test_what_is_left_out_or_assumed_is_said(source, message):
    with pytest.warns(DocumentWarning, match=message):
        assert read(source)[0].table().to_pydict() == EXPECTED


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (PLAIN.replace("1200.5", '"1,200"'), "line 2, column 2: '1,200' may be 1200 or 1.200"),
        (GERMAN.replace("1200,5", "1.200"), "'1.200' may be"),
        ("T/K;p/kPa;nD\n300;101,325;1,333", "'101,325' may be"),
        (PLAIN.replace("-410", "-410,5"), "line 3, column 5: '5' has no heading"),
        (PLAIN.replace("-410", "1.2.3"), "is not a number"),
        (PLAIN.replace("35.0", "-"), "line 3, column 1: Temperature needs a number"),
        (PLAIN.replace("0.25,", "25%,"), "other cells of its column are in percent"),
        (PLAIN + "Mean,1,2,3", "remove the row 'Mean'"),
        (
            PLAIN.replace("T (°C)", "Temperature"),
            "column 1: the heading 'Temperature': give its unit",
        ),
        (PLAIN.replace("p/kPa", "T/K"), "Temperature is given twice"),
        ("T/K,p/kPa\n300,100", "none of its columns is a property"),
        ("T/K,nD,U(nD)\n300,1.3,0.1", "needs a coverage factor"),
        ("Standard uncertainty,0.1\n" + PLAIN, "belongs to no column"),
        ("1,2\n3,4", "no row of headings"),
        ("", "found no numbers"),
        (b"\xd0\xcf\x11\xe0", "save it as .xlsx"),
        (b"PK\x03\x04", "is damaged"),
        (workbook(Data=[["T/K", "nD"], [300, "=1+0.3"]]), "Data!B2: its formula has no stored"),
    ],
    ids=lambda each: each if isinstance(each, str) and "\n" not in each else "",
)
def test_what_is_not_clear_is_refused_with_its_place(source, message):
    with pytest.raises(ChemSchemaError, match=message):
        read(source)


@pytest.mark.parametrize(("mark", "pressure"), [(",", 101.325), (".", 101325)])
def test_a_stated_decimal_mark_settles_it(mark, pressure):
    (data,) = read(f"T/K;p/kPa;nD\n300;101,325;1{mark}333", decimal=mark)
    assert list(data.table().to_pydict().values()) == [[300], [pressure], [1.333]]


@pytest.mark.parametrize(
    ("about", "message"),
    [
        (None, "no row for the title and the compounds"),
        (ABOUT.replace(b"phases,Liquid", b""), "no row for the phases"),
        (ABOUT + b"jornal,Invented Letters", "line 5, column 1.*did you mean 'journal'"),
        (ABOUT + b"CAS number,64-17-6", "ethanol: '64-17-6' is no CAS"),
        (ABOUT + b"purity,99.8", "such as 99.8 mass %"),
        (ABOUT + b"SMILES,CCO,O,C", "names no compound"),
        (ABOUT + b"components,ethanol,ice", "'ice' fits 0"),
    ],
)
def test_what_is_wrong_about_the_data(about, message):
    with pytest.raises(ChemSchemaError, match=message):
        read(PLAIN, about)


def test_the_example():
    report = thermoml.read_spreadsheet(PROJECT / "examples" / "spreadsheet-densities.csv")
    assert chemschema.validate(report) == []
    assert report.citation.s_author == ["Example, A.", "Sample, B."]
    (data,) = thermoml.datasets(report)
    density, viscosity = data.properties
    assert (data.components[0].cas_number, data.components[0].purity) == ("64-17-5", (99.8, "mass"))
    assert (density.method, viscosity.method[:9]) == ("Vibrating tube method", "Capillary")
    assert (density.values[3], density.standard_uncertainty[3]) == (964, 0.25)
    assert data.node.num_values[3].property_value[0].n_prop_digits == 4
    assert data.series("Temperature").standard_uncertainty.tolist() == [0.01] * 6
    assert data.series("Pressure").fixed_value == 101.3


def test_limits_and_a_column_of_methods():
    source = "Method,T/K,x1\nWeighing,280,<0.001\nChromatography,290,0.02\nWeighing,300,0.05"
    about = ABOUT.replace(b"Liquid", b"Liquid + Crystal (ethanol)") + b"p,1,bar"
    weighed, other = (each.properties[0] for each in read(source, about))
    assert (weighed.method, weighed.upper_limits[0], weighed.values[1]) == ("Weighing", 0.001, 0.05)
    assert (other.method, other.values.tolist()) == ("Chromatography", [0.02])


def filled_in():
    """The template with values, and two sheets of data."""
    template = run_command("import", "--template").stdout
    values = {
        "title": ["Invented mixtures"],
        "authors": ["Example, A.", "Sample, B."],
        "year": [2024],
        "DOI": ["https://doi.org/10.0000/invented"],
        "compounds": ["ethanol", "water"],
        "formula": ["C2H6O", "H2O"],
        "SMILES": ["CCO", "O"],
        "phases": ["Liquid"],
        "coverage factor": [2],
        "Pressure/kPa": [101.325],
        "u(T)/K": [0.02],
    }
    about = [
        [key, *values.get(key, []), *rest[len(values.get(key, [])) :]]
        for key, *rest in csv.reader(template.splitlines())
    ]
    mixing = [
        ["Table 1. Enthalpies of mixing"],
        ["method", "Flow calorimetry"],
        [],
        ["Temperature/K", "wt% ethanol", "Excess molar enthalpy (J/mol)", "Expanded uncertainty"],
        [298.15, 0.2, -710.5, 8],
        [None, 0.4, "-740,25", 8],
    ]
    boiling = [["components", "water"], ["phases", "Liquid", "Gas"], ["T (°C)", "p/mmHg"]]
    boiling += [[60, 149.4], [80, 355.1]]

    def edit(book):
        book["Mixing"].merge_cells("A5:A6")
        book["Mixing"]["B5"].number_format = book["Mixing"]["B6"].number_format = "0%"

    return workbook(edit, About=about, Mixing=mixing, Boiling=boiling)


@pytest.fixture(scope="module")
def imported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("import")
    (folder / "book.xlsx").write_bytes(filled_in())
    return run_command("import", "book.xlsx", "-o", "new.xml", cwd=folder), folder / "new.xml"


def test_a_workbook_in_one_command(imported):
    done, path = imported
    assert (done.returncode, done.stderr.count("warning")) == (0, 0), done.stderr
    assert "data set 2: water (Liquid + Gas), 2 points: Vapor or sublimation" in done.stderr
    report = thermoml.read(path, strict=True)
    mixing, boiling = thermoml.datasets(report)
    heat = "Excess molar enthalpy (molar enthalpy of mixing), kJ/mol"
    assert mixing.table().to_pydict() == {
        "Mass fraction of ethanol": [0.2, 0.4],
        "Temperature, K": [298.15] * 2,
        "Temperature, K: standard uncertainty": [0.02] * 2,
        "Pressure, kPa": [101.325] * 2,
        heat: [-0.7105, -0.74025],
        f"{heat}: standard uncertainty": [0.004] * 2,
        f"{heat}: expanded uncertainty": [0.008] * 2,
    }
    assert boiling.properties[0].values == pytest.approx([19.9184, 47.3428], rel=1e-5)
    assert (report.citation.s_doi, mixing.components[0].smiles) == ("10.0000/invented", "CCO")


def test_the_official_schema_accepts_it(imported):
    official = etree.XMLSchema(file=str(reference("official", "thermoml-4.0", "ThermoML.xsd")))
    official.assertValid(etree.parse(imported[1]))


def test_the_command_writes_nothing_that_is_invalid(tmp_path):
    (tmp_path / "data.csv").write_bytes(ABOUT + b"T/K,p/kPa,x1,nD\n300,100,25,1.3")
    done = run_command("import", "data.csv", "-o", "new.xml", cwd=tmp_path)
    assert (done.returncode, "fraction-range" in done.stderr) == (1, True)
    assert not (tmp_path / "new.xml").exists()


def test_the_users_classes(package):
    report = thermoml.read_spreadsheet(PLAIN.encode(), ABOUT, bindings=package)
    assert type(report) is (package or thermoml).DataReport
    assert read(PLAIN, bindings=package)[0].table().to_pydict() == EXPECTED


def raised(before, text, after=""):
    block = TextBlock(InlineFont(vertAlign="superscript"), text)
    return CellRichText([before, block, *filter(None, [after])])


@pytest.mark.parametrize("cell", ["901²", "0.9¹", "10³", "10⁻³", "²901", raised("901", "2")])
def test_a_raised_digit_is_not_one_more_figure(cell):
    source = workbook(data=[["T/K", "x1", "ρ/(kg/m3)"], [300, 0.5, cell]])
    with pytest.raises(ChemSchemaError, match=r"C2: .*(raised digit|not a number)"):
        read(source)


def test_powers_that_a_workbook_formats_as_superscripts():
    headings = ["T/K", "x1", raised("10", "3", " η/(Pa s)"), raised("ρ/kg m", "-3")]
    (dataset,) = read(workbook(data=[headings, [300, 0.5, 1.5, raised("9.1 × 10", "2")]]))
    table = dataset.table().to_pydict()
    assert (table["Viscosity, Pa*s"], table["Mass density, kg/m3"]) == ([0.0015], [910])


def test_gamma_is_an_activity_coefficient_or_a_surface_tension_by_its_unit():
    (dataset,) = read("T/K,x1,γ1,γ2,γ/(mN/m)\n300,0.25,2.5,1.125,30\n")
    table = dataset.table().to_pydict()
    assert table["Activity coefficient of ethanol"] == [2.5]
    assert table["Activity coefficient of water"] == [1.125]
    assert table["Surface tension liquid-gas, N/m"] == [0.03]


def test_a_gamma_of_no_compound_and_no_unit_is_refused():
    with pytest.raises(ChemSchemaError, match="give its unit"):
        read("T/K,x1,γ\n300,0.25,30\n")


@pytest.mark.parametrize("unit", ["J/g °C", "J/g°C", "J/(g·°C)", "J g⁻¹ °C⁻¹", "kJ/kg/ºC"])
def test_per_degree_celsius_is_per_kelvin(unit):
    (dataset,) = read(f"T/K,x1,cp [{unit}]\n300,0.25,3.5\n")
    table = dataset.table().to_pydict()
    assert table["Specific heat capacity at constant pressure, J/K/kg"] == [3500]
