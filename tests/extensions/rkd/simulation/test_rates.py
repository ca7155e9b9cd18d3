"""Rate coefficients, against the parameters of a mechanism worked out by hand."""

from math import exp

import cantera as ct
import pytest
from pytest import approx

from tests.extensions.rkd import files as f
from tests.extensions.rkd.files import edited
from tests.extensions.rkd.simulation import toys

pytestmark = pytest.mark.bundled_only

MECHANISM = """
units: {length: cm, quantity: mol, activation-energy: K}
phases:
- name: gas
  thermo: ideal-gas
  kinetics: gas
  species: [{h2o2.yaml/species: all}]
reactions:
- {equation: H + O2 <=> O + OH, rate-constant: {A: 1e14, b: 0, Ea: 7000}}
- {equation: H + HO2 => 2 OH, rate-constant: {A: 3e13, b: 0, Ea: 0}, duplicate: true}
- {equation: H + HO2 => 2 OH, rate-constant: {A: 4e10, b: 1, Ea: 0}, duplicate: true}
- {equation: H + HO2 => H2 + O2, rate-constant: {A: 1e13, b: 0, Ea: 0}}
- equation: H + OH + M => H2O + M
  rate-constant: {A: 2e16, b: 0, Ea: 0}
  efficiencies: {AR: 0.5, H2O: 0}
- {equation: H + OH + H2O => 2 H2O, rate-constant: {A: 9e16, b: 0, Ea: 0}}
- equation: H + O2 (+M) => HO2 (+M)
  type: falloff
  low-P-rate-constant: {A: 1e18, b: 0, Ea: 0}
  high-P-rate-constant: {A: 5e13, b: 0, Ea: 0}
  efficiencies: {AR: 0.5}
- equation: 2 OH (+M) => H2O2 (+M)
  type: falloff
  low-P-rate-constant: {A: 1e18, b: 0, Ea: 0}
  high-P-rate-constant: {A: 7e13, b: 0, Ea: 0}
  efficiencies: {AR: 0}
- equation: 2 OH (+AR) => H2O2 (+AR)
  type: falloff
  low-P-rate-constant: {A: 4e17, b: 0, Ea: 0}
  high-P-rate-constant: {A: 6e13, b: 0, Ea: 0}
"""
UNITS = {1: "s-1", 2: "cm3 mol-1 s-1", 3: "cm6 mol-2 s-1"}
GAS = 2 * toys.molar_density() / 1e6
FALLOFF = 1 / (1 / (0.5e18 * GAS) + 1 / 5e13)


@pytest.fixture
def first_row(tmp_path):
    (tmp_path / "rates.yaml").write_text(MECHANISM)
    return lambda text: toys.rows(text, tmp_path / "rates.yaml")[0]


def rate(equation, order, *more):
    return f.rate(*more, reactions=f.reaction(equation, order), units=UNITS[order])


@pytest.mark.parametrize(
    ("equation", "order", "more", "expected"),
    [
        ("O2+H=OH+O", 2, [], 1e14 * exp(-7)),
        ("H+HO2=OH+OH", 2, [], 7e13),
        ("H+HO2=PRODUCTS", 2, [], 8e13),
        ("H+OH+M=H2O+M", 3, [], 1e16),
        ("H+OH+M=H2O+M", 3, [f.mixture(N2=0.9, H2O=0.1)], 0.9 * 2e16 + 0.1 * 9e16),
        ("H+OH+N2=H2O+N2", 3, [], 2e16),
        ("H+OH+H2O=2H2O", 3, [], 9e16),
        ("H+OH=H2O", 2, [f.PRESSURE], 1e16 * GAS),
        ("LP H+O2+M=HO2+M", 3, [], 0.5e18),
        ("LP H+O2(+N2)=HO2(+N2)", 3, [], 1e18),
        ("HP H+O2=HO2", 2, [], 5e13),
        ("HP OH+OH=H2O2", 2, [], 6e13),
        ("HP OH+OH=H2O2", 2, [f.mixture(N2=0.9, Ar=0.1)], 7e13),
        ("LP OH+OH+M=H2O2+M", 3, [f.mixture(N2=0.9, Ar=0.1)], 0.9e18 + 0.4e17),
        ("H+O2(+M)=HO2(+M)", 2, [f.PRESSURE], FALLOFF),
        ("H+O2+M=HO2+M", 3, [f.PRESSURE], FALLOFF / GAS),
        ("H+O2=PRODUCTS", 2, [f.PRESSURE], FALLOFF + 1e14 * exp(-7)),
    ],
)
def test_rate_coefficients(first_row, equation, order, more, expected):
    row = first_row(rate(equation, order, *more))
    assert row["simulated"] == approx(expected * 1e-6 ** (order - 1), rel=1e-9)


