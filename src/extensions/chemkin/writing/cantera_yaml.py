"""Export to Cantera's YAML format."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from ....generated.chemkin import Species, ThermoDocument
from ....runtime.errors import WriteError
from ....runtime.problems import quote, warn
from ....runtime.wording import plural
from ...format import OptionError
from ...units import UnitError, is_quantity, magnitude
from ...units.spelling import convert_typed
from ..data.checks import checked
from ..data.composition import WEIGHTS, count_text
from ..data.names import Names
from ..data.notes import without_date
from ..data.polynomials import edges, intervals
from ..reading.declarations import declared_weights

if TYPE_CHECKING:
    from ...units import ScalarQuantity

_WITH_UNIT = re.compile(r"((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*([^\W\d].*)")
_NOT_PLAIN = re.compile(r'[^ -~]|["\\]')


def to_yaml(
    document: ThermoDocument,
    *,
    keep_all: bool = False,
    reference_pressure: str | ScalarQuantity | None = None,
) -> str:
    """The species for Cantera, and an ideal gas of the gaseous ones. Reactions are not exported.

    Args:
        document: A thermo file or a mechanism.
        keep_all: Whether to keep the later entries of a name that differ from the first, under
            names such as `C2H2_acetylene`. Otherwise a `DuplicateWarning` names them.
        reference_pressure: The pressure of the data's standard state, such as "1 bar" for NASA's
            and Burcat's databases. Without it Cantera takes 1 atm, and NASA9 entries warn.

    Example:
        >>> text = chemkin.to_yaml(chemkin.read("examples/chemkin-thermo.dat"))
        >>> text.count("model: NASA7")
        7
    """
    document = checked(document, WriteError)
    pascals = None if reference_pressure is None else _pascals(reference_pressure)
    names = Names(document.species)
    offered = list(_all_renamed(names) if keep_all else map(names.first, names))
    names.warn_of_others([] if keep_all else names, "keep_all, or --keep-all, keeps them")
    entries = [species for species in offered if _is_ordered(species)]
    if left_out := [species.name for species in offered if not _is_ordered(species)]:
        warn(
            f"{len(left_out)} species with disordered temperatures are left out of the YAML,"
            f" the first {quote(left_out[0])}"
        )
    if pascals is None and (count := sum(species.nasa9 is not None for species in entries)):
        warn(
            f"{plural(count, 'entry is', 'entries are')} in NASA9 form, whose source states 1 bar,"
            " but Cantera takes 1 atm, which shifts each entropy by 0.11 J/(mol K); give"
            ' --reference-pressure "1 bar" (in Python, reference_pressure=), or "1 atm" to keep it'
        )
    weights = {s: w for species in entries for s, w in species.atomic_weights.items()}
    weights |= declared_weights(document.elements)
    # Cantera has no weight for an unstable element, and calls tritium Tr.
    used = dict.fromkeys(symbol for species in entries for symbol in species.composition)
    lacking = (s for s in used if s == "T" or WEIGHTS.get(s, 0.5).is_integer())
    weights = {symbol: WEIGHTS[symbol] for symbol in lacking} | weights

    declared = (names.get(name) for name in document.declared_species)
    members = {s.name: s for s in declared if s and _is_ordered(s)} or {
        s.name: s for s in entries if s.phase.upper() in ("G", "")
    }
    known = {*WEIGHTS, *weights}
    gas = [s for s in members.values() if s.composition and known.issuperset(s.composition)]

    lines = ["description: Thermo data from a Chemkin file, without reactions or transport data"]
    if gas:
        symbols = dict.fromkeys(symbol for species in gas for symbol in species.composition)
        lines += ["", "phases:", "- name: gas", "  thermo: ideal-gas"]
        lines += [f"  elements: {_flow(map(_text, symbols))}", "  species:"]
        lines += [f"  - {_text(species.name)}" for species in gas]
        lines.append("  state: {T: 300.0, P: 1 atm}")
    if weights:
        lines += ["", "elements:"]
        lines += [
            f"- {{symbol: {_text(s)}, atomic-weight: {_number(w)}}}" for s, w in weights.items()
        ]
    lines += ["", "species:" if entries else "species: []"]
    for species in entries:
        lines += _species_lines(species, pascals)
    return "\n".join(lines) + "\n"


def _pascals(pressure: object) -> float:
    expected = 'reference_pressure: expected a pressure with its unit, such as "1 bar"'
    parts = _WITH_UNIT.fullmatch(pressure.strip()) if isinstance(pressure, str) else None
    try:
        if parts:
            pascals = float(convert_typed(float(parts[1]), parts[2], "Pa"))
        else:
            pascals = float(magnitude(pressure, "Pa")) if is_quantity(pressure) else math.nan
    except (UnitError, TypeError) as error:
        raise OptionError(f"{expected}: {error}") from None
    if not 0 < pascals < math.inf:
        raise OptionError(f"{expected}, not {pressure!r:.40}")
    return pascals


def _all_renamed(names: Names) -> Iterator[Species]:
    # Cantera falls back on ignoring case, so new names differ from all others in more than that.
    taken = {name.upper() for name in names}
    for name in names:
        yield names.first(name)
        for number, species in enumerate(names.passed_over(name), start=2):
            words = "_".join(re.findall(r"[A-Za-z\d()+*-]+", without_date(species.note))[:4])
            new = f"{name}_{words or number}"
            while new.upper() in taken:
                new += f"_{number}"
            taken.add(new.upper())
            yield species.model_copy(update={"name": new})


def _is_ordered(species: Species) -> bool:
    limits = edges(species)
    return limits == sorted(set(limits))


def _species_lines(species: Species, pascals: float | None) -> list[str]:
    rows = intervals(species)[1]
    if len(rows) > 2 and len(rows[0]) == 7:
        rows = [[0.0, 0.0, *row] for row in rows]
    counts = ", ".join(f"{_text(s)}: {_count(n)}" for s, n in species.composition.items())
    note = "\n".join(filter(None, (text.strip() for text in (species.note, *species.comments))))
    return [
        f"- name: {_text(species.name)}",
        f"  composition: {{{counts}}}",
        "  thermo:",
        f"    model: NASA{len(rows[0])}",
        f"    temperature-ranges: {_flow(map(_number, edges(species)))}",
        *([] if pascals is None else [f"    reference-pressure: {_number(pascals)} Pa"]),
        "    data:",
        *(f"    - {_flow(map(_number, row))}" for row in rows),
        *([f"    note: {_text(note)}"] if note else []),
    ]


def _flow(items: Iterable[str]) -> str:
    return f"[{', '.join(items)}]"


def _text(text: str) -> str:
    """Always in quotes: bare, the species NO would be the value false."""

    def escaped(match: re.Match[str]) -> str:
        code = ord(match[0])
        if match[0] in '"\\\n':
            return "\\" + match[0].replace("\n", "n")
        return (
            match[0] if match[0].isprintable() else f"\\U{0xFFFD if code >> 11 == 27 else code:08X}"
        )

    return f'"{_NOT_PLAIN.sub(escaped, text)}"'


def _number(value: float) -> str:
    """YAML 1.1 takes 1e-05 for text, so the mantissa always has a point."""
    text = repr(value)
    return text if "." in text else text.replace("e", ".0e")


def _count(count: float) -> str:
    return count_text(count) if count.is_integer() else _number(count)
