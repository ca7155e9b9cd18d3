"""What an element says beyond its fields: text, order, and what wildcards admit."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Mapping
from typing import Any, cast

from lxml import etree

from .binding import binding_of
from .children.layout import checked_layout, model_of
from .errors import ChemSchemaError
from .extras import Entry, Extras, Markup, Slot, Spelling
from .model import Field, Model
from .names import DECLARATION
from .node import Node, same_value
from .parsing import Element, new_parser, split_tag
from .reading.kept import as_markup
from .values import Codec
from .writing.escaping import check_characters, checked_name


@dataclasses.dataclass(frozen=True, slots=True)
class Child:
    """A child element, with the name of the field that holds it.

    Args:
        field: The name of the field.
        value: The child, or one item of a repeated field.
        attributes: Those of a child that is a plain value or nil, by `{namespace}name`.
    """

    field: str
    value: object
    attributes: Mapping[str, str] = dataclasses.field(default_factory=dict[str, str])
    spelling: Spelling | None = dataclasses.field(default=None, compare=False, repr=False)
    """How the value stood in the file. Leave it alone."""

    def __repr__(self) -> str:
        attributes = f", {dict(self.attributes)!r}" if self.attributes else ""
        return f"Child({self.field!r}, {self.value!r}{attributes})"


def content(item: Node) -> list[str | Child | Markup]:
    """List everything between an element's tags in order: text, children and markup.

    Args:
        item: An object of a generated class.

    Returns:
        Text as `str`, the children that fields hold as `Child`, and other elements, comments and
        processing instructions as `Markup`.

    Example:
        >>> report = chemschema.read("examples/thermoml-density.xml")
        >>> chemschema.content(report.version)
        [Child('n_version_major', 4), Child('n_version_minor', 0)]
    """
    model = model_of(item)
    spellings = item.xml_extras.spellings if item.xml_extras else {}
    pieces: list[str | Child | Markup] = []
    if model.text is not None:
        value = getattr(item, model.text.name)
        text = _text(model.text, value, spellings.get(model.text.name))
        pieces += [text] if text else []
    for entry in checked_layout(item, model):
        if isinstance(entry, Slot):
            pieces.append(
                Child(entry.field, entry.value, dict(entry.attributes or {}), entry.spelling)
            )
        else:
            pieces.append(entry)
    return pieces


def set_content(item: Node, pieces: Iterable[str | Child | Markup | Node]) -> None:
    """Replace everything between an element's tags, and update its fields to match.

    Args:
        item: An object of a generated class that has children or mixed content.
        pieces: As `content` gives them. A whole document, of any generated package, becomes an
            element in a wildcard's place.

    Example:
        >>> version = chemschema.read("examples/thermoml-density.xml").version
        >>> remark = chemschema.Markup("<!-- checked -->")
        >>> chemschema.set_content(version, [remark, *chemschema.content(version)])
    """
    model = model_of(item)
    if model.text is not None and not model.mixed:
        raise _error(item, f"holds only a value; assign to its field {model.text.name}")
    if isinstance(pieces, str) or not isinstance(pieces, Iterable):
        raise _error(item, f"expected a list of pieces, not {type(pieces).__name__}")
    stray = {entry for entry in checked_layout(item, model) if isinstance(entry, str)}
    layout: list[Entry] = []
    for piece in pieces:
        entry = _entry(item, model, piece)
        if isinstance(entry, str) and entry and not (model.mixed or entry in stray):
            raise _error(item, f"the schema allows no text between its children: {entry!r:.60}")
        if isinstance(entry, str) and layout and isinstance(layout[-1], str):
            layout[-1] += entry
        elif entry != "":
            layout.append(entry)
    values: dict[str, list[object]] = {name: [] for name in model.children}
    for slot in (entry for entry in layout if isinstance(entry, Slot)):
        values[slot.field].append(slot.value)
        if len(values[slot.field]) > 1 and not model.children[slot.field].repeated:
            raise _error(item, f"{slot.field} may occur only once")
    for name, held in values.items():
        setattr(item, name, held if model.children[name].repeated else next(iter(held), None))
    if model.text is not None:
        leads = layout and isinstance(layout[0], str)
        setattr(item, model.text.name, layout.pop(0) if leads else None)
    item.xml_extras = item.xml_extras or Extras()
    item.xml_extras.layout = layout


def all_text(item: Node) -> str:
    """An element's text with that of all elements within it, and without the tags.

    Args:
        item: An object of a generated class, such as one with mixed content.

    Example:
        >>> chemschema.all_text(chemschema.read("examples/thermoml-density.xml").version)
        '40'
    """
    fields = model_of(item).children
    texts: list[str] = []
    for piece in content(item):
        if isinstance(piece, str):
            texts.append(piece)
        elif isinstance(piece, Markup):
            texts += [str(_parsed(item, piece).xpath("string()"))] if piece.is_element else []
        elif isinstance(piece.value, Node):
            texts.append(all_text(piece.value))
        else:
            texts.append(_text(fields[piece.field], piece.value, piece.spelling))
    return "".join(texts)


def other_attributes(item: Node) -> dict[str, str]:
    """An element's attributes that no field holds, by `{namespace}name`, or by name alone.

    Args:
        item: An object of a generated class.

    Example:
        >>> chemschema.other_attributes(chemschema.read("examples/thermoml-density.xml").version)
        {}
    """
    model_of(item)
    attributes = item.xml_extras.attributes if item.xml_extras else {}
    return {key: text for key, text in attributes.items() if not key.startswith(DECLARATION)}


def set_other_attributes(item: Node, attributes: Mapping[str, str]) -> None:
    """Replace an element's attributes that no field holds.

    Args:
        item: An object of a generated class.
        attributes: As `other_attributes` gives them. A key such as `xmlns:si` binds a prefix
            that a value uses; those that were bound before stay so.

    Example:
        >>> version = chemschema.read("examples/thermoml-density.xml").version
        >>> chemschema.set_other_attributes(version, {"{urn:example:lab}operator": "AB"})
    """
    model = model_of(item)
    checked = _checked_attributes(item, attributes)
    for key, own in binding_of(type(item)).dialect().fields(model)[1].items():
        if key in checked:
            raise _error(item, f"the attribute {key!r} has a field; assign to {own.name}")
    item.xml_extras = extras = item.xml_extras or Extras()
    bound = {key: uri for key, uri in extras.attributes.items() if key.startswith(DECLARATION)}
    extras.attributes = bound | checked


def _text(own: Field, value: object, spelling: Spelling | None) -> str:
    if spelling is not None and spelling.text and same_value(value, spelling.value):
        return spelling.text
    try:
        return "" if value is None else cast("Codec[Any]", own.type).format(value)
    except (TypeError, ValueError, AttributeError) as error:
        raise ChemSchemaError(f"{own.name}: {error}") from None


def _entry(item: Node, model: Model, piece: object) -> Entry:
    if isinstance(piece, str):
        return piece
    if isinstance(piece, Node):
        from .writer import dumps

        root = etree.fromstring(
            dumps(binding_of(type(piece)), piece), new_parser(keep_blanks=True, huge=True)
        )
        return as_markup(root, keeps_default=True)
    if isinstance(piece, Markup):
        return as_markup(_parsed(item, piece), keeps_default=True)
    if not isinstance(piece, Child):
        raise _error(item, f"expected a str, Child, Markup or document, not {type(piece).__name__}")
    if piece.field not in model.children:
        known = ", ".join(model.children) or "none"
        raise _error(item, f"has no child field {piece.field!r}; it has {known}")
    if piece.attributes and isinstance(piece.value, Node):
        raise _error(
            item, f"{piece.field}: give an object its attributes with set_other_attributes"
        )
    attributes = _checked_attributes(item, piece.attributes) or None
    return Slot(piece.field, piece.value, piece.spelling, attributes)


def _parsed(item: Node, markup: Markup) -> Element:
    try:
        holder = etree.fromstring(
            f"<x>{markup.xml}</x>".encode(), new_parser(keep_blanks=True, huge=True)
        )
    except (etree.XMLSyntaxError, ValueError) as error:
        raise _error(item, f"the Markup {markup.xml!r:.60} is not well-formed: {error}") from None
    if len(holder) != 1 or (holder.text or "").strip() or (holder[0].tail or "").strip():
        raise _error(item, f"the Markup {markup.xml!r:.60} is not one element or comment")
    return holder[0]


def _checked_attributes(item: Node, attributes: object) -> dict[str, str]:
    if not isinstance(attributes, Mapping):
        raise _error(item, f"expected attributes in a dict, not {type(attributes).__name__}")
    checked: dict[str, str] = {}
    for key, text in cast("Mapping[object, object]", attributes).items():
        if not (isinstance(key, str) and isinstance(text, str)) or key == "xmlns":
            raise _error(item, f"expected an attribute's name and text, not {key!r}: {text!r:.60}")
        try:
            checked_name(split_tag(key.removeprefix(DECLARATION))[1])
            checked[key] = check_characters(text)
        except (TypeError, ValueError) as error:
            raise _error(item, f"the attribute {key!r}: {error}") from None
    return checked


def _error(item: Node, cause: str) -> ChemSchemaError:
    return ChemSchemaError(f"{type(item).__name__}: {cause}")
