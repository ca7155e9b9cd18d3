"""Patterns that hold a number or a truth value to a spelling of their own."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from chemschema.runtime import values
from chemschema.runtime.facets import matcher

_WHOLE = [sign + "1".zfill(width) for sign in ("", "+") for width in range(1, 21)]
_FRACTIONS = [whole + "." + "0" * digits for whole in _WHOLE for digits in range(1, 11)]
_EXPONENTS = [f"1.{'0' * n}{e}" for n in range(1, 17) for e in ("e1", "E1", "e+01", "E+01")]
_SAMPLES: dict[str, tuple[values.Codec[Any], list[str]]] = {
    "bool": (values.BOOLEAN, ["0", "1"]),
    "int": (values.INTEGER, _WHOLE),
    "Decimal": (values.DECIMAL, _WHOLE + _FRACTIONS),
    "float": (values.DOUBLE, _WHOLE + _FRACTIONS + _EXPONENTS),
}


def spelling_matters(kind: str, patterns: list[str]) -> bool:
    """Whether the patterns take a value such as 01234, but not as Python would write it again."""
    if kind not in _SAMPLES or not patterns:
        return False
    fits = _matcher(patterns)
    codec, samples = _SAMPLES[kind]
    return any(fits(text) and not fits(codec.format(codec.parse(text))) for text in samples)


def spelling_may_matter(kind: str, patterns: list[str]) -> bool:
    """Whether the patterns are so particular that samples cannot tell."""
    if not patterns or kind == "str":
        return False
    if kind not in _SAMPLES:
        return True
    fits = _matcher(patterns)
    writes_exponent = kind == "float" and fits("0.00001")
    return writes_exponent or not all(map(fits, ("0", "1", "7", "23", "456", "98765")))


def _matcher(patterns: list[str]) -> Callable[[str], bool]:
    return matcher("string", tuple(("pattern", pattern) for pattern in patterns))
