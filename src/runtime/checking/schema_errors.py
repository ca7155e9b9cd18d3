"""libxml2's complaints about a tree, each with its element, in time that grows with the tree.

For each complaint about a tree, lxml counts the siblings before the element. With thousands of
both that takes minutes, so such a tree is validated as a stream instead. libxml2 does not notice
there that an `xs:ID` is repeated, so a second stream finds the IDs, and they are compared here.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, cast

from lxml import etree

from ..errors import OUT_OF_MEMORY, ChemSchemaError
from ..parsing import SELF_CONTAINED, Element, split_tag

MANY = 2000
"""From this number of siblings, and of complaints, counting costs more than the stream."""

_FEWEST_BYTES = 128 << 10
_XS = "http://www.w3.org/2001/XMLSchema"
_BAD_ATTRIBUTE = re.compile(r"Element '[^']*', attribute '([^']*)': ")

Complaint = tuple[Element, str]


def accepts(schema: etree.XMLSchema, root: Element, size: int) -> bool:
    """Whether a tree is valid. `size` is that of its text, in bytes."""
    if size >= _FEWEST_BYTES and _is_wide(root) and _count_in_stream(schema, root, _Silent()):
        return False
    return _validate(schema, root)


def accepts_text(schema: etree.XMLSchema, utf8: bytes) -> bool:
    """Whether a text is valid, but for repeated IDs. It is quicker, since no tree is built."""
    parser = etree.XMLParser(schema=schema, target=cast("Any", _Silent()), **SELF_CONTAINED)
    try:
        etree.fromstring(utf8, parser)
    except etree.XMLSyntaxError:
        return False
    return not parser.error_log.filter_from_errors()


def complaints(
    schema: etree.XMLSchema, root: Element, refusing_ids: Callable[[], etree.XMLSchema]
) -> list[Complaint]:
    """`refusing_ids` gives the same schema as it is loaded through `RefusingIds`."""
    if _is_wide(root) and _count_in_stream(schema, root, _Silent()) >= MANY:
        all_complaints = _in_stream(schema, root)
        # A schema that enumerates its IDs has no such twin.
        with suppress(ChemSchemaError):
            all_complaints += list(_repeated_ids(all_complaints, _in_stream(refusing_ids(), root)))
        return all_complaints
    if _validate(schema, root):
        return []
    finder = _ElementFinder(root)
    return [(finder.find(entry.path), entry.message) for entry in schema.error_log]


class RefusingIds(etree.Resolver):
    """Loads a schema with `xs:ENTITY` for `xs:ID`: the same facets apply, and no value is valid."""

    def resolve(self, system_url: Any, public_id: str | None, context: object) -> Any:
        parser = etree.XMLParser(no_network=True, resolve_entities="internal")
        root = etree.parse(system_url, parser).getroot()
        for element in root.iter(f"{{{_XS}}}attribute", f"{{{_XS}}}restriction"):
            for key in ("type", "base"):
                prefix, colon, name = element.get(key, "").strip().rpartition(":")
                if name == "ID" and element.nsmap.get(prefix or None) == _XS:
                    element.set(key, f"{prefix}{colon}ENTITY")
        return self.resolve_string(etree.tostring(root), context, base_url=system_url)


def _repeated_ids(known: list[Complaint], with_ids: list[Complaint]) -> Iterator[Complaint]:
    """An attribute that only the second schema refuses is a well-formed ID."""
    refused = {(at, match[1]) for at, text in known if (match := _BAD_ATTRIBUTE.match(text))}
    seen: set[str] = set()
    for element, message in with_ids:
        match = _BAD_ATTRIBUTE.match(message)
        if match and "not a valid value" in message and (element, match[1]) not in refused:
            refused.add((element, match[1]))
            value = element.get(match[1], "").strip()
            if value in seen:
                yield element, message.replace("'xs:ENTITY'", "'xs:ID'")
            seen.add(value)


def _in_stream(schema: etree.XMLSchema, root: Element) -> list[Complaint]:
    from concurrent.futures import ThreadPoolExecutor

    # A log that hears of each complaint at once can only be set for a whole thread, for good.
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(_follow_stream, schema, root).result()


def _validate(schema: etree.XMLSchema, root: Element) -> bool:
    try:
        return schema.validate(root)
    except etree.XMLSchemaValidateError:
        # A failed allocation is logged only as an "internal error".
        cause = f"probably it {OUT_OF_MEMORY}"
        raise ChemSchemaError(f"libxml2 could not finish the validation; {cause}") from None


def _is_wide(root: Element) -> bool:
    return bool(root.xpath(f"boolean(descendant-or-self::*/node()[{MANY}])"))


class _Silent:
    """A parser's target that builds nothing."""

    def close(self) -> None:
        return None


def _count_in_stream(schema: etree.XMLSchema, root: Element, target: _Silent) -> int:
    parser = etree.XMLParser(schema=schema, target=cast("Any", target), huge_tree=True)
    with suppress(etree.XMLSyntaxError):
        etree.fromstring(etree.tostring(root, encoding="utf-8"), parser)
    return len(parser.error_log.filter_from_errors())


class _Follower(_Silent):
    """Knows the element of the tree that the parser of its text has reached."""

    def __init__(self, root: Element) -> None:
        self.current = root
        self._coming = root.iter(etree.Element)
        self._open: list[Element] = []

    def start(self, tag: str, attributes: object) -> None:
        self.current = next(self._coming)
        self._open.append(self.current)

    def data(self, text: str) -> None:
        self.current = self._open[-1]

    def end(self, tag: str) -> None:
        self.current = self._open.pop()


def _follow_stream(schema: etree.XMLSchema, root: Element) -> list[Complaint]:
    follower = _Follower(root)
    all_complaints: list[Complaint] = []

    class Log(etree.PyErrorLog):
        def receive(self, log_entry: Any) -> None:
            if log_entry.domain == etree.ErrorDomains.SCHEMASV:
                all_complaints.append((follower.current, log_entry.message))

    etree.use_global_python_log(Log())
    _count_in_stream(schema, root, follower)
    return all_complaints


class _ElementFinder:
    """Follows the paths in libxml2's error log, in time that does not grow with the siblings."""

    def __init__(self, root: Element) -> None:
        self._root = root
        self._children: dict[tuple[Element, str], list[Element]] = {}

    def find(self, path: str | None) -> Element:
        element = self._root
        for step in (path or "").split("/")[2:]:
            name, _, position = step.rstrip("]").partition("[")
            if (element, name) not in self._children:
                children = element.iterchildren(etree.Element)
                self._children[element, name] = [c for c in children if name in ("*", _name(c))]
            matches = self._children[element, name]
            if int(position or 1) > len(matches):
                break
            element = matches[int(position or 1) - 1]
        return element


def _name(element: Element) -> str:
    namespace, name = split_tag(str(element.tag))
    return f"{element.prefix}:{name}" if element.prefix else "*" if namespace else name
