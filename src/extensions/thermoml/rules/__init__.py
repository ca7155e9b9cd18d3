"""The rules of ThermoML that its schema cannot state."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ....runtime.reading.places import Finding
from ..data.resolution import Resolution
from . import chemistry, numbering, phase_rule, uncertainties

if TYPE_CHECKING:
    from ....generated.thermoml.classes import DataReport


def findings(report: DataReport) -> Iterator[Finding]:
    resolution = Resolution(report)
    yield from numbering.findings(report, resolution)
    yield from chemistry.cas_numbers(report)
    for block in resolution.blocks:
        yield from chemistry.fractions(block)
        yield from chemistry.signs(block)
        yield from chemistry.balance(block)
        yield from phase_rule.findings(block)
        yield from uncertainties.findings(block)
