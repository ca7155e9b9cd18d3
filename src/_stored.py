"""Tables that say where they are from, and Parquet files of them as input."""

from __future__ import annotations

import os
from bisect import bisect_right
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING, Any

from ._registry import ENTRIES
from .extensions.format import Format
from .runtime.errors import ReadError

if TYPE_CHECKING:
    import numpy as np
    import pyarrow as pa
    from numpy.typing import NDArray
    from pyarrow.parquet import FileMetaData, ParquetFile

    Mask = NDArray[np.bool_]

SOURCE_COLUMN = "source_file"

_FORMAT_KEY, _KIND_KEY = b"chemschema.format", b"chemschema.kind"
_ROWS_AT_A_TIME = 32_000
_LEAST_ROWS_OF_A_PART = 16_000


def labelled(
    rows: pa.Table, source: str, file_format: Format[Any] | None = None, kind: str = ""
) -> pa.Table:
    """With the column that names the file, and marked with its format and kind."""
    import pyarrow as pa

    # A file name need not be valid Unicode, and Arrow's strings must be.
    text = source.encode(errors="backslashreplace").decode()
    rows = rows.append_column(SOURCE_COLUMN, pa.repeat(pa.scalar(text), rows.num_rows))
    return rows if file_format is None else marked(rows, file_format, kind)


def marked(rows: pa.Table, file_format: Format[Any], kind: str) -> pa.Table:
    marks = {_FORMAT_KEY: file_format.name.encode(), _KIND_KEY: kind.encode()}
    return rows.replace_schema_metadata({**(rows.schema.metadata or {}), **marks})


def origin_of(schema: pa.Schema) -> tuple[Format[Any], str] | None:
    """The format and kind of one of our tables, by its marks or else by its columns."""
    marks = schema.metadata or {}
    kind = marks.get(_KIND_KEY, b"").decode(errors="replace")
    for entry in ENTRIES:
        if marks.get(_FORMAT_KEY) == entry.name.encode() and kind in entry.format.table_kinds:
            return entry.format, kind
    for entry in ENTRIES:
        for kind, columns in entry.table_columns.items():
            if set(columns) <= set(schema.names):
                return entry.format, kind
    return None


def is_stored_table(path: object) -> bool:
    is_path = isinstance(path, str | os.PathLike)
    return is_path and str(path).lower().endswith(".parquet") and not os.path.isdir(str(path))


