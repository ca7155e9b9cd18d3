"""Documents from one version of an XSD to the next."""

from __future__ import annotations

import os
import sys
import tempfile
import uuid
from collections.abc import Generator, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from chemschema._packages import Package as ImportedPackage
from chemschema.runtime import documents
from chemschema.runtime.binding import Binding
from chemschema.runtime.errors import ChemSchemaError, ReadError
from chemschema.runtime.files import form_ending, save
from chemschema.runtime.problems import Problem, collecting_warnings, warn
from chemschema.runtime.renaming import renamed
from chemschema.runtime.source import Source, load_source

from .definitions import Package
from .diff import compare
from .errors import CodegenError
from .generate import analyse, standalone_files
from .json_schema import is_json
from .output import write_files
from .xsd.files import main_file

PathLike = str | os.PathLike[str]

_ENDINGS = (".xml", ".xsams")


class MigrationUsageError(CodegenError):
    """The arguments of a migration do not go together. Nothing was written."""


@dataclass(frozen=True)
class MigratedFile:
    """What became of one document."""

    source: Path
    target: Path
    problems: tuple[Problem, ...] = ()
    """Why it does not fit the new schema. With any, it was not written."""
    unconfirmed: tuple[tuple[str, str], ...] = ()
    """The old and new names of the renames that it seems to need, and that nothing declares."""

    @property
    def written(self) -> bool:
        return not self.problems


def migrate(
    old: PathLike,
    new: PathLike,
    paths: PathLike | Iterable[PathLike],
    output: PathLike,
    *,
    renames: Mapping[str, str] | None = None,
) -> list[MigratedFile]:
    """Rewrite documents from one XSD to the next, and change no other byte.

    It applies the renames that `new` declares with bind:was, and a changed namespace. A file
    that is then not valid under `new` is not written, and its result says why.

    Args:
        old: The earlier XSD, or its folder.
        new: The later one.
        paths: Documents, and folders of them.
        output: The folder for the results. No input is ever overwritten.
        renames: Further renames of elements, attributes, types and values, from old to new.

    Example:
        `migrate("v1.xsd", "v2.xsd", "runs", "migrated", renames={"lab": "laboratory"})`
    """
    return list(Migration(old, new).run(paths, output, renames or {}))


class Migration:
    def __init__(self, old: PathLike, new: PathLike) -> None:
        if is_json(Path(old)) or is_json(Path(new)):
            raise MigrationUsageError("only the documents of XSDs can be migrated")
        self._schema = main_file(Path(new))
        self._old = analyse(main_file(Path(old)))
        self._new = analyse(self._schema, earlier=self._old)
        self._changes = compare(self._old, self._new)

    def parse_rename(self, option: str) -> tuple[str, str]:
        """From `OLD=NEW`, where a value may itself have an equals sign."""
        pairs = [(option[:at], option[at + 1 :]) for at, char in enumerate(option) if char == "="]
        if not pairs:
            raise MigrationUsageError(f"the rename {option!r} is not of the form OLD=NEW")
        names = _names(self._new)
        return next((pair for pair in pairs if pair[1] in names), pairs[0])

    def run(
        self, paths: PathLike | Iterable[PathLike], output: PathLike, renames: Mapping[str, str]
    ) -> Iterator[MigratedFile]:
        for schema, package, names in (
            ("old", self._old, renames.keys()),
            ("new", self._new, renames.values()),
        ):
            if unknown := sorted({*names} - _names(package)):
                cause = f"the {schema} schema has no {unknown[0]!r}"
                raise MigrationUsageError(f"cannot rename: {cause}")
        given = [paths] if isinstance(paths, str | os.PathLike) else paths
        targets = _targets([Path(path) for path in given], Path(output))
        for change in self._changes:
            if change.effect.what.startswith("default ") and change.effect.breaks_documents:
                warn(f"{change.path}: {change.effect.what}, and so does what its absence means")
        applied: set[str] = set()
        with _temporary_binding(self._schema) as binding:
            for source, target in targets.items():
                yield self._migrate(binding, source, target, renames, applied)
        for name in sorted(renames.keys() - applied):
            warn(f"no document has {name!r} where the new schema has {renames[name]!r} instead")

    def _migrate(
        self,
        binding: Binding,
        path: Path,
        target: Path,
        renames: Mapping[str, str],
        applied: set[str],
    ) -> MigratedFile:
        inferred = dict(filter(None, (change.effect.inferred for change in self._changes)))
        unconfirmed: dict[str, str] = {}
        try:
            source = load_source(path)
            result = renamed(binding, source, renames, _moved_namespaces(self._old, self._new))
            applied |= result.applied
            unconfirmed = {old: inferred[old] for old in result.unknown if old in inferred}
            with collecting_warnings():
                problems = documents.validate(binding, Source(result.data, source.name))
            errors = [problem for problem in problems if problem.severity == "error"]
            # Where the schema admits unknown content, the old name would pass, and be passed over.
            for old in unconfirmed if not errors else ():
                line, place = result.unknown[old]
                message = f"the new schema has no {old!r} here"
                errors.append(Problem("error", "unconfirmed-rename", message, line, place))
            if not errors:
                _write(result.data, target)
        except ReadError as error:
            errors = [Problem("error", "unreadable", error.cause, error.line)]
        except ChemSchemaError as error:
            errors = [Problem("error", "not-written", str(error))]
        return MigratedFile(path, target, tuple(errors), tuple(unconfirmed.items()))


