"""Compounds, as the references in data sets resolve to them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeAlias

from ....generated.thermoml.classes import Compound, DataReport, Sample
from ....runtime.node import Node
from ....runtime.pickling import opens_old_pickles
from ....runtime.problems import quote
from ....runtime.reading.places import Finding
from ...common import formulas
from ...common.bindings import added_fields, original, view
from ...common.cas import cas_text
from .fields import Number, number, text

Key = tuple[str, Number]
"""The name of an identifying element, and its value."""


class StatedPurity(NamedTuple):
    """The share of the main compound in a sample."""

    percent: float
    basis: Literal["mole", "mass", "volume", "unknown"]


@opens_old_pickles
@dataclass(frozen=True, slots=True, eq=False)
class Substance:
    """A compound as a data set uses it."""

    name: str
    """The first common name, else the best identifier there is."""
    formula: str | None = None
    cas_number: str | None = None
    """With its hyphens."""
    inchi: str | None = field(default=None, repr=False)
    inchikey: str | None = field(default=None, repr=False)
    compound: Compound | None = field(default=None, repr=False)
    """None where the reference finds no compound, or cannot tell several apart."""
    sample: Sample | None = field(default=None, repr=False)
    smiles: str | None = field(default=None, repr=False)
    """The first that the file gives."""
    looked_up: tuple[str, ...] = field(default=(), repr=False)
    """The fields that come from a database, not from the file, such as "cas_number"."""
    synonyms: tuple[str, ...] = field(default=(), repr=False)
    """Its other names: the common ones, the IUPAC name, the CAS name, and those looked up."""

    def _complete_old_pickle(self, missing: set[str]) -> None:
        if self.compound is not None:
            described = _describe(view(self.compound, Compound), None)
            for name in missing:
                object.__setattr__(self, name, getattr(described, name))

    @property
    def names(self) -> tuple[str, ...]:
        """`name` and `synonyms`."""
        return self.name, *self.synonyms

    @property
    def identifiers(self) -> tuple[str, ...]:
        """All names, the formula, the CAS number, the InChI and its key, and the SMILES."""
        known = (*self.names, self.formula, self.cas_number, self.inchi, self.inchikey, self.smiles)
        return tuple(dict.fromkeys(filter(None, known)))

    @property
    def charge(self) -> int:
        """In elementary charges."""
        ion = self.compound and view(self.compound, Compound).ion
        return (ion.n_charge or 0) if ion else 0

    @property
    def atoms(self) -> Mapping[str, float] | None:
        """The count of each element, where the formula or the InChI tells."""
        formula = self._any_formula
        counts = formulas.atoms(formula) if formula else None
        return None if counts is None else dict(counts)

    @property
    def molar_mass(self) -> float | None:
        """In g/mol, from `atoms`. None for a polymer, or isotopes that the formula hides."""
        formula = self._any_formula
        if not formula or (self.compound and view(self.compound, Compound).polymer):
            return None
        if "/i" in (self.inchi or "") and {"D", "T"}.isdisjoint(self.atoms or ()):
            return None
        return formulas.molar_mass(formula)

    @property
    def _any_formula(self) -> str | None:
        return self.formula or formulas.from_inchi(self.inchi or "")

    @property
    def purity(self) -> StatedPurity | None:
        """The last one that is stated for the sample."""
        steps = view(self.sample, Sample).purity if self.sample else []
        for step in sorted(steps, key=lambda step: step.n_step or 0)[::-1]:
            if step.n_purity_mol is not None:
                return StatedPurity(step.n_purity_mol, "mole")
            if step.n_purity_mass is not None:
                return StatedPurity(step.n_purity_mass, "mass")
            if step.n_purity_vol is not None:
                return StatedPurity(step.n_purity_vol, "volume")
            if step.n_unknown_per_cent is not None:
                return StatedPurity(step.n_unknown_per_cent, "unknown")
        return None


@dataclass(frozen=True, slots=True)
class Phase:
    """A phase: its name, and the compound or description that tells it from others."""

    name: str
    compound: Substance | None = None
    """Set for a phase that is one pure compound."""
    description: str | None = None
    """The crystal lattice, the state of a biomolecule, or the file's own words."""

    def __str__(self) -> str:
        compound = self.compound.name if self.compound else None
        details = ", ".join(filter(None, (compound, self.description)))
        return f"{self.name} ({details})" if details else self.name

    def may_be(self, other: Phase) -> bool:
        """Whether two phases may be the same one: they differ in nothing that both state."""
        return (
            self.name == other.name
            and (not self.compound or not other.compound or self.compound is other.compound)
            and (self.description or other.description) == (other.description or self.description)
        )


