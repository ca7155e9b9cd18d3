"""VAMDC-XSAMS: atomic and molecular data. The generated classes and the extensions."""

from __future__ import annotations

import collections.abc as _abc
import typing as _typing

from . import _documents, _formats, _packages
from .generated.xsams.classes import *  # noqa: F403
from .generated.xsams.classes import XSAMSData as XSAMSData
from .runtime import files as _files
from .runtime import node as _node
from .runtime import problems as _problems
from .runtime import source as _source
from .runtime.imports import lazy_exports

if _typing.TYPE_CHECKING:
    from .extensions.xsams.public import *  # noqa: F403
else:
    # The extensions need numpy, which reading does not.
    __getattr__, __dir__ = lazy_exports(__name__, ".extensions.xsams.public")

_N = _typing.TypeVar("_N", bound=_node.Node)


@_typing.overload
def read(
    source: _source.SourceLike, strict: bool = False, *, bindings: None = None
) -> XSAMSData: ...
@_typing.overload
def read(
    source: _source.SourceLike, strict: bool = False, *, bindings: _packages.Packages
) -> _typing.Any: ...
def read(
    source: _source.SourceLike, strict: bool = False, *, bindings: _packages.Packages = None
) -> _typing.Any:
    """Read a file that must be XSAMS, as `chemschema.read` does.

    Args:
        source: A path, bytes or a binary file.
        strict: Validate in full, and raise for an error or for anything that reading warns of,
            such as a server's notice that the download is incomplete.
        bindings: Packages that you generated, to read with in place of the bundled classes.

    Example:
        >>> len(xsams.read("examples/xsams-co.xml").species.molecules.molecule)
        2
    """
    return _documents.read_as("xsams", source, strict=strict, bindings=bindings)


def iter_read(source: _source.SourceLike, cls: type[_N]) -> _abc.Iterator[_N]:
    """Yield the objects of one class from an XSAMS file of any size, in the file's order.

    Problems give one `DocumentWarning`, at the latest when the iteration ends.

    Args:
        source: A path, bytes or a binary file; compressed or not.
        cls: A class of this module, or of a package that you generated for the format.

    Example:
        >>> sources = xsams.iter_read("examples/xsams-lines.xml", xsams.Source)
        >>> next(sources).source_id
        'B1'
    """
    return _formats.iter_read_as("xsams", source, cls)


def dumps(doc: _node.Node, *, reformat: bool = False, name: str | None = None) -> bytes:
    """Return a document or a part as bytes, as `chemschema.dumps` does. It must be XSAMS.

    Example:
        >>> doc = xsams.read("examples/xsams-lines.xml")
        >>> xsams.read(xsams.dumps(doc)) == doc
        True
    """
    return _documents.dumps(_documents.checked_as("xsams", doc), reformat=reformat, name=name)


def write(
    doc: _node.Node, path: _files.Target, strict: bool = False, *, reformat: bool = False
) -> None:
    """Validate a document and write it, as `chemschema.write` does. It must be XSAMS.

    Example:
        >>> xsams.write(xsams.read("examples/xsams-lines.xml"), "copy.xml")
    """
    _documents.write(_documents.checked_as("xsams", doc), path, strict, reformat=reformat)


def validate(
    source_or_doc: _source.SourceLike | _node.Node, *, bindings: _packages.Packages = None
) -> list[_problems.Problem]:
    """List every problem, as `chemschema.validate` does. Another format is an error.

    Example:
        >>> xsams.validate("examples/xsams-lines.xml")
        []
    """
    return _documents.validate_as("xsams", source_or_doc, bindings=bindings)
