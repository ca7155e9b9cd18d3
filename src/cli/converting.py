"""The commands that write data: convert and schema."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Mapping
from typing import Annotated, Any, cast

import typer

from .. import _documents, batch
from .._formats import format_of, load, upgraded
from .._packages import Packages, find_bindings
from .._registry import ENTRIES, entry_named
from .._selection.conditions import Selection
from ..batch.gathering import TABLE_SUFFIXES
from ..runtime.errors import ChemSchemaError
from ..runtime.files import form_ending, is_same_file
from ..runtime.source import load_source
from .app import open_output
from .help import CHEMKIN, XSAMS
from .options import Bindings, FormatName, Identify, Only, Paths, Workers
from .overwriting import Arguments, rewrites_whole
from .progress import finish, watching
from .selecting import selecting, wrong_usage


@selecting
def convert(
    paths: Paths,
    output: Annotated[
        str,
        typer.Option(
            "--output",
            "-o",
            help="The file to write. With .csv or .parquet it is one table of all inputs, and -"
            " prints that as CSV. With .json, .xml, .dat, .yaml or .bib it is one document.",
        ),
    ],
    kind: Annotated[
        str | None,
        typer.Option(help="The kind of table, such as flat for ThermoML or states for XSAMS."),
    ] = None,
    selection: Selection | None = None,
    identify: Identify = False,
    reformat: Annotated[
        bool,
        typer.Option("--reformat", help="Indent XML evenly, instead of keeping its original text."),
    ] = False,
    upgrade: Annotated[
        bool,
        typer.Option("--upgrade", help="Bring ThermoML, XSAMS or RKD to its current version."),
    ] = False,
    species_of: Annotated[
        str | None,
        typer.Option(
            metavar="MECHANISM",
            help="Keep only the species that this mechanism declares.",
            rich_help_panel=CHEMKIN,
        ),
    ] = None,
    keep_all: Annotated[
        bool,
        typer.Option(
            "--keep-all",
            help="Keep all entries that share a name, not only the first.",
            rich_help_panel=CHEMKIN,
        ),
    ] = False,
    use: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=ENTRY",
            help="With --species-of, take this entry for a species, as in CH2O=HCHO. It may be"
            " repeated, or name a file of such lines.",
            rich_help_panel=CHEMKIN,
        ),
    ] = None,
    reference_pressure: Annotated[
        str | None,
        typer.Option(
            metavar="PRESSURE",
            help='The standard pressure to state in YAML, such as "1 bar". Cantera assumes 1 atm.',
            rich_help_panel=CHEMKIN,
        ),
    ] = None,
    lte: Annotated[
        float | None,
        typer.Option(
            metavar="KELVINS",
            help="Add each line's intensity in thermal equilibrium (LTE) at this temperature.",
            rich_help_panel=XSAMS,
        ),
    ] = None,
    hyperfine: Annotated[
        str | None,
        typer.Option(
            metavar="components|unsplit",
            help="With --lte, which rows to keep of a line that is listed both ways.",
            rich_help_panel=XSAMS,
        ),
    ] = None,
    only: Only = None,
    workers: Workers = None,
    bindings: Bindings = None,
) -> None:
    """Convert files to one table, or one file to another format."""
    suffix = ".csv" if output == "-" else form_ending(output)
    endings = dict.fromkeys(e for entry in ENTRIES for e in (*entry.endings, *entry.exports))
    if suffix not in (known := (*TABLE_SUFFIXES, ".json", *endings)):
        raise typer.BadParameter(f"must end in {', '.join(known)}", param_hint="-o")
    options = {
        "species_of": species_of,
        "keep_all": keep_all,
        "use": use or None,
        "reference_pressure": reference_pressure,
    }
    if suffix not in TABLE_SUFFIXES:
        if lte is not None or hyperfine:
            cause = "--lte and --hyperfine are for a table, in .csv or .parquet"
            raise typer.BadParameter(cause, param_hint="-o")
        if len(paths) > 1 or os.path.isdir(paths[0]) or selection or kind or identify:
            cause = "holds one whole document; many files or a selection go to .csv or .parquet"
            raise typer.BadParameter(f"{suffix} {cause}", param_hint="-o")
        with wrong_usage():
            read = _read_upgraded if upgrade else _documents.read
            document = read(paths[0], bindings=bindings)
            data = _converted(document, paths[0], suffix, reformat, options)
        with open_output(output) as file:
            file.write(data)
        return
    for name, value in {"reformat": reformat, **options}.items():
        if value:
            cause = f"--{name.replace('_', '-')} is for one document, not for a table"
            raise typer.BadParameter(cause, param_hint="-o")
    with watching() as tell, wrong_usage():
        summary = batch.convert(
            paths,
            sys.stdout.buffer if output == "-" else output,
            kind=kind,
            selection=selection,
            identify=identify,
            lte=lte,
            hyperfine=cast("Any", hyperfine),
            upgrade=upgrade,
            bindings=bindings,
            only=only,
            workers=workers,
            on_file=tell,
        )
    others = [
        other for name in summary.formats for other in entry_named(name).format.table_kinds[1:]
    ]
    is_empty = others and not (summary.rows or kind or selection)
    hint = f"; --kind gives the other tables: {', '.join(others)}" if is_empty else ""
    finish(summary, f"{summary}; {summary.rows} rows written{hint}")


def _rewritten_whole(arguments: Arguments) -> str | None:
    """Any option but these may leave something out, and so may the change to a foreign format."""
    harmless = {"paths", "output", "reformat", "upgrade", "identify", "workers", "bindings"}
    if any(value for name, value in arguments.items() if name not in harmless):
        return None
    output, paths = arguments["output"], arguments["paths"]
    exports = {ending for entry in ENTRIES for ending in entry.exports}
    has_same_form = all(
        form_ending(p) == form_ending(output) for p in paths if is_same_file(p, output)
    )
    is_table = form_ending(output) in TABLE_SUFFIXES
    is_whole = has_same_form if is_table else form_ending(output) not in exports
    return "paths" if is_whole else None


rewrites_whole("convert", _rewritten_whole)


def schema(
    name: FormatName,
    strict: Annotated[
        bool,
        typer.Option(
            "--strict",
            help="Describe valid documents alone: with enumerations, bounds, patterns and choices.",
        ),
    ] = False,
) -> None:
    """Print the JSON Schema of a format's JSON form."""
    print(json.dumps(_documents.json_schema(name, strict), indent=1))


def _read_upgraded(path: str, *, bindings: Packages) -> _documents.AnyDocument:
    source = load_source(path)
    _, document, problems = load(source, thorough=False, bindings=find_bindings(bindings))
    result: _documents.AnyDocument = upgraded(source, document, problems)
    return result


def _converted(
    document: _documents.AnyDocument,
    path: str,
    suffix: str,
    reformat: bool,
    options: Mapping[str, object],
) -> bytes:
    file_format = format_of(document)
    # The endings of all XML formats stand for XML.
    alike = (entry.endings for entry in ENTRIES if file_format.suffix in entry.endings)
    is_own = suffix == file_format.suffix or any(suffix in endings for endings in alike)
    chosen = file_format.checked_options("export", options)
    if suffix == ".json" and not chosen:
        return _documents.to_json(document).encode() + b"\n"
    if is_own and not chosen:
        return _documents.dumps(document, reformat=reformat)
    data = file_format.export(
        file_format.prepared(document), file_format.suffix if is_own else suffix, **chosen
    )
    if data is None:
        raise ChemSchemaError(f"{path}: {file_format.title} cannot be written as {suffix}")
    return data
