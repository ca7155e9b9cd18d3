"""Changes in how a field is declared."""

from __future__ import annotations

from collections.abc import Iterator

from ..definitions import UNBOUNDED, ClassDef, FieldDef
from ..emit.classes import annotation
from .changes import Effect
from .renames import Named, rename_effect


def is_alike(old: FieldDef, new: FieldDef) -> bool:
    """Whether one could be the other under a new name."""
    if old.kind != new.kind or old.repeated != new.repeated:
        return False
    if isinstance(old.type, ClassDef) and isinstance(new.type, ClassDef):
        return have_alike_content(old.type, new.type)
    if isinstance(old.type, ClassDef) or isinstance(new.type, ClassDef):
        return False
    if old.type.enum and new.type.enum:
        before, after = ({m.value for m in enum.members} for enum in (old.type.enum, new.type.enum))
        return not before.isdisjoint(after)
    return old.type.kind == new.type.kind


def have_alike_content(old: ClassDef, new: ClassDef) -> bool:
    before, after = ({own.xml.local for own in cls.fields} for cls in (old, new))
    is_same_type = old.type_name is not None and old.type_name == new.type_name
    return is_same_type or 2 * len(before & after) >= max(len(before), len(after))


def presence_effect(added: FieldDef | None) -> Effect:
    if added is None:
        return Effect("field is removed", True, True)
    what = f"{'required' if added.required else 'optional'} field is added: {annotation(added)}"
    return Effect(what, added.required, added.required)


def kind_effect(old: FieldDef, new: FieldDef) -> Effect:
    """For a value that becomes an object, or the reverse."""
    return Effect(f"type {annotation(old)} becomes {annotation(new)}", not _wraps(old, new), True)


def declaration_effects(old: FieldDef, new: FieldDef) -> Iterator[Effect]:
    keeps_name = old.name in (new.name, new.alias)
    if old.xml.local != new.xml.local:
        what = f"{old.kind} {old.xml.local} becomes {new.xml.local}"
        what = what if keeps_name else f"{what} ({new.name})"
        named = Named(new.xml.local, was=new.was)
        yield rename_effect(what, old.xml.local, named, breaks_code=not keeps_name)
    elif not keeps_name:
        yield Effect(f"renamed: field {old.name} becomes {new.name}", breaks_code=True)
    elif old.alias and old.alias not in (new.name, new.alias):
        yield Effect(f"the alias {old.alias} is removed", breaks_code=True)
    if (old.low, old.high) != (new.low, new.high):
        narrower = new.low > old.low or new.high < old.high
        # An optional field that was required may be None; a list is a list either way.
        retyped = old.repeated != new.repeated or (
            old.required != new.required and not new.repeated
        )
        retyped = retyped or (new.required and not old.required)
        yield Effect(f"{_occurs(old)} becomes {_occurs(new)}", narrower, retyped)
    if old.nillable != new.nillable:
        yield Effect(f"nil is {'now' if new.nillable else 'no longer'} allowed", old.nillable, True)
    if (old.default, old.fixed) != (new.default, new.fixed):
        before, after = (
            f"{'fixed value' if f.fixed else 'default'} {f.default!r}" for f in (old, new)
        )
        changes_meaning = old.default is not None and old.default != new.default and not old.fixed
        yield Effect(f"{before} becomes {after}", new.fixed or changes_meaning)


def _occurs(own: FieldDef) -> str:
    if not own.repeated:
        return "required" if own.required else "optional"
    return f"a list of {own.low} {'or more' if own.high == UNBOUNDED else f'to {own.high}'}"


def _wraps(old: FieldDef, new: FieldDef) -> bool:
    """Whether a value only gained optional attributes."""
    if not isinstance(new.type, ClassDef) or new.type.text is None:
        return False
    return new.type.text.type == old.type and not any(own.required for own in new.type.attributes)
