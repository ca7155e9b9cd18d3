"""The warnings of a table of equilibria: what it leaves out, and what it leaves unjoined."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import partial

import pyarrow as pa

from ....runtime.wording import plural
from ...common.totals import warn_of_counts
from ..data.phase_equilibria.kinds import Kind, Reason
from .columns import SOURCE
from .systems import pc


def warn_of_omissions(kind: Kind, reasons: Iterable[Reason]) -> None:
    counts = Counter(reason.value for reason in reasons)
    wording = partial(_omissions, kind.name, kind.title)
    warn_of_counts(f"left out of {kind.name}", counts, wording, across_files=True)


def warn_of_ambiguous(kind: Kind, table: pa.Table) -> None:
    if count := pc.sum(table["ambiguous"]).as_py():
        first = table.filter(table["ambiguous"]).slice(0, 1).to_pylist()[0]
        where = f"point {first['point']} in data set {first['dataset']}"
        if SOURCE in first:
            where += f" of {first[SOURCE]}"
        wording = partial(_ambiguous, kind.title, where)
        warn_of_counts(f"unjoined in {kind.name}", {"points": count}, wording)


def _omissions(name: str, title: str, counts: Counter[str]) -> str:
    reasons = "; ".join(f"{counts[reason]:,} {reason}" for reason in Reason if counts[reason])
    total = plural(counts.total(), "value")
    return f"the kind '{name}' leaves out {total} of {title} equilibrium: {reasons}"


def _ambiguous(title: str, where: str, counts: Counter[str]) -> str:
    return (
        f"{counts['points']} {title} points were left unjoined, since several fit each other;"
        f" the first is {where}"
    )
