"""Python names for classes, fields and enumeration members, and prefixes for namespaces."""

from __future__ import annotations

import builtins
import keyword
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import count
from typing import TypeVar

from xsdata.utils import text

from ..definitions import ClassDef, Definition, FieldDef, Member, Package, Simple
from ..errors import CodegenError
from ..xsd.files import XML
from .keys import accessor_key, field_key, member_key, prefix_key

T = TypeVar("T", bound=Definition | FieldDef | Member)

_RESERVED_CLASSES = {"Node", "OpenEnum", "Decimal", "BINDING", "Problem", "SourceLike", "PathLike"}
# mypy takes a forward reference to a class called `Warning` for the builtin.
_RESERVED_CLASSES |= {name for name in dir(builtins) if name.endswith(("Error", "Warning"))}
_RESERVED_CLASSES |= {"Exception", "BaseException", "ExceptionGroup", "Ellipsis", "INTERFACE"}
_RESERVED_FIELDS = {"str", "int", "float", "bool", "list", "field", "mro"}
_RESERVED_FIELDS |= {"xml_extras", "xml_name", "xml_root", "xml_type"}
_SYMBOLS = {"+": "PLUS", "-": "MINUS", "*": "STAR", "'": "PRIME", '"': "DOUBLE_PRIME", ".": "DOT"}


def assign_prefixes(package: Package) -> None:
    elements = {*package.all_roots}
    others = {cls.type_name for cls in package.classes if cls.type_name}
    others |= {name for name in package.simple_types if not name.namespace}
    attributes: set[str] = set()
    for cls in package.classes:
        elements |= {own.xml for own in cls.own_children if own.kind == "element"}
        attributes |= {own.xml.namespace for own in cls.own_attributes} - {""}
    namespaces = {name.namespace for name in elements | others}
    has_cells = any(cls.named for cls in package.classes)
    # A default namespace would capture unqualified elements, and cannot qualify attributes.
    if "" not in namespaces and not has_cells and package.namespace not in attributes:
        package.prefixes[package.namespace] = ""
    earlier = package.earlier_names
    unnamed = (namespaces | attributes) - {"", *package.prefixes}
    for namespace in sorted(unnamed, key=lambda uri: (prefix_key(uri) not in earlier, uri)):
        last_word = re.findall(r"[A-Za-z]\w*", f"ns {namespace}", re.ASCII)[-1].lower()
        wish = package.suggested_prefixes.get(namespace, last_word)
        wish = earlier.get(prefix_key(namespace), wish)
        wish = wish if wish.isascii() and not wish.lower().startswith("xml") else "ns"
        taken = {"xsi", *package.prefixes.values()}
        package.prefixes[namespace] = "xml" if namespace == XML else _numbered(wish, taken, "")


def name_definitions(package: Package) -> None:
    """Named types keep their name; anonymous ones take their element's, qualified if need be."""

    def candidate(definition: Definition, level: int) -> str:
        if definition.name:
            return definition.name
        foreign = definition.namespace != package.namespace
        qualifiers = [package.prefixes.get(definition.namespace, "")] if foreign else []
        qualifiers += definition.hints[1:]
        words = [*reversed(qualifiers[:level]), definition.hints[0]]
        return class_name(*words)

    definitions: list[Definition] = [*package.classes, *package.enums]
    for definition in definitions:
        _check_chosen(definition.name, definition, _RESERVED_CLASSES)
    definitions.sort(key=lambda definition: (not definition.name, definition.anonymous))
    depth = max(len(definition.hints) for definition in definitions)
    _keep(definitions, [package.earlier_names.get(d.key, "") for d in definitions])
    kinds = (own.type for cls in package.classes for own in cls.own_fields)
    taken = {"QName"} if any(isinstance(k, Simple) and k.has_names for k in kinds) else set[str]()
    tiers = [[d for d in definitions if d.name or not d.secondary]]
    tiers += [
        [d for d in definitions if d.secondary and not d.name and not d.key.startswith("root ")]
    ]
    tiers += [[d for d in definitions if d.secondary and not d.name and d.key.startswith("root ")]]
    for tier in tiers:
        names = _distinct(tier, candidate, depth + 1, taken, separator="")
        for definition, name in zip(tier, names, strict=True):
            definition.name = name
        taken.update(names)


