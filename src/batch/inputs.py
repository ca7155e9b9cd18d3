"""The files under paths, in order: folders are walked, and archives are opened."""

from __future__ import annotations

import io
import os
import shutil
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from typing import BinaryIO, cast

from ..runtime import limits
from ..runtime.errors import ChemSchemaError, ReadError
from ..runtime.files import temporary_file
from ..runtime.source import STANDARD_INPUT, is_tar, is_zip, open_source, source_name
from ..runtime.text.compression import (
    HEAD_BYTES,
    BinaryReader,
    Unpacked,
    most_unpacked,
    nested_too_deeply,
    too_large,
)
from . import clutter
from .archives import Member, Opener, tar_members, zip_members
from .results import FileResult, failed, failure

LARGE_BYTES = 32 << 20
"""From this size a file is offered for streaming, and is not read beforehand."""


@dataclass(frozen=True, slots=True)
class Input:
    name: str
    data: bytes
    named: bool
    """Whether the user named this file itself, and not a folder or an archive with it in."""


@dataclass(frozen=True, slots=True)
class LargeInput:
    """It can be opened, any number of times, only until the next input is asked for."""

    name: str
    open: Callable[[], BinaryIO]
    read: Callable[[], bytes]
    named: bool


Found = Input | LargeInput | FileResult


class _Allowance:
    """What one file on disk may still unpack to, with all the archives in it."""

    def __init__(self, name: str, size: int) -> None:
        self._name = name
        self._allowed = self.left = most_unpacked(size)

    def spend(self, size: int) -> None:
        self.left -= size
        if self.left < 0:
            raise too_large(self._allowed, self._name)


@dataclass(frozen=True, slots=True)
class _File:
    """A file on disk, or a member of an archive."""

    name: str
    open: Opener
    size: int
    allowance: _Allowance
    named: bool = False
    depth: int = 0

    @contextmanager
    def unpacked(self) -> Generator[Unpacked]:
        with self.open() as file:
            yield Unpacked(file, self.name, self.size)

    def read(self) -> bytes:
        if self.depth and self.size > limits.MAX_DECOMPRESSED_BYTES:
            raise too_large(limits.MAX_DECOMPRESSED_BYTES, self.name)
        with self.unpacked() as stream:
            return stream.read()


def find_inputs(paths: Iterable[str | os.PathLike[str]]) -> Iterator[Found]:
    for path in paths:
        if path != STANDARD_INPUT and os.path.isdir(path):
            yield from _folder(os.fsdecode(path), os.fsdecode(path), frozenset())
        else:
            yield from _path(path, named=True)


def _folder(path: str, top: str, ancestors: frozenset[str]) -> Iterator[Found]:
    if (real := os.path.realpath(path)) in ancestors:
        yield FileResult(file=path, skipped=clutter.LINK)
        return
    try:
        names = sorted(os.listdir(path))
    except OSError as error:
        yield failed(path, f"cannot be listed: {error.strerror}")
        return
    present = frozenset(names)
    for name in (name for name in names if not clutter.is_hidden(name)):
        inner = os.path.join(path, name)
        if os.path.islink(inner) and (reason := clutter.reason_for_link(inner, top)):
            yield FileResult(file=inner, skipped=reason)
        elif os.path.isdir(inner):
            yield from _folder(inner, top, ancestors | {real})
        elif reason := clutter.reason_from_name(name, present):
            yield FileResult(file=inner, skipped=reason)
        elif os.path.isfile(inner) or not os.path.exists(inner):
            yield from _path(inner, named=False)
        else:
            yield FileResult(file=inner, skipped=clutter.SPECIAL)


def _path(path: str | os.PathLike[str], *, named: bool) -> Iterator[Found]:
    name = source_name(path)
    try:
        if path != STANDARD_INPUT and os.path.isfile(path):
            size, opener = os.path.getsize(path), partial(open_source, path)
            yield from _contents(_File(name, opener, size, _Allowance(name, size), named))
            return
        with open_source(path) as pipe, _copied(pipe) as copy:
            size, shared = copy.seek(0, io.SEEK_END), partial(_SharedFile, copy)
            yield from _contents(_File(name, shared, size, _Allowance(name, size), named))
    except (ChemSchemaError, OSError, MemoryError) as error:
        yield failure(name, error)


