"""Numbers as people type them. One whose point or comma may mean two things is refused."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from ....common.authoring import AuthoringError
from .cells import Cell, Grid, Row

_MISSING = {
    "",
    "-",
    "--",
    "–",
    "—",
    "n/a",
    "na",
    "n.a.",
    "nan",
    "n.d.",
    "#n/a",
    "null",
    "none",
}
_PLAIN = str.maketrans("−–⁻⁰¹²³⁴⁵⁶⁷⁸⁹’⋅", "---0123456789'·")
_NUMBER = re.compile(
    r"(?P<limit>[<>≤≥]=?)? ?(?P<sign>[+-])? ?(?P<figures>[.,]?[0-9][0-9.,' ]*?)"
    r"(?: ?[eE](?P<power>[+-]?[0-9]{1,3})| ?[×x*·] ?10\^?\(?(?P<ten>[+-]?[0-9]{1,3})\)?)?"
    r"(?P<percent> ?%)?"
)
_RAISED = re.compile("[⁻⁰¹²³⁴-⁹]")
_RAISED_POWER = re.compile(r"(?<=[×x*·⋅]) ?10[⁻⁰¹²³⁴-⁹]+(?= ?%?$)")
_PLUS_MINUS = r" ?(?:±|\+/?[-−]) ?"
_WITH_UNCERTAINTY = [
    re.compile(rf"\((?P<value>[^()]+?){_PLUS_MINUS}(?P<size>[^()]+)\)(?P<power>.*)"),
    re.compile(rf"(?P<value>[^()]+?) ?\({_PLUS_MINUS}(?P<size>[^()]+)\)(?P<power>.*)"),
    re.compile(rf"(?P<value>.+?){_PLUS_MINUS}(?P<size>.+)(?P<power>)"),
    re.compile(r"(?P<value>[^()]*[0-9]) ?\((?P<size>(?P<concise>[0-9.,]+))\)(?P<power>.*)"),
]
_LONGEST = 60


class Number(NamedTuple):
    value: float
    digits: int | None = None
    limit: str | None = None
    """Either "lower" or "upper", for the likes of <0.01."""
    is_percent: bool = False
    last_place: int = 0
    """The power of ten of its last digit."""


class Uncertain(NamedTuple):
    """The parts of `0.9640 ± 0.0002` or `0.9640(2)`."""

    value: Cell
    size: Cell
    concise: str | None
    """What stands in the brackets."""


def is_number(cell: Cell) -> bool:
    """With or without an uncertainty."""
    return _match(cell) is not None or split_uncertain(cell) is not None


def split_uncertain(cell: Cell) -> Uncertain | None:
    if len(cell.text) > _LONGEST or not re.search("[±+(]", cell.text) or _match(cell):
        return None
    for match in filter(None, (each.fullmatch(cell.text) for each in _WITH_UNCERTAINTY)):
        value, size = (cell.with_text(match[part] + match["power"]) for part in ("value", "size"))
        if _match(value) and _match(size):
            return Uncertain(value, size, match.groupdict().get("concise"))
    return None


def has_power(cell: Cell) -> bool:
    match = _match(cell)
    return bool(match and (match["power"] or match["ten"]))


def filled(row: Row) -> Row:
    return [cell for cell in row if not is_missing(cell)]


def is_missing(cell: Cell) -> bool:
    return cell.text.casefold() in _MISSING


class NumberReader:
    def __init__(self, grids: Iterable[Grid], decimal: str | None) -> None:
        """Without `decimal`, the numbers that can be read only one way show the mark in use."""
        self._stated = decimal
        self._marks: set[str] = set()
        is_comma_separated = False
        for grid in grids:
            is_comma_separated |= grid.is_comma_separated
            for cell in (cell for row in grid.rows for cell in row if not cell.is_stored_number):
                uncertain = split_uncertain(cell)
                for part in (uncertain.value, uncertain.size) if uncertain else (cell,):
                    if (match := _match(part)) and len(marks := _readings(match)) == 1:
                        self._marks |= set(marks)
        if is_comma_separated and not self._marks:
            self._marks = {"."}

    def read(self, cell: Cell) -> Number:
        """NaN for a cell that is empty, or says that it is."""
        if is_missing(cell):
            return Number(math.nan)
        match = _match(cell)
        if match and _RAISED.search(_RAISED_POWER.sub("", cell.text)):
            raise AuthoringError(
                f"{cell.place}: {cell.text!r} has a raised digit; remove the mark of a footnote,"
                " or write a power as in 1e3"
            )
        readings = _readings(match) if match else {}
        if not match or not readings:
            hint = "; state its uncertainty apart, as in u(T)/K" if split_uncertain(cell) else ""
            raise AuthoringError(f"{cell.place}: {cell.text[:_LONGEST]!r} is not a number{hint}")
        figures = readings["."] if cell.is_stored_number else self._choose(cell, readings)
        exact = Decimal(f"{match['sign'] or ''}{figures}e{match['power'] or match['ten'] or 0}")
        limit = match["limit"] and ("upper" if match["limit"][0] in "<≤" else "lower")
        digits = len(exact.as_tuple().digits)
        last_place = exact.adjusted() - digits + 1
        return Number(
            float(exact), cell.digits or digits, limit, bool(match["percent"]), last_place
        )

    def _choose(self, cell: Cell, readings: dict[str, str]) -> str:
        if self._stated:
            if self._stated not in readings:
                cause = f"does not fit the decimal mark {self._stated!r}"
                raise AuthoringError(f"{cell.place}: {cell.text!r} {cause}")
            return readings[self._stated]
        if len(set(readings.values())) == 1:
            return next(iter(readings.values()))
        own = "." if "." in cell.text else ","
        if self._marks != {own}:
            raise AuthoringError(
                f"{cell.place}: {cell.text!r} may be {' or '.join(readings.values())};"
                " name the decimal mark, as with --decimal"
            )
        return readings[own]


def _match(cell: Cell) -> re.Match[str] | None:
    is_short = len(cell.text) <= _LONGEST
    return _NUMBER.fullmatch(cell.text.removeprefix("'").translate(_PLAIN)) if is_short else None


def _readings(match: re.Match[str]) -> dict[str, str]:
    """The figures with a decimal point and no groups, for each decimal mark that they allow."""
    by_mark: dict[str, str] = {}
    is_scaled = match["power"] or match["ten"]
    for mark, other in (".,", ",."):
        whole, _, fraction = match["figures"].partition(mark)
        is_grouped = not is_scaled and re.fullmatch(
            rf"[1-9][0-9]{{0,2}}([{other}' ])[0-9]{{3}}(?:\1[0-9]{{3}})*", whole
        )
        if (is_grouped or re.fullmatch("[0-9]*", whole)) and re.fullmatch(
            "(?:[0-9]{3} )*[0-9]*", fraction
        ):
            figures = re.sub("[^0-9]", "", whole) or "0"
            by_mark[mark] = f"{figures}.{fraction.replace(' ', '')}".rstrip(".")
    return by_mark
