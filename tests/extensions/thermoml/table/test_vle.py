import pyarrow as pa
import pytest

import chemschema
from chemschema import Selection
from chemschema.extensions.thermoml.format import FORMAT
from tests.extensions.thermoml import fixtures as f
from tests.extensions.thermoml.fixtures import (
    BOILING,
    ETHANOL,
    IN_LIQUID,
    IN_VAPOUR,
    ISOBAR,
    ISOTHERM,
    SALT,
    T_X,
    VAPOUR_PRESSURE,
    WATER,
    Y_X,
    equilibrium,
    pick,
    xml,
)

STATE = ("temperature_K", "pressure_kPa", "x_1", "y_1")
WHOLE = [(355.5, 101.325, 0.25, 0.55), (353, 101.325, 0.5, 0.65), (351.4, 101.325, 0.8, 0.82)]
T_AND_P = f.variable(1) + f.variable(2, "Pressure, kPa")


def states(*blocks):
    return pick(f.table(*blocks, kind="vle"), *STATE)


def test_a_point_is_joined_from_two_blocks_whatever_their_order():
    table = f.table(T_X, Y_X, kind="vle", citation=xml(sDOI="10.5555/x"))
    assert pick(table, *STATE) == WHOLE
    assert set(pick(table, "component_1", "component_2", "doi")) == {
        ("ethanol", "water", "10.5555/x")
    }
    assert pick(table, "dataset", "point", "joined_dataset", "joined_point")[0] == (1, 1, 2, 2)
    assert sorted(states(Y_X, T_X), reverse=True) == WHOLE


def test_the_blocks_may_speak_of_different_components():
    of_water = f.constraint("Pressure, kPa", 50) + f.variable(1, "Mole fraction", WATER, "Liquid")
    boiling = equilibrium(BOILING, of_water, (0.9, 342), components=(WATER, ETHANOL))
    of_ethanol = f.constraint("Pressure, kPa", 50) + IN_LIQUID
    vapour = equilibrium(f.composition("Mole fraction", 1, WATER, "Gas"), of_ethanol, (0.1, 0.57))
    assert states(boiling, vapour) == [(342, 50, 0.1, 0.43)]


@pytest.mark.parametrize(
    "blocks",
    [
        [
            equilibrium(VAPOUR_PRESSURE, ISOTHERM, (0.3, 22)),
            equilibrium(IN_VAPOUR, ISOTHERM, (0.3, 0.6)),
        ],
        [
            equilibrium(BOILING, f.constraint("Pressure, kPa", 22) + IN_LIQUID, (0.3, 320)),
            equilibrium(IN_VAPOUR, ISOTHERM, (0.3, 0.6)),
        ],
        [
            equilibrium(
                f.composition("Mole fraction", 1, ETHANOL, "Liquid"), T_AND_P, (320, 22, 0.3)
            ),
            equilibrium(IN_VAPOUR, T_AND_P, (320, 22, 0.6)),
        ],
        [
            f.mixture(
                (ETHANOL, WATER),
                VAPOUR_PRESSURE + f.composition("Mole fraction", 2, ETHANOL, "Gas"),
                ISOTHERM + f.point(f.setting(1, 0.3), f.value(1, 22), f.value(2, 0.6)),
                ("Gas", "Liquid"),
            )
        ],
    ],
    ids=["isothermal", "T from one block is a condition of the other", "T and p", "one block"],
)
def test_the_ways_to_state_a_point(blocks):
    assert states(*blocks) == [(320, 22, 0.3, 0.6)]


@pytest.mark.parametrize(
    "other",
    [
        equilibrium(IN_VAPOUR, ISOBAR, (0.2500001, 0.55)),
        equilibrium(IN_VAPOUR, ISOBAR.replace("101.325", "101.33"), (0.25, 0.55)),
        equilibrium(IN_VAPOUR, ISOBAR, (0.25, 0.55), components=(ETHANOL, SALT)),
        equilibrium(
            IN_VAPOUR.replace(
                xml(sMethodName="Guessing"),
                xml(Prediction=xml(ePredictionType="Group contribution")),
            ),
            ISOBAR,
            (0.25, 0.55),
        ),
    ],
    ids=["near x", "near p", "another system", "a prediction"],
)
def test_only_the_very_same_state_is_joined(other):
    first, second = states(equilibrium(BOILING, ISOBAR, (0.25, 355.5)), other)
    assert (first, second[0], second[3]) == ((355.5, 101.325, 0.25, None), None, 0.55)


def test_a_bubble_point_and_a_dew_point_are_not_one():
    dew = f.constraint("Temperature, K", 320) + f.variable(1, "Mole fraction", ETHANOL, "Gas")
    blocks = (equilibrium(VAPOUR_PRESSURE, c, (z, 25)) for c, z in ((ISOTHERM, 0.8), (dew, 0.99)))
    assert states(*blocks) == [(320, 25, 0.8, None), (320, 25, None, 0.99)]


