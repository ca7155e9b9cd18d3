"""Chemkin thermo files: NASA polynomials. The generated models and the extensions."""

from __future__ import annotations

import typing as _typing

from . import _documents
from .generated.chemkin import DefaultTemperatures as DefaultTemperatures
from .generated.chemkin import Element as Element
from .generated.chemkin import Nasa9Details as Nasa9Details
from .generated.chemkin import Section as Section
from .generated.chemkin import Species as Species
from .generated.chemkin import ThermoDocument as ThermoDocument
from .runtime import files as _files
from .runtime import problems as _problems
from .runtime import source as _source
from .runtime.imports import lazy_exports

if _typing.TYPE_CHECKING:
    from .extensions.chemkin.public import *  # noqa: F403
else:
    # The extensions need numpy, which reading does not.
    __getattr__, __dir__ = lazy_exports(__name__, ".extensions.chemkin.public")


def read(source: _source.SourceLike, strict: bool = False) -> ThermoDocument:
    """Read a Chemkin thermo file or mechanism, as `chemschema.read` does.

    Args:
        source: A path, bytes or a binary file.
        strict: Whether to validate in full, and raise where reading would warn.

    Example:
        >>> len(chemkin.read("examples/chemkin-thermo.dat").species)
        7
    """
    return _typing.cast("ThermoDocument", _documents.read_as("chemkin", source, strict=strict))


def dumps(doc: ThermoDocument) -> bytes:
    """Return a document as bytes, as `chemschema.dumps` does. It must be Chemkin.

    Example:
        >>> doc = chemkin.read("examples/chemkin-thermo.dat")
        >>> chemkin.read(chemkin.dumps(doc)) == doc
        True
    """
    return _documents.dumps(_documents.checked_as("chemkin", doc))


def write(doc: ThermoDocument, path: _files.Target, strict: bool = False) -> None:
    """Validate a document and write it, as `chemschema.write` does. It must be Chemkin.

    Example:
        >>> chemkin.write(chemkin.read("examples/chemkin-thermo.dat"), "copy.dat")
    """
    _documents.write(_documents.checked_as("chemkin", doc), path, strict)


def validate(source_or_doc: _source.SourceLike | ThermoDocument) -> list[_problems.Problem]:
    """List every problem, as `chemschema.validate` does. Another format is an error.

    Example:
        >>> chemkin.validate("examples/chemkin-thermo.dat")
        []
    """
    return _documents.validate_as("chemkin", source_or_doc)
