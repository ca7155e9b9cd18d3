"""The source of a document, read again: its objects, and the bytes that they came from."""

from __future__ import annotations

import codecs
import re
from functools import cached_property
from itertools import chain

from .. import rows
from ..binding import Binding
from ..errors import ReadError
from ..reading import loading
from ..source import Source
from ..text.decoding import decode

_LINE_END = re.compile(rb"\r\n?|\n")
_DECLARED_ENCODING = re.compile(rb"""<\?xml\s[^>]*?encoding\s*=\s*["']([^"'>]*)""")


class Original:
    def __init__(self, binding: Binding, data: bytes) -> None:
        self._source = Source(data, "<source>")
        self._text = decode(self._source)
        self.parsed = rows.parse(self._text, [binding])
        loaded = loading.load(binding, self.parsed)
        self.document = loaded.document
        self.has_problems = bool(loaded.problems)

    @cached_property
    def utf8(self) -> bytes:
        """The XML as it was parsed, after any repairs, but with its own line ends."""
        plain, repaired = self._text.utf8, self.parsed.whole_data
        whole = plain
        if b"\r" in self._source.data:
            whole = decode(self._source, keep_line_ends=True).utf8
        if repaired == plain:
            return whole
        lines = repaired.split(b"\n")
        ends = _LINE_END.findall(whole)
        if any(repair.code == "leading-text" for repair in self.parsed.repairs):
            # The parser was given empty lines in place of what stood above the XML.
            above = plain.count(b"\n", 0, plain.index(b"<"))
            lines[: above + 1] = [b"".join(lines[: above + 1])]
            del ends[:above]
        return b"".join(chain.from_iterable(zip(lines, [*ends, b""], strict=True)))

    def encoded(self, utf8: bytes) -> bytes:
        """With the source's byte-order mark if that was UTF-8's, and a declaration that is true."""
        mark = codecs.BOM_UTF8 if self._source.data.startswith(codecs.BOM_UTF8) else b""
        declared = _DECLARED_ENCODING.match(utf8)
        if declared is None or declared[1].lower() == b"utf-8" or _reads_as(mark + utf8, utf8):
            return mark + utf8
        return mark + utf8[: declared.start(1)] + b"UTF-8" + utf8[declared.end(1) :]


def _reads_as(data: bytes, utf8: bytes) -> bool:
    """Plain ASCII, for one, is as good under a declaration of Latin-1."""
    try:
        text = decode(Source(data, ""), keep_line_ends=True)
    except ReadError:
        return False
    return not text.repairs and text.utf8 == utf8
