"""Which format a source or a document is in. A format is imported only when it is met."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from importlib import import_module
from typing import Any, TypeVar, cast

from ._json_input import load_json
from ._registry import ENTRIES, Entry, entry_named, entry_with_root
from .extensions.common.bindings import is_variant, root_names
from .extensions.format import Format, OptionError, OwnFormat, TextFormat, XmlFormat
from .runtime import rows
from .runtime.binding import Binding, binding_of
from .runtime.errors import ChemSchemaError, ReadError, UnknownFormatError
from .runtime.node import Node
from .runtime.parsing import ParsedXml, split_tag
from .runtime.problems import Problem, quote, report
from .runtime.source import Source, SourceLike
from .runtime.text.decoding import Text, decode
from .runtime.text.sniffing import is_json, is_xml, root_name
from .runtime.writing.saving import keep_source

N = TypeVar("N", bound=Node)

_CHILDREN_AS_PROOF = 2


def format_of(document: object) -> Format[Any]:
    """A document of a user's own schema has a format that can only read, write and validate."""
    if isinstance(document, Node):
        binding = binding_of(type(document))
        return format_of_binding(binding, binding.root_name(document))
    if entry := _text_entry(document):
        return entry.format
    kind = type(document).__name__
    raise ChemSchemaError(f"expected a document, such as read() returns, not {kind}")


@lru_cache(maxsize=4096)
def format_of_binding(binding: Binding, root: str) -> XmlFormat[Any]:
    """By what the schema declares: the root, its namespace and its children."""
    for entry in filter(None, map(entry_with_root, root_names(binding, root))):
        xml = cast("XmlFormat[Any]", entry.format)
        if is_variant(binding, root, xml.binding):
            return xml
    return OwnFormat(binding)


def is_document(candidate: object) -> bool:
    return isinstance(candidate, Node) or _text_entry(candidate) is not None


def load(
    source: Source,
    *,
    thorough: bool,
    expected: str | None = None,
    bindings: Sequence[Binding] = (),
) -> tuple[Format[Any], Any, list[Problem]]:
    """Read a source of any format, or of the `expected` one, with `bindings` where they fit."""
    text = decode(source)
    if is_xml(text):
        parsed = _parsed(text, bindings, thorough)
        xml, binding = _xml_format(parsed, expected, bindings)
        _check(xml.name, expected, text)
        return xml, *xml.read_tree(parsed, thorough=thorough, binding=binding)
    if is_json(text):
        file_format, document, problems = load_json(text, thorough, _with_formats(bindings))
        _check(file_format.name, expected, text)
        return file_format, document, problems
    if expected is not None and entry_named(expected).roots:
        raise ReadError("this is neither XML nor JSON", text.name, 1)
    plain = _text_format(text, expected)
    return plain, *plain.load(text, thorough=thorough)


def formats_of_head(head: bytes) -> list[Format[Any]]:
    """The XML formats whose root is named at the start of a file too large to parse."""
    head = head.replace(b"\0", b"")
    named = (e for e in ENTRIES if any(re.search(_start_tag(root), head) for root in e.roots))
    return [] if head.lstrip().startswith(b"{") else [entry.format for entry in named]


def format_loader(binding: Binding) -> Callable[[ParsedXml], tuple[Node, list[Problem]]] | None:
    """How the `read` of a user's package does what their format's own does, bar its rules."""
    formats = {format_of_binding(binding, root).name for root in binding.roots}
    if len(formats) != 1:
        return None
    file_format = format_of_binding(binding, next(iter(binding.roots)))
    # A schema of another version says itself what is allowed.
    if file_format.binding is binding or file_format.binding.namespace != binding.namespace:
        return None
    return _FormatLoader(file_format, binding)


@dataclass(frozen=True)
class _FormatLoader:
    format: XmlFormat[Any]
    binding: Binding

    def __call__(self, parsed: ParsedXml) -> tuple[Node, list[Problem]]:
        return self.format.read_tree(parsed, thorough=False, binding=self.binding)

    def judge(self, root: ParsedXml, problems: list[Problem]) -> list[Problem]:
        """For `iter_read`."""
        return self.format.judge(self.binding, root, problems)


def iter_read_as(expected: str, source: SourceLike, cls: type[N]) -> Iterator[N]:
    """`iter_read`, for the module of one format."""
    from .runtime import streaming

    binding = streaming.class_binding(cls)
    formats = (format_of_binding(binding, root) for root in binding.roots)
    file_format = next((each for each in formats if each.name == expected), None)
    if file_format is None:
        raise ChemSchemaError(f"cls: expected a class of {expected}, not {cls!r:.80}")

    def whole(loaded: Source) -> Node:
        document, problems = load(loaded, thorough=False, expected=expected, bindings=[binding])[1:]
        report(loaded.name, problems, strict=False)
        return cast("Node", document)

    return streaming.stream(
        source, cls, streaming.Reading(whole, partial(file_format.judge, binding))
    )


