"""Expected fractions are worked out from amounts, with molar masses from the handbook."""

import pytest

from chemschema.extensions.common import formulas
from tests.extensions.thermoml import fixtures as f
from tests.extensions.thermoml.fixtures import (
    ETHANOL,
    SALT,
    WATER,
    mixture,
    point,
    prop,
    setting,
    value,
    xml,
)

GRAMS = {WATER: 18.015, ETHANOL: 46.069, SALT: 58.44}
BOTH = (WATER, ETHANOL)
ALL = (WATER, ETHANOL, SALT)


def fixed(name, amount, of, solvent=(), phase="Liquid"):
    return f.constraint(name, amount, of, phase, solvent)


def fractions(components, conditions, properties=None, **options):
    (row,) = f.rows(mixture(components, properties, conditions + f.ONE_POINT, **options))
    return row["mole_fractions"]


def close(*amounts):
    return pytest.approx([amount / sum(amounts) for amount in amounts], rel=1e-4)


# 5 mol of water, 2 mol of ethanol and 0.1 mol of salt.
W, E, S = 5 * GRAMS[WATER], 2 * GRAMS[ETHANOL], 0.1 * GRAMS[SALT]
OF_SALT = {
    "Mole fraction": 0.1 / 7.1,
    "Mass fraction": S / (W + E + S),
    "Molality, mol/kg": 100 / (W + E),
    "Ratio of amount of solute to mass of solution, mol/kg": 100 / (W + E + S),
    "Amount ratio of solute to solvent": 0.1 / 7,
    "Mass ratio of solute to solvent": S / (W + E),
}
OF_ETHANOL = {
    "Mole fraction": 2 / 7.1,
    "Mass fraction": E / (W + E + S),
    "Solvent: Mole fraction": 2 / 7,
    "Solvent: Mass fraction": E / (W + E),
    "Solvent: Molality, mol/kg": 2000 / W,
    "Solvent: Ratio of amount of component to mass of solvent, mol/kg": 2000 / (W + E),
    "Solvent: Amount ratio of component to other component of binary solvent": 2 / 5,
    "Solvent: Mass ratio of component to other component of binary solvent": E / W,
}


@pytest.mark.parametrize("salt", OF_SALT)
def test_every_pair_of_measures_gives_the_same_mixture(salt):
    for ethanol, amount in OF_ETHANOL.items():
        stated = fixed(salt, OF_SALT[salt], SALT, BOTH) + fixed(ethanol, amount, ETHANOL, BOTH)
        assert fractions(ALL, stated) == close(5, 2, 0.1), ethanol


def test_the_solvent_may_be_named_on_the_property_or_follow_from_the_solute():
    stated = fixed("Molality, mol/kg", 100 / (W + E), SALT)
    stated += fixed("Solvent: Mole fraction", 2 / 7, ETHANOL)
    named = prop(more=xml(Solvent=f.ref(WATER) + f.ref(ETHANOL)))
    assert fractions(ALL, stated, named) == fractions(ALL, stated) == close(5, 2, 0.1)


def test_two_solutes_in_one_solvent():
    stated = fixed("Molality, mol/kg", 1, SALT, [WATER])
    stated += fixed("Molality, mol/kg", 2, ETHANOL, [WATER])
    assert fractions(ALL, stated) == close(1000 / GRAMS[WATER], 2, 1)


def test_each_phase_of_a_tie_line_has_its_own():
    first, second = "Liquid mixture 1", "Liquid mixture 2"
    properties = (
        f.composition("Mole fraction", 1, SALT, first)
        + f.composition("Mole fraction", 2, ETHANOL, second)
        + f.composition("Mole fraction", 3, SALT, second)
    )
    rest = f.variable(1, "Mole fraction", ETHANOL, first)
    rest += point(setting(1, 0.125), value(1, 0.25), value(2, 0.5), value(3, 0.0625))
    rest += point(setting(1, 0.25), value(1, 0.25), value(2, 0.5))
    rows = f.rows(mixture(ALL, properties, rest, (first, second)))
    assert [row["mole_fractions"] for row in rows] == [
        [0.625, 0.125, 0.25],
        *[[0.4375, 0.5, 0.0625]] * 2,
        [0.5, 0.25, 0.25],
        None,
    ]


def test_pure_systems_and_pure_phases():
    assert fractions([WATER], "") == [1]
    liquid = fixed("Mole fraction", 0.1, SALT)
    phases = ("Liquid", ("Crystal", SALT))
    assert fractions((WATER, SALT), liquid, prop(phase="Crystal"), phases=phases) == [0, 1]
    eutectic = prop("Eutectic temperature, K", "PhaseTransition", phase=("Crystal", SALT))
    assert fractions((WATER, SALT), "", eutectic, phases=(*phases, ("Crystal", WATER))) is None
    assert fractions(ALL, fixed("Mole fraction", 1, ETHANOL)) == [0, 1, 0]


