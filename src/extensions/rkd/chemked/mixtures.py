"""A point's composition, by mole."""

from __future__ import annotations

from typing import NamedTuple

from ....runtime.problems import quote
from ...common.formulas import inchi_atoms, mass_of_atoms
from ..data import vocabulary as names
from .comments import ATOMS
from .quantities import NUMBER, Number, Quantity, computed, read_quantity
from .tree import Section, Tree

_MASS = "mass fraction"
_UNITS = {"mole fraction": "mole fraction", "mole percent": "percent", _MASS: "mole fraction"}


class Species(NamedTuple):
    name: str
    inchi: str | None
    smiles: str | None


class Mixture(NamedTuple):
    amounts: dict[Species, Quantity]
    atoms: dict[str, Tree]
    """By name, for the species that state them."""
    is_calculated: bool


def read_mixture(composition: Section, kept: dict[str, Tree]) -> Mixture:
    """What RKD cannot hold is added to `kept`."""
    kind = composition.text("kind")
    if kind not in _UNITS:
        raise composition.error(f"the kind {quote(kind)} is not one of {', '.join(_UNITS)}")
    kept.update(
        {f"{k} of the mixture": v for k, v in composition.others("kind", "species").items()}
    )
    entries = composition.sections("species")
    amounts: dict[Species, Quantity] = {}
    atoms: dict[str, Tree] = {}
    for entry in entries:
        name = entry.text("species-name")
        if any(each.name == name for each in amounts):
            raise entry.error(f"the species {quote(name)} is given twice")
        species = Species(name, entry.optional_text("InChI"), entry.optional_text("SMILES"))
        amounts[species] = read_quantity(entry, "amount", names.MIXTURE, _UNITS[kind])
        if ATOMS in entry:
            atoms[name] = entry[ATOMS]
        others = entry.others("species-name", "InChI", "SMILES", "amount", ATOMS)
        kept.update({f"{key} of {name}": value for key, value in others.items()})
    if kind == _MASS:
        kept["mass fractions"] = composition
        amounts = _by_mole(amounts, list(map(_molar_mass, entries)), composition)
    return Mixture(amounts, atoms, is_calculated=kind == _MASS)


def _by_mole(
    amounts: dict[Species, Quantity], molar_masses: list[float], composition: Section
) -> dict[Species, Quantity]:
    masses = [float(each.number.text_in("mole fraction")) for each in amounts.values()]
    if abs(sum(masses) - 1) > 0.01 or min(masses) < 0:
        raise composition.error(f"the mass fractions sum to {sum(masses):.6g}, or one is negative")
    moles = [mass / molar_mass for mass, molar_mass in zip(masses, molar_masses, strict=True)]
    return {
        species: Quantity(Number(computed(each / sum(moles)), "mole fraction"))
        for species, each in zip(amounts, moles, strict=True)
    }


def _molar_mass(entry: Section) -> float:
    counts = dict(inchi_atoms(entry.optional_text("InChI") or "") or {})
    for atom in entry.sections(ATOMS) if ATOMS in entry and not counts else []:
        if not NUMBER.fullmatch(atom.text("amount")):
            raise atom.error("the amount of an element must be a number")
        element = atom.text("element")
        counts[element] = counts.get(element, 0) + float(atom.text("amount"))
    if not (molar_mass := mass_of_atoms(counts)):
        raise entry.error(
            f"RKD needs mole fractions, so give {quote(entry.text('species-name'))}"
            f" an InChI or an {ATOMS} for its molar mass"
        )
    return molar_mass
