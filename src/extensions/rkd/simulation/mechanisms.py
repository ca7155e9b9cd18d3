"""A mechanism as it travels to the workers, and its one gas object in each of them."""

from __future__ import annotations

import os
import threading
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, cast

from ....runtime.imports import require_extra
from ....runtime.pickling import opens_old_pickles
from .conversion.converting import Conversion
from .conversion.files import ChemkinFile, Part
from .errors import MechanismError, cause_of
from .noble_gases import noble_gas

if TYPE_CHECKING:
    import cantera as ct

File: TypeAlias = str | os.PathLike[str]

_YAML_ENDINGS = (".yaml", ".yml")
_MOST_KEPT = 4
_of_thread = threading.local()


@opens_old_pickles
@dataclass(frozen=True, slots=True)
class Mechanism:
    """A reaction mechanism that has been read. `read_mechanism` makes one; it can be pickled."""

    name: str
    """The YAML or kinetics file, as it was given."""
    yaml: str = field(repr=False)
    """In Cantera's format."""
    path: str | None = field(default=None, repr=False)
    """Of a YAML file, which may refer to others beside it."""
    data_files: tuple[str, ...] = field(default=(), repr=False, compare=False)
    """The thermo and transport files of a Chemkin mechanism."""


MechanismLike: TypeAlias = Mechanism | File | Sequence[File | Mechanism]


def read_mechanism(files: MechanismLike) -> Mechanism:
    """Read a mechanism, so that Chemkin files are converted once for many calls of `simulate`.

    Args:
        files: A Cantera YAML file, or the name of one that Cantera ships; or a Chemkin kinetics
            file, alone or in a list with its thermo and transport files, in any order.
            A warning names what had to be repaired to read Chemkin files.

    Raises:
        MechanismError: A file is not there, or has a fault that cannot be repaired.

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
    groups: list[Mechanism | list[ChemkinFile]] = []
    for file in cast("Iterable[object]", files) if isinstance(files, list | tuple) else [files]:
        if isinstance(file, Mechanism):
            groups.append(file)
        elif not isinstance(file, str | os.PathLike):
            raise MechanismError(f"expected the files of a mechanism, not {type(file).__name__}")
        elif (name := os.fspath(cast("File", file))).lower().endswith(_YAML_ENDINGS):
            path = _find_yaml(name)
            groups.append(Mechanism(name, _text(path), str(path.resolve())))
        else:
            _add_to_groups(groups, ChemkinFile(name))
    if not groups:
        raise MechanismError("expected the files of a mechanism, but the list is empty")
    mechanisms: list[Mechanism] = []
    for group in groups:
        if isinstance(group, Mechanism):
            gas_of(group)
            mechanisms.append(group)
        else:
            mechanisms += map(_from_chemkin, _combinations(group))
    return _named_apart(mechanisms)


def gas_of(mechanism: Mechanism, noble_gases: tuple[str, ...] = ()) -> ct.Solution:
    """With these noble gases added. A gas object has a state, so no two threads may share one."""
    if not hasattr(_of_thread, "load"):
        _of_thread.load = lru_cache(_MOST_KEPT)(_load_with)
    return cast("ct.Solution", _of_thread.load(mechanism, noble_gases))


def _add_to_groups(groups: list[Mechanism | list[ChemkinFile]], file: ChemkinFile) -> None:
    last = groups[-1] if groups else None
    if isinstance(last, list) and _belongs_to(last, file):
        last.append(file)
    else:
        groups.append([file])


def _belongs_to(group: list[ChemkinFile], file: ChemkinFile) -> bool:
    """Further thermo or transport files may follow only a kinetics file that came first."""
    if all(each.part != file.part for each in group):
        return True
    return group[0].part == "kinetics" and file.part != "kinetics"


def _combinations(group: list[ChemkinFile]) -> list[dict[Part, ChemkinFile]]:
    """One mechanism for each thermo or transport file. A single one serves them all."""
    by_part: dict[Part, list[ChemkinFile]] = {}
    for file in group:
        by_part.setdefault(file.part, []).append(file)
    if "kinetics" not in by_part:
        raise MechanismError(
            f"{group[0].path}: expected Cantera YAML (.yaml), or a Chemkin file with SPECIES and"
            " REACTIONS beside this one"
        )
    count = max(map(len, by_part.values()))
    if any(1 < len(files) < count for files in by_part.values()):
        raise MechanismError(
            f"{by_part['kinetics'][0].path}: its thermo and transport files do not pair up;"
            " repeat the kinetics file before each set"
        )
    combinations = [{part: files[0] for part, files in by_part.items()}]
    for position in range(1, count):
        # Read anew, since a file keeps the repairs that one conversion has made.
        paths = {part: files[position % len(files)].path for part, files in by_part.items()}
        combinations.append({part: ChemkinFile(path) for part, path in paths.items()})
    return combinations


def _named_apart(mechanisms: list[Mechanism]) -> list[Mechanism]:
    """Those that share a kinetics file are named after their other files too."""
    counts = Counter(mechanism.name for mechanism in mechanisms)
    return [
        replace(each, name=" + ".join((each.name, *each.data_files)))
        if counts[each.name] > 1
        else each
        for each in mechanisms
    ]


def _load_with(mechanism: Mechanism, noble_gases: tuple[str, ...]) -> ct.Solution:
    import cantera as ct

    gas = _load(mechanism)
    for symbol in noble_gases:
        try:
            gas.add_species(noble_gas(symbol))
        except ct.CanteraError as error:
            message = f"{mechanism.name}: Cantera cannot add {symbol} to it: {cause_of(error)}"
            raise MechanismError(message) from error
    return gas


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


def _from_chemkin(files: dict[Part, ChemkinFile]) -> Mechanism:
    conversion = Conversion(files)
    data_files = tuple(file.path for part, file in files.items() if part != "kinetics")
    while True:
        mechanism = Mechanism(files["kinetics"].path, conversion.yaml(), data_files=data_files)
        try:
            gas_of(mechanism)
        except MechanismError as error:
            conversion.mend(error.__cause__ or error)
        else:
            conversion.warn_of_repairs()
            return mechanism


def _text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8-sig", errors="replace")
    except (OSError, ValueError) as error:
        raise MechanismError(f"{path}: {getattr(error, 'strerror', error)}") from error
