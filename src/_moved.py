"""Modules that are gone, but that the pickles of a release name. They can still be imported.

A module that became a package forwards its classes itself, in its `__init__.py`.
"""

from __future__ import annotations

import sys
from importlib.machinery import ModuleSpec
from types import ModuleType

from .runtime.pickling import classes_moved_to

_NEW_HOMES = {
    "chemkin.evaluation": ["chemkin.data.evaluation"],
    "equations.definitions": ["thermoml.equations.definitions"],
    "rkd.criteria": ["rkd.data.criteria"],
    "rkd.groups": ["rkd.data.groups"],
    "rkd.histories": ["rkd.data.histories"],
    "rkd.reactions": ["rkd.data.reactions"],
    "rkd.reporting": ["rkd.data.reporting"],
    "rkd.series": ["rkd.data.series"],
    "rkd.sheet": ["rkd.data.blocks", "rkd.data.sheet"],
    "rkd.uncertainties": ["rkd.data.uncertainties"],
    "thermoml.assessments": ["thermoml.data.assessments"],
    "thermoml.blocks": ["thermoml.data.blocks"],
    "thermoml.datasets": ["thermoml.data.datasets"],
    "thermoml.points": ["thermoml.data.points"],
    "thermoml.reactions": ["thermoml.data.reactions"],
    "thermoml.series": ["thermoml.data.series"],
    "thermoml.substances": ["thermoml.data.substances"],
    "thermoml.uncertainty": ["thermoml.data.uncertainty"],
    "xsams.data_files": ["xsams.arrays.data_files"],
    "xsams.index": ["xsams.data.index"],
    "xsams.line_shapes": ["xsams.fits.line_shapes"],
    "xsams.matrices": ["xsams.arrays.matrices"],
    "xsams.values": ["xsams.data.values"],
}
"""Both sides are paths below `_EXTENSIONS`."""
_EXTENSIONS = f"{__package__}.extensions."


class _MovedModules:
    """A finder and loader for Python's import system, which asks it last."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if name.startswith(_EXTENSIONS) and name.removeprefix(_EXTENSIONS) in _NEW_HOMES:
            return ModuleSpec(name, self)  # type: ignore[arg-type]  # importlib.abc is slow to load
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        """None asks for an ordinary, empty module."""

    def exec_module(self, module: ModuleType) -> None:
        homes = _NEW_HOMES[module.__name__.removeprefix(_EXTENSIONS)]
        find_class = classes_moved_to(module.__name__, *(_EXTENSIONS + home for home in homes))
        vars(module)["__getattr__"] = find_class


def keep_moved_modules_importable() -> None:
    sys.meta_path.append(_MovedModules())
