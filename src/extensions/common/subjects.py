"""What a row of a table is about, in terms that all formats share."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

if TYPE_CHECKING:
    import pyarrow as pa

Criterion: TypeAlias = Literal[
    "compound",
    "components",
    "property",
    "phase",
    "DOI",
    "experiment type",
    "temperature",
    "pressure",
    "frequency",
    "wavelength",
    "wavenumber",
    "upper_energy",
    "einstein_a",
    "structure",
    "origin",
]
"""What rows are selected by.

Frequency is in Hz and wavelength in m, in vacuum. Wavenumber and energy are in 1/cm; A is in 1/s.
"""


class Subject(NamedTuple):
    """None, or empty, where a format or a file does not say."""

    compounds: tuple[tuple[str, ...], ...] = ()
    """Each compound of the system by all that identifies it: names, formula, CAS, InChIKey.

    Messages call it by the first.
    """
    property: str | None = None
    """Without its unit."""
    temperature: float | None = None
    """In K."""
    pressure: float | None = None
    """In Pa."""
    dois: tuple[str, ...] = ()
    experiment_type: str | None = None
    phases: tuple[str, ...] = ()
    """All that are present, also by their general names: "Crystal" beside "Crystal 2"."""
    formulas: tuple[str | None, ...] = ()
    """One for each compound, spelt so that equal formulas are equal text."""
    structures: tuple[str | None, ...] = ()
    """A SMILES or an InChI for each compound. If empty, an InChI among its names is taken."""
    origin: str | None = None
    """One of "measured", "predicted" and "evaluated"."""


class Rows(NamedTuple):
    """A table, or a part of one."""

    table: pa.Table
    subjects: Callable[[], list[Subject]]
    """Called only if a selection needs it, and before the next part is asked for."""
