"""Results on their way from a worker."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from .._selection.tally import Tally
from ..extensions.common.totals import Totals
from .results import FileResult


class Done(NamedTuple):
    result: FileResult
    tally: Tally | None = None
    """What the selection met in the file."""
    totals: Totals | None = None
    """What its table leaves out, to be told of all files together."""


class Parcel(list[Done]):
    """Pickles the tables of a format as one: table by table took a fifth of a run's time."""

    def __reduce__(self) -> tuple[object, ...]:
        tables = [done.result.table for done in self]
        formats = {done.result.format for done in self if done.result.table is not None}
        bare = [done._replace(result=replace(done.result, table=None)) for done in self]
        counts = [None if table is None else table.num_rows for table in tables]
        return _unpack, (bare, counts, {name: self._joined(name) for name in formats})

    def _joined(self, format_name: str | None) -> bytes:
        import pyarrow as pa

        tables = (done.result.table for done in self if done.result.format == format_name)
        joined = pa.concat_tables([t for t in tables if t is not None]).combine_chunks()
        sink = pa.BufferOutputStream()
        options = pa.ipc.IpcWriteOptions(compression="lz4", use_threads=False)
        with pa.ipc.new_stream(sink, joined.schema, options=options) as writer:
            writer.write_table(joined)
        return sink.getvalue().to_pybytes()


def _unpack(bare: list[Done], counts: list[int | None], joined: dict[str | None, bytes]) -> Parcel:
    parcel = Parcel(bare)
    for format_name, data in joined.items():
        import pyarrow as pa

        options = pa.ipc.IpcReadOptions(use_threads=False)
        rows, start = pa.ipc.open_stream(data, options=options).read_all(), 0
        for position, (done, count) in enumerate(zip(bare, counts, strict=True)):
            if count is not None and done.result.format == format_name:
                result = replace(done.result, table=rows.slice(start, count))
                parcel[position] = done._replace(result=result)
                start += count
    return parcel
