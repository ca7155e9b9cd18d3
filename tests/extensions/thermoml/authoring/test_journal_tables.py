"""Tables as journals print them. In these sheets a bar ends a line."""

import io
import re
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import chemschema
from chemschema import ChemSchemaError, DocumentWarning, thermoml
from tests.support.reference import reference

pytestmark = pytest.mark.bundled_only

RHO = "ρ/(g·cm−3)"
BINARY = "title,Invented|compounds,ethanol,water|formula,C2H6O,H2O|phases,Liquid|p/MPa,0.1|"
AMBIENT = BINARY + "T/K,298.15|"
THREE = "title,Invented|compounds,ethanol,1-propanol,water|phases,Liquid|p/MPa,0.1|"
TIE_LINES = THREE.replace("Liquid", "Liquid mixture 1 + Liquid mixture 2") + "T/K,298.15|"
BOILING = "title,Invented|compounds,ethanol,water|phases,Liquid + Gas|"
DENSITY, X1, T, P = (
    "Mass density, kg/m3",
    "Mole fraction of ethanol",
    "Temperature, K",
    "Pressure, kPa",
)
STANDARD, EXPANDED = ": standard uncertainty", ": expanded uncertainty"


def report_of(sheet):
    return thermoml.read_spreadsheet(
        sheet.replace("|", "\n").encode() if isinstance(sheet, str) else sheet
    )


def columns(sheet, *names):
    (data,) = thermoml.datasets(report_of(sheet))
    table = data.table().to_pydict()
    return [table[name] for name in names]


def plain(temperatures, fractions, density):
    rows = [f"{t},{x},{density[t, x]}" for t in temperatures for x in fractions]
    return [f"T/K,x1,{RHO}", *rows]


def with_blanks(*data):
    heading, *rows = plain(*data)
    size = len(data[1])
    return [heading, *(row[row.index(",") :] if n % size else row for n, row in enumerate(rows))]


def under_subheadings(form):
    def layout(temperatures, fractions, density):
        rows = [f"x1,{RHO}"]
        for t in temperatures:
            rows += [form.format(t), *(f"{x},{density[t, x]}" for x in fractions)]
        return rows

    return layout


def wide(*forms):
    """Each form is a row: its corner, its cell for the first temperature, and for the others."""

    def layout(temperatures, fractions, density):
        head = [
            ",".join([corner, first.format(temperatures[0]), *map(other.format, temperatures[1:])])
            for corner, first, other in forms
        ]
        return head + [",".join([x, *(density[t, x] for t in temperatures)]) for x in fractions]

    return layout


def side_by_side(left, right):
    right = right + [""] * (len(left) - len(right))
    width = left[0].count(",")
    return [a + "," * (width - a.count(",") + 1) + b for a, b in zip(left, right, strict=True)]


def folded(inner):
    def layout(*data):
        heading, *rows = inner(*data)
        middle = (len(rows) + 1) // 2
        return side_by_side([heading, *rows[:middle]], [heading, *rows[middle:]])

    return layout


def folded_under_subheadings(temperatures, fractions, density):
    rows, middle = [f"x1,{RHO},x1,{RHO}"], (len(fractions) + 1) // 2
    for t in temperatures:
        pairs = [f"{x},{density[t, x]}" for x in fractions]
        rows += [f"T = {t} K", *side_by_side(pairs[:middle], pairs[middle:])]
    return rows


LAYOUTS = {
    "blanks": with_blanks,
    "subheadings": under_subheadings("T/K = {}"),
    "bare subheadings": under_subheadings("{} K"),
    "two conditions": under_subheadings("T = {} K, p = 0.1 MPa"),
    "with the system": under_subheadings("ethanol (1) + water (2) at {} K"),
    "wide": wide(("x1", RHO + " at {} K", RHO + " at {} K")),
    "quantity above": wide(("", RHO, ""), ("x1", "T = {} K", "T = {} K")),
    "conditions above": wide(("", "{} K", "{} K"), ("x1", RHO, RHO)),
    "bare numbers": wide(("", RHO, ""), ("", "T/K", ""), ("x1", "{}", "{}")),
    "quantity below": wide(("x1", "T/K = {}", "{}"), ("", RHO, "")),
    "folded": folded(plain),
    "folded under subheadings": folded_under_subheadings,
}


