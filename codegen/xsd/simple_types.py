"""Simple types: which Python type holds their values."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Literal

from xsdata.models import xsd
from xsdata.models.enums import DataType

from chemschema.runtime.facets import Facet
from chemschema.runtime.parsing import split_tag
from chemschema.runtime.values import split_items

from ..definitions import EnumDef, Member, Simple
from .components import Components
from .parser import XS
from .patterns import spelling_matters, spelling_may_matter

TEXT = Simple("str", "string")

_KINDS: dict[str, Literal["int", "float", "Decimal", "bool"]] = {
    "int": "int",
    "float": "float",
    "Decimal": "Decimal",
    "bool": "bool",
}
_BUILTIN_LISTS = {"IDREFS": "IDREF", "NMTOKENS": "NMTOKEN", "ENTITIES": "ENTITY"}
_SPACED = {"string", "normalizedString"}
_WITH_SYNONYMS = {"date", "dateTime", "time", "duration", "gYearMonth", "gYear", "gMonth"}
_WITH_SYNONYMS |= {"gMonthDay", "gDay", "hexBinary", "base64Binary"}
_NUMBERS = {datatype.code for datatype in DataType if datatype.type.__name__ in _KINDS}
_NOT_FACETS = {"annotation", "simpleType", "attribute", "attributeGroup", "anyAttribute"}


class SimpleTypes:
    def __init__(self, components: Components) -> None:
        self._components = components
        self._converted: dict[int, Simple] = {}

    def by_name(self, reference: str, context: object) -> Simple:
        name = self._components.resolve(reference, context)
        if name.namespace == XS:
            return self._builtin(name.local, context)
        declared = self._components.get(xsd.SimpleType, reference, context)
        is_replaced = self._components.is_replaced(declared)
        return self.inline(declared, [f"Original_{name.local}" if is_replaced else name.local])

    def inline(self, declared: xsd.SimpleType, hints: list[str]) -> Simple:
        if id(declared) not in self._converted:
            self._converted[id(declared)] = self._convert(declared, hints)
        return self._converted[id(declared)]

    def restricted(
        self, base: Simple, restriction: xsd.Restriction, owner: object, hints: list[str]
    ) -> Simple:
        """`base` narrowed by facets. Only a list of strings gives a new Python type."""
        origin = self._components.origin
        added = [
            (facet, child.get("value", ""))
            for child in origin(restriction).element.iterchildren(f"{{{XS}}}*")
            if (facet := split_tag(str(child.tag))[1]) not in _NOT_FACETS
        ]
        patterns = [value for facet, value in added if facet == "pattern"]
        facets = _narrowed(base.facets, added, patterns)
        if spelling_matters(base.kind, patterns):
            return replace(base, kind="str", facets=tuple(facets))
        if spelling_may_matter(base.kind, patterns) and base.kind != "enum":
            base = replace(base, particular=True)
        collapses = base.builtin not in _SPACED or ("whiteSpace", "collapse") in facets
        replaces = base.builtin == "normalizedString" or ("whiteSpace", "replace") in facets
        if base.enum and restriction.white_space:
            # This type shares its base's enumeration, and xsi:type can put it in the base's place.
            base.enum.collapses = base.enum.collapses or collapses
            base.enum.replaces = (base.enum.replaces or replaces) and not base.enum.collapses
        if not restriction.enumerations or base.kind not in ("str", "enum"):
            return replace(base, facets=tuple(facets))
        members: dict[str, Member] = {}
        for listed in restriction.enumerations:
            value = origin(listed).element.get("value", "")
            value = " ".join(split_items(value)) if collapses else value
            value = re.sub(r"[\t\n\r]", " ", value) if replaces else value
            member = Member(value, origin(listed).doc, origin(listed).option("name") or "")
            member.was = origin(listed).was
            members.setdefault(value, member)
        enum = self._enum(owner, hints, list(members.values()), collapses=collapses)
        enum.replaces = replaces and not collapses
        enum.has_synonyms = base.builtin in _WITH_SYNONYMS or base.builtin in _NUMBERS
        others = tuple(facet for facet in facets if facet[0] != "enumeration")
        return Simple("enum", base.builtin, others, enum)

    def _convert(self, declared: xsd.SimpleType, hints: list[str]) -> Simple:
        if restriction := declared.restriction:
            base = self._either(restriction.base, restriction.simple_type, restriction, hints)
            result = self.restricted(base, restriction, declared, hints)
        elif listed := declared.list:
            item = self._either(listed.item_type, listed.simple_type, listed, hints)
            result = Simple("list", parts=(item,))
        elif declared.union:
            result = self._union(declared.union, declared, hints)
        else:
            raise self._components.error(declared, "an empty xs:simpleType is not supported")
        return replace(result, doc=self._components.origin(declared).doc or result.doc)

    def _either(
        self, name: str | None, inline: xsd.SimpleType | None, context: object, hints: list[str]
    ) -> Simple:
        return self.inline(inline, hints) if inline else self.by_name(name or "", context)

    def _union(self, union: xsd.Union, owner: xsd.SimpleType, hints: list[str]) -> Simple:
        parts = [self.by_name(name, union) for name in (union.member_types or "").split()]
        parts += [self.inline(inline, hints) for inline in union.simple_types]
        enums = [part.enum for part in parts if part.enum]
        if len(enums) < len(parts):
            return Simple("union", parts=tuple(parts))
        members = {member.value: replace(member) for enum in enums for member in enum.members}
        collapses = any(enum.collapses for enum in enums)
        merged = self._enum(owner, hints, list(members.values()), collapses=collapses)
        merged.replaces = any(enum.replaces for enum in enums)
        merged.has_synonyms = any(enum.has_synonyms for enum in enums)
        builtins = {part.builtin for part in parts}
        is_mixed = merged.has_synonyms and len(builtins) > 1
        return Simple("enum", "token" if is_mixed else parts[0].builtin, enum=merged)

    def _enum(
        self, owner: object, hints: list[str], members: list[Member], *, collapses: bool
    ) -> EnumDef:
        origin = self._components.origin(owner)
        is_simple = isinstance(owner, xsd.SimpleType)
        return EnumDef(
            hints=hints,
            namespace=origin.namespace,
            anonymous=not (is_simple and origin.element.get("name")),
            file=origin.file,
            line=origin.line,
            key=f"enum {origin.key}",
            doc=origin.doc,
            name=(origin.option("name") or "") if is_simple else "",
            members=members,
            collapses=collapses,
        )

    def _builtin(self, name: str, context: object) -> Simple:
        if name in _BUILTIN_LISTS:
            return Simple("list", name, parts=(Simple("str", _BUILTIN_LISTS[name]),))
        datatype = DataType.from_qname(f"{{{XS}}}{name}")
        if name in ("QName", "NOTATION"):
            return Simple("QName", name)
        if datatype is None:
            raise self._components.error(context, f"the type xs:{name} is not supported")
        # Dates, durations and binary data stay text, which loses nothing.
        return Simple(_KINDS.get(datatype.type.__name__, "str"), name)


def _narrowed(inherited: tuple[Facet, ...], added: list[Facet], patterns: list[str]) -> list[Facet]:
    """One restriction's patterns are alternatives, and its enumeration replaces the base's."""
    enumerates = any(name == "enumeration" for name, _ in added)
    facets = [facet for facet in inherited if not (enumerates and facet[0] == "enumeration")]
    facets += [facet for facet in added if facet[0] != "pattern"]
    return [*facets, ("pattern", "|".join(patterns))] if patterns else facets
