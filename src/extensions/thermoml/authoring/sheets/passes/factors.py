"""A factor after the symbol, as in `x1·10^3`, is moved before it, where it has one meaning.

Some journals mean the quantity times the factor, and others the number times the factor.
"""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

import numpy as np

from .....common.authoring import AuthoringError
from .....units.spelling import convert_typed
from .....units.thermoml import split_name
from ...headings import LONGEST, Heading, HeadingReader, leading_power
from ..cells import Cell, Columns
from ..numbers import NumberReader

_POWER = r"10(?:\^(?:\([−–-]?[0-9]{1,2}\)|[−–-]?[0-9]{1,2})|⁻?[⁰¹²³⁴-⁹]{1,2}|[−–-][0-9]{1,2})"
_TIMES = r"(?:[·⋅*×]|(?<=[ (\[])x)"
_AFTER_SYMBOL = re.compile(
    rf"(?<=.)(?:{_TIMES} ?(?P<factor>{_POWER}|1000?|10000)(?![0-9])"
    rf"|(?<=[\w)]) (?P<spaced>{_POWER})(?= ?(?:[/(\[]|$)))"
)

# Wide bounds on the size, in ThermoML's units, by words of its names. The first that fits counts.
_IN_ANY_PHASE = {"fraction": (0.0, 1.0), "Excess refractive index": (0.0, 1.0)}
_IN_CONDENSED_PHASES = {
    "Mass density": (10.0, 3e4),
    "Amount density": (1e-3, 1e6),
    "molar volume": (0.0, 1.0),
    "Specific volume": (3e-5, 0.1),
    "compressibility,": (0.0, 1.0),
    "coefficient of expansion": (0.0, 10.0),
    "Excess viscosity": (0.0, 1e8),
    "Kinematic viscosity": (1e-9, 1e5),
    "Viscosity": (1e-7, 1e8),
    "diffusi": (0.0, 0.1),
    "tension": (0.0, 5.0),
    "Thermal conductivity": (1e-3, 1e4),
    "Excess speed of sound": (0.0, 2e4),
    "Speed of sound": (20.0, 2e4),
    "Refractive index": (1.0, 10.0),
    "molarity": (0.0, 200.0),
}


def without_factor(text: str) -> tuple[str, int]:
    """The heading less a factor after its symbol, and that factor's power of ten."""
    match = _AFTER_SYMBOL.search(text[:LONGEST])
    if not match:
        return text, 0
    factor = (match["factor"] or match["spaced"]).replace("–", "-")
    power = len(factor) - 1 if factor.isascii() and factor.isdigit() else None
    power = power or leading_power(re.sub("^10(?=[−-])", "10^", factor))[0]
    rest = re.sub(r"\( ?\)|\[ ?\]", "", text[: match.start()] + text[match.end() :])
    return " ".join(rest.replace("( ", "(").split()), power


def with_factors_first(
    columns: Columns, reader: HeadingReader, phases: Sequence[str], numbers: NumberReader
) -> Columns:
    result: Columns = {}
    settled: dict[int, int] = {}
    for heading, cells in columns.items():
        rest, power = without_factor(heading.text)
        if not power:
            result[heading] = cells
            continue
        values = [numbers.read(cell).value for cell in cells]
        try:
            quantity = reader.read(rest)
            possible = [n for n in (power, -power) if _is_possible(quantity, values, n, phases)]
        except AuthoringError:
            # An uncertainty has no bounds, but its factor means what its quantity's does.
            possible = [settled[power]] if power in settled else []
        if len(possible) != 1:
            raise _unclear(heading, values)
        settled[power] = possible[0]
        result[heading.with_text(f"10^{possible[0]} {rest}")] = cells
    return result


def _unclear(heading: Cell, values: list[float]) -> AuthoringError:
    rest, power = without_factor(heading.text)
    example = next((each for each in values if each and not math.isnan(each)), 1.0)
    first, second = (
        f"'10^{n} {rest}' if {example:g} means {example / 10.0**n:g}" for n in (power, -power)
    )
    return AuthoringError(
        f"{heading.place}: the factor in {heading.text!r} is used both ways;"
        f" write {first}, or {second}"
    )


def _is_possible(quantity: Heading, values: list[float], power: int, phases: Sequence[str]) -> bool:
    target = split_name(quantity.name)[1].expression
    has_gas = re.search("(?i)gas|fluid", quantity.phase or " ".join(phases))
    bounds = _IN_ANY_PHASE if has_gas else _IN_ANY_PHASE | _IN_CONDENSED_PHASES
    name = quantity.name.casefold()
    lowest, highest = next(
        (each for words, each in bounds.items() if words.casefold() in name), (0.0, math.inf)
    )
    if target is None or quantity.presentation:
        return True
    sizes = np.abs(convert_typed(np.array(values) / 10.0**power, quantity.unit or "1", target))
    return not ((sizes < lowest) | (sizes > highest * (1 + 1e-12))).any()
