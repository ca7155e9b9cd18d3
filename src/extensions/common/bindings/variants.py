"""What a format says of the ways in which a user's schema of it may differ."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from ....runtime.binding import Binding
from ....runtime.node import Node

Conversion = Callable[[Any], None]
"""Brings the view of a copy to the format's units, in place."""


@dataclass(frozen=True)
class Variants:
    former_names: Mapping[str, tuple[str, ...]] = field(default_factory=dict[str, tuple[str, ...]])
    """What the format's own earlier schemas call an element."""
    earlier_only: Collection[str] = ()
    """Elements and values that only those have. They replace nothing."""
    later_only: Collection[str] = ()
    """Values of the bundled schema that an official one lacks. Nothing replaces them."""
    conversion_for: Callable[[Node], Conversion | None] = lambda _: None
    """For a view: how to convert its numbers, if they are in a unit that replaced the format's."""


@cache
def variants_of(bundled: Binding) -> Variants:
    """Those in the format's room `variants`, which only a user's classes ever load."""
    extensions = __name__.removesuffix(".common.bindings.variants")
    folder = f"{extensions}.{bundled.package.rpartition('.')[2]}"
    if find_spec(folder) is None or find_spec(f"{folder}.variants") is None:
        return Variants()
    variants: Variants = import_module(f"{folder}.variants").VARIANTS
    return variants
