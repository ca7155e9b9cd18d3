"""An object's children in document order: the recorded layout, brought up to date with edits."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from operator import is_
from typing import cast

from ..arrays import array_as_list
from ..binding import binding_of
from ..errors import ChemSchemaError
from ..extras import XSI_NIL, Entry, Extras, Markup, Slot
from ..model import Field, Model
from ..node import Node, field_names
from .content import ANY, ContentModel
from .sequences import equal_pairs, in_place


class FieldTypeError(TypeError):
    """A repeated field holds something other than a list."""

    def __init__(self, field: Field, value: object) -> None:
        super().__init__(f"expected a list, not {type(value).__name__}")
        self.field = field


def current_layout(item: Node, model: Model) -> list[Entry]:
    """Everything that goes between an object's tags, in order."""
    recorded = item.xml_extras.layout if item.xml_extras else None
    values = {name: _values(item, field) for name, field in model.children.items()}
    if recorded is None and item.xml_extras and item.xml_extras.is_nil:
        recorded = []
    if recorded is None:
        return _default_layout(model, values)
    slots: dict[str, list[Slot]] = {name: [] for name in values}
    for entry in recorded:
        if isinstance(entry, Slot) and entry.field in slots:
            slots[entry.field].append(entry)
    if all(_holds(old, values[name]) for name, old in slots.items()):
        return [e for e in recorded if not isinstance(e, Slot) or e.field in slots]

    successors: dict[int, list[Slot]] = {}
    unplaced: list[list[Slot]] = []
    for name, old in slots.items():
        if not old:
            if values[name] and getattr(item, name) is not None:
                unplaced.append([Slot(name, value) for value in values[name]])
        elif not values[name] and old[0].value is None and not model.children[name].repeated:
            successors[id(old[0])] = [old[0]]
        else:
            grouped = model.content and any(name in g for g in model.content.repeated_sequences)
            keeps_places = bool(grouped or model.mixed or model.any_element)
            successors.update(_match(old, values[name], keeps_places=keeps_places))
    layout: list[Entry] = []
    for entry in recorded:
        layout += successors.get(id(entry), []) if isinstance(entry, Slot) else [entry]
    for fresh in unplaced:
        position = _place_for(fresh, layout, model)
        layout[position:position] = fresh
    return _with_remarks_in_line(_in_best_order(model, recorded, layout, slots))


def _with_remarks_in_line(layout: list[Entry]) -> list[Entry]:
    """Put each comment that ended a child's line behind that child again."""
    wanted = {id(entry.remark) for entry in layout if isinstance(entry, Slot) and entry.remark}
    remarks = wanted.intersection(map(id, layout))
    result: list[Entry] = []
    for entry in layout:
        if id(entry) not in remarks:
            result.append(entry)
        if isinstance(entry, Slot) and entry.remark and id(entry.remark) in remarks:
            result.append(entry.remark)
    return result


def current_attributes(item: Node, model: Model, extras: Extras) -> Mapping[str, str]:
    """An object's unknown attributes, with xsi:nil as edits to its content have left it."""
    text = model.text
    spelling = extras.spellings.get(text.name) if text else None
    if (
        text
        and text.nillable
        and getattr(item, text.name) is None
        and not (spelling and spelling.text)
    ):
        return {**extras.attributes, XSI_NIL: "true"}
    if not extras.is_nil:
        return extras.attributes
    if text and not model.mixed:
        is_filled = spelling and spelling.value is None and getattr(item, text.name) is not None
    else:
        was_empty = not any(isinstance(entry, Slot) for entry in extras.layout or ())
        held = (array_as_list(getattr(item, name)) for name in model.children)
        is_filled = was_empty and any(value not in (None, []) for value in held)
    if is_filled:
        return {key: value for key, value in extras.attributes.items() if key != XSI_NIL}
    return extras.attributes


