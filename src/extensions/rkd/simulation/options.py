"""The choices that a file leaves to the user."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from ...format import OptionError

Transport: TypeAlias = Literal["mixture-averaged", "multicomponent", "soret", "unity-Lewis-number"]
Thermal: TypeAlias = Literal["adiabatic", "isothermal"]
FlameGrid: TypeAlias = Literal["fine", "coarse"]


@dataclass(slots=True, kw_only=True)
class Options:
    """As the arguments of `simulate`. A wrong one raises."""

    species: Mapping[str, str] | None = None
    add_noble_gases: bool = False
    transport: str = "mixture-averaged"
    flame_grid: str = "fine"
    thermal: str | None = None
    default_sigma: float | None = None
    sigma_range: float | None = None
    detection_limit: float | None = None

    def __post_init__(self) -> None:
        if not _is_names_by_name(self.species or {}):
            raise OptionError("species must map the file's names to the mechanism's")
        self.species = dict(self.species or {})
        if self.transport not in get_args(Transport):
            raise OptionError(f"transport must be one of {', '.join(get_args(Transport))}")
        if self.flame_grid not in get_args(FlameGrid):
            raise OptionError(f"flame_grid must be {' or '.join(get_args(FlameGrid))}")
        if self.thermal not in (None, *get_args(Thermal)):
            raise OptionError(f"thermal must be {' or '.join(get_args(Thermal))}")
        if not _is_unset_or_positive(self.default_sigma):
            raise OptionError("default_sigma must be a fraction above 0, such as 0.2")
        if not _is_unset_or_positive(self.sigma_range):
            raise OptionError("sigma_range must be a number of standard deviations, such as 2")
        if not _is_unset_or_positive(self.detection_limit, below=1):
            raise OptionError(
                "detection_limit must be a mole fraction between 0 and 1, such as 5e-6 for 5 ppm"
            )


def _is_names_by_name(species: Mapping[str, object]) -> bool:
    return hasattr(species, "values") and all(isinstance(name, str) for name in species.values())


def _is_unset_or_positive(number: object, below: float = float("inf")) -> bool:
    return number is None or (isinstance(number, int | float) and 0 < number < below)
