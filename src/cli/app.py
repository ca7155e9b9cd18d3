"""What the commands have in common: where output goes, and how errors end a run."""

from __future__ import annotations

import io
import signal
import sys
import warnings
from collections.abc import Generator
from contextlib import AbstractContextManager, contextmanager, redirect_stdout
from typing import TYPE_CHECKING, Annotated, Any, BinaryIO, cast

import typer

from .. import __version__
from ..runtime.errors import OUT_OF_MEMORY, ChemSchemaError, DocumentWarning, WriteError
from ..runtime.files import CheckedWriter, writing
from .overwriting import ProtectingInputs

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_STANDARD_OUTPUT = "standard output"


class _Group(typer.Typer):
    def command(self, *arguments: Any, **options: Any) -> Any:
        return super().command(*arguments, **{"cls": ProtectingInputs, **options})


def new_app(description: str) -> typer.Typer:
    app = new_group(description)
    app.callback()(_common_options)
    return app


def new_group(description: str) -> typer.Typer:
    """A group of commands, such as those of one format."""
    return _Group(
        help=description,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )


def _show_version(wanted: bool) -> None:
    if wanted:
        show(f"chemschema {__version__}")
        raise typer.Exit


def _common_options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Declares the options that come before a command."""


def printable(text: str) -> str:
    """One line of text in which a file's content cannot steer the terminal."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def show(line: str = "") -> None:
    """Print one line of data to standard output."""
    print(printable(line))


def open_output(path: str) -> AbstractContextManager[BinaryIO]:
    """The file that `-o` names, compressed as its ending says; `-` is standard output."""
    if path != "-":
        return writing(path)
    sys.stdout.flush()
    return writing(sys.stdout.buffer)


def say(message: str) -> None:
    """Print one line of a message to standard error."""
    # Without one, `print` would put the message among the data.
    if sys.stderr is not None:
        print(printable(message), file=sys.stderr)


def run(app: typer.Typer) -> None:
    """Run a command line; our errors and warnings come as plain lines, with no traceback."""
    signal.signal(signal.SIGTERM, _stop)
    if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:
        signal.signal(signal.SIGINT, _stop)
    with warnings.catch_warnings():
        warnings.simplefilter("always", DocumentWarning)
        warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
        try:
            with _checked_output():
                app()
            return
        except (ChemSchemaError, OSError, MemoryError) as error:
            message = _explain(error)
    if message:
        say(f"error: {message}")
    sys.exit(1)


def _stop(number: int, _: object) -> None:
    """End by an exception, which stops the workers and removes the unfinished output.

    A second signal must not interrupt that.
    """
    for each in (signal.SIGINT, signal.SIGTERM):
        signal.signal(each, signal.SIG_IGN)
    sys.exit(128 + number)


def _explain(error: Exception) -> str | None:
    """None for a reader that has seen enough, as `head` has."""
    cause: BaseException | None = error
    while cause is not None:
        if isinstance(cause, BrokenPipeError):
            return None
        cause = cause.__cause__
    if isinstance(error, MemoryError):
        return OUT_OF_MEMORY
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return str(error)


class _StandardOutput(io.RawIOBase):
    """Everything that a command prints ends here. The first failed write raises."""

    def __init__(self, file: BinaryIO | None) -> None:
        self._file = file
        self._has_failed = False

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return self._file is not None and self._file.isatty()

    def write(self, data: ReadableBuffer, /) -> int:
        if not self._has_failed:
            self._has_failed = True
            if self._file is None:
                raise WriteError(f"{_STANDARD_OUTPUT}: cannot be written: it is closed")
            checked = CheckedWriter(self._file, _STANDARD_OUTPUT)
            checked.write(data)
            checked.flush()
            self._has_failed = False
        return memoryview(data).nbytes


@contextmanager
def _checked_output() -> Generator[None]:
    """Put `sys.stdout` on `_StandardOutput`, so that `--help` is checked as data is."""
    old = cast("io.TextIOWrapper | None", sys.stdout)
    if old is not None and not hasattr(old, "buffer"):  # The caller collects the text.
        yield
        return
    if old is not None:
        old.flush()
    file = None if old is None else getattr(old.buffer, "raw", old.buffer)
    new = io.TextIOWrapper(
        io.BufferedWriter(_StandardOutput(cast("BinaryIO | None", file))),
        encoding=old.encoding if old else "utf-8",
        errors="backslashreplace",
        line_buffering=old is not None and (old.line_buffering or old.write_through),
    )
    with redirect_stdout(new):
        try:
            yield
        finally:
            new.flush()
