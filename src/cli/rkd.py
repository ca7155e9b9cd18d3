"""The commands of `chemschema rkd`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from typing import TYPE_CHECKING, Annotated, cast

import typer

from .. import batch
from ..runtime.wording import plural
from .app import new_group, open_output, say, show
from .options import Bindings, Paths, Workers
from .progress import finish, watching
from .selecting import wrong_usage
from .tables import table_suffix

if TYPE_CHECKING:
    import pyarrow as pa

    from ..rkd import Thermal, Transport

_NOTES_SHOWN = 5

app = new_group("Import and simulate ReSpecTh (RKD) combustion experiments.")


@app.command()
def simulate(
    paths: Paths,
    mechanism: Annotated[
        list[str],
        typer.Option(
            "--mechanism",
            "-m",
            metavar="FILE",
            help="Cantera YAML, a name that Cantera ships, or a Chemkin kinetics file. Repeat it"
            " for Chemkin's thermo and transport files, and for more mechanisms to compare.",
        ),
    ],
    output: Annotated[
        str | None,
        typer.Option("--output", "-o", help="Write all results as .csv or .parquet; - prints CSV."),
    ] = None,
    species: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=NAME",
            help="Map a species in the files to one of the mechanism, as in Kr=AR.",
        ),
    ] = None,
    transport: Annotated[
        str,
        typer.Option(
            help="The transport model for flames: mixture-averaged, multicomponent, soret or"
            " unity-Lewis-number."
        ),
    ] = "mixture-averaged",
    thermal: Annotated[
        str | None,
        typer.Option(
            help="Whether reactors are adiabatic or isothermal, where the file does not say."
        ),
    ] = None,
    default_sigma: Annotated[
        float | None,
        typer.Option(help="A relative standard deviation for values that have none, such as 0.2."),
    ] = None,
    workers: Workers = None,
    bindings: Bindings = None,
) -> None:
    """Simulate RKD experiments with a mechanism, and print its score."""
    from ..batch.output import write_tables

    suffix = table_suffix(output)
    names = _names(species or [])
    summary = batch.Summary()
    # Opened first, so that a wrong path does not cost a night's work.
    with (
        open_output(output) if output else nullcontext() as file,
        watching(summary) as tell,
        wrong_usage(),
    ):
        rows = batch.simulate(
            paths,
            mechanism,
            species=names,
            transport=cast("Transport", transport),
            thermal=cast("Thermal | None", thermal),
            default_sigma=default_sigma,
            workers=workers,
            bindings=bindings,
            on_file=tell,
        )
        if file is not None:
            write_tables([rows], file, suffix)
    _print_scores(rows, say if output == "-" else show)
    for line in _notes(rows):
        say(line)
    finish(summary, f"{summary}; {summary.rows} rows written" if output else str(summary))


def _names(pairs: list[str]) -> dict[str, str]:
    names: dict[str, str] = {}
    for pair in pairs:
        own, _, theirs = map(str.strip, pair.partition("="))
        if not own or not theirs or names.setdefault(own, theirs) != theirs:
            message = f"expected one NAME=NAME for each species, such as Kr=AR, not {pair!r}"
            raise typer.BadParameter(message, param_hint="--species")
    return names


def _print_scores(rows: pa.Table, print_line: Callable[[str], None]) -> None:
    from ..rkd import compare

    for score in compare(rows):
        print_line(score.mechanism)
        for file, part in score.by_file.items():
            print_line(f"  {file}: {part}")
        print_line(f"  overall: {score}")


def _notes(rows: pa.Table) -> Iterator[str]:
    """What the simulated numbers rest on, and which species were missed, by how often."""
    pairs = zip(rows["status"].to_pylist(), rows["note"].to_pylist(), strict=True)
    notes = Counter(
        part
        for status, note in pairs
        if note and status in ("ok", "missing species")
        for part in note.split("; ")
    )
    for note, count in notes.most_common(_NOTES_SHOWN):
        yield f"note: {plural(count, 'row')}: {note}"
    if len(notes) > _NOTES_SHOWN:
        yield f"note: the column note has {len(notes) - _NOTES_SHOWN} more"
