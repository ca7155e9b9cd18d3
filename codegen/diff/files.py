"""From two schema files to their changes."""

from __future__ import annotations

from pathlib import Path

from chemschema.runtime.problems import warn

from ..errors import CodegenError
from ..generate import analyse
from ..json_schema import is_json
from ..xsd.files import find_files, main_file
from .changes import Change
from .classes import compare
from .json_schema import compare_json


def compare_files(old: Path, new: Path) -> list[Change]:
    """Two XSDs or two JSON Schemas, or folders that hold them."""
    old, new = _schema_in(old), _schema_in(new)
    if is_json(old) != is_json(new):
        raise CodegenError(f"{old} and {new}: an XSD cannot be compared with a JSON Schema")
    if is_json(old):
        return compare_json(old, new)
    for file in (*find_files(old), *find_files(new)):
        for message in file.missing.values():
            warn(f"{message}; what it declares is not compared")
    before = analyse(old)
    # The names are those that regenerating into the existing package gives.
    return compare(before, analyse(new, earlier=before))


def _schema_in(path: Path) -> Path:
    if path.is_dir() and not any(path.glob("*.xsd")):
        candidates = list(path.glob("*.json"))
        if len(candidates) != 1:
            raise CodegenError(f"{path}: cannot tell which schema in this folder is meant; name it")
        return candidates[0]
    return main_file(path)
