import pytest

import chemschema
from chemschema import Selection
from chemschema.extensions.thermoml.format import FORMAT
from tests.extensions.thermoml import fixtures as f
from tests.extensions.thermoml.fixtures import WATER, xml

NAME = "Vapor or sublimation pressure, kPa", "VaporPBoilingTAzeotropTandP"


def pure(properties, amount, *phases):
    return f.series(properties, f.variable(1), (270, amount), components=[WATER], phases=phases)


BLOCKS = (
    pure(f.prop(*NAME), 1, "Liquid", "Gas"),
    pure(f.prop(*NAME, phase="Gas"), 2, "Liquid", "Gas"),
    pure(f.prop(*NAME, phase=("Crystal 1", WATER)), 3, ("Crystal 1", WATER), "Gas"),
    pure(f.prop(), 4, "Liquid", "Gas"),
    pure(f.prop(phase="Gas"), 5, "Liquid", "Gas"),
    pure(f.prop(phase="Liquid crystal of unknown type"), 6, "Liquid crystal of unknown type"),
    f.reaction(f.COMBUSTION, rest=f.point(f.value(1, 7))),
)


@pytest.mark.parametrize("kind", ["values", "flat"])
@pytest.mark.parametrize(
    ("selection", "expected"),
    [
        (Selection(phase="Liquid"), [1, 2, 4, 7]),
        (Selection(phase="Gas"), [1, 2, 3, 5, 7]),
        (Selection(phase="Crystal"), [3]),
        (Selection(phase="Crystal 1"), [3]),
        (Selection(components=4), [7]),
    ],
)
def test_phases_and_components(kind, selection, expected):
    report = chemschema.read(f.report(*BLOCKS))
    assert chemschema.select(report, selection, kind)["value"].to_pylist() == expected


def test_a_vapour_pressure_is_its_rows_pressure():
    measures = FORMAT.measures("values", f.table(BLOCKS[1]))
    assert (measures["temperature"].tolist(), measures["pressure"].tolist()) == ([270], [2000])


@pytest.mark.parametrize("kind", ["values", "flat", "vle"])
def test_every_name_counts_and_formulas_are_spelt_alike(kind):
    ethanol = xml(sCommonName="ethanol") + xml(sCommonName="spirit", sFormulaMolec="C2H5OH")
    compounds = f.compound(1, "water", "H2O") + xml(Compound=f.ref(2) + ethanol)
    report = chemschema.read(f.report(f.T_X, compounds=compounds))
    table = chemschema.select(report, Selection(compounds=["spirit"]), kind)
    assert table.num_rows == 3
    stored = FORMAT.stored_subjects(kind, table)[0]
    assert (stored.compounds[0], stored.formulas) == (
        ("ethanol", "spirit", "C2H5OH"),
        ("C2H6O", "H2O"),
    )


def test_a_smiles_is_never_taken_for_a_formula():
    compounds = f.compound(1, "methanol", "CH4O", xml(sSmiles="CO"))
    (subject,) = FORMAT.stored_subjects("values", f.table(f.mixture(), compounds=compounds))
    assert subject.compounds == (("methanol", "CH4O"),)
