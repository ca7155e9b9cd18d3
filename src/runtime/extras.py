"""What fields cannot hold. Each object keeps it in its `xml_extras` slot."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass, field

XSI = "http://www.w3.org/2001/XMLSchema-instance"
XSI_TYPE = f"{{{XSI}}}type"
XSI_NIL = f"{{{XSI}}}nil"
SCHEMA_HINTS = frozenset({f"{{{XSI}}}schemaLocation", f"{{{XSI}}}noNamespaceSchemaLocation"})


def says_nil(text: str | None) -> bool:
    """Whether a value of xsi:nil is true."""
    return text is not None and text.strip() in ("true", "1")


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
