"""The score of a mechanism: its mean squared deviation, with equal weight for each data series."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from statistics import fmean, median
from typing import NamedTuple

import pyarrow as pa

from ....runtime.errors import ChemSchemaError
from ....runtime.pickling import opens_old_pickles
from ....runtime.problems import warn
from ....runtime.wording import plural
from .outcomes import OK

_COLUMNS = (
    *("source_file", "group", "property", "species", "point", "measured"),
    *("mechanism", "status", "sigma", "deviation"),
)
_NOT_SHARED = "not solved by all"
_HEAVIEST = 5


@dataclass(frozen=True, slots=True, kw_only=True)
class SeriesScore:
    """The score of one data series, and its part in a `Score`."""

    file: str
    group: str
    property: str
    species: str | None
    value: float
    """The mean squared deviation."""
    bias: float
    """The mean deviation, in sigmas."""
    points: int
    share: float
    """Of the sum over all series, from 0 to 1."""

    def __str__(self) -> str:
        name = ", ".join(filter(None, (self.file, self.group, self.species or self.property)))
        points = plural(self.points, "point")
        return f"{name}: {100 * self.share:.0f} % (score {self.value:.4g} from {points})"


@opens_old_pickles
@dataclass(frozen=True, slots=True, kw_only=True)
class Score:
    """How well a mechanism meets the data. About 1 is as good as their scatter allows."""

    mechanism: str
    value: float | None
    """The mean over data series of each one's mean squared deviation. None with no points."""
    series: int
    points: int
    """The measurements that count."""
    left_out: Mapping[str, int]
    """How many do not, by the reason."""
    by_file: Mapping[str, Score] = field(default_factory=dict[str, "Score"], repr=False)
    median: float | None = None
    """Of the series' scores. Unlike `value`, no single point can rule it."""
    bias: float | None = None
    """The mean over series of each one's mean deviation. Above 0, the simulation is too high."""
    heaviest: tuple[SeriesScore, ...] = field(default=(), repr=False)
    """The five series that add most to `value`, the worst first."""
    bounded: int = 0
    """How many of the `points` count only at their lower bound, `at_least`."""

    def __str__(self) -> str:
        text = "no score"
        if self.value is not None:
            points = plural(self.points, "point")
            text = f"score {self.value:.4g} from {points} in {self.series} series"
        if self.bounded:
            text += f", {self.bounded} of the points at a lower bound"
        reasons = ", ".join(f"{count} {reason}" for reason, count in self.left_out.items())
        return f"{text}; left out: {reasons}" if reasons else text


class _Point(NamedTuple):
    file: str
    series: tuple[str, ...]
    """The file, group, property and species."""
    deviation: float | None
    reason: str
    """Why there is no deviation."""
    is_ok: bool


def score(results: pa.Table) -> Score:
    """Score the result of `simulate`, for one file or many.

    A data series is one property or species in one data group of one file.

    Args:
        results: The rows of one mechanism. For several, use `compare`.

    Example:
        >>> result = rkd.simulate(rkd.read("examples/rkd-shock-tube.xml"), "h2o2.yaml")
        >>> score = rkd.score(result)
        >>> score.points, score.series, score.value < 2
        (5, 1, True)
    """
    points_by_mechanism = _by_mechanism(results)
    if len(points_by_mechanism) > 1:
        raise ChemSchemaError(
            f"the table has rows of {', '.join(points_by_mechanism)}; use compare for several"
        )
    return _score(
        *next(((n, list(points.values())) for n, points in points_by_mechanism.items()), ("", []))
    )


