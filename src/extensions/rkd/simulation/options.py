"""The choices that a file leaves to the user."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias, get_args

from ...format import OptionError

Transport: TypeAlias = Literal["mixture-averaged", "multicomponent", "soret", "unity-Lewis-number"]
Thermal: TypeAlias = Literal["adiabatic", "isothermal"]


@dataclass(frozen=True, slots=True)
class Options:
    """As the arguments of `simulate`."""

    species: Mapping[str, str] = field(default_factory=dict[str, str])
    transport: str = "mixture-averaged"
    thermal: str | None = None
    default_sigma: float | None = None


def checked_options(
    species: Mapping[str, str] | None,
    transport: str,
    thermal: str | None,
    default_sigma: float | None,
) -> Options:
    if not _is_names_by_name(species or {}):
        raise OptionError("species must map the file's names to the mechanism's")
    if transport not in get_args(Transport):
        raise OptionError(f"transport must be one of {', '.join(get_args(Transport))}")
    if thermal not in (None, *get_args(Thermal)):
        raise OptionError(f"thermal must be {' or '.join(get_args(Thermal))}")
    if default_sigma is not None and not _is_positive(default_sigma):
        raise OptionError("default_sigma must be a fraction above 0, such as 0.2")
    return Options(dict(species or {}), transport, thermal, default_sigma)


def _is_names_by_name(species: Mapping[str, object]) -> bool:
    return hasattr(species, "values") and all(isinstance(name, str) for name in species.values())


def _is_positive(number: object) -> bool:
    return isinstance(number, int | float) and 0 < number < float("inf")
