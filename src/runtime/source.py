"""The one way in: from a path, bytes or a binary file to named bytes, or to a stream of them."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Generator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import BinaryIO, cast

from .errors import ReadError, UnknownFormatError
from .files import temporary_file
from .text.compression import BinaryReader as BinaryReader
from .text.compression import Unpacked, compression_of, read_binary

STANDARD_INPUT = "-"

_FOREIGN_PACKINGS = {
    b"7z\xbc\xaf\x27\x1c": "7z",
    b"Rar!\x1a\x07": "RAR",
    b"\x28\xb5\x2f\xfd": "Zstandard",
    b"\x1f\x9d": "compress (.Z)",
}


@dataclass(frozen=True, slots=True)
class Source:
    """The bytes of a document, and the name by which messages call it."""

    data: bytes
    name: str


SourceLike = str | os.PathLike[str] | bytes | bytearray | memoryview | BinaryReader | Source


def load_source(source: SourceLike) -> Source:
    """Get a source's bytes, unpacked if they are compressed."""
    name = source_name(source)
    if isinstance(source, bytes):
        data = source
    else:
        with open_source(source) as file:
            data = read_binary(file, name)
    if compression_of(data):
        data = Unpacked(io.BytesIO(data), name, len(data)).read()
    _refuse_archives(data, name)
    return Source(data, name)


class StreamSource:
    """A source that is too large to hold. `open` gives its content, unpacked, from the start.

    Compressed data is first read to its end, so nothing comes from data that fails its checksum.
    A pipe can be opened only once, and its checksum is tested last.
    """

    def __init__(self, source: SourceLike) -> None:
        self.name = source_name(source)
        self._source = source
        self._start: int | None = None
        self._was_opened = False

    @contextmanager
    def open(self) -> Generator[BinaryIO]:
        with open_source(self._source) as file:
            is_first, self._was_opened = not self._was_opened, True
            if is_seekable(file):
                stream = self._from_start(file)
                if stream.is_packed and is_first:
                    stream.seek(0, io.SEEK_END)
                    stream = self._from_start(file)
            elif is_first:
                stream = Unpacked(file, self.name)
            else:
                cause = "must be read twice, which a pipe cannot be; save it to a file first"
                raise ReadError(cause, self.name)
            _refuse_archives(stream.head, self.name)
            yield cast("BinaryIO", stream)

    def _from_start(self, file: BinaryIO) -> Unpacked:
        try:
            self._start = file.tell() if self._start is None else self._start
            # In a file that unpacks as it is read, looking for the end would cost a whole pass.
            is_plain = isinstance(file, io.BytesIO | io.BufferedReader | io.FileIO)
            size = file.seek(0, io.SEEK_END) - self._start if is_plain else 0
            file.seek(self._start)
        except (OSError, EOFError, ValueError) as error:
            raise ReadError(f"cannot be read: {error}", self.name) from error
        return Unpacked(file, self.name, size)


def source_name(source: object) -> str:
    """What messages call a source. Raises if it is none."""
    if isinstance(source, Source):
        return source.name
    if isinstance(source, bytes | bytearray | memoryview):
        return "<bytes>"
    if isinstance(source, str | os.PathLike):
        return "<stdin>" if source == STANDARD_INPUT else os.fsdecode(source)
    if not callable(getattr(source, "read", None)):
        kind = type(source).__name__
        raise ReadError(f"expected a path, bytes or a binary file, not {kind}", "<source>")
    label = getattr(source, "name", None)
    return label if isinstance(label, str) and label else "<file>"


@contextmanager
def open_source(source: SourceLike) -> Generator[BinaryIO]:
    """A source's bytes as they are. A file that the caller opened stays open."""
    with ExitStack() as stack:
        if isinstance(source, Source):
            yield io.BytesIO(source.data)
        elif isinstance(source, bytes | bytearray | memoryview):
            yield io.BytesIO(bytes(source))
        elif source == STANDARD_INPUT:
            if not hasattr(sys.stdin, "buffer"):
                raise ReadError("there is no standard input to read bytes from", "<stdin>")
            yield sys.stdin.buffer
        elif isinstance(source, str | os.PathLike):
            yield stack.enter_context(_open_path(os.fsdecode(source)))
        else:
            yield cast("BinaryIO", source)


@contextmanager
def readable_twice(source: SourceLike) -> Generator[BinaryIO]:
    """`open_source`, but a pipe is first copied to a temporary file."""
    with open_source(source) as file:
        if is_seekable(file):
            yield file
            return
        with temporary_file() as copy:
            while block := _read_block(file, source):
                copy.write(block)
            copy.seek(0)
            yield copy


def _read_block(file: BinaryIO, source: SourceLike) -> bytes:
    try:
        block = file.read(1 << 20)
    except (OSError, EOFError, ValueError) as error:
        raise ReadError(f"cannot be read: {error}", source_name(source)) from error
    if isinstance(block, str):
        raise ReadError("the file is open in text mode; open it with 'rb'", source_name(source))
    return block


def is_seekable(file: BinaryIO) -> bool:
    try:
        return file.seekable()
    except (AttributeError, OSError, ValueError):
        return False


def is_zip(head: bytes) -> bool:
    return head.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_tar(head: bytes) -> bool:
    if head[257:265] in (b"ustar\x0000", b"ustar  \x00"):
        return True
    # The oldest kind has no such mark, only the sum of its header's bytes.
    stated = head[148:156].strip(b" \0").lstrip(b"0")
    return stated.isdigit() and stated == b"%o" % sum(head[:148] + b" " * 8 + head[156:512])


def foreign_packing(head: bytes) -> str | None:
    """Why a file that is packed by a method which is not read cannot be used."""
    methods = (method for magic, method in _FOREIGN_PACKINGS.items() if head.startswith(magic))
    return next((f"packed with {m}, which is not read; unpack it first" for m in methods), None)


def _refuse_archives(head: bytes, name: str) -> None:
    if is_zip(head) or is_tar(head):
        raise ReadError(
            "this is an archive, not one document; chemschema.batch reads archives", name
        )
    if cause := foreign_packing(head):
        raise UnknownFormatError(f"this is {cause}", name)


def _open_path(path: str) -> BinaryIO:
    if os.path.isdir(path):
        raise ReadError("this is a folder, not a file", path)
    try:
        return open(path, "rb")
    except (OSError, ValueError) as error:
        if "\n" in path or path.lstrip().startswith(("<", "{")):
            cause = "a str is taken as a path; to read a document's text, pass text.encode()"
            raise ReadError(cause, "<str>") from None
        if isinstance(error, FileNotFoundError):
            raise ReadError("no such file", path) from None
        reason = getattr(error, "strerror", None) or error
        raise ReadError(f"cannot be opened: {reason}", path) from error
