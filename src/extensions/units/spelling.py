"""Units as people type them: `g/cm3`, `cm3 mol-1 s-1`, `°C`, `mPa·s`, `wt%`, `10^-6 m3/mol`.

pint would evaluate such text as arithmetic and take "C" for coulomb, so it sees only what has
been checked here.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, product
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

from . import UnitError, magnitude, quantity, unit

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

Basis: TypeAlias = Literal["mole", "mass", "volume"]

OFFSET_UNITS = ("degC", "degF")

_WHOLE = {
    **dict.fromkeys(("C", "°C", "ºC", "oC", "degC", "deg C", "Celsius", "celsius"), "degC"),
    **dict.fromkeys(("℃", "° C", "˚C", "°c", "deg. C", "degrees C", "degrees Celsius"), "degC"),
    **dict.fromkeys(
        ("F", "°F", "ºF", "℉", "°f", "degF", "deg F", "Fahrenheit", "fahrenheit"), "degF"
    ),
    **dict.fromkeys(("R", "°R", "degR", "Rankine"), "degR"),
    **dict.fromkeys(("°K", "Kelvin"), "K"),
    **dict.fromkeys(("1", "-", "unitless", "dimensionless"), "dimensionless"),
    **dict.fromkeys(("%", "percent"), "percent"),
    "mm Hg": "mmHg",
}
_PREFIXES = {"": "", "G": "giga", "M": "mega", "k": "kilo", "h": "hecto", "d": "deci"}
_PREFIXES |= {"c": "centi", "m": "milli", **dict.fromkeys("uµμ", "micro"), "n": "nano"}
_BASES = {"m": "meter", "g": "gram", "s": "second", "mol": "mole", "L": "liter", "l": "liter"}
_BASES |= {"Pa": "pascal", "bar": "bar", "J": "joule", "cal": "calorie", "W": "watt"}
_BASES |= {"N": "newton", "P": "poise", "St": "stokes", "S": "siemens", "V": "volt", "Hz": "hertz"}
_NAMES = {
    **{p + base: long + name for p, long in _PREFIXES.items() for base, name in _BASES.items()},
    **{name: name for name in ("K", "atm", "mmHg", "torr", "psi", "lb", "ft", "Btu", "dyn", "min")},
    **{f"K{base}": f"kilo{_BASES[base]}" for base in ("Pa", "J", "g", "cal")},
    "kelvin": "K",
    "mK": "millikelvin",
    "TPa": "terapascal",
    "THz": "terahertz",
    "Torr": "torr",
    "psia": "psi",
    "bara": "bar",
    "h": "hour",
    "cc": "cc",
    "molecule": "molecule",
}
_MEANINGS = Counter(lower for lower, _ in {(name.lower(), _NAMES[name]) for name in _NAMES})
_BY_LOWER_CASE = {name.lower(): name for name in _NAMES if _MEANINGS[name.lower()] == 1}
"""Less the symbols whose meaning depends on their case, as that of mPa does."""
_ANGSTROM = {"A", "Å", "\N{ANGSTROM SIGN}", "Angstrom", "ångström"}
"""To pint, A is the ampere. That reading comes first."""
_PLAIN = str.maketrans("⁻−–⁰¹²³⁴⁵⁶⁷⁸⁹·⋅∙•×", "---0123456789*****")
_FACTOR = re.compile(r"([^\W\d_]+)(?:\^?(-?[1-9]))?")
_LONGEST = 60
_MOST_READINGS = 64

_BASIS_WORDS: dict[str, Basis] = {
    **dict.fromkeys(("mol", "mole", "molar", "mol/mol"), "mole"),
    **dict.fromkeys(("wt", "weight", "mass", "w", "w/w", "m/m"), "mass"),
    **dict.fromkeys(("vol", "volume", "v", "v/v"), "volume"),
}
_PARTS = {"%": 1e-2, "percent": 1e-2, "‰": 1e-3, "ppm": 1e-6, "ppb": 1e-9, "fraction": 1.0}
_SHARE = re.compile(rf"([a-z/]*?)[ .-]*({'|'.join(_PARTS)})(?: ?(?:by )?\(?([a-z/]+)\)?)?")
_SCALE = re.compile(r"(?:10\^\(?([+-]?\d{1,2})\)?|10(-\d{1,2})|1[eE]([+-]?\d{1,2}))(?:[ *]+|$)")
_PER_HUNDRED = re.compile(r"(?<=/) ?(100|1000) ?(?=[^\W\d_])")
# What is per degree Celsius is per kelvin.
_PER_DEGREE = re.compile(r"(/[^/]*?|(?=[°º]C\^?-1))[°º]C\b")
# Names and powers of names, but no arithmetic on numbers.
_PINT_POWER = re.compile(r"(?<=[^\W\d_]|\)) ?(?:\^|\*\*) ?(?:-?\d\d?(?:\.\d+)?|\(-?\d\d?\))")
_PINT_NAMES = re.compile(r"(?:1 ?/)?(?:[^\W\d]\w*+|[ */()°·⁻¹²³])+")


class TypedUnit(NamedTuple):
    expression: str
    """For pint."""
    factor: float = 1.0
    """A number times this is in `expression`."""
    basis: Basis | None = None
    """What a share is of, if the spelling tells, as those of `wt%` and `mmol/mol` do."""


def pint_expression(text: str) -> str | None:
    """For a unit in a file. None if it is unknown, or ambiguous as "J/mol*K" is.

    >>> pint_expression("cal/(mol K)")
    'calorie/(mole*K)'
    """
    if text in _WHOLE or len(text) > _LONGEST:
        return _WHOLE.get(text)
    return next(_products(text, is_loose=False), None)


def read_unit(text: str, like: str | None = None) -> TypedUnit:
    """A unit that a user typed, in the spelling of ThermoML, RKD, pint or a journal.

    `like` is a pint expression of the same dimension. It settles what `J/mol K` or `ms-1` means.

    >>> read_unit("W/m K", like="W/m/K").expression
    'watt/(meter*K)'
    >>> read_unit("wt%")
    TypedUnit(expression='dimensionless', factor=0.01, basis='mass')
    """
    if not isinstance(text, str):  # pyright: ignore[reportUnnecessaryIsInstance]
        text = str(text)  # a pint unit
    is_known = False
    for reading in _readings(" ".join(text.split()), is_loose=like is not None):
        is_known = True
        if like is None or unit(reading.expression).dimensionality == unit(like).dimensionality:
            return reading._replace(basis=reading.basis or _basis(reading.expression))
    if is_known:
        raise UnitError(f"cannot convert {text} to {like or '1'}")
    raise UnitError(f"the unit {text!r} is unknown")


def convert_typed(
    values: ArrayLike, text: str, target: str, *, difference: bool = False
) -> NDArray[np.float64]:
    """Numbers in a typed unit, converted to a pint expression. 1 °C of `difference` is 1 K.

    >>> convert_typed([0.9186], "g cm-3", "kg/m**3").tolist()
    [918.6]
    """
    typed = read_unit(text, like=target)
    plain = magnitude(values, "")
    given = quantity(plain * typed.factor, typed.expression)
    if difference:
        given = given - quantity(0, typed.expression)
    return without_noise(magnitude(given, target), plain)


def without_noise(
    converted: NDArray[np.float64], given: NDArray[np.float64]
) -> NDArray[np.float64]:
    """Rounded to 14 digits, since conversion turns 0.9186 g/cm3 into 918.5999999999999 kg/m3."""
    import numpy as np

    if np.array_equal(converted, given, equal_nan=True):
        return converted
    return np.array([float(f"{x:.14g}") for x in converted.flat]).reshape(converted.shape)


def _readings(text: str, is_loose: bool) -> Iterator[TypedUnit]:
    """All that the text may mean, the most literal first."""
    if text in _WHOLE or not text:
        yield TypedUnit(_WHOLE.get(text, "dimensionless"))
        return
    if len(text) > 2 * _LONGEST:
        return
    if share := _SHARE.fullmatch(text.lower()):
        words = list(filter(None, (share[1], share[3])))
        if len(words) < 2 and all(word in _BASIS_WORDS for word in words):
            basis = _BASIS_WORDS[words[0]] if words else None
            yield TypedUnit("dimensionless", _PARTS[share[2]], basis)
            return
    plain, factor = re.sub("(?<=10)(?=[⁰¹²³⁴-⁹])", "^", text).translate(_PLAIN), 1.0
    if scale := _SCALE.match(plain.replace("**", "^")):
        factor = float(f"1e{scale[1] or scale[2] or scale[3]}")
        plain = plain.replace("**", "^")[scale.end() :] or "1"
    if plain.startswith("/"):
        plain = "1" + plain
    plain = _PER_DEGREE.sub(r"\1 K", plain)
    if re.match("% ?/", plain):
        plain, factor = "1" + plain[1:], factor * _PARTS["%"]
    if per := _PER_HUNDRED.search(plain):
        plain, factor = plain.replace(per[0], "", 1), factor / int(per[1])
    for expression in _products(plain, is_loose=False):
        yield TypedUnit(expression, factor)
    if _is_pints(text):
        yield TypedUnit(text)
    if is_loose:
        for expression in _products(plain, is_loose=True):
            yield TypedUnit(expression, factor)
        words = re.findall(r"[^\W\d_]+", plain.lower())
        if text in _ANGSTROM:
            yield TypedUnit("angstrom")
        if all(word in _BY_LOWER_CASE for word in words):
            cased = re.sub(r"[^\W\d_]+", lambda word: _BY_LOWER_CASE[word[0]], plain.lower())
            yield from (TypedUnit(each, factor) for each in _products(cased, is_loose=True))


def _is_pints(text: str) -> bool:
    names = _PINT_POWER.sub("", text)
    if "**" not in names and _PINT_NAMES.fullmatch(names):
        with suppress(Exception):  # pint's parser raises errors of many unrelated kinds.
            unit(text)
            return True
    return False


def _products(text: str, is_loose: bool) -> Iterator[str]:
    """Loosely, all that follows a slash divides, and symbols may run together as in `mPas`."""
    text = text.replace("**", "^").replace(".", "*").translate(_PLAIN)
    text = re.sub(r"\^[({](-?\d)[)}]", r"^\1", text)
    if is_loose:
        text = re.sub(r"(?<=\d)(?=[^\W\d_])", " ", text)
    groups: list[list[str]] = []
    for position, part in enumerate(map(str.strip, text.split("/"))):
        is_enclosed = part.startswith("(") and part.endswith(")")
        words = (part[1:-1] if is_enclosed else part).replace("*", " ").split()
        if not words or (position and len(words) > 1 and not (is_enclosed or is_loose)):
            return
        factors = [["1"]] if not position and words == ["1"] else _factors(words, is_loose)
        joined = map("*".join, islice(product(*factors), _MOST_READINGS))
        is_grouped = is_enclosed or (is_loose and position)
        groups.append([f"({each})" if is_grouped else each for each in joined])
    yield from map("/".join, islice(product(*groups), _MOST_READINGS))


def _factors(words: list[str], is_loose: bool) -> list[list[str]]:
    choices: list[list[str]] = []
    for word in words:
        match = _FACTOR.fullmatch(word)
        symbols = _symbols(match[1], 3 if is_loose else 1) if match else []
        power = f"**{match[2]}" if match and match[2] else ""
        choices.append(["*".join(names) + power for names in sorted(symbols, key=len)])
    return choices


def _symbols(letters: str, most: int) -> list[list[str]]:
    """The ways to read letters as up to `most` symbols in a row."""
    readings = [[_NAMES[letters]]] if letters in _NAMES else []
    for end in range(len(letters) - 1 if most > 1 else 0, 0, -1):
        if letters[:end] in _NAMES:
            readings += [
                [_NAMES[letters[:end]], *rest] for rest in _symbols(letters[end:], most - 1)
            ]
    return readings


def _basis(expression: str) -> Basis | None:
    if not unit(expression).dimensionless:
        return None
    marks: dict[Basis, str] = {"mole": "mol", "mass": r"gram|\b[kmu]?g\b", "volume": "liter|meter"}
    return next((basis for basis, mark in marks.items() if re.search(mark, expression)), None)
