"""Which state of a line list each level of a set of rates is."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import pyarrow as pa

from ....runtime.errors import ChemSchemaError
from ....runtime.problems import quote
from ....runtime.wording import and_more, listed
from ..data.hyperfine import split_text

_LEAST_TOLERANCE_PER_CM = 0.05
_MOST_NAMED = 5
# Each database spells an electronic state in its own way, and the energy tells them apart.
_NOT_COMPARED = ("ElecStateLabel", "parity")


class State(NamedTuple):
    id: str
    species_id: str | None
    label: str | None
    energy_per_cm: float | None
    weight: float | None
    isomer: str | None
    text: str | None
    """Its quantum numbers, as the tables have them."""
    compared: Mapping[str, str]
    """Those that must agree where both files state them."""
    hyperfine: tuple[str, ...]

    def __str__(self) -> str:
        energy = None if self.energy_per_cm is None else f"{self.energy_per_cm:.8g} 1/cm"
        details = ", ".join(filter(None, (self.label, self.text, energy)))
        return f"{quote(self.id)} ({details})"


def states_by_id(rows: pa.Table) -> dict[str, State]:
    """From a table of states. Of states that share an id, the first counts."""
    states: dict[str, State] = {}
    for row in rows.to_pylist():
        if row["id"]:
            states.setdefault(row["id"], _state(row))
    return states


def _state(row: dict[str, Any]) -> State:
    numbers = split_text(row["quantum_numbers"])
    compared = {name: value for name, value in numbers.level if name not in _NOT_COMPARED}
    if row["parity"] in ("even", "odd"):
        compared["parity"] = row["parity"]
    return State(
        row["id"],
        row["species_id"],
        row["label"],
        row["energy_per_cm"],
        row["weight"],
        row["nuclear_spin_isomer"],
        row["quantum_numbers"],
        compared,
        numbers.hyperfine,
    )


class LevelMatcher:
    """Matches by quantum numbers, and checks by energy."""

    def __init__(self, listed_states: Iterable[State], tolerance: float, doubts: list[str]) -> None:
        self._by_id = {state.id: state for state in listed_states}
        self._by_j: dict[str | None, list[State]] = {}
        for state in self._by_id.values():
            self._by_j.setdefault(state.compared.get("J"), []).append(state)
        self._tolerance = tolerance
        self._doubts = doubts

    def matched(self, levels: Sequence[State]) -> dict[str, State]:
        """By its id, the line list's state for each level of one species of the rates."""
        offset = self._offset(levels)
        matches: dict[str, State] = {}
        taken_by: dict[str, State] = {}
        faults: list[str] = []
        for level in levels:
            try:
                matches[level.id] = state = self._match(level, offset)
            except ChemSchemaError as error:
                faults.append(f"the level {level} of the rates {error}")
                continue
            if (other := taken_by.setdefault(state.id, level)) is not level:
                faults.append(f"the levels {other} and {level} of the rates both match {state}")
        if faults:
            raise ChemSchemaError(faults[0] + and_more(len(faults) - 1))
        if unchecked := [level for level in levels if level.energy_per_cm is None]:
            names = f"{unchecked[0]}{and_more(len(unchecked) - 1)}"
            self._doubts.append(f"the rates state no energy by which to check the level {names}")
        return matches

    def _match(self, level: State, offset: float) -> State:
        same = self._by_id.get(level.id)
        is_in_one_document = same and same._replace(weight=None) == level._replace(weight=None)
        if same and is_in_one_document:
            return same
        if not level.compared:
            raise ChemSchemaError("has no quantum numbers to match it by")
        alike = self._alike(level)
        if not alike:
            raise ChemSchemaError("has no match in the line list")
        near = [state for state in alike if self._is_near(level, state, offset)]
        if not near:
            names = listed(map(str, alike), _MOST_NAMED)
            cause = f"has the quantum numbers of {names} in the line list, but another energy"
            raise ChemSchemaError(f"{cause}; --tolerance says how far they may differ")
        if len(near) > 1:
            cause = f"matches {len(near)} states of the line list: "
            cause += listed(map(str, near), _MOST_NAMED)
            if len({state.species_id for state in near}) > 1:
                cause += "; choose one entry with --species"
            raise ChemSchemaError(cause)
        return near[0]

    def _alike(self, level: State) -> list[State]:
        j = level.compared.get("J")
        candidates: Iterable[State] = self._by_id.values()
        if j is not None:
            candidates = [*self._by_j.get(j, ()), *self._by_j.get(None, ())]
        return [state for state in candidates if _have_same_numbers(level, state)]

    def _is_near(self, level: State, state: State, offset: float) -> bool:
        if level.energy_per_cm is None or state.energy_per_cm is None:
            return True
        allowed = _LEAST_TOLERANCE_PER_CM + self._tolerance * abs(level.energy_per_cm)
        return abs(level.energy_per_cm + offset - state.energy_per_cm) <= allowed

    def _offset(self, levels: Sequence[State]) -> float:
        """The levels of one spin isomer may count from the lowest of them."""
        lowest = next((level for level in levels if level.energy_per_cm == 0), None)
        alike = [s for s in self._alike(lowest) if s.energy_per_cm is not None] if lowest else []
        if lowest is None or not alike:
            return 0.0
        state = min(alike, key=lambda each: each.energy_per_cm or 0.0)
        if self._is_near(lowest, state, 0.0) or not (lowest.isomer or state.isomer):
            return 0.0
        self._doubts.append(f"the energies of the rates are taken to count from {state}")
        return state.energy_per_cm or 0.0


def _have_same_numbers(level: State, state: State) -> bool:
    if level.isomer and state.isomer and level.isomer[0].lower() != state.isomer[0].lower():
        return False
    shared = level.compared.keys() & state.compared.keys()
    return (
        bool(shared - {"parity"})
        and level.hyperfine == state.hyperfine
        and all(level.compared[name] == state.compared[name] for name in shared)
    )
