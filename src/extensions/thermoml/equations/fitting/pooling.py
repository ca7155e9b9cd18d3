"""The rows of a table that one equation may be fitted to. What is left out is said."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from pathlib import PurePath
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from .....runtime.problems import warn
from .....runtime.wording import listed, plural
from ....common.constants import ATMOSPHERE
from ....common.doi import without_prefix
from ....equations.arguments import EquationError, EquationWarning
from ...authoring.vocabulary import MEASURED
from ...data.blocks import DIRECT
from ...plot.papers import shared_systems, system_name
from ...table.columns import SOURCE
from ...table.subjects import state_of
from ...table.systems import System, distinct

Row = dict[str, Any]

_DESCRIPTION = ["property", "unit", "presentation", "compound", "phase", "phases", "reaction"]
_DESCRIPTION += ["standard_state", "solvent"]
_MOST_LISTED = 6
_NAMESAKES = "systems of one name"
_VAPOR_PRESSURE, _BOILING = MEASURED["Pressure"], MEASURED["Temperature"]
_NORMAL_BOILING = "Normal boiling temperature"


class Kind(NamedTuple):
    """What the rows of one fit have in common."""

    system: System
    property: str
    unit: str | None
    presentation: str | None
    compound: int | None
    """Its position in `system`."""
    phase: str | None
    """None for the temperature or pressure of an equilibrium, which all its phases share."""
    phases: tuple[str, ...]
    reaction: str | None
    standard_state: str | None
    solvent: tuple[int | None, ...]


class Source(NamedTuple):
    """The rows of one data set."""

    name: str
    """The DOI, or else the name of the file."""
    doi: str | None
    system: System
    """As it names its compounds, in the order of the `Kind`."""
    rows: list[Row]
    property: str
    """That of the `Kind`, or the boiling temperature beside vapour pressures."""


def without_sources(table: pa.Table, excluded: Sequence[str]) -> pa.Table:
    """Less the rows with one of these DOIs or file names, as a fit names its sources."""
    if not excluded or "doi" not in table.column_names:
        return table
    rows, indices = distinct(table, ["doi", SOURCE])
    names = [{_plain(row["doi"]), _plain(PurePath(row[SOURCE] or "").name)} - {""} for row in rows]
    for name in excluded:
        if not any(_plain(name) in each for each in names):
            warn(f"none of the rows is of {name}, which was to be left out", EquationWarning)
    is_kept = np.array([each.isdisjoint(map(_plain, excluded)) for each in names], np.bool_)
    return table.filter(pa.array(is_kept[indices]))


def _plain(doi: str | None) -> str:
    return without_prefix(str(doi or "").strip()).lower()


class Pool:
    def __init__(self, table: pa.Table) -> None:
        if not {*_DESCRIPTION, "components", "conditions", "value"} <= set(table.column_names):
            raise EquationError("expected ThermoML's default table, or rows of it")
        if not table.num_rows:
            raise EquationError("there are no rows to fit")
        self._table = table
        self._own, common = shared_systems(table)
        descriptions, indices = distinct(table, _DESCRIPTION)
        self._joined: dict[Kind, list[Kind]] = {}
        known: dict[object, Kind] = {}
        self.kinds: defaultdict[Kind, list[int]] = defaultdict(list)
        for row, key in enumerate(zip(indices.tolist(), self._own, common, strict=True)):
            if key not in known:
                known[key] = _kind(descriptions[key[0]], *key[1:])
            self.kinds[known[key]].append(row)

    def only_kind(self, is_vapor_pressure: bool) -> Kind:
        kinds = self._vapor_pressures() if is_vapor_pressure else list(self.kinds)
        for what, advice in _ADVICE.items():
            # Two compounds may have one name.
            distinct_ones = {e.system if what == "systems" else _described(e, what) for e in kinds}
            if len(distinct_ones) > 1:
                if len({_described(each, what) for each in kinds}) == 1:
                    what, advice = _NAMESAKES, "give --compound a formula or an InChIKey"
                raise EquationError(
                    f"the rows are {self._listed(kinds, what, 'several')}; {advice}"
                )
        kind = kinds[0]
        if kind.reaction or kind.presentation not in (None, DIRECT):
            raise EquationError(
                "a property of a reaction, a difference or a ratio is fitted one data set at a time"
            )
        if len(kinds) > 1:
            raise EquationError(
                f"the rows of {kind.property} differ in their standard state or solvent"
            )
        return kind

    def _vapor_pressures(self) -> list[Kind]:
        """The kinds that are left after each step. Boiling temperatures join their own kind."""
        kinds = list(self.kinds)
        steps: list[tuple[str, list[Kind]]] = []
        for what, is_wanted in _FOR_A_VAPOR_PRESSURE:
            if wanted := list(filter(is_wanted, kinds)):
                steps.append((what, [each for each in kinds if not is_wanted(each)]))
                kinds = wanted
        self._joined = {kind: [e for e in self.kinds if _is_boiling_of(e, kind)] for kind in kinds}
        joined = {each for boiling in self._joined.values() for each in boiling}
        for what, dropped in steps:
            if others := [each for each in dropped if each not in joined]:
                count = plural(sum(len(self.kinds[each]) for each in others), "row")
                warn(f"left out {count} {self._listed(others, what)}", EquationWarning)
        return kinds

    def values(self, system: System, property: str) -> list[float]:
        rows = [r for k, own in self.kinds.items() if k[:2] == (system, property) for r in own]
        return [v for v in self._table["value"].take(pa.array(rows, pa.int64())).to_pylist() if v]

    def sources(self, kind: Kind) -> list[Source]:
        by_source: dict[object, Source] = {}
        positions = [at for each in (kind, *self._joined.get(kind, ())) for at in self.kinds[each]]
        rows = self._table.take(positions).to_pylist()
        if self._joined.get(kind):
            rows = list(map(_with_normal_pressure, rows))
        for position, row in zip(positions, rows, strict=True):
            is_joined = row["property"] == _BOILING != kind.property
            if _is_finite(row["value"]) and (not is_joined or _is_finite(row["pressure_kPa"])):
                name = row["doi"] or PurePath(row.get(SOURCE) or "").name or "unnamed source"
                own = self._own[position]
                key = own, row.get(SOURCE), row["doi"], row["dataset"], row["method"], row["origin"]
                source = Source(name, row["doi"], own, [], row["property"] or kind.property)
                by_source.setdefault((key, source.property), source).rows.append(row)
        if lacking := len(rows) - sum(len(each.rows) for each in by_source.values()):
            warn(f"left out {plural(lacking, 'row')} with a limit or no value", EquationWarning)
        sources = _without_copies(by_source.values())
        origins = Counter(row["origin"] or "measured" for each in sources for row in each.rows)
        if len(origins) > 1:
            listed = ", ".join(f"{count} {origin}" for origin, count in origins.items())
            warn(f"the points are of different origins: {listed}", EquationWarning)
        if not sources:
            raise EquationError("there are no values to fit")
        if "temperature_uncertainty_K" not in self._table.column_names and any(
            row["uncertainty_combined"] is False for row in rows
        ):
            warn(
                "this table was stored without the uncertainties of temperature and pressure, so"
                " they do not count; convert its files again",
                EquationWarning,
            )
        return sources

    def _listed(self, kinds: Iterable[Kind], what: str, which: str = "other") -> str:
        counts: Counter[str] = Counter()
        for each in kinds:
            counts[_described(each, what)] += len(self.kinds[each])
        texts = [f"{text} ({count})" for text, count in counts.most_common()]
        return f"of {which} {what}: {listed(texts, _MOST_LISTED, '; ')}"


_FOR_A_VAPOR_PRESSURE: tuple[tuple[str, Callable[[Kind], bool]], ...] = (
    ("systems", lambda kind: len(kind.system) == 1),
    ("properties", lambda kind: kind.property in MEASURED.values()),
    ("properties", lambda kind: kind.property == _VAPOR_PRESSURE),
    ("phases", lambda kind: kind.phases == ("Gas", "Liquid")),
)
"""Each narrows the rows, unless none would be left."""

_ADVICE = {
    "systems": "choose one with --compound and --exact, or join its names with --identify",
    "properties": "choose one with --property",
    "phases": "choose with --phase, or with --pressure to leave out a saturated phase",
}


def _is_finite(number: float | None) -> bool:
    return number is not None and abs(number) < float("inf")


def _is_boiling_of(other: Kind, kind: Kind) -> bool:
    """Whether `other` holds further temperatures on the curve of a pure compound's `kind`."""
    return (
        other != kind
        and len(kind.system) == 1
        and kind.property in MEASURED.values()
        and other.property in (_BOILING, _NORMAL_BOILING)
        and other._replace(property=kind.property, unit=kind.unit) == kind
    )