def test_fractions_that_are_all_given_stay_as_they_are():
    stated = "".join(fixed("Mole fraction", 0.333, each) for each in ALL)
    assert fractions(ALL, stated) == [0.333] * 3


@pytest.mark.parametrize(
    ("components", "stated"),
    [
        (BOTH, ""),
        (ALL, fixed("Mole fraction", 0.2, SALT)),
        (BOTH, fixed("Volume fraction", 0.2, ETHANOL)),
        (BOTH, fixed("Initial mole fraction of solute", 0.2, ETHANOL)),
        (BOTH, fixed("Mole fraction", 0.2, ETHANOL, phase="Gas")),
        (BOTH, fixed("Mole fraction", 0.2, None)),
        (BOTH, fixed("Mole fraction", 0.2, SALT)),
        (BOTH, fixed("Mole fraction", 20, ETHANOL)),
        (BOTH, fixed("Mass fraction", 20, ETHANOL)),
        (BOTH, fixed("Mass fraction", "NaN", ETHANOL)),
        (BOTH, fixed("Molality, mol/kg", "INF", ETHANOL)),
        (BOTH, fixed("Molality, mol/kg", -1, ETHANOL)),
        (BOTH, fixed("Molality, mol/kg", 1, ETHANOL, [SALT])),
        (BOTH, fixed("Mole fraction", 0.2, ETHANOL) + fixed("Mole fraction", 0.5, WATER)),
        (BOTH, fixed("Mole fraction", 0.2, ETHANOL) + fixed("Mass fraction", 0.2, ETHANOL)),
        (ALL, fixed("Mole fraction", 0.6, ETHANOL) + fixed("Mole fraction", 0.6, WATER)),
        (ALL, fixed("Molality, mol/kg", 1, SALT) + fixed("Mass fraction", 0.2, ETHANOL)),
    ],
)
def test_nothing_is_guessed(components, stated):
    assert fractions(components, stated) is None


def test_a_composition_without_a_phase_needs_a_system_of_one_phase():
    stated = fixed("Mole fraction", 0.25, ETHANOL, phase=None)
    assert fractions(BOTH, stated) == [0.75, 0.25]
    assert fractions(BOTH, stated, phases=("Liquid", "Gas")) is None


@pytest.mark.parametrize(
    ("formula", "more"), [(None, ""), ("(C2H4O)n", ""), ("C2H4O", "<polymer/>")]
)
def test_mass_fractions_need_a_molar_mass(formula, more):
    compounds = f.compound(WATER, "water", "H2O") + f.compound(ETHANOL, "glycol", formula, more)
    block = mixture(BOTH, rest=fixed("Mass fraction", 0.5, WATER) + f.ONE_POINT)
    assert f.rows(block, compounds=compounds)[0]["mole_fractions"] is None


@pytest.mark.parametrize(
    ("formula", "grams"),
    [
        ("D2O", 20.028),
        ("Ca(NO3)2", 164.09),
        ("K4[Fe(CN)6]", 368.35),
        ("CuSO4·5H2O", 249.69),
        ("CaSO4*0.5H2O", 145.15),
        ("CaHO4.5S", 145.15),
        *[(unclear, None) for unclear in ("CuSO4.5H2O", "CaCl2.2H2O", "13CO2", "Xx", "C(H", "H)")],
    ],
)
def test_molar_masses(formula, grams):
    assert formulas.molar_mass(formula) == (grams and pytest.approx(grams, rel=1e-4))


def test_the_only_component_of_a_solution_is_not_pure():
    assert fractions((SALT,), fixed("Molality, mol/kg", 0.5, SALT)) is None
    assert fractions((SALT,), fixed("Amount concentration (molarity), mol/dm3", 1, SALT)) is None
    assert fractions((SALT,), "", prop(phase="Solution"), phases=("Solution",)) is None
    assert fractions((WATER,), fixed("Mole fraction", 1, WATER)) == [1]


@pytest.mark.parametrize(
    ("inchi", "grams"),
    [
        ("InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3", 46.069),
        ("1S/ClH.Na/h1H;/q;+1/p-1", 58.44),
        ("InChI=1S/Ca.2ClH/h;2*1H/q+2;;/p-2", 110.98),
        ("InChI=1S/H2O/h1H2/i/hD2", None),
        ("InChI=1S/C2H4/c1-2/h1-2H2/z101-1-2(1,2)", None),
        ("ethanol", None),
    ],
)
def test_without_a_formula_the_inchi_gives_the_molar_mass(inchi, grams):
    solute = xml(Compound=f.ref(9) + xml(sStandardInChI=inchi))
    block = mixture((WATER, 9), rest=fixed("Mass fraction", 0.5, 9) + f.ONE_POINT)
    (row,) = f.rows(block, compounds=f.COMPOUNDS + solute)
    assert row["mole_fractions"] == (grams and close(1 / GRAMS[WATER], 1 / grams))


MOLARITY = "Amount concentration (molarity), mol/dm3"
VISCOSITY = prop("Viscosity, Pa*s", "TransportProp")
BRINE = f.AMBIENT + f.variable(1, MOLARITY, SALT, "Liquid")


