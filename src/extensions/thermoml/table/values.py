"""The default table: one row for each PropertyValue."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate, chain, repeat
from operator import attrgetter
from typing import Any

import pyarrow as pa

from ....generated.thermoml.classes import DataReport, PropertyValue
from ..data.assessments import Assessments, warn_of_negative
from ..data.blocks import Block, Column
from ..data.composition import Composition
from ..data.conditions import conditions
from ..data.equilibria import Point, Symbol, binary_points
from ..data.fields import text
from ..data.molar_masses import warn_of_doubtful_formulas
from ..data.resolution import Resolution
from ..data.state_uncertainties import condition_uncertainties, state_uncertainties
from ..data.substances import Completion, Substance
from .columns import CONDITION, FLOAT, LABEL, SEPARATOR, VALUES

_TYPES: dict[str, Any] = dict(zip(VALUES.names, VALUES.types, strict=True))
_INDEX = pa.int32()
_READINGS: dict[Symbol, tuple[str, str]] = {
    "T": ("temperature_K", "temperature_uncertainty_K"),
    "p": ("pressure_kPa", "pressure_uncertainty_kPa"),
    "x": ("x_1", "x_1_uncertainty"),
    "y": ("y_1", "y_1_uncertainty"),
}


def values_table(report: DataReport, complete: Completion | None = None) -> pa.Table:
    resolution = Resolution(report, complete)
    rows = _Rows(text(report.citation and report.citation.s_doi))
    for point in binary_points(resolution.blocks):
        rows.note(point)
    for block in resolution.blocks:
        rows.add(block)
    resolution.warn()
    warn_of_doubtful_formulas(resolution.blocks)
    return rows.finish()


class _Repeated:
    """Columns with few distinct rows: each is converted once, and then repeated by index."""

    def __init__(self) -> None:
        self.rows: list[Mapping[str, object]] = []

    def add(self, row: Mapping[str, object]) -> int:
        self.rows.append(row)
        return len(self.rows) - 1

    def arrays(self, indices: Sequence[int]) -> dict[str, Any]:
        """Without the columns that are null throughout."""
        rows = self.rows
        names = tuple([n for n in rows[0] if any(row[n] is not None for row in rows)])
        structs: Any = pa.array(rows, _struct(names)).take(pa.array(indices, _INDEX))
        return dict(zip(names, structs.flatten(), strict=True))


@lru_cache(maxsize=256)
def _struct(names: tuple[str, ...]) -> pa.StructType:
    return pa.struct([VALUES.field(name) for name in names])


class _Rows:
    """Python lists for a whole report, since each Arrow array has a fixed cost."""

    def __init__(self, doi: str | None) -> None:
        self.doi = doi
        self.descriptions, self.systems = _Repeated(), _Repeated()
        self.labels: list[dict[str, object]] = []
        self.system_at: dict[tuple[Substance, ...], int] = {}
        self.equilibria: dict[Column, dict[int, object]] = {}
        self.gathered: defaultdict[str, list[Any]] = defaultdict(list)
        """For each row, by name: a column's cell, or what `finish` makes columns of."""

    def note(self, point: Point) -> None:
        """Before the blocks are added: the rows of its properties will carry this point."""
        cell = _vle_point(point)
        for column in point.measured:
            self.equilibria.setdefault(column, {}).setdefault(point.index, cell)

    def add(self, block: Block) -> None:
        cells, places = block.property_values.cells, block.property_values.places
        if not cells:
            return
        composition = Composition(block)
        if (system := self.system_at.get(block.components)) is None:
            system = self.system_at[block.components] = self.systems.add(_system(block.components))
        self.gathered["system"] += repeat(system, len(cells))
        if places is None:
            for name, held in self._part(block, composition, block.properties[0], cells).items():
                self.gathered[name] += held
            return
        # Each property's rows are made together, and then put back into the document's order.
        own: defaultdict[int, dict[int, int]] = defaultdict(dict)
        for row, (point, column) in enumerate(places):
            own[column][row] = point
        start = len(self.gathered["cell"])
        for column, points in own.items():
            held_cells, at = [cells[row] for row in points], list(points.values())
            part = self._part(block, composition, block.properties[column], held_cells, at)
            for name, held in part.items():
                gathered = self.gathered[name]
                gathered += repeat(None, start + len(cells) - len(gathered))
                for row, entry in zip(points, held, strict=True):
                    gathered[start + row] = entry

    def _part(
        self,
        block: Block,
        composition: Composition,
        column: Column,
        cells: Sequence[PropertyValue],
        points: Sequence[int] | None = None,
    ) -> dict[str, Any]:
        """The rows of one property: at these points, or at all."""
        size, at = len(cells), points or range(len(cells))
        temperature, pressure, others = conditions(block, column, points)
        labels = range(len(self.labels), len(self.labels) + len(others))
        self.labels += map(_label, others)
        fractions, amounts = composition.of(column), Assessments(column).all_preferred(cells)
        return {
            "cell": cells,
            "standard_uncertainty": amounts.standard,
            "expanded_uncertainty": amounts.expanded,
            "standard_uncertainty_derived": amounts.derived,
            "asymmetric_uncertainty": amounts.sides,
            "coverage_factor": amounts.coverage_factor,
            "level_of_confidence": amounts.level,
            "uncertainty_combined": amounts.combined,
            "was_negative": amounts.was_negative,
            "description": repeat(self.descriptions.add(self._describe(block, column)), size),
            "labels": repeat(labels, size),
            "settings": list(zip(*[each.values for each in others], strict=True)) or [()] * size,
            "point": [point + 1 for point in points] if points else range(1, size + 1),
            "temperature_K": temperature,
            "pressure_kPa": pressure,
            "temperature_uncertainty_K": state_uncertainties(block, "Temperature", at),
            "pressure_uncertainty_kPa": state_uncertainties(block, "Pressure", at),
            "condition_uncertainties": condition_uncertainties(others, at),
            "mole_fractions": [fractions[point] for point in points] if points else fractions,
            "vle_point": (
                map(self.equilibria[column].get, at) if column in self.equilibria else [None] * size
            ),
        }

    def _describe(self, block: Block, column: Column) -> dict[str, object]:
        return {
            "dataset": block.position,
            "property": column.name,
            "unit": column.unit.text,
            "compound": column.compound and column.compound.name,
            "phase": _phase(column),
            "phases": list(map(str, block.phases)),
            "solvent": [each.name for each in column.solvent],
            "presentation": column.presentation,
            "reference_state": text(getattr(column.node, "e_ref_state_type", None)),
            "reference_phase": text(column.reference_phase),
            "standard_state": text(getattr(column.node, "e_standard_state", None)),
            "method": column.method,
            "origin": column.origin,
            "reaction": block.reaction and block.reaction.equation,
            "doi": self.doi,
        }

    def finish(self) -> pa.Table:
        gathered = self.gathered
        if not (size := len(gathered["cell"])):
            return VALUES.empty_table()
        self._warn()
        lists = {name: held for name, held in gathered.items() if name in _TYPES}
        arrays = {
            name: pa.array(held, _TYPES[name])
            for name, held in chain(lists.items(), self._of_cells())
            if held[0] is not None or held.count(None) < size
        }
        arrays |= self.descriptions.arrays(gathered["description"])
        arrays |= self.systems.arrays(gathered["system"])
        arrays["conditions"] = self._conditions()
        columns = [arrays[n] if n in arrays else pa.nulls(size, t) for n, t in _TYPES.items()]
        return pa.Table.from_arrays(columns, schema=VALUES)

    def _of_cells(self) -> Iterator[tuple[str, Sequence[Any]]]:
        cells = self.gathered["cell"]
        yield "value", list(map(attrgetter("n_prop_value"), cells))
        if any(limits := list(map(attrgetter("prop_limit"), cells))):
            yield "lower_limit", [each and each.n_prop_lower_limit_value for each in limits]
            yield "upper_limit", [each and each.n_prop_upper_limit_value for each in limits]

    def _warn(self) -> None:
        if True in (signs := self.gathered["was_negative"]):
            first = self.descriptions.rows[self.gathered["description"][signs.index(True)]]
            warn_of_negative(signs.count(True), f"first in data set {first['dataset']}")

    def _conditions(self) -> Any:
        labels, settings = self.gathered["labels"], self.gathered["settings"]
        named: Any = pa.array(self.labels, LABEL)
        fields = named.take(pa.array(list(chain.from_iterable(labels)), _INDEX)).flatten()
        fields.append(pa.array(list(chain.from_iterable(settings)), FLOAT))
        return pa.ListArray.from_arrays(
            pa.array(list(accumulate(map(len, labels), initial=0)), _INDEX),
            pa.StructArray.from_arrays(fields, fields=list(CONDITION)),
        )


