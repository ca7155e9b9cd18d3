"""What gives a line's numbers their meaning: verdicts, accuracies, sources and derived values."""

import pytest
from pytest import approx

import chemschema
from chemschema import xsams
from tests.extensions.xsams import catalogues as c
from tests.extensions.xsams import snippets as s
from tests.support.documents import codes

LIGHT = 299_792_458
KELVINS_PER_WAVENUMBER = 1.438776877
CITING = "<SourceRef>B1</SourceRef>"


def judged(name, value, unit, verdict=None, more=""):
    evaluation = f'<Evaluation recommended="{verdict}"><Quality>Q</Quality></Evaluation>'
    return s.datum(name, value, unit, more=(evaluation if verdict else "") + more)


def one_line(position, rest="", methods=None):
    data = s.document(s.molecule(), s.line(position, rest), c.optional("Methods", methods))
    (row,), warning = c.rows(data)
    return row, warning


@pytest.mark.parametrize(
    ("verdicts", "taken", "shown"),
    [
        (("false", "true"), 2, True),
        ((None, "true"), 2, True),
        (("false", None), 2, None),
        ((None, None), 1, None),
        (("false", "false"), 1, False),
    ],
)
def test_the_recommended_value_is_taken(verdicts, taken, shown):
    numbered = list(enumerate(verdicts, start=1))
    frequencies = "".join(judged("Frequency", n, "MHz", verdict) for n, verdict in numbered)
    rates = "".join(
        c.optional("Probability", judged("TransitionProbabilityA", n, "1/s", verdict))
        for n, verdict in numbered
    )
    row, warning = one_line(frequencies, rates)
    assert (row["frequency_Hz"], row["einstein_a_per_s"]) == (taken * 1e6, taken)
    assert (row["position_recommended"], row["strength_recommended"]) == (shown, shown)
    assert row["other_wavelengths_m"] == [approx(LIGHT / 1e6 / (3 - taken))]
    assert row["other_einstein_a_per_s"] == [3 - taken]
    assert ("not recommended" in warning) == (shown is False)


def test_a_withdrawn_wavenumber_gives_way_to_a_frequency():
    row, _ = one_line(judged("Wavenumber", 2, "1/cm", "false") + judged("Frequency", LIGHT, "Hz"))
    assert (row["wavenumber_per_cm"], row["other_wavelengths_m"]) == (approx(0.01), [0.005])


def test_a_method_may_give_the_verdict():
    values = s.datum("Frequency", 1, "MHz") + s.datum("Frequency", 2, "MHz", 'methodRef="M1"')
    row, _ = one_line(values, methods=c.method("M1", category="recommended"))
    assert (row["frequency_Hz"], row["position_recommended"]) == (2e6, True)


@pytest.mark.parametrize("verdict", [None, "true"])
def test_each_measure_is_the_stated_one_and_selection_goes_by_it(verdict):
    stated = (
        judged("Wavenumber", 3.8, "1/cm", more="<Accuracy>0.1</Accuracy>")
        + judged("Wavelength", 0.26, "cm")
        + judged("Frequency", 115271.2, "MHz", verdict, "<Accuracy>0.002</Accuracy>")
    )
    row, _ = one_line(stated)
    assert (row["wavenumber_per_cm"], row["wavenumber_uncertainty_per_cm"]) == (3.8, 0.1)
    assert (row["frequency_Hz"], row["frequency_uncertainty_Hz"]) == (115271.2e6, approx(2000))
    doc = s.read(s.document(s.molecule(), s.line(stated)))
    for ranges, count in [
        ({"frequency": "115271:115272MHz", "wavelength": "2.6mm", "wavenumber": "3.8"}, 1),
        ({"frequency": "113:114GHz"}, 0),
        ({"wavelength": "2.63:2.64mm"}, 0),
    ]:
        assert chemschema.select(doc, chemschema.Selection(**ranges)).num_rows == count


@pytest.mark.parametrize(
    ("stated", "in_air"),
    [
        # Sodium's D2 line, as the NIST Atomic Spectra Database has it in vacuum and in air.
        (s.datum("Wavelength", 5891.583, "A"), approx(5889.951e-10, rel=2e-7, abs=0)),
        (s.datum("Wavelength", 500, "nm", 'vacuum="false"'), approx(500e-9, rel=1e-14, abs=0)),
        (s.datum("Wavelength", 121.6, "nm"), None),
    ],
    ids=range(3),
)
def test_the_air_wavelength(stated, in_air):
    assert one_line(stated)[0]["air_wavelength_m"] == in_air


