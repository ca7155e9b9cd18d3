"""The tables. `values` comes from a report, and the other kinds can be made from it."""

from __future__ import annotations

import pyarrow as pa

from ....generated.thermoml.classes import DataReport
from ..data.equilibria import Equilibria
from ..data.fields import text
from ..data.molar_masses import warn_of_doubtful_formulas
from ..data.phase_equilibria.kinds import KINDS, VLE, Kind
from ..data.resolution import Resolution
from ..data.substances import Completion
from .values import values_table


def table(report: DataReport, kind: str = "values", *, identify: bool = False) -> pa.Table:
    complete = _identification() if identify else None
    if kind in KINDS:
        return _equilibria(report, KINDS[kind], complete)
    return as_kind(values_table(report, complete), kind)


def as_kind(values: pa.Table, kind: str) -> pa.Table:
    """From the default table of one file or of many."""
    if kind == "values":
        return values
    if kind in KINDS:
        return _stored_equilibria(values, KINDS[kind])
    from .flat import flat_table

    return flat_table(values)


def _identification() -> Completion:
    from ..identity.database import require_database
    from ..identity.matching import identified

    require_database()
    return identified


def _equilibria(report: DataReport, kind: Kind, complete: Completion | None) -> pa.Table:
    """From the blocks themselves, which know more than a default table keeps."""
    from .equilibria import from_blocks
    from .left_out import warn_of_ambiguous, warn_of_omissions
    from .vle import vle_table

    if kind is VLE:
        rows = vle_table(values_table(report, complete))
        omissions = Equilibria(Resolution(report).blocks, kind).omissions()
    else:
        resolution = Resolution(report, complete)
        doi = text(report.citation and report.citation.s_doi)
        rows, omissions = from_blocks(resolution.blocks, doi, kind)
        resolution.warn()
        warn_of_doubtful_formulas(filter(kind.covers_block, resolution.blocks))
        warn_of_ambiguous(kind, rows)
    warn_of_omissions(kind, omissions.values())
    return rows


def _stored_equilibria(values: pa.Table, kind: Kind) -> pa.Table:
    from .equilibria import from_values, omitted_rows
    from .left_out import warn_of_ambiguous, warn_of_omissions
    from .vle import vle_table

    if kind is VLE:
        rows = vle_table(values)
        omissions = omitted_rows(values, kind, values["vle_point"].is_null().to_numpy())
    else:
        rows, omissions = from_values(values, kind)
        warn_of_ambiguous(kind, rows)
    warn_of_omissions(kind, omissions.values())
    return rows
