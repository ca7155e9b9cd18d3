"""A difference of 0.5 K is 0.9 °F, and never -272.65 °C."""

import pint
import pyarrow.compute as pc
import pytest

import chemschema
from chemschema import UnitError, thermoml
from tests.extensions.rkd import files
from tests.extensions.thermoml import fixtures as f
from tests.extensions.thermoml.equations import reports as r

MELTING = "Normal melting temperature, K", "PhaseTransition"
DIFFERENCE = "Difference with the reference state, X-X(REF)"


def melting(amount, **options):
    point = f.point(f.value(1, amount, f.own(nStdUncertValue=0.5)))
    return f.mixture(properties=f.prop(*MELTING, more=f.own(), **options), rest=point)


def check_half_a_kelvin(quantity):
    assert quantity.m_as("K") == pytest.approx(0.5)
    assert quantity.m_as("delta_degF") == pytest.approx(0.9)
    with pytest.raises(pint.DimensionalityError):
        quantity.to("degC")


def test_a_property_that_is_a_difference():
    block = melting(0.5, presentation=DIFFERENCE)
    data = f.dataset(block)
    check_half_a_kelvin(data.properties[0].quantity)
    check_half_a_kelvin(chemschema.quantity(data.table(), data.table().column_names[0]))
    for kind in ("values", "flat"):
        check_half_a_kelvin(chemschema.quantity(f.table(block, kind=kind), "value"))
    with pytest.raises(UnitError, match="both temperatures and differences"):
        chemschema.quantity(f.table(block, melting(273.15)), "value")


def test_the_uncertainty_of_a_temperature():
    data, table = f.dataset(melting(273.15)), f.table(melting(273.15))
    (series,) = data.properties
    check_half_a_kelvin(series.with_unit(series.standard_uncertainty))
    check_half_a_kelvin(series.with_unit([0.5], difference=True))
    check_half_a_kelvin(chemschema.quantity(data.table(), data.table().column_names[1]))
    check_half_a_kelvin(chemschema.quantity(table, "standard_uncertainty"))
    for absolute in (
        series.quantity,
        series.with_unit([273.15]),
        chemschema.quantity(table, "value"),
    ):
        assert absolute.m_as("degC") == pytest.approx(0)


def test_the_uncertainty_of_an_equation():
    equation = r.equation("ThermoML.PolynomialExpansion", r.Y_OF_X, {"A": [350]}, None, [[0.25]])
    (constant,) = thermoml.equations(
        r.report(r.block(r.BOILING, equation, variables=[r.KILOPASCAL]))
    )
    check_half_a_kelvin(constant.standard_uncertainty(pint.Quantity(1, "bar")))


def test_the_uncertainty_in_an_rkd_table():
    document = files.ignition(files.uncertainty("temperature", "K", [0.5, 0.5]))
    table = chemschema.table(chemschema.read(document.encode()))
    for name, column in (("temperature", "uncertainty"), ("uncertainty", "si_value")):
        check_half_a_kelvin(chemschema.quantity(table.filter(pc.field("property") == name), column))
