import numpy as np
import pytest
from chemicals import Wagner
from scipy.optimize import curve_fit

import chemschema
from chemschema import ChemSchemaError, thermoml
from tests.extensions.thermoml.equations.reports import (
    BOILING,
    DENSITY,
    ENTHALPY,
    KELVIN,
    KILOPASCAL,
    PRESSURE,
    WAGNER,
    block,
    report,
)

T = np.linspace(290, 500, 15)
P = np.array([Wagner(t, 513.92, 6132.0, *WAGNER["A"]) for t in T])
NOISE = np.random.default_rng(4).normal(size=len(T))


def fitted(prop, columns, form, variables=(KELVIN,), **options):
    """The equation as it is read back from a document that was written strictly."""
    document = report(block(prop, points=zip(*columns, strict=True), variables=variables))
    found = thermoml.fit_equation(thermoml.datasets(document)[0], form, **options)
    (again,) = thermoml.equations(thermoml.read(chemschema.dumps(document), strict=True))
    assert again.parameters == found.parameters
    return again


def covariance(found):
    return [entry.n_covariance_value for entry in found.element.covariance]


@pytest.mark.parametrize(("scatter", "mode"), [(0.5, "unscaled"), (3, True)])
def test_a_polynomial_agrees_with_numpy(scatter, mode):
    u = np.linspace(0.1, 1, len(T))
    y = 1100 - T + 1e-4 * T**2 + scatter * u * NOISE
    found = fitted(DENSITY, (T, y, u), "PolynomialExpansion", terms=3)
    parameters, matrix = np.polyfit(T, y, 2, w=1 / u, cov=mode)
    np.testing.assert_allclose(found(T), np.polyval(parameters, T), rtol=1e-10)
    np.testing.assert_allclose(covariance(found), matrix[::-1, ::-1][np.triu_indices(3)], rtol=1e-6)
    assert found.standard_uncertainty(300) ** 2 == pytest.approx(
        [9e4, 300, 1] @ matrix @ [9e4, 300, 1], rel=1e-5
    )
    assert found.valid_range == {"X": (290, 500)}


def test_antoine_agrees_with_scipy():
    p = P * (1 + 0.005 * NOISE)
    found = fitted(PRESSURE, (T, p, 0.02 * p), "Antoine")
    parameters, matrix = curve_fit(
        lambda t, a, b, c: a + b / (t + c),
        T,
        np.log(p),
        (16, -3500, -50),
        np.full(len(T), 0.02),
        True,
    )
    np.testing.assert_allclose(list(found.parameters.values()), parameters, rtol=1e-6)
    np.testing.assert_allclose(covariance(found), matrix[np.triu_indices(3)], rtol=1e-4)


@pytest.mark.filterwarnings("ignore:.*outside the valid range")
@pytest.mark.parametrize("pressure", [None, 6132])
def test_wagner_recovers_its_coefficients(pressure):
    options = {"critical_temperature": 513.92, "critical_pressure": pressure}
    found = fitted(PRESSURE, (T, P, 0.01 * P), "Wagner25Linear", **options)
    assert [found.parameters[f"A[{i}]"] for i in (1, 2, 3, 4)] == pytest.approx(WAGNER["A"])
    assert found(513.92) == pytest.approx(6132)
    assert (found.standard_uncertainty(513.92) == 0) == bool(pressure)


def test_boiling_temperatures_are_fitted_as_a_vapour_pressure():
    columns = (P, T + 0.05 * NOISE, np.full(len(T), 0.1))
    found = fitted(BOILING, columns, "Wagner25Linear", [KILOPASCAL], critical_temperature=513.92)
    np.testing.assert_allclose(found(P), T, atol=0.15)
    # In least squares, the variances of the fitted points add up to one per parameter.
    assert ((found.standard_uncertainty(P) / 0.1) ** 2).sum() == pytest.approx(5, rel=0.01)


def test_without_uncertainties_the_scatter_gives_the_covariance():
    found = fitted(DENSITY, (T, 800 + NOISE, [None] * len(T)), "PolynomialExpansion", terms=1)
    assert found.standard_uncertainty(300) == pytest.approx(NOISE.std(ddof=1) / len(T) ** 0.5)


