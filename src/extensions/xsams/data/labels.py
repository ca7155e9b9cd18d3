"""Short names that tell isotopes, isotopologues and isomers apart, such as 13CO and HNC."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...common.elements import ATOMIC_WEIGHTS
from ...common.formulas import atoms as formula_atoms
from ...common.formulas import inchi_atoms, inchi_main_layers, inchi_parts

# The most abundant isotope, where it is not the atomic weight rounded.
_MOST_ABUNDANT = {
    "Ni": 58,
    "Cu": 63,
    "Zn": 64,
    "Ga": 69,
    "Ge": 74,
    "Se": 80,
    "Br": 79,
    "Zr": 90,
    "Mo": 98,
    "Ru": 102,
    "Ag": 107,
    "Cd": 114,
    "Sn": 120,
    "Sb": 121,
    "Te": 130,
    "Xe": 132,
    "Ba": 138,
    "Nd": 142,
    "Sm": 152,
    "Eu": 153,
    "Gd": 158,
    "Dy": 164,
    "Er": 166,
    "Yb": 174,
    "Hf": 180,
    "Re": 187,
    "Ir": 193,
    "Hg": 202,
    "Tl": 205,
    "Pb": 208,
}
_NO_ISOTOPES_IN_KEY = "-UHFFFAOY"
_LONGEST = 500
"""A longer formula or InChI is not taken apart."""
_MOST_ATOMS = 10_000

_REPEATED = re.compile(r"(\d{1,2})\*(.*)")
_INCHI_ATOM = re.compile(r"(\d{1,4})([+-]\d{1,3})?((?:[TDH]\d{0,3})*)")
_HEAVY_HYDROGEN = re.compile(r"([DT])(\d{0,3})")
# While a label is built, a mass number stands in braces before its element: {13}C.
_MARKED = re.compile(r"\{(\d+)\}([A-Z][a-z]?)")
_SIGNS = re.compile(r"^[a-z]{1,5}-|[+-]+\d?$")
"""Such as the `c-` of a ring, and a charge."""
_WATER = re.compile(r"([HDT])((?:\{\d+\})?O)([HDT])")


class _Substitution(NamedTuple):
    element: str
    isotope: str
    """Such as `{13}C` or `D`."""
    atoms: int
    place: str
    """The atom's number in the InChI; empty for a hydrogen that can move."""


def atom_label(symbol: str, mass_number: int | None, inchi: str | None, key: str | None) -> str:
    """Such as `26Mg`. VALD gives an element's natural mixture the number of its main isotope."""
    if symbol not in ATOMIC_WEIGHTS:
        return symbol
    stated = [s for s in _substitutions(inchi) if s.element == symbol]
    if mass_number is None:
        isotope = stated[0].isotope if stated else symbol
        return {"D": "2H", "T": "3H"}.get(isotope) or _spelled(isotope)
    is_mixture = "/i" not in inchi if inchi else _NO_ISOTOPES_IN_KEY in (key or "")
    usual = (_rounded_weight(symbol), _MOST_ABUNDANT.get(symbol))
    return symbol if is_mixture and mass_number in usual else f"{mass_number}{symbol}"


def molecule_label(formula: str, inchi: str | None) -> str:
    """A structural or other formula as plain text, with the isotopes that only the InChI has.

    An isotope that replaces only some atoms of its element goes in front, with the atom's number
    in the InChI, since a formula's order of atoms need not be the InChI's.

    >>> molecule_label("HC-13-N", None), molecule_label("H2O", "InChI=1S/H2O/h1H2/i1+1/hD")
    ('H13CN', 'HD17O')
    >>> molecule_label("N2O", "InChI=1S/N2O/c1-2-3/i2+1")
    '[2-15N]N2O'
    """
    if len(formula) > _LONGEST:
        return formula
    text = _marked(formula)
    atoms, said = _atoms(inchi), _spelled(text)
    rare = [s for s in _substitutions(inchi) if _is_rare(s) and not _names(said, s.isotope)]
    in_front: list[str] = []
    for element in dict.fromkeys(s.element for s in rare):
        own = [s for s in rare if s.element == element]
        if replaced := _replaced(text, own, atoms):
            text = replaced
        else:
            in_front += [
                "-".join(filter(None, (s.place, _counted(s.isotope, s.atoms)))) for s in own
            ]
    if water := _WATER.fullmatch(text):
        hydrogens = Counter(sorted(water[1] + water[3], key="HDT".index))
        text = "".join(_counted(*pair) for pair in hydrogens.items()) + water[2]
    return _spelled(f"[{','.join(in_front)}]{text}" if in_front else text)


def named_mass_numbers(
    formula: str | None, structural: str | None, inchi: str | None, key: str | None
) -> list[int] | None:
    """Those of the isotopes that a molecule's InChI and structural formula name.

    None if it may have others: the InChIKey or the structural formula says more than is clear.
    """
    text = _marked(structural) if structural and len(structural) <= _LONGEST else ""
    from_inchi = [each.isotope for each in _substitutions(inchi)]
    marked = "".join([text, *({"D": "{2}H", "T": "{3}H"}.get(name, name) for name in from_inchi)])
    numbers = [int(mass) for mass, _ in _MARKED.findall(marked)]
    if from_inchi:
        return numbers
    if not numbers and key and _NO_ISOTOPES_IN_KEY not in key:
        return None
    plain = _SIGNS.sub("", _MARKED.sub(r"\2", text))
    is_clear = not plain or formula_atoms(plain) == formula_atoms(_SIGNS.sub("", formula or ""))
    return numbers if is_clear else None


