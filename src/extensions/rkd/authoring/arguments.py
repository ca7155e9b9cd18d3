"""Arguments of the wrong kind, refused with what was expected."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import NoReturn, TypeVar, cast

from ...common.authoring import AuthoringError

T = TypeVar("T")


def check_texts(**given: object) -> None:
    for name, value in given.items():
        if not isinstance(value, str):
            _refuse(name, "text", value)


def texts(given: object, name: str) -> list[str]:
    """One text, or several."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        given = [given]
    items = list(cast("Iterable[object]", given))
    for text in items:
        check_texts(**{name: text})
    return cast("list[str]", items)


def listed(given: Sequence[T], name: str) -> Sequence[T]:
    if isinstance(given, str) or not hasattr(given, "__len__") or hasattr(given, "keys"):
        _refuse(name, "a list of rkd.Data", given)
    return given


def entries(given: Mapping[str, T], name: str) -> dict[str, T]:
    if not hasattr(given, "items"):
        _refuse(name, "a dict", given)
    return {str(key): value for key, value in given.items()}


def mole_fractions(given: Mapping[str, object]) -> dict[str, float]:
    fractions: dict[str, float] = {}
    for species, fraction in entries(given, "mixture").items():
        if not isinstance(fraction, Real):
            _refuse(f"the mole fraction of {species}", "a number", fraction)
        fractions[species] = float(fraction)
    return fractions


def _refuse(name: str, expected: str, given: object) -> NoReturn:
    raise AuthoringError(f"{name}: expected {expected}, not {type(given).__name__}")