def brine(properties, *points, conditions=BRINE):
    return f.series(properties, conditions, *points, components=(SALT, WATER))


def in_a_litre(amount, grams):
    return close(amount, (grams - amount * GRAMS[SALT]) / GRAMS[WATER])


@pytest.mark.parametrize(
    ("name", "amount"),
    [
        ("Mass density, kg/m3", 1075),
        ("Specific volume, m3/kg", 1 / 1075),
        ("Amount density, mol/m3", 1000 * (2 + (1075 - 2 * 58.44) / 18.015)),
        ("Molar volume, m3/mol", 1e-3 / (2 + (1075 - 2 * 58.44) / 18.015)),
    ],
)
def test_a_molarity_with_the_density_of_its_point(name, amount):
    (row,) = f.rows(brine(prop(name), (2, amount)))
    assert row["mole_fractions"] == in_a_litre(2, 1075)


def test_grams_in_a_litre_with_a_density_that_is_a_condition():
    name = "Ratio of mass of solute to volume of solution, kg/m3"
    conditions = f.constraint("Mass density, kg/m3", 1075) + f.variable(1, name, SALT, "Liquid")
    (row,) = f.rows(brine(VISCOSITY, (116.88, 0.001), conditions=conditions))
    assert row["mole_fractions"] == in_a_litre(2, 1075)


def test_a_molarity_in_a_mixed_solvent():
    solvent = fixed("Solvent: Mass fraction", 0.2, ETHANOL, BOTH)
    rest = 997 - 0.5 * GRAMS[SALT]
    assert fractions(ALL, solvent + fixed(MOLARITY, 0.5, SALT)) == close(
        0.8 * rest / GRAMS[WATER], 0.2 * rest / GRAMS[ETHANOL], 0.5
    )


@pytest.mark.parametrize("misfiled", BOTH)
def test_a_molarity_of_a_part_of_the_solvent_does_not_make_the_solute_the_rest(misfiled):
    solvent = fixed("Solvent: Mass fraction", 0.1, ETHANOL, BOTH)
    assert fractions(ALL, solvent + fixed(MOLARITY, 0.02, misfiled)) is None


def test_a_molarity_in_the_solvent_with_the_density_of_that_solvent():
    def ternary(molarity):
        solvent = fixed(f"Solvent: {MOLARITY}", molarity, ETHANOL, BOTH)
        return f.series(prop(), solvent + BRINE, (0.5, 1003), components=ALL)

    conditions = f.AMBIENT + f.variable(1, MOLARITY, ETHANOL, "Liquid")
    binary = f.series(prop(), conditions, (2, 982), components=BOTH)
    known, unknown, _ = (row["mole_fractions"] for row in f.rows(ternary(2), ternary(3), binary))
    litres = (1003 - 0.5 * GRAMS[SALT]) / 982
    assert known == close(litres * (982 - 2 * GRAMS[ETHANOL]) / GRAMS[WATER], 2 * litres, 0.5)
    assert unknown is None


def test_another_block_gives_the_density_only_at_the_very_same_conditions():
    densities = brine(prop(), (1, 1037), (2, 1075), (3, 1111), (3, 1112))
    viscosities = brine(VISCOSITY, (2, 0.001), (1.0001, 0.001), (3, 0.001))
    warmer = brine(VISCOSITY, (2, 0.001), conditions=BRINE.replace("298.15", "298.16"))
    found = [row["mole_fractions"] for row in f.rows(viscosities, warmer, densities)]
    assert found[:4] == [in_a_litre(2, 1075), None, None, None]
    assert found[-2:] == [in_a_litre(3, 1111), in_a_litre(3, 1112)]


@pytest.mark.parametrize(
    "block",
    [
        brine(VISCOSITY, (2, 0.001)),
        brine(prop(presentation="Difference with the reference state, X-X(REF)"), (0.1, 78)),
        brine(prop("Excess molar volume, m3/mol"), (2, 2e-5)),
        brine(prop(), (20, 1075)),
        brine(prop(), (2, 0)),
        brine(prop(), (2, 1075), conditions=f.variable(1, f"Solvent: {MOLARITY}", SALT, "Liquid")),
    ],
)
def test_a_molarity_without_a_usable_density(block):
    assert f.rows(block)[0]["mole_fractions"] is None


def test_properties_that_each_have_a_few_points():
    properties = "".join(f.composition("Mass fraction", n, ETHANOL, "Liquid") for n in (1, 2, 3))
    points = point(value(2, 0.5)) + point(value(1, 0.2), value(3, 0.2))
    points += point(value(1, 0.2), value(2, 0.3))
    half, fifth = (close((1 - w) / GRAMS[WATER], w / GRAMS[ETHANOL]) for w in (0.5, 0.2))
    rows = f.rows(mixture(BOTH, properties, points))
    assert [row["mole_fractions"] for row in rows] == [half, fifth, fifth, None, None]