@st.composite
def data_sets(draw):
    def texts(lowest, highest, scale, form):
        numbers = draw(st.lists(st.integers(lowest, highest), min_size=2, max_size=4, unique=True))
        return [format(each / scale, form) for each in numbers]

    temperatures, fractions = texts(27315, 35000, 100, ".2f"), texts(0, 1000, 1000, ".3f")
    density = {
        (t, x): f"{draw(st.integers(7000, 10500)) / 1e4:.4f}"
        for t in temperatures
        for x in fractions
    }
    return temperatures, fractions, density


def points_of(report):
    (data,) = thermoml.datasets(report)
    digits = [row.property_value[0].n_prop_digits for row in data.node.num_values]
    return data.table().to_pydict(), digits


@settings(max_examples=6, derandomize=True, deadline=None, database=None)
@given(data_sets())
def test_every_layout_gives_the_same_thermoml(data):
    expected = report_of(BINARY + "|".join(plain(*data)))
    stated = [round(1000 * float(each), 1) for each in data[2].values()]
    assert points_of(expected)[0][DENSITY] == stated
    for name, layout in LAYOUTS.items():
        report = report_of(BINARY + "|".join(layout(*data)))
        assert chemschema.dumps(report) == chemschema.dumps(expected), name


@pytest.mark.parametrize(
    ("table", "points"),
    [
        (
            f"x1,{RHO},x1,{RHO}|T = 300 K,,0.3,0.93|0.1,0.96,T = 310 K,|0.2,0.95,0.1,0.94",
            [(300, 0.1, 960), (300, 0.2, 950), (300, 0.3, 930), (310, 0.1, 940)],
        ),
        (
            f"x1,{RHO},,x1,{RHO}|300 K,,,310 K|0.1,0.96,,0.2,0.95|320 K,,,300 K|0.1,0.9,,0.3,0.8",
            [(300, 0.1, 960), (310, 0.2, 950), (320, 0.1, 900), (300, 0.3, 800)],
        ),
        (
            f"T/K,x1,{RHO},x1,{RHO}|300,0.1,0.96,0.6,0.85|310,0.1,0.94,,|,0.2,0.93,0.7,0.82",
            [(300, 0.1, 960), (310, 0.1, 940), (310, 0.2, 930), (300, 0.6, 850), (310, 0.7, 820)],
        ),
        (
            f"T = 300 K|x1,{RHO}|0.1,0.96|t = 35 °C|0.1,0.95|T/K,320|0.2,0.94",
            [(300, 0.1, 960), (308.15, 0.1, 950), (320, 0.2, 940)],
        ),
        (
            f"T/K,x1 = 0.1,x1 = 0.5|{RHO}|300,0.96,0.85|310,0.95,",
            [(300, 0.1, 960), (310, 0.1, 950), (300, 0.5, 850)],
        ),
        (
            f"x1,{RHO} at 300 K,u(ρ) at 300 K,{RHO} at 310 K,u(ρ) at 310 K|0.1,0.96,0.1,0.95,0.1",
            [(300, 0.1, 960), (310, 0.1, 950)],
        ),
        (
            f"ignore,{RHO} at 300 K|x1,{RHO} at 300 K,{RHO} at 310 K|0.1,0.96,0.95",
            [(310, 0.1, 950)],
        ),
    ],
)
def test_mixed_layouts(table, points):
    assert list(zip(*columns(BINARY + table, T, X1, DENSITY), strict=True)) == points


def test_a_pressure_above_the_table_holds_until_a_subheading_gives_another():
    table = f"x1,{RHO}|300 K|0.1,0.96|T = 310 K; p = 20 bar|0.1,0.95"
    assert columns(BINARY + table, P) == [[100, 2000]]
    about = BINARY.replace("|", "\n").encode()
    report = thermoml.read_spreadsheet(table.replace("|", "\n").encode(), about)
    assert points_of(report)[0][P] == [100, 2000]


