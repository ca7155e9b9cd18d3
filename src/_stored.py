"""Tables that say where they are from, and Parquet files of them as input."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ._registry import ENTRIES
from .extensions.format import Format
from .runtime.errors import ReadError

if TYPE_CHECKING:
    import pyarrow as pa

SOURCE_COLUMN = "source_file"

_FORMAT_KEY, _KIND_KEY = b"chemschema.format", b"chemschema.kind"
_ROWS_AT_A_TIME = 200_000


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
    """A Parquet file that `convert` wrote."""

    def __init__(self, path: str) -> None:
        self.path = path
        self._schema = next(self._read(schema_only=True)).schema
        origin = origin_of(self._schema) if SOURCE_COLUMN in self._schema.names else None
        if origin is None:
            raise ReadError("this is not a table that `chemschema convert` wrote", path)
        self.format, self.kind = origin

    def parts(self, *, whole: bool) -> Iterator[pa.Table]:
        import pyarrow as pa

        parts = self._read(schema_only=False)
        return iter([pa.concat_tables(parts)]) if whole else parts

    def _read(self, *, schema_only: bool) -> Iterator[pa.Table]:
        import pyarrow as pa
        from pyarrow import parquet

        try:
            with (
                open(self.path, "rb") as opened,
                parquet.ParquetFile(opened, page_checksum_verification=True) as file,
            ):
                if schema_only or not file.metadata.num_rows:
                    yield file.schema_arrow.empty_table()
                    return
                for batch in file.iter_batches(_ROWS_AT_A_TIME):
                    yield pa.Table.from_batches([batch])
        except FileNotFoundError:
            raise ReadError("no such file", self.path) from None
        except (OSError, pa.ArrowException) as error:
            raise ReadError(f"cannot be read as Parquet: {error}", self.path) from error
