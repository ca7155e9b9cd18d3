"""The selections that make a data set for a model: by substructure, properties and origin."""

import pytest
from typer.testing import CliRunner

import chemschema
from chemschema import ChemSchemaError, DocumentWarning, OptionError, Selection, batch
from chemschema.cli.commands import app
from tests.extensions.thermoml import fixtures as f
from tests.extensions.thermoml.fixtures import xml
from tests.support.reference import PROJECT

ETHANOL_KEY = "LFQSCWFLJHTTHZ-UHFFFAOYSA-N"
DENSITY, VISCOSITY = "Mass density", "Viscosity"
PREDICTION = xml(Prediction=xml(ePredictionType="Ab initio"))
EVALUATION = xml(CriticalEvaluation=xml(SingleProp=xml(sEvalSinglePropDescription="By eye")))


def compound(number, name, formula, inchi=None, key=None):
    identifiers = xml(sStandardInChI=inchi and f"InChI=1S/{inchi}", sStandardInChIKey=key)
    return xml(Compound=f.ref(number) + identifiers + xml(sCommonName=name, sFormulaMolec=formula))


def compounds(alcohol="ethanol", key=ETHANOL_KEY):
    return (
        compound(1, "water", "H2O", "H2O/h1H2")
        + compound(2, alcohol, "C2H6O", "C2H6O/c1-2-3/h3H,2H2,1H3", key)
        + compound(3, "acetamide", "C2H5NO", "C2H5NO/c1-2(3)4/h1H3,(H2,3,4)")
        + compound(4, "tar", None)
    )


def block(value, components, name=DENSITY, kelvin=300, **method):
    unit, group = ("kg/m3", "VolumetricProp") if name == DENSITY else ("Pa*s", "TransportProp")
    rest = f.constraint("Temperature, K", kelvin) + f.point(f.value(1, value))
    return f.mixture(components, f.prop(f"{name}, {unit}", group, **method), rest)


FILES = {
    "a.xml": f.report(
        *(block(1, [1, 2]), block(2, [1]), block(3, [3]), block(4, [2])),
        compounds=compounds(),
    ),
    "b.xml": f.report(
        block(5, [2, 1], VISCOSITY, 350),
        block(6, [1], VISCOSITY, method=PREDICTION),
        block(7, [3], VISCOSITY, method=EVALUATION),
        compounds=compounds("spirit"),
    ),
    "c.xml": f.report(
        *(block(8, [1, 2], kelvin=350), block(9, [4, 3]), block(10, [4], method="")),
        compounds=compounds(key=None),
    ),
}


@pytest.fixture(scope="module", params=["files", "parquet"])
def archive(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")
    for name, data in FILES.items():
        (folder / name).write_bytes(data)
    if request.param == "files":
        return folder
    batch.convert(folder, folder / "all.parquet", workers=1, on_file=lambda result: None)
    return folder / "all.parquet"


def values(archive, **conditions):
    options = {"kind": "flat", "workers": 1, "on_file": lambda result: None}
    return batch.table(archive, selection=Selection(**conditions), **options)["value"].to_pylist()


@pytest.mark.parametrize(
    ("conditions", "expected"),
    [
        # The mixture has its viscosity under another name; that of water is only predicted.
        ({}, [1, 3, 5, 7, 8]),
        ({"property": DENSITY}, [1, 3, 8]),
        ({"temperature_K": (340, 360)}, [5, 8]),
        ({"temperature_K": (290, 310)}, [3, 7]),
        ({"origin": ["measured", "predicted"], "components": 1, "compounds": ["H2O"]}, [2, 6]),
    ],
)
def test_having_keeps_the_systems_with_all_properties_in_any_file(archive, conditions, expected):
    assert values(archive, having=[DENSITY, "viscosity"], **conditions) == expected


def test_having_in_one_document_and_with_a_misspelt_name(archive):
    report = chemschema.read(f.report(block(1, [1]), block(2, [2]), block(3, [1], VISCOSITY)))
    chosen = chemschema.select(report, Selection(having=[DENSITY, VISCOSITY]))
    assert chosen["value"].to_pylist() == [1, 3]
    with pytest.raises(ChemSchemaError, match="did you mean 'Viscosity'"):
        values(archive, having=[DENSITY, "viscosty"])
    with pytest.raises(OptionError, match="cannot read a pipe"):
        values("-", having=DENSITY)


@pytest.mark.parametrize(
    ("patterns", "expected", "unknown"),
    [
        # From its InChI alone, RDKit takes acetamide for CC(=N)O, which has such a group.
        ("[#6][OX2H]", [1, 4, 5, 8], "2 rows"),
        ("C(=O)[NH2]", [3, 7, 9], "1 row"),
        (["[OH2]", "[#7][#1]"], [1, 2, 3, 5, 6, 7, 8, 9], "1 row"),
    ],
)
def test_substructure_keeps_rows_with_a_matching_component(archive, patterns, expected, unknown):
    pytest.importorskip("rdkit")
    with pytest.warns(DocumentWarning, match=f"left out {unknown} with no value for --substr"):
        assert values(archive, substructure=patterns) == expected


@pytest.mark.parametrize(
    ("origin", "expected"),
    [("measured", [1, 2, 3, 4, 5, 8, 9]), ("predicted", [6]), ("evaluated", [7])],
)
def test_origin(archive, origin, expected):
    with pytest.warns(DocumentWarning, match="left out 1 row with no value for --origin"):
        assert values(archive, origin=origin) == expected


@pytest.mark.parametrize(
    ("flag", "text", "cause"),
    [
        ("--substructure", "C(=O", "is not a SMARTS pattern"),
        ("--substructure", "C O", "is not a SMARTS pattern"),
        ("--substructure", "", "is not a SMARTS pattern"),
        ("--origin", "guessed", "expected one of measured, predicted, evaluated"),
    ],
)
def test_a_bad_value_is_a_usage_error(flag, text, cause):
    pytest.importorskip("rdkit")
    path = str(PROJECT / "examples" / "thermoml-density.xml")
    done = CliRunner().invoke(app, ["convert", path, flag, text, "-o", "-"])
    assert done.exit_code == 2 and cause in done.output


def test_other_formats_are_searched_by_their_inchis_or_refuse():
    pytest.importorskip("rdkit")
    shock_tube = chemschema.read(PROJECT / "examples" / "rkd-shock-tube.xml")
    all_rows = chemschema.table(shock_tube)
    assert chemschema.select(shock_tube, Selection(substructure="O=O")) == all_rows
    assert chemschema.select(shock_tube, Selection(substructure="[#6]")).num_rows == 0
    thermo = chemschema.read(PROJECT / "examples" / "chemkin-thermo.dat")
    with pytest.raises(OptionError, match="--substructure cannot apply"):
        chemschema.select(thermo, Selection(substructure="[#6]"))
