"""Writing files so that a failure is reported, and leaves the old file whole."""

from __future__ import annotations

import errno
import io
import os
import stat
from collections.abc import Generator, Iterable
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from typing import TYPE_CHECKING, BinaryIO, Protocol, cast

from .errors import ChemSchemaError, WriteError
from .problems import warn

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

COMPRESSED_ENDINGS = (".gz", ".bz2", ".xz")

_FORM_ENDINGS = {".xml", ".json", ".yaml", ".yml", ".csv", ".parquet", ".bib", ".xlsx"}
_FORM_ENDINGS |= {".zip", ".tar", ".tgz", ".7z", ".zst"}


class BinaryWriter(Protocol):
    """A file opened for writing in binary mode."""

    def write(self, data: bytes, /) -> object: ...


Target = str | os.PathLike[str] | BinaryWriter


def target_name(target: object) -> str:
    """What messages call a path or an open file. Raises if it is neither."""
    if isinstance(target, str | bytes | os.PathLike):
        return os.fsdecode(target)
    if not callable(getattr(target, "write", None)):
        kind = type(target).__name__
        raise WriteError(f"expected a path or a binary file to write to, not {kind}")
    label = getattr(target, "name", None)
    name = label if isinstance(label, str) and label else "<file>"
    if isinstance(target, io.TextIOBase):
        raise WriteError(f"{name}: the file is open in text mode; open it with 'wb'")
    return name


def form_ending(name: str) -> str:
    """The ending that tells a file's form, in lower case: `.csv` for `a.CSV` and `a.csv.gz`."""
    stem, ending = os.path.splitext(name.lower())
    return os.path.splitext(stem)[1] if ending in COMPRESSED_ENDINGS else ending


def is_same_file(first: str | os.PathLike[str] | int, second: str | os.PathLike[str]) -> bool:
    """Also through symbolic and hard links. An integer is a file descriptor."""
    try:
        return os.path.samestat(os.stat(first), os.stat(second))
    except (OSError, ValueError):
        return False


def save(data: bytes, target: Target, ending: str, others: Iterable[str] = ()) -> None:
    """Write a document whose form has this `ending`, and warn if the name promises another.

    `others` are endings of further forms, beyond the common ones such as `.json`.
    """
    name = target_name(target)
    given = form_ending(name)
    if given in {*_FORM_ENDINGS, *others} - {ending}:
        warn(
            f"{name}: the ending {given} is that of another form;"
            f" the document is written in its own, as for {ending}"
        )
    with writing(target) as file:
        file.write(data)


@contextmanager
def writing(target: Target) -> Generator[BinaryIO]:
    """`replacing` for a path, compressed as its ending says. An open file stays open."""
    name = target_name(target)
    if isinstance(target, str | bytes | os.PathLike):
        with replacing(name) as file, _compressing(file, name) as packed:
            yield packed
    else:
        checked = CheckedWriter(target, name)
        yield cast("BinaryIO", checked)
        checked.flush()


class CheckedWriter(io.BufferedIOBase):
    """Writes every byte to an open file or raises. An unbuffered file may take only some."""

    def __init__(self, file: BinaryWriter, name: str) -> None:
        self._file = file
        self.name = name

    def writable(self) -> bool:
        return True

    def write(self, data: ReadableBuffer, /) -> int:
        rest = whole = bytes(data)
        with self._explained():
            while rest:
                count = self._file.write(rest)
                if not isinstance(self._file, io.RawIOBase):
                    break
                if count is None:  # A pipe that is full, and set not to block.
                    import select

                    select.select([], [self._file], [])
                rest = rest[cast("int", count or 0) :]
        return len(whole)

    def flush(self) -> None:
        with self._explained():
            getattr(self._file, "flush", lambda: None)()

    def close(self) -> None:
        """The file is its owner's to close."""

    @contextmanager
    def _explained(self) -> Generator[None]:
        try:
            yield
        except io.UnsupportedOperation:
            raise WriteError(f"{self.name}: the file is not open for writing") from None
        except (OSError, ValueError, TypeError) as error:
            raise _cannot_write(self.name, error) from error


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Generator[BinaryIO]:
    """Open a file that takes the place of `path` only if the block ends without an error."""
    name = os.fspath(path)
    if not name or "\0" in name:
        raise WriteError(f"{name!r} is not the name of a file")
    try:
        if name.endswith(os.sep) or (os.path.exists(name) and not os.path.isfile(name)):
            # A pipe or a device cannot be replaced, and has no old content to protect.
            with open(name, "wb") as file:
                yield file
        else:
            yield from _write_beside(os.path.realpath(name))
    except OSError as error:
        raise _cannot_write(name, error) from error


@contextmanager
def temporary_file() -> Generator[BinaryIO]:
    """A nameless file. If it cannot be made or filled, the error names the folder."""
    import tempfile

    try:
        with tempfile.TemporaryFile() as file:
            yield file
    except OSError as error:
        is_full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        what = "ran out of temporary space" if is_full else "cannot use a temporary file"
        folder = f" in {os.fsdecode(tempfile.tempdir)}" if tempfile.tempdir else ""
        raise ChemSchemaError(
            f"{what}{folder} ({error.strerror or error}); set TMPDIR to another folder"
        ) from error


def _cannot_write(name: str, error: Exception) -> WriteError:
    return WriteError(f"{name}: cannot be written: {getattr(error, 'strerror', None) or error}")


def _compressing(file: BinaryIO, name: str) -> AbstractContextManager[BinaryIO]:
    ending = os.path.splitext(name)[1].lower()
    packed: object
    if ending == ".gz":
        import gzip

        # With no name and no time in it, the same content gives the same bytes.
        packed = gzip.GzipFile("", "wb", compresslevel=6, fileobj=file, mtime=0)
    elif ending == ".bz2":
        import bz2

        packed = bz2.BZ2File(file, "wb")
    elif ending == ".xz":
        import lzma

        packed = lzma.LZMAFile(file, "wb")  # noqa: SIM115
    else:
        return nullcontext(file)
    return cast("BinaryIO", packed)


def _write_beside(target: str) -> Generator[BinaryIO]:
    old = os.stat(target) if os.path.exists(target) else None
    # Replacing needs only the folder's permission, and the superuser has access to everything.
    if old and not (old.st_mode & 0o222 and os.access(target, os.W_OK)):
        raise PermissionError(errno.EACCES, "the file is read-only")
    folder, name = os.path.split(target)
    partial = os.path.join(folder, f".{name[:40]}.{os.urandom(6).hex()}.partial")
    try:
        with open(partial, "xb") as file:
            if old:
                _inherit(partial, old)
            yield file
            if not file.closed:
                file.flush()
                os.fsync(file.fileno())
        os.replace(partial, target)
    finally:
        with suppress(OSError):
            os.unlink(partial)


def _inherit(path: str, old: os.stat_result) -> None:
    """Give a file the group, owner and mode of another, as far as the system allows each."""
    if hasattr(os, "chown"):
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):
                os.chown(path, owner, group)
    with suppress(PermissionError):  # FAT and some network drives have no modes.
        os.chmod(path, stat.S_IMODE(old.st_mode))
