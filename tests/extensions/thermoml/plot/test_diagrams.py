import math

import numpy as np
import pytest

import chemschema
from tests.extensions.thermoml import equilibrium_fixtures as e
from tests.extensions.thermoml import fixtures as f
from tests.extensions.thermoml.equilibrium_fixtures import HEXANE, L1, L2, UREA
from tests.extensions.thermoml.fixtures import ETHANOL, WATER
from tests.extensions.thermoml.plot.test_report import legend
from tests.extensions.thermoml.plot.test_sources import papers

HEIGHT = math.sqrt(3) / 2


@pytest.fixture(autouse=True)
def every_binding():
    """In place of the folder's: diagrams are drawn from tables, which no binding changes."""


def marks(axes):
    """The points of each set of markers."""
    return [line.get_xydata().tolist() for line in axes.lines if len(line.get_xdata())]


def in_triangle(top, left, right):
    return [top / 2 + right, top * HEIGHT]


@pytest.mark.parametrize("kind", ["values", "lle"])
def test_a_triangle_has_the_tie_lines_of_each_paper(kind):
    first, second = e.tie_lines((0.1, 0.001, 0.01, 0.98)), e.tie_lines((0.02, 0.97, 0.3, 0.005))
    (axes,) = chemschema.plot(papers(e.table(kind, first), e.table(kind, second))).axes
    assert legend(axes) == ["1.xml", "2.xml"]
    one, other = axes.collections
    expected = [in_triangle(0.3, 0.005, 0.695), in_triangle(0.02, 0.97, 0.01)]
    assert other.get_segments()[0] == pytest.approx(np.array(expected))
    assert one.get_color().tolist() != other.get_color().tolist()
    corners = {text.get_text(): text.get_position() for text in axes.texts}
    assert corners["hexane"][0] < corners["ethanol"][0] < corners["water"][0]


def test_isomers_that_papers_order_differently_share_their_axis():
    def paper(ether_key, spirit_key):
        def compound(number, name, key):
            identifiers = f.xml(sStandardInChIKey=key, sCommonName=name, sFormulaMolec="C2H6O")
            return f.xml(Compound=f.ref(number) + identifiers)

        compounds = compound(HEXANE, "ether", ether_key) + compound(WATER, "spirit", spirit_key)
        return e.table("lle", e.cloud_points(L1, (0.2, 300)), compounds=compounds)

    keyed = paper("ZZZZZZZZZZZZZZ-UHFFFAOYSA-N", "AAAAAAAAAAAAAA-UHFFFAOYSA-N")
    (axes,) = chemschema.plot(papers(keyed, paper(None, None))).axes
    assert axes.get_xlabel().startswith("Mole fraction of spirit")
    assert marks(axes) == [[[0.8, 300]], [[0.8, 300]]]


def test_a_corner_is_enlarged_for_dilute_liquids():
    (axes,) = chemschema.plot(e.table("lle", e.tie_lines((0.05, 0, 0, 0.08)))).axes
    expected = [in_triangle(0.5, 0, 0.5), in_triangle(0, 0.8, 0.2)]
    assert np.array(marks(axes)) == pytest.approx(np.array([expected]))
    assert {"0.02", "0.1", "0.9", "1"} <= {text.get_text() for text in axes.texts}


def test_a_binary_is_drawn_as_temperature_against_composition():
    aqueous = e.mutual_solubility(HEXANE, L1, (300, 0.1))
    blocks = aqueous, e.mutual_solubility(HEXANE, L2, (300, 0.8)), e.cloud_points(L1, (0.5, 340))
    (axes,) = chemschema.plot(f.report(*blocks, compounds=e.COMPOUNDS)).axes
    assert marks(axes) == [[[0.8, 300], [0.1, 300]], [[0.5, 340]]]
    assert axes.get_xlabel() == "Mole fraction of hexane\n(open: only one phase is given)"
    assert axes.get_ylabel() == "Temperature / K"


