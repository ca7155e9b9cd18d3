"""The results of many files, counted and put into one table or one file."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ..runtime.errors import ChemSchemaError, WriteError
from ..runtime.files import Target, form_ending, target_name, writing
from ..runtime.problems import warn
from ..runtime.wording import plural
from .results import FileResult

if TYPE_CHECKING:
    import pyarrow as pa

TABLE_SUFFIXES = (".csv", ".parquet")

OnFile = Callable[[FileResult], None] | None


@dataclass(slots=True)
class Summary:
    """How many files and rows a run handled, and which files failed."""

    files: int = 0
    """Those that were read or tried; skipped ones do not count."""
    rows: int = 0
    warned: int = 0
    skipped: int = 0
    formats: set[str] = field(default_factory=set[str])
    """Of the files that were read."""
    failed: list[str] = field(default_factory=list[str])
    """The files that could not be read, or that have errors."""

    def add(self, result: FileResult) -> None:
        """Count one file's result."""
        self.rows += 0 if result.table is None else result.table.num_rows
        if result.skipped:
            self.skipped += 1
        elif not result.continued:
            self.files += 1
            self.formats.update(filter(None, [result.format]))
            if result.has_errors:
                self.failed.append(result.file)
            elif result.warnings or result.problems:
                self.warned += 1
        elif result.warnings:  # Only one part of a file has any.
            self.warned += 1

    def __str__(self) -> str:
        text = plural(self.files, "file")
        text += f": {len(self.failed)} with errors, {self.warned} with warnings"
        return text + (f"; {self.skipped} skipped" if self.skipped else "")


def joined(results: Iterable[FileResult], on_file: OnFile) -> pa.Table:
    import pyarrow as pa

    run = _Run(on_file)
    rows = pa.concat_tables(run.tables(results))
    run.warn()
    return rows


def written(results: Iterable[FileResult], output: Target, on_file: OnFile) -> Summary:
    from .output import write_tables

    name = target_name(output)
    suffix = form_ending(name) if isinstance(output, str | os.PathLike) else ".csv"
    if suffix not in TABLE_SUFFIXES or (suffix == ".parquet" and not name.lower().endswith(suffix)):
        raise WriteError(f"{output}: a table goes to a file that ends in .csv or .parquet")
    run = _Run(on_file)
    with writing(output) as file:
        write_tables(run.tables(results), file, suffix)
    run.warn()
    return run.summary


class _Run:
    """Without `on_file`, one warning at the end tells of all files that failed or warned."""

    def __init__(self, on_file: OnFile) -> None:
        if on_file is not None and not callable(on_file):
            raise ChemSchemaError(f"on_file: expected a function, not {type(on_file).__name__}")
        self.summary = Summary()
        self._on_file = on_file
        self._notes: list[str] = []

    def tables(self, results: Iterable[FileResult]) -> Iterator[pa.Table]:
        first: tuple[str, str | None, pa.Schema] | None = None
        for result in self._noted(results):
            if result.table is not None:
                first = first or (result.file, result.format, result.table.schema)
                yield _like(*first, result, result.table)
        if first is None:
            cause = f": {self._notes[0]}" if self._notes else ""
            raise ChemSchemaError(
                f"no file gave a table, so nothing was written ({self.summary}){cause}"
            )

    def warn(self) -> None:
        if self._notes:
            warn(f"{self.summary}; the first: {self._notes[0]}")

    def _noted(self, results: Iterable[FileResult]) -> Iterator[FileResult]:
        try:
            for result in results:
                self._note(result)
                yield result
        except ChemSchemaError as error:
            # What went before may be the cause, as when a name is only in an unreadable file.
            for note in self._notes[:1]:
                error.add_note(f"before that: {note}")
            raise

    def _note(self, result: FileResult) -> None:
        self.summary.add(result)
        if self._on_file is not None:
            self._on_file(result)
        elif result.error and len(self.summary.failed) == 1:
            self._notes.insert(0, str(result.error))
        elif not self._notes:
            self._notes.extend(result.warnings)


def _like(
    file: str, format: str | None, schema: pa.Schema, other: FileResult, rows: pa.Table
) -> pa.Table:
    """The rows in the schema of the first file's. Parquet renames the insides of lists."""
    if other.format != format:
        raise ChemSchemaError(
            f"a mix of formats cannot share one table: {file} is {format} and"
            f" {other.file} is {other.format}; choose one with --only (in Python, only=)"
        )
    if rows.schema.equals(schema):
        return rows
    # A later release only adds columns, and puts them before the last, which names the file.
    shared = min(rows.num_columns, len(schema)) - 1
    if rows.column_names[:shared] != schema.names[:shared]:
        raise ChemSchemaError(
            f"{file} and {other.file} give other columns, so they cannot share one table:"
            " they are of two kinds, or an earlier version stored one of them"
        )
    return _with_columns(rows, schema, file)


def _with_columns(rows: pa.Table, schema: pa.Schema, first_file: str) -> pa.Table:
    """Columns that the rows lack are null, and those that the schema lacks are left out."""
    import pyarrow as pa

    for column in schema:
        if column.name not in rows.column_names:
            rows = rows.append_column(column, pa.nulls(rows.num_rows, column.type))
    for name in rows.column_names:
        if name not in schema.names and rows[name].null_count < rows.num_rows:
            warn(
                f"the column {name} is left out, since an earlier version stored {first_file}"
                " without it; give that file last to keep it"
            )
    return rows.select(schema.names).cast(schema)
