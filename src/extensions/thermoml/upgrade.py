"""Files with the tags of the specifications of 2003 and 2006, brought to version 4.0."""

from __future__ import annotations

from typing import TypeVar, cast

from ...generated.thermoml.classes import DataReport
from ...runtime.binding import binding_of
from ...runtime.errors import ChemSchemaError
from ...runtime.node import Node
from ...runtime.parsing import Element
from ...runtime.problems import quote
from ..common.bindings import original, view
from ..common.upgrading import Upgrade, add_child, keep_as_comment, take_out
from .data.versions import CURRENT_NAMES, DROPPED_TAGS
from .format import FORMAT

N = TypeVar("N", bound=Node)

_VERSION = {"nVersionMajor": "4", "nVersionMinor": "0"}


def upgrade(doc: N) -> N:
    """A copy with the tags, namespace and version of ThermoML 4.0, and every number as it was.

    What 4.0 requires and the file does not say, such as a number's significant digits, is not
    made up. One warning lists it. Values, such as a property's name, stay as they are written.

    Args:
        doc: A report of any version. The copy has the same bindings.

    Example:
        >>> old = thermoml.read("examples/thermoml-density.xml")
        >>> thermoml.upgrade(old).version.n_version_major
        4
    """
    version = view(doc, DataReport).version
    if version and (version.n_version_major or 0, version.n_version_minor or 0) > (4, 0):
        raise ChemSchemaError("this report is of a version later than ThermoML 4.0")
    namespace = binding_of(type(original(doc))).namespace or FORMAT.binding.namespace
    envelope = doc.xml_extras.envelope if doc.xml_extras else None
    written = envelope.namespace if envelope else None
    work = Upgrade(doc, FORMAT, CURRENT_NAMES, {} if written is None else {written: namespace})
    _set_version(work.root)
    for charge in work.root.findall("{*}Compound/{*}nCharge"):
        _move_into_ion(charge)
    for element in work.root.findall("{*}Compound/{*}sStandardInChI"):
        if (inchi := (element.text or "").strip()).startswith("InChI=1/"):
            work.remarks.append(f"{quote(inchi)} is no standard InChI, and is kept as it is")
    for tag in DROPPED_TAGS:
        for element in work.root.findall(f".//{{*}}{tag}"):
            keep_as_comment(element)
            work.remarks.append(f"4.0 has no {tag}, which is kept as a comment")
    return cast("N", work.result("4.0"))


def _set_version(root: Element) -> None:
    version = root.find("{*}Version")
    if version is None:
        version = add_child(root, "Version", position=0)
    for name, number in _VERSION.items():
        element = version.find(f"{{*}}{name}")
        element = add_child(version, name) if element is None else element
        element.text = number


def _move_into_ion(charge: Element) -> None:
    compound = charge.getparent()
    assert compound is not None
    if compound.find("{*}ion/{*}nCharge") is None:
        ion = compound.find("{*}ion")
        ion = add_child(compound, "ion", position=compound.index(charge)) if ion is None else ion
        ion.append(take_out(charge))
