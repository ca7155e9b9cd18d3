"""From a document to its cases, and why a point has none."""

from __future__ import annotations

from collections.abc import Iterator

from ....generated.rkd.classes import Experiment, Kdetermination, Xmlinfo
from ....runtime.node import Node
from ....runtime.problems import quote
from ....runtime.reading.places import Finding
from ...common.bindings import view
from ...common.formulas import hill_formula
from ..data import vocabulary as names
from ..data.atoms import atoms_of
from ..data.blocks import Block
from ..data.criteria import ignition_of, time_shift_of
from ..data.histories import Histories
from ..data.mixtures import overall, streams_at
from ..data.reactions import reactions_of
from ..data.reporting import MissingDataError, error, title_of, warn_of, warning
from ..data.series import Series
from ..data.sheet import Sheet
from ..data.uncertainties import Value, value_at
from ..rules.balance import check_balance
from ..rules.groups import check_coordinate
from ..rules.properties import check_repeats
from ..rules.requirements import check_needs, needs
from ..rules.values import check_values
from .case import Case

_MOST_NAMED = 5


def cases(doc: Node, info: Node | None = None) -> list[Case]:
    """One case for each measured point, in document order.

    A point that lacks mandatory data is left out with a warning.

    Args:
        doc: An experiment or a rate determination.
        info: Its info file, whose histories then join the cases.

    Returns:
        The cases, with all numbers in SI and amounts in mol.

    Raises:
        MissingDataError: No point is complete. The message names what is missing.

    Example:
        >>> case = rkd.cases(rkd.read("examples/rkd-shock-tube.xml"))[0]
        >>> case.temperature, case.pressure, case.measured("ignition delay").value
        (1050.0, 202650.0, 0.00052)
    """
    builder = CaseBuilder(doc, info)
    usable = [case for _, _, case in builder.points() if isinstance(case, Case)]
    document = builder.sheet.document
    if not usable:
        raise MissingDataError(
            f"{title_of(document)}: {_causes(builder.gaps) or 'it has no points'}"
        )
    warn_of(document, builder.gaps + builder.notes)
    return usable


def _causes(gaps: list[Finding]) -> str:
    causes = list(dict.fromkeys(gap.message for gap in gaps))
    named = "; ".join(causes[:_MOST_NAMED])
    return f"{named}; ..." if len(causes) > _MOST_NAMED else named


def _fault(series: Series, point: int) -> str:
    """Why a series has no value at a point."""
    if series.values[0 if series.is_common else point] is None or series.fits:
        return "has no usable value"
    if series.unit_text is None:
        return "has no unit"
    return f"has the {'unfit' if series.unit else 'unknown'} unit {quote(series.unit_text)}"


