"""The mole fractions of a property's phase, from however the file states the composition.

Each statement is linear in the amounts n: what it counts of one compound equals its value
times what it counts of a base. The mass fraction w of compound 1, say, gives
M1 n1 = w (M1 n1 + M2 n2 + ...). With the amounts summing to one, N - 1 statements fix N compounds.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, islice, product
from typing import Literal, NamedTuple, TypeAlias

from . import densities
from .blocks import Basis, Block, Column, Values
from .points import Sparse, stated
from .substances import Phase

Fractions: TypeAlias = list[Sequence[float] | None]

ROUNDING = 2e-3
"""How far rounded fractions may miss a sum of one, or each other."""

_MOST_SOLVED_COMPONENTS = 30
_MOST_SUBSETS = 32


class Measure(NamedTuple):
    counts: Basis
    per: Basis
    base: Literal["phase", "solvent", "rest of solvent"]
    in_solvent: bool = False
    """Whether the compound is part of the solvent, not a solute."""


MOLE_FRACTION = Measure("mol", "mol", "phase")
MASS_FRACTION = Measure("kg", "kg", "phase")
_SPECIAL_POINTS = ("Azeotropic", "Eutectic", "Monotectic", "Lower consolute", "Upper consolute")
_BINARY = "ratio of component to other component of binary solvent"

MEASURES = {
    "Mole fraction": MOLE_FRACTION,
    "Mass fraction": MASS_FRACTION,
    "Mole fraction in LLG critical state": MOLE_FRACTION,
    "Mass fraction in LLG critical state": MASS_FRACTION,
    **{f"{point} composition: mole fraction": MOLE_FRACTION for point in _SPECIAL_POINTS},
    **{f"{point} composition: mass fraction": MASS_FRACTION for point in _SPECIAL_POINTS},
    "Ratio of amount of solute to mass of solution": Measure("mol", "kg", "phase"),
    "Molality": Measure("mol", "kg", "solvent"),
    "Amount ratio of solute to solvent": Measure("mol", "mol", "solvent"),
    "Mass ratio of solute to solvent": Measure("kg", "kg", "solvent"),
    "Solvent: Mole fraction": Measure("mol", "mol", "solvent", True),
    "Solvent: Mass fraction": Measure("kg", "kg", "solvent", True),
    "Solvent: Ratio of amount of component to mass of solvent": Measure(
        "mol", "kg", "solvent", True
    ),
    "Solvent: Molality": Measure("mol", "kg", "rest of solvent", True),
    f"Solvent: Amount {_BINARY}": Measure("mol", "mol", "rest of solvent", True),
    f"Solvent: Mass {_BINARY}": Measure("kg", "kg", "rest of solvent", True),
}
"""Those by volume are in `densities`."""

_OF_SOLUTIONS = (
    *("Molality", "Amount concentration", "Amount ratio", "Mass ratio", "Volume ratio", "Ratio of"),
    *("Initial", "Final", "Solvent", "Ionic strength", "pH", "pC"),
)


class Statement(NamedTuple):
    component: int
    measure: Measure
    column: Column
    values: Values
    """In the terms of `measure`: a molarity has been divided by the density."""


class Composition:
    """The mole fractions in a block's phases. All properties of one phase share the work."""

    def __init__(self, block: Block) -> None:
        self._block = block
        self._phases = [phase for phase in block.phases if phase.name != "Air at 1 atmosphere"]
        self._columns = block.variables + block.constraints + block.properties
        self._solvents = {frozenset(each.solvent) for each in self._columns if each.solvent}
        self._stating = [each for each in self._columns if each.compound and each.is_direct]
        self._known: dict[object, Fractions] = {}

    def of(self, column: Column) -> Fractions:
        """At each point, in the order of the components; None where they do not follow."""
        key = column.phases, column.unit.text in ("K", "kPa")
        if (fractions := self._known.get(key)) is None:
            fractions = self._known[key] = self._fractions(*key) or [None] * self._block.size
        return fractions

    def statements(
        self, own: Sequence[Phase], adopted: tuple[str, ...] = ()
    ) -> list[Statement] | None:
        """What the block says of a phase's composition; None if that cannot be used.

        Quantities whose names start with one of `adopted` count under whichever phase they stand.
        """
        block, components = self._block, self._block.components
        members = set(components)
        if block.reaction or not members or len(members) < len(components) or _is_diluted(block):
            return None
        if not all(solvent <= members for solvent in self._solvents):
            return None
        stated, by_volume = [], []
        for column in self._stating:
            compound, measure = column.compound, MEASURES.get(column.name or "")
            is_adopted = (column.name or "").startswith(adopted)
            if not (compound and (is_adopted or _is_in(column, own, self._phases))):
                continue
            if measure and compound not in members:
                return None
            if measure and (measure.counts == measure.per or column.unit.text == "mol/kg"):
                stated.append(Statement(components.index(compound), measure, column, column.values))
            elif column.name in densities.BY_VOLUME and compound in members:
                by_volume.append(column)
        # A molarity that is filed under a part of the solvent would make the solute the rest.
        of_solvent = {components[each.component] for each in stated if each.measure.in_solvent}
        of_solvent = of_solvent.union(*self._solvents)
        by_volume = [each for each in by_volume if each.compound not in of_solvent]
        # A measured density is less exact than a weighing, so it only fills a gap.
        if by_volume and len(stated) < len(components) - 1:
            stated += self._per_density(by_volume, own)
        if len(stated) < len(components) - 1:
            stated += self._per_density_of_solvent(own)
        return stated

    def solve(self, statements: Sequence[Statement]) -> Fractions | None:
        count = len(self._block.components)
        statements = _packed(statements, self._block.size)
        if all(statement.measure is MOLE_FRACTION for statement in statements):
            return _completed(statements, count)
        if count - 1 <= len(statements) and count <= _MOST_SOLVED_COMPONENTS:
            return _solved(self._block, statements, self._solvent(statements))
        return None

    def _fractions(self, phases: Sequence[Phase], is_state: bool) -> Fractions | None:
        block, own = self._block, phases or self._phases
        count = len(block.components)
        if (count > 1 and len(own) > 1) or (count == 1 and _is_solute(block, own)):
            return None
        if (statements := self.statements(own)) is None:
            return None
        if count > 1 and own and (pure := _pure_component(block, own[0])) is not None:
            # NIST files what belongs to a whole equilibrium, such as the temperature and
            # composition of a eutectic, under one of its pure phases. Those are no data on the
            # pure compound.
            if statements or (len(self._phases) > 1 and is_state):
                return None
            return [[float(at == pure) for at in range(count)]] * block.size
        if not statements:
            return [(1.0,)] * block.size if count == 1 else None
        return self.solve(statements)

    def _per_density(self, columns: Sequence[Column], own: Sequence[Phase]) -> Iterator[Statement]:
        stating = filter(densities.is_density, self._columns)
        known = densities.at_points(
            self._block, [each for each in stating if _is_in(each, own, self._phases)]
        )
        for column, (per, density) in product(columns, known.items()):
            unit, counts, factor = densities.BY_VOLUME[column.name or ""]
            if column.compound and column.unit.text == unit:
                pairs = ((point, value, density[point]) for point, value in stated(column.values))
                values = {point: value * factor / by for point, value, by in pairs if by}
                component = self._block.components.index(column.compound)
                measure = Measure(counts, per, "phase")
                yield Statement(component, measure, column, Sparse(self._block.size, values))

    def _per_density_of_solvent(self, own: Sequence[Phase]) -> Iterator[Statement]:
        block = self._block
        for column in self._stating:
            is_molarity = (column.name, column.unit.text) == (densities.SOLVENT_MOLARITY, "mol/dm3")
            compound = column.compound if _is_in(column, own, self._phases) else None
            if is_molarity and compound and compound in column.solvent:
                for per, values in densities.per_solvent(block, column).items():
                    measure = Measure("mol", per, "solvent", True)
                    component = block.components.index(compound)
                    yield Statement(component, measure, column, Sparse(block.size, values))

    def _solvent(self, statements: Sequence[Statement]) -> set[int]:
        """For statements that name none: the block's, which NIST puts on the property."""
        components = self._block.components
        if self._solvents:
            first, *others = self._solvents
            return set() if others else set(map(components.index, first))
        # With no solvent named it is all but the solutes, if it is plain which those are.
        solutes = [each for each in statements if not each.measure.in_solvent]
        dissolved = {each.component for each in solutes}
        if len(dissolved) > 1 and any(each.measure.base == "phase" for each in solutes):
            return set()
        return set(range(len(components))) - dissolved


