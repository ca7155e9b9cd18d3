"""Rules on the attributes and children of each property."""

from __future__ import annotations

from collections.abc import Iterator

from ....generated.rkd.classes import Property, Xmlinfo
from ....runtime.problems import quote
from ....runtime.reading.places import Finding
from ..data import vocabulary as names
from ..data.reporting import error, warning
from ..data.series import Series
from ..data.sheet import Sheet


def check_properties(sheet: Sheet) -> Iterator[Finding]:
    document = sheet.document
    holder = None if isinstance(document, Xmlinfo) else document.common_properties
    for node in holder.property if holder else []:
        yield from _check_common(sheet, node)
        yield from _check_any(sheet, node)
    for block in sheet.blocks:
        for column in block.columns:
            if not (column.source.id or "").strip():
                yield error("missing-id", f"the column {column.title} lacks an id", column.source)
            yield from _check_any(sheet, column.source)
    yield from check_repeats(sheet)
    for block in sheet.measured:
        for series in sheet.common:
            if not block.conditions.get(series.name, series).is_common:
                message = f"{series.title} is both common and a column; the column counts"
                yield warning("common-and-varied", message, series.source)


def _check_common(sheet: Sheet, node: Property) -> Iterator[Finding]:
    name = names.current_name(node.name)
    if name == names.MIXTURE:
        if not node.component:
            yield error("missing-value", "a common initial composition needs components", node)
    elif node.component:
        if not (name == "composition" and sheet.version < (2, 0)):
            report = warning if name == "composition" else error
            message = f"only an initial composition has components, so {quote(name)} is read as one"
            yield report("misplaced-component", message, node)
    elif node.value is None and _is_handled(name):
        yield error("missing-value", f"the common property {name!r} lacks a value", node)


def _check_any(sheet: Sheet, node: Property) -> Iterator[Finding]:
    name = names.current_name(node.name)
    if not _is_handled(name):
        return
    if node.sourcetype is None and sheet.version >= (2, 0):
        # The specification's own example states it for each component instead.
        links = [component.species_link for component in node.component]
        report = warning if links and all(link and link.sourcetype for link in links) else error
        yield report("missing-sourcetype", f"{name!r} lacks the attribute sourcetype", node)
    amounts: tuple[str, ...] = names.SPECIES_AMOUNTS
    if name == names.MIXTURE and node.id:
        amounts = (name,)
    subject = node.reference if name in names.ERRORS else name
    if subject in amounts and not node.species_link and not node.component:
        yield error("missing-species", f"{name!r} lacks a speciesLink", node)
    for link in (*node.species_link, *(component.species_link for component in node.component)):
        if link and link.preferred_key is not None and not link.preferred_key.strip():
            yield error("missing-species", "preferredKey is empty", link, "preferred_key")
    if name == names.DEVIATION and node.method is None:
        yield error("uncertainty-attribute", f"{name!r} lacks the attribute method", node)


def check_repeats(sheet: Sheet) -> Iterator[Finding]:
    yield from _check_repeats(sheet.common)
    for block in sheet.measured:
        yield from _check_repeats([s for s in block.columns if s.role != "measured"])


def _check_repeats(series: list[Series]) -> Iterator[Finding]:
    first: dict[tuple[str | None, ...], Series] = {}
    for each in series:
        node = each.source
        if each.role == "error" or not _is_handled(each.name):
            continue
        earlier = first.setdefault((each.name, each.species, node.stream_name), each)
        if earlier is each:
            continue
        agree = all(each.at(row) == earlier.at(row) for row in range(len(each.values)))
        is_summed = each.role == "mixture" and (earlier.source is node or not node.component)
        outcome = "the amounts are added" if is_summed else "the first counts"
        report = warning if agree and not is_summed else error
        yield report("duplicate-property", f"{each.title} is given twice; {outcome}", each.node)


def _is_handled(name: str) -> bool:
    return name in names.SI_UNITS or name in names.ERRORS or name == "rate coefficient"
