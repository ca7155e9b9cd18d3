"""Finds the composition at the end of a text whose columns are lost.

A note may run into the first symbol, and may itself look like a symbol with its count, as in
`RUS 78O 1H 1`. So the text is read backwards, and each doubt adds a reading.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from ..data.composition import COUNT, Composition

_TOKEN = re.compile(rf"([A-Za-z]+)|({COUNT})|\S", re.A)
_COMMON_ELEMENTS = {"C", "H", "O", "N"}
_ENDS_OF_NOTES = ("Ac", "Tc")
"""In `ATcT AC 3H 6O 1` there is carbon, not actinium."""
_LEAST_YEAR = 30
_MOST_PAIRS = 8


class Reading(NamedTuple):
    start: int
    """Where in the text the composition begins."""
    composition: Composition


class _Pair(NamedTuple):
    start: int
    symbol: str
    counts: list[float]
    """The likeliest first."""
    is_sure: bool
    """If not, it may belong to the note."""


def at_end_of(text: str, known: Collection[str], *, has_phase: bool) -> tuple[list[Reading], str]:
    """The readings, the fullest first, and any count that has no symbol."""
    orphans: list[str] = []
    fullest, shorter = [Reading(len(text), {})], list[Reading]()
    for pair in _pairs_backwards(text, known, has_phase, orphans):
        if pair.symbol in fullest[0].composition and not pair.is_sure:
            break
        shorter = [] if pair.is_sure else fullest + shorter
        fullest = [
            Reading(pair.start, _with(pair.symbol, count, later.composition))
            for count in pair.counts
            for later in fullest
        ]
    return fullest + shorter, "".join(orphans)


def _with(symbol: str, count: float, later: Composition) -> Composition:
    total = count + later.get(symbol, 0.0)
    return {symbol: total} | later | {symbol: total} if count else later


def _pairs_backwards(
    text: str, known: Collection[str], has_phase: bool, orphans: list[str]
) -> Iterator[_Pair]:
    tokens = list(_TOKEN.finditer(text))[-3 * _MOST_PAIRS :]
    fillers: list[str] = []
    is_last = all_tight = True
    while tokens and (number := tokens.pop())[2]:
        count = float(number[0])
        if not tokens or not tokens[-1][1]:
            if count and not (is_last and count < 10 and not orphans):
                return
            (orphans if count else fillers).append(number[0])
            continue
        letters = tokens.pop()
        gap = number.start() - letters.end()
        symbol = _symbol(letters[0], known, may_be_new=is_last or count < 10)
        start = letters.end() - len(symbol)
        is_cut = start > letters.start()
        stands_alone = start == 0 or text[start - 1].isspace()
        # B3 in G3B3 is no boron, but some programs do write Ar1 and C1250.
        is_wide = "." in number[0] or (stands_alone and (len(symbol) == 2 or count >= 100))
        is_wide = is_wide or (symbol in ("C", "H") and not is_cut and _fills_slot(number, text))
        if not symbol or not (gap or is_last or all_tight or is_wide):
            return
        is_date = gap > 4 or count > 999 or re.fullmatch(r"0[1-9]", number[0])
        if is_cut and is_date and not is_last:
            return
        counts = [count]
        if is_last and count:
            counts = _counts(number[0], text[start:], fillers, has_phase)
        is_common = symbol in ("C", "H") or (count < _LEAST_YEAR and symbol in known)
        is_sure = is_last or not count or (is_common and (gap > 0 or "." in number[0]))
        yield _Pair(start, symbol, counts, is_sure)
        if is_cut:
            return
        is_last, all_tight = is_last and not count, all_tight and not gap


def _fills_slot(number: re.Match[str], text: str) -> bool:
    """Whether a count has four digits and touches the next symbol, as in `C1250H 812`."""
    return len(number[0]) == 4 and text[number.end() : number.end() + 2] in ("H ", "C ", "O ")


def _counts(digits: str, tail: str, fillers: list[str], has_phase: bool) -> list[float]:
    """Some programs put 0 or 00 for a missing symbol or phase, which then ends the last count."""
    trimmed = [digits[:-n] for n in (1, 2) if re.fullmatch(rf"-?[1-9]\d*0{{{n}}}", digits)]
    if not trimmed or (has_phase and not fillers):
        return [float(digits)]
    if "  " in tail:
        in_slot = tail[2:5].strip()
        if in_slot == digits:
            return [float(digits)]
        if in_slot in trimmed and has_phase and len(tail) % 5 == 0:
            return [float(in_slot)]
    # A lone 0 could be a count, but 00 and 000 are a count and the next symbol.
    zeros = max(map(len, (filler for filler in fillers if "." not in filler)), default=1) - 1
    if 0 < zeros <= len(trimmed):
        return [float(trimmed[zeros - 1])]
    return [float(text) for text in (digits, *trimmed)]


def _symbol(letters: str, known: Collection[str], *, may_be_new: bool) -> str:
    """The symbol that ends a run of letters, such as O in THERMO; empty if none does."""
    whole, two, one = letters.capitalize(), letters[-2:].capitalize(), letters[-1].upper()
    if len(letters) <= 2 and whole in known and whole not in _ENDS_OF_NOTES:
        return whole
    if len(letters) <= 2 and may_be_new and one not in _COMMON_ELEMENTS:
        return whole
    for symbol in (one, two) if one in _COMMON_ELEMENTS else (two, one):
        if symbol in known:
            return symbol
    return ""
