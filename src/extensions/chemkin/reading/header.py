"""The first line of a NASA7 entry: by its columns where they hold, else by its patterns."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..data.composition import Composition, in_pairs, in_slots
from .entries import LONGEST_LINE, Context
from .free_form import at_end_of
from .numbers import fortran_float

_NUMBER = r"(?:\d++\.?+\d*+|\.\d++)(?:[ED][+-]?\d\d?|-\d\d)?+"
_RANGE = re.compile(rf"\s*+(-?{_NUMBER})\s++(-?{_NUMBER})(?![\d.])", re.I | re.A)
# Burcat's tables put a letter for the quality of the data before the molecular weight.
_THIRD = re.compile(
    rf"\s*+(?:([A-F?]{{1,2}})\s++(?=\d++\.\d\d))?(-?{_NUMBER})(?![\d.])", re.I | re.A
)
_WEIGHT = re.compile(r"\s++(\d++\.\d{2,}+)(?!\S)", re.A)
_FIFTH = re.compile(r"\s*+([A-Za-z]{1,2})\s*+(-?\d{1,3}?\.?)(?=\s+\d?1\b|\d1$|\s*$)", re.A)
_LINE_NUMBER = re.compile(r"(?:[\s0.]*+|\s*+[GLS]\s++)(?:\d\s*)?1(?![\d.])", re.I | re.A)
_AFTER_PHASE = re.compile(
    r"(?<![A-Za-z])([A-Za-z])\s*+(?=\d++\.?\d*+\s++\d{3}|\d++\.\d++\.|\d*+\.\d++[Ee]\+?\d)", re.A
)
_WITHOUT_PHASE = re.compile(r"(?<!\S)()(?=(?:\d++\.\d++|\d{3,}+\.)\s++\d{3})", re.A)
_GLUED = re.compile(r"(\s*+\d++\.(\d++)\s++\d++\.)(\d++)(?=\.)", re.A)
SLOT_IN_NOTE = re.compile(r"(?<!\S)[CHON] {2,3}[1-9]\d? *$", re.I)
_DATE = re.compile(r"\d{6}|[A-Za-z][A-Za-z\d ]\d/\d\d", re.A)


class Temperatures(NamedTuple):
    """What follows the phase. None stands for a blank field."""

    low: float | None
    high: float | None
    third: float | None = None
    """Tmid in a Chemkin file, the molecular weight in a NASA file."""
    is_spelt_as_weight: bool = False
    weight: float | None = None
    more_elements: tuple[tuple[str, float], ...] = ()
    is_numbered: bool = True
    remark: str = ""


class Header(NamedTuple):
    name: str
    readings: list[tuple[str, Composition]]
    """Note and composition. There are several only where it is unclear where the note ends."""
    phase: str
    temperatures: Temperatures
    orphan: str = ""
    is_in_columns: bool = True


class HeaderReader:
    def __init__(self, context: Context) -> None:
        self._context = context

    def read(self, line: str) -> Header | None:
        line = line.removesuffix("&")
        exact = None if "\t" in line[:45] else self._by_columns(line)
        if exact and not self._is_doubtful(exact, line):
            return exact
        for variant in _realigned(line):
            header = self._by_columns(variant)
            if header and header.phase and not self._is_doubtful(header, variant):
                return header._replace(is_in_columns=False)
        free = self._by_pattern(line)
        if exact is None or free is None:
            return exact or free
        before, after = exact.readings[0][1], free.readings[0][1]
        is_better = len(after) >= len(before) and after.keys() <= self._context.symbols
        return free if is_better and after != before else exact

    def _by_columns(self, line: str) -> Header | None:
        slots, phase = in_slots(line[24:44], 5, self._context.symbols), line[44:45]
        temperatures = _temperatures_in_columns(line[45:LONGEST_LINE]) if slots else None
        words = line[:24].split(None, 1)
        if not (slots and temperatures and words and (phase.isalpha() or phase in (" ", "0"))):
            return None
        name, note = words[0], words[1].rstrip() if len(words) > 1 else ""
        if len(name) > 18 and name not in self._context.names:
            if name[:18] in self._context.names or _DATE.fullmatch(line[18:24]):
                name, note = line[:18].strip(), line[18:24].strip()
            elif len(name) == 24 and line[24] != " " and line[25].isalpha() and line[26] != " ":
                return None
        if temperatures.low is None and not slots.composition:
            return None
        phase = phase.upper().strip(" 0")
        return Header(name, [(note, slots.composition)], phase, temperatures, slots.orphan)

    def _is_doubtful(self, header: Header, line: str) -> bool:
        """Whether the composition may have slipped to the left, into the note."""
        note, composition = header.readings[0]
        symbols = self._context.symbols
        if header.orphan or not composition:
            return True
        if line[23] != " " and next(iter(composition)) not in symbols:
            return True
        if line[28] == " " and line[22] == " " and line[23:25].capitalize() in symbols:
            return line[23] != " " and line[24] not in " CHONchon"
        return "  " in note and SLOT_IN_NOTE.search(note) is not None

    def _by_pattern(self, line: str) -> Header | None:
        words = line[:LONGEST_LINE].split(None, 1)
        if len(words) < 2:
            return None
        name, rest = words
        if len(name) > 18 and name not in self._context.names and _DATE.fullmatch(name[18:24]):
            name, rest = name[:18], f"{name[18:]} {rest}"
        for pattern in (_AFTER_PHASE, _WITHOUT_PHASE):
            for match in pattern.finditer(rest):
                after = rest[match.end() :]
                temperatures = _temperatures(_unglued(after))
                if temperatures is None or _is_last_element(match[1], after, temperatures):
                    continue
                before = rest[: match.start()].replace("\t", " ")
                phase = match[1].upper()
                atoms, orphan = at_end_of(before, self._context.symbols, has_phase=bool(phase))
                readings = [(before[:start].strip(), composition) for start, composition in atoms]
                return Header(name, readings, phase, temperatures, orphan, is_in_columns=False)
        return None


def _is_last_element(letter: str, after: str, temperatures: Temperatures) -> bool:
    """With no phase, the last symbol and its count stand where phase and Tlow are looked for."""
    has_fourth = temperatures.weight is not None or temperatures.remark[:1].isdigit()
    is_whole = re.match(r"\d+\s+\d+\.", after) is not None
    is_count = (temperatures.low or 0) < 50 or has_fourth or is_whole
    return is_count and letter.upper() not in ("G", "L", "")


def _realigned(line: str) -> list[str]:
    """The line as its author may have seen it."""
    variants = [line.expandtabs(), line.replace("\t", " ")] if "\t" in line else []
    if not line.isascii():
        # A Fortran program counts bytes, so it pads a name with accents less.
        data = line.encode()
        variants.append(
            f"{data[:24].decode(errors='ignore'):24}{data[24:].decode(errors='ignore')}"
        )
    return [*variants, line.lstrip()] if line[:1] == " " else variants


def _temperatures_in_columns(tail: str) -> Temperatures | None:
    tail = tail.replace("\t", " ")
    low, high = tail[:10], tail[10:20]
    if not (low.strip() and high.strip()):
        if tail[33:35] != " 1" or any(f.strip() and fortran_float(f) is None for f in (low, high)):
            return None
        temperatures = _temperatures(f"{0:10}{0:10} {tail[20:28]}", tail[28:])
        return temperatures and temperatures._replace(
            low=fortran_float(low), high=fortran_float(high)
        )
    fifth = in_slots(tail[28:33], 5) if tail[28:29].isalpha() else None
    more = tuple(fifth.composition.items()) if fifth else ()
    if more:
        tail = f"{tail[:28]}     {tail[33:]}"
    for edge in (20, 10):
        # A full field touches the next; a number that only runs over its edge stays whole.
        if tail[edge - 1 : edge + 1].replace(".", "0").isdigit() and len(tail) > edge:
            word = tail[:edge].split()[-1] + tail[edge:].split()[0]
            value = fortran_float(word.rstrip("GLSgls"))
            if value is None or value > 1e6:
                tail = f"{tail[:edge]} {tail[edge:]}"
    temperatures = _temperatures(tail)
    return temperatures._replace(more_elements=more) if temperatures and more else temperatures


def _unglued(text: str) -> str:
    """Part Thigh from a number that touches it, by giving it as many decimals as Tlow has."""
    match = _GLUED.match(text)
    if match is None:
        return text
    edge = match.end(1) + len(match[2])
    return f"{text[:edge]} {text[edge:]}"


def _temperatures(text: str, ending: str = "") -> Temperatures | None:
    text += ending
    limits = _RANGE.match(text)
    if limits is None:
        return None
    low, high = fortran_float(limits[1]), fortran_float(limits[2])
    if low is None or high is None:
        return None
    position = limits.end()
    third = weight = None
    is_spelt_as_weight = False
    # One or two digits are the line number, perhaps after a count of rotors.
    if (match := _THIRD.match(text, position)) and (len(match[2]) > 2 or "." in match[2]):
        position = match.end()
        if match[1]:
            weight = fortran_float(match[2])
        else:
            third = fortran_float(match[2]) or None
            is_spelt_as_weight = len(match[2].partition(".")[2]) > 3
            if match := _WEIGHT.match(text, position):
                weight, position = fortran_float(match[1]), match.end()
    more: Composition = {}
    if (match := _FIFTH.match(text, position)) and (text[match.end() :].strip() or match[2] != "1"):
        more, position = in_pairs(match[0]) or {}, match.end()
    number = _LINE_NUMBER.match(text, position)
    remark = text[number.end() if number else position :]
    # Counts too large for their columns may follow column 80 at once.
    if number and re.match(r" ?[A-Za-z]{1,2}\s+\d", remark) and (beyond := in_pairs(remark)):
        more, remark = more | beyond, ""
    return Temperatures(
        low, high, third, is_spelt_as_weight, weight, (*more.items(),), bool(number), remark.strip()
    )
