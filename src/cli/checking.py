"""The commands that look at files: info and validate."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import asdict
from enum import StrEnum
from typing import Annotated

import typer

from .. import batch
from ..runtime.problems import Problem
from .app import show
from .options import Bindings, Only, Paths, Workers
from .progress import finish, watched


class Style(StrEnum):
    TEXT = "text"
    JSON = "json"


def info(
    paths: Paths, only: Only = None, workers: Workers = None, bindings: Bindings = None
) -> None:
    """Summarize what each file contains."""
    summary = batch.Summary()
    results = batch.info(paths, only=only, workers=workers, bindings=bindings)
    for result in watched(results, summary):
        if result.error is None:
            show(result.file)
            for label, text in result.summary.items():
                show(f"  {label[:1].upper()}{label[1:]}: {' '.join(text.split())}")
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