def test_the_reverse_direction_by_the_rate_of_progress_in_cantera():
    """Water falls apart by H + OH + M <=> H2O + M alone."""
    gas = ct.Solution("h2o2.yaml")
    number = gas.reaction_equations().index("H + OH + M <=> H2O + M")
    gas.TPX = 1000, 101325, "H2O:1e-9, AR:1"
    expected = gas.reverse_rates_of_progress[number] / gas["H2O"].concentrations[0]
    row = toys.rows(rate("H2O+M=H+OH+M", 2), "h2o2.yaml")[0]
    assert row["simulated"] == approx(expected / gas.density_mole / 1000, rel=1e-6, abs=0)


def test_a_sum_and_a_branching_ratio(first_row):
    both = f.reaction("H+HO2=H2+O2") + f.reaction("H+HO2=2OH")
    assert first_row(f.rate(reactions=both))["simulated"] == approx(8e7)
    assert first_row(f.branching(reactions=both))["simulated"] == approx(1 / 8)


def test_the_bath_gas_is_needed_only_where_it_counts(first_row):
    assert first_row(edited(rate("H+O2=OH+O", 2), '"Ar"', '"Kr"'))["status"] == "ok"
    assert first_row(edited(rate("H+OH+M=H2O+M", 3), '"Ar"', '"Kr"'))["status"] == "missing species"


@pytest.mark.parametrize(
    ("equation", "order", "status"),
    [
        ("H+O2(+M)=HO2(+M)", 2, "missing data"),
        ("H2+O2=2OH", 2, "missing reaction"),
        ("2OH=H+HO2", 2, "missing reaction"),
        ("HP H+OH=H2O", 2, "unsupported"),
        ("H+O2=OH+O", 3, "unsupported"),
        ("CH4+OH=CH3+H2O", 2, "missing species"),
    ],
)
def test_failures(first_row, equation, order, status):
    row = first_row(rate(equation, order))
    assert (row["status"], row["simulated"]) == (status, None)


def test_all_channels_include_one_that_gives_a_reactant_back():
    """GRI-Mech 3.0 has 7e12 for CH2 + CO2, and 1.4e13 for CO + CH2O."""
    row = toys.rows(rate("CH2(S)+CO2=PRODUCTS", 2), "gri30.yaml")[0]
    assert row["simulated"] == approx(2.1e7)


def test_all_channels_include_one_whose_collider_cantera_takes_for_a_third_body():
    """GRI-Mech 3.0 has 1.5e18 / T exp(-17000 cal / RT) for HCO + H2O = H + CO + H2O."""
    row = toys.rows(rate("HCO+H2O=PRODUCTS", 2), "gri30.yaml")[0]
    assert row["simulated"] == approx(1.5e9 * exp(-17 * 4.184 / toys.R), rel=1e-5)


def test_a_collision_as_any_third_body_is_noted_and_not_counted():
    row = toys.rows(rate("HCO+CO2=PRODUCTS", 2), "gri30.yaml")[0]
    assert row["status"] == "missing reaction"
    row = toys.rows(edited(rate("HCO+O2=PRODUCTS", 2), ">1000<", ">2000<"), "gri30.yaml")[0]
    assert row["simulated"] == approx(1.345e7 * exp(-0.2 * 4.184 / toys.R), rel=1e-5)
    assert "HCO + M <=> CO + H + M is not counted" in row["note"]


