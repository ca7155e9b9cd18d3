"""The global components of all a schema's files, by name."""

from __future__ import annotations

from pathlib import Path
from typing import TypeVar, cast

from xsdata.exceptions import ParserError
from xsdata.models import xsd

from chemschema.runtime.parsing import Element

from ..definitions import Name
from ..errors import CodegenError
from ..progress import Progress, unreported
from .files import XML, SchemaFile
from .parser import XS, Origin, parse_schema

Global = (
    xsd.Element | xsd.Attribute | xsd.ComplexType | xsd.SimpleType | xsd.Group | xsd.AttributeGroup
)
G = TypeVar("G", bound=Global)

_DECLARATIONS = (f"{{{XS}}}element", f"{{{XS}}}attribute")


class Components:
    def __init__(self, files: list[SchemaFile], progress: Progress = unreported) -> None:
        self.schemas: list[xsd.Schema] = []
        self._origins: dict[int, Origin] = {}
        self._globals: dict[object, dict[Name, Global]] = {}
        self._replaced: dict[tuple[Element, str], Global] = {}
        """For each redefinition, what it takes the place of."""
        for number, file in enumerate(files, start=1):
            progress(f"reading schema file {number} of {len(files)}")
            try:
                schema, origins = parse_schema(file.root, str(file.path), file.namespace)
            except ParserError as error:
                raise CodegenError(f"{file.path}: cannot be read as a schema: {error}") from None
            self.schemas.append(schema)
            self._origins.update(origins)
            declared: list[Global] = [*schema.elements, *schema.attributes, *schema.complex_types]
            declared += [*schema.simple_types, *schema.groups, *schema.attribute_groups]
            for component in declared:
                name = Name(file.namespace, component.name or "")
                self._globals.setdefault(type(component), {}).setdefault(name, component)
        schemas = {id(file): schema for file, schema in zip(files, self.schemas, strict=True)}
        for file in _innermost_first(files):
            for redefine in schemas[id(file)].redefines:
                self._redefine(redefine, file.namespace)

    def _redefine(self, redefine: xsd.Redefine, namespace: str) -> None:
        declared: list[Global] = [*redefine.complex_types, *redefine.simple_types]
        for component in [*declared, *redefine.groups, *redefine.attribute_groups]:
            name = Name(namespace, component.name or "")
            known = self._globals.setdefault(type(component), {})
            if name in known:
                self._replaced[self.origin(component).element, namespace] = known[name]
            known[name] = component

    def is_replaced(self, component: object) -> bool:
        """Whether only its redefinition can refer to it."""
        return any(component is original for original in self._replaced.values())

    def origin(self, component: object) -> Origin:
        return self._origins[id(component)]

    def all(self, kind: type[G]) -> dict[Name, G]:
        return cast("dict[Name, G]", self._globals.get(kind, {}))

    def resolve(self, reference: str, context: object) -> Name:
        """The qualified name that a component means by `prefix:name`."""
        origin = self.origin(context)
        prefix, _, local = reference.strip().rpartition(":")
        namespace = XML if prefix == "xml" else origin.element.nsmap.get(prefix or None, "")
        takes_namespace = "targetNamespace" not in origin.element.getroottree().getroot().attrib
        return Name(origin.namespace if takes_namespace and not namespace else namespace, local)

    def find(self, kind: type[G], reference: str, context: object) -> G | None:
        name, origin = self.resolve(reference, context), self.origin(context)
        # A redefinition's own name means the original, except in a declaration within it.
        for ancestor in (origin.element, *origin.element.iterancestors()) if self._replaced else ():
            original = self._replaced.get((ancestor, origin.namespace))
            if isinstance(original, kind) and Name(origin.namespace, original.name or "") == name:
                return original
            if ancestor.tag in _DECLARATIONS:
                break
        return self.all(kind).get(name)

    def get(self, kind: type[G], reference: str, context: object) -> G:
        component = self.find(kind, reference, context)
        if component is None:
            raise self.error(context, f"cannot find {reference!r}")
        return component

    def error(self, component: object, cause: str) -> CodegenError:
        return CodegenError(f"{self.origin(component)}: {cause}")


def _innermost_first(files: list[SchemaFile]) -> list[SchemaFile]:
    """Each file after those that it draws in, so that redefinitions can build on each other."""
    order: list[SchemaFile] = []
    seen: set[int] = set()
    by_path: dict[Path, list[SchemaFile]] = {}
    for file in files:
        by_path.setdefault(file.path.resolve(), []).append(file)

    def visit(file: SchemaFile) -> None:
        if id(file) not in seen:
            seen.add(id(file))
            for path in file.links.values():
                for linked in by_path[path.resolve()]:
                    visit(linked)
            order.append(file)

    visit(files[0])
    return order
