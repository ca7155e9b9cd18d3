"""A document's tree with one stand-in for each run of rows."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from ..binding import Binding
from ..errors import ReadError
from ..model import Field
from ..parsing import ParsedXml, without_lead
from ..text.decoding import Text
from .shapes import Shape, shape_at
from .stencils import is_plain_number

SMALLEST_TEXT = 8000
"""In bytes. Below this the short cut costs as much as it saves."""
_MOST_LOOKS = 64
"""How often one document may ask for a new shape, which is slow."""

MARK = os.urandom(8).hex()
"""Starts the text of a stand-in. No file can foresee it."""

Numbers = dict[Shape, list[tuple[bytes, ...]]]


@dataclass(slots=True)
class Run:
    """Rows with only blanks between them."""

    start: int
    end: int
    stretches: list[tuple[Shape, int, int]]
    """In order: a shape, and a range of the document's rows of that shape."""


class Abridged(ParsedXml):
    """All elements but the rows are as in the whole tree, and on the same lines."""

    def __init__(self, text: Text, runs: list[Run], numbers: Numbers) -> None:
        self.runs = runs
        self.numbers = numbers
        self._text = text
        super().__init__(replace(text, utf8=_with_stand_ins(text.utf8, runs)))

    @cached_property
    def _whole(self) -> ParsedXml:
        return ParsedXml(self._text)

    @property
    def whole_data(self) -> bytes:
        return without_lead(self._text.utf8, [])

    def whole(self) -> ParsedXml:
        return self._whole

    def _repair(self) -> bool:
        return False


def parse(text: Text, bindings: Iterable[Binding]) -> ParsedXml:
    """The tree for a plain read with one of these bindings; abridged where that pays."""
    data = text.utf8
    if len(data) >= SMALLEST_TEXT and (search := _search_for_rows(tuple(bindings))):
        runs, numbers = _find_runs(data, search)
        # A DTD's entities and defaults could reach into the rows.
        if runs and data.find(b"<!DOCTYPE", 0, runs[0].start) < 0:
            with suppress(ReadError):
                return Abridged(text, runs, numbers)
    return ParsedXml(text)


_Search = Callable[[bytes, int], "re.Match[bytes] | None"]


def _find_runs(data: bytes, search: _Search) -> tuple[list[Run], Numbers]:
    runs: list[Run] = []
    numbers: Numbers = {}
    shapes: list[Shape] = []
    position = looks = 0
    while tag := search(data, position):
        start = tag.start()
        for shape in shapes:
            if row := shape.match(data, start):
                break
        else:
            if (looks := looks + 1) > _MOST_LOOKS:
                break
            row_shape = shape_at(data, start, tag[0])
            if row_shape is None or (row := row_shape.match(data, start)) is None:
                position = tag.end()
                continue
            shape = row_shape
            shapes.insert(0, shape)
            numbers[shape] = []
        rows, match = numbers[shape], shape.match
        first = len(rows)
        while row:
            rows.append(row.groups())
            row = match(data, position := row.end())
        if runs and runs[-1].end == start and runs[-1].stretches[0][0].start_tag == tag[0]:
            runs[-1].end = position
            runs[-1].stretches.append((shape, first, len(rows)))
        else:
            runs.append(Run(start, position, [(shape, first, len(rows))]))
    return runs, numbers


def _with_stand_ins(data: bytes, runs: list[Run]) -> bytes:
    """A stand-in has stray text, so a generated reader hands it to the general one."""
    pieces: list[bytes] = []
    mark, position = MARK.encode(), 0
    for number, run in enumerate(runs):
        tag = run.stretches[0][0].start_tag
        line_ends = b"\n" * data.count(b"\n", run.start, run.end)
        pieces += (
            data[position : run.start],
            b"%b%b%d%b</%b" % (tag, mark, number, line_ends, tag[1:]),
        )
        position = run.end
    return b"".join([*pieces, data[position:]])


@lru_cache(maxsize=64)
def _search_for_rows(bindings: tuple[Binding, ...]) -> _Search | None:
    names = sorted({field.local_name for binding in bindings for field in _row_fields(binding)})
    choice = "|".join(map(re.escape, names))
    return re.compile(f"<(?:{choice})>".encode()).search if names else None


def _row_fields(binding: Binding) -> list[Field]:
    """The outermost repeated elements that hold a list, and only numbers. A guess is enough."""

    def inside(field: Field) -> list[Field]:
        model = binding.models.get(field.type) if isinstance(field.type, type) else None
        return [f for f in model.fields if f.kind != "attribute" or f.required] if model else []

    def all_inside(field: Field) -> set[Field]:
        row_fields, pending = set[Field](), inside(field)
        while pending:
            if (own := pending.pop()) not in row_fields:
                row_fields.add(own)
                pending += inside(own)
        return row_fields

    def holds_only_numbers(field: Field) -> bool:
        return all(isinstance(f.type, type) or is_plain_number(f) for f in all_inside(field))

    fields = [field for model in binding.models.values() for field in model.fields]
    lists = [f for f in fields if f.repeated and any(own.repeated for own in inside(f))]
    rows = [field for field in lists if field.kind == "element" and holds_only_numbers(field)]
    nested = {own for field in rows for own in all_inside(field)}
    return [field for field in rows if field not in nested]
