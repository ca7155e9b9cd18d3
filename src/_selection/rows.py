"""Applying a selection to a table."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cache
from itertools import zip_longest
from typing import TYPE_CHECKING, Any

from .._documents import table
from .._formats import format_of
from ..extensions.common.subjects import Criterion, Rows, Subject
from ..extensions.format import Format, OptionError
from ..runtime.problems import warn
from .conditions import Conditions, Selection, Term, Window
from .names import has_atoms_of, is_called, is_same, names_of, nearest
from .tally import Described, NearMiss, Tally

if TYPE_CHECKING:
    import numpy as np
    import pyarrow as pa
    from numpy.typing import NDArray

    from .._documents import AnyDocument

    Mask = NDArray[np.bool_]

# A bound that went through a unit conversion may be off in its last digits.
_ROUNDING = 1e-12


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
    kept, tally = selected(file_format, file_format.table_kind(kind), rows, conditions)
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
    subjects, tally = cache(rows.subjects), Tally()
    measures = file_format.measures(kind, rows.table) if conditions.windows else {}
    # A row is possible if it meets each condition or does not state what that asks about.
    possible: Mask = np.ones(rows.table.num_rows, bool)
    silent: dict[str, Mask] = {}
    flags = {criterion: option for option, criterion in conditions.options.items()}
    for window in conditions.windows:
        values = measures.get(window.criterion)
        if values is None:
            values = np.array([getattr(each, window.criterion) for each in subjects()], float)
        least, most = values.T if values.ndim == 2 else (values, values)
        silent[flags[window.criterion]] = np.isnan(least)
        possible &= _overlaps(least, most, window) | np.isnan(least)
    if conditions.names or conditions.counts:
        systems = _Systems(subjects(), conditions, any_compound=file_format.has_one_compound(kind))
        for criterion, meets, is_silent in systems.verdicts():
            # A row with no DOI, property or type is hardly one of those that were asked for.
            if criterion in ("phase", "components"):
                silent[flags[criterion]] = is_silent
                meets |= is_silent
            possible &= meets
        stated = ~np.any([np.zeros_like(possible), *silent.values()], axis=0)
        possible &= systems.with_compounds(possible & stated, tally)
        tally.absent = systems.absent()
    kept = possible.copy()
    for option, is_silent in silent.items():
        if count := int((kept & is_silent).sum()):
            tally.unstated[option] = count
        kept &= ~is_silent
    return rows.table.filter(pa.array(kept)), tally


def _overlaps(least: NDArray[np.float64], most: NDArray[np.float64], window: Window) -> Mask:
    import numpy as np

    inside = np.zeros(len(least), bool)
    for low, high in window.ranges:
        low = -np.inf if low is None else low * (1 - math.copysign(_ROUNDING, low))
        high = np.inf if high is None else high * (1 + math.copysign(_ROUNDING, high))
        inside |= (most >= low) & (least <= high)
    return inside


def _system(subject: Subject) -> list[Described]:
    return [Described(*each) for each in zip_longest(subject.compounds, subject.formulas)]


class _Systems:
    """Rows mostly differ in their numbers alone, so names are compared once for each kind."""

    def __init__(
        self, subjects: list[Subject], conditions: Conditions, *, any_compound: bool
    ) -> None:
        import numpy as np

        self._conditions = conditions
        self._any_compound = any_compound
        places: dict[Subject, int] = {}
        bare = (
            each
            if each.temperature is None and each.pressure is None
            else each._replace(temperature=None, pressure=None)
            for each in subjects
        )
        self._of_row = np.array([places.setdefault(each, len(places)) for each in bare], int)
        self._distinct = list(places)
        compounds = {compound for subject in self._distinct for compound in subject.compounds}
        self._by_formula = {
            wanted
            for wanted in conditions.names.get("compound", ())
            if not any(is_called(compound, wanted) for compound in compounds)
        }
        """The wanted names that nothing here has. If they are formulas, any spelling will do."""

    def verdicts(self) -> Iterator[tuple[Criterion, Mask, Mask]]:
        """For each condition but the compounds: the rows that meet it, and the silent ones."""
        for what, wanted in self._conditions.names.items():
            if what != "compound":
                held = [list(names_of(subject, what)) for subject in self._distinct]
                meets = [any(is_same(what, w, n) for w in wanted for n in names) for names in held]
                yield what, self._by_row(meets), self._by_row([not names for names in held])
        if counts := self._conditions.counts:
            sizes = [len(subject.compounds) for subject in self._distinct]
            meets = [size in counts for size in sizes]
            yield "components", self._by_row(meets), self._by_row([not size for size in sizes])

    def with_compounds(self, eligible: Mask, tally: Tally) -> Mask:
        """`eligible` are the rows that meet all other conditions."""
        import numpy as np

        counts = np.bincount(self._of_row[eligible], minlength=len(self._distinct)).tolist()
        pairs = zip(self._distinct, counts, strict=True)
        return self._by_row([self._has_compounds(*pair, tally) for pair in pairs])

    def absent(self) -> dict[Term, str | None]:
        absent: dict[Term, str | None] = {}
        for term in self._conditions.terms:
            names = {name for each in self._distinct for name in names_of(each, term.criterion)}
            if term.criterion == "compound":
                is_present = any(self._matches(term.name, each) for each in self._distinct)
            else:
                is_present = any(is_same(term.criterion, term.name, name) for name in names)
            if not is_present:
                absent[term] = nearest(term.name, names)
        return absent

    def _matches(self, wanted: str, subject: Subject) -> list[Described]:
        if wanted in self._by_formula:
            return [c for c in _system(subject) if has_atoms_of(c.names, c.formula, wanted)]
        return [c for c in _system(subject) if is_called(c.names, wanted)]

    def _has_compounds(self, subject: Subject, eligible: int, tally: Tally) -> bool:
        wanted = self._conditions.names.get("compound", ())
        if not (self._any_compound and wanted):
            return self._has_all(wanted, subject, eligible, tally)
        met = [name for name in wanted if self._matches(name, subject)]
        verdicts = [self._has_all((name,), subject, eligible, tally) for name in met or wanted]
        return any(verdicts)

    def _has_all(
        self, wanted: tuple[str, ...], subject: Subject, eligible: int, tally: Tally
    ) -> bool:
        system = _system(subject)
        matches = {name: self._matches(name, subject) for name in wanted}
        others = [c for c in system if not any(c in matched for matched in matches.values())]
        lacking = tuple(name for name in wanted if not matches[name])
        fits = not self._conditions.exact or len(others) == len(lacking)
        for name, matched in matches.items():
            tally.found.setdefault(name, set()).update(matched)
            if eligible and fits and not lacking:
                tally.kept.setdefault(name, set()).update(c.names[0] for c in matched)
                if name in self._by_formula:
                    tally.by_formula.setdefault(name, set()).update(c.names[0] for c in matched)
        known = tuple(each for each in others if each.formula and each.names)
        if eligible and fits and 0 < len(lacking) <= len(known):
            tally.near_misses[NearMiss(lacking, known)] += eligible
        return fits and not lacking

    def _by_row(self, flags: list[bool]) -> Mask:
        import numpy as np

        return np.array(flags, bool).take(self._of_row)
