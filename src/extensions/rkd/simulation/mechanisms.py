"""A mechanism as it travels to the workers, and its one gas object in each of them."""

from __future__ import annotations

import os
import threading
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, cast

from ....runtime.imports import require_extra
from .chemkin_files import Part, part_of, to_yaml
from .errors import MechanismError, cause_of

if TYPE_CHECKING:
    import cantera as ct

File: TypeAlias = str | os.PathLike[str]

_YAML_ENDINGS = (".yaml", ".yml")
_MOST_KEPT = 4
_of_thread = threading.local()


@dataclass(frozen=True, slots=True)
class Mechanism:
    """A reaction mechanism that has been read. `read_mechanism` makes one; it can be pickled."""

    name: str
    """The YAML or kinetics file, as it was given."""
    yaml: str = field(repr=False)
    """In Cantera's format."""
    path: str | None = field(default=None, repr=False)
    """Of a YAML file, which may refer to others beside it."""


MechanismLike: TypeAlias = Mechanism | File | Sequence[File | Mechanism]


def read_mechanism(files: MechanismLike) -> Mechanism:
    """Read a mechanism, so that Chemkin files are converted once for many calls of `simulate`.

    Args:
        files: A Cantera YAML file, or the name of one that Cantera ships; or a Chemkin kinetics
            file, alone or in a list with its thermo and transport files, in any order.

    Raises:
        MechanismError: A file is not there, or Cantera refuses it.

    Example:
        >>> rkd.read_mechanism("h2o2.yaml")
        Mechanism(name='h2o2.yaml')
    """
    mechanisms = read_mechanisms(files)
    if len(mechanisms) > 1:
        raise MechanismError(f"expected one mechanism, not {', '.join(m.name for m in mechanisms)}")
    return mechanisms[0]


def read_mechanisms(files: object) -> list[Mechanism]:
    """Each YAML or kinetics file starts a mechanism. Its thermo and transport files follow it."""
    require_extra("cantera", "simulate", "simulation")
    sets: list[Mechanism | dict[Part, Path]] = []
    for file in cast("Iterable[object]", files) if isinstance(files, list | tuple) else [files]:
        if isinstance(file, Mechanism):
            sets.append(file)
        elif not isinstance(file, str | os.PathLike):
            raise MechanismError(f"expected the files of a mechanism, not {type(file).__name__}")
        elif (name := os.fspath(cast("File", file))).lower().endswith(_YAML_ENDINGS):
            path = _find_yaml(name)
            sets.append(Mechanism(name, _text(path), str(path.resolve())))
        else:
            part, last = part_of(_text(Path(name))), sets[-1] if sets else None
            if isinstance(last, dict) and part not in last:
                last[part] = Path(name)
            else:
                sets.append({part: Path(name)})
    if not sets:
        raise MechanismError("expected the files of a mechanism, but the list is empty")
    mechanisms = [each if isinstance(each, Mechanism) else _from_chemkin(each) for each in sets]
    for mechanism in mechanisms:
        gas_of(mechanism)
    return mechanisms


def gas_of(mechanism: Mechanism) -> ct.Solution:
    """A gas object has a state, so no two threads may share one."""
    if not hasattr(_of_thread, "load"):
        _of_thread.load = lru_cache(_MOST_KEPT)(_load)
    return cast("ct.Solution", _of_thread.load(mechanism))


def _load(mechanism: Mechanism) -> ct.Solution:
    import cantera as ct

    path = mechanism.path
    try:
        # Fitting the transport properties is slow, and only flames need them.
        if path and os.path.isfile(path) and _text(Path(path)) == mechanism.yaml:
            gas = ct.Solution(path, transport_model=None)
        else:
            gas = ct.Solution(yaml=mechanism.yaml, transport_model=None)
    except (ct.CanteraError, ValueError, TypeError) as error:
        message = f"{mechanism.name}: Cantera cannot load it: {cause_of(error)}"
        raise MechanismError(message) from error
    if gas.kinetics_model == "none":
        raise MechanismError(f"{mechanism.name}: its first phase, {gas.name!r}, has no kinetics")
    return gas


def _find_yaml(name: str) -> Path:
    import cantera as ct

    places = [Path(name), *(Path(folder, name) for folder in ct.get_data_directories())]
    existing = next(filter(os.path.isfile, places), None)
    if existing is None:
        raise MechanismError(f"{name}: there is no such file, here or among those of Cantera")
    return existing


def _from_chemkin(files: dict[Part, Path]) -> Mechanism:
    if "kinetics" not in files:
        raise MechanismError(
            f"{next(iter(files.values()))}: expected Cantera YAML (.yaml), or a Chemkin file with"
            " SPECIES and REACTIONS and at most one thermo and one transport file"
        )
    return Mechanism(str(files["kinetics"]), to_yaml(files))


def _text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8-sig", errors="replace")
    except (OSError, ValueError) as error:
        raise MechanismError(f"{path}: {getattr(error, 'strerror', error)}") from error
