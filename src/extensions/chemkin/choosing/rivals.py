"""Warnings that name the entries which may be meant in place of one that was taken, or lacks."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from ....generated.chemkin import Species
from ....runtime.problems import quote, warn
from ....runtime.wording import listed
from ..data.composition import formula
from ..data.isomers import (
    FAR,
    at_room_temperature,
    atoms_key,
    differences,
    distance,
    enthalpy_text,
    is_rival,
)
from ..data.names import IsomerWarning, Names, meaning
from .mechanisms import Wanted

_MOST_WARNINGS = 100
_MOST_NAMES = 200
_HOW_TO_CHOOSE = "choose with --use NAME=ENTRY (in Python, use=)"


class Rivals:
    """Finds the more stable isomers of an entry that no other species accounts for."""

    def __init__(self, database: Names, declared: Iterable[str], used: Iterable[Species]) -> None:
        self._database = database
        self._declared = {name.upper() for name in declared}
        self._used = set(map(id, used))

    def of(self, chosen: Species) -> list[Species]:
        """The most stable first."""
        rivals = [
            other
            for other in self._database.of_composition(chosen.composition)
            if id(other) not in self._used
            and (other.name == chosen.name or other.name.upper() not in self._declared)
            and is_rival(other, chosen)
            and meaning(other) != meaning(chosen)
        ]
        return _by_stability(rivals)


def warn_of_passed_over(
    database: Names, taken: Mapping[str, Species], rivals: Rivals, *, keeps_all: bool = False
) -> None:
    """`taken` has the entries that were found by name alone, under the mechanism's names."""
    cases: dict[str, str] = {}
    remarks = ""
    for name, chosen in taken.items():
        others = [
            each for each in rivals.of(chosen) if not (keeps_all and each.name == chosen.name)
        ]
        if any(each.name != chosen.name for each in others):
            cases[name] = rivalry(name, chosen, others, database)
        elif others:
            # The warning of duplicates names these anyway.
            remarks += f"; {rivalry(name, chosen, others, database)}"
    if not keeps_all:
        names = (entry.name for entry in taken.values())
        advice = f"{_HOW_TO_CHOOSE}; keep_all, or --keep-all, keeps them in a subset"
        database.warn_of_others(names, advice, remarks)
    _warn_of_each({name: f"{text}; {_HOW_TO_CHOOSE}" for name, text in cases.items()}, "rivals")


def rivalry(name: str, chosen: Species, others: Sequence[Species], database: Names) -> str:
    return (
        f"{quote(name)} is taken to be {database.with_enthalpies([chosen])}, but the file"
        f" also has, of the same composition and as stable or more so,"
        f" {database.with_enthalpies(others)}"
    )


def warn_of_strangers(database: Names, taken: Mapping[str, Species], wanted: Wanted) -> None:
    """An entry of the right name may be another species than the mechanism's own data describe."""
    cases: dict[str, str] = {}
    for name, entry in taken.items():
        present = wanted.entries.get(name)
        if present is None or not (present.composition and entry.composition):
            continue
        if atoms_key(present.composition) != atoms_key(entry.composition):
            fault = f"are for {formula(present.composition)}, not {formula(entry.composition)}"
        elif distance(*differences(entry, present) or (0, 0)) > FAR:
            fault = f"are far from it ({enthalpy_text(present)})"
        else:
            continue
        cases[name] = (
            f"{quote(name)} is taken to be {database.with_enthalpies([entry])}, but the"
            f" mechanism's own data {fault}; {_HOW_TO_CHOOSE}"
        )
    _warn_of_each(cases, "entries unlike the mechanism's")


def warn_of_candidates(database: Names, missing: Iterable[str], wanted: Wanted) -> None:
    cases: dict[str, str] = {}
    for name in missing:
        candidates = wanted.candidates(name, database) or database.called(name)
        if candidates:
            offered = database.with_enthalpies(_by_stability(candidates))
            cases[name] = f"for {quote(name)} the database may have {offered}; {_HOW_TO_CHOOSE}"
    _warn_of_each(cases, "candidates")


def _by_stability(entries: Iterable[Species]) -> list[Species]:
    return sorted(entries, key=lambda entry: at_room_temperature(entry) or (float("inf"), 0.0))


def _warn_of_each(messages: Mapping[str, str], what: str) -> None:
    for message in list(messages.values())[:_MOST_WARNINGS]:
        warn(message, IsomerWarning)
    if others := list(messages)[_MOST_WARNINGS:]:
        names = listed(map(quote, others), _MOST_NAMES)
        warn(f"these have {what} too, which `chemkin match` lists: {names}", IsomerWarning)
