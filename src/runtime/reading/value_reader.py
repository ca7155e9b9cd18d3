"""The part of the general reader that reads single values, and notes problems."""

from __future__ import annotations

import copy
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple, cast

from ..binding import Binding
from ..extras import XSI, XSI_NIL, XSI_TYPE, Markup, Slot, Spelling, says_nil
from ..model import Field
from ..names import Namespaces
from ..parsing import Element, is_name, join_tag, split_tag
from ..problems import Severity
from ..values import Codec, String
from .kept import as_markup as as_markup
from .misplaced import MisplacedData
from .salvage import salvage

MISPLACED = "holds data that do not count under this name or in this place"


class Note(NamedTuple):
    """A problem whose line and path are not yet worked out."""

    element: Element
    code: str
    message: str
    attribute: str | None = None
    severity: Severity = "error"


class ValueReader:
    def __init__(
        self, binding: Binding, namespace: str | None, with_blanks: Callable[[Element], Element]
    ) -> None:
        self.binding = binding
        self.dialect = binding.dialect(namespace)
        self.declarations: dict[Element, dict[str, str]] = {}
        """The prefixes to keep with an element."""
        self.notes: list[Note] = []
        self._with_blanks = with_blanks

    def note(self, element: Element, code: str, message: str, attribute: str | None = None) -> None:
        name = split_tag(str(element.tag))[1]
        subject = name if attribute is None else f"{name}/@{attribute}"
        self.notes.append(Note(element, code, f"{subject}: {message}", attribute))

    @cached_property
    def _misplaced(self) -> MisplacedData:
        return MisplacedData(self.binding)

    def _note_if_misplaced(self, element: Element, *, is_cell: bool = False) -> None:
        """For an element that an open schema or a typed wildcard admits."""
        parent = element.getparent()
        is_noted = self.notes and self.notes[-1][:2] == (parent, "misplaced-element")
        if not is_noted and self._misplaced.within(element, is_cell=is_cell):
            self.note(element, "misplaced-element", MISPLACED)

    def mend(self, element: Element, children: list[Element | Field]) -> None:
        """Called with the children that the schema would accept, for the validator's use."""

    def disown(self, element: Element, key: str) -> None:
        """Called with an attribute that the schema does not have, for the validator's use."""

    def _note_unknown_attribute(self, element: Element, key: str) -> None:
        namespace, name = split_tag(key)
        if namespace != XSI and not self._is_added_by_type(element, key):
            self.disown(element, key)
            if not self.binding.open_content:
                self.note(element, "unknown-attribute", "the schema has no such attribute", name)

    def _is_added_by_type(self, element: Element, key: str) -> bool:
        """xsi:type can give attributes to an element of a simple type."""
        name = element.get(XSI_TYPE)
        model = None if name is None else self.dialect.types.get(resolve_name(element, name))
        if model is None or model.text is None:
            return False
        return model.any_attribute or key in self.dialect.fields(model)[1]

    def _read_leaf(self, field: Field, element: Element) -> Slot:
        text = element.text
        if text and not (len(element) or element.keys() or element in self.declarations):
            value, is_spelled = self._parse_content(field, text, element)
            return Slot(
                field.name, value, Spelling(copy.copy(value), [text]) if is_spelled else None
            )
        slot = Slot(field.name, *self._read_value(field, element))
        for key in element.keys():  # noqa: SIM118
            self._note_unknown_attribute(element, key)
        slot.attributes = self._attributes_of(element) or None
        return slot

    def _attributes_of(self, element: Element) -> dict[str, str]:
        return {**self.declarations.get(element, {}), **attributes_of(element)}

    def _read_value(self, field: Field, element: Element) -> tuple[object, Spelling | None]:
        if len(element):
            return self._read_interrupted_value(field, element)
        text = element.text or ""
        if not text and field.nillable and is_nil(element):
            return None, Spelling(None, [])
        value, spelled = self._parse_content(field, text, element)
        if spelled or (not text and field.default):
            return value, Spelling(copy.copy(value), [text])
        return value, None

    def _read_interrupted_value(self, field: Field, element: Element) -> tuple[object, Spelling]:
        """Read a value that has comments or elements in it."""
        whole = self._with_blanks(element)
        content: list[str | Markup] = [whole.text or ""]
        for child in whole:
            content += [as_markup(child), child.tail or ""]
        spelling = Spelling(None, [piece for piece in content if piece])
        inner = [child for child in element if isinstance(child.tag, str)]
        for child in inner:
            if not self.binding.open_content:
                self.note(child, "unknown-element", "stands inside a value")
            else:
                self._note_if_misplaced(child)
        if inner:
            self.mend(element, [])
        text = str(whole.xpath("string()"))
        if not text and field.nillable and is_nil(element):
            return None, spelling
        if isinstance(field.type, String) or text.strip() == spelling.text.strip():
            spelling.value = self._parse_content(field, text, element)[0]
        else:
            self.note(element, "bad-value", "has elements with text where a value should be")
        return copy.copy(spelling.value), spelling

    def _parse_content(self, field: Field, text: str, element: Element) -> tuple[object, bool]:
        if not text and field.default:
            return self._parse(field, field.default, element, field.namespaces or {})
        # The type that xsi:type names may allow fewer spellings than the field's.
        if element.get(XSI_TYPE) is not None and not field.keeps_spelling:
            named = self.dialect.types.get(resolve_name(element, element.get(XSI_TYPE, "")))
            if named is None or field.kind != "text" or named.text is not field:
                field = replace(field, keeps_spelling=True)
        return self._parse(field, text, element)

    def _parse(
        self, field: Field, text: str, element: Element, namespaces: Namespaces | None = None
    ) -> tuple[object, bool]:
        """The value of a text, and whether the text must be kept to write it back."""
        codec = cast("Codec[Any]", field.type)
        try:
            if codec.has_names:
                value = codec.parse_in(text, element.nsmap if namespaces is None else namespaces)
            else:
                value = codec.parse(text)
        except ValueError:
            salvaged = salvage(codec, text)
        else:
            if field.fixed and text != field.default:
                return value, True
            return value, (field.fixed or field.keeps_spelling) and codec.format(value) != text
        attribute = field.local_name if field.kind == "attribute" else None
        self.note(element, salvaged.code, salvaged.message, attribute)
        return salvaged.value, salvaged.keeps_spelling


def attributes_of(element: Element) -> dict[str, str]:
    items = element.items()
    return {key: resolve_name(element, text) if key == XSI_TYPE else text for key, text in items}


def is_nil(element: Element) -> bool:
    return says_nil(element.get(XSI_NIL))


def resolve_name(element: Element, name: str) -> str:
    """A prefixed name as `{namespace}name`, or as it is if it is no name that resolves."""
    prefix, _, local = name.strip().rpartition(":")
    namespace = element.nsmap.get(prefix or None)
    if namespace is None or not is_name(local):
        # The space keeps the writer from taking such a text for a resolved name.
        return f" {name}" if name.startswith("{") else name.strip()
    return join_tag(namespace, local)
