"""YAML as dicts, lists and text.

No scalar gets a type, so the species NO is not false and 0.20 keeps its digits. No tag is obeyed.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, TypeAlias

from ....runtime.errors import ReadError
from ....runtime.imports import require_extra
from ....runtime.problems import quote, report, warn
from ....runtime.source import Source
from ....runtime.text.decoding import decode

MAX_BYTES = 50_000_000
MAX_VALUES = 5_000_000
"""With each alias counted as all that it stands for."""
MAX_DEPTH = 30

Tree: TypeAlias = "str | list[Tree] | Section"


class Section(dict[str, "Tree"]):
    """A mapping, without the keys that have no value."""

    def __init__(self, file: str, line: int) -> None:
        self.file = file
        self.line = line

    def error(self, cause: str) -> ReadError:
        return ReadError(cause, self.file, self.line)

    def required(self, key: str) -> Tree:
        if key not in self:
            raise self.error(f"{key} is missing")
        return self[key]

    def text(self, key: str) -> str:
        value = self.required(key)
        if not isinstance(value, str):
            raise self.error(f"{key} must be one value, not a list or a mapping")
        return value

    def optional_text(self, key: str) -> str | None:
        return self.text(key) if key in self else None

    def section(self, key: str) -> Section:
        value = self.required(key)
        if not isinstance(value, Section):
            raise self.error(f"{key} must be a mapping of keys to values")
        return value

    def entries(self, key: str) -> list[Tree]:
        """A single value counts as a list of one."""
        value = self.required(key)
        if value == []:
            raise self.error(f"{key} is empty")
        return value if isinstance(value, list) else [value]

    def sections(self, key: str) -> list[Section]:
        entries = self.entries(key)
        sections = [each for each in entries if isinstance(each, Section)]
        if len(sections) < len(entries):
            raise self.error(f"each entry of {key} must be a mapping of keys to values")
        return sections

    def others(self, *known: str) -> dict[str, Tree]:
        return {key: value for key, value in self.items() if key not in known}


def read_tree(source: Source) -> Tree:
    require_extra("yaml", "chemked", "Reading ChemKED")
    import yaml

    if len(source.data) > MAX_BYTES:
        raise ReadError(f"is larger than the limit of {MAX_BYTES:,} bytes", source.name)
    text = decode(source)
    report(source.name, text.repairs, strict=False)
    parser = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    try:
        events = yaml.parse(text.utf8, parser)
        documents = [each for each in _Builder(events, source.name).documents() if each]
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        cause = getattr(error, "problem", None) or getattr(error, "reason", error)
        raise ReadError(f"is not YAML: {cause}", source.name, mark and mark.line + 1) from None
    if len(documents) > 1:
        raise ReadError("holds several YAML documents; give each a file", source.name)
    return documents[0] if documents else ""


class _Builder:
    def __init__(self, events: Iterator[Any], file: str) -> None:
        self._events = events
        self._file = file
        self._count = 0
        self._deepest = 0
        self._anchors: dict[str, tuple[Tree, int, int]] = {}
        """Each with its count of values, and its own depth."""

    def documents(self) -> Iterator[Tree]:
        for event in self._events:
            if _kind(event) == "DocumentStart":
                yield self._value(next(self._events), depth=0)

    def _value(self, event: Any, depth: int) -> Tree:
        kind = _kind(event)
        if kind == "Alias":
            if event.anchor not in self._anchors:
                raise self._error(f"the alias {quote(event.anchor)} has no anchor before it", event)
            value, count, height = self._anchors[event.anchor]
            self._grow(count, depth + height, event)
            return value
        count_before, deepest_before, self._deepest = self._count, self._deepest, depth
        # A long text costs as much as many values, each time that an alias repeats it.
        self._grow(1 + len(event.value) // 50 if kind == "Scalar" else 1, depth, event)
        if kind == "Scalar":
            is_null = not event.style and event.value in ("~", "null", "Null", "NULL")
            value = "" if is_null else event.value.strip()
        elif kind == "SequenceStart":
            value = [self._value(each, depth + 1) for each in self._until("SequenceEnd")]
        else:
            value = self._section(event, depth)
        if event.anchor:
            self._anchors[event.anchor] = value, self._count - count_before, self._deepest - depth
        self._deepest = max(self._deepest, deepest_before)
        return value

    def _section(self, start: Any, depth: int) -> Section:
        section = Section(self._file, start.start_mark.line + 1)
        for event in self._until("MappingEnd"):
            key = self._value(event, depth + 1)
            if not isinstance(key, str):
                raise self._error("a key must be text", event)
            value = self._value(next(self._events), depth + 1)
            if value == "":
                continue
            if section.get(key, value) != value:
                warn(str(self._error(f"the key {quote(key)} is repeated; the last counts", event)))
            section[key] = value
        for merged in section.sections("<<") if "<<" in section else []:
            section.update(merged.others(*section))
        section.pop("<<", None)
        return section

    def _until(self, end: str) -> Iterator[Any]:
        while _kind(event := next(self._events)) != end:
            yield event

    def _grow(self, count: int, depth: int, event: Any) -> None:
        self._count += count
        self._deepest = max(self._deepest, depth)
        if self._count > MAX_VALUES:
            cause = f"with its aliases written out, it has more than {MAX_VALUES:,} values"
            raise self._error(cause, event)
        if depth > MAX_DEPTH:
            raise self._error(f"is nested deeper than the limit of {MAX_DEPTH} levels", event)

    def _error(self, cause: str, event: Any) -> ReadError:
        return ReadError(cause, self._file, event.start_mark.line + 1)


def _kind(event: object) -> str:
    return type(event).__name__.removesuffix("Event")