def test_points_without_an_uncertainty_get_the_largest():
    with pytest.warns(thermoml.EquationWarning, match="1 point"):
        found = fitted(
            DENSITY, ([1, 2, 3], [6, 12, 18], [1, 2, None]), "PolynomialExpansion", terms=1
        )
    assert found(2) == pytest.approx((6 + 12 / 4 + 18 / 4) / 1.5)


@pytest.mark.parametrize(
    ("prop", "columns", "form", "options", "cause"),
    [
        (DENSITY, (T, P), "Antoine", {}, "relates pressure and temperature"),
        (PRESSURE, (T, -P), "Antoine", {}, "above zero"),
        (PRESSURE, (T[:3], P[:3]), "Antoine", {}, "more points"),
        (PRESSURE, (T, np.exp(T / 50)), "Antoine", {}, "do not determine"),
        (PRESSURE, (T, P), "Wagner36Linear", {}, "needs critical_temperature"),
        (PRESSURE, (T, P), "Wagner36Linear", {"critical_temperature": 340}, "above the critical"),
        (PRESSURE, (T, P), "Spline", {}, "can fit"),
        (DENSITY, (T, P, P), "PolynomialExpansion", {}, "exactly one variable"),
        (DENSITY, ([1, 1, 2, 2], P[:4]), "PolynomialExpansion", {}, "do not determine"),
    ],
)
def test_a_fit_that_fails_leaves_the_document_alone(prop, columns, form, options, cause):
    points = [(*point, None) for point in zip(*columns, strict=True)]
    document = report(
        block(prop, points=points, variables=(KELVIN, KILOPASCAL)[: len(columns) - 1])
    )
    with pytest.raises(ChemSchemaError, match=cause):
        thermoml.fit_equation(thermoml.datasets(document)[0], form, **options)
    assert not document.pure_or_mixture_data[0].equation


def test_negative_uncertainties_weigh_by_their_size():
    u = np.linspace(0.1, 1, len(T))
    y = -T + u * NOISE
    with pytest.warns(chemschema.DocumentWarning, match="negative"):
        found = fitted(ENTHALPY, (T, y, -u), "polynomial", terms=2)
    np.testing.assert_allclose(found(T), np.polyval(np.polyfit(T, y, 1, w=1 / u), T), rtol=1e-10)


@pytest.mark.parametrize("form", ["wagner", "ThermoML.Wagner25Linear.VaporPressure"])
def test_other_names_of_a_form(form):
    found = fitted(PRESSURE, (T, P, 0.01 * P), form, critical_temperature=513.92)
    assert found.name == "ThermoML.Wagner25Linear.VaporPressure"
    assert found.parameters["A[4]"] == pytest.approx(WAGNER["A"][3])


@pytest.mark.parametrize("is_combined", [False, True])
def test_the_uncertainty_of_the_variable_adds_in_quadrature_unless_it_is_included(is_combined):
    """The weights are those of the effective variance: u(y)^2 + (slope u(x))^2."""
    u_t, u_y = np.linspace(0.05, 0.8, len(T)), np.linspace(0.9, 0.1, len(T))
    y = 1100 - 1.5 * T + 0.1 * NOISE
    document = thermoml.new_report(thermoml.cite("Invented"))
    density = thermoml.Data(
        "Mass density", y, "kg/m3", standard_uncertainty=u_y, combined=is_combined
    )
    temperature = thermoml.Data("Temperature", T, "K", standard_uncertainty=u_t)
    conditions = [temperature, thermoml.Data("Pressure", 1e4, "kPa")]
    compound = thermoml.add_compound(document, "invented")
    thermoml.add_dataset(document, [compound], density, conditions, phases=["Liquid"])
    line = thermoml.fit_equation(thermoml.datasets(document)[0], "PolynomialExpansion", terms=2)

    slope = -1.5
    for _ in range(10):
        variance = u_y**2 if is_combined else u_y**2 + (slope * u_t) ** 2
        (slope, intercept), matrix = np.polyfit(T, y, 1, w=variance**-0.5, cov="unscaled")
    np.testing.assert_allclose(line(T), intercept + slope * T, rtol=1e-8)
    np.testing.assert_allclose(covariance(line), matrix[::-1, ::-1][np.triu_indices(2)], rtol=1e-5)
