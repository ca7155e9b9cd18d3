"""The gaps between children where they are content, and not indentation."""

from __future__ import annotations

from ..writing.escaping import escape_text
from .locating import Inside
from .parts import Part
from .shells import Shell
from .spacing import with_line_ends


def has_text(part: Part, shell: Shell) -> bool:
    return shell.spaces_count or part.texts is not None


def text_gaps(part: Part, shell: Shell, spelt: dict[str, list[str]], line_end: str) -> list[str]:
    """Each text keeps its spelling, if `spelt` has one left for it."""
    return [
        spelt[text].pop() if spelt.get(text) else with_line_ends(text, line_end)
        for text in _written_texts(part, shell)
    ]


def spelt_texts(old: Part, shell: Shell, inside: Inside | None) -> dict[str, list[str]]:
    """How the source spells each of an element's texts, the last first."""
    spelt: dict[str, list[str]] = {}
    if inside is not None and has_text(old, shell):
        for text, gap in zip(_written_texts(old, shell)[::-1], inside.gaps[::-1], strict=True):
            spelt.setdefault(text, []).append(gap)
    return spelt


def _written_texts(part: Part, shell: Shell) -> list[str]:
    """The part must have been expanded."""
    positions = range(len(part.children or ()) + 1)
    texts = [escape_text((part.texts or {}).get(at, "")) for at in positions]
    return [shell.content.text + texts[0], *texts[1:]]