def _packed(statements: Sequence[Statement], size: int) -> list[Statement]:
    """As few as can hold the values, where many of one kind each have a few of the points."""
    packed: list[Statement] = []
    layers: dict[object, list[dict[int, float]]] = {}
    depths: Counter[object] = Counter()
    for statement in statements:
        if not isinstance(statement.values, Sparse):
            packed.append(statement)
            continue
        kind = statement.component, statement.measure, statement.column.solvent
        own = layers.setdefault(kind, [])
        for point, value in stated(statement.values):
            if depths[kind, point] == len(own):
                own.append({})
                packed.append(statement._replace(values=Sparse(size, own[-1])))
            own[depths[kind, point]][point] = value
            depths[kind, point] += 1
    return packed or list(statements[:1])


def _is_diluted(block: Block) -> bool:
    """Whether something that is no component may share the phases."""
    auxiliaries = block.node.auxiliary_substance
    return bool(auxiliaries) and any(each.e_function != "Inert" for each in auxiliaries)


def _is_solute(block: Block, own: Sequence[Phase]) -> bool:
    """Whether a block's only component is dissolved in something that it does not name."""
    names = (column.name or "" for column in block.variables + block.constraints)
    return any(phase.name.startswith("Solution") for phase in own) or any(
        name.startswith(_OF_SOLUTIONS) for name in names
    )


