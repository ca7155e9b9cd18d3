"""Lines and paths of elements, and of the objects that were read from them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from typing import NamedTuple

from lxml import etree

from ..binding import Binding
from ..model import Model
from ..node import Node
from ..parsing import LAST_EXACT_LINE, Element, ParsedXml, split_tag
from ..problems import Problem, Severity
from .value_reader import Note

_MARKUP = re.compile(rb"<(?:!--.*?-->|!\[CDATA\[.*?\]\]>|\?.*?\?>|([^/!]))", re.DOTALL)


class Finding(NamedTuple):
    """What a rule found, at an object or at one value of one of its fields."""

    severity: Severity
    code: str
    message: str
    node: Node
    field: str | None = None
    item: int = 0
    """The position in a repeated field, from 0."""


class Places:
    """Works out where things are in one parsed document."""

    def __init__(self, parsed: ParsedXml) -> None:
        self._parsed = parsed
        self._paths: dict[Element, str] = {}
        self._unnamed: dict[Element, Iterator[tuple[Element, str]]] = {}

    def problem(self, note: Note) -> Problem:
        path = self.path(note.element) + (f"/@{note.attribute}" if note.attribute else "")
        return Problem(note.severity, note.code, note.message, self.line(note.element), path)

    def line(self, element: Element) -> int | None:
        line = element.sourceline
        if line is not None and line > LAST_EXACT_LINE:
            return self._counted_lines.get(element, line)
        return line

    def path(self, element: Element) -> str:
        """Such as `/a/b[2]/c`, with a position where siblings share a name."""
        if element not in self._paths:
            parent = element.getparent()
            if parent is None:
                return "/" + split_tag(str(element.tag))[1]
            if parent not in self._unnamed:
                self._unnamed[parent] = self._child_paths(parent)
            # Only as far as asked for, since a parent may have millions.
            while element not in self._paths:
                child, path = next(self._unnamed[parent])
                self._paths[child] = path
        return self._paths[element]

    def locate(
        self, findings: Iterable[Finding], binding: Binding, document: Node
    ) -> list[Problem]:
        """Give findings about the objects of this document their lines and paths."""
        all_findings = list(findings)
        if not all_findings:
            return []
        root = self._parsed.root
        dialect = binding.dialect(split_tag(str(root.tag))[0])
        elements: dict[int, Element] = {}

        def members(element: Element, model: Model, name: str) -> list[Element]:
            field = model.children[name]
            if field.kind == "element":
                return list(element.iterchildren(dialect.tags[field.xml_name]))
            known = dialect.fields(model)[0]
            return [child for child in element.iterchildren("{}*") if child.tag not in known]

        pending = [document]
        elements[id(document)] = root
        while pending:
            node = pending.pop()
            model = binding.model_of(type(node))
            for name, field in model.children.items():
                held = getattr(node, name)
                if held and isinstance(field.type, type):
                    values = held if field.repeated else [held]
                    children = members(elements[id(node)], model, name)
                    elements.update(zip(map(id, values), children, strict=False))
                    pending += [value for value in values if id(value) in elements]

        problems: list[Problem] = []
        listed = cache(members)  # One long list may have a finding at every item.
        for finding in all_findings:
            element, attribute = elements.get(id(finding.node), root), None
            model = binding.model_of(type(finding.node))
            if finding.field in model.children and id(finding.node) in elements:
                children = listed(element, model, finding.field)
                element = children[finding.item] if finding.item < len(children) else element
            else:
                names = (f.local_name for f in model.attributes if f.name == finding.field)
                attribute = next(names, None)
            note = Note(element, finding.code, finding.message, attribute, finding.severity)
            problems.append(self.problem(note))
        return problems

    def _child_paths(self, parent: Element) -> Iterator[tuple[Element, str]]:
        base = self.path(parent)
        totals: Counter[str] = Counter()
        for tag, count in Counter(c.tag for c in parent.iterchildren(etree.Element)).items():
            totals[split_tag(str(tag))[1]] += count
        seen: Counter[str] = Counter()
        for child in parent.iterchildren(etree.Element):
            name = split_tag(str(child.tag))[1]
            seen[name] += 1
            yield child, f"{base}/{name}" + (f"[{seen[name]}]" if totals[name] > 1 else "")

    @cached_property
    def _counted_lines(self) -> dict[Element, int]:
        """libxml2 only estimates lines past 65534, so count them from the start tags."""
        data = self._parsed.data
        lines: list[int] = []
        line, offset = 1, 0
        for match in _MARKUP.finditer(data):
            if match[1]:
                line += data.count(b"\n", offset, match.start())
                offset = match.start()
                lines.append(line)
        elements = list(self._parsed.root.iter(etree.Element))
        return dict(zip(elements, lines, strict=True)) if len(lines) == len(elements) else {}
