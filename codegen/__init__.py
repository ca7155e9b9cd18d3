"""Generates typed Python bindings from an XSD or a JSON Schema. It knows no format."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .migration import MigratedFile, migrate

__all__ = ["MigratedFile", "migrate"]


def __getattr__(name: str) -> object:
    """They need the extra `codegen`, without which the command must still be able to say so."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from chemschema.runtime.imports import require_extra

    require_extra("xsdata", "codegen", name)
    from . import migration

    return getattr(migration, name)
