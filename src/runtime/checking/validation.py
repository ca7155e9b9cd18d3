"""Validation against the XSD that reports every problem.

After one misplaced child, libxml2 skips the rest of the parent. So the general reader checks
the structure and mends a copy of the tree, and libxml2 then checks values and constraints in it.
"""

from __future__ import annotations

import copy
import re
import threading
from functools import lru_cache, partial
from pathlib import Path
from typing import TypeVar

from lxml import etree

from ..binding import Binding
from ..errors import ChemSchemaError
from ..extras import XSI, XSI_TYPE
from ..model import Field
from ..node import Node, same_value
from ..parsing import Element, ParsedXml, is_name, join_tag, split_tag
from ..reader import END, Reader, new
from ..reading.value_reader import Note
from .schema_errors import RefusingIds, accepts, complaints

N = TypeVar("N", bound=Node)

_XS = "{http://www.w3.org/2001/XMLSchema}"
_STAND_IN = "chemschema.root"
_LONGEST_MESSAGE = 300
_VALUE_CODES = {"bad-value", "ambiguous-number", "repaired-value", "decimal-comma", "unknown-value"}


class _Schemas(threading.local):
    """Compiled schemas. Each thread has its own, since a schema holds its error log."""

    def __init__(self) -> None:
        self.compiled = lru_cache(maxsize=256)(_compiled)


def compiled_schema(binding: Binding, *, with_stand_in: bool = False) -> etree.XMLSchema:
    """libxml2 needs a declared root. The stand-in is for one that has only its xsi:type."""
    return _schemas.compiled(binding.schema_path, binding.namespace, with_stand_in)


def _compiled(path: str, namespace: str, with_stand_in: bool) -> etree.XMLSchema:
    try:
        if with_stand_in:
            return etree.XMLSchema(_with_stand_in(path, namespace))
        parser = etree.XMLParser(no_network=True, resolve_entities="internal")
        return etree.XMLSchema(etree.parse(path, parser))
    except (OSError, etree.LxmlError) as error:
        raise ChemSchemaError(f"cannot load the schema {path}: {error}") from error


_schemas = _Schemas()


def refusing_ids(path: str, namespace: str) -> etree.XMLSchema:
    """The schema's twin, for which no `xs:ID` is valid."""
    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(RefusingIds())
    try:
        return etree.XMLSchema(_with_stand_in(path, namespace, parser))
    except (OSError, etree.LxmlError) as error:
        raise ChemSchemaError(f"cannot load the schema {path}: {error}") from error


def _with_stand_in(path: str, namespace: str, parser: etree.XMLParser | None = None) -> Element:
    new_element = parser.makeelement if parser else etree.Element
    schema = new_element(f"{_XS}schema", {"targetNamespace": namespace} if namespace else {})
    etree.SubElement(schema, f"{_XS}include", schemaLocation=Path(path).absolute().as_uri())
    etree.SubElement(schema, f"{_XS}element", name=_STAND_IN)
    return schema


def is_valid(binding: Binding, parsed: ParsedXml) -> bool:
    """The quick answer, which is right for a document in the schema's own namespace."""
    return accepts(compiled_schema(binding), parsed.root, len(parsed.data))


