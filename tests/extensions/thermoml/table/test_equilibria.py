"""The kinds lle, sle and ternary-vle. Each case is also made from the default table."""

import pyarrow as pa
import pytest
from pyarrow import parquet

import chemschema
from chemschema import Selection
from chemschema.extensions.thermoml.format import FORMAT
from chemschema.runtime.problems import collecting_warnings
from tests.extensions.thermoml import equilibrium_fixtures as e
from tests.extensions.thermoml import fixtures as f
from tests.extensions.thermoml.equilibrium_fixtures import HEXANE, L1, L2, MASSES, UREA
from tests.extensions.thermoml.fixtures import CO2, ETHANOL, SALT, WATER, pick, xml

A, B = ("x_1_a", "x_2_a", "x_3_a"), ("x_1_b", "x_2_b", "x_3_b")
X, Y = ("x_1", "x_2", "x_3"), ("y_1", "y_2", "y_3")
PLACES = ("dataset", "point", "joined_dataset", "joined_point")
PARTIAL_PRESSURE = f.variable(1, "Partial pressure, kPa", CO2, "Gas")


def made(kind, *blocks, **options):
    """The table and its warnings, which a stored table must give too."""
    with collecting_warnings() as messages:
        table = e.table(kind, *blocks, **options)
    with collecting_warnings() as stored_messages:
        stored = FORMAT.stored_as("values", e.table("values", *blocks, **options), kind)
    assert (stored.to_pylist(), stored_messages) == (table.to_pylist(), messages)
    assert stored.schema == table.schema
    return table, messages


def rows(kind, blocks, *names):
    table, messages = made(kind, *blocks)
    assert messages == []
    return pick(table, *names)


def by_amount(*masses):
    """Mole fractions from pairs of a compound and its mass."""
    amounts = [mass / MASSES[compound] for compound, mass in masses]
    return [each / sum(amounts) for each in amounts]


def test_phase_a_has_more_of_the_first_component():
    blocks = [e.tie_lines((0.1, 0.001, 0.01, 0.98), (0.02, 0.97, 0.3, 0.005))]
    assert rows("lle", blocks, *A, *B, "point_type") == [
        (0.1, 0.001, 0.899, 0.01, 0.98, 0.01, "tie line"),
        (0.3, 0.005, 0.695, 0.02, 0.97, 0.01, "tie line"),
    ]
    names = (
        "component_1",
        "component_2",
        "component_3",
        "formula_2",
        "temperature_K",
        "pressure_kPa",
    )
    assert rows("lle", blocks, *names)[0] == ("ethanol", "hexane", "water", "C6H14", 298.15, 100)


def test_without_the_first_component_the_second_decides():
    assert rows("lle", [e.tie_lines((0, 0.001, 0, 0.99))], "x_2_a", "x_2_b") == [(0.99, 0.001)]


def test_tie_lines_by_mass():
    (row,) = rows("lle", [e.tie_lines((0.2, 0.01, 0.02, 0.97), basis="Mass")], *A, *B)
    aqueous = by_amount((ETHANOL, 0.2), (HEXANE, 0.01), (WATER, 0.79))
    organic = by_amount((ETHANOL, 0.02), (HEXANE, 0.97), (WATER, 0.01))
    assert row == pytest.approx((*aqueous, *organic), rel=1e-4)


def test_a_trace_is_not_taken_for_the_rest_of_rounded_mass_fractions():
    properties = e.fraction(1, HEXANE, L1, "Mass") + e.fraction(2, WATER, L1, "Mass")
    conditions = f.AMBIENT + e.set_fraction(1, ETHANOL, L1, "Mass")
    block = e.block(e.TERNARY, (L1, L2), properties, conditions, ([0.02], [0.979, (2e-4, 1e-5)]))
    expected = by_amount((ETHANOL, 0.02), (HEXANE, 0.979), (WATER, 2e-4))
    assert rows("lle", [block], *A) == [pytest.approx(expected, rel=1e-4)]
    assert rows("lle", [block], "x_1_a_uncertainty", "x_3_a_uncertainty") == [
        (None, pytest.approx(0.05 * expected[2], rel=2e-3))
    ]


def test_a_binary_tie_line_from_two_blocks():
    aqueous = e.mutual_solubility(HEXANE, L1, (300, 0.0001), (320, 0.0002), (340, 0.0004))
    organic = e.mutual_solubility(WATER, L2, (320, 0.003), (300, 0.001), (340.01, 0.005))
    assert rows("lle", [aqueous, organic], *A, *B[:2], "point_type", *PLACES) == [
        (0.999, 0.001, None, 0.0001, 0.9999, "tie line", 1, 1, 2, 2),
        (0.997, 0.003, None, 0.0002, 0.9998, "tie line", 1, 2, 2, 1),
        (0.0004, 0.9996, None, None, None, "binodal", 1, 3, None, None),
        (0.995, 0.005, None, None, None, "binodal", 2, 3, None, None),
    ]


