"""Reads an entry of two 7-coefficient polynomials."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import NamedTuple

from ....generated.chemkin import Species
from ....runtime.problems import quote
from ..data.composition import Composition, formula, in_pairs
from ..data.polynomials import mismatch, only_row, reduced
from .common_temperature import Ranges, settle
from .entries import Context, DamagedEntryError, Fault
from .header import Header
from .numbers import NumberLine, read_line

_COUNTS = (5, 5, 4)
WIDTH = 15
_GROSS_MISMATCH = 100.0
"""Poor fits miss by a few tolerances; a misread exponent or a shifted field by far more."""


class Body(NamedTuple):
    """One reading of the three lines of coefficients."""

    values: list[float]
    extra: float | None = None
    lines: Sequence[NumberLine] = ()


def read_bodies(lines: Sequence[str], first_row: int) -> list[Body]:
    """Every reading of three lines of coefficients."""
    readings: list[list[NumberLine]] = []
    for row, (line, count) in enumerate(zip(lines, _COUNTS, strict=True)):
        readings.append(read_line(line, count, WIDTH, is_last=row == 2))
        if not readings[-1]:
            cause = f"expected {count} coefficients in {quote(line.strip())}"
            raise DamagedEntryError(cause, first_row + row)
    return [
        Body([value for line in chosen for value in line.values], chosen[2].extra, chosen)
        for chosen in itertools.product(*readings)
    ]


def build(
    header: Header,
    continuation: Sequence[str],
    bodies: list[Body],
    context: Context,
    faults: list[Fault],
) -> Species:
    """The species of a first line, the lines after its `&`, and its coefficients."""
    stated, defaults = header.temperatures, context.defaults
    t_low, t_high = stated.low, stated.high
    if t_low is None or t_high is None:
        if defaults is None:
            raise DamagedEntryError("its temperature range is blank, and the file has no default")
        t_low = defaults.t_low if t_low is None else t_low
        t_high = defaults.t_high if t_high is None else t_high

    body = bodies[0]
    note, composition = header.readings[0]
    if len(bodies) > 1:
        settled = (settle(stated, t_low, t_high, _rows(b), composition, context) for b in bodies)
        body = _most_continuous(bodies, list(settled), t_low, faults)
    rows = _rows(body)
    if len(header.readings) > 1:
        note, composition = _most_plausible(header.readings, rows, t_high)
    if continuation or stated.more_elements:
        composition = extended(composition, header, continuation, faults)
    ranges = settle(stated, t_low, t_high, rows, composition, context)

    if ranges.fault:
        faults.append(ranges.fault)
    if not (header.is_in_columns and stated.is_numbered and composition) or header.orphan:
        faults += header_faults(header, composition)
    if body.lines:
        faults += _body_faults(body, _gap(ranges, t_low), 1 + len(continuation))
    remarks = [line.remark for line in body.lines if line.remark]
    return Species(
        name=header.name,
        composition=composition,
        phase=header.phase,
        t_low=t_low,
        t_mid=ranges.t_mid,
        t_high=ranges.t_high,
        t_further=[],
        coefficients=ranges.rows,
        note=note,
        comments=[stated.remark, *remarks] if stated.remark else remarks,
        stated_molar_mass=ranges.weight,
        h298_over_r=body.extra,
        atomic_weights={},
    )


def _rows(body: Body) -> list[list[float]]:
    """The file has the upper interval first."""
    return [body.values[7:], body.values[:7]]


def _gap(ranges: Ranges, t_low: float) -> float | None:
    """The mismatch at Tmid; None where there is no second polynomial to bear witness."""
    if ranges.t_mid is None or not all(map(any, ranges.rows)):
        return None
    is_split = t_low < ranges.t_mid < ranges.t_high
    return mismatch(ranges.rows[0], ranges.rows[1], ranges.t_mid) if is_split else None


def _most_continuous(
    bodies: list[Body], settled: list[Ranges], t_low: float, faults: list[Fault]
) -> Body:
    def badness(position: int) -> float:
        ranges = settled[position]
        gap = _gap(ranges, t_low)
        # With no witness, the smaller values are the likelier: a wrong exponent is a vast one.
        in_use = [row for row in ranges.rows if any(row)] or ranges.rows
        alone = max(abs(x) for row in in_use for x in reduced(row, max(ranges.t_high, 1.0)))
        return alone if gap is None else gap

    best, second, *_ = sorted(range(len(bodies)), key=badness)
    gap = _gap(settled[best], t_low)
    if gap is None or gap > _GROSS_MISMATCH or badness(second) <= 1:
        for one, other in zip(bodies[best].values, bodies[second].values, strict=True):
            if one != other:
                message = f"a coefficient may be {one!r} or {other!r}; read as the first"
                faults.append(Fault("ambiguous-entry", message))
                break
    return bodies[best]


def _most_plausible(
    readings: list[tuple[str, Composition]], rows: list[list[float]], t_high: float
) -> tuple[str, Composition]:
    """The fullest composition with no more atoms than the heat capacity allows.

    When hot, a molecule of N atoms comes near cp/R = 3N - 2.
    """
    t = min(max(t_high, 1.0), 2000.0)
    cp = reduced(only_row(rows[0], rows[1], is_below=t <= 1000), t)[0]
    most_atoms = cp / 2.1 + 1.2 if t >= 1500 else cp + 2
    possible = (reading for reading in readings if sum(reading[1].values()) <= most_atoms)
    # Made-up coefficients, as for soot and surface sites, allow no reading at all.
    return next(possible, readings[0])


def extended(
    composition: Composition, header: Header, continuation: Sequence[str], faults: list[Fault]
) -> Composition:
    """With the elements that stand beyond the first line's four."""
    text = " ".join(line.removesuffix("&") for line in continuation)
    more = in_pairs(text)
    if more is None:
        cause = f"expected an elemental composition after &, not {quote(text.strip())}"
        raise DamagedEntryError(cause, 1)
    whole = dict(composition)
    for symbol, count in [*header.temperatures.more_elements, *more.items()]:
        if whole.get(symbol, count) != count:
            message = f"the composition has {symbol} {whole[symbol]:g}, then {count:g}"
            faults.append(Fault("doubtful-composition", f"{message}; read as the second"))
        whole[symbol] = count
    return whole


