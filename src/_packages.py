"""Packages that a user generated, given as a module, a name or a folder."""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from types import ModuleType
from typing import TypeAlias

from .runtime.binding import Binding
from .runtime.errors import ChemSchemaError

PackageLike: TypeAlias = ModuleType | str | os.PathLike[str]
Packages: TypeAlias = PackageLike | Sequence[PackageLike] | None

_importing = threading.Lock()


@dataclass(frozen=True, slots=True)
class Package:
    """Where a worker finds a generated package, even if it is not on that worker's path."""

    name: str
    folder: str

    @property
    def binding(self) -> Binding:
        with _importing:
            if self.name not in sys.modules and os.path.isdir(self.folder):
                self._import_folder()
        binding: Binding = import_module(f"{self.name}.binding").BINDING
        return binding

    def _import_folder(self) -> None:
        spec = spec_from_file_location(self.name, os.path.join(self.folder, "__init__.py"))
        assert spec is not None and spec.loader is not None
        sys.modules[self.name] = module_from_spec(spec)
        try:
            spec.loader.exec_module(sys.modules[self.name])
        except BaseException:
            del sys.modules[self.name]
            raise


def find_packages(given: Packages) -> tuple[Package, ...]:
    """Each is imported at once, so that a wrong one fails before any file is read."""
    listed = [] if given is None else given if isinstance(given, list | tuple) else [given]
    packages = tuple(map(_find, listed))
    for package in packages:
        package.binding  # noqa: B018
    return packages


def find_bindings(given: Packages) -> list[Binding]:
    return [package.binding for package in find_packages(given)]


def _find(given: object) -> Package:
    if isinstance(given, ModuleType):
        return Package(given.__name__, _checked(given.__name__, _folder_of(given.__name__)))
    if not isinstance(given, str | os.PathLike):
        kind = type(given).__name__
        raise ChemSchemaError(f"bindings: expected a package, its name or its folder, not {kind}")
    text = os.fsdecode(given)
    if not os.path.isdir(text):
        return Package(text, _checked(text, _folder_of(text)))
    folder = _checked(text, os.path.realpath(text))
    name = os.path.basename(folder).replace(".", "_")
    # The folder may have the name of another module, which must keep it.
    while _folder_of(name) not in (None, folder):
        name += "_"
    return Package(name, folder)


def _folder_of(name: str) -> str | None:
    """None if no module has this name."""
    try:
        spec = find_spec(name)
    except (ImportError, ValueError):
        return None
    if spec is None:
        return None
    return os.path.realpath(next(iter(spec.submodule_search_locations or [os.sep])))


def _checked(given: str, folder: str | None) -> str:
    if folder is None:
        raise ChemSchemaError(f"bindings: {given!r} is neither a folder nor an installed package")
    if not all(os.path.isfile(os.path.join(folder, f)) for f in ("__init__.py", "binding.py")):
        raise ChemSchemaError(
            f"bindings: {given!r} is not a package that chemschema-codegen generated from an XSD"
        )
    return folder
