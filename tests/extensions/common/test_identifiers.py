"""InChIKeys against RDKit's, and formulas against InChIs."""

import pytest

from chemschema.extensions.common import identifiers
from chemschema.extensions.common.inchikeys import inchikey_of

SMILES = [
    *("O", "[He]", "CCO", "C[C@H](N)C(=O)O", "C/C=C/C", "[2H]O[2H]", "[13CH4]", "CC(=O)[O-]"),
    *("[NH4+]", "[Na+].[Cl-]", "CCCC[n+]1ccn(C)c1.F[B-](F)(F)F", "[OH]", "[Ca+2].[Cl-].[Cl-].O"),
    "OC[C@H]1O[C@@](CO)(O[C@H]2O[C@H](CO)[C@@H](O)[C@H](O)[C@H]2O)[C@@H](O)[C@@H]1O",
    # So many stereocentres that their layers are hashed in another way.
    "C" + "[C@H](O)[C@@H](N)" * 40 + "CC",
]


@pytest.mark.parametrize("smiles", SMILES, ids=range(len(SMILES)))
def test_the_key_is_that_of_the_inchi_library(smiles):
    chem = pytest.importorskip("rdkit.Chem")
    inchi = chem.MolToInchi(chem.MolFromSmiles(smiles))
    assert inchikey_of(inchi) == chem.InchiToInchiKey(inchi)


@pytest.mark.parametrize("text", ["", "water", "InChI=1/H2O/h1H2", "InChI=1S/p+1"])
def test_only_a_standard_inchi_with_a_formula_has_a_key(text):
    assert inchikey_of(text) is None


@pytest.mark.parametrize(
    ("formula", "inchi", "agree"),
    [
        ("C2H5OH", "InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3", True),
        ("D2O", "InChI=1S/H2O/h1H2/i/hD2", True),
        ("C2H3O2", "InChI=1S/C2H4O2/c1-2(3)4/h1H3,(H,3,4)/p-1", True),
        (
            "CaSO4*0.5H2O",
            "InChI=1S/2Ca.2H2O4S.H2O/c;;2*1-5(2,3)4;/h;;2*(H2,1,2,3,4);1H2/q2*+2;;;/p-4",
            True,
        ),
        ("not a formula", "InChI=1S/H2O/h1H2", True),
        ("C2H4", "InChI=1S/C4H8/c1-3-4-2/h3H,1,4H2,2H3", False),
        ("CaCl", "InChI=1S/Ca.2ClH/h;2*1H/q+2;;/p-2", False),
    ],
)
def test_a_formula_against_an_inchi(formula, inchi, agree):
    assert (identifiers.formula_against_inchi(formula, inchi) is None) == agree
