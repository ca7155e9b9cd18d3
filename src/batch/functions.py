"""The functions that take many files."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import replace
from typing import TYPE_CHECKING, Literal

from .._packages import Packages, find_packages
from .._registry import format_named
from .._selection.conditions import Selection
from .._selection.rows import can_identify
from .._selection.tally import Tally
from ..extensions.common.totals import Totals
from ..extensions.format import OptionError
from ..runtime.errors import ChemSchemaError
from ..runtime.files import Target, form_ending, is_same_file
from ..runtime.problems import warn
from ..runtime.wording import listed
from .gathering import Summary, joined, written
from .jobs import Job
from .parcels import Done
from .results import FileResult
from .sources import Paths, run_job

if TYPE_CHECKING:
    import pyarrow as pa

    from .jobs import TableFunction


def info(
    paths: Paths,
    *,
    only: str | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    bindings: Packages = None,
    kind: str | None = None,
    selection: Selection | None = None,
    identify: bool = False,
) -> Iterator[FileResult]:
    """Describe each file. The description is the `summary` of its result.

    That of a stored table counts its files and rows, and its commonest properties and compounds.

    Args:
        paths: Files, folders, archives, and Parquet files that `convert` wrote.
        only: The name of a format. Files of the others are skipped.
        workers: How many processes; by default, one for each core.
        executor: Does the work in place of those processes.
        bindings: Packages that you generated, which read the files that they fit.
        kind: Describe the rows of this kind of table.
        selection: Describe only these rows, as `tables` chooses them. The summary of a document
            that has none is empty.
        identify: As in `tables`.

    Example:
        >>> (result,) = chemschema.batch.info("examples/thermoml-density.xml")
        >>> result.summary["Compounds"]
        'ethanol; water'
    """
    job = Job("info", only, kind, selection, identify, find_packages(bindings))
    return _with_notices(job, run_job(job, paths, workers, executor))


def validate(
    paths: Paths,
    *,
    only: str | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    bindings: Packages = None,
) -> Iterator[FileResult]:
    """Validate each file, and yield a result with its `problems`. The arguments are as in `info`.

    Example:
        >>> [r.has_errors for r in chemschema.batch.validate("examples/xsams-lines.xml")]
        [False]
    """
    job = Job("validate", only, packages=find_packages(bindings))
    return (done.result for done in run_job(job, paths, workers, executor))


def tables(
    paths: Paths,
    *,
    kind: str | None = None,
    selection: Selection | None = None,
    only: str | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    bindings: Packages = None,
    identify: bool = False,
    lte: float | None = None,
    hyperfine: Literal["components", "unsplit"] | None = None,
    upgrade: bool = False,
) -> Iterator[FileResult]:
    """Each file's `table`, with the added column `source_file`.

    `kind`, `selection` and `identify` are as in `chemschema.select`, and the rest as in `info`.
    With `upgrade`, each XML document is first brought to its format's current version.
    A path may also be a Parquet file that `convert` wrote. The last step warns of what the
    kind and the selection left out, and raises if one of its names is in no file.

    `lte` is a temperature in K. With it, XSAMS lines get their intensities as in
    `xsams.lte_lines`, which also explains `hyperfine`.

    Example:
        >>> [r.table.num_rows for r in chemschema.batch.tables("examples/thermoml-density.xml")]
        [6]
    """
    job = Job("table", only, kind, selection, identify, find_packages(bindings))
    job = replace(job, lte=lte, hyperfine=hyperfine, upgrade=upgrade)
    yield from _with_notices(job, run_job(job, paths, workers, executor))


def _with_notices(job: Job, results: Iterator[Done]) -> Iterator[FileResult]:
    """The results, and then what there is to say of all files together."""
    conditions = job.conditions()
    tally, name = Tally(), None
    totals = Totals()
    counted_files: list[str] = []
    for done in results:
        if done.tally is not None:
            tally.add(done.tally)
            name = done.result.format
        if done.totals is not None:
            totals.add(done.totals)
            counted_files.append(done.result.file)
        yield done.result
    for message in totals.messages():
        warn(f"{listed(counted_files, 1)}: {message}")
    if misses := list(tally.misses()):
        raise ChemSchemaError("; ".join(misses))
    if conditions and name:
        is_of_use = can_identify(format_named(name)) and not job.identify
        for notice in tally.notices(conditions, can_identify=is_of_use):
            warn(notice)


def table(
    paths: Paths,
    *,
    kind: str | None = None,
    selection: Selection | None = None,
    only: str | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    bindings: Packages = None,
    identify: bool = False,
    on_file: Callable[[FileResult], None] | None = None,
    lte: float | None = None,
    hyperfine: Literal["components", "unsplit"] | None = None,
) -> pa.Table:
    """The rows of all files as one table in memory. The arguments are those of `convert`.

    Example:
        >>> cold = chemschema.Selection(compounds=["water"], temperature_K=(None, 300))
        >>> chemschema.batch.table("examples/thermoml-density.xml", selection=cold).num_rows
        3
    """
    results = tables(
        paths,
        kind=kind,
        selection=selection,
        only=only,
        workers=workers,
        executor=executor,
        bindings=bindings,
        identify=identify,
        lte=lte,
        hyperfine=hyperfine,
    )
    return joined(results, on_file)


def convert(
    paths: Paths,
    output: Target,
    *,
    kind: str | None = None,
    selection: Selection | None = None,
    only: str | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    on_file: Callable[[FileResult], None] | None = None,
    bindings: Packages = None,
    identify: bool = False,
    lte: float | None = None,
    hyperfine: Literal["components", "unsplit"] | None = None,
    upgrade: bool = False,
) -> Summary:
    """Write the tables of all files to one .csv or .parquet file; an open file gets CSV.

    `on_file` is called with each result. Without it, one warning tells of all files that failed
    or had warnings. A path is replaced only when the run is complete. The other arguments are
    those of `tables`.

    Example:
        >>> chemschema.batch.convert("examples/thermoml-density.xml", "densities.parquet").rows
        6
    """
    results = tables(
        paths,
        kind=kind,
        selection=selection,
        only=only,
        workers=workers,
        executor=executor,
        bindings=bindings,
        identify=identify,
        lte=lte,
        hyperfine=hyperfine,
        upgrade=upgrade,
    )
    if (replaced := _input_at(output, paths)) is not None:
        may_lose_rows = selection or kind or only or form_ending(replaced) != ".parquet"
        if may_lose_rows:
            raise OptionError(f"the output would replace the input {replaced}, and lose some of it")
        results = _stopping_if_unread(results, replaced)
    return written(results, output, on_file)


def _input_at(output: Target, paths: Paths) -> str | None:
    named = paths if isinstance(paths, list | tuple) else [paths]
    if isinstance(output, str | os.PathLike):
        for path in named:
            if isinstance(path, str | os.PathLike) and is_same_file(path, output):
                return os.fspath(path)
    return None


def _stopping_if_unread(results: Iterable[FileResult], path: str) -> Iterator[FileResult]:
    """Other bad files are passed over, but this one's rows would be gone."""
    for result in results:
        if result.error is not None and result.file == path:
            raise result.error
        yield result


def computed(
    function: TableFunction,
    paths: Paths,
    *,
    only: str,
    workers: int | None = None,
    executor: Executor | None = None,
    bindings: Packages = None,
) -> Iterator[FileResult]:
    """Each file's `function(document, name)` as its `table`; None skips the file.

    The function is pickled, and taken to be slow: files are handed out one at a time.
    """
    job = Job("apply", only, packages=find_packages(bindings), function=function)
    return (done.result for done in run_job(job, paths, workers, executor))
