"""The commands of `chemschema rkd`."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from typing import TYPE_CHECKING, Annotated, cast

import typer

from .. import batch
from ..runtime.errors import ChemSchemaError
from ..runtime.wording import plural
from .app import new_group, open_output, say, show
from .options import Bindings, Paths, Workers
from .progress import finish, watching
from .selecting import wrong_usage
from .tables import table_suffix

if TYPE_CHECKING:
    import pyarrow as pa

    from ..rkd import FlameGrid, Score, Thermal, Transport

_NOTES_SHOWN = 5
_NOTED_STATUSES = ("ok", "missing species", "missing reaction")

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
    add_noble_gases: Annotated[
        bool,
        typer.Option(
            "--add-noble-gases",
            help="Add a noble gas that the mechanism lacks, as an inert species.",
        ),
    ] = False,
    transport: Annotated[
        str,
        typer.Option(
            help="The transport model for flames: mixture-averaged, multicomponent, soret or"
            " unity-Lewis-number."
        ),
    ] = "mixture-averaged",
    flame_grid: Annotated[
        str,
        typer.Option(help="fine refines each flame until it is converged; coarse is faster."),
    ] = "fine",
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
    sigma_range: Annotated[
        float | None,
        typer.Option(
            help="How many standard deviations an uncertainty spans if it does not say, such as 2."
        ),
    ] = None,
    detection_limit: Annotated[
        str | None,
        typer.Option(
            metavar="FRACTION",
            help="The least sigma of a measured species, as a mole fraction: 5e-6, or 5ppm.",
        ),
    ] = None,
    workers: Workers = None,
    bindings: Bindings = None,
) -> None:
    """Simulate RKD experiments with a mechanism, and print its score."""
    from ..batch.output import write_tables

    suffix = table_suffix(output)
    names = _names(species or [])
    least_sigma = None if detection_limit is None else _mole_fraction(detection_limit)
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
            add_noble_gases=add_noble_gases,
            flame_grid=cast("FlameGrid", flame_grid),
            sigma_range=sigma_range,
            detection_limit=least_sigma,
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
        in_files, _, in_mechanism = map(str.strip, pair.partition("="))
        if (
            not (in_files and in_mechanism)
            or names.setdefault(in_files, in_mechanism) != in_mechanism
        ):
            message = f"expected one NAME=NAME for each species, such as Kr=AR, not {pair!r}"
            raise typer.BadParameter(message, param_hint="--species")
    return names


def _mole_fraction(text: str) -> float:
    from ..extensions.units.spelling import read_unit

    number, unit = re.findall(r"(?s)\s*([\d.]*(?:[eE][-+]?\d+)?)(.*)", text)[0]
    try:
        typed = read_unit(unit, like="dimensionless")
        if typed.expression == "dimensionless" and typed.basis != "mass":
            return float(number) * typed.factor
    except (ChemSchemaError, ValueError):
        pass
    message = f"expected a mole fraction, such as 5e-6 or 5ppm, not {text!r}"
    raise typer.BadParameter(message, param_hint="--detection-limit")


def _print_scores(rows: pa.Table, print_line: Callable[[str], None]) -> None:
    from ..rkd import compare

    for score in compare(rows):
        print_line(score.mechanism)
        for file, part in score.by_file.items():
            print_line(f"  {file}: {part}")
        print_line(f"  overall: {score}")
        for line in _details(score):
            print_line(f"  {line}")


def _details(score: Score) -> Iterator[str]:
    if score.value is None:
        return
    yield f"median of the series: {score.median:.4g}; bias: {score.bias:+.3g} sigma"
    if score.series > 1:
        yield "series that weigh most:"
        yield from (f"  {series}" for series in score.heaviest)


def _notes(rows: pa.Table) -> Iterator[str]:
    """What the simulated numbers rest on, and what the mechanism lacks, by how often."""
    pairs = zip(rows["status"].to_pylist(), rows["note"].to_pylist(), strict=True)
    notes = Counter(
        part
        for status, note in pairs
        if note and status in _NOTED_STATUSES
        for part in note.split("; ")
    )
    for note, count in notes.most_common(_NOTES_SHOWN):
        yield f"note: {plural(count, 'row')}: {note}"
    if len(notes) > _NOTES_SHOWN:
        yield f"note: the column note has {len(notes) - _NOTES_SHOWN} more"
