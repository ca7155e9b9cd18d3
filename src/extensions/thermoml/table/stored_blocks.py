"""The blocks of equilibria, rebuilt from the rows of a default table.

The rows do not say that a compound is a polymer, that a block has an auxiliary substance, or
which solvent a condition names. Their `mole_fractions` were solved with all that known, so a
rebuilt block is trusted only as far as it gives the same.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ....generated.thermoml import classes
from ...units.thermoml import UNITS, NamedUnit
from ..data import densities
from ..data.blocks import DIRECT, Block, Column
from ..data.composition import MOLE_FRACTION, Composition
from ..data.phase_equilibria.kinds import Kind, is_equilibrium_value
from ..data.points import Layout, Sparse, values_of
from ..data.substances import Phase, Substance
from .columns import SEPARATOR, SOURCE
from .systems import Member, System, distinct, pc, systems

_DESCRIPTION = (
    *("property", "unit", "compound", "phase", "phases", "solvent"),
    *("presentation", "method", "origin"),
)
_STATE = {
    "Temperature": ("K", "temperature_K", "temperature_uncertainty_K"),
    "Pressure": ("kPa", "pressure_kPa", "pressure_uncertainty_kPa"),
}
_CELLS = (
    *("point", "value", "standard_uncertainty", "mole_fractions"),
    *("conditions", "condition_uncertainties"),
    *(name for _, *names in _STATE.values() for name in names),
)
_FLUID = "Fluid (supercritical or subcritical phases)"

Row = dict[str, Any]


@dataclass(slots=True)
class StoredFile:
    """The blocks of one source file."""

    source: str | None
    doi: str | None
    blocks: list[Block] = field(default_factory=list[Block])
    unsure_blocks: list[Block] = field(default_factory=list[Block])
    """Those whose mole fractions may depend on something that the table does not hold."""
    rows: dict[Column, dict[int, int]] = field(default_factory=dict[Column, dict[int, int]])
    """For each property, the table's row at each point."""


def stored_files(
    values: pa.Table, kind: Kind, wanted: NDArray[np.bool_] | None = None
) -> Iterator[StoredFile]:
    """The blocks that a kind covers, file by file; with `wanted`, those with such a row."""
    positions = np.flatnonzero(covered_rows(values, kind, with_densities=True))
    if not len(positions):
        return
    rows = values.take(positions)
    files, file_at = distinct(rows, (SOURCE, "doi"))
    descriptions, description_at = distinct(rows, _DESCRIPTION)
    distinct_systems, system_at = systems(rows)
    cells = rows.select([name for name in _CELLS if name in rows.column_names])

    blocks: defaultdict[int, defaultdict[tuple[int, int], list[int]]]
    blocks = defaultdict(lambda: defaultdict(list))
    datasets = rows["dataset"].to_numpy().tolist()
    places = zip(file_at.tolist(), datasets, system_at.tolist(), strict=True)
    for number, (file, dataset, system) in enumerate(places):
        blocks[file][dataset, system].append(number)
    for file, of_file in blocks.items():
        builder = _Builder(StoredFile(files[file][SOURCE], files[file]["doi"]), kind)
        for (dataset, system), at in sorted(of_file.items()):
            if wanted is None or wanted[positions[at]].any():
                block_rows = cells.take(at).to_pylist()
                for row, number in zip(block_rows, at, strict=True):
                    row["description"] = descriptions[description_at[number]]
                    row["row"] = int(positions[number])
                builder.add(dataset, distinct_systems[system], block_rows)
        yield builder.finish()


def covered_rows(
    values: pa.Table, kind: Kind, *, with_densities: bool = False
) -> NDArray[np.bool_]:
    """Which rows are temperatures, pressures or compositions of this sort of equilibrium."""
    if not values.num_rows:
        return np.zeros(0, np.bool_)
    counts = pc.list_value_length(values["components"]).fill_null(0)
    topics, indices = distinct(
        values.append_column("count", counts),
        ("property", "unit", "presentation", "phases", "count"),
    )

    def is_covered(row: Row) -> bool:
        if row["presentation"] not in (None, DIRECT):
            return False
        quantity = row["property"], row["unit"]
        is_density = with_densities and quantity in densities.DENSITIES
        names = [_phase_name(text) for text in row["phases"] or ()]
        return (is_density or is_equilibrium_value(*quantity)) and kind.covers(names, row["count"])

    return np.array(list(map(is_covered, topics)), np.bool_)[indices]


