"""The rules of ThermoML that its schema cannot state."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ....runtime.reading.places import Finding
from ...common.plausibility import checks_plausibility
from ..data.resolution import Resolution
from . import chemistry, identifiers, numbering, phase_rule, pure_values, swaps, uncertainties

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
    if checks_plausibility():
        yield from _implausible(report, resolution)


def _implausible(report: DataReport, resolution: Resolution) -> Iterator[Finding]:
    yield from identifiers.findings(report, resolution)
    yield from pure_values.findings(resolution.blocks)
    yield from swaps.findings(resolution.blocks)
    # The points of an equation over several papers are in the blocks that name those papers.
    has_sources = any(block.size and block.node.s_contributor for block in resolution.blocks)
    if any(block.node.equation and (block.size or has_sources) for block in resolution.blocks):
        # It needs numpy, which few reports are worth loading for.
        from ..equations import misfit

        yield from misfit.findings(report)
