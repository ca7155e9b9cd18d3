"""The command `chemschema rkd import`."""

from __future__ import annotations

from pathlib import Path
from types import ModuleType
from typing import Annotated, Any

import typer

from ..runtime.errors import ChemSchemaError, MissingExtraError, UnknownFormatError
from ..runtime.files import COMPRESSED_ENDINGS, form_ending
from ..runtime.wording import plural
from .app import open_output, say
from .new_documents import check_xml_output, package_with_root
from .options import Bindings


def import_(
    path: Annotated[str, typer.Argument(help="A ChemKED file, or a folder of them.")],
    output: Annotated[
        str,
        typer.Option(
            "--output", "-o", help="The RKD file to write; - prints it. For a folder, a folder."
        ),
    ],
    bindings: Bindings = None,
) -> None:
    """Make RKD files from ChemKED files of ignition delays."""
    package = package_with_root(bindings, "experiment", "RKD")
    if not Path(path).is_dir():
        _import_file(path, check_xml_output(output), package)
    elif output == "-" or form_ending(output) == ".xml" or Path(output).is_file():
        raise typer.BadParameter("give a folder, since PATH is one", param_hint="-o")
    else:
        _import_folder(Path(path), Path(output), package)


def _import_file(path: str, output: str, package: Any, *, makes_folder: bool = False) -> None:
    from .. import rkd

    data = rkd.dumps(rkd.from_chemked(path, bindings=package))
    if makes_folder:
        Path(output).parent.mkdir(parents=True, exist_ok=True)
    with open_output(output) as file:
        file.write(data)


def _import_folder(folder: Path, output: Path, package: ModuleType | None) -> None:
    """A file that fails does not stop the others."""
    written: dict[Path, Path] = {}
    failed = 0
    for path in sorted(folder.rglob("*")):
        relative = path.relative_to(folder)
        is_hidden = any(part.startswith(".") for part in relative.parts)
        if is_hidden or form_ending(path.name) not in (".yaml", ".yml") or not path.is_file():
            continue
        if relative.suffix.lower() in COMPRESSED_ENDINGS:
            relative = relative.with_suffix("")
        target = output / relative.with_suffix(".xml")
        try:
            if target in written:
                raise ChemSchemaError(f"{path}: {written[target]} has become {target} already")
            _import_file(str(path), str(target), package, makes_folder=True)
            written[target] = path
        except UnknownFormatError as error:
            say(f"skipped: {error}")
        except MissingExtraError:
            raise
        except ChemSchemaError as error:
            say(f"error: {error}")
            failed += 1
    if not written and not failed:
        raise ChemSchemaError(f"{folder}: found no ChemKED file")
    say(f"{plural(len(written), 'file')} written to {output}; {failed} failed")
    raise typer.Exit(1 if failed else 0)