class CaseBuilder:
    def __init__(self, doc: Node, info: Node | None) -> None:
        self.sheet = sheet = Sheet(doc)
        document = sheet.document
        info_sheet = None if info is None else Sheet(view(info, Xmlinfo))
        notes = [*sheet.notes, *(info_sheet.notes if info_sheet else ()), *check_values(sheet)]
        notes += check_balance(sheet)
        notes += [repeat for repeat in check_repeats(sheet) if repeat.severity == "error"]
        notes += [fault for block in sheet.blocks for fault in check_coordinate(sheet, block)]
        self.notes = notes
        """What bears on the numbers."""
        self.gaps: list[Finding] = []
        """What costs a case."""
        self._histories = Histories(sheet, notes, info_sheet)
        of_ignition: list[Finding] = []
        self._ignition = ignition_of(sheet, of_ignition)
        (notes if self._ignition else self.gaps).extend(of_ignition)
        self._time_shift = time_shift_of(sheet, notes)
        has_shift = isinstance(document, Experiment) and document.timeshift is not None
        self._lacks_shift = has_shift and sheet.type == names.TIME_PROFILE and not self._time_shift
        self._reactions = tuple(reactions_of(document, self.gaps))
        self._apparatus = tuple(names.apparatus_of(document))
        self._formulas = {
            (link.preferred_key or "").strip(): hill_formula(atoms)
            for series in sheet.series
            for link in series.links
            if (atoms := atoms_of(link))
        }
        if isinstance(document, Xmlinfo):
            self._gap("an info file has no measurements; pass it as `info`, with its main file")
        elif isinstance(document, Kdetermination) and not document.reaction:
            self._gap("it lacks a reaction")
        elif isinstance(document, Experiment) and sheet.type is None:
            self._gap(
                f"it lacks a known experimentType: {quote(str(document.experiment_type or ''))}"
            )

    def points(self) -> Iterator[tuple[Block, int, Case | str]]:
        """Each measured point, counted from 0, with its case or the reason why it has none."""
        of_file = list(self.gaps)
        for block in self.sheet.measured:
            cause = _causes(of_file + self._lacking(block))
            mandatory = {
                need.name: self._counting(block, need.met_by(self.sheet, block))
                for need in needs(self.sheet, block)
                if need.is_mandatory and need.name != names.MIXTURE
            }
            for point in range(len(block)):
                yield block, point, cause or self._try_case(block, point, mandatory)

    def _try_case(self, block: Block, point: int, mandatory: dict[str, list[Series]]) -> Case | str:
        streams = streams_at(block.mixture, point)
        absent = {names.MIXTURE: block.mixture} if streams is None else {}
        absent |= {n: met for n, met in mandatory.items() if all(s.at(point) is None for s in met)}
        if not absent:
            return self._case(block, point, streams or {})
        faulty = (next((s for s in met if s.at(point) is None), None) for met in absent.values())
        faults = ", ".join(f"{series.title} {_fault(series, point)}" for series in faulty if series)
        cause = f"lacks a usable value or unit for {', '.join(absent)}"
        if faults:
            cause += f" ({faults})"
        self._gap(f"point {point + 1} of {quote(block.name)} {cause}")
        return f"the point {cause}"

    def _gap(self, message: str) -> None:
        self.gaps.append(error("missing-property", message, self.sheet.document))

    def _lacking(self, block: Block) -> list[Finding]:
        faults_of_block = list(check_needs(self.sheet, block))
        lacking = [finding for finding in faults_of_block if finding.code == "missing-property"]
        self.gaps += lacking
        self.notes += [
            warning(f.code, f.message, f.node) for f in faults_of_block if f not in lacking
        ]
        return lacking

    @staticmethod
    def _counting(block: Block, candidates: list[Series]) -> list[Series]:
        """A common value does not fill a gap in the column that overrides it."""
        return [s for s in candidates if block.conditions.get(s.name) in (s, None)]

    def _case(self, block: Block, point: int, streams: dict[str, dict[str, float]]) -> Case:
        def values(series: list[Series]) -> tuple[Value, ...]:
            return tuple(filter(None, (value_at(block, each, point) for each in series)))

        conditions = {value.name: value for value in values(list(block.conditions.values()))}
        numbers = {name: value.value for name, value in conditions.items()}
        histories = self._histories.at(block, point)
        has_volume = any(history.name == "volume" for history in histories)
        gases = {reaction.bath_gas for reaction in self._reactions}
        unusable = [name for name in block.conditions if name not in conditions]
        if self._histories.lacks(block, point):
            unusable.append("history")
        if self._lacks_shift:
            unusable.append("timeshift")
        return Case(
            experiment_type=self.sheet.type or "",
            group=block.name,
            point=point + 1,
            temperature=numbers.get("temperature"),
            pressure=numbers.get("pressure"),
            mixture=overall(streams),
            measurements=values([s for s in block.columns if s.role == "measured"]),
            conditions=conditions,
            streams={name: fractions for name, fractions in streams.items() if name},
            components=values(block.mixture),
            histories=histories,
            pressure_rise=None if has_volume else numbers.get("pressure rise"),
            ignition=self._ignition,
            time_shift=self._time_shift,
            reactions=self._reactions,
            bath_gas=gases.pop() if len(gases) == 1 and not streams else None,
            apparatus=self._apparatus,
            unusable=tuple(unusable),
            formulas=self._formulas,
        )
