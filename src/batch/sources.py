"""Runs a job over what the user named: documents through the workers, stored tables here."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from functools import partial
from itertools import groupby

from .._registry import format_named
from .._selection.conditions import Conditions
from .._selection.rows import check_stored
from .._stored import StoredTable, is_stored_table, marked
from ..extensions.common.subjects import Rows
from ..extensions.common.totals import Totals
from ..extensions.format import OptionError
from ..runtime.errors import ChemSchemaError, ReadError
from ..runtime.problems import collecting_warnings
from .inputs import find_inputs
from .jobs import Job
from .parcels import Done
from .results import FileResult, failed
from .running import run

Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]


def run_job(
    job: Job, paths: Paths, workers: int | None, executor: Executor | None
) -> Iterator[Done]:
    """Wrong arguments raise here, and not at the first result."""
    if job.only is not None:
        job.check(format_named(job.only))
    is_several = isinstance(paths, Iterable) and not isinstance(paths, str | bytes)
    listed = paths if is_several and isinstance(paths, Iterable) else [_path(paths)]
    return _results(job, map(_path, listed), workers, executor)


def _path(path: object) -> str:
    if not isinstance(path, str | os.PathLike):
        raise ChemSchemaError(f"expected a path or a list of paths, not {type(path).__name__}")
    return os.fsdecode(path)


def _results(
    job: Job, paths: Iterable[str], workers: int | None, executor: Executor | None
) -> Iterator[Done]:
    for is_stored, group in groupby(paths, lambda p: job.task == "table" and is_stored_table(p)):
        if is_stored:
            for path in group:
                yield from _stored(job, path)
        else:
            yield from run(job, find_inputs(group), workers, executor)


def _stored(job: Job, path: str) -> Iterator[Done]:
    try:
        stored = StoredTable(path)
        # Read once beforehand, so that a damaged file gives no rows.
        for _ in stored.batches():
            pass
    except ReadError as error:
        yield Done(failed(path, error))
        return
    file_format = stored.format
    if job.only not in (None, file_format.name):
        yield Done(
            FileResult(file=path, format=file_format.name, skipped=f"it is {file_format.title}")
        )
        return
    if job.identify:
        raise OptionError(f"{path}: --identify needs the files; use it when you convert them")
    kind = file_format.table_kind(job.kind or stored.kind)
    totals = Totals()
    for position, part in enumerate(stored.parts(whole_files=kind != stored.kind)):
        with collecting_warnings() as messages, totals.adding():
            if job.selection is not None and position == 0:
                check_stored(file_format, kind, Conditions(job.selection), path)
            if kind != stored.kind:
                part = file_format.stored_as(stored.kind, part, kind)
            rows = Rows(part, partial(file_format.stored_subjects, kind, part))
            kept, tally = job.chosen(file_format, kind, rows)
        result = FileResult(
            file=path,
            format=file_format.name,
            warnings=tuple(m if m.startswith(path) else f"{path}: {m}" for m in messages),
            table=marked(kept, file_format, kind),
            continued=position > 0,
        )
        yield Done(result, tally)
    if warnings := tuple(f"{path}: {message}" for message in totals.messages()):
        yield Done(
            FileResult(file=path, format=file_format.name, warnings=warnings, continued=True)
        )
