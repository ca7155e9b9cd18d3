"""The command chemschema-codegen."""

from __future__ import annotations

import shlex
from pathlib import Path
from typing import Annotated

import typer

from chemschema.cli.app import new_app, run, say, show
from chemschema.runtime.imports import require_extra
from chemschema.runtime.wording import plural

from . import bundled
from .progress import when_slow

_MOST_PROBLEMS = 10

app = new_app("Generate typed Python bindings from an XSD or a JSON Schema.")


@app.command()
def generate(
    schema: Annotated[
        Path | None, typer.Option(help="The XSD or JSON Schema to generate from.")
    ] = None,
    output: Annotated[Path | None, typer.Option(help="The folder of the new package.")] = None,
    root: Annotated[
        list[str] | None,
        typer.Option(help="A root element. By default, those that no other element contains."),
    ] = None,
    names_like: Annotated[
        str | None,
        typer.Option(
            metavar="PACKAGE",
            help="Take the Python names of thermoml, xsams, rkd or a generated package's folder.",
        ),
    ] = None,
    only: Annotated[
        list[str] | None, typer.Option(help=f"One bundled package: {', '.join(bundled.SCHEMAS)}.")
    ] = None,
    check: Annotated[
        bool, typer.Option("--check", help="Write nothing; exit with 1 if anything would change.")
    ] = False,
) -> None:
    """Generate a Python package from a schema. Without --schema, regenerate the bundled ones."""
    needs_schema = output or root or names_like
    if (schema and (only or not output)) or (needs_schema and not schema):
        raise typer.BadParameter(
            "give --schema with --output (and --root, --names-like), or else --only"
        )
    if unknown := set(only or ()) - set(bundled.SCHEMAS):
        raise typer.BadParameter(f"no bundled package is called {', '.join(sorted(unknown))}")
    _require_generators()
    from .generate import bundled_files, standalone_files
    from .output import differences, write_files

    if schema and output:
        files = standalone_files(
            schema, root or (), into=output, names_like=names_like, progress=when_slow(say)
        )
        packages = {output: files}
    else:
        schemas, generated = bundled.folders()
        names = only or bundled.SCHEMAS
        packages = {generated / n: bundled_files(schemas, bundled.SCHEMAS[n]) for n in names}
    act = differences if check else write_files
    changed = [path for folder, files in packages.items() for path in act(folder, files)]
    if check:
        for path in changed:
            say(f"{path}: out of date")
    say(
        f"{len(changed)} files {'would change' if check else 'changed'}"
        if changed
        else "up to date"
    )
    raise typer.Exit(1 if check and changed else 0)


@app.command()
def copy(
    name: Annotated[str, typer.Argument(help="thermoml, xsams, rkd or chemkin.")],
    folder: Annotated[Path, typer.Argument(help="The folder to create.")],
) -> None:
    """Copy a bundled schema, to change it and generate from it."""
    if name not in bundled.SCHEMAS:
        raise typer.BadParameter(f"no bundled schema is called {name}")
    show(str(bundled.copy_schema(name, folder)))


@app.command()
def diff(
    old: Annotated[Path, typer.Argument(help="The earlier XSD or JSON Schema, or its folder.")],
    new: Annotated[Path, typer.Argument(help="The later schema, or its folder.")],
) -> None:
    """List what changes for documents and for Python code. Exit with 1 if any of it breaks."""
    _require_generators()
    from .diff import compare_files

    changes = compare_files(old, new)
    for change in sorted(changes, key=lambda change: not change.is_breaking):
        show(str(change))
    breaking = sum(change.is_breaking for change in changes)
    count = plural(len(changes), "change")
    say(f"{count}, {breaking} of which break something" if changes else "no changes")
    raise typer.Exit(1 if breaking else 0)


@app.command()
def migrate(
    old: Annotated[Path, typer.Argument(help="The XSD that the documents follow, or its folder.")],
    new: Annotated[Path, typer.Argument(help="The XSD that they are to follow, or its folder.")],
    paths: Annotated[list[Path], typer.Argument(help="XML files, and folders of them.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The folder for the results.")],
    rename: Annotated[
        list[str] | None,
        typer.Option(metavar="OLD=NEW", help="A rename that the new schema does not declare."),
    ] = None,
) -> None:
    """Rewrite documents for a new version of their XSD. Exit with 1 if one does not fit it."""
    _require_generators()
    from .migration import MigratedFile, Migration, MigrationUsageError

    results: list[MigratedFile] = []
    try:
        migration = Migration(old, new)
        for result in migration.run(paths, output, dict(map(migration.parse_rename, rename or ()))):
            results.append(result)
            for problem in result.problems[:_MOST_PROBLEMS]:
                say(f"{result.source}: {problem}")
            if len(result.problems) > _MOST_PROBLEMS:
                say(f"{result.source}: {plural(len(result.problems), 'error')} in all")
    except MigrationUsageError as error:
        raise typer.BadParameter(str(error)) from None
    for before, after in dict.fromkeys(pair for result in results for pair in result.unconfirmed):
        option = shlex.quote(f"{before}={after}")
        say(f"if {after!r} means just what {before!r} did, confirm that with --rename {option}")
    failed = sum(not result.written for result in results)
    closing = f"{plural(len(results) - failed, 'file')} written to {output}"
    say(f"{closing}; {plural(failed, 'does not', 'do not')} fit" if failed else closing)
    raise typer.Exit(1 if failed else 0)


@app.command()
def same_schema(
    official: Annotated[Path, typer.Argument(help="An XSD, or a folder that has one.")],
    ours: Annotated[
        Path | None, typer.Argument(help="The XSD to compare it with. By default, the bundled one.")
    ] = None,
    root: Annotated[str | None, typer.Option(help="Compare only from this element down.")] = None,
) -> None:
    """List where two XSDs accept different documents. Exit with 1 if they do anywhere."""
    _require_generators()
    require_extra("xmlschema", "codegen", "same-schema")
    from .same.schemas import schema_differences
    from .xsd.files import main_file

    lines = schema_differences(main_file(official), ours and main_file(ours), root)
    for line in lines:
        show(line)
    say(plural(len(lines), "difference") if lines else "no differences")
    raise typer.Exit(1 if lines else 0)


@app.command()
def same_document(
    original: Annotated[Path, typer.Argument(help="The original XML file.")],
    rewritten: Annotated[Path, typer.Argument(help="The XML file to compare it with.")],
) -> None:
    """Say whether two XML files hold the same information. Exit with 1 if not."""
    from .same.documents import file_difference

    difference = file_difference(original, rewritten)
    show(difference or "same")
    raise typer.Exit(1 if difference else 0)


def _require_generators() -> None:
    for module in ("xsdata", "datamodel_code_generator"):
        require_extra(module, "codegen", "chemschema-codegen")


def main() -> None:
    run(app)
