"""What the texts of a sheet stand for, as far as its layout depends on it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress

from .....runtime.problems import warn
from ....common.authoring import AuthoringError
from ...data.substances import Substance
from ..companions import readings
from ..headings import Heading, HeadingReader
from ..names import Names
from ..phases import marked_phase, named_phase
from .cells import Cell
from .passes.factors import without_factor
from .passes.uncertainties import is_bare_uncertainty, unannounced

_AROUND_SYSTEM = re.compile(r"^(?:system:? )?[{\[]?|[}\]]?(?: (?:system|mixture)s?)?:?$", re.I)
_SHARE_BEFORE = re.compile(r"^(?:[xw][1-9]?|\(1 ?[-−–] ?[xw][1-9]?\)) ")
_NUMBERED = re.compile(r"(.+?) ?\(([1-9])\)")
_DESCRIBED_LIQUID = re.compile(
    r"(?:organic|aqueous|upper|lower|top|bottom|extract|raffinate|.+[ -]rich)(?: phase| layer)?",
    re.IGNORECASE,
)


class Meanings:
    def __init__(self, names: Names, compounds: Sequence[Substance], phases: Sequence[str]) -> None:
        self._names, self._compounds, self._phases = names, compounds, phases
        self._reader = HeadingReader(names.vocabulary, compounds, phases, needs_units=True)
        self._headings: dict[str, Heading | None] = {}
        self._liquids: dict[str, str] = {}

    def quantity(self, text: str) -> Heading | None:
        """Less any factor or `± SD` after its symbol."""
        if text not in self._headings:
            self._headings[text] = None
            with suppress(AuthoringError):
                self._headings[text] = self._reader.read(without_factor(unannounced(text))[0])
        return self._headings[text]

    def is_heading(self, text: str) -> bool:
        if self.quantity(text) or is_bare_uncertainty(text):
            return True
        with suppress(AuthoringError):
            return any(not re.search(r"=|\bat ", each.unit or "") for each in readings(text, {}))
        return False

    def is_companion(self, text: str) -> bool:
        """Whether it is such as an uncertainty."""
        return self.is_heading(text) and not self.quantity(text)

    def is_state(self, text: str) -> bool:
        """Whether it can only be a condition, as a temperature can."""
        quantity = self.quantity(text)
        return quantity is not None and not self._names.is_property(quantity.name)

    def is_composition(self, text: str) -> bool:
        quantity = self.quantity(text)
        return quantity is not None and self._names.is_composition(quantity.name)

    def may_be_condition(self, text: str) -> bool:
        return self.is_state(text) or self.is_composition(text)

    def identity(self, text: str) -> object:
        """The same for `T/K` and `t/°C`."""
        quantity = self.quantity(text)
        return (quantity.name, id(quantity.compound), quantity.phase) if quantity else text

    def phase(self, label: Cell) -> str | None:
        """The phase that a label above columns names. Described liquids count in their order."""
        mark = re.sub(r"(?i)^phase | phase$", "", label.text)
        if phase := named_phase(mark) or marked_phase(mark, self._phases):
            return phase if phase in self._phases else None
        phase = marked_phase(f"L{len(self._liquids) + 1}", self._phases)
        if phase and label.text not in self._liquids and _DESCRIBED_LIQUID.fullmatch(label.text):
            warn(f"{label.place}: {label.text!r} is taken for the phase {phase}")
            self._liquids[label.text] = phase
        return self._liquids.get(label.text)

    def system(self, label: Cell) -> tuple[int, ...] | None:
        """The positions among the compounds that `ethanol (1) + water (2)` names, in its order."""
        parts = re.split(r" \+ |(?<=\)) ?\+ ?", _AROUND_SYSTEM.sub("", label.text))
        positions: list[int] = []
        numbers: list[int] = []
        for count, part in enumerate(parts, 1):
            numbered = _NUMBERED.fullmatch(name := _SHARE_BEFORE.sub("", part))
            matches = self.compounds_named(numbered[1] if numbered else name)
            if len(matches) != 1 and len(parts) == 1:
                return None
            if len(matches) != 1:
                raise AuthoringError(
                    f"{label.place}: {part!r} fits {len(matches)} of the compounds;"
                    " write it as in the row compounds"
                )
            positions += matches
            numbers.append(int(numbered[2]) if numbered else count)
        if len(parts) > 1 and sorted(numbers) != list(range(1, len(parts) + 1)):
            raise AuthoringError(
                f"{label.place}: number the compounds of {label.text!r} from 1, and likewise in"
                " the headings"
            )
        return tuple(position for _, position in sorted(zip(numbers, positions, strict=True)))

    def compounds_named(self, name: str) -> list[int]:
        return [
            position
            for position, compound in enumerate(self._compounds)
            if name.casefold() in map(str.casefold, compound.identifiers)
        ]
