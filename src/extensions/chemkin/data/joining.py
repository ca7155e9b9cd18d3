"""Entries that continue one another in temperature, as NASA's do past a lambda transition."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from ....generated.chemkin import Species
from .checks import shape_fault
from .notes import without_date
from .polynomials import as_nine, intervals, reduced

_SAME_TEMPERATURE = 0.01
"""In K."""
_LEAST_LATENT_HEAT = 0.02
"""In RT. Fits of one phase meet far better; iron's change from bcc to fcc takes 0.09."""


def runs(entries: Sequence[Species], positions: Sequence[int]) -> list[list[int]]:
    """The positions of one name's entries, grouped by species. Each group has the coldest first.

    Isomers may adjoin by chance, so the entries must also be neighbours or have the same note.
    """
    groups: list[list[int]] = []
    for position in positions:
        run = groups[-1] if groups else []
        entry = entries[position]
        if not any(at == position - 1 or entries[at].note == entry.note for at in run):
            groups.append([position])
        elif _continues(entries[run[-1]], entry):
            run.append(position)
        elif _continues(entry, entries[run[0]]):
            run.insert(0, position)
        else:
            groups.append([position])
    return groups


def _continues(colder: Species, hotter: Species) -> bool:
    return (
        abs(colder.t_high - hotter.t_low) <= _SAME_TEMPERATURE
        and colder.t_low < colder.t_high < hotter.t_high
        and colder.composition == hotter.composition
        and not (shape_fault(colder) or shape_fault(hotter))
        and _is_one_phase(colder, hotter)
    )


def _is_one_phase(colder: Species, hotter: Species) -> bool:
    """The letter C stands for solids and liquids alike, so a latent heat must tell them apart."""
    # NASA's own database gives each phase its own name.
    is_named_alike = colder.nasa9 or without_date(colder.note) == without_date(hotter.note)
    if colder.phase == hotter.phase and (is_named_alike or colder.phase != "C"):
        return True
    if colder.phase != hotter.phase and {colder.phase, hotter.phase} not in ({*"CS"}, {*"CL"}):
        return False
    t = max(colder.t_high, 1.0)
    below, above = reduced(intervals(colder)[1][-1], t), reduced(intervals(hotter)[1][0], t)
    return abs(above[1] - below[1]) < _LEAST_LATENT_HEAT


def joined(parts: Sequence[Species]) -> Species:
    """One species with the intervals of all parts; a single part is given back itself.

    More than two intervals get nine coefficients, the only form in which Cantera reads them.
    """
    if len(parts) == 1:
        return parts[0]
    edges, rows = [parts[0].t_low], list[list[float]]()
    for part in parts:
        breaks, own = intervals(part)
        edges += [*breaks, part.t_high]
        rows += own
    is_wide = len(rows) > 2 or any(len(a) != len(b) for a, b in pairwise(rows))
    notes = [f" {part.note}" for part in parts if part.note not in ("", parts[0].note)]
    fields = {
        "t_mid": edges[1],
        "t_further": edges[2:-1],
        "t_high": edges[-1],
        "coefficients": [list(as_nine(row) if is_wide else row) for row in rows],
        "comments": [*(line for part in parts for line in part.comments), *notes],
        "source": None,
    }
    return parts[0].model_copy(update=fields, deep=True)
