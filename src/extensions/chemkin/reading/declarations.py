"""Keywords, and what ELEMENTS, SPECIES and THERMO declare."""

from __future__ import annotations

import re
from typing import Literal

from ....generated.chemkin import DefaultTemperatures, Element
from .numbers import fortran_float

Kind = Literal[
    "elements",
    "species",
    "thermo",
    "temperatures",
    "nasa7",
    "nasa9",
    "end",
    "reactions",
    "transport",
    "surface",
    "text",
]

KEYWORD = re.compile(
    r"\s*+(?:(?P<elements>ELEM(?:ENTS?)?)|(?P<species>SPEC(?:IES?)?)|(?P<thermo>THER(?:MO?)?)"
    r"|(?P<reactions>REAC(?:TIONS?)?)|(?P<transport>TRAN(?:S|SPORT)?)"
    r"|(?P<surface>(?:SITE|BULK|MATERIAL)(?:/[^/]*+/)?)|(?P<end>END(?:OFDATA)?))(?!\S)",
    re.I | re.A,
)
"""At the start of a line. The name of the group that matches is the kind of section."""

END = re.compile(r"(?<![^\s/])END(?!\S)", re.I)

_ELEMENT = re.compile(r"([^\s/]++)(?:\s*+/([^/]*+)/)?|/")
_WITH_DECIMAL_COMMAS = re.compile(r"(?:\s*+\d++,\d*+(?!\S)){3}", re.A)
SYMBOL = re.compile(r"[A-Za-z]\w?", re.A)


def read_elements(text: str) -> tuple[list[Element], list[str]]:
    """The elements that a line declares, and what on it is no declaration."""
    elements: list[Element] = []
    rejected: list[str] = []
    for match in _ELEMENT.finditer(text):
        weight = fortran_float(match[2] or "")
        if SYMBOL.fullmatch(match[1] or "") and (match[2] is None or weight is not None):
            elements.append(Element(symbol=match[1].capitalize(), weight=weight))
        else:
            rejected.append(match[0])
    return elements, rejected


def read_temperatures(text: str) -> DefaultTemperatures | None:
    """The line under THERMO. Some files order it as entries do, with Tmid last."""
    if _WITH_DECIMAL_COMMAS.match(text):
        text = text.replace(",", ".")
    words = text.replace(",", " ").split(None, 3)[:3]
    if any(word.count(".") > 1 for word in words):  # Each fills its ten columns.
        words = [text[:10], text[10:20], text[20:30]]
    values = map(fortran_float, words)
    temperatures = sorted(value for value in values if value is not None and 0 <= value < 1e6)
    if len(temperatures) < 3 or temperatures[1] < 10:
        return None
    return DefaultTemperatures(t_low=temperatures[0], t_mid=temperatures[1], t_high=temperatures[2])


def declared_weights(elements: list[Element]) -> dict[str, float]:
    """Of two declarations of a symbol the first counts."""
    first = {element.symbol: element.weight for element in reversed(elements)}
    return {symbol: weight for symbol, weight in first.items() if weight is not None}