def upgraded(source: Source, document: object, problems: list[Problem]) -> Any:
    """What `load` gave, in the current version of its format; it warns of the problems."""
    file_format = format_of(document)
    if not isinstance(document, Node) or isinstance(file_format, OwnFormat):
        raise OptionError(f"--upgrade does not apply to {file_format.title}")
    if any("--upgrade" in problem.message for problem in problems):
        # Reading advised this, and the upgrade's own warning tells which errors are left.
        problems = [problem for problem in problems if problem.severity == "warning"]
    report(source.name, problems, strict=False)
    keep_source(document, source.data)
    return import_module(f".{file_format.name}", __package__).upgrade(document)


def _parsed(text: Text, bindings: Sequence[Binding], thorough: bool) -> ParsedXml:
    root = root_name(text)
    own = {name.rpartition(":")[2] for binding in bindings for name in binding.all_roots}
    entry = entry_with_root(root) if root else None
    bundled = [cast("XmlFormat[Any]", entry.format).binding] if entry else []
    try:
        parsed = ParsedXml(text) if thorough else rows.parse(text, [*bindings, *bundled])
        if root not in own:
            parsed.refuse_html()
        return parsed
    except ReadError as error:
        if root is None or entry or root in own:
            raise
        # So that a note with broken markup is passed over in a folder.
        raise UnknownFormatError(error.cause, error.file, error.line) from None


def _start_tag(name: str) -> bytes:
    return rb"<(?:[\w.-]+:)?%b[\s>/]" % name.encode()


def _fits(entry: Entry, namespace: str, children: Iterable[str]) -> bool:
    """A stranger's namespace is a slip only if the content leaves no doubt."""
    if not namespace or (entry.namespace_word and entry.namespace_word in namespace.lower()):
        return True
    return len(set(children) & set(entry.children)) >= _CHILDREN_AS_PROOF


def _with_formats(bindings: Sequence[Binding]) -> list[tuple[str, XmlFormat[Any], Binding]]:
    """Each root of each binding, with its format."""
    return [
        (root, format_of_binding(binding, root), binding)
        for binding in bindings
        for root in binding.all_roots
    ]


def _xml_format(
    parsed: ParsedXml, expected: str | None, bindings: Sequence[Binding]
) -> tuple[XmlFormat[Any], Binding | None]:
    offered = _with_formats(bindings)
    for root, file_format, binding in offered:
        if binding.dialect().tag(root) == parsed.root.tag:
            return file_format, binding
    namespace, name = split_tag(str(parsed.root.tag))
    entry = entry_with_root(name)
    children = (split_tag(str(child.tag))[1] for child in parsed.root.iterchildren("*"))
    if entry and (entry.name == expected or _fits(entry, namespace, children)):
        xml = cast("XmlFormat[Any]", entry.format)
        return xml, next(
            (binding for _, file_format, binding in offered if file_format is xml), None
        )
    for root, file_format, binding in offered:
        if not namespace and root.rpartition(":")[2] == name:
            return file_format, binding
    for other in ENTRIES:
        if name in other.foreign_roots:
            cast("XmlFormat[Any]", other.format).refuse_foreign(parsed)
    *others, last = (each.title for each in ENTRIES if each.roots)
    where = f" in the namespace {quote(namespace)}" if entry else ""
    cause = f"the root element {quote(name)}{where} is not that of {', '.join(others)} or {last}"
    raise UnknownFormatError(cause, parsed.name, parsed.root.sourceline)


def _text_format(text: Text, expected: str | None) -> TextFormat[Any]:
    entries = [entry for entry in ENTRIES if not entry.roots]
    signed = (e for e in entries if e.signature and re.match(e.signature, text.utf8))
    if entry := next(signed, None):
        _check(entry.name, expected, text)
    else:
        entry = entry_named(expected) if expected else next(e for e in entries if not e.signature)
    return cast("TextFormat[Any]", entry.format)


def _text_entry(candidate: object) -> Entry | None:
    names = {f"{base.__module__}.{base.__name__}" for base in type(candidate).__mro__}
    return next((entry for entry in ENTRIES if entry.document_class in names), None)


def _check(name: str, expected: str | None, text: Text) -> None:
    if expected not in (None, name):
        cause = f"this is a document for chemschema.{name}, not for chemschema.{expected}"
        raise ReadError(cause, text.name)