@pytest.mark.parametrize(
    "table",
    [
        f"x1,{RHO}|ethanol (1) + water (2)|0.1,0.96|water (2) + 1-propanol (1)|0.2,0.95",
        f"ethanol + water|x1,{RHO}|0.1,0.96|1-propanol + water|x1,{RHO}|0.2,0.95",
        f"ethanol + water,,1-propanol + water|x1,{RHO},x1,{RHO}|0.1,0.96,0.2,0.95",
    ],
)
def test_each_system_is_a_data_set(table):
    first, second = thermoml.datasets(report_of(THREE + "T/K,300|" + table))
    assert (first.system, second.system) == ("ethanol + water", "1-propanol + water")
    assert first.table()[X1].to_pylist() == [0.1]
    assert second.table()["Mole fraction of 1-propanol"].to_pylist() == [0.2]
    assert second.table()[DENSITY].to_pylist() == [950]


@pytest.mark.parametrize(
    "headings",
    [
        "x1I,x2I,x1II,x2II",
        "x1′,x2′,x1″,x2″",
        "x₁ᴵ,x2^I,x1 (II),xII2",
        "Phase I,,Phase II|x1,x2,x1,x2",
    ],
)
def test_marks_of_two_liquids(headings):
    names = [
        f"Mole fraction of {compound} in Liquid mixture {phase}"
        for phase in (1, 2)
        for compound in ("ethanol", "1-propanol")
    ]
    sheet = f"{TIE_LINES}{headings}|0.1,0.8,0.2,0.001|u(x) = 0.002"
    assert columns(sheet, *names) == [[0.1], [0.8], [0.2], [0.001]]
    assert columns(sheet, *(name + STANDARD for name in names)) == [[0.002]] * 4


@pytest.mark.parametrize(
    "headings",
    [
        "T/K,x1,ρL/(kg/m3),ρV/(kg/m3)",
        "T/K,x1,ρ′/(kg/m3),ρ″/(kg/m3)",
        ",,ρ/(kg/m3)|T/K,x1,Liquid,Vapour",
    ],
)
def test_marks_of_liquid_and_vapour(headings):
    names = (f"Mass density in {phase}, kg/m3" for phase in ("Liquid", "Gas"))
    assert columns(f"{BOILING}{headings}|350,0.1,800,1.5", *names) == [[800], [1.5]]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        (RHO, "0.9640 ± 0.0002"),
        (RHO, "0.9640+/-2e-4"),
        (RHO, "0.9640(2)"),
        (RHO, "0.9640 (0.0002)"),
        (RHO, "9.640(2)e-1"),
        (RHO, "(96.40 ± 0.02) × 10⁻²"),
        ("10^-3 ρ/(kg/m3)", "0.96400(20)"),
        ("ρ ± SD (g/cm3)ᵃ", "0.9640 ± 0.0002"),
        (f"{RHO},±", "0.9640,0.0002"),
        (f"{RHO},SD/(kg/m3)", "0.9640,0.2"),
    ],
)
def test_uncertainties_beside_the_value(heading, cell):
    table = f"x1,{heading}|0.1,{cell}"
    with pytest.warns(DocumentWarning, match="taken for a standard uncertainty"):
        assert columns(AMBIENT + table, DENSITY, DENSITY + STANDARD) == [[964], [0.2]]
    assert columns(f"{AMBIENT}uncertainty,standard|{table}", DENSITY + STANDARD) == [[0.2]]


@pytest.mark.parametrize(
    ("keys", "factor"),
    [
        ("uncertainty,expanded|coverage factor,2", 2),
        ("uncertainty,Expanded (k = 2)", 2),
        ("uncertainty,expanded|level of confidence,0.95", 1.959964),
        ("uncertainty,expanded (95 %)", 1.959964),
    ],
)
def test_the_key_makes_them_expanded(keys, factor):
    sheet = f"{AMBIENT}{keys}|x1,{RHO}|0.1,0.9640(2)"
    expanded, standard = columns(sheet, DENSITY + EXPANDED, DENSITY + STANDARD)
    assert (expanded, standard) == ([0.2], [pytest.approx(0.2 / factor)])


