"""Which species a name means, where a file has several entries under it."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ....generated.chemkin import Species, ThermoDocument
from ....runtime.errors import ChemSchemaError, DocumentWarning
from ....runtime.problems import quote, warn
from ....runtime.wording import listed, plural
from .checks import expect
from .joining import joined, runs
from .notes import without_date, words
from .polynomials import intervals

_MOST_NAMES = 5
_MOST_ENTRIES = 40
_NUMBER = re.compile(r"#(\d{1,9})", re.A)


class DuplicateWarning(DocumentWarning):
    """Entries that differ share a name, and all but the first were passed over."""


class Candidate(NamedTuple):
    """One species under a name: an entry, or several that continue one another."""

    species: Species
    positions: list[int]


class Names:
    """Looks up the species that counts. Case is ignored where that leaves no doubt."""

    def __init__(self, entries: Sequence[Species]) -> None:
        self._entries = entries
        self._positions: dict[str, list[int]] = {}
        for position, species in enumerate(entries):
            self._positions.setdefault(species.name, []).append(position)
        self._folded: dict[str, str | None] = {}
        for name in self._positions:
            self._folded[name.upper()] = None if name.upper() in self._folded else name
        self._candidates: dict[str, list[Candidate]] = {}
        self._wholes: dict[int, Species] = {}

    def __iter__(self) -> Iterator[str]:
        return iter(self._positions)

    def __len__(self) -> int:
        return len(self._positions)

    def __contains__(self, name: str) -> bool:
        return name in self._positions

    def get(self, name: str) -> Species | None:
        spelt = self._spelling(name)
        return None if spelt is None else self.first(spelt)

    def first(self, name: str) -> Species:
        return self.candidates(name)[0].species

    def candidates(self, name: str) -> list[Candidate]:
        """In file order."""
        if name not in self._candidates:
            self._candidates[name] = [
                Candidate(joined([self._entries[at] for at in run]), run)
                for run in runs(self._entries, self._positions[name])
            ]
        return self._candidates[name]

    def at(self, position: int) -> Species:
        """The species that an entry is, or is a part of."""
        if position not in self._wholes:
            for species, positions in self.candidates(self._entries[position].name):
                self._wholes |= dict.fromkeys(positions, species)
        return self._wholes[position]

    def passed_over(self, name: str) -> list[Species]:
        """The later species of a name, but for repetitions."""
        return _distinct(candidate.species for candidate in self.candidates(name))[1:]

    def select(self, text: str) -> Species:
        """By name, with a warning if that is not enough; or by name and note, or name and #2."""
        name, *rest = [text] if text in self else text.split(None, 1) or [text]
        spelt = self._spelling(name)
        if spelt is None:
            near = [known for known in self if known.upper() == name.upper()]
            near = near or difflib.get_close_matches(name.upper(), self._positions)
            hint = f"; did you mean {' or '.join(map(quote, near))}?" if near else ""
            raise ChemSchemaError(f"there is no species {quote(name)}{hint}")
        if not rest:
            self.warn_of_others([spelt], "give the note after the name to choose")
            return self.first(spelt)
        matches = self._with_note(spelt, rest[0])
        if len(matches) == 1:
            return matches[0]
        offered = self._listed(matches or [each.species for each in self.candidates(spelt)])
        cause = "fits entries that differ:" if matches else "fits no entry; the file has"
        raise ChemSchemaError(f"{quote(text)} {cause} {offered}")

    def label(self, species: Species) -> str:
        """A text for which `select` gives this species with no warning."""
        note = " ".join(species.note.split())
        if note and [*map(meaning, self._with_note(species.name, note))] == [meaning(species)]:
            return f"{species.name} {note}"
        known = [id(candidate.species) for candidate in self.candidates(species.name)]
        return f"{species.name} #{known.index(id(species)) + 1}"

    def warn_of_others(self, names: Iterable[str], advice: str) -> None:
        """One warning for all of these names under which entries differ."""
        others = {name: passed for name in names if (passed := self.passed_over(name))}
        if not others:
            return
        cases = [
            f"{quote(self.label(self.first(name)))} counts, not {self._listed(others[name])}"
            for name in list(others)[:_MOST_NAMES]
        ]
        if len(others) > _MOST_NAMES:
            cases.append(f"and so for {len(others) - _MOST_NAMES} more names, which validate lists")
        count = sum(map(len, others.values()))
        lead = plural(count, "entry that differs is", "entries that differ are")
        message = f"{lead} passed over for the first of the same name: {'; '.join(cases)}"
        warn(f"{message} ({advice})", DuplicateWarning)

    def _spelling(self, name: str) -> str | None:
        return name if name in self._positions else self._folded.get(name.upper())

    def _with_note(self, name: str, note: str) -> list[Species]:
        """Matches are tried in order: the whole note, its opening words, then words anywhere."""
        candidates = self.candidates(name)
        if number := _NUMBER.fullmatch(note.strip()):
            return [each.species for n, each in enumerate(candidates, 1) if n == int(number[1])]
        wanted = words(note)
        notes = [(each, self._entries[at].note) for each in candidates for at in each.positions]
        matches = (
            [each for each, text in notes if words(text) == wanted]
            or [each for each, text in notes if words(without_date(text)) == wanted]
            or [each for each, text in notes if words(text).startswith(wanted)]
            or [each for each, text in notes if wanted in words(text)]
        )
        return _distinct(each.species for each in matches)

    def _listed(self, entries: Sequence[Species]) -> str:
        return listed((quote(self.label(species)) for species in entries), _MOST_ENTRIES)


def meaning(species: Species) -> dict[str, object]:
    """What two entries must share to be the same data."""
    breaks, rows = intervals(species)
    return {
        "composition": frozenset(species.composition.items()),
        "temperatures": (species.t_low, *breaks, species.t_high),
        "coefficients": tuple(map(tuple, rows)),
    }


def _distinct(entries: Iterable[Species]) -> list[Species]:
    listed = list(entries)
    if len(listed) < 2:
        return listed
    first: dict[tuple[object, ...], Species] = {}
    for species in listed:
        first.setdefault(tuple(meaning(species).values()), species)
    return list(first.values())


def by_name(document: ThermoDocument) -> dict[str, Species]:
    """The first species of each name, in file order. Unlike `find`, it does not warn of others.

    Args:
        document: A thermo file or a mechanism.

    Example:
        >>> list(chemkin.by_name(chemkin.read("examples/chemkin-thermo.dat")))
        ['O2', 'N2', 'H2', 'H2O', 'CO2', 'CH4', 'AR']
    """
    names = Names(expect(document, ThermoDocument, "document").species)
    return {name: names.first(name) for name in names}


def find(document: ThermoDocument, name: str) -> Species:
    """The species of a name. If there is none, the error suggests near ones.

    Of several entries the first counts, as in Chemkin, with a `DuplicateWarning` if they differ.

    Args:
        document: A thermo file or a mechanism.
        name: Such as `"C2H2"`. To choose among several, add words of the note, as in
            `"C2H2 acetylene"`, or the number among those of the name, as in `"C2H2 #2"`.

    Returns:
        The document's own entry; or a new object, where several entries continue one another.

    Example:
        >>> chemkin.find(chemkin.read("examples/chemkin-thermo.dat"), "h2o").composition
        {'H': 2.0, 'O': 1.0}
    """
    names = Names(expect(document, ThermoDocument, "document").species)
    return names.select(expect(name, str, "name"))
