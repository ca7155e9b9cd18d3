"""Units and formulas are taken as people type them."""

import pytest

import chemschema
from chemschema import ChemSchemaError, DocumentWarning, Selection, UnitError, batch, xsams
from chemschema._selection.conditions import Conditions
from tests.support.reference import PROJECT

EXAMPLES = PROJECT / "examples"


# The factors are those of NIST's SP 811 and of CODATA; pressures are in Pa, energies in 1/cm.
@pytest.mark.parametrize(
    ("field", "text", "expected"),
    [
        ("pressure_kPa", "760torr", 101325),
        ("pressure_kPa", "1013.25 mbar", 101325),
        ("pressure_kPa", "1psi", 6894.757),
        ("pressure_kPa", "1 mmHg", 133.3224),
        ("temperature_K", "212°F", 373.15),
        ("temperature_K", "-40C", 233.15),
        ("frequency", "29.9792458ghz", 2.99792458e10),
        ("frequency", "2.99792458THz", 2.99792458e12),
        ("wavelength", "5000A", 5e-7),
        ("wavelength", "5000Å", 5e-7),
        ("wavelength", "2 micron", 2e-6),
        ("wavelength", "100pm", 1e-10),
        ("wavenumber", "100/m", 1),
        ("wavenumber", "3cm⁻¹", 3),
        ("upper_energy", "1eV", 8065.544),
        ("upper_energy", "1 meV", 8.065544),
        ("upper_energy", "1K", 0.6950348),
        ("upper_energy", "1 kJ/mol", 83.59347),
        ("einstein_a", "2 s^-1", 2),
    ],
)
def test_a_range_takes_any_unit_of_its_quantity(field, text, expected):
    (window,) = Conditions(Selection(**{field: text})).windows
    assert window.ranges[0] == pytest.approx((expected, expected), rel=1e-6, abs=0)


@pytest.mark.parametrize(
    "conditions",
    [
        {"pressure_kPa": "1psig"},
        {"pressure_kPa": "1K"},
        {"frequency": "1rad/s"},
        {"upper_energy": "20C"},
    ],
)
def test_a_unit_that_would_mislead_is_refused(conditions):
    with pytest.raises(ChemSchemaError, match="is not a number with a unit"):
        Selection(**conditions)


@pytest.mark.parametrize(
    ("value", "unit", "to", "expected"),
    [
        (299.792458, "GHz", "mm", 1),
        (2, "um", "cm-1", 5000),
        (1, "cm^-1", "GHz", 29.9792458),
        (1, "meV", "THz", 0.2417989),
        (1, "s-1", "Hz", 1),
    ],
)
def test_spectral_conversion(value, unit, to, expected):
    assert xsams.convert_spectral(value, unit, to) == pytest.approx(expected, rel=1e-6)


def test_a_measurement_converts_to_a_typed_unit_but_a_rate_is_no_energy():
    assert xsams.Measurement(1.0, "1/cm").to("GHz") == pytest.approx(29.9792458)
    assert xsams.Measurement(1.0, "cm3/s").to("m^3 s^-1") == pytest.approx(1e-6)
    with pytest.raises(UnitError):
        xsams.Measurement(1.0, "eV").to("s-1")


def test_a_formula_in_another_order_finds_the_compound_and_warns_of_isomers(tmp_path):
    path = EXAMPLES / "thermoml-density.xml"
    batch.convert(path, stored := tmp_path / "rows.parquet")
    selection = Selection(compounds=["C2H5OH"])
    with pytest.warns(DocumentWarning, match="C2H6O, so isomers match too; it found ethanol"):
        assert chemschema.select(chemschema.read(path), selection).num_rows == 6
    with pytest.warns(DocumentWarning, match="isomers match too"):
        assert batch.table(stored, selection=selection).num_rows == 6


def test_a_formula_that_shows_another_structure_does_not_match():
    text = (EXAMPLES / "chemkin-thermo.dat").read_text().replace("\nCO2 ", "\nOCO ")
    selection = Selection(compounds=["COO"])
    assert chemschema.select(chemschema.read(text.encode()), selection).num_rows == 0


@pytest.mark.parametrize("example", ["rkd-shock-tube.xml", "chemkin-thermo.dat"])
def test_letter_case_does_not_count_where_only_one_spelling_is_a_formula(example):
    document = chemschema.read(EXAMPLES / example)
    upper, usual = (chemschema.select(document, Selection(compounds=[n])) for n in ("AR", "Ar"))
    assert upper == usual and usual.num_rows > 0