def _contents(file: _File) -> Iterator[Found]:
    """What one file holds."""
    with file.unpacked() as stream:
        if is_tar(stream.head) or is_zip(stream.head):
            if file.depth >= limits.MAX_ARCHIVE_DEPTH:
                raise nested_too_deeply(file.name)
            yield from (_tar if is_tar(stream.head) else _zip)(file, stream)
            return
        is_whole = len(stream.head) < HEAD_BYTES
        reason = clutter.reason_from_content(file.name, stream.head, is_whole=is_whole)
        if reason and not file.named:
            yield FileResult(file=file.name, skipped=reason)
            return
        with _counted(file, stream):
            data = stream.read(LARGE_BYTES) if file.size < LARGE_BYTES else None
            if stream.is_packed:
                stream.seek(0, io.SEEK_END)
    if data is not None and len(data) < LARGE_BYTES:
        yield Input(file.name, data, file.named)
    else:
        del data
        opener = cast("Callable[[], BinaryIO]", file.unpacked)
        yield LargeInput(file.name, opener, file.read, file.named)


@contextmanager
def _counted(file: _File, stream: Unpacked) -> Generator[None]:
    """Charge what the block unpacks, also if it fails."""
    try:
        yield
    finally:
        file.allowance.spend(stream.tell() if stream.is_packed else 0)


def _tar(file: _File, stream: Unpacked) -> Iterator[Found]:
    with ExitStack() as stack:
        with _counted(file, stream):
            members = stack.enter_context(tar_members(stream, file.unpacked))
        yield from _members(file, members)


def _zip(file: _File, stream: Unpacked) -> Iterator[Found]:
    with ExitStack() as stack:
        # A zip is read from its end, so one that is itself packed needs a copy.
        with _counted(file, stream):
            opened = _copied(stream) if file.depth or stream.is_packed else file.open()
            seekable = cast("BinaryIO", stack.enter_context(opened))
        members = stack.enter_context(zip_members(seekable, file.name))
        if not clutter.is_office_document({member.name for member in members}):
            yield from _members(file, members)
        elif file.named:
            raise ReadError(f"this is {clutter.OFFICE}, not a file of a known format", file.name)
        else:
            yield FileResult(file=file.name, skipped=clutter.OFFICE)


def _members(archive: _File, members: list[Member]) -> Iterator[Found]:
    present = frozenset(member.name for member in members)
    judged = [_judged(m, present) for m in members if not clutter.is_hidden(m.name)]
    wanted = (member for member in judged if not (member.skipped or member.fault))
    archive.allowance.spend(sum(m.size for m in wanted if m.packed_size is not None))
    for member in judged:
        name = f"{archive.name}!{member.name}"
        if member.skipped:
            yield FileResult(file=name, skipped=member.skipped)
        elif member.fault:
            yield failed(name, member.fault)
        else:
            file = _File(name, member.open, member.size, archive.allowance, depth=archive.depth + 1)
            try:
                yield from _contents(file)
            except (ChemSchemaError, MemoryError) as error:
                if archive.allowance.left < 0:
                    raise
                yield failure(name, error)


def _judged(member: Member, present: frozenset[str]) -> Member:
    skipped = member.skipped or clutter.reason_from_name(member.name, present)
    if member.packed_size is not None and member.size > most_unpacked(member.packed_size):
        member = member._replace(fault=too_large(most_unpacked(member.packed_size), "").cause)
    return member._replace(skipped=skipped)


@contextmanager
def _copied(stream: BinaryReader) -> Generator[BinaryIO]:
    """A copy that can seek: in memory if it is small, else in a temporary file."""
    start = stream.read(LARGE_BYTES)
    if len(start) < LARGE_BYTES:
        yield io.BytesIO(start)
        return
    with temporary_file() as copy:
        copy.write(start)
        del start
        shutil.copyfileobj(stream, copy)
        copy.flush()
        yield copy


class _SharedFile(io.BufferedIOBase):
    """An open file from its start, with a position of its own."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._position = 0

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        self._file.seek(self._position)
        self._position = self._file.seek(offset, whence)
        return self._position

    def read(self, size: int | None = -1, /) -> bytes:
        self._file.seek(self._position)
        data = self._file.read(-1 if size is None else size)
        self._position += len(data)
        return data