def _is_in(column: Column, own: Sequence[Phase], phases: Sequence[Phase]) -> bool:
    if not column.phases or not own:
        return len(phases) <= 1
    if len(column.phases) > 1 or not column.phases[0].may_be(own[0]):
        return False
    return column.phases[0] == own[0] or sum(phase.name == own[0].name for phase in phases) <= 1


def _pure_component(block: Block, phase: Phase) -> int | None:
    if "intercomponent" in phase.name:
        return None
    compound = phase.compound
    if compound is None:
        listed = [each for each in block.phases if each.may_be(phase)]
        compound = listed[0].compound if len(listed) == 1 else None
    return block.components.index(compound) if compound in block.components else None


def _completed(statements: Sequence[Statement], count: int) -> Fractions:
    """Mole fractions as they stand, with the one that is left out."""
    if count == 2 and len(statements) == 1:
        values = statements[0].values
        if statements[0].component == 0:
            return [(x, 1 - x) if x is not None and 0 <= x <= 1 else None for x in values]
        return [(1 - x, x) if x is not None and 0 <= x <= 1 else None for x in values]
    places = [statement.component for statement in statements]
    points = zip(*(statement.values for statement in statements), strict=True)
    return [_complete(places, values, count) for values in points]


def _complete(places: list[int], values: Sequence[float | None], count: int) -> list[float] | None:
    known: dict[int, float] = {}
    for place, x in zip(places, values, strict=True):
        if x is not None and not (0 <= x <= 1 and abs(known.setdefault(place, x) - x) <= ROUNDING):
            return None
    rest = 1 - sum(known.values())
    missing = count - len(known)
    if rest < -ROUNDING or (missing != 1 and rest > (1e-12 if missing else ROUNDING)):
        return None
    rest = rest if rest > 1e-15 else 0.0
    return [known.get(place, rest) for place in range(count)]


def _solved(block: Block, statements: Sequence[Statement], solvent: set[int]) -> Fractions:
    masses = [(each.molar_mass or math.nan) / 1000 for each in block.components]
    weights = {"mol": [1.0] * len(masses), "kg": masses}
    counted, bases = [], []
    for statement in statements:
        measure, base = statement.measure, _base(block, statement, solvent)
        own = {statement.component}
        counted.append([w if at in own else 0.0 for at, w in enumerate(weights[measure.counts])])
        bases.append([w if at in base else 0.0 for at, w in enumerate(weights[measure.per])])
    if len(masses) == 2 and len(statements) == 1:
        return [_binary(counted[0], bases[0], value) for value in statements[0].values]
    return _systems_solved(counted, bases, [list(each.values) for each in statements])


def _binary(counted: list[float], base: list[float], value: float | None) -> Sequence[float] | None:
    """The commonest case by hand, since numpy's set-up would cost more than the solving."""
    if value is None or not any(base):
        return None
    first, second = counted[0] - value * base[0], counted[1] - value * base[1]
    if first == second:
        return None
    fractions = second / (second - first), first / (first - second)
    if not (fractions[0] > -1e-9 and fractions[1] > -1e-9):
        return None
    return [min(max(each, 0.0), 1.0) + 0.0 for each in fractions]


def _systems_solved(
    counts: list[list[float]], per: list[list[float]], columns: list[list[float | None]]
) -> Fractions:
    import numpy as np

    counted, bases, values = np.array(counts), np.array(per), np.array(columns, dtype=float).T
    size, count = len(values), counted.shape[1]
    with np.errstate(all="ignore"):
        values[:, ~bases.any(axis=1)] = np.nan
        equations = counted - values[:, :, None] * bases
        equations /= abs(equations).max(axis=2, keepdims=True)
        fractions = np.full((size, count), np.nan)
        system = np.ones((size, count, count))
        for subset in islice(combinations(range(len(counted)), count - 1), _MOST_SUBSETS):
            system[:, 1:] = equations[:, subset]
            usable = (abs(np.linalg.det(system)) > 1e-12) & np.isnan(fractions[:, 0])
            fractions[usable] = np.linalg.inv(system[usable])[:, :, 0]
        # Statements that were not needed must agree with the others.
        misfit = abs(equations @ fractions[:, :, None]) > ROUNDING
        sound = (fractions.min(axis=1) > -1e-9) & ~misfit.any(axis=(1, 2))
        rows = (fractions.clip(0, 1) + 0.0).tolist()
    return [row if is_sound else None for row, is_sound in zip(rows, sound.tolist(), strict=True)]


def _base(block: Block, statement: Statement, solvent: set[int]) -> set[int]:
    """The components that a statement's value is taken against; none if that is unclear."""
    if statement.measure.base == "phase":
        return set(range(len(block.components)))
    solvent = set(map(block.components.index, statement.column.solvent)) or solvent
    if (statement.component in solvent) != statement.measure.in_solvent:
        return set()
    return solvent if statement.measure.base == "solvent" else solvent - {statement.component}
