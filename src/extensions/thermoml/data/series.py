"""The properties, variables and constraints of a data set, as arrays."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ... import units
from ...common.bindings import original
from ...units.differences import as_difference, is_difference
from . import uncertainty
from .assessments import Amount
from .blocks import Block, Column, Origin, Role
from .composition import Composition
from .conditions import conditions
from .fields import text
from .molar_masses import warn_of_doubtful_formulas
from .substances import Phase, Substance
from .uncertainty import Floats, Precision, Uncertainty, floats

if TYPE_CHECKING:
    from ....generated.thermoml import classes


@dataclass(frozen=True, slots=True)
class ReferenceState:
    """The state that a property given as a difference or a ratio refers to."""

    type: str | None
    temperature: float | None
    """In K, where it is fixed."""
    pressure: float | None
    """In kPa, where it is fixed."""
    phase: Phase | None


class Series:
    """A variable, constraint or property: one number for each point, NaN where there is none."""

    def __init__(self, column: Column) -> None:
        self._column = column
        self._assessed: tuple[tuple[Uncertainty, ...], Sequence[Amount]] | None = None
        self._values: Floats | None = None

    @property
    def role(self) -> Role:
        """Whether it is a property, a variable or a constraint."""
        return self._column.role

    @property
    def number(self) -> int | str | None:
        """The number by which values and equations refer to it."""
        return self._column.number

    @property
    def node(
        self,
    ) -> (
        classes.Property
        | classes.ReactionProperty
        | classes.Variable
        | classes.Constraint
        | classes.ReactionConstraint
        | None
    ):
        """The element that declares it; None for values whose number nothing declares."""
        return original(self._column.node)  # type: ignore[no-any-return]

    @property
    def name(self) -> str:
        """Without the unit, such as "Mass density"."""
        return self._column.name or f"Unknown {self.role} {self.number}"

    @property
    def unit(self) -> str | None:
        """As ThermoML spells it, and "1" for a pure number or a ratio. None if it is unknown."""
        return self._column.unit.text

    @property
    def pint_unit(self) -> str | None:
        """The unit as pint spells it, where it is known. A difference in K is `delta_degC`."""
        expression = self._column.unit.expression
        if expression and is_difference(self._column.name, self._column.presentation):
            return as_difference(expression)
        return expression

    @property
    def compound(self) -> Substance | None:
        """The compound that it refers to, as a mole fraction does."""
        return self._column.compound

    @property
    def phases(self) -> tuple[Phase, ...]:
        """The phases that it refers to: several only for the likes of an interfacial tension."""
        return self._column.phases

    @property
    def phase(self) -> Phase | None:
        """The phase that it refers to, if there is exactly one."""
        return self.phases[0] if len(self.phases) == 1 else None

    @property
    def solvent(self) -> tuple[Substance, ...]:
        """The compounds that count as its solvent."""
        return self._column.solvent

    @property
    def label(self) -> str:
        """Such as "Mole fraction of ethanol"."""
        return f"{self.name} of {self.compound.name}" if self.compound else self.name

    @property
    def values(self) -> Floats:
        """In `unit`. A constraint repeats its value; a limit is NaN here."""
        if self._values is None:
            self._values = floats(self._column.values)
        return self._values

    @property
    def fixed_value(self) -> float | None:
        """A constraint's value, which it has even in a data set without points."""
        return getattr(self._column.node, "n_constraint_value", None)

    @property
    def quantity(self) -> units.Quantity:
        """The values as a pint quantity."""
        return self.with_unit(self.values, difference=False)

    def with_unit(self, values: Floats, *, difference: bool | None = None) -> units.Quantity:
        """Other numbers in this unit, such as uncertainties or limits, as a pint quantity.

        Args:
            values: Plain numbers.
            difference: Whether they are differences between two values, which matters for a
                temperature. By default they are if all are among this quantity's uncertainties.
        """
        expression = self.pint_unit
        if expression is None:
            raise units.UnitError(f"{self.name!r} has no known unit: the file gives {self.unit!r}")
        numbers = units.magnitude(values, "").copy()
        if difference is None:
            difference = as_difference(expression) != expression and self._are_spreads(numbers)
        return units.quantity(numbers, as_difference(expression) if difference else expression)

    def _are_spreads(self, numbers: Floats) -> bool:
        spreads = [each.values for each in (self.repeatability, self.device_specification) if each]
        for each in self.uncertainties:
            spreads += [each.standard_above, each.standard_below]
            spreads += [each.expanded_above, each.expanded_below]
        given = numbers[np.isfinite(numbers)]
        return bool(
            given.size and np.isin(given, spreads).all() and not np.isin(given, self.values).all()
        )

    @property
    def uncertainties(self) -> tuple[Uncertainty, ...]:
        """Every assessment, the combined ones first."""
        return self._assessment()[0]

    @property
    def standard_uncertainty(self) -> Floats:
        """From each value's combined assessment if it has one, else from its first."""
        return floats(each.standard for each in self._assessment()[1])

    @property
    def expanded_uncertainty(self) -> Floats:
        """From the same assessment as `standard_uncertainty`."""
        return floats(each.expanded for each in self._assessment()[1])

    @property
    def repeatability(self) -> Precision | None:
        """The scatter of repeated measurements."""
        return uncertainty.repeatability(self._column)

    @property
    def device_specification(self) -> Precision | None:
        """The specified error of the instrument."""
        return uncertainty.device_specification(self._column)

    def error_bars(self, *, expanded: bool = False) -> tuple[Floats, Floats]:
        """How far that uncertainty reaches below and above each value, symmetric or not."""
        above, below, far_above, far_below = uncertainty.sides(self._assessment()[1])
        return (far_below, far_above) if expanded else (below, above)

    def _assessment(self) -> tuple[tuple[Uncertainty, ...], Sequence[Amount]]:
        self._assessed = self._assessed or uncertainty.uncertainties(self._column)
        return self._assessed

    def __repr__(self) -> str:
        unit = None if self.unit == "1" else self.unit
        words = ", ".join(map(str, filter(None, (self.label, unit, *self.phases))))
        return f"<{self.role} {words}: {len(self.values)} values>"


