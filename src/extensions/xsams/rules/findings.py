"""All findings of a document: its references, arrays, units and fits."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cache

from ....generated.xsams import classes as xs
from ....runtime.node import Node, field_names
from ....runtime.problems import quote
from ....runtime.reading.places import Finding
from ...common.bindings import view
from ..arrays.matrices import checked_entries
from ..arrays.series import ArrayError, count_rows, series_of
from ..data import contents
from ..data.index import Index, UnknownIdError
from ..data.kept import kept_texts
from ..data.masses import mass_in_daltons, stated_masses
from ..data.probabilities import MISLABELLED_RATES, PLACEHOLDER_MULTIPOLE, has_placeholder_multipole
from ..data.versions import version_of
from ..fits.fit import fit, is_typeset
from .energies import check_energies

_TARGETS = {
    "source_ref": "sources",
    "method_ref": "methods",
    "function_ref": "functions",
    "env_ref": "environments",
    "species_ref": "species",
    "state_ref": "states",
    "upper_state_ref": "states",
    "lower_state_ref": "states",
    "electronic_state_ref": "states",
    "lowest_energy_state_ref": "states",
    "energy_origin": "states",
    "basis_state_ref": "basis_states",
    "mode_id": "normal_modes",
}
"""For each field that holds a reference, the part of the index that must have it."""


def findings(document: xs.XSAMSData) -> Iterator[Finding]:
    index = Index(document)
    for own, field in index.repeated:
        item = contents.any_view(own)
        message = f"the id {quote(getattr(item, field))} is used more than once; the first counts"
        yield Finding("error", "repeated-id", message, item, field)
    yield from check_energies(document, index)
    yield from _check_masses(document)
    if line := next(filter(has_placeholder_multipole, contents.lines(document)), None):
        yield Finding("warning", "placeholder-multipole", PLACEHOLDER_MULTIPOLE, line)
    is_old = version_of(document) == "0.3"
    faults: set[tuple[str, str | None]] = set()
    mislabelled = dict(MISLABELLED_RATES)
    for node in contents.walk(document):
        for field in _reference_fields(contents.class_of(node), is_old):
            if held := getattr(node, field):
                for position, reference in enumerate([held] if isinstance(held, str) else held):
                    yield from _check_reference(index, reference, node, field, position)
        if isinstance(node, xs.RadiativeTransition | xs.Participant):
            yield from _check_species(index, node)
        elif isinstance(node, xs.DataTable | xs.PartitionFunction | xs.MatrixData):
            yield from _check_array(node)
        elif isinstance(node, xs.DataSeries) and node.data_file is not None:
            yield _in_another_file(node.data_file, node, "data_file")
        elif isinstance(node, xs.SeriesAccuracy) and node.error_file is not None:
            yield _in_another_file(node.error_file, node, "error_file")
        elif isinstance(node, xs.Probability) and (rate := node.transition_probability_a):
            # Each unit once, since every line of a database has the same.
            if rate.value and (message := mislabelled.pop(rate.value.units, "")):
                yield Finding("warning", "mislabelled-unit", message, rate, "value")
        elif isinstance(node, xs.Molecule):
            yield from _check_atoms(node)
        elif isinstance(node, xs.FitParameters):
            yield from _check_fit(index, node, faults)
        elif isinstance(node, xs.DataSet) and node.xml_extras:
            for reference in kept_texts(node, "SourceRef"):
                yield from _check_reference(index, reference, node, "source_ref")
            method = node.xml_extras.attributes.get("methodRef")
            yield from _check_reference(index, method, node, "method_ref")


@cache
def _reference_fields(cls: type[Node], is_old: bool) -> list[str]:
    names = [name for name in field_names(cls) if name in _TARGETS]
    return [name for name in names if not (is_old and name == "energy_origin")]


def _check_reference(
    index: Index, reference: str | None, node: Node, field: str, position: int = 0
) -> Iterator[Finding]:
    # The schema already faults an empty reference.
    if not reference or reference.isspace():
        return
    ids: Mapping[str, Node] = getattr(index, _TARGETS[field])
    try:
        ids[reference]
    except UnknownIdError as error:
        code = "wrong-kind-reference" if reference in index else "dangling-reference"
        yield Finding("error", code, str(error), node, field, position)


def _check_species(
    index: Index, node: xs.RadiativeTransition | xs.Participant
) -> Iterator[Finding]:
    named = index.species.get(node.species_ref or "")
    is_line = isinstance(node, xs.RadiativeTransition)
    for field in ("upper_state_ref", "lower_state_ref") if is_line else ("state_ref",):
        reference = getattr(node, field)
        state = index.states.get(reference)
        if named and state and (owner := index.species_of(state)) is not named:
            owner_id = view(owner, xs.Ion, xs.Molecule).species_id
            ids = [quote((text or "").strip()) for text in (reference, owner_id, node.species_ref)]
            message = "the state {} belongs to the species {}, not to {}".format(*ids)
            yield Finding("warning", "species-mismatch", message, node, field)


def _check_atoms(molecule: xs.Molecule) -> Iterator[Finding]:
    """Each unknown atom once. Without a structure, the names of nuclei refer to nothing."""
    about = molecule.molecular_chemical_species
    parts = contents.walk(about) if about else ()
    known = {contents.tidy(part.id) for part in parts if isinstance(part, xs.CmlAtom)}
    for node in contents.walk(molecule) if known else ():
        field = "atom_refs2" if isinstance(node, xs.CmlBond) else "nuclear_spin_ref"
        held: str | list[str] = getattr(node, field, None) or []
        for name in map(contents.tidy, [held] if isinstance(held, str) else held):
            if name and name not in known:
                known.add(name)
                message = f"no atom of the molecule has the id {quote(name)}"
                yield Finding("warning", "unknown-atom", message, node, field)


def _check_masses(document: xs.XSAMSData) -> Iterator[Finding]:
    """Only the first, since every species of a database has the same unit."""
    for entry in contents.species_entries(document):
        for datum in stated_masses(entry):
            if doubt := mass_in_daltons(datum).doubt:
                yield Finding("warning", "implausible-mass", doubt, datum, "value")
                return


def _in_another_file(name: str, node: Node, field: str) -> Finding:
    message = f"the numbers are in the file {quote(name.strip())}, which is never fetched"
    return Finding("warning", "data-file", message, node, field)


def _check_array(node: xs.DataTable | xs.PartitionFunction | xs.MatrixData) -> Iterator[Finding]:
    try:
        if isinstance(node, xs.MatrixData):
            checked_entries(node)
        else:
            count_rows(series_of(node))
    except ArrayError as error:
        if error.code is not None:
            yield Finding("error", error.code, str(error), node)


def _check_fit(
    index: Index, node: xs.FitParameters, reported: set[tuple[str, str | None]]
) -> Iterator[Finding]:
    """Each fault of a function once, since thousands of fits may share it."""
    function = index.functions.get(node.function_ref or "")
    if function is None or is_typeset(view(function, xs.Function)):
        return
    bound = fit(node, index)
    if bound.fault and (bound.function_id, bound.fault) not in reported:
        reported.add((bound.function_id, bound.fault))
        message = f"function {quote(bound.function_id)} cannot be evaluated: {bound.fault}"
        yield Finding("warning", "unusable-fit", message, node)
