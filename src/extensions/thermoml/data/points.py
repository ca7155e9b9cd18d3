"""Sorting the values in a block's points into columns, by their numbers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from operator import attrgetter
from typing import Any, Generic, NamedTuple, TypeVar

from ....runtime.node import Node
from ....runtime.reading.places import Finding
from .fields import Number, number

T = TypeVar("T")
V = TypeVar("V", bound=Node)

_ELEMENTS = {"n_prop": ("nPropNumber", "property"), "n_var": ("nVarNumber", "variable")}
_MOST_UNDECLARED = 100


class Sparse(Sequence[T | None]):
    """A column of an irregular block. Many properties with a few points each must stay small."""

    __slots__ = ("held", "size")

    def __init__(self, size: int, held: Mapping[int, T]) -> None:
        self.size, self.held = size, held

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, point: Any) -> Any:
        return self.held.get(range(self.size)[point])

    def __iter__(self) -> Iterator[T | None]:
        return map(self.held.get, range(self.size))


def stated(column: Sequence[T | None]) -> Iterable[tuple[int, T]]:
    """Each point that has an entry, with that entry."""
    if isinstance(column, Sparse):
        return column.held.items()
    return [(point, entry) for point, entry in enumerate(column) if entry is not None]


def present(column: Sequence[T | None]) -> list[T]:
    """The entries alone."""
    if isinstance(column, Sparse):
        return list(column.held.values())
    return [entry for entry in column if entry is not None]


def values_of(cells: Sequence[Any], value: Callable[[Any], float | None]) -> Sequence[float | None]:
    """The numbers in a column of a `Layout`."""
    if not isinstance(cells, Sparse):
        return list(map(value, cells))
    pairs = ((point, value(cell)) for point, cell in cells.held.items())
    return Sparse(
        cells.size, {point: cell_value for point, cell_value in pairs if cell_value is not None}
    )


class Layout(NamedTuple, Generic[V]):
    cells: list[V]
    """All value elements, in document order."""
    places: list[tuple[int, int]] | None
    """The point and column of each. None if there is one column, and one value at each point."""
    columns: list[Sequence[V | None]]
    """For each column, its element at each point."""
    undeclared: list[Number]
    """The numbers that nothing declares. Their columns follow the declared ones."""


def arrange(
    declared: Sequence[tuple[Number, Node]],
    points: Sequence[Sequence[V]],
    prefix: str,
    findings: list[Finding],
) -> Layout[V]:
    """`declared` has the number and element of each property ("n_prop") or variable ("n_var")."""
    field = f"{prefix}_number"
    numbers = [own for own, _ in declared]
    width = len(numbers)
    if not width and not any(points):
        return Layout([], [], [], [])
    cells = list(chain.from_iterable(points))
    cell_numbers = list(map(attrgetter(field), cells))
    if None in cell_numbers:
        cell_numbers = [number(cell, field) for cell in cells]
    if width > 1 and len(set(numbers)) < width:
        element, role = _ELEMENTS[prefix]
        seen: set[Number] = set()
        for own, node in declared:
            if own in seen:
                message = f"more than one {role} has {element} {own!r:.40}"
                findings.append(Finding("error", "repeated-number", message, node, field))
            seen.add(own)

    # Nearly always each point lists all values in the declared order.
    if set(map(len, points)) <= {width} and cell_numbers == numbers * len(points):
        if width == 1:
            return Layout(cells, None, [cells], [])
        places = [divmod(at, width) for at in range(len(cells))] if prefix == "n_prop" else []
        return Layout(cells, places, [cells[column::width] for column in range(width)], [])
    return _arrange_singly(numbers, points, prefix, findings)


def _arrange_singly(
    numbers: Sequence[Number], points: Sequence[Sequence[V]], prefix: str, findings: list[Finding]
) -> Layout[V]:
    field, (element, role) = f"{prefix}_number", _ELEMENTS[prefix]
    counts = Counter(numbers)
    column_of = {own: column for column, own in enumerate(numbers) if counts[own] == 1}
    columns: list[dict[int, V]] = [{} for _ in numbers]
    undeclared: list[Number] = []
    places: list[tuple[int, int]] = []
    for point, cells in enumerate(points):
        firsts: dict[int, V] = {}
        for cell in cells:
            own = number(cell, field)
            if own not in column_of:
                if own not in counts:
                    message = f"no {role} has {element} {own!r:.40}"
                    findings.append(Finding("error", "dangling-reference", message, cell, field))
                # Past the limit they share a column, lest each point add one.
                if len(undeclared) < _MOST_UNDECLARED:
                    undeclared.append(own)
                    columns.append({})
                column_of[own] = len(columns) - 1
            column = column_of[own]
            places.append((point, column))
            first = firsts.setdefault(column, cell)
            if first is cell:
                columns[column][point] = cell
            else:
                message = f"point {point + 1} has more than one value for {element} {own!r:.40}"
                findings.append(Finding("error", "repeated-number", message, cell, field))
                if first != cell:
                    columns[column].pop(point, None)
    sparse: list[Sequence[V | None]] = [Sparse(len(points), held) for held in columns]
    return Layout(list(chain.from_iterable(points)), places, sparse, undeclared)
