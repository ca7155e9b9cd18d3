"""Walks two packages side by side from their roots."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Mapping
from itertools import count

from ..definitions import ClassDef, Definition, FieldDef, Name, Package, Was
from .changes import Change, Effect
from .fields import declaration_effects, have_alike_content, is_alike, kind_effect, presence_effect
from .order import order_effect
from .renames import Named, rename_effect, renames
from .values import compare_members, compare_values
from .wildcards import compare_wildcards

Key = tuple[str, Name, int]
"""The kind and XML name of a field, and how many before it have the same."""


def compare(old: Package, new: Package) -> list[Change]:
    return list(_Comparison(old, new).changes())


class _Comparison:
    def __init__(self, old: Package, new: Package) -> None:
        self._old, self._new = old, new
        self._names = [{d.name for d in (*p.classes, *p.enums)} for p in (old, new)]
        self._seen: set[tuple[object, ...]] = set()
        self._pending: deque[tuple[str, ClassDef, ClassDef, bool]] = deque()
        self._field_effects: dict[tuple[FieldDef | None, FieldDef | None], list[Effect]] = {}

    def changes(self) -> Iterator[Change]:
        old, new = self._old, self._new
        if old.namespace != new.namespace:
            what = f"the namespace {old.namespace!r} becomes {new.namespace!r}"
            yield Change("/", "", Effect(what, breaks_documents=True))
        if old.open_content != new.open_content:
            what = f"unknown content is {'now' if new.open_content else 'no longer'} allowed"
            yield Change("/", "", Effect(what, old.open_content))
        for constraint in sorted({*old.constraints} ^ {*new.constraints}):
            added = constraint in new.constraints
            yield Change(
                "/", "", Effect(f"{constraint} is {'added' if added else 'removed'}", added)
            )
        outermost = {name.local for package in (old, new) for name in package.roots}
        yield from self._roots(outermost)
        others = {name.local for package in (old, new) for name in package.other_roots}
        met = {own.xml.local for pair in self._field_effects for own in pair if own}
        yield from self._roots(others - outermost - met)
        yield from self._unused_types()

    def _roots(self, names: set[str]) -> Iterator[Change]:
        before, after = (
            {name.local: cls for name, cls in package.all_roots.items() if name.local in names}
            for package in (self._old, self._new)
        )
        former = {name.local: was for name, was in self._new.former_roots.items()}
        for name, was, now, effect in _paired("root element", before, after, former):
            if effect:
                yield Change(f"/{name}", (after | before)[name].name, effect)
            if was and now:
                self._visit(f"/{name}", was, now)
        yield from self._walk()

    def _unused_types(self) -> Iterator[Change]:
        """Named types that no element has: bases, and those for other schemas to use."""
        met = {part for key in self._seen for part in key}
        before, after = (
            {_spelled(p, c.type_name): c for c in p.classes if c.type_name and c not in met}
            for p in (self._old, self._new)
        )
        for name, was, now, effect in _paired("type", before, after):
            cls = (after | before)[name]
            is_gone = was and was.name not in self._names[1]
            if effect and cls.secondary and (is_gone or cls.name not in self._names[0]):
                yield Change(f"type {name}", cls.name, effect._replace(breaks_documents=False))
            if was and now:
                self._visit(f"type {name}", was, now, is_declared=False)
        yield from self._walk()

    def _walk(self) -> Iterator[Change]:
        """Places that need no xsi:type come first, since those are the ones in documents."""
        while self._pending:
            bases: list[tuple[str, ClassDef, ClassDef]] = []
            while self._pending:
                path, old, new, is_declared = self._pending.popleft()
                yield from self._class(path, old, new)
                if is_declared:
                    bases.append((path, old, new))
            for base in bases:
                yield from self._subclasses(*base)

    def _is_new(self, *key: object) -> bool:
        is_new = key not in self._seen
        self._seen.add(key)
        return is_new

    def _visit(self, path: str, old: ClassDef, new: ClassDef, *, is_declared: bool = True) -> None:
        if self._is_new(old, new):
            self._pending.append((path, old, new, is_declared))

    def _subclasses(self, path: str, old: ClassDef, new: ClassDef) -> Iterator[Change]:
        """A document names only the last type of a chain, and never an abstract one."""
        before, after = _derived(self._old, old), _derived(self._new, new)
        pairs = sorted(_paired("type", before, after), key=lambda pair: _is_abstract(*pair[1:3]))
        for name, was, now, effect in pairs:
            cls = (after | before)[name]
            concrete = (
                n
                for n, c in (before if was else after).items()
                if not c.abstract and cls in c.lineage
            )
            shown = next(concrete, None) if cls.abstract else name
            place = f'{path}[@xsi:type="{shown}"]' if shown else path
            if effect and not (was and now) and all(cls.name in names for names in self._names):
                effect = Effect(
                    f"this type is {'now' if now else 'no longer'} allowed here", not now
                )
            if effect and self._is_new(was, now, effect):
                breaks_documents = effect.breaks_documents and not cls.abstract
                yield Change(place, cls.name, effect._replace(breaks_documents=breaks_documents))
            if was and now:
                self._visit(place, was, now, is_declared=False)

    def _class(self, path: str, old: ClassDef, new: ClassDef) -> Iterator[Change]:
        if old.name != new.name:
            yield Change(path, old.name, self._new_name("class", old, new))
        for effect in _class_effects(old, new):
            if self._is_new(effect, *_origin(old, new, effect)):
                yield Change(path, old.name, effect)
        before, after = _fields(self._old, old), _fields(self._new, new)
        renamed = renames(_named(before), _named(after), lambda a, b: is_alike(before[a], after[b]))
        explained: list[bool] = []
        for key, own in (after | before).items():
            if key in renamed.values():
                continue
            pair = before.get(key), after.get(renamed.get(key, key))
            # A field that subclasses inherit is told of once.
            if pair not in self._field_effects:
                place = path + _step(self._old if key in before else self._new, own)
                effects = self._field_effects[pair] = list(self._field(place, *pair))
                yield from (Change(place, f"{old.name}.{own.name}", effect) for effect in effects)
            explained += [e.breaks_documents for e in self._field_effects[pair][key in renamed :]]
        if not any(explained) and self._is_new(*map(_content_owner, (old, new)), "order"):
            names = {now[1].local: was[1].local for was, now in renamed.items()}
            if difference := order_effect(old, new, names, may_widen=not explained):
                yield Change(path, old.name, difference)

    def _field(self, path: str, old: FieldDef | None, new: FieldDef | None) -> Iterator[Effect]:
        if old is None or new is None:
            yield presence_effect(new)
            return
        yield from declaration_effects(old, new)
        if isinstance(old.type, ClassDef) and isinstance(new.type, ClassDef):
            self._visit(path, old.type, new.type)
        elif isinstance(old.type, ClassDef) or isinstance(new.type, ClassDef):
            yield kind_effect(old, new)
        else:
            yield from compare_values(old.type, new.type)
            for a, b in zip(old.type.walk(), new.type.walk(), strict=False):
                if a.enum and b.enum and self._is_new(a.enum, b.enum):
                    if a.enum.name != b.enum.name:
                        yield self._new_name("enumeration", a.enum, b.enum)
                    yield from compare_members(a.enum, b.enum)

    def _new_name(self, noun: str, old: Definition, new: Definition) -> Effect:
        """It is no rename if both are in one version: the field then has another type."""
        is_renamed = old.name not in self._names[1] and new.name not in self._names[0]
        what = f"{'renamed: ' if is_renamed else ''}{noun} {old.name} becomes {new.name}"
        return Effect(what, breaks_code=True)


def _paired(
    noun: str,
    old: Mapping[str, ClassDef],
    new: Mapping[str, ClassDef],
    former: Mapping[str, Was] | None = None,
) -> Iterator[tuple[str, ClassDef | None, ClassDef | None, Effect | None]]:
    """Roots or types by their names in a document, and what happens to each name."""
    before, after = (
        {name: Named(name, cls.doc, (former or {}).get(name)) for name, cls in each.items()}
        for each in (old, new)
    )
    renamed = renames(before, after, lambda a, b: have_alike_content(old[a], new[b]))
    for name, cls in old.items():
        if name in renamed:
            what = f"{noun} {name} becomes {renamed[name]}"
            rename = rename_effect(what, name, after[renamed[name]], breaks_code=False)
            yield name, cls, new[renamed[name]], rename
        else:
            effect = None if name in new else Effect(f"{noun} is removed", True, True)
            yield name, cls, new.get(name), effect
    for name, cls in new.items():
        if name not in old and name not in renamed.values():
            yield name, None, cls, Effect(f"{noun} is added")


def _fields(package: Package, cls: ClassDef) -> dict[Key, FieldDef]:
    """By XML name, in which a change of the main namespace is no change."""

    def relative(name: Name) -> Name:
        if package.namespace and name.namespace.startswith(package.namespace):
            return Name("." + name.namespace.removeprefix(package.namespace), name.local)
        return name

    # Children apart from attributes, so that each has the neighbours that it has in the schema.
    fields = sorted(cls.fields, key=lambda own: own.kind == "attribute")
    by_key: dict[Key, FieldDef] = {}
    for own in fields:
        keys = ((own.kind, relative(own.xml), number) for number in count())
        by_key[next(key for key in keys if key not in by_key)] = own
    return by_key


def _named(fields: Mapping[Key, FieldDef]) -> dict[Key, Named]:
    return {key: Named(own.xml.local, own.doc, own.was) for key, own in fields.items()}


def _spelled(package: Package, name: Name) -> str:
    """As most documents spell it: the main namespace is the default one."""
    return name.local if name.namespace in ("", package.namespace) else package.prefixed(name)


def _step(package: Package, own: FieldDef) -> str:
    if own.kind == "attribute":
        return f"/@{package.xml_name(own)}"
    return {"text": "", "cell": "/*"}.get(own.kind, f"/{_spelled(package, own.xml)}")


def _derived(package: Package, base: ClassDef) -> dict[str, ClassDef]:
    return {
        _spelled(package, cls.type_name): cls
        for cls in package.classes
        if cls.type_name and base in cls.lineage[:-1]
    }


def _content_owner(cls: ClassDef) -> int:
    """The same for a class and for the subclasses that add no children."""
    return id(next((each for each in cls.lineage[::-1] if each.own_content), cls))


def _is_abstract(*classes: ClassDef | None) -> bool:
    return all(cls.abstract for cls in classes if cls)


def _class_effects(old: ClassDef, new: ClassDef) -> Iterator[Effect]:
    for what, before, after in (
        ("text between children", old.is_mixed, new.is_mixed),
        ("use without xsi:type", not old.abstract, not new.abstract),
    ):
        if before != after:
            yield Effect(f"{what} is {'now' if after else 'no longer'} allowed", before)
    for name in old.fixed_attributes | new.fixed_attributes:
        was, now = old.fixed_attributes.get(name), new.fixed_attributes.get(name)
        if was != now:
            yield Effect(
                f"the fixed value {was!r} of @{name.local} becomes {now!r}", now is not None
            )
    yield from compare_wildcards(old, new)


def _origin(old: ClassDef, new: ClassDef, effect: Effect) -> tuple[ClassDef, ClassDef]:
    """The most distant bases from which two classes inherit a change."""
    while old.base and new.base and effect in _class_effects(old.base, new.base):
        old, new = old.base, new.base
    return old, new
