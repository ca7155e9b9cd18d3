"""The command plot."""

from __future__ import annotations

import os
import re
from typing import Annotated

import typer

from .. import _plot, batch
from .._selection.conditions import Selection
from .._stored import is_stored_table
from ..extensions.format import OptionError
from ..runtime.errors import ChemSchemaError, ReadError, WriteError
from .help import RKD, XSAMS
from .options import Bindings, Identify, Only, Paths, Workers
from .progress import finish, watching
from .selecting import selecting, wrong_usage

_ARCHIVE = re.compile(r"\.(zip|tgz|tbz2?|txz|tar(\.\w+)?)$", re.IGNORECASE)


@selecting
def plot(
    paths: Paths,
    output: Annotated[
        str, typer.Option("--output", "-o", help="The picture to write: .png, .svg or .pdf.")
    ],
    kind: Annotated[
        str | None, typer.Option(help="The kind of table to plot, such as vle or lle for ThermoML.")
    ] = None,
    equilibrium: Annotated[
        float | None,
        typer.Option(
            "-T",
            metavar="KELVIN",
            help="Plot the intensities of lines in thermal equilibrium at this temperature.",
            rich_help_panel=XSAMS,
        ),
    ] = None,
    mechanism: Annotated[
        list[str] | None,
        typer.Option(
            help="Add a simulation with this mechanism, as in rkd simulate.", rich_help_panel=RKD
        ),
    ] = None,
    transport: Annotated[
        str | None,
        typer.Option(
            help="The transport model for flames, as in rkd simulate.", rich_help_panel=RKD
        ),
    ] = None,
    selection: Selection | None = None,
    identify: Identify = False,
    only: Only = None,
    workers: Workers = None,
    bindings: Bindings = None,
) -> None:
    """Plot a file in the usual way for its kind of data.

    With several files, or with options that select rows, plot those rows.
    """
    if os.path.splitext(output)[1].lower() not in (".png", ".svg", ".pdf", ".jpg", ".eps"):
        raise typer.BadParameter("must end in .png, .svg or .pdf", param_hint="-o")
    first = paths[0]
    is_archive = _ARCHIVE.search(first)
    is_many = len(paths) > 1 or os.path.isdir(first) or is_stored_table(first) or is_archive
    if not (is_many or identify or (selection and equilibrium is None)):
        with wrong_usage():
            try:
                _plot.plot(
                    first,
                    output,
                    kind=kind,
                    temperature=equilibrium,
                    mechanism=mechanism,
                    transport=transport,
                    selection=selection,
                    bindings=bindings,
                )
            except (ReadError, WriteError, OptionError):
                raise
            except ChemSchemaError as error:
                raise ChemSchemaError(f"{first}: {error}") from error
        return
    if equilibrium is not None or mechanism or transport:
        raise typer.BadParameter("-T is for one file, and --mechanism for one whole file")
    summary = batch.Summary()
    with watching(summary) as tell, wrong_usage():
        rows = batch.table(
            paths,
            kind=kind,
            selection=selection,
            only=only,
            workers=workers,
            bindings=bindings,
            identify=identify,
            on_file=tell,
        )
        _plot.plot(rows, output)
    finish(summary, f"{summary}; {summary.rows} rows chosen")
