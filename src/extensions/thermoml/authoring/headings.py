"""Headings of quantities: those of `DataSet.table`, and `T (°C)`, `ρ/(g cm-3)`, `wt% ethanol`."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from ....generated.thermoml.classes import Presentation
from ...common.authoring import AuthoringError
from ...units import UnitError
from ...units.spelling import read_unit
from ...units.thermoml import POWERS, split_name
from ..data.substances import Substance
from . import names
from .data import basis_of
from .phases import without_phase
from .vocabulary import ANY_COMPOSITION, ASSUMED, Vocabulary, key

LONGEST = 400
"""Characters in a heading."""

_SUPERSCRIPTS = str.maketrans("⁻−⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789")
_FACTOR = re.compile(
    r"(?:10(?:\^|(?=[⁻⁰¹²³⁴-⁹]))\(?([⁻−-]?[\d⁰¹²³⁴-⁹]{1,2})\)?|1(0{2,3})(?!\d))[ ·⋅*×]*"
)
_SEPARATOR = re.compile(r"\s*(?:[/,;]|\bin\b)\s*|\s*(?=[(\[])|[\s_]+")
_SHARE_FIRST = re.compile(
    r"(.*?(?:%|\bpercent\b|\bppm\b)(?: ?\(?[wmv]/[wmv]\)?)?) +(?:of +)?(.+)", re.I
)
_REPEATED = re.compile(r" \(\d+\)$")
_PRESENTATIONS = {each.rpartition(", ")[2]: str(each) for each in Presentation}
_PRESENTATION = re.compile(rf" as ({'|'.join(map(re.escape, _PRESENTATIONS))})(?= in |$)")
_GAMMA = ("γ", "gamma")
"""Of a compound it is an activity coefficient, and with a unit a surface tension."""
_NUMBERED = re.compile(r"(.*?[^\W\d_])(?: of)?(?: component)?[ _]?\(?([1-9])\)?")


class Heading(NamedTuple):
    name: str
    """ThermoML's full name."""
    unit: str | None = None
    compound: Substance | None = None
    phase: str | None = None
    presentation: str | None = None
    text: str = ""
    words: str = ""
    """The part of the heading that names the quantity."""
    assumption: str | None = None
    """What was taken for granted, to warn of."""
    power: int = 0
    """That of a factor before the symbol. `unit` has it too."""

    @property
    def unscaled_unit(self) -> str | None:
        return (
            (self.unit or "").removeprefix(f"1e{-self.power}").strip() if self.power else self.unit
        )


class _Parts(NamedTuple):
    base: str
    compounds: Sequence[Substance] = ()
    phase: str | None = None


