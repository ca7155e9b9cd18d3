"""Complex types: the classes that documents can reach, with their content models."""

from __future__ import annotations

from collections import defaultdict, deque
from dataclasses import replace
from functools import cached_property

from xsdata.models import xsd
from xsdata.models.enums import UseType

from chemschema.runtime.extras import XSI

from ..definitions import UNBOUNDED, ClassDef, FieldDef, Name, Particle, Simple, Wildcard
from .components import Components
from .parser import XS
from .simple_types import TEXT, SimpleTypes
from .substitutions import ANY_TYPE, Substitutions, derivation_of

Body = xsd.ComplexType | xsd.Extension | xsd.Restriction
Term = xsd.Element | xsd.Any | xsd.Group | xsd.Sequence | xsd.Choice | xsd.All

_Fields = defaultdict[Name, list[FieldDef]]
"""Those of one content model, by the name of their element."""

_NO_NAME = Name("", "")


class ComplexTypes:
    """Builds a class when it is first asked for, and fills it in `finish`."""

    def __init__(self, components: Components) -> None:
        self._components = components
        self._simple = SimpleTypes(components)
        self._classes: dict[int, ClassDef] = {}
        self._unfilled: dict[ClassDef, xsd.ComplexType] = {}
        self._queue: deque[ClassDef] = deque()
        self.any_content: ClassDef | None = None
        self.referenced: dict[ClassDef, list[Name]] = defaultdict(list)
        """The global elements that each class has as children."""
        self._substitutions = Substitutions(components)

    def element_type(self, element: xsd.Element, hints: list[str]) -> Simple | ClassDef:
        hints = [element.name or "", *hints]
        if element.complex_type:
            cls = self._class(element.complex_type, hints)
            cls.doc = cls.doc or self._components.origin(element).doc
            return cls
        if element.simple_type:
            return self._simple.inline(element.simple_type, hints)
        if element.type:
            return self._type(element.type, element)
        if element.substitution_group:
            head = self._components.get(xsd.Element, element.substitution_group, element)
            return self.element_type(head, [])
        return self.any_type(element)

    def add_named_types(self) -> None:
        """xsi:type can name any of them: for a root, a simple value, or an untyped element."""
        for name, declared in self._components.all(xsd.ComplexType).items():
            self._class(declared, [name.local])

    def finish(self) -> list[ClassDef]:
        """Fill in all classes, with those that xsi:type can choose in their place."""
        while self._queue:
            derived: list[tuple[int, Name, xsd.ComplexType]] = []
            while self._queue:
                cls = self._queue.popleft()
                self._fill(cls)
                derived += self._derived_types.get(cls.type_name, ())
            for _, name, declared in sorted(derived, key=lambda entry: entry[0]):
                self._class(declared, [name.local])
        return [*self._classes.values(), *filter(None, [self.any_content])]

    @cached_property
    def _derived_types(self) -> dict[Name | None, list[tuple[int, Name, xsd.ComplexType]]]:
        """The named types by the name of their base, each after its position in the schema."""
        by_base: dict[Name | None, list[tuple[int, Name, xsd.ComplexType]]] = defaultdict(list)
        for position, (name, declared) in enumerate(self._components.all(xsd.ComplexType).items()):
            if derivation := derivation_of(declared):
                base = self._components.resolve(derivation.base or "", derivation)
                by_base[base].append((position, name, declared))
        return by_base

    def _type(self, reference: str, context: object) -> Simple | ClassDef:
        name = self._components.resolve(reference, context)
        if name == ANY_TYPE:
            return self.any_type(context)
        if declared := self._components.find(xsd.ComplexType, reference, context):
            is_replaced = self._components.is_replaced(declared)
            return self._class(declared, [f"Original_{name.local}" if is_replaced else name.local])
        return self._simple.by_name(reference, context)

    def any_type(self, context: object) -> ClassDef:
        if self.any_content is None:
            origin = self._components.origin(context)
            self.any_content = ClassDef(
                hints=["AnyContent"],
                namespace=origin.namespace,
                anonymous=True,
                file=origin.file,
                line=origin.line,
                doc="An element that may hold anything. `chemschema.content` gives its children.",
                key="class anyType",
                wildcard_namespaces={"##any"},
                own_text=_leading_text(),
                own_content=Particle("any", 0, UNBOUNDED, wildcard=Wildcard(process="lax")),
                attribute_wildcard=Wildcard(process="lax"),
                mixed=True,
                any_attribute=True,
            )
        return self.any_content

    def _class(self, declared: xsd.ComplexType, hints: list[str]) -> ClassDef:
        if id(declared) not in self._classes:
            origin = self._components.origin(declared)
            is_named = declared.name and not self._components.is_replaced(declared)
            cls = self._classes[id(declared)] = ClassDef(
                hints=hints,
                namespace=origin.namespace,
                anonymous=not declared.name,
                file=origin.file,
                line=origin.line,
                doc=origin.doc,
                name=origin.option("name") or "",
                type_name=Name(origin.namespace, declared.name or "") if is_named else None,
                key=f"class {origin.key}",
                abstract=declared.abstract,
            )
            self._unfilled[cls] = declared
            self._queue.append(cls)
        return self._classes[id(declared)]

    def _fill(self, cls: ClassDef) -> None:
        declared = self._unfilled.pop(cls, None)
        if declared is None:
            return
        derivation = derivation_of(declared)
        body = derivation or declared
        self._add_attributes(cls, body)
        term = body.group or body.all or body.choice or body.sequence
        content = self._particle(term, cls, defaultdict(list)) if term else None
        cls.own_content = content if content and (content.parts or content.field) else None
        mixed = declared.mixed or bool(declared.complex_content and declared.complex_content.mixed)
        cls.mixed = mixed and not declared.simple_content
        if derivation:
            self._derive(cls, derivation)
        if cls.mixed and cls.text is None:
            cls.own_text = _leading_text()

    def _derive(self, cls: ClassDef, derivation: xsd.Extension | xsd.Restriction) -> None:
        restricts = isinstance(derivation, xsd.Restriction)
        name = self._components.resolve(derivation.base or "", derivation)
        if restricts and name == ANY_TYPE and not self._has_simple_content(derivation):
            return
        base = self._type(derivation.base or "", derivation)
        if isinstance(base, Simple):
            cls.own_text = _text_field(base)
            return
        self._fill(base)
        if isinstance(derivation, xsd.Restriction):
            self._restrict(cls, base, derivation)
            return
        cls.base = base
        # Only attributes can be added to a value.
        cls.mixed = cls.mixed and not (base.text and base.text.required)
        cls.any_attribute = cls.any_attribute or base.any_attribute

    def _restrict(self, cls: ClassDef, base: ClassDef, restriction: xsd.Restriction) -> None:
        cls.restricts = None if base is self.any_content else base
        declared = {own.xml for own in cls.own_attributes}
        prohibited = [own for own in restriction.attributes if own.use == UseType.PROHIBITED]
        declared |= {self._attribute(own, cls).xml for own in prohibited}
        cls.own_attributes[:0] = [
            replace(own) for own in base.attributes if own.xml not in declared
        ]
        if not self._has_simple_content(restriction):
            return
        value = base.text.type if base.text and isinstance(base.text.type, Simple) else TEXT
        if restriction.simple_type:
            value = self._simple.inline(restriction.simple_type, cls.hints)
        hints = [f"{cls.hints[0]}Value", *cls.hints[1:]]
        cls.own_text = _text_field(self._simple.restricted(value, restriction, restriction, hints))
        cls.mixed = False

    def _has_simple_content(self, derivation: xsd.Extension | xsd.Restriction) -> bool:
        holder = self._components.origin(derivation).element.getparent()
        return holder is not None and holder.tag == f"{{{XS}}}simpleContent"

    def _add_attributes(self, cls: ClassDef, body: Body | xsd.AttributeGroup) -> None:
        if body.any_attribute is not None:
            cls.any_attribute = True
            cls.attribute_wildcard = cls.attribute_wildcard or self._admitted(body.any_attribute)
        for attribute in body.attributes:
            # Every element may have those, and the runtime sees to them.
            if (
                attribute.ref
                and self._components.resolve(attribute.ref, attribute).namespace == XSI
            ):
                continue
            own = self._attribute(attribute, cls)
            is_new = all(own.xml != known.xml for known in cls.own_attributes)
            if attribute.use != UseType.PROHIBITED and is_new:
                cls.own_attributes.append(own)
        for group in body.attribute_groups:
            self._add_attributes(cls, self._components.get(xsd.AttributeGroup, group.ref, group))

    def _attribute(self, use: xsd.Attribute, cls: ClassDef) -> FieldDef:
        declared = self._components.get(xsd.Attribute, use.ref, use) if use.ref else use
        value = TEXT
        if declared.simple_type:
            value = self._simple.inline(declared.simple_type, [declared.name or "", *cls.hints])
        elif declared.type:
            value = self._simple.by_name(declared.type, declared)
        own = self.field(use, declared, value)
        own.kind = "attribute"
        own.low = int(use.use == UseType.REQUIRED)
        return own

    def field(
        self,
        use: xsd.Element | xsd.Attribute,
        declared: xsd.Element | xsd.Attribute,
        kind: Simple | ClassDef,
    ) -> FieldDef:
        at_use, origin = self._components.origin(use), self._components.origin(declared)
        constrained = (
            o.element for o in (at_use, origin) if {"fixed", "default"} & {*o.element.keys()}
        )
        holder = next(constrained, origin.element)
        return FieldDef(
            kind="element",
            xml=Name(origin.namespace_of_name(), declared.name or ""),
            type=kind,
            default=holder.get("fixed", holder.get("default")),
            fixed="fixed" in holder.attrib or "fixed" in origin.element.attrib,
            nillable=isinstance(declared, xsd.Element) and declared.nillable,
            namespaces=dict(holder.nsmap),
            doc=at_use.doc or origin.doc,
            name=at_use.option("name") or origin.option("name") or "",
            was=origin.was,
        )

    def _particle(self, term: Term, cls: ClassDef, fields: _Fields) -> Particle | None:
        origin = self._components.origin(term)
        low, most = origin.occurs
        high = UNBOUNDED if most is None else min(most, UNBOUNDED)
        if high == 0:
            return None
        if isinstance(term, xsd.Element):
            return self._element(term, cls, fields, low, high)
        if isinstance(term, xsd.Any):
            return self._wildcard(term, cls, fields, low, high)
        if isinstance(term, xsd.Group):
            group = self._components.get(xsd.Group, term.ref, term)
            inner = group.all or group.choice or group.sequence
            content = self._particle(inner, cls, fields) if inner else None
            if content and content.kind == "all":
                return replace(content, low=min(low, content.low))
            return Particle("sequence", low, high, parts=tuple(filter(None, [content])))
        terms: list[Term] = [*term.elements, *term.any, *term.groups]
        if not isinstance(term, xsd.All):
            terms += [*term.choices, *term.sequences]
        terms.sort(key=lambda child: child.index)
        parts = tuple(filter(None, (self._particle(child, cls, fields) for child in terms)))
        # Validators take a branch that may not occur for one that is empty.
        if isinstance(term, xsd.Choice) and len(parts) < len(terms):
            low = 0
        if origin.option("as") == "all":
            return Particle("all", parts=parts)
        if isinstance(term, xsd.All):
            return Particle("all", low, high, parts=parts)
        return Particle(
            "choice" if isinstance(term, xsd.Choice) else "sequence", low, high, None, parts
        )

    def _element(
        self, use: xsd.Element, cls: ClassDef, fields: _Fields, low: int, high: int
    ) -> Particle:
        """An element, or a choice among those that may be substituted for it."""
        candidates = [self._components.get(xsd.Element, use.ref, use) if use.ref else use]
        candidates += self._substitutions.members(candidates[0]) if use.ref else []
        for declared in candidates if use.ref else []:
            name = Name(self._components.origin(declared).namespace, declared.name or "")
            self.referenced[cls].append(name)
        parts: list[Particle] = []
        for declared in (candidate for candidate in candidates if not candidate.abstract):
            kind = self.element_type(declared, [] if use.ref else cls.hints)
            own = self.field(use if declared is candidates[0] else declared, declared, kind)
            parts.append(Particle("element", field=_merged(fields, own)))
        if len(parts) == 1:
            return replace(parts[0], low=low, high=high)
        return Particle("choice", low, high, parts=tuple(parts))

    def _admitted(self, term: xsd.Any | xsd.AnyAttribute) -> Wildcard:
        origin = self._components.origin(term)
        aliases = {"##targetNamespace": origin.namespace, "##local": ""}
        listed = origin.element.get("namespace", "##any").split()
        namespaces = frozenset(aliases.get(name, name) for name in listed)
        process = origin.element.get("processContents", "").strip()
        return Wildcard(
            namespaces, "lax" if process == "lax" else "skip" if process == "skip" else "strict"
        )

    def _wildcard(
        self, term: xsd.Any, cls: ClassDef, fields: _Fields, low: int, high: int
    ) -> Particle:
        origin = self._components.origin(term)
        reference = origin.option("type")
        if reference is None:
            wildcard = self._admitted(term)
            cls.wildcard_namespaces.update(wildcard.namespaces)
            return Particle("any", low, high, wildcard=wildcard)
        kind = self._type(reference, term)
        if not isinstance(kind, ClassDef):
            raise self._components.error(term, "the type of a wildcard must be a complex type")
        kind.named = True
        name = origin.option("name") or "cells"
        cell = FieldDef(kind="cell", xml=_NO_NAME, type=kind, doc=origin.doc, name=name)
        return Particle("element", low, high, _merged(fields, cell))


