"""Documents of version 0.3 brought to 1.0."""

from __future__ import annotations

import copy
from itertools import count
from typing import TypeVar, cast

from ...generated.xsams.classes import XSAMSData
from ...runtime.binding import binding_of
from ...runtime.extras import SCHEMA_HINTS
from ...runtime.node import Node
from ...runtime.parsing import Element, split_tag
from ..common.bindings import original, view
from ..common.upgrading import Upgrade, add_child, keep_as_comment, take_out
from .data.versions import NAMESPACE_0_3
from .format import FORMAT

N = TypeVar("N", bound=Node)

_NAMESPACE = FORMAT.binding.namespace
_NAMESPACES = {
    uri.replace(_NAMESPACE, NAMESPACE_0_3): uri
    for uri in FORMAT.binding.prefixes.values()
    if uri.startswith(_NAMESPACE)
}
_ANY_CONTENT = ("UserDefinition", "Description")


def upgrade(doc: N) -> N:
    """A copy in version 1.0, with every number as it was. Errors that remain give a warning.

    Where 0.3 describes an energy's origin in words, 1.0 refers to a state. Each such text
    becomes the description of an auxiliary state, which has no energy.

    Args:
        doc: A document of version 0.3 or 1.0. The copy has the same bindings, or the bundled
            ones if those were generated from the schema of 0.3.

    Example:
        >>> doc = xsams.read("examples/xsams-lines.xml")
        >>> xsams.upgrade(doc) == doc
        True
    """
    document = original(view(doc, XSAMSData))
    envelope = document.xml_extras.envelope if document.xml_extras else None
    if ((envelope and envelope.namespace) or binding_of(type(document)).namespace) != NAMESPACE_0_3:
        return cast("N", copy.deepcopy(document))
    work = Upgrade(document, FORMAT, {"DataDescription": "Description"}, _NAMESPACES)
    root = work.root
    for key in SCHEMA_HINTS.intersection(root.keys()):
        root.set(key, root.get(key, "").replace(NAMESPACE_0_3, _NAMESPACE))
    ids = {text.strip() for text in root.xpath("//@stateID | //@basisStateID | //@id")}
    for molecule in root.findall("{*}Species/{*}Molecules/{*}Molecule"):
        _Molecule(molecule, ids, work.remarks).upgrade()
    for kind in root.findall(".//{*}Probability/{*}TransitionKind"):
        _upgrade_transition_kind(kind)
    for data_set in root.findall(".//{*}DataSets/{*}DataSet"):
        _upgrade_data_set(data_set)
    for code in root.findall(".//{*}ProcessClass/{*}Code"):
        if not (code.text or "").strip():
            take_out(code)
    for element in [each for name in _ANY_CONTENT for each in root.findall(f".//{{*}}{name}")]:
        _flatten(element)
    for numbers in root.findall(".//{*}QNs"):
        _upgrade_quantum_numbers(numbers, work.remarks)
    return cast("N", work.result("1.0"))


