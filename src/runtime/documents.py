"""Whole XML documents of one binding: read them, and check them against the schema."""

from __future__ import annotations

import gc
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass, replace
from typing import TypeVar

from . import rows, saving
from .binding import Binding, binding_of, is_undeclared
from .decoding import Text, decode
from .errors import ReadError, WriteError
from .extras import Envelope, Extras
from .files import Target, save, target_name
from .kept import as_markup, needed_declarations
from .node import Node
from .parsing import ParsedXml, is_xml, may_have_attributes_below_root, split_tag
from .places import Places
from .problems import Problem, in_line_order, quote, report, warn
from .reader import Reader
from .roots import Root, check_root, check_root_class, find_root
from .scope import root_prefixes
from .sniffing import is_json
from .source import Source, SourceLike, load_source
from .value_reader import Note

N = TypeVar("N", bound=Node)
Loader = Callable[[ParsedXml], tuple[Node, list[Problem]]]

format_loader: Callable[[Binding], Loader | None] = lambda _: None  # noqa: E731
"""For a package whose schema is that of a known format, the format's own way to read a tree."""


@dataclass(frozen=True, slots=True)
class Loaded:
    """A document, the problems met on the way, and the means to place more."""

    document: Node
    problems: list[Problem]
    places: Places


def read(
    binding: Binding, source: SourceLike, *, strict: bool = False, root: type[Node] | None = None
) -> Node:
    """The `read` of a generated package. With `Node` as `root`, it is its `read_any`."""
    if root is not None:
        check_root_class(binding, root)
    with collection_paused():
        text = decode(load_source(source))
        loader = format_loader(binding)
        if strict and loader:
            report(text.name, _load_text(binding, text, thorough=True)[1], strict=True)
        document, problems = _load_text(binding, text, thorough=strict, loader=loader)
        check_root(binding, document, root, text.name)
        report(text.name, problems, strict=strict)
        saving.keep_source(document, text.source.data)
    return document


def validate(binding: Binding, source: SourceLike | Node) -> list[Problem]:
    """The `validate` of a generated package."""
    problems = _problems(binding, dumps(source) if isinstance(source, Node) else source)
    if binding.unchecked:
        warn(f"{binding.package}.validate cannot check {binding.unchecked}")
    return problems


def _problems(binding: Binding, source: SourceLike) -> list[Problem]:
    return _load_text(binding, decode(load_source(source)), thorough=True)[1]


def dumps(document: Node, *, reformat: bool = False) -> bytes:
    """A document as UTF-8 XML."""
    return saving.dumps(document, reformat=reformat)


def write(document: Node, path: Target, *, strict: bool = False, reformat: bool = False) -> None:
    """The `write` of a generated package."""
    name = target_name(path)
    data = dumps(document, reformat=reformat)
    report(name, _problems(binding_of(type(document)), data), strict=strict)
    save(data, path, ".xml")


def parse_source(source: SourceLike) -> ParsedXml:
    return _parse(decode(load_source(source)))


def _parse(text: Text, abridge_for: Sequence[Binding] = ()) -> ParsedXml:
    if not is_xml(text):
        raise ReadError("this is not XML", text.name, 1)
    return rows.parse(text, abridge_for)


def _load_text(
    binding: Binding, text: Text, *, thorough: bool, loader: Loader | None = None
) -> tuple[Node, list[Problem]]:
    def load_xml(parsed: ParsedXml) -> tuple[Node, list[Problem]]:
        if loader and find_root(binding, parsed).name in binding.roots:
            return loader(parsed)
        loaded = load(binding, parsed, thorough=thorough)
        return loaded.document, loaded.problems

    abridge_for = [] if thorough else [binding]
    if not is_json(text):
        return load_xml(_parse(text, abridge_for))
    from .json.roots import from_json

    return through_xml(from_json(binding, text), text, load_xml, abridge_for)


def through_xml(
    from_json: Node | bytes,
    text: Text,
    load_xml: Callable[[ParsedXml], tuple[N, list[Problem]]],
    abridge_for: Sequence[Binding] = (),
) -> tuple[N, list[Problem]]:
    """Give a document from JSON the same checks and warnings as XML, less their lines."""
    try:
        xml = from_json if isinstance(from_json, bytes) else dumps(from_json)
        document, problems = load_xml(_parse(decode(Source(xml, text.name)), abridge_for))
    except WriteError as error:
        raise ReadError(str(error).replace("cannot write", "at", 1), text.name) from None
    except ReadError as error:
        raise ReadError(error.cause, text.name) from None
    return document, [*text.repairs, *(replace(problem, line=None) for problem in problems)]


