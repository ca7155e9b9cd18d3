"""Applying a selection to a stored table, of which only the columns that decide are read."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from functools import cache, partial

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from .._stored import SOURCE_COLUMN, StoredTable
from ..extensions.common.distinct import Indices, distinct_positions, distinct_rows
from ..extensions.common.subjects import Criterion, Rows, Subject
from .compounds import may_be_formula
from .conditions import Conditions
from .judging import Answer, Cases, in_ranges, judge, named_criteria

Mask = NDArray[np.bool_]


class Scan:
    """One pass over a stored table, which sorts its rows into cases and judges those.

    All that stays in memory of a row is the number of its case, in a byte or two.
    """

    def __init__(
        self,
        stored: StoredTable,
        conditions: Conditions,
        *,
        identify: bool,
        kind: str | None = None,
        also: Collection[Criterion] = (),
    ) -> None:
        """The subjects tell what the conditions ask about, and `also`.

        `kind` is one with the same rows that they are to be judged as.
        """
        self._kind = kind or stored.kind
        self._stored, self._conditions, self._identify = stored, conditions, identify
        criteria = {*named_criteria(conditions), *also}
        if identify and criteria & {"compound", "structure"}:
            criteria |= {"compound", "structure"}
        self._naming = self._columns(criteria)
        self._measuring = self._columns(window.criterion for window in conditions.windows)
        self._by_source = bool(also) or any(
            map(may_be_formula, conditions.names.get("compound", ()))
        )
        self._case_of_row: list[tuple[int, NDArray[np.unsignedinteger]]] = []
        """For each batch: the number of its first case, and each row's number from there."""
        self.cases = self._read()
        any_compound = stored.format.has_one_compound(stored.kind)
        self.verdict = judge(self.cases, conditions, any_compound=any_compound)

    def rows(self, cases: Mask) -> Mask:
        """Which rows of the table are of these cases."""
        masks = [cases[first:].take(numbers) for first, numbers in self._case_of_row]
        return np.concatenate([np.zeros(0, bool), *masks])

    def _columns(self, criteria: Iterable[Criterion]) -> list[str]:
        everything = [name for name in self._stored.schema.names if name != SOURCE_COLUMN]
        deciding = self._stored.format.deciding_columns(self._stored.kind)
        told = set(criteria).intersection(self._stored.format.criteria(self._stored.kind))
        needed = {name for each in told for name in deciding.get(each, everything)}
        return [name for name in everything if name in needed]

    def _read(self) -> Cases:
        stored = self._stored
        keys = [*self._naming, SOURCE_COLUMN] if self._by_source else self._naming
        columns = list(dict.fromkeys([*keys, *self._measuring])) or [SOURCE_COLUMN]
        samples = [stored.schema.empty_table().select(keys)]
        sizes: list[Indices] = [np.zeros(0, np.intp)]
        flags: list[Mask] = [np.zeros((2 * len(self._conditions.windows), 0), bool)]
        for _, batch in stored.batches(columns):
            batch_flags = self._range_flags(batch)
            arrays = [*(batch[name].chunk(0) for name in keys), *map(pa.array, batch_flags)]
            firsts, numbers = distinct_positions(arrays, batch.num_rows)
            small = numbers.astype(np.min_scalar_type(len(firsts)))
            self._case_of_row.append((sum(map(len, sizes)), small))
            samples.append(stored.decoded(batch.select(keys).take(firsts)))
            sizes.append(np.bincount(numbers))
            flags.append(batch_flags[:, firsts])

        all_sizes, all_flags = np.concatenate(sizes), np.concatenate(flags, axis=1)
        sample = pa.concat_tables(samples)
        subjects, subject_at = [Subject()], np.zeros_like(all_sizes)
        if self._naming:
            named, subject_at = distinct_rows(sample.select(self._naming))
            subjects = self._subjects(named)
        source_at = np.zeros_like(all_sizes)
        if self._by_source:
            _, source_at = distinct_rows(sample.select([SOURCE_COLUMN]))
        ranges = list(map(Answer, all_flags[0::2], all_flags[1::2]))
        return Cases(subjects, subject_at, source_at, all_sizes, ranges)

    def _range_flags(self, batch: pa.Table) -> Mask:
        """Two lines for each window: the fields of its `Answer`."""
        if not self._conditions.windows:
            return np.zeros((0, batch.num_rows), bool)
        stored = self._stored
        table = self._padded(stored.decoded(batch.select(self._measuring)))
        subjects: Callable[[], list[Subject]] = cache(
            partial(stored.format.stored_subjects, stored.kind, table)
        )
        answers = in_ranges(stored.format, self._kind, Rows(table, subjects), self._conditions)
        return np.array([mask for answer in answers for mask in answer])

    def _subjects(self, named: pa.Table) -> list[Subject]:
        file_format, table = self._stored.format, self._padded(named)
        if self._identify:
            table = file_format.stored_identified(table)
        return file_format.stored_subjects(self._stored.kind, table)

    def _padded(self, table: pa.Table) -> pa.Table:
        """With nulls in the columns that were not read."""
        present, schema = set(table.column_names), self._stored.schema
        columns = [
            table[field.name] if field.name in present else pa.nulls(len(table), field.type)
            for field in schema
        ]
        return pa.Table.from_arrays(columns, schema=schema)
