"""`0.9640 ± 0.0002`, `0.9640(2)` and columns headed ± or SD become columns of uncertainties."""

from __future__ import annotations

import re

from ......runtime.problems import warn
from .....common.authoring import AuthoringError
from ..cells import Cell, Columns
from ..numbers import NumberReader, Uncertain, has_power, split_uncertain

_BARE = re.compile(
    r"(?:(?P<deviation>(?:± ?)?(?P<relative>R)?"
    r"(?:SD|s\.d\.|sd|(?i:std?\.? ?dev\.?|standard deviation)))"
    r"|±|\+/?[-−]|(?P<word>(?i:unc(?:ertainty|\.)?)))"
    r"(?P<rest>(?: ?[/(\[,%]| of | in ).*)?"
)
_COVERAGE = re.compile(r"\bk ?=|\b9[0-9](?:[.,][0-9]+)? ?%")
_ANNOUNCED = re.compile(r" ?± ?(SD|[uU]c?|σ|s)(?:\([^\W\d]\w?\))?(?![\w(])")
"""As in the heading `ρ ± SD/(kg m-3)`."""
_KINDS = {"u": "standard", "U": "expanded", "uc": "combined standard", "Uc": "combined expanded"}


def is_bare_uncertainty(heading: str) -> bool:
    """Whether it heads an uncertainty without saying of which kind."""
    return bool(_BARE.fullmatch(heading))


def unannounced(heading: str) -> str:
    return _ANNOUNCED.sub("", heading)


def with_uncertainty_columns(columns: Columns, kind: str | None, numbers: NumberReader) -> Columns:
    """`kind` is such as "expanded", if the key `uncertainty` says."""
    result: Columns = {}
    assumed: list[Cell] = []
    for heading, cells in columns.items():
        bare = _BARE.fullmatch(heading.text)
        parts = list(map(split_uncertain, cells))
        if bare and (kind or not bare["word"]):
            stated = "expanded" if _COVERAGE.search(heading.text) else kind
            result[_renamed(heading, bare, stated or "standard")] = cells
            first = heading
        elif any(parts):
            announced = _ANNOUNCED.search(heading.text)
            stated = _KINDS.get(announced[1] if announced else "", kind)
            pairs = list(zip(cells, parts, strict=True))
            result[heading.with_text(unannounced(heading.text))] = [
                part.value if part else cell for cell, part in pairs
            ]
            result[heading.with_text(f"{stated or 'standard'} uncertainty")] = [
                _size(cell, part, numbers) if part else cell.with_text("") for cell, part in pairs
            ]
            first = next(cell for cell, part in pairs if part)
        else:
            result[heading] = cells
            continue
        if stated is None:
            assumed.append(first)
    if assumed:
        warn(
            f"{assumed[0].place}: {assumed[0].text!r} is taken for a standard uncertainty;"
            " add a row: uncertainty, standard (or expanded)"
        )
    return result


def _renamed(heading: Cell, bare: re.Match[str], kind: str) -> Cell:
    if bare["deviation"] and "expanded" in kind:
        warn(f"{heading.place}: {heading.text!r} is taken for an expanded uncertainty, as stated")
    rest = re.sub("^ ?%", "/%", bare["rest"] or "")
    return heading.with_text(f"{'relative ' if bare['relative'] else ''}{kind} uncertainty{rest}")


def _size(cell: Cell, part: Uncertain, numbers: NumberReader) -> Cell:
    value = numbers.read(part.value)
    if part.concise and part.concise.isdigit():
        sign = "%" if value.is_percent else ""
        return Cell(f"{part.concise}e{value.last_place}{sign}", cell.place, is_stored_number=True)
    size = numbers.read(part.size)
    if part.concise and 2 * size.value >= abs(value.value):
        raise AuthoringError(
            f"{cell.place}: in {cell.text!r} the brackets may hold another value; write ± before"
            " an uncertainty, or remove it"
        )
    if has_power(part.size) and not has_power(part.value) and _may_share_power(part):
        raise AuthoringError(
            f"{cell.place}: in {cell.text!r} the power may be that of both numbers;"
            " write it as in (1.23 ± 0.02)e-3, or write the uncertainty without one"
        )
    return part.size


def _may_share_power(part: Uncertain) -> bool:
    """In 0.9640 ± 2e-4 it is not, since the two would then have the same decimals."""
    figures = (re.search("[0-9]*(?:[.,]([0-9]*))?", each.text.lstrip("+-−")) for each in part[:2])
    value, size = (len(match[1] or "") if match else 0 for match in figures)
    return value == size or part.size.text.startswith("0")
