"""The entries that a user has chosen by hand, as a mapping or as lines of NAME=ENTRY."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple, TypeAlias

from ....generated.chemkin import Species
from ....runtime.errors import ChemSchemaError, ReadError
from ....runtime.problems import quote, warn
from ....runtime.source import load_source
from ....runtime.text.decoding import decode
from ..data.composition import formula
from ..data.isomers import atoms_key
from ..data.names import IsomerWarning, Names
from .mechanisms import Wanted

_Source: TypeAlias = str | os.PathLike[str]
Use: TypeAlias = Mapping[str, str] | _Source | Iterable[_Source] | None


class _Choice(NamedTuple):
    name: str
    entry: str
    place: str


def chosen_entries(use: Use, wanted: Wanted, database: Names) -> dict[str, Species]:
    """The database's entry for each of the mechanism's names that `use` has."""
    known = [*wanted.names, *wanted.surface_words]
    chosen: dict[str, Species] = {}
    for choice in _choices(use):
        try:
            name = _spelling(choice.name, known)
            entry = database.select(choice.entry)
            if chosen.setdefault(name, entry) is not entry:
                raise ChemSchemaError(f"another entry was chosen for {quote(name)} before")
        except ChemSchemaError as error:
            raise ChemSchemaError(f"{choice.place}: {error}") from None
    _warn_of_doubts(chosen, wanted, database)
    return chosen


def _spelling(name: str, known: list[str]) -> str:
    alike = {other for other in known if other.upper() == name.upper()}
    if name not in alike and len(alike) != 1:
        raise ChemSchemaError(f"the mechanism has no species {quote(name)}")
    return name if name in alike else alike.pop()


def _warn_of_doubts(chosen: Mapping[str, Species], wanted: Wanted, database: Names) -> None:
    first_user: dict[int, str] = {}
    for name, entry in chosen.items():
        label = quote(database.label(entry))
        expected = wanted.compositions(name)
        if expected and atoms_key(entry.composition) not in map(atoms_key, expected):
            warn(
                f"{quote(name)} seems to be {formula(expected[0])}, but {label}, which was"
                f" chosen for it, is {formula(entry.composition)}",
                IsomerWarning,
            )
        if (other := first_user.setdefault(id(entry), name)) != name:
            warn(f"{label} was chosen for both {quote(other)} and {quote(name)}", IsomerWarning)


def _choices(use: object) -> Iterator[_Choice]:
    if isinstance(use, Mapping):
        for name, entry in use.items():
            if not (isinstance(name, str) and isinstance(entry, str)):
                raise ChemSchemaError(
                    f"use: expected names as text, not {name!r} and {entry!r:.60}"
                )
            yield _Choice(name, entry, f"use {name}={entry}")
    elif isinstance(use, str) and "=" in use and not os.path.isfile(use):
        yield _parsed(use, f"use {use}")
    elif isinstance(use, str | os.PathLike):
        yield from _in_file(use)
    elif isinstance(use, list | tuple):
        for each in use:
            yield from _choices(each)
    elif use is not None:
        raise ChemSchemaError(f"use: expected a mapping or a file, not {type(use).__name__}")


def _in_file(path: _Source) -> Iterator[_Choice]:
    try:
        text = decode(load_source(path))
    except ReadError as error:
        cause = f"{error.cause} (use takes NAME=ENTRY, or a file of such lines)"
        raise ReadError(cause, error.file, error.line) from None
    for number, line in enumerate(text.utf8.decode().splitlines(), 1):
        # Within a line, # is not a comment: it numbers the entries of one name.
        content = line.partition("!")[0].strip()
        if content and not content.startswith("#"):
            yield _parsed(content, f"{text.name}: line {number}")


def _parsed(line: str, place: str) -> _Choice:
    name, _, entry = (part.strip() for part in line.partition("="))
    if not (name and entry):
        raise ChemSchemaError(f"{place}: expected NAME=ENTRY, such as CH2O=HCHO")
    return _Choice(name, entry, place)
