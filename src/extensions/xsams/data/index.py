"""Every id of a document, and what references to it lead to."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TypeAlias, TypeVar, cast

from ....generated.xsams import classes as xs
from ....runtime.errors import ChemSchemaError
from ....runtime.node import Node
from ....runtime.problems import quote
from ...common.bindings import original, view
from . import contents
from .contents import AnyProcess, AnySpecies, AnyState

T = TypeVar("T", bound=Node)
Identified: TypeAlias = (
    xs.Source
    | xs.Method
    | xs.Function
    | xs.Environment
    | AnySpecies
    | AnyState
    | xs.BasisState
    | xs.NormalMode
    | xs.Shell
    | xs.ShellPair
    | AnyProcess
)
_WITH_SPECIES = (
    xs.AtomicState,
    xs.MolecularState,
    xs.Participant,
    xs.RadiativeTransition,
    xs.NonRadiativeTransition,
)


class UnknownIdError(ChemSchemaError, KeyError):
    """A reference leads nowhere, or to something of another kind."""

    def __str__(self) -> str:
        return str(self.args[0])


class Ids(Mapping[str, T]):
    """The objects of one kind, by id. Spaces round an id do not count."""

    def __init__(self, kind: str, kinds: Mapping[str, str]) -> None:
        self.kind = kind
        self._kinds = kinds
        self._items: dict[str, T] = {}

    def __getitem__(self, reference: str | None) -> T:
        key = _key(reference)
        if key in self._items:
            return self._items[key]
        if not key:
            raise UnknownIdError(f"no {self.kind} is referred to")
        cause = f"no {self.kind} has the id {quote(key)}"
        other = self._kinds.get(key)
        raise UnknownIdError(f"{cause}; it is the id of one of the {other}" if other else cause)

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def add(self, key: str | None, item: T) -> None:
        """Of objects that share an id, the first counts."""
        if key := _key(key):
            self._items.setdefault(key, item)

    def __repr__(self) -> str:
        return f"<{len(self)} {_plural(self.kind)}>"


class Index:
    """A document's objects by id, as they were when the index was made.

    It has a mapping for each kind: `sources`, `methods`, `functions`, `environments`, `species`,
    `states`, `basis_states`, `normal_modes`, `shells` and `processes`. Of objects that share an
    id, the first counts. They are the document's own, so an edit of one reaches it.

    Args:
        document: An XSAMS document.

    Example:
        >>> index = xsams.Index(xsams.read("examples/xsams-lines.xml"))
        >>> index.species_of(index.states["S3p"]).species_id
        'XNa'
    """

    def __init__(self, document: Node) -> None:
        self._kinds: dict[str, str] = {}
        self._all: dict[str, Identified] = {}
        self._owners: dict[str, AnySpecies] = {}
        self.sources = Ids[xs.Source]("source", self._kinds)
        self.methods = Ids[xs.Method]("method", self._kinds)
        self.functions = Ids[xs.Function]("function", self._kinds)
        self.environments = Ids[xs.Environment]("environment", self._kinds)
        self.species = Ids[AnySpecies]("species", self._kinds)
        self.states = Ids[AnyState]("state", self._kinds)
        self.basis_states = Ids[xs.BasisState]("basis state", self._kinds)
        self.normal_modes = Ids[xs.NormalMode]("normal mode", self._kinds)
        self.shells = Ids[xs.Shell | xs.ShellPair]("shell", self._kinds)
        self.processes = Ids[AnyProcess]("process", self._kinds)
        self.repeated: list[tuple[Identified, str]] = []
        """Each object whose id an earlier one has, with the name of its id field."""
        self._fill(view(document, xs.XSAMSData))

    def __contains__(self, reference: str) -> bool:
        return _key(reference) in self._all

    def resolve(self, reference: str | None) -> Identified:
        """The object with this id, of whatever kind."""
        key = _key(reference)
        if key not in self._all:
            raise UnknownIdError(f"nothing has the id {quote(key)}")
        return self._all[key]

    def species_of(self, item: Node) -> AnySpecies:
        """The species that a line, a decay or a participant names, or else that of its state."""
        return self._species_of(view(item, *_WITH_SPECIES))

    def _species_of(
        self, item: AnyState | xs.Participant | xs.RadiativeTransition | xs.NonRadiativeTransition
    ) -> AnySpecies:
        if isinstance(item, xs.AtomicState | xs.MolecularState):
            return self._owner(item.state_id)
        if contents.tidy(item.species_ref):
            return self.species[item.species_ref]
        if isinstance(item, xs.Participant):
            return self._owner(item.state_ref)
        known = item.upper_state_ref in self.states
        return self._owner(item.upper_state_ref if known else item.lower_state_ref)

    def _owner(self, state_id: str | None) -> AnySpecies:
        self.states[state_id]  # Raises if there is none.
        return self._owners[_key(state_id)]

    def atom_of(self, molecule: Node, reference: str | None) -> xs.CmlAtom:
        """The atom of a molecule that a bond, a vector or a nuclear spin refers to."""
        key = _key(reference)
        seen = view(molecule, xs.Molecule)
        for node in contents.walk(seen.molecular_chemical_species or seen):
            if isinstance(node, xs.CmlAtom) and contents.tidy(node.id) == key:
                return original(node)
        raise UnknownIdError(f"no atom of the molecule has the id {quote(key)}")

    def _fill(self, document: xs.XSAMSData) -> None:
        for source in contents.sources(document):
            self._add(self.sources, source, "source_id")
        for method in contents.methods(document):
            self._add(self.methods, method, "method_id")
        for function in contents.functions(document):
            self._add(self.functions, function, "function_id")
        for environment in contents.environments(document):
            self._add(self.environments, environment, "env_id")
        for species in contents.species(document):
            self._add(self.species, species, "species_id")
            for node in contents.walk(species):
                self._add_part(node, species)
        for process in (
            *contents.cross_sections(document),
            *contents.lines(document),
            *contents.decays(document),
            *contents.collisions(document),
        ):
            self._add(self.processes, process, "id")

    def _add_part(self, node: Node, owner: AnySpecies) -> None:
        if isinstance(node, xs.AtomicState | xs.MolecularState):
            self._add(self.states, node, "state_id")
            self._owners.setdefault(_key(node.state_id), original(owner))
        elif isinstance(node, xs.BasisState):
            self._add(self.basis_states, node, "basis_state_id")
        elif isinstance(node, xs.NormalMode):
            self._add(self.normal_modes, node, "id")
        elif isinstance(node, xs.Shell):
            self._add(self.shells, node, "shell_id")
        elif isinstance(node, xs.ShellPair):
            self._add(self.shells, node, "shell_pair_id")

    def _add(self, ids: Ids[T], item: T, field: str) -> None:
        key = _key(getattr(item, field))
        if not key:
            return
        item = original(item)
        if key in self._all:
            self.repeated.append((cast("Identified", item), field))
        self._all.setdefault(key, cast("Identified", item))
        self._kinds.setdefault(key, _plural(ids.kind))
        ids.add(key, item)


def _key(reference: object) -> str:
    if reference is not None and not isinstance(reference, str):
        raise UnknownIdError(f"expected an id, which is a str, not {type(reference).__name__}")
    return (reference or "").strip()


def as_index(document: Index | Node) -> Index:
    return document if isinstance(document, Index) else Index(document)


def _plural(kind: str) -> str:
    return {"species": "species", "process": "processes"}.get(kind, f"{kind}s")
