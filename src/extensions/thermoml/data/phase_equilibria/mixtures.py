"""What one point says of one phase: its mole fractions, with their uncertainties."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from ..assessments import Assessments
from ..blocks import Block, Column
from ..composition import MASS_FRACTION, MOLE_FRACTION, ROUNDING, Composition, Measure, Statement
from ..ordering import ordered
from ..points import stated

_STEP = 1e-4
"""The share of an uncertainty over which its effect on a mole fraction is taken."""
_NOISE = 1e-15
"""What solving leaves of a mole fraction that is zero."""

Numbers: TypeAlias = Sequence[float | None]


class Reading(NamedTuple):
    value: float
    uncertainty: float | None = None
    """The standard one."""
    source: Column | None = None

    @property
    def is_measured(self) -> bool:
        """Whether it is a property of its block, not a condition."""
        return self.source is not None and self.source.role == "property"


class Portion(NamedTuple):
    """How much of one component a point states, in whichever measure."""

    component: int
    """In the order that all papers share."""
    measure: Measure
    reading: Reading


class Mixture(NamedTuple):
    """In the order of components that all papers share."""

    fractions: Numbers
    """Where too little is stated for all, only the mole fractions that are stated."""
    uncertainties: Numbers
    portions: Sequence[Portion]
    """The measured ones first."""

    @property
    def is_whole(self) -> bool:
        return None not in self.fractions

    @property
    def has_fractions(self) -> bool:
        return any(fraction is not None for fraction in self.fractions)

    @property
    def is_measured(self) -> bool:
        return self.portions[0].reading.is_measured


def readings(column: Column) -> Iterator[tuple[int, Reading]]:
    """Each point that has a number, with that number."""
    assessments = Assessments(column)
    fixed = assessments.of_constraint() if column.role == "constraint" else None
    for index, value in stated(column.values):
        if not math.isnan(value):
            amount = fixed or assessments.preferred(column.cells[index])
            yield index, Reading(value, amount.standard, column)


class Mixtures:
    """The mixtures of one block.

    With `weighs_all`, a point that has the mass fractions of all components uses them all.
    Otherwise the last is only checked, and the rounding of the others may swamp a trace.
    """

    def __init__(self, block: Block, *, weighs_all: bool = True) -> None:
        self.composition = Composition(block)
        self.order = ordered(block.components)
        """The components' positions in the order that all papers share."""
        self._components = [block.components[at] for at in self.order]
        self._weighs_all = weighs_all

    def of_statements(self, statements: Sequence[Statement]) -> dict[int, Mixture]:
        """By point. Statements that disagree or leave the range 0 to 1 give none."""
        portions: defaultdict[int, list[Portion]] = defaultdict(list)
        for statement in sorted(statements, key=lambda each: each.column.role != "property"):
            component = self.order.index(statement.component)
            for index, reading in _in_measure(statement):
                portions[index].append(Portion(component, statement.measure, reading))
        return self._mixtures(statements, portions) if portions else {}

    def of_portions(self, portions: Sequence[Portion]) -> Mixture | None:
        """From what several blocks state of one phase."""
        return self._mixtures(self._statements([portions]), {0: portions}).get(0)

    def _mixtures(
        self, statements: Sequence[Statement], portions: Mapping[int, Sequence[Portion]]
    ) -> dict[int, Mixture]:
        count, solved = len(self.order), self.composition.solve(statements)
        mixtures: dict[int, Mixture] = {}
        # Points that state the same things have their uncertainties converted together.
        alike: defaultdict[tuple[int, ...], dict[int, Sequence[Portion]]] = defaultdict(dict)
        for index, given in portions.items():
            defining = _defining(given, count)
            if weighed := self._weighed(given):
                mixtures[index] = weighed
            elif solved and (whole := solved[index]):
                fractions = _tidied([whole[at] for at in self.order], given, defining)
                mixtures[index] = Mixture(fractions, _as_stated(defining, count), given)
                if any(each.measure is not MOLE_FRACTION for each in defining):
                    alike[tuple(id(each.reading.source) for each in defining)][index] = defining
            elif len(defining) < count - 1 and (partial := _partial(given, count)):
                mixtures[index] = partial
        for points in alike.values():
            for index, sizes in zip(points, self._converted(list(points.values())), strict=True):
                mixtures[index] = mixtures[index]._replace(uncertainties=sizes)
        if count > 2:
            return {index: _with_stated_uncertainties(each) for index, each in mixtures.items()}
        return mixtures

    def _weighed(self, portions: Sequence[Portion]) -> Mixture | None:
        """If the portions are the mass fractions of all components, and they add up."""
        count = len(self.order)
        if not self._weighs_all or len(portions) != count:
            return None
        masses = _stated_as(MASS_FRACTION, portions)
        shares = [each.value for each in masses.values()]
        if len(masses) < count or min(shares) < 0 or abs(sum(shares) - 1) > ROUNDING:
            return None
        per_gram = [1 / mass for each in self._components if (mass := each.molar_mass)]
        if len(per_gram) < count:
            return None
        total = sum(masses[at].value * per_gram[at] for at in range(count))
        fractions = [masses[at].value * per_gram[at] / total for at in range(count)]
        shifts = [(masses[at].uncertainty or 0.0) * per_gram[at] / total for at in range(count)]
        sizes: list[float | None] = []
        for at, fraction in enumerate(fractions):
            effects = (
                shift * (float(other == at) - fraction) for other, shift in enumerate(shifts)
            )
            sizes.append(None if masses[at].uncertainty is None else _combined(effects))
        return Mixture(fractions, sizes, portions)

    def _statements(
        self, points: Sequence[Sequence[Portion]], moved: int | None = None, step: float = 0.0
    ) -> list[Statement]:
        """Of points that state the same things; one of those moved by `step` uncertainties."""
        statements = []
        for at, (component, measure, first) in enumerate(points[0]):
            column = [point[at].reading for point in points]
            shift = step if at == moved else 0.0
            values = [each.value + shift * (each.uncertainty or 0.0) for each in column]
            assert first.source is not None
            statements.append(Statement(self.order[component], measure, first.source, values))
        return statements

    def _converted(self, points: Sequence[Sequence[Portion]]) -> list[Numbers]:
        """The uncertainties of the mole fractions, to first order."""
        count = len(self.order)
        effects: list[list[list[float | None]]] = [[] for _ in points]
        middle = None
        for moved in range(len(points[0])):
            if all(point[moved].reading.uncertainty is None for point in points):
                continue
            middle = middle or self._solved(points)
            lower, upper = (self._solved(points, moved, step) for step in (-_STEP, _STEP))
            for of_point, here, *beside in zip(effects, middle, lower, upper, strict=True):
                of_point.append([_slope(here, beside, at) for at in self.order])
        converted: list[Numbers] = []
        for point, of_point in zip(points, effects, strict=True):
            sizes: list[float | None] = [None] * count
            for at in range(count):
                parts = [each[at] for each in of_point]
                if _has_uncertainty(point, at) and None not in parts:
                    sizes[at] = _combined(filter(None, parts))
            converted.append(sizes)
        return converted

    def _solved(
        self, points: Sequence[Sequence[Portion]], moved: int | None = None, step: float = 0.0
    ) -> Sequence[Sequence[float] | None]:
        solved = self.composition.solve(self._statements(points, moved, step))
        return solved or [None] * len(points)


