"""What the description of an apparatus says about its model."""

from __future__ import annotations

import re

from ....runtime.problems import quote
from ..cases.case import Case
from ..data.vocabulary import is_compression_machine
from .outcomes import MISSING_DATA, Log, NoResultError

_THERMAL = re.compile(r"\b(no[nt][- ]?)?(adiabatic|isothermal)\b")
_ISOBARIC = re.compile(r"const\w*\.?[- ]pressure|isobaric")
_ISOCHORIC = re.compile(r"const\w*\.?[- ]volume|isochoric")
_VESSEL = re.compile(r"\b(closed|sealed|static|batch|bomb|vessel|autoclave|ampoule)\b")
_FLOW_TUBE = re.compile(r"flow|\bpfr\b|tubular")


def is_shock_tube(case: Case) -> bool:
    return "shock" in _description(case)


def is_closed(case: Case) -> bool:
    """Whether the apparatus is known to hold its gas at constant volume."""
    text = _description(case)
    if _ISOBARIC.search(text):
        return False
    if is_shock_tube(case) or _ISOCHORIC.search(text) or is_compression_machine(case.apparatus):
        return True
    return bool(_VESSEL.search(text)) and not _FLOW_TUBE.search(text)


def is_open(case: Case) -> bool:
    """Whether the apparatus is known to keep the pressure constant."""
    text = _description(case)
    return not is_closed(case) and bool(_ISOBARIC.search(text) or _FLOW_TUBE.search(text))


def thermal_of(case: Case, option: str | None, usual: str) -> str:
    """`adiabatic` or `isothermal`, as the file says, or the user, or else as is usual."""
    words = _THERMAL.findall(_description(case))
    stated = {word for denial, word in words if not denial}
    if len(stated) == 1:
        return str(stated.pop())
    if not option and (stated or usual in (word for _, word in words)):
        message = f"the apparatus {_quoted(case)} leaves the heat loss open; choose with 'thermal'"
        raise NoResultError(MISSING_DATA, message)
    return option or usual


def note_unknown_apparatus(case: Case, log: Log) -> None:
    """A file that names none is taken to have the usual one for its type."""
    if case.apparatus:
        log.notes.append(
            f"there is no model of the apparatus {_quoted(case)}, so the gas is {log.model}"
        )


def note_incident_shock(case: Case, log: Log) -> None:
    if "incident" in _description(case):
        log.notes.append("an incident shock is treated as a reflected one, in the time of the gas")


def _description(case: Case) -> str:
    return " ".join(case.apparatus).lower()


def _quoted(case: Case) -> str:
    return quote(", ".join(case.apparatus))
