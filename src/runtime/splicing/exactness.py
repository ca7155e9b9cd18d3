"""Whether edited objects are just what reading would give, so that rules can be run on them."""

from __future__ import annotations

from functools import cache
from itertools import chain
from operator import attrgetter
from typing import Any, cast

from ..binding import Binding
from ..extras import Markup
from ..model import Model
from ..node import Node
from ..values import Codec
from .parts import Part


def is_as_read(binding: Binding, part: Part) -> bool:
    """False for a `str` in place of an enumeration's member, an `int` for a `float`, and so on."""
    if part.is_unedited:
        return True
    if isinstance(part.entry, Markup):
        return not part.entry.is_element
    if part.field is None or part.entry.spelling is not None:
        return False
    if isinstance(part.field.type, Codec):
        return _is_exact(part.field.type, part.value)
    node = part.value
    if not isinstance(node, Node) or type(node) not in binding.models:
        return False
    if node.xml_extras and node.xml_extras.spellings:
        return False
    for field in binding.models[type(node)].fields:
        held = getattr(node, field.name)
        if getattr(held, "ndim", 0) or (field.repeated and type(held) is not list):
            return False
        # A schema may leave this to the reader, as with `bind:as` and named wildcards.
        if field.required and (held is None or (isinstance(held, list) and not held)):
            return False
        is_in_tag_or_text = field.kind in ("attribute", "text") and held is not None
        if is_in_tag_or_text and not _is_exact(cast("Codec[Any]", field.type), held):
            return False
    return all(is_as_read(binding, child) for child in part.expand(binding))


def is_tree(binding: Binding, document: Node) -> bool:
    """False if one object stands in two places, where reading would give two.

    All objects of a class at one depth are taken together, which keeps the loops out of Python.
    """
    nodes: list[Node] = []
    batches = [[document]]
    for batch in batches:  # It grows.
        nodes += batch
        kinds = set(map(type, batch))
        for cls in kinds:
            alike = batch if len(kinds) == 1 else [node for node in batch if type(node) is cls]
            for name, repeated in _fields_of_nodes(binding.model_of(cls)):
                held = filter(None, map(attrgetter(name), alike))
                if members := list(filter(None, chain.from_iterable(held)) if repeated else held):
                    batches.append(members)
    return len(set(map(id, nodes))) == len(nodes)


@cache
def _fields_of_nodes(model: Model) -> list[tuple[str, bool]]:
    return [(f.name, f.repeated) for f in model.fields if not isinstance(f.type, Codec)]


def _is_exact(codec: Codec[Any], value: object) -> bool:
    """An empty text may be read as a default, or as no value."""
    try:
        text = codec.format(value)
        return bool(text) and repr(codec.parse(text)) == repr(value)
    except (TypeError, ValueError):
        return False
