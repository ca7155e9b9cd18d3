"""How strong a line is, from however many Probability elements it has."""

from __future__ import annotations

from dataclasses import replace

from ....generated.xsams import classes as xs
from .contents import tidy
from .methods import Methods, rank

MISLABELLED_RATES: dict[str, str] = {
    unit: f"Einstein coefficients labelled '{unit}' are taken to be in 1/s, as {reason}"
    for unit, reason in (
        ("1/cm", "those of CDMS and JPL are"),
        ("unitless", "VAMDC's servers write that where a database names no unit"),
    )
}
"""By the unit that an Einstein coefficient claims, what to tell the user."""

PLACEHOLDER_MULTIPOLE = "CDMS and JPL write the multipole E2 for every line, so the table has none"

_CATALOGUE_LINE_IDS = ("PCDMS", "PJPL")
_MEASURES = (
    "transition_probability_a",
    "oscillator_strength",
    "weighted_oscillator_strength",
    "log10_weighted_oscillator_strength",
    "line_strength",
    "idealised_intensity",
    "effective_lande_factor",
)
_NO_PROBABILITY = xs.Probability()


def per_second(rate: xs.Datum) -> xs.Datum:
    """A copy of a mislabelled Einstein coefficient, with the right unit."""
    return replace(rate, value=xs.Value(value=rate.value.value, units=xs.Units("1/s")))


def has_placeholder_multipole(line: xs.RadiativeTransition) -> bool:
    """A server starts each id with its own name."""
    is_of_catalogue = (line.id or "").strip().upper().startswith(_CATALOGUE_LINE_IDS)
    return is_of_catalogue and [multipole(each) for each in line.probability] == ["E2"]


def merged(stated: list[xs.Probability], methods: Methods) -> tuple[xs.Probability, list[xs.Datum]]:
    """The recommended or first value of each measure, and the Einstein coefficients left over.

    A later Probability fills a gap only if it is not for another multipole.
    """
    if len(stated) < 2:
        return stated[0] if stated else _NO_PROBABILITY, []

    def best_rank(probability: xs.Probability) -> int:
        data = filter(None, (getattr(probability, name) for name in _MEASURES))
        verdicts = (methods.verdict(datum.evaluation, datum, probability) for datum in data)
        return min(map(rank, verdicts), default=rank(None))

    first = xs.Probability()
    ranks: dict[str, int] = {}
    holders: dict[str, xs.Probability] = {}
    for probability in sorted(stated, key=best_rank):
        ours, theirs = multipole(first), multipole(probability)
        if ours and theirs and ours != theirs:
            continue
        if theirs and not ours:
            # A second value of one measure may be one multipole's share of the first.
            if any(getattr(probability, name) for name in holders):
                continue
            first.multipole = probability.multipole
            first.transition_kind = probability.transition_kind
        first.source_ref += probability.source_ref
        for name in _MEASURES:
            if (datum := getattr(probability, name)) is None:
                continue
            place = rank(methods.verdict(datum.evaluation, datum, probability))
            if name not in ranks or place < ranks[name]:
                ranks[name], holders[name] = place, probability
    for name, holder in holders.items():
        datum = getattr(holder, name)
        # The merged element has no one method, so each value keeps that of its own.
        setattr(first, name, replace(datum, method_ref=datum.method_ref or holder.method_ref))
    others = (each for each in stated if each is not holders.get("transition_probability_a"))
    return first, list(filter(None, (each.transition_probability_a for each in others)))


def multipole(probability: xs.Probability) -> str | None:
    """Version 0.3 has the multipole in TransitionKind, and P for Polarizability."""
    names = filter(None, map(tidy, [*probability.multipole, probability.transition_kind]))
    return "+".join("Polarizability" if name == "P" else name for name in names) or None
