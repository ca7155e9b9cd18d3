"""What rows have in common if they differ only in their numbers and their indentation."""

from __future__ import annotations

import re
from functools import lru_cache
from itertools import count, pairwise

from lxml import etree

from ..parsing import Element, new_parser
from ..writing.escaping import escape_attribute

_LONGEST_ROW = 8000
"""In bytes. A pattern takes far longer to compile than its text takes to parse."""
_TAG = re.compile(rb"<[^<>]*+>")
_PLAIN_TAG = re.compile(rb"</?[A-Za-z_][\w.-]*+>")
_BLANKS = rb"[ \t\n]*+"
_NUMBER = rb"([-+.0-9eE]++)"


class Shape:
    """A sequence of tags without attributes or prefixes, with a number in each innermost pair."""

    def __init__(self, tags: tuple[bytes, ...]) -> None:
        self.start_tag = tags[0]
        holds_number = [b == b"</" + a[1:] for a, b in pairwise(tags)] + [False]
        pattern, sample, numbers = b"", b"", count(1)
        for tag, has_number in zip(tags, holds_number, strict=True):
            pattern += re.escape(tag) + (_NUMBER if has_number else _BLANKS)
            sample += tag + (b"%d" % next(numbers) if has_number else b"")
        self.width = sum(holds_number)
        self.match = re.compile(pattern).match
        """For one row and the blanks behind it. The groups are its numbers."""
        self._sample = sample

    def sample(self, namespace: str) -> Element:
        """A row whose numbers are 1, 2, 3 and so on."""
        xml = b'<rows xmlns="%b">%b</rows>' % (escape_attribute(namespace).encode(), self._sample)
        return etree.fromstring(xml, new_parser(keep_blanks=False))[0]


def shape_at(data: bytes, start: int, start_tag: bytes) -> Shape | None:
    """The shape that the tags of a row suggest. Its text may still not match."""
    end_tag = b"</" + start_tag[1:]
    end = data.find(end_tag, start, start + _LONGEST_ROW)
    return None if end < 0 else _shape((*_TAG.findall(data, start, end), end_tag))


@lru_cache(maxsize=512)
def _shape(tags: tuple[bytes, ...]) -> Shape | None:
    if len(tags) <= 2 or not all(map(_PLAIN_TAG.fullmatch, tags)):
        return None
    shape = Shape(tags)
    try:
        shape.sample("")
    except etree.XMLSyntaxError:
        return None
    return shape
