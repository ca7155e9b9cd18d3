"""`--names-like`: the Python names of another package, for what stands at the same place."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterator

from ..definitions import ClassDef, EnumDef, FieldDef, Package, Simple
from ..errors import CodegenError
from .keys import field_key, member_key

Pair = tuple[ClassDef, ClassDef]
"""A class of the package, and one of the package whose names it takes."""


def borrow_names(package: Package) -> None:
    """They take the place of earlier names. Where several types could have one, the first has."""
    model = package.names_like
    if model is None:
        return
    types: dict[str, str] = {}
    parts: dict[str, str] = {}
    given: set[str] = set()
    for cls, like in _paired_classes(package, model):
        if cls.key not in types and like.name not in given:
            types[cls.key] = like.name
            given.add(like.name)
        for owner, field, like_field in _paired_fields(cls, like):
            parts.setdefault(field_key(owner, field), like_field.name)
            for enum, like_enum in zip(_enums(field), _enums(like_field), strict=False):
                types.setdefault(enum.key, like_enum.name)
                parts.update(_member_names(enum, like_enum))
    if not types:
        cause = "has no root element in common with the package whose names it is to take"
        raise CodegenError(f"{package.classes[0].file}: {cause}")
    borrowed = set(types.values())
    kept = {key: name for key, name in package.earlier_names.items() if name not in borrowed}
    package.earlier_names = kept | parts | types
    package.aliases = model.aliases | package.aliases


def _paired_classes(package: Package, model: Package) -> list[Pair]:
    """Those nearest to the roots first; then their bases, which have no place of their own."""
    roots = {name.local: cls for name, cls in model.all_roots.items()}
    pending = deque(
        (cls, roots[local])
        for name, cls in package.all_roots.items()
        for local in (name.local, *package.former_roots.get(name, ()))
        if local in roots
    )
    derived, like_derived = _derived(package), _derived(model)
    pairs: dict[Pair, None] = {}
    while pending:
        cls, like = pair = pending.popleft()
        if pair in pairs:
            continue
        pairs[pair] = None
        for _, field, like_field in _paired_fields(cls, like):
            if isinstance(field.type, ClassDef) and isinstance(like_field.type, ClassDef):
                pending.append((field.type, like_field.type))
        named = like_derived[like]
        pending += [(each, named[name]) for name, each in derived[cls].items() if name in named]
    bases = (zip(cls.lineage[::-1], like.lineage[::-1], strict=False) for cls, like in pairs)
    alike = (pair for lineage in bases for pair in lineage if _has_same_fields(*pair))
    return list(dict.fromkeys([*pairs, *alike]))


def _paired_fields(cls: ClassDef, like: ClassDef) -> Iterator[tuple[ClassDef, FieldDef, FieldDef]]:
    """Each after the class that declares it."""
    by_name: dict[tuple[str, str], list[FieldDef]] = defaultdict(list)
    for field in like.fields:
        by_name[field.kind, field.xml.local].append(field)
    for owner in cls.lineage:
        for field in owner.own_fields:
            namesakes = (by_name[field.kind, n] for n in (field.xml.local, *(field.was or ())))
            if left := next(filter(None, namesakes), None):
                yield owner, field, left.pop(0)


def _has_same_fields(cls: ClassDef, like: ClassDef) -> bool:
    return 2 * len(list(_paired_fields(cls, like))) >= max(len(cls.fields), len(like.fields))


def _derived(package: Package) -> dict[ClassDef, dict[str, ClassDef]]:
    """What xsi:type may put in each class's place, by names that no version's namespace is in."""
    derived: dict[ClassDef, dict[str, ClassDef]] = defaultdict(dict)
    for cls in package.classes:
        for base in cls.lineage[:-1] if cls.type_name else ():
            assert cls.type_name is not None
            derived[base][cls.type_name.tag.replace("{" + package.namespace, "{", 1)] = cls
    return derived


def _enums(field: FieldDef) -> list[EnumDef]:
    parts = field.type.walk() if isinstance(field.type, Simple) else ()
    return [part.enum for part in parts if part.enum]


def _member_names(enum: EnumDef, like: EnumDef) -> Iterator[tuple[str, str]]:
    by_value = {member.value: member.name for member in like.members}
    for member in enum.members:
        for value in (*(member.was or ()), member.value):
            if value in by_value:
                yield member_key(enum, member), by_value[value]