def name_groups(package: Package) -> None:
    earlier = package.earlier_names
    taken = {"QName", *(definition.name for definition in [*package.classes, *package.enums])}
    families: dict[ClassDef, list[ClassDef]] = {cls: [] for cls in package.classes if cls.groups}
    for cls in package.classes:
        for base in (base for base in cls.lineage if base.groups):
            families[base].append(cls)
    for cls in sorted(families, key=lambda cls: len(cls.lineage)):
        fields = (own for other in families[cls] for own in other.fields)
        used = {name for own in fields for name in (own.name, own.alias)}
        for group in cls.groups:
            used |= {other.accessor for base in cls.lineage for other in base.groups}
            group.name = _numbered(earlier.get(group.key, group.hints[0]), taken, "")
            taken.add(group.name)
            wish = f"{group.members[0].name}_groups" if "groups" in used else "groups"
            group.accessor = _numbered(earlier.get(accessor_key(group), wish), used, "_")


def _keep(
    items: Sequence[Definition | FieldDef | Member], earlier: list[str], taken: Iterable[str] = ()
) -> None:
    """Give items their earlier names, as though the schema chose them, unless it chose others."""
    used = {*taken, *(item.name for item in items)}
    for item, name in zip(items, earlier, strict=True):
        if not item.name and name not in used:
            item.name = name
            used.add(name)


def class_name(*words: str) -> str:
    name = "".join(map(_pascal_case, words))
    name = name if name[:1].isupper() else f"Type{name}"
    return f"{name}Type" if name in _RESERVED_CLASSES or keyword.iskeyword(name) else name


def name_fields(package: Package) -> None:
    earlier = package.earlier_names
    below: dict[ClassDef, set[str]] = {cls: set() for cls in package.classes}
    for cls in package.classes:
        for base in cls.lineage[:-1]:
            below[base].update(earlier.get(field_key(cls, own), "") for own in cls.own_fields)
    for cls in sorted(package.classes, key=lambda cls: len(cls.lineage)):
        _name_own_fields(cls, earlier, below[cls])


def _name_own_fields(cls: ClassDef, earlier: Mapping[str, str], below: set[str]) -> None:
    """`below` are the names that its subclasses keep."""
    inherited = {own.name for own in cls.base.fields} if cls.base else set[str]()

    def candidate(own: FieldDef, level: int) -> str:
        name = own.name or ("value" if own.kind == "text" else snake_case(own.xml.local))
        if level and not own.name and own.kind != "text":
            rivals = [f for f in cls.fields if f is not own and _same_letters(f, own)]
            if own.kind == "attribute" and not any(f.kind == "attribute" for f in rivals):
                name += "_attribute"
            elif any(f.kind == own.kind and f.xml.local != own.xml.local for f in rivals):
                name = f"{'upper' if own.xml.local[0].isupper() else 'lower'}_{name}"
        return _unreserved(name)

    fields = cls.own_fields
    for own in fields:
        _check_chosen(own.name, cls, _RESERVED_FIELDS)
    _keep(fields, [earlier.get(field_key(cls, own), "") for own in fields], inherited)
    # An old pickle must not fill a newcomer that has the name which a renamed field had.
    retired = {
        earlier.get(field_key(cls, own, old), "")
        for own in fields
        for old in own.was or ()
        if snake_case(old) != snake_case(own.xml.local)
    }
    taken = inherited | (below | retired) - {own.name for own in fields}
    for own, name in zip(fields, _distinct(fields, candidate, 2, taken), strict=True):
        own.name = name
    in_use = inherited | {own.name for own in fields}
    for own in fields:
        for old in own.was or ():
            former = earlier.get(field_key(cls, own, old)) or _unreserved(snake_case(old))
            if former not in in_use:
                own.former_names[old] = former


def _unreserved(name: str) -> str:
    return f"{name}_" if name in _RESERVED_FIELDS or keyword.iskeyword(name) else name


def assign_aliases(package: Package) -> None:
    for cls in package.classes:
        for own in cls.own_fields:
            alias = package.aliases.get(own.xml.local, "")
            _check_chosen(alias, cls, _RESERVED_FIELDS)
            own.alias = "" if alias == own.name else alias
    for cls in package.classes:
        names = Counter(name for own in cls.fields for name in (own.name, own.alias) if name)
        for name in (name for name, uses in names.items() if uses > 1):
            cause = f"the alias {name!r} would stand for two fields of {cls.name}"
            raise CodegenError(f"{cls.file}: line {cls.line}: {cause}")


def _same_letters(a: FieldDef, b: FieldDef) -> bool:
    return snake_case(a.xml.local) == snake_case(b.xml.local)


