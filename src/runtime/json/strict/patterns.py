"""XSD's regular expressions as ones that ECMAScript and Python read alike."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache

from ...facets import matcher

END = r"$(?!\n)"
"""Python's `$` alone also matches before a last line end."""

_SPACE = r"[ \t\n\r]"
_ESCAPE = re.compile(r"\\[pP]\{[^}]*\}|\\.", re.DOTALL)
# Escapes for sets that only XSD has, or that differ there; and a class less another one.
_PARTICULAR = re.compile(r"\\[pPiIcCwWsSD]|-\[")
_ASCII = ["\t", "\n", "\r", *map(chr, range(32, 128))]


@lru_cache(maxsize=1024)
def translated(pattern: str, white_space: str) -> str:
    """A pattern for the whole text. `white_space` tells what XSD does to the text before."""
    body = "".join(_atom(atom, white_space != "preserve") for atom in _atoms(pattern))
    if white_space != "collapse":
        return f"^(?:{body}){END}"
    return f"^{_SPACE}*(?!{_SPACE})(?:{body})(?<!{_SPACE}){_SPACE}*$"


def _atoms(pattern: str) -> Iterator[str]:
    """Single characters, escapes and whole classes."""
    start = at = depth = 0
    while at < len(pattern):
        escape = _ESCAPE.match(pattern, at)
        if not escape and pattern[at] in "[]":
            depth = max(depth + (1 if pattern[at] == "[" else -1), 0)
        at = escape.end() if escape else at + 1
        if not depth:
            yield pattern[start:at]
            start = at


def _atom(atom: str, replaces_spaces: bool) -> str:
    if atom == ".":
        return r"[\s\S]" if replaces_spaces else r"[^\n\r]"
    if _PARTICULAR.search(atom):
        return _spelt_out(atom)
    return {"^": r"\^", "$": r"\$", r"\-": "-"}.get(atom, atom)


def _spelt_out(atom: str) -> str:
    """A class that is exact within ASCII, and admits all other characters unless it has none."""
    matches = matcher("string", (("pattern", atom),))
    admitted = [character for character in _ASCII if matches(character)]
    if atom == r"\s":
        return f"[{_ranges(admitted)}]"
    return f"[^{_ranges([chr(code) for code in range(128) if chr(code) not in admitted])}]"


def _ranges(characters: list[str]) -> str:
    codes = set(map(ord, characters))
    firsts = sorted(code for code in codes if code - 1 not in codes)
    lasts = sorted(code for code in codes if code + 1 not in codes)
    return "".join(
        rf"\x{first:02x}" if first == last else rf"\x{first:02x}-\x{last:02x}"
        for first, last in zip(firsts, lasts, strict=True)
    )
