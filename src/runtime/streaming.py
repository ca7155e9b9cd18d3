"""`iter_read`: the objects of one class, from a file of any size."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from typing import Generic, NamedTuple, TypeVar

from lxml import etree

from . import documents
from .binding import Binding, binding_of
from .children.layout import children
from .errors import ChemSchemaError
from .extras import XSI_TYPE
from .model import Model
from .node import Node
from .parsing import LAST_EXACT_LINE, Element, ParsedXml, split_tag
from .problems import Problem, counted, quote, warn
from .reader import Reader
from .reading.growing_tree import GrowingTree
from .reading.loading import parse_source
from .reading.roots import find_root
from .reading.value_reader import is_nil, resolve_name
from .source import BinaryReader, Source, SourceLike, StreamSource, load_source

N = TypeVar("N", bound=Node)

WHOLE_BYTES = 1 << 20
"""A file up to this size is read in the ordinary way, so all its problems are met."""

_JSON = re.compile(rb"[\s\0\xef\xbb\xbf\xfe\xff]*[{\[]")
_PROBLEMS_AT_ONCE = 1000

Judge = Callable[[ParsedXml, list[Problem]], list[Problem]]
"""A format's word on some problems, from the root element alone with the comments round it."""


class Reading(NamedTuple):
    """How the caller's own `read` works."""

    whole: Callable[[Source], Node]
    judge: Judge | None


def iter_read(binding: Binding, source: SourceLike, cls: type[N]) -> Iterator[N]:
    """The `iter_read` of a generated package."""
    if class_binding(cls) is not binding:
        raise ChemSchemaError(f"cls: expected a class of {binding.package}, not {cls!r:.80}")

    def whole(loaded: Source) -> Node:
        return documents.read(binding, loaded, root=Node)

    # Where the schema is that of a known format, that format's loader also judges.
    judge = getattr(documents.format_loader(binding), "judge", None)
    return stream(source, cls, Reading(whole, judge))


def class_binding(cls: object) -> Binding:
    """Raises unless this is a generated class."""
    if isinstance(cls, type) and issubclass(cls, Node) and cls is not Node:
        binding = binding_of(cls)
        if cls in binding.models:
            return binding
    raise ChemSchemaError(f"cls: expected a generated class, not {cls!r:.80}")


def stream(source: SourceLike, cls: type[N], reading: Reading) -> Iterator[N]:
    opened = StreamSource(source)
    with opened.open() as file:
        head = file.read(WHOLE_BYTES + 1)
        rejoined = _Rejoined(head, file)
        if len(head) <= WHOLE_BYTES or _JSON.match(head):
            loaded = Source(load_source(rejoined).data, opened.name)
            yield from _instances(reading.whole(loaded), cls, _holders(cls))
            return
        walk = _Walk(rejoined, opened.name, cls, reading.judge)
        try:
            yield from walk.objects()
        finally:
            # Also where the caller stops early, since they may have taken a faulty object.
            walk.warn()


class _Rejoined:
    """A file, with the start that was already read from it."""

    def __init__(self, head: bytes, rest: BinaryReader) -> None:
        self._head, self._rest = head, rest

    def read(self, size: int = -1, /) -> bytes:
        if size < 0:
            head, self._head = self._head, b""
            return head + self._rest.read()
        block, self._head = self._head[:size], self._head[size:]
        return block or self._rest.read(size)


def _holders(cls: type[Node]) -> set[type[Node]]:
    """The classes that may have an object of `cls` somewhere below them."""
    parents: dict[type, list[type[Node]]] = defaultdict(list)
    models = binding_of(cls).models
    for model in models.values():
        for field in model.children.values():
            if isinstance(field.type, type):
                parents[field.type].append(model.cls)
    holders: set[type[Node]] = set()
    pending = [each for each in models if issubclass(each, cls)]
    for held in pending:
        # xsi:type may put a class in the place of any of its bases.
        new = {parent for base in held.__mro__ for parent in parents.pop(base, ())} - holders
        holders |= new
        pending += new
    return holders


def _instances(node: Node, cls: type[N], holders: set[type[Node]]) -> Iterator[N]:
    if isinstance(node, cls):
        yield node
    if type(node) in holders:
        for _, child in children(node):
            if isinstance(child, Node):
                yield from _instances(child, cls, holders)


def _has_mixed_content(binding: Binding, cls: type[Node]) -> bool:
    """Whether blanks between the children of `cls`, or of anything below it, may be text."""
    seen: set[type] = {cls}
    pending: list[type] = [cls]
    for base in pending:
        for model in (model for model in binding.models.values() if issubclass(model.cls, base)):
            if model.mixed:
                return True
            new = {f.type for f in model.children.values() if isinstance(f.type, type)} - seen
            seen |= new
            pending += new
    return False


class _ForgetfulReader(Reader):
    def read_part(self, element: Element, cls: type[Node]) -> Node:
        """It keeps no element afterwards, so that the tree can shed them."""
        node = self.read(element, cls)
        self._special.clear()
        return node


