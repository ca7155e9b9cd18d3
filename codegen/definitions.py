"""What the passes work on: a schema's types, as they will become Python."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

UNBOUNDED = 10**18

Was = tuple[str, ...] | None
"""The earlier names that bind:was gives. None without it; none at all says that a thing is new."""


@dataclass(frozen=True, order=True)
class Name:
    """A qualified XML name. The namespace is empty where there is none."""

    namespace: str
    local: str

    @property
    def tag(self) -> str:
        return f"{{{self.namespace}}}{self.local}" if self.namespace else self.local


@dataclass(eq=False, kw_only=True)
class Definition:
    """A class or an enumeration."""

    hints: list[str]
    """Its own XML name, then those of the enclosing declarations."""
    namespace: str
    anonymous: bool
    file: str
    line: int
    doc: str = ""
    name: str = ""
    module: str = ""
    key: str = ""
    """Where the schema declares it, in words that edits elsewhere do not change."""
    secondary: bool = False
    """Whether the outermost roots do without it. It then gives way where names clash."""


@dataclass
class Member:
    value: str
    doc: str = ""
    name: str = ""
    was: Was = None


@dataclass(eq=False, kw_only=True)
class EnumDef(Definition):
    members: list[Member]
    collapses: bool
    """Whether the schema allows spaces round a value."""
    replaces: bool = False
    """Whether tabs and line ends stand for spaces."""
    has_synonyms: bool = False
    """Whether a value has several spellings, as a duration has."""
    shared_keys: list[str] = field(default_factory=list[str])
    """Of the anonymous enumerations that it also stands for."""


@dataclass(frozen=True)
class Simple:
    """The type of a value. Lists and unions have `parts`."""

    kind: Literal["str", "int", "float", "Decimal", "bool", "QName", "enum", "list", "union"]
    builtin: str = ""
    facets: tuple[tuple[str, str], ...] = ()
    enum: EnumDef | None = None
    parts: tuple[Simple, ...] = ()
    doc: str = field(default="", compare=False)
    particular: bool = False
    """Whether it has a pattern that may take only some spellings of a number."""

    def walk(self) -> Iterator[Simple]:
        for part in self.parts:
            yield from part.walk()
        yield self

    @property
    def has_names(self) -> bool:
        return any(part.kind == "QName" for part in self.walk())

    @property
    def keeps_spelling(self) -> bool:
        """Whether a number in it, spelt anew, could miss a pattern or change member of a union."""
        parts = list(self.walk())
        return any(part.kind in ("int", "float", "Decimal", "bool") for part in parts) and any(
            part.kind == "union" or part.particular for part in parts
        )


@dataclass(eq=False, kw_only=True)
class FieldDef:
    kind: Literal["element", "attribute", "text", "cell"]
    xml: Name
    type: Simple | ClassDef
    low: int = 1
    high: int = 1
    default: str | None = None
    fixed: bool = False
    nillable: bool = False
    namespaces: dict[str | None, str] = field(default_factory=dict[str | None, str])
    """The prefixes that are bound where the schema gives `default`."""
    narrowed_spelling: bool = False
    """Whether a restriction's type needs the spelling, though `type` does not."""
    doc: str = ""
    name: str = ""
    alias: str = ""
    """A second name, which reads and writes the same field."""
    was: Was = None
    former_names: dict[str, str] = field(default_factory=dict[str, str])
    """The Python name that it had under each name in `was`."""

    @property
    def required(self) -> bool:
        return self.low > 0

    @property
    def repeated(self) -> bool:
        return self.high > 1

    @property
    def value_type(self) -> Simple | None:
        """The type of its text, also where that stands beside attributes."""
        text = self.type.text if isinstance(self.type, ClassDef) else self
        return text.type if text and isinstance(text.type, Simple) else None

    @property
    def keeps_spelling(self) -> bool:
        return self.narrowed_spelling or (
            isinstance(self.type, Simple) and self.type.keeps_spelling
        )

    def needs_spelling_in(self, wider: FieldDef) -> bool:
        """Whether it has a pattern that the wider field's numbers, spelt anew, could miss."""
        if not isinstance(self.type, Simple) or not isinstance(wider.type, Simple):
            return False
        became_text = self.type.kind == "str" and wider.type.kind != "str"
        return self.keeps_spelling or became_text

    @property
    def has_fixed_spelling(self) -> bool:
        """Whether it is fixed to a value that Python could spell otherwise."""
        return self.fixed and self.value_type is not None and self.value_type.kind != "str"