def _write(data: bytes, target: Path) -> None:
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise CodegenError(f"{target.parent}: cannot be created: {error.strerror}") from error
    save(data, target, form_ending(str(target)))


def _targets(paths: list[Path], output: Path) -> dict[Path, Path]:
    """Where each document goes. Those of a folder keep their places within it."""
    targets: dict[Path, Path] = {}
    for path in paths:
        if not path.is_dir():
            targets[path] = output / path.name
            continue
        # The results of an earlier run may lie within the folder.
        is_inside = path.resolve() in output.resolve().parents
        for file in sorted(path.rglob("*")):
            is_result = is_inside and output.resolve() in file.resolve().parents
            if file.is_file() and form_ending(str(file)) in _ENDINGS and not is_result:
                targets[file] = output / file.relative_to(path)
    if not targets:
        raise MigrationUsageError(f"found no file that ends in {' or '.join(_ENDINGS)}")
    inputs = {_identity(source): source for source in targets}
    sources: dict[Path, Path] = {}
    for source, target in targets.items():
        if _identity(target) in inputs:
            cause = "is an input, which is never overwritten; choose another output folder"
            raise MigrationUsageError(f"{inputs[_identity(target)]} {cause}")
        if _identity(sources.setdefault(target, source)) != _identity(source):
            raise MigrationUsageError(f"{sources[target]} and {source} would both become {target}")
    return {source: target for target, source in sources.items()}


def _identity(path: Path) -> object:
    """The same for all the names and links of one file."""
    if not path.exists():
        return path.resolve()
    status = path.stat()
    return status.st_dev, status.st_ino


def _names(package: Package) -> set[str]:
    """All that a rename can name."""
    names = {field.xml.local for cls in package.classes for field in cls.own_fields}
    names |= {cls.type_name.local for cls in package.classes if cls.type_name}
    names |= {member.value for enum in package.enums for member in enum.members}
    return names | {name.local for name in package.all_roots}


def _moved_namespaces(old: Package, new: Package) -> dict[str, str]:
    """The main one; and each other that is gone, where a new one has its prefix or its ending."""
    moved = {old.namespace: new.namespace} if old.namespace != new.namespace else {}
    come = {uri: prefix for uri, prefix in new.prefixes.items() if uri not in old.prefixes}
    for gone in old.prefixes.keys() - new.prefixes.keys() - {old.namespace}:
        with_ending = new.namespace + gone.removeprefix(old.namespace)
        with_prefix = (uri for uri in come if come[uri] == old.prefixes[gone])
        if successor := with_ending if with_ending in come else next(with_prefix, None):
            moved[gone] = successor
    return moved


@contextmanager
def _temporary_binding(schema: Path) -> Generator[Binding]:
    """So that documents are judged just as the new schema's package will judge them."""
    name = f"_migration_{uuid.uuid4().hex}"
    with tempfile.TemporaryDirectory() as folder:
        write_files(Path(folder, name), standalone_files(schema))
        try:
            yield ImportedPackage(name, os.path.join(folder, name)).binding
        finally:
            for module in [each for each in sys.modules if each.partition(".")[0] == name]:
                del sys.modules[module]
