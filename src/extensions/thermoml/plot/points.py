"""The rows of a table of `lle`, `sle` or `ternary-vle` as arrays, for drawing."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias, TypeVar

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ...common.plotting import drawable, label
from ..data.uncertainty import Floats
from ..table.systems import System, systems
from . import style
from .papers import shared_systems, sources

Rows: TypeAlias = NDArray[np.intp]
Symbol: TypeAlias = Literal["T", "p"]
K = TypeVar("K", bound=Hashable)

QUANTITIES: dict[Symbol, tuple[str, str]] = {"T": ("Temperature", "K"), "p": ("Pressure", "kPa")}
_WAVERING = {"T": 0.5, "p": 0.02}
"""How far the points of one isotherm (in K) or isobar (in ln p) may lie apart."""
_MOST_LEVELS = 10


class Diagram(NamedTuple):
    rows: Rows
    draw: style.Panel


class Curve(NamedTuple):
    """The points that share an entry in a legend."""

    rows: Rows
    label: str | None
    colour: str
    marker: str


@dataclass(frozen=True, slots=True)
class Condition:
    """What tells one curve of a paper from its others."""

    text: str = ""
    rank: float = 0.0


class Points:
    def __init__(self, table: pa.Table) -> None:
        self.table = table
        as_named, self.systems = shared_systems(table)
        """Each row's, with the same names and order in all papers."""
        self.papers = sources(table)
        self._has_papers = len(set(self.papers)) > 1
        self._is_predicted = [each == "predicted" for each in table["origin"].to_pylist()]
        self.state = {"T": self._numbers("temperature_K"), "p": self._numbers("pressure_kPa")}
        in_columns, indices = systems(table)
        self._columns = np.tile(np.arange(max(map(len, in_columns), default=0)), (len(table), 1))
        for row, (system, at) in enumerate(zip(as_named, indices.tolist(), strict=True)):
            if system != in_columns[at]:
                self._columns[row, : len(system)] = list(map(in_columns[at].index, system))

    def fractions(self, pattern: str) -> Floats:
        """Of the columns that a pattern such as "x_{}_a" names, in the order of `systems`."""
        names = (pattern.format(n + 1) for n in range(self._columns.shape[1]))
        by_column = np.column_stack([self._numbers(name) for name in names])
        return np.take_along_axis(by_column, self._columns, axis=1)

    def positions(self, name: str) -> list[int | None]:
        """For each row, where the component that this column names stands in `systems`."""
        count = self._columns.shape[1]
        components = (self.table[f"component_{n + 1}"].to_pylist() for n in range(count))
        rows = zip(self.table[name].to_pylist(), self._columns.tolist(), *components, strict=True)
        return [
            columns.index(names.index(wanted)) if wanted and wanted in names else None
            for wanted, columns, *names in rows
        ]

    def by_system(self) -> dict[System, Rows]:
        return grouped(range(len(self.table)), self.systems.__getitem__)

    def levels(self, rows: Rows, symbol: Symbol) -> list[Rows]:
        """The rows of each isotherm or isobar, from the lowest. Those that lack it come first."""
        with np.errstate(all="ignore"):
            values = self.state[symbol][rows]
            values = np.nan_to_num(np.log(values) if symbol == "p" else values, nan=-1e3)
        return [rows[at] for at in clusters(values, _WAVERING[symbol])]

    def level_conditions(self, rows: Rows, symbol: Symbol) -> dict[int, Condition]:
        """For each row its isotherm or isobar; if there are too many, the range of all."""
        levels = self.levels(rows, symbol)
        return {
            row: Condition(self.span(level, symbol), rank)
            for rank, level in enumerate(levels if len(levels) <= _MOST_LEVELS else [rows])
            for row in level.tolist()
        }

    def span(self, rows: Rows, symbol: Symbol) -> str:
        """Such as "298.15 to 318.15 K"; empty if no row states it."""
        values = self.state[symbol][rows]
        known = values[~np.isnan(values)]
        return style.span(known, QUANTITIES[symbol][1]) if len(known) else ""

    def curves(
        self, rows: Rows, condition: Callable[[int], Condition] = lambda _: Condition()
    ) -> list[Curve]:
        """One for each condition, paper and origin. Each paper has its marker."""
        papers = list(dict.fromkeys(self.papers[row] for row in rows.tolist()))
        groups = grouped(
            rows.tolist(), lambda row: (condition(row), self.papers[row], self._is_predicted[row])
        )
        curves = []
        for position, key in enumerate(sorted(groups, key=lambda key: key[0].rank)):
            shared, paper, is_predicted = key
            name = ", ".join(filter(None, (shared.text, paper if self._has_papers else "")))
            marker = style.marker(papers.index(paper) if len(papers) > 1 else position // 10)
            if is_predicted:
                name, marker = style.PREDICTED + (name or paper), style.PREDICTED_MARKER
            shown = label(name, 40) if name and position < style.MOST_LEGEND_ENTRIES else None
            curves.append(Curve(groups[key], shown, style.colour(position), marker))
        return curves

    def richest_first(self, diagrams: Iterable[Diagram]) -> list[style.Panel]:
        """First those that the most papers have a part in."""

        def richness(diagram: Diagram) -> tuple[int, int]:
            return len({self.papers[row] for row in diagram.rows.tolist()}), len(diagram.rows)

        return [each.draw for each in sorted(diagrams, key=richness, reverse=True)]

    def _numbers(self, name: str) -> Floats:
        return drawable(self.table[name].to_numpy())


def grouped(rows: Iterable[int], key: Callable[[int], K]) -> dict[K, Rows]:
    groups: defaultdict[K, list[int]] = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return {each: np.array(members, np.intp) for each, members in groups.items()}


def clusters(values: Floats, width: float) -> list[Rows]:
    """The positions of the values in each stretch of this width, from the lowest."""
    order = np.argsort(values, kind="stable")
    starts, lowest = [], values[order[0]]
    for at, value in enumerate(values[order].tolist()):
        if value - lowest > width:
            starts.append(at)
            lowest = value
    return np.split(order, starts)


def sections(levels: Sequence[Rows], least: int = 3) -> Iterator[Rows]:
    """Each level with enough rows for a diagram of its own, then all the others together."""
    yield from (level for level in levels if len(level) >= least)
    if few := [level for level in levels if len(level) < least]:
        yield np.concatenate(few)
