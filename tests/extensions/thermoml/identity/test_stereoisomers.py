"""Structures and stereoisomers. InChIs, keys and CAS numbers are as PubChem lists them."""

import pytest
from pyarrow import parquet

import chemschema
from chemschema import DocumentWarning, Selection, batch, thermoml
from chemschema.extensions.common.naming import differ_in_stereochemistry
from tests.extensions.thermoml import fixtures as f
from tests.extensions.thermoml.fixtures import pick, xml
from tests.extensions.thermoml.identity.test_matching import looked_up, named

pytest.importorskip("chemicals")
Chem = pytest.importorskip("rdkit.Chem")
pytestmark = pytest.mark.bundled_only

MENTHOL = "C10H20O/c1-7(2)9-5-4-8(3)6-10(9)11/h7-11H,4-6H2,1-3H3/t8-,9+,10-/m1/s1"
MENTHOL_KEY = "NOOLISFMXDJSKH-KXUCPTDWSA-N"
BMIM_BF4 = "C8H15N2.BF4/c1-3-4-5-10-7-6-9(2)8-10;2-1(3,4)5/h6-8H,3-5H2,1-2H3;/q+1;-1"


def with_inchi(name, formula, inchi, key=None):
    return xml(sStandardInChI=f"InChI=1S/{inchi}", sStandardInChIKey=key) + named(name, formula)


def menthol(name):
    return with_inchi(name, "C10H20O", MENTHOL, MENTHOL_KEY)


def test_a_smiles_comes_from_the_files_own_inchi():
    table = looked_up(
        with_inchi("an ionic liquid", "C8H15BF4N2", BMIM_BF4),
        menthol("(+-)-menthol"),
        with_inchi("an amide", None, "C3H6FNO/c1-5-3(6)2-4/h2H2,1H3,(H,5,6)"),
    )
    expected = ["CCCCn1cc[n+](C)c1.F[B-](F)(F)F", "C[C@@H]1CC[C@H]([C@@H](C1)O)C(C)C", "FCC(=O)NC"]
    made = table["smiles_1"].to_pylist()
    assert list(map(Chem.CanonSmiles, made)) == list(map(Chem.CanonSmiles, expected))


@pytest.mark.filterwarnings("ignore:.*formula:chemschema.DocumentWarning")
def test_no_smiles_that_contradicts_the_key_or_the_formula():
    table = looked_up(
        with_inchi("A", "C8H15BF4N2", BMIM_BF4, MENTHOL_KEY),
        with_inchi("B", "C10H18O", MENTHOL),
        with_inchi("C", "C10H20O", "C10H20O/c1-77"),
    )
    assert table["smiles_1"].to_pylist() == [None] * 3


@pytest.mark.parametrize(
    ("name", "formula"),
    [
        ("ribitol", "C5H12O5"),
        ("xylitol", "C5H12O5"),
        ("menthol", "C10H20O"),
        ("artemisinin", "C15H22O5"),
        ("oleic acid", "C18H34O2"),
    ],
)
def test_a_name_that_implies_a_configuration_gets_no_key_without_one(name, formula):
    (key,) = looked_up(named(name, formula))["inchikey_1"].to_pylist()
    assert key is None or "UHFFFAOYSA" not in key


def test_a_systematic_name_leaves_the_configuration_open():
    table = looked_up(named("2,3-butanediol", "C4H10O2"), named("1-adamantanol", "C10H16O"))
    assert table["inchikey_1"].to_pylist() == [
        "OWBTYPJTUOEWEK-UHFFFAOYSA-N",
        "VLLNJDMHDJRNFK-UHFFFAOYSA-N",
    ]


def test_only_the_enantiomer_gets_its_number_and_names():
    names = ["L-menthol", "DL-menthol", "rac-menthol", "(1R*,2S*,5R*)-menthol", "(+)-menthol"]
    first, *others = pick(looked_up(*map(menthol, names)), "cas_number_1", "synonyms_1")
    assert first[0] == "2216-51-5" and others == [(None, None)] * 4


def test_a_record_whose_name_contradicts_the_formula_is_not_used():
    ((number, synonyms),) = pick(
        looked_up(named("lead(II) oxide", "OPb")), "cas_number_1", "synonyms_1"
    )
    assert number in (None, "1317-36-8") and "Pb2O3" not in (synonyms or "")


@pytest.mark.parametrize(
    ("one", "other", "differ"),
    [
        ("DL-threonine", "L-threonine", True),
        ("D-alanine", "L-alanine", True),
        ("(2R,3R)-tartaric acid", "(R*,R*)-tartaric acid", True),
        ("(R)-limonene", "(S)-limonene", True),
        ("cis-decalin", "decalin", True),
        ("L-alanine", "(S)-2-aminopropanoic acid", False),
        ("(2R,3R)-2,3-butanediol", "[R-(R*,R*)]-2,3-butanediol", False),
        ("cis-2-butene", "(Z)-but-2-ene", False),
        ("(+-)-camphor", "DL-camphor", False),
        ("ethanol", "ethyl alcohol", False),
    ],
)
def test_which_names_differ_in_stereochemistry(one, other, differ):
    assert differ_in_stereochemistry(one, other) is differ_in_stereochemistry(other, one) is differ


def test_pooling_a_racemate_with_an_enantiomer_warns(tmp_path):
    for name, shift in (("L-menthol", 0), ("DL-menthol", 5)):
        points = ((kelvin, 1120 - 0.75 * kelvin + shift) for kelvin in (320, 330, 340))
        block = f.series(f.prop(), f.variable(1), *points, components=[1])
        text = f.report(block, compounds=xml(Compound=f.ref(1) + menthol(name)))
        (tmp_path / f"{name}.xml").write_bytes(text)

    def rows(**conditions):
        return batch.table(tmp_path, selection=Selection(**conditions), workers=1)

    both = rows()
    for pooling in (
        lambda: thermoml.fit_equation(both, "PolynomialExpansion", terms=2),
        lambda: chemschema.plot(both),
        lambda: rows(compounds=[MENTHOL_KEY]),
        lambda: rows(having="Mass density"),
    ):
        with pytest.warns(DocumentWarning, match="'DL-menthol' and 'L-menthol' are taken as one"):
            pooling()
    with pytest.warns(DocumentWarning, match="left out 3 rows .* 'DL-menthol'"):
        assert rows(compounds=["L-menthol"]).num_rows == 3


@pytest.mark.parametrize(
    ("stored", "kind"), [("values", "values"), ("values", "vle"), ("flat", "flat")]
)
def test_a_stored_table_is_identified_as_its_files_are(tmp_path, stored, kind):
    """By name, dimethyl ether follows "alcohol"; by key, it comes first."""
    ether = ("water", "H2O") if stored == "flat" else ("dimethyl ether", "C2H6O")
    compounds = f.compound(f.WATER, *ether) + f.compound(f.ETHANOL, "alcohol", "C2H6O")
    (path := tmp_path / "a.xml").write_bytes(f.report(f.T_X, f.Y_X, compounds=compounds))
    batch.convert(path, tmp_path / "a.parquet", kind=stored)
    options = {"kind": kind, "identify": True, "selection": Selection(compounds=["64-17-5"])}
    expected = batch.table(path, **options).to_pylist()
    batch.convert(tmp_path / "a.parquet", tmp_path / "b.parquet", **options)
    assert parquet.read_table(tmp_path / "b.parquet").to_pylist() == expected != []
    assert batch.table(tmp_path / "b.parquet", identify=True).to_pylist() == expected
