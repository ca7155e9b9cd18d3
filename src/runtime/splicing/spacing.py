"""The white space between children. A gap is all that stands between two of them.

A pad is the line end and indentation before a tag, and is empty where a tag starts no line.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

_LINE_END = re.compile(r"\r\n?|\n")


class Place(NamedTuple):
    """How an element stands among its neighbours."""

    pad: str
    step: str
    """What each level adds to the indentation."""
    line_end: str

    def inside(self, gap: str) -> Place:
        """The place of a child that follows a gap."""
        pad = pad_of(gap)
        if not pad:
            return Place("", self.step, self.line_end)
        outer, inner = indentation(self.pad), indentation(pad)
        step = inner[len(outer) :] if self.pad and inner.startswith(outer) else self.step
        return Place(pad, step, pad[: len(pad) - len(inner)])


def first_line_end(text: str) -> str:
    match = _LINE_END.search(text)
    return match[0] if match else ""


def with_line_ends(text: str, line_end: str) -> str:
    """For text that was written afresh, whose lines end in LF."""
    return text if line_end == "\n" else text.replace("\n", line_end)


def pad_of(gap: str) -> str:
    at = max(gap.rfind("\n"), gap.rfind("\r"))
    return "" if at < 0 else gap[at - 1 :] if gap.endswith("\r\n", 0, at + 1) else gap[at:]


def indentation(pad: str) -> str:
    return pad.lstrip("\r\n")


def indented(gap: str, indent: str) -> str:
    """A gap that starts a line, with another indentation."""
    return gap[: len(gap) - len(indentation(pad_of(gap)))] + indent


def shifted(gap: str, old: str, new: str) -> str:
    """A gap inside an element whose own indentation went from `old` to `new`."""
    pad = pad_of(gap)
    indent = indentation(pad)
    return indented(gap, new + indent[len(old) :]) if pad and indent.startswith(old) else gap


def closed_up(gaps: Sequence[str], *, at_end: bool) -> str:
    """The one gap that is left when the children between these go, with their lines."""
    broken = [gap for gap in gaps if pad_of(gap)]
    if not broken:
        return gaps[-1 if at_end else 0]
    *earlier, last = broken
    if not earlier:
        return last
    kept = [indented(earlier[0], "")]
    kept += [_after_first_line(indented(gap, "")) for gap in earlier[1:]]
    return "".join([*kept, _after_first_line(last)])


def opened(gap: str, pads: Sequence[str], *, early: bool) -> list[str]:
    """The gaps round new children that are put into a gap, each after its pad.

    They go before the gap's blank lines if `early`, else after them.
    """
    first = _LINE_END.search(gap)
    if first is None:
        return [*pads, gap]
    cut = first.start() if early else len(gap) - len(pad_of(gap))
    line_end = first_line_end(gap[cut:])
    lines = [line_end + indentation(pad) for pad in pads]
    return [gap[:cut] + lines[0], *lines[1:], gap[cut:]]


def _after_first_line(gap: str) -> str:
    return _LINE_END.split(gap, maxsplit=1)[1]
