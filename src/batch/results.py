"""What became of one file."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ..runtime.errors import OUT_OF_MEMORY, ChemSchemaError, ReadError, UnknownFormatError
from ..runtime.problems import Problem
from .clutter import claims_to_be_data

if TYPE_CHECKING:
    import pyarrow as pa


@dataclass(frozen=True, slots=True, kw_only=True)
class FileResult:
    """One file's result. Which fields are filled depends on the function that gave it."""

    file: str
    """The path; for a member of an archive, `archive!member`."""
    format: str | None = None
    error: ReadError | None = None
    """Why the file could not be read."""
    skipped: str | None = None
    """Why the file was passed over, as a README in an archive is."""
    warnings: tuple[str, ...] = ()
    problems: tuple[Problem, ...] = ()
    summary: dict[str, str] = field(default_factory=dict[str, str])
    table: pa.Table | None = None
    continued: bool = False
    """Whether this is a further part of the table of a file too large to hold at once."""

    @property
    def has_errors(self) -> bool:
        """Whether the file could not be read, or has a problem of the severity "error"."""
        return self.error is not None or any(p.severity == "error" for p in self.problems)


def failed(name: str, cause: str | ReadError) -> FileResult:
    """A new error, because a raised one holds on to its frames and may not pickle."""
    if isinstance(cause, ReadError):
        return FileResult(file=name, error=ReadError(cause.cause, name, cause.line))
    return FileResult(file=name, error=ReadError(cause, name))


def failure(name: str, error: Exception, *, named: bool = True) -> FileResult:
    """The result for a file whose reading raised. `named` is as in `Input`."""
    if isinstance(error, UnknownFormatError) and not (named or claims_to_be_data(name)):
        return FileResult(file=name, skipped="in none of the known formats")
    if isinstance(error, ChemSchemaError):
        return failed(name, error if isinstance(error, ReadError) else str(error))
    if isinstance(error, MemoryError):
        return failed(name, OUT_OF_MEMORY)
    if isinstance(error, OSError):
        return failed(name, f"cannot be read: {error.strerror or error}")
    return failed(name, f"chemschema failed on it with {error!r}; please report this")
