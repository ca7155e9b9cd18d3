"""pydantic's `include` and `exclude`, applied to the JSON of an object."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from ..binding import Binding
from ..node import Node
from .keys import EXTRAS_KEY, keys

Data = dict[str, Any]
Choice = Any
"""None for no choice, True for all, or what is chosen within each field, key or position."""


def filtered(binding: Binding, item: Node, data: Data, include: Choice, exclude: Choice) -> Data:
    """A field goes by its Python name or by its key. What `xml_extras` hold of it goes with it."""
    fields = keys(binding.model_of(type(item)))
    kept: Data = {}
    kept_positions: dict[str, list[int]] = {}
    for key, value in data.items():
        field = fields.get(key)
        # A key may be the Python name of another field, which then has the say.
        is_taken = any(other.name == key for other in fields.values())
        names = [key] if field is None else [field.name] if is_taken else [field.name, key]
        if (inner := _within(include, exclude, names)) is None:
            continue
        held = getattr(item, field.name) if field else None
        kept[key] = _filtered_value(binding, held, value, *inner)
        if field and field.repeated and isinstance(value, list):
            kept_positions[key] = list(_positions(len(value), *inner))
    if extras := kept.get(EXTRAS_KEY):
        kept[EXTRAS_KEY] = _extras_of_kept(extras, data.keys() - kept.keys(), kept_positions)
    return kept


def _filtered_value(
    binding: Binding, held: Any, value: Any, include: Choice, exclude: Choice
) -> Any:
    if include is None and exclude is None:
        return value
    if isinstance(held, Node):
        return filtered(binding, held, value, include, exclude)
    if isinstance(value, list):
        return [
            _filtered_value(binding, None if held is None else held[at], value[at], *inner)
            for at, inner in _positions(len(value), include, exclude).items()
        ]
    if isinstance(value, dict):
        choices = {key: _within(include, exclude, [key]) for key in value}
        return {
            key: _filtered_value(binding, None, value[key], *inner)
            for key, inner in choices.items()
            if inner is not None
        }
    return value


def _positions(count: int, include: Choice, exclude: Choice) -> dict[int, tuple[Choice, Choice]]:
    choices = {at: _within(include, exclude, [at, at - count]) for at in range(count)}
    return {at: inner for at, inner in choices.items() if inner is not None}


def _within(
    include: Choice, exclude: Choice, names: Sequence[int | str]
) -> tuple[Choice, Choice] | None:
    """The choices within a member that goes by these names; None if it is left out."""
    included, excluded = _chosen(include, names), _chosen(exclude, names)
    if excluded is True or (include is not None and included is None):
        return None
    return None if included is True else included, excluded


def _chosen(choice: Choice, names: Sequence[int | str]) -> Choice:
    by_name = _by_name(choice or ())
    chosen = None
    for name in (*names, "__all__"):
        chosen = _joined(chosen, by_name.get(name))
    return chosen


def _joined(first: Choice, second: Choice) -> Choice:
    """As in pydantic, where the two disagree the more particular `first` counts."""
    if first is None or second is None:
        return second if first is None else first
    if first is True or second is True:
        return first
    a, b = _by_name(first), _by_name(second)
    return {name: _joined(a.get(name), b.get(name)) for name in {*a, *b}}


def _by_name(choice: Choice) -> dict[int | str, Choice]:
    if not isinstance(choice, Mapping):
        return dict.fromkeys(choice, True)
    chosen = ((name, inner) for name, inner in choice.items() if inner is not False)
    return {name: True if inner is ... else inner for name, inner in chosen}


def _extras_of_kept(extras: Data, dropped: set[str], positions: dict[str, list[int]]) -> Data:
    seen: Counter[str] = Counter()
    kept_positions = {key: set(kept) for key, kept in positions.items()}

    def is_kept(entry: Any) -> bool:
        key = entry if isinstance(entry, str) else entry.get("child")
        if key in kept_positions:
            seen[key] += 1
            return seen[key] - 1 in kept_positions[key]
        return key not in dropped

    spellings = {k: v for k, v in extras.get("spellings", {}).items() if k not in dropped}
    layout = [entry for entry in extras.get("layout", ()) if is_kept(entry)]
    members = {**extras, "spellings": spellings, "layout": layout}
    return {name: member for name, member in members.items() if member}
