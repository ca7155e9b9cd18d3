"""From bytes as people save them to UTF-8 with plain line ends."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain

from ..errors import ReadError
from ..problems import Problem, quote
from ..source import Source

_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"'>]*)["']""")
_LONE_RETURN = re.compile(rb"\r(?!\n)")
# UTF-32 first: its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_CHARACTER_SETS = ("idna", "punycode", "raw-unicode-escape", "unicode-escape", "undefined")
# Windows-1252 leaves five bytes unassigned; like browsers, take those as Latin-1.
_WINDOWS_1252 = [bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256)]

STRAY_BYTES = "chemschema-windows-1252"
"""The codec error handler that reads bytes which are not UTF-8 as Windows-1252."""


def _read_stray_bytes(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    stray = error.object[error.start : error.end]
    return "".join(_WINDOWS_1252[byte] for byte in stray), error.end


codecs.register_error(STRAY_BYTES, _read_stray_bytes)


@dataclass(frozen=True, slots=True)
class Text:
    """A source's content as UTF-8 with no byte-order mark; lines end in LF unless kept."""

    utf8: bytes
    source: Source
    repairs: tuple[Problem, ...] = ()

    @property
    def name(self) -> str:
        return self.source.name


def decode(source: Source, *, keep_line_ends: bool = False) -> Text:
    """Decode by byte-order mark, else by XML declaration, else as UTF-8 or Windows-1252."""
    repairs: list[Problem] = []
    data, encoding = _marked_encoding(source.data)
    encoding = encoding or _declared_encoding(data, source.name, repairs)
    data = _as_utf8(data, encoding, source.name, repairs)
    if not keep_line_ends and b"\r" in data:
        data = _plain_line_ends(data)
    if not data or data.isspace():
        raise ReadError("the file is empty", source.name)
    return Text(data, source, tuple(repairs))


def decode_blocks(blocks: Iterator[bytes], name: str, repairs: list[Problem]) -> Iterator[bytes]:
    """`decode` for a file too large to hold. Line ends are left to the XML parser."""
    head, encoding = _marked_encoding(next(blocks, b""))
    encoding = encoding or _declared_encoding(head, name, repairs)
    # Only to find where the last whole character of a block ends.
    splitter = codecs.getincrementaldecoder(encoding)("replace")
    rest, noted = b"", len(repairs)
    for block in chain([head], blocks, [b""]):
        splitter.decode(block)
        data = rest + block
        end = len(data) - (len(splitter.getstate()[0]) if block else 0)
        data, rest = data[:end], data[end:]
        block_repairs: list[Problem] = []
        yield _as_utf8(data, encoding, name, block_repairs)
        if block_repairs and len(repairs) == noted:
            repairs.append(
                block_repairs[0] if block is head else replace(block_repairs[0], line=None)
            )


def _as_utf8(data: bytes, encoding: str, name: str, repairs: list[Problem]) -> bytes:
    if encoding == "utf-8":
        return _repair_utf8(data, repairs)
    return _transcode(data, encoding, name, repairs)


def _plain_line_ends(data: bytes) -> bytes:
    if not _LONE_RETURN.search(data):
        return data.replace(b"\r", b"")  # Much faster than looking for two bytes.
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _marked_encoding(data: bytes) -> tuple[bytes, str | None]:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return data[len(mark) :], encoding
    # UTF-16 without a mark shows in the zero byte beside each ASCII character.
    even, odd = data[0:8:2], data[1:8:2]
    if len(odd) == 4 and not any(odd) and all(even):
        return data, "utf-16-le"
    if len(odd) == 4 and not any(even) and all(odd):
        return data, "utf-16-be"
    return data, None


def _declared_encoding(data: bytes, name: str, repairs: list[Problem]) -> str:
    match = _DECLARED_ENCODING.match(data)
    if match is None:
        return "utf-8"
    declared = match[1].decode("latin-1")
    try:
        encoding = codecs.lookup(declared).name
        usable = encoding not in _NOT_CHARACTER_SETS
        keeps_ascii = usable and b"<?xml ".decode(encoding, "replace") == "<?xml "
    except (LookupError, ValueError):
        if not data.isascii():
            raise ReadError(f"declares the unknown encoding {quote(declared)}", name, 1) from None
        encoding, keeps_ascii = "", False
    if keeps_ascii and (encoding != "ascii" or data.isascii()):
        return "utf-8" if encoding == "utf-8-sig" else encoding
    message = f"the file is not in the declared encoding {quote(declared)}; read as UTF-8"
    repairs.append(Problem("warning", "encoding", message, 1, "/"))
    return "utf-8"


def _repair_utf8(data: bytes, repairs: list[Problem]) -> bytes:
    if data.isascii():
        return data
    try:
        data.decode()
    except UnicodeDecodeError as error:
        message = "bytes that are not UTF-8 were read as Windows-1252"
        repairs.append(Problem("warning", "encoding", message, _line_at(data, error.start), "/"))
        return data.decode(errors=STRAY_BYTES).encode()
    return data


def _transcode(data: bytes, encoding: str, name: str, repairs: list[Problem]) -> bytes:
    single_byte = encoding in ("iso8859-1", "cp1252")
    try:
        text = data.decode(encoding, STRAY_BYTES if single_byte else "strict")
        utf8 = text.encode()
    except UnicodeError as error:
        raise ReadError(f"the file is truncated, or is not {encoding}: {error}", name) from None
    if single_byte and not data.isascii() and _is_utf8(data):
        message = f"read as {encoding}, as declared, but the bytes look like UTF-8"
        repairs.append(Problem("warning", "encoding", message, 1, "/"))
    elif encoding == "iso8859-1" and (control := re.search(rb"[\x80-\x9f]", data)):
        message = "read as Latin-1, as declared, but the bytes look like Windows-1252"
        line = _line_at(data, control.start())
        repairs.append(Problem("warning", "encoding", message, line, "/"))
    return utf8


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _line_at(data: bytes, offset: int) -> int:
    return _plain_line_ends(data[:offset]).count(b"\n") + 1
