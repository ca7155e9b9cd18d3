"""A bare `&` or `<`, or an entity of HTML, escaped where it has only one reading.

What is in doubt is left as it is, for the parser to refuse. Lines keep their numbers.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from html.entities import html5

from ..problems import Problem
from ..wording import and_more

_NAME = rb"[A-Za-z_:\x80-\xff][\w:.\x80-\xff-]*+"
_KNOWN_REFERENCE = rb"&(?:amp|lt|gt|quot|apos|#[0-9]++|#x[0-9A-Fa-f]++);"


def _tag(value: bytes) -> bytes:
    """A start or end tag, with `value` as the pattern of what stands between two quotes `Q`."""
    quoted = b"|".join(quote + value.replace(b"Q", quote) + quote for quote in (b'"', b"'"))
    return rb"</?%s(?:>|(?:\s++%s\s*+=\s*+(?:%s))*+\s*+/?>)" % (_NAME, _NAME, quoted)


_UNPARSED = rb"<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>"
_SOUND_TAG = _tag(rb"[^Q<&]*+(?:%s[^Q<&]*+)*+" % _KNOWN_REFERENCE)
_SOUND = re.compile(
    rb"[^<&]*+(?:(?:%s|%s|%s)[^<&]*+)*+" % (_SOUND_TAG, _KNOWN_REFERENCE, _UNPARSED), re.DOTALL
)
# A value with "><" in it has rather lost its closing quote.
_ANY_TAG = re.compile(_tag(rb"(?:[^Q>]|>(?!\s*<))*+"))
_MARKUP = re.compile(_ANY_TAG.pattern + rb"|<[!?/]")
_LIKE_A_TAG = re.compile(rb"""<\s*+/?\s*+[\w:.-]++(?:\s++[\w:.-]++\s*+=\s*+["'][^<>]*+|\s*+/?)>""")
_STARTS_A_NAME = re.compile(rb"<[A-Za-z_:\x80-\xff]")
_DOCTYPE = re.compile(
    rb"""<!DOCTYPE(?P<head>(?:[^\[>"']|"[^"]*+"|'[^']*+')*+)"""
    rb"""(?:\[(?:[^\]"'<]|"[^"]*+"|'[^']*+'|<!--.*?-->|<\?.*?\?>|<(?!!--|\?))*+\]\s*+)?>""",
    re.DOTALL,
)
_ENTITY_DECLARATION = re.compile(rb"<!ENTITY\s++(%s)" % _NAME)
_AMPERSAND = re.compile(rb"&(#?[\w:.\x80-\xff-]{0,200}+)(.?)", re.DOTALL)
_IN_A_TAG = re.compile(rb"(?!^)<|(?!%s)&" % _KNOWN_REFERENCE)

_CONTEXT_BYTES = 1 << 16
"""How far before and behind a `<` is looked to judge it."""
_MOST_HELD_BYTES = 64 << 20


def repair_markup(data: bytes, repairs: list[Problem]) -> bytes:
    """The text with the repairs made. Each kind of repair adds one warning to `repairs`."""
    return _Repair(repairs).feed(data, is_last=True)


def repair_blocks(blocks: Iterable[bytes], repairs: list[Problem]) -> Iterator[bytes]:
    """`repair_markup` for UTF-8 in blocks, which may end anywhere. No block given is empty."""
    repair = _Repair(repairs)
    yield from filter(None, map(repair.feed, blocks))
    yield from filter(None, [repair.feed(b"", is_last=True)])


class _Repair:
    def __init__(self, repairs: list[Problem]) -> None:
        self._repairs = repairs
        self._noted: dict[str, tuple[int, Problem, int]] = {}
        """For each kind: its place in the list, its first problem and its count."""
        self._data = bytearray()
        self._position = 0
        """All before it has been given out, and is kept only as context."""
        self._line = 1
        self._given_position = 0
        self._next_try = 0
        self._text_end = 0
        self._declared: set[bytes] = set()
        self._has_outer_dtd = False
        self._has_given_up = False

    def feed(self, block: bytes, *, is_last: bool = False) -> bytes:
        """As much of the text as can be judged yet."""
        self._data += block
        if len(self._data) < self._next_try and not is_last:
            return b""
        data, pieces = bytes(self._data), bytearray()
        start = self._given_position = self._position
        while not self._has_given_up:
            sound = _SOUND.match(data, self._position)
            end = sound.end() if sound else self._position
            pieces += data[self._position : end]
            self._position = end
            if end == len(data) or (not is_last and len(data) - end < _CONTEXT_BYTES):
                break
            if (mended := self._mend(data)) is not None:
                pieces += mended
            elif data.startswith((b"<!", b"<?"), end) and not is_last:
                self._has_given_up = len(data) - end > _MOST_HELD_BYTES
                break
            else:
                self._has_given_up = True
        if self._has_given_up:
            pieces += data[self._position :]
            self._position = len(data)
        self._drop_behind(data, start)
        return bytes(pieces)

    def _drop_behind(self, data: bytes, start: int) -> None:
        self._line += data.count(b"\n", start, self._position)
        dropped = max(0, self._position - _CONTEXT_BYTES)
        del self._data[:dropped]
        self._position -= dropped
        self._text_end -= dropped
        # A long comment is searched again for its end only when it has doubled.
        self._next_try = 2 * len(self._data) - self._position

    def _mend(self, data: bytes) -> bytes | None:
        """Pass what stands at the position and give its repaired form; None if there is none."""
        at = self._position
        if data.startswith(b"&", at):
            mended, self._position = self._reference(data, at)
            return mended
        if doctype := _DOCTYPE.match(data, at):
            self._declared.update(_ENTITY_DECLARATION.findall(doctype[0]))
            self._has_outer_dtd = len(doctype["head"].split()) > 1
            self._position = doctype.end()
            return doctype[0]
        if tag := _ANY_TAG.match(data, at, at + _CONTEXT_BYTES):
            self._position = tag.end()
            return self._mended_tag(data, at, tag[0])
        if not self._is_text(data, at):
            return None
        self._position = at + 1
        return self._less_than(data, at)

    def _mended_tag(self, data: bytes, start: int, tag: bytes) -> bytes:
        mended, position = bytearray(), 0
        while fault := _IN_A_TAG.search(tag, position):
            mended += tag[position : fault.start()]
            at = start + fault.start()
            is_less = fault[0] == b"<"
            text, end = (
                (self._less_than(data, at), at + 1) if is_less else self._reference(data, at)
            )
            mended += text
            position = end - start
        return bytes(mended) + tag[position:]

    def _is_text(self, data: bytes, at: int) -> bool:
        """Whether this `<` cannot be the start of a damaged tag."""
        limit = at + _CONTEXT_BYTES
        if _MARKUP.match(data, at, limit) or _LIKE_A_TAG.match(data, at, limit):
            return False
        if at < self._text_end or not _STARTS_A_NAME.match(data, at):
            return True
        # As in "T<Tc". That is text only behind other text, in an element that has nothing else.
        before = list(_MARKUP.finditer(data, _last_tag_start(data, at), at))[-1:]
        after = _MARKUP.search(data, at + 1, limit)
        if not (before and after and data.startswith(b"</", after.start())):
            return False
        opens = _STARTS_A_NAME.match(before[0][0]) and not before[0][0].endswith(b"/>")
        if opens and data[before[0].end() : at].strip():
            self._text_end = after.start()
        return at < self._text_end

    def _less_than(self, data: bytes, at: int) -> bytes:
        self._note("<", "a bare '<' was read as text; XML needs '&lt;'", data, at)
        return b"&lt;"

    def _reference(self, data: bytes, at: int) -> tuple[bytes, int]:
        """What to put for the `&` at this place, and where the text goes on."""
        match = _AMPERSAND.match(data, at)
        assert match is not None
        name, following = match[1].decode(errors="replace"), match[2]
        if name and following == b";":
            characters = html5.get(f"{name};")
            if not characters or self._has_outer_dtd or match[1] in self._declared:
                return match[0], match.end()
            message = f"the HTML entity '&{name};', which XML lacks, was read as {characters!r}"
            self._note("entity", message, data, at)
            return b"".join(b"&#%d;" % ord(character) for character in characters), match.end()
        # "&eacute" and "&#233" may have lost their semicolon, but "&copy=1" is a part of a URL.
        word = re.split("[:.-]", name)[0]
        if following != b"=" and (word in html5 or re.match("#(?:[0-9]|x[0-9A-Fa-f])", word)):
            return b"&", at + 1
        self._note("&", "a bare '&' was read as text; XML needs '&amp;'", data, at)
        return b"&amp;", at + 1

    def _note(self, kind: str, message: str, data: bytes, at: int) -> None:
        if kind in self._noted:
            index, first, count = self._noted[kind]
            self._noted[kind] = index, first, count + 1
            self._repairs[index] = replace(first, message=first.message + and_more(count))
            return
        line = self._line + data.count(b"\n", self._given_position, at)
        first = Problem("warning", "unescaped-character", message, line, "/")
        self._noted[kind] = len(self._repairs), first, 1
        self._repairs.append(first)


def _last_tag_start(data: bytes, at: int) -> int:
    """Where the last markup before a place starts, passing over each `<` that is text."""
    floor, start = max(0, at - _CONTEXT_BYTES), at
    while (start := data.rfind(b"<", floor, start)) >= 0:
        if _MARKUP.match(data, start, at):
            return start
    return at