def _marked(formula: str) -> str:
    """From LaTeX, HTML, HITRAN's `(13C)O` and CDMS's `C-13-O`."""
    text = re.sub(r"<sup>(.*?)</sup>", r"^{\1}", formula)
    text = re.sub(r"</?sub>|\\(?:mathrm|text|rm|[,;! ])|[$_]", "", text)
    text = re.sub(r"\^\{?(\d*)([+-])(?!\d)\}?", r"\2\1", text)
    text = re.sub(r"\^\{?(\d+)\}?\{?(?=[A-Z])", r"<\1>", text)
    text = re.sub(r"[{}^]", "", text)
    text = re.sub(r"[(\[](\d+)([A-Z][a-z]?)[)\]]", r"<\1>\2", text)
    text = re.sub(r"([A-Z][a-z]?)(\d*)-(\d{1,3})(?!\d)(?:-(?=\w))?", _from_suffix, text)
    return re.sub(r"<(\d+)>", r"{\1}", text)


def _from_suffix(match: re.Match[str]) -> str:
    """A number after a hyphen may also be a charge or a locant."""
    weight = _rounded_weight(match[1])
    is_mass = weight and weight > 1 and abs(int(match[3]) - weight) <= 2 + weight // 8
    return f"<{match[3]}>{match[1]}{match[2]}" if is_mass else match[0]


def _spelled(text: str) -> str:
    """Parentheses keep a mass number apart from a count before it: H2(18O)."""

    def spell(match: re.Match[str]) -> str:
        follows_count = text[: match.start()][-1:].isdigit()
        return f"({match[1]}{match[2]})" if follows_count else match[1] + match[2]

    return _MARKED.sub(spell, text)


def _names(text: str, isotope: str) -> bool:
    return re.search(re.escape(_spelled(isotope)) + "(?![a-z])", text) is not None


def _replaced(text: str, own: list[_Substitution], atoms: list[str]) -> str | None:
    """The formula with one element's isotopes in it, where they can stand in one place only."""
    element = own[0].element
    symbol = re.compile(rf"(?<!\}}){element}(?![a-z])(\d{{0,3}})")
    counts = [int(count or 1) for count in symbol.findall(text)]
    isotopes: Counter[str] = Counter()
    for substitution in own:
        isotopes[substitution.isotope] += substitution.atoms
    left = atoms.count(element) - isotopes.total()
    if counts and left == 0 and len(isotopes) == 1:
        return symbol.sub(own[0].isotope + r"\1", text)
    is_hydride = element == "H" and len(atoms) - atoms.count("H") <= 1
    if is_hydride and counts == [atoms.count("H")] and left >= 0:
        parts = [("H", left), *sorted(isotopes.items())]
        return symbol.sub("".join(_counted(*part) for part in parts if part[1]), text)
    return None


def _counted(isotope: str, count: int) -> str:
    return isotope if count == 1 else f"{isotope}{count}"


def _rounded_weight(element: str) -> int | None:
    return int(ATOMIC_WEIGHTS[element] + 0.5) if element in ATOMIC_WEIGHTS else None


def _is_rare(substitution: _Substitution) -> bool:
    element = substitution.element
    usual = _MOST_ABUNDANT.get(element) or _rounded_weight(element)
    return substitution.isotope != f"{{{usual}}}{element}"


def _components(inchi: str | None) -> list[list[str]]:
    """The atoms of each part of an InChI, in the order of its formula."""
    parts = inchi_parts(inchi) if inchi and len(inchi) <= _LONGEST else []
    if sum(times * sum(counts.values()) for times, counts in parts) > _MOST_ATOMS:
        return []
    return [_one_by_one(counts) for times, counts in parts for _ in range(times)]


def _atoms(inchi: str | None) -> list[str]:
    return _one_by_one(inchi_atoms(inchi) or {}) if inchi and _components(inchi) else []


def _one_by_one(counts: Mapping[str, float]) -> list[str]:
    return [element for element, count in counts.items() for _ in range(int(count))]


def _substitutions(inchi: str | None) -> Iterator[_Substitution]:
    """The isotopic layer, which has an entry for each part, or `2*` before one for two parts."""
    components = _components(inchi)
    layers = inchi_main_layers(inchi or "").partition("/i")[2].split("/") if components else [""]
    entries: list[str] = []
    for entry in layers[0].split(";"):
        repeated = _REPEATED.fullmatch(entry)
        entries += [repeated[2]] * int(repeated[1]) if repeated else [entry]
    for atoms, entry in zip(components, entries, strict=False):
        yield from _of_component(atoms, entry)
    if len(layers) > 1 and layers[1].startswith("h"):
        yield from _hydrogens(layers[1], "")


def _of_component(atoms: list[str], entry: str) -> Iterator[_Substitution]:
    """An entry numbers all atoms but hydrogen, and counts from rounded weights."""
    # Where there is nothing but hydrogen, one atom of it is numbered.
    numbered = [atom for atom in atoms if atom != "H"] or atoms
    for match in filter(None, map(_INCHI_ATOM.fullmatch, entry.split(","))):
        place = match[1]
        element = numbered[int(place) - 1] if 0 < int(place) <= len(numbered) else ""
        if match[2] and (weight := _rounded_weight(element)):
            mass = weight + int(match[2])
            heavy = {2: "D", 3: "T"}.get(mass) if element == "H" else None
            yield _Substitution(element, heavy or f"{{{mass}}}{element}", 1, place)
        yield from _hydrogens(match[3], place)


def _hydrogens(text: str, place: str) -> Iterator[_Substitution]:
    for isotope, count in _HEAVY_HYDROGEN.findall(text):
        yield _Substitution("H", isotope, int(count or 1), place)
