"""Rules on the numbers themselves. `cases` warns of these too."""

from __future__ import annotations

import math
from collections.abc import Iterator
from decimal import Decimal

from ....runtime.node import Node
from ....runtime.problems import quote
from ....runtime.reading.places import Finding
from ...common.constants import ATMOSPHERE, GAS_CONSTANT
from ...units import rkd as units
from ..data.blocks import Block
from ..data.mixtures import LARGEST_ROUNDING, Fractions, are_shares, streams_at
from ..data.reporting import error, warning
from ..data.series import Series
from ..data.sheet import Sheet

_ABOVE_ZERO = ("ignition delay", "volume", "reactor length", "reactor diameter", "plate distance")
_MAY_BE_NEGATIVE = ("time", "distance", "length", "pressure rise")
_ALWAYS_ROUNDING = 1e-3
_IDEAL_GAS_MARGIN = 0.1
"""Published files that state the whole gas miss p/RT by several percent."""
# No shock tube resolves so short a delay at so high a pressure.
_DOUBTFUL_PRESSURE, _DOUBTFUL_DELAY = 100 * ATMOSPHERE, 1e-5
_DOUBTFUL_RISE = 500.0
"""Per second. Published shock tubes gain up to 25 % of their pressure in a millisecond."""


def check_values(sheet: Sheet) -> Iterator[Finding]:
    for series in sheet.common:
        yield from _check_range(series, None)
        yield from _check_rise(series, None)
    for block in sheet.blocks:
        for column in block.columns:
            yield from _check_range(column, block)
            yield from _check_rise(column, block)
    for block in sheet.measured:
        if block is sheet.measured[0] or any(not s.is_common for s in block.mixture):
            yield from _check_mixture(block)
        yield from _check_concentrations(block)
        yield from _check_swapped_ids(block)


def _check_range(series: Series, block: Block | None) -> Iterator[Finding]:
    """The first impossible value of a series."""
    if series.unit is None or not series.fits:
        return
    unit = series.unit.si
    is_amount = unit in (units.MOLE_FRACTION, units.CONCENTRATION)
    is_trace = block is not None and block.role != "measured" and series.name == "pressure"
    # Noise takes measured traces and concentrations a little below zero.
    is_signed = series.role == "error" or series.name in _MAY_BE_NEGATIVE
    is_signed = is_signed or is_trace or (is_amount and series.role == "measured")
    is_positive = unit in (units.KELVIN, units.PASCAL) or series.name in _ABOVE_ZERO
    is_share = series.name == "branching ratio" or unit == units.MOLE_FRACTION
    for row, written in enumerate(series.values):
        value = series.at(row)
        if value is None:
            continue
        if not math.isfinite(value):
            fault = "is not a finite number"
        elif not is_signed and (value < 0 or (value == 0 and is_positive)):
            fault = "must be above 0" if is_positive else "cannot be negative"
        elif is_share and series.role != "error" and value > 1 + LARGEST_ROUNDING:
            fault = "is more than the whole"
        elif series.role == "error" and value < 0 and series.source.bound != "minus":
            fault = "cannot be negative"
        else:
            continue
        node: Node = block.source.data_point[row] if block else series.node
        yield error("impossible-value", f"{series.title} is {written}, and {fault}", node)
        return


def _check_rise(series: Series, block: Block | None) -> Iterator[Finding]:
    if series.name != "pressure rise":
        return
    for row in range(len(series.values)):
        rise = series.at(row) or 0.0
        if _DOUBTFUL_RISE <= abs(rise) < math.inf:
            message = (
                f"the pressure rise is {rise / 10:g} % per ms, which is implausible;"
                " RKD wants a fraction of the pressure, not a percentage"
            )
            node: Node = block.source.data_point[row] if block else series.node
            yield warning("doubtful-rise", message, node)
            return


def _check_mixture(block: Block) -> Iterator[Finding]:
    varies = any(not series.is_common for series in block.mixture)
    dimensions = {(s.source.stream_name, s.unit.si) for s in block.mixture if s.unit and s.fits}
    if len(dimensions) > len(dict(dimensions)):
        message = "the mixture has both mole fractions and concentrations"
        yield error("unit-mismatch", message, block.mixture[0].source)
    for row in range(len(block) if varies else 1):
        streams = streams_at(block.mixture, row) or {}
        if len(streams) > 1 and are_shares(streams):
            continue
        for stream, fractions in streams.items():
            total = sum(fractions.values())
            if abs(total - 1) <= _ALWAYS_ROUNDING or abs(total - 1) <= _rounding(fractions):
                continue
            owner = next(s for s in block.mixture if (s.source.stream_name or "") == stream)
            node: Node = block.source.data_point[row] if varies else owner.source
            subject = f"the stream {quote(stream)}" if stream else "the mixture"
            report = warning if abs(total - 1) <= LARGEST_ROUNDING else error
            yield report("mixture-sum", f"the mole fractions of {subject} sum to {total:.6g}", node)


def _check_concentrations(block: Block) -> Iterator[Finding]:
    """They become mole fractions by their sum, which is wrong unless they are the whole gas."""
    amounts = [s for s in block.mixture if s.unit and s.unit.si == units.CONCENTRATION]
    if not amounts or len({series.source.stream_name for series in block.mixture}) > 1:
        return
    pressure, temperature = (block.conditions.get(name) for name in ("pressure", "temperature"))
    for row in range(len(block)):
        p, t = (series.at(row) if series else None for series in (pressure, temperature))
        total = sum(series.at(row) or 0.0 for series in amounts)
        share = total * GAS_CONSTANT * t / p if p and t else None
        if share is None or abs(share - 1) > _IDEAL_GAS_MARGIN:
            doubt = "may be part of" if share is None else f"are {share:.3g} times"
            message = f"the concentrations {doubt} p/RT, yet mole fractions are shares of their sum"
            yield warning("mixture-sum", message, amounts[0].source)
            return


def _rounding(fractions: Fractions) -> float:
    """Half a unit in the last digit of each. Trailing zeros are lost, so 0.5 counts as 0.500."""
    exponents = [Decimal(f"{value:.12g}").as_tuple().exponent for value in fractions.values()]
    return 1e-12 + sum(0.5 * 10.0 ** min(e, -3) for e in exponents if isinstance(e, int))


def _check_swapped_ids(block: Block) -> Iterator[Finding]:
    pressure, delay = block.column("pressure"), block.column("ignition delay")
    if pressure is None or delay is None:
        return
    ids = [column.source.id for column in block.columns if column in (pressure, delay)]
    for row, point in enumerate(block.source.data_point):
        is_doubtful = (pressure.at(row) or 0) > _DOUBTFUL_PRESSURE
        is_doubtful = is_doubtful and (delay.at(row) or 1) < _DOUBTFUL_DELAY
        if is_doubtful and [cell.xml_name for cell in point.cells if cell.xml_name in ids] != ids:
            message = (
                f"read by id, as RKD demands, the pressure is {pressure.values[row]} and the delay"
                f" {delay.values[row]}; the order of the cells suggests that the ids are swapped"
            )
            yield warning("swapped-ids", message, point)
            return