def _phase_name(text: str) -> str:
    return _FLUID if text.startswith(_FLUID) else text.partition(" (")[0]


class _Rebuilt(NamedTuple):
    block: Block
    differs: bool
    """Whether it gives other mole fractions than the table has."""
    confirmed: set[Phase]
    """The phases whose mole fractions the table has."""


class _Builder:
    def __init__(self, file: StoredFile, kind: Kind) -> None:
        self._file, self._kind = file, kind
        self._substances: dict[Member, Substance] = {}
        self._rebuilt: list[_Rebuilt] = []

    def add(self, dataset: int, system: System, rows: Sequence[Row]) -> None:
        components = tuple(map(self._substance, system))
        names = _Names(components, rows[0]["description"]["phases"])
        size = max(row["point"] for row in rows)
        properties = _properties(rows, names, size)
        node = classes.PureOrMixtureData(
            component=[],
            property=[],
            phase_id=[],
            num_values=[classes.NumValues(property_value=[])] * size,
        )
        block = Block(
            position=dataset,
            node=node,
            components=components,
            auxiliaries=(),
            phases=names.phases,
            reaction=None,
            properties=list(properties),
            variables=_variables(rows, names, size),
            constraints=[],
            property_values=Layout([], None, [], []),
        )
        for column, at_points in properties.items():
            self._file.rows[column] = {index: row["row"] for index, row in at_points.items()}
        self._rebuilt.append(_compared(block, properties))

    def finish(self) -> StoredFile:
        doubted = {frozenset(each.block.components) for each in self._rebuilt if each.differs}
        for each in self._rebuilt:
            is_doubted = frozenset(each.block.components) in doubted
            is_unsure = each.differs or self._rests_on_the_unknown(each, is_doubted)
            is_refused = self._kind.refusal(each.block) is not None
            blocks = self._file.unsure_blocks if is_unsure and not is_refused else self._file.blocks
            blocks.append(each.block)
        return self._file

    def _rests_on_the_unknown(self, rebuilt: _Rebuilt, is_doubted: bool) -> bool:
        """Whether a phase that the table cannot confirm needs a doubted mass or solvent."""
        block = rebuilt.block
        lacks_solvent = len(block.components) > 2 and not any(c.solvent for c in block.properties)
        if not (is_doubted or lacks_solvent):
            return False
        composition = Composition(block)
        for phase in (self._kind.shown_phases(block) or {}).values():
            if phase in rebuilt.confirmed:
                continue
            measures = {each.measure for each in self._kind.statements(composition, phase)}
            if is_doubted and measures - {MOLE_FRACTION}:
                return True
            if lacks_solvent and any(measure.base != "phase" for measure in measures):
                return True
        return False

    def _substance(self, member: Member) -> Substance:
        if member not in self._substances:
            self._substances[member] = Substance(
                member.name,
                member.formula,
                member.cas_number,
                member.inchi,
                member.inchikey,
                smiles=member.smiles,
                looked_up=tuple(member.looked_up.split(SEPARATOR)) if member.looked_up else (),
                synonyms=tuple(member.names[1:]),
            )
        return self._substances[member]


class _Names:
    """The compounds and phases of one block, by the text that a table has for them."""

    def __init__(self, components: Sequence[Substance], phases: Iterable[str]) -> None:
        counts = Counter(each.name for each in components)
        self._compounds = {each.name: each for each in components if counts[each.name] == 1}
        self.phases = tuple(map(self._phase, phases))

    def compound(self, name: str | None) -> Substance | None:
        """A name that fits no component, or two, stands for a stranger to the block."""
        return None if name is None else self._compounds.setdefault(name, Substance(name))

    def phases_of(self, text: str | None) -> tuple[Phase, ...]:
        if text is None:
            return ()
        is_one = " + " not in text or text in map(str, self.phases)
        return tuple(map(self._phase, [text] if is_one else text.split(" + ")))

    def _phase(self, text: str) -> Phase:
        name = _phase_name(text)
        details = text[len(name) :].removeprefix(" (").removesuffix(")")
        for compound in sorted(self._compounds, key=len, reverse=True):
            if details == compound or details.startswith(f"{compound}, "):
                description = details[len(compound) :].removeprefix(", ")
                return Phase(name, self._compounds[compound], description or None)
        return Phase(name, None, details or None)


