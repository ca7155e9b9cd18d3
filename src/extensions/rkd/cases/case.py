"""A measured point with all that is needed to simulate it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from ....runtime.pickling import opens_old_pickles
from ....runtime.problems import quote
from ..data.criteria import Ignition, ProfileShift
from ..data.histories import History
from ..data.reactions import ParsedReaction
from ..data.reporting import MissingDataError
from ..data.uncertainties import Value


@opens_old_pickles
@dataclass(frozen=True, slots=True, kw_only=True)
class Case:
    """One measured point. All numbers are in SI, with amounts in mol."""

    experiment_type: str
    """As version 2.5 spells it, or `rate coefficient determination`."""
    group: str
    point: int
    """Within its group, from 1."""
    temperature: float | None
    """Initial or inlet, in K. None only where a temperature profile replaces it."""
    pressure: float | None
    """Initial or inlet, in Pa. None only for rate determinations that give none."""
    mixture: Mapping[str, float]
    """Mole fractions by species. Empty if the file gives none, or only separate streams."""
    measurements: tuple[Value, ...]
    conditions: Mapping[str, Value] = field(repr=False)
    """Common and varied ones, by property name."""
    streams: Mapping[str, Mapping[str, float]] = field(repr=False)
    """Mole fractions by `streamName` and species."""
    components: tuple[Value, ...] = field(repr=False)
    """The amounts behind the mixture, with their uncertainties."""
    histories: tuple[History, ...] = field(repr=False)
    pressure_rise: float | None = field(repr=False)
    """Per second, as a fraction of `pressure`. None where a volume history overrides it."""
    ignition: Ignition | None = field(repr=False)
    time_shift: ProfileShift | None = field(repr=False)
    reactions: tuple[ParsedReaction, ...] = field(repr=False)
    """A rate coefficient is their sum. A branching ratio is the share of the first."""
    bath_gas: str | None = field(repr=False)
    """None where the file gives the mixture, which then counts instead."""
    apparatus: tuple[str, ...] = field(repr=False)
    """Its kind, modes and type, as written."""
    unusable: tuple[str, ...] = field(default=(), repr=False)
    """What the file states in a form that cannot be used: conditions, `history`, `timeshift`."""
    formulas: Mapping[str, str] = field(default_factory=dict[str, str], repr=False, compare=False)
    """By species, in Hill order, where the file's InChI or key tells."""

    def condition(self, name: str) -> float:
        """A condition, such as `residence time`. Raises if this case has none of that name."""
        if name not in self.conditions:
            held = ", ".join(map(quote, self.conditions))
            raise MissingDataError(f"point {self.point} has no condition {name!r}; it has {held}")
        return self.conditions[name].value

    def measured(self, name: str) -> Value:
        """The measurement of a species, or of a property such as `ignition delay`."""
        for value in self.measurements:
            if name == (value.species or value.name):
                return value
        held = ", ".join(quote(value.species or value.name) for value in self.measurements)
        raise MissingDataError(f"point {self.point} has no measurement {name!r}; it has {held}")

    def history(self, name: str) -> History | None:
        """The first history of `volume`, `pressure` or `temperature`, if there is one."""
        return next((history for history in self.histories if history.name == name), None)
