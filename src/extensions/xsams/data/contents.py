"""The parts of a document, whichever of their containers are absent."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cache
from typing import TypeAlias, cast

from ....generated.xsams import classes as xs
from ....generated.xsams.binding import BINDING
from ....runtime.binding import binding_of
from ....runtime.errors import ChemSchemaError
from ....runtime.node import Node
from ...common.bindings import view
from .kept import kept_text, unreadable_text

AnySpecies: TypeAlias = xs.Ion | xs.Molecule | xs.Solid | xs.Particle
AnyState: TypeAlias = xs.AtomicState | xs.MolecularState
CrossSection: TypeAlias = xs.AbsorptionCrossSection | xs.CollisionInducedAbsorptionCrossSection
AnyProcess: TypeAlias = (
    xs.RadiativeTransition | CrossSection | xs.NonRadiativeTransition | xs.CollisionalTransition
)
SpeciesEntry: TypeAlias = xs.Atom | xs.Molecule | xs.Solid | xs.Particle

RATE, CROSS_SECTION, STRENGTH = "ratecoef", "crosssection", "effectivecollisionstrength"
"""For `holds`."""

_NO_ATOMIC_DATA = xs.AtomicNumericalData()
_NO_MOLECULAR_DATA = xs.MolecularStateCharacterisation()


def tidy(text: str | None) -> str | None:
    """A text with single spaces, or None if it is blank."""
    return (" ".join(text.split()) or None) if text else None


def sources(document: xs.XSAMSData) -> list[xs.Source]:
    return document.sources.source if document.sources else []


def methods(document: xs.XSAMSData) -> list[xs.Method]:
    return document.methods.method if document.methods else []


def functions(document: xs.XSAMSData) -> list[xs.Function]:
    return document.functions.function if document.functions else []


def environments(document: xs.XSAMSData) -> list[xs.Environment]:
    return document.environments.environment if document.environments else []


def species_entries(document: xs.XSAMSData) -> list[SpeciesEntry]:
    """The atoms, each of which may hold several species, and then all other species."""
    held = document.species or xs.Species()
    return [
        *(held.atoms.atom if held.atoms else []),
        *(held.molecules.molecule if held.molecules else []),
        *(held.solids.solid if held.solids else []),
        *(held.particles.particle if held.particles else []),
    ]


def species(document: xs.XSAMSData) -> Iterator[AnySpecies]:
    return (each for entry in species_entries(document) for each in species_in(entry))


def species_in(entry: SpeciesEntry) -> Sequence[AnySpecies]:
    if isinstance(entry, xs.Atom):
        return [ion for isotope in entry.isotope for ion in isotope.ion]
    return [entry]


def states(document: xs.XSAMSData) -> Iterator[tuple[AnySpecies, AnyState]]:
    """Each state after the species that it belongs to."""
    return ((owner, state) for owner in species(document) for state in states_of(owner))


def states_of(species: AnySpecies) -> Sequence[AnyState]:
    if isinstance(species, xs.Ion):
        return species.atomic_state
    return species.molecular_state if isinstance(species, xs.Molecule) else []


def numerical_data(state: AnyState) -> xs.AtomicNumericalData | xs.MolecularStateCharacterisation:
    if isinstance(state, xs.AtomicState):
        return state.atomic_numerical_data or _NO_ATOMIC_DATA
    return state.molecular_state_characterisation or _NO_MOLECULAR_DATA


def weight(state: AnyState) -> float | None:
    data = numerical_data(state)
    if isinstance(data, xs.AtomicNumericalData):
        return data.statistical_weight
    count = data.total_statistical_weight
    # Decimal turns an integer that is too large for a float into infinity.
    return None if count is None else float(Decimal(count))


def is_auxiliary(state: AnyState) -> bool:
    """The schema gives only molecules the attribute, and CDMS writes it for atoms too."""
    if isinstance(state, xs.MolecularState):
        stated = state.auxillary or unreadable_text(state, "auxillary")
    else:
        stated = state.xml_extras.attributes.get("auxillary") if state.xml_extras else None
    return str(stated).strip().lower() in ("true", "1")


def isomer_of(state: AnyState) -> str | None:
    """The name of a state's nuclear spin isomer. In version 0.3 it is the element's text."""
    data = state.molecular_state_characterisation if isinstance(state, xs.MolecularState) else None
    isomer = data.nuclear_spin_isomer if data else None
    return tidy(isomer.name or kept_text(isomer)) if isomer else None


def partition_functions(species: AnySpecies | xs.Atom) -> list[xs.PartitionFunction]:
    about = species.molecular_chemical_species if isinstance(species, xs.Molecule) else None
    return about.partition_function if about else []


def spin_isomer(table: xs.PartitionFunction) -> str | None:
    """The isomer that a table is for, such as ortho. Version 0.3 has it in an attribute."""
    if table.nuclear_spin_isomer:
        return tidy(table.nuclear_spin_isomer.name) or "unnamed"
    return tidy(table.xml_extras.attributes.get("nuclearSpinIsomer")) if table.xml_extras else None


def lines(document: xs.XSAMSData) -> list[xs.RadiativeTransition]:
    return _radiative(document).radiative_transition


def cross_sections(document: xs.XSAMSData) -> list[CrossSection]:
    held = _radiative(document)
    return [*held.absorption_cross_section, *held.collision_induced_absorption_cross_section]


def decays(document: xs.XSAMSData) -> list[xs.NonRadiativeTransition]:
    held = document.processes and document.processes.non_radiative
    return held.non_radiative_transition if held else []


def collisions(document: xs.XSAMSData) -> list[xs.CollisionalTransition]:
    held = document.processes and document.processes.collisions
    return held.collisional_transition if held else []


def collision_data(
    collision: xs.CollisionalTransition,
) -> Iterator[tuple[xs.DataSet, xs.FitData | xs.TabulatedData]]:
    """Each fit and table after the data set that it belongs to."""
    for data_set in collision.data_sets.data_set if collision.data_sets else []:
        yield from ((data_set, fit) for fit in data_set.fit_data)
        yield from ((data_set, table) for table in data_set.tabulated_data)


def holds(data_set: xs.DataSet, quantity: str) -> bool:
    """Whether a data set's description has this word, which is in lower case with no spaces."""
    return quantity in "".join(filter(str.isalpha, data_set.data_description or "")).lower()


def walk(root: Node) -> Iterator[Node]:
    """An object and all objects under it, parents first."""
    pending = [root]
    while pending:
        node = pending.pop()
        yield node
        for name, repeated in _branches(class_of(node)):
            if held := getattr(node, name):
                pending += held[::-1] if repeated else [held]


def any_view(item: object) -> Node:
    """Any part of a document, of any bindings, as one of the bundled classes."""
    try:
        return cast("Node", view(item, *BINDING.models))
    except ChemSchemaError:
        kind = type(item).__name__
        raise ChemSchemaError(f"expected an XSAMS document or a part of one, not {kind}") from None


def class_of(node: Node) -> type:
    """As a key for a cache; mypy takes `type[Node]` for unhashable, as its instances are."""
    return type(node)


@cache
def _branches(cls: type[Node]) -> list[tuple[str, bool]]:
    fields = reversed(binding_of(cls).model_of(cls).children.values())
    return [(field.name, field.repeated) for field in fields if isinstance(field.type, type)]


def _radiative(document: xs.XSAMSData) -> xs.Radiative:
    return (document.processes and document.processes.radiative) or xs.Radiative()
