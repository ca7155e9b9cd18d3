"""What a run over many files shows on standard error."""

from __future__ import annotations

import sys
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from itertools import count

import typer

from ..batch import FileResult, Summary
from ..runtime.errors import ChemSchemaError
from .app import say

_SKIPS_SHOWN = 10


@contextmanager
def watching(
    summary: Summary | None = None, *, errors: bool = True
) -> Generator[Callable[[FileResult], None]]:
    """A function to call with each result: it prints the messages, and progress on a terminal.

    The results are counted into `summary`.
    """
    counts = Summary() if summary is None else summary
    skips = count(1)

    def tell(result: FileResult) -> None:
        counts.add(result)
        for warning in result.warnings:
            say(f"warning: {warning}")
        if result.error and errors:
            say(f"error: {result.error}")
        if result.skipped and not result.format and next(skips) <= _SKIPS_SHOWN:
            say(f"skipped: {result.file}: {result.skipped}")

    if not sys.stderr.isatty():
        yield tell
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn(), TextColumn("{task.description}"), TimeElapsedColumn()
    with Progress(
        *columns,
        console=Console(stderr=True, soft_wrap=True),
        transient=True,
        auto_refresh=False,
        redirect_stdout=sys.stdout.isatty(),
    ) as progress:
        task = progress.add_task("starting")

        def tell_and_count(result: FileResult) -> None:
            tell(result)
            progress.update(task, description=str(counts), refresh=True)

        yield tell_and_count


def watched(
    results: Iterable[FileResult], summary: Summary, *, errors: bool = True
) -> Iterator[FileResult]:
    """The results that were not skipped, counted into `summary`."""
    with watching(summary, errors=errors) as tell:
        for result in results:
            tell(result)
            if not result.skipped:
                yield result


def finish(summary: Summary, closing: str | None) -> None:
    """Print the closing line, and exit with 1 if a file had errors."""
    if not summary.files:
        raise ChemSchemaError("found no file of a known format")
    if closing:
        say(closing)
    raise typer.Exit(1 if summary.failed else 0)
