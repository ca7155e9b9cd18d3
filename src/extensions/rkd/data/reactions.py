"""The reaction strings of rate determinations."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Literal

from ....generated.rkd.classes import Kdetermination, Reaction
from ....runtime.problems import quote
from ....runtime.reading.places import Finding
from .reporting import error
from .vocabulary import Document

_LIMIT = re.compile(r"(LP|HP)\s+(?![\s+=])")
_ARROW = re.compile(r"<=>|=>|=")
_FALLOFF = re.compile(r"\(\s*\+\s*((?:[^()\s]|\([^()\s]*\))++)\s*\)")
# A plus sign before another, or at the end, is the charge of an ion.
_PLUS = re.compile(r"\+(?!\s*(?:\+|$))")
# 1CH2 and 3CH2 are singlet and triplet methylene, and 2-C4H8 is an isomer.
_COUNTED = re.compile(r"(?:([1-9])\s+|(?!3CH2$)([2-9])(?=[A-Za-z]))?(\S+)")


@dataclass(frozen=True, slots=True)
class ParsedReaction:
    """A reaction. A species that takes part twice is listed twice."""

    equation: str
    """As written."""
    reactants: tuple[str, ...]
    products: tuple[str, ...] | None
    """None for `PRODUCTS`: the sum over all channels."""
    third_body: str | None
    """`M`, or the collider in a term such as `(+AR)`. It is not among the reactants."""
    limit: Literal["LP", "HP"] | None
    """The low-pressure or the high-pressure limit."""
    order: int
    bath_gas: str | None


def reactions_of(document: Document, notes: list[Finding]) -> list[ParsedReaction]:
    """Those that can be understood. The others add to `notes`."""
    reactions: list[ParsedReaction] = []
    for node in document.reaction if isinstance(document, Kdetermination) else []:
        try:
            reactions.append(parse_reaction(node))
        except ValueError as cause:
            message = f"the reaction {quote(node.preferred_key or '')} {cause}"
            notes.append(error("bad-reaction", message, node, "preferred_key"))
    return reactions


def parse_reaction(node: Reaction) -> ParsedReaction:
    """Raises a ValueError that says what is wrong."""
    text = " ".join((node.preferred_key or "").split())
    limit = _LIMIT.match(text)
    sides = _ARROW.split(text[limit.end() :] if limit else text)
    if len(sides) != 2:
        raise ValueError("needs exactly one '='")
    if not node.order:
        raise ValueError("has no order")
    (reactants, third_body), (products, _) = map(_side, sides)
    if "PRODUCTS" in reactants or ("PRODUCTS" in products and len(products) > 1):
        raise ValueError("may have PRODUCTS only as its whole right side")
    return ParsedReaction(
        equation=node.preferred_key,
        reactants=reactants,
        products=None if "".join(products).upper() == "PRODUCTS" else products,
        third_body=third_body,
        limit=None if limit is None else "LP" if limit[1] == "LP" else "HP",
        order=node.order,
        bath_gas=(node.bulkgas or "").strip() or None,
    )


def _side(text: str) -> tuple[tuple[str, ...], str | None]:
    falloff = _FALLOFF.search(text)
    third_body = falloff[1] if falloff else None
    species: list[str] = []
    for term in map(str.strip, _PLUS.split(_FALLOFF.sub("", text))):
        match = _COUNTED.fullmatch(term)
        if match is None:
            raise ValueError(f"has the term {quote(term)}, which is no species")
        if term == "M":
            third_body = term
        else:
            species += [match[3]] * int(match[1] or match[2] or 1)
    if not species:
        raise ValueError("has a side without species")
    return tuple(species), third_body