def _system(components: Sequence[Substance]) -> dict[str, object]:
    synonyms = [SEPARATOR.join(each.synonyms) or None for each in components]
    looked_up = [SEPARATOR.join(each.looked_up) or None for each in components]
    return {
        "components": [each.name for each in components],
        "formulas": [each.formula for each in components],
        "cas_numbers": [each.cas_number for each in components],
        "inchis": [each.inchi for each in components],
        "inchikeys": [each.inchikey for each in components],
        "smiles": [each.smiles for each in components],
        "synonyms": synonyms if any(synonyms) else None,
        "looked_up": looked_up if any(looked_up) else None,
    }


def _label(column: Column) -> dict[str, object]:
    compound = column.compound and column.compound.name
    return {
        "name": column.name,
        "unit": column.unit.text,
        "compound": compound,
        "phase": _phase(column),
    }


def _phase(column: Column) -> str | None:
    return " + ".join(map(str, column.phases)) or None


def _vle_point(point: Point) -> dict[str, object]:
    """The same for the rows of both blocks that make up a point."""
    places = sorted(
        (each.block.position, each.index + 1) for each in (point, point.partner) if each
    )
    cell: dict[str, object] = {"component_1": point.components[0].name}
    cell["ambiguous"] = point.is_ambiguous
    for prefix, (dataset, number) in zip(("", "joined_"), places, strict=False):
        cell |= {f"{prefix}dataset": dataset, f"{prefix}point": number}
    for symbol, reading in point.readings.items():
        name, uncertainty = _READINGS[symbol]
        cell |= {name: reading.value, uncertainty: reading.uncertainty}
    return cell
