"""The general writer. Generated writers hand over to it where an object has extras."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, TypeVar, cast

from lxml import etree

from .arrays import array_as_list
from .binding import Binding, is_undeclared
from .children.layout import FieldTypeError, current_attributes, current_layout
from .errors import WriteError
from .extras import XSI_NIL, XSI_TYPE, Envelope, Extras, Markup, Slot, Spelling, says_nil
from .model import Field, Model
from .names import DECLARATION, QName
from .node import Node, same_value, wrong_class
from .parsing import is_name, new_parser, split_tag
from .values import Codec
from .writing.escaping import checked_name as checked_name
from .writing.escaping import escape_attribute, escape_text
from .writing.scope import Scope, names_in

T = TypeVar("T")
RootElement = tuple[str, type[Node]]
"""The name of an element, and the class that the schema declares for it."""


class _NoItems(list[Any]):
    """An empty list that differs from every array. numpy would compare item by item."""

    __array_ufunc__ = None


INDENT = "  "
NO_ITEMS: list[Any] = _NoItems()
_NO_EXTRAS = Extras()
_START_TAG = re.compile(r"<([^\s/>]+)[^>]*")
_FAULTS = (TypeError, ValueError, AttributeError, OverflowError)


def listed(values: list[T]) -> list[T]:
    """Guard a repeated field, where a str would be written letter by letter."""
    if type(values) is not list and type(values := array_as_list(values)) is not list:
        raise TypeError
    return values


def _checked_doctype(doctype: str) -> str:
    if not re.fullmatch(r"""<!DOCTYPE(\s+("[^"]*"|'[^']*'|[^\s"'<>\[]+))+\s*>""", doctype):
        raise ValueError("its xml_extras hold a doctype that is not well-formed")
    return doctype


def dumps(binding: Binding, document: Node, element: RootElement | None = None) -> bytes:
    """A document as UTF-8 XML. A part needs to be told which `element` it is."""
    try:
        try:
            return Writer(binding, document).document(element)
        except _FAULTS:
            # Generated writers do not know where they are; a second, slow pass finds the field.
            return _LocatingWriter(binding, document).document(element)
    except RecursionError:
        raise WriteError("the document is nested too deeply, or contains itself") from None


class Writer:
    """Collects the text of one document. `pad` is the line end and indentation before a tag."""

    def __init__(self, binding: Binding, root: Node) -> None:
        self.binding = binding
        self.root = root
        self.parts: list[str] = []
        self._envelope = (root.xml_extras and root.xml_extras.envelope) or Envelope()
        self.scope = Scope(binding, self._envelope)
        self._prefixes = self.scope.at_root

    def document(self, element: RootElement | None = None) -> bytes:
        envelope, binding = self._envelope, self.binding
        name, declared = element or (
            binding.root_name(self.root),
            binding.declared_class(self.root),
        )
        self.write(self.root, declared, "\n", name)
        body = "".join(self.parts)
        name_end = len(_START_TAG.findall(self.parts[0])[0]) + len("\n<")
        parts = ['<?xml version="1.0" encoding="UTF-8"?>']
        parts += [f"\n{_checked_doctype(envelope.doctype)}"] if envelope.doctype else []
        parts += [f"\n{self._markup(markup)}" for markup in envelope.before]
        parts += [body[:name_end], self.scope.root_declarations(body), body[name_end:]]
        parts += [f"\n{self._markup(markup)}" for markup in envelope.after]
        return "".join([*parts, "\n"]).encode()

    def write(self, item: object, declared: type[Node], pad: str, tag: str) -> None:
        """Write an object in a place where the schema has the class `declared`."""
        if self.scope.is_usual and declared is not Node and not is_undeclared(tag):
            self.binding.writers[declared](item, self, pad, tag)
        else:
            self.general(item, declared, pad, tag)

    def general(self, item: object, declared: type[Node], pad: str, tag: str) -> None:
        """The same, by following the model."""
        if not isinstance(item, declared):
            raise wrong_class(declared, item)
        model = self.binding.model_of(type(item))
        type_name = None if model.cls is declared else model.type_name
        if (
            type_name
            and tag
            and declared is not Node
            and item.xml_extras is None
            and self._is_plain(model)
        ):
            self._write_subclass(item, model, pad, tag)
            return
        extras = item.xml_extras or _NO_EXTRAS
        if model.named and not tag:
            self.enter("xml_name")
            tag = checked_name(getattr(item, "xml_name"))  # noqa: B009
            self.leave()
        unknown = current_attributes(item, model, extras)
        kind = self.scope.resolved(type_name) if type_name else _named_type(unknown)
        names = names_in([*(getattr(item, field.name) for field in model.named_values), kind])
        tag, declarations = self.scope.open(tag, unknown, names)
        start = f"{pad}<{tag}{declarations}{self._attributes(item, model, extras)}"
        if type_name:
            unknown = {XSI_TYPE: "", **unknown}
        start += self._unknown_attributes(unknown, kind)
        text = ""
        if model.text is not None:
            name = model.text.name
            self.enter(name)
            text = self._value(model.text, getattr(item, name), extras.spellings.get(name))
            self.leave()
        self.parts.append(f"{start}>{text}")
        if model.text is not None and not model.mixed:
            self.parts.append(f"</{tag}>")
        else:
            self._children(item, model, pad, tag)
        self.scope.leave()

    def close(self, count: int, pad: str, tag: str) -> None:
        """End an element whose start tag was part number `count`."""
        if len(self.parts) == count:
            self.parts.append(f"</{tag}>")
        else:
            self.parts.append(f"{pad}</{tag}>")

    def enter(self, step: str) -> None:
        """Called on the way down, for a writer that keeps track of where it is."""

    def leave(self) -> None:
        """Called on the way back."""

    def _is_plain(self, model: Model) -> bool:
        """Whether an object's start tag needs no declarations."""
        return self.scope.is_usual and not model.named_values

    def _write_subclass(self, item: Node, model: Model, pad: str, tag: str) -> None:
        """By its own generated writer, with xsi:type put into the start tag afterwards."""
        at, name_end = len(self.parts), len(pad) + 1 + len(tag)
        self.write(item, model.cls, pad, tag)
        start, name = self.parts[at], model.type_name
        self.parts[at] = f'{start[:name_end]} xsi:type="{name}"{start[name_end:]}'

    def _children(self, item: Node, model: Model, pad: str, tag: str) -> None:
        try:
            layout = current_layout(item, model)
        except FieldTypeError as error:
            self.enter(error.field.name)
            raise
        has_text = model.mixed or any(isinstance(entry, str) for entry in layout)
        # Indentation round a comment would be content where the schema allows none.
        if not has_text and _must_be_empty(item, model):
            has_text = all(isinstance(e, Markup) and not e.is_element for e in layout)
        inner = "" if has_text else pad + INDENT
        count = len(self.parts)
        seen: dict[str, int] = {}
        for entry in layout:
            if isinstance(entry, Slot):
                field = model.children[entry.field]
                index = seen[field.name] = seen.get(field.name, -1) + 1
                self.enter(f"{field.name}[{index}]" if field.repeated else field.name)
                self._child(field, entry, inner)
                self.leave()
            elif isinstance(entry, Markup):
                self.parts.append(inner + self._markup(entry))
            else:
                self.parts.append(escape_text(entry))
        self.close(count, "" if has_text else pad, tag)

    def _child(self, field: Field, slot: Slot, pad: str) -> None:
        attributes = dict(slot.attributes or {})
        spelling = slot.spelling
        is_blank = spelling is None or spelling.value is not None or not spelling.content
        if slot.value is None and field.nillable and is_blank:
            attributes[XSI_NIL] = "true"
        elif not isinstance(field.type, Codec):
            self.write(slot.value, field.type, pad, field.xml_name)
            return
        elif slot.value is None and spelling is None:
            raise field.type.wrong_type(None)
        elif (
            slot.value is not None
            and field.nillable
            and spelling
            and says_nil(attributes.get(XSI_NIL))
        ):
            del attributes[XSI_NIL]
        kind = _named_type(attributes)
        tag, declared = self.scope.open(field.xml_name, attributes, names_in([kind, slot.value]))
        start = f"{pad}<{tag}{declared}{self._unknown_attributes(attributes, kind)}"
        if slot.value is None and field.nillable and is_blank:
            self.parts.append(f"{start}/>")
        else:
            self.parts.append(f"{start}>{self._value(field, slot.value, spelling)}</{tag}>")
        self.scope.leave()

    def _formatted(self, field: Field, value: object) -> str:
        codec = cast("Codec[Any]", field.type)
        if codec.has_names:
            return codec.format(self.scope.bound(value))
        text = codec.format(value)
        if field.fixed and field.default and text != field.default:
            with suppress(ValueError):
                return field.default if same_value(codec.parse(field.default), value) else text
        return text

    def _still_holds(self, field: Field, value: object, spelling: Spelling) -> bool:
        """A name's text means the same only where its prefix does."""
        if not same_value(value, spelling.value):
            return False
        names = names_in(spelling.value) if spelling.text else []
        return all(self.scope.uri(name.prefix or "") == name.namespace for name in names)

    def _value(self, field: Field, value: object, spelling: Spelling | None) -> str:
        text = "" if value is None else escape_text(self._formatted(field, value))
        if spelling is None:
            return text
        if self._still_holds(field, value, spelling):
            text, kept = "", spelling.content
        else:
            kept = [p for p in spelling.content if isinstance(p, Markup) and not p.is_element]
        pieces = (escape_text(p) if isinstance(p, str) else self._markup(p) for p in kept)
        return text + "".join(pieces)

    def _attributes(self, item: Node, model: Model, extras: Extras) -> str:
        result = ""
        for field in model.attributes:
            self.enter(field.name)
            value = getattr(item, field.name)
            text = None if value is None else self._formatted(field, value)
            spelling = extras.spellings.get(field.name)
            if spelling is not None and self._still_holds(field, value, spelling):
                text = spelling.text
            if text is not None:
                result += f' {self.scope.attribute(field.xml_name)}="{escape_attribute(text)}"'
            self.leave()
        return result

    def _unknown_attributes(self, attributes: Mapping[str, str], kind: QName | None) -> str:
        result = ""
        for key, text in attributes.items():
            if key == XSI_TYPE and kind is not None:
                text = self.scope.spelled(kind)
            if not key.startswith(DECLARATION):
                result += f' {self.scope.unknown_attribute(key)}="{escape_attribute(text)}"'
        return result

    def _markup(self, markup: Markup) -> str:
        """Kept XML, made to mean the same under this document's default namespace."""
        xml = markup.xml
        try:
            parsed = etree.fromstring(
                f"<x>{xml}</x>".encode(), new_parser(keep_blanks=True, huge=True)
            )
        except etree.XMLSyntaxError as error:
            raise ValueError(f"its xml_extras hold XML that is not well-formed: {error}") from None
        if len(parsed) != 1 or parsed.text or parsed[0].tail:
            raise ValueError("a Markup in its xml_extras is not one element or comment")
        default = self.scope.uri("")
        start = _START_TAG.match(xml)
        if not markup.is_element or not default or start is None:
            return xml
        if ' xmlns="' not in start[0]:
            return f'<{start[1]} xmlns=""{xml[start.end(1) :]}'
        return start[0].replace(f' xmlns="{default}"', "", 1) + xml[start.end() :]


def _named_type(attributes: Mapping[str, str]) -> QName | None:
    """An xsi:type that no class stands for, if it was resolved when it was read."""
    text = attributes.get(XSI_TYPE, "")
    return QName(*split_tag(text)) if text.startswith("{") or is_name(text) else None


def _must_be_empty(item: Node, model: Model) -> bool:
    is_nil = item.xml_extras is not None and item.xml_extras.is_nil
    return is_nil or not (model.children or model.any_element)


class _LocatingWriter(Writer):
    """Writes everything by the model, so that an error can name the field."""

    def __init__(self, binding: Binding, root: Node) -> None:
        super().__init__(binding, root)
        self._path = [type(root).__name__]

    def document(self, element: RootElement | None = None) -> bytes:
        try:
            return super().document(element)
        except _FAULTS as error:
            raise WriteError(f"cannot write {'.'.join(self._path)}: {error}") from None

    def write(self, item: object, declared: type[Node], pad: str, tag: str) -> None:
        self.general(item, declared, pad, tag)

    def enter(self, step: str) -> None:
        self._path.append(step)

    def leave(self) -> None:
        self._path.pop()