def compare(results: pa.Table, *more: pa.Table) -> list[Score]:
    """Score several mechanisms on the points that all of them solved.

    Args:
        results: A result of `simulate`, with the rows of one mechanism or of several.
        *more: Those of further mechanisms.

    Returns:
        A score for each mechanism, in order.

    Example:
        >>> doc = rkd.read("examples/rkd-shock-tube.xml")
        >>> both = [rkd.simulate(doc, name) for name in ("h2o2.yaml", "gri30.yaml")]
        >>> [(score.mechanism, score.points) for score in rkd.compare(*both)]
        [('h2o2.yaml', 5), ('gri30.yaml', 5)]
    """
    runs = [run for table in (results, *more) for run in _by_mechanism(table).items()]
    solved = [{key for key, p in points.items() if p.deviation is not None} for _, points in runs]
    shared = solved[0].intersection(*solved[1:]) if solved else set[Hashable]()

    def counted(key: Hashable, point: _Point) -> _Point:
        is_spare = point.deviation is not None and key not in shared
        return point._replace(deviation=None, reason=_NOT_SHARED) if is_spare else point

    return [_score(name, [counted(*item) for item in points.items()]) for name, points in runs]


def _by_mechanism(results: object) -> dict[str, dict[Hashable, _Point]]:
    if not isinstance(results, pa.Table) or not set(_COLUMNS) <= set(results.column_names):
        kind = "another table" if isinstance(results, pa.Table) else type(results).__name__
        raise ChemSchemaError(f"expected a table that simulate gave, not {kind}")
    _warn_if_documents_are_mixed(results)
    points_by_mechanism: dict[str, dict[Hashable, _Point]] = {}
    seen: Counter[Hashable] = Counter()
    for row in zip(*(results[name].to_pylist() for name in _COLUMNS), strict=True):
        # A table that went through CSV has empty text for null.
        series, measurement = tuple(text or "" for text in row[:4]), row[4:6]
        mechanism, status, sigma, deviation = row[6:]
        # A group may have two columns of one species.
        seen[mechanism, series, measurement] += 1
        key = series, measurement, seen[mechanism, series, measurement]
        reason = "without sigma" if sigma is None else "not above 0 on a log scale"
        is_ok = status == OK
        point = _Point(series[0], series, deviation, reason if is_ok else str(status), is_ok)
        points_by_mechanism.setdefault(str(mechanism), {})[key] = point
    return points_by_mechanism


def _warn_if_documents_are_mixed(results: pa.Table) -> None:
    names = ("source_file", "mechanism", "group", "property", "species", "point")
    rows = zip(*(results[name].to_pylist() for name in names), strict=True)
    unnamed = [row for row in rows if not row[0]]
    if len(set(unnamed)) < len(unnamed):
        warn(
            "a point occurs twice in one data series; if the rows are from several documents,"
            " simulate each with its own source_file=, or their series count as one"
        )


def _score(mechanism: str, points: list[_Point]) -> Score:
    by_file: dict[str, list[_Point]] = {}
    for point in points:
        by_file.setdefault(point.file, []).append(point)
    parts = {file: _mean(mechanism, part, {}) for file, part in by_file.items()}
    return _mean(mechanism, points, parts)


def _mean(mechanism: str, points: list[_Point], by_file: dict[str, Score]) -> Score:
    deviations: dict[tuple[str, ...], list[float]] = {}
    left_out: Counter[str] = Counter()
    for point in points:
        if point.deviation is None:
            left_out[point.reason] += 1
        else:
            deviations.setdefault(point.series, []).append(point.deviation)
    series = _series_scores(deviations)
    values = [each.value for each in series]
    return Score(
        mechanism=mechanism,
        value=fmean(values) if series else None,
        series=len(series),
        points=sum(each.points for each in series),
        left_out=dict(left_out.most_common()),
        by_file=by_file,
        median=median(values) if series else None,
        bias=fmean(each.bias for each in series) if series else None,
        heaviest=tuple(sorted(series, key=lambda each: -each.value)[:_HEAVIEST]),
        bounded=sum(point.deviation is not None and not point.is_ok for point in points),
    )


def _series_scores(deviations: Mapping[tuple[str, ...], list[float]]) -> list[SeriesScore]:
    values = [fmean(each * each for each in series) for series in deviations.values()]
    total = sum(values)
    return [
        SeriesScore(
            file=file,
            group=group,
            property=name,
            species=species or None,
            value=value,
            bias=fmean(series),
            points=len(series),
            share=value / total if total else 0.0,
        )
        for ((file, group, name, species), series), value in zip(
            deviations.items(), values, strict=True
        )
    ]