def _merged(fields: _Fields, own: FieldDef) -> FieldDef:
    """The field for an element: one that the content model has for it already, if that fits."""
    for known in fields[own.xml]:
        if known.type == own.type or alike(known.type, own.type):
            known.doc = known.doc or own.doc
            known.was = own.was if known.was is None else known.was
            known.nillable = known.nillable or own.nillable
            known.narrowed_spelling = known.narrowed_spelling or own.keeps_spelling
            if (known.default, known.fixed) != (own.default, own.fixed):
                known.narrowed_spelling = known.narrowed_spelling or known.fixed or own.fixed
                known.default, known.fixed = known.default or own.default, False
            return known
    fields[own.xml].append(own)
    return own


def alike(a: Simple | ClassDef, b: Simple | ClassDef) -> bool:
    """Whether one field can hold both, though their facets differ."""
    if isinstance(a, ClassDef) or isinstance(b, ClassDef):
        return False
    values = [
        [member.value for member in kind.enum.members] if kind.enum else [] for kind in (a, b)
    ]
    return a.kind == b.kind and a.parts == b.parts and values[0] == values[1]


def _text_field(kind: Simple) -> FieldDef:
    return FieldDef(kind="text", xml=_NO_NAME, type=kind, doc=kind.doc or "The element's own text.")


def _leading_text() -> FieldDef:
    doc = "The text before the first child. `chemschema.content` gives all the text."
    return FieldDef(kind="text", xml=_NO_NAME, type=TEXT, low=0, doc=doc)
