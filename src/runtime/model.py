"""The description of generated classes that the general reader, writer and validator follow."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from .children.content import ANY, ContentModel
from .names import Namespaces
from .node import Node
from .values import Codec

Kind = Literal["element", "attribute", "text", "cell"]
"""A cell is a child of any name; its class keeps that name in `xml_name`."""


@dataclass(frozen=True, slots=True, eq=False)
class Field:
    """One field of a class."""

    name: str
    kind: Kind
    xml_name: str
    """With the binding's prefix where it has one, as in `cml:atom`."""
    type: Codec[Any] | type[Node]
    occurs: Literal["1", "?", "+", "*"] = "1"
    default: str | None = None
    """The text that an empty element, or an absent attribute, stands for."""
    nillable: bool = False
    fixed: bool = False
    """Whether `default` is the only value. Validators may compare its text, so that is kept."""
    keeps_spelling: bool = False
    """Whether another spelling of a value could be invalid, or mean something else."""
    namespaces: Namespaces | None = None
    """The prefixes of the schema that `default` uses."""
    was: tuple[str, ...] | None = None
    """Its earlier XML names, if the schema declares any; none at all says that it is new."""
    former_names: tuple[str, ...] = ()
    """The Python names that it had then."""

    @property
    def required(self) -> bool:
        return self.occurs in "1+"

    @property
    def repeated(self) -> bool:
        return self.occurs in "+*"

    @property
    def local_name(self) -> str:
        return self.xml_name.rpartition(":")[2]

    def is_called(self, local_name: str) -> bool:
        """Whether that is its XML name, or one that its schema says it had."""
        return local_name == self.local_name or local_name in (self.was or ())


class Model:
    """One class: its fields, and which children its element may have."""

    def __init__(
        self,
        cls: type[Node],
        *fields: Field,
        content: str | None = None,
        type_name: str | None = None,
        abstract: bool = False,
        mixed: bool = False,
        any_element: bool = False,
        any_known_element: bool = False,
        any_attribute: bool = False,
        named: bool = False,
    ) -> None:
        """Without `content`, children come in any order. A `named` class has `xml_name`.

        With `any_known_element`, a wildcard also admits the names that have fields.
        """
        self.cls = cls
        self.fields = fields
        self.type_name = type_name
        self.abstract = abstract
        self.mixed = mixed
        self.any_element = any_element
        self.any_known_element = any_known_element
        self.any_attribute = any_attribute
        self.named = named
        self._content = content

    @cached_property
    def content(self) -> ContentModel | None:
        return None if self._content is None else ContentModel(self._content)

    @cached_property
    def children(self) -> dict[str, Field]:
        """The fields that are child elements, by name, in the schema's order."""
        return {field.name: field for field in self.fields if field.kind in ("element", "cell")}

    @cached_property
    def ranks(self) -> dict[str, int]:
        return {name: rank for rank, name in enumerate(self.children)}

    @cached_property
    def attributes(self) -> tuple[Field, ...]:
        return tuple(field for field in self.fields if field.kind == "attribute")

    @cached_property
    def text(self) -> Field | None:
        return next((field for field in self.fields if field.kind == "text"), None)

    @cached_property
    def cell(self) -> Field | None:
        return next((field for field in self.fields if field.kind == "cell"), None)

    @cached_property
    def namesakes(self) -> dict[str, list[str]]:
        """The fields that share one element name, by the first of them. Position tells which."""
        by_xml_name: dict[str, list[str]] = {}
        for name, field in self.children.items():
            by_xml_name.setdefault(field.xml_name, []).append(name)
        return {names[0]: names for names in by_xml_name.values() if len(names) > 1}

    @cached_property
    def named_values(self) -> tuple[Field, ...]:
        """The attributes, and the text, that may hold a `QName`."""
        own = (field for field in self.fields if field.kind in ("attribute", "text"))
        return tuple(f for f in own if isinstance(f.type, Codec) and f.type.has_names)

    @cached_property
    def has_nillable(self) -> bool:
        return any(field.nillable for field in self.fields)

    def needs_layout(self, names: list[str]) -> bool:
        """Whether the order of these children must be recorded, to last through edits.

        In a repeated sequence it tells which values belong together. Without a record, a
        nillable child that is absent could be taken for nil.
        """
        for group in self.content.repeated_sequences if self.content else ():
            if len(group.intersection(names)) > 1:
                return True
        if self.has_nillable:
            absent = (f for f in self.fields if f.nillable and f.name not in names)
            if any(
                f.required or not (self.content and self.content.accepts(names)) for f in absent
            ):
                return True
        counts = Counter(names)
        return (len(counts) > 1 or ANY in counts) and names != self.default_order(counts)

    def default_order(self, counts: dict[str, int]) -> list[str]:
        """The order in which so many values of each field are written when none is recorded."""
        plain = [name for name in self.children for _ in range(counts.get(name, 0))]
        return plain if self.content is None else self.content.arrange(plain)
