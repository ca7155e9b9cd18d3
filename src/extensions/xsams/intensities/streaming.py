"""The lines of a file of any size with their intensities, in batches."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, partial

import pyarrow as pa

from ....runtime.problems import warn
from ...common.subjects import Rows
from ..table.catalogue import Catalogue
from ..table.cells import Gaps
from ..table.kinds import KINDS
from ..table.streaming.batches import BATCH_ROWS, read_batches
from ..table.streaming.walk import Opener
from ..table.subjects import Subjects
from .hyperfine import Hyperfine, HyperfineCensus, has_hyperfine_states
from .lte import Intensities, hyperfine_messages


def stream_lte_rows(
    open_file: Opener, name: str, kelvins: float, hyperfine: Hyperfine | None
) -> Iterator[Rows]:
    """The rows of `lte_lines`. To choose among hyperfine lines, it reads their file twice."""
    census = HyperfineCensus()
    first_pass = _Pass(open_file, name, kelvins)
    has_to_choose = False
    for lines in first_pass.tables():
        if first_pass.has_hyperfine_states:
            census.add(lines)
            has_to_choose = hyperfine is not None
        if not has_to_choose:
            yield Rows(lines, partial(first_pass.subjects.of, lines))
    if has_to_choose and hyperfine:
        second_pass = _Pass(open_file, name, kelvins)
        for lines in second_pass.tables():
            kept = census.counted_once(lines, hyperfine)
            yield Rows(kept, partial(second_pass.subjects.of, kept))
    if messages := [*hyperfine_messages(census, hyperfine), *first_pass.messages]:
        warn(f"{name}: {'; '.join(messages)}")


class _Pass:
    """One reading of the file."""

    def __init__(self, open_file: Opener, name: str, kelvins: float) -> None:
        self._open_file, self._name, self._kelvins = open_file, name, kelvins
        self._catalogue: Catalogue = KINDS["lines"].catalogue(Gaps())
        self.subjects = Subjects(self._catalogue, "lines")
        self.messages: list[str] = []
        """Complete after the last table."""

    @cached_property
    def has_hyperfine_states(self) -> bool:
        """Known once the first table has come."""
        return has_hyperfine_states(self._catalogue.all_levels["quantum_numbers"])

    def tables(self) -> Iterator[pa.Table]:
        intensities = Intensities(self._catalogue, self._kelvins)
        problems: list[str] = []
        for batch in read_batches(
            self._open_file, self._name, "lines", self._catalogue, BATCH_ROWS, problems
        ):
            yield intensities.added_to(pa.Table.from_batches([batch]))
        self.messages = [*intensities.messages(), *problems]
