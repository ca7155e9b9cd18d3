"""A table in batches, in memory that grows with the states and not with the processes."""

from __future__ import annotations

import zlib
from collections.abc import Iterator
from functools import partial
from numbers import Integral

import pyarrow as pa

from .....runtime.errors import ChemSchemaError, ReadError
from .....runtime.problems import warn
from .....runtime.reading.collector import collection_paused
from .....runtime.source import SourceLike, StreamSource, readable_twice, source_name
from ....common.subjects import Rows
from ..catalogue import Catalogue
from ..cells import Gaps
from ..kinds import KINDS
from ..subjects import Subjects
from .walk import Opener, Walk

BATCH_ROWS = 10_000


def stream_table(
    source: SourceLike, kind: str = "lines", batch_rows: int = BATCH_ROWS
) -> Iterator[pa.RecordBatch]:
    """The rows of `table(read(source), kind)`, from an XML file of any size.

    There is always at least one batch. Problems give one warning, after the last.

    Args:
        source: A path, bytes or a binary file, which may be compressed with gzip, bzip2 or xz.
        kind: Any kind of table.
        batch_rows: The most rows in one batch.

    Example:
        >>> [len(batch) for batch in xsams.stream_table("examples/xsams-lines.xml", "states", 3)]
        [3, 1]
    """
    if not isinstance(kind, str) or kind not in KINDS:
        raise ChemSchemaError(f"XSAMS has no table of kind {kind!r}; it has {', '.join(KINDS)}")
    if not isinstance(batch_rows, Integral) or batch_rows < 1:
        raise ChemSchemaError(f"batch_rows must be a whole number, at least 1, not {batch_rows!r}")
    return _batches_of_source(source, source_name(source), kind, int(batch_rows))


def _batches_of_source(
    source: SourceLike, name: str, kind: str, size: int
) -> Iterator[pa.RecordBatch]:
    with readable_twice(source) as file:
        stream = StreamSource(file)
        stream.name = name
        yield from _batches(stream.open, name, kind, KINDS[kind].catalogue(Gaps()), size)


def stream_lines(source: SourceLike, batch_rows: int = BATCH_ROWS) -> Iterator[pa.RecordBatch]:
    """`stream_table` for the table of lines.

    Args:
        source: A path, bytes or a binary file, which may be compressed with gzip, bzip2 or xz.
        batch_rows: The most rows in one batch.

    Example:
        >>> sum(len(batch) for batch in xsams.stream_lines("examples/xsams-lines.xml"))
        2
    """
    return stream_table(source, "lines", batch_rows)


def stream_rows(open_file: Opener, name: str, kind: str) -> Iterator[Rows]:
    """The same with what each row is about, for selection."""
    catalogue = KINDS[kind].catalogue(Gaps())
    subjects = Subjects(catalogue, kind)
    for batch in _batches(open_file, name, kind, catalogue, BATCH_ROWS):
        table = pa.Table.from_batches([batch])
        yield Rows(table, partial(subjects.of, table))


def _batches(
    open_file: Opener, name: str, kind: str, catalogue: Catalogue, size: int
) -> Iterator[pa.RecordBatch]:
    problems: list[str] = []
    yield from read_batches(open_file, name, kind, catalogue, size, problems)
    if problems:
        warn(f"{name}: {'; '.join(problems)}")


def read_batches(
    open_file: Opener, name: str, kind: str, catalogue: Catalogue, size: int, problems: list[str]
) -> Iterator[pa.RecordBatch]:
    """After the last batch, `problems` gets the parts of a warning."""
    walk = Walk(open_file, name, KINDS[kind], catalogue)
    items = walk.items()
    batches = KINDS[kind].batches(catalogue, items, size)
    try:
        with collection_paused():
            next(items)
            batch = next(batches, None)
        while batch is not None:
            yield batch
            with collection_paused():
                batch = next(batches, None)
    except RecursionError:
        raise ReadError("elements are nested too deeply to read", name) from None
    except (OSError, EOFError, zlib.error) as error:
        raise ReadError(f"cannot be read: {error}", name) from error
    problems += [*walk.problems(), *catalogue.gaps.messages()]
