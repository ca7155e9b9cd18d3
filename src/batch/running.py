"""Spreads a job over workers, keeping order and holding only a few files at a time."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import ExitStack
from numbers import Integral

from ..runtime.errors import ChemSchemaError
from .inputs import Found, Input, LargeInput
from .jobs import Job
from .parcels import Done
from .results import FileResult
from .workers import Workers, can_start_workers

_CHUNK_BYTES = 4 << 20
_CHUNK_FILES = 32
_CHUNKS_PER_WORKER = 3

Chunk = list[Input | FileResult]


def run(
    job: Job, inputs: Iterable[Found], workers: int | None, executor: Executor | None
) -> Iterator[Done]:
    if workers is not None and not (isinstance(workers, Integral) and workers >= 1):
        raise ChemSchemaError(f"workers must be at least 1 and a whole number, not {workers!r}")
    if executor is not None and not hasattr(executor, "submit"):
        kind = type(executor).__name__
        raise ChemSchemaError(f"expected a concurrent.futures.Executor as executor, not {kind}")
    count = int(workers or _cores())
    pending: deque[Future[list[Done]]] = deque()
    with ExitStack() as stack:
        try:
            for chunk, is_full in _chunks(inputs, 1 if job.is_slow else _CHUNK_FILES):
                # Starting processes pays only once there is more than one chunk.
                if executor is None and count > 1 and is_full and can_start_workers():
                    executor = stack.enter_context(Workers(count))
                if isinstance(chunk, LargeInput):
                    yield from _finished(pending, leave=0)
                    yield from job.large(chunk)
                elif executor is None:
                    yield from job(chunk)
                else:
                    pending.append(executor.submit(job, chunk))
                    yield from _finished(pending, leave=count * _CHUNKS_PER_WORKER)
            yield from _finished(pending, leave=0)
        except BrokenExecutor as error:
            raise ChemSchemaError(
                "a worker process died, perhaps for lack of memory; try workers=1"
            ) from error
        finally:
            for future in pending:
                future.cancel()


def _finished(pending: deque[Future[list[Done]]], leave: int) -> Iterator[Done]:
    while len(pending) > leave:
        yield from pending.popleft().result()


def _chunks(inputs: Iterable[Found], files: int) -> Iterator[tuple[Chunk | LargeInput, bool]]:
    """Each chunk, and whether another follows because it is full."""
    chunk: Chunk = []
    size = 0
    for item in inputs:
        is_large = isinstance(item, LargeInput)
        if chunk and (is_large or size >= _CHUNK_BYTES or len(chunk) >= files):
            yield chunk, not is_large
            chunk, size = [], 0
        if isinstance(item, LargeInput):
            yield item, False
        else:
            chunk.append(item)
            size += len(item.data) if isinstance(item, Input) else 0
    if chunk:
        yield chunk, False


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
