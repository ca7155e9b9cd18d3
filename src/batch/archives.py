"""The members of zip and tar archives. Nothing is extracted, so no member name becomes a path."""

from __future__ import annotations

import copy
import io
import stat
import tarfile
import zipfile
from collections.abc import Callable, Generator, Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager
from functools import partial
from typing import BinaryIO, NamedTuple, cast

from ..runtime.errors import ReadError
from ..runtime.text.compression import BLOCK_BYTES, BinaryReader, Unpacked, unpack
from .clutter import LINK, SPECIAL

Opener = Callable[[], AbstractContextManager[BinaryReader]]

_ENDS_EARLY = "the file ends early, as a truncated download does"
_ENCRYPTED = 0x1
_ZIP_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA)
_FOREIGN_ZIP_METHODS = {9: "Deflate64", 93: "Zstandard", 95: "xz", 98: "PPMd"}
_LZMA_STEP_BYTES = 4096
_END_RECORD = b"PK\x05\x06"
_END_RECORD_REACH = (1 << 16) + 22
_KEPT_HEAD_BYTES = 4 << 20


class Member(NamedTuple):
    name: str
    size: int
    open: Opener
    packed_size: int | None = None
    """Where the member is compressed by itself."""
    skipped: str | None = None
    fault: str | None = None


@contextmanager
def zip_members(file: BinaryIO, name: str) -> Generator[list[Member]]:
    with _zip_faults(name):
        archive = zipfile.ZipFile(file)
    with archive:
        # Members that overlap in the file can each stay under the limit and still be a bomb.
        if sum(info.compress_size for info in archive.infolist()) > file.seek(0, io.SEEK_END):
            cause = "its members overlap, which is past the limit on decompressed size"
            raise ReadError(cause, name)
        if len(archive.infolist()) < _stated_count(file):
            raise ReadError("the archive is damaged: its directory lacks members", name)
        yield [
            Member(
                info.filename,
                info.file_size,
                partial(_ZipMember, archive, info, f"{name}!{info.filename}"),
                info.compress_size,
                LINK if stat.S_ISLNK(info.external_attr >> 16) else None,
                _unsupported(info),
            )
            for info in archive.infolist()
            if not info.filename.endswith(("/", "\\"))
        ]


def _stated_count(file: BinaryIO) -> int:
    """The number of members in the zip's last record. zipfile does not compare it."""
    file.seek(max(0, file.seek(0, io.SEEK_END) - _END_RECORD_REACH))
    count = file.read().rpartition(_END_RECORD)[2][6:8]
    return 0 if count == b"\xff\xff" else int.from_bytes(count, "little")  # Zip64 has its own.


def _unsupported(info: zipfile.ZipInfo) -> str | None:
    if info.flag_bits & _ENCRYPTED:
        return "it is encrypted; unpack the zip with its password first"
    if (number := info.compress_type) not in _ZIP_METHODS:
        method = _FOREIGN_ZIP_METHODS.get(number, f"method {number}")
        return f"it is compressed with {method}, which is not read; unpack the zip first"
    return None


@contextmanager
def _zip_faults(name: str) -> Generator[None]:
    try:
        yield
    except (ReadError, MemoryError):
        raise
    except EOFError:
        raise ReadError(_ENDS_EARLY, name) from None
    except Exception as error:  # Senseless headers make zipfile raise errors of many kinds.
        if "Bad CRC" in str(error):
            raise ReadError("the data is damaged: it fails its checksum", name) from None
        raise ReadError(f"the archive is damaged or truncated: {error}", name) from None


class _ZipMember(io.BufferedIOBase):
    def __init__(self, archive: zipfile.ZipFile, info: zipfile.ZipInfo, name: str) -> None:
        self._blocks = _zip_blocks(archive, info, name)
        self._block = io.BytesIO()

    def read(self, size: int | None = -1, /) -> bytes:
        if data := self._block.read(size):
            return data
        self._block = io.BytesIO(next(self._blocks, b""))
        return self._block.read(size)


