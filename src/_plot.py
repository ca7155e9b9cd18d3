"""The picture of a document."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, cast

from ._documents import read
from ._formats import format_of, is_document
from ._packages import Packages
from ._selection.conditions import Selection
from ._selection.rows import select
from ._stored import origin_of
from .extensions.format import Format, OptionError
from .runtime.errors import ChemSchemaError
from .runtime.files import replacing
from .runtime.imports import require_extra
from .runtime.source import SourceLike

if TYPE_CHECKING:
    import pyarrow as pa
    from matplotlib.figure import Figure

    from ._documents import AnyDocument

_DOTS_PER_INCH = 120


def plot(
    source_or_doc: SourceLike | AnyDocument | pa.Table,
    path: str | os.PathLike[str] | None = None,
    *,
    kind: str | None = None,
    temperature: float | None = None,
    mechanism: object = None,
    transport: str | None = None,
    species: Mapping[str, str] | None = None,
    selection: Selection | None = None,
    bindings: Packages = None,
) -> Figure:
    """Plot a file in the usual way for its kind of data.

    Args:
        source_or_doc: A file, a document, or the rows of many files from `batch.table`.
        path: Where to save it. The ending picks the type: .png, .svg or .pdf.
        kind: The kind of table to draw.
        temperature: For XSAMS, in K: draws the spectrum in thermal equilibrium.
        mechanism: For RKD, as in `rkd.simulate`: lays the simulation over the data.
        transport: With `mechanism`, as in `rkd.simulate`.
        species: With `mechanism`, as in `rkd.simulate`.
        selection: Draw only these rows of a file or document.
        bindings: As in `read`.

    Example:
        >>> figure = chemschema.plot("examples/rkd-shock-tube.xml", "delays.png")
        >>> figure.axes[0].get_yscale()
        'log'
    """
    options = {
        "kind": kind,
        "temperature": temperature,
        "mechanism": mechanism,
        "transport": transport,
        "species": species,
    }
    return drawn(_drawing(source_or_doc, options, selection, bindings), path)


def drawn(draw: Callable[[Figure], None], path: str | os.PathLike[str] | None) -> Figure:
    """A new figure with this drawing, saved if there is a path."""
    require_extra("matplotlib", "plot", "plotting")
    from matplotlib.figure import Figure

    if not isinstance(path, str | os.PathLike | None):
        raise ChemSchemaError(f"expected a path for the picture, not {type(path).__name__}")
    figure = Figure(layout="constrained", dpi=_DOTS_PER_INCH)
    ending = "png" if path is None else os.path.splitext(path)[1][1:].lower()
    if ending not in figure.canvas.get_supported_filetypes():
        raise ChemSchemaError(f"{path}: the ending must be that of a picture: .png, .svg or .pdf")
    draw(figure)
    if path is not None:
        with replacing(path) as file:
            try:
                figure.savefig(file, format=ending)
            except (ValueError, ArithmeticError) as error:
                raise ChemSchemaError(f"{path}: these numbers cannot be drawn: {error}") from error
    return figure


def _drawing(
    source: object, options: Mapping[str, Any], selection: Selection | None, bindings: Packages
) -> Callable[[Figure], None]:
    if hasattr(source, "column_names") and hasattr(source, "schema"):
        if selection is not None:
            raise OptionError("a selection applies to a file or a document, not to a table")
        return _table_drawing(cast("pa.Table", source), options)
    doc = source if is_document(source) else read(cast("SourceLike", source), bindings=bindings)
    file_format: Format[Any] = format_of(doc)
    kind, own = options["kind"], file_format.options.get("plot", ())
    if selection is not None or (kind is not None and "kind" not in own):
        rows = select(cast("AnyDocument", doc), selection or Selection(), kind)
        if options["temperature"] is None or "rows" not in own:
            return _table_drawing(rows, {**options, "kind": None})
        options = {**options, "rows": rows}
    chosen = file_format.checked_options("plot", options)
    if (
        isinstance(source, str | os.PathLike)
        and type(file_format).plot_file is not Format.plot_file
    ):
        from pathlib import Path

        return lambda figure: file_format.plot_file(
            file_format.prepared(doc), Path(source), figure, **chosen
        )
    return lambda figure: file_format.plot(file_format.prepared(doc), figure, **chosen)


def _table_drawing(rows: pa.Table, options: Mapping[str, object]) -> Callable[[Figure], None]:
    origin = origin_of(rows.schema)
    if origin is None:
        raise ChemSchemaError("expected a table with all the columns that chemschema gave it")
    if not rows.num_rows:
        raise ChemSchemaError("there are no rows to draw")
    file_format, kind = origin
    file_format.checked_options("plot_table", options)
    return lambda figure: file_format.plot_table(kind, rows, figure)