class HeadingReader:
    def __init__(
        self,
        vocabulary: Vocabulary,
        members: Sequence[Substance],
        phases: Sequence[str],
        needs_units: bool = False,
    ) -> None:
        """Unless `needs_units`, one of ThermoML's own names stands for its unit too."""
        self._vocabulary = vocabulary
        self._members = members
        self._phases = phases
        self._needs_units = needs_units

    def read(self, heading: str) -> Heading:
        text = " ".join(heading.split())
        complaints: list[str] = []
        spellings = [text, _REPEATED.sub("", text)] if len(text) <= LONGEST else []
        for spelling in dict.fromkeys(spellings):
            power, rest = leading_power(spelling)
            for words, unit in splits(rest):
                try:
                    if meaning := self._meaning(words, scaled(unit, power)):
                        return meaning._replace(text=heading, power=power)
                except UnitError as error:
                    if unit is None or f"{words} {unit}" != rest:
                        complaints.append(str(error))
        words = min((each for each, _ in splits(text[:LONGEST]) if each), key=_rank, default=text)
        hint = names.suggestion(
            words, (split_name(each)[0] for each in self._vocabulary.full_names)
        )
        cause = complaints[0] if complaints else f"ThermoML has no quantity {words!r}{hint}"
        raise AuthoringError(cause)

    def full_name(self, name: str) -> str:
        return self._vocabulary.exact(name) or name

    def may_mean(self, words: str, heading: Heading) -> bool:
        """Whether words without a unit, such as the ρ of `u(ρ)`, can refer to a column."""
        return key(words) == key(heading.words) or any(
            heading.name
            in [self._vocabulary.exact(parts.base), *self._vocabulary.loose(parts.base)]
            and key(parts.base) not in ANY_COMPOSITION
            and (not parts.compounds or heading.compound in parts.compounds)
            and (parts.phase or self._phase_of_symbol(parts.base)) in (None, heading.phase)
            for parts in self._parts(words)
        )

    def _meaning(self, words: str, unit: str | None) -> Heading | None:
        """None for words that name nothing; a UnitError where only the unit does not fit."""
        stated = _PRESENTATION.search(words)
        presentation = _PRESENTATIONS[stated[1]] if stated else None
        for parts in self._parts(_PRESENTATION.sub("", words)):
            if name := self._name(
                parts.base, unit, is_ratio=(presentation or "").startswith("Ratio")
            ):
                if len(parts.compounds) > 1:
                    raise AuthoringError("it fits several compounds")
                if key(parts.base) in _GAMMA and unit is None and not parts.compounds:
                    raise UnitError("give its unit, or its compound as in γ1")
                # A small delta often marks an uncertainty.
                is_assumed = key(parts.base) in ASSUMED or parts.base.startswith("δ")
                return Heading(
                    name,
                    unit,
                    parts.compounds[0] if parts.compounds else None,
                    parts.phase or self._phase_of_symbol(parts.base, name),
                    presentation,
                    words=words,
                    assumption=f"is taken for {split_name(name)[0]!r}" if is_assumed else None,
                )
        return None

    def _name(self, base: str, unit: str | None, is_ratio: bool) -> str | None:
        exact = self._vocabulary.exact(base)
        if exact and (is_ratio or exact.endswith(tuple(POWERS))):
            return exact
        if exact and unit is None:
            if self._needs_units and base.casefold() != exact.casefold():
                raise UnitError(f"give its unit, as in '{base} ({split_name(exact)[1].text})'")
            return exact
        is_vague = key(base) in ANY_COMPOSITION
        known = list(dict.fromkeys(filter(None, [exact, *self._vocabulary.loose(base)])))
        fitting = [name for name in known if _fits(name, unit, is_vague)]
        if len(fitting) == 1 or (exact and exact in fitting):
            return fitting[0]
        if not known or (is_vague and not fitting and not key(base)):
            return None
        choices = " or ".join(repr(split_name(name)[0]) for name in fitting or known)
        if fitting:
            raise UnitError(f"it may mean {choices}")
        if unit is None:
            raise UnitError(f"give its unit, or ThermoML's name: did you mean {choices}?")
        read_unit(unit, like=None if is_vague else split_name(known[0])[1].expression)
        raise UnitError(f"{unit} is no unit of {choices}, or does not say what it is a share of")

    def _parts(self, words: str) -> Iterator[_Parts]:
        """The ways to take a phase and a compound out of the words, the plainest first."""
        for rest, phase in [(words, None), *without_phase(words, self._phases)]:
            yield _Parts(rest, (), phase)
            for base, compounds in self._without_compound(rest).items():
                yield _Parts(base, compounds, phase)

    def _without_compound(self, words: str) -> dict[str, list[Substance]]:
        by_rest: dict[str, list[Substance]] = {}
        for member in self._members:
            for identifier in (e for e in member.identifiers if e.casefold() in words.casefold()):
                name = re.escape(identifier)
                # Letter case tells formulas apart: CO is not Co.
                name = name if identifier == member.formula else f"(?i:{name})"
                last = rf"(.*?)(?: of {name}|(?:^|[ _]){name}| ?\({name}\))"
                match = re.fullmatch(last, words)
                match = match or re.fullmatch(f"{name}[ _](.+)", words)
                if match and member not in by_rest.setdefault(match[1], []):
                    by_rest[match[1]].append(member)
        numbered = _NUMBERED.fullmatch(unicodedata.normalize("NFKC", words))
        if numbered and int(numbered[2]) <= len(self._members) and _is_of_one(numbered[1]):
            by_rest.setdefault(numbered[1], [self._members[int(numbered[2]) - 1]])
        return by_rest

    def _phase_of_symbol(self, base: str, name: str = "fraction") -> str | None:
        """By custom y is the vapour's composition, and x, w and m are the liquid's."""
        if key(base) == "y":
            return "Gas"
        is_liquids = key(base) in ("x", "w", "m", "b") and not name.startswith("Speed")
        return (
            "Liquid" if is_liquids and len(self._phases) > 1 and "Liquid" in self._phases else None
        )


def splits(text: str) -> Iterator[tuple[str, str | None]]:
    """The ways to read a heading as words and a unit, the most words first."""
    yield text, None
    for match in reversed(list(_SEPARATOR.finditer(text))):
        words, unit = text[: match.start()].strip(" ,"), text[match.end() :].strip()
        if words and unit:
            yield words, unwrapped(unit)
    if share := _SHARE_FIRST.fullmatch(text):
        yield share[2], share[1]
    yield "", unwrapped(text)


def leading_power(text: str) -> tuple[int, str]:
    """The n of `10^n V/unit`, whose numbers are 10^n times the quantity, and the other text."""
    match = _FACTOR.match(text)
    if not match:
        return 0, text
    return int(match[1].translate(_SUPERSCRIPTS)) if match[1] else len(match[2]), text[
        match.end() :
    ]


def scaled(unit: str | None, power: int) -> str | None:
    return f"1e{-power} {unit or ''}".strip() if power else unit


def unwrapped(unit: str) -> str:
    inner = unit[1:-1]
    is_wrapped = unit[:1] + unit[-1:] in ("()", "[]") and inner.find("(") <= inner.find(")")
    return inner.strip() if is_wrapped else unit


def _fits(name: str, unit: str | None, is_vague: bool) -> bool:
    own = split_name(name)[1]
    if unit is None or own.expression is None:
        return not is_vague and (unit or "1") == own.text
    with suppress(UnitError):
        basis = read_unit(unit, like=own.expression).basis
        if is_vague and own.text == "1":
            # g/100 g may be of the solution or of the solvent.
            return basis == basis_of(name) and ("%" in unit or "/" not in unit)
        return basis is None or basis_of(name) in (None, basis)
    return False


def _is_of_one(base: str) -> bool:
    """Whether a number after the words counts components. That of T1 or Density 2 does not."""
    words = key(base)
    return words in ("x", "y", "w", "m", "b", "c", *_GAMMA) or bool(
        re.search("fraction|molality|molarity|activity|partial|apparent|concentration", words)
    )


def _rank(words: str) -> tuple[bool, int]:
    """The likeliest name in a heading that was not understood is the longest without a unit."""
    return bool(re.search(r"[/,(\[]", words)), -len(words)
