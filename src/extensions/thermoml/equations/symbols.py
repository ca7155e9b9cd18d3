"""The values of an equation's symbols, looked up as a form needs them."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple, cast

import numpy as np
from numpy.typing import ArrayLike

from ....runtime.children.layout import children
from ....runtime.node import Node
from ....runtime.problems import quote
from ...equations.arguments import EquationError
from ...equations.functions import Array

if TYPE_CHECKING:
    from ....generated.thermoml.classes import Equation

MAX_COEFFICIENTS = 200
"""Terms of a built-in form, and rows of a covariance matrix. The largest in use have about 60."""

_SPELLINGS = {
    "P": ("p",),
    "X": ("x",),
    "Y": ("y",),
    "A": ("a",),
    "TC": ("Tc",),
    "lnPC": ("lnPc", "lnpc", "ln(pc)", "ln(Pc)", "ln(PC)"),
    "PC": ("Pc", "pc"),
    "Anid": ("Ar",),
    "A0": ("A°", "Ao"),
    "Density": ("ρ", "rho", "density"),
    "DC": ("ρc", "rhoc", "Dc"),
}
"""NIST's symbols, and how the standard and others print them."""


def spellings(symbol: str) -> tuple[str, ...]:
    return symbol, *_SPELLINGS.get(symbol, ())


class Key(NamedTuple):
    symbol: str
    indexes: tuple[int, ...] = ()

    def __str__(self) -> str:
        return self.symbol + (str(list(self.indexes)) if self.indexes else "")


class Coefficient(NamedTuple):
    key: Key
    value: float
    """NaN if it could not be read."""
    number: int | None = None
    """Its row in the covariance matrix."""


def coefficients(element: Equation) -> Iterator[Coefficient]:
    """Parameters and constants alike. A parameter with several symbols comes once for each."""
    for parameter in element.eq_parameter:
        symbols = [(symbol or "").strip() for symbol in parameter.s_eq_par_symbol]
        indexes = [tuple(parameter.n_eq_par_index)] * len(symbols)
        if len(symbols) > 1:
            indexes = _indexes_by_symbol(parameter)
        for key in map(Key, symbols, indexes):
            yield Coefficient(key, _or_nan(parameter.n_eq_par_value), parameter.n_eq_par_number)
    for constant in element.eq_constant:
        symbol = (constant.s_eq_constant_symbol or "").strip()
        key = Key(symbol, tuple(constant.n_eq_constant_index))
        yield Coefficient(key, _or_nan(constant.n_eq_constant_value))


def _indexes_by_symbol(parameter: Node) -> list[tuple[int, ...]]:
    groups: list[tuple[int, ...]] = []
    for name, value in children(parameter):
        if name == "s_eq_par_symbol":
            groups.append(())
        elif name == "n_eq_par_index" and groups:
            groups[-1] += (cast("int", value),)
    return groups


def _or_nan(value: float | None) -> float:
    return math.nan if value is None else value


class Symbols:
    """It notes which symbols a form asked for, and which terms were left over or left out."""

    def __init__(self, values: Mapping[Key, Array], by_tde: bool = False) -> None:
        self.by_tde = by_tde
        """Whether ThermoData Engine wrote the file."""
        self.by_symbol: dict[str, dict[tuple[int, ...], Array]] = {}
        for key, value in values.items():
            self.by_symbol.setdefault(key.symbol, {})[key.indexes] = value
        self.used: dict[str, str] = {}
        """From the form's spelling to the file's."""
        self.left_over: list[Key] = []
        self.omitted: list[Key] = []

    def __contains__(self, symbol: str) -> bool:
        return any(spelling in self.by_symbol for spelling in spellings(symbol))

    def __getitem__(self, symbol: str) -> Array:
        """A symbol that has one value. ThermoData Engine puts idle indexes on some of these."""
        values = list(self.elements(symbol).values())
        if len(values) > 1:
            raise EquationError(f"{quote(symbol)} has {len(values)} values, and the form takes one")
        return values[0]

    def elements(self, symbol: str) -> dict[tuple[int, ...], Array]:
        for spelling in spellings(symbol):
            if spelling in self.by_symbol:
                self.used[symbol] = spelling
                return self.by_symbol[spelling]
        raise EquationError(f"there is no value for {quote(symbol)}")

    def replacing(self, symbol: str, value: ArrayLike) -> Symbols:
        """The same values but for one."""
        other = copy.copy(self)
        other.by_symbol = {**self.by_symbol, symbol: {(): np.asarray(value, dtype=np.float64)}}
        other.used, other.left_over, other.omitted = {}, [], []
        return other

    def number(self, symbol: str) -> float:
        value = self[symbol]
        if value.size != 1:
            raise EquationError(f"{quote(symbol)} must be one number, not an array")
        return float(value.item())

    def count(self, symbol: str, of: str, least: int = 1) -> int:
        """A number of terms. Where it is not stated, it is that of the values of `of`."""
        stated = self.number(symbol) if symbol in self else float(self.length(of))
        if not stated.is_integer() or (stated < least and symbol in self):
            raise EquationError(f"{symbol} is {stated:g}, not a whole number from {least} up")
        return max(int(stated), least)

    def length(self, symbol: str) -> int:
        return len(self.elements(symbol)) if symbol in self else 0

    def padded(self, symbol: str, count: int) -> Array:
        """`vector`, with zero for the trailing coefficients that the file leaves out."""
        stated = min(count, max(1, self.length(symbol)))
        self.omitted += [Key(symbol, (index,)) for index in range(stated + 1, _limited(count) + 1)]
        return np.pad(self.vector(symbol, stated), (0, count - stated))

    def vector(self, symbol: str, count: int) -> Array:
        """The values with the indexes 1 to `count`."""
        if count == 0 and symbol not in self:
            return np.zeros(0)
        elements = self.elements(symbol)
        if (0,) in elements:
            raise EquationError(f"there is an {symbol}[0], but indexes start at 1")
        wanted = {(index,): None for index in range(1, _limited(count) + 1)}
        for indexes in wanted:
            if indexes not in elements or elements[indexes].size != 1:
                raise EquationError(f"there is no value for {quote(str(Key(symbol, indexes)))}")
        self.left_over += [Key(symbol, indexes) for indexes in elements if indexes not in wanted]
        return np.array([elements[indexes].item() for indexes in wanted])


def _limited(count: int) -> int:
    if count > MAX_COEFFICIENTS:
        raise EquationError(f"it has more terms than the limit of {MAX_COEFFICIENTS}")
    return count
