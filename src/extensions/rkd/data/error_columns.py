"""The errors of all points of a series at once: what `value_at` gives, in a tenth of the time."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from . import vocabulary as names
from .blocks import Block
from .series import Series
from .uncertainties import Value, value_at

Numbers: TypeAlias = list[float | None]


class ErrorColumns(NamedTuple):
    """Absolute and in SI. A column is empty if no point has a value."""

    larger: Numbers
    plus: Numbers
    minus: Numbers
    sigma_range: Numbers
    sigma: Numbers


def error_columns(block: Block, series: Series) -> ErrorColumns:
    sources = block.errors.get(series, [])
    if series.attached or len({s.name for s in sources}) < len(sources) or series.unit is None:
        return _point_by_point(block, series)
    values = series.in_si(len(block))
    errors = ErrorColumns([], [], [], [], [])
    for source in sources:
        node, span = source.source, source.source.sigmarange
        is_relative = node.kind == "relative"
        fits = node.kind == "absolute" and source.unit and source.unit.si == series.unit.si
        is_plain = not (source.kinds or source.is_absolute) and (span is None or span > 0)
        if is_plain and source.name == names.DEVIATION and not (is_relative or fits):
            continue  # In another dimension it is of no use at any point.
        if not (is_plain and (is_relative or fits)):
            return _point_by_point(block, series)
        sizes = [
            None if size is None or value is None else abs(size * value if is_relative else size)
            for size, value in zip(source.in_si(len(block)), values, strict=True)
        ]
        if source.name == names.DEVIATION:
            errors.sigma.extend([size and size / span for size in sizes] if span else sizes)
            continue
        errors.larger.extend(sizes)
        errors.plus.extend(sizes if node.bound != "minus" else ())
        errors.minus.extend(sizes if node.bound != "plus" else ())
        errors.sigma_range.extend(
            [None if size is None else span for size in sizes] if span else ()
        )
    return errors


def _point_by_point(block: Block, series: Series) -> ErrorColumns:
    rows = [_errors(value_at(block, series, point)) for point in range(len(block))]
    return ErrorColumns(*([row[column] for row in rows] for column in range(5)))


def _errors(value: Value | None) -> tuple[float | None, ...]:
    if value is None:
        return (None,) * 5
    plus, minus = value.plus, value.minus
    larger = max((side for side in (plus, minus) if side is not None), default=None)
    span = value.uncertainties[0].sigma_range if value.uncertainties else None
    return larger, plus, minus, span, value.sigma
