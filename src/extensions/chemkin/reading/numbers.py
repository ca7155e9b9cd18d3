"""Numbers as Fortran programs and people write them, and the lines that hold coefficients."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

_MANTISSA = r"[+-]?(?:\d++\.?+\d*+|\.\d++)"
_FIELD = re.compile(rf"({_MANTISSA})(?: *+[ED] ?([+-]? ?\d{{1,3}})|([+-]\d{{2,3}}))?", re.I | re.A)
# An exponent ends before a digit that belongs to the next number, as in 1.0E+011.5E+00.
_TOKEN = re.compile(
    rf"{_MANTISSA}(?: *+[ED][ +-]?(?:\d{{1,3}}+(?!\.)|\d\d(?=\d?\.))|[+-]\d{{2,3}}+(?!\.))?",
    re.I | re.A,
)
_SEPARATOR = re.compile(r"[\s,]*+")
_STRAY_MARK = re.compile(r"\s*+[`'\"|>*](?=[ +-])")
_LINE_NUMBER = re.compile(r"(?<!\S)0?(\d)(?![\d.])", re.A)
_NO_VALUE = re.compile(r"(?<!\S)(?:N/?A|[+-])(?!\S)", re.I)
_TWO_NUMBERS = re.compile(
    r"\s*+[+-]?(?:\d*+\.\d*+|0(?= ))(?: *+[ED][ +-]?\d++|[+-]\d{2,3}+(?!\.))?"
    r"[\s,]*+[+-]?\d*+\.",
    re.I | re.A,
)
_EXPONENT = re.compile(r"\d[ED][ +-]?\d", re.I | re.A)
_PLAIN_NUMBERS = re.compile(rf"(?:\s*+{_MANTISSA}(?:[ED][+-]?\d++)?(?!\S)){{5}}", re.I | re.A)
# Such as wavenumbers; of five coefficients in a row some are always small.
_TABLE = re.compile(r"(?:\s*+[1-9]\d++(?:\.\d*+)?+(?!\S)){5}", re.A)
_ONE_DIGIT = re.compile(r"[+-]?(?:0|\d[ED][+-]?\d+)", re.I | re.A)


class NumberLine(NamedTuple):
    """One way to read a line of coefficients."""

    values: list[float]
    extra: float | None
    """A number after those that were asked for."""
    line_number: int | None
    remark: str
    repair: str
    """What was wrong with the line; empty if it keeps to its columns."""


def fortran_float(text: str) -> float | None:
    """A finite number, whose exponent may be written `D+01`, `E 01`, `E+001` or `+01`."""
    match = _FIELD.fullmatch(text.strip())
    if match is None:
        return None
    value = float(f"{match[1]}e{(match[2] or match[3] or '0').replace(' ', '')}")
    return value if math.isfinite(value) else None


def is_numeric(line: str) -> bool:
    """Whether a line is one of coefficients, however damaged."""
    if _TWO_NUMBERS.match(line) or _PLAIN_NUMBERS.match(line):
        return True
    return "=" not in line and "/" not in line and len(_EXPONENT.findall(line, 0, 100)) > 3


def has_coefficients(line: str) -> bool:
    """Whether a numeric line is more than a few numbers in prose, or a faulty line under THERMO."""
    if "=" in line:
        return False
    return bool(_EXPONENT.search(line) or (_PLAIN_NUMBERS.match(line) and not _TABLE.match(line)))


def read_line(line: str, count: int, width: int, *, is_last: bool = False) -> list[NumberLine]:
    """The ways to find `count` numbers in a line, the likeliest first; none if it is damaged."""
    line = line.replace("\t", " ")
    in_columns = _by_columns(line, count, width, is_last)
    if in_columns and not in_columns.repair:
        return [in_columns]
    readings = _by_pattern(line, count, is_last)
    if in_columns and all(in_columns.values != other.values for other in readings):
        readings.append(in_columns)
    return readings


def _coefficient(text: str) -> float | None:
    """Without a decimal point a number is more likely a line number, or half of another."""
    is_whole = "." in text or _ONE_DIGIT.fullmatch(text.strip())
    return fortran_float(text) if is_whole else None


def _by_columns(line: str, count: int, width: int, is_last: bool) -> NumberLine | None:
    values: list[float] = []
    repair = ""
    for start in range(0, count * width, width):
        field = line[start : start + width]
        # A whole number is no fragment where its line keeps to its columns.
        is_whole = line[75:79] == "    " and len(line) == 80 and field[:1] == " "
        value = fortran_float(field) if is_whole else _coefficient(field)
        if value is None and field.isspace() and line[78:80].strip().isdigit():
            value, repair = 0.0, "has a blank field, read as zero"
        if value is None:
            return None
        if "+ " in field or "- " in field:
            repair = f"has the broken exponent {field.strip()!r}"
        values.append(value)
    rest = line[count * width :]
    extra = _coefficient(rest[:width]) if is_last else None
    if extra is not None:
        rest = rest[width:]
    elif rest[:1].isdigit():
        repair = "has a digit just past its last field"
        rest = rest[1:] if rest[1:].strip() else rest
    is_in_place = line[79:80].isdigit() and line[78:79] == " " and (is_last or rest[:4].isspace())
    if not (is_in_place or _ends_well(rest)):
        return None
    if not is_in_place and _LINE_NUMBER.search(rest):
        repair = repair or "is out of its columns"
    return _with_ending(values, extra, rest, repair)


def _by_pattern(line: str, count: int, is_last: bool) -> list[NumberLine]:
    mark = _STRAY_MARK.match(line)
    position = mark.end() if mark else 0
    tokens: list[str] = []
    values: list[float] = []
    while len(values) < count + is_last:
        gap = _SEPARATOR.match(line, position)
        match = _TOKEN.match(line, gap.end() if gap else position)
        value = _coefficient(match[0]) if match else None
        if match is None or value is None:
            break
        touches = bool(tokens) and match.start() == position and match[0][0] not in {"+", "-"}
        if touches and not _EXPONENT.search(tokens[-1]):
            return []
        tokens.append(match[0])
        values.append(value)
        position = match.end()
    rest = line[position:]
    if len(values) < count or rest[:1].isalnum() or not _ends_well(rest):
        return []
    extra = values[count] if len(values) > count else None
    readings = [_with_ending(values[:count], extra, rest, "is out of its columns")]
    # The third digit of an exponent may be the line number, written too far left.
    if re.search(r"[ED][ +-]\d\d[234]$", tokens[count - 1], re.I):
        shorter = [*values[: count - 1], fortran_float(tokens[count - 1][:-1]) or 0.0]
        readings.append(readings[0]._replace(values=shorter))
    return readings


def _ends_well(rest: str) -> bool:
    """Whether nothing like a number stands between the coefficients and the line number."""
    number = _LINE_NUMBER.search(rest)
    return not any(map(str.isdigit, rest[: number.start()] if number else rest))


def _with_ending(values: list[float], extra: float | None, rest: str, repair: str) -> NumberLine:
    number = _LINE_NUMBER.search(rest)
    remark = _NO_VALUE.sub("", _LINE_NUMBER.sub("", rest, count=1)).strip(" \t,")
    return NumberLine(values, extra, int(number[1]) if number else None, remark, repair)