class ThoroughReader(Reader):
    """Checks the structure of every element, and plans the mending."""

    def __init__(self, binding: Binding, namespace: str, parsed: ParsedXml) -> None:
        super().__init__(binding, namespace, parsed.with_blanks)
        self._root = parsed.root
        self._children: dict[Element, list[Element | Field]] = {}
        self._disowned: list[tuple[Element, str]] = []
        self._meet_their_fixed: set[Element] = set()

    def read(self, element: Element, cls: type[N]) -> N:
        return self.resume(new(cls), element, next(iter(element), END))

    def mend(self, element: Element, children: list[Element | Field]) -> None:
        if children != list(element.iterchildren(etree.Element)):
            self._children[element] = children

    def disown(self, element: Element, key: str) -> None:
        self._disowned.append((element, key))

    def _parse_content(self, field: Field, text: str, element: Element) -> tuple[object, bool]:
        """libxml2 compares the text of a fixed element, where its value is what counts."""
        value, is_spelled = super()._parse_content(field, text, element)
        if field.fixed and value is not None:
            fixed = super()._parse_content(field, "", element)[0]
            if same_value(value, fixed):
                self._meet_their_fixed.add(element)
        return value, is_spelled

    def schema_notes(self) -> list[Note]:
        """After reading: what libxml2 finds that the reader has not noted."""
        root, originals = self._mended_copy()
        bad_values = {(n.element, n.attribute) for n in self.notes if n.code in _VALUE_CODES}
        codes = {(note.element, note.code) for note in self.notes}
        notes: list[Note] = []
        name = split_tag(str(root.tag))[1]
        if is_undeclared := root.tag not in self.binding.dialect().roots:
            root.tag = join_tag(self.binding.namespace, _STAND_IN)
        schema = compiled_schema(self.binding, with_stand_in=is_undeclared)
        other = partial(refusing_ids, self.binding.schema_path, self.binding.namespace)
        for twin, message in complaints(schema, root, other):
            element = originals.get(twin)
            if element is None:
                continue
            note = _note(element, message.replace(_STAND_IN, name))
            is_about_fixed = "the fixed value" in message and note.attribute is None
            if is_about_fixed and element in self._meet_their_fixed:
                continue
            repeats = note.code == "bad-value" and (element, note.attribute) in bad_values
            if note.code != "bad-value":
                repeats = (element, note.code) in codes or (element, "unknown-type") in codes
            if not repeats:
                notes.append(note)
                bad_values.add((element, note.attribute))
        return notes

    def _mended_copy(self) -> tuple[Element, dict[Element, Element]]:
        """The copy's root, and the original of each element that is not a stand-in."""
        root = copy.deepcopy(self._root)
        copies = dict(zip(self._root.iter(), root.iter(), strict=True))
        for element, key in self._disowned:
            del copies[element].attrib[key]
        for typed in root.xpath(
            "//*[@xsi:type != normalize-space(@xsi:type)]", namespaces={"xsi": XSI}
        ):
            typed.set(XSI_TYPE, typed.get(XSI_TYPE).strip())
        own = self.binding.dialect()
        for element, children in self._children.items():
            parent = copies[element]
            text = "".join([parent.text or "", *(child.tail or "" for child in parent)])
            for child in parent:
                child.tail = None
            parent[:] = [
                etree.Element(own.tag(child.xml_name or "cell"))
                if isinstance(child, Field)
                else copies[child]
                for child in children
            ]
            parent.text = text or None
        originals = {twin: element for element, twin in copies.items()}
        if self.dialect.namespace != self.binding.namespace:
            self._move_to_own_namespaces(originals)
        return root, originals

    def _move_to_own_namespaces(self, originals: dict[Element, Element]) -> None:
        own = self.binding.dialect().prefixes
        moved = {uri: own[prefix] for prefix, uri in self.dialect.prefixes.items()}
        for twin, element in originals.items():
            if not isinstance(twin.tag, str):
                continue
            namespace, name = split_tag(twin.tag)
            twin.tag = join_tag(moved.get(namespace, namespace), name)
            prefix, _, name = twin.get(XSI_TYPE, "").strip().rpartition(":")
            namespace = element.nsmap.get(prefix or None, "") if name else ""
            if is_name(name) and moved.get(namespace):
                twin.set(XSI_TYPE, etree.QName(moved[namespace], name))


def _note(element: Element, message: str) -> Note:
    """Put one of libxml2's messages in the reader's terms."""
    message = re.sub(r"\{[^{}\s']*[:/][^{}\s']*\}", "", message)
    match = re.match(r"Element '([^']*)'(?:, attribute '([^']*)')?: (.*)", message, re.DOTALL)
    name, attribute, cause = match.groups() if match else ("", None, message)
    code = "bad-value"
    for phrase, known in (
        ("key-sequence", "identity-constraint"),
        ("identity-constraint", "identity-constraint"),
        ("Missing child", "missing-element"),
        ("is not expected", "unexpected-element"),
        ("is required but missing", "missing-attribute"),
        ("type definition is abstract", "missing-attribute"),
        ("is not allowed.", "unknown-attribute"),
        ("Character content", "stray-text"),
        ("to a type definition", "unknown-type"),
    ):
        if phrase in cause:
            code = known
            break
    cause = " ".join(re.sub(r"^\[facet '\w+'\] ", "", cause).split())
    if len(cause) > _LONGEST_MESSAGE:
        cause = cause[:_LONGEST_MESSAGE] + "..."
    subject = f"{name}/@{attribute}" if attribute else name
    return Note(element, code, f"{subject}: {cause}", attribute)
