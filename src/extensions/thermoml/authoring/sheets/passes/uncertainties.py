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


def is_bare_uncertainty(heading: str) -> bool:
    """Whether it heads an uncertainty without saying of which kind."""
    return bool(_BARE.fullmatch(heading))


def with_uncertainty_columns(columns: Columns, kind: str | None, numbers: NumberReader) -> Columns:
    """`kind` is such as "expanded", if the key `uncertainty` says."""
    result: Columns = {}
    assumed: list[Cell] = []
    name = f"{kind or 'standard'} uncertainty"
    for heading, cells in columns.items():
        match = _BARE.fullmatch(heading.text)
        parts = list(map(split_uncertain, cells))
        if match and (kind or not match["word"]) and not re.search("k ?=", heading.text):
            if match["deviation"] and "expanded" in name:
                warn(f"{heading.place}: {heading.text!r} is taken as expanded, as the key says")
            rest = re.sub("^ ?%", "/%", match["rest"] or "")
            result[
                heading.with_text(f"relative {name}{rest}" if match["relative"] else name + rest)
            ] = cells
            assumed.append(heading)
        elif match and not match["word"]:
            result[heading.with_text(f"expanded uncertainty{match['rest']}")] = cells
        elif any(parts):
            pairs = list(zip(cells, parts, strict=True))
            result[heading] = [part.value if part else cell for cell, part in pairs]
            result[heading.with_text(name)] = [
                _size(cell, part, numbers) if part else cell.with_text("") for cell, part in pairs
            ]
            assumed.append(next(cell for cell, part in pairs if part))
        else:
            result[heading] = cells
    if assumed and kind is None:
        warn(
            f"{assumed[0].place}: {assumed[0].text!r} is taken for a standard uncertainty;"
            " add a row: uncertainty, standard (or expanded)"
        )
    return result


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
