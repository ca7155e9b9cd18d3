"""What a mechanism asks of a database, and what it knows of its own species."""

from __future__ import annotations

from collections.abc import Iterable

from ....generated.chemkin import Element, Species, ThermoDocument
from ....runtime.errors import ChemSchemaError
from ..data.checks import expect
from ..data.composition import WEIGHTS, Composition
from ..data.isomers import is_same_phase
from ..data.names import Names
from ..reading.characters import to_text
from ..reading.entries import Context
from ..reading.reader import parse
from ..writing.writer import dumps
from .name_formulas import USUAL_ELEMENTS, compositions_of_name


class Wanted:
    """The species that need data, given as a mechanism or as a list of names."""

    def __init__(self, species_of: object, guide: ThermoDocument | None = None) -> None:
        """`guide` has thermo data of the mechanism that are kept in a file of their own."""
        self.elements: list[Element] = []
        self.surface_words: list[str] = []
        """The names in SITE and BULK sections, among other words."""
        self.is_declared = bool(getattr(species_of, "declared_species", True))
        """False for a file that stands for the names of its entries."""
        entries = list(guide.species) if guide else []
        if isinstance(species_of, ThermoDocument):
            self.elements, self.surface_words = species_of.elements, _surface_words(species_of)
            entries[:0] = species_of.species
            names = species_of.declared_species
            if not (names or self.surface_words):
                names = [entry.name for entry in species_of.species]
        elif isinstance(species_of, Iterable) and not isinstance(species_of, str | bytes):
            names = [expect(name, str, "a name") for name in species_of]
        else:
            raise ChemSchemaError(
                "species_of: expected a ThermoDocument or a list of names,"
                f" not {type(species_of).__name__}"
            )
        self.names = dict.fromkeys(names)
        """Those that must be found, in order."""
        self.entries = Names(entries)
        """The mechanism's own thermo data."""

    def compositions(self, name: str) -> list[Composition]:
        """From the mechanism's own entry, or else all that the name may mean as a formula."""
        if (entry := self.entries.get(name)) and entry.composition:
            return [entry.composition]
        symbols = [element.symbol for element in self.elements] or USUAL_ELEMENTS
        return compositions_of_name(name, symbols)

    def candidates(self, name: str, database: Names) -> list[Species]:
        """The entries that have the composition and the phase of a species."""
        entry = self.entries.get(name)
        phase = entry.phase if entry else "G"
        return [
            candidate
            for composition in self.compositions(name)
            for candidate in database.of_composition(composition)
            if is_same_phase(candidate.phase, phase)
        ]

    def as_it_reads(self, database: ThermoDocument) -> ThermoDocument:
        """A database, read again with the symbols of isotopes that the mechanism declares.

        Without them, the 3 of a symbol C3 would be taken for a count.
        """
        known = {*WEIGHTS, *(element.symbol for element in database.elements)}
        symbols = {element.symbol for element in self.elements} - known
        if not symbols:
            return database
        context = Context()
        context.symbols |= symbols
        text, encoding, newline = to_text(dumps(database))
        again = parse(text, encoding, context).document
        again.encoding, again.newline = encoding, newline
        return again


def _surface_words(mechanism: ThermoDocument) -> list[str]:
    texts = (section.text for section in mechanism.sections if section.kind == "surface")
    lines = (line.partition("!")[0] for text in texts for line in text.splitlines())
    return [word for line in lines for word in " ".join(line.split("/")[::2]).split()]
