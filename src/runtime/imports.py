"""Imports that wait until they are needed, so that reading a file stays light."""

from __future__ import annotations

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec

from .errors import MissingExtraError

_PLUMBING = ("annotations", "TYPE_CHECKING")


def require_extra(module: str, extra: str, purpose: str) -> None:
    """Say what to install if an optional package is missing."""
    try:
        is_installed = find_spec(module) is not None
    except ValueError:
        is_installed = False
    if not is_installed:
        raise MissingExtraError(
            f"{purpose} needs {module}: install the extra chemschema[{extra}],"
            f' with pip install ".[{extra}]" in a clone'
        )


def lazy_exports(
    module_name: str, source: str
) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """A module's `__getattr__` and `__dir__`, which add the `__all__` of `source` on first use."""
    module = sys.modules[module_name]

    def public_names() -> list[str]:
        own = [
            name
            for name, value in vars(module).items()
            if not name.startswith("_") and value is not lazy_exports and name not in _PLUMBING
        ]
        return sorted({*own, *import_module(source, module.__package__).__all__})

    def get(name: str) -> object:
        if name == "__all__":
            return public_names()
        if not name.startswith("_"):
            home = import_module(source, module.__package__)
            if name in home.__all__:
                return getattr(home, name)
        raise AttributeError(f"module {module_name!r} has no attribute {name!r}")

    return get, public_names
