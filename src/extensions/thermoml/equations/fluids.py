"""A report's Helmholtz equations as one equation of state."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ....runtime.node import Node
from ...equations.arguments import EquationError
from ...equations.fluid import Fluid, IdealPart
from ...units import UnitError, magnitude
from ..data.datasets import datasets
from . import catalog
from .companions import same_system
from .equation import BoundEquation, model_of, variable_of
from .forms import IDEAL_GAS, RESIDUALS, full_name, gas_constant, ideal_gas
from .links import convert, known_unit

if TYPE_CHECKING:
    from pint.facets.plain import PlainQuantity

_HEAVIEST = 2.0
"""In kg/mol. No fluid is this heavy, while every molar mass in g/mol is above it."""


def fluid(
    report: Node,
    molar_mass: float | PlainQuantity[Any] | None = None,
    *,
    equation: int | None = None,
) -> Fluid:
    """Combine a report's residual and ideal-gas Helmholtz equations into an equation of state.

    Args:
        report: A `DataReport`, of the bundled bindings or of your own.
        molar_mass: In kg/mol; by default from the compound's formula. Only the speed of sound
            needs it, unless the file's densities are by mass.
        equation: The `number` of the residual equation, where the report has several.

    Example:
        >>> neopentane = thermoml.fluid(thermoml.read("examples/equation-helmholtz.xml"))
        >>> round(neopentane.saturation(300.0).pressure, -3)  # in Pa
        182000.0
    """
    everything = catalog.bind_all(datasets(report), {})
    residuals = [each for each in everything if full_name(each.name) in RESIDUALS]
    residual = _only([each for each in residuals if equation in (None, each.number)], "residual")
    if residual is None:
        which = "" if equation is None else f" with the number {equation}"
        raise EquationError(f"the report has no residual Helmholtz equation{which}")
    return joined(residual, everything, molar_mass)


def joined(
    residual: BoundEquation,
    everything: Sequence[BoundEquation] = (),
    molar_mass: float | PlainQuantity[Any] | None = None,
) -> Fluid:
    """A residual equation, with the ideal-gas one of its compound if `everything` has that."""
    mass = _molar_mass(residual, molar_mass)
    temperature, density, scale = _reducing_state(residual, mass)
    symbols = model_of(residual).symbols({})
    low, high = variable_of(residual, "Density").valid_range
    return Fluid(
        residual.dataset.system,
        RESIDUALS[full_name(residual.name)](symbols),
        temperature,
        density,
        gas_constant(symbols),
        _ideal_part(everything, residual, mass),
        mass,
        variable_of(residual, "T").valid_range,
        (low and low * scale, high and high * scale),
    )


def _only(matches: Sequence[BoundEquation], kind: str) -> BoundEquation | None:
    """One equation may be repeated under several properties."""
    if any(each.parameters != matches[0].parameters for each in matches[1:]):
        choices = ", ".join(f"{each.number} ({each.dataset.system})" for each in matches[:20])
        advice = "; choose one with equation=NUMBER" if kind == "residual" else ""
        raise EquationError(f"the report has several {kind} Helmholtz equations: {choices}{advice}")
    return min(matches, key=lambda each: each.problem is not None, default=None)


def _ideal_part(
    everything: Sequence[BoundEquation], residual: BoundEquation, molar_mass: float | None
) -> IdealPart | None:
    own = [e for e in same_system(everything, residual.dataset) if full_name(e.name) == IDEAL_GAS]
    ideal = _only(own, "ideal-gas")
    if ideal is None:
        return None
    temperature, density, _ = _reducing_state(ideal, molar_mass)
    return IdealPart(ideal_gas(model_of(ideal).symbols({})), temperature, density)


def _molar_mass(equation: BoundEquation, given: float | PlainQuantity[Any] | None) -> float | None:
    if given is None:
        grams = catalog.molar_mass(equation.dataset)
        return grams / 1000 if grams else None
    mass = magnitude(given, "kg/mol")
    if mass.ndim or not 0 < mass < _HEAVIEST:
        raise EquationError(
            f"molar_mass is one number in kg/mol, such as 0.018 for water, not {given}"
        )
    return float(mass)


def _reducing_state(
    equation: BoundEquation, molar_mass: float | None
) -> tuple[float, float, float]:
    """In K and mol/m³, and the mol/m³ in one unit of the equation's density."""
    symbols = model_of(equation).symbols({})
    variable = variable_of(equation, "Density")
    unit, one = known_unit(variable), np.array(1.0)
    try:
        # The usual unit by mass is told apart without loading pint.
        scale = None if unit == "kg/m**3" else float(convert(one, unit, "mol/m**3"))
    except UnitError:
        scale = None
    if scale is None:
        by_mass = float(convert(one, unit, "kg/m**3"))
        if molar_mass is None:
            raise EquationError(
                f"equation {equation.number} has its density by mass, and the compound has no"
                " formula; pass molar_mass, in kg/mol"
            )
        scale = by_mass / molar_mass
    temperature, density = symbols.number("TC"), symbols.number("DC")
    if not (temperature > 0 and density > 0):
        raise EquationError(f"equation {equation.number}: TC and DC need values above zero")
    return temperature, density * scale, scale
