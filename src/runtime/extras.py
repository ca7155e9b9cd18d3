"""What fields cannot hold. Each object keeps it in its `xml_extras` slot."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from dataclasses import InitVar, dataclass, field, make_dataclass
from typing import TypeVar

T = TypeVar("T", bound=type)

XSI = "http://www.w3.org/2001/XMLSchema-instance"
XSI_TYPE = f"{{{XSI}}}type"
XSI_NIL = f"{{{XSI}}}nil"
SCHEMA_HINTS = frozenset({f"{{{XSI}}}schemaLocation", f"{{{XSI}}}noNamespaceSchemaLocation"})


def says_nil(text: str | None) -> bool:
    """Whether a value of xsi:nil is true."""
    return text is not None and text.strip() in ("true", "1")


def _hidden_from_asdict(*names: str) -> Callable[[T], T]:
    """Keep fields out of `dataclasses.fields`, and so out of `asdict` and what is built on it.

    They record the file as it was read, with all that has been removed since. In every other way
    they stay fields: an `InitVar` is not listed, yet `replace` hands it on.
    """

    def hide(cls: T) -> T:
        unlisted = make_dataclass("Unlisted", [(name, InitVar, None) for name in names])
        vars(cls)["__dataclass_fields__"].update(vars(unlisted)["__dataclass_fields__"])
        return cls

    return hide


@dataclass(frozen=True, slots=True)
class Markup:
    """A comment, a processing instruction or an element that no field holds, as XML text.

    An element declares the namespaces that it uses, so any XML parser takes `xml` as it is.
    """

    xml: str

    @property
    def is_element(self) -> bool:
        """Whether this is an element, and not a comment or a processing instruction."""
        return not self.xml.startswith(("<!", "<?"))


@_hidden_from_asdict("value", "content")
@dataclass(slots=True)
class Spelling:
    """How a value stood in the file. It is written so again until the value changes."""

    value: object
    content: list[str | Markup]

    @property
    def text(self) -> str:
        return "".join(piece for piece in self.content if isinstance(piece, str))


@dataclass(slots=True)
class Slot:
    """The place, among an element's children, of one value of a field."""

    field: str
    value: object
    spelling: Spelling | None = None
    attributes: dict[str, str] | None = None
    """Unknown attributes of a child that is only a value."""
    remark: Markup | None = dataclasses.field(default=None, compare=False, repr=False)
    """The comment in the layout that ends this child's line, and goes where the child goes."""

    def __setstate__(self, state: tuple[None, dict[str, object]]) -> None:
        """Earlier pickles lack `remark`."""
        self.remark = None
        for name, value in state[1].items():
            setattr(self, name, value)


Entry = Slot | Markup | str


@dataclass(slots=True)
class Envelope:
    """What surrounds the root element."""

    root: str | None = None
    """The root's name where its class does not tell it, as with xsi:type."""
    namespace: str | None = None
    """The root's namespace where it is not the schema's; empty for none."""
    prefixes: dict[str, str] = field(default_factory=dict)
    doctype: str = ""
    before: list[Markup] = field(default_factory=list)
    after: list[Markup] = field(default_factory=list)


@_hidden_from_asdict("layout", "source")
@dataclass(slots=True)
class Extras:
    """Comments, unknown content, unreadable text and child order of one element."""

    attributes: dict[str, str] = field(default_factory=dict)
    """Unknown attributes, by `{namespace}name`; and as `xmlns:si`, prefixes that values rely on."""
    spellings: dict[str, Spelling] = field(default_factory=dict)
    """By field, for attributes and for the element's own text."""
    layout: list[Entry] | None = None
    """The children in order, where the fields alone do not give them."""
    envelope: Envelope | None = None
    source: bytes | None = field(default=None, compare=False, repr=False)
    """On a root: the XML that was read, which `dumps` keeps wherever nothing was edited."""

    @property
    def is_nil(self) -> bool:
        return says_nil(self.attributes.get(XSI_NIL))

    def __setstate__(self, state: tuple[None, dict[str, object]]) -> None:
        """Earlier pickles lack the later slots."""
        self.source = None
        for name, value in state[1].items():
            setattr(self, name, value)