def _zip_blocks(archive: zipfile.ZipFile, info: zipfile.ZipInfo, name: str) -> Iterator[bytes]:
    """zipfile bounds what one read unpacks to only for Deflate; this does so for the others."""
    opened, left = info, info.file_size
    if info.compress_type == zipfile.ZIP_BZIP2:
        opened = copy.copy(info)
        opened.compress_type, opened.file_size = zipfile.ZIP_STORED, info.compress_size
        del opened.CRC  # That of the unpacked data, for which bzip2 has its own.
    step = _LZMA_STEP_BYTES if info.compress_type == zipfile.ZIP_LZMA else BLOCK_BYTES
    with _zip_faults(name), archive.open(opened) as file:
        blocks = iter(partial(file.read, step), b"")
        for block in blocks if opened is info else unpack(blocks, "bzip2", name):
            if (left := left - len(block)) < 0:
                break
            yield block
    if left and opened is not info:
        raise ReadError("the archive is damaged: the data is not as long as stated", name)


@contextmanager
def tar_members(stream: Unpacked, reopen: Opener) -> Generator[list[Member]]:
    """Reads the stream to its end first, since the checksum of a compressed tar stands there.

    If only the tar itself is cut off, the whole members are given and the error comes after them.
    """
    with ExitStack() as stack:
        cursors = _Cursors(lambda: cast("BinaryIO", stack.enter_context(reopen())))
        members: list[Member] = []
        fault = None
        try:
            with tarfile.open(fileobj=cast("BinaryIO", stream), mode="r:") as archive:
                while info := archive.next():
                    # tarfile remembers every header, which is far more than a `Member` holds.
                    cast("list[object]", vars(archive)["members"]).clear()
                    end = info.offset_data + (info.size if info.isreg() else 0)
                    if not info.issparse() and stream.seek(end) < end:
                        break
                    if not info.isdir():
                        members.append(_tar_member(info, cursors))
            fault = _fault_at_end(stream)
        except (tarfile.TarError, OSError, ValueError, RecursionError) as error:
            fault = f"the archive is damaged or truncated: {error}"
        stream.seek(0, io.SEEK_END)
        yield members
        if fault:
            raise ReadError(fault, stream.name)


def _tar_member(info: tarfile.TarInfo, cursors: _Cursors) -> Member:
    skipped = None if info.isreg() else LINK if info.islnk() or info.issym() else SPECIAL
    fault = "it is a sparse file; unpack the archive first" if info.issparse() else None
    opener = partial(cursors.open, info.offset_data, info.size)
    return Member(info.name, info.size, opener, None, skipped, fault)


def _fault_at_end(stream: Unpacked) -> str | None:
    """tarfile takes a cut, a damaged header or the end of the first of two tars for the end."""
    block = stream.read(BLOCK_BYTES)
    if not block:
        return _ENDS_EARLY
    if any(block[: tarfile.BLOCKSIZE]) or b"ustar" in block:
        return "the archive is damaged or truncated: there is data behind its last readable member"
    return None


class _Cursors:
    """Reads anywhere in a stream that seeks only forwards.

    Going back would unpack the archive from its start, once for each member that is read twice.
    So a further cursor follows the first, and the start of the current member is kept.
    """

    def __init__(self, new_cursor: Callable[[], BinaryIO]) -> None:
        self._new_cursor = new_cursor
        self._cursors: list[BinaryIO] = []
        self._head = (-1, b"")

    def open(self, start: int, size: int) -> AbstractContextManager[BinaryReader]:
        if self._head[0] != start:
            self._head = start, self.read_at(start, min(size, _KEPT_HEAD_BYTES))
        return closing(_Window(self, self._head[1], start, size))

    def read_at(self, position: int, size: int) -> bytes:
        if not size:
            return b""
        behind = [cursor for cursor in self._cursors if cursor.tell() <= position]
        if not behind:
            behind.append(self._new_cursor())
            self._cursors += behind
        cursor = max(behind, key=lambda cursor: cursor.tell())
        cursor.seek(position)
        return cursor.read(size)


class _Window(io.BufferedIOBase):
    """One member of a tar."""

    def __init__(self, cursors: _Cursors, head: bytes, start: int, size: int) -> None:
        self._cursors = cursors
        self._head = io.BytesIO(head)
        self._position = start + len(head)
        self._end = start + size

    def read(self, size: int | None = -1, /) -> bytes:
        if data := self._head.read(size):
            return data
        left = self._end - self._position
        count = left if size is None or size < 0 else min(size, left)
        data = self._cursors.read_at(self._position, count)
        self._position += len(data)
        return data
