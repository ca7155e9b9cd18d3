"""Molecular formulas for all formats: their atoms, their Hill order and their molar mass."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import lru_cache

from .elements import ATOMIC_WEIGHTS

_COUNT = r"[0-9]{1,9}(?:\.[0-9]{1,9})?"
_TOKEN = re.compile(rf"([(\[])|(?:([A-Z][a-z]?)|[)\]])({_COUNT})?")
_ADDUCT = re.compile(rf"({_COUNT})?(.*)", re.DOTALL)
_INCHI_FORMULA = re.compile(r"[A-Za-z0-9.]+")
_PROTONS = re.compile(r"/p([+-][0-9]{1,3})(?:/|$)")
_LONGEST_FORMULA = 500


@lru_cache(maxsize=4096)
def atoms(formula: str) -> Mapping[str, float] | None:
    """The count of each element in a formula such as "Ca(NO3)2*4H2O"; None if it is unclear."""
    if formula == "e":
        return {}
    if len(formula) > _LONGEST_FORMULA or _dot_may_join_adducts(formula):
        return None
    total: defaultdict[str, float] = defaultdict(float)
    for position, part in enumerate(re.split("[*·•]", formula.replace(" ", ""))):
        times, rest = _ADDUCT.findall(part)[0]
        counts = _group_atoms(rest)
        # A number in front of the whole formula is a mass number, as in 13CO2.
        if not counts or (times and position == 0):
            return None
        for element, count in counts.items():
            total[element] += count * float(times or 1)
    return dict(total)


def inchi_formula_layer(inchi: str) -> str | None:
    """The formula as an InChI writes it, such as "Ca.2ClH"."""
    layers = inchi.strip().split("/", 2)
    return layers[1] if len(layers) > 1 else None


def inchi_parts(inchi: str) -> list[tuple[int, Mapping[str, float]]]:
    """Each part of an InChI: how often it occurs, and its atoms in the InChI's order.

    An InChI cuts all bonds to metals. The list is empty if the formula is unclear.
    """
    layer = inchi_formula_layer(inchi) or ""
    if len(layer) > _LONGEST_FORMULA or not _INCHI_FORMULA.fullmatch(layer):
        return []
    parts: list[tuple[int, Mapping[str, float]]] = []
    for part in layer.split("."):
        times, rest = _ADDUCT.findall(part)[0]
        if not (counts := _group_atoms(rest)):
            return []
        parts.append((int(times or 1), counts))
    return parts


def inchi_main_layers(inchi: str) -> str:
    """What follows /f or /r describes the same molecule again."""
    return re.split("/[fr]", inchi.strip())[0]


@lru_cache(maxsize=4096)
def inchi_atoms(inchi: str) -> Mapping[str, float] | None:
    """The atoms in an InChI, with the protons that its layer /p adds or takes away.

    None if that is unclear, as for a polymer. Isotopes count as their element.
    """
    parts = inchi_parts(inchi)
    if not parts or "/z" in inchi:
        return None
    total: defaultdict[str, float] = defaultdict(float)
    for times, counts in parts:
        for element, count in counts.items():
            total[element] += count * times
    if protons := _PROTONS.search(inchi_main_layers(inchi)):
        total["H"] += int(protons[1])
    if min(total.values()) < 0:
        return None
    return {element: count for element, count in total.items() if count}


def from_inchi(inchi: str) -> str | None:
    """`inchi_atoms` as a formula."""
    counts = inchi_atoms(inchi)
    return None if counts is None else "".join(f"{name}{n:.0f}" for name, n in counts.items())


def hill_sorted(counts: Mapping[str, float]) -> list[tuple[str, float]]:
    """Carbon, hydrogen and then the alphabet; without carbon, the alphabet."""
    first = {"C": "0", "H": "1"} if "C" in counts else {}
    return sorted(counts.items(), key=lambda item: first.get(item[0], item[0]))


def in_hill_order(formula: str | None, inchi: str | None = None) -> list[tuple[str, float]]:
    """The atoms of a formula, or without one those of the InChI. Empty if they are unclear."""
    return hill_sorted((atoms(formula) if formula else inchi_atoms(inchi or "")) or {})


def hill_formula(counts: Mapping[str, float]) -> str:
    """Atoms as a formula in Hill order."""
    return "".join(name if n == 1 else f"{name}{n:.15g}" for name, n in hill_sorted(counts) if n)


@lru_cache(maxsize=4096)
def hill(formula: str | None, inchi: str | None = None) -> str | None:
    """One spelling for each formula, or the text as it is if it is unclear.

    >>> hill("C2H5OH"), hill("NaCl")
    ('C2H6O', 'ClNa')
    """
    return hill_formula(dict(in_hill_order(formula, inchi))) or formula


def mass_of_atoms(
    counts: Mapping[str, float], weight_of: Callable[[str], float | None] = ATOMIC_WEIGHTS.get
) -> float | None:
    """In g/mol; None if there are no atoms, or if one has no known weight."""
    total = 0.0
    for symbol, count in counts.items():
        weight = weight_of(symbol)
        if weight is None:
            return None
        total += weight * count
    return total if counts else None


def molar_mass(formula: str) -> float | None:
    """In g/mol."""
    return mass_of_atoms(atoms(formula) or {}) or None


def _dot_may_join_adducts(formula: str) -> bool:
    """NIST writes fractional counts (C4H7CuO5.5), and others write hydrates so (CuSO4.5H2O)."""
    if "." not in formula or re.search("[*·•]", formula):
        return False
    elements = re.findall("[A-Z][a-z]?", formula)
    adduct = re.search(r"\.[0-9]*(H2O|D2O|NH3|HCl)$", formula)
    return bool(adduct) or len(set(elements)) < len(elements)


def _group_atoms(formula: str) -> Mapping[str, float] | None:
    if _TOKEN.sub("", formula):
        return None
    groups: list[defaultdict[str, float]] = [defaultdict(float)]
    for opening, element, count in _TOKEN.findall(formula):
        if opening:
            groups.append(defaultdict(float))
        elif element in ATOMIC_WEIGHTS:
            groups[-1][element] += float(count or 1)
        elif element or len(groups) == 1:
            return None
        else:
            for inner, inner_count in groups.pop().items():
                groups[-1][inner] += inner_count * float(count or 1)
    return groups[0] if len(groups) == 1 else None
