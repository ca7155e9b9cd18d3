"""Many objects at once, as copies of one that the ordinary reader made."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import repeat
from typing import Any, TypeVar, cast

from ..binding import Binding
from ..model import Field, Model
from ..node import Node
from ..parsing import Element
from ..reader import Reader, new
from ..values import DOUBLE, INTEGER
from .shapes import Shape

N = TypeVar("N", bound=Node)
Column = Sequence[bytes]


class IrregularError(Exception):
    """The short cut cannot vouch for its result."""


def is_plain_number(field: Field) -> bool:
    return field.type in (INTEGER, DOUBLE) and not (field.keeps_spelling or field.fixed)


class Stencil:
    """One object of a sample row. Each of the sample's numbers tells the column that it is from."""

    def __init__(self, binding: Binding, sample: Node, columns_used: list[int]) -> None:
        model = binding.models[type(sample)]
        self._cls = model.cls
        self._constants: list[tuple[str, object]] = [("xml_extras", None)]
        self._single: list[tuple[str, Stencil | _Number]] = []
        self._lists: list[tuple[str, list[Stencil | _Number]]] = []
        if model.named:
            self._constants.append(("xml_name", getattr(sample, "xml_name")))  # noqa: B009

        def part(field: Field, value: object) -> Stencil | _Number:
            if isinstance(value, Node):
                return Stencil(binding, value, columns_used)
            if not is_plain_number(field):
                raise IrregularError
            columns_used.append(int(cast("float", value)) - 1)
            return _Number(columns_used[-1], _integers if field.type is INTEGER else _floats)

        for field in model.fields:
            held = getattr(sample, field.name)
            if held is None:
                self._constants.append((field.name, None))
            elif field.repeated:
                self._lists.append((field.name, [part(field, value) for value in held]))
            else:
                self._single.append((field.name, part(field, held)))

    def copies(self, columns: Sequence[Column]) -> list[Any]:
        """One for each row. Setting a field in all at once keeps the loops out of Python."""
        count = len(columns[0])
        items = list(map(new, repeat(self._cls, count)))
        for name, value in self._constants:
            _exhaust(map(setattr, items, repeat(name), repeat(value)))
        for name, part in self._single:
            _exhaust(map(setattr, items, repeat(name), part.copies(columns)))
        for name, parts in self._lists:
            if parts:
                lists = map(list, zip(*[part.copies(columns) for part in parts], strict=True))
                _exhaust(map(setattr, items, repeat(name), lists))
            else:
                _exhaust(map(setattr, items, repeat(name), map(list.copy, repeat(_EMPTY))))
        return items


_EMPTY: list[object] = []
_exhaust = deque[object](maxlen=0).extend


class _Number:
    def __init__(self, column: int, parse: Callable[[Column], Iterable[object]]) -> None:
        self._column = column
        self._parse = parse

    def copies(self, columns: Sequence[Column]) -> Iterable[object]:
        try:
            return self._parse(columns[self._column])
        except ValueError:
            raise IrregularError from None


def _floats(texts: Column) -> list[float]:
    numbers = list(map(float, texts))
    if not math.isfinite(sum(numbers)):
        raise ValueError
    return numbers


def _integers(texts: Column) -> Iterable[int]:
    """Few of them differ, and a look-up is faster than parsing."""
    return map({text: int(text) for text in set(texts)}.__getitem__, texts)


class _SampleReader(Reader):
    def resume(self, item: N, element: Element, child: Element | None) -> N:
        raise IrregularError


@lru_cache(maxsize=512)
def stencil(
    binding: Binding, namespace: str, model: Model, row_namespace: str, shape: Shape
) -> Stencil:
    """Raises unless generated readers take the whole sample, and put each number in one field."""
    sample = _SampleReader(binding, namespace).read(shape.sample(row_namespace), model.cls)
    columns_used: list[int] = []
    made = Stencil(binding, sample, columns_used)
    if sorted(columns_used) != list(range(shape.width)):
        raise IrregularError
    return made
