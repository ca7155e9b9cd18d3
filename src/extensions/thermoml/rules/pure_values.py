"""Two values of one property of a pure compound, at one state, that cannot both be right."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from math import hypot, isfinite
from typing import NamedTuple

from ....runtime.problems import quote
from ....runtime.reading.places import Finding
from ....runtime.wording import and_more
from ..data.assessments import Assessments
from ..data.blocks import Block, Column
from ..data.points import stated

_FAR = 10
"""In standard uncertainties of the difference."""
_LEAST_SHARE = 0.01
"""Stated uncertainties often leave out the purity of a sample, which accounts for less."""
_REFERENCE = ("e_standard_state", "e_ref_state_type", "n_ref_temp", "n_ref_pressure")


class _Value(NamedTuple):
    block: Block
    column: Column
    point: int

    @property
    def number(self) -> float:
        return self.column.values[self.point] or 0.0

    @property
    def uncertainty(self) -> float | None:
        return Assessments(self.column).preferred(self.column.cells[self.point]).standard


def is_pure(block: Block) -> bool:
    return len(block.components) == 1 and not block.reaction and not block.auxiliaries


def findings(blocks: Sequence[Block]) -> Iterator[Finding]:
    by_quantity: defaultdict[Hashable, list[tuple[Block, Column]]] = defaultdict(list)
    for block in filter(is_pure, blocks):
        for column in block.properties:
            if column.name and column.is_direct and column.origin != "predicted":
                by_quantity[_quantity(block, column)].append((block, column))
    for columns in by_quantity.values():
        conflicts = list(_conflicts(columns))
        if conflicts:
            yield _finding(*conflicts[0], others=len(conflicts) - 1)


def _conditions(block: Block) -> list[Column]:
    return sorted(block.variables + block.constraints, key=lambda each: each.name or "")


def _quantity(block: Block, column: Column) -> Hashable:
    """What must be the same for two values to be compared."""
    (component,) = block.components
    return (
        id(component.compound or component),
        column.name,
        column.unit.text,
        frozenset(map(str, column.phases)),
        frozenset(map(str, block.phases)),
        tuple([(each.name, each.unit.text) for each in _conditions(block)]),
        tuple([getattr(column.node, field, None) for field in _REFERENCE]),
    )


def _conflicts(columns: Sequence[tuple[Block, Column]]) -> Iterator[tuple[_Value, _Value]]:
    """Each value that is far from the first one at its state, after that one."""
    firsts: dict[tuple[float | None, ...], tuple[Block, Column, int]] = {}
    for block, column in columns:
        settings = [each.values for each in _conditions(block)]
        for point, value in stated(column.values):
            state = tuple([each[point] for each in settings])
            if None in state or not isfinite(value):
                continue
            here = block, column, point
            first = firsts.setdefault(state, here)
            if first is not here and _are_far_apart(_Value(*first), _Value(*here)):
                yield _Value(*first), _Value(*here)


def _are_far_apart(one: _Value, other: _Value) -> bool:
    difference = abs(one.number - other.number)
    if difference <= _LEAST_SHARE * abs(one.number):
        return False
    known = list(filter(None, (one.uncertainty, other.uncertainty)))
    # Where only one has an uncertainty, the other is taken to have the same.
    return bool(known) and difference > _FAR * hypot(known[0], known[-1])


def _finding(first: _Value, second: _Value, others: int) -> Finding:
    block, column, point = second
    state = ", ".join(
        f"{each.name} {each.values[point]:g}{unit_suffix(each)}" for each in _conditions(block)
    )
    place = f" at {state}" if state else ""
    message = (
        f"{column.name} of {quote(block.components[0].name)}{place} is {_described(second)} here,"
        f" but {_described(first)} at point {first.point + 1} of data set {first.block.position}"
        f"{and_more(others)}"
    )
    return Finding("warning", "conflicting-values", message, column.cells[point], "n_prop_value")


def _described(value: _Value) -> str:
    spread = f" +/- {value.uncertainty:.2g}" if value.uncertainty else ""
    return f"{value.number:g}{spread}{unit_suffix(value.column)}"


def unit_suffix(column: Column) -> str:
    """What follows a number in a message."""
    return "" if column.unit.text in (None, "1") else f" {column.unit.text}"
