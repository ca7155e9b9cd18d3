"""What xsdata's parser and serializer look for on a class and its fields."""

from __future__ import annotations

from ..definitions import ClassDef, FieldDef, Name, Simple
from .code import literal

CELL_NAME = '{"name": "name", "type": "Attribute"}'
"""xsdata has no typed element of any name. Ignoring cells would drop their numbers in silence."""


def meta_lines(cls: ClassDef, root: Name | None) -> list[str]:
    """The body of `Meta`. xsdata takes its name for that of a root, and for xsi:type."""
    name = _class_name(cls, root)
    lines = [f"name = {literal(name.local)}", f"namespace = {literal(name.namespace)}"]
    return lines if root or cls.type_name else [*lines, "global_type = False"]


def field_metadata(cls: ClassDef, root: Name | None, declared: FieldDef) -> str:
    members: dict[str, str] = {}
    if declared.kind != "text":
        members["name"] = literal(declared.xml.local or "cell")
    members["type"] = literal(
        {"attribute": "Attribute", "text": "Text"}.get(declared.kind, "Element")
    )
    inherited = "" if declared.kind in ("attribute", "text") else _class_name(cls, root).namespace
    if declared.xml.namespace != inherited:
        members["namespace"] = literal(declared.xml.namespace)
    if isinstance(declared.type, Simple) and _is_list(declared.type):
        members["tokens"] = "True"
    if declared.nillable:
        members["nillable"] = "True"
    if declared.default and declared.kind == "element":
        members["empty_value"] = literal(declared.default)
    for number, group in enumerate(cls.groups, start=1):
        if declared in group.body.fields():
            members["sequence"] = str(number)
    return "{" + ", ".join(f'"{key}": {value}' for key, value in members.items()) + "}"


def _is_list(kind: Simple) -> bool:
    return all(map(_is_list, kind.parts)) if kind.kind == "union" else kind.kind == "list"


def _class_name(cls: ClassDef, root: Name | None) -> Name:
    return root or cls.type_name or Name(cls.namespace, cls.hints[0])
