"""The rules for data that are valid and wrong."""

import numpy as np
import pytest

import chemschema
from chemschema import DocumentWarning, thermoml
from chemschema.extensions.thermoml import rules
from tests.extensions.thermoml import fixtures as f
from tests.extensions.thermoml.equations import reports as r
from tests.extensions.thermoml.fixtures import ETHANOL, WATER, xml

pytestmark = pytest.mark.usefixtures("under_every_binding")

INCHI, KEY = "InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3", "LFQSCWFLJHTTHZ-UHFFFAOYSA-N"
WATER_KEY = "XLYOFNOQVPJJNP-UHFFFAOYSA-N"
VISCOSITY = f.prop("Viscosity, Pa*s", "TransportProp")
ATMOSPHERE = f.constraint("Pressure, kPa", 101.325)


def pure(compound, amount, uncertainty=None, state=f.AMBIENT, declared=None, **options):
    part = f.own(nStdUncertValue=uncertainty) if uncertainty else ""
    rest = state + f.point(f.value(1, amount, part))
    return f.mixture([compound], declared or f.prop(more=f.own()), rest, **options)


def densities(of, *points, measure="Mole fraction", state=f.AMBIENT):
    mixed = f.series(f.prop(), state + f.variable(1, measure, of, "Liquid"), *points)
    return f.report(pure(ETHANOL, 785), pure(WATER, 997), mixed)


def viscosities(*points):
    ends = (pure(each, y, declared=VISCOSITY) for each, y in ((ETHANOL, 1.1e-3), (WATER, 9e-4)))
    return f.report(*ends, f.series(VISCOSITY, f.AMBIENT + f.IN_LIQUID, *points))


def boiling(*points):
    options = {"state": ATMOSPHERE, "declared": f.BOILING, "phases": ("Liquid", "Gas")}
    ends = pure(ETHANOL, 351.4, **options), pure(WATER, 373.1, **options)
    return f.report(*ends, f.equilibrium(f.BOILING, f.ISOBAR, *points))


def antoine(changes=None, span=(None, None), factors=(1, 1, 1, 1), uncertainty=0.002):
    t = np.array([300.0, 320, 340, 360])
    p = np.exp(16.9 - 3800 / (t - 42)) * factors
    links = r.link("p", 1, "P") + r.link("v", 1, "T", span=span)
    equation = r.equation("ThermoML.Antoine.VaporPressure", links, r.ANTOINE | (changes or {}))
    points = [(*each, uncertainty and uncertainty * each[1]) for each in zip(t, p, strict=True)]
    return r.report_xml(r.block(r.PRESSURE, equation, points=points))


def ethanol(formula="C2H6O", inchi=INCHI, key=KEY, *blocks):
    named = xml(sStandardInChI=inchi, sStandardInChIKey=key, sCommonName="ethanol")
    compound = xml(Compound=f.ref(ETHANOL) + named + xml(sFormulaMolec=formula))
    return f.report(*blocks, compounds=f.compound(WATER, "water", "H2O") + compound)


def found(document):
    """The equations' fixtures name one phase only."""
    return [each for each in chemschema.validate(document) if each.code != "phase-rule"]