@pytest.mark.parametrize("basis", ["Mole", "Mass"])
def test_a_tie_line_with_each_fraction_in_its_own_block(basis):
    conditions = f.AMBIENT + e.set_fraction(1, ETHANOL, L1, basis)
    parts = [
        (e.TERNARY, HEXANE, L1, 0.01),
        (e.TERNARY[::-1], ETHANOL, L2, 0.02),
        (e.TERNARY, HEXANE, L2, 0.97),
    ]
    blocks = [
        e.block(components, (L1, L2), e.fraction(1, of, phase, basis), conditions, ([0.2], [x]))
        for components, of, phase, x in parts
    ]
    (whole,) = rows("lle", [e.tie_lines((0.2, 0.01, 0.02, 0.97), basis=basis)], *A, *B)
    assert rows("lle", blocks, *A, *B) == [pytest.approx(whole, rel=1e-12)]
    assert rows("lle", blocks, *PLACES, "also_joined") == [(1, 1, 2, 1, "3:1")]


def test_an_equal_temperature_does_not_join_ternary_points():
    def binodal(phase, ethanol, hexane):
        conditions = f.AMBIENT + e.set_fraction(1, ETHANOL, phase)
        point = [ethanol], [hexane]
        return e.block(e.TERNARY, (L1, L2), e.fraction(1, HEXANE, phase), conditions, point)

    blocks = [binodal(L1, 0.2, 0.01), binodal(L2, 0.02, 0.97)]
    assert rows("lle", blocks, "x_1_a", "x_1_b") == [(0.2, None), (0.02, None)]


def test_cloud_points_stay_single():
    blocks = [
        e.cloud_points(L1, (0.1, 300)),
        e.cloud_points(L2, (0.9, 300)),
        e.mutual_solubility(HEXANE, L2, (300, 0.11)),
    ]
    assert rows("lle", blocks, "temperature_K", "x_1_a", "x_1_b", "point_type") == [
        (300, 0.1, None, "cloud point"),
        (300, 0.9, None, "cloud point"),
        (300, 0.11, None, "binodal"),
    ]


def test_repeated_points_stay_apart_with_a_warning():
    aqueous = e.mutual_solubility(HEXANE, L1, (300, 0.0001), (300, 0.0002))
    table, messages = made("lle", aqueous, e.mutual_solubility(HEXANE, L2, (300, 0.99)))
    assert pick(table, "point_type", "ambiguous") == [("binodal", True)] * 3
    assert [each[:41] for each in messages] == ["3 liquid-liquid points were left unjoined"]


def test_uncertainties_of_mole_fractions():
    names = [f"{name}_uncertainty" for name in A + B]
    block = e.tie_lines((0.1, (0.001, 0.0002), (0.01, 0.003), (0.98, 0.004)))
    assert rows("lle", [block], *names) == [(None, 0.0002, None, 0.003, 0.004, 0.005)]
    block = e.tie_lines(((0.1, 0.0005), (0.001, 0.0012), 0.01, 0.98))
    assert rows("lle", [block], *names[:3]) == [pytest.approx((0.0005, 0.0012, 0.0013))]


def test_uncertainties_of_mass_fractions_are_converted():
    def ethanol(w_ethanol, w_hexane):
        water = 1 - w_ethanol - w_hexane
        return by_amount((ETHANOL, w_ethanol), (HEXANE, w_hexane), (WATER, water))[0]

    by_ethanol = (ethanol(0.301, 0.1) - ethanol(0.299, 0.1)) / 0.002 * 0.002
    by_hexane = (ethanol(0.3, 0.101) - ethanol(0.3, 0.099)) / 0.002 * 0.01
    block = e.tie_lines(((0.3, 0.002), (0.1, 0.01), 0.02, 0.97), basis="Mass")
    expected = pytest.approx((by_ethanol**2 + by_hexane**2) ** 0.5, rel=1e-3)
    assert rows("lle", [block], "x_1_a_uncertainty", "x_1_b_uncertainty") == [(expected, None)]


def test_a_solubility_and_a_liquidus_temperature_give_the_same_row():
    names = "temperature_K", "pressure_kPa", *X, "solid_phase_1", "solid_compound_1", "eutectic"
    expected = (298.15, 100, 0.26, 0.74, None, "Crystal", "urea", False)
    blocks = [e.solubility((298.15, 0.26)), e.liquidus(UREA, (0.26, 298.15))]
    assert rows("sle", blocks, *names) == [expected, expected]