Completion: TypeAlias = Callable[[Substance], Substance]
"""Adds identifiers that the file lacks."""


class Compounds:
    """The compounds of one report, by each number that can refer to them."""

    def __init__(
        self, report: DataReport, findings: list[Finding], complete: Completion | None = None
    ) -> None:
        self._findings, self._complete = findings, complete
        self.by_key: dict[Key, list[Compound]] = {}
        for compound in report.compound:
            for key in keys(compound):
                self.by_key.setdefault(key, []).append(compound)
        self._substances: dict[object, Substance] = {}

    def candidates(self, wanted: Sequence[Key], sample: Number = None) -> list[Compound]:
        """The compounds that a reference may mean. Its sample settles a repeated number."""
        matches = [self.by_key[key] for key in wanted if key in self.by_key]
        if len(matches) == 1 and len(matches[0]) == 1:
            return matches[0]
        compounds = list({id(each): each for match in matches for each in match}.values())
        for match in matches:
            ids = set(map(id, match))
            if not (agreed := [each for each in compounds if id(each) in ids]):
                return compounds + match
            compounds = agreed
        if len(compounds) > 1 and sample is not None:
            # NIST writes the sample number 0 for a compound without samples.
            fitting = [c for c in compounds if _sample(c, sample) or (sample == 0 and not c.sample)]
            compounds = fitting or compounds
        return compounds[:1] if all(each == compounds[0] for each in compounds[1:]) else compounds

    def find(self, node: Any, among: Sequence[Substance] = ()) -> Substance | None:
        """What an element refers to: one of `among` if it can be. None if it has no reference."""
        if node.reg_num is None and node.n_comp_index is None and node.xml_extras is None:
            return None
        wanted = keys(node)
        return self._resolve(wanted, node, among) if wanted else None

    def member(self, node: Node, compound: Compound | None = None) -> Substance:
        """The substance of a component or participant; `compound` if that is known already."""
        if compound is not None:
            return self.substance(compound, number(node, "n_sample_nm"))
        return self._resolve(keys(node), node, ())

    def find_all(self, node: Node | None, among: Sequence[Substance]) -> tuple[Substance, ...]:
        """The compounds of a solvent or catalyst."""
        if node is None:
            return ()
        wanted: list[list[Key]] = [[("nCompIndex", n)] for n in getattr(node, "n_comp_index", ())]
        wanted += [_registry_keys(reg_num) for reg_num in getattr(node, "reg_num", ())]
        return tuple(dict.fromkeys([self._resolve(each, node, among) for each in wanted]))

    def substance(self, compound: Compound, sample: Number = None) -> Substance:
        cached = self._substances.get((id(compound), sample))
        if cached is None:
            cached = _describe(compound, sample)
            cached = self._complete(cached) if self._complete else cached
            self._substances[id(compound), sample] = cached
        return cached

    def _resolve(self, wanted: Sequence[Key], node: Node, among: Sequence[Substance]) -> Substance:
        # Nearly always one number leads to one compound.
        if len(wanted) == 1 and len(compounds := self.by_key.get(wanted[0], [])) == 1:
            own = original(compounds[0]) if among else None
            for each in among:
                if each.compound is own:
                    return each
            return self.substance(compounds[0], number(node, "n_sample_nm"))

        sample = number(node, "n_sample_nm")
        compounds = self.candidates(wanted, sample)
        members = [each for each in among for c in compounds if each.compound is original(c)]
        if members and (len(compounds) == 1 or len(members) == 1):
            return members[0]
        if len(compounds) == 1:
            if all(len(self.by_key.get(key, ())) > 1 for key in wanted):
                self.report_repeated(wanted, node, compounds[0])
            return self.substance(compounds[0], sample)

        if compounds:
            name = " or ".join(self.substance(each).name for each in compounds[:5])
            message = f"{_spelled(wanted)} fits several compounds: {quote(name)}"
        else:
            name = f"unknown compound ({_spelled(wanted)})"
            message = f"no compound has {_spelled(wanted)}"
        code = "ambiguous-reference" if compounds else "dangling-reference"
        self._findings.append(Finding("error", code, message, node))
        cas = dict(wanted).get("nCASRNum")
        unknown = Substance(name, None, cas_text(cas) if isinstance(cas, int) else None)
        return self._substances.setdefault((name, *wanted), unknown) if wanted else unknown

    def report_repeated(self, wanted: Sequence[Key], node: Node, taken: Compound) -> None:
        name = quote(self.substance(taken).name)
        message = f"several compounds have {_spelled(wanted)}; the context fits only {name}"
        self._findings.append(Finding("warning", "ambiguous-reference", message, node))


