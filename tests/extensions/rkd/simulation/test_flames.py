"""Free and burner-stabilized flames, against values recorded from plain Cantera scripts."""

import cantera as ct
import pytest
from pytest import approx

from tests.extensions.rkd import files as f
from tests.extensions.rkd.files import edited, prop
from tests.extensions.rkd.simulation import toys
from tests.extensions.rkd.simulation.toys import rows

pytestmark = pytest.mark.bundled_only


def free_flame(gas, kelvin=300):
    state = prop("pressure", "atm", 1), gas, prop("temperature", "K", [kelvin])
    speed = prop("laminar burning velocity", "cm/s", [100])
    return f.document("laminar burning velocity measurement", *state, speed)


def test_a_lean_flame_has_its_converged_speed():
    """A script gives 0.1988, 0.2016 and 0.2038 m/s on 742, 1,394 and 2,720 points."""
    text = free_flame(f.mixture(H2=0.15, O2=0.25, N2=0.6), kelvin=298)
    (row,) = rows(text, "h2o2.yaml")
    assert (row["simulated"], row["note"]) == (approx(0.205, rel=0.02), None)


def test_a_coarse_grid_and_thermal_diffusion():
    """On over 900 points a script gives 2.403 m/s, and 2.18 with the full transport model."""
    text = free_flame(f.AIR_AND_FUEL)
    (plain,) = rows(text, "h2o2.yaml", flame_grid="coarse")
    assert (plain["simulated"], "coarse" in plain["note"]) == (approx(2.403, rel=0.01), True)
    (full,) = rows(text, "h2o2.yaml", flame_grid="coarse", transport="soret")
    assert full["simulated"] == approx(2.18, rel=0.01)


def test_flames_that_cannot_be_solved(tmp_path):
    cold = free_flame(f.mixture(H2=0.01, O2=0.01, N2=0.98))
    assert rows(cold, "h2o2.yaml")[0]["status"] == "no ignition"
    step = toys.mechanism(tmp_path, ("A => B", 1, 0), heat=40000)
    (row,) = rows(free_flame(f.mixture(A=0.1, HE=0.9)), step)
    assert (row["status"], "lacks transport data" in row["note"]) == ("unsupported", True)


MILLIMETRES = [0.5, 2, 4, 8, 16]
KELVIN = [520, 900, 1200, 1400, 1450]
FLOW = prop("flow rate", "g cm-2 s-1", 0.006)
# From BurnerFlame over 6 cm, with ratio 2 and slope and curve 0.004: 1,403 and 1,264 points.
WITH_PROFILE = {
    "H2": [0.10881, 0.0652, 0.02855, 0.01966, 0.01794],
    "H2O": [0.05264, 0.10835, 0.16312, 0.18125, 0.18851],
    "OH": [0.00076, 0.00052, 0.00196, 0.00359, 0.00349],
}
WITH_ENERGY_EQUATION = {
    "H2": [0.10354, 0.06181, 0.02798, 0.01865, 0.01803],
    "H2O": [0.05854, 0.1127, 0.16384, 0.18317, 0.18912],
    "OH": [0.0007, 0.00058, 0.00169, 0.0029, 0.0036],
}


def burner(*more, flow=FLOW, millimetres=MILLIMETRES):
    state = prop("pressure", "Pa", 10000), prop("temperature", "K", 350)
    species = (prop("composition", "ppm", [1] * len(millimetres), name) for name in WITH_PROFILE)
    return f.document(
        "burner stabilized flame speciation measurement",
        *(*state, f.mixture(H2=0.2, O2=0.1, Ar=0.7), flow),
        *(prop("distance", "mm", millimetres), *species, *more),
    )


def assert_profiles(result, expected):
    for name, fractions in expected.items():
        simulated = [row["simulated"] for row in result if row["species"] == name]
        assert simulated == approx(fractions, abs=0.002 if name != "OH" else 1e-4), name


def test_a_burner_flame_with_a_temperature_column():
    result = rows(burner(prop("temperature", "K", KELVIN)), "h2o2.yaml", default_sigma=0.1)
    assert_profiles(result, WITH_PROFILE)
    assert result[0]["model"] == "burner flame, temperature profile, mixture-averaged transport"
    assert "linear from 350 K at the burner" in result[0]["note"]
    # The temperature would meet itself, and flatter the score.
    imposed = [(row["simulated"], row["deviation"]) for row in result if row["unit"] == "K"]
    assert imposed == [(approx(kelvin), None) for kelvin in KELVIN]


def test_a_profile_in_a_group_of_its_own_and_an_inlet_velocity():
    gas = ct.Solution("h2o2.yaml")
    gas.TPX = 350, 10000, "H2:0.2, O2:0.1, AR:0.7"
    backwards = (
        prop("distance", "mm", [*MILLIMETRES[::-1], 0]),
        prop("temperature", "K", [*KELVIN[::-1], 350]),
    )
    velocity = prop("inlet velocity", "m/s", 0.06 / gas.density)
    result = rows(burner(f.group(*backwards, id="dg2"), flow=velocity), "h2o2.yaml")
    assert_profiles(result, WITH_PROFILE)
    assert {row["note"] for row in result} == {None}


def test_the_groups_of_one_flame_share_its_temperature_profile():
    later = f.group(prop("distance", "mm", [2]), prop("composition", "ppm", [1], "H2"), id="dg2")
    *_, last = rows(burner(prop("temperature", "K", KELVIN), later), "h2o2.yaml")
    assert (last["group"], last["simulated"]) == ("dg2", approx(WITH_PROFILE["H2"][1], abs=0.001))


def test_a_burner_flame_by_its_energy_equation():
    assert_profiles(rows(burner(), "h2o2.yaml"), WITH_ENERGY_EQUATION)


def test_one_temperature_is_compared_and_not_imposed():
    *_, row = rows(burner(prop("temperature", "K", [1000]), millimetres=[8]), "h2o2.yaml")
    assert (row["simulated"], "no profile" in row["note"]) == (approx(1328, abs=5), True)


@pytest.mark.filterwarnings("ignore::chemschema.DocumentWarning")
@pytest.mark.parametrize(("flow", "status"), [("0", "missing data"), ("0.1", "no ignition")])
def test_a_flow_that_gives_no_flame_on_the_burner(flow, status):
    result = rows(edited(burner(), "0.006", flow), "h2o2.yaml", flame_grid="coarse")
    assert {(row["status"], row["simulated"]) for row in result} == {(status, None)}
