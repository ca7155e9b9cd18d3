"""Runs a job over what the user named: documents through the workers, stored tables here."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import replace
from itertools import groupby

from .._registry import format_named
from .._selection.having import complete_systems
from .._selection.tally import Tally
from .._stored import is_stored_table
from ..extensions.format import OptionError
from ..runtime.errors import ChemSchemaError
from ..runtime.source import STANDARD_INPUT
from .inputs import find_inputs
from .jobs import Job
from .parcels import Done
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
    conditions = job.conditions()
    if conditions is not None and conditions.having:
        # Any file may have a system's other properties, so all are surveyed first.
        paths, survey = list(map(_readable_twice, paths)), Tally()
        for done in _each_result(job, paths, workers, executor):
            survey.add(done.tally or Tally())
        job = replace(job, systems=complete_systems(survey, conditions))
    yield from _each_result(job, paths, workers, executor)


def _readable_twice(path: str) -> str:
    is_pipe = os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path))
    if path == STANDARD_INPUT or is_pipe:
        raise OptionError("--having reads its input twice, so it cannot read a pipe; give a file")
    return path


def _each_result(
    job: Job, paths: Iterable[str], workers: int | None, executor: Executor | None
) -> Iterator[Done]:
    takes_tables = job.task in ("table", "info")
    for is_stored, group in groupby(paths, lambda path: takes_tables and is_stored_table(path)):
        if is_stored:
            from .stored import stored_results

            for path in group:
                yield from stored_results(job, path)
        else:
            yield from run(job, find_inputs(group), workers, executor)
