"""Writing a document so that it differs from its source only where it was edited.

Reading keeps nothing but the bytes. Writing reads them again (`original`), and is done if that
gives the same objects (`comparing`). Else, within the element that holds all edits (`narrowing`),
it finds where each object came from (`matching`) and where that stands in the text (`locating`),
and joins old and new text (`splicer`).
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

from .. import writer
from ..binding import Binding
from ..extras import Envelope
from ..node import Node
from ..parsing import ParsedXml, may_have_attributes_below_root
from ..reading import loading
from ..reading.collector import collection_paused
from .comparing import Comparer
from .exactness import is_as_read, is_tree
from .locating import Locator
from .original import Original
from .splicer import Splicer


class Spliced(NamedTuple):
    data: bytes
    is_sound: bool = False


def spliced(binding: Binding, document: Node, source: bytes, *, check: bool) -> Spliced | None:
    """None if nothing of the source can be kept. For `check`, see `saving.dumps_checked`."""
    with collection_paused():
        return _spliced(binding, document, Original(binding, source), check)


def _spliced(binding: Binding, document: Node, original: Original, check: bool) -> Spliced | None:
    old = original.document
    if replace(_envelope(old), root=None) != replace(_envelope(document), root=None):
        return None
    check = check and binding.has_validator and not original.has_problems
    comparer = Comparer(binding)
    if comparer.same(old, document) and binding.root_name(old) == binding.root_name(document):
        is_sound = check and _is_valid(binding, original.utf8, original.parsed.whole)
        return Spliced(original.encoded(original.utf8), is_sound)
    locator = Locator(binding, original.utf8.decode(), original.parsed)
    with closing(Splicer(binding, locator, comparer, old, document)) as splicer:
        utf8 = splicer.document().encode()
        check = check and is_as_read(binding, splicer.edited.new) and is_tree(binding, document)
    data = original.encoded(utf8)
    if not splicer.is_sure:
        return Spliced(data) if _reads_back(binding, document, data) else None
    return Spliced(data, check and _is_valid(binding, utf8, lambda: loading.parse_source(data)))


def _envelope(document: Node) -> Envelope:
    return (document.xml_extras and document.xml_extras.envelope) or Envelope()


def _is_valid(binding: Binding, utf8: bytes, parse: Callable[[], ParsedXml]) -> bool:
    from ..checking.schema_errors import accepts_text
    from ..checking.validation import compiled_schema, is_valid

    # Only in a tree does libxml2 notice that two attributes have the same ID.
    if may_have_attributes_below_root(utf8):
        return is_valid(binding, parse())
    return accepts_text(compiled_schema(binding), utf8)


def _reads_back(binding: Binding, document: Node, result: bytes) -> bool:
    """Whether the result is read as the reformatted document is."""
    first, second = (
        writer.dumps(binding, Original(binding, data).document)
        for data in (result, writer.dumps(binding, document))
    )
    return first == second
