"""Which value each uncertainty and standard deviation refers to, and in which unit."""

from __future__ import annotations

from collections.abc import Callable
from operator import attrgetter

from ....runtime.problems import quote
from ....runtime.reading.places import Finding
from ...units import rkd as units
from . import vocabulary as names
from .blocks import Block
from .reporting import error, warning
from .series import Series, read_unit

_WAYS: dict[str, Callable[[Series], str | None]] = {
    "name": attrgetter("name"),
    "id": attrgetter("source.id"),
    "label": attrgetter("source.label"),
}


def attach_errors(
    blocks: list[Block], common: list[Series], results: tuple[str, ...], notes: list[Finding]
) -> None:
    """Fill in the `errors` of each block, and the units of the series that are errors."""
    everything = common + [column for block in blocks for column in block.columns]
    targets: dict[Series, list[Series]] = {s: [] for s in everything if s.role == "error"}
    if not targets:
        return
    amounts: tuple[str, ...] = names.SPECIES_AMOUNTS
    amounts += () if results == amounts else (names.MIXTURE,)
    for block in blocks:
        scope = block.columns + (common if block.role == "measured" else [])
        index = _Index(scope, amounts)
        # What is stated for a point, or for a species, comes before what is stated for all.
        errors = [series for series in scope if series.role == "error"]
        for series in sorted(errors, key=lambda s: (s.is_common, not s.species)):
            for target in index.referred_to(series):
                block.errors.setdefault(target, []).append(series)
                targets[series].append(target)
        for target, sources in block.errors.items():
            if len(sources) > 1:
                _check_rivals(notes, target, sources)
    present = {series.name for series in everything}
    for series, sources in targets.items():
        _check_extent(notes, series)
        _read_error_unit(notes, series, sources)
        _check_reference(notes, series, sources, present)


class _Index:
    def __init__(self, scope: list[Series], amounts: tuple[str, ...]) -> None:
        """`amounts` are the property names that files use for one another."""
        self._amounts = amounts
        self._scope = scope
        self._by_way: dict[str, dict[str | None, list[Series]]] = {}

    def _find(self, way: str, text: str, species: str | None) -> list[Series]:
        if way not in self._by_way:
            by_text = self._by_way[way] = {}
            for series in self._scope:
                if series.role != "error":
                    by_text.setdefault(_WAYS[way](series) or None, []).append(series)
        named = self._by_way[way].get(text, [])
        return [series for series in named if species is None or species in _spellings(series)]

    def referred_to(self, series: Series) -> list[Series]:
        """By name, as RKD demands; failing that as real files do it."""
        reference = names.current_name(series.source.reference)
        stand_ins = self._amounts if reference in self._amounts else ()
        keys = [("name", name) for name in (reference, *stand_ins)]
        species = series.species and _in_order(series.species)
        for key in (*keys, ("id", reference), ("label", reference)):
            targets = self._find(*key, species)
            if len({target.role for target in targets}) > 1:
                # An inlet temperature and a temperature profile.
                targets = [target for target in targets if target.is_common == series.is_common]
            if targets:
                return targets
        return []


def _spellings(target: Series) -> set[str | None]:
    """How an error may give this one's species: by name, or a sum by its label."""
    spellings = {target.species and _in_order(target.species)}
    label = target.source.label or ""
    if len(target.links) > 1 and label[:1] + label[-1:] == "[]":
        spellings.add(_in_order(label[1:-1]))
    return spellings


def _in_order(species: str) -> str:
    return "+".join(sorted(species.split("+"))) if "+" in species else species


def _check_rivals(notes: list[Finding], target: Series, errors: list[Series]) -> None:
    """Of errors that are equally specific and cover the same side, only the first is used."""
    first: dict[tuple[object, ...], Series] = {}
    for series in errors:
        bound = series.source.bound
        for side in (bound,) if bound in ("plus", "minus") else ("plus", "minus"):
            rival = first.setdefault((series.name, series.is_common, series.species, side), series)
            if (rival.values, rival.unit_text) != (series.values, series.unit_text):
                message = f"{target.title} has more than one {series.name}; the first counts"
                notes.append(warning("duplicate-property", message, series.node))
                break


def _check_extent(notes: list[Finding], series: Series) -> None:
    node = series.source
    if series.name == names.UNCERTAINTY and node.bound is None:
        message = f"{series.title} lacks the attribute bound; read as 'plusminus'"
        notes.append(error("uncertainty-attribute", message, node))
    if node.sigmarange is not None and not node.sigmarange > 0:
        message = f"{series.title} needs a sigmarange above 0; it is not used"
        notes.append(error("uncertainty-attribute", message, node, "sigmarange"))


def _check_reference(
    notes: list[Finding], series: Series, targets: list[Series], present: set[str]
) -> None:
    node, reference = series.source, names.current_name(series.source.reference)
    if not reference:
        message = f"{series.title} lacks the attribute reference"
        notes.append(error("uncertainty-attribute", message, node))
        return
    stated = f"{series.title} refers to {quote(reference)}"
    if not targets:
        is_spare = series.species and reference in present
        lacks = "lacks for that species" if is_spare else "lacks"
        message = f"{stated}, which the file {lacks}; it is not used"
        report = warning if is_spare else error
        notes.append(report("uncertainty-reference", message, node, "reference"))
    elif targets[0].name != reference and targets[0].role != "mixture":
        message = f"{stated}; read as {targets[0].name!r}"
        notes.append(warning("uncertainty-reference", message, node, "reference"))


def _read_error_unit(notes: list[Finding], series: Series, targets: list[Series]) -> None:
    node, text = series.source, series.unit_text
    wanted = names.SI_UNITS.get(names.current_name(node.reference))
    stated = units.find_unit(text or "")
    has_dimension = stated is not None and stated.name not in ("unitless", "percent")
    if node.kind == "relative" and has_dimension and "absolute" in series.kinds.values():
        series.make_absolute()
    kind = "absolute" if series.is_absolute else node.kind
    if kind == "relative":
        wanted = units.ONE
        text = "unitless" if text is None and series.name == names.DEVIATION else text
    elif kind != "absolute":
        wanted = None
        message = f"{series.title} needs the kind 'absolute' or 'relative'; it is not used"
        notes.append(error("uncertainty-attribute", message, node))
    elif targets and targets[0].unit and targets[0].fits:
        wanted = wanted if stated and stated.si == wanted else targets[0].unit.si
    series.unit, series.fits = read_unit(text, wanted, series.title, node, notes)
    own, theirs = series.unit, targets[0].unit if targets else None
    if kind == "absolute" and series.fits and own and theirs and own.si != theirs.si:
        message = (
            f"{series.title} is in {own.name}, so it sets no bounds on a value in {theirs.name}"
        )
        notes.append(warning("unit-mismatch", message, node, "units"))
    if any(other != "relative" for other in series.kinds.values()):
        message = f"{series.title} is relative, so its absolute cells have no unit and are not used"
        notes.append(warning("missing-unit", message, node))
