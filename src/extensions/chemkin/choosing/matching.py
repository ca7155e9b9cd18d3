"""Each species of a mechanism with the entries of a database that may be meant, best first."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import TYPE_CHECKING, Any

from ....generated.chemkin import Species, ThermoDocument
from ....runtime.errors import ChemSchemaError
from ..data.checks import checked, expect
from ..data.composition import formula
from ..data.isomers import (
    FAR,
    at_room_temperature,
    differences,
    distance,
    kilojoules,
)
from ..data.names import Names, stem
from .mechanisms import Wanted

if TYPE_CHECKING:
    import pyarrow as pa

_UNITS = {"h_298": "J/mol", "s_298": "J/(mol K)", "delta_h": "J/mol", "delta_s": "J/(mol K)"}
_HEADING = """\
! Each line NAME=ENTRY takes an entry of the database for a species of the mechanism.
! These are suggestions: check them. To take another, move the exclamation marks.
"""


def match(
    database: ThermoDocument,
    mechanism: ThermoDocument | Iterable[str],
    *,
    thermo: ThermoDocument | None = None,
) -> pa.Table:
    """List the entries of a database that have the composition of each species, best first.

    Where the mechanism has data for a species, the best entry is the nearest to those: it has
    the least |delta h| + T |delta s| at 298.15 K. Otherwise names and stability decide.

    Args:
        database: A thermo file.
        mechanism: As `species_of` in `subset`.
        thermo: The mechanism's present thermo data, if they are in a file of their own.

    Returns:
        A row for each `species` and `entry`, with its `rank` from 1, its `h_298` in J/mol and
        `s_298` in J/(mol K), and `delta_h` and `delta_s`: those less the mechanism's. A species
        with no candidate has one row of nulls.

    Example:
        >>> database = chemkin.read("examples/chemkin-isomers.dat")
        >>> chemkin.match(database, ["C2H2"])["entry"].to_pylist()
        ['C2H2,acetylene r 1/26', 'C2H2 vinylidene r 1/26']
    """
    import pyarrow as pa

    from ...common.tables import with_unit

    database = checked(expect(database, ThermoDocument, "database"), ChemSchemaError)
    if thermo is not None:
        thermo = checked(expect(thermo, ThermoDocument, "thermo"), ChemSchemaError)
    wanted = Wanted(mechanism, thermo)
    if not wanted.names:
        raise ChemSchemaError("the mechanism declares no species and has no entries")
    offered = Names(wanted.as_it_reads(database).species)
    declared = {name.upper() for name in wanted.names}
    fields: list[pa.Field[Any]] = [
        pa.field("species", pa.string()),
        pa.field("rank", pa.int64()),
        pa.field("entry", pa.string()),
        *(with_unit(name, unit) for name, unit in _UNITS.items()),
    ]
    rows = [row for name in wanted.names for row in _rows(name, wanted, offered, declared)]
    return pa.Table.from_pylist(rows, pa.schema(fields))


def choices_text(matches: pa.Table) -> str:
    """The result of `match` as a file for `use`, in which the best entry of each species is taken.

    The others are comments. So is the best if it is over 20 kJ/mol from the mechanism's data.

    Example:
        >>> matches = chemkin.match(chemkin.read("examples/chemkin-isomers.dat"), ["C2H2"])
        >>> print(chemkin.choices_text(matches).splitlines()[-2])
        C2H2=C2H2,acetylene r 1/26  ! 228.2 kJ/mol
    """
    if not {"species", "rank", "entry", *_UNITS} <= set(getattr(matches, "column_names", ())):
        raise ChemSchemaError("expected the table that chemkin.match gives")
    by_species = groupby(matches.to_pylist(), key=lambda row: row["species"])
    blocks = ["".join(f"{_line(row)}\n" for row in rows) for _, rows in by_species]
    return "\n".join([_HEADING, *blocks])


def _line(row: dict[str, Any]) -> str:
    if row["entry"] is None:
        return f"! {row['species']}=  ! no entry is known to have its composition"
    remarks = [] if row["h_298"] is None else [kilojoules(row["h_298"])]
    is_far = False
    if row["delta_h"] is not None:
        remarks.append(
            f"{row['delta_h'] / 1000:+.1f} kJ/mol and {row['delta_s']:+.1f} J/(mol K)"
            " from the mechanism's data"
        )
        is_far = distance(row["delta_h"], row["delta_s"]) > FAR
    mark = "" if row["rank"] == 1 and not is_far else "! "
    return f"{mark}{row['species']}={row['entry']}  ! {'; '.join(remarks)}".rstrip("! ")


def _rows(
    name: str, wanted: Wanted, offered: Names, declared: set[str]
) -> Iterator[dict[str, object]]:
    guide = wanted.entries.get(name)
    candidates = wanted.candidates(name, offered)
    if not guide:
        # A name such as A1 is no formula, and then only the name can lead to an entry.
        candidates += [each for each in offered.called(name) if each not in candidates]

    def order(entry: Species) -> tuple[float, ...]:
        deltas = differences(entry, guide) if guide else None
        return distance(*deltas) if deltas else math.inf, *_by_name_and_stability(
            entry, name, declared
        )

    if not candidates:
        yield {"species": name}
    for rank, entry in enumerate(sorted(candidates, key=order), 1):
        deltas = differences(entry, guide) if guide else None
        numbers = (*(at_room_temperature(entry) or (None, None)), *(deltas or ()))
        row = {"species": name, "rank": rank, "entry": offered.label(entry)}
        yield row | dict(zip(_UNITS, numbers, strict=False))


def _by_name_and_stability(entry: Species, name: str, declared: set[str]) -> tuple[float, ...]:
    """A bare formula such as CH2O usually means the most stable isomer; CH3OCH3 names its own."""
    spellings = {entry.name.upper(), stem(entry.name).upper()}
    has_name = name.upper() in spellings
    is_another_species = not has_name and bool(spellings & declared)
    is_bare_formula = name.upper() == formula(entry.composition).upper()
    values = at_room_temperature(entry)
    return is_another_species, not (has_name or is_bare_formula), values[0] if values else math.inf
