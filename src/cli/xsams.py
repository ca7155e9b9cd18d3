"""The commands of `chemschema xsams`."""

from __future__ import annotations

from typing import Annotated

import typer

from ..runtime.errors import ChemSchemaError, WriteError
from .app import new_group, open_output, say
from .options import Bindings

app = new_group("Write the input of other programs from XSAMS files.")


@app.command()
def lamda(
    lines: Annotated[str, typer.Argument(help="An XSAMS file with the lines, as from CDMS.")],
    rates: Annotated[str, typer.Argument(help="An XSAMS file with the rates, as from BASECOL.")],
    output: Annotated[str, typer.Option("--output", "-o", help="The file to write; - prints it.")],
    sets: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="SET",
            help="Take this set of rates in place of its partner's recommended one: its id, its"
            " name or the id of its source. Repeat it for other partners.",
        ),
    ] = None,
    species: Annotated[
        str | None,
        typer.Option(help="Take the lines of this species: its label, catalogue tag or id."),
    ] = None,
    isomer: Annotated[
        str | None, typer.Option(help="Take only the rates of this spin isomer, such as ortho.")
    ] = None,
    tolerance: Annotated[
        float,
        typer.Option(
            min=0, help="The share by which a level's energies in the two files may differ."
        ),
    ] = 0.01,
    bindings: Bindings = None,
) -> None:
    """Write the LAMDA file that RADEX reads, from a line list and collision rates."""
    from .. import xsams

    line_list = xsams.read(lines, bindings=bindings)
    rate_file = line_list if rates == lines else xsams.read(rates, bindings=bindings)
    try:
        with open_output(output) as file:
            written = xsams.write_lamda(
                line_list,
                rate_file,
                file,
                sets=sets or (),
                species=species,
                isomer=isomer,
                tolerance=tolerance,
            )
    except WriteError:
        raise
    except ChemSchemaError as error:
        raise ChemSchemaError(f"{lines} with {rates}: {error}") from error
    for label, text in written.items():
        say(f"{label}: {text}")