def test_a_mixed_solvent_is_also_given_without_the_solute():
    ethanol, water = by_amount((ETHANOL, 0.4), (WATER, 0.6))
    blocks = [e.in_mixed_solvent((300, 0.4, 0.15), (310, 0.4, 0.1923))]
    assert rows("sle", blocks, "solute") == [("urea",), ("urea",)]
    first, second = rows("sle", blocks, "solvent_x_1", "solvent_x_2", "solvent_x_3")
    assert first == second == pytest.approx((0, ethanol, water), rel=1e-4)
    first, second = rows("sle", blocks, *X)
    assert first == pytest.approx((0.15, 0.85 * ethanol, 0.85 * water), rel=1e-4)
    assert second[0] == 0.1923


def test_four_components_and_two_solids():
    solutes = UREA, SALT
    properties = "".join(
        f.composition("Molality, mol/kg", n, of, "Liquid").replace(
            "</Property>", xml(Solvent=f.ref(WATER) + f.ref(ETHANOL)) + "</Property>"
        )
        for n, of in enumerate(solutes, 1)
    )
    conditions = f.AMBIENT + f.variable(1, "Solvent: Mass fraction", ETHANOL, "Liquid")
    phases = ("Crystal", SALT), "Liquid", ("Crystal 2", UREA)
    block = e.block((WATER, SALT, ETHANOL, UREA), phases, properties, conditions, ([0.1], [10, 4]))
    expected = by_amount((UREA, 600.56), (ETHANOL, 100), (SALT, 233.76), (WATER, 900))
    assert rows("sle", [block], *X, "x_4") == [pytest.approx(expected, rel=1e-4)]
    names = "solid_phase_1", "solid_compound_1", "solid_compound_2", "solute", "eutectic"
    assert rows("sle", [block], *names) == [("Crystal 2", "urea", "sodium chloride", None, False)]


def test_a_eutectic_is_joined_and_marked():
    names = "temperature_K", "x_1", "solid_compound_1", "solid_compound_2", "eutectic"
    blocks = [*e.eutectic(261.6, 0.126), e.liquidus(WATER, (0.05, 268))]
    assert rows("sle", blocks, *names) == [
        (261.6, 0.126, "urea", "water", True),
        (268, 0.05, "water", None, False),
    ]


def test_two_methods_and_a_prediction_in_one_block_are_three_rows():
    predicted = e.fraction(3, UREA, "Liquid").replace(
        xml(sMethodName="Guessing"), xml(Prediction=xml(ePredictionType="Group contribution"))
    )
    properties = e.fraction(1, UREA, "Liquid") + e.fraction(2, UREA, "Liquid") + predicted
    phases = "Liquid", ("Crystal", UREA)
    block = e.block((HEXANE, UREA), phases, properties, f.AMBIENT, ([], [1e-5, 3e-5, 9e-5]))
    assert rows("sle", [block], "x_1", "origin") == [
        (1e-5, "measured"),
        (3e-5, "measured"),
        (9e-5, "predicted"),
    ]


def test_a_ternary_point_from_two_blocks_or_three():
    expected = [
        (335.2, 100, 0.5, 0.1, 0.4, 0.3, 0.6, 0.1),
        (337.9, 100, 0.7, 0.1, 0.2, 0.4, 0.55, 0.05),
    ]
    names = "temperature_K", "pressure_kPa", *X, *Y
    assert rows("ternary-vle", [e.BOILING, e.VAPOUR], *names) == expected
    ethanol = e.over_a_ternary_liquid(
        e.fraction(1, ETHANOL, "Gas"), (0.5, 0.1, 0.3), (0.7, 0.1, 0.4)
    )
    water = e.over_a_ternary_liquid(e.fraction(1, WATER, "Gas"), (0.7, 0.1, 0.05), (0.5, 0.1, 0.1))
    assert rows("ternary-vle", [ethanol, e.BOILING, water], *names) == expected
    assert rows("ternary-vle", [ethanol, e.BOILING], *Y) == [(0.3, None, None), (0.4, None, None)]


def test_ternary_points_are_not_joined_by_nearness_or_by_one_fraction():
    others = e.over_a_ternary_liquid(
        e.BOTH_IN_VAPOUR, (0.5, 0.1000001, 0.3, 0.6), (0.7, 0.2, 0.4, 0.5)
    )
    assert rows("ternary-vle", [e.BOILING, others], "temperature_K", "y_1") == [
        (335.2, None),
        (337.9, None),
        (None, 0.3),
        (None, 0.4),
    ]


