"""gzip, bzip2 and xz as one kind of stream, which stops at the limit on decompressed size."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from itertools import chain
from typing import Protocol

from .. import limits
from ..errors import ReadError

BLOCK_BYTES = 1 << 18
HEAD_BYTES = 1024

_MAGIC = re.compile(
    rb"(?P<gzip>\x1f\x8b)|(?P<bzip2>BZh[1-9](?:1AY&SY|\x17rE8P\x90))|(?P<xz>\xfd7zXZ\x00)"
)


class BinaryReader(Protocol):
    """A file opened in binary mode."""

    def read(self, size: int = ..., /) -> bytes: ...


def compression_of(head: bytes) -> str | None:
    """The name of the method that these first bytes announce."""
    match = _MAGIC.match(head)
    return match.lastgroup if match else None


def most_unpacked(packed_size: int) -> int:
    """The size that the limit on the compression ratio allows."""
    return max(limits.RATIO_FREE_BYTES, packed_size * limits.MAX_COMPRESSION_RATIO)


def too_large(allowed: int, name: str) -> ReadError:
    return ReadError(
        f"unpacks to more than {allowed:,} bytes, past the limit on decompressed size;"
        " if you trust the file, unpack it first",
        name,
    )


def nested_too_deeply(name: str) -> ReadError:
    limit = limits.MAX_ARCHIVE_DEPTH
    return ReadError(f"archives are nested deeper than the limit of {limit}", name)


class Unpacked(io.BufferedIOBase):
    """A file's content, unpacked if it is compressed. It seeks only forwards.

    Every fault is a `ReadError`. A checksum is tested only when the end is read.
    """

    def __init__(self, file: BinaryReader, name: str, packed_size: int = 0) -> None:
        """Without `packed_size`, the ratio is that to the bytes that have been read so far."""
        self.name = name
        self.is_packed = False
        self._packed_size = packed_size
        self._position = self._used = 0
        self._block, self._blocks = _split_head(self._read_blocks(file))
        for depth in range(limits.MAX_ARCHIVE_DEPTH + 1):
            if (method := compression_of(self._block)) is None:
                break
            if depth == limits.MAX_ARCHIVE_DEPTH:
                raise nested_too_deeply(name)
            self.is_packed = True
            packed = chain([self._block], self._blocks)
            self._block, self._blocks = _split_head(self._bounded(unpack(packed, method, name)))
        self.head = self._block[:HEAD_BYTES]

    def readable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._position

    def read(self, size: int | None = -1, /) -> bytes:
        if size is not None and size >= 0:
            return b"".join(self._take(size))
        allowed = limits.MAX_DECOMPRESSED_BYTES
        whole = io.BytesIO()
        for piece in self._take(None):
            if whole.write(piece) and self.is_packed and whole.tell() > allowed:
                raise too_large(allowed, self.name)
        return whole.getvalue()

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        """Go forwards to a position, or with `SEEK_END` to the end, which tests the checksum."""
        if whence != io.SEEK_END and (whence != io.SEEK_SET or offset < self._position):
            raise io.UnsupportedOperation("this stream seeks only forwards")
        for _ in self._take(None if whence == io.SEEK_END else offset - self._position):
            pass
        return self._position

    def _take(self, size: int | None) -> Iterator[bytes]:
        end = None if size is None else self._position + size
        while self._position != end:
            if self._used == len(self._block):
                self._block, self._used = next(self._blocks, b""), 0
                if not self._block:
                    return
            stop = None if end is None else self._used + end - self._position
            piece = self._block[self._used : stop]
            self._used += len(piece)
            self._position += len(piece)
            yield piece

    def _read_blocks(self, file: BinaryReader) -> Iterator[bytes]:
        size = 0
        while block := read_binary(file, self.name, BLOCK_BYTES):
            size += len(block)
            self._packed_size = max(self._packed_size, size)
            yield block

    def _bounded(self, blocks: Iterator[bytes]) -> Iterator[bytes]:
        size = 0
        for block in blocks:
            size += len(block)
            if size > (allowed := most_unpacked(self._packed_size)):
                raise too_large(allowed, self.name)
            yield block


def read_binary(file: BinaryReader, name: str, size: int | None = None) -> bytes:
    """`file.read`, for a file of any kind that a user may pass."""
    if isinstance(file, io.TextIOBase):
        raise ReadError(_TEXT_MODE, name)
    try:
        data: object = file.read() if size is None else file.read(size)
    except (ReadError, MemoryError):
        raise
    except Exception as error:  # Each library that opens files has errors of its own.
        raise ReadError(
            f"cannot be read: {getattr(error, 'strerror', None) or error}", name
        ) from error
    if not isinstance(data, bytes):
        raise ReadError(_TEXT_MODE, name)
    return data


_TEXT_MODE = "the file is open in text mode; open it with 'rb'"


def _split_head(blocks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """Enough of the start to tell what it is, and the blocks behind that."""
    head = b""
    while len(head) < HEAD_BYTES and (block := next(blocks, b"")):
        head += block
    return head, blocks


class _Decompressor(Protocol):
    @property
    def eof(self) -> bool: ...

    @property
    def unused_data(self) -> bytes: ...

    def decompress(self, data: bytes, /, max_length: int) -> bytes: ...


def _decompressor(method: str) -> tuple[_Decompressor, type[Exception]]:
    """A new one, and what it raises for damaged data."""
    if method == "gzip":
        import zlib

        return zlib.decompressobj(wbits=zlib.MAX_WBITS | 16), zlib.error
    if method == "bzip2":
        import bz2

        return bz2.BZ2Decompressor(), OSError
    import lzma

    return lzma.LZMADecompressor(lzma.FORMAT_XZ), lzma.LZMAError


def unpack(packed: Iterator[bytes], method: str, name: str) -> Iterator[bytes]:
    """One layer of compression undone, in bounded blocks but with no limit on their number."""
    # Not through `bz2.open` or `lzma.open`: they take a damaged later stream for the end.
    engine: _Decompressor | None = None
    damage: type[Exception] = OSError
    for data in packed:
        while True:
            if engine is None:
                if not (data := data.lstrip(b"\0")):  # Streams may be padded.
                    break
                engine, damage = _decompressor(method)
            try:
                block = engine.decompress(data, BLOCK_BYTES)
            except damage as error:
                reason = "it fails its checksum" if "data check" in str(error) else error
                raise ReadError(f"the {method} data is damaged: {reason}", name) from None
            if block:
                yield block
            if engine.eof:
                data, engine = engine.unused_data, None
            # zlib hands back the input that it has not used; the others keep it.
            elif not (data := getattr(engine, "unconsumed_tail", b"")) and not block:
                break
    if engine is not None:
        raise ReadError(f"the {method} data ends early, as in a truncated download", name)
