"""A document's text with the names of a later schema, and no other byte changed."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from lxml import etree

from .binding import Binding
from .errors import ReadError
from .extras import SCHEMA_HINTS, XSI, XSI_TYPE
from .model import Field, Model
from .names import XML
from .parsing import Element, ParsedXml, join_tag, split_tag
from .reading.loading import parse_source
from .reading.places import Places
from .source import Source
from .splicing.scanning import root_span
from .values import XML_SPACE, Codec, Either, Enumeration, ListOf
from .writing.escaping import escape_attribute

_TOKEN = re.compile(
    r"<!--.*?-->|<\?.*?\?>|<!\[CDATA\[.*?\]\]>"
    r"""|<(?P<end>/?)(?P<name>[^\s/>]++)(?P<rest>(?:[^>"']++|"[^"]*+"|'[^']*+')*+)>""",
    re.DOTALL,
)
_ATTRIBUTE = re.compile(r"""\s+(?P<name>[^\s=]+)\s*=\s*(["'])(?P<text>.*?)\2""", re.DOTALL)
_REMARK = re.compile(r"<!--.*?-->|<\?.*?\?>", re.DOTALL)
_WORD = re.compile(r"[^ \t\r\n]+")
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"'>]*)""")
_WIDE_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")


class Renamed(NamedTuple):
    data: bytes
    applied: set[str]
    """The old names and values that were replaced."""
    unknown: dict[str, tuple[int | None, str]]
    """The names and values that the schema lacks, each with its first line and path."""


class _Tags(NamedTuple):
    start: re.Match[str]
    end: re.Match[str] | None
    """None for `<name/>`."""


def renamed(
    binding: Binding, source: Source, renames: Mapping[str, str], namespaces: Mapping[str, str]
) -> Renamed:
    """Apply what the schema declares, and these further `renames` of names, types and values.

    Each holds only where the schema lacks the old name and has the new one.
    """
    parsed = parse_source(source)
    encoding = _encoding(source.data)
    # UTF-16 and UTF-32 have no stray bytes to keep.
    errors = "surrogatepass" if encoding in _WIDE_ENCODINGS else "surrogateescape"
    renaming = _Renaming(binding, parsed, source.data.decode(encoding, errors), renames, namespaces)
    try:
        data = renaming.text().encode(encoding, errors)
    except UnicodeEncodeError as error:
        lacking = error.object[error.start : error.end]
        cause = f"its encoding, {encoding}, lacks the {lacking!r} of a new name"
        raise ReadError(cause, source.name) from None
    places = Places(parsed)
    unknown = {name: (places.line(at), places.path(at)) for name, at in renaming.unknown.items()}
    return Renamed(data, renaming.applied, unknown)


def with_declared_names(binding: Binding, data: bytes) -> bytes:
    """The text of a pickled document. It only guides writing, so it may stay as it is."""
    with suppress(ReadError):
        return renamed(binding, Source(data, "<pickle>"), {}, {}).data
    return data


def _encoding(data: bytes) -> str:
    for encoding in _WIDE_ENCODINGS:
        if data.startswith(("\ufeff".encode(encoding), "<".encode(encoding))):
            return encoding
    if declared := _DECLARED_ENCODING.match(data):
        with suppress(LookupError, ValueError):
            name = codecs.lookup(declared[1].decode("latin-1")).name
            if data.decode(name, "surrogateescape").encode(name, "surrogateescape") == data:
                return name if data[:20].decode(name, "replace").lstrip()[:1] == "<" else "utf-8"
    return "utf-8"


class _Renaming:
    def __init__(
        self,
        binding: Binding,
        parsed: ParsedXml,
        text: str,
        renames: Mapping[str, str],
        namespaces: Mapping[str, str],
    ) -> None:
        self.applied: set[str] = set()
        self.unknown: dict[str, Element] = {}
        self._binding, self._parsed, self._text = binding, parsed, text
        self._renames, self._namespaces = renames, namespaces
        self._edits: list[tuple[int, int, str]] = []
        self._tags = _tags_by_element(parsed, text)
        namespace, name = split_tag(self._moved(str(parsed.root.tag)))
        is_declared = join_tag(namespace, name) in binding.dialect().roots
        self._dialect = binding.dialect(None if is_declared else namespace)

    def text(self) -> str:
        self._root(self._parsed.root)
        if self._namespaces:
            self._move_namespaces()
        pieces: list[str] = []
        position = 0
        for start, end, replacement in sorted(self._edits):
            pieces += self._text[position:start], replacement
            position = end
        return "".join([*pieces, self._text[position:]])

    def _root(self, root: Element) -> None:
        binding, old = self._binding, split_tag(str(root.tag))[1]
        by_local_name = {name.rpartition(":")[2]: name for name in reversed(binding.all_roots)}
        declared = (name for name, former in binding.former_roots.items() if old in former)
        name = (
            self._dialect.roots.get(self._moved(str(root.tag)))
            or next(declared, None)
            or by_local_name.get(self._renames.get(old, ""))
        )
        if name is None:
            self.unknown.setdefault(old, root)
            return
        self._rename_element(root, name.rpartition(":")[2])
        self._content(root, binding.models[binding.all_roots[name]])

    def _content(self, element: Element, declared: Model) -> None:
        model = self._model(element, declared)
        elements, attributes = self._dialect.fields(model)
        for key, match in self._attributes(element):
            if key.startswith(f"{{{XSI}}}"):
                continue
            if field := self._field(element, key, attributes):
                self._rename(match, "name", field.local_name)
                self._value(element, field, element.get(key, ""), *match.span("text"))
        if model.text and not model.mixed:
            self._element_value(element, model.text)
        for child in element.iterchildren(etree.Element):
            field = self._field(child, str(child.tag), elements)
            if field is None:
                continue
            self._rename_element(child, field.local_name)
            if isinstance(field.type, Codec):
                self._element_value(child, field)
            else:
                self._content(child, self._binding.models[field.type])

    def _model(self, element: Element, declared: Model) -> Model:
        """That of the type which xsi:type names."""
        match = next((each for key, each in self._attributes(element) if key == XSI_TYPE), None)
        if match is None:
            return declared
        prefix, _, old = element.get(XSI_TYPE, "").strip().rpartition(":")
        namespace = element.nsmap.get(prefix or None, "")
        for name in (old, self._renames.get(old, old)):
            if model := self._dialect.types.get(self._moved(join_tag(namespace, name))):
                self._rename(match, "text", name)
                return model
        self.unknown.setdefault(old, element)
        return declared

    def _field(self, element: Element, tag: str, fields: Mapping[str, Field]) -> Field | None:
        """The one that an element or attribute has, or has become."""
        if field := fields.get(self._moved(tag)) or fields.get(tag):
            return field
        namespace, old = split_tag(tag)
        namespaces = namespace, self._namespaces.get(namespace)
        for key, field in fields.items():
            is_successor = old in (field.was or ()) or field.local_name == self._renames.get(old)
            if is_successor and split_tag(key)[0] in namespaces:
                return field
        self.unknown.setdefault(old, element)
        return None

    def _element_value(self, element: Element, field: Field) -> None:
        start, end = self._tags[element]
        if end is not None:
            self._value(element, field, str(element.xpath("string()")), start.end(), end.start())

    def _value(self, element: Element, field: Field, value: str, start: int, end: int) -> None:
        assert isinstance(field.type, Codec)
        if not any(_enumerations(field.type)):
            return
        if isinstance(field.type, ListOf):
            item = field.type.item
            new = _WORD.sub(lambda word: self._successor(element, item, word[0]), value)
        else:
            new = self._successor(element, field.type, value)
        if new != value:
            remarks = "".join(_REMARK.findall(self._text, start, end))
            self._edits.append((start, end, self._escaped(new, self._text[start - 1]) + remarks))

    def _successor(self, element: Element, codec: Codec[Any], text: str) -> str:
        with suppress(ValueError):
            codec.parse(text)
            if not isinstance(codec, Either):
                return text
        for enum in _enumerations(codec):
            old = text.strip(XML_SPACE) if enum.collapses else text
            if old in enum.members:
                return text
            new = self._binding.successors(enum.cls).get(old) or self._renames.get(old)
            if new is not None and new in enum.members:
                self.applied.add(old)
                return text.replace(old, new, 1)
        self.unknown.setdefault(text.strip(XML_SPACE), element)
        return text

    @staticmethod
    def _escaped(value: str, opening: str) -> str:
        """`opening` is the quote or the `>` before it."""
        text = value.replace("&", "&amp;").replace("<", "&lt;").replace("]]>", "]]&gt;")
        return text if opening == ">" else text.replace(opening, f"&#{ord(opening)};")

    def _rename_element(self, element: Element, name: str) -> None:
        for tag in filter(None, self._tags[element]):
            self._rename(tag, "name", name)

    def _rename(self, match: re.Match[str], group: str, name: str) -> None:
        """Replace a name after its prefix."""
        old = match[group].strip().rpartition(":")[2]
        if old != name:
            start = match.start(group) + match[group].rindex(old)
            self._edits.append((start, start + len(old), name))
            self.applied.add(old)

    def _attributes(self, element: Element) -> Iterator[tuple[str, re.Match[str]]]:
        """Those that are written, by lxml's key; namespace declarations are none."""
        for match in self._written_attributes(element) if element.keys() else ():
            prefix, _, name = match["name"].rpartition(":")
            if "xmlns" not in (prefix, match["name"]):
                namespaces = {**element.nsmap, "xml": XML}
                yield join_tag(namespaces.get(prefix, ""), name), match

    def _written_attributes(self, element: Element) -> Iterator[re.Match[str]]:
        return _ATTRIBUTE.finditer(self._text, *self._tags[element].start.span("rest"))

    def _moved(self, tag: str) -> str:
        namespace, name = split_tag(tag)
        return join_tag(self._namespaces.get(namespace, namespace), name)

    def _move_namespaces(self) -> None:
        for element in self._tags:
            for match in self._written_attributes(element):
                if match["name"].partition(":")[0] == "xmlns":
                    self._move_declaration(element, match)
            for key, match in self._attributes(element):
                words = _WORD.finditer(self._text, *match.span("text"))
                # Each namespace there is followed by the address of its schema.
                for word in list(words)[::2] if key in SCHEMA_HINTS else ():
                    if new := self._namespaces.get(word[0]):
                        self._edits.append((*word.span(), escape_attribute(new)))
        root = self._parsed.root
        if None not in root.nsmap and not root.prefix and (new := self._namespaces.get("")):
            position = self._tags[root].start.end("name")
            self._edits.append((position, position, f' xmlns="{escape_attribute(new)}"'))

    def _move_declaration(self, element: Element, match: re.Match[str]) -> None:
        prefix = match["name"].partition(":")[2] or None
        new = self._namespaces.get(element.nsmap.get(prefix, ""))
        if new:
            self._edits.append((*match.span("text"), escape_attribute(new)))
        elif new is not None and prefix is None:
            self._edits.append((*match.span(), ""))


def _enumerations(codec: Codec[Any]) -> Iterator[Enumeration[Any]]:
    if isinstance(codec, Enumeration):
        yield codec
    elif isinstance(codec, ListOf):
        yield from _enumerations(codec.item)
    elif isinstance(codec, Either):
        yield from _enumerations(codec.first)
        yield from _enumerations(codec.second)


def _tags_by_element(parsed: ParsedXml, text: str) -> dict[Element, _Tags]:
    if broken := [problem for problem in parsed.repairs if problem.code != "encoding"]:
        cause = f"is not well-formed, and must be mended first: {broken[0].message}"
        raise ReadError(cause, parsed.name, broken[0].line)
    tags: list[_Tags] = []
    opened: list[int] = []
    for token in _TOKEN.finditer(text, *root_span(text)[0]):
        if token["end"]:
            position = opened.pop()
            tags[position] = _Tags(tags[position].start, token)
        elif token["name"]:
            if not token["rest"].endswith("/"):
                opened.append(len(tags))
            tags.append(_Tags(token, None))
    elements = list(parsed.root.iter(etree.Element))
    if len(elements) != len(tags):
        raise ReadError("has elements inside entities, which cannot be renamed", parsed.name)
    return dict(zip(elements, tags, strict=True))