LOW, HIGH = "{A: 1e18, b: -1, Ea: 0}", "{A: 5e12, b: 0.3, Ea: 0}"
LIMITS = f"low-P-rate-constant: {LOW}, high-P-rate-constant: {HIGH}"
PLOG = "type: pressure-dependent-Arrhenius, rate-constants:" + (
    " [{P: 1 atm, A: 1e12, b: 0, Ea: 0}, {P: 9 atm, A: 7e12, b: 0, Ea: 100}]"
)
CHEBYSHEV = (
    "type: Chebyshev, temperature-range: [300, 2000], pressure-range: [0.1 atm, 50 atm],"
    " data: [[9, 0.4], [0.3, 0.1]]"
)
BLOWERS_MASEL = "rate-constant: {A: 1e15, b: 0, Ea0: 3000, w: 1e5}"
ADDING = "H + O2 (+M) <=> HO2 (+M)"
LAWS = [
    ("H + O2 + M <=> HO2 + M", f"rate-constant: {LOW}, efficiencies: {{AR: 0.6}}"),
    ("H + O2 + AR <=> HO2 + AR", f"rate-constant: {LOW}"),
    ("H + O2 <=> HO2", f"type: Blowers-Masel, {BLOWERS_MASEL}"),
    ("H + O2 + M <=> HO2 + M", f"type: three-body-Blowers-Masel, {BLOWERS_MASEL}"),
    ("H + O2 + AR <=> HO2 + AR", f"type: Blowers-Masel, {BLOWERS_MASEL}"),
    (ADDING, f"type: falloff, {LIMITS}, Troe: {{A: 0.6, T3: 100, T1: 2000}}"),
    (ADDING, f"type: falloff, {LIMITS}, SRI: {{A: 1.1, B: 700, C: 1200}}"),
    (ADDING, f"type: falloff, {LIMITS}, Tsang: {{A: 0.9, B: -1e-4}}"),
    ("H + O2 (+AR) <=> HO2 (+AR)", f"type: falloff, {LIMITS}"),
    (ADDING, f"type: chemically-activated, {LIMITS}, efficiencies: {{AR: 0.6}}"),
    ("H + O2 <=> HO2", PLOG),
    ("H + O2 + AR <=> HO2 + AR", PLOG),
    ("H + O2 <=> HO2", CHEBYSHEV),
    ("H + O2 + AR <=> HO2 + AR", CHEBYSHEV),
    (
        ADDING,
        f"type: linear-Burke, colliders: [{{name: M, {PLOG}}},"
        " {name: AR, efficiency: {A: 0.5, b: 0, Ea: 0}}]",
    ),
    ("H + O2 => HO2", "type: two-temperature-plasma, rate-constant: {A: 1e12, b: 0.1}"),
]


@pytest.mark.parametrize(("equation", "law"), LAWS)
def test_every_rate_type_against_its_rate_of_progress(tmp_path, equation, law):
    path = tmp_path / "one.yaml"
    path.write_text(MECHANISM[: MECHANISM.index("- {eq")] + f"- {{equation: {equation}, {law}}}")
    gas = ct.Solution(path)
    gas.TPX = 1000, 202650, "AR:1, H:1e-12, O2:1e-12, HO2:1e-12"
    hydrogen, oxygen, peroxy, argon = gas["H", "O2", "HO2", "AR"].concentrations * 1000
    forward = 1000 * gas.forward_rates_of_progress[0] / (hydrogen * oxygen)
    expected = {("H+O2=HO2", 2): forward}
    if "+ M" in equation or "+ AR" in equation:
        expected["H+O2+M=HO2+M", 3] = expected["H+O2+AR=HO2+AR", 3] = forward / argon
    if "+ AR" in equation:
        expected["H+O2+AR=PRODUCTS", 3] = forward / argon
    if "<" in equation:
        expected["HO2=H+O2", 1] = 1000 * gas.reverse_rates_of_progress[0] / peroxy
    for (stated, order), value in expected.items():
        row = toys.rows(rate(stated, order, f.PRESSURE), path)[0]
        assert row["simulated"] == approx(value, rel=1e-9, abs=0), (stated, row["note"])


@pytest.mark.parametrize("stated", ["H2O2+H=OH+OH+H", "H+H2O2=PRODUCTS"])
@pytest.mark.parametrize("law", [PLOG, "rate-constant: {A: 1e12, b: 0, Ea: 0}"])
def test_a_reactant_on_both_sides(tmp_path, stated, law):
    path = tmp_path / "one.yaml"
    reaction = f"- {{equation: H2O2 + H => 2 OH + H, {law}}}"
    path.write_text(MECHANISM[: MECHANISM.index("- {eq")] + reaction)
    row = toys.rows(rate(stated, 2, f.prop("pressure", "atm", 1)), path)[0]
    assert row["simulated"] == approx(1e6)
