"""Which species a name means, where a file has several entries under it."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from ....generated.chemkin import Species, ThermoDocument
from ....runtime.errors import ChemSchemaError, DocumentWarning
from ....runtime.problems import quote, warn
from ....runtime.wording import listed, plural
from .checks import expect
from .isomers import Atoms, atoms_key, enthalpy_text, is_rival
from .joining import joined, runs
from .notes import without_date, words
from .polynomials import intervals

_MOST_NAMES = 5
_MOST_ENTRIES = 40
_MOST_ISOMERS = 8
_WORDS_SHOWN = 4
_GIVE_DESCRIPTION = "give the note after the name to choose"
_NUMBER = re.compile(r"#(\d{1,9})", re.A)


class DuplicateWarning(DocumentWarning):
    """Entries that differ share a name, and all but the first were passed over."""


class IsomerWarning(DocumentWarning):
    """The entry that was taken for a species may be another isomer than the one that is meant."""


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
                for run in runs(self._entries, self._positions.get(name, []))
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

    def called(self, name: str) -> list[Species]:
        """The species of a name, and then those that go on after a comma, as C2H2,acetylene."""
        spelt = self._spelling(name)
        longer = self._by_stem.get(name.upper(), [])
        # CO is not Co, if the file has both.
        same_case = [other for other in longer if stem(other) == (spelt or name)]
        names = [*filter(None, [spelt]), *(same_case if same_case or spelt else longer)]
        return [each.species for other in names for each in self.candidates(other)]

    def of_composition(self, composition: Mapping[str, float]) -> list[Species]:
        """All species with these atoms, in file order. Repetitions of one are left out."""
        positions = self._by_atoms.get(atoms_key(composition), [])
        by_name: dict[str, list[Species]] = {}
        for species in map(self.at, positions):
            by_name.setdefault(species.name, []).append(species)
        return [species for entries in by_name.values() for species in _distinct(entries)]

    def select(self, text: str) -> Species:
        """By name, with a warning if that is not enough; or by name and description, or #2."""
        name, description = self._parted(text)
        called = self.called(name)
        if not called:
            near = [known for known in self if known.upper() == name.upper()]
            near = near or difflib.get_close_matches(name.upper(), self._positions)
            hint = f"; did you mean {' or '.join(map(quote, near))}?" if near else ""
            raise ChemSchemaError(f"there is no species {quote(name)}{hint}")
        if not description:
            self._warn_of_namesakes(name, called)
            return called[0]
        matches = self._described(name, description)
        if len(matches) == 1:
            return matches[0]
        cause = "fits entries that differ:" if matches else "fits no entry; the file has"
        raise ChemSchemaError(f"{quote(text)} {cause} {self._listed(matches or called)}")

    def is_bare_name(self, text: str) -> bool:
        """Whether a text for `select` leaves it open which isomer is meant."""
        name, description = self._parted(text)
        return not description and stem(name) == name

    def label(self, species: Species) -> str:
        """A text for which `select` gives this species with no warning."""
        note = " ".join(species.note.split())
        if note and [*map(meaning, self._described(species.name, note))] == [meaning(species)]:
            return f"{species.name} {note}"
        if [*map(id, self.called(species.name))] == [id(species)]:
            return species.name
        known = [id(candidate.species) for candidate in self.candidates(species.name)]
        return f"{species.name} #{known.index(id(species)) + 1}"

    def with_enthalpies(self, entries: Iterable[Species]) -> str:
        labels = (f"{quote(self._short_label(each))} ({enthalpy_text(each)})" for each in entries)
        return listed(labels, _MOST_ISOMERS)

    def warn_of_others(self, names: Iterable[str], advice: str, remark: str = "") -> None:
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
        warn(f"{message} ({advice}){remark}", DuplicateWarning)

    def _short_label(self, species: Species) -> str:
        """NASA's notes are long, and a message would cut them where they no longer select."""
        opening = " ".join(species.note.split()[:_WORDS_SHOWN])
        if opening and [*map(id, self._described(species.name, opening))] == [id(species)]:
            return f"{species.name} {opening}"
        return self.label(species)

    @cached_property
    def _by_stem(self) -> dict[str, list[str]]:
        """The names that have a comma, by what stands before it, in capitals."""
        by_stem: dict[str, list[str]] = {}
        for name in self._positions:
            if stem(name) != name:
                by_stem.setdefault(stem(name).upper(), []).append(name)
        return by_stem

    @cached_property
    def _by_atoms(self) -> dict[Atoms, list[int]]:
        by_atoms: dict[Atoms, list[int]] = {}
        for position, species in enumerate(self._entries):
            if species.composition:
                by_atoms.setdefault(atoms_key(species.composition), []).append(position)
        return by_atoms

    def _spelling(self, name: str) -> str | None:
        return name if name in self._positions else self._folded.get(name.upper())

    def _parted(self, text: str) -> tuple[str, str]:
        """The name and the description. A comma parts them, unless it is within a known name."""
        name, *rest = [text] if text in self else text.split(None, 1) or [text]
        if self._spelling(name) is None and self.called(stem(name)):
            name, _, after_comma = name.partition(",")
            rest.insert(0, after_comma)
        return name, " ".join(rest).strip()

    def _warn_of_namesakes(self, name: str, called: list[Species]) -> None:
        chosen = called[0]
        rivals = [each for each in self.passed_over(chosen.name) if is_rival(each, chosen)]
        remark = f"; the enthalpies are {self.with_enthalpies([chosen, *rivals])}" if rivals else ""
        self.warn_of_others([chosen.name], _GIVE_DESCRIPTION, remark)
        others = [each for each in _distinct(called) if each.name != chosen.name]
        if self._spelling(name):
            others = [each for each in others if is_rival(each, chosen)]
        if others:
            warn(
                f"{quote(name)} is taken to be {self.with_enthalpies([chosen])}, not"
                f" {self.with_enthalpies(others)} ({_GIVE_DESCRIPTION})",
                IsomerWarning,
            )

    def _described(self, name: str, description: str) -> list[Species]:
        """Matches are tried in order: the whole description, its opening words, then any words.

        The description is the note, with what follows a comma in the name in front of it.
        """
        if number := _NUMBER.fullmatch(description):
            numbered = enumerate(self.candidates(self._spelling(name) or ""), 1)
            return [each.species for n, each in numbered if n == int(number[1])]
        wanted = words(description)
        texts = [
            (each.species, f"{other[len(name) :]} {self._entries[at].note}")
            for other in dict.fromkeys(species.name for species in self.called(name))
            for each in self.candidates(other)
            for at in each.positions
        ]
        return _distinct(
            [species for species, text in texts if words(text) == wanted]
            or [species for species, text in texts if words(without_date(text)) == wanted]
            or [species for species, text in texts if words(text).startswith(wanted)]
            or [species for species, text in texts if wanted in words(text)]
        )

    def _listed(self, entries: Sequence[Species]) -> str:
        return listed((quote(self.label(species)) for species in entries), _MOST_ENTRIES)


def stem(name: str) -> str:
    """A name without the description that NASA and Burcat add after a comma."""
    return name.partition(",")[0] or name


def meaning(species: Species) -> dict[str, object]:
    """What two entries must share to be the same data."""
    breaks, rows = intervals(species)
    return {
        "composition": frozenset(species.composition.items()),
        "temperatures": (species.t_low, *breaks, species.t_high),
        "coefficients": tuple(map(tuple, rows)),
    }


def _distinct(entries: Iterable[Species]) -> list[Species]:
    all_entries = list(entries)
    if len(all_entries) < 2:
        return all_entries
    first: dict[tuple[object, ...], Species] = {}
    for species in all_entries:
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
            A comma counts as a space, so the first also finds `C2H2,acetylene`.

    Returns:
        The document's own entry; or a new object, where several entries continue one another.

    Example:
        >>> chemkin.find(chemkin.read("examples/chemkin-thermo.dat"), "h2o").composition
        {'H': 2.0, 'O': 1.0}
    """
    names = Names(expect(document, ThermoDocument, "document").species)
    return names.select(expect(name, str, "name"))
