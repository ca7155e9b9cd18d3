"""Features of a sampled curve, placed between its samples."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .bench import Floats


class Tangent(NamedTuple):
    time: float
    value: float
    slope: float
    is_passed: bool
    """Whether the curve is much flatter at its end, so that this is no artefact of the ending."""


def crossing(times: Floats, values: Floats, level: float) -> float | None:
    """When a curve that starts below a level first reaches it."""
    after = int(np.argmax(values >= level))
    if after == 0:
        return None
    around = slice(after - 1, after + 1)
    return float(np.interp(level, values[around], times[around]))


def peak(times: Floats, values: Floats) -> tuple[float, float]:
    """The time and height of the top of a parabola through the highest sample."""
    top = int(np.argmax(values))
    if not 0 < top < len(values) - 1:
        return float(times[top]), float(values[top])
    (before, _, after), (left, middle, right) = (
        times[top - 1 : top + 2] - times[top],
        values[top - 1 : top + 2],
    )
    rise, fall = (left - middle) / before, (right - middle) / after
    curvature = (fall - rise) / (after - before)
    slope = rise - curvature * before
    offset = -slope / (2 * curvature)
    return float(times[top] + offset), float(middle + slope * offset / 2)


def steepest(times: Floats, values: Floats, among: Floats | float = 1.0) -> Tangent:
    """The steepest rise. `among` is 0 for each interval that does not count."""
    slopes = np.diff(values) / np.diff(times) * among
    time, slope = peak((times[1:] + times[:-1]) / 2, slopes)
    value = float(np.interp(time, times, values))
    return Tangent(time, value, slope, bool(slope > 0 and slopes[-1] < slope / 2))


def steepens(times: Floats, values: Floats) -> bool:
    """Whether a curve is rising ever faster at its end."""
    slopes = np.diff(values[-3:]) / np.diff(times[-3:])
    return bool(slopes[-1] > max(slopes[0], 0.0))


def falls(values: Floats) -> bool:
    """Whether a curve goes further below its start than above it."""
    return bool(values[0] - values.min() > values.max() - values[0])
