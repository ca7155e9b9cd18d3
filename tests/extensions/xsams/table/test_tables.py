import pytest

import chemschema
from chemschema import xsams
from chemschema.extensions.xsams.format import FORMAT
from tests.extensions.xsams import snippets as s


def rows(data, kind=None):
    return chemschema.table(s.read(data), kind).to_pylist()


def line_row(position="", rest=""):
    return rows(s.document(processes=s.line(position, rest)))[0]


def close(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


def has(row, **expected):
    assert {name: row[name] for name in expected} == expected


def test_the_lines_of_the_example():
    sodium, carbon_monoxide = rows(s.LINES)
    has(sodium, id="PD2", species="Na", position_stated_as="wavelength in standard air")
    has(sodium, wavelength_m=close(5891.5833e-10, 1e-7), other_wavelengths_m=[close(589.2e-9)])
    has(sodium, einstein_a_per_s=6.2e7, einstein_a_uncertainty_per_s=6.2e5, multipole="E1")
    has(sodium, lower_energy_per_cm=0, upper_energy_per_cm=close(2.10443 * 8065.543937))
    has(sodium, lower_weight=2, upper_weight=4, upper_j=1.5, upper_parity="odd")
    has(sodium, upper_configuration="[Ne] 3p", upper_term="2P", oscillator_strength=0.64)
    has(sodium, method_id="Mobserved", source_ids=["B1"])
    has(carbon_monoxide, species_id="XCO", wavenumber_per_cm=2147.08, other_wavelengths_m=[])
    has(carbon_monoxide, lower_quantum_numbers="v=0; J=0", upper_quantum_numbers="v=1; J=1")


@pytest.mark.parametrize(
    "stated",
    [
        ("Wavenumber", 20000, "1/cm"),
        ("Wavelength", 5000, "A"),
        ("Wavelength", ".5E+03", "nm"),
        ("Wavelength", 9448.630623, "au"),
        ("Frequency", 599584916, "MHz"),
        ("Energy", 2.479683969, "eV"),
        ("Energy", 0.09112670506, "au"),
        ("Energy", 0.1822534101, "Ry"),
    ],
)
def test_every_measure_gives_all_three_columns_and_the_uncertainty(stated):
    row = line_row(s.datum(*stated, more='<Accuracy relative="true">1e-4</Accuracy>'))
    has(
        row, wavelength_m=close(5e-7), wavenumber_per_cm=close(2e4), frequency_Hz=close(599584916e6)
    )
    has(row, wavenumber_uncertainty_per_cm=close(2))


def test_each_stated_measure_keeps_its_own_value():
    frequencies = s.datum("Frequency", 6e14, "Hz") + s.datum("Frequency", 299792458, "MHz")
    row = line_row(
        s.datum("Wavenumber", 20001, "1/cm") + s.datum("Wavelength", 500, "nm") + frequencies
    )
    has(row, wavenumber_per_cm=20001, wavelength_m=close(5e-7), frequency_Hz=6e14)
    has(row, other_wavelengths_m=[close(1e-6)])


@pytest.mark.parametrize(("vacuum", "metres"), [("false", 5.0015e-7), ("true", 5e-7), ("", 5e-7)])
def test_the_files_own_factor_applies_to_air_wavelengths_only(vacuum, metres):
    factor = s.datum("AirToVacuum", 1.0003, "unitless")
    row = line_row(s.datum("Wavelength", 5000, "A", f'vacuum="{vacuum}"', factor))
    has(row, wavelength_m=close(metres), wavenumber_per_cm=close(0.01 / metres))


@pytest.mark.parametrize(
    ("position", "cause"),
    [
        (s.datum("Wavelength", 5000, "undef"), "undefined"),
        (s.datum("Wavelength", 5000, "kg"), "cannot convert kg"),
        (s.datum("Frequency", 1, "au"), "depends on the quantity"),
        (s.datum("Wavelength", 1600, "A", 'vacuum="false"'), "below 185 nm"),
        (s.datum("Wavelength", 5000, "A", 'vacuum="no"'), "air or vacuum"),
        (
            s.datum("Wavelength", 5000, "A", 'vacuum="0"', s.datum("AirToVacuum", 0, "undef")),
            "AirToVacuum",
        ),
    ],
)
def test_a_position_that_is_unclear_is_left_out_with_a_warning(position, cause):
    with pytest.warns(chemschema.DocumentWarning, match=f"'P1': .*{cause}"):
        has(
            line_row(position),
            id="P1",
            wavelength_m=None,
            wavenumber_per_cm=None,
            frequency_Hz=None,
        )


@pytest.mark.parametrize(("text", "angstrom"), [("1.0003", 5891.718), ("", 5891.583)])
def test_a_bare_or_empty_factor(text, angstrom):
    factor = f"<AirToVacuum>{text}</AirToVacuum>"
    row = line_row(s.datum("Wavelength", 5889.951, "A", 'vacuum="False"', factor))
    has(row, wavelength_m=close(angstrom * 1e-10, 1e-7))


def test_zero_has_no_reciprocal():
    has(line_row(s.datum("Wavenumber", 0, "1/cm")), wavelength_m=None, frequency_Hz=0)
    has(line_row(s.datum("Wavelength", 0, "A")), wavelength_m=0, wavenumber_per_cm=None)


def test_probabilities_of_different_multipoles_are_not_mixed():
    parts = [
        s.datum("TransitionProbabilityA", 1, "1/s") + "<Multipole>M1</Multipole>",
        s.datum("TransitionProbabilityA", 2, "1/s")
        + s.datum("OscillatorStrength", 3, "unitless")
        + "<Multipole>E2</Multipole>",
        s.datum("LineStrength", 4, "au")
        + s.datum("Log10WeightedOscillatorStrength", "-.97E-01", "undef"),
    ]
    row = line_row(rest="".join(f"<Probability>{part}</Probability>" for part in parts))
    has(
        row,
        einstein_a_per_s=1,
        other_einstein_a_per_s=[2],
        multipole="M1",
        oscillator_strength=None,
    )
    has(row, line_strength=4, line_strength_unit="au", log10_weighted_oscillator_strength=-0.097)


def test_empty_attributes_and_spaces_round_references_do_no_harm():
    data = s.edited(s.LINES, "<UpperStateRef>S3p", "<UpperStateRef>\n S3p ")
    data = data.replace(b'methodRef="Mobserved"', b'methodRef="" envRef=""').replace(
        b'"Eself">\n', b'"">\n'
    )
    has(rows(data)[0], upper_state_id="S3p", upper_weight=4, method_id=None)
    index = xsams.Index(xsams.read(data))
    assert xsams.line_parameters(index.processes["PR0"], index)[1].environment is None


def test_dangling_and_repeated_states_cost_one_warning():
    with pytest.warns(chemschema.DocumentWarning, match="2 gaps .* several states") as caught:
        sodium, _ = rows(s.edited(s.LINES, 'stateID="S3p"', 'stateID="S3s"'))
    assert len(caught) == 1
    has(sodium, lower_weight=2, upper_state_id="S3p", upper_weight=None, species="Na")


def test_states_and_species():
    has(
        rows(s.LINES, "states")[1],
        id="S3p",
        species="Na",
        energy_uncertainty_per_cm=close(0.08065543937),
    )
    has(rows(s.LINES, "states")[3], species_id="XCO", case="dcs", energy_origin="Sv0J0", weight=3)
    solid = (
        '<Solids><Solid speciesID="X3"><Layer>'
        "<MaterialName>soot</MaterialName></Layer></Solid></Solids>"
    )
    found = rows(
        s.document(s.atom() + s.molecule(about="<IonCharge>-1</IonCharge>") + solid), "species"
    )
    assert [(row["kind"], row["species"]) for row in found] == [
        ("atom", "Fe+3"),
        ("molecule", "COS-"),
        ("solid", "soot"),
    ]


def test_the_term_is_that_of_the_leading_component():
    components = "".join(
        f"<Component><Term>{term}</Term>"
        f'<MixingCoefficient mixingClass="signed">{share}</MixingCoefficient></Component>'
        for term, share in [
            ("<TermLabel>minor</TermLabel>", 0.6),
            ("<jK><j>1.5</j><K>2.5</K></jK><TermLabel>2[5/2]</TermLabel>", -0.8),
        ]
    )
    composition = f"<AtomicComposition>{components}</AtomicComposition>"
    state = f'<AtomicState stateID="S1">{composition}</AtomicState>'
    has(rows(s.document(s.atom(state)), "states")[0], term="2[5/2]", quantum_numbers="j=1.5; K=2.5")


@pytest.mark.parametrize("typed", [True, False])
def test_molecular_quantum_numbers_are_named_by_their_attributes(typed):
    case = s.case(
        "stcs",
        '<c:vi mode="2">1</c:vi><c:vi mode="1">0</c:vi><c:li mode="2">-1</c:li>'
        "<c:l>1</c:l><c:l>2</c:l>"
        '<c:vibSym group="C3v">E</c:vibSym><c:J>4</c:J>'
        '<c:Fj j="1" nuclearSpinRef="N1">4.5</c:Fj><c:r name="n">7</c:r>',
    )
    case = case if typed else case.replace('xsi:type="c:Case"', "")
    doc = s.read(s.document(s.molecule(f'<MolecularState stateID="S1">{case}</MolecularState>')))
    expected = {
        "v1": 0,
        "v2": 1,
        "l2": -1,
        "l": 1,
        "l#2": 2,
        "vibSym": "E",
        "J": 4,
        "F1": 4.5,
        "n": 7,
    }
    assert xsams.quantum_numbers(xsams.Index(doc).states["S1"]) == expected


def test_collisions_have_a_row_for_each_fit_and_table():
    fit, table = rows(s.COLLISIONS, "collisions")
    for row in (fit, table):
        has(row, id="Pdissociation", reaction="H2 + electron -> H + H + electron", threshold=8)
        has(row, reactant_species_ids=["XH2", "Xe"], reactant_state_ids=["SH2", None])
    has(
        fit,
        quantity="rateCoefficient",
        unit="cm3/s",
        x_min=[3000],
        parameter_values=[3e-9, 0.5, 9e4],
        y=None,
    )
    has(table, x=[[10, 12, 15, 20, 30]], x_units=["eV"], y=[2e-17, 5e-17, 7e-17, 5e-17, 2e-17])
    assert table["y_uncertainty"] == [*map(close, [4e-18, 5e-18, 7e-18, 5e-18]), None]


def test_a_collision_table_with_a_wrong_count_keeps_its_row():
    with pytest.warns(chemschema.DocumentWarning, match="differ in length: 4, 5"):
        has(
            rows(s.edited(s.COLLISIONS, "10 12 ", "12 "), "collisions")[1],
            quantity="crossSection",
            y=None,
        )


def test_many_small_sequences_count_towards_one_limit(monkeypatch):
    monkeypatch.setattr("chemschema.extensions.xsams.arrays.series.MAX_GENERATED_NUMBERS", 100)
    column = '<{0}><LinearSequence count="20" initial="0" increment="1"/></{0}>'.format
    data = s.collision(f"<TabulatedData>{column('X')}{column('Y')}</TabulatedData>" * 4)
    with pytest.warns(chemschema.DocumentWarning, match="2 gaps .* all tables pass the limit"):
        found = rows(s.document(s.molecule(), data), "collisions")
    assert [row["y"] is None for row in found] == [False, False, True, True]


def test_sources_as_a_table_and_as_bibtex():
    doc = xsams.read(s.LINES)
    expected = (
        "@article{B1,\n  author = {Example, A.},\n  title = {Invented lines of Na \\& CO},\n"
        "  journal = {Journal of Examples},\n  year = {2020},\n  volume = {1},\n"
        "  pages = {10--12},\n  doi = {10.5555/example.1},\n}\n"
    )
    assert xsams.bibtex(doc) == xsams.bibtex(doc.sources.source[0]) == expected
    assert FORMAT.export(FORMAT.prepared(doc), ".bib") == expected.encode()
    has(
        rows(s.LINES, "sources")[0],
        authors=["Example, A."],
        year=2020,
        pages="10-12",
        bibtex=expected,
    )


@pytest.mark.parametrize(
    ("path", "kind", "selection", "ids"),
    [
        (s.LINES, "lines", {"compounds": ["Na I"]}, ["PD2"]),
        (s.LINES, "lines", {"doi": "10.5555/example.1"}, ["PD2"]),
        (s.LINES, "states", {"compounds": ["Carbon monoxide"]}, ["Sv0J0", "Sv1J1"]),
        (s.LINES, "species", {"compounds": ["UGFAIRIUMAVXCW-UHFFFAOYSA-N"]}, ["XCO"]),
        (s.LINES, "sources", {"doi": "10.5555/example.1"}, ["B1"]),
        (
            s.COLLISIONS,
            "collisions",
            {"compounds": ["H"], "property": "crossSection"},
            ["Pdissociation"],
        ),
    ],
)
def test_selection(path, kind, selection, ids):
    chosen = chemschema.select(xsams.read(path), chemschema.Selection(**selection), kind)
    assert chosen["id"].to_pylist() == ids


def test_the_summary():
    assert FORMAT.summary(FORMAT.prepared(xsams.read(s.LINES))) == {
        "version": "1.0",
        "species": "2 (Na, CO)",
        "states": "4",
        "lines": "2",
        "vacuum wavelengths": "589.1583 to 4657.488 nm",
        "sources": "1",
        "tables": "lines, states, species, sources, line-shapes, partition-functions",
    }
