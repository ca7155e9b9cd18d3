"""Reads a NASA7 entry whose TEMP line lists its ranges, as later versions of Chemkin allow."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from ....generated.chemkin import Species
from ....runtime.problems import quote
from ..data.polynomials import mismatch
from .entries import DamagedEntryError, Fault
from .header import Header
from .nasa7 import WIDTH, extended, header_faults
from .numbers import fortran_float, read_line

TEMP = re.compile(r"\s*+TEMP\s++(?=[\d.])", re.I | re.A)


def build(header: Header, lines: Sequence[str], at: int, faults: list[Fault]) -> Species:
    """`lines[at]` is the TEMP line. Two lines follow for each range, the hottest first."""
    edges = _edges(lines[at], at)
    count, following = len(edges) - 1, len(lines) - at - 1
    if following != 2 * count:
        cause = f"{count} temperature ranges need {2 * count} lines, but {following} follow"
        raise DamagedEntryError(cause, at)
    rows = [
        _numbers(lines, row, 5, faults) + _numbers(lines, row + 1, 2, faults)
        for row in range(len(lines) - 2, at, -2)
    ]
    note, composition = header.readings[0]
    stated = header.temperatures
    if at > 1 or stated.more_elements:
        composition = extended(composition, header, lines[1:at], faults)
    faults += header_faults(header, composition)
    if stated.low not in (None, edges[0]) or stated.high not in (None, edges[-1]):
        message = f"the first line has another range; read as {edges[0]:g} to {edges[-1]:g} K"
        faults.append(Fault("ambiguous-entry", message, at))
    if not _are_continuous(rows, edges) and _are_continuous(rows[::-1], edges):
        rows.reverse()
        message = "the polynomials meet only with the coldest range first, and are read so"
        faults.append(Fault("repaired-entry", message, at))
    return Species(
        name=header.name,
        composition=composition,
        phase=header.phase,
        t_low=edges[0],
        t_mid=edges[1] if count > 1 else None,
        t_high=edges[-1],
        t_further=edges[2:-1],
        coefficients=rows,
        note=note,
        comments=[stated.remark] if stated.remark else [],
        stated_molar_mass=stated.weight,
    )


def _edges(line: str, row: int) -> list[float]:
    words = line.replace(",", " ").split()[1:]
    edges = [t for t in map(fortran_float, words) if t is not None]
    if len(edges) != len(words) or len(edges) < 2 or any(a >= b for a, b in pairwise(edges)):
        raise DamagedEntryError(f"expected rising temperatures in {quote(line.strip())}", row)
    return edges


def _numbers(lines: Sequence[str], row: int, count: int, faults: list[Fault]) -> list[float]:
    line_numbers = read_line(lines[row], count, WIDTH)
    if not line_numbers:
        cause = f"expected {count} coefficients in {quote(lines[row].strip())}"
        raise DamagedEntryError(cause, row)
    if line_numbers[0].repair:
        code = "ambiguous-entry" if len(line_numbers) > 1 else "repaired-entry"
        faults.append(Fault(code, f"this line {line_numbers[0].repair}", row))
    return line_numbers[0].values


def _are_continuous(rows: list[list[float]], edges: list[float]) -> bool:
    meetings = zip(pairwise(rows), edges[1:], strict=False)
    return all(mismatch(below, above, t) <= 1 for (below, above), t in meetings)
