"""From a schema file to the files of a package."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from chemschema.runtime.problems import warn

from . import bundled, json_schema, record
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
    names = names_of(earlier) if earlier else {}
    return _package(files, check_schema(files), roots, names, whole=whole)


def standalone_files(
    schema: Path,
    roots: Sequence[str] = (),
    *,
    into: Path | None = None,
    names_like: str | None = None,
    progress: Progress = unreported,
) -> dict[str, str]:
    """A package that carries its own copy of the schema. It keeps the names of one at `into`.

    `names_like` is a bundled format or a package's folder, whose names it takes in their place.
    """
    typed = {"py.typed": f"# {MARKER}\n"}
    if json_schema.is_json(schema) and names_like:
        raise CodegenError(f"{schema}: only an XSD can take the names of another package")
    if json_schema.is_json(schema):
        return json_schema.standalone_files(schema, into) | typed
    sources = find_files(schema)
    progress("checking the schema")
    checked = check_schema(sources)
    earlier = _names_in(into) if into else {}
    like = _package_called(names_like) if names_like else None
    package = _package(sources, checked, roots, earlier, like=like, progress=progress)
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
    has_changed = fields_digest(package) != bundled.RELEASED_FIELDS.get(relative_path)
    return emit_package(package, Target(relative_path, bundled=True, opens_old_pickles=has_changed))


def fields_digest(package: Package) -> str:
    """Changes when a pickle of the package's objects may no longer fit their classes."""
    names = [f"{cls.name}.{field.name}" for cls in package.classes for field in cls.fields]
    names += [old for enum in package.enums for m in enum.members for old in m.was or ()]
    return hashlib.sha256(" ".join(sorted(names)).encode()).hexdigest()[:12]


def _package(
    files: list[SchemaFile],
    checked: Checked,
    roots: Sequence[str],
    earlier: Mapping[str, str],
    *,
    whole: bool = True,
    like: Package | None = None,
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
        package.earlier_names, package.names_like = earlier, like
        progress(f"naming {len(package.classes):,} classes")
        return run_passes(package)
    except RecursionError:
        raise CodegenError(f"{files[0].path}: its types or groups are nested too deeply") from None


def _package_called(name: str) -> Package:
    """A bundled format, or else a package's folder."""
    if bundled.SCHEMAS.get(name, "").endswith(".xsd"):
        return analyse(bundled.folders()[0] / bundled.SCHEMAS[name], whole=False)
    main, roots = _schema_in(Path(name))
    if main is None:
        raise CodegenError(
            f"{name}: is neither thermoml, xsams nor rkd, nor the folder of a package that was"
            " generated from an XSD"
        )
    files = find_files(main)
    return _package(files, check_schema(files), roots, _names_in(Path(name)))


def _names_in(folder: Path) -> Mapping[str, str]:
    """The first release kept no record, but its copy of the schema gives the same names again."""
    if (folder / record.FILE).is_file():
        return record.read_record(folder / record.FILE)
    main, roots = _schema_in(folder)
    return names_of(analyse(main, roots, whole=False)) if main else {}


def _schema_in(folder: Path) -> tuple[Path | None, list[str]]:
    """The main file of a generated package's copy of its schema, and the roots that it reads."""
    binding = folder / "binding.py"
    source = binding.read_text("utf-8", "replace") if binding.is_file() else ""
    main = re.search(r'schema=\(.*"(schemas/[\w-]+\.xsd)"\)', source)
    if main is None or not (folder / main[1]).is_file():
        return None, []
    listed = source.partition("\n    roots={")[2].partition("}")[0]
    return folder / main[1], re.findall(r'([^":]+)": classes\.', listed)