class StoredTable:
    """A Parquet file that `convert` wrote, read a part at a time."""

    def __init__(self, path: str) -> None:
        self.path = path
        self._metadata: FileMetaData | None = None
        with self._opened() as file:
            self._metadata, self.schema = file.metadata, file.schema_arrow
        origin = origin_of(self.schema) if SOURCE_COLUMN in self.schema.names else None
        if origin is None:
            raise ReadError("this is not a table that `chemschema convert` wrote", path)
        self.format, self.kind = origin

    def batches(
        self, columns: list[str] | None = None, wanted: Mask | None = None
    ) -> Iterator[tuple[int, pa.Table]]:
        """Consecutive rows, each time with the number of the first.

        Text comes as dictionaries, which is several times as fast; `decoded` undoes that.
        Stretches with none of the `wanted` rows are not read.
        """
        from concurrent.futures import ThreadPoolExecutor

        # The next batch is read while the caller works on this one.
        with closing(self._batches(columns, wanted)) as batches, ThreadPoolExecutor(1) as reader:
            coming = reader.submit(next, batches, None)
            while (batch := coming.result()) is not None:
                coming = reader.submit(next, batches, None)
                yield batch

    def _batches(
        self, columns: list[str] | None, wanted: Mask | None
    ) -> Generator[tuple[int, pa.Table]]:
        import pyarrow as pa

        with self._opened() as file:
            end = 0
            for group in range(file.num_row_groups):
                start, end = end, end + file.metadata.row_group(group).num_rows
                stop = end if wanted is None else start + _up_to_last(wanted[start:end])
                if stop == start:
                    continue
                size = min(stop - start, _ROWS_AT_A_TIME)
                # For a few columns, more threads cost more than they save.
                for batch in file.iter_batches(size, [group], columns, use_threads=not columns):
                    yield start, pa.Table.from_batches([batch])
                    start += batch.num_rows
                    if start >= stop:
                        break

    def decoded(self, rows: pa.Table) -> pa.Table:
        """Some of the columns from `batches`, in the types that they were stored with."""
        import pyarrow as pa

        fields = [self.schema.field(name) for name in rows.column_names]
        # Arrow spoils a list of nulls even by casting it to its own type.
        columns = [
            column if column.type == field.type else column.cast(field.type)
            for column, field in zip(rows.columns, fields, strict=True)
        ]
        schema = pa.schema(fields).with_metadata(self.schema.metadata or {})
        return pa.Table.from_arrays(columns, schema=schema)

    def parts(self, wanted: Mask | None = None, *, whole_files: bool) -> Iterator[pa.Table]:
        """The wanted rows with all their columns, in at least one part.

        With `whole_files`, the rows of one source file are never in two parts.
        """
        import pyarrow as pa

        cuts = self._between_files() if whole_files else None
        held: list[pa.Table] = []
        is_empty = True

        def hold(rows: pa.Table, start: int) -> None:
            if wanted is not None:
                rows = rows.filter(pa.array(wanted[start : start + rows.num_rows]))
            if rows.num_rows:
                held.append(self.decoded(rows))

        for start, rows in self.batches(None, wanted):
            end = start + rows.num_rows
            cut = end if cuts is None else max(start, cuts[bisect_right(cuts, end) - 1])
            hold(rows.slice(0, cut - start), start)
            if cut > start and sum(map(len, held)) >= _LEAST_ROWS_OF_A_PART:
                yield pa.concat_tables(held)
                held.clear()
                is_empty = False
            hold(rows.slice(cut - start), cut)
        if held or is_empty:
            yield pa.concat_tables(held or [self.schema.empty_table()])

    def _between_files(self) -> list[int]:
        """The row numbers that no source file has rows on both sides of, from 0.

        A table that was sorted afterwards has few of them.
        """
        import numpy as np

        from .extensions.common.distinct import distinct_rows

        spans: dict[str | None, tuple[int, int]] = {}
        for start, rows in self.batches([SOURCE_COLUMN]):
            sources, indices = distinct_rows(rows)
            firsts = np.unique(indices, return_index=True)[1] + start
            ends = start + len(indices) - np.unique(indices[::-1], return_index=True)[1]
            names = self.decoded(sources)[SOURCE_COLUMN].to_pylist()
            for name, first, end in zip(names, firsts.tolist(), ends.tolist(), strict=True):
                spans[name] = spans.get(name, (first, end))[0], end
        cuts = [0]
        for first, end in spans.values():
            if first < cuts[-1]:
                cuts[-1] = max(cuts[-1], end)
            else:
                cuts.append(end)
        return cuts

    @contextmanager
    def _opened(self) -> Generator[ParquetFile]:
        import pyarrow as pa
        from pyarrow import parquet

        try:
            with (
                open(self.path, "rb") as opened,
                parquet.ParquetFile(
                    opened,
                    metadata=self._metadata,
                    read_dictionary=self._text_columns(),
                    page_checksum_verification=True,
                ) as file,
            ):
                yield file
        except FileNotFoundError:
            raise ReadError("no such file", self.path) from None
        except (OSError, pa.ArrowException) as error:
            raise ReadError(f"cannot be read as Parquet: {error}", self.path) from error

    def _text_columns(self) -> list[str]:
        """Parquet's paths of the columns of text and of lists of text. None at first."""
        import pyarrow as pa

        if self._metadata is None:
            return []
        kinds = (pa.string(), pa.list_(pa.string()))
        names = {field.name for field in self.schema if field.type in kinds}
        paths = (self._metadata.schema.column(n).path for n in range(self._metadata.num_columns))
        return [path for path in paths if path.partition(".")[0] in names]


def _up_to_last(wanted: Mask) -> int:
    """How many rows must be read to reach the last wanted one."""
    return len(wanted) - int(wanted[::-1].argmax()) if wanted.any() else 0