def test_two_liquids_under_a_vapour():
    places = [(of, phase) for phase in (L1, L2, "Gas") for of in (ETHANOL, HEXANE)]
    properties = "".join(e.fraction(n, *place) for n, place in enumerate(places, 1))
    point = [330], [0.3, 0.01, 0.05, 0.94, 0.2, 0.7]
    block = e.block(e.TERNARY, (L1, L2, "Gas"), properties, e.OVER_T, point)
    assert rows("ternary-vle", [block], "x_1", "y_1") == [(0.3, 0.2), (0.05, 0.2)]
    table, (message,) = made("lle", block)
    assert pick(table, "x_1_a", "x_1_b", "phases") == [(0.3, 0.05, f"{L1} | {L2} | Gas")]
    assert message.endswith(": 2 of the composition of another phase")


def gas_solubility(components, conditions):
    point = [500], [0.05]
    return e.block(components, ("Liquid", "Gas"), e.fraction(1, CO2, "Liquid"), conditions, point)


def eutectic_temperatures(*points):
    properties, conditions = e.temperature("Eutectic"), e.set_fraction(1, UREA, "Liquid")
    return e.block((WATER, UREA), e.EUTECTIC_PHASES, properties, conditions, *points)


AT_313 = f.constraint("Temperature, K", 313.15)
LEFT_OUT = [
    ("vle", gas_solubility((CO2, WATER), AT_313 + PARTIAL_PRESSURE), "1 with no total pressure"),
    ("vle", e.BOILING, "2 with too many components"),
    (
        "vle",
        f.equilibrium(
            f.BOILING, e.ONE_BAR + f.variable(1, "Volume fraction", ETHANOL, "Liquid"), (0.5, 355)
        ),
        "1 with no mole fractions",
    ),
    (
        "vle",
        f.equilibrium(
            f.BOILING.replace("Boiling temperature at pressure P", "Azeotropic temperature"),
            f.ISOBAR,
            (0.9, 351),
        ),
        "1 of azeotropic, consolute or other special points",
    ),
    (
        "ternary-vle",
        gas_solubility(
            (CO2, WATER, ETHANOL),
            AT_313 + f.constraint("Mole fraction", 0.3, ETHANOL, "Liquid") + PARTIAL_PRESSURE,
        ),
        "1 with no total pressure",
    ),
    (
        "ternary-vle",
        e.over_a_ternary_liquid(f.BOILING, (0.5, 0.1, 335), components=(*e.TERNARY, SALT)),
        "1 with too many components",
    ),
    ("lle", e.tie_lines((0.6, 0.7, 0.5, 0.8)), "3 with no mole fractions"),
    (
        "lle",
        e.mutual_solubility(HEXANE, L1, (300, 0.1)).replace(L2, L1),
        "1 with further phases, or phases that are not told apart",
    ),
    (
        "sle",
        e.solubility((300, 0.2)).replace(
            "Mole fraction", "Amount concentration (molarity), mol/dm3"
        ),
        "1 with no mole fractions",
    ),
    (
        "sle",
        e.solubility((300, 0.2)).replace(
            xml(nPropValue=0.2, nPropDigits=3),
            xml(PropLimit=xml(nPropUpperLimitValue=0.2, nPropLimitDigits=1)),
        ),
        "1 with only a limit",
    ),
    ("sle", e.eutectic(261.6, 0.126)[1], "1 with no temperature"),
    (
        "sle",
        eutectic_temperatures(([0.05], [261.5]), ([0.4], [261.7])),
        "2 in a series where the phase rule allows one point",
    ),
]


@pytest.mark.parametrize(
    ("kind", "block", "reason"), LEFT_OUT, ids=[f"{c[0]}: {c[2]}" for c in LEFT_OUT]
)
def test_what_is_left_out_is_counted(kind, block, reason):
    table, (message,) = made(kind, block)
    assert table.num_rows == 0
    assert message.startswith(f"the kind '{kind}' leaves out {reason[0]} value")
    assert message.endswith(f" equilibrium: {reason}")


def test_a_phase_that_is_known_in_part_is_counted():
    properties = e.fraction(1, HEXANE, L1) + e.fraction(2, ETHANOL, L2)
    conditions = f.AMBIENT + e.set_fraction(1, ETHANOL, L1)
    table, messages = made(
        "lle", e.block(e.TERNARY, (L1, L2), properties, conditions, ([0.2], [0.01, 0.3]))
    )
    assert pick(table, "x_1_a", "x_1_b", "point_type") == [(0.2, None, "binodal")]
    assert messages == [
        "the kind 'lle' leaves out 1 value of liquid-liquid equilibrium: 1 with no mole fractions"
    ]