def children(item: Node) -> Iterator[tuple[str, object]]:
    """An object's child elements as (field name, value), in document order.

    Args:
        item: An object of a generated class.

    Example:
        >>> list(chemschema.children(chemschema.read("examples/thermoml-density.xml").version))
        [('n_version_major', 4), ('n_version_minor', 0)]
    """
    layout = checked_layout(item, model_of(item))
    return ((entry.field, entry.value) for entry in layout if isinstance(entry, Slot))


def set_child_order(item: Node, names: Iterable[str]) -> None:
    """Set the order in which child elements of different fields are written.

    Args:
        item: An object of a generated class.
        names: The field of each child, in the order wanted.

    Example:
        >>> parameter = thermoml.EqParameter(
        ...     s_eq_par_symbol=["A", "B"], n_eq_par_index=[1], n_eq_par_value=5, n_eq_par_digits=1
        ... )
        >>> symbol, index = "s_eq_par_symbol", "n_eq_par_index"
        >>> order = [symbol, symbol, index, "n_eq_par_value", "n_eq_par_digits"]
        >>> chemschema.set_child_order(parameter, order)
        >>> [value for _, value in chemschema.children(parameter)]
        ['A', 'B', 1, 5, 1]
    """
    layout = checked_layout(item, model_of(item))
    if isinstance(names, str) or not isinstance(names, Iterable):
        raise ChemSchemaError(f"expected a list of field names, not {type(names).__name__}")
    order = list(names)
    slots = [entry for entry in layout if isinstance(entry, Slot)]
    if sorted(map(str, order)) != sorted(slot.field for slot in slots):
        held = [slot.field for slot in slots]
        raise ChemSchemaError(f"the order must name each child once; the children are {held}")
    item.xml_extras = item.xml_extras or Extras()
    item.xml_extras.layout = _dealt(layout, order)


def unknown_elements(item: Node) -> list[str]:
    """The XML of an object's child elements that no field holds.

    Args:
        item: An object of a generated class.

    Example:
        >>> chemschema.unknown_elements(chemschema.read("examples/thermoml-density.xml"))
        []
    """
    model_of(item)
    layout = (item.xml_extras.layout if item.xml_extras else None) or []
    return [entry.xml for entry in layout if isinstance(entry, Markup) and entry.is_element]


def model_of(item: object) -> Model:
    """For public functions, which may be given anything."""
    if not isinstance(item, Node):
        raise ChemSchemaError(f"expected an object of a generated class, not {type(item).__name__}")
    return binding_of(type(item)).model_of(type(item))


def checked_layout(item: Node, model: Model) -> list[Entry]:
    try:
        return current_layout(item, model)
    except FieldTypeError as error:
        raise ChemSchemaError(f"{type(item).__name__}.{error.field.name}: {error}") from None


def _values(item: Node, field: Field) -> list[object]:
    value = getattr(item, field.name)
    if value is None:
        return [None] if field.nillable and field.occurs == "1" else []
    if not field.repeated:
        return [value]
    value = array_as_list(value)
    if not isinstance(value, list | tuple):
        raise FieldTypeError(field, value)
    return list(cast("list[object]", value))


def _holds(slots: list[Slot], values: list[object]) -> bool:
    return len(slots) == len(values) and all(map(is_, [slot.value for slot in slots], values))


def _default_layout(model: Model, values: dict[str, list[object]]) -> list[Entry]:
    queues = {name: iter(held) for name, held in values.items()}
    order = model.default_order({name: len(held) for name, held in values.items()})
    layout: list[Entry] = [Slot(name, next(queues[name])) for name in order]
    # None also stands for nil where only a branch of the content model requires the child.
    for gap in model.content.mend(order)[0][::-1] if model.has_nillable and model.content else ():
        if all(name != ANY and model.children[name].nillable for name in gap.names):
            layout[gap.position : gap.position] = [
                Slot(name, None) for name in gap.names if not model.children[name].repeated
            ]
    return layout


