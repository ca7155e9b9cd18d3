"""What the simulation of a point comes to."""

from __future__ import annotations

from dataclasses import dataclass, field

OK = "ok"
NO_IGNITION = "no ignition"
CRITERION_NOT_MET = "criterion not met"
MISSING_SPECIES = "missing species"
MISSING_REACTION = "missing reaction"
MISSING_DATA = "missing data"
NOT_CONVERGED = "not converged"
UNSUPPORTED = "unsupported"


class NoResultError(Exception):
    """Ends the work on a point or a measurement. It becomes a status, and never reaches a user."""

    def __init__(self, status: str, reason: str, at_least: float | None = None) -> None:
        super().__init__(reason)
        self.status = status
        self.at_least = at_least


@dataclass(frozen=True, slots=True)
class Outcome:
    """For one measurement."""

    value: float | None
    """In the SI unit of the measurement."""
    status: str = OK
    notes: tuple[str, ...] = ()
    model: str | None = None
    time_shift: float | None = None
    at_least: float | None = None
    """Where the simulation gives no value, but a lower bound."""
    is_input: bool = False
    """Whether the measurement went into the simulation, and so cannot test it."""


@dataclass(slots=True)
class Log:
    """What a simulation has assumed so far."""

    notes: list[str] = field(default_factory=list[str])
    model: str | None = None
    time_shift: float | None = None

    def found(self, value: float, *more: str) -> Outcome:
        return Outcome(value, OK, (*self.notes, *more), self.model, self.time_shift)

    def failed(self, failure: NoResultError) -> Outcome:
        notes = str(failure), *self.notes
        return Outcome(None, failure.status, notes, self.model, at_least=failure.at_least)
