"""The schemas that ship with chemschema, and where their bindings live."""

from __future__ import annotations

import shutil
from pathlib import Path

import chemschema
import chemschema.schemas

from .errors import CodegenError

SCHEMAS = {
    "thermoml": "thermoml/ThermoML.xsd",
    "thermoml_equation": "thermoml/ThermoMLEquation.xsd",
    "xsams": "xsams/xsams.xsd",
    "rkd": "rkd/rkd.xsd",
    "chemkin": "chemkin/chemkin.schema.json",
}
"""The main file for each package under `generated`."""

RELEASED_FIELDS = {
    "thermoml/ThermoML.xsd": "ebb3ce5880c8",
    "thermoml/ThermoMLEquation.xsd": "8db02e33a877",
    "xsams/xsams.xsd": "8fc0196c6c58",
    "rkd/rkd.xsd": "ad43fc36dfae",
}
"""The `fields_digest` that each schema has had in every release. Never update one."""


def folders() -> tuple[Path, Path]:
    """The folders of schemas and of bindings: those of the checkout we are in, else our own."""
    for folder in (Path.cwd(), *Path.cwd().parents):
        if (folder / "codegen" / "bundled.py").is_file() and (folder / "schemas").is_dir():
            return folder / "schemas", folder / "src" / "generated"
    return Path(chemschema.schemas.__file__).parent, Path(chemschema.__file__).parent / "generated"


def copy_schema(name: str, folder: Path) -> Path:
    """Copy a format's schema files into a new folder, and return the main one."""
    main = folders()[0] / SCHEMAS[name]
    try:
        shutil.copytree(main.parent, folder, copy_function=shutil.copyfile)
    except OSError as error:
        raise CodegenError(f"{folder}: cannot be created: {error.strerror or error}") from error
    return folder / main.name
