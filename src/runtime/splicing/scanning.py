"""Where things stand in the text of a document. The text is known to be well-formed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

_NAME = r"[^ \t\r\n/>=]++"
_REST_OF_TAG = r"""(?:[^>"'/]++|"[^"]*+"|'[^']*+')*+"""
_REMARK = r"<!--.*?-->|<\?.*?\?>"
_CDATA = r"<!\[CDATA\[.*?\]\]>"
_TEXT = rf"(?:[^<]++|{_CDATA})*+"

# The text before a child, and a remark or a start tag.
_CHILD = re.compile(
    rf"{_TEXT}(?P<child>{_REMARK}|<(?P<name>{_NAME}){_REST_OF_TAG}(?P<slash>/?)>)", re.DOTALL
)
_PROLOG = re.compile(
    rf"""(?:[^<]++|{_REMARK}|<!DOCTYPE(?:[^>"'\[]++|"[^"]*+"|'[^']*+'"""
    rf"""|(?P<subset>\[(?:{_REMARK}|[^\]"'<]++|<|"[^"]*+"|'[^']*+')*+\]))*+>)*+""",
    re.DOTALL,
)
_START_TAG = re.compile(rf"<({_NAME})({_REST_OF_TAG})(/?)>")
_ATTRIBUTE = re.compile(
    rf"""([ \t\r\n]+)({_NAME})([ \t\r\n]*=[ \t\r\n]*)(["'])(.*?)\4""", re.DOTALL
)
_PIECE = re.compile(rf"{_CDATA}|({_REMARK})", re.DOTALL)


class Span(NamedTuple):
    """Of an element, a comment or a processing instruction."""

    start: int
    end: int


class Attribute(NamedTuple):
    """The parts of ` name="text"`, as they are spelt."""

    space: str
    name: str
    equals: str
    quote: str
    text: str

    def __str__(self) -> str:
        return f"{self.space}{self.name}{self.equals}{self.quote}{self.text}{self.quote}"


class Tags(NamedTuple):
    """An element's start and end tag, and where its content stands."""

    name: str
    attributes: list[Attribute]
    space: str
    """Between the last attribute and the end of the start tag."""
    end_tag: str
    """Empty for an element that is written as `<name/>`."""
    content_start: int
    content_end: int


def root_span(text: str) -> tuple[Span, bool]:
    """The root element, and whether a DTD with declarations of its own stands before it."""
    prolog = _PROLOG.match(text)
    assert prolog is not None
    start = prolog.end()
    name = start_tag(text, start)[1]
    # Only remarks can follow the root, and none of them ends as a tag does.
    end = len(text.rstrip(" \t\r\n"))
    if not text.endswith(f"</{name}>", 0, end):
        end = next(child_spans(text, start, len(text))).end
    return Span(start, end), prolog["subset"] is not None


def child_spans(text: str, start: int, end: int) -> Iterator[Span]:
    """The children in the content of an element."""
    # Where remarks and CDATA start, the last first. What looks like a tag in those is none.
    marks = sorted([end, *_starts(text, "!", start, end), *_starts(text, "?", start, end)])[::-1]
    while child := _CHILD.match(text, start, end):
        first, start = child.span("child")
        name = child["name"]
        if name and not child["slash"]:
            while marks[-1] < start:
                marks.pop()
            close = text.find(f"</{name}", start, marks[-1])
            is_plain = close >= 0 and text.find(f"<{name}", start, close) < 0
            start = text.index(">", close) + 1 if is_plain else _end_of_element(text, name, start)
        yield Span(first, start)


def _starts(text: str, mark: str, start: int, end: int) -> Iterator[int]:
    """Looking for one character is fifty times faster than looking for `<` with it."""
    while start := text.find(mark, start, end) + 1:
        if text[start - 2] == "<":
            yield start - 2


def _end_of_element(text: str, name: str, content_start: int) -> int:
    own_tag = rf"<(?P<end>/?){re.escape(name)}(?=[ \t\r\n/>]){_REST_OF_TAG}(?P<slash>/?)>"
    depth = 1
    for tag in re.compile(f"{_REMARK}|{_CDATA}|{own_tag}", re.DOTALL).finditer(text, content_start):
        depth += -1 if tag["end"] else 1 if tag["slash"] == "" else 0
        if depth == 0:
            return tag.end()
    raise ValueError("the text is not well-formed")


def start_tag(text: str, start: int) -> re.Match[str]:
    """Its groups are the name, the attributes, and the slash of an empty element."""
    match = _START_TAG.match(text, start)
    assert match is not None
    return match


def tags_of(text: str, start: int, end: int) -> Tags:
    """Take apart the element between two positions."""
    tag = start_tag(text, start)
    name, listed, slash = tag.groups()
    attributes = list(map(Attribute._make, _ATTRIBUTE.findall(listed)))
    space = listed[len(listed.rstrip(" \t\r\n")) :]
    content_end = end if slash else text.rindex("<", start, end)
    return Tags(name, attributes, space, text[content_end:end], tag.end(), content_end)


def texts_and_remarks(content: str) -> tuple[list[str], list[str]]:
    """The comments and processing instructions in a value, and the texts round them."""
    texts: list[str] = []
    remarks: list[str] = []
    start = 0
    for piece in _PIECE.finditer(content):
        if piece[1]:
            texts.append(content[start : piece.start()])
            remarks.append(piece[1])
            start = piece.end()
    return [*texts, content[start:]], remarks
