"""One module for each schema file, merged where files depend on each other."""

from __future__ import annotations

import keyword
from pathlib import Path

from ..definitions import ClassDef, Definition, Package
from ..graphs import circles
from .keys import module_key
from .names import snake_case


def assign_modules(package: Package) -> None:
    definitions: list[Definition] = [*package.enums, *package.classes]
    earlier = package.earlier_names
    for definition in definitions:
        name = snake_case(Path(definition.file).stem)
        clashes = keyword.iskeyword(name) or name in ("annotations", "classes")
        definition.module = earlier.get(module_key(definition), f"{name}_" if clashes else name)
    kept = {d.module for d in definitions if module_key(d) in earlier}
    imports = {definition.module: set[str]() for definition in definitions}
    for cls in package.classes:
        imports[cls.module].update(dependency.module for dependency in cls.dependencies())
    merged = {
        module: min(kept.intersection(circle) or circle)
        for circle in circles(imports)
        for module in circle
    }
    for definition in definitions:
        definition.module = merged[definition.module]
    for cls in package.classes:
        for group in cls.groups:
            group.module = cls.module

    package.enums.sort(key=_place)
    ordered = (base for cls in sorted(package.classes, key=_place) for base in cls.lineage)
    package.classes = list(dict[ClassDef, None].fromkeys(ordered))


def _place(definition: Definition) -> tuple[str, int, str]:
    return Path(definition.file).name, definition.line, definition.name
