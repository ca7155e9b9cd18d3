"""Where two files disagree about the species that they share."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...generated.chemkin import Species, ThermoDocument
from ...runtime.errors import ChemSchemaError
from ..common.constants import GAS_CONSTANT, ROOM_TEMPERATURE
from .data.checks import checked, expect
from .data.composition import formula
from .data.evaluation import reduced_properties
from .data.names import Names, meaning
from .data.polynomials import holds_room_temperature
from .fitting.change import Change, change

if TYPE_CHECKING:
    import pyarrow as pa

# Less than these is the rounding of the coefficients.
_LEAST_CP, _LEAST_H, _LEAST_S = 1e-5, 1.0, 1e-3

_UNITS = {
    "delta_h_298": "J/mol",
    "delta_s_298": "J/(mol K)",
    "delta_cp": "percent",
    "t_of_delta_cp": "K",
    "delta_h": "J/mol",
    "delta_s": "J/(mol K)",
}


class Difference(NamedTuple):
    """Each is the second file's value minus the first's."""

    first: Species
    second: Species
    h_298: float | None
    s_298: float | None
    largest: Change | None
    remark: str


class Differences(NamedTuple):
    differences: list[Difference]
    """The largest in enthalpy first."""
    shared: int
    only_first: list[str]
    only_second: list[str]

    def table(self) -> pa.Table:
        import pyarrow as pa

        from ..common.tables import with_unit

        numbers = [with_unit(name, unit) for name, unit in _UNITS.items()]
        schema = pa.schema(
            [pa.field("name", pa.string()), *numbers, pa.field("remark", pa.string())]
        )
        rows = [dict(zip(schema.names, _row(d), strict=True)) for d in self.differences]
        return pa.Table.from_pylist(rows, schema)


def compare(first: ThermoDocument, second: ThermoDocument) -> pa.Table:
    """The species that two files share and that differ, the largest difference in h first.

    Args:
        first: A thermo file or a mechanism.
        second: Another. Names match in any case, where that leaves no doubt.

    Returns:
        A row for each, with the second file's values minus the first's: `delta_h_298` in J/mol
        and `delta_s_298` in J/(mol K); and the largest over the range that both cover,
        `delta_cp` in percent (at `t_of_delta_cp` in K), `delta_h` and `delta_s`.

    Example:
        >>> old = chemkin.read("examples/chemkin-thermo.dat")
        >>> new = old.model_copy(deep=True)
        >>> for row in chemkin.find(new, "CH4").coefficients:
        ...     row[5] += 100  # h/R, in K
        >>> [round(h, 1) for h in chemkin.compare(old, new)["delta_h_298"].to_pylist()]
        [831.4]
    """
    return find_differences(first, second).table()


def find_differences(first: ThermoDocument, second: ThermoDocument) -> Differences:
    ours, theirs = (
        Names(checked(expect(document, ThermoDocument, argument), ChemSchemaError).species)
        for document, argument in ((first, "first"), (second, "second"))
    )
    pairs = [
        (ours.first(name), other)
        for name in ours
        # CO is not Co, if either file has both.
        if (other := theirs.get(name)) and ours.get(other.name) is ours.first(name)
    ]
    ours.warn_of_others((a.name for a, _ in pairs), "in the first file")
    theirs.warn_of_others((b.name for _, b in pairs), "in the second file")
    differences = [difference for pair in pairs if (difference := _difference(*pair))]
    matched = {a.name for a, _ in pairs}, {b.name for _, b in pairs}
    return Differences(
        sorted(differences, key=_size, reverse=True),
        len(pairs),
        [name for name in ours if name not in matched[0]],
        [name for name in theirs if name not in matched[1]],
    )


def _difference(first: Species, second: Species) -> Difference | None:
    if meaning(first) == meaning(second):
        return None
    largest = change(first, second)
    h = s = None
    if all(holds_room_temperature(each.t_low, each.t_high) for each in (first, second)):
        before, after = _at_room_temperature(first), _at_room_temperature(second)
        h, s = after[0] - before[0], after[1] - before[1]
    remark = "" if largest else "the ranges do not overlap"
    if first.composition != second.composition:
        remark = f"{formula(first.composition)} and {formula(second.composition)}"
    if largest and not remark:
        sizes = (largest.cp / _LEAST_CP, largest.h / _LEAST_H, largest.s / _LEAST_S)
        if all(abs(size) < 1 for size in sizes):
            return None
    return Difference(first, second, h, s, largest, remark)


def _at_room_temperature(species: Species) -> tuple[float, float]:
    _, h, s = reduced_properties([species], np.array([ROOM_TEMPERATURE]))[:, 0, 0].tolist()
    return GAS_CONSTANT * ROOM_TEMPERATURE * h, GAS_CONSTANT * s


def _size(difference: Difference) -> tuple[int, float]:
    """Equal at 298.15 K but for rounding, they go by the largest difference elsewhere."""
    elsewhere = abs(difference.largest.h) if difference.largest else 0.0
    at_room = elsewhere if difference.h_298 is None else abs(difference.h_298)
    return round(min(1e30, at_room)), elsewhere


def _row(difference: Difference) -> tuple[object, ...]:
    first, _, h, s, largest_change, remark = difference
    if largest_change is None:
        return first.name, h, s, None, None, None, None, remark
    where = largest_change.t_of_cp if abs(largest_change.cp) >= _LEAST_CP else None
    return (
        first.name,
        h,
        s,
        100 * largest_change.cp,
        where,
        largest_change.h,
        largest_change.s,
        remark,
    )
