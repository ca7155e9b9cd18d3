"""The work on one file. A job is pickled and sent to the workers."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import repeat
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, cast

from .._formats import formats_of_head, load, upgraded
from .._packages import Package
from .._selection.conditions import Conditions, Selection
from .._selection.contents import Contents
from .._selection.names import System
from .._selection.rows import check_applies, rows_of, selected
from .._selection.tally import Tally
from .._stored import labelled
from ..extensions.common.subjects import Rows
from ..extensions.common.totals import Totals
from ..extensions.format import Format, OptionError
from ..runtime.errors import MissingExtraError
from ..runtime.files import temporary_file
from ..runtime.problems import collecting_warnings, report
from ..runtime.reading.collector import collection_paused
from ..runtime.source import Source
from .inputs import Input, LargeInput
from .parcels import Done, Parcel
from .results import FileResult, failure

if TYPE_CHECKING:
    from io import IOBase

    import pyarrow as pa

    TableFunction: TypeAlias = Callable[[Any, str], pa.Table | None]

_SNIFFED_BYTES = 1 << 16
# These are no fault of one file, and would come again with the next.
_OF_THE_RUN = (OptionError, MissingExtraError)


@dataclass(frozen=True)
class Job:
    task: Literal["info", "validate", "table", "apply"]
    only: str | None = None
    kind: str | None = None
    selection: Selection | None = None
    identify: bool = False
    packages: tuple[Package, ...] = ()
    function: TableFunction | None = None
    upgrade: bool = False
    systems: frozenset[System] | None = None
    """As in `Conditions`."""
    lte: float | None = None
    hyperfine: str | None = None

    @property
    def is_slow(self) -> bool:
        """Whether one file is work enough for a worker."""
        return self.task == "apply"

    def __call__(self, inputs: list[Input | FileResult]) -> list[Done]:
        return Parcel(self.one(item) if isinstance(item, Input) else Done(item) for item in inputs)

    def one(self, item: Input) -> Done:
        totals = Totals(only_across_files=True)
        with collecting_warnings() as messages, totals.adding():
            try:
                done = self._work(item)
            except _OF_THE_RUN:
                raise
            except Exception as error:  # One file must never stop the rest, whatever it holds.
                done = Done(failure(item.name, error, named=item.named))
        named = [m if m.startswith(item.name) else f"{item.name}: {m}" for m in messages]
        result = replace(done.result, warnings=tuple(named))
        return Done(result, done.tally, totals if totals.by_topic else None)

    def large(self, item: LargeInput) -> Iterator[Done]:
        """Runs in the calling process, and in little memory where the format can stream."""
        try:
            if (parts := self._streamed(item)) is None:
                yield self.one(Input(item.name, item.read(), item.named))
            else:
                yield from parts
        except _OF_THE_RUN:
            raise
        except Exception as error:
            yield Done(failure(item.name, error, named=item.named))

    def check(self, file_format: Format[Any]) -> str:
        """The kind of table; raises if the options cannot apply to it."""
        kind = file_format.table_kind(self.kind)
        file_format.checked_options("table", {"identify": self.identify})
        if self.lte_options(file_format):
            file_format.check_lte(kind, self.lte, self.hyperfine)
        if conditions := self.conditions():
            check_applies(file_format, kind, conditions)
        return kind

    def lte_options(self, file_format: Format[Any]) -> dict[str, object]:
        return file_format.checked_options("table", {"lte": self.lte, "hyperfine": self.hyperfine})

    def _rows(self, file_format: Format[Any], document: Any, kind: str) -> Rows:
        if not (options := self.lte_options(file_format)):
            return rows_of(document, kind, identify=self.identify)
        seen = file_format.prepared(document)
        rows = file_format.table(seen, kind, **options)
        return Rows(rows, lambda: file_format.subjects(seen, kind, rows))

    def conditions(self) -> Conditions | None:
        return None if self.selection is None else Conditions(self.selection, self.systems)

    def chosen(
        self, file_format: Format[Any], kind: str, rows: Rows
    ) -> tuple[pa.Table, Tally | None]:
        if (conditions := self.conditions()) is None:
            return rows.table, None
        return selected(file_format, kind, rows, conditions)

    def _work(self, item: Input) -> Done:
        source = Source(item.data, item.name)
        bindings = [package.binding for package in self.packages]
        with collection_paused():
            thorough = self.task == "validate"
            file_format, document, problems = load(source, thorough=thorough, bindings=bindings)
            result = FileResult(file=item.name, format=file_format.name)
            if self.only not in (None, file_format.name):
                return Done(replace(result, skipped=f"it is {file_format.title}"))
            if self.task == "validate":
                return Done(replace(result, problems=tuple(problems)))
            if self.upgrade:
                document = upgraded(source, document, problems)
            else:
                report(item.name, problems, strict=False)
            if self.task == "info" and not (self.selection or self.kind):
                summary = {
                    "format": file_format.title,
                    **file_format.summary(file_format.prepared(document)),
                }
                return Done(replace(result, summary=summary))
            if self.function is None:
                kind = self.check(file_format)
                whole = self._rows(file_format, document, kind)
                rows, tally = self.chosen(file_format, kind, whole)
                if self.task == "info":
                    summary = _described(file_format, document, kind, rows)
                    return Done(replace(result, summary=summary), tally)
                return Done(
                    replace(result, table=labelled(rows, item.name, file_format, kind)), tally
                )
        if (computed := self.function(document, item.name)) is None:
            return Done(replace(result, skipped="there is nothing to compute for it"))
        return Done(replace(result, table=labelled(computed, item.name)))

    def _streamed(self, item: LargeInput) -> Iterator[Done] | None:
        # Streams are read with the bundled classes, which lack what a user's schema adds.
        if self.task != "table" or self.packages or self.upgrade:
            return None
        with item.open() as file:
            named = formats_of_head(file.read(_SNIFFED_BYTES))
        if len(named) != 1 or self.only not in (None, named[0].name):
            return None
        kind = self.check(named[0])
        parts = named[0].stream_table(item.open, item.name, kind, **self.lte_options(named[0]))
        return None if parts is None else self._through_disk(parts, named[0], kind, item.name)

    def _through_disk(
        self, parts: Iterator[Any], file_format: Format[Any], kind: str, name: str
    ) -> Iterator[Done]:
        """Hold the rows back until the file has been read to its end: a bad file gives none."""
        import pyarrow as pa

        tally = Tally()

        def tables() -> Iterator[pa.Table]:
            for part in parts:
                if not isinstance(part, Rows):
                    part = Rows(pa.Table.from_batches([part]), list)
                rows, met = self.chosen(file_format, kind, part)
                tally.add(met or Tally())
                yield rows

        with temporary_file() as file:
            spool = cast("IOBase", file)
            with collecting_warnings() as messages:
                remaining = tables()
                first = next(remaining)
                options = pa.ipc.IpcWriteOptions(compression="lz4")
                with pa.ipc.new_stream(spool, first.schema, options=options) as writer:
                    writer.write_table(first)
                    for rows in remaining:
                        writer.write_table(rows)
            empty = labelled(first.schema.empty_table(), name, file_format, kind)
            result = FileResult(
                file=name, format=file_format.name, warnings=tuple(messages), table=empty
            )
            spool.seek(0)
            for batch in pa.ipc.open_stream(spool):
                rows = labelled(pa.Table.from_batches([batch]), name, file_format, kind)
                yield Done(replace(result, table=rows), None if result.continued else tally)
                result = replace(result, warnings=(), continued=True)
            if not result.continued:
                yield Done(result, tally)


def _described(
    file_format: Format[Any], document: object, kind: str, rows: pa.Table
) -> dict[str, str]:
    """The summary of a document's chosen rows; empty if there are none."""
    if not rows.num_rows:
        return {}
    contents = Contents()
    contents.add(file_format.subjects(file_format.prepared(document), kind, rows), repeat(1))
    return {"format": file_format.title, "Kind": kind, **contents.lines()}
