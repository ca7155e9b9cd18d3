"""How one format uses another without importing it: the registry supplies the look-up."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .format import Format

_look_up: Callable[[str], Format[Any]]


def supply_formats(look_up: Callable[[str], Format[Any]]) -> None:
    """The registry calls this when `chemschema` is imported."""
    global _look_up
    _look_up = look_up


def other_format(name: str) -> Format[Any]:
    return _look_up(name)
