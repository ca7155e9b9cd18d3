"""Which of a schema's elements a document starts with."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ..binding import Binding, is_undeclared
from ..errors import ChemSchemaError, ReadError
from ..extras import XSI_TYPE
from ..node import Node
from ..parsing import ParsedXml, join_tag, split_tag
from ..problems import quote
from .value_reader import resolve_name

_MOST_LISTED = 8


class Root(NamedTuple):
    name: str
    """As `Binding.root_name` gives it."""
    cls: type[Node]
    namespace: str
    """What the document has in the place of the schema's own namespace."""


def find_root(binding: Binding, parsed: ParsedXml) -> Root:
    """A global element; one in another namespace than the schema's; or any with an xsi:type."""
    element, own = parsed.root, binding.dialect()
    namespace, local_name = split_tag(str(element.tag))
    for tag, stands_for in (
        (element.tag, binding.namespace),
        (join_tag(binding.namespace, local_name), namespace),
    ):
        if name := own.roots.get(str(tag)):
            return Root(name, binding.all_roots[name], stands_for)
    if (type_name := element.get(XSI_TYPE)) is not None:
        model = own.types.get(resolve_name(element, type_name))
        if cls := (model.cls if model else binding.any_content):
            return Root(f"{{{namespace}}}{local_name}", cls, binding.namespace)
    parsed.refuse_html()
    expected = listed(map(_local_name, binding.all_roots)) or "one with an xsi:type"
    cause = f"the root element is {quote(local_name)}, not {expected}"
    raise ReadError(cause, parsed.name, element.sourceline)


def check_root_class(binding: Binding, root: object) -> None:
    if root is not Node and not any(root is cls for cls in binding.models):
        raise ChemSchemaError(f"root: expected a class of {binding.package}, not {root!r:.60}")


def check_root(binding: Binding, document: Node, wanted: type[Node] | None, source: str) -> None:
    """Raise unless the document is what the caller's types say."""
    name = binding.root_name(document)
    if isinstance(document, wanted) if wanted else name in binding.roots or not binding.roots:
        return
    cls = type(document).__name__
    expected = f"a {wanted.__name__}" if wanted else listed(map(_local_name, binding.roots))
    raise ReadError(
        f"the root element is {quote(_local_name(name))}, not {expected};"
        f" read it with read(source, root={cls}), or with read_any(source)",
        source,
    )


def listed(names: Iterable[str]) -> str:
    """Alternatives for a message."""
    distinct = list(dict.fromkeys(names))
    rest = len(distinct) - _MOST_LISTED
    shown = " or ".join(distinct[:_MOST_LISTED])
    return f"{shown} or one of {rest} others" if rest > 0 else shown


def _local_name(name: str) -> str:
    return split_tag(name)[1] if is_undeclared(name) else name.rpartition(":")[2]
