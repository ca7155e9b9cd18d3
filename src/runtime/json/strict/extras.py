"""The `xml_extras` that a valid object can have. A faulty file's traces are not among them."""

from __future__ import annotations

from typing import NamedTuple

from ...binding import Binding
from ...extras import SCHEMA_HINTS, XSI_NIL, XSI_TYPE
from ...names import DECLARATION
from .patterns import END
from .values import Json, any_of

_TEXT: Json = {"type": "string"}
_REMARK: Json = {"type": "string", "pattern": r"^(<!--(-?[^-])*-->|<\?(\?*[^?>]|>)*\?+>)" + END}
"""A comment or a processing instruction."""
_BUILT_IN_TYPE: Json = {"type": "string", "pattern": r"^\{http://www\.w3\.org/2001/XMLSchema\}"}
_HAS_TYPE, _IS_NIL = (
    {"required": ["attributes"], "properties": {"attributes": {"required": [key]}}}
    for key in (XSI_TYPE, XSI_NIL)
)


class Allowed(NamedTuple):
    """What a class admits beside its fields."""

    attributes: bool
    elements: bool
    text: bool
    spellings: bool
    """Whether a valid value may have to be kept as it was written."""

    @property
    def name(self) -> str:
        admitted = [name.title() for name, is_allowed in self._asdict().items() if is_allowed]
        return "With".join(["XmlExtras", *admitted])


def extras_schema(binding: Binding, allowed: Allowed) -> Json:
    spelling = _record(value={}, content=_list(_record(text=_TEXT, markup=_REMARK)))
    attributes = {"type": "object", "additionalProperties": _TEXT}
    attributes["properties"] = _instance_attributes(binding)
    child = _record(child=_TEXT, spelling=spelling, attributes=attributes)
    child["required"] = ["child"]
    entries = [_TEXT, child, _record(markup=_TEXT if allowed.elements else _REMARK)]
    if allowed.text:
        entries.append(_record(text=_TEXT))
    schema = _record(
        attributes=attributes,
        spellings={"type": "object", "additionalProperties": spelling},
        layout=_list(any_of(entries)),
        envelope=_record(
            root={"enum": list(binding.all_roots)} if binding.all_roots else _TEXT,
            prefixes={"type": "object", "additionalProperties": _TEXT},
            doctype=_TEXT,
            before=_list(_REMARK),
            after=_list(_REMARK),
        ),
    )
    names: list[Json] = [
        {"enum": list(_instance_attributes(binding))},
        {"pattern": f"^{DECLARATION}"},
    ]
    no_others = {"propertyNames": any_of(names)}
    of_child: Json = {"attributes": no_others}
    of_object: Json = {} if allowed.attributes else {"attributes": no_others}
    if not allowed.spellings:
        # Else the text is kept because it is not one of the type's.
        round_a_remark = {"properties": {"content": {"contains": {"required": ["markup"]}}}}
        of_child["spelling"] = round_a_remark
        of_object["spellings"] = {"additionalProperties": round_a_remark}
    # The type that xsi:type names may bring attributes and spellings of its own, and
    # a nil child has no object to hold its attributes.
    child["anyOf"] = [{"properties": of_child}, _HAS_TYPE]
    if XSI_NIL in _instance_attributes(binding):
        child["anyOf"].append(_IS_NIL)
    if of_object:
        schema["anyOf"] = [{"properties": of_object}, _HAS_TYPE]
    return schema


def _instance_attributes(binding: Binding) -> Json:
    """Those that XML Schema allows on any element."""
    models = binding.models.values()
    types = sorted({*binding.dialect().types, *binding.simple_types})
    may_be_nil = any(model.has_nillable for model in models) or bool(binding.root_values)
    attributes = dict.fromkeys(sorted(SCHEMA_HINTS), _TEXT)
    attributes[XSI_TYPE] = any_of([_BUILT_IN_TYPE, {"enum": types}] if types else [_BUILT_IN_TYPE])
    return {**attributes, XSI_NIL: _TEXT} if may_be_nil else attributes


def _record(**members: Json) -> Json:
    return {"type": "object", "properties": members, "additionalProperties": False}


def _list(items: Json) -> Json:
    return {"type": "array", "items": items}
