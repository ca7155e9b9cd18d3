"""What the reader kept beside the fields: unknown children, and text that it could not read."""

from __future__ import annotations

from lxml import etree

from ....runtime.children.layout import unknown_elements
from ....runtime.extras import Slot
from ....runtime.node import Node
from ....runtime.parsing import Element, new_parser, split_tag


def kept_elements(node: Node) -> list[Element]:
    """The children that no field holds, such as those that only 0.3 has."""
    if node.xml_extras is None:
        return []
    parser = new_parser(keep_blanks=True, huge=True)
    return [etree.fromstring(xml.encode(), parser) for xml in unknown_elements(node)]


def kept_texts(node: Node, name: str) -> list[str]:
    """The texts of those of `kept_elements` that have this name."""
    named = (child for child in kept_elements(node) if split_tag(str(child.tag))[1] == name)
    return ["".join(child.xpath("text()")).strip() for child in named]


def kept_text(node: Node) -> str:
    """The text of an element that has children in 1.0 and was only text in 0.3."""
    layout = (node.xml_extras.layout if node.xml_extras else None) or []
    return "".join(entry for entry in layout if isinstance(entry, str)).strip()


def unreadable_text(node: Node, field: str) -> str | None:
    """The faulty text for which a field is None, so that its default does not apply."""
    extras = node.xml_extras
    if extras is None or getattr(node, field) is not None:
        return None
    slots = (entry for entry in extras.layout or () if isinstance(entry, Slot))
    spellings = (slot.spelling for slot in slots if slot.field == field)
    spelling = extras.spellings.get(field) or next(spellings, None)
    return (spelling.text.strip() or None) if spelling and spelling.value is None else None