def _with_normal_pressure(row: Row) -> Row:
    """A normal boiling temperature is one at an atmosphere, unless its file states the pressure."""
    if row["property"] != _NORMAL_BOILING:
        return row
    return row | {"property": _BOILING, "pressure_kPa": row["pressure_kPa"] or ATMOSPHERE / 1000}


def position_of(name: str | None, system: System) -> int | None:
    positions = [at for at, member in enumerate(system) if member.name == name]
    if name and len(positions) != 1:
        raise EquationError(f"{name!r} is not one of the components of {system_name(system)}")
    return positions[0] if positions else None


def shared_phase(text: str, own: System, common: System) -> str:
    """With a pure phase's compound under its common name, or left out if there is no other."""
    for mine, shared in zip(own, common, strict=True):
        if text.endswith(f" ({mine.name})"):
            return text.removesuffix(f" ({mine.name})") + (
                f" ({shared.name})" if len(own) > 1 else ""
            )
    return text


def _kind(row: Row, own: System, common: System) -> Kind:
    names = [member.name for member in own]
    compound, *solvent = (
        names.index(name) if name in names else None
        for name in (row["compound"], *(row["solvent"] or ()))
    )
    is_shared = state_of(row) or re.search("vaporization|transition|tension", row["property"] or "")
    return Kind(
        common,
        row["property"] or "unnamed property",
        row["unit"],
        row["presentation"],
        compound if len(own) > 1 else None,
        None if is_shared or not row["phase"] else shared_phase(row["phase"], own, common),
        tuple(sorted(shared_phase(each, own, common) for each in row["phases"] or ())),
        row["reaction"],
        row["standard_state"],
        tuple(solvent),
    )


