"""Columns under headings, such as those of a data frame, as `Data`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator, Hashable, Iterable, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Protocol, cast

import numpy as np

from ....runtime.problems import collecting_warnings, warn
from ...common.authoring import AuthoringError
from ...units import UnitError
from ...units.spelling import read_unit
from ...units.thermoml import split_name
from ..data.blocks import Role
from ..data.substances import Substance
from .companions import Companion, in_unit_of_column, readings
from .data import Data, check_coverage, plain_numbers
from .declared import Declared, declared_data, declared_in
from .headings import LONGEST, Heading, HeadingReader
from .vocabulary import MEASURED


class Frame(Protocol):
    """A dict of columns, a pandas data frame or an Arrow table."""

    def items(self) -> Iterable[tuple[Hashable, object]]: ...


class Labelled(NamedTuple):
    heading: str
    values: Any
    declared: Declared | None = None
    digits: Sequence[int] | None = None
    place: str = ""
    """For messages."""
    is_setting: bool = False
    """Whether it stands apart from the table, and so has no column before it."""
    is_default: bool = False
    """Whether it is left out where another column says the same, or it belongs to none."""


class Quantity(NamedTuple):
    data: Data
    role: Role | None = None
    """Where the table says."""
    heading: Heading | None = None
    places: Sequence[str] = ()
    """Of the columns that it was made of, its own first."""


@dataclass
class _Gathered:
    heading: Heading
    data: Data
    role: Role | None
    places: list[str]
    beside: dict[str, Any] = field(default_factory=dict)


def labelled(columns: object) -> list[Labelled] | None:
    """The columns of a frame; None for anything else."""
    frame = cast("Any", columns)
    if hasattr(frame, "column_names"):
        pairs = zip(frame.schema, frame.columns, strict=True)
        return [Labelled(f.name, values, declared_in(f.metadata, f.name)) for f, values in pairs]
    if hasattr(frame, "items"):
        return [Labelled(str(name), values) for name, values in frame.items()]
    return None


def listed_data(columns: object) -> list[Quantity]:
    items: list[Any] = list(columns) if isinstance(columns, Iterable) else [columns]
    if not all(isinstance(each, Data) for each in items):
        raise AuthoringError("expected Data objects, a dict of columns or a data frame")
    return [Quantity(check_coverage(each)) for each in items]


def quantities(
    columns: Sequence[Labelled], reader: HeadingReader, compounds: Sequence[Substance]
) -> list[Quantity]:
    """Each quantity with what stands beside it. `compounds` start with the components."""
    headings = Counter(column.heading for column in columns)
    quantities: dict[str, _Gathered] = {}
    waiting: list[tuple[Labelled, list[Companion], _Gathered | None]] = []
    for column in columns:
        before = None if column.is_setting else next(reversed(quantities.values()), None)
        with _named(column):
            ways = [] if column.declared else readings(column.heading, headings)
            if ways and not _is_speed(column.heading, reader, before):
                waiting.append((column, ways, before))
                continue
            if column.heading in quantities:
                raise AuthoringError("it is repeated")
            own = _quantity(column, reader, compounds)
        if not (column.is_default and any(_is_same(own, each) for each in quantities.values())):
            quantities[column.heading] = own
    for column, ways, before in waiting:
        with _named(column):
            companion, owners = _owners(ways, quantities, before, reader)
            if len(owners) > 1 and not (column.is_setting and _are_alike(owners)):
                raise AuthoringError("it fits several columns")
            if column.is_default:
                owners = [each for each in owners if not _is_assessed(each)]
            elif not owners:
                raise AuthoringError("it belongs to no column, or its unit does not fit")
            for owner in owners:
                _attach(column.values, _of_quantity_itself(companion, column, owner), owner)
                owner.places.append(column.place)
    return [Quantity(_completed(e), e.role, e.heading, e.places) for e in quantities.values()]


@contextmanager
def _named(column: Labelled) -> Generator[None]:
    title = (
        f"{column.place}: " if column.place else ""
    ) + f"the heading {column.heading[:LONGEST]!r}"
    try:
        with collecting_warnings() as messages:
            yield
    except (AuthoringError, UnitError) as error:
        raise AuthoringError(f"{title}: {error}") from None
    for message in messages:
        warn(f"{title} {message}")


def _is_same(a: _Gathered, b: _Gathered) -> bool:
    # A vapour pressure is the pressure, and a boiling temperature the temperature.
    is_alike = a.data.compound is b.data.compound and a.data.phase == b.data.phase
    return is_alike and b.data.name in (a.data.name, MEASURED.get(a.data.name))


def _is_assessed(owner: _Gathered) -> bool:
    return any("uncertainty" in kind for kind in owner.beside)


def _is_speed(heading: str, reader: HeadingReader, before: _Gathered | None) -> bool:
    """`u/(m s-1)` is a speed of sound, unless it follows one."""
    with suppress(AuthoringError):
        name = reader.read(heading).name
        return name.startswith("Speed") and not (before and before.heading.name == name)
    return False


def _quantity(column: Labelled, reader: HeadingReader, compounds: Sequence[Substance]) -> _Gathered:
    if declared := column.declared:
        return _Gathered(
            Heading(reader.full_name(declared.name), text=column.heading),
            declared_data(declared, column.values, compounds),
            declared.role,
            [column.place],
        )
    heading = reader.read(column.heading)
    if heading.assumption:
        warn(heading.assumption)
    data = Data(
        split_name(heading.name)[0],
        column.values,
        heading.unit,
        compound=heading.compound.compound if heading.compound else None,
        phase=heading.phase.split(" + ") if heading.phase else None,
        presentation=heading.presentation,
        # Those of 25.0 °C are not those of 298.15 K.
        digits=None if heading.name.endswith(", K") and heading.unit != "K" else column.digits,
    )
    return _Gathered(heading, data, None, [column.place])


def _owners(
    ways: Sequence[Companion],
    quantities: dict[str, _Gathered],
    before: _Gathered | None,
    reader: HeadingReader,
) -> tuple[Companion, list[_Gathered]]:
    for way in ways:
        if way.of is None:
            owners = [before] if before else []
        elif way.of in quantities:
            owners = [quantities[way.of]]
        else:
            owners = [each for each in quantities.values() if reader.may_mean(way.of, each.heading)]
            owners = [each for each in owners if each.heading.words == way.of] or owners
        # The bracket of `u (K)` holds a unit, while that of `u (P)` names a column that is missing.
        if owners and (way.of or way.unit is None or _may_be_unit(way.unit, owners[0])):
            return way, owners
    return ways[0], []


def _are_alike(owners: Sequence[_Gathered]) -> bool:
    """Then a setting such as `u(x)` holds for them all."""
    return len({each.heading.name for each in owners}) == 1


def _of_quantity_itself(companion: Companion, column: Labelled, owner: _Gathered) -> Companion:
    """The setting `u(x1)` is not scaled as the column `10^3 x1` is."""
    heading = owner.heading
    is_plain = companion.unit is None and not companion.is_relative and companion.of != heading.text
    if column.is_setting and is_plain and heading.power:
        return companion._replace(unit=heading.unscaled_unit or "1")
    return companion


def _may_be_unit(unit: str, owner: _Gathered) -> bool:
    with suppress(UnitError):
        return unit == "%" or bool(
            read_unit(unit, like=split_name(owner.heading.name)[1].expression)
        )
    return False


def _attach(values: Any, companion: Companion, owner: _Gathered) -> None:
    if companion.kind in owner.beside:
        raise AuthoringError(f"its column has a {companion.kind} already")
    if "uncertainty" in companion.kind:
        values = in_unit_of_column(values, companion, owner.data, owner.heading)
    owner.beside[companion.kind] = values
    data = owner.data
    owner.data = replace(
        data,
        combined=data.combined or companion.is_combined,
        coverage_factor=companion.coverage_factor or data.coverage_factor,
        level_of_confidence=companion.level_of_confidence or data.level_of_confidence,
    )


def _completed(gathered: _Gathered) -> Data:
    beside, data = gathered.beside, gathered.data

    def bars(kind: str) -> tuple[Any, Any] | None:
        sides = [beside.get(f"{kind} uncertainty {side}") for side in ("below", "above")]
        below, above = (np.nan if each is None else each for each in sides)
        return None if all(each is None for each in sides) else (below, above)

    def constant(kind: str) -> float | None:
        distinct = np.unique(plain_numbers(beside.get(kind, [])))
        if len(distinct) > 1:
            raise AuthoringError(f"{data.name}: its own {kind} must be one number")
        return float(distinct[0]) if len(distinct) else None

    return replace(
        data,
        standard_uncertainty=beside.get("standard uncertainty"),
        expanded_uncertainty=beside.get("expanded uncertainty"),
        standard_error_bars=bars("standard"),
        expanded_error_bars=bars("expanded"),
        lower_limit=beside.get("lower limit"),
        upper_limit=beside.get("upper limit"),
        temperature=constant("temperature"),
        pressure=constant("pressure"),
    )
