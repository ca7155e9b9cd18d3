"""The fields by which a new block refers to compounds and phases."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, cast

from ....generated.thermoml import classes
from ....generated.thermoml.classes import Compound, DataReport
from ....runtime.errors import ChemSchemaError
from ....runtime.node import Node
from ...common.authoring import AuthoringError
from ...common.bindings import view
from ..data.substances import Compounds, Phase, Substance
from .data import Data, PhaseLike
from .names import Names
from .scanning import has_compound, numbers_in

_PATHS = {
    "nOrgNum": "compound.reg_num.n_org_num",
    "nCompIndex": "compound.n_comp_index",
    "nCASRNum": "compound.reg_num.n_casrnum",
}
_NO_COMPOUNDS = DataReport(
    version=classes.Version(n_version_major=4, n_version_minor=0), citation=classes.Citation()
)
_DETAILED = re.compile(r"(Fluid \(.*?\)|[^(]*?) \((.+)\)")


def listed_compounds(compounds: Node | Substance | Sequence[Node | Substance]) -> list[Compound]:
    is_many = isinstance(compounds, Sequence) and not isinstance(compounds, str)
    return list(map(_compound, cast("Sequence[object]", compounds if is_many else [compounds])))


def _compound(given: object) -> Compound:
    try:
        return view(given.compound if isinstance(given, Substance) else given, Compound)
    except ChemSchemaError:
        raise AuthoringError(f"expected one of the report's compounds, not {given!r:.80}") from None


def listed_phases(phases: PhaseLike | Sequence[PhaseLike] | None) -> list[PhaseLike]:
    if isinstance(phases, Sequence) and not isinstance(phases, str):
        is_pair = len(phases) == 2 and not isinstance(phases[1], str | Sequence | Phase)
        return cast("list[PhaseLike]", [phases] if is_pair else list(phases))
    return [] if phases is None else [phases]


class Links:
    def __init__(
        self,
        report: DataReport,
        names: Names,
        components: Sequence[Compound] | None,
        phases: Sequence[PhaseLike],
    ) -> None:
        """Without `components`, as for a reaction, any compound of the report may take part."""
        self.names = names
        self._report = report
        self.compounds = Compounds(_NO_COMPOUNDS, [])
        """Knows a compound by the number that `reference` has given for it."""
        self._known: dict[int, Compound] = {}
        self._components = None if components is None else list(map(self._own, components))
        self.phases = phases

    @property
    def components(self) -> list[Substance]:
        return list(map(self.compounds.substance, self._components or ()))

    @property
    def substances(self) -> list[Substance]:
        """The components, and then the report's other compounds."""
        ordered = {id(each): each for each in (*(self._components or ()), *self._report.compound)}
        self._known |= ordered
        return list(map(self.compounds.substance, ordered.values()))

    @property
    def phase_names(self) -> list[str]:
        return [str(self.phase(each, "e_phase")["e_phase"]) for each in self.phases]

    def reference(self, compound: Node) -> dict[str, Any]:
        compound = self._own(compound)
        own = compound.reg_num or classes.CompoundRegNum()
        options: dict[tuple[str, int | None], dict[str, Any]] = {
            ("nOrgNum", own.n_org_num): {"reg_num": classes.RegNum(n_org_num=own.n_org_num)},
            ("nCompIndex", compound.n_comp_index): {"n_comp_index": compound.n_comp_index},
            ("nCASRNum", own.n_casrnum): {"reg_num": classes.RegNum(n_casrnum=own.n_casrnum)},
        }
        for key, fields in options.items():
            if key in self.compounds.by_key or self._is_unique(*key):
                self.compounds.by_key[key] = [compound]
                return fields
        name = self.compounds.substance(compound).name
        raise AuthoringError(f"{name!r} has no number of its own; add it with add_compound")

    def sample(self, compound: Node) -> dict[str, Any]:
        compound = self._own(compound)
        fields = self.reference(compound)
        only = compound.sample[0].n_sample_nm if len(compound.sample) == 1 else None
        return {**fields, "n_sample_nm": only}

    def subject(self, data: Data, *, required: bool) -> dict[str, Any]:
        components = self._report.compound if self._components is None else self._components
        if data.compound is None:
            if required and len(components) > 1:
                raise AuthoringError(f"{data.name}: say which compound it refers to")
            return {}
        compound = self._own(data.compound)
        if self._components is not None and not any(each is compound for each in components):
            raise AuthoringError(f"{data.name}: its compound is not one of the components")
        return self.reference(compound)

    def solvent(self, data: Data) -> classes.Solvent | None:
        return classes.Solvent(**self._references(data)) if data.solvent else None

    def reaction_solvent(self, data: Data) -> classes.ReactionSolvent | None:
        if not data.solvent:
            return None
        phase = self.phase((listed_phases(data.phase) or ["Liquid"])[0], "e_phase")["e_phase"]
        return classes.ReactionSolvent(e_phase=phase, **self._references(data))

    def phase(self, phase: PhaseLike, field: str) -> dict[str, Any]:
        """Also from its text in a table: "Crystal (water)" is pure, "Crystal (Cubic)" described."""
        fields: dict[str, Any] = {}
        if isinstance(phase, tuple | list):
            name, fields = phase[0], self.reference(phase[1])
        elif (match := _DETAILED.fullmatch(name := str(phase))) and match[1] != "Fluid":
            name, fields = match[1], self._details(match[2])
        return {field: self.names.member(classes.PhaseName, name, "phase"), **fields}

    def phases_of(self, data: Data, field: str, *, required: bool) -> list[dict[str, Any]]:
        listed = [self.phase(each, field) for each in self.phases]
        if data.phase is None:
            if required and len(listed) > 1:
                raise AuthoringError(f"{data.name}: say which of the phases it refers to")
            return listed[: int(required)]
        return [
            self._among(data, self.phase(each, field), listed) for each in listed_phases(data.phase)
        ]

    def phase_of(self, data: Data, field: str, *, required: bool) -> dict[str, Any]:
        phases = self.phases_of(data, field, required=required)
        if len(phases) > 1:
            raise AuthoringError(f"{data.name}: a condition refers to one phase")
        return phases[0] if phases else {}

    def _among(
        self, data: Data, own: dict[str, Any], listed: list[dict[str, Any]]
    ) -> dict[str, Any]:
        if not listed or own in listed:
            return own
        fitting = [
            each for each in listed if all(each.get(key, own[key]) == own[key] for key in own)
        ]
        if len(fitting) != 1:
            raise AuthoringError(f"{data.name}: its phase must be exactly one of the data set's")
        return fitting[0] | own

    def _details(self, text: str) -> dict[str, Any]:
        named = [
            (len(identifier), each.compound)
            for each in self.substances
            for identifier in each.identifiers
            if each.compound and f"{text}, ".startswith(f"{identifier}, ")
        ]
        length, compound = max(named, key=lambda each: each[0], default=(-len(", "), None))
        fields = self.reference(compound) if compound else {}
        if description := text[length + len(", ") :]:
            lattice = classes.CrystalLattice(description)
            fields |= (
                {"e_crystal_lattice_type": lattice}
                if lattice.is_known
                else {"s_phase_description": description}
            )
        return fields

    def _is_unique(self, element: str, number: int | None) -> bool:
        if number is None or (element, number) == ("nCASRNum", 0):
            return False
        return numbers_in(self._report, _PATHS[element]).count(number) == 1

    def _own(self, compound: Node) -> Compound:
        resolved = _compound(compound)
        if id(resolved) not in self._known and not has_compound(self._report, resolved):
            raise AuthoringError(f"expected one of the report's compounds, not {compound!r:.80}")
        return self._known.setdefault(id(resolved), resolved)

    def _references(self, data: Data) -> dict[str, Any]:
        each = [self.reference(compound) for compound in listed_compounds(data.solvent)]
        return {key: [f[key] for f in each if key in f] for key in ("reg_num", "n_comp_index")}
