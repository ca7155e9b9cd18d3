"""The InChIKey of a standard InChI: a hash of its text, which needs no chemistry toolkit."""

from __future__ import annotations

import re
from functools import lru_cache
from hashlib import sha256
from string import ascii_uppercase as LETTERS

_STANDARD = re.compile(
    r"(?:InChI=)?1S/"
    r"(?P<skeleton>(?:[A-Z0-9][^/]*)(?:/[chq][^/]*)*)"
    r"(?:/p(?P<protons>[+-][0-9]{1,3}))?"
    r"(?P<details>(?:/[btmsi].*)?)"
)
_MOST_PROTONS = 12
_SHORT_DETAILS = 255
_SKIPPED_TRIPLETS = (("EAA", "EZZ"), ("TAA", "TTV"))
"""These leave 2**14 of the 26**3 triplets of letters."""


@lru_cache(maxsize=4096)
def inchikey_of(inchi: str) -> str | None:
    """None if the text is not a standard InChI with a formula.

    >>> inchikey_of("InChI=1S/H2O/h1H2")
    'XLYOFNOQVPJJNP-UHFFFAOYSA-N'
    """
    layers = _STANDARD.fullmatch(inchi.strip())
    if layers is None:
        return None
    details = layers["details"]
    if len(details) < _SHORT_DETAILS:
        details += details
    protons = int(layers["protons"] or 0)
    flag = chr(ord("N") + protons) if abs(protons) <= _MOST_PROTONS else "A"
    return f"{_hashed(layers['skeleton'], 4)}-{_hashed(details, 2)}SA-{flag}"


def _hashed(text: str, triplets: int) -> str:
    """Three letters for each 14 bits of the hash, and two for the next 9."""
    bits = int.from_bytes(sha256(text.encode()).digest(), "little")
    letters = ""
    for _ in range(triplets):
        bits, position = divmod(bits, 2**14)
        letters += _triplet(position)
    first, second = divmod(bits % 2**9, 26)
    return letters + LETTERS[first] + LETTERS[second]


def _triplet(position: int) -> str:
    for first, last in _SKIPPED_TRIPLETS:
        if position >= _position(first):
            position += _position(last) - _position(first) + 1
    return LETTERS[position // 26**2] + LETTERS[position // 26 % 26] + LETTERS[position % 26]


def _position(triplet: str) -> int:
    first, second, third = map(LETTERS.index, triplet)
    return (first * 26 + second) * 26 + third
