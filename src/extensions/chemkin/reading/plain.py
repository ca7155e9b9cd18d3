"""The quick way to read NASA7 entries that keep to the format in every respect, as most do.

It accepts nothing that the general readers would read differently, or would report.
"""

from __future__ import annotations

import math
import re
import struct

from pydantic import BaseModel

from ....generated.chemkin import Species
from ..data.composition import Composition, in_slots, is_molar_mass
from .entries import Context
from .header import SLOT_IN_NOTE

_fields_of = struct.Struct(2 * (5 * "15s" + "5x") + 4 * "15s" + "20x").unpack
_BLANK_ENDING = "4".rjust(20)
_RANGE = re.compile(r" *(\d{1,5}\.\d*) +(\d{1,5}\.\d*) +(\d{1,5}\.\d{0,3}) +(?:\d ?)?1", re.A)
_BLANK: dict[str, object] = dict.fromkeys(Species.model_fields)
_new = object.__new__
_set_fields, _set_fields_set, _set_extra, _set_private = (
    vars(BaseModel)[slot].__set__
    for slot in (
        "__dict__",
        "__pydantic_fields_set__",
        "__pydantic_extra__",
        "__pydantic_private__",
    )
)


def plain_numbers(second: str, third: str, fourth: str) -> tuple[list[float], float | None] | None:
    """The fourteen coefficients, and the fifteenth if there is one."""
    if second[75:] != "    2" or third[75:] != "    3" or fourth[75:] != "    4":
        return None
    text = second + third + fourth
    if "_" in text or not text.isascii():
        return None
    try:
        values = [*map(float, _fields_of(text.encode()))]
        extra = None if fourth[60:] == _BLANK_ENDING else float(fourth[60:75])
    except ValueError:
        return None
    if text.count(".") != (14 if extra is None else 15):
        return None
    return (values, extra) if math.isfinite(sum(values, extra or 0.0)) else None


class PlainReader:
    """Compositions and temperatures recur in a file, so each spelling is read once."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._slots: dict[str, Composition | None] = {}
        self._formulas: dict[str, tuple[Composition, str]] = {}
        self._ranges: dict[str, tuple[float, float, float]] = {}
        self._fields_set = set(_BLANK)

    def read(self, first: str, second: str, third: str, fourth: str) -> Species | None:
        numbers = plain_numbers(second, third, fourth)
        if numbers is None or "\t" in first or not first.isascii():
            return None
        middle, tail = first[24:45], first[45:]
        formula = self._formulas.get(middle) or self._formula(middle)
        limits = self._ranges.get(tail) or self._range(tail)
        name, _, note = first[:24].partition(" ")
        if not (formula and limits and 0 < len(name) <= 18):
            return None
        note = note.strip()
        if note and (first[28] == " " != first[23] or ("  " in note and SLOT_IN_NOTE.search(note))):
            return None
        (values, extra), (composition, phase), t_mid = numbers, formula, limits[1]
        if not t_mid.is_integer() and is_molar_mass(t_mid, composition, self._context.weights):
            return None
        fields = _BLANK.copy()
        fields["name"], fields["note"], fields["h298_over_r"] = name, note, extra
        fields["composition"], fields["phase"] = composition.copy(), phase
        fields["t_low"], fields["t_mid"], fields["t_high"] = limits
        fields["coefficients"] = [values[7:], values[:7]]
        fields["t_further"], fields["comments"], fields["atomic_weights"] = [], [], {}
        # What model_construct does, in a fifth of its time.
        species = _new(Species)
        _set_fields(species, fields)
        _set_fields_set(species, self._fields_set)
        _set_extra(species, None)
        _set_private(species, None)
        return species

    def _formula(self, text: str) -> tuple[Composition, str] | None:
        composition: Composition = {}
        for slot in (text[:5], text[5:10], text[10:15], text[15:20]):
            if slot not in self._slots:
                self._slots[slot] = self._slot(slot)
            pair = self._slots[slot]
            if pair is None or not composition.keys().isdisjoint(pair):
                return None
            composition |= pair
        phase = text[20:].upper()
        if not composition or not (phase.isalpha() or phase == " "):
            return None
        parsed = self._formulas[text] = composition, phase.strip()
        return parsed

    def _slot(self, text: str) -> Composition | None:
        # The zero asks whether a count could run on into the next field.
        slots = in_slots(text + "0", 5)
        if slots is None or slots.orphan or not slots.composition.keys() <= self._context.symbols:
            return None
        return slots.composition

    def _range(self, text: str) -> tuple[float, float, float] | None:
        match = _RANGE.fullmatch(text) if len(text) <= 40 else None
        if match is None or match.start(1) >= 10 or match.start(2) >= 20:
            return None
        low, high, mid = map(float, match.groups())
        if not low < mid < high:
            return None
        limits = self._ranges[text] = low, mid, high
        return limits
