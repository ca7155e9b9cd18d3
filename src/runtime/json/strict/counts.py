"""How many of each child a content model allows, and which go together, without their order."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...children.content import ANY
from ...children.particles import Particle, names_in
from ...model import Field, Model
from ..keys import key_of
from .values import Json

_MOST_OPTIONS = 64
"""Past this, a group's options are merged into one that allows them all."""


class Span(NamedTuple):
    least: int = 0
    most: float = 0


Option = dict[str, Span]
"""One way to fill a group: the counts by field name. Fields that it lacks must be absent."""


class Counts:
    def __init__(self, model: Model) -> None:
        self._model = model
        whole = [Particle(model.content.branches)] if model.content else []
        self._groups = [_sequence(group) for group in _independent(_flattened(whole))]
        self._spans = {name: span for g in self._groups for name, span in _widest(g).items()}

    def limits(self, field: Field) -> Json:
        """For the list of a repeated field."""
        span = self._spans.get(field.name, Span(int(field.required), math.inf))
        return _item_limits(span, Span(0, math.inf))

    def choices(self) -> list[Json]:
        """What the fields must meet together."""
        groups = ([self._described(option) for option in options] for options in self._groups)
        return [{"anyOf": options} for options in groups if len(options) > 1 and all(options)]

    def _described(self, option: Option) -> Json:
        """Only what goes beyond each field's own limits."""
        required: list[str] = []
        properties: dict[str, Json | bool] = {}
        for name, span in option.items():
            field, key = self._model.children[name], key_of(self._model)[name]
            # A nil that is not required is None, and so has no key.
            if span.least and not field.required and (field.repeated or not field.nillable):
                required.append(key)
            if field.repeated and (limits := _item_limits(span, self._spans[name])):
                properties[key] = limits
            elif not field.repeated and not span.most:
                properties[key] = False
        schema = {"required": required, "properties": properties}
        return {keyword: held for keyword, held in schema.items() if held}


def _item_limits(span: Span, usual: Span) -> Json:
    limits: Json = {"minItems": span.least} if span.least > usual.least else {}
    return {**limits, "maxItems": int(span.most)} if span.most < usual.most else limits


def _flattened(sequence: Iterable[Particle]) -> Iterator[Particle]:
    for particle in sequence:
        body, low, high = particle
        if not isinstance(body, str) and len(body) == 1 and high == 1 and _is_sure(body[0], low):
            yield from _flattened(body[0])
        else:
            yield particle


def _is_sure(sequence: tuple[Particle, ...], low: int) -> bool:
    """Whether leaving a sequence out allows nothing that its own members do not."""
    return low == 1 or all(member.low == 0 for member in sequence)


def _independent(sequence: Iterable[Particle]) -> list[list[Particle]]:
    """The particles in groups that have no field in common."""
    groups: list[list[Particle]] = []
    for particle in sequence:
        names = set(names_in((particle,))) - {ANY}
        sharing = [group for group in groups if names.intersection(names_in(tuple(group)))]
        groups = [group for group in groups if group not in sharing]
        groups.append([*(member for group in sharing for member in group), particle])
    return groups


def _sequence(sequence: Iterable[Particle]) -> list[Option]:
    options: list[Option] = [{}]
    for particle in sequence:
        options = _fewest([_added(a, b) for a in options for b in _options(particle)])
    return options


def _options(particle: Particle) -> list[Option]:
    body, low, high = particle
    if body == ANY:
        return [{}]
    if isinstance(body, str):
        return [{body: Span(low, math.inf if high < 0 else high)}]
    once = [option for branch in body for option in _sequence(branch)]
    if high != 1:
        # One repetition is this option, and the others may be any.
        more = Span(max(low - 1, 0), math.inf if high < 0 else high - 1)
        others = {
            name: Span(span.least * more.least, span.most * more.most)
            for name, span in _widest(once).items()
        }
        once = [_added(option, others) for option in once]
    return _fewest(once if low else [{}, *once])


def _added(a: Option, b: Option) -> Option:
    pairs = {name: (a.get(name, Span()), b.get(name, Span())) for name in {**a, **b}}
    return {name: Span(x.least + y.least, x.most + y.most) for name, (x, y) in pairs.items()}


def _widest(options: list[Option]) -> Option:
    widest: Option = {}
    for name in dict.fromkeys(name for option in options for name in option):
        spans = [option.get(name, Span()) for option in options]
        widest[name] = Span(min(span.least for span in spans), max(span.most for span in spans))
    return widest


def _fewest(options: list[Option]) -> list[Option]:
    """Each with all the names, and without those that another one covers."""
    widest = _widest(options)
    if len(options) > _MOST_OPTIONS:
        return [widest]
    kept: list[Option] = []
    for option in ({name: each.get(name, Span()) for name in widest} for each in options):
        if not any(_covers(other, option) for other in kept):
            kept = [*(other for other in kept if not _covers(option, other)), option]
    return kept


def _covers(wide: Option, narrow: Option) -> bool:
    return all(
        wide[name].least <= span.least and span.most <= wide[name].most
        for name, span in narrow.items()
    )
