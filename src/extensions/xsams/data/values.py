"""Single values with their unit, accuracy and evaluation."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ....generated.xsams import classes as xs
from ....runtime.errors import ChemSchemaError
from ....runtime.node import Node
from ...common.bindings import view
from ...units import UnitError, scalar
from ...units.xsams import ATOMIC_UNITS, UNITS, AtomicQuantity, factor, pint_unit, typed_unit
from .contents import tidy
from .kept import unreadable_text
from .methods import evaluated
from .spectroscopy import LENGTHS, convert_spectral, vacuum_wavelength

if TYPE_CHECKING:
    from ...units import ScalarQuantity

_QUANTITY_OF_CLASS: dict[type, AtomicQuantity] = {
    xs.StateEnergy: "energy",
    xs.Wavelength: "length",
    xs.LifeTime: "time",
}


@dataclass(frozen=True, slots=True)
class Uncertainty:
    """One stated accuracy, both as an amount and as a fraction."""

    absolute: float
    """In the unit of the value."""
    relative: float | None
    """None where an amount is stated for a value of zero."""
    kind: xs.AccuracyKind
    confidence: float | None
    """The level of confidence, from 0 to 1."""


@dataclass(frozen=True, slots=True)
class Measurement:
    """A number with its unit, and what the document says of its quality."""

    value: float
    unit: str | None
    """As XSAMS spells it; None for `undef`."""
    uncertainties: tuple[Uncertainty, ...] = ()
    qualities: tuple[str, ...] = ()
    """The grade from each evaluation."""
    recommended: bool | None = None
    """True if any evaluation recommends the value; None if none says."""
    of: AtomicQuantity | None = None
    """What this is a value of, which decides the meaning of `au`."""
    _wavelength: xs.Wavelength | None = field(default=None, repr=False, compare=False)

    @property
    def in_air(self) -> bool:
        """Whether this is a wavelength that was stated in air."""
        return self._wavelength is not None and self._wavelength.vacuum is False

    @property
    def uncertainty(self) -> float | None:
        """The first stated accuracy, in the unit of the value."""
        return self.uncertainties[0].absolute if self.uncertainties else None

    @property
    def quantity(self) -> ScalarQuantity:
        """The value as a pint quantity."""
        return scalar(self.value, pint_unit(self.unit, self.of))

    def to(self, unit: str) -> float:
        """The value in another unit. Energy, wavenumber, frequency and K interconvert.

        A Wavelength converts to those as well, minding air; to another length, it stays in air.
        """
        name, size = (unit, 1.0) if unit == self.unit else typed_unit(unit, self._typical_unit)
        try:
            return self.value * factor(self.unit, name, self.of) / size
        except UnitError:
            if self._wavelength is None or name in LENGTHS:
                raise
        metres, _ = vacuum_wavelength(self._wavelength, self.to("m"))
        return float(convert_spectral(metres, "m", unit))

    @property
    def _typical_unit(self) -> str | None:
        """A unit of the value's dimension, which `au` alone does not tell."""
        if self.unit != "au" or self.of is None or self.of not in ATOMIC_UNITS:
            return self.unit
        base = ATOMIC_UNITS[self.of].base
        return next((name for name, unit in UNITS.items() if unit.base == base), None)


def measurement(datum: Node, of: AtomicQuantity | None = None) -> Measurement:
    """The value of an element such as StateEnergy, with its unit and accuracy.

    Args:
        datum: Any element with a Value.
        of: What a value in `au` is a value of, such as "area", if its element does not tell.

    Example:
        >>> index = xsams.Index(xsams.read("examples/xsams-lines.xml"))
        >>> energy = xsams.measurement(index.states["S3p"].atomic_numerical_data.state_energy)
        >>> energy.value, energy.unit, round(energy.to("1/cm"), 1)
        (2.10443, 'eV', 16973.4)
    """
    datum = view(datum, xs.Datum, xs.DatumOrFit)
    value = number(datum)
    if value is None:
        raise ChemSchemaError(f"this {type(datum).__name__} has no readable value")
    return Measurement(
        value=value,
        unit=unit_name(datum.value.units if datum.value else None),
        uncertainties=uncertainties(datum, value),
        qualities=tuple(filter(None, (tidy(item.quality) for item in datum.evaluation))),
        recommended=evaluated(datum.evaluation),
        of=of or next((q for cls, q in _QUANTITY_OF_CLASS.items() if isinstance(datum, cls)), None),
        _wavelength=datum if isinstance(datum, xs.Wavelength) else None,
    )


def uncertainties(datum: xs.Datum | xs.DatumOrFit, value: float) -> tuple[Uncertainty, ...]:
    """Those that are known: a negative one, such as -1, is not."""
    stated: list[Uncertainty] = []
    for accuracy in datum.accuracy:
        size = accuracy.value
        if size is None or not size >= 0 or unreadable_text(accuracy, "relative"):
            continue
        absolute = size * abs(value) if accuracy.relative else size
        relative = size if accuracy.relative else size / abs(value) if value else None
        kind = accuracy.type or xs.AccuracyKind.ARBITRARY
        stated.append(Uncertainty(absolute, relative, kind, accuracy.confidence_interval))
    return tuple(stated)


def number(datum: xs.Datum | xs.DatumOrFit | None) -> float | None:
    return datum.value.value if datum and datum.value else None


def unit_name(units: str | None) -> str | None:
    return str(units) if units and units != "undef" else None
