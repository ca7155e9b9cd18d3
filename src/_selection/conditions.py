"""What a user asks of the rows."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from numbers import Integral
from typing import NamedTuple

from ..extensions.common.structures import check_smarts
from ..extensions.common.subjects import Criterion
from ..extensions.units import is_quantity
from ..runtime.errors import ChemSchemaError
from ..runtime.pickling import opens_old_pickles
from . import ranges
from .names import System
from .ranges import Range, Ranges

ORIGINS = ("measured", "predicted", "evaluated")

_PASCALS_PER_KPA = 1000.0


class Term(NamedTuple):
    """A name that is looked for."""

    criterion: Criterion
    name: str


class Window(NamedTuple):
    """A number must lie in one of these ranges, which are in the criterion's unit."""

    criterion: Criterion
    ranges: list[Range]
    option: str


@opens_old_pickles
@dataclass(frozen=True, kw_only=True)
class Selection:
    """Which rows to keep. A row must meet every condition that is given.

    Where a condition lists several values, any one of them will do; only `compounds` must all
    be present, where rows can have several, and all of `having`.

    A range is `(low, high)` or text such as `"100:120GHz"`. It includes both ends,
    and None, or nothing, leaves an end open.

    Example:
        >>> cold = chemschema.Selection(compounds=["water"], temperature_K=(None, 300))
        >>> report = chemschema.read("examples/thermoml-density.xml")
        >>> chemschema.select(report, cold).num_rows
        3
    """

    compounds: Sequence[str] = ()
    """Names, formulas, CAS numbers or InChIKeys, all of which the system must contain."""
    exact: bool = False
    """Whether the system must contain nothing else."""
    property: str | Sequence[str] | None = None
    temperature_K: Ranges = None
    """In K, unless the text names another unit."""
    pressure_kPa: Ranges = None
    """In kPa, unless the text names another unit."""
    doi: str | Sequence[str] | None = None
    experiment_type: str | Sequence[str] | None = None
    phase: str | Sequence[str] | None = None
    """A phase that must be present, such as "Liquid"."""
    components: int | Sequence[int] | None = None
    """How many compounds the system must have."""
    frequency: Ranges = None
    """Of a line, with its unit: Hz to THz."""
    wavelength: Ranges = None
    """Of a line in vacuum, with its unit, such as nm, A or um."""
    wavenumber: Ranges = None
    """Of a line in vacuum, in 1/cm."""
    upper_energy: Ranges = None
    """Of a line's upper state, with its unit: cm-1, K or eV."""
    einstein_a: Ranges = None
    """Of a line, in 1/s."""
    substructure: str | Sequence[str] | None = None
    """A SMARTS pattern that one of the compounds must match. It needs the extra `identify`."""
    having: str | Sequence[str] | None = None
    """Properties that must all have been measured for the system, in any of the files."""
    origin: str | Sequence[str] | None = None
    """Of the values: "measured", "predicted" or "evaluated"."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "compounds", _names(self.compounds, "compounds"))
        for each in fields(self):
            value = getattr(self, each.name)
            if isinstance(value, Iterable) and not (isinstance(value, str) or is_quantity(value)):
                object.__setattr__(self, each.name, tuple(value) or None)
        if self.exact and not self.compounds:
            raise ChemSchemaError("an exact system needs its compounds")
        Conditions(self).options  # noqa: B018 -- reads every condition, so a wrong one raises now


class Conditions:
    """A selection's conditions in the terms of `Subject`."""

    def __init__(self, selection: Selection, systems: frozenset[System] | None = None) -> None:
        """`systems` are those that have all properties of `having`.

        Until they are known no row is kept, and the tally notes what each system has.
        """
        if not isinstance(selection, Selection):
            raise ChemSchemaError(f"expected a Selection, not {type(selection).__name__}")
        self._given = selection
        self.exact = selection.exact
        self.systems = systems
        self.having = _names(selection.having, "having")

    def of_systems(self) -> Conditions:
        """Only those that all rows of one file's system meet alike."""
        kept = ("compounds", "exact", "components", "doi", "substructure")
        return Conditions(Selection(**{name: getattr(self._given, name) for name in kept}))

    @cached_property
    def names(self) -> dict[Criterion, tuple[str, ...]]:
        given = self._given
        named: dict[Criterion, object] = {
            "compound": given.compounds,
            "property": given.property,
            "phase": given.phase,
            "DOI": given.doi,
            "experiment type": given.experiment_type,
        }
        return {what: names for what, held in named.items() if (names := _names(held, what))}

    @cached_property
    def terms(self) -> list[Term]:
        terms = [Term(what, name) for what, names in self.names.items() for name in names]
        return terms + [Term("property", name) for name in self.having]

    @cached_property
    def patterns(self) -> tuple[str, ...]:
        patterns = _names(self._given.substructure, "substructure")
        for pattern in patterns:
            check_smarts(pattern)
        return patterns

    @cached_property
    def origins(self) -> tuple[str, ...]:
        given = _names(self._given.origin, "origin")
        origins = tuple(name.lower().removeprefix("critically ") for name in given)
        for name, origin in zip(given, origins, strict=True):
            if origin not in ORIGINS:
                raise ChemSchemaError(f"origin: expected one of {', '.join(ORIGINS)}, not {name!r}")
        return origins

    @cached_property
    def counts(self) -> tuple[int, ...]:
        given = self._given.components
        counts = () if given is None else tuple(given) if isinstance(given, Iterable) else (given,)
        if not all(isinstance(count, Integral) and count > 0 for count in counts):
            raise ChemSchemaError(f"components: expected a number from 1, not {given!r:.60}")
        return counts

    @cached_property
    def windows(self) -> list[Window]:
        given, read = self._given, ranges.read_ranges
        frequencies = read(given.frequency, ranges.FREQUENCY, "frequency")
        wavelengths = read(given.wavelength, ranges.WAVELENGTH, "wavelength")
        pressures = read(given.pressure_kPa, ranges.PRESSURE, "pressure")
        wanted: list[tuple[Criterion, str, list[Range]]] = [
            ("temperature", "", read(given.temperature_K, ranges.TEMPERATURE, "temperature")),
            ("pressure", "", list(map(_in_pascals, pressures))),
            ("frequency", "", frequencies),
            ("wavelength", "", wavelengths),
            ("wavenumber", "", read(given.wavenumber, ranges.WAVENUMBER, "wavenumber")),
            ("upper_energy", "", read(given.upper_energy, ranges.ENERGY, "upper energy")),
            ("einstein_a", "", read(given.einstein_a, ranges.RATE, "Einstein A")),
        ]
        return [Window(what, held, option or what) for what, option, held in wanted if held]

    @cached_property
    def options(self) -> dict[str, Criterion]:
        """The flag of each condition that is given."""
        options: dict[str, Criterion] = {what: what for what in self.names}
        options |= {window.option: window.criterion for window in self.windows}
        if self.counts:
            options["components"] = "components"
        if self.patterns:
            options["substructure"] = "structure"
        if self.having:
            options["having"] = "property"
        if self.origins:
            options["origin"] = "origin"
        flags = ("--" + name.lower().replace("_", "-").replace(" ", "-") for name in options)
        return dict(zip(flags, options.values(), strict=True))


def _in_pascals(bounds: Range) -> Range:
    low, high = (None if end is None else end * _PASCALS_PER_KPA for end in bounds)
    return low, high


def _names(given: object, what: str) -> tuple[str, ...]:
    if given is None:
        return ()
    is_several = isinstance(given, Iterable) and not isinstance(given, str)
    names = tuple(given) if is_several and isinstance(given, Iterable) else (given,)
    if not all(isinstance(name, str) for name in names):
        raise ChemSchemaError(f"{what}: expected a name or a list of names, not {given!r:.60}")
    return tuple(map(str, names))
