"""The sets of rates in a file, and which one each partner gets."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pyarrow as pa

from ....runtime.errors import ChemSchemaError
from ....runtime.problems import quote
from ....runtime.wording import listed, plural
from ..data.hyperfine import split_text
from ..data.methods import rank
from ..table.species import SpeciesRow
from .text import PARTNER_NUMBERS

_MOST_NAMED = 20
_SHARED_COLUMNS = (
    "id",
    "species_id",
    "initial_state_id",
    "final_state_id",
    "nuclear_spin_isomer",
    "partner_id",
    "partner",
    "partner_initial_state_id",
    "partner_final_state_id",
    "partner_initial_quantum_numbers",
    "partner_nuclear_spin_isomer",
    "set_id",
    "set_name",
    "recommended",
    "sources",
    "quantity",
    "function_id",
    "rate_derived",
    "other_variables",
)
_VARYING_COLUMNS = ("temperature_K", "rate_cm3_per_s", "reverse_rate_cm3_per_s")
_HYDROGEN = re.compile(r"(?:(o|p|ortho|para)-?)?H2")
_ATOMS = {"H": "H", "1H": "H", "H+": "H+", "1H+": "H+", "He": "He", "4He": "He"}


class Series(NamedTuple):
    """The rates of one collision against temperature."""

    cells: dict[str, Any]
    """What its rows in the table of rates share."""
    temperatures_K: list[float | None]
    rates: list[float | None]
    reverse_rates: list[float | None]


@dataclass(slots=True)
class RateSet:
    partner: str
    id: str | None
    series: list[Series] = field(default_factory=list[Series])

    @property
    def recommended(self) -> bool | None:
        verdicts: set[bool | None] = {each.cells["recommended"] for each in self.series}
        return min(verdicts, key=rank)

    @property
    def title(self) -> str:
        """Its id, and the name that all its collisions have."""
        names = {each.cells["set_name"] for each in self.series}
        name = names.pop() if len(names) == 1 else None
        return f"set {self.id or 'without an id'}" + (f" ({name})" if name else "")

    @property
    def source_ids(self) -> list[str]:
        texts = dict.fromkeys(each.cells["sources"] or "" for each in self.series)
        return list(dict.fromkeys(key for text in texts for key in text.split()))


def series_between_states(rates: pa.Table) -> list[Series]:
    """The collisions that take a species from one of its states to another."""
    grouped = rates.group_by(list(_SHARED_COLUMNS), use_threads=False).aggregate(
        [(name, "list") for name in _VARYING_COLUMNS]
    )
    all_series = (
        Series(row, *(row.pop(f"{name}_list") for name in _VARYING_COLUMNS))
        for row in grouped.to_pylist()
    )
    return [
        each
        for each in all_series
        if each.cells["initial_state_id"]
        and each.cells["final_state_id"] not in (None, each.cells["initial_state_id"])
    ]


def chosen_sets(
    all_series: Sequence[Series],
    species: Mapping[str | None, SpeciesRow],
    wanted: Sequence[str],
    doubts: list[str],
) -> list[RateSet]:
    """For each partner the set that is wanted, or else the recommended one."""
    usable: list[tuple[str, Series]] = []
    unknown_partners: dict[str, None] = {}
    for each in all_series:
        if partner := _partner(each.cells, species):
            usable.append((partner, each))
        else:
            unknown_partners[each.cells["partner"] or "no partner"] = None
    unknown = listed(unknown_partners, _MOST_NAMED)
    if not usable:
        known = ", ".join(PARTNER_NUMBERS)
        raise ChemSchemaError(f"the rates are for {unknown}, and a LAMDA file has only {known}")
    if unknown_partners:
        doubts.append(f"a LAMDA file has no place for the rates with {unknown}")
    all_sets = _grouped(usable)
    for name in wanted:
        if not any(_is_called(each, name) for _, each in usable):
            raise ChemSchemaError(f"no set is called {quote(name)}; there are: {_listed(all_sets)}")
    asked_for = _grouped([pair for pair in usable if any(_is_called(pair[1], n) for n in wanted)])
    partners = (name for name in PARTNER_NUMBERS if any(s.partner == name for s in all_sets))
    return [_one_set(partner, asked_for, all_sets, doubts) for partner in partners]


def _one_set(
    partner: str, asked_for: list[RateSet], all_sets: list[RateSet], doubts: list[str]
) -> RateSet:
    candidates = [each for each in asked_for if each.partner == partner]
    if not candidates:
        offered = [each for each in all_sets if each.partner == partner]
        best = min(rank(each.recommended) for each in offered)
        candidates = [each for each in offered if rank(each.recommended) == best]
        if len(candidates) == 1 and best == rank(False):
            doubts.append(f"the only rates with {partner} are not recommended")
    if len(candidates) > 1:
        cause = f"{plural(len(candidates), 'set')} of rates with {partner} would do"
        isomers = {each.series[0].cells["nuclear_spin_isomer"] for each in candidates}
        option = "--isomer or --set" if len(isomers) > 1 else "--set"
        raise ChemSchemaError(f"{cause}; choose one with {option}: {_listed(candidates)}")
    return candidates[0]


def _grouped(series: Sequence[tuple[str, Series]]) -> list[RateSet]:
    sets: dict[tuple[str, str | None], RateSet] = {}
    for partner, each in series:
        key = (partner, each.cells["set_id"])
        sets.setdefault(key, RateSet(*key)).series.append(each)
    return list(sets.values())


def _is_called(series: Series, name: str) -> bool:
    cells = series.cells
    return name in (cells["set_id"], cells["set_name"], *(cells["sources"] or "").split())


def _listed(sets: Sequence[RateSet]) -> str:
    return listed((f"{each.title} with {each.partner}" for each in sets), _MOST_NAMED, "; ")


def _partner(cells: dict[str, Any], species: Mapping[str | None, SpeciesRow]) -> str | None:
    """The partner's name among those of the format."""
    row = species.get(cells["partner_id"])
    if row is None:
        return None
    if row.kind == "particle":
        return "electron" if row.label == "electron" else None
    label = (row.label or "").split(" (")[0]
    hydrogen = _HYDROGEN.fullmatch(label)
    if hydrogen is None:
        return _ATOMS.get(label)
    isomer = cells["partner_nuclear_spin_isomer"] or hydrogen[1] or ""
    j = dict(split_text(cells["partner_initial_quantum_numbers"]).level).get("J", "")
    if not isomer and j.isdecimal():
        isomer = "ortho" if int(j) % 2 else "para"
    return {"o": "ortho-H2", "p": "para-H2"}.get(isomer[:1].lower(), "H2")