@pytest.mark.parametrize("table", ["ρ ± U/(kg/m3)|0.1,964 ± 2", "ρ/(kg/m3),± (k = 2)|0.1,964,2"])
def test_a_heading_makes_them_expanded(table):
    assert columns(f"{AMBIENT}coverage factor,2|x1,{table}", DENSITY + EXPANDED) == [[2]]


@pytest.mark.parametrize(
    "note",
    [
        '"ᵃStandard uncertainties u are u(T) = 0.01 K and u(x1) = 1·10−4, and the combined expanded'
        ' uncertainty is Uc(ρ) = 0.4 kg·m−3 with 0.95 level of confidence (k ≈ 2)."',
        "Standard uncertainties: u(T) = ±0.01 K, u(x1) = 0.0001, u(ρ) = 0.0002 g cm-3",
        "u(T) = 0.01 K, u(x1) = 0.0001|u(ρ) = 0.2 kg/m3",
        "u(T)/K = 0.01|u(x1),0.0001|U(ρ),0.4,kg/m3|coverage factor,2",
    ],
)
@pytest.mark.parametrize("order", ["{0}|{1}", "{1}|{0}"])
def test_uncertainties_below_or_above_the_table_hold_for_all_rows(note, order):
    sheet = BINARY + order.format(f"100 x1,{RHO}|300 K|10,0.96|310 K|10,0.95", note)
    names = (name + STANDARD for name in (T, X1, DENSITY))
    assert columns(sheet, *names) == [[0.01] * 2, [0.0001] * 2, [0.2] * 2]


@pytest.mark.parametrize(
    "line",
    [
        "u(ρ) = 0.0002 g/cm3 for x1 < 0.5",
        "For the pure liquids u(ρ) = 0.0002",
        "Expanded uncertainties: u(ρ) = 0.0002",
        "Relative uncertainty: u(ρ) = 0.0002",
        "The uncertainty of the density is 0.0002",
        "# u(ρ) = 0.0002",
        "u(nD) = 0.0002",
        "Table 2. Densities at 10 MPa",
        "Measured in the dark",
    ],
)
@pytest.mark.parametrize("sheet", ["{0}{1}|{2}", "{0}{2}|{1}"])
def test_a_line_that_is_left_out_gets_a_warning(line, sheet):
    with pytest.warns(DocumentWarning, match="line [79].*(left out|no sheet)"):
        table, _ = points_of(report_of(sheet.format(AMBIENT, f"x1,{RHO}|0.1,0.96", line)))
    assert list(table) == [X1, P, T, DENSITY]


@pytest.mark.parametrize(
    ("heading", "cell", "name", "value"),
    [
        ("x1·10^3,nD", "1.5,1.3", X1, 0.0015),
        ("x1 (×10⁻³),nD", "1.5,1.3", X1, 0.0015),
        ("x1,ρ×10^-3/kg m-3", "0.1,0.964", DENSITY, 964),
        ("x1,ρ·10³/kg m-3", "0.1,0.964", DENSITY, 964),
        ("x1,VE·10⁶/(m3 mol-1)", "0.1,-0.5", "Excess molar volume, m3/mol", -5e-7),
        ("x1·10^3,u(x1)·10^3,nD", "1.5,0.1,1.3", X1 + STANDARD, 0.0001),
        ("u(x1),0.0001|x1·10^3,nD", "1.5,1.3", X1 + STANDARD, 0.0001),
        ("u(ρ),0.2|x1,10^-3 ρ/(kg/m3)", "0.1,0.964", DENSITY + STANDARD, 0.2),
        ("x1,Δη/(mPa·s)", "0.1,-1.1", "Excess viscosity, Pa*s", -0.0011),
        ("x1,κS/TPa−1", "0.1,400", "Adiabatic compressibility, 1/kPa", 4e-7),
        ("x1,Vφ/(cm3/mol)", "0.1,55", "Apparent molar volume, m3/mol", 5.5e-5),
    ],
)
def test_factors_and_symbols(heading, cell, name, value):
    assert columns(f"{AMBIENT}{heading}|{cell}", name) == [[value]]


