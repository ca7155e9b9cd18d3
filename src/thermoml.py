"""ThermoML: thermophysical and thermochemical data. The generated classes and the extensions."""

from __future__ import annotations

import collections.abc as _abc
import typing as _typing

from . import _documents, _formats, _packages
from .generated.thermoml.classes import *  # noqa: F403
from .generated.thermoml.classes import DataReport as DataReport
from .runtime import files as _files
from .runtime import node as _node
from .runtime import problems as _problems
from .runtime import source as _source
from .runtime.imports import lazy_exports

if _typing.TYPE_CHECKING:
    from .extensions.thermoml.public import *  # noqa: F403
else:
    # The extensions need numpy, which reading does not.
    __getattr__, __dir__ = lazy_exports(__name__, ".extensions.thermoml.public")

_N = _typing.TypeVar("_N", bound=_node.Node)


@_typing.overload
def read(
    source: _source.SourceLike, strict: bool = False, *, bindings: None = None
) -> DataReport: ...
@_typing.overload
def read(
    source: _source.SourceLike, strict: bool = False, *, bindings: _packages.Packages
) -> _typing.Any: ...
def read(
    source: _source.SourceLike, strict: bool = False, *, bindings: _packages.Packages = None
) -> _typing.Any:
    """Read a file that must be ThermoML, as `chemschema.read` does.

    Args:
        source: A path, bytes or a binary file, as XML or JSON.
        strict: Whether to validate in full and raise, in place of one warning.
        bindings: Packages that you generated, to read with in place of the bundled classes.

    Example:
        >>> thermoml.read("examples/thermoml-density.xml").compound[0].s_common_name
        ['ethanol']
    """
    return _documents.read_as("thermoml", source, strict=strict, bindings=bindings)


def iter_read(source: _source.SourceLike, cls: type[_N]) -> _abc.Iterator[_N]:
    """Yield the objects of one class from a ThermoML file of any size, in the file's order.

    Problems give one `DocumentWarning`, at the latest when the iteration ends.

    Args:
        source: A path, bytes or a binary file; compressed or not.
        cls: A class of this module, or of a package that you generated for the format.

    Example:
        >>> path = "examples/thermoml-density.xml"
        >>> [each.s_common_name[0] for each in thermoml.iter_read(path, thermoml.Compound)]
        ['ethanol', 'water']
    """
    return _formats.iter_read_as("thermoml", source, cls)


def dumps(doc: _node.Node, *, reformat: bool = False, name: str | None = None) -> bytes:
    """Return a document or a part as bytes, as `chemschema.dumps` does. It must be ThermoML.

    Example:
        >>> doc = thermoml.read("examples/thermoml-density.xml")
        >>> thermoml.read(thermoml.dumps(doc)) == doc
        True
    """
    return _documents.dumps(_documents.checked_as("thermoml", doc), reformat=reformat, name=name)


def write(
    doc: _node.Node, path: _files.Target, strict: bool = False, *, reformat: bool = False
) -> None:
    """Validate a document and write it, as `chemschema.write` does. It must be ThermoML.

    Example:
        >>> thermoml.write(thermoml.read("examples/thermoml-density.xml"), "copy.xml")
    """
    _documents.write(_documents.checked_as("thermoml", doc), path, strict, reformat=reformat)


def validate(
    source_or_doc: _source.SourceLike | _node.Node, *, bindings: _packages.Packages = None
) -> list[_problems.Problem]:
    """List every problem, as `chemschema.validate` does. Another format is an error.

    Example:
        >>> thermoml.validate("examples/thermoml-density.xml")
        []
    """
    return _documents.validate_as("thermoml", source_or_doc, bindings=bindings)