@dataclass(frozen=True)
class Wildcard:
    """What an xs:any or xs:anyAttribute admits."""

    namespaces: frozenset[str] = frozenset({"##any"})
    """`##any`, `##other`, or namespaces, with the empty one for none."""
    process: Literal["strict", "lax", "skip"] = "strict"


@dataclass(frozen=True)
class Particle:
    """A node of a content model."""

    kind: Literal["element", "any", "sequence", "choice", "all"]
    low: int = 1
    high: int = 1
    field: FieldDef | None = None
    parts: tuple[Particle, ...] = ()
    wildcard: Wildcard | None = None

    def walk(self) -> Iterator[Particle]:
        yield self
        for part in self.parts:
            yield from part.walk()

    def fields(self) -> list[FieldDef]:
        return list(dict.fromkeys(part.field for part in self.walk() if part.field))


@dataclass(eq=False, kw_only=True)
class GroupDef(Definition):
    """One repetition of a repeated sequence."""

    body: Particle
    members: list[FieldDef]
    """The class's fields, each with its count within one repetition."""
    accessor: str = ""
    """The name of the class's property."""


@dataclass(eq=False, kw_only=True)
class ClassDef(Definition):
    type_name: Name | None = None
    base: ClassDef | None = None
    restricts: ClassDef | None = None
    fixed_attributes: dict[Name, str] = field(default_factory=dict[Name, str])
    """Inherited attributes that it allows only one value for."""
    own_attributes: list[FieldDef] = field(default_factory=list[FieldDef])
    own_text: FieldDef | None = None
    own_content: Particle | None = None
    own_children: list[FieldDef] = field(default_factory=list[FieldDef])
    overrides: dict[FieldDef, FieldDef] = field(default_factory=dict[FieldDef, FieldDef])
    """For an inherited field that it must read differently, its own declaration."""
    groups: list[GroupDef] = field(default_factory=list[GroupDef])
    abstract: bool = False
    mixed: bool = False
    any_attribute: bool = False
    attribute_wildcard: Wildcard | None = None
    """Its own; `any_attribute` also counts a base's."""
    wildcard_namespaces: set[str] = field(default_factory=set[str])
    """What its own element wildcards list, such as `##any`."""
    named: bool = False
    """Whether its element may have any name, which it then keeps in `xml_name`."""
    in_field_order: bool = True
    """Whether writing one field after the other always gives a valid order."""

    @property
    def lineage(self) -> list[ClassDef]:
        """Its bases, the most distant first, and then itself."""
        return [*self.base.lineage, self] if self.base else [self]

    @property
    def own_fields(self) -> list[FieldDef]:
        return [*filter(None, [self.own_text]), *self.own_children, *self.own_attributes]

    @property
    def fields(self) -> list[FieldDef]:
        return [own for cls in self.lineage for own in cls.own_fields]

    @property
    def attributes(self) -> list[FieldDef]:
        return [own for cls in self.lineage for own in cls.own_attributes]

    @property
    def children(self) -> list[FieldDef]:
        return [own for cls in self.lineage for own in cls.own_children]

    @property
    def text(self) -> FieldDef | None:
        return next((cls.own_text for cls in self.lineage if cls.own_text), None)

    @property
    def content(self) -> Particle:
        parts = tuple(cls.own_content for cls in self.lineage if cls.own_content)
        return parts[0] if len(parts) == 1 else Particle("sequence", parts=parts)

    @property
    def is_mixed(self) -> bool:
        return any(cls.mixed for cls in self.lineage)

    @property
    def wildcards(self) -> set[str]:
        return {namespace for cls in self.lineage for namespace in cls.wildcard_namespaces}

    @property
    def wildcards_admit_children(self) -> bool:
        """Whether only its position tells a child with a field from one of a wildcard."""
        listed = self.wildcards
        namespaces = {own.xml.namespace for own in self.children}
        others = namespaces - {"", self.namespace} if "##other" in listed else set[str]()
        return bool(namespaces and ("##any" in listed or listed & namespaces or others))

    def as_read(self, own: FieldDef) -> FieldDef:
        """A field with the default, spelling and class that restrictions give it."""
        narrow = next((c.overrides[own] for c in self.lineage[::-1] if own in c.overrides), None)
        if narrow is None:
            return own
        is_subclass = isinstance(narrow.type, ClassDef) and own.type in narrow.type.lineage
        return replace(
            own,
            type=narrow.type if is_subclass else own.type,
            default=narrow.default,
            fixed=narrow.fixed,
            namespaces=narrow.namespaces,
            narrowed_spelling=narrow.needs_spelling_in(own),
        )

    @property
    def is_named(self) -> bool:
        return any(cls.named for cls in self.lineage)

    def dependencies(self) -> list[Definition]:
        """The definitions that its own source code names."""
        needed: list[Definition] = [self.base] if self.base else []
        for own in self.own_fields:
            if isinstance(own.type, ClassDef):
                needed.append(own.type)
            else:
                needed += [part.enum for part in own.type.walk() if part.enum]
        return needed