@pytest.mark.parametrize(
    ("sheet", "message"),
    [
        (f"{AMBIENT}x1·10^3,nD|0.0005,1.3", "line 7, column 1: .* write '10.3 x1' if 0.0005 means"),
        (f"{AMBIENT}x1,η·10^3/Pa s|0.5,2", "used both ways"),
        (f"{BOILING}T/K,x1,ρV·10^3/(kg/m3)|350,0.1,2", "used both ways"),
        (f"{AMBIENT}x1,{RHO}|0.1,0.9640 (0.9638)", "line 8, column 2: .* write ±"),
        (f"{AMBIENT}x1,η/Pa s|0.1,1.23 ± 0.02e-3", "may be that of both"),
        (f"{AMBIENT}uncertainty,0.1|x1,nD|0.1,1.3", "standard or expanded"),
        (f"{BOILING}T/K,p/kPa,x1|350,100,0.1|,100,0.2|340,100,0.3", "line 6, column 1: Temp"),
        (f"{BOILING}p/kPa,100|T/K,x1,y1|350,0.1,0.4|,0.2,0.5", "Temperature needs a number"),
        (f"{BINARY}T/K,x1,nD,T/K,x1,nD|300,0.1,1.3,,0.6,1.4", "column 4: Temperature needs"),
        (f"{BINARY}x1,nD|0.1,1.3|300 K|0.2,1.4|310 K", "line 7, column 1: Temperature needs"),
        (f"{BINARY},nD|x1,300,310|0.1,1.3,1.4", "as in T/K = 300"),
        (f"{BINARY}x1,300 K,310 K|0.1,1.3,1.4", "has a condition but no quantity"),
        (f"{BINARY}x1,{RHO} at 300 K,{RHO} at 310 K,nD|0.1,1,1,1.3", "column 4: say which"),
        (f"{BINARY},,300 K,,310 K|x1,{RHO},nD,{RHO},nD|0.1,1,1.3,1,1.3", "column 2: say which"),
        (f"{BINARY},300 K,310 K|x1,{RHO},{RHO},nD|0.1,1,1,1.3", "to the last condition or to all"),
        (f"{AMBIENT}Run A,,Run B|x1,nD,x1,nD|0.1,1.3,0.1,1.4", "'Run A' above the headings"),
        (f"{AMBIENT}x1,nD|0.1,1.3|literature|0.1,1.4", "line 9, column 1: 'literature'"),
        (f"{AMBIENT}x1,nD|ethanol + ice|0.1,1.3", "'ice' fits 0"),
        (f"{AMBIENT}x1,nD|water|0.1,1.3", "write the whole system"),
        (f"{THREE}T/K,300|x2,nD|1-propanol (2) + water (3)|0.1,1.3", "number the compounds"),
        (f"{BINARY}x1,nD|300 K, 5 MPa|0.1,1.3|310 K|0.1,1.4", "line 10.* = 5 still holds"),
        (
            f"{THREE}x1,nD|ethanol + water|300 K|0.1,1.3|310 K|0.1,1.3|1-propanol + water|0.1,1.4",
            "= 310 still holds",
        ),
        (
            f"{BINARY}x1,nD,x1,nD|300 K|0.1,1.3,0.3,1.3|0.2,1.3,310 K|0.25,1.3,0.1,1.3",
            "line 8, column 3: it is not clear which subheading",
        ),
        (f"{AMBIENT}x1,nD|0.1,1.3|u(nD) = 0.01|0.2,1.3|u(nD) = 0.02", "above the rows"),
        (f"{TIE_LINES}x1,x2,x1,x2|0.1,0.8,0.2,0.001", "which of the phases"),
    ],
    ids=lambda each: "" if "|" in each else each,
)
def test_what_stays_ambiguous_is_refused(sheet, message):
    with pytest.raises(ChemSchemaError, match=message):
        report_of(sheet)


