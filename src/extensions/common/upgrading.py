"""What bringing a document to a later version of its format takes, whatever the format.

The work is done on the document's XML, so every number keeps its digits, whichever the bindings.
"""

from __future__ import annotations

import copy
from collections.abc import Iterator, Mapping
from typing import Any

from lxml import etree

from ...runtime.binding import Binding, binding_of
from ...runtime.checking.structure import diagnose
from ...runtime.extras import XSI_TYPE
from ...runtime.model import Model
from ...runtime.node import Node
from ...runtime.parsing import Element, join_tag, split_tag
from ...runtime.problems import warn
from ...runtime.reading.loading import load, parse_source
from ...runtime.reading.value_reader import resolve_name
from ...runtime.renaming import renamed
from ...runtime.source import Source
from ...runtime.wording import listed, plural
from ...runtime.writing.saving import dumps, keep_source
from ..format import XmlFormat
from .bindings import original

_NAME = "<document>"
_MOST_LISTED = 6


class Upgrade:
    """One document on its way. Change `root`, then take the `result`."""

    def __init__(
        self,
        document: Node,
        file_format: XmlFormat[Any],
        renames: Mapping[str, str],
        namespaces: Mapping[str, str],
    ) -> None:
        self.remarks: list[str] = []
        """What the user must know, besides the errors that remain."""
        self._format = file_format
        self._binding = binding_of(type(original(document)))
        if self._binding.namespace in namespaces:
            # Classes that were generated from the earlier schema cannot hold the result.
            self._binding = file_format.binding
        source = Source(dumps(original(document)), _NAME)
        mended = Source(_well_formed(source), _NAME)
        self._data = renamed(self._binding, mended, renames, namespaces).data
        parsed = parse_source(Source(self._data, _NAME))
        self.root = parsed.with_blanks(parsed.root)
        self._unchanged = _serialized(self.root)

    def result(self, version: str) -> Node:
        """The new document. One warning gives the remarks, and the errors that remain."""
        for element, model in _with_models(self._binding, self.root):
            _order_children(self._binding, element, model)
        data = _serialized(self.root)
        data = self._data if data == self._unchanged else data
        loaded = load(self._binding, parse_source(Source(data, _NAME)), thorough=True)
        keep_source(loaded.document, data)
        errors = [problem for problem in loaded.problems if problem.severity == "error"]
        remarks = list(dict.fromkeys(self.remarks))
        if errors:
            causes = listed(dict.fromkeys(each.message for each in errors), _MOST_LISTED, "; ")
            count = plural(len(errors), "error remains", "errors remain")
            remarks.append(f"{count} that an upgrade cannot mend, and validate lists: {causes}")
        if remarks:
            warn(f"upgraded to {self._format.title} {version}, but {'; and '.join(remarks)}")
        return loaded.document


def add_child(
    parent: Element, name: str, text: str | None = None, position: int | None = None, **more: str
) -> Element:
    """A new child in its parent's namespace, with the attributes `more`; by default the last."""
    child = parent.makeelement(join_tag(split_tag(str(parent.tag))[0], name), more)
    child.text = text
    position = len(parent) if position is None else position
    parent.insert(position, child)
    # It gets the indentation of its siblings.
    previous, indentation = child.getprevious(), parent.text or ""
    if len(parent) > 1 and indentation.isspace():
        child.tail = indentation if previous is None else previous.tail
        if previous is not None:
            previous.tail = indentation
    return child


def take_out(element: Element) -> Element:
    """Remove an element from its parent, together with its indentation."""
    parent, previous = element.getparent(), element.getprevious()
    assert parent is not None
    if previous is not None and not (previous.tail or "").strip():
        previous.tail = element.tail
    parent.remove(element)
    element.tail = None
    return element


def keep_as_comment(element: Element) -> None:
    """For what the later version has no place for."""
    parent = element.getparent()
    assert parent is not None
    xml = etree.tostring(copy.copy(element), encoding="unicode", with_tail=False)
    comment = etree.Comment(f" {xml.replace('--', '-&#45;')} ")
    comment.tail = element.tail
    parent.replace(element, comment)


def _well_formed(source: Source) -> bytes:
    parsed = parse_source(source)
    return _serialized(parsed.with_blanks(parsed.root)) if parsed.repairs else source.data


def _serialized(root: Element) -> bytes:
    xml = etree.tostring(root.getroottree(), encoding="unicode")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{xml}\n'.encode()


def _with_models(binding: Binding, root: Element) -> Iterator[tuple[Element, Model]]:
    dialect = binding.dialect()
    name = dialect.roots.get(str(root.tag))
    pending = [(root, binding.models[binding.all_roots[name]])] if name else []
    while pending:
        element, model = pending.pop()
        model = dialect.types.get(resolve_name(element, element.get(XSI_TYPE, "")), model)
        yield element, model
        fields = dialect.fields(model)[0]
        for child in element:
            if (field := fields.get(str(child.tag))) and isinstance(field.type, type):
                pending.append((child, binding.models[field.type]))


def _order_children(binding: Binding, element: Element, model: Model) -> None:
    """Not where a sequence repeats, since there the order says what belongs together."""
    fields = binding.dialect().fields(model)[0]
    known = [child for child in element if child.tag in fields]
    diagnosis = diagnose(model, [fields[str(child.tag)].name for child in known])
    if diagnosis is None or not any(code == "child-order" for _, code, _ in diagnosis.faults):
        return
    if model.mixed or (model.content and model.content.repeated_sequences):
        return
    ordered = iter(sorted(known, key=lambda child: model.ranks[fields[str(child.tag)].name]))
    tails = [child.tail for child in element]
    element[:] = [next(ordered) if child.tag in fields else child for child in element]
    for child, tail in zip(element, tails, strict=True):
        child.tail = tail