def test_every_accuracy_and_grade_is_kept():
    accuracies = (
        '<Accuracy type="statistical" confidenceInterval="0.95">0.01</Accuracy>'
        '<Accuracy type="systematic" relative="true">0.1</Accuracy>'
    )
    graded = "<Evaluation><Quality>B+</Quality></Evaluation>" + accuracies
    log_gf = s.datum("Log10WeightedOscillatorStrength", -0.5, "unitless", more=graded)
    row, warning = one_line("", f"<Probability>{log_gf}</Probability>")
    name = "log10_weighted_oscillator_strength"
    assert (row[f"{name}_uncertainty"], row[f"{name}_grade"]) == (0.01, "B+")
    assert row["accuracies"] == f"{name}: 0.01 statistical at 95 %; {name}: 0.05 systematic"
    assert row["grades"] == f"{name}: B+"
    assert "several accuracies" in warning


@pytest.mark.parametrize("methods_come_last", [False, True])
def test_sources_are_cited_through_methods(methods_come_last):
    lines = "".join(c.line(f"P{n}", "S0", "S0", 1) for n in range(5))
    lines = lines.replace(
        '"P3"><EnergyWavelength><Frequency ', '"P3"><EnergyWavelength><Frequency methodRef="M1"'
    )
    methods = c.optional("Methods", c.method("M1", CITING))
    data = c.document(c.molecule("X1", "CO", c.level("S0")), lines)
    anchor = b"</XSAMSData>" if methods_come_last else b"<Species>"
    data = data.replace(anchor, methods.encode() + anchor)
    data = data.replace(
        b"</Year>", b"</Year><DigitalObjectIdentifier>10.5/a</DigitalObjectIdentifier>"
    )
    assert c.column(data, "source_ids") == [[], [], [], ["B1"], []]
    doc = s.read(data)
    cited = chemschema.select(doc, chemschema.Selection(doi="10.5/a"))
    assert cited["id"].to_pylist() == ["P3"]
    assert xsams.bibtex(doc, cited).startswith("@techreport{B1,")
    assert xsams.bibtex(doc, chemschema.table(doc).slice(0, 3)) == ""


@pytest.mark.filterwarnings("ignore:left out 1 row with the same formula")
def test_two_catalogue_entries_are_told_apart():
    entries = "".join(
        c.molecule(f"X{n}", formula, c.level(f"S{n}", 0, 1, origin=f"S{n}"), about=about)
        for n, formula, tag in [(0, "CS", 44501), (1, "CS", 44510), (2, "SiO", 44505)]
        for about in [f"<Comment> {tag}- v 2:{formula}; $v={n}$</Comment>"]
    )
    data = c.document(entries, "".join(c.line(f"P{n}", f"S{n}", f"S{n}", 1) for n in range(3)))
    assert c.column(data, "label") == ["CS (44501)", "CS (44510)", "SiO"]
    assert c.column(data, "catalogue_tag") == [44501, 44510, 44505]
    doc = s.read(data)
    for name, ids in [("CS", ["P0", "P1"]), ("44510", ["P1"]), ("CS (44501)", ["P0"])]:
        assert (
            chemschema.select(doc, chemschema.Selection(compounds=[name]))["id"].to_pylist() == ids
        )
    q = xsams.lte_lines(doc, 10, {"CS": 2, "CS (44510)": 3, "SiO": 4})["partition_function"]
    assert q.to_pylist() == [2, 3, 4]


@pytest.mark.parametrize(("key", "shown"), [("PCDMS-R1", None), ("PJPL-R1", None), ("P1", "E2")])
def test_the_multipole_that_a_server_always_writes_is_left_out(key, shown):
    line = c.line(key, "S0", "S0", 1, more="<Multipole>E2</Multipole>")
    line = line.replace(
        "</Probability>", "</Probability><ProcessClass><Code>rota</Code></ProcessClass>"
    )
    data = c.document(c.molecule("X1", "CO", c.level("S0")), line)
    (row,), warning = c.rows(data)
    assert (row["multipole"], row["process_codes"]) == (shown, ["rota"])
    assert ("E2 for every line" in warning) == (shown is None)
    assert ("placeholder-multipole" in codes(chemschema.validate(data))) == (shown is None)


