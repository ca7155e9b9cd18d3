"""The systems for which several properties were all measured, whatever each file calls them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable

from ..extensions.common.naming import pooled_stereoisomers
from ..runtime.problems import warn
from .conditions import Conditions
from .names import Described, System, inchikey_of
from .tally import Tally


def complete_systems(survey: Tally, conditions: Conditions) -> frozenset[System]:
    """Those that have all properties of `having`, in every spelling that the survey met."""
    identities = _identities({compound for system in survey.measured for compound in system})
    spellings: defaultdict[Hashable, list[System]] = defaultdict(list)
    for system in survey.measured:
        spellings[frozenset(identities[compound] for compound in system)].append(system)
    complete: list[System] = []
    messages: dict[str, None] = {}
    for systems in spellings.values():
        if {name for each in systems for name in survey.measured[each]} >= set(conditions.having):
            complete += systems
            compounds = (compound for system in systems for compound in system)
            named = ((each.names[0], inchikey_of(each.names)) for each in compounds if each.names)
            messages |= dict.fromkeys(pooled_stereoisomers(named))
    for message in messages:
        warn(message)
    return frozenset(complete)


def _identities(compounds: Iterable[Described]) -> dict[Described, Hashable]:
    """The InChIKey: a compound's own, or the only one of its name and formula. Else those two."""
    stated = {compound: inchikey_of(compound.names) for compound in compounds}
    keys: defaultdict[Hashable, set[str]] = defaultdict(set)
    for compound, key in stated.items():
        for name in compound.names:
            if key and name != compound.formula:
                keys[name.casefold(), compound.formula].add(key)
    identities: dict[Described, Hashable] = {}
    for compound, key in stated.items():
        label = "".join(compound.names[:1]).casefold(), compound.formula
        identities[compound] = key or (min(keys[label]) if len(keys[label]) == 1 else label)
    return identities
