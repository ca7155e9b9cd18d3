"""From a source to a tree, and from a tree to objects and their problems."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from .. import rows
from ..binding import Binding, is_undeclared
from ..errors import ReadError
from ..extras import Envelope, Extras
from ..node import Node
from ..parsing import ParsedXml, is_xml, may_have_attributes_below_root, split_tag
from ..problems import Problem, in_line_order, quote
from ..reader import Reader
from ..source import SourceLike, load_source
from ..text.decoding import Text, decode
from ..writing.scope import root_prefixes
from .collector import collection_paused
from .kept import as_markup, needed_declarations
from .places import Places
from .roots import Root, find_root
from .value_reader import Note


@dataclass(frozen=True, slots=True)
class Loaded:
    """A document, the problems met on the way, and the means to place more."""

    document: Node
    problems: list[Problem]
    places: Places


def parse_source(source: SourceLike) -> ParsedXml:
    return parse_text(decode(load_source(source)))


def parse_text(text: Text, abridge_for: Sequence[Binding] = ()) -> ParsedXml:
    if not is_xml(text):
        raise ReadError("this is not XML", text.name, 1)
    return rows.parse(text, abridge_for)


def load(binding: Binding, parsed: ParsedXml, *, thorough: bool = False) -> Loaded:
    """Read a tree into objects. With `thorough`, also find all that the schema forbids."""
    if not thorough:
        with suppress(rows.IrregularError):
            return _load(binding, parsed, thorough)
    return _load(binding, parsed.whole(), thorough)


def _load(binding: Binding, parsed: ParsedXml, thorough: bool) -> Loaded:
    root = parsed.root
    known_root = find_root(binding, parsed)
    namespace, name = known_root.namespace, split_tag(str(root.tag))[1]
    envelope = _envelope(binding, parsed, namespace)
    try:
        with collection_paused():
            document, notes = _read_tree(binding, parsed, known_root, envelope, thorough)
    except RecursionError:
        raise ReadError("elements are nested too deeply to read", parsed.name) from None
    if namespace != binding.namespace:
        has = f"the namespace {quote(namespace)}" if namespace else "no namespace"
        wanted = binding.namespace or "none"
        notes.insert(0, Note(root, "namespace", f"{name}: has {has}; the schema's is {wanted}"))
    if type(document) is not known_root.cls or is_undeclared(known_root.name):
        envelope.root = known_root.name
    if envelope != Envelope():
        document.xml_extras = document.xml_extras or Extras()
        document.xml_extras.envelope = envelope
    places = Places(parsed)
    return Loaded(document, in_line_order([*parsed.repairs, *map(places.problem, notes)]), places)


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
        from ..checking.validation import ThoroughReader, is_valid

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
