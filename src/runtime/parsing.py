"""From text to an lxml tree."""

from __future__ import annotations

import re
from functools import cached_property
from typing import Any, Literal, TypedDict

from lxml import etree

from . import limits
from .errors import ReadError
from .problems import Problem
from .text.decoding import Text
from .text.sniffing import LEAD, PROLOGUE, is_html
from .text.sniffing import is_xml as is_xml
from .text.syntax_errors import TOO_DEEP, explain_syntax_error, is_out_of_memory, is_too_long

Element = etree._Element  # pyright: ignore[reportPrivateUsage]

_DECLARATION = re.compile(rb"<\?xml\s[^>]*\?>")
# No match behind a doctype, whose entities and defaults could hold attributes.
_ROOT_TAG = re.compile(
    PROLOGUE.pattern + rb"""<(?!!)(?:[^>"']++|"[^"]*+"|'[^']*+')*+>""", re.DOTALL
)
_OPENING_QUOTE = re.compile(rb"""\s*["']""")
_BEHIND_PROLOGUE = re.compile(PROLOGUE.pattern + rb"<!DOCTYPE", re.DOTALL)


class _ParserOptions(TypedDict):
    encoding: str
    resolve_entities: Literal["internal"]
    load_dtd: bool
    no_network: bool


# Leave collect_ids on: turning it off makes libxml2 load external DTDs.
SELF_CONTAINED = _ParserOptions(
    encoding="utf-8", resolve_entities="internal", load_dtd=False, no_network=True
)
"""The options of every parser of documents: UTF-8, and nothing loaded from outside."""

LAST_EXACT_LINE = 65_534
"""Past this line libxml2 only estimates where an element stands."""


class _NothingOutside(etree.Resolver):
    """To apply attribute defaults libxml2 also asks for the external DTD. It gets an empty one."""

    def resolve(self, system_url: str | None, public_id: str | None, context: Any) -> Any:
        return self.resolve_string(" ", context)


def new_parser(
    *, keep_blanks: bool, huge: bool = False, defaults: bool = False
) -> etree.XMLParser[Element]:
    """A parser for UTF-8 that loads nothing from outside the document."""
    parser = etree.XMLParser(
        remove_blank_text=not keep_blanks,
        huge_tree=huge,
        attribute_defaults=defaults,
        **SELF_CONTAINED,
    )
    if defaults:
        parser.resolvers.add(_NothingOutside())
    return parser


def new_pull_parser(
    head: bytes, tag: str | list[str], *, keep_blanks: bool = False
) -> etree.XMLPullParser[Element]:
    """The same for a stream that starts with `head`. It reports the starts of `tag`.

    libxml2 may not limit its depth: see `check_depth`.
    """
    parser = etree.XMLPullParser(
        events=("start",),
        tag=tag,
        remove_blank_text=not keep_blanks,
        huge_tree=b"<!ENTITY" not in head,
        attribute_defaults=_declares_attributes(head),
        **SELF_CONTAINED,
    )
    parser.resolvers.add(_NothingOutside())
    return parser


def check_depth(root: Element, name: str) -> None:
    """Raise if a tree passes the limit on nesting."""
    if root.xpath("boolean(" + "/*" * (limits.MAX_NESTING + 1) + ")"):
        raise ReadError(TOO_DEEP, name)


def _declares_attributes(data: bytes) -> bool:
    return _BEHIND_PROLOGUE.match(data) is not None and b"<!ATTLIST" in data


def may_have_attributes_below_root(data: bytes) -> bool:
    """From the bytes, which is far cheaper than asking each element."""
    root_tag = _ROOT_TAG.match(data)
    position = root_tag.end() if root_tag else 0
    while root_tag and (position := data.find(b"=", position) + 1):
        if _OPENING_QUOTE.match(data, position):
            return True
    return root_tag is None


def without_lead(data: bytes, repairs: list[Problem]) -> bytes:
    """Take away what stands before the XML and would make it ill-formed."""
    lead = LEAD.match(data)
    if lead is None or lead.end() == 0:
        return data
    declaration = _DECLARATION.match(data, lead.end())
    if lead[1] is None and declaration is None:
        return data
    what = "a line of text above the XML" if lead[1] else "blank space before the declaration"
    repairs.append(Problem("warning", "leading-text", f"{what} was skipped", 1, "/"))
    # The line ends move behind the declaration, so that lines keep their numbers.
    end = declaration.end() if declaration else lead.end()
    return data[lead.end() : end] + b"\n" * lead[0].count(b"\n") + data[end:]


class ParsedXml:
    """A document's tree, without its indentation."""

    def __init__(self, text: Text) -> None:
        self.name = text.name
        self.repairs = list(text.repairs)
        self.data = without_lead(text.utf8, self.repairs)
        """The repaired bytes that the tree is from. Only the tree has a DTD's defaults."""
        # libxml2 takes blanks beside a CDATA section for indentation.
        self._has_blanks = b"[" in self.data and b"<![CDATA[" in self.data
        self._is_repaired = False
        self.root = self._parse(keep_blanks=self._has_blanks)

    @property
    def whole_data(self) -> bytes:
        """The `data` of `whole`."""
        return self.data

    def whole(self) -> ParsedXml:
        """The tree with all its elements. One for a plain read may lack its rows of numbers."""
        return self

    def with_blanks(self, element: Element) -> Element:
        """The same element in a tree that has all its white space, for where that is content."""
        return element if self._has_blanks else self._twins[element]

    def refuse_html(self) -> None:
        """For what cannot be read anyway: a schema may well have a root `head` or `body`."""
        if is_html(self.data):
            cause = "this is an HTML page, perhaps a server's error page"
            raise ReadError(cause, self.name) from None

    @cached_property
    def _twins(self) -> dict[Element, Element]:
        return dict(zip(self.root.iter(), self._parse(keep_blanks=True).iter(), strict=True))

    def _parse(self, *, keep_blanks: bool) -> Element:
        """Faults are looked for only when the parser fails, so that sound files pay nothing."""
        huge = False
        while True:
            defaults = _declares_attributes(self.data)
            parser = new_parser(keep_blanks=keep_blanks, huge=huge, defaults=defaults)
            try:
                root = etree.fromstring(self.data, parser)
                break
            except etree.XMLSyntaxError as error:
                self.refuse_html()
                # Long lists of numbers pass libxml2's limits; without entities that is harmless.
                if is_too_long(error, self.data) and not (huge or b"<!ENTITY" in self.data):
                    huge = True
                elif is_out_of_memory(error) or not self._repair():
                    raise explain_syntax_error(error, self.data, self.name) from None
        if huge:
            check_depth(root, self.name)
        return root

    def _repair(self) -> bool:
        if self._is_repaired:
            return False
        from .text.repair import repair_markup

        self._is_repaired, known = True, len(self.repairs)
        self.data = repair_markup(self.data, self.repairs)
        return len(self.repairs) > known


def split_tag(tag: str) -> tuple[str, str]:
    """The namespace (empty if none) and the local name of `{namespace}name`."""
    namespace, _, name = tag.rpartition("}")
    return namespace[1:], name


def join_tag(namespace: str, name: str) -> str:
    """The reverse of `split_tag`."""
    return f"{{{namespace}}}{name}" if namespace else name


def is_name(text: str) -> bool:
    """Whether a text can be the local name of an element, an attribute or a type."""
    try:
        return etree.QName(text).localname == text
    except ValueError:
        return False