def test_an_upper_energy_follows_from_the_lower_one():
    states = c.level("S0", 0) + c.level("S1", 3.845) + c.level("S2")
    lines = c.line("P1", "S1", "S0", 115000) + c.line("P2", "S2", "S1", 230538)
    data = c.document(c.molecule("X1", "CO", states), lines)
    stated, derived = c.rows(data)[0]
    assert (stated["upper_energy_per_cm"], stated["upper_energy_derived"]) == (3.845, False)
    assert (derived["upper_energy_per_cm"], derived["upper_energy_derived"]) == (
        approx(11.53492),
        True,
    )
    assert derived["upper_energy_K"] == approx(11.53492 * KELVINS_PER_WAVENUMBER)
    assert derived["lower_energy_K"] == approx(3.845 * KELVINS_PER_WAVENUMBER)
    warm = chemschema.select(s.read(data), chemschema.Selection(upper_energy="16:17K"))
    assert warm["id"].to_pylist() == ["P2"]


def weight_of(molecules="", atoms=""):
    """In the tables of states and of lines, which must agree."""
    data = c.document(molecules, c.line("P1", "S0", "S0", 1), others=atoms)
    (state,), (line,) = c.rows(data, "states")[0], c.rows(data)[0]
    weight = state["weight"], state["weight_derived"]
    assert (line["upper_weight"], line["upper_weight_derived"]) == weight
    return weight


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"j": 1.5}, (4, True)),
        ({"j": 1.5, "weight": 0}, (4, True)),
        ({"j": 1.5, "weight": 8}, (8, False)),
        ({"j": 1.5, "more": "<HyperfineMomentum>3</HyperfineMomentum>"}, (7, True)),
        ({"j": 1.5, "more": "<MagneticQuantumNumber>0.5</MagneticQuantumNumber>"}, (1, True)),
        ({"j": None}, (None, False)),
    ],
)
def test_an_atoms_weight_follows_from_j(options, expected):
    assert weight_of(atoms=s.atom(c.atomic_level("S0", 0, **options))) == expected


@pytest.mark.parametrize(
    ("formula", "names", "numbers", "weight"),
    [
        ("CO", {}, {"J": 2}, 5),
        ("CO", {"structural": "CO-18"}, {"J": 2}, 5),
        ("O2S", {"structural": "SO2"}, {"case": "nltcs", "J": 2, "Ka": 1, "Kc": 1}, 5),
        ("CO2", {}, {"case": "ltcs", "l2": 1, "J": 2, "kronigParity": "e"}, 5),
        ("CO", {"structural": "C-13-O"}, {"J": 2}, None),
        ("CO", {"structural": "13CO"}, {"J": 2}, None),
        ("CO", {"structural": "C17O"}, {"J": 2}, None),
        ("CO", {"inchi": "InChI=1S/CO/c1-2/i2+1"}, {"J": 2}, None),
        ("CO", {"inchikey": "UGFAIRIUMAVXCW-OUBTZVSYSA-N"}, {"J": 2}, None),
        ("H2", {}, {"J": 2}, None),
        ("CHN", {}, {"case": "ltcs", "J": 2}, None),
        ("CO2", {}, {"case": "ltcs", "l2": 1, "J": 2}, None),
        ("O3S", {}, {"case": "stcs", "J": 3, "K": 3}, None),
    ],
)
def test_a_molecules_weight_follows_only_without_nuclear_spins(formula, names, numbers, weight):
    molecule = c.molecule("X1", formula, c.level("S0", 0, **numbers), **names)
    assert weight_of(molecule) == (weight, weight is not None)


@pytest.mark.parametrize(
    ("power", "width", "warned"), [(8, 1e8, "10 to its power"), (0, None, "stands for no value")]
)
def test_the_logarithm_of_a_width_is_undone(power, width, warned):
    stated = s.datum(
        "LineshapeParameter", power, "1/s", 'name="log(gamma)"', "<Accuracy>0.01</Accuracy>"
    )
    shape = (
        f'<Broadening name="natural"><Lineshape name="lorentzian">{stated}</Lineshape></Broadening>'
    )
    data = s.document(s.molecule(), s.line("", shape))
    (row,), warning = c.rows(data, "line-shapes")
    assert (row["parameter"], row["value"], row["unit"]) == ("gamma", width, "1/s")
    assert row["uncertainty"] == (width and approx(2.302585e6))
    assert warned in warning
    doc = s.read(data)
    (parameter,) = xsams.line_parameters(doc.processes.radiative.radiative_transition[0], doc)
    assert (parameter.name, parameter.value and parameter.value.value) == ("gamma", width)
