"""The general reader. Generated readers hand over to it where a document is irregular."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeVar, cast

from .binding import Binding
from .checking.structure import Diagnosis, verdict, verdict_in_field_order
from .children.content import ANY
from .extras import SCHEMA_HINTS, XSI_TYPE, Entry, Extras, Markup, Slot, Spelling
from .model import Field, Model
from .node import Node
from .parsing import Element, split_tag
from .problems import quote
from .reading.kept import as_markup, ends_line_of_element
from .reading.value_reader import MISPLACED, ValueReader, is_nil, resolve_name
from .values import XML_SPACE, Codec

N = TypeVar("N", bound=Node)


class _End:
    """Stands after the last child, so that generated readers need not test for None."""

    tag = ""


END = cast("Element", _End())
new = object.__new__
_BUILT_IN = "{http://www.w3.org/2001/XMLSchema}"
_MOST_UNKNOWN_NOTES = 1000
"""For one parent. One more note counts the rest."""


class Reader(ValueReader):
    """Reads the elements of one document, and notes the problems that it meets."""

    def __init__(
        self,
        binding: Binding,
        namespace: str | None = None,
        with_blanks: Callable[[Element], Element] = lambda element: element,
        *,
        expects_attributes: bool = True,
    ) -> None:
        """Without `expects_attributes`, generated readers do not look for unknown ones."""
        super().__init__(binding, namespace, with_blanks)
        self.expects_attributes = expects_attributes
        self.tags = self.dialect.tags
        self.child_tags = self.dialect.child_tags
        self.retyped: set[Element] = set()
        """The elements being read as the subclass that their xsi:type names."""
        self._special: dict[Element, Field | None] = {}
        """The elements that generated readers must not take, with a declaration that matters."""
        self._empty_elements: dict[tuple[str, str | None], Markup] = {}

    def keep_declarations(self, declarations: dict[Element, dict[str, str]]) -> None:
        """Before reading: the prefixes to keep. Generated readers would not see them."""
        self.declarations = declarations
        for element in declarations:
            holder: Element | None = element
            while holder is not None and holder not in self._special:
                self._special[holder] = None
                holder = holder.getparent()

    def read(self, element: Element, cls: type[N]) -> N:
        """Read an element as an object of `cls`, or of the subclass that xsi:type names."""
        if element in self._special:
            return self.resume(new(cls), element, next(iter(element), END))
        return cast("N", self.binding.readers[cls](element, self))

    def read_root(self, root: Element, cls: type[N], declared: Field | None = None) -> N:
        """The root may have attributes even where none are expected; most only name the schema."""
        has_only_hints = SCHEMA_HINTS.issuperset(root.keys())
        if declared or not (self.expects_attributes or has_only_hints):
            self._special[root] = declared
        item = self.read(root, cls)
        if has_only_hints and root.keys():
            item.xml_extras = item.xml_extras or Extras()
            item.xml_extras.attributes.update(root.items())
        return item

    def resume(self, item: N, element: Element, child: Element | None) -> N:
        """Finish an object whose fields already hold the children before `child`."""
        model = self.binding.models[type(item)]
        extras = Extras()
        if (type_name := element.get(XSI_TYPE)) is None:
            if model.abstract:
                self.note(element, "missing-attribute", "lacks the attribute xsi:type")
        elif element not in self.retyped:
            derived = self._derived_class(model, element, type_name, extras)
            if derived is not None:
                self.retyped.add(element)
                item = cast("N", self.read(element, derived))
                self.retyped.remove(element)
                return item
        if model.named:
            setattr(item, "xml_name", element.tag)  # noqa: B010
            if len(element):
                self._note_if_misplaced(element, is_cell=True)
        noted = len(self.notes)
        if model.attributes or element.keys() or element in self.declarations:
            self._read_attributes(item, model, element, extras)
        if model.text is not None and not model.mixed:
            value, spelling = self._read_value(self._declared_text(model.text, element), element)
            setattr(item, model.text.name, value)
            if spelling is not None:
                extras.spellings[model.text.name] = spelling
        else:
            self._read_children(item, model, element, child, extras)
        lacks_a_value = len(self.notes) > noted and any(
            field.required and getattr(item, field.name) is None for field in model.fields
        )
        keeps = extras.attributes or extras.spellings or extras.layout is not None
        item.xml_extras = extras if keeps or lacks_a_value else None
        return item

    def finish_in_field_order(self, item: N, element: Element) -> N:
        """Finish an object that a generated reader has filled, where fields may interleave.

        Its children came in the order of its fields, which may yet be wrong or need a record.
        """
        model = self.binding.models[type(item)]
        fields = [getattr(item, name) for name in model.children]
        counts = [
            len(held) if field.repeated else held is not None
            for held, field in zip(fields, model.children.values(), strict=True)
        ]
        names, diagnosis, needs_layout = verdict_in_field_order(model, tuple(counts))
        if diagnosis is not None:
            return self.resume(item, element, None)
        item.xml_extras = None
        if needs_layout:
            values: list[object] = []
            for held, field in zip(fields, model.children.values(), strict=True):
                if field.repeated:
                    values += held
                elif held is not None:
                    values.append(held)
            item.xml_extras = Extras(layout=list(map(Slot, names, values)))
        return item

    def has_only_its_type(self, element: Element) -> bool:
        """Whether an element's one attribute is the xsi:type that chose its class."""
        return element in self.retyped and len(element.keys()) == 1

    def _declared_text(self, text: Field, element: Element) -> Field:
        """A class's text, with the default and nil that the element's declaration adds."""
        own = self._special.get(element)
        if own is None:
            return text
        return replace(
            text,
            default=own.default,
            fixed=own.fixed,
            nillable=own.nillable,
            namespaces=own.namespaces,
        )

    def _derived_class(
        self, model: Model, element: Element, name: str, extras: Extras
    ) -> type[Node] | None:
        """The subclass that xsi:type names. Any other name is kept as an attribute."""
        tag = resolve_name(element, name)
        derived = self.dialect.types.get(tag)
        base = self.binding.root_base(model.cls) if element.getparent() is None else model.cls
        if derived and derived.cls is not base and issubclass(derived.cls, base):
            return derived.cls
        extras.attributes[XSI_TYPE] = tag
        is_untyped = model.any_element and model.mixed and not model.type_name
        is_simple = tag.startswith(_BUILT_IN) or tag in self.binding.simple_types
        fits = is_untyped or (is_simple and model.text is not None and not model.type_name)
        if derived is None and not (fits or self.binding.open_content):
            self.note(element, "unknown-type", f"xsi:type {quote(name)} is not in the schema")
        return None

    def _read_attributes(self, item: Node, model: Model, element: Element, extras: Extras) -> None:
        known = self.dialect.fields(model)[1]
        extras.attributes.update(self.declarations.get(element, ()))
        for key, field in known.items():
            text = element.get(key)
            value = None
            if text is not None:
                value, spelled = self._parse(field, text, element)
                if spelled:
                    extras.spellings[field.name] = Spelling(copy.copy(value), [text])
            elif field.required:
                self.note(element, "missing-attribute", f"lacks the attribute {field.local_name}")
            setattr(item, field.name, value)
        for key, text in element.items():
            if key not in known and key != XSI_TYPE:
                extras.attributes[key] = text
                if not model.any_attribute:
                    self._note_unknown_attribute(element, key)
                elif model.cell and self._misplaced.is_cell(key, text, element):
                    self.note(element, "misplaced-element", MISPLACED, key)

    def _read_children(
        self,
        item: Node,
        model: Model,
        element: Element,
        first_unread: Element | None,
        extras: Extras,
    ) -> None:
        for name, declared in model.children.items():
            if not hasattr(item, name):
                setattr(item, name, [] if declared.repeated else None)
        texts = self._texts(item, model, element)
        layout: list[Entry] = [texts[0]] if texts and texts[0] else []
        counts = dict.fromkeys(model.children, 0)
        names: list[str] = []
        accepted: list[Element] = []
        plain = not texts
        unread = False
        unknown = 0
        for position, (child, field) in enumerate(self._assign(model, element), start=1):
            unread = unread or child is first_unread
            if field is None or (counts[field.name] and not field.repeated):
                kept, last = self._keep(model, child), layout[-1] if layout else None
                if isinstance(last, Slot) and not texts and ends_line_of_element(child):
                    last.remark = kept
                layout.append(kept)
                if isinstance(child.tag, str) and (field or not self._admits_any(model)):
                    unknown += 1
                    if unknown <= _MOST_UNKNOWN_NOTES:
                        self._note_unplaced(model, child, field)
                elif isinstance(child.tag, str) and self.binding.open_content:
                    self._note_if_misplaced(child)
                plain = False
                if model.any_element and field is None and isinstance(child.tag, str):
                    names.append(ANY)
                    accepted.append(child)
            else:
                if unread:
                    slot = self._read_child(item, field, child)
                    plain = plain and slot.spelling is None and slot.attributes is None
                else:
                    held = getattr(item, field.name)
                    slot = Slot(field.name, held[counts[field.name]] if field.repeated else held)
                layout.append(slot)
                counts[field.name] += 1
                names.append(field.name)
                accepted.append(child)
            if texts and texts[position]:
                layout.append(texts[position])
        if unknown > _MOST_UNKNOWN_NOTES:
            rest = unknown - _MOST_UNKNOWN_NOTES
            self.note(element, "unknown-element", f"has {rest} more children that do not belong")
        diagnosis, needs_layout = verdict(model, names)
        says_nil = is_nil(element)
        self._note_children(model, element, None if says_nil else diagnosis, accepted)
        if not plain or needs_layout or says_nil:
            extras.layout = layout

    def _assign(self, model: Model, element: Element) -> Iterable[tuple[Element, Field | None]]:
        """Each child with the field that it belongs in."""
        fields = self.dialect.fields(model)[0]
        pairs = ((child, _field(fields, model, child.tag)) for child in element)
        if not (model.any_known_element or model.namesakes) or model.content is None:
            return pairs
        elements = [(child, field) for child, field in pairs if isinstance(child.tag, str)]
        wildcard = [ANY] if model.any_known_element else []
        options = [
            [*model.namesakes.get(field.name, [field.name]), *wildcard] if field else [ANY]
            for _, field in elements
        ]
        names = model.content.choose(options)
        chosen = {child: name for (child, _), name in zip(elements, names, strict=True)}
        return [(child, model.children.get(chosen.get(child, ANY))) for child in element]

    def _texts(self, item: Node, model: Model, element: Element) -> list[str]:
        """The text before, between and after the children; nothing if it is indentation."""
        if not model.mixed:
            stray = "".join([element.text or "", *[child.tail or "" for child in element]])
            if not stray.strip(XML_SPACE):
                return []
            if stray.strip() or not self.binding.open_content:
                self.note(
                    element, "stray-text", f"has the stray text {quote(stray.strip(XML_SPACE))}"
                )
        whole = self._with_blanks(element) if len(element) else element
        texts = [whole.text or "", *[child.tail or "" for child in whole]]
        if model.text is not None:
            setattr(item, model.text.name, texts[0] or None)
            texts[0] = ""
        return texts if any(texts) else []

    def _keep(self, model: Model, child: Element) -> Markup:
        keeps_default = model.any_element and self.dialect.has_names
        if len(child):
            return as_markup(self._with_blanks(child), keeps_default=keeps_default)
        if keeps_default or child.text or not isinstance(child.tag, str) or child.keys():
            return as_markup(child, keeps_default=keeps_default)
        key = child.tag, child.prefix
        if key not in self._empty_elements:
            self._empty_elements[key] = as_markup(child)
        return self._empty_elements[key]

    def _admits_any(self, model: Model) -> bool:
        return model.any_element or self.binding.open_content

    def _note_unplaced(self, model: Model, child: Element, field: Field | None) -> None:
        namespace, name = split_tag(str(child.tag))
        if field is not None:
            self.note(child, "repeated-element", "may occur only once here; the first one counts")
        elif any(known.local_name == name for known in model.children.values()):
            self.note(child, "unknown-element", f"is in the wrong namespace {quote(namespace)}")
        else:
            self.note(child, "unknown-element", "the schema has no such element here")

    def _note_children(
        self, model: Model, element: Element, diagnosis: Diagnosis | None, children: list[Element]
    ) -> None:
        if diagnosis is None:
            self.mend(element, list(children))
            return
        for position, code, message in diagnosis.faults:
            self.note(element if position is None else children[position], code, message)
        steps = [step for step in diagnosis.mended if step != ANY]
        self.mend(
            element, [children[s] if isinstance(s, int) else model.children[s] for s in steps]
        )

    def _read_child(self, item: Node, field: Field, child: Element) -> Slot:
        if isinstance(field.type, Codec):
            slot = self._read_leaf(field, child)
        elif field.nillable and is_nil(child) and not (len(child) or child.text):
            slot = Slot(field.name, None, Spelling(None, []), self._attributes_of(child))
        else:
            if field.default or (field.nillable and is_nil(child)):
                self._special[child] = field
            slot = Slot(field.name, self.read(child, field.type))
        if field.repeated:
            getattr(item, field.name).append(slot.value)
        else:
            setattr(item, field.name, slot.value)
        return slot


def _field(fields: dict[str, Field], model: Model, tag: object) -> Field | None:
    if not isinstance(tag, str):
        return None
    return fields.get(tag) or (None if tag.startswith("{") else model.cell)
