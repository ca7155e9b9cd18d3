"""Where the parts of the source stand in its text. Only those near an edit are looked for."""

from __future__ import annotations

from itertools import islice
from typing import NamedTuple

from ..binding import Binding
from ..extras import Markup
from ..parsing import Element, ParsedXml
from ..reading.kept import as_markup
from .parts import Part
from .scanning import Span, Tags, child_spans, root_span, tags_of
from .tags import OUTERMOST, Scope, scope_within


class Inside(NamedTuple):
    """The content of an element."""

    spans: list[Span]
    gaps: list[str]
    """What stands before each child, and after the last."""
    scope: Scope


class Locator:
    def __init__(self, binding: Binding, text: str, parsed: ParsedXml) -> None:
        self.text = text
        self.root, self.has_dtd = root_span(text)
        self._binding = binding
        self._parsed = parsed
        self._found: dict[Part, tuple[Span, Scope]] = {}
        self._tags: dict[Span, Tags] = {}
        self._insides: dict[Part, Inside | None] = {}
        self._elements: dict[Part, list[Element]] = {}

    def find(self, part: Part) -> str:
        """Locate a part without its later siblings. Returns the gap before it."""
        assert part.parent is not None
        outer = self.span(part.parent)
        assert outer is not None
        tags = self.tags(outer)
        spans = child_spans(self.text, tags.content_start, tags.content_end)
        *earlier, span = islice(spans, max(part.position - 1, 0), part.position + 1)
        self._found[part] = span, scope_within(tags, self.scope_round(part.parent))
        return self.text[earlier[0].end if earlier else tags.content_start : span.start]

    def span(self, part: Part) -> Span | None:
        if part.parent is None:
            return self.root
        if part in self._found:
            return self._found[part][0]
        inside = self.inside(part.parent)
        return inside and inside.spans[part.position]

    def tags(self, span: Span) -> Tags:
        if span not in self._tags:
            self._tags[span] = tags_of(self.text, span.start, span.end)
        return self._tags[span]

    def scope_round(self, part: Part) -> Scope:
        if part in self._found:
            return self._found[part][1]
        inside = part.parent and self.inside(part.parent)
        return inside.scope if inside else OUTERMOST

    def gap_before(self, part: Part) -> str:
        """Only asked in order to move a part, which does not happen to one that `find` found."""
        inside = part.parent and part not in self._found and self.inside(part.parent)
        return inside.gaps[part.position] if inside else ""

    def inside(self, part: Part) -> Inside | None:
        """None where the text does not show the children, as when an entity holds some."""
        if part not in self._insides:
            span = self.span(part)
            self._insides[part] = span and self._scan(part, self.tags(span))
        return self._insides[part]

    def as_unknown(self, part: Part) -> Markup | None:
        element = self._element(part)
        if element is None:
            return None
        return as_markup(self._parsed.whole().with_blanks(element) if len(element) else element)

    def _scan(self, part: Part, tags: Tags) -> Inside | None:
        text, children = self.text, part.expand(self._binding)
        spans = list(child_spans(text, tags.content_start, tags.content_end))
        if len(spans) != len(children):
            return None
        starts = [tags.content_start, *[span.end for span in spans]]
        ends = [*[span.start for span in spans], tags.content_end]
        gaps = [text[start:end] for start, end in zip(starts, ends, strict=True)]
        return Inside(spans, gaps, scope_within(tags, self.scope_round(part)))

    def _element(self, part: Part) -> Element | None:
        if part.parent is None:
            return self._parsed.whole().root
        if part.parent not in self._elements:
            parent = self._element(part.parent)
            self._elements[part.parent] = [] if parent is None else list(parent)
        siblings = self._elements[part.parent]
        is_complete = len(siblings) == len(part.parent.expand(self._binding))
        return siblings[part.position] if is_complete else None