def _described(kind: Kind, what: str) -> str:
    if what == "systems":
        return kind.reaction or system_name(kind.system)
    if what == _NAMESAKES:
        return " + ".join(
            f"{each.name} [{each.inchikey or each.formula or 'no formula'}]" for each in kind.system
        )
    if what == "phases":
        own = f"{kind.phase} in " if kind.phase and len(kind.phases) > 1 else ""
        return own + " + ".join(kind.phases)
    of = "" if kind.compound is None else f" of {kind.system[kind.compound].name}"
    formula = (
        ""
        if kind.presentation in (None, DIRECT)
        else f" as {str(kind.presentation).rpartition(', ')[2]}"
    )
    return kind.property + of + formula


def _without_copies(sources: Iterable[Source]) -> list[Source]:
    """An archive may hold one paper twice, which would then count double."""
    kept: dict[object, list[Source]] = {}
    distinct: list[Source] = []
    for each in sources:
        points = tuple(
            (row["value"], row["temperature_K"], row["pressure_kPa"]) for row in each.rows
        )
        twin = next((other for other in kept.setdefault(points, []) if _is_copy(each, other)), None)
        if twin:
            file = PurePath(each.rows[0][SOURCE]).name
            warn(
                f"left out {plural(len(points), 'row')} of {file} that {twin.name} has too",
                EquationWarning,
            )
        else:
            kept[points].append(each)
            distinct.append(each)
    return distinct


def _is_copy(a: Source, b: Source) -> bool:
    if a.rows[0].get(SOURCE) == b.rows[0].get(SOURCE):
        return False
    return a.doi.lower() == b.doi.lower() if a.doi and b.doi else len(a.rows) > 1
