"""A walk through a file that reads what one kind of table needs. The rest is only parsed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from itertools import count, islice
from typing import BinaryIO, TypeVar, cast

from lxml import etree

from .....generated.xsams import classes as xs
from .....generated.xsams.binding import BINDING
from .....runtime.node import Node
from .....runtime.parsing import LAST_EXACT_LINE, Element, split_tag
from .....runtime.problems import Problem, counted, quote
from .....runtime.reader import Reader
from ...data.contents import AnyState, SpeciesEntry, tidy
from ...data.notices import notices
from ...data.versions import NAMESPACE_0_3, is_allowed_in_0_3, refuse_drafts
from ..catalogue import Catalogue
from ..kinds import Item, Kind
from .growing_tree import GrowingTree

N = TypeVar("N", bound=Node)
Opener = Callable[[], AbstractContextManager[BinaryIO]]

_ID_ATTRIBUTES = ("id", "stateID", "speciesID")
_REFERS_TO_A_METHOD = etree.XPath("boolean(.//@methodRef)")
_STATE_CLASSES = {"AtomicState": xs.AtomicState, "MolecularState": xs.MolecularState}
_STATE_PATHS = {"atom": ("Isotope", "Ion", "AtomicState"), "molecule": ("MolecularState",)}
_PROCESSES: dict[str, dict[str, Item]] = {
    "radiative": {
        "radiative_transition": "lines",
        "absorption_cross_section": "spectra",
        "collision_induced_absorption_cross_section": "spectra",
    },
    "collisions": {"collisional_transition": "collisions"},
}


class Walk:
    _tree: GrowingTree
    _reader: Reader

    def __init__(self, open_file: Opener, name: str, kind: Kind, catalogue: Catalogue) -> None:
        self._open_file = open_file
        self._name = name
        self._kind = kind
        self._catalogue = catalogue
        self._of_whole_file: list[Problem] = []
        self._problem_count = 0
        self._first_problem: Problem | None = None
        self._has_noted_structure = False
        self._places = count()

    def items(self) -> Iterator[object]:
        """None, once the catalogue is full, and then the table's items.

        Items that come before something that they may refer to wait for a second pass. Most
        files without methods have none later either, so only items that name one wait for those.
        """
        holder = "species" if "states" in self._kind.items else "processes"
        seen: set[str] = set()
        has_begun = is_done = False
        items_given = 0
        with self._open_file() as file:
            root = self._start(file)
            if self._reader.dialect.namespace != BINDING.namespace:
                self._note(root, "namespace", f"is not in the namespace {BINDING.namespace}")
            for field, element in self._members(root, xs.XSAMSData):
                seen.add(field)
                if field in self._kind.parts or field == "methods":
                    self._take(field, element)
                elif field == holder and self._kind.items and seen.issuperset(self._kind.parts):
                    yield None
                    has_begun = is_done = True
                    for process, cls in self._processes(element):
                        if "methods" not in seen and _REFERS_TO_A_METHOD(process):
                            is_done = False
                            break
                        items_given += 1
                        yield self._read(process, cls)
            if "species" not in seen:
                self._note(root, "missing-element", "lacks the child Species")
            self._of_whole_file = [*notices(self._tree.outer_comments()), *self._tree.repairs]
        if not has_begun:
            yield None
        if not is_done and self._kind.items and holder in seen:
            # What lies before the first item that waited has been noted.
            self._has_noted_structure = has_begun
            yield from self._second_pass(holder, items_given)

    def problems(self) -> list[str]:
        """The count and the first, for a warning. It is complete after the last item."""
        first = next(iter(self._of_whole_file), self._first_problem)
        return [counted(self._problem_count + len(self._of_whole_file), first)] if first else []

    def _second_pass(self, holder: str, items_given: int) -> Iterator[object]:
        with self._open_file() as file:
            root = self._start(file)
            tag = self._reader.tags[holder.capitalize()]
            element = next(child for child in self._tree.children(root) if child.tag == tag)
            if holder == "processes":
                for process, cls in islice(self._processes(element), items_given, None):
                    self._has_noted_structure = False
                    yield self._read(process, cls)
                return
            self._has_noted_structure, self._places = True, count()
            for path, _, entry in self._entries(element):
                for place, state in self._states(entry, path):
                    yield place, self._state(state)

    def _start(self, file: BinaryIO) -> Element:
        self._tree = GrowingTree(file, self._name, "XSAMSData")
        root = self._tree.root
        refuse_drafts(root, self._name)
        self._reader = Reader(BINDING, split_tag(str(root.tag))[0])
        self._catalogue.is_version_0_3 = self._reader.dialect.namespace == NAMESPACE_0_3
        return root

    def _members(self, parent: Element, cls: type[Node]) -> Iterator[tuple[str, Element]]:
        """The children that `read` would put in fields, each after the field's name."""
        fields = self._reader.dialect.fields(BINDING.models[cls])[0]
        seen: set[str] = set()
        for child in self._tree.children(parent):
            field = fields.get(str(child.tag))
            if field is None:
                self._note(child, "unknown-element", "the schema has no such element here")
            elif field.name in seen and not field.repeated:
                cause = "may occur only once here; the first one counts"
                self._note(child, "repeated-element", cause)
            else:
                seen.add(field.name)
                yield field.name, child

    def _processes(self, processes: Element) -> Iterator[tuple[Element, type[Node]]]:
        for group, holder in self._members(processes, xs.Processes):
            cls = _class_of(xs.Processes, group)
            wanted = {
                field: _class_of(cls, field)
                for field, item in _PROCESSES.get(group, {}).items()
                if item in self._kind.items
            }
            for field, element in self._members(holder, cls) if wanted else ():
                if field in wanted:
                    yield self._tree.finish(element), wanted[field]

    def _take(self, part: str, holder: Element) -> None:
        if part == "species":
            for path, cls, entry in self._entries(holder):
                self._take_species(entry, path, cls)
            return
        cls = _class_of(xs.XSAMSData, part)
        for field, element in self._members(holder, cls):
            item = self._read(element, _class_of(cls, field))
            self._catalogue.add(cast("xs.Source | xs.Method | xs.Function | xs.Environment", item))

    def _entries(self, species: Element) -> Iterator[tuple[tuple[str, ...], type[Node], Element]]:
        """Each atom, molecule and so on, after the path from it to its states and its class."""
        for group, holder in self._members(species, xs.Species):
            cls = _class_of(xs.Species, group)
            for field, element in self._members(holder, cls):
                yield _STATE_PATHS.get(field, ()), _class_of(cls, field), element

    def _take_species(self, entry: Element, path: tuple[str, ...], cls: type[Node]) -> None:
        counts: Counter[int] = Counter()
        for place, state in self._states(entry, path):
            counts[place] += 1
            if self._kind.needs_states:
                owner = cast("Element", state.getparent()).get("speciesID")
                self._catalogue.add_state(self._state(state), tidy(owner))
        self._catalogue.add_species(cast("SpeciesEntry", self._read(entry, cls)), counts)

    def _states(self, parent: Element, path: tuple[str, ...]) -> Iterator[tuple[int, Element]]:
        """Take the states out one by one, since one molecule may have millions.

        Each comes after the place of its species among all species.
        """
        place = next(self._places) if len(path) < 2 else -1
        if not path:
            return
        wanted, is_last = self._reader.tags[path[0]], len(path) == 1
        for child in self._tree.children(parent, lambda child: not is_last or child.tag != wanted):
            if child.tag == wanted and is_last:
                yield place, child
            elif child.tag == wanted:
                yield from self._states(child, path[1:])

    def _state(self, element: Element) -> AnyState:
        cls = _STATE_CLASSES[split_tag(str(element.tag))[1]]
        return cast("AnyState", self._read(element, cls))

    def _read(self, element: Element, cls: type[N]) -> N:
        item = self._reader.read(self._tree.finish(element), cls)
        if self._reader.notes:
            self._count_notes()
        return item

    def _note(self, element: Element, code: str, message: str) -> None:
        if not self._has_noted_structure:
            self._reader.note(element, code, message)
            self._count_notes()

    def _count_notes(self) -> None:
        is_old = self._catalogue.is_version_0_3
        for note in self._reader.notes:
            line = note.element.sourceline
            line = line if line and line <= LAST_EXACT_LINE else None
            path = _path(note.element) + (f"/@{note.attribute}" if note.attribute else "")
            problem = Problem(note.severity, note.code, note.message, line, path)
            if not (is_old and is_allowed_in_0_3(problem)):
                self._problem_count += 1
                self._first_problem = self._first_problem or problem
        self._reader.notes.clear()


def _class_of(parent: type[Node], field: str) -> type[Node]:
    return cast("type[Node]", BINDING.models[parent].children[field].type)


def _path(element: Element) -> str:
    """Earlier siblings are gone, so ids stand in for positions."""
    steps: list[str] = []
    for member in (element, *element.iterancestors()):
        key = next(filter(None, map(member.get, _ID_ATTRIBUTES)), None)
        steps.append(split_tag(str(member.tag))[1] + (f"[{quote(key)}]" if key else ""))
    return "/" + "/".join(reversed(steps))
