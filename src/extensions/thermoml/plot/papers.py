"""Which rows of a table are of one paper, and which of one system, whatever each paper calls it."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import PurePath

import pyarrow as pa

from ....runtime.problems import warn
from ...common.formulas import hill
from ...common.naming import pooled_stereoisomers
from ..data.ordering import ordered
from ..table.columns import SOURCE
from ..table.systems import Member, System, distinct, systems
from .style import PREDICTED


def sources(table: pa.Table) -> list[str]:
    """For each row: the DOI; failing that the file's name; failing that its path.

    A paper's predicted values count as a source of their own.
    """
    rows, indices = distinct(table, [SOURCE, "doi"])
    choices = [(r["doi"], PurePath(r[SOURCE] or "").name, r[SOURCE]) for r in rows]
    counts = Counter(name for own in choices for name in set(own))
    names = [next((n for n in own if n and counts[n] == 1), own[0] or own[2]) for own in choices]
    origins, origin_at = distinct(table, ["origin"])
    marks = [PREDICTED if row["origin"] == "predicted" else "" for row in origins]
    pairs = zip(origin_at.tolist(), indices.tolist(), strict=True)
    return [(marks[origin] + (names[at] or "")).removesuffix(": ") for origin, at in pairs]


def shared_systems(table: pa.Table) -> tuple[list[System], list[System]]:
    """For each row its system in the papers' common order: as it names it, and as the first does.

    Compounds are the same if they have one InChIKey, or one formula and a name in common.
    A warning tells where that joins names that differ in stereochemistry.
    """
    distinct_systems, indices = systems(table)
    members = dict.fromkeys(member for system in distinct_systems for member in system)
    keys: defaultdict[tuple[str, str | None], set[str]] = defaultdict(set)
    for member in members:
        if member.inchikey:
            for name in _names(member):
                keys[name].add(member.inchikey)

    def key_of(member: Member) -> str | None:
        known = {key for name in _names(member) for key in keys.get(name, ())}
        return member.inchikey or (known.pop() if len(known) == 1 else None)

    for message in pooled_stereoisomers((member.name, key_of(member)) for member in members):
        warn(message)
    firsts: dict[object, Member] = {}
    first = {each: firsts.setdefault(key_of(each) or _names(each)[0], each) for each in members}
    shared = [[first[member] for member in system] for system in distinct_systems]
    orders = list(map(ordered, shared))
    own, common = (
        [tuple(system[at] for at in order) for system, order in zip(each, orders, strict=True)]
        for each in (distinct_systems, shared)
    )
    return [own[at] for at in indices.tolist()], [common[at] for at in indices.tolist()]


def system_name(system: Sequence[Member]) -> str:
    return " + ".join(member.name for member in system)


def _names(member: Member) -> list[tuple[str, str | None]]:
    return [(name.casefold(), hill(member.formula, member.inchi)) for name in member.names]
