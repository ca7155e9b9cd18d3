"""The part of `==` that looks past the fields: text, order, and what wildcards admit."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from itertools import groupby

from lxml import etree

from ..binding import binding_of
from ..extras import SCHEMA_HINTS, XSI, XSI_NIL, XSI_TYPE, Entry, Markup, Slot, says_nil
from ..model import Model
from ..names import DECLARATION
from ..node import Node
from ..parsing import Element, new_parser
from ..reading.value_reader import attributes_of
from ..values import XML_SPACE
from .content import ANY
from .layout import FieldTypeError, child_names, current_layout


def say_the_same(a: Node, b: Node) -> bool:
    """For two objects of one class whose fields are equal."""
    binding = binding_of(type(a))
    model = binding.model_of(type(a))
    is_open = binding.open_content
    first, second = (x.xml_extras.attributes if x.xml_extras else {} for x in (a, b))
    if _said(first, is_open or model.any_attribute) != _said(
        second, is_open or model.any_attribute
    ):
        return False
    envelopes = (x.xml_extras.envelope for x in (a, b) if x.xml_extras)
    if len({envelope.root for envelope in envelopes if envelope and envelope.root}) > 1:
        return False
    if all(x.xml_extras is None or x.xml_extras.layout is None for x in (a, b)):
        return True
    try:
        left, right = current_layout(a, model), current_layout(b, model)
    except FieldTypeError:
        return True
    return (
        _same_order(model, left, right)
        and _said_by_values(left, is_open) == _said_by_values(right, is_open)
        and (not (model.any_element or is_open) or _same_elements(left, right))
    )


def _said(attributes: Mapping[str, str], admits_any: bool) -> dict[str, str]:
    """The unknown attributes that the schema allows, and that are about the data."""
    admits_any = admits_any or XSI_TYPE in attributes or says_nil(attributes.get(XSI_NIL))
    return {
        key: text
        for key, text in attributes.items()
        if admits_any and not key.startswith((DECLARATION, f"{{{XSI}}}"))
    }


def _said_by_values(layout: list[Entry], is_open: bool) -> dict[tuple[str, int], dict[str, str]]:
    """The attributes of children that are plain values or nil, by field and position."""
    seen: Counter[str] = Counter()
    by_place: dict[tuple[str, int], dict[str, str]] = {}
    for slot in (entry for entry in layout if isinstance(entry, Slot)):
        if said := _said(slot.attributes or {}, is_open):
            by_place[slot.field, seen[slot.field]] = said
        seen[slot.field] += 1
    return by_place


def _same_order(model: Model, left: list[Entry], right: list[Entry]) -> bool:
    if model.mixed:
        return _flow(model, left) == _flow(model, right)
    first, second = child_names(model, left), child_names(model, right)
    if first == second:
        return True
    nillable = [name for name, field in model.children.items() if field.nillable]
    if any(first.count(name) != second.count(name) for name in nillable):
        return False
    if model.content is None:
        return True
    for group in model.content.repeated_sequences:
        if [n for n in first if n in group] != [n for n in second if n in group]:
            return False
    # An order that the schema forbids is a fault, and says nothing.
    return not (model.content.accepts(first) and model.content.accepts(second))


def _flow(model: Model, layout: list[Entry]) -> list[tuple[bool, str]]:
    """Mixed content as runs of text and runs of children, with the comments left out."""
    pieces: list[tuple[bool, str]] = []
    for entry in layout:
        if isinstance(entry, str):
            pieces += [(True, entry)] if entry else []
        elif isinstance(entry, Slot) or (entry.is_element and model.any_element):
            pieces.append((False, f"{entry.field if isinstance(entry, Slot) else ANY} "))
    runs = groupby(pieces, key=lambda piece: piece[0])
    return [(is_text, "".join(text for _, text in run)) for is_text, run in runs]


def _same_elements(left: list[Entry], right: list[Entry]) -> bool:
    first, second = (
        [e for e in side if isinstance(e, Markup) and e.is_element] for side in (left, right)
    )
    return len(first) == len(second) and all(
        a == b or _meaning(_parsed(a)) == _meaning(_parsed(b))
        for a, b in zip(first, second, strict=True)
    )


def _parsed(markup: Markup) -> Element:
    element = etree.fromstring(markup.xml.encode(), new_parser(keep_blanks=True, huge=True))
    etree.strip_tags(element, etree.Comment, etree.PI)
    return element


def _meaning(element: Element) -> object:
    """An element without its prefixes and indentation."""
    texts = [element.text or "", *(child.tail or "" for child in element)]
    is_indented = len(element) and not "".join(texts).strip(XML_SPACE)
    attributes = {k: v for k, v in attributes_of(element).items() if k not in SCHEMA_HINTS}
    return (
        element.tag,
        attributes,
        [""] * len(texts) if is_indented else texts,
        [*map(_meaning, element)],
    )
