"""Conditions within a text: `T/K = 298.15`, a bare `308.15 K`, `ρ/(g cm-3) at x1 = 0.1`."""

from __future__ import annotations

import re
from contextlib import suppress

from ....units import UnitError
from ....units.spelling import read_unit
from ..headings import LONGEST
from .cells import Cell, Constant
from .numbers import is_number

_PLAIN = r"[+−-]?[0-9]+(?:[.,][0-9]+)*"
_POWER = r"(?:[eE][+−-]?[0-9]+| ?[×x*·⋅] ?10(?:\^?\(?[+−–-]?[0-9]+\)?|[⁻⁰¹²³⁴-⁹]+))?"
VALUE = rf"(?:\({_PLAIN} ?± ?{_PLAIN}\)|{_PLAIN}(?: ?± ?{_PLAIN}|\([0-9]+\))?){_POWER}"

_STATE = re.compile(
    r"(?:\bat |@ ?)?"
    r"(?:(?<![\w/])(?P<name>[TtθpP]|[Tt]emperature|[Pp]ressure) ?[=:] ?"
    r"|(?<![\w.=^/*×·±−-])(?<![0-9],)(?<![=±/] )(?<!/\()(?<!/ \())"
    rf"(?P<value>{VALUE}) ?"
    r"(?:(?P<degrees>K|[°º] ?[CF]|℃)|(?P<pressure>[hkMG]?Pa|m?bar|atm|[Tt]orr|mmHg|psia?))"
    r"(?![\w·^⁻−-])"
)
_ENCLOSED = re.compile(r"\((?!k ?=)([^()=]+=[^()]+)\)")
_SEPARATOR = re.compile(r"(; ?|,(?= |[^\W\d_][^,= ]* ?=) ?| and | at |^at )")
_ASSIGNED = re.compile(rf"([^=]+?) ?= ?({VALUE}) ?([^=0-9.,][^=]*)?")


def split_conditions(cell: Cell) -> tuple[str, list[Constant]]:
    """The text that is left, and the conditions."""
    if len(cell.text) > LONGEST:
        return cell.text, []
    conditions: list[Constant] = []

    def take(heading: str, value: str, unit: str | None) -> None:
        conditions.append(Constant(with_unit(heading, unit), cell.with_text(value)))

    def take_state(match: re.Match[str]) -> str:
        name = match["name"] or ("T" if match["degrees"] else "p")
        take(name, match["value"], match["degrees"] or match["pressure"])
        return ""

    def take_assigned(text: str) -> bool:
        match = _ASSIGNED.fullmatch(text.strip())
        if not match or not is_number(cell.with_text(match[2])):
            return False
        if (match[3] and not is_unit(match[3])) or re.search(r"(?:^|\()k$| \+ ", match[1]):
            return False
        take(match[1], match[2], match[3])
        return True

    text = _STATE.sub(take_state, cell.text)
    text = _ENCLOSED.sub(lambda match: "" if take_assigned(match[1]) else match[0], text)
    pieces = ["", *_SEPARATOR.split(text)]
    pairs = zip(pieces[::2], pieces[1::2], strict=True)
    rest = "".join(separator + piece for separator, piece in pairs if not take_assigned(piece))
    if not conditions:
        return cell.text, []
    rest = " ".join(re.sub(r"[(\[](?:[ ,;]|and)*[)\]]", " ", rest).split())
    return re.sub(r"^(?:[ ,;:.]|and\b)+|(?:[ ,;:]|\band)+$", "", rest), conditions


def with_unit(heading: str, unit: str | None) -> str:
    return f"{heading}/({unit})" if unit else heading


def is_unit(text: str) -> bool:
    """Also `J/mol K`, which only the quantity settles."""
    for spelling in (text, text.replace("/", " ")):
        with suppress(UnitError):
            return bool(read_unit(spelling))
    return False