def keys(node: Node) -> list[Key]:
    """The numbers that a compound declares, or that an element refers to one by."""
    reg_num = getattr(node, "reg_num", None)
    all_keys = [] if reg_num is None else _registry_keys(reg_num)
    if (index := number(node, "n_comp_index")) is not None:
        all_keys.append(("nCompIndex", index))
    return all_keys


def _registry_keys(reg_num: Node) -> list[Key]:
    all_keys: list[Key] = []
    if (own := number(reg_num, "n_org_num")) is not None:
        all_keys.append(("nOrgNum", own))
    if cas := number(reg_num, "n_casrnum"):
        all_keys.append(("nCASRNum", cas))
    return all_keys


def _spelled(wanted: Sequence[Key]) -> str:
    return ", ".join(f"{name} {value!r:.40}" for name, value in wanted) or "an empty reference"


def _names(compound: Compound) -> list[str]:
    names = (*compound.s_common_name, compound.s_iupacname, compound.s_casname)
    return [name.strip() for name in names if name and not name.isspace()]


def _sample(compound: Compound, wanted: Number) -> Sample | None:
    return next((s for s in compound.sample if number(s, "n_sample_nm") == wanted), None)


def _describe(compound: Compound, sample_number: Number) -> Substance:
    cas_number = compound.reg_num and compound.reg_num.n_casrnum
    cas = cas_text(cas_number) if cas_number else None
    formula = text(compound.s_formula_molec)
    # The schema of 2010 has only sInChI.
    inchi = text(compound.s_standard_in_ch_i or added_fields(compound).get("s_in_ch_i"))
    key = text(compound.s_standard_in_ch_ikey)
    smiles = next(filter(None, map(text, compound.s_smiles)), None)
    names = list(dict.fromkeys(_names(compound)))
    labels = (*names, formula, inchi, cas, smiles, key)
    name = next(filter(None, labels), None) or f"unnamed compound ({_spelled(keys(compound))})"
    if sample_number is None and len(compound.sample) == 1:
        sample: Sample | None = compound.sample[0]
    else:
        sample = _sample(compound, sample_number)
    return Substance(
        name=name,
        formula=formula,
        cas_number=cas,
        inchi=inchi,
        inchikey=key,
        compound=original(compound),
        sample=original(sample),
        smiles=smiles,
        synonyms=tuple(names[1:]),
    )
