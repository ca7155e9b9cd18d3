"""Molecular structures through RDKit: SMILES from InChIs, and the search for substructures."""

from __future__ import annotations

from collections.abc import Generator, Iterable
from contextlib import contextmanager
from functools import lru_cache
from importlib import import_module
from typing import Any

from ...runtime.errors import ChemSchemaError
from ...runtime.imports import require_extra

_CACHED = 1 << 15
"""More than the compounds of NIST's archive."""
_LONGEST_TEXT = 5000
"""RDKit takes minutes for some longer ones."""
_MOST_TAUTOMERS = 200


def require_rdkit(purpose: str) -> None:
    require_extra("rdkit", "identify", purpose)


def check_smarts(pattern: str) -> None:
    require_rdkit("selecting by substructure")
    if _query(pattern) is None:
        raise ChemSchemaError(f"substructure: {pattern!r:.80} is not a SMARTS pattern")


def has_substructure(structure: str, patterns: Iterable[str]) -> bool | None:
    """Whether a SMILES or an InChI matches any of the patterns; None if it cannot be read.

    Stereochemistry counts where a pattern states it.
    """
    if (molecule := _molecule(structure)) is None:
        return None
    for query in map(_query, patterns):
        # Hydrogen atoms are counts on their neighbours, unless a pattern such as [#1] needs them.
        names_hydrogen = any(atom.GetAtomicNum() == 1 for atom in query.GetAtoms())
        with _rdkit() as chem:
            searched = chem.AddHs(molecule) if names_hydrogen else molecule
            if searched.HasSubstructMatch(query, useChirality=True):
                return True
    return False


@lru_cache(maxsize=_CACHED)
def inchikey_of_inchi(inchi: str) -> str | None:
    with _rdkit() as chem:
        return chem.InchiToInchiKey(_with_prefix(inchi)) or None


@lru_cache(maxsize=_CACHED)
def inchikey_of_smiles(smiles: str) -> str | None:
    molecule = _molecule(smiles)
    return None if molecule is None else _inchikey(molecule)


def canonical_smiles(smiles: str) -> str:
    """So that one structure is one text, wherever it came from. It must be readable."""
    with _rdkit() as chem:
        return str(chem.MolToSmiles(_molecule(smiles)))


@lru_cache(maxsize=_CACHED)
def smiles_of_inchi(inchi: str) -> str | None:
    """None unless the SMILES leads back to the same InChIKey."""
    if (molecule := _molecule(_with_prefix(inchi))) is None:
        return None
    with _rdkit() as chem:
        smiles = str(chem.MolToSmiles(molecule))
    key = inchikey_of_inchi(inchi)
    return smiles if key and inchikey_of_smiles(smiles) == key else None


@lru_cache(maxsize=_CACHED)
def open_configurations(inchi: str) -> tuple[int, int]:
    """How many stereocentres, and how many C=C bonds, could have a configuration but have none.

    Bridgeheads can only be inverted together, and count as one.
    """
    if (molecule := _molecule(_with_prefix(inchi))) is None:
        return 0, 0
    centres: set[int] = set()
    bonds = 0
    with _rdkit() as chem:
        for element in chem.FindPotentialStereo(molecule):
            if element.specified == chem.StereoSpecified.Specified:
                continue
            if element.type == chem.StereoType.Atom_Tetrahedral:
                if molecule.GetAtomWithIdx(element.centeredOn).GetSymbol() == "C":
                    centres.add(element.centeredOn)
            elif element.type == chem.StereoType.Bond_Double:
                bond = molecule.GetBondWithIdx(element.centeredOn)
                bonds += bond.GetBeginAtom().GetSymbol() == bond.GetEndAtom().GetSymbol() == "C"
    bridgeheads: list[int] = []
    import_module("rdkit.Chem.rdMolDescriptors").CalcNumBridgeheadAtoms(molecule, bridgeheads)
    return len(centres.difference(bridgeheads)) + bool(centres.intersection(bridgeheads)), bonds


@contextmanager
def _rdkit() -> Generator[Any]:
    """The module `Chem`, kept from writing to standard error."""
    chem = import_module("rdkit.Chem")
    silence = import_module("rdkit.rdBase").BlockLogs()
    try:
        yield chem
    finally:
        del silence


def _with_prefix(inchi: str) -> str:
    return "InChI=" + inchi.removeprefix("InChI=")


@lru_cache(maxsize=64)
def _query(pattern: str) -> Any:
    # RDKit would take what follows a space as the pattern's name.
    if len(pattern.split()) != 1 or not pattern.isascii():
        return None
    with _rdkit() as chem:
        return chem.MolFromSmarts(pattern.strip())


def _molecule(structure: str) -> Any:
    if len(structure) > _LONGEST_TEXT or not structure.isascii():
        return None
    with _rdkit() as chem:
        if not structure.startswith("InChI="):
            return chem.MolFromSmiles(structure)
        molecule = chem.MolFromInchi(structure)
    has_mobile_hydrogen = "(H" in structure
    return _usual_tautomer(molecule) if molecule and has_mobile_hydrogen else molecule


def _usual_tautomer(molecule: Any) -> Any:
    """An InChI leaves mobile hydrogens unplaced, and RDKit reads an amide as an imidic acid."""
    enumerator = import_module("rdkit.Chem.MolStandardize.rdMolStandardize").TautomerEnumerator()
    enumerator.SetMaxTautomers(_MOST_TAUTOMERS)
    enumerator.SetRemoveSp3Stereo(False)
    enumerator.SetRemoveBondStereo(False)
    key = _inchikey(molecule)
    with _rdkit():
        forms = sorted(enumerator.Enumerate(molecule), key=enumerator.ScoreTautomer, reverse=True)
    return next((form for form in forms if _inchikey(form) == key), molecule)


def _inchikey(molecule: Any) -> str | None:
    with _rdkit() as chem:
        return chem.MolToInchiKey(molecule) or None