@dataclass(eq=False, kw_only=True)
class Package:
    """All that is generated from one schema."""

    namespace: str
    roots: dict[Name, ClassDef]
    """The global elements that `read` takes."""
    classes: list[ClassDef]
    other_roots: dict[Name, ClassDef] = field(default_factory=dict[Name, ClassDef])
    root_values: list[FieldDef] = field(default_factory=list[FieldDef])
    """The roots of a complex type that have a default or may be nil."""
    any_content: ClassDef | None = None
    simple_types: list[Name] = field(default_factory=list[Name])
    unchecked: str = ""
    """What libxml2 cannot validate, in words."""
    has_validator: bool = True
    earlier_names: Mapping[str, str] = field(default_factory=dict[str, str])
    """The Python names to keep, by key."""
    names_like: Package | None = None
    """The package whose names it takes."""
    renamed_keys: list[tuple[str, str]] = field(default_factory=list[tuple[str, str]])
    """For each renamed declaration, the key that it had and the one that it has."""
    former_roots: dict[Name, tuple[str, ...]] = field(default_factory=dict[Name, tuple[str, ...]])
    enums: list[EnumDef] = field(default_factory=list[EnumDef])
    suggested_prefixes: dict[str, str]
    """By namespace, as the schema files spell them."""
    constraints: list[str]
    """Uniqueness and key constraints, in words."""
    open_content: bool = False
    aliases: dict[str, str] = field(default_factory=dict[str, str])
    """The second name of a field, by the local name of its element or attribute."""
    prefixes: dict[str, str] = field(default_factory=dict[str, str])
    """By namespace; the empty prefix is the default namespace."""

    @property
    def all_roots(self) -> dict[Name, ClassDef]:
        return self.roots | self.other_roots

    @property
    def groups(self) -> list[GroupDef]:
        return [group for cls in self.classes for group in cls.groups]

    def prefixed(self, name: Name) -> str:
        prefix = self.prefixes.get(name.namespace, "")
        return f"{prefix}:{name.local}" if prefix else name.local

    def xml_name(self, own: FieldDef) -> str:
        return self.prefixed(own.xml) if own.xml.namespace else own.xml.local

    def modules(self) -> dict[str, list[Definition]]:
        by_module: dict[str, list[Definition]] = {}
        for definition in [*self.enums, *self.classes, *self.groups]:
            by_module.setdefault(definition.module, []).append(definition)
        return dict(sorted(by_module.items()))
