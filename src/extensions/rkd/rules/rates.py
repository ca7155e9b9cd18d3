"""Rules on reactions, rate coefficients and branching ratios."""

from __future__ import annotations

from collections.abc import Iterator

from ....generated.rkd.classes import Kdetermination
from ....runtime.problems import quote
from ....runtime.reading.places import Finding
from ..data.reactions import ParsedReaction, reactions_of
from ..data.reporting import error, warning
from ..data.sheet import Sheet


def check_rates(sheet: Sheet) -> Iterator[Finding]:
    document = sheet.document
    if not isinstance(document, Kdetermination):
        return
    notes: list[Finding] = []
    reactions = reactions_of(document, notes)
    yield from notes
    faulty = {id(note.node) for note in notes}
    nodes = [node for node in document.reaction if id(node) not in faulty]
    for node, reaction in zip(nodes, reactions, strict=True):
        if reaction.order not in _plausible_orders(reaction):
            message = f"the order {reaction.order} does not fit {quote(reaction.equation)}"
            yield warning("reaction-order", message, node, "order")
    ratio = next((series for series in sheet.series if series.name == "branching ratio"), None)
    if ratio is None:
        return
    if any(series.name == "rate coefficient" for series in sheet.series):
        message = "a file holds rate coefficients or branching ratios, never both"
        yield error("forbidden-property", message, ratio.source)
    if len(document.reaction) < 2:
        yield error("branching", "a branching ratio needs two or more reactions", ratio.source)
    elif len({tuple(sorted(reaction.reactants)) for reaction in reactions}) > 1:
        yield error("branching", "the branches must have the same reactants", ratio.source)
    elif len({tuple(sorted(each.products or ())) for each in reactions}) < len(reactions):
        yield error("branching", "the branches must have different products", ratio.source)


def _plausible_orders(reaction: ParsedReaction) -> tuple[int, ...]:
    """A third body counts at the low-pressure limit, not at the high, and either way between."""
    count = len(reaction.reactants)
    if reaction.third_body is None:
        # A collider may be written as a reactant, or left out.
        return {"LP": (count, count + 1), "HP": (count,), None: (count,)}[reaction.limit]
    return {"LP": (count + 1,), "HP": (count,), None: (count, count + 1)}[reaction.limit]
