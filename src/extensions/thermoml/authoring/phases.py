"""How headings name phases: in words, or by marks as in ρL, ρV, x1I and x1″."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence

from ....generated.thermoml.classes import PhaseName

_PHASES = {each.casefold(): str(each) for each in PhaseName} | {"vapor": "Gas", "vapour": "Gas"}
_ANY_PHASE = "|".join(map(re.escape, sorted(_PHASES, key=len, reverse=True)))
_PHASE_LAST = re.compile(rf"(.+?) in (?:the )?({_ANY_PHASE})(?: phase)?( \(.+\)| \+ .+)?", re.I)
_PHASE_FIRST = re.compile(r"(liquid|vapou?r|gas)(?:[ -]phase)? (.+)", re.IGNORECASE)
_PHASE_ENCLOSED = re.compile(rf"(.+?) ?\(({_ANY_PHASE})\)", re.IGNORECASE)

_STATES = dict.fromkeys(("L", "l", "liq"), "Liquid")
_STATES |= dict.fromkeys(("V", "v", "vap", "G", "g"), "Gas")
_PRIMES = {"'": "Liquid", "''": "Gas"}
_ORDINALS = {"I": 1, "II": 2, "III": 3, "'": 1, "''": 2, "'''": 3, "α": 1, "β": 2}
_ORDINALS |= {"L1": 1, "L2": 2, "L3": 3}
_MARK = "|".join(sorted({*_STATES, *_ORDINALS}, key=len, reverse=True))
_MARKED = re.compile(rf"(.+?)[ _^,]*(?:\(({_MARK})\)|\{{?({_MARK})\}}?)(_?[1-9])?")


def named_phase(text: str) -> str | None:
    return _PHASES.get(text.casefold())


def marked_phase(mark: str, phases: Sequence[str]) -> str | None:
    """Which of a data set's phases a mark means, if it fits exactly one."""
    if mark in _PRIMES and sorted(phases) == ["Gas", "Liquid"]:
        return _PRIMES[mark]
    if mark in _STATES:
        return _STATES[mark] if _STATES[mark] in phases else None
    liquids = (f"{kind} {_ORDINALS.get(mark)}" for kind in ("Liquid mixture", "Solution"))
    return next((name for name in liquids if name in phases), None)


def without_phase(words: str, phases: Sequence[str]) -> Iterator[tuple[str, str]]:
    """The ways to read words as a quantity and its phase."""
    if match := _PHASE_LAST.fullmatch(words):
        yield match[1], _PHASES[match[2].casefold()] + (match[3] or "")
    if match := _PHASE_ENCLOSED.fullmatch(words):
        yield match[1], _PHASES[match[2].casefold()]
    if match := _PHASE_FIRST.fullmatch(words):
        yield match[2], _PHASES[match[1].casefold()]
    plain = re.sub("[′’]", "'", unicodedata.normalize("NFKC", words)).replace('"', "''")
    match = _MARKED.fullmatch(plain)
    # Tg is a glass transition, and mL a unit.
    if not match or match[1] in ("T", "t", "p", "P") or plain in ("mL", "ml", "mg"):
        return
    if phase := marked_phase(match[2] or match[3], phases):
        yield match[1] + (match[4] or ""), phase
