"""The global elements that no other element contains, found in one walk over the schema."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Mapping

from xsdata.models import xsd

from ..definitions import ClassDef, Name
from ..graphs import circles, reached
from .complex_types import ComplexTypes
from .components import Components

Vertex = Name | ClassDef
"""A global element, or a type."""
Graph = Mapping[Vertex, list[Vertex]]


def outermost(components: Components, candidates: Mapping[Name, xsd.Element]) -> set[Name]:
    """Elements that contain each other are all outermost, unless a third contains them."""
    contents = _contents(components, candidates)
    tops: set[Name] = set()
    contained: set[Vertex] = set()
    for circle in circles(contents):
        names = [vertex for vertex in circle if isinstance(vertex, Name) and vertex in candidates]
        if names and names[0] not in contained:
            tops.update(names)
            # Walking the graph is what fills `contained`.
            deque(reached(contents, names[0], contained), maxlen=0)
    return tops


def _contents(components: Components, candidates: Mapping[Name, xsd.Element]) -> Graph:
    types = ComplexTypes(components)
    contents: dict[Vertex, list[Vertex]] = defaultdict(list)
    for name, element in candidates.items():
        kind = types.element_type(element, [])
        contents[name] = [kind] if isinstance(kind, ClassDef) else []
    for cls in types.finish():
        children = cls.own_content.fields() if cls.own_content else []
        contents[cls] += [child.type for child in children if isinstance(child.type, ClassDef)]
        contents[cls] += types.referenced[cls]
        if parent := cls.base or cls.restricts:
            contents[cls].append(parent)
            if cls.type_name and parent.type_name:
                # xsi:type can put it in its parent's place.
                contents[parent].append(cls)
    return contents