def _match(old: list[Slot], values: list[object], *, keeps_places: bool) -> dict[int, list[Slot]]:
    """What now stands in the place of each recorded slot of a field, by the slot's id.

    With `keeps_places`, values that only changed order leave the pattern of children as it is.
    """
    name = old[0].field
    result: dict[int, list[Slot]] = {id(slot): [] for slot in old}
    runs = [(0, len(old), 0, len(old))]
    old_values = [slot.value for slot in old]
    originals = _originals(old_values, values)
    if not (
        keeps_places and Counter(map(_identity, old_values)) == Counter(map(_identity, originals))
    ):
        runs = _matching_runs(old_values, originals)
    slots = [Slot(name, value) for value in values]
    origins: dict[int, int] = {}
    for start, stop, new_start, new_stop in runs:
        for before, at in zip(range(start, stop), range(new_start, new_stop), strict=False):
            result[id(old[before])].append(slots[at])
            origins[at] = before
        # Values added at the very front go before the first slot, which is filled after them.
        result[id(old[max(stop - 1, 0)])] += slots[new_start + stop - start : new_stop]
    if any(slot.spelling or slot.attributes or slot.remark for slot in old):
        for at, before in _with_moves(origins, old_values, originals).items():
            slots[at].spelling, slots[at].attributes = old[before].spelling, old[before].attributes
            slots[at].remark = old[before].remark
    return result


def _with_moves(origins: dict[int, int], old: list[object], new: list[object]) -> dict[int, int]:
    """Old positions by new ones, so that a value takes along what was written on it."""
    before, after = list(map(_identity, old)), list(map(_identity, new))
    if len(old) == len(new) and not isinstance(old[0], Node):  # noqa: SIM102
        # Integers repeat so often that a few assignments may look like another order.
        if isinstance(old[0], int) or Counter(before) != Counter(after):
            return origins
    same = {at: origin for at, origin in origins.items() if before[origin] == after[at]}
    gone = sorted(set(range(len(old))).difference(same.values()))
    come = [at for at in range(len(new)) if at not in same]
    pairs = equal_pairs([before[at] for at in gone], [after[at] for at in come])
    moved = {come[at]: gone[origin] for at, origin in pairs.items()}
    taken = set(moved.values())
    return {at: origin for at, origin in origins.items() if origin not in taken} | moved


def _matching_runs(old: list[object], new: list[object]) -> list[tuple[int, int, int, int]]:
    """Objects are followed by identity. Plain values have none, so they keep their positions."""
    before, after = list(map(_identity, old)), list(map(_identity, new))
    if len(old) == len(new) and (before == after or not isinstance(old[0], Node)):
        return [(0, len(old), 0, len(new))]
    head = _common_length(before, after)
    tail = _common_length(before[head:][::-1], after[head:][::-1])
    old_end, new_end = len(old) - tail, len(new) - tail
    pairs = equal_pairs(before[head:old_end], after[head:new_end])
    origins = [pairs.get(at) for at in range(new_end - head)]
    runs = [(0, head, 0, head)]
    start = new_start = head
    for at in in_place(origins):
        stop, new_stop = head + (origins[at] or 0), head + at
        runs += (start, stop, new_start, new_stop), (stop, stop + 1, new_stop, new_stop + 1)
        start, new_start = stop + 1, new_stop + 1
    return [*runs, (start, old_end, new_start, new_end), (old_end, len(old), new_end, len(new))]


def _originals(old: list[object], new: list[object]) -> list[object]:
    """`new`, but with the old object in the place of each equal copy of one that went."""
    if not isinstance(old[0], Node):
        return new
    old_ids, new_ids = set(map(id, old)), set(map(id, new))
    gone = [value for value in old if id(value) not in new_ids]
    come = [at for at, value in enumerate(new) if id(value) not in old_ids]
    if not (gone and come) or len(gone) == len(come) == 1:
        return new
    before, after = list(map(_held, gone)), [_held(new[at]) for at in come]
    copies = {at: at for at, (a, b) in enumerate(zip(before, after, strict=False)) if a == b}
    # If most are in their places, the others were edited there, unless they only changed order.
    if len(gone) != len(come) or Counter(before) == Counter(after) or len(copies) * 2 < len(gone):
        copies = equal_pairs(before, after)
    if len(gone) == len(come) == len(copies) + 1:  # The one that is left over was edited.
        (edited,) = set(range(len(come))).difference(copies)
        (copies[edited],) = set(range(len(gone))).difference(copies.values())
    originals = list(new)
    for at, origin in copies.items():
        originals[come[at]] = gone[origin]
    return originals


