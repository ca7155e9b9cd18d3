"""Whole documents of one binding from JSON."""

from __future__ import annotations

from typing import cast

from ..binding import Binding, is_undeclared
from ..errors import ReadError
from ..node import Node
from ..reading.roots import listed
from ..text.decoding import Text
from .input import Conventions, as_xml, from_data, parse_json
from .keys import ROOT_KEY, TYPE_KEY, root_keys


def from_json(binding: Binding, text: Text) -> Node | bytes:
    """The document that `to_json` gave."""
    data = parse_json(text)
    members = cast("dict[str, object]", data) if isinstance(data, dict) else {}
    cls = document_class(binding, members, text.name)
    # The quick way takes the default namespace to be the usual one, which a QName can change.
    convert = from_data if binding.dialect().has_names else as_xml
    return convert(binding, cls, members or data, text.name, Conventions())


def document_class(binding: Binding, members: dict[str, object], source: str) -> type[Node]:
    """With one outermost root, the JSON need not name it."""
    keys = root_keys(binding)
    only = keys[next(iter(binding.roots))] if len(binding.roots) == 1 else None
    wanted = members.get(ROOT_KEY, only)
    for name, key in keys.items():
        if key == wanted:
            cls = binding.all_roots[name]
            return binding.root_base(cls) if TYPE_KEY in members else cls
    if isinstance(wanted, str) and is_undeclared(wanted):
        # Its extras have the name too, and no class expects it here.
        del members[ROOT_KEY]
        models = binding.models.values()
        named = (m.cls for m in models if m.type_name and m.type_name == members.get(TYPE_KEY))
        if root_class := next(named, binding.any_content):
            return root_class
    expected = listed(keys.values()) or "{namespace}name"
    raise ReadError(f"at $.{ROOT_KEY}: expected {expected}", source)
