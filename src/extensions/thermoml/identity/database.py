"""The records of `chemicals`, by formula.

Its own search keeps one record for each name, and so hides that a name is ambiguous. It also
takes seconds to index every name in each worker. So its files are read here.
"""

from __future__ import annotations

import math
import re
from collections import defaultdict
from functools import cache, lru_cache
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from ....runtime.errors import ChemSchemaError
from ....runtime.imports import require_extra
from ...common import formulas
from ...common.cas import is_cas_number
from ...common.structures import require_rdkit

_FILES = ("PUBCHEM_IONORGANIC_DB_NAME", "PUBCHEM_EXAMPLE_DB_NAME", "PUBCHEM_SMALL_DB_NAME")
"""The package prefers these to its large file."""
_LARGE_FILE = "PUBCHEM_LARGE_DB_NAME"
_INVENTED_NUMBERS = "Fake CAS Registry.tsv"
_HANDBOOK = [f"Physical Constants of {kind} Compounds.csv" for kind in ("Organic", "Inorganic")]
_INCHI_FIELD, _FORMULA_FIELD = 5, 2
_FORMULA_IN_NAME = re.compile(r" \(([A-Z][A-Za-z\d()]+)\)$")


class Record(NamedTuple):
    cas_number: str | None
    inchi: str | None
    inchikey: str | None
    smiles: str | None
    main_names: tuple[str, ...]
    """The IUPAC name and the common one."""
    synonyms: tuple[str, ...]
    is_curated: bool


class Handbook(NamedTuple):
    """Names and CAS numbers from the CRC Handbook, as a second opinion. Names are in lower case."""

    names: dict[str, str]
    numbers: dict[str, set[str]]


class _Index(NamedTuple):
    lines: dict[str, list[tuple[bool, str]]]
    invented: frozenset[str]
    handbook: Handbook


def require_database() -> None:
    require_extra("chemicals", "identify", "identifying compounds")
    require_rdkit("identifying compounds")


@lru_cache(maxsize=1024)
def records(formula: str) -> tuple[Record, ...]:
    """All with this formula, in which isotopes count as their element."""
    index = _index()
    all_records = []
    for is_curated, line in index.lines.get(plain_formula(formula), ()):
        _, cas, _, _, smiles, inchi, key, *names = map(str.strip, line.split("\t"))
        digits = cas.replace("-", "")
        is_real = digits.isdigit() and is_cas_number(int(digits))
        inchi = inchi and "InChI=1S/" + inchi.removeprefix("InChI=1S/")
        # Some records hold the structure of a related compound.
        if inchi and plain_formula(formulas.from_inchi(inchi) or "") != plain_formula(formula):
            continue
        # And some hold its names and number, as "lead oxide (Pb2O3)" under the formula of PbO.
        if any(differ_in_composition(formula, named) for named in _named_formulas(names[:2])):
            continue
        all_records.append(
            Record(
                cas_number=cas if is_real and cas not in index.invented else None,
                inchi=inchi or None,
                inchikey=key or None,
                smiles=smiles or None,
                main_names=tuple(filter(None, names[:2])),
                synonyms=tuple(filter(None, names[2:])),
                is_curated=is_curated,
            )
        )
    return tuple(all_records)


def handbook() -> Handbook:
    return _index().handbook


def plain_formula(formula: str) -> str:
    """In Hill order, with deuterium and tritium as hydrogen; empty if it is unclear."""
    counts: defaultdict[str, float] = defaultdict(float)
    for element, count in (formulas.atoms(formula) or {}).items():
        counts["H" if element in ("D", "T") else element] += count
    return formulas.hill_formula(counts)


def differ_in_composition(one: str, other: str) -> bool:
    """Whether two clear formulas have other elements, or other proportions of them."""
    ours, theirs = (formulas.atoms(plain_formula(each)) for each in (one, other))
    if not (ours and theirs):
        return False
    ratios = [count / theirs.get(element, math.nan) for element, count in ours.items()]
    return len(ours) != len(theirs) or not all(math.isclose(r, ratios[0]) for r in ratios)


def _named_formulas(names: list[str]) -> list[str]:
    """Those in brackets at the end of a name. Without a digit, one may be a numeral as in (II)."""
    endings = (_FORMULA_IN_NAME.search(name) for name in names)
    return [ending[1] for ending in endings if ending and re.search(r"\d", ending[1])]


@cache
def _index() -> _Index:
    require_database()
    module = import_module("chemicals.identifiers")
    spelt: defaultdict[str, list[tuple[bool, str]]] = defaultdict(list)
    try:
        folder = Path(module.folder)
        for name in (*_FILES, _LARGE_FILE):
            with (folder / getattr(module, name)).open(encoding="utf-8") as file:
                for line in file:
                    fields = line.split("\t", _INCHI_FIELD + 2)
                    if len(fields) > _INCHI_FIELD + 2:
                        spelt[fields[_FORMULA_FIELD]].append((name != _LARGE_FILE, line))
        invented = frozenset((folder / _INVENTED_NUMBERS).read_text("utf-8").split())
        tables = [(folder.parent / "Misc" / name).read_text("utf-8") for name in _HANDBOOK]
    except (AttributeError, OSError, UnicodeError) as error:
        raise ChemSchemaError(f"the database of chemicals cannot be read: {error}") from error
    lines: defaultdict[str, list[tuple[bool, str]]] = defaultdict(list)
    for formula, entries in spelt.items():
        # Nearly all are in Hill order already, and parsing them all would take a second.
        is_plain = not any(is_curated for is_curated, _ in entries) and not re.search(
            "[DT](?![a-z])", formula
        )
        lines[formula if is_plain else plain_formula(formula)] += entries
    lines.pop("", None)
    listed = Handbook({}, {})
    for cas, name in re.findall(r"^([\d-]+)\t([^\t]+)", "\n".join(tables).lower(), re.MULTILINE):
        listed.names[cas] = name
        listed.numbers.setdefault(name, set()).add(cas)
    return _Index(dict(lines), invented, listed)