def test_repeated_points_stay_apart_with_a_warning():
    boiling = equilibrium(BOILING, ISOBAR, (0.25, 355.5), (0.25, 355.6), (0.5, 353))
    vapour = equilibrium(IN_VAPOUR, ISOBAR, (0.25, 0.55), (0.5, 0.65))
    with pytest.warns(
        chemschema.DocumentWarning, match="3 vapour-liquid points were left unjoined"
    ):
        table = f.table(boiling, vapour, kind="vle")
    assert pick(table, "temperature_K", "y_1", "ambiguous") == [
        (355.5, None, True),
        (355.6, None, True),
        (353, 0.65, False),
        (None, 0.55, True),
    ]


def test_two_pressures_at_one_point_are_two_rows():
    both = VAPOUR_PRESSURE + VAPOUR_PRESSURE.replace("<nPropNumber>1", "<nPropNumber>2")
    rest = ISOTHERM + f.point(f.setting(1, 0.3), f.value(1, 22), f.value(2, 23))
    block = f.mixture((ETHANOL, WATER), both, rest, ("Liquid", "Gas"))
    assert states(block) == [(320, 22, 0.3, None), (320, 23, 0.3, None)]


def test_uncertainties_come_from_both_blocks():
    pressure = f.constraint(
        "Pressure, kPa", 50, more=xml(ConstrUncertainty=xml(nStdUncertValue=0.2))
    )
    x = f.setting(1, 0.25, xml(VarUncertainty=xml(nUncertAssessNum=1, nStdUncertValue=0.001)))
    expanded = BOILING.replace("</Property>", f.own(nCoverageFactor=2) + "</Property>")
    rest = pressure + IN_LIQUID + f.point(x, f.value(1, 339, f.own(nExpandUncertValue=0.1)))
    boiling = f.mixture((ETHANOL, WATER), expanded, rest, ("Liquid", "Gas"))
    conditions = f.constraint("Pressure, kPa", 50) + IN_LIQUID
    vapour = equilibrium(IN_VAPOUR, conditions, (0.25, 0.56, f.own(nStdUncertValue=0.004)))
    names = (
        "temperature_uncertainty_K",
        "pressure_uncertainty_kPa",
        "x_1_uncertainty",
        "y_1_uncertainty",
    )
    for blocks in ((boiling, vapour), (vapour, boiling)):
        assert pick(f.table(*blocks, kind="vle"), *names) == [(0.05, 0.2, 0.001, 0.004)]


@pytest.mark.parametrize("w", [0.0, 0.4, 1.0])
def test_a_mass_fraction_and_its_uncertainty_are_converted(w):
    by_mass = f.composition("Mass fraction", 1, ETHANOL, "Gas")
    block = equilibrium(by_mass, ISOBAR, (0.25, w, f.own(nStdUncertValue=0.01)))
    amount = w / 46.069 + (1 - w) / 18.015
    expected = w / 46.069 / amount, 0.01 / (46.069 * 18.015 * amount**2)
    (found,) = pick(f.table(block, kind="vle"), "y_1", "y_1_uncertainty")
    assert found == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    "block",
    [
        equilibrium(f.prop(), ISOTHERM, (0.3, 900)),
        equilibrium(VAPOUR_PRESSURE, f.variable(1), (300, 3.5), components=(WATER,)),
        f.series(VAPOUR_PRESSURE, ISOTHERM, (0.3, 22), phases=("Liquid", "Gas", "Crystal")),
        equilibrium(
            VAPOUR_PRESSURE.replace(f.DIRECT, "Difference with the reference state, X-X(REF)"),
            ISOTHERM,
            (0.3, 2),
        ),
    ],
    ids=["a density", "pure", "three phases", "a difference"],
)
def test_what_is_no_binary_point(block):
    table = f.table(block, kind="vle")
    assert (table.num_rows, table.schema) == (0, f.table(T_X, kind="vle").schema)


def test_selection_keeps_whole_points():
    report = chemschema.read(f.report(T_X, Y_X))
    warm = Selection(temperature_K=(352, 400), compounds=["H2O"])
    assert pick(chemschema.select(report, warm, "vle"), *STATE) == WHOLE[:2]
    assert chemschema.select(report, warm)["value"].to_pylist() == [355.5, 353, 0.55, 0.65]
    boiling = chemschema.select(report, Selection(property="Boiling temperature at pressure P"))
    assert pick(FORMAT.stored_as("values", boiling, "vle"), *STATE) == WHOLE
    with pytest.raises(chemschema.OptionError, match="phase"):
        chemschema.select(report, Selection(phase="Liquid"), "vle")


def test_the_same_points_in_two_files_stay_two():
    values = f.table(T_X, Y_X)
    both = pa.concat_tables(values.append_column("source_file", [[name] * 6]) for name in "ab")
    table = FORMAT.stored_as("values", both, "vle")
    assert pick(table, "source_file", *STATE) == [(name, *row) for name in "ab" for row in WHOLE]
    with pytest.raises(chemschema.ChemSchemaError, match="convert the ThermoML files again"):
        FORMAT.stored_as("values", both.drop_columns("vle_point"), "vle")