def test_a_liquidus_has_its_eutectic():
    blocks = (
        e.liquidus(WATER, (0.05, 268)),
        e.liquidus(UREA, (0.26, 298)),
        *e.eutectic(261.6, 0.126),
    )
    (axes,) = chemschema.plot(e.table("sle", *blocks)).axes
    assert marks(axes) == [[[0.05, 268], [0.26, 298]], [[0.126, 261.6]]]
    assert axes.lines[1].get_marker() == "*"


def test_solubilities_in_pure_solvents_share_a_panel():
    blocks = (
        e.solubility((250, 0.1), (320, 0.3), (200, 0)),
        e.solubility((250, 0.02), solvent=ETHANOL),
    )
    (axes,) = chemschema.plot(e.table("sle", *blocks)).axes
    assert legend(axes) == ["water", "ethanol"]
    assert marks(axes) == [[[3.125, math.log(0.3)], [4, math.log(0.1)]], [[4, math.log(0.02)]]]
    assert axes.get_ylabel() == "ln x of urea"
    assert axes.get_xlabel().startswith("1000 K / T\n(not shown: 1 of 4 points")


def test_a_mixed_solvent_is_drawn_against_what_varies():
    over_temperature = ((t, w, 0.1) for t in (280, 290, 300) for w in (0, 1))
    (axes,) = chemschema.plot(e.table("sle", e.in_mixed_solvent(*over_temperature))).axes
    assert (legend(axes), axes.get_xlabel()[:10]) == (["x' = 0", "x' = 1"], "1000 K / T")
    isotherm = e.in_mixed_solvent((300, 0, 0.25), (300, 1, 0.04))
    (axes,) = chemschema.plot(e.table("sle", isotherm)).axes
    assert marks(axes) == [[[0, math.log(0.25)], [1, math.log(0.04)]]]
    assert axes.get_xlabel() == "Mole fraction of ethanol in the solvent"


def test_predicted_points_are_marked():
    prediction = f.xml(Prediction=f.xml(ePredictionType="Group contribution"))
    predicted = e.solubility((300, 0.1)).replace(f.xml(sMethodName="Guessing"), prediction)
    (axes,) = chemschema.plot(e.table("sle", e.solubility((300, 0.2)), predicted)).axes
    assert [line.get_marker() for line in axes.lines[:2]] == ["o", "x"]
    assert legend(axes)[0].startswith("predicted")


def test_a_ternary_vapour_is_tied_to_its_liquid():
    (axes,) = chemschema.plot(e.table("ternary-vle", e.BOILING, e.VAPOUR)).axes
    expected = [in_triangle(0.5, 0.1, 0.4), in_triangle(0.3, 0.6, 0.1)]
    assert axes.collections[0].get_segments()[0] == pytest.approx(np.array(expected))
    assert axes.get_title().endswith("100 kPa, 335.2 to 337.9 K")


def test_without_a_vapour_colours_show_the_boiling_points():
    (axes,) = chemschema.plot(e.table("ternary-vle", e.BOILING)).axes
    (scale,) = axes.child_axes
    assert (scale.get_ylabel(), scale.get_ylim()) == ("Temperature / K", (335.2, 337.9))


@pytest.mark.parametrize("as_table", [False, True])
def test_what_is_in_no_diagram_keeps_its_panel(as_table):
    molarity = e.solubility((300, 2)).replace(
        "Mole fraction", "Amount concentration (molarity), mol/dm3"
    )
    report = chemschema.read(f.report(e.solubility((300, 0.2)), molarity, compounds=e.COMPOUNDS))
    figure = chemschema.plot(chemschema.table(report) if as_table else report)
    assert [axes.get_ylabel()[:12] for axes in figure.axes] == ["ln x of urea", "Amount conce"]


@pytest.mark.parametrize("kind", ["lle", "sle", "ternary-vle"])
def test_no_rows(kind):
    with pytest.raises(chemschema.ChemSchemaError, match="no rows"):
        chemschema.plot(f.table(kind=kind))
