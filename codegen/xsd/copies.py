"""Copies of a schema's files, changed so that libxml2 takes them."""

from __future__ import annotations

import copy
from pathlib import Path

from lxml import etree

from chemschema.runtime.extras import XSI
from chemschema.runtime.parsing import Element, split_tag

from .files import LINKS, SchemaFile, flat_names, portable_copies
from .parser import XS, collapse_spaces, components_of

_LARGEST_COUNT = 2**30 - 1
_FACETS = {"enumeration", "pattern", "length", "minLength", "maxLength", "whiteSpace"}
_FACETS |= {"minInclusive", "maxInclusive", "minExclusive", "maxExclusive"}
_FACETS |= {"totalDigits", "fractionDigits"}
_IDENTITY = ("unique", "key", "keyref")


class Copies:
    """A file that needs no change keeps its text."""

    def __init__(self, files: list[SchemaFile]) -> None:
        names = flat_names(files)
        self._texts = portable_copies(files)
        self._files = {names[file.path.resolve()]: file for file in files}
        self._roots = {name: copy.deepcopy(file.root) for name, file in self._files.items()}
        for name, root in self._roots.items():
            for link in root.iterchildren(*LINKS):
                if target := self._files[name].links.get(link.get("schemaLocation", "")):
                    link.set("schemaLocation", names[target.resolve()])
        self._unchanged = {name: _text(root) for name, root in self._roots.items()}
        for name, root in self._roots.items():
            _mend(root, {*self._files[name].missing, name, ""})

    def texts(self) -> dict[str, str]:
        now = {name: _text(root) for name, root in self._roots.items()}
        return {
            n: text if now[n] == self._unchanged[n] else now[n] for n, text in self._texts.items()
        }

    def original(self, name: str) -> Path:
        return self._files.get(name, next(iter(self._files.values()))).path

    def element_at(self, name: str, path: str | None) -> Element | None:
        """The element that libxml2's error log means."""
        root = self._roots.get(name)
        if root is None or not path:
            return None
        tree = root.getroottree()
        path = path.partition("/@")[0]
        return next((e for e in components_of(root) if tree.getpath(e) == path), None)

    def join_imports(self) -> bool:
        """libxml2 reads one file for each namespace, so have that one include the others."""
        main = next(iter(self._roots))
        firsts = {self._files[main].namespace: main}
        joined: set[str] = set()
        for root in self._roots.values():
            for link in root.findall(f"{{{XS}}}import[@schemaLocation]"):
                name = link.get("schemaLocation", "")
                first = firsts.setdefault(link.get("namespace", ""), name)
                link.set("schemaLocation", first)
                if name != first and name not in joined and first in self._roots:
                    joined.add(name)
                    self._roots[first].insert(0, root.makeelement(LINKS[0], schemaLocation=name))
        return bool(joined)

    def relax(self, element: Element, cause: str) -> str | None:
        """Remove what libxml2 objects to. Returns what is lost, or None if that cannot be done."""
        if "variety is absent" in cause:
            return "" if _name_content_type(element) else None
        name = split_tag(str(element.tag))[1]
        parent = element.getparent()
        if parent is not None and (base := parent.get("base", "")).endswith("NOTATION"):
            # Its enumeration lists the notations, and libxml2 resolves only a QName rightly.
            parent.set("base", base.removesuffix("NOTATION") + "QName")
            return ""
        if name in _FACETS and parent is not None:
            for facet in parent.findall(str(element.tag)):
                parent.remove(facet)
            return f"an xs:{name}"
        if name in (*_IDENTITY, "selector", "field"):
            for root in self._roots.values():
                etree.strip_elements(root, *(f"{{{XS}}}{kind}" for kind in _IDENTITY))
            return "identity constraints"
        if "fixed" in element.attrib and name in ("element", "attribute"):
            del element.attrib["fixed"]
            return "a fixed value"
        if "default" in element.attrib and name in ("element", "attribute"):
            del element.attrib["default"]
            return ""
        return None


def _mend(root: Element, idle: set[str]) -> None:
    """Changes that leave the meaning as it is. The locations `idle` add nothing to this file."""
    for link in list(root.iterchildren(*LINKS)):
        if link.get("schemaLocation") not in idle:
            continue
        if link.tag == f"{{{XS}}}import":
            del link.attrib["schemaLocation"]
        elif all(child.tag == f"{{{XS}}}annotation" for child in link.iterchildren(etree.Element)):
            root.remove(link)
        else:
            link.set("schemaLocation", "")
    for element in components_of(root):
        collapse_spaces(element)
        prefix = element.get("ref", "").rpartition(":")[0]
        parent = element.getparent()
        if prefix and element.nsmap.get(prefix) == XSI and parent is not None:
            parent.remove(element)
        most = element.get("maxOccurs", "")
        if most.lstrip("+").isdecimal() and int(most) > _LARGEST_COUNT:
            element.set("maxOccurs", "unbounded")
        for key in ("minOccurs", "maxOccurs"):
            if (count := element.get(key, "")).startswith("+") or count == "-0":
                element.set(key, count[1:])


def _name_content_type(element: Element) -> bool:
    """libxml2 cannot restrict text of xs:anySimpleType, but xs:string admits the same."""
    holders = [element, *element.iterancestors(f"{{{XS}}}complexType")]
    restrictions = (holder.find(f"{{{XS}}}simpleContent/{{{XS}}}restriction") for holder in holders)
    restriction = next((each for each in restrictions if each is not None), None)
    if restriction is None or restriction.find(f"{{{XS}}}simpleType") is not None:
        return False
    simple = etree.Element(f"{{{XS}}}simpleType")
    base = f"{restriction.prefix}:string" if restriction.prefix else "string"
    etree.SubElement(simple, f"{{{XS}}}restriction", base=base)
    restriction.insert(len(restriction.findall(f"{{{XS}}}annotation")), simple)
    return True


def _text(root: Element) -> str:
    return etree.tostring(root, encoding="unicode")