def _in_measure(statement: Statement) -> Iterator[tuple[int, Reading]]:
    """The statement's values may be its column's divided by a density."""
    for index, reading in readings(statement.column):
        value = statement.values[index]
        if value == reading.value:
            yield index, reading
        elif value is not None:
            size = reading.uncertainty and reading.uncertainty * (value / reading.value)
            yield index, Reading(value, size, reading.source)


def _defining(portions: Sequence[Portion], count: int) -> Sequence[Portion]:
    """As few as fix the composition. Its uncertainties follow from theirs."""
    if len(portions) == 1:
        return portions
    firsts: dict[int, Portion] = {}
    for each in portions:
        firsts.setdefault(each.component, each)
    return list(firsts.values())[: count - 1]


def _tidied(
    fractions: list[float], portions: Sequence[Portion], defining: Sequence[Portion]
) -> Numbers:
    """Without the noise of arithmetic: 1 - 0.9 is 0.1 to those who measured it."""
    if all(each.measure is MOLE_FRACTION for each in defining):
        components = [each.component for each in defining]
        fractions = [x if at in components else round(x, 15) for at, x in enumerate(fractions)]
    elif len(fractions) > 2:
        fractions = [float(f"{x:.13g}") if x > _NOISE else 0.0 for x in fractions]
    if len(fractions) > 2:
        for component, reading in _stated_as(MOLE_FRACTION, portions).items():
            fractions[component] = reading.value
    return fractions


def _stated_as(measure: Measure, portions: Sequence[Portion]) -> dict[int, Reading]:
    """The first of each component."""
    return {each.component: each.reading for each in reversed(portions) if each.measure is measure}


def _combined(effects: Iterable[float]) -> float:
    """The uncertainty that independent effects give together."""
    return float(f"{math.hypot(*effects):.4g}")


def _as_stated(defining: Sequence[Portion], count: int) -> Numbers:
    """The uncertainties, if all statements are mole fractions."""
    sizes = {each.component: each.reading.uncertainty for each in defining}
    is_known = len(sizes) == count - 1 and None not in sizes.values()
    of_the_rest = math.hypot(*filter(None, sizes.values())) if is_known else None
    return [sizes.get(at, of_the_rest) for at in range(count)]


def _with_stated_uncertainties(mixture: Mixture) -> Mixture:
    sizes = list(mixture.uncertainties)
    for component, reading in _stated_as(MOLE_FRACTION, mixture.portions).items():
        sizes[component] = reading.uncertainty
    return mixture._replace(uncertainties=sizes)


def _partial(portions: Sequence[Portion], count: int) -> Mixture | None:
    """Such as a vapour of which only one mole fraction is given."""
    known = {
        component: each.value for component, each in _stated_as(MOLE_FRACTION, portions).items()
    }
    if not all(0 <= x <= 1 for x in known.values()):
        return None
    return Mixture([known.get(at) for at in range(count)], [None] * count, portions)


def _has_uncertainty(defining: Sequence[Portion], component: int) -> bool:
    """Whether the component's own statement has one; for the rest of the phase, whether all do."""
    deciding = [each for each in defining if each.component == component] or defining
    return all(each.reading.uncertainty is not None for each in deciding)


def _slope(
    here: Sequence[float] | None, beside: Sequence[Sequence[float] | None], component: int
) -> float | None:
    # At either end of the range only one step stays inside.
    steps = [abs(each[component] - here[component]) for each in beside if each and here]
    return max(steps) / _STEP if steps else None
