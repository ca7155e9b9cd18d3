"""What only the user's schema declares, as the bundled reader would have kept it."""

from __future__ import annotations

from lxml import etree

from ....runtime.binding import Binding
from ....runtime.children.layout import current_layout
from ....runtime.extras import Markup, Slot
from ....runtime.model import Field
from ....runtime.node import Node
from ....runtime.parsing import Element, split_tag


def as_unknown(binding: Binding, field: Field, value: object) -> Markup:
    """A child with its names, attributes and text. It is only ever read, never written out."""
    return Markup(etree.tostring(_element(binding, field, value), encoding="unicode"))


def text_of(binding: Binding, field: Field, value: object) -> str:
    """The text directly inside a child, or that of an attribute."""
    if not isinstance(value, Node):
        return "" if value is None or isinstance(field.type, type) else field.type.format(value)
    if text := binding.model_of(type(value)).text:
        return text_of(binding, text, getattr(value, text.name))
    layout = (value.xml_extras.layout if value.xml_extras else None) or []
    return "".join(entry for entry in layout if isinstance(entry, str))


def is_kept_as_unknown(node: Node, field: Field) -> bool:
    """Whether the file had this element or attribute, for which the object has no field."""
    extras = node.xml_extras
    if extras is None:
        return False
    if field.kind == "attribute":
        return any(split_tag(name)[1] == field.local_name for name in extras.attributes)
    if field.kind == "text":
        return any(isinstance(entry, str) and entry.strip() for entry in extras.layout or ())
    kept = (e.xml for e in extras.layout or () if isinstance(e, Markup) and e.is_element)
    names = (xml[1:].partition(">")[0].split()[0].rstrip("/").rpartition(":")[2] for xml in kept)
    return any(field.kind == "cell" or name == field.local_name for name in names)


def _element(binding: Binding, field: Field, value: object) -> Element:
    dialect = binding.dialect()
    element = etree.Element(dialect.tag(getattr(value, "xml_name", field.xml_name)))
    element.text = text_of(binding, field, value) or None
    if isinstance(value, Node):
        model = binding.model_of(type(value))
        for own in model.attributes:
            if (held := getattr(value, own.name)) is not None:
                element.set(dialect.attribute_key(own.xml_name), text_of(binding, own, held))
        for entry in current_layout(value, model):
            if isinstance(entry, Slot):
                element.append(_element(binding, model.children[entry.field], entry.value))
    return element
