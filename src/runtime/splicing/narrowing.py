"""The smallest element that holds all edits. Nothing outside it needs to be matched or found."""

from __future__ import annotations

from typing import NamedTuple

from ..binding import Binding
from ..children.layout import current_layout
from ..extras import Slot
from ..model import Field
from ..node import Node
from .comparing import Comparer
from .locating import Locator
from .parts import Part
from .spacing import Place, first_line_end, pad_of

_STEP = "  "


class Edited(NamedTuple):
    old: Part
    new: Part
    place: Place


def narrowed(
    binding: Binding, comparer: Comparer, locator: Locator, old: Node, new: Node
) -> Edited:
    """From the roots down, as long as one child is all that differs."""
    text, start = locator.text, locator.root.start
    line_end = first_line_end(text[start : start + 10_000]) or first_line_end(text)
    place = Place(pad_of(text[:start]) or line_end, _STEP, line_end or "\n")
    edited = Edited(_root_part(binding, old), _root_part(binding, new), place)
    # An entity may hold children that the text does not show.
    may_narrow = binding.root_name(old) == binding.root_name(new) and not locator.has_dtd
    while may_narrow and (difference := comparer.only_difference(old, new)):
        field, before, after = difference
        layout = current_layout(old, binding.model_of(type(old)))
        if str in map(type, layout):
            break
        at = next(at for at, e in enumerate(layout) if isinstance(e, Slot) and e.value is before)
        part = Part(Slot(field.name, before), field, edited.old, at)
        place = edited.place.inside(locator.find(part))
        edited = Edited(part, Part(Slot(field.name, after), field, None, at), place)
        old, new = before, after
    return edited


def _root_part(binding: Binding, document: Node) -> Part:
    field = Field("", "element", binding.root_name(document), binding.declared_class(document))
    return Part(Slot("", document), field, None, 0)