def test_remarks_beside_halves_are_left_out():
    with pytest.warns(DocumentWarning, match="'Notes' is left out"):
        assert columns(f"{AMBIENT}x1,nD,x1,nD,Notes|0.1,1.3,0.6,1.4,cloudy", X1) == [[0.1, 0.6]]


def test_a_blank_measurement_is_never_repeated():
    table = f"T/K,x1,{RHO},nD|300,0.1,0.96,1.33|,0.2,,1.34"
    assert columns(BINARY + table, T, DENSITY) == [[300, 300], [960, None]]


def test_a_stray_blank_among_stated_conditions_gets_a_warning():
    rows = "|".join(f"{t},0.{n},1.3" for n, t in enumerate([300, 301, "", 303, 304, 305]))
    with pytest.warns(DocumentWarning, match="line 9, column 1: this blank cell"):
        assert columns(f"{BINARY}T/K,x1,nD|{rows}", T)[0][2] == 301


def workbook(value, number_format="General", edit=None, **replacements):
    """`replacements` change the XML of its parts, to give what other programs write."""
    book, file, changed = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for line in AMBIENT.split("|")[:-1]:
        book.active.append(line.split(","))
    book.active.append(["x1", "HE/(kJ/mol)"])
    book.active.append([0.1, value])
    book.active["B8"].number_format = number_format
    if edit:
        edit(book.active)
    book.save(file)
    with zipfile.ZipFile(file) as old, zipfile.ZipFile(changed, "w") as new:
        for name in old.namelist():
            text = old.read(name).decode()
            for pattern, replacement in replacements.values():
                text = re.sub(pattern, replacement, text)
            new.writestr(name, text)
    return changed.getvalue()


def value_and_digits(source):
    stated = report_of(source).pure_or_mixture_data[0].num_values[0].property_value[0]
    return stated.n_prop_value, stated.n_prop_digits


@pytest.mark.parametrize(
    ("value", "number_format", "digits"),
    [
        (0.964, "0.0000", 4),
        (0.5, "0.0000", 4),
        (0.88888, "0.0000", 4),
        (-0.05, "0.0;(0.000)", 2),
        (1200, "#,##0.0", 5),
        (0.0012, "0.000E+00", 4),
        (1.5, "0.00##", 3),
        (0.05, "0.00_%", 1),
        (2.5, '0.00" %"', 3),
        (0.0004, "0.00", 1),
        (0.964, "General", 3),
    ],
)
def test_the_digits_are_those_that_a_cell_shows(value, number_format, digits):
    assert value_and_digits(workbook(value, number_format)) == (value, digits)


def test_a_zero_is_a_result_only_in_a_workbook_that_was_calculated():
    zero = ("</f><v ?(/>|></v>)", "</f><v>0</v>")
    with pytest.raises(ChemSchemaError, match="B8: its formula has no stored result"):
        report_of(workbook("=1-1", result=zero))
    assert value_and_digits(workbook("=1-1", result=zero, flag=(' fullCalcOnLoad="1"', "")))[0] == 0


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda sheet: sheet.row_dimensions.group(8, hidden=True), r"hidden row .*\(row 8\)"),
        (lambda sheet: sheet.column_dimensions.group("A", "B", hidden=True), r"\(column A, B\)"),
    ],
)
def test_what_is_hidden_gets_a_warning(edit, message):
    with pytest.warns(DocumentWarning, match=message):
        assert value_and_digits(workbook(1.5, edit=edit)) == (1.5, 2)


@pytest.mark.parametrize(
    ("name", "densities"),
    [
        ("blank-repeats", [964, 858.1, 958, 849]),
        ("wide-headings", [964, 858.1, 958, 849]),
        ("wide-two-header-rows", [964, 858.1, 958, 849]),
        ("subheadings", [964, 858.1, 958, 849]),
        ("side-by-side", [964, 858.1, 840, 800]),
        ("footnote", [964, 858.1]),
        ("relative-uncertainty", [964, 858.1]),
    ],
)
def test_the_reference_sheets(name, densities):
    assert columns(reference("cases", "sheets", f"{name}.csv"), DENSITY) == [densities]
