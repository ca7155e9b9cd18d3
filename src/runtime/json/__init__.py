"""JSON for the generated classes, through pydantic. Keys are the XML names."""

from __future__ import annotations

from pydantic_core import SchemaSerializer, core_schema

from ..binding import Binding
from ..node import Node
from ..parts import is_part
from .keys import ROOT_KEY, root_keys
from .output import to_data
from .schema import build_schema

_SERIALIZER = SchemaSerializer(core_schema.any_schema())


def to_json(binding: Binding, item: Node) -> str:
    """A part has no `xml_root`."""
    if is_part(binding, item):
        data = to_data(binding, item, binding.model_of(type(item)).cls)
    else:
        name = binding.root_name(item)
        members = to_data(binding, item, binding.declared_class(item))
        data = {ROOT_KEY: root_keys(binding).get(name, name), **members}
    return _SERIALIZER.to_json(data, indent=1).decode()


def json_schema(binding: Binding, *, strict: bool = False) -> dict[str, object]:
    """The JSON Schema of a binding's documents."""
    from pydantic.json_schema import GenerateJsonSchema

    from .strict import strict_schema

    generator = GenerateJsonSchema()
    classes = [*binding.all_roots.values()] or [*binding.models]
    if strict:
        schema = strict_schema(binding, classes)
    else:
        schema = generator.generate(build_schema(binding, classes))
    return {"$schema": generator.schema_dialect, **schema}
