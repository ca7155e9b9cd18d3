"""What is kept of a tree beside the fields: markup, and the prefixes that values rely on."""

from __future__ import annotations

import copy
import re
from collections.abc import Iterator, Mapping

from lxml import etree

from ..extras import XSI_TYPE, Markup
from ..names import DECLARATION, prefixes_in
from ..parsing import Element, ParsedXml
from ..writing.escaping import escape_attribute

_DECLARED = re.compile(rb"""xmlns:([^\s=<>"']+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_TYPE_ATTRIBUTE = re.compile(r'[ :]type="')
_NAME = re.compile(r"<[^\s/>]+")
# From here on, libxml2 gives a comment the line of a neighbour.
_UNCOUNTED_LINE = 65535


def ends_line_of_element(child: Element) -> bool:
    """Whether this is a comment at the end of a line on which one whole sibling stands."""
    if not isinstance(child, etree._Comment):  # pyright: ignore[reportPrivateUsage]
        return False
    line, element, following = child.sourceline, child.getprevious(), child.getnext()
    if line is None or line >= _UNCOUNTED_LINE or element is None or element.sourceline != line:
        return False
    neighbours = (element.getprevious(), child.getparent(), following)
    return all(other is None or other.sourceline != line for other in neighbours)


def as_markup(element: Element, *, keeps_default: bool = False) -> Markup:
    """An element, comment or processing instruction as XML that stands on its own.

    With `keeps_default`, a text may be a name in the default namespace.
    """
    # Beside the root, lxml would take time for each of these to walk past all the others.
    if isinstance(element, etree._Comment):  # pyright: ignore[reportPrivateUsage]
        return Markup(f"<!--{element.text or ''}-->")
    if not isinstance(element.tag, str):
        return Markup(_xml(copy.copy(element)))
    # A copy declares only the namespaces of its names.
    xml = _xml(copy.copy(element))
    if keeps_default or _TYPE_ATTRIBUTE.search(xml):
        return Markup(_xml(element))
    if used := prefixes_in(xml):
        start_tag = xml[: xml.index(">")]
        missing = "".join(
            f' {DECLARATION}{prefix}="{escape_attribute(uri)}"'
            for prefix, uri in element.nsmap.items()
            if prefix in used and f' {DECLARATION}{prefix}="' not in start_tag
        )
        xml = _NAME.sub(lambda name: name[0] + missing, xml, count=1) if missing else xml
    return Markup(xml)


def needed_declarations(
    parsed: ParsedXml, written: Mapping[str, str], *, below_root: bool
) -> dict[Element, dict[str, str]]:
    """The declarations that values rely on, by element, if a written root would not make them."""
    root = parsed.root
    suspects = {p for p, uri in root.nsmap.items() if p and written.get(p) != uri}
    if below_root:
        declared = (
            (p.decode(), (a or b).decode()) for p, a, b in set(_DECLARED.findall(parsed.data))
        )
        suspects |= {prefix for prefix, uri in declared if written.get(prefix) != uri}
    suspects = {prefix for prefix in suspects if _may_be_in_a_value(prefix, parsed.data)}
    declarations: dict[Element, dict[str, str]] = {}
    settled: set[tuple[Element, str]] = set()
    for element in root.iter(etree.Element) if suspects else ():
        for prefix in (p for text in _values(element) for p in prefixes_in(text) if p in suspects):
            uri, holder = element.nsmap.get(prefix), element
            while uri and (holder, prefix) not in settled:
                settled.add((holder, prefix))
                parent = holder.getparent()
                if parent is not None and parent.nsmap.get(prefix) == uri:
                    holder = parent
                elif parent is not None or written.get(prefix) != uri:
                    declarations.setdefault(holder, {})[DECLARATION + prefix] = uri
    return declarations


def _may_be_in_a_value(prefix: str, data: bytes) -> bool:
    """From the bytes: whether the prefix stands elsewhere than in tags and in xsi:type."""
    word = re.escape(prefix.encode()) + b":"
    use = rb"""%b(?<!<%b)(?<!</%b)(?<!xsi:type=["']%b)""" % (word, word, word, word)
    return re.search(use, data) is not None or b"&#58;" in data or b"&#x3" in data


def _values(element: Element) -> Iterator[str]:
    yield from (text for key, text in element.items() if key != XSI_TYPE)
    yield element.text or ""
    yield from (child.tail for child in element if child.tail)


def _xml(element: Element) -> str:
    return etree.tostring(element, encoding="unicode", with_tail=False)
