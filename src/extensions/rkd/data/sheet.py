"""A document's numbers sorted into series and groups. Tables, cases, rules and plots share it."""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from itertools import chain

from ....generated.rkd.classes import (
    Amount,
    Cell,
    DataGroup,
    Experiment,
    ExperimentType,
    Kdetermination,
    Property,
    Xmlinfo,
)
from ....runtime.node import Node
from ....runtime.problems import quote
from ....runtime.reading.places import Finding
from ...units import rkd as units
from . import vocabulary as names
from .attached import attached_uncertainty
from .blocks import Block
from .mixtures import fill_omitted
from .references import attach_errors
from .reporting import error, warning
from .series import Role, Series, mark_placeholders, read_unit, species_of
from .vocabulary import Document


class Sheet:
    """Reads a document once. `notes` are the findings that bear on its numbers."""

    def __init__(self, given: Node) -> None:
        self.document = document = names.checked(given)
        self.type = names.type_of(document)
        self.version = names.version_of(document)
        self.results = names.RESULTS.get(self.type or "", ())
        if self.type and not self.results:
            self.results = _results_of_own_type(document)
        self.notes: list[Finding] = []
        if isinstance(document, Experiment) and self.type:
            written = ExperimentType(document.experiment_type)
            if not written.is_known:
                message = f"the experiment type {quote(str(written))} is read as {self.type!r}"
                self.notes.append(warning("name-spelling", message, document, "experiment_type"))
        holder = None if isinstance(document, Xmlinfo) else document.common_properties
        self.common = [
            s for node in (holder.property if holder else []) for s in self._common(node)
        ]
        self.blocks: list[Block] = []
        seen: Counter[str] = Counter()
        for number, group in enumerate(document.data_group, start=1):
            name = group.id or f"group {number}"
            seen[name] += 1
            unique_name = f"{name} ({seen[name]})" if seen[name] > 1 else name
            self.blocks.append(self._block(group, unique_name))
        self._assign_roles()
        for block in self.blocks:
            self._merge(block)
            fill_omitted(block, self.notes)
        attach_errors(self.blocks, self.common, self.results, self.notes)

    @cached_property
    def measured(self) -> list[Block]:
        """The groups of measured points. The first is the primary one."""
        return [block for block in self.blocks if block.role == "measured"]

    @cached_property
    def has_temperature_profile(self) -> bool:
        return any(
            block.column("temperature") and block.column("distance", "length")
            for block in self.blocks
            if block.role == "history" or self.type in names.COORDINATES
        )

    @cached_property
    def series(self) -> list[Series]:
        return self.common + [column for block in self.blocks for column in block.columns]

    def _common(self, node: Property) -> list[Series]:
        if not node.component:
            series = self._series(node, [node.value], is_common=True)
            _attach(series, 0, node)
            return [series]
        common: list[Series] = []
        for component in node.component:
            links = [component.species_link] if component.species_link else []
            amount = component.amount
            value, text = (amount.value, amount.units) if amount else (None, None)
            series = Series(
                node, amount or component, names.MIXTURE, "mixture", links, species_of(links),
                True, [value], text,
            )  # fmt: skip
            if text is not None:
                self._read_unit(series, units.MOLE_FRACTION)
            if amount:
                _attach(series, 0, amount)
            common.append(series)
        return common

    def _series(self, node: Property, values: list[float | None], *, is_common: bool) -> Series:
        name, links = names.current_name(node.name), node.species_link
        role = self._role(name, is_common)
        species = species_of(links) if links else None
        series = Series(node, node, name, role, links, species, is_common, values, node.units)
        if name in names.OLD_NAMES.values() and name != node.name:
            message = f"the property {quote(str(node.name))} is read as {name!r}"
            self.notes.append(warning("name-spelling", message, node, "name"))
        if name == "rate coefficient":
            self._read_rate_unit(series)
        elif name in names.SI_UNITS:
            if not (name == names.MIXTURE and is_common and node.value is None):
                self._read_unit(series, names.SI_UNITS[name])
        elif role != "error" and node.units:
            series.unit = units.find_unit(node.units)
            series.fits = series.unit is not None
        return series

    def _role(self, name: str, is_common: bool) -> Role:
        if name in names.ERRORS:
            return "error"
        if name == names.MIXTURE:
            return "mixture"
        if name in names.SPECIES_AMOUNTS:
            if self.results and name not in self.results:
                return "mixture"
            return "mixture" if is_common and self.version < (2, 0) else "measured"
        is_profile = name == "temperature" and self.type in names.COORDINATES
        return "measured" if not is_common and (name in self.results or is_profile) else "condition"

    def _read_unit(self, series: Series, wanted: str | None) -> None:
        unit = read_unit(series.unit_text, wanted, series.title, series.node, self.notes)
        series.unit, series.fits = unit

    def _read_rate_unit(self, series: Series) -> None:
        self._read_unit(series, None)
        reactions = self.document.reaction if isinstance(self.document, Kdetermination) else []
        for order in dict.fromkeys(reaction.order for reaction in reactions if reaction.order):
            if series.unit and series.unit.si != units.RATE_BY_ORDER.get(order):
                series.fits = False
                message = f"the unit {series.unit.name!r} does not fit the order {order}"
                self.notes.append(error("unit-mismatch", message, series.node, "units"))

    def _block(self, group: DataGroup, name: str) -> Block:
        size = len(group.data_point)
        columns = [self._series(node, [None] * size, is_common=False) for node in group.property]
        by_id: dict[str, Series] = {}
        shared: set[str] = set()
        for column in columns:
            key = (column.source.id or "").strip()
            if key and by_id.setdefault(key, column) is not column:
                shared.add(key)
                message = f"two properties have the id {quote(key)}, so its cells fit neither"
                self.notes.append(error("duplicate-id", message, column.node, "id"))
        by_id = {key: column for key, column in by_id.items() if key not in shared}
        is_regular = _fill_at_once(group, by_id)
        if not is_regular:
            self._fill(group, by_id)
        for column in columns:
            if column.role == "measured" and column.name in (*names.SPECIES_AMOUNTS, "temperature"):
                mark_placeholders(column, self.notes)
        return Block(group, name, columns, by_id, is_regular)

    def _fill(self, group: DataGroup, by_id: dict[str, Series]) -> None:
        for row, point in enumerate(group.data_point):
            for cell in point.cells:
                if (owner := by_id.get(cell.xml_name)) is None:
                    continue
                if owner.values[row] is not None:
                    message = f"point {row + 1} has two cells {quote(cell.xml_name)}"
                    self.notes.append(error("duplicate-cell", f"{message}; the first counts", cell))
                    continue
                owner.values[row] = cell.value
                if cell.xml_extras:
                    _attach(owner, row, cell)
                if cell.kind and owner.name == names.DEVIATION:
                    owner.set_kind(row, cell.kind)

    def _assign_roles(self) -> None:
        for block in self.blocks:
            if block.column(*self.results):
                block.role = "measured"
            elif block.coordinate and block.column(*names.STATES):
                block.role = "history"
        # A file that lacks its results still has a primary group.
        has_results = any(block.role == "measured" for block in self.blocks)
        if self.blocks and not has_results and not isinstance(self.document, Xmlinfo):
            self.blocks[0].role = "measured"

    def _merge(self, block: Block) -> None:
        """A column is more specific than a common property, and the first of two counts."""
        own = block.columns if block.role == "measured" else []
        for series in (*own, *self.common):
            if series.role == "condition":
                block.conditions.setdefault(series.name, series)
        varied = [series for series in own if series.role == "mixture"]
        replaced = {(series.source.stream_name, series.species) for series in varied}
        first: dict[str | None, Property] = {}
        for series in self.common:
            node, stream = series.source, series.source.stream_name
            repeats = bool(node.component) and first.setdefault(stream, node) is not node
            if (
                series.role == "mixture"
                and not repeats
                and (stream, series.species) not in replaced
            ):
                block.mixture.append(series)
        block.mixture += varied


def _fill_at_once(group: DataGroup, by_id: dict[str, Series]) -> bool:
    """For the usual group, in which each point has a plain cell for each column, in order."""
    rows = [point.cells for point in group.data_point]
    cells = list(chain.from_iterable(rows))
    plain = [cell.xml_name for cell in cells if cell.xml_extras is None and cell.kind is None]
    if set(map(len, rows)) != {len(by_id)} or plain != list(by_id) * len(rows):
        return False
    values: list[float | None] = [cell.value for cell in cells]
    for offset, series in enumerate(by_id.values()):
        series.values = values[offset :: len(by_id)]
    return True


def _results_of_own_type(document: Document) -> tuple[str, ...]:
    """A type from a user's schema measures the properties that it adds, or else any usual ones."""
    columns = [node.name for group in document.data_group for node in group.property]
    added = tuple(str(name) for name in columns if names.is_added(name))
    usual = (results for results in names.RESULTS.values() if set(results) & set(columns))
    return added or next(usual, ())


def _attach(series: Series, point: int, node: Amount | Cell | Property) -> None:
    if (size := attached_uncertainty(node)) is not None:
        series.attached[point] = size