FALLING = (0.1, 964), (0.5, 858), (0.9, 797)
SWAPPED, MISFIT = "swapped-components", "equation-misfit"
CONFLICT, MISMATCH = "conflicting-values", "identifier-mismatch"
FAULTS = [
    (SWAPPED, "PureOrMixtureData[3]", "785 for pure 'ethanol'", densities(WATER, *FALLING)),
    (SWAPPED, "Data[3]", "797 to 964", densities(WATER, *FALLING, measure="Mass fraction")),
    (SWAPPED, "Data[3]", "0.97 to 0.99", densities(WATER, (0.01, 993), (0.02, 989), (0.03, 985))),
    (SWAPPED, "Data[3]", "373.1 for", boiling((0.1, 351.3), (0.5, 353), (0.95, 363.5))),
    (CONFLICT, "nPropValue", "979 +/- 0.1", f.report(pure(WATER, 997, 0.1), pure(WATER, 979, 0.1))),
    (CONFLICT, "nPropValue", "data set 1", f.report(pure(WATER, 997, 0.1), pure(WATER, 0.997))),
    (MISFIT, "Equation", "4 of its 4 points", antoine({"B": -3900})),
    (MISFIT, "Equation", "4 of its 4 points", antoine({"A": 10}, uncertainty=None)),
    (MISFIT, "Equation", "has no value", antoine({"C": -420})),
    (MISMATCH, "sFormulaMolec", "'CH4O', but the InChI is that of C2H6O", ethanol("CH4O")),
    (MISMATCH, "sStandardInChIKey", KEY, ethanol(key=WATER_KEY)),
    (MISMATCH, "sStandardInChIKey", "not an InChIKey", ethanol(key="64-17-5")),
    (MISMATCH, "sStandardInChI", "not an InChI", ethanol(inchi="CCO")),
]
WARMER = f.constraint("Temperature, K", 360) + f.constraint("Pressure, kPa", 100)
SOUND = [
    densities(ETHANOL, *FALLING),
    densities(WATER, *FALLING, state=WARMER),
    # Beyond its maximum this series falls, though ethanol is the more viscous.
    viscosities((0.3, 2.3e-3), (0.6, 1.8e-3), (0.9, 1.25e-3)),
    boiling((0.05, 363.5), (0.5, 353), (0.9, 351.3)),
    f.report(pure(WATER, 997, 5), pure(WATER, 979, 5)),
    f.report(pure(WATER, 997, 0.1), pure(WATER, 967, 0.1, WARMER)),
    f.report(pure(WATER, 997, 0.1), pure(ETHANOL, 785, 0.1)),
    antoine(),
    antoine(factors=(1, 10, 1, 1)),
    antoine(span=(330, None), factors=(2, 2, 1, 1)),
    ethanol(),
    ethanol("C2H5OD"),
]


@pytest.mark.parametrize(("code", "place", "words", "document"), FAULTS, ids=[e[0] for e in FAULTS])
def test_a_fault_is_a_warning_with_place_and_numbers(code, place, words, document):
    (problem,) = found(document)
    assert (problem.severity, problem.code) == ("warning", code)
    assert problem.path.endswith(place)
    assert words in problem.message


@pytest.mark.bundled_only
@pytest.mark.parametrize("document", SOUND, ids=range(len(SOUND)))
def test_sound_data_pass(document):
    assert found(document) == []


@pytest.mark.bundled_only
@pytest.mark.parametrize("strict", [False, True])
def test_writing_and_reading_do_not_run_these_rules(strict, tmp_path, monkeypatch):
    reports = []
    monkeypatch.setattr(rules, "_implausible", lambda report, _: reports.append(report) or ())
    chemschema.write(thermoml.read(antoine(), strict=strict), tmp_path / "a.xml", strict=strict)
    assert not reports
    chemschema.validate(tmp_path / "a.xml")
    assert len(reports) == 1


def test_mole_fractions_that_rest_on_a_contradicted_formula_warn():
    def report(measure):
        stated = f.AMBIENT + f.variable(1, measure, ETHANOL, "Liquid")
        return thermoml.read(ethanol("CH4O", INCHI, KEY, f.series(f.prop(), stated, (0.25, 960))))

    by_mass = report("Mass fraction")
    for kind in ("values", "flat"):
        with pytest.warns(DocumentWarning, match="identifier-mismatch: 'ethanol'.*mole fractions"):
            chemschema.table(by_mass, kind)
    with pytest.warns(DocumentWarning, match="identifier-mismatch"):
        assert thermoml.datasets(by_mass)[0].properties[0].mole_fractions.shape == (1, 2)
    assert chemschema.table(report("Mole fraction"))["mole_fractions"].to_pylist() == [[0.25, 0.75]]
