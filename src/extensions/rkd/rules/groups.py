"""Rules on data groups: ids, cells and histories."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from ....runtime.problems import quote
from ....runtime.reading.places import Finding
from ..data import vocabulary as names
from ..data.blocks import Block
from ..data.reporting import error, warning
from ..data.sheet import Sheet


def check_groups(sheet: Sheet) -> Iterator[Finding]:
    seen: set[str] = set()
    for block in sheet.blocks:
        node = block.source
        if node.id in seen:
            yield warning(
                "duplicate-id", f"an earlier group has the id {quote(node.id)}", node, "id"
            )
        elif node.id:
            seen.add(node.id)
        yield from _check_cells(block)
        if block.role == "history":
            yield from _check_history(sheet, block)
        yield from check_coordinate(sheet, block)
    has_volume = any(b.role == "history" and b.column("volume") for b in sheet.blocks)
    for series in sheet.common if has_volume and sheet.type == names.IGNITION else []:
        if series.name == "pressure rise":
            message = "the pressure rise is ignored for points that have a volume history"
            yield warning("rise-with-history", message, series.source)


def _check_cells(block: Block) -> Iterator[Finding]:
    ids = {(column.source.id or "").strip() for column in block.columns} - {""}
    for row, point in enumerate(block.source.data_point):
        held = {cell.xml_name for cell in point.cells}
        if held == ids:
            continue
        omitted = {key for key, series in block.by_id.items() if row in series.omitted}
        if lacking := ids - held - omitted:
            listed = ", ".join(map(quote, sorted(lacking)[:10]))
            yield error("missing-cell", f"the point lacks a cell for {listed}", point)
        for cell in point.cells:
            # Anything but a number is one of the unknown elements that RKD allows.
            if cell.xml_name not in ids and cell.value is not None:
                message = f"no property of this group has the id {quote(cell.xml_name)}"
                yield error("unknown-cell", message, cell)


def check_coordinate(sheet: Sheet, block: Block) -> Iterator[Finding]:
    if block.role == "measured":
        return
    state = block.column(*names.STATES) if sheet.type == names.IGNITION else None
    wanted = "time"
    if sheet.type in (names.OUTLET, names.BURNER_FLAME, names.MICRO_REACTOR):
        state, wanted = block.column("temperature"), "distance"
    if state and not block.column(wanted):
        message = (
            f"the {state.name} in the further group {quote(block.name)} needs a {wanted} column"
        )
        yield error("history-coordinate", message, block.source)


def _check_history(sheet: Sheet, block: Block) -> Iterator[Finding]:
    axis = block.coordinate
    if axis is None or axis.name != "time":
        return
    for row, (before, after) in enumerate(pairwise(axis.values), start=1):
        if before is not None and after is not None and after < before:
            message = f"time runs backwards in the history {quote(block.name)}"
            yield warning("history-order", message, block.source.data_point[row])
            break
    is_machine = names.is_compression_machine(names.apparatus_of(sheet.document))
    traces = [column for column in block.columns if column.name in ("pressure", "volume")]
    kinds = ("reactive", "nonreactive")
    for column in traces:
        node = column.source
        message = f"a {column.name} history needs the kind 'reactive' or 'nonreactive'"
        if node.kind and node.kind not in kinds:
            yield error("history-kind", message, node, "kind")
        elif not node.kind and column.name == "pressure" and is_machine and sheet.version >= (2, 3):
            yield error("history-kind", message, node)
