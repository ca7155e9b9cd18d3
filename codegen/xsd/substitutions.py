"""Which members of a substitution group may stand in the place of its head."""

from __future__ import annotations

from xsdata.models import xsd

from ..definitions import Name
from .components import Components
from .parser import XS

_Type = xsd.ComplexType | xsd.SimpleType | Name
"""A built-in type has only its name."""

ANY_TYPE = Name(XS, "anyType")


class Substitutions:
    def __init__(self, components: Components) -> None:
        self._components = components
        self._members: dict[int, list[xsd.Element]] = {}
        for element in components.all(xsd.Element).values():
            if element.substitution_group:
                self._members.setdefault(id(self._head(element)), []).append(element)

    def members(self, head: xsd.Element) -> list[xsd.Element]:
        """All below the head, at any depth, without those that it blocks."""
        group = [head]
        for element in group:
            group += self._members.get(id(element), [])
        wanted = self._type_of(head)
        blocked = self._blocks(head)
        if blocked & {"substitution", "#all"}:
            return []
        if isinstance(wanted, xsd.ComplexType):
            blocked |= self._blocks(wanted)
        if "#all" in blocked:
            blocked = {"extension", "restriction"}
        return [m for m in group[1:] if not (blocked and blocked & self._methods(m, wanted))]

    def _head(self, member: xsd.Element) -> xsd.Element:
        return self._components.get(xsd.Element, member.substitution_group or "", member)

    def _blocks(self, component: xsd.Element | xsd.ComplexType) -> set[str]:
        element = self._components.origin(component).element
        default = element.getroottree().getroot().get("blockDefault", "")
        return set(element.get("block", default).split())

    def _methods(self, member: xsd.Element, wanted: _Type) -> set[str]:
        """How the member's type is derived from the wanted one."""
        methods: set[str] = set()
        kind = self._type_of(member)
        while not (kind is wanted or (isinstance(kind, Name) and kind == wanted)):
            step = derivation_of(kind) if isinstance(kind, xsd.ComplexType) else None
            methods.add("extension" if isinstance(step, xsd.Extension) else "restriction")
            if step is None:
                break
            kind = self._named(step.base or "", step)
        return methods

    def _type_of(self, element: xsd.Element) -> _Type:
        if inline := element.complex_type or element.simple_type:
            return inline
        if element.type:
            return self._named(element.type, element)
        return self._type_of(self._head(element)) if element.substitution_group else ANY_TYPE

    def _named(self, reference: str, context: object) -> _Type:
        return (
            self._components.find(xsd.ComplexType, reference, context)
            or self._components.find(xsd.SimpleType, reference, context)
            or self._components.resolve(reference, context)
        )


def derivation_of(declared: xsd.ComplexType) -> xsd.Extension | xsd.Restriction | None:
    content = declared.simple_content or declared.complex_content
    return (content.extension or content.restriction) if content else None
