"""Between a file's bytes and its text, such that the same bytes can be written again."""

from __future__ import annotations

import codecs
from typing import Literal

from ....runtime.text.decoding import STRAY_BYTES

Encoding = Literal[
    "utf-8", "utf-8-sig", "windows-1252", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"
]
Newline = Literal["lf", "crlf", "cr"]

LINE_ENDS: dict[Newline, str] = {"lf": "\n", "crlf": "\r\n", "cr": "\r"}
OTHER_LINE_BREAKS = "\v\f\x1c\x1d\x1e\x85\u2028\u2029"
"""What Python, and so Cantera, also takes for the end of a line."""

# UTF-32 first: its little-endian mark starts with that of UTF-16.
_WIDE: tuple[Encoding, ...] = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_LEGACY_CHARACTERS = "".join(bytes([byte]).decode(errors=STRAY_BYTES) for byte in range(256))
_LEGACY_BYTES = {character: bytes([byte]) for byte, character in enumerate(_LEGACY_CHARACTERS)}
_CONTROLS = "".join(map(chr, [*range(9), 11, 12, *range(14, 32), 127]))
_LOOKALIKES = {
    **dict.fromkeys([0x85, 0xA0, *range(0x2000, 0x200B), 0x202F, 0x205F, 0x3000], " "),
    **dict.fromkeys([*range(0x2010, 0x2015), 0x2212], "-"),
    **dict.fromkeys([0xAD, 0x200B, 0x200C, 0x200D, 0x2060, 0xFEFF], ""),
}


def to_text(data: bytes) -> tuple[str, Encoding, Newline]:
    """A file's text, whose lines end in LF unless it mixes line ends, and how it was stored."""
    wide = next((encoding for encoding in _WIDE if _is_in(encoding, data)), None)
    if wide:
        data = data.decode(wide, "replace").removeprefix("\ufeff").encode()
    data, newline = _with_one_line_end(data)
    try:
        if data.startswith(codecs.BOM_UTF8) and not wide:
            return data.decode("utf-8-sig"), "utf-8-sig", newline
        return data.decode(), wide or "utf-8", newline
    except UnicodeDecodeError:
        return codecs.charmap_decode(data, "strict", _LEGACY_CHARACTERS)[0], "windows-1252", newline


def to_bytes(text: str, encoding: Encoding, newline: Newline) -> bytes:
    """The reverse of `to_text`. What a legacy code page lacks is written as UTF-8."""
    if newline != "lf":
        text = text.replace("\r\n", "\n").replace("\n", LINE_ENDS[newline])
    if encoding in _WIDE:
        return ("\ufeff" + text).encode(encoding)
    if encoding != "windows-1252":
        return text.encode(encoding)
    if text.isascii():
        return text.encode()
    return b"".join([_LEGACY_BYTES.get(character) or character.encode() for character in text])


def readable(line: str, encoding: Encoding) -> str:
    """A line as it was meant: files in a legacy code page often hold pasted UTF-8 as well."""
    if encoding != "windows-1252":
        return line
    return to_bytes(line, encoding, "lf").decode(errors=STRAY_BYTES)


def without_controls(text: str) -> str:
    """Blanks for control characters, such as the Ctrl-Z that ends a DOS file."""
    for control in _CONTROLS:
        if control in text:
            text = text.replace(control, " ")
    return text


def without_lookalikes(line: str) -> str:
    """Plain blanks and minus signs for those of word processors and web pages."""
    # The first is a non-breaking space whose UTF-8 was once taken for Latin-1.
    return line.replace("\xc2\xa0", " ").translate(_LOOKALIKES)


def _with_one_line_end(data: bytes) -> tuple[bytes, Newline]:
    if b"\r" not in data:
        return data, "lf"
    if b"\n" not in data:
        return data.replace(b"\r", b"\n"), "cr"
    plain = data.replace(b"\r", b"")
    return (plain, "crlf") if plain.replace(b"\n", b"\r\n") == data else (data, "lf")


def _is_in(encoding: Encoding, data: bytes) -> bool:
    """By the byte-order mark; UTF-16 without one shows in the zeros beside ASCII characters."""
    start = data[:8].decode(encoding, "replace")
    is_unmarked = len(start) == 4 and start.isascii() and "\0" not in start
    return is_unmarked or start.startswith("\ufeff")
