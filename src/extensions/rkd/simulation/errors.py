"""Faults of a mechanism, and Cantera's messages in one line."""

from __future__ import annotations

from ....runtime.errors import ChemSchemaError

_LONGEST = 400


class MechanismError(ChemSchemaError):
    """A mechanism cannot be found, converted or loaded. The message names the file and cause."""


def cause_of(error: BaseException) -> str:
    """Without Cantera's frame of asterisks, its function names and its excerpts of the file."""
    lines = (line.strip() for line in str(error).splitlines())
    kept = (line for line in lines if line[:1] not in "*|^" and " thrown by " not in line)
    text = " ".join(" ".join(kept).split())
    if len(text) > _LONGEST:
        return text[:_LONGEST] + "..."
    return text or type(error).__name__
