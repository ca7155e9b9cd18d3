"""What each Python name stands for, so that a later generation can give it the same name."""

from __future__ import annotations

from collections import Counter

from ..definitions import ClassDef, Definition, EnumDef, FieldDef, GroupDef, Member, Package


def number_keys(package: Package) -> None:
    """One content model can declare an element twice, each with a type of its own."""
    enums = (used for cls in package.classes for used in cls.dependencies())
    seen: Counter[str] = Counter()
    for definition in dict.fromkeys([*package.classes, *enums]):
        seen[definition.key] += 1
        if seen[definition.key] > 1:
            definition.key += f" {seen[definition.key]}"


def names_of(package: Package) -> dict[str, str]:
    names = {prefix_key(uri): prefix for uri, prefix in package.prefixes.items() if prefix}
    definitions: list[Definition] = [*package.enums, *package.classes]
    for definition in definitions:
        names[definition.key] = definition.name
        names[module_key(definition)] = definition.module
        if isinstance(definition, EnumDef):
            names |= dict.fromkeys(definition.shared_keys, definition.name)
            names |= {member_key(definition, m): m.name for m in definition.members}
        elif isinstance(definition, ClassDef):
            for own in definition.own_fields:
                names[field_key(definition, own)] = own.name
                names |= {field_key(definition, own, old): n for old, n in own.former_names.items()}
    for group in package.groups:
        names |= {group.key: group.name, accessor_key(group): group.accessor}
    return names


def field_key(cls: ClassDef, own: FieldDef, former: str = "") -> str:
    """With `former`, the key that it had under that XML name."""
    return f"{cls.key} {own.kind} {{{own.xml.namespace}}}{former or own.xml.local}"


def member_key(enum: EnumDef, member: Member) -> str:
    return f"{enum.key} value {member.value}"


def module_key(definition: Definition) -> str:
    """Pickles name a class's module."""
    return f"{definition.key} module"


def accessor_key(group: GroupDef) -> str:
    return f"{group.key} property"


def prefix_key(namespace: str) -> str:
    """JSON names types with their prefixes."""
    return f"prefix {namespace}"