class _Walk(Generic[N]):
    """Reads the wanted elements, goes into those that may hold some, and only parses the rest."""

    def __init__(self, file: BinaryReader, name: str, cls: type[N], judge: Judge | None) -> None:
        self._cls, self._holders, self._judge = cls, _holders(cls), judge
        self._binding = binding = binding_of(cls)
        roots = [root.rpartition(":")[2] for root in binding.all_roots]
        self._tree = GrowingTree(file, name, *roots, keep_blanks=_has_mixed_content(binding, cls))
        self._bare_root = self._root_alone([])
        self._root = find_root(binding, self._bare_root)
        self._reader = _ForgetfulReader(binding, self._root.namespace)
        self._unjudged: list[Problem] = []
        self._count = 0
        self._first: Problem | None = None
        # A version that cannot be read is refused before anything is yielded.
        self._judge_problems()

    def objects(self) -> Iterator[N]:
        root = self._tree.root
        path = "/" + split_tag(str(root.tag))[1]
        if self._root.namespace != self._binding.namespace:
            message = f"has the namespace {quote(self._root.namespace)}, which is not the schema's"
            self._note(root, path, "namespace", message)
        return self._visit(root, self._root.cls, path)

    def warn(self) -> None:
        """One warning, as from `read`."""
        self._judge_problems()
        of_whole_file = list(self._tree.repairs)
        if self._judge:
            of_whole_file[:0] = self._judge(self._root_alone(self._tree.outer_comments()), [])
        if first := next(iter(of_whole_file), self._first):
            warn(f"{self._tree.name}: {counted(self._count + len(of_whole_file), first)}")

    def _visit(self, element: Element, declared: type[Node], path: str) -> Iterator[N]:
        model = self._model(element, declared)
        is_holder = model.cls in self._holders
        # Where only their position tells the children's fields, it takes them all to know.
        by_position = model.namesakes or model.any_known_element
        if issubclass(model.cls, self._cls) or (is_holder and by_position):
            node = self._reader.read_part(self._tree.finish(element), declared)
            if self._reader.notes:
                self._take_notes(element, path)
            yield from _instances(node, self._cls, self._holders)
        elif is_holder:
            yield from self._visit_children(element, model, path)

    def _visit_children(self, parent: Element, model: Model, path: str) -> Iterator[N]:
        fields = self._reader.dialect.fields(model)[0]
        counts: Counter[str] = Counter()
        for child in self._tree.children(parent):
            tag = str(child.tag)
            field = fields.get(tag) or (None if tag.startswith("{") else model.cell)
            name = split_tag(tag)[1]
            if field is None:
                if not (model.any_element or self._binding.open_content):
                    cause = "the schema has no such element here"
                    self._note(child, f"{path}/{name}", "unknown-element", cause)
                continue
            counts[field.name] += 1
            if counts[field.name] > 1 and not field.repeated:
                cause = "may occur only once here; the first one counts"
                self._note(child, f"{path}/{name}", "repeated-element", cause)
            elif isinstance(field.type, type) and not (field.nillable and is_nil(child)):
                position = f"[{counts[field.name]}]" if field.repeated else ""
                yield from self._visit(child, field.type, f"{path}/{name}{position}")

    def _model(self, element: Element, declared: type[Node]) -> Model:
        if (name := element.get(XSI_TYPE)) is not None:
            named = self._reader.dialect.types.get(resolve_name(element, name))
            if named and issubclass(named.cls, declared):
                return named
        return self._binding.models[declared]

    def _note(self, element: Element, path: str, code: str, message: str) -> None:
        self._reader.note(element, code, message)
        self._take_notes(element, path)

    def _take_notes(self, top: Element, path: str) -> None:
        """Those at or below an element, whose path is given."""
        for note in self._reader.notes:
            lineage = [note.element, *note.element.iterancestors()]
            steps = [split_tag(str(each.tag))[1] for each in lineage[: lineage.index(top)]]
            attribute = [f"@{note.attribute}"] if note.attribute else []
            place = "/".join([path, *reversed(steps), *attribute])
            line = note.element.sourceline
            line = line if line and line <= LAST_EXACT_LINE else None
            self._unjudged.append(Problem(note.severity, note.code, note.message, line, place))
        self._reader.notes.clear()
        if len(self._unjudged) >= _PROBLEMS_AT_ONCE:
            self._judge_problems()

    def _judge_problems(self) -> None:
        problems, self._unjudged = self._unjudged, []
        problems = self._judge(self._bare_root, problems) if self._judge else problems
        self._count += len(problems)
        self._first = self._first or next(iter(problems), None)

    def _root_alone(self, comments: list[str]) -> ParsedXml:
        root = self._tree.root
        alone = etree.Element(root.tag, dict(root.attrib), nsmap=root.nsmap)
        alone.extend(map(etree.Comment, comments))
        return parse_source(Source(etree.tostring(alone), self._tree.name))
