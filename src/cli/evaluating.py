"""The command evaluate."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from .. import _documents
from .._formats import format_of
from ..extensions.format import Evaluation
from ..runtime.errors import ChemSchemaError
from .options import Bindings, File, parse_values
from .tables import put_table, table_suffix


def evaluate(
    file: File,
    choice: Annotated[
        list[str] | None,
        typer.Argument(
            help="The number of an equation or fit, or names of species. Leave it out to list them."
        ),
    ] = None,
    temperature: Annotated[
        list[str] | None,
        typer.Option(
            "--temperature", "-T", help="Temperatures in K, as 300,350,400 or FIRST:LAST:COUNT."
        ),
    ] = None,
    at: Annotated[
        list[str] | None,
        typer.Option(help="Values of any variable in the file's unit, such as P=100,200."),
    ] = None,
    definition: Annotated[
        list[Path] | None,
        typer.Option(help="A ThermoMLEquation file that defines a form, or a folder of them."),
    ] = None,
    output: Annotated[
        str | None, typer.Option("--output", "-o", help="A .csv or .parquet file; - prints CSV.")
    ] = None,
    bindings: Bindings = None,
) -> None:
    """List or tabulate a file's equations, fits or species."""
    import numpy as np

    given = {"T": [t for text in temperature or () for t in parse_values(text, "-T")]}
    for setting in at or ():
        symbol, equals, values = setting.partition("=")
        if not equals:
            raise typer.BadParameter("expected SYMBOL=VALUES, such as T=300,350", param_hint="--at")
        given.setdefault(symbol.strip(), []).extend(parse_values(values, "--at"))
    variables = {symbol: np.array(numbers) for symbol, numbers in given.items() if numbers}
    table_suffix(output)
    request = Evaluation(tuple(choice or ()), variables, tuple(definition or ()))
    document = _documents.read(file, bindings=bindings)
    file_format = format_of(document)
    try:
        table = file_format.evaluate(file_format.prepared(document), request)
    except ChemSchemaError as error:
        raise ChemSchemaError(f"{file}: {error}") from error
    put_table(table, output)