def header_faults(header: Header, composition: Composition) -> list[Fault]:
    stated, faults = header.temperatures, list[Fault]()
    if not composition:
        faults.append(Fault("doubtful-composition", "the elemental composition is empty"))
    elif header.orphan:
        message = f"the count {header.orphan} has no element symbol"
        faults.append(Fault("doubtful-composition", f"{message}; read as {formula(composition)}"))
    if not header.is_in_columns:
        message = (
            "the first line is out of its columns (element amounts have at most 3 digits there);"
            if any(abs(count) > 999 for count in header.readings[0][1].values())
            else "the first line is out of its columns;"
        )
        message += f" read with the composition {formula(composition) or 'empty'}"
        faults.append(Fault("repaired-entry", message))
    if not stated.is_numbered and stated.remark:
        message = f"{quote(stated.remark)} follows the temperatures, and was not understood"
        faults.append(Fault("ambiguous-entry", message))
    elif not stated.is_numbered:
        faults.append(Fault("line-number", "the line number 1 is missing"))
    return faults


def _body_faults(body: Body, gap: float | None, first_row: int) -> list[Fault]:
    faults: list[Fault] = []
    is_gross = gap is not None and gap > _GROSS_MISMATCH
    for row, line in enumerate(body.lines):
        place, expected = first_row + row, row + 2
        if line.line_number is None:
            faults.append(Fault("line-number", f"the line number {expected} is missing", place))
        elif line.line_number != expected:
            message = f"the line number is {line.line_number} where {expected} belongs"
            if is_gross:
                raise DamagedEntryError(f"{message}, and the polynomials do not meet", place)
            faults.append(Fault("line-number", message, place))
        if line.repair:
            if is_gross and "blank" in line.repair:
                raise DamagedEntryError("a coefficient is missing", place)
            faults.append(Fault("repaired-entry", f"this line {line.repair}", place))
    if faults and is_gross:
        message = "the entry is irregular and its polynomials are far apart at Tmid"
        faults.insert(0, Fault("ambiguous-entry", f"{message}, so it may be misread"))
    return faults
