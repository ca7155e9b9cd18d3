"""What RKD calls non-handled: content that the schema faults, and that a valid file may hold."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from ....runtime.binding import binding_of
from ....runtime.children.layout import current_layout
from ....runtime.extras import Extras, Slot
from ....runtime.parsing import ParsedXml
from ....runtime.problems import Problem
from ....runtime.reading.value_reader import as_markup
from . import vocabulary as names

if TYPE_CHECKING:
    from ....generated.rkd.classes import DataPoint
    from ....runtime.parsing import Element

_ONLY_FOR = {"ignitionType": names.IGNITION, "timeshift": names.TIME_PROFILE}


def tolerated(document: names.Document, problems: list[Problem]) -> Iterator[Problem]:
    """Without those of other elements in a point, and with non-handled data as warnings."""
    ids, kind = _ids(document), names.type_of(document)
    for problem in problems:
        steps = [step.partition("[")[0] for step in problem.path.split("/")[2:]]
        is_remark = steps[1:2] == ["dataPoint"] and steps[2:] and steps[2] not in ids
        if is_remark and problem.code != "misplaced-element":
            continue
        is_other_name = problem.code == "unknown-value" and steps[-1:] == ["@name"]
        is_out_of_context = kind and steps and _ONLY_FOR.get(steps[0], kind) != kind
        is_soft = is_other_name or is_out_of_context
        yield replace(problem, severity="warning") if is_soft else problem


def set_aside_remarks(document: names.Document, parsed: ParsedXml) -> None:
    """Keep an element of a point that has no property and no number as unknown, not as a cell."""
    ids = _ids(document)
    namespace = "".join(str(parsed.root.tag).rpartition("}")[:2])
    elements = parsed.root.iterfind(f"{namespace}dataGroup/{namespace}dataPoint")
    points = (point for group in document.data_group for point in group.data_point)
    for point, element in zip(points, elements, strict=False):
        _set_aside(point, element, ids, parsed)


def _set_aside(point: DataPoint, element: Element, ids: set[str], parsed: ParsedXml) -> None:
    remarks = {
        id(cell): as_markup(parsed.with_blanks(child) if len(child) else child)
        for cell, child in zip(point.cells, element.iterchildren("{}*"), strict=False)
        if cell.value is None and cell.xml_name not in ids
    }
    if remarks:
        layout = current_layout(point, binding_of(type(point)).model_of(type(point)))
        point.xml_extras = point.xml_extras or Extras()
        point.xml_extras.layout = [
            remarks.get(id(entry.value), entry) if isinstance(entry, Slot) else entry
            for entry in layout
        ]
        point.cells = [cell for cell in point.cells if id(cell) not in remarks]


def _ids(document: names.Document) -> set[str]:
    return {(node.id or "").strip() for group in document.data_group for node in group.property}
