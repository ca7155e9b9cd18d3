"""From a schema file to the files of a package."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from chemschema.runtime.problems import warn

from . import json_schema, record
from .bundled import RELEASED_FIELDS
from .definitions import Package
from .emit import emit_package
from .emit.code import MARKER, Target
from .errors import CodegenError
from .passes import run_passes
from .passes.keys import names_of
from .progress import Progress, unreported
from .xsd.checking import Checked, check_schema
from .xsd.files import SchemaFile, find_files
from .xsd.package import build_package


def analyse(
    schema: Path, roots: Sequence[str] = (), *, earlier: Package | None = None, whole: bool = True
) -> Package:
    """The definitions that an XSD gives, with their Python names; those of `earlier` are kept."""
    files = find_files(schema)
    return _package(files, check_schema(files), roots, names_of(earlier) if earlier else {}, whole)


def standalone_files(
    schema: Path,
    roots: Sequence[str] = (),
    *,
    into: Path | None = None,
    progress: Progress = unreported,
) -> dict[str, str]:
    """A package that carries its own copy of the schema. It keeps the names of one at `into`."""
    typed = {"py.typed": f"# {MARKER}\n"}
    if json_schema.is_json(schema):
        return json_schema.standalone_files(schema, into) | typed
    sources = find_files(schema)
    progress("checking the schema")
    checked = check_schema(sources)
    package = _package(sources, checked, roots, _names_in(into) if into else {}, True, progress)
    files = emit_package(package, Target(f"schemas/{next(iter(checked.copies))}"), progress)
    for name, text in checked.copies.items():
        files[f"schemas/{name}"] = f"{text.rstrip()}\n<!-- {MARKER} -->\n"
    for message in (message for source in sources for message in source.missing.values()):
        warn(f"{message}; the package is generated without it")
    if package.unchecked:
        warn(f"{schema}: `validate` will not check {package.unchecked}")
    return files | typed | {record.FILE: record.record(names_of(package))}


def bundled_files(schemas: Path, relative_path: str) -> dict[str, str]:
    """A package within chemschema, whose schema is shipped in `chemschema.schemas`."""
    schema = schemas / relative_path
    if json_schema.is_json(schema):
        return json_schema.bundled_files(schema)
    package = analyse(schema, whole=False)
    has_changed = fields_digest(package) != RELEASED_FIELDS.get(relative_path)
    return emit_package(package, Target(relative_path, bundled=True, opens_old_pickles=has_changed))


def fields_digest(package: Package) -> str:
    """Changes when a pickle of the package's objects may no longer fit their classes."""
    names = [f"{cls.name}.{own.name}" for cls in package.classes for own in cls.fields]
    names += [old for enum in package.enums for m in enum.members for old in m.was or ()]
    return hashlib.sha256(" ".join(sorted(names)).encode()).hexdigest()[:12]


def _package(
    files: list[SchemaFile],
    checked: Checked,
    roots: Sequence[str],
    earlier: Mapping[str, str],
    whole: bool,
    progress: Progress = unreported,
) -> Package:
    try:
        package = build_package(files, roots, whole=whole, progress=progress)
        missing = [message for file in files for message in file.missing.values()]
        declares_nothing = package.classes == [package.any_content] and not (
            package.all_roots or package.simple_types
        )
        if missing and declares_nothing:
            raise CodegenError(missing[0])
        package.unchecked, package.has_validator = checked.unchecked, checked.has_validator
        package.earlier_names = earlier
        progress(f"naming {len(package.classes):,} classes")
        return run_passes(package)
    except RecursionError:
        raise CodegenError(f"{files[0].path}: its types or groups are nested too deeply") from None


def _names_in(folder: Path) -> Mapping[str, str]:
    """The first release kept no record, but its copy of the schema gives the same names again."""
    if (folder / record.FILE).is_file():
        return record.read_record(folder / record.FILE)
    binding = folder / "binding.py"
    source = binding.read_text("utf-8", "replace") if binding.is_file() else ""
    main = re.search(r'schema=\(.*"(schemas/[\w-]+\.xsd)"\)', source)
    if main is None or not (folder / main[1]).is_file():
        return {}
    listed = source.partition("\n    roots={")[2].partition("}")[0]
    roots = re.findall(r'([^":]+)": classes\.', listed)
    return names_of(analyse(folder / main[1], roots, whole=False))
