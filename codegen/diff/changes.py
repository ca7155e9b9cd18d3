"""One difference between two schemas."""

from __future__ import annotations

from typing import NamedTuple


class Effect(NamedTuple):
    what: str
    breaks_documents: bool = False
    """Whether a document that was valid may no longer be."""
    breaks_code: bool = False
    """Whether Python code that ran and passed its type check may no longer."""
    inferred: tuple[str, str] | None = None
    """The old and the new name, of a rename that the schema does not declare."""


class Change(NamedTuple):
    path: str
    """The first place in a document where it shows."""
    python: str
    effect: Effect

    @property
    def is_breaking(self) -> bool:
        return self.effect.breaks_documents or self.effect.breaks_code

    def __str__(self) -> str:
        what, documents, code, _ = self.effect
        is_broken = {"documents": documents, "code": code}
        broken = " and ".join(name for name in is_broken if is_broken[name])
        verdict = f"breaking for {broken}" if broken else "compatible"
        return f"{verdict}: {self.path}{f' ({self.python})' if self.python else ''}: {what}"
