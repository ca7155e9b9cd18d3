"""The columns of the kinds `lle`, `sle` and `ternary-vle`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import pyarrow as pa

from ...common.tables import with_unit
from ..data.phase_equilibria.kinds import LLE, MOST_SOLIDS, SLE, TERNARY_VLE, Kind
from .columns import LISTS, TEXT, WHOLE


def width(kind: Kind) -> int:
    """How many components have columns."""
    return kind.component_counts[-1]


def _numbered(count: int, *patterns: str) -> list[str]:
    return [pattern.format(n) for pattern in patterns for n in range(1, count + 1)]


def _texts(names: Iterable[str]) -> list[pa.Field[Any]]:
    return [pa.field(name, TEXT) for name in names]


def _numbers(names: Iterable[str]) -> list[pa.Field[Any]]:
    return [with_unit(name, "") for name in names]


def _schema(kind: Kind, phases: Iterable[str], particular: Iterable[pa.Field[Any]]) -> pa.Schema:
    """`phases` are the patterns of the mole fractions' names."""
    count = width(kind)
    fractions = _numbered(count, *phases)
    identifiers = [f"{stem}_{{}}" for stem in LISTS if stem != "component"]
    fields: list[pa.Field[Any]] = [
        *_texts(_numbered(count, "component_{}")),
        with_unit("temperature_K", "K"),
        with_unit("pressure_kPa", "kPa"),
        *_numbers(fractions),
        *particular,
        with_unit("temperature_uncertainty_K", "K"),
        with_unit("pressure_uncertainty_kPa", "kPa"),
        *_numbers(f"{name}_uncertainty" for name in fractions),
        *_texts(["phases", "doi", "origin"]),
        *(pa.field(name, WHOLE) for name in ("dataset", "point", "joined_dataset", "joined_point")),
        pa.field("also_joined", TEXT),
        pa.field("ambiguous", pa.bool_()),
        *_texts(_numbered(count, *identifiers)),
    ]
    return pa.schema(fields)


_SOLIDS = [f"solid_{what}_{n + 1}" for n in range(MOST_SOLIDS) for what in ("phase", "compound")]
_OF_SOLIDS: list[pa.Field[Any]] = [
    *_texts(_SOLIDS),
    pa.field("eutectic", pa.bool_()),
    pa.field("solute", TEXT),
    *_numbers(_numbered(width(SLE), "solvent_x_{}")),
]

SCHEMAS: dict[Kind, pa.Schema] = {
    LLE: _schema(LLE, ("x_{}_a", "x_{}_b"), _texts(["point_type"])),
    SLE: _schema(SLE, ("x_{}",), _OF_SOLIDS),
    TERNARY_VLE: _schema(TERNARY_VLE, ("x_{}", "y_{}"), ()),
}
