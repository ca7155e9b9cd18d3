"""xsdata's schema parser, extended through its event hooks."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from lxml import etree
from xsdata.codegen.parsers.schema import SchemaParser
from xsdata.formats.dataclass.parsers.handlers import LxmlEventHandler
from xsdata.models import xsd

from chemschema.runtime.parsing import Element, split_tag

from ..definitions import Was

XS = "http://www.w3.org/2001/XMLSchema"
BIND = "urn:chemschema:binding"
"""The namespace of the attributes by which a schema steers the generator."""

_TEXTS = {"value", "default", "fixed"}


@dataclass(frozen=True)
class Origin:
    """Where a schema component was written."""

    file: str
    namespace: str
    """The target namespace, which an included file may take from the including one."""
    element: Element

    @property
    def line(self) -> int:
        return self.element.sourceline or 0

    @cached_property
    def doc(self) -> str:
        elements = self.element.iterfind(f"{{{XS}}}annotation/{{{XS}}}documentation")
        return "\n\n".join(str(element.xpath("string()")).strip() for element in elements).strip()

    @property
    def key(self) -> str:
        """The named components that lead to it, which edits elsewhere leave as they are."""
        chain = [self.element, *self.element.iterancestors()][::-1]
        steps = (
            f"{split_tag(str(element.tag))[1]}:{element.get('name', '').strip()}"
            for element in chain
            if element.get("name") or element.tag == f"{{{XS}}}redefine"
        )
        return f"{{{self.namespace}}}{'/'.join(steps)}"

    @property
    def is_global(self) -> bool:
        parent = self.element.getparent()
        return parent is not None and parent.getparent() is None

    @property
    def occurs(self) -> tuple[int, int | None]:
        most = self.element.get("maxOccurs", "1").strip()
        return int(self.element.get("minOccurs", "1")), None if most == "unbounded" else int(most)

    def namespace_of_name(self) -> str:
        """Of the element or attribute that it declares."""
        schema = self.element.getroottree().getroot()
        default = schema.get(f"{split_tag(str(self.element.tag))[1]}FormDefault", "")
        is_qualified = self.is_global or self.element.get("form", default).strip() == "qualified"
        return self.namespace if is_qualified else ""

    def option(self, name: str) -> str | None:
        return self.element.get(f"{{{BIND}}}{name}")

    @property
    def was(self) -> Was:
        """Several names stand apart by spaces; values, which may hold spaces, by ` | `."""
        text = self.option("was")
        if text is None:
            return None
        if self.element.tag != f"{{{XS}}}enumeration":
            return tuple(text.replace("|", " ").split())
        return tuple(filter(None, text.split(" | ")))

    def __str__(self) -> str:
        return f"{self.file}: line {self.line}"


@dataclass
class TracingSchemaParser(SchemaParser):
    """Remembers the element behind each component, for lines, documentation and options."""

    traced: list[tuple[object, int]] = field(default_factory=list[tuple[object, int]])

    def end(self, *args: Any, **kwargs: Any) -> Any:
        position = self.indices[-1]
        component = super().end(*args, **kwargs)
        self.traced.append((component, position))
        return component


def components_of(root: Element) -> list[Element]:
    return list(root.xpath("//*[not(ancestor-or-self::xs:annotation)]", namespaces={"xs": XS}))


def collapse_spaces(element: Element) -> None:
    """Names, counts and keywords may have spaces round them, which libxml2 and xsdata keep."""
    for key, text in element.items():
        if key not in _TEXTS and not key.startswith("{") and text != text.strip(" \t\r\n"):
            element.set(key, text.strip(" \t\r\n"))


def parse_schema(root: Element, file: str, namespace: str) -> tuple[xsd.Schema, dict[int, Origin]]:
    """xsdata's model of one file, and the origin of each component by its id."""
    parser = TracingSchemaParser(handler=LxmlEventHandler, target_namespace=namespace or None)
    # xsdata empties the tree that it reads, and has no use for annotations or foreign attributes.
    stripped = etree.fromstring(etree.tostring(root))
    etree.strip_elements(stripped, f"{{{XS}}}annotation", etree.Comment, etree.PI, with_tail=False)
    elements = components_of(root)
    for element in stripped.iter():
        collapse_spaces(element)
        for key in [key for key in element.keys() if key.startswith("{")]:  # noqa: SIM118
            del element.attrib[key]
    schema = parser.from_bytes(etree.tostring(stripped), xsd.Schema)
    return schema, {
        id(component): Origin(file, namespace, elements[position - 1])
        for component, position in parser.traced
    }