class _Molecule:
    """Gives one molecule the states that 1.0 refers to where 0.3 had words."""

    def __init__(self, element: Element, ids: set[str], remarks: list[str]) -> None:
        """`ids` are those that the document has; new ones are added."""
        self._element, self._ids, self._remarks = element, ids, remarks
        self._states = element.findall("{*}MolecularState")
        self._auxiliary: dict[str, str] = {}
        self._numbers = count(1)

    def upgrade(self) -> None:
        state_ids = {state.get("stateID", "").strip() for state in self._states}
        for energy in self._element.findall("{*}MolecularState/*/{*}StateEnergy[@energyOrigin]"):
            if (origin := energy.get("energyOrigin", "")).strip() not in state_ids:
                energy.set("energyOrigin", self._auxiliary_state(origin))
        for isomer in self._element.findall("{*}MolecularState/*/{*}NuclearSpinIsomer"):
            if isomer.find("{*}Name") is None:
                name, isomer.text = isomer.text or "", None
                self._describe_isomer(isomer, name)
        for table in self._element.findall("*/{*}PartitionFunction[@nuclearSpinIsomer]"):
            name = str(table.attrib.pop("nuclearSpinIsomer"))
            self._describe_isomer(add_child(table, "NuclearSpinIsomer"), name)
        for term in self._element.findall("{*}MolecularState/{*}StateExpansion/{*}BasisState"):
            self._move_basis_state(term)

    def _describe_isomer(self, isomer: Element, name: str) -> None:
        """The lowest state in the file need not be the isomer's lowest, so none is taken for it."""
        add_child(isomer, "Name", name)
        description = f"The lowest state of the nuclear spin isomer {name.strip()}"
        isomer.set("lowestEnergyStateRef", self._auxiliary_state(description))

    def _auxiliary_state(self, description: str) -> str:
        if description not in self._auxiliary:
            state_id = self._auxiliary[description] = self._new_id("S")
            state = add_child(self._element, "MolecularState", stateID=state_id, auxillary="true")
            add_child(state, "Description", description)
        return self._auxiliary[description]

    def _move_basis_state(self, term: Element) -> None:
        """In 1.0 the basis states stand apart, and each coefficient refers to one."""
        holder = self._element.find("{*}BasisStates")
        if holder is None:
            position = self._element.index(self._states[0])
            holder = add_child(self._element, "BasisStates", position=position)
        basis_id = self._new_id("SB")
        add_child(holder, "BasisState", basisStateID=basis_id).extend(list(term))
        if "coeff" not in term.attrib:
            self._remarks.append("a basis state has no coefficient, so it is given as NaN")
        term.tag, term.text = _sibling_tag(term, "Coeff"), str(term.attrib.pop("coeff", "NaN"))
        term.set("basisStateRef", basis_id)

    def _new_id(self, prefix: str) -> str:
        species = self._element.get("speciesID", "").strip()
        candidates = (f"{prefix}-{species}-{number}" for number in self._numbers)
        new_id = next(each for each in candidates if each not in self._ids)
        self._ids.add(new_id)
        return new_id


def _upgrade_transition_kind(kind: Element) -> None:
    if (kind.text or "").strip() == "P":
        kind.text = "Polarizability"
    else:
        kind.tag = _sibling_tag(kind, "Multipole")


def _upgrade_data_set(data_set: Element) -> None:
    """In 1.0 each fit and table has the comments, sources and method that its DataSet had."""
    comments, sources = data_set.findall("{*}Comments"), data_set.findall("{*}SourceRef")
    method = data_set.attrib.pop("methodRef", None)
    all_data = list(data_set.iterchildren("{*}FitData", "{*}TabulatedData"))
    for data in all_data:
        for comment in comments:
            _add_text(data, "Comments", comment.text, is_first=True)
        cited = {(each.text or "").strip() for each in data.findall("{*}SourceRef")}
        for source in reversed(sources):
            if (source.text or "").strip() not in cited:
                add_child(data, "SourceRef", source.text, position=0)
        if method and "methodRef" not in data.attrib:
            data.set("methodRef", method)
        for uncertainty in data.findall("{*}PhysicalUncertainty"):
            if split_tag(str(data.tag))[1] == "FitData":
                _add_text(data, "FitAccuracy", take_out(uncertainty).text)
            else:
                _add_text(data, "Comments", f"Physical uncertainty: {take_out(uncertainty).text}")
    for element in (*comments, *sources):
        if all_data:
            take_out(element)
        else:
            keep_as_comment(element)


def _add_text(parent: Element, name: str, text: str | None, *, is_first: bool = False) -> None:
    child = parent.find(f"{{*}}{name}")
    child = add_child(parent, name) if child is None else child
    texts = (text, child.text) if is_first else (child.text, text)
    child.text = "; ".join(each.strip() for each in texts if each and each.strip())


def _flatten(element: Element) -> None:
    """0.3 allows any markup where 1.0 takes text. The markup stays beside it, as a comment."""
    if element.find("*") is not None:
        marked_up = copy.copy(element)
        element.addnext(marked_up)
        keep_as_comment(marked_up)
        element.text = str(element.xpath("string()"))
        del element[:]


def _upgrade_quantum_numbers(numbers: Element, remarks: list[str]) -> None:
    case = split_tag(str(numbers.tag))[0].rpartition("/")[2]
    for element in numbers.findall("{*}elecInv") if case == "nltos" else ():
        keep_as_comment(element)
        remarks.append("1.0 has no elecInv in the case nltos, so it is kept as a comment")
    for element in numbers.findall("{*}I") if case == "asymcs" else ():
        element.set("id", element.get("id", "I"))


def _sibling_tag(element: Element, name: str) -> str:
    return f"{{{split_tag(str(element.tag))[0]}}}{name}"
