"""Finds where an entry starts and ends, and has it read."""

from __future__ import annotations

import re
from typing import NamedTuple

from ....generated.chemkin import Species
from ....runtime.problems import quote
from . import many_ranges, nasa7, nasa9
from .entries import Context, DamagedEntryError, Fault
from .header import Header, HeaderReader
from .lines import Lines
from .numbers import has_coefficients, is_numeric
from .plain import PlainReader, plain_numbers

_MOST_CONTINUATION_LINES = 20
_CUT_SHORT = "the file ends within its last number"
_NUMBERED = re.compile(r"\s([234])$")


class Found(NamedTuple):
    end: int
    """The row after the entry."""
    species: Species | None
    """None if it is damaged; the one fault then says how."""
    faults: list[Fault]


class EntryFinder:
    """An entry is a line of text and the lines of numbers under it, wherever they stand."""

    def __init__(self, lines: Lines, context: Context) -> None:
        self._lines = lines
        self._data = [*lines.data, "", "", "", ""]
        self._context = context
        self._headers = HeaderReader(context)
        self._plain = PlainReader(context)

    def plain_from(self, row: int) -> list[Species]:
        """The entries of four faultless lines each that follow one another from here."""
        entries: list[Species] = []
        data, read = self._data, self._plain.read
        while species := read(data[row], data[row + 1], data[row + 2], data[row + 3]):
            entries.append(species)
            row += 4
        return entries

    def at(self, row: int, *, is_expected: bool) -> Found | None:
        """Outside thermo data, only what has an entry's first line is taken for an entry."""
        first, second, third, fourth = self._data[row : row + 4]
        faults: list[Fault] = []
        end = row + 4
        if species := self._plain.read(first, second, third, fourth):
            return Found(end, species, faults)
        try:
            numbers = plain_numbers(second, third, fourth)
            if numbers and first[-1] != "&" and (header := self._header(row)):
                body = nasa7.Body(*numbers)
                return Found(end, nasa7.build(header, (), [body], self._context, faults), faults)
            if nasa9.is_start(second, third):
                end = self._end_of_numbers(row + 3)
                self._require_whole(row, end)
                return Found(end, nasa9.build(self._data[row:end], self._context, faults), faults)
            start = self._end_of_continuation(row)
            has_ranges = many_ranges.TEMP.match(self._data[start]) and not is_numeric(first)
            if has_ranges and (header := self._header(row)):
                end = self._end_of_numbers(start + 1)
                self._require_whole(row, end)
                lines = self._data[row:end]
                return Found(end, many_ranges.build(header, lines, start - row, faults), faults)
            if not is_expected and not is_numeric(self._data[start]):
                return None
            header = None if is_numeric(first) else self._header(row)
            if header is None and not is_expected:
                return None
            end = self._end_of_numbers(start)
            if self._is_prose(header, row, start, end):
                return None
            if header is None:
                raise DamagedEntryError(_why_no_header(first))
            if end - start > 3 and self._is_numbered(start):
                end = start + 3
            return Found(end, self._irregular(header, row, start, end, faults), faults)
        except DamagedEntryError as error:
            what = "lines" if is_numeric(first) else f"the entry {quote(first.split()[0])}"
            message = f"{what} cannot be read: {error}"
            return Found(end, None, [Fault(error.code, message, error.row)])

    def _is_prose(self, header: Header | None, row: int, start: int, end: int) -> bool:
        """Burcat's database describes each species above its entry, with many numbers."""
        first = self._data[row]
        if header is None and start > row + 1 and self._header(start - 1):
            return True  # As in "Smith &", just above an entry.
        if any(map(has_coefficients, self._data[row if is_numeric(first) else start : end])):
            return False
        if header is None:
            return not (first[78:] in (" 1", " 1&") and "=" not in first and end > start)
        is_whole = header.temperatures.is_numbered and header.readings[0][1]
        return not is_whole and end - start != 3

    def _require_whole(self, row: int, end: int) -> None:
        if self._lines.ends_within(end - 1) and _is_cut_short(self._data[end - 1]):
            raise DamagedEntryError(_CUT_SHORT, end - 1 - row)

    def _irregular(
        self, header: Header, row: int, start: int, end: int, faults: list[Fault]
    ) -> Species:
        if end - start != 3:
            raise DamagedEntryError(f"it has {end - start} lines of coefficients, not 3")
        lines = self._data[start:end]
        bodies = nasa7.read_bodies(lines, start - row)
        is_open_ended = self._lines.ends_within(end - 1) and not bodies[0].lines[2].line_number
        if is_open_ended and _is_cut_short(lines[2]):
            raise DamagedEntryError(_CUT_SHORT, end - 1 - row)
        return nasa7.build(header, self._data[row + 1 : start], bodies, self._context, faults)

    def _header(self, row: int) -> Header | None:
        header = self._headers.read(self._data[row])
        if header is None and "!" in (whole := self._lines.with_comment(row))[:24]:
            # By the columns, an exclamation mark in the note starts no comment.
            return self._headers.read(
                whole[:24].partition("!")[0].ljust(24) + whole[24:].partition("!")[0].rstrip()
            )
        return header

    def _end_of_continuation(self, row: int) -> int:
        end, last = row + 1, min(row + _MOST_CONTINUATION_LINES, len(self._lines.data))
        while end < last and self._data[end - 1][-1] == "&" and not is_numeric(self._data[end]):
            end += 1
        return end

    def _end_of_numbers(self, row: int) -> int:
        while is_numeric(self._data[row]):
            row += 1
        return row

    def _is_numbered(self, row: int) -> bool:
        line_numbers = (
            _NUMBERED.search(line[:80]) or _NUMBERED.search(line)
            for line in self._data[row : row + 3]
        )
        return [match and match[1] for match in line_numbers] == ["2", "3", "4"]


def _why_no_header(line: str) -> str:
    if is_numeric(line):
        return "they hold coefficients, but no entry's first line is above them"
    return f"expected a name, a composition and a temperature range in {quote(line.strip())}"


def _is_cut_short(line: str) -> bool:
    """Whether a line of numbers with exponents stops before the end of one."""
    first = re.search(r"\d[ED][ +-]?(\d+)", line, re.I)
    return bool(first and not re.search(rf"[ED][ +-]?\d{{{min(len(first[1]), 3)}}}$", line, re.I))