class PropertySeries(Series):
    """A property, with how it was found and how its values are to be read."""

    def __init__(self, column: Column, block: Block) -> None:
        super().__init__(column)
        self._block = block

    @property
    def method(self) -> str | None:
        """The experimental method, the predictive model or the kind of evaluation."""
        return self._column.method

    @property
    def origin(self) -> Origin | None:
        """Whether the values are measured, predicted or critically evaluated."""
        return self._column.origin

    @property
    def presentation(self) -> str | None:
        """Either "Direct value, X", or the difference, mean or ratio that the values are."""
        return self._column.presentation

    @property
    def is_direct(self) -> bool:
        """Whether the values are the property itself."""
        return self._column.is_direct

    @property
    def label(self) -> str:
        """The name and compound, and the formula of a presentation that is not direct."""
        formula = (self.presentation or "").rpartition(", ")[2]
        return super().label if self.is_direct else f"{super().label} as {formula}"

    @property
    def reference_state(self) -> ReferenceState | None:
        """The state that a difference or ratio is taken against."""
        node = self._column.node
        stated = (
            text(getattr(node, "e_ref_state_type", None)),
            getattr(node, "n_ref_temp", None),
            getattr(node, "n_ref_pressure", None),
            self._column.reference_phase,
        )
        return None if all(each is None for each in stated) else ReferenceState(*stated)

    @property
    def standard_state(self) -> str | None:
        """Such as "Pure compound"."""
        return text(getattr(self._column.node, "e_standard_state", None))

    @property
    def catalysts(self) -> tuple[Substance, ...]:
        """The catalysts, if this is a property of a reaction."""
        return self._column.catalysts

    @property
    def lower_limits(self) -> Floats:
        """The lower bound at each point where only that is known; NaN elsewhere."""
        return self._limits("n_prop_lower_limit_value")

    @property
    def upper_limits(self) -> Floats:
        """The upper bound at each point where only that is known; NaN elsewhere."""
        return self._limits("n_prop_upper_limit_value")

    @property
    def curve_deviations(self) -> tuple[Precision, ...]:
        """How far the values lie from each fitted curve."""
        return uncertainty.curve_deviations(self._column)

    @property
    def temperature(self) -> Floats:
        """In K, from a variable, a constraint or a reaction's own field."""
        return floats(conditions(self._block, self._column).temperature)

    @property
    def pressure(self) -> Floats:
        """In kPa, from a variable, a constraint or a reaction's own field."""
        return floats(conditions(self._block, self._column).pressure)

    @property
    def mole_fractions(self) -> Floats:
        """Of the property's phase, by point and component; NaN where they do not follow."""
        warn_of_doubtful_formulas([self._block], self._column)
        count = len(self._block.components)
        rows = [row or [np.nan] * count for row in Composition(self._block).of(self._column)]
        return np.array(rows, dtype=np.float64).reshape(len(rows), count)

    def _limits(self, field: str) -> Floats:
        return floats(getattr(cell and cell.prop_limit, field, None) for cell in self._column.cells)
