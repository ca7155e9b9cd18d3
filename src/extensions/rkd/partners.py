"""NAME_info.xml beside NAME.xml: finding one from the other, and checking that they agree."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path, PureWindowsPath
from typing import TypeAlias

from ...generated.rkd.classes import Experiment, Kdetermination, Xmlinfo
from ...runtime.binding import Binding, binding_of
from ...runtime.errors import ReadError
from ...runtime.problems import quote, report
from ...runtime.reading import loading
from ...runtime.reading.places import Finding
from ..common.bindings import original
from ..format import XmlFormat
from .data import vocabulary as names
from .data.reporting import warn_of, warning
from .data.sheet import Sheet
from .data.vocabulary import Document

Reader: TypeAlias = XmlFormat[Document]

_MARK = "_info"


def read_file(path: Path, reader: Reader, binding: Binding | None = None) -> Document:
    parsed = loading.parse_source(path)
    document, problems = reader.load(parsed, thorough=False, binding=binding)
    report(parsed.name, problems, strict=False)
    return reader.prepared(document)


def pair_with(
    document: Document, path: Path, reader: Reader, other: Path | None = None
) -> tuple[Experiment | Kdetermination, Xmlinfo | None]:
    """The main file and the info file, given either and where it was read from."""
    other = other or _partner(document, path)
    partner = read_file(other, reader, binding_of(type(original(document)))) if other else None
    main, info = (partner, document) if isinstance(document, Xmlinfo) else (document, partner)
    if main is None:
        raise ReadError("this is an info file, and its main file is not beside it", str(path))
    if isinstance(main, Xmlinfo) or not isinstance(info, Xmlinfo | None):
        raise ReadError(f"this and {other} are not a main file and an info file", str(path))
    if info:
        warn_of(info, _disagreements(main, info))
    return main, info


def _partner(document: Document, path: Path) -> Path | None:
    if isinstance(document, Xmlinfo):
        # The name is the document's text, so it never leads out of the folder.
        stated = PureWindowsPath((document.reference_xmlfile or "").strip()).name
        candidates = [path.stem.removesuffix(_MARK) + path.suffix, stated]
    else:
        candidates = [path.stem + _MARK + path.suffix]
    paths = (path.parent / name for name in candidates if name != path.name)
    return next((candidate for candidate in paths if os.path.isfile(candidate)), None)


def _disagreements(main: Experiment | Kdetermination, info: Xmlinfo) -> Iterator[Finding]:
    own, stated = (main.file_doi or "").strip(), (info.reference_file_doi or "").strip()
    if own and stated and own.lower() != stated.lower():
        message = f"it is for the DOI {quote(stated)}, but the main file has {quote(own)}"
        yield warning("info-mismatch", message, info)
    ids = {group.id for group in main.data_group}
    for group in info.data_group:
        if group.id not in ids:
            message = f"the main file has no group {quote(group.id or '')}"
            yield warning("info-mismatch", message, group)
    held = {series.name for series in Sheet(main).series}
    for axis in (axis for plot in info.plotting_info for axis in (*plot.xaxis, *plot.yaxis)):
        if names.current_name(axis.name) not in held:
            message = f"the main file has no property {quote(str(axis.name))} to plot"
            yield warning("info-mismatch", message, axis)
