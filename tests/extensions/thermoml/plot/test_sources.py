import pyarrow as pa
import pytest

import chemschema
from tests.extensions.thermoml import fixtures as f
from tests.extensions.thermoml.fixtures import ETHANOL, WATER, xml
from tests.extensions.thermoml.plot.test_report import curves, legend

KEY = xml(sStandardInChIKey="LFQSCWFLJHTTHZ-UHFFFAOYSA-N")


def papers(*tables):
    return pa.concat_tables(
        each.append_column("source_file", [[f"folder/{n}.xml"] * len(each)])
        for n, each in enumerate(tables, 1)
    )


def called(name):
    spirit = xml(Compound=f.ref(ETHANOL) + KEY + xml(sCommonName=name, sFormulaMolec="C2H6O"))
    return f.compound(WATER, "water", "H2O") + spirit


@pytest.mark.parametrize("kind", ["values", "flat"])
def test_papers_share_a_panel_whatever_their_names_and_order(kind):
    of_water = f.AMBIENT + f.variable(1, "Mole fraction", WATER, "Liquid")
    first = f.series(f.prop(), f.AMBIENT + f.IN_LIQUID, (0.25, 918), (0.5, 858))
    second = f.series(f.prop(), of_water, (0.25, 817), components=(WATER, ETHANOL))
    table = papers(
        f.table(first, kind=kind, compounds=called("ethanol"), citation=xml(sDOI="10.5555/a")),
        f.table(second, kind=kind, compounds=called("spirit")),
        f.table(first, kind=kind),
    )
    (axes,) = chemschema.plot(table).axes
    assert legend(axes) == ["10.5555/a", "2.xml", "3.xml"]
    assert curves(axes)[:2] == [[[0.25, 918], [0.5, 858]], [[0.75, 817]]]
    assert len({each.lines[0].get_color() for each in axes.containers}) == 3
    assert axes.get_xlabel() == "Mole fraction of ethanol"
    assert axes.get_title() == "ethanol + water\nLiquid, 298.15 K, 100 kPa"


def test_what_is_not_comparable_gets_another_panel():
    def pure(properties, *phases):
        points = (260, 0.2), (270, 0.5)
        return f.series(properties, f.variable(1), *points, components=[WATER], phases=phases)

    on_gas = f.VAPOUR_PRESSURE.replace("Liquid", "Gas")
    ratio = f.prop(presentation="Ratio with the reference state, X/X(REF)")
    blocks = pure(f.VAPOUR_PRESSURE, "Liquid", "Gas"), pure(f.prop(), "Liquid")
    others = pure(on_gas, "Gas", "Liquid"), pure(on_gas, "Gas", "Crystal"), pure(ratio, "Liquid")
    figure = chemschema.plot(papers(f.table(*blocks), f.table(*others)))
    assert [(a.get_title()[6:], a.get_ylabel()[:14], len(a.containers)) for a in figure.axes] == [
        ("Gas + Liquid", "Vapor or subli", 2),
        ("Liquid", "Mass density /", 1),
        ("Crystal + Gas", "Vapor or subli", 1),
        ("Liquid", "Mass density a", 1),
    ]


def test_rows_that_lack_the_abscissa_are_counted():
    known = f.series(f.prop(), f.variable(1), (280, 999), (300, 996), components=[WATER])
    (axes,) = chemschema.plot(papers(f.table(known), f.table(f.mixture(rest=f.ONE_POINT)))).axes
    assert "not shown: 1 of 3 rows" in axes.get_xlabel()


@pytest.mark.parametrize("kind", ["values", "vle"])
def test_a_diagram_of_two_papers(kind):
    other = f.equilibrium(f.BOILING, f.ISOBAR, (0.1, 359.6), (0.3, 354.8))
    (axes,) = chemschema.plot(
        papers(f.table(f.T_X, f.Y_X, kind=kind), f.table(other, kind=kind))
    ).axes
    assert legend(axes) == ["101.325 kPa, 1.xml", "101.325 kPa, 2.xml"]
    assert curves(axes)[1:] == [
        [[0.55, 355.5], [0.65, 353], [0.82, 351.4]],
        [[0.1, 359.6], [0.3, 354.8]],
    ]


@pytest.mark.parametrize("kind", ["values", "flat", "vle"])
def test_no_rows(kind):
    with pytest.raises(chemschema.ChemSchemaError, match="no rows"):
        chemschema.plot(f.table(kind=kind))


@pytest.mark.bundled_only
def test_predicted_values_are_marked_in_every_plot():
    method = xml(Prediction=xml(ePredictionType="Ab initio"))
    conditions = f.AMBIENT + f.IN_LIQUID
    measured = f.series(f.prop(), conditions, (0.25, 918), (0.5, 858))
    predicted = f.series(f.prop(method=method), conditions, (0.25, 900), (0.5, 850))
    report = chemschema.read(f.report(measured, predicted))
    for drawn, names in (
        (report, ["data set 1", "predicted: data set 2"]),
        (papers(chemschema.table(report)), ["1.xml", "predicted: 1.xml"]),
    ):
        (axes,) = chemschema.plot(drawn).axes
        assert legend(axes) == names
        assert [each.lines[0].get_marker() for each in axes.containers] == ["o", "x"]
    boiling = chemschema.read(f.report(f.T_X.replace(xml(sMethodName="Guessing"), method)))
    assert chemschema.plot(boiling).get_supxlabel().startswith("Values predicted, not measured")
    assert chemschema.plot(boiling, kind="vle").get_supxlabel().endswith("3 of 3 rows")
    assert chemschema.plot(f.table(measured)).get_supxlabel() == ""