@pytest.mark.parametrize("kind", ["vle", "lle", "sle", "ternary-vle"])
def test_other_data_are_neither_rows_nor_counted(kind):
    saturated = f.series(f.prop(), f.ISOTHERM, (0.3, 900), phases=("Liquid", "Gas"))
    melting = e.block(
        [WATER], ("Liquid", "Crystal"), e.temperature("Triple point"), "", ([], [273.16])
    )
    assert rows(kind, [saturated, melting, f.mixture()]) == []


def test_a_stored_table_does_not_take_a_polymer_for_its_monomer():
    polymer = f.compound(HEXANE, "hexane", "C6H14", xml(polymer=xml(nNumberAvgMolMass=2000)))
    compounds = f.COMPOUNDS + polymer
    # The vapour's rows alone would not show that the liquid has no mole fractions.
    blocks = [
        each.replace("<eComponentComposition>Mole", "<eComponentComposition>Mass")
        for each in (e.BOILING, e.VAPOUR)
    ]
    values = e.table("values", *blocks, compounds=compounds)
    with pytest.warns(
        chemschema.DocumentWarning, match="6 with mole fractions that only the files"
    ):
        assert FORMAT.stored_as("values", values, "ternary-vle").num_rows == 0


def test_a_stored_table_does_not_guess_a_solvent():
    molality = f.variable(2, "Molality, mol/kg", HEXANE, "Liquid", [WATER])
    conditions = e.ONE_BAR + e.set_fraction(1, ETHANOL, "Liquid") + molality
    block = e.block(
        e.TERNARY, ("Liquid", "Gas"), e.BOTH_IN_VAPOUR, conditions, ([0.5, 1], [0.3, 0.6])
    )
    assert pick(e.table("ternary-vle", block), "x_2") == [
        pytest.approx((0.5 / (1 + 1000 / 18.015),), rel=1e-4)
    ]
    with pytest.warns(
        chemschema.DocumentWarning, match="2 with mole fractions that only the files"
    ):
        assert FORMAT.stored_as("values", e.table("values", block), "ternary-vle").num_rows == 0


def test_selection_keeps_whole_points():
    report = chemschema.read(f.report(e.BOILING, e.VAPOUR, compounds=e.COMPOUNDS))
    warm = Selection(temperature_K=(336, 400), compounds=["C6H14"])
    kept = chemschema.select(report, warm, "ternary-vle")
    assert pick(kept, "temperature_K", *Y) == [(337.9, 0.4, 0.55, 0.05)]
    with pytest.raises(chemschema.OptionError, match="phase"):
        chemschema.select(report, Selection(phase="Liquid"), "lle")


def test_files_and_a_table_of_the_second_release(tmp_path):
    aqueous = e.mutual_solubility(HEXANE, L1, (300, 0.0001), (320, 0.0002))
    organic, unusable = (
        e.mutual_solubility(WATER, L2, (320, 0.003)),
        e.tie_lines((0.6, 0.7, 0.5, 0.8)),
    )
    contents = {"a": (aqueous, organic, unusable), "b": (aqueous, unusable), "c": (organic,)}
    paths = [tmp_path / f"{name}.xml" for name in contents]
    for path, blocks in zip(paths, contents.values(), strict=True):
        path.write_bytes(f.report(*blocks, compounds=e.COMPOUNDS))
    values = chemschema.batch.table(paths, workers=1)
    released = values.column_names[: values.column_names.index("vle_point") + 1]
    shuffled = values.select([*released, "source_file"]).sort_by("temperature_K")
    parquet.write_table(shuffled, tmp_path / "all.parquet")

    warm = Selection(temperature_K=(310, 330))
    for source in (paths, tmp_path / "all.parquet"):
        with pytest.warns(chemschema.DocumentWarning, match="leaves out 6 values") as caught:
            table = chemschema.batch.table(source, kind="lle", selection=warm, workers=1)
        assert len(caught) == 1
        assert sorted(pick(table, "source_file", "x_1_a", "x_1_b")) == [
            (str(paths[0]), 0.997, 0.0002),
            (str(paths[1]), 0.0002, None),
            (str(paths[2]), 0.997, None),
        ]


@pytest.mark.parametrize("kind", ["lle", "sle", "ternary-vle"])
def test_no_column_is_nested(kind):
    assert not [each for each in e.table(kind).schema if pa.types.is_nested(each.type)]
