"""Changes in the sequences of children that a class accepts."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from chemschema.runtime.children.content import ContentModel

from ..definitions import ClassDef, FieldDef, Particle
from ..emit.binding import content_expression
from .changes import Effect


def order_effect(
    old: ClassDef, new: ClassDef, renamed: Mapping[str, str], *, may_widen: bool
) -> Effect | None:
    """`renamed` gives the old name of each child that has a new one."""
    free = [any(part.kind == "all" for part in cls.content.walk()) for cls in (old, new)]
    if any(free):
        if free[0] == free[1] or len(old.children) < 2:
            return None
        return Effect(
            f"children may {'now' if free[1] else 'no longer'} come in any order", free[0]
        )

    def label(own: FieldDef) -> str:
        return renamed.get(own.xml.local, own.xml.local) or "*"

    labels = list(dict.fromkeys(map(label, old.children + new.children)))

    def numbered(particle: Particle) -> Particle:
        own = particle.field
        own = own and replace(own, name=str(labels.index(label(own))))
        return replace(particle, field=own, parts=tuple(map(numbered, particle.parts)))

    def spelled(names: list[str]) -> str:
        return " ".join(labels[int(name)] if name.isdigit() else name for name in names)

    before, after = (ContentModel(content_expression(numbered(cls.content))) for cls in (old, new))
    if (lost := before.example_not_in(after)) is not None:
        return Effect(f"the children [{spelled(lost)}] are no longer accepted", True)
    if may_widen and (gained := after.example_not_in(before)) is not None:
        return Effect(f"the children [{spelled(gained)}] are now accepted")
    return None
