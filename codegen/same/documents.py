"""Whether two XML documents hold the same information.

Elements, their order, attributes, text and comments must agree. Indentation, namespace prefixes,
the encoding and the spelling of a number may differ.
"""

from __future__ import annotations

import codecs
import math
from collections.abc import Iterable
from itertools import zip_longest
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from lxml import etree

from chemschema.runtime.source import load_source

from ..errors import CodegenError

if TYPE_CHECKING:
    Element: TypeAlias = etree._Element  # pyright: ignore[reportPrivateUsage]

_XSI_TYPE = "{http://www.w3.org/2001/XMLSchema-instance}type"
_BOOLEANS = {"true": 1.0, "false": 0.0}
_STRAY_BYTES = "chemschema-same-document"
_SHOWN = 40


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAY_BYTES, _as_windows_1252)


def parse(data: bytes) -> Element:
    """Bytes that are not UTF-8 where UTF-8 is implied count as Windows-1252."""
    parser = etree.XMLParser(resolve_entities="internal", no_network=True, huge_tree=True)
    try:
        return etree.fromstring(data, parser)
    except etree.XMLSyntaxError:
        return etree.fromstring(data.decode("utf-8-sig", _STRAY_BYTES).lstrip().encode(), parser)


def first_difference(original: bytes, rewritten: bytes) -> str | None:
    """The first difference in words, or None where there is none."""
    return _tree_difference(parse(original), parse(rewritten))


def file_difference(original: Path, rewritten: Path) -> str | None:
    """The same for two files, which may be compressed."""

    def root(path: Path) -> Element:
        try:
            return parse(load_source(path).data)
        except etree.XMLSyntaxError as error:
            raise CodegenError(f"{path}: not well-formed XML: {error.msg}") from None

    return _tree_difference(root(original), root(rewritten))


def _tree_difference(original: Element, rewritten: Element) -> str | None:
    pending = _pairs(_top_level(original), _top_level(rewritten))
    while pending:
        a, b = pending.pop()
        if a is None or b is None:
            lone, verb = (b, "added") if a is None else (a, "lost")
            assert lone is not None
            return f"line {lone.sourceline}: {_name(lone)} was {verb}"
        if difference := _own_difference(a, b):
            return f"line {a.sourceline}: {difference}"
        pending += _pairs(a, b)
    return None


def _pairs(
    a: Iterable[Element], b: Iterable[Element]
) -> list[tuple[Element | None, Element | None]]:
    """The last first, for a stack."""
    return list(zip_longest(a, b))[::-1]


def _top_level(root: Element) -> list[Element]:
    return [*reversed(list(root.itersiblings(preceding=True))), root, *root.itersiblings()]


def _own_difference(a: Element, b: Element) -> str | None:
    if _name(a) != _name(b):
        return f"{_name(a)} became {_name(b)}"
    before, after = _own_text(a), _own_text(b)
    if not _is_same_text(before, after):
        return f"text {before.strip()[:_SHOWN]!r} became {after.strip()[:_SHOWN]!r}"
    if not isinstance(a.tag, str):
        return None
    left, right = _attributes(a), _attributes(b)
    for name in sorted(left.keys() | right.keys()):
        if name not in left or name not in right or not _is_same_text(left[name], right[name]):
            return f"attribute {name} {left.get(name)!r} became {right.get(name)!r}"
    return None


def _name(node: Element) -> str:
    if isinstance(node.tag, str):
        return node.tag
    target = getattr(node, "target", None)
    return "a comment" if target is None else f"<?{target}?>"


def _own_text(element: Element) -> str:
    return "".join([element.text or "", *(child.tail or "" for child in element)])


def _attributes(element: Element) -> dict[str, str]:
    attributes = dict(element.items())
    if _XSI_TYPE in attributes:
        prefix, _, name = attributes[_XSI_TYPE].strip().rpartition(":")
        attributes[_XSI_TYPE] = f"{{{element.nsmap.get(prefix or None, '')}}}{name}"
    return attributes


def _is_same_text(a: str, b: str) -> bool:
    left, right = a.split(), b.split()
    return len(left) == len(right) and all(map(_is_same_word, left, right))


def _is_same_word(a: str, b: str) -> bool:
    if a == b:
        return True
    if a.isdecimal() and b.isdecimal():  # A float would round a long identifier.
        return a.lstrip("0") == b.lstrip("0")
    x, y = _number(a), _number(b)
    return x is not None and y is not None and (x == y or (math.isnan(x) and math.isnan(y)))


def _number(word: str) -> float | None:
    try:
        return _BOOLEANS[word] if word in _BOOLEANS else float(word.replace(",", "."))
    except ValueError:
        return None
