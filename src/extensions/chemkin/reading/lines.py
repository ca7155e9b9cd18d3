"""A file's lines: as they were, and as the readers see them."""

from __future__ import annotations

import io
from collections.abc import Sequence
from itertools import compress, count

from . import pasted
from .characters import OTHER_LINE_BREAKS, Encoding, readable, without_controls, without_lookalikes

_LOOKALIKES = "odd-characters", "non-breaking spaces or typographic signs were read as plain ones"
_COMMAS = "decimal-comma", "the commas in coefficients and temperatures were read as decimal points"
_RUN_TOGETHER = "repaired-entry", "lines that were run together were parted at their line numbers"
_SHORTEST_RUN_TOGETHER = 200
"""The characters that an entry needs to stand on one line."""


class Lines:
    def __init__(self, text: str, encoding: Encoding) -> None:
        self._encoding: Encoding = encoding
        self.raw = split_lines(text)
        self.repairs: dict[tuple[str, str], int] = {}
        """The code and message of each kind of repair, and the first line that needed it."""
        self._origins: Sequence[int] = range(1, len(self.raw) + 1)
        long_lines = [line for line in self.raw if len(line) > _SHORTEST_RUN_TOGETHER]
        if any(len(pasted.unfolded(line)) > 1 for line in long_lines):
            self._unfold()
        is_plain = without_controls(text) is text
        self._plain = self.raw if is_plain else [*map(without_controls, self.raw)]
        if not text.isascii():
            self._plain = [
                line if line.isascii() else self._cleaned(line, index)
                for index, line in enumerate(self._plain)
            ]
        contents = [
            (line.partition("!")[0] if "!" in line else line).rstrip() for line in self._plain
        ]
        self.data = list(filter(None, contents))
        """The lines that hold more than a comment, without it. A row is a position in this."""
        self.indexes = list(compress(count(), contents))
        """Where in `raw` each row is."""
        self.numbers = list(compress(self._origins, contents))
        """The line of the file that each row is on, from 1."""
        if pasted.has_decimal_commas(text):
            row = pasted.put_decimal_points(self.data)
            self.repairs |= {} if row is None else {_COMMAS: self.numbers[row]}

    def ends_within(self, row: int) -> bool:
        """Whether the file stops on this row, with no line end."""
        return self.indexes[row] == len(self.raw) - 1 and not self.raw[-1].endswith(("\n", "\r"))

    def with_comment(self, row: int) -> str:
        return self._plain[self.indexes[row]].rstrip()

    def comments(self, start: int, end: int) -> list[str]:
        """The comments on these raw lines."""
        texts = [line.partition("!")[2].rstrip() for line in self.raw[start:end] if "!" in line]
        return [text if text.isascii() else readable(text, self._encoding) for text in texts]

    def _unfold(self) -> None:
        lines, origins = self.raw, list[int]()
        self.raw, self._origins = [], origins
        for number, line in enumerate(lines, start=1):
            pieces = pasted.unfolded(line) if len(line) > _SHORTEST_RUN_TOGETHER else [line]
            self.raw += pieces
            origins += [number] * len(pieces)
            if len(pieces) > 1:
                self.repairs.setdefault(_RUN_TOGETHER, number)

    def _cleaned(self, line: str, index: int) -> str:
        data, mark, comment = readable(line, self._encoding).removeprefix("\ufeff").partition("!")
        cleaned = without_lookalikes(data)
        if cleaned.strip() != data.strip():
            self.repairs.setdefault(_LOOKALIKES, self._origins[index])
        return cleaned + mark + comment


def split_lines(text: str) -> list[str]:
    """With their ends. Only CR and LF end a line."""
    if any(mark in text for mark in OTHER_LINE_BREAKS):
        return io.StringIO(text, newline="").readlines()
    return text.splitlines(keepends=True)
