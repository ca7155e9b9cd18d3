"""Mole fractions by species and by stream."""

from __future__ import annotations

from ....runtime.reading.places import Finding
from ...units import rkd as units
from .blocks import Block
from .reporting import warning
from .series import Series

Fractions = dict[str, float]

LARGEST_ROUNDING = 0.01
"""How far from 1 a sum of mole fractions can be and still describe a whole mixture."""
_WHOLE = 1e-4
"""How near to 1 it must be to leave no room for another species."""


def fill_omitted(block: Block, notes: list[Finding]) -> None:
    """A species without a cell is absent from a point whose other mole fractions sum to 1."""
    gappy = [series for series in block.mixture if not series.is_common and None in series.values]
    for row, point in enumerate(block.source.data_point if gappy else ()):
        written = {block.by_id.get(cell.xml_name) for cell in point.cells}
        omitted = [s for s in gappy if s not in written and s in block.by_id.values()]
        if not omitted:
            continue
        rest = [series for series in block.mixture if series not in omitted]
        if any(series.unit is None or series.unit.si != units.MOLE_FRACTION for series in rest):
            continue
        streams = streams_at(rest, row) or {}
        for series in omitted:
            fractions = streams.get(series.source.stream_name or "", {})
            if abs(sum(fractions.values()) - 1) <= _WHOLE:
                series.values[row] = 0.0
                series.omitted.add(row)
                message = f"point {row + 1} omits {series.title}; read as 0, as the rest sum to 1"
                notes.append(warning("omitted-species", message, point))


def streams_at(mixture: list[Series], point: int) -> dict[str, Fractions] | None:
    """By stream name, which is empty where there is none. None if an amount is of no use.

    Mole fractions stay as written. Concentrations are divided by their sum.
    """
    streams: dict[str, Fractions] = {}
    dimensions: dict[str, str] = {}
    for series in mixture:
        amount, stream = series.at(point), series.source.stream_name or ""
        if amount is None or series.unit is None or series.species is None:
            return None
        if dimensions.setdefault(stream, series.unit.si) != series.unit.si:
            return None
        fractions = streams.setdefault(stream, {})
        fractions[series.species] = fractions.get(series.species, 0.0) + amount
    for stream, fractions in streams.items():
        if dimensions[stream] == units.CONCENTRATION:
            total = sum(fractions.values())
            if not total > 0:
                return None
            streams[stream] = {species: amount / total for species, amount in fractions.items()}
    return streams


def overall(streams: dict[str, Fractions]) -> Fractions:
    """The whole mixture. Empty for several full streams, since RKD has no mixing ratio."""
    if len(streams) == 1:
        return dict(*streams.values())
    if are_shares(streams):
        merged: Fractions = {}
        for fractions in streams.values():
            for species, fraction in fractions.items():
                merged[species] = merged.get(species, 0.0) + fraction
        return merged
    return dict(streams.get("", {}))


def are_shares(streams: dict[str, Fractions]) -> bool:
    """Whether the streams sum to 1 together, rather than each on its own."""
    total = sum(sum(fractions.values()) for fractions in streams.values())
    return abs(total - 1) <= LARGEST_ROUNDING
