"""Applying a selection to a table."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, Any

from .._documents import table
from .._formats import format_of
from .._stored import SOURCE_COLUMN
from ..extensions.common.subjects import Rows, Subject
from ..extensions.format import Format, OptionError
from ..runtime.problems import warn
from .conditions import Conditions, Selection
from .having import complete_systems
from .judging import Cases, in_ranges, judge, named_criteria
from .tally import Tally

if TYPE_CHECKING:
    import pyarrow as pa

    from .._documents import AnyDocument
    from ..extensions.common.distinct import Indices


def select(
    doc: AnyDocument, selection: Selection, kind: str | None = None, *, identify: bool = False
) -> pa.Table:
    """The rows of `table(doc, kind)` that a selection keeps.

    A warning tells of a near miss in a name, of rows with the same formula under other names,
    and of rows that do not state what a condition asks about.

    Args:
        doc: A document of any format.
        selection: The conditions. One that cannot apply to this table raises `OptionError`.
        kind: As in `table`.
        identify: As in `table`; the identifiers that are looked up count for selection.

    Example:
        >>> report = chemschema.read("examples/thermoml-density.xml")
        >>> warm = chemschema.Selection(compounds=["ethanol"], temperature_K="40:50C")
        >>> chemschema.select(report, warm)["temperature_K"].to_pylist()
        [318.15, 318.15, 318.15]
    """
    file_format, conditions = format_of(doc), Conditions(selection)
    rows = rows_of(doc, kind, identify=identify)
    kind = file_format.table_kind(kind)
    if conditions.having:
        _, survey = selected(file_format, kind, rows, conditions)
        conditions = Conditions(selection, complete_systems(survey, conditions))
    kept, tally = selected(file_format, kind, rows, conditions)
    notices = tally.notices(conditions, can_identify=can_identify(file_format) and not identify)
    for message in (*tally.misses(only_near=True), *notices):
        warn(message)
    return kept


def can_identify(file_format: Format[Any]) -> bool:
    return "identify" in file_format.options.get("table", ())


def rows_of(doc: AnyDocument, kind: str | None, *, identify: bool) -> Rows:
    file_format, rows = format_of(doc), table(doc, kind, identify=identify)
    return Rows(
        rows,
        lambda: file_format.subjects(file_format.prepared(doc), file_format.table_kind(kind), rows),
    )


def check_applies(file_format: Format[Any], kind: str, conditions: Conditions) -> None:
    for option, criterion in conditions.options.items():
        if criterion not in file_format.criteria(kind):
            kinds = [
                other
                for other in file_format.table_kinds
                if criterion in file_format.criteria(other)
            ]
            hint = f"; it applies to --kind {' or '.join(kinds)}" if kinds else ""
            raise OptionError(f"{option} cannot apply to the {kind} of {file_format.title}{hint}")


def check_stored(file_format: Format[Any], kind: str, conditions: Conditions, name: str) -> None:
    """Raise or warn where a stored table cannot answer as its files would."""
    gaps = file_format.stored_gaps(kind)
    for option, criterion in conditions.options.items():
        if criterion in gaps and gaps[criterion] is None:
            raise OptionError(f"{name}: the table lacks what {option} needs; give the files")
        if criterion in gaps:
            warn(f"{name}: {option} finds only {gaps[criterion]} in a stored table")


def selected(
    file_format: Format[Any], kind: str, rows: Rows, conditions: Conditions
) -> tuple[pa.Table, Tally]:
    import numpy as np
    import pyarrow as pa

    check_applies(file_format, kind, conditions)
    subjects, size = cache(rows.subjects), rows.table.num_rows
    ranges = in_ranges(file_format, kind, Rows(rows.table, subjects), conditions)
    # Rows mostly differ in their numbers alone, so names are compared once for each subject.
    places: dict[Subject, int] = {}
    subject_at = np.zeros(size, np.intp)
    if named_criteria(conditions):
        subject_at[:] = [places.setdefault(_bare(each), len(places)) for each in subjects()]
    cases = Cases(
        subjects=list(places) or [Subject()],
        subject_at=subject_at,
        source_at=_source_at(rows.table),
        sizes=np.ones(size, np.intp),
        ranges=ranges,
    )
    verdict = judge(cases, conditions, any_compound=file_format.has_one_compound(kind))
    return rows.table.filter(pa.array(verdict.kept)), verdict.tally


def _source_at(rows: pa.Table) -> Indices:
    """Rows that were made from a stored table are of many files."""
    import numpy as np

    from ..extensions.common.distinct import distinct_rows

    if SOURCE_COLUMN not in rows.column_names:
        return np.zeros(rows.num_rows, np.intp)
    return distinct_rows(rows.select([SOURCE_COLUMN]))[1]


def _bare(subject: Subject) -> Subject:
    if subject.temperature is None and subject.pressure is None:
        return subject
    return subject._replace(temperature=None, pressure=None)
