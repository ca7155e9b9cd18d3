"""A formula as a tree, and its value on numpy arrays. It knows no notation.

>>> tree = Call("add", (Number(1.0), Call("power", (Symbol("x"), Number(2.0)))))
>>> evaluate(tree, {"x": [2.0, 3.0]}).tolist()
[5.0, 10.0]

A node checks itself when it is built, so a tree that exists is safe to walk by recursion.
`add` and `multiply` take any number of arguments, which keeps a long formula shallow.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ...runtime.errors import ChemSchemaError
from ...runtime.problems import quote
from ...runtime.wording import plural
from .functions import FUNCTIONS, Array

MAX_DEPTH = 100
"""Levels of a tree. Real formulas stay under 20."""

MAX_TERMS = 100_000
"""Terms of all sums and products in one evaluation, nested ones multiplied out."""

MAX_OPERATIONS = 1_000_000
"""Nodes in all of those terms together."""

IndexedValues: TypeAlias = Mapping[str, Mapping[tuple[int, ...], ArrayLike]]
"""Values by symbol and then by indexes: `{"a": {(1,): 0.5, (2,): 0.25}}`."""


class ExpressionError(ChemSchemaError):
    """A formula is malformed, is past a limit, or lacks a value."""


@dataclass(frozen=True, slots=True)
class _Node:
    depth: int = field(default=1, init=False, repr=False, compare=False)
    size: int = field(default=1, init=False, repr=False, compare=False)

    def _measure(self, *children: Expression) -> None:
        depth = 1 + max((child.depth for child in children), default=0)
        if depth > MAX_DEPTH:
            raise ExpressionError(f"the formula is nested deeper than the limit of {MAX_DEPTH}")
        object.__setattr__(self, "depth", depth)
        object.__setattr__(self, "size", 1 + sum(child.size for child in children))


@dataclass(frozen=True, slots=True)
class Number(_Node):
    value: float


@dataclass(frozen=True, slots=True)
class Symbol(_Node):
    name: str


@dataclass(frozen=True, slots=True)
class Indexed(_Node):
    """One element of a vector or matrix, such as a[i]."""

    name: str
    indexes: tuple[Expression, ...]

    def __post_init__(self) -> None:
        self._measure(*self.indexes)


@dataclass(frozen=True, slots=True)
class Call(_Node):
    """An operator or a function, by its name in `FUNCTIONS`."""

    function: str
    arguments: tuple[Expression, ...]

    def __post_init__(self) -> None:
        known = FUNCTIONS.get(self.function)
        if known is None:
            raise ExpressionError(f"unknown function {quote(self.function)}")
        count = len(self.arguments)
        if (count < 1) if known.arity is None else (count != known.arity):
            wanted = plural(known.arity, "argument") if known.arity else "at least 1 argument"
            raise ExpressionError(f"{self.function} takes {wanted}, not {count}")
        self._measure(*self.arguments)


@dataclass(frozen=True, slots=True)
class Sum(_Node):
    """The sum, or the product, of `term` for `index` from `first` to `last`, both included."""

    index: str
    first: Expression
    last: Expression
    term: Expression
    is_product: bool = False

    def __post_init__(self) -> None:
        self._measure(self.first, self.last, self.term)


@dataclass(frozen=True, slots=True)
class Vector(_Node):
    """Elements counted from 1. It is a number only with the `index` that selects one of them."""

    elements: tuple[Expression, ...]
    index: Expression | None = None

    def __post_init__(self) -> None:
        self._measure(*self.elements, *filter(None, [self.index]))


Expression: TypeAlias = Number | Symbol | Indexed | Call | Sum | Vector


def free_symbols(expression: Expression) -> tuple[str, ...]:
    """The symbols that need a value, plain or indexed, in the order in which they first occur."""
    symbols: dict[str, None] = {}

    def visit(node: Expression, bound: frozenset[str]) -> None:
        if isinstance(node, Symbol) and node.name not in bound:
            symbols[node.name] = None
        elif isinstance(node, Indexed):
            symbols[node.name] = None
            for index in node.indexes:
                visit(index, bound)
        elif isinstance(node, Call):
            for argument in node.arguments:
                visit(argument, bound)
        elif isinstance(node, Sum):
            visit(node.first, bound)
            visit(node.last, bound)
            visit(node.term, bound | {node.index})
        elif isinstance(node, Vector):
            for part in (*node.elements, *filter(None, [node.index])):
                visit(part, bound)

    visit(expression, frozenset())
    return tuple(symbols)


def evaluate(
    expression: Expression,
    values: Mapping[str, ArrayLike],
    indexed: IndexedValues | None = None,
    where: Iterable[tuple[str, Expression]] = (),
) -> Array:
    """The value of a formula, in the shape that all of `values` broadcast to.

    `where` defines further symbols and vectors, each in terms of those before it.
    Where the formula is undefined the value is NaN or infinite, without a warning: the caller
    knows what to call it.
    """
    try:
        arrays = {name: np.asarray(value, dtype=np.float64) for name, value in values.items()}
        shape = np.broadcast_shapes(*{array.shape for array in arrays.values()})
    except (TypeError, ValueError, OverflowError) as error:
        raise ExpressionError(f"the values are not numbers of matching shapes: {error}") from error
    with np.errstate(all="ignore"):
        evaluation = _Evaluation(arrays, indexed or {})
        for name, definition in where:
            evaluation.define(name, definition)
        result = evaluation.value(expression)
    return result * np.ones(shape) if shape else np.array(result, dtype=np.float64)


class _Evaluation:
    def __init__(self, values: dict[str, Array], indexed: IndexedValues) -> None:
        self._values = values
        self._indexed = dict(indexed)
        self._terms = 0
        self._operations = 0
        self._repeats = 1

    def define(self, name: str, node: Expression) -> None:
        if isinstance(node, Vector) and node.index is None:
            self._indexed[name] = {(i,): self.value(e) for i, e in enumerate(node.elements, 1)}
        else:
            self._values[name] = self.value(node)

    def value(self, node: Expression) -> Array:
        if isinstance(node, Number):
            return np.asarray(node.value, dtype=np.float64)
        if isinstance(node, Symbol):
            if node.name not in self._values:
                raise ExpressionError(f"no value for {quote(node.name)}")
            return self._values[node.name]
        if isinstance(node, Indexed):
            return self._element(node)
        if isinstance(node, Sum):
            return self._sum(node)
        if isinstance(node, Vector):
            return self._selected(node)
        function = FUNCTIONS[node.function]
        if function.arity is not None:
            return function.compute(*[self.value(argument) for argument in node.arguments])
        result = self.value(node.arguments[0])
        for argument in node.arguments[1:]:
            result = function.compute(result, self.value(argument))
        return result

    def _element(self, node: Indexed) -> Array:
        role = f"an index of {quote(node.name)}"
        key = tuple(self._whole_number(index, role) for index in node.indexes)
        elements = self._indexed.get(node.name, {})
        if key not in elements:
            raise ExpressionError(f"no value for {quote(f'{node.name}{list(key)}')}")
        return np.asarray(elements[key], dtype=np.float64)

    def _selected(self, node: Vector) -> Array:
        if node.index is None:
            raise ExpressionError("a vector stands where a number is expected")
        index = self._whole_number(node.index, "the index of a vector")
        if not 1 <= index <= len(node.elements):
            raise ExpressionError(f"a vector of {len(node.elements)} has no element {index}")
        return self.value(node.elements[index - 1])

    def _whole_number(self, node: Expression, role: str) -> int:
        value = self.value(node)
        if value.size != 1 or not float(value.item()).is_integer():
            given = value.item() if value.size == 1 else "an array"
            raise ExpressionError(f"{role} must be one whole number, not {given}")
        return int(value.item())

    def _sum(self, node: Sum) -> Array:
        first = self._whole_number(node.first, "the limit of a sum")
        last = self._whole_number(node.last, "the limit of a sum")
        count = max(0, last - first + 1)
        self._charge(count, node.term.size)
        outer_values, outer_repeats = self._values, self._repeats
        self._values, self._repeats = dict(outer_values), outer_repeats * count
        total: Array = np.asarray(float(node.is_product))
        for index in range(first, last + 1):
            self._values[node.index] = np.asarray(float(index))
            term = self.value(node.term)
            total = total * term if node.is_product else total + term
        self._values, self._repeats = outer_values, outer_repeats
        return total

    def _charge(self, count: int, size: int) -> None:
        """Refuse before the work is done: a sum will recur for every term of those round it."""
        self._terms += count
        self._operations += count * size
        if max(self._terms, self._repeats * count) > MAX_TERMS:
            raise ExpressionError(f"the sums have more terms than the limit of {MAX_TERMS:,}")
        if max(self._operations, self._repeats * count * size) > MAX_OPERATIONS:
            raise ExpressionError(
                f"the sums take more operations than the limit of {MAX_OPERATIONS:,}"
            )