def load(binding: Binding, parsed: ParsedXml, *, thorough: bool = False) -> Loaded:
    """Read a tree into objects. With `thorough`, also find all that the schema forbids."""
    if not thorough:
        with suppress(rows.IrregularError):
            return _load(binding, parsed, thorough)
    return _load(binding, parsed.whole(), thorough)


def _load(binding: Binding, parsed: ParsedXml, thorough: bool) -> Loaded:
    root = parsed.root
    found = find_root(binding, parsed)
    namespace, name = found.namespace, split_tag(str(root.tag))[1]
    envelope = _envelope(binding, parsed, namespace)
    try:
        with collection_paused():
            document, notes = _read_tree(binding, parsed, found, envelope, thorough)
    except RecursionError:
        raise ReadError("elements are nested too deeply to read", parsed.name) from None
    if namespace != binding.namespace:
        has = f"the namespace {quote(namespace)}" if namespace else "no namespace"
        wanted = binding.namespace or "none"
        notes.insert(0, Note(root, "namespace", f"{name}: has {has}; the schema's is {wanted}"))
    if type(document) is not found.cls or is_undeclared(found.name):
        envelope.root = found.name
    if envelope != Envelope():
        document.xml_extras = document.xml_extras or Extras()
        document.xml_extras.envelope = envelope
    places = Places(parsed)
    return Loaded(document, in_line_order([*parsed.repairs, *map(places.problem, notes)]), places)


def root_class(binding: Binding, local_name: str) -> type[Node] | None:
    roots = binding.roots.items()
    return next((cls for name, cls in roots if name.rpartition(":")[2] == local_name), None)


class _Pause:
    def __enter__(self) -> None:
        pass

    def __exit__(self, *_: object) -> None:
        gc.enable()


_PAUSE, _NO_PAUSE = _Pause(), nullcontext()


def collection_paused() -> AbstractContextManager[None]:
    """Documents are trees, so looking for cycles while one is built or walked only costs time.

    It makes no object: after a `read`, the first one starts a collection over the whole document.
    """
    if not gc.isenabled():
        return _NO_PAUSE
    gc.disable()
    return _PAUSE


def _read_tree(
    binding: Binding, parsed: ParsedXml, root: Root, envelope: Envelope, thorough: bool
) -> tuple[Node, list[Note]]:
    below_root = may_have_attributes_below_root(parsed.data)

    def read_with(reader: Reader) -> Node:
        written = root_prefixes(binding, envelope)
        reader.keep_declarations(needed_declarations(parsed, written, below_root=below_root))
        if is_undeclared(root.name) and root.cls is not binding.any_content:
            reader.retyped.add(parsed.root)
        return reader.read_root(parsed.root, root.cls, binding.root_values.get(root.name))

    if thorough:
        from .validation import ThoroughReader, is_valid

        is_own = root.namespace == binding.namespace
        if not (binding.has_validator and is_own and is_valid(binding, parsed)):
            checker = ThoroughReader(binding, root.namespace, parsed)
            document = read_with(checker)
            return document, checker.notes + (
                checker.schema_notes() if binding.has_validator else []
            )
    reader = (
        rows.AbridgedReader(binding, root.namespace, parsed, expects_attributes=below_root)
        if isinstance(parsed, rows.Abridged)
        else Reader(binding, root.namespace, parsed.with_blanks, expects_attributes=below_root)
    )
    return read_with(reader), reader.notes


def _envelope(binding: Binding, parsed: ParsedXml, namespace: str) -> Envelope:
    root = parsed.root
    return Envelope(
        namespace=None if namespace == binding.namespace else namespace,
        prefixes={prefix: uri for prefix, uri in root.nsmap.items() if prefix and uri != namespace},
        doctype=root.getroottree().docinfo.doctype,
        before=[as_markup(sibling) for sibling in root.itersiblings(preceding=True)][::-1],
        after=[as_markup(sibling) for sibling in root.itersiblings()],
    )
