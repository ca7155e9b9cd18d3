"""Reads an entry of 9-coefficient polynomials, as in NASA TP-2002-211556."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ....generated.chemkin import Nasa9Details, Species
from ....runtime.problems import quote
from ..data.composition import Composition, in_slots
from .entries import LONGEST_LINE, Context, DamagedEntryError, Fault
from .free_form import at_end_of
from .numbers import fortran_float, read_line

EXPONENTS = (-2.0, -1.0, 0.0, 1.0, 2.0, 3.0, 4.0)

_WIDTH = 16
_COUNT = re.compile(r"\s*+(\d\d?)\s", re.A)
_ENDING = re.compile(r"\s(\d\d?)(?:\s++|(?=\.))(\d*+\.\d++)(?:\s*+(-?\d*+\.\d*+))?$", re.A)
# The count of terms follows the upper temperature without a blank.
_INTERVAL = re.compile(
    r"\s*+(\d++\.\d*+)\s++(\d++\.\d*?) *(\d)((?:\s*+-?\d\.\d(?!\d)){7,8}+)"
    r"\s*+(-?\d*+\.\d*+(?:[ED][+-]\d\d)?)?$",
    re.I | re.A,
)


def is_start(second: str, third: str) -> bool:
    """Whether these are the second and third lines of a NASA9 entry."""
    return bool(_COUNT.match(second) and _INTERVAL.match(third[:LONGEST_LINE]))


def build(lines: Sequence[str], context: Context, faults: list[Fault]) -> Species:
    name, *note = lines[0].split(None, 1)
    count, composition, details, weight = _second_line(lines[1], context, faults)
    if count == 0:
        cause = "it states an enthalpy at one temperature, and no polynomial"
        raise DamagedEntryError(cause, code="no-polynomial")
    if len(lines) != 2 + 3 * count:
        cause = f"{count} intervals need {3 * count} lines, but {len(lines) - 2} follow"
        raise DamagedEntryError(cause, 1)
    edges: list[float] = []
    rows: list[list[float]] = []
    for row in range(2, len(lines), 3):
        match = _INTERVAL.match(lines[row][:LONGEST_LINE])
        if match is None:
            cause = f"expected a temperature range and exponents in {quote(lines[row].strip())}"
            raise DamagedEntryError(cause, row)
        start, end = float(match[1]), float(match[2])
        if edges and abs(start - edges[-1]) > 0.01:
            cause = f"one temperature range ends at {edges[-1]:g} K, the next starts at {start:g} K"
            raise DamagedEntryError(cause, row)
        edges += [end] if edges else [start, end]
        details.h298_minus_h0 = fortran_float(match[5] or "")
        exponents = [float(x) for x in re.findall(r"-?\d\.\d", match[4])][: int(match[3])]
        rows.append(_coefficients(lines, row, exponents, faults))
    return Species(
        name=name,
        composition=composition,
        phase="C" if details.phase_number else "G",
        t_low=edges[0],
        t_mid=edges[1] if count > 1 else None,
        t_high=edges[-1],
        t_further=edges[2:-1],
        coefficients=rows,
        note="".join(note),
        stated_molar_mass=weight,
        nasa9=details,
    )


def _second_line(
    line: str, context: Context, faults: list[Fault]
) -> tuple[int, Composition, Nasa9Details, float | None]:
    slots = in_slots(line[10:50], 8, context.symbols) if line[2:3] == line[9:10] == " " else None
    count = _COUNT.match(line)
    fields = [line[52:65], line[65:80]]
    is_whole = all(not field.strip() or fortran_float(field) is not None for field in fields)
    if (
        count
        and slots
        and not slots.orphan
        and is_whole
        and re.match(r"[ \d]\d", line[50:52], re.A)
    ):
        composition, reference, phase = slots.composition, line[3:9], line[50:52]
    elif count and (ending := _ENDING.search(line[:LONGEST_LINE])):
        text = line[count.end() : ending.start()]
        # Counts have a decimal point here, which tells them from the digits of the reference.
        first = re.search(r"[A-Za-z]{1,2}\s*-?\d*\.\d", text)
        start = first.start() if first else len(text)
        composition = at_end_of(text[start:], context.symbols, has_phase=True)[0][0].composition
        reference, phase, fields = text[:start], ending[1], [ending[2], ending[3] or ""]
        faults.append(Fault("repaired-entry", "this line is out of its columns", 1))
    else:
        raise DamagedEntryError(f"expected a composition and a phase in {quote(line.strip())}", 1)
    if not composition:
        faults.append(Fault("doubtful-composition", "the elemental composition is empty", 1))
    details = Nasa9Details(
        reference=reference.strip(),
        phase_number=int(phase),
        heat_of_formation=fortran_float(fields[1]),
    )
    return int(count[1]), composition, details, fortran_float(fields[0])


def _coefficients(
    lines: Sequence[str], row: int, exponents: list[float], faults: list[Fault]
) -> list[float]:
    if not exponents or len({*exponents} & {*EXPONENTS}) != len(exponents):
        raise DamagedEntryError("its exponents of T are not among -2 to 4", row)
    values: list[float] = []
    for place in (row + 1, row + 2):
        line = lines[place]
        if place == row + 2 and line[32:48].isspace() and line[31:32].isdigit():
            line = f"{line[:32]}{0.0:15} {line[48:]}"  # The place of an eighth term.
        line_numbers = read_line(line, 5, _WIDTH)
        if not line_numbers and values and line is lines[place]:
            # With a zero for the eighth term, four numbers are five of which the last is lost.
            short = (reading for reading in read_line(line, 4, _WIDTH) if reading.values[2])
            line_numbers = [reading._replace(repair="is out of its columns") for reading in short]
        if not line_numbers:
            raise DamagedEntryError(
                f"expected coefficients in {quote(lines[place].strip())}", place
            )
        if line_numbers[0].repair:
            message = f"this line of coefficients {line_numbers[0].repair}"
            faults.append(Fault("repaired-entry", message, place))
        values += line_numbers[0].values
    by_exponent = dict(zip(exponents, values, strict=False))
    return [by_exponent.get(exponent, 0.0) for exponent in EXPONENTS] + values[-2:]
