"""The commands that look at files: info and validate."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import asdict
from enum import StrEnum
from typing import Annotated

import typer

from .. import batch
from .._selection.conditions import Selection
from ..runtime.problems import Problem
from .app import say, show
from .options import Bindings, Identify, Only, Paths, Workers
from .progress import finish, watched
from .selecting import selecting, wrong_usage


class Style(StrEnum):
    TEXT = "text"
    JSON = "json"


@selecting
def info(
    paths: Paths,
    kind: Annotated[
        str | None, typer.Option(help="Summarize the rows of this kind of table, as in convert.")
    ] = None,
    selection: Selection | None = None,
    identify: Identify = False,
    only: Only = None,
    workers: Workers = None,
    bindings: Bindings = None,
) -> None:
    """Summarize what each file contains, or a Parquet file that convert wrote.

    With options that select rows, summarize those rows.
    """
    summary = batch.Summary()
    with wrong_usage():
        results = batch.info(
            paths,
            only=only,
            workers=workers,
            bindings=bindings,
            kind=kind,
            selection=selection,
            identify=identify,
        )
        is_empty = True
        for result in watched(results, summary):
            if result.summary:
                is_empty = False
                show(result.file)
            for label, text in result.summary.items():
                show(f"  {label[:1].upper()}{label[1:]}: {' '.join(text.split())}")
    if is_empty and summary.files > len(summary.failed):
        say("no file has such rows")
    finish(summary, str(summary) if summary.files + summary.skipped > 1 else None)


def validate(
    paths: Paths,
    style: Annotated[
        Style, typer.Option("--format", help="Print lines of text, or one JSON array.")
    ] = Style.TEXT,
    only: Only = None,
    workers: Workers = None,
    bindings: Bindings = None,
) -> None:
    """Check files against schema and rules, and list the problems."""
    summary = batch.Summary()
    checked = batch.validate(paths, only=only, workers=workers, bindings=bindings)
    results = watched(checked, summary, errors=False)
    problems = ((result.file, problem) for result in results for problem in _problems(result))
    if style is Style.JSON:
        _show_json(problems)
    for file, problem in problems:
        place = f"{file}:{problem.line}" if problem.line else file
        path = f" (at {problem.path})" if problem.path else ""
        show(f"{place}: {problem.severity} {problem.code} {problem.message}{path}")
    finish(summary, str(summary))


def _problems(result: batch.FileResult) -> tuple[Problem, ...]:
    if (error := result.error) is None:
        return result.problems
    line = f"line {error.line}: " if error.line else ""
    return (Problem("error", "unreadable", line + error.cause, error.line),)


def _show_json(problems: Iterator[tuple[str, Problem]]) -> None:
    separator = "["
    for file, problem in problems:
        show(f"{separator}{json.dumps({'file': file, **asdict(problem)})}")
        separator = ","
    show("]" if separator == "," else "[]")
