"""From definitions to Python source."""

from __future__ import annotations

from ..definitions import ClassDef, Package
from ..progress import Progress, unreported
from . import binding, classes, facade, readers, simple_types, stamp, writers
from .code import Target


def emit_package(
    package: Package, target: Target, progress: Progress = unreported
) -> dict[str, str]:
    """The source of every module, by path within the package."""
    codecs = simple_types.Codecs(package)
    files = {
        "__init__.py": facade.emit(package, target),
        "binding.py": binding.emit(package, target, codecs),
        "simple_types.py": codecs.emit(target),
        "classes/__init__.py": classes.emit_index(package),
        "readers/__init__.py": binding.emit_function_index(package, target, "read"),
        "writers/__init__.py": binding.emit_function_index(package, target, "write"),
    }
    if not target.bundled:
        files[f"{stamp.MODULE}.py"] = stamp.emit()
    modules = package.modules()
    for number, (module, definitions) in enumerate(modules.items(), start=1):
        progress(f"writing module {number} of {len(modules)}")
        files[f"classes/{module}.py"] = classes.emit(target, module, definitions, package)
        if own := [definition for definition in definitions if isinstance(definition, ClassDef)]:
            files[f"readers/{module}.py"] = readers.emit(package, target, codecs, own)
            files[f"writers/{module}.py"] = writers.emit(package, target, codecs, own)
    return files
