"""The commands of `chemschema chemkin`."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Annotated

import typer

from .. import _documents, _plot
from .._selection.ranges import TEMPERATURE, read_ranges
from ..batch.gathering import TABLE_SUFFIXES
from ..runtime.errors import ChemSchemaError
from ..runtime.files import form_ending
from ..runtime.wording import listed
from .app import new_group, open_output, say
from .overwriting import rewrites_whole
from .tables import put_table, table_suffix

if TYPE_CHECKING:
    import pyarrow as pa

_MOST_NAMED = 10
_DIGITS = 4

app = new_group("Match, refit and compare the entries of Chemkin thermo files.")


@app.command()
def refit(
    file: Annotated[str, typer.Argument(help="A Chemkin thermo file or mechanism.")],
    output: Annotated[str, typer.Option("--output", "-o", help="The file to write.")],
    t_mid: Annotated[
        float | None,
        typer.Option(
            min=1, help="Give all entries this Tmid, in K. By default each gets its best one."
        ),
    ] = None,
    t_range: Annotated[
        str | None, typer.Option(metavar="LOW:HIGH", help="Fit within these limits, in K.")
    ] = None,
    species: Annotated[
        list[str] | None, typer.Option(help="Refit this species and no others; may be repeated.")
    ] = None,
    tidy: Annotated[
        bool,
        typer.Option(
            "--tidy",
            help="Also drop duplicates, put irregular entries into their columns and turn stray"
            " text into comments, for programs as strict as Cantera.",
        ),
    ] = False,
) -> None:
    """Refit the entries that are not continuous NASA7 polynomials, and print how they change."""
    from .. import chemkin

    if output == "-":
        raise typer.BadParameter("must be a file, since the changes are printed", param_hint="-o")
    limits = _limits(t_range)
    low, high = limits or (0.0, float("inf"))
    if t_mid is not None and not low < t_mid < high:
        raise typer.BadParameter("must be inside the range", param_hint="--t-mid")
    document = chemkin.read(file)
    try:
        changed, changes = chemkin.refit_document(
            document, t_range=limits, t_mid=t_mid, species=species or (), tidy=tidy
        )
    except ChemSchemaError as error:
        raise ChemSchemaError(f"{file}: {error}") from error
    _documents.write(changed, output)
    if changes.num_rows:
        put_table(_rounded(changes), None)
    say(f"{changes.num_rows} of {len(changed.species)} entries refitted")
    if not tidy and (left := chemkin.irregularities(changed)):
        say(f"Cantera's strict mode may refuse {output}: {', '.join(left)}; --tidy mends that")


rewrites_whole("refit", lambda arguments: "file")


@app.command()
def compare(
    first: Annotated[str, typer.Argument(help="A Chemkin thermo file or mechanism.")],
    second: Annotated[str, typer.Argument(help="The file to compare it with.")],
    output: Annotated[
        str | None, typer.Option("--output", "-o", help="A .csv or .parquet file; - prints CSV.")
    ] = None,
    plot: Annotated[
        str | None,
        typer.Option(help="Plot the species that differ most to a .png, .svg or .pdf file."),
    ] = None,
) -> None:
    """List the species that differ between two Chemkin files, as second minus first.

    Enthalpies are in J/mol, entropies in J/(mol K), and the largest difference in cp in percent.
    """
    from .. import chemkin

    table_suffix(output)
    compared = chemkin.Comparison(chemkin.read(first), chemkin.read(second))
    if output is not None:
        put_table(compared.table, output)
    elif compared.table.num_rows:
        put_table(_rounded(compared.table), None)
    say(f"{compared.table.num_rows} of {compared.shared} shared species differ")
    for file, names in ((first, compared.only_first), (second, compared.only_second)):
        if names:
            say(f"only in {file}: {listed(names, _MOST_NAMED, ' ')}")
    if plot is not None and not compared.can_draw:
        say(f"{plot} is not written: there is nothing to draw")
    elif plot is not None:
        short = os.path.basename(first), os.path.basename(second)
        files = short if short[0] != short[1] else (first, second)
        _plot.drawn(lambda figure: compared.draw(figure, files), plot)


@app.command()
def match(
    database: Annotated[str, typer.Argument(help="A Chemkin thermo file to take entries from.")],
    mechanism: Annotated[str, typer.Argument(help="The mechanism, or its thermo file.")],
    thermo: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="The mechanism's present thermo data, to rank by."),
    ] = None,
    output: Annotated[
        str | None,
        typer.Option(
            "--output",
            "-o",
            help="Write the best entries as a file to edit and give to convert --use; - prints it."
            " A .csv or .parquet file gets the table.",
        ),
    ] = None,
) -> None:
    """List a database's candidates for each species, best first.

    Enthalpies are in J/mol and entropies in J/(mol K), at 298.15 K. The differences are the
    entry's values minus the mechanism's.
    """
    from .. import chemkin

    guide = None if thermo is None else chemkin.read(thermo)
    matches = chemkin.match(chemkin.read(database), chemkin.read(mechanism), thermo=guide)
    if output is not None and form_ending(output) in TABLE_SUFFIXES:
        put_table(matches, output)
    elif output is not None:
        with open_output(output) as file:
            file.write(chemkin.choices_text(matches).encode())
    if output != "-":
        is_guided = matches["delta_h"].null_count < matches.num_rows
        shown = matches if is_guided else matches.drop_columns(["delta_h", "delta_s"])
        put_table(_rounded(shown), None)
    rows = matches.to_pylist()
    if unmatched := [row["species"] for row in rows if row["entry"] is None]:
        say(f"no candidate for: {listed(unmatched, _MOST_NAMED, ' ')}")


def _limits(text: str | None) -> tuple[float, float] | None:
    if text is None:
        return None
    try:
        [(low, high)] = read_ranges(text, TEMPERATURE, "temperature")
    except (ChemSchemaError, ValueError) as error:
        raise typer.BadParameter(str(error), param_hint="--t-range") from None
    if low == high:
        raise typer.BadParameter("expected LOW:HIGH, such as 300:5000", param_hint="--t-range")
    return low or 0.0, float("inf") if high is None else high


def _rounded(table: pa.Table) -> pa.Table:
    """For reading: three decimals, and fewer where that gives more than four digits."""
    import pyarrow as pa

    def shown(value: object) -> object:
        if not isinstance(value, float):
            return value
        return round(value, min(3, max(0, _DIGITS - len(f"{abs(value):.0f}")))) + 0.0

    rows = [{name: shown(value) for name, value in row.items()} for row in table.to_pylist()]
    return pa.Table.from_pylist(rows, table.schema)