def _unit(text: str | None) -> NamedUnit:
    return UNITS.get(text) or NamedUnit(text)


def _properties(rows: Sequence[Row], names: _Names, size: int) -> dict[Column, dict[int, Row]]:
    """Each with its row at each point. Rows of one point that read alike are of two properties."""
    by_property: defaultdict[tuple[int, int], dict[int, Row]] = defaultdict(dict)
    repeats: Counter[tuple[int, int]] = Counter()
    for row in rows:
        description, index = id(row["description"]), row["point"] - 1
        by_property[description, repeats[description, index]][index] = row
        repeats[description, index] += 1
    properties = {}
    for number, at_points in enumerate(by_property.values(), 1):
        described = next(iter(at_points.values()))["description"]
        cells = Sparse(size, {index: _property_value(row) for index, row in at_points.items()})
        column = Column(
            "property",
            number,
            None,
            described["property"],
            _unit(described["unit"]),
            names.compound(described["compound"]),
            names.phases_of(described["phase"]),
            tuple(filter(None, map(names.compound, described["solvent"] or ()))),
            described["presentation"],
            described["method"],
            described["origin"],
            cells=cells,
            values=values_of(cells, lambda cell: cell.n_prop_value),
        )
        properties[column] = at_points
    return properties


def _property_value(row: Row) -> classes.PropertyValue:
    cell = classes.PropertyValue(n_prop_number=1, n_prop_value=row["value"])
    if (size := row["standard_uncertainty"]) is not None:
        cell.prop_uncertainty = [
            classes.PropUncertainty(n_uncert_assess_num=1, n_std_uncert_value=size)
        ]
    return cell


def _variables(rows: Sequence[Row], names: _Names, size: int) -> list[Column]:
    """The constraints too. All rows of a point repeat them, so its first one is read."""
    cells: defaultdict[Hashable, dict[int, classes.VariableValue]] = defaultdict(dict)
    labels: dict[Hashable, Row] = {}
    key: Hashable
    for index, row in {row["point"] - 1: row for row in reversed(rows)}.items():
        for place, (label, value, uncertainty) in enumerate(_conditions(row)):
            key = place, label["name"], label["compound"], label["phase"]
            labels.setdefault(key, label)
            if value is not None:
                cells[key][index] = _variable_value(value, uncertainty)
    variables = []
    for number, (key, label) in enumerate(labels.items(), 1):
        column = Column("variable", number, None, label["name"], _unit(label["unit"]))
        column.compound = names.compound(label["compound"])
        column.phases = names.phases_of(label["phase"])
        column.cells = Sparse(size, dict(sorted(cells[key].items())))
        column.values = values_of(column.cells, lambda cell: cell.n_var_value)
        variables.append(column)
    return variables


def _conditions(row: Row) -> Iterator[tuple[Row, float | None, float | None]]:
    """Each one's label, value and uncertainty."""
    for name, (unit, value, uncertainty) in _STATE.items():
        label = {"name": name, "unit": unit, "compound": None, "phase": None}
        yield label, row[value], row.get(uncertainty)
    conditions = row["conditions"] or ()
    sizes = row.get("condition_uncertainties") or [None] * len(conditions)
    for condition, size in zip(conditions, sizes, strict=True):
        yield condition, condition["value"], size


def _variable_value(value: float, size: float | None) -> classes.VariableValue:
    cell = classes.VariableValue(n_var_number=1, n_var_value=value, n_var_digits=0)
    if size is not None:
        cell.var_uncertainty = [
            classes.VarUncertainty(n_uncert_assess_num=1, n_std_uncert_value=size)
        ]
    return cell


def _compared(block: Block, properties: dict[Column, dict[int, Row]]) -> _Rebuilt:
    composition = Composition(block)
    confirmed: set[Phase] = set()
    for column, at_points in properties.items():
        solved = composition.of(column)
        for index, row in at_points.items():
            if not _is_same(solved[index], row["mole_fractions"]):
                return _Rebuilt(block, True, set())
            if solved[index]:
                confirmed.update(column.phases)
    return _Rebuilt(block, False, confirmed)


def _is_same(solved: Sequence[float] | None, stored: Sequence[float] | None) -> bool:
    if not (solved and stored):
        return not (solved or stored)
    pairs = zip(solved, stored, strict=False)
    return all(math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-14) for one, other in pairs)
