"""The keys of an object in JSON."""

from __future__ import annotations

from functools import cache

from ..binding import Binding
from ..model import Field, Model
from ..node import Node

ROOT_KEY = "xml_root"
TYPE_KEY = "xml_type"
NAME_KEY = "xml_name"
EXTRAS_KEY = "xml_extras"


@cache
def keys(model: Model) -> dict[str, Field]:
    """Fields by key: the XML name, with its prefix or an `@` only where that would clash."""
    taken: dict[str, Field] = {}
    for field in sorted(model.fields, key=lambda field: field.kind == "attribute"):
        marked = f"@{field.xml_name}" if field.kind == "attribute" else field.xml_name
        wishes = [field.local_name or field.name, marked, f"#{field.name}"]
        reserved = ("", ROOT_KEY, TYPE_KEY, NAME_KEY, EXTRAS_KEY)
        taken[next(key for key in wishes if key not in taken and key not in reserved)] = field
    return taken


@cache
def root_keys(binding: Binding) -> dict[str, str]:
    """What `xml_root` says for each root: its name, with the prefix only where that would clash."""
    taken: dict[str, str] = {}
    for name in binding.all_roots:
        wishes = (name.rpartition(":")[2], name, f":{name}")
        taken[next(key for key in wishes if key not in taken)] = name
    return {name: key for key, name in taken.items()}


def root_keys_of(binding: Binding, cls: type[Node]) -> list[str]:
    """What `xml_root` may say in an object of a class."""
    roots = binding.all_roots.items()
    fitting = (name for name, root in roots if issubclass(cls, binding.root_base(root)))
    return [root_keys(binding)[name] for name in fitting]


@cache
def key_of(model: Model) -> dict[str, str]:
    """Keys by field name."""
    return {field.name: key for key, field in keys(model).items()}
