"""Repeated sequences, whose members belong together."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ..definitions import ClassDef, GroupDef, Package, Particle
from .occurrences import field_bounds


def find_groups(package: Package) -> None:
    """Needs the names of the classes and the fields."""
    for cls in package.classes:
        for particle in _outermost_repeated(cls.own_content) if cls.own_content else ():
            body = replace(particle, low=1, high=1)
            if _is_record(cls, body):
                cls.groups.append(_group(cls, body))


def _outermost_repeated(particle: Particle) -> Iterator[Particle]:
    if particle.high > 1:
        yield particle
    else:
        for part in particle.parts:
            yield from _outermost_repeated(part)


def _is_record(cls: ClassDef, body: Particle) -> bool:
    """Whether fields can say all about one repetition, and no child of theirs stands elsewhere."""
    parts, fields = list(body.walk()), field_bounds(body)
    uses = sum(part.field in fields for part in cls.content.walk())
    return (
        any(part.kind == "sequence" and len(part.parts) > 1 for part in parts)
        and len(fields) > 1
        and uses == len(fields)
        # None could not tell nil from absent.
        and not any(own.nillable and fields[own] == (0, 1) for own in fields)
        and not any(part.kind == "any" for part in parts)
        and not any(part.high > 1 and len(part.fields()) > 1 for part in parts)
    )


def _group(cls: ClassDef, body: Particle) -> GroupDef:
    members = [replace(own, low=low, high=high) for own, (low, high) in field_bounds(body).items()]
    return GroupDef(
        hints=[f"{cls.name}Group", members[0].name],
        namespace=cls.namespace,
        anonymous=True,
        file=cls.file,
        line=cls.line,
        key=f"group {len(cls.groups) + 1} of {cls.key}",
        body=body,
        members=members,
    )