def _held(value: object) -> Hashable:
    if isinstance(value, Node):
        return type(value), *[_held(getattr(value, name)) for name in field_names(type(value))]
    if isinstance(value, list):
        return tuple(map(_held, cast("list[object]", value)))
    return repr(value)


def _common_length(a: list[int | str], b: list[int | str]) -> int:
    differing = (at for at, (x, y) in enumerate(zip(a, b, strict=False)) if x != y)
    return next(differing, min(len(a), len(b)))


def _identity(value: object) -> int | str:
    return id(value) if isinstance(value, Node) else repr(value)


def child_names(model: Model, layout: list[Entry]) -> list[str]:
    """The children as the content model sees them."""
    return [
        entry.field if isinstance(entry, Slot) else ANY
        for entry in layout
        if isinstance(entry, Slot)
        or (model.any_element and isinstance(entry, Markup) and entry.is_element)
    ]


def _place_for(fresh: list[Slot], layout: list[Entry], model: Model) -> int:
    """After the last child that the schema does not put later, else before the first child.

    Where a wildcard's elements stand there, it is the side of them that the schema accepts.
    """
    rank = model.ranks[fresh[0].field]
    slots = {at: entry for at, entry in enumerate(layout) if isinstance(entry, Slot)}
    start = max(
        (at + 1 for at, slot in slots.items() if model.ranks[slot.field] <= rank), default=0
    )
    stop = next((at for at in slots if at >= start), len(layout))
    if model.any_element and model.content:
        for at in (start, stop):
            if model.content.accepts(child_names(model, [*layout[:at], *fresh, *layout[at:]])):
                return at
    return start or stop


def _in_best_order(
    model: Model, recorded: list[Entry], layout: list[Entry], old: dict[str, list[Slot]]
) -> list[Entry]:
    """The least upsetting order that is still valid, if the recorded one was."""
    content = model.content
    before, names = child_names(model, recorded), child_names(model, layout)
    if names == before or content is None:
        return layout
    extended = layout
    for group in content.repeated_sequences:
        extended = _appended_last(content, extended, {n: old[n] for n in old if n in group})
    if not content.accepts(before) or content.accepts(child_names(model, extended)):
        return extended
    if content.accepts(names):
        return layout
    order = model.default_order(Counter(names))
    return _dealt(layout, order) if content.accepts(order) else layout


def _appended_last(
    content: ContentModel, layout: list[Entry], old: dict[str, list[Slot]]
) -> list[Entry]:
    """Move what was appended to the lists of a repeated sequence behind all that was there."""
    appended: list[Slot] = []
    for name, before in old.items():
        now = [entry for entry in layout if isinstance(entry, Slot) and entry.field == name]
        if all(_identity(a.value) == _identity(b.value) for a, b in zip(before, now, strict=False)):
            appended += now[len(before) :]
    moved = set(map(id, appended))
    kept = [entry for entry in layout if id(entry) not in moved]
    ends = [at + 1 for at, e in enumerate(kept) if isinstance(e, Slot) and e.field in old]
    end = ends[-1] if ends else next((at for at, e in enumerate(layout) if id(e) in moved), 0)
    turns = _dealt([*appended], content.taking_turns([slot.field for slot in appended]))
    return [*kept[:end], *turns, *kept[end:]]


def _dealt(layout: list[Entry], order: list[str]) -> list[Entry]:
    """The slots in another order of fields; all else stays in its place."""
    slots = [entry for entry in layout if isinstance(entry, Slot)]
    queues = {name: iter([slot for slot in slots if slot.field == name]) for name in set(order)}
    dealt = (next(queues[name]) for name in order)
    return [next(dealt) if isinstance(entry, Slot) else entry for entry in layout]
