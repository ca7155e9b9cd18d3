"""Writes a document. An entry keeps its text for as long as that text reads as the entry."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections import defaultdict

from ....generated.chemkin import Species, ThermoDocument
from ....runtime.errors import WriteError
from ....runtime.problems import quote
from ....runtime.reading.collector import collection_paused
from ..data.checks import checked
from ..data.polynomials import intervals
from ..reading.characters import Encoding, to_bytes, to_text
from ..reading.entries import Context
from ..reading.lines import Lines
from ..reading.reader import context_of, parse, parse_entry
from .columns import comment_lines, entry_lines
from .outline import Outline, ended, kind_of


def dumps(document: ThermoDocument) -> bytes:
    with collection_paused():
        return _written(checked(document, WriteError))


def _written(document: ThermoDocument) -> bytes:
    outline = Outline(document)
    if outline.has_places() and all(species.source for species in document.species):
        # One reading of the whole is the quickest way to learn that nothing was edited.
        data, order = _assembled(document, outline, None)
        read = _read_back(data)
        if read == document.model_copy(update={"species": order, "sections": read.sections}):
            _confirm(document, order, read.species)
            return data
    outline.update()
    data, order = _assembled(document, outline, context_of(document))
    _confirm(document, order, _read_back(data).species)
    return data


def _assembled(
    document: ThermoDocument, outline: Outline, context: Context | None
) -> tuple[bytes, list[Species]]:
    """The file and its entries in order. Without a context every source is taken on trust."""
    placed = _placed(document.species, outline)
    parts: list[str] = []
    order: list[Species] = []
    for position, section in enumerate(outline.sections):
        parts.append(section.text)
        if context and section.kind == "temperatures":
            context.defaults = parse(section.text).document.default_temperatures
        for index in placed[position]:
            species = document.species[index]
            order.append(species)
            try:
                source = species.source or ""
                parts.append(_text(species, document.encoding, context) if context else source)
            except WriteError as error:
                raise WriteError(f"species[{index}].{error} (in {quote(species.name)})") from None
    *others, last = [part for part in parts if part] or [""]
    text = "".join(map(ended, others)) + last
    try:
        return to_bytes(text, document.encoding, document.newline), order
    except UnicodeError as error:
        raise WriteError(f"the text holds a character that cannot be encoded: {error}") from None


def _placed(entries: list[Species], outline: Outline) -> dict[int, list[int]]:
    """The entries at each section. They keep their order among those of their kind.

    The exception is a new entry behind those that follow END: it goes above that line.
    """
    open_places = {kind: outline.open_places(kind) for kind in ("nasa7", "nasa9")}
    placed: dict[int, list[int]] = defaultdict(list)
    reached = {"nasa7": 0, "nasa9": 0}
    for index, species in enumerate(entries):
        kind, own = kind_of(species), outline.place_of(species)
        if own is None:
            places = open_places[kind]
            position = places[max(bisect_right(places, reached[kind]) - 1, 0)]
        else:
            position = max(own, reached[kind])
        reached[kind] = max(reached[kind], position)
        placed[position].append(index)
    return placed


def _text(species: Species, encoding: Encoding, context: Context) -> str:
    source = species.source or ""
    if source and parse_entry(source, encoding, context) == species:
        return source
    lines, more_comments = entry_lines(species)
    # What stood above the entry stays as it was, if its comments do.
    old = Lines(source, encoding)
    above = old.indexes[0] if old.indexes else 0
    kept = old.comments(0, above)
    if species.comments[: len(kept)] != kept:
        above, kept = 0, []
    comments = comment_lines([*species.comments[len(kept) :], *more_comments])
    return "".join([*old.raw[:above], *(f"{line}\n" for line in (*comments, *lines))])


def _read_back(data: bytes) -> ThermoDocument:
    return parse(*to_text(data)[:2]).document


def _confirm(document: ThermoDocument, written: list[Species], read: list[Species]) -> None:
    """The format has ambiguous corners, so no file leaves that would be read as other data."""
    for position, species in enumerate(written):
        if position >= len(read) or not _is_alike(species, read[position]):
            raise WriteError(
                f"the entry {quote(species.name)} would not be read back as it is;"
                " check the order of its temperatures, and the text of the sections"
            )
    if len(read) > len(written):
        raise WriteError(f"the sections' text holds an entry, {quote(read[-1].name)}")
    counting = _first_entries(document.species)
    for name, species in _first_entries(written).items():
        if species is not counting[name]:
            raise WriteError(
                f"in the sections that suit them, a later entry for {quote(name)}"
                " would come first and count; remove one"
            )


def _first_entries(entries: list[Species]) -> dict[str, Species]:
    return {species.name: species for species in reversed(entries)}


def _is_alike(wanted: Species, read_back: Species) -> bool:
    if wanted == read_back:
        return True

    def numbers(species: Species) -> list[float]:
        breaks, rows = intervals(species)
        return [species.t_low, species.t_high, *breaks, *(x for row in rows for x in row)]

    composition = {s.capitalize(): count for s, count in wanted.composition.items() if count}
    ours, theirs = numbers(wanted), numbers(read_back)
    if (
        wanted.name != read_back.name
        or composition != read_back.composition
        or len(ours) != len(theirs)
    ):
        return False
    return all(math.isclose(a, b, rel_tol=2e-6) for a, b in zip(ours, theirs, strict=True))
