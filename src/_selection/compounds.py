"""Which systems have the wanted compounds. Each distinct name is compared once."""

from __future__ import annotations

from itertools import chain, zip_longest
from typing import TYPE_CHECKING

from ..extensions.common.formulas import atoms
from ..extensions.common.subjects import Subject
from .conditions import Conditions
from .names import Compound, Described, System, has_atoms_of, spellings_among, system_of
from .tally import NearMiss, Tally

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Mask = NDArray[np.bool_]
    Indices = NDArray[np.intp]


def may_be_formula(wanted: str) -> bool:
    """If so, what it matches depends on the other compounds of a row's file."""
    return bool(atoms(wanted))


class CompoundSearch:
    """A wanted formula matches its other spellings only in files where no compound is so called."""

    def __init__(
        self, subjects: list[Subject], conditions: Conditions, *, any_compound: bool
    ) -> None:
        self._subjects = subjects
        self._wanted = conditions.names["compound"]
        self._exact = conditions.exact
        self._any_compound = any_compound
        pairs = (zip_longest(subject.compounds, subject.formulas) for subject in subjects)
        self._compounds = [Described(*pair) for pair in set(chain.from_iterable(pairs))]
        names = set(chain.from_iterable(compound.names for compound in self._compounds))
        self._called: dict[str, set[Described]] = {}
        self._with_atoms: dict[str, set[Described]] = {}
        for wanted in self._wanted:
            spellings = spellings_among(names, wanted)
            self._called[wanted] = {c for c in self._compounds if not spellings.isdisjoint(c.names)}
            candidates = self._compounds if may_be_formula(wanted) else ()
            self._with_atoms[wanted] = {c for c in candidates if has_atoms_of(*c, wanted)}

    def run(
        self, subject_at: Indices, source_at: Indices, eligible: Indices, tally: Tally
    ) -> tuple[Mask, Mask]:
        """For each case: whether it has the compounds, and whether it may under other names.

        `eligible` counts each case's rows that meet all other conditions.
        """
        import numpy as np

        by_formula = np.zeros((len(subject_at), len(self._wanted)), bool)
        for position, wanted in enumerate(self._wanted):
            tally.found[wanted] = set(self._called[wanted])
            if self._with_atoms[wanted]:
                is_called = self._has_one_of(self._called[wanted])[subject_at]
                by_formula[:, position] = ~np.isin(source_at, source_at[is_called])
                for at in np.unique(subject_at[by_formula[:, position]]).tolist():
                    system = system_of(self._subjects[at])
                    tally.found[wanted].update(self._with_atoms[wanted].intersection(system))

        is_near = self._are_near(tally)[subject_at]
        groups, group_at = np.unique(
            np.column_stack([subject_at, by_formula])[is_near], axis=0, return_inverse=True
        )
        counts = np.bincount(group_at.ravel(), eligible[is_near], len(groups)).astype(int)
        verdicts, sizes = [], []
        for (at, *flags), count in zip(groups.tolist(), counts.tolist(), strict=True):
            formulas = {wanted for wanted, flag in zip(self._wanted, flags, strict=True) if flag}
            system = system_of(self._subjects[at])
            verdicts.append(self._has_compounds(system, formulas, count, tally))
            sizes.append(len(system))
        has_compounds = np.zeros(len(subject_at), bool)
        has_compounds[is_near] = np.array(verdicts, bool)[group_at.ravel()]
        if self._exact:
            is_near[is_near.copy()] = np.array(sizes, int)[group_at.ravel()] <= len(self._wanted)
        return has_compounds, is_near

    def _are_near(self, tally: Tally) -> Mask:
        """The subjects that have each wanted compound, or another with its formula.

        A name that nothing here has rules out none, since other files may tell its formula.
        """
        import numpy as np

        near = []
        for matched in map(tally.found.__getitem__, self._wanted):
            formulas = {compound.formula for compound in matched} - {None}
            alike = matched.union(c for c in self._compounds if c.formula in formulas)
            near.append(self._has_one_of(alike) if alike else np.ones(len(self._subjects), bool))
        return np.asarray(np.any(near, axis=0) if self._any_compound else np.all(near, axis=0))

    def _has_one_of(self, compounds: set[Described]) -> Mask:
        import numpy as np

        names: set[Compound] = {compound.names for compound in compounds}
        return np.array([not names.isdisjoint(each.compounds) for each in self._subjects], bool)

    def _has_compounds(
        self, system: System, formulas: set[str], eligible: int, tally: Tally
    ) -> bool:
        """`formulas` are the wanted names that match by their atoms."""
        matches = {}
        for name in self._wanted:
            matching = self._with_atoms[name] if name in formulas else self._called[name]
            matches[name] = [compound for compound in system if compound in matching]
        wanted_sets = [matches]
        if self._any_compound:
            met = [name for name in matches if matches[name]]
            wanted_sets = [{name: matches[name]} for name in met or matches]
        verdicts = [self._has_all(system, each, formulas, eligible, tally) for each in wanted_sets]
        return any(verdicts)

    def _has_all(
        self,
        system: System,
        matches: dict[str, list[Described]],
        formulas: set[str],
        eligible: int,
        tally: Tally,
    ) -> bool:
        others = [c for c in system if not any(c in matched for matched in matches.values())]
        lacking = tuple(name for name, matched in matches.items() if not matched)
        if self._exact and len(others) != len(lacking):
            return False
        if eligible and not lacking:
            for name, matched in matches.items():
                tally.kept.setdefault(name, set()).update(c.names[0] for c in matched)
                if name in formulas:
                    tally.by_formula.setdefault(name, set()).update(c.names[0] for c in matched)
        known = tuple(each for each in others if each.formula and each.names)
        if eligible and 0 < len(lacking) <= len(known):
            tally.near_misses[NearMiss(lacking, known)] += eligible
        return not lacking
