"""Sets of rates, rates that follow from others, and the accuracies and frames of tables."""

import math

import pytest
from pytest import approx

import chemschema
from tests.extensions.xsams import catalogues as c
from tests.extensions.xsams import snippets as s

KELVINS_PER_WAVENUMBER = 1.438776877
HYDROGEN = c.molecule(
    "XH2",
    "H2",
    c.level("Sj0", 0, origin="Sj0", isomer=("para", "Sj0"), J=0)
    + c.level("Sj2", 354, origin="Sj0", isomer=("para", "Sj0"), J=2)
    + c.level("Sj1", 118, origin="Sj0", J=1),
)


def close(value):
    return None if value is None else approx(value, rel=1e-4, abs=0)


def test_rates_name_their_set_and_their_partners_isomer():
    rows, warning = c.rows(c.CO_RATES.read_bytes(), "rates")
    names = ("set_id", "set_name", "recommended", "partner_nuclear_spin_isomer", "sources")
    assert list(dict.fromkeys(tuple(map(row.get, names)) for row in rows)) == [
        ("Mpara", "CO with para-H2", True, "para", "Bnew"),
        ("Mortho", "CO with ortho-H2", True, "ortho", "Bnew"),
        ("Mold", "CO with para-H2, superseded", False, "para", "Bold"),
    ]
    first = rows[0]
    assert (first["initial_weight"], first["initial_weight_derived"], warning) == (3, True, "")
    upward = 3.1e-11 * 3 * math.exp(-3.845 * KELVINS_PER_WAVENUMBER / 10)
    assert first["reverse_rate_cm3_per_s"] == close(upward)


@pytest.mark.parametrize(
    ("formula", "before", "after", "ratio", "wavenumbers"),
    [
        ("CO", "S1 Sj0", "S0 Sj0", 3, -4),
        ("CO", "S0 XH2", "S1 XH2", 1 / 3, 4),
        ("CO", "S1 Sj0", "S0 Sj2", 3 / 5, 350),
        ("CHN", "S1 Sj0", "S0 Sj0", 3, -4),
        ("CO", "S1 Sj0", "S0 Sj1", None, 0),
        ("H2O", "S1 Sj0", "S0 Sj0", None, 0),
        ("CO", "S1 Sj0", "S0 Sj0 Xe", None, 0),
        ("CO", "S1 Sj0", "Sother Sj0", None, 0),
    ],
)
def test_the_reverse_rate_is_in_detailed_balance(formula, before, after, ratio, wavenumbers):
    states = c.level("S0", 0, J=0) + c.level("S1", 4, J=1) + c.level("Sother", 0, origin="Sx", J=0)
    collision = c.collision("P1", before, after, "1e-11", kelvins="100")
    data = c.document(c.molecule("X1", formula, states) + HYDROGEN, "", collision, s.ELECTRON)
    expected = ratio and 1e-11 * ratio * math.exp(wavenumbers * KELVINS_PER_WAVENUMBER / 100)
    assert c.column(data, "reverse_rate_cm3_per_s", "rates") == [close(expected)]


def strengths(before, after):
    ion = s.atom(c.atomic_level("S1", 0, 0.5) + c.atomic_level("S2", 5000, 1.5))
    collision = c.collision(
        "P1", before, after, "2", "10000", "unitless", of="effectiveCollisionStrength"
    )
    return c.document(HYDROGEN, "", collision, ion + s.ELECTRON)


def test_a_collision_strength_gives_both_rates():
    """q(down) = 8.629e-6 U / (g sqrt(T)) cm3/s, with the upper state's weight g."""
    downward = 8.629e-6 * 2 / (4 * 100)
    upward = downward * 4 / 2 * math.exp(-5000 * KELVINS_PER_WAVENUMBER / 1e4)
    for data, expected in [
        (strengths("S1 Xe", "S2"), (upward, downward)),
        (strengths("Xe S2", "S1 Xe"), (downward, upward)),
    ]:
        (row,), warning = c.rows(data, "rates")
        assert (row["rate_cm3_per_s"], row["reverse_rate_cm3_per_s"]) == close(expected)
        assert (row["value"], row["rate_derived"]) == (2, True)
        assert "converted from effective collision strengths" in warning


@pytest.mark.bundled_only
def test_the_plot_of_rates_shows_the_rate_and_not_the_strength():
    with pytest.warns(chemschema.DocumentWarning, match="converted"):
        (axes,) = chemschema.plot(s.read(strengths("S2 Xe", "S1")), kind="rates").axes
    assert axes.get_ylabel() == "Rate coefficient (cm3/s)"
    assert axes.lines[0].get_ydata()[0] == close(4.3145e-8)


def test_a_collision_strength_for_a_heavy_partner_gives_no_rate():
    (row,), warning = c.rows(strengths("S1 XH2", "S2"), "rates")
    assert (row["value"], row["rate_cm3_per_s"], row["reverse_rate_cm3_per_s"]) == (2, None, None)
    assert "only for electrons" in warning


def with_accuracies(quantity, x_unit, y_unit):
    def accuracy(attributes, size):
        return f"<Accuracy {attributes}><ErrorValue>{size}</ErrorValue></Accuracy>"

    of_y = accuracy('type="statistical"', 0.5) + accuracy('type="systematic" relative="true"', 0.25)
    table = (
        s.series("X", "10", x_unit, more=accuracy('type="estimated"', 2))
        + s.series("Y", "4", y_unit, more=of_y)
        + "<ReferenceFrame>TargetFrame</ReferenceFrame>"
    )
    return s.rates(table).replace(b"rateCoefficient", quantity.encode())


@pytest.mark.parametrize(
    ("kind", "arguments", "x_column"),
    [
        ("rates", ("rateCoefficient", "K", "cm3/s"), "temperature_uncertainty_K"),
        ("cross-sections", ("crossSection", "eV", "cm2"), "x_uncertainty"),
    ],
)
def test_each_point_keeps_every_accuracy(kind, arguments, x_column):
    (row,), warning = c.rows(with_accuracies(*arguments), kind)
    sizes = ("uncertainty", "statistical_uncertainty", "systematic_uncertainty", x_column)
    assert [row[name] for name in sizes] == [0.5, 0.5, 1, 2]
    _, x_unit, y_unit = arguments
    assert row["accuracies"] == (
        f"value: 0.5 {y_unit} statistical; value: 1 {y_unit} systematic; X1: 2 {x_unit} estimated"
    )
    assert "several accuracies" in warning


def test_collisions_keep_every_accuracy_and_their_frame():
    data = with_accuracies("crossSection", "eV", "cm2")
    (row,), _ = c.rows(data, "collisions")
    assert list(
        zip(row["accuracy_of"], row["accuracy_kinds"], row["accuracy_values"], strict=True)
    ) == [
        ("value", "statistical", [0.5]),
        ("value", "systematic", [1]),
        ("X1", "estimated", [2]),
    ]
    assert row["reference_frame"] == "TargetFrame"
    assert c.column(data, "reference_frame", "cross-sections") == ["TargetFrame"]
