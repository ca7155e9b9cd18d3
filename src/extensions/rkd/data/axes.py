"""The axes that an info file suggests."""

from __future__ import annotations

from ....generated.rkd.classes import Axis, PlottingInfo, SpeciesLink
from ....runtime.children.layout import children
from .series import species_of


def axes_of(plot: PlottingInfo) -> list[tuple[Axis, str | None]]:
    """Each axis with its species, whether the links follow the axis or stand inside it."""
    axes: list[tuple[Axis, list[SpeciesLink]]] = []
    for _, child in children(plot):
        if isinstance(child, Axis):
            axes.append((child, list(child.species_link)))
        elif isinstance(child, SpeciesLink) and axes:
            axes[-1][1].append(child)
    return [(axis, species_of(links)) for axis, links in axes]
