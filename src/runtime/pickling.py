"""What lets the pickles of earlier releases open after a class has grown or moved."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import MISSING, fields
from importlib import import_module
from typing import Any, TypeVar

T = TypeVar("T", bound=type)


def opens_old_pickles(cls: T) -> T:
    """For a dataclass: fields that a pickle lacks get their defaults.

    A frozen class with slots is pickled by position, so its new fields must go last. Where a
    default will not do, its method `_complete_old_pickle` gets the names of the missing fields.
    """
    setattr(cls, "__setstate__", restore_fields)  # noqa: B010 -- type checkers know no such method
    return cls


def restore_fields(instance: Any, state: Any) -> None:
    """Fill a dataclass from the state that pickle stored, and from defaults where that ends."""
    declared = fields(instance)
    if isinstance(state, list):
        stored = {field.name: value for field, value in zip(declared, state, strict=False)}
    elif isinstance(state, tuple):
        attributes, slots = state
        stored = {**(attributes or {}), **slots}
    else:
        stored = dict(state)
    missing = [field for field in declared if field.name not in stored]
    for field in missing:
        if field.default is not MISSING:
            stored[field.name] = field.default
        elif field.default_factory is not MISSING:
            stored[field.name] = field.default_factory()
    for name, value in stored.items():
        object.__setattr__(instance, name, value)
    if missing and hasattr(instance, "_complete_old_pickle"):
        instance._complete_old_pickle({field.name for field in missing})


def classes_moved_to(module: str, *homes: str) -> Callable[[str], object]:
    """A `__getattr__` for `module`, which finds its former classes where they are now."""

    def find_class(name: str) -> object:
        # Other names may be those of submodules that the import system is looking for.
        if name.lstrip("_")[:1].isupper():
            for home in homes:
                if cls := getattr(import_module(home, module), name, None):
                    return cls
        raise AttributeError(f"module {module!r} has no attribute {name!r}")

    return find_class
