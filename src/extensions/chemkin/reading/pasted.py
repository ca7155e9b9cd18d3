"""Undoes what web pages and spreadsheets do to entries: lost line ends, and decimal commas."""

from __future__ import annotations

import re

_NUMBER = r"\s*+[+-]?\d?[.,]\d++[ED][ +-]?\d\d"
_BODY = re.compile(
    rf"(?<=\s1)((?:{_NUMBER}){{5}}\s++2)((?:{_NUMBER}){{5}}\s++3)(?:{_NUMBER}){{4,5}}\s++4", re.I
)
_HEAD = re.compile(r"\s*+THERMO(?:\s++ALL)?(?=\s)((?:\s++\d[\d.,]*+){3}(?=\s))?", re.I)
_COMMA_IN_COEFFICIENT = re.compile(r",\d{4,}+[EeDd][ +-]?\d")
_COMMA_AFTER_DIGIT = re.compile(r"(?<=\d),")
_FIRST_WORD = re.compile(r"\s*+\S*+")


def unfolded(line: str) -> list[str]:
    """The lines that were run together in this one. An entry's own lines stay without ends."""
    pieces: list[str] = []
    start = 0
    for body in _BODY.finditer(line.partition("!")[0]):
        if not pieces and (head := _HEAD.match(line)):
            edges = (head.start(1), head.end()) if head[1] else (head.end(),)
            pieces += [f"{line[a:b]}\n" for a, b in zip((0, *edges), edges, strict=False)]
            start = head.end()
        for end in (body.start(), body.end(1), body.end(2), body.end()):
            pieces.append(line[start:end])
            start = end
    rest = line[start:]
    if pieces and not rest.partition("!")[0].strip():
        return [*pieces[:-1], pieces[-1] + rest]
    return [*pieces, rest]


def has_decimal_commas(text: str) -> bool:
    return _COMMA_IN_COEFFICIENT.search(text) is not None


def put_decimal_points(rows: list[str]) -> int | None:
    """Replace the commas of entries whose coefficients show them to be decimal ones.

    Gives the first such row of coefficients.
    """
    comma_rows = [
        row for row, line in enumerate(rows) if "." not in line and has_decimal_commas(line)
    ]
    for row in comma_rows:
        rows[row] = _COMMA_AFTER_DIGIT.sub(".", rows[row])
        if row and not re.search(r"\d\.\d*\s+\d", first := rows[row - 1]):
            # The name, and the note where it has its columns, may hold true commas.
            name = _FIRST_WORD.match(first)
            start = max(name.end() if name else 0, 24 if len(first) >= 80 else 0)
            rows[row - 1] = first[:start] + _COMMA_AFTER_DIGIT.sub(".", first[start:])
    return comma_rows[0] if comma_rows else None
