"""Reading an abridged tree, and putting the rows in the places of their stand-ins."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import Any, TypeVar

from ..binding import Binding
from ..model import Field
from ..node import Node
from ..parsing import Element, split_tag
from ..reader import Reader
from ..reading.misplaced import MisplacedData
from .cutting import MARK, Abridged
from .shapes import Shape
from .stencils import IrregularError, stencil

N = TypeVar("N", bound=Node)


class _WithoutRows(MisplacedData):
    def _cells_below(self, parent: Element) -> set[str]:
        raise IrregularError  # The rows that tell the names of the cells have been cut out.


class AbridgedReader(Reader):
    """Gives what a `Reader` gives for the whole tree, or raises `IrregularError`."""

    def __init__(
        self, binding: Binding, namespace: str, parsed: Abridged, *, expects_attributes: bool
    ) -> None:
        super().__init__(
            binding, namespace, parsed.with_blanks, expects_attributes=expects_attributes
        )
        self._parsed = parsed
        self._stand_ins: dict[int, tuple[Node, Element]] = {}
        """By the number of their run."""
        self._irregular: set[Element] = set()

    @cached_property
    def _misplaced(self) -> MisplacedData:
        return _WithoutRows(self.binding)

    def resume(self, item: N, element: Element, child: Element | None) -> N:
        if (text := element.text) and text.startswith(MARK):
            self._stand_ins[int(text[len(MARK) :])] = item, element
            return item
        self._irregular.add(element)
        return super().resume(item, element, child)

    def read_root(self, root: Element, cls: type[N], declared: Field | None = None) -> N:
        document = super().read_root(root, cls, declared)
        self._check_surroundings()
        rows = self._rows()
        classes = frozenset(type(item) for item, _ in self._stand_ins.values())
        for items in _lists_of(self.binding, classes, document):
            restored: list[Node] = []
            for item in items:
                restored += rows.pop(id(item)) if id(item) in rows else [item]
            items[:] = restored
        if rows:
            raise IrregularError
        return document

    def _check_surroundings(self) -> None:
        """Only a generated reader is sure to treat many rows as it treats one."""
        # One may have stood in a comment, or in an element that the schema does not know.
        if len(self._stand_ins) != len(self._parsed.runs):
            raise IrregularError
        if not self._irregular:
            return
        stand_ins = [element for _, element in self._stand_ins.values()]
        if not self._irregular.isdisjoint(element.getparent() for element in stand_ins):
            raise IrregularError
        # The path of a problem in a row counts the rows before it.
        tags = {str(element.tag) for element in stand_ins}
        for element in self._irregular:
            if element.tag in tags or next(element.iterancestors(*tags), None) is not None:
                raise IrregularError

    def _rows(self) -> dict[int, list[Node]]:
        """The objects of each run, by the id of its stand-in."""
        built: dict[Shape, tuple[tuple[type[Node], object], list[Node]]] = {}
        rows: dict[int, list[Node]] = {}
        for number, (item, element) in self._stand_ins.items():
            kind = type(item), element.tag
            rows[id(item)] = run = []
            for shape, start, stop in self._parsed.runs[number].stretches:
                if shape not in built:
                    built[shape] = kind, self._build(shape, type(item), element)
                built_kind, objects = built[shape]
                if built_kind != kind:
                    raise IrregularError
                run += objects[start:stop]
        return rows

    def _build(self, shape: Shape, cls: type[Node], stand_in: Element) -> list[Node]:
        row_namespace = split_tag(str(stand_in.tag))[0]
        model = self.binding.models[cls]
        made = stencil(self.binding, self.dialect.namespace, model, row_namespace, shape)
        return made.copies(list(zip(*self._parsed.numbers.pop(shape), strict=True)))


def _lists_of(binding: Binding, classes: frozenset[type[Node]], root: Node) -> Iterator[list[Any]]:
    """The lists in a document that are declared to hold one of these classes."""
    ways = _ways_to(binding, classes)
    pending = [root]
    while pending:
        node = pending.pop()
        for field in ways.get(type(node), ()):
            held: Any = getattr(node, field.name, ())  # A stand-in's fields are not set.
            if field.repeated and field.type in classes:
                yield held
            else:
                pending += held if field.repeated else (held,)


@lru_cache(maxsize=64)
def _ways_to(binding: Binding, classes: frozenset[type[Node]]) -> dict[type[Node], list[Field]]:
    """For each class, the fields below which one of `classes` may stand."""
    ways: dict[type[Node], list[Field]] = {}
    while True:
        goals = {*classes, *ways}
        wider = {
            cls: fields
            for cls, model in binding.models.items()
            if (fields := [field for field in model.fields if field.type in goals])
        }
        if wider == ways:
            return ways
        ways = wider