def name_members(package: Package) -> None:
    for enum in package.enums:
        for member in enum.members:
            _check_chosen(member.name, enum, (), upper=True)
        keys = [member_key(enum, member) for member in enum.members]
        _keep(enum.members, [package.earlier_names.get(key, "") for key in keys])
        for member, name in zip(
            enum.members, _distinct(enum.members, _member_name, 5), strict=True
        ):
            member.name = name


def _member_name(member: Member, level: int) -> str:
    """Level 1 marks the first letter's case, 2 spells out symbols, 3 does both, 4 marks all."""
    if member.name:
        return member.name
    spelled = re.sub(r"^1(?=/)", "", member.value).replace("/", " per ").replace("%", " percent ")
    spelled = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]{2})", " ", spelled)
    spelled = re.sub(r"^-(?=\d)", "minus ", spelled)
    symbols = level >= 2 or not re.search(r"[^\W_]", spelled)
    words = _words("".join(_spell(char, symbols=symbols) for char in spelled))
    cased = [char for char in member.value if char.isalpha()]
    if level == 4:
        words += ["".join("U" if char.isupper() else "L" for char in cased)]
    elif level in (1, 3) and cased:
        words.insert(0, "upper" if cased[0].isupper() else "lower")
    name = "_".join(filter(None, words)).upper() or "EMPTY"
    return name if name[0].isalpha() else f"VALUE_{name}"


def _spell(char: str, *, symbols: bool) -> str:
    if char.isascii() and (char.isalnum() or char.isspace() or not symbols):
        return char
    plain = unicodedata.normalize("NFKD", char)[0]
    if plain.isascii() and plain.isalnum():
        return plain
    name = _SYMBOLS.get(char) or unicodedata.name(char, "")
    return f" {name.split()[-1] if 'LETTER' in name else name} "


@lru_cache(maxsize=4096)
def snake_case(name: str) -> str:
    """xsdata's snake case, which also stays an identifier for names in other scripts."""
    plain = _without_accents(name)
    result = text.snake_case(plain) if plain.isascii() else _identifier(plain).lower()
    return result if result.isidentifier() and result[0] != "_" else f"value_{result}".rstrip("_")


def _pascal_case(name: str) -> str:
    return "".join(
        word[:1].upper() + word[1:] for word in _identifier(_without_accents(name)).split("_")
    )


def _words(phrase: str) -> list[str]:
    return re.findall(r"[A-Za-z0-9]+", phrase)


def _identifier(name: str) -> str:
    return "".join(char if f"a{char}".isidentifier() else "_" for char in name)


def _without_accents(name: str) -> str:
    plain = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return plain if plain.isascii() else unicodedata.normalize("NFKC", name)


def _distinct(
    items: Sequence[T],
    candidate: Callable[[T, int], str],
    levels: int,
    taken: Iterable[str] = (),
    separator: str = "_",
) -> list[str]:
    """Each item's plainest candidate that no rival shares, else a numbered one."""
    used = set(taken)
    names: dict[int, str] = {}
    for at, item in enumerate(items):
        if item.name and item.name not in used and candidate(item, 0) == item.name:
            names[at] = item.name
            used.add(item.name)
    for level in range(levels):
        wishes = {at: candidate(item, level) for at, item in enumerate(items) if at not in names}
        counts = Counter(wishes.values())
        for at, wish in wishes.items():
            if counts[wish] == 1 and wish not in used:
                names[at] = wish
                used.add(wish)
    numbers: dict[str, Iterator[int]] = defaultdict(lambda: count(2))
    for at, item in enumerate(items):
        if at not in names:
            wish = candidate(item, 0)
            names[at] = _numbered(wish, used, separator, numbers[wish])
            used.add(names[at])
    return [names[at] for at in range(len(items))]


def _numbered(
    name: str, taken: Collection[str], separator: str, numbers: Iterator[int] | None = None
) -> str:
    """`numbers` are those that have not been tried for this name."""
    if name not in taken:
        return name
    numbered = (f"{name}{separator}{number}" for number in numbers or count(2))
    return next(each for each in numbered if each not in taken)


def _check_chosen(
    name: str, where: Definition, reserved: Collection[str], *, upper: bool = False
) -> None:
    usable = re.fullmatch(r"[A-Z][A-Z0-9_]*" if upper else r"[A-Za-z][A-Za-z0-9_]*", name)
    if name and (not usable or keyword.iskeyword(name) or name in reserved):
        raise CodegenError(
            f"{where.file}: line {where.line}: {name!r} cannot be a Python name here"
        )
