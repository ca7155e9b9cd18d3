"""Which format a JSON document is in, and reading it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any, cast

from ._registry import ENTRIES, entry_with_root
from .extensions.format import Format, OwnFormat, TextFormat, XmlFormat
from .runtime import documents
from .runtime.binding import Binding
from .runtime.errors import ReadError, UnknownFormatError
from .runtime.problems import Problem
from .runtime.reading.collector import collection_paused
from .runtime.text.decoding import Text


def load_json(
    text: Text, thorough: bool, offered: Sequence[tuple[str, XmlFormat[Any], Binding]]
) -> tuple[Format[Any], Any, list[Problem]]:
    """`offered` are the roots of a user's bindings, which come before the bundled ones."""
    from .runtime.json.input import parse_json
    from .runtime.json.keys import ROOT_KEY
    from .runtime.json.roots import from_json

    own = {
        root.rpartition(":")[2]: (file_format, binding) for root, file_format, binding in offered
    }
    roots = dict.fromkeys((*own, *(root for entry in ENTRIES for root in entry.roots)))
    data = parse_json(text)
    members = cast("dict[str, object]", data) if isinstance(data, dict) else {}
    root = members.get(ROOT_KEY)
    if len(members) == 1 and (only := next(iter(members))) in roots:
        root, data = only, members[only]
    elif not root:
        hints = ((e, name) for e in ENTRIES for key, name in e.json_keys.items() if key in members)
        entry, root = next(hints, (None, None))
        if entry is None:
            raise UnknownFormatError("this is JSON, but of none of the known formats", text.name)
        if not entry.roots:
            plain = cast("TextFormat[Any]", entry.format)
            return plain, *plain.load_json(text, thorough=thorough)
    if not isinstance(root, str) or root not in roots:
        cause = f"at $.{ROOT_KEY}: expected one of {', '.join(roots)}, not {root!r:.60}"
        raise ReadError(cause, text.name)
    if root in own:
        xml, binding = own[root]
        if isinstance(xml, OwnFormat) and ROOT_KEY in members:
            load = partial(xml.load, thorough=thorough)
            return xml, *documents.through_xml(from_json(binding, text), text, load)
    else:
        entry = entry_with_root(root)
        assert entry is not None
        xml = cast("XmlFormat[Any]", entry.format)
        binding = xml.binding
    return xml, *_load_as_xml(xml, binding, root, data, text, thorough)


def _load_as_xml(
    xml: XmlFormat[Any], binding: Binding, root: str, data: object, text: Text, thorough: bool
) -> tuple[Any, list[Problem]]:
    from .runtime.json.input import Conventions, as_xml
    from .runtime.json.keys import TYPE_KEY

    cls = documents.root_class(binding, root)
    assert cls is not None
    if isinstance(data, dict) and TYPE_KEY in data:
        cls = binding.root_base(cls)
    conventions = Conventions(xml.json_order_key, xml.json_remark_keys)
    with collection_paused():
        document = as_xml(binding, cls, data, text.name, conventions)
    load = partial(xml.load, thorough=thorough, binding=binding)
    return documents.through_xml(document, text, load, [] if thorough else [binding])
