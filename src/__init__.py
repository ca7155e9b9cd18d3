"""Typed bindings for ThermoML, VAMDC-XSAMS, ReSpecTh RKD and Chemkin thermo files.

The functions here take every format. `from chemschema import thermoml, xsams, rkd, chemkin`
gives each format's classes and extensions.
"""

from typing import TYPE_CHECKING as _TYPE_CHECKING

from ._documents import dumps, json_schema, read, table, to_json, validate, write
from ._formats import format_loader as _format_loader
from ._moved import keep_moved_modules_importable as _keep_moved_modules_importable
from .extensions.common.bindings import SchemaMismatchError
from .extensions.format import OptionError
from .extensions.units import UnitError
from .runtime import documents as _runtime
from .runtime.access import (
    Child,
    all_text,
    content,
    other_attributes,
    set_content,
    set_other_attributes,
)
from .runtime.children.layout import children, set_child_order, unknown_elements
from .runtime.errors import (
    ChemSchemaError,
    DocumentWarning,
    InvalidDocumentError,
    MissingExtraError,
    ReadError,
    UnknownFormatError,
    WriteError,
)
from .runtime.extras import Markup
from .runtime.names import QName
from .runtime.node import Node
from .runtime.problems import Problem
from .runtime.valid import Valid

if _TYPE_CHECKING:
    from . import batch
    from ._document_types import Document
    from ._plot import plot
    from ._quantities import quantity
    from ._selection.conditions import Selection
    from ._selection.rows import select
else:
    # These load more than reading a file needs.
    _LOADED_ON_USE = {
        "Document": "._document_types",
        "Selection": "._selection.conditions",
        "plot": "._plot",
        "quantity": "._quantities",
        "select": "._selection.rows",
    }

    def __getattr__(name: str) -> object:
        from importlib import import_module

        if name == "batch":
            return import_module(".batch", __name__)
        if name in _LOADED_ON_USE:
            return getattr(import_module(_LOADED_ON_USE[name], __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


# The runtime knows no format, yet the `read` of a user's package must read theirs as we do.
_runtime.format_loader = _format_loader
_keep_moved_modules_importable()

__version__ = "0.1.0"

__all__ = [
    "ChemSchemaError",
    "Child",
    "Document",
    "DocumentWarning",
    "InvalidDocumentError",
    "Markup",
    "MissingExtraError",
    "Node",
    "OptionError",
    "Problem",
    "QName",
    "ReadError",
    "SchemaMismatchError",
    "Selection",
    "UnitError",
    "UnknownFormatError",
    "Valid",
    "WriteError",
    "all_text",
    "batch",
    "children",
    "content",
    "dumps",
    "json_schema",
    "other_attributes",
    "plot",
    "quantity",
    "read",
    "select",
    "set_child_order",
    "set_content",
    "set_other_attributes",
    "table",
    "to_json",
    "unknown_elements",
    "validate",
    "write",
]
