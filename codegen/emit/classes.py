"""The dataclasses and enumerations."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from ..definitions import ClassDef, Definition, EnumDef, FieldDef, GroupDef, Name, Package, Simple
from .binding import content_expression
from .code import Code, Target, literal
from .xsdata_metadata import CELL_NAME, field_metadata, meta_lines

_DECORATOR = "@dataclass(slots=True, kw_only=True, repr=False, eq=False)"
# Strict pyright faults `default_factory=list`, though the field's type is declared, and
# a `Meta` that does not derive from that of the base class.
_PYRIGHT = "# pyright: reportUnknownVariableType=false, reportIncompatibleVariableOverride=false"
# Within a class, xsdata's `Meta` hides a type of the schema that has this name.
_META, _META_ALIAS = "Meta", "_Meta"


def emit(target: Target, module: str, definitions: list[Definition], package: Package) -> str:
    code = Code("Classes and enumerations of one part of the schema.", _PYRIGHT)
    root_names = {cls: name for name, cls in reversed(package.all_roots.items())}
    for definition in definitions:
        code.add("", "")
        if isinstance(definition, EnumDef):
            _emit_enum(code, target, definition)
        elif isinstance(definition, ClassDef):
            _emit_class(code, target, module, definition, root_names.get(definition))
        elif isinstance(definition, GroupDef):
            _emit_group(code, target, module, definition)
        if definition.name == _META:
            code.add("", "", f"{_META_ALIAS} = {_META}")
    return code.render()


def emit_index(package: Package) -> str:
    code = Code("All classes and enumerations of the schema.")
    names = [code.use(f".{d.module}", d.name) for part in package.modules().values() for d in part]
    code.add("")
    with code.block("__all__ = [", "]"):
        code.add(*(f"{literal(name)}," for name in sorted(names)))
    return code.render()


def annotation(own: FieldDef, name: Callable[[Definition], str] = lambda d: d.name) -> str:
    """The type of a field, as it is written in its class."""
    item = name(own.type) if isinstance(own.type, ClassDef) else value_annotation(own.type, name)
    if own.repeated:
        return f"list[{item} | None]" if own.nillable else f"list[{item}]"
    return item if own.required and not own.nillable else f"{item} | None"


def value_annotation(kind: Simple, name: Callable[[Definition], str]) -> str:
    if kind.enum:
        return name(kind.enum)
    parts = [value_annotation(part, name) for part in kind.parts]
    if kind.kind == "list":
        return f"list[{parts[0]}]"
    return " | ".join(dict.fromkeys(parts)) if kind.kind == "union" else kind.kind


def _emit_enum(code: Code, target: Target, enum: EnumDef) -> None:
    with code.block(f"class {enum.name}({code.use(target.runtime('node', 1), 'OpenEnum')}):"):
        code.doc(enum.doc or f"The values of `{enum.hints[0]}`.")
        code.add("")
        for member in enum.members:
            code.add(f"{member.name} = {literal(member.value)}")
            if member.doc:
                code.doc(member.doc)


def _importer(code: Code, module: str) -> Callable[[Definition], str]:
    def name(definition: Definition) -> str:
        is_hidden = definition.name == _META
        if definition.module != module:
            imported = f"{_META} as {_META_ALIAS}" if is_hidden else definition.name
            code.use(f".{definition.module}", imported)
        return _META_ALIAS if is_hidden else definition.name

    return name


def _emit_class(code: Code, target: Target, module: str, cls: ClassDef, root: Name | None) -> None:
    name = _importer(code, module)
    base = name(cls.base) if cls.base else code.use(target.runtime("node", 1), "Node")
    code.use("dataclasses", "dataclass")
    code.add(_DECORATOR)
    with code.block(f"class {cls.name}({base}):"):
        code.doc(cls.doc or f"The {'element' if cls.anonymous else 'type'} `{cls.hints[0]}`.")
        code.add("")
        with code.block(f"class {_META}:"):
            code.add(*meta_lines(cls, root))
        if cls.own_fields or cls.named:
            code.add("")
        if cls.named:
            code.add(f"xml_name: str = {code.use('dataclasses', 'field')}(metadata={CELL_NAME})")
            code.doc("The name of the element.")
        for own in cls.own_fields:
            _emit_field(code, target, own, name, field_metadata(cls, root, own))
        for own in cls.attributes:
            narrowed = replace(own, fixed=True, default=cls.fixed_attributes.get(own.xml))
            if own.required and _default(narrowed):
                specifier = _specifier(code, narrowed, field_metadata(cls, root, own))
                code.add("", f"{own.name}: {annotation(own, name)}{specifier}")
                code.doc(_field_doc(narrowed))
        for own in cls.own_fields:
            if own.alias:
                _emit_alias(code, own, annotation(own, name))
        for group in cls.groups:
            _emit_group_accessor(code, target, group)


def _emit_field(
    code: Code, target: Target, own: FieldDef, name: Callable[[Definition], str], metadata: str = ""
) -> None:
    kinds = {part.kind for part in own.type.walk()} if isinstance(own.type, Simple) else set[str]()
    if "Decimal" in kinds:
        code.use("decimal", "Decimal")
    if "QName" in kinds:
        code.use(target.runtime("names", 1), "QName")
    code.add(f"{own.name}: {annotation(own, name)}{_specifier(code, own, metadata)}")
    code.doc(_field_doc(own))


def _emit_group(code: Code, target: Target, module: str, group: GroupDef) -> None:
    code.add("@dataclass(frozen=True, slots=True, kw_only=True)")
    with code.block(f"class {group.name}:"):
        code.doc(
            f"One repetition of `{content_expression(group.body)}`: children that belong together."
        )
        code.add("")
        for member in group.members:
            _emit_field(code, target, member, _importer(code, module))


def _emit_group_accessor(code: Code, target: Target, group: GroupDef) -> None:
    code.use(target.runtime("", 1).removesuffix("."), "groups as _groups")
    code.use("collections.abc", "Sequence as _Sequence")
    hint, body = f"_Sequence[{group.name}]", literal(content_expression(group.body))
    lists = ", ".join(literal(member.name) for member in group.members if member.repeated)
    arguments = f"self, {group.name}, {body}, [{lists}]"
    fields = ", ".join(f"`{member.name}`" for member in group.members)
    doc = f"The values of {fields} as they belong together. To change them, assign all groups anew."
    getter, setter = f"return _groups.read({arguments})", f"_groups.write({arguments}, value)"
    _emit_property(code, group.accessor, hint, doc, getter, setter)


def _emit_alias(code: Code, own: FieldDef, hint: str) -> None:
    doc = f"{_field_doc(own)} Another name for `{own.name}`."
    _emit_property(
        code, own.alias, hint, doc, f"return self.{own.name}", f"self.{own.name} = value"
    )


def _emit_property(code: Code, name: str, hint: str, doc: str, getter: str, setter: str) -> None:
    # A field may be called `property`.
    code.use("builtins", "property as _property")
    code.add("", "@_property")
    with code.block(f"def {name}(self) -> {hint}:"):
        code.doc(doc)
        code.add(getter)
    code.add("", f"@{name}.setter")
    with code.block(f"def {name}(self, value: {hint}) -> None:"):
        code.add(setter)


def _specifier(code: Code, declared: FieldDef, metadata: str) -> str:
    """What follows a field's type."""
    arguments = _default(declared)
    if metadata:
        arguments.append(f"metadata={metadata}")
    return f" = {code.use('dataclasses', 'field')}({', '.join(arguments)})" if arguments else ""


def _default(own: FieldDef) -> list[str]:
    if own.required:
        is_text = isinstance(own.type, Simple) and own.type.kind == "str" and not own.repeated
        return [f"default={literal(own.default)}"] if own.fixed and own.default and is_text else []
    return ["default_factory=list" if own.repeated else "default=None"]


def _field_doc(own: FieldDef) -> str:
    where = f"XML {own.kind} `{own.xml.local}`." if own.xml.local else ""
    if own.default is not None:
        rule = (
            "Always" if own.fixed else "Absent means" if own.kind == "attribute" else "Empty means"
        )
        where += f" {rule} `{own.default}`."
    return f"{own.doc or own.type.doc}\n\n{where}".strip() or "The element's content."
