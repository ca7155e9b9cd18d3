"""A job's work on a stored table, which is done in the calling process."""

from __future__ import annotations

from collections.abc import Collection, Generator, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import repeat

import numpy as np
import pyarrow as pa

from .._selection.conditions import Conditions, Selection, Term
from .._selection.contents import Contents
from .._selection.rows import check_stored, selected
from .._selection.scanning import Mask, Scan
from .._selection.tally import Tally
from .._stored import SOURCE_COLUMN, StoredTable, marked
from ..extensions.common.subjects import Criterion, Rows
from ..extensions.common.totals import Totals
from ..extensions.format import OptionError
from ..runtime.errors import ReadError
from ..runtime.problems import collecting_warnings
from ..runtime.reading.collector import collection_paused
from .jobs import Job
from .parcels import Done
from .results import FileResult, failed

_MOST_ROWS_HELD = 50_000
_DESCRIBED: tuple[Criterion, ...] = ("compound", "property")


def stored_results(job: Job, path: str) -> Iterator[Done]:
    try:
        stored = StoredTable(path)
        result = FileResult(file=path, format=stored.format.name)
        if job.only not in (None, stored.format.name):
            yield Done(replace(result, skipped=f"it is {stored.format.title}"))
            return
        query = _Query(job, stored)
        if job.task == "info":
            with query.noting():
                summary = query.summary()
            yield Done(replace(result, summary=summary, warnings=query.warnings()), query.tally)
            return
        parts = query.parts()
    except ReadError as error:
        yield Done(failed(path, error))
        return
    # The warnings and the tally are complete only at the end, so they come with the last part.
    rows = next(parts)
    for following in parts:
        yield Done(replace(result, table=rows))
        rows, result = following, replace(result, continued=True)
    yield Done(replace(result, table=rows, warnings=query.warnings()), query.tally)


class _Query:
    """The rows that a job chooses from one table, as the kind that it asks for."""

    def __init__(self, job: Job, stored: StoredTable) -> None:
        if job.lte is not None:
            raise OptionError(f"{stored.path}: --lte needs the files, which have the Q(T)")
        self._stored, self._format, self._identify = stored, stored.format, job.identify
        self._kind = replace(job, kind=job.kind or stored.kind).check(stored.format)
        self._has_same_rows = stored.format.has_same_rows(stored.kind, self._kind)
        self._conditions = job.conditions()
        self._messages: list[str] = []
        self._totals = Totals()
        self.tally: Tally | None = None
        if self._conditions is not None:
            with self.noting():
                check_stored(stored.format, self._kind, self._conditions, stored.path)

    @contextmanager
    def noting(self) -> Generator[None]:
        """Keep the block's warnings for `warnings`."""
        with collecting_warnings() as messages, self._totals.adding():
            yield
        self._messages += messages

    def warnings(self) -> tuple[str, ...]:
        path, messages = self._stored.path, (*self._messages, *self._totals.messages())
        return tuple(m if m.startswith(path) else f"{path}: {m}" for m in dict.fromkeys(messages))

    def parts(self) -> Iterator[pa.Table]:
        """At least one. Damage raises here, so that a damaged file gives no rows."""
        wanted = self._wanted()
        parts = self._stored.parts(wanted, whole_files=not self._has_same_rows)
        if wanted is not None and wanted.sum() <= _MOST_ROWS_HELD:
            return self._finished(list(parts))
        for _ in self._stored.batches(None, wanted):
            pass
        return self._finished(parts)

    def summary(self) -> dict[str, str]:
        contents = Contents()
        if self._has_same_rows:
            scan = self._scan(self._conditions or Conditions(Selection()), also=_DESCRIBED)
            cases, kept, self.tally = scan.cases, scan.verdict.kept, scan.verdict.tally
            counts = np.bincount(cases.subject_at[kept], cases.sizes[kept]).astype(int)
            contents.add(cases.subjects, counts.tolist())
            files = len(np.unique(cases.source_at[kept]))
        else:
            files = 0
            for rows in self.parts():
                contents.add(self._format.stored_subjects(self._kind, rows), repeat(1))
                files += len(rows[SOURCE_COLUMN].unique())
        described = {"format": self._format.title, "Kind": self._kind, "Files": str(files)}
        return described | contents.lines()

    def _scan(self, conditions: Conditions, also: Collection[Criterion] = ()) -> Scan:
        with self.noting(), collection_paused():
            kind = self._kind if self._has_same_rows else None
            return Scan(self._stored, conditions, identify=self._identify, kind=kind, also=also)

    def _wanted(self) -> Mask | None:
        """The stored rows to fetch; None for all."""
        if self._conditions is None:
            return None
        if self._has_same_rows:
            scan = self._scan(self._conditions)
            self.tally = scan.verdict.tally
            return scan.rows(scan.verdict.kept)
        # A point is made of several stored rows and kept whole, so it is judged once it is made.
        scan = self._scan(self._conditions.of_systems())
        return scan.rows(scan.verdict.related)

    def _finished(self, parts: Iterable[pa.Table]) -> Iterator[pa.Table]:
        conditions = None if self._has_same_rows else self._conditions
        tally = Tally()
        for part in parts:
            with self.noting():
                rows = self._as_kind(part)
                if conditions is not None:
                    rows, met = self._selected(rows, conditions)
                    tally.add(met)
            yield marked(rows, self._format, self._kind)
        if conditions is not None:
            if tally.absent:
                tally.absent = self._absent_anywhere(conditions)
            self.tally = tally

    def _absent_anywhere(self, conditions: Conditions) -> dict[Term, str | None] | None:
        """A name that the chosen systems lack is a mistake only if all others lack it too."""
        tally = Tally()
        for part in self._stored.parts(whole_files=True):
            with collecting_warnings(), Totals().adding():
                tally.add(self._selected(self._as_kind(part), conditions)[1])
            if not tally.absent:
                break
        return tally.absent

    def _as_kind(self, part: pa.Table) -> pa.Table:
        if self._identify:
            part = self._format.stored_identified(part)
        if self._kind == self._stored.kind:
            return part
        return self._format.stored_as(self._stored.kind, part, self._kind)

    def _selected(self, rows: pa.Table, conditions: Conditions) -> tuple[pa.Table, Tally]:
        subjects = partial(self._format.stored_subjects, self._kind, rows)
        return selected(self._format, self._kind, Rows(rows, subjects), conditions)
