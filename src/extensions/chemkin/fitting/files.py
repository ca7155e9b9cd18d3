"""A whole file: the entries that need it are refitted, and the others keep their text."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import pyarrow as pa

from ....generated.chemkin import Species, ThermoDocument
from ....runtime.errors import ChemSchemaError
from ....runtime.problems import quote, warn
from ....runtime.wording import listed
from ...common.tables import with_unit
from ..data.checks import checked, expect
from ..data.names import Names
from ..data.polynomials import edges, mismatch, model
from ..writing.columns import entry_lines
from ..writing.tidying import tidied, with_one_section
from .change import Change, change
from .species import FitWarning, Range, covered, refitted

_MOST_NAMED = 10

_REPORT = pa.schema(
    [
        pa.field("species", pa.string()),
        pa.field("reason", pa.string()),
        with_unit("t_mid (K)", "K"),
        with_unit("cp (%)", "percent"),
        with_unit("h (J/mol)", "J/mol"),
        with_unit("s (J/(mol K))", "J/(mol K)"),
        pa.field("remark", pa.string()),
    ]
)


@dataclass(frozen=True, slots=True)
class Request:
    t_range: Range | None = None
    t_mid: float | None = None
    species: Sequence[str] = ()
    """If any are named, they are refitted and no others."""
    tidy: bool = False


def refit_document(
    document: ThermoDocument,
    *,
    t_range: Range | None = None,
    t_mid: float | None = None,
    species: Sequence[str] = (),
    tidy: bool = False,
) -> tuple[ThermoDocument, pa.Table]:
    """Refit the entries that are not continuous NASA7 polynomials. The others keep their text.

    Args:
        document: A thermo file or a mechanism. It is not changed.
        t_range: Fit within these limits, in K.
        t_mid: Give all entries this Tmid, in K.
        species: Refit these species and no others, whether they need it or not.
        tidy: Also mend what `irregularities` lists.

    Returns:
        A changed copy, and a table with the largest change of each refitted entry.

    Example:
        >>> new, changes = chemkin.refit_document(chemkin.read("examples/chemkin-database.dat"))
        >>> changes["species"].to_pylist()
        ['N2']
    """
    request = Request(t_range, t_mid, [species] if isinstance(species, str) else species, tidy)
    document = checked(expect(document, ThermoDocument, "document"), ChemSchemaError)
    if not document.species:
        raise ChemSchemaError("the file has no thermo entries to refit")
    document = tidied(document) if request.tidy else document
    chosen = _chosen(document, request.species)
    changes: list[tuple[Species, str, Change]] = []
    refusals: list[str] = []
    left_as_nasa9: set[str] = set()
    is_converted = False
    for position, old in enumerate(document.species):
        reason = _reason(old, request.t_mid)
        if chosen:
            reason = (reason or "asked for") if position in chosen else None
        if reason and model(old) == "NASA9" and old.name in left_as_nasa9:
            # In the section for NASA7 it would come first, and count.
            refusals.append(f"{quote(old.name)} follows an entry of its name that stays NASA9")
        elif reason:
            try:
                new, largest_change = _replacement(old, reason, request)
            except ChemSchemaError as error:
                refusals.append(str(error))
            else:
                document.species[position] = new
                changes.append((new, reason, largest_change))
                is_converted |= model(old) != model(new)
        if model(document.species[position]) == "NASA9":
            left_as_nasa9.add(old.name)
    if is_converted:
        document = with_one_section(document)
    defaults = document.default_temperatures
    if defaults and request.t_mid and not chosen:
        is_inside = defaults.t_low < request.t_mid < defaults.t_high
        defaults.t_mid = request.t_mid if is_inside else defaults.t_mid
    _warn_of(refusals, "cannot be refitted and stay as they are", "; ")
    _warn_of(
        [quote(new.name) for new, _, largest_change in changes if largest_change.is_large],
        "change much",
        ", ",
    )
    return document, _report(changes)


def _chosen(document: ThermoDocument, texts: Sequence[str]) -> set[int]:
    names = Names(document.species)
    return {
        position
        for species in map(names.select, texts)
        for candidate in names.candidates(species.name)
        if candidate.species is species
        for position in candidate.positions
    }


def _reason(species: Species, t_mid: float | None) -> str | None:
    """Why an entry is not two continuous quartics that meet where they should."""
    if model(species) == "NASA9":
        return "NASA9"
    if species.t_further:
        return "more than two ranges"
    inner = edges(species)[1:-1]
    if species.t_mid is not None:
        low, high = species.coefficients
        is_filler = species.t_mid in (species.t_low, species.t_high) and not (
            any(low) and any(high)
        )
        # Cantera looks at an unused polynomial too, and its tolerance has no floor.
        if not is_filler and low != high and mismatch(low, high, species.t_mid, least_cp=0) > 0.99:
            return "discontinuity" if inner else "unused polynomial"
    if t_mid is not None and inner != ([t_mid] if species.t_low < t_mid < species.t_high else []):
        return "other Tmid"
    return None


def _replacement(old: Species, reason: str, request: Request) -> tuple[Species, Change]:
    low, high = request.t_range or (old.t_low, old.t_high)
    # Ice has nothing to lose to limits that are meant for flames, and must be converted too.
    overlaps = low < old.t_high and high > old.t_low
    new = refitted(old, covered(old, (low, high) if overlaps else None), request.t_mid)
    if model(old) == "NASA9" and not all(n.is_integer() for n in old.composition.values()):
        raise ChemSchemaError(f"{quote(old.name)} has decimal counts, for which NASA7 has no place")
    try:
        entry_lines(new)
    except ChemSchemaError as error:
        raise ChemSchemaError(f"{quote(old.name)}: {error}") from None
    largest_change = change(old, new)
    assert largest_change is not None
    before = ", ".join(f"{t:g}" for t in edges(old))
    new.comments += [
        f" Refitted by chemschema ({reason}). The temperatures were {before} K.",
        f" Largest change: {largest_change}",
    ]
    return new, largest_change


def _warn_of(cases: list[str], what: str, separator: str) -> None:
    if cases:
        named = listed(cases, _MOST_NAMED, separator)
        warn(f"{len(cases)} of the entries {what}: {named}", FitWarning)


def _report(changes: list[tuple[Species, str, Change]]) -> pa.Table:
    rows = [
        (
            new.name,
            reason,
            new.t_mid,
            100 * largest_change.cp,
            largest_change.h,
            largest_change.s,
            ("large" if largest_change.is_large else ""),
        )
        for new, reason, largest_change in changes
    ]
    return pa.Table.from_pylist([dict(zip(_REPORT.names, r, strict=True)) for r in rows], _REPORT)
