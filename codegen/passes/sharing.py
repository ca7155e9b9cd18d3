"""The enumerations in use; anonymous ones that a schema spells out again become one."""

from __future__ import annotations

from dataclasses import replace

from ..definitions import EnumDef, Package, Simple


def collect_enums(package: Package) -> None:
    firsts: dict[object, EnumDef] = {}
    shared: dict[EnumDef, EnumDef] = {}
    used = dict.fromkeys(used for cls in package.classes for used in cls.dependencies())
    enums = [definition for definition in used if isinstance(definition, EnumDef)]
    earlier = package.earlier_names
    # Those that had a name go first, and stay apart if their names were not the same.
    for enum in sorted(enums, key=lambda enum: enum.key not in earlier):
        values = tuple((member.value, member.was) for member in enum.members)
        key = (enum.hints[0], values, enum.collapses, enum.replaces) if enum.anonymous else enum
        first = firsts.setdefault(key, enum)
        if enum.key in earlier and earlier[enum.key] != earlier.get(first.key):
            first = firsts.setdefault((key, earlier[enum.key]), enum)
        shared[enum] = first
        if first is not enum:
            first.shared_keys.append(enum.key)

    def relinked(kind: Simple) -> Simple:
        enum = shared[kind.enum] if kind.enum else None
        return replace(kind, enum=enum, parts=tuple(map(relinked, kind.parts)))

    for cls in package.classes:
        for own in cls.own_fields:
            if isinstance(own.type, Simple):
                own.type = relinked(own.type)
    package.enums = list(firsts.values())
