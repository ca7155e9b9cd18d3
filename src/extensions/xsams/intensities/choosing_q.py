"""Which partition function each line gets: the caller's, the file's, or that of a spin isomer."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from numbers import Real
from typing import NamedTuple, TypeAlias, cast

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ....runtime.errors import ChemSchemaError
from ....runtime.problems import quote, warn
from ....runtime.wording import listed
from ...equations.functions import Array
from ..data.contents import spin_isomer
from ..table.catalogue import Catalogue
from ..table.species import without_tag
from .partition import IsomerCurve, LowestState, PartitionCurve, from_tables, is_same_isomer

Q: TypeAlias = float | Callable[[float], float]
GivenQ: TypeAlias = Q | Mapping[str, Q] | None

_MOST_NAMED = 20


class _Chosen(NamedTuple):
    value: float
    origin_per_cm: float = 0.0
    """The energy that Q counts from."""


_NONE = _Chosen(math.nan)


class PartitionFunctions:
    """Q at one temperature, for any number of batches of lines. It warns once of each doubt."""

    def __init__(self, catalogue: Catalogue, kelvins: float, given: GivenQ) -> None:
        self._catalogue = catalogue
        self._kelvins = kelvins
        self._given = given
        self._labels: dict[str | None, str | None] = {}
        self._names_met: set[str] = set()
        self._chosen: dict[tuple[str | None, str | None], _Chosen] = {}

    def of(self, lines: pa.Table) -> tuple[Array, Array]:
        """For each line Q, NaN where there is none, and the energy that it counts from."""
        ids, labels, isomers = (
            lines[name].to_pylist() for name in ("species_id", "label", "nuclear_spin_isomer")
        )
        self._labels.update(zip(ids, labels, strict=True))
        self._refuse_one_q_for_several_species()
        groups = list(zip(ids, isomers, strict=True))
        for group in dict.fromkeys(groups):
            if group not in self._chosen:
                self._chosen[group] = self._choose(*group)
        chosen = np.array([self._chosen[group] for group in groups], np.float64).reshape(-1, 2)
        return chosen[:, 0], chosen[:, 1]

    def warn_of_unused(self) -> None:
        for name in self._given if isinstance(self._given, Mapping) else ():
            if name not in self._names_met:
                known = (label or key or "?" for key, label in self._labels.items())
                names = listed(dict.fromkeys(known), _MOST_NAMED) or "none"
                warn(f"Q is given for {name!r}, but the lines are of: {names}")

    def _refuse_one_q_for_several_species(self) -> None:
        if self._given is None or isinstance(self._given, Mapping):
            return
        known = dict.fromkeys(
            without_tag(label) or key or "?" for key, label in self._labels.items()
        )
        if len(known) > 1:
            names = listed(known, _MOST_NAMED)
            cause = f"the lines are of several species ({names}), so pass Q as a dict by label"
            raise ChemSchemaError(cause)

    def _choose(self, key: str | None, isomer: str | None) -> _Chosen:
        q = self._callers(key, isomer)
        if isinstance(q, IsomerCurve) and not is_same_isomer(q.isomer, isomer):
            others = f"those of {isomer}" if isomer else "those that name no isomer"
            warn(f"your Q is for {self._name(key, q.isomer)}, so {others} get the file's Q")
            q = None
        if q is None:
            try:
                q = self._files(key, isomer)
                chosen = _NONE if q is None else _Chosen(q(self._kelvins))
            except ChemSchemaError as error:
                warn(str(error))
                return _NONE
        else:
            chosen = _Chosen(_positive(q(self._kelvins) if callable(q) else q))
        if q is not None and not self._catalogue.is_version_0_3:
            self._check_origins(key)
        if not isinstance(q, IsomerCurve):
            return chosen
        if q.doubt:
            warn(q.doubt)
        return chosen._replace(origin_per_cm=q.origin_per_cm)

    def _callers(self, key: str | None, isomer: str | None) -> Q | None:
        if not isinstance(self._given, Mapping):
            return self._given
        label = self._labels[key]
        names = [name for name in (key, label, without_tag(label)) if name]
        if isomer:
            names = [*(f"{isomer}-{name}" for name in names), *names]
        self._names_met.update(names)
        return next((self._given[name] for name in names if name in self._given), None)

    def _files(self, key: str | None, isomer: str | None) -> PartitionCurve | None:
        """That of the whole molecule, or if there is none that of the isomer."""
        catalogue = self._catalogue
        held = (
            t for place, t in catalogue.partition_functions if catalogue.species[place].id == key
        )
        tables = next(held, None)
        if key is None or tables is None:
            return None
        isomers = list(map(spin_isomer, tables))
        if None in isomers or not any(is_same_isomer(each, isomer) for each in isomers):
            return from_tables(key, tables, None, self._lowest_state)
        name = self._name(key, isomer)
        warn(f"the file's Q is for {name} alone, so its intensities are for one molecule of {name}")
        return from_tables(key, tables, isomer, self._lowest_state)

    def _lowest_state(self, reference: str | None) -> LowestState | None:
        level = self._catalogue.level_with_id(reference)
        return LowestState(level["energy_per_cm"], level["weight"]) if level else None

    def _name(self, key: str | None, isomer: str | None) -> str:
        return f"{isomer}-{self._labels[key] or key or '?'}"

    def _check_origins(self, key: str | None) -> None:
        """Q and the energies must count from one state."""
        levels = self._catalogue.levels(self._catalogue.places_of_states(key))
        origins = levels["energy_origin"].drop_null().unique().to_pylist()
        owner = f"the energies of {quote(key or '')}"
        if len(origins) > 1:
            warn(f"{owner} count from {len(origins)} origins, which are taken as one")
        elif origins and (origin := self._lowest_state(origins[0])) and origin.energy_per_cm:
            warn(
                f"{owner} count from a state whose own energy is not zero, and are taken as stated"
            )


def _positive(value: object) -> float:
    if isinstance(value, np.ndarray) and not value.ndim:
        value = cast("NDArray[np.float64]", value).item()
    if not isinstance(value, Real) or not 0 < float(value) < math.inf:
        raise ChemSchemaError(f"expected a positive number for Q, not {value!r}")
    return float(value)
