"""Every accuracy with its kind, as the cells of a table."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence

from ....generated.xsams import classes as xs
from ...equations.functions import Array
from ..arrays.series import Column, Columns
from ..data.values import number, uncertainties, unit_name
from .cells import TEXT, Gaps, Layout, in_unit_of

POINT_COLUMNS: Layout = {
    "statistical_uncertainty": in_unit_of("unit"),
    "systematic_uncertainty": in_unit_of("unit"),
    "accuracies": TEXT,
}

_SEVERAL = "of several accuracies, an uncertainty is the first; `accuracies` has all"


def accuracies_text(
    data: Iterable[tuple[str, xs.Datum | xs.DatumOrFit | None]], gaps: Gaps
) -> str | None:
    """Those of named values, such as `frequency: 0.001 MHz statistical at 95 %`."""
    parts: list[str] = []
    for name, datum in data:
        if datum is None or not datum.accuracy or (value := number(datum)) is None:
            continue
        unit = unit_name(datum.value.units) if datum.value else None
        known = uncertainties(datum, value)
        if len(known) > 1:
            gaps.assume(_SEVERAL)
        for each in known:
            level = "" if each.confidence is None else f" at {100 * each.confidence:g} %"
            parts.append(_described(name, each.absolute, unit, each.kind) + level)
    return "; ".join(parts) or None


def point_accuracies(table: Columns, gaps: Gaps) -> dict[str, Array | Sequence[str | None] | None]:
    """For each point, the cells `uncertainty`, those by kind, and `accuracies`."""
    if len(table.y.errors) > 1:
        gaps.assume(_SEVERAL)
    by_kind = {str(errors.kind): errors.absolute for errors in reversed(table.y.errors)}
    texts = [
        [
            None if math.isnan(size) else _described(name, size, column.unit, errors.kind)
            for size in errors.absolute.tolist()
        ]
        for name, column in named_columns(table)
        for errors in column.errors
    ]
    joined = ["; ".join(filter(None, parts)) or None for parts in zip(*texts, strict=True)]
    return {
        "uncertainty": table.y.error,
        "statistical_uncertainty": by_kind.get("statistical"),
        "systematic_uncertainty": by_kind.get("systematic"),
        "accuracies": joined or None,
    }


def named_columns(table: Columns) -> Iterator[tuple[str, Column]]:
    yield "value", table.y
    for place, x in enumerate(table.x, start=1):
        yield x.name or x.description or f"X{place}", x


def _described(name: str, size: float, unit: str | None, kind: str) -> str:
    amount = f"{size:.12g}" if unit in (None, "unitless") else f"{size:.12g} {unit}"
    return f"{name}: {amount} {kind}"
