"""Put a line list and collision rates together."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from numbers import Real

import pyarrow as pa
import pyarrow.compute as pc

from ....generated.xsams import classes as xs
from ....runtime.errors import ChemSchemaError
from ....runtime.files import Target, writing
from ....runtime.node import Node
from ....runtime.problems import quote, warn
from ....runtime.wording import and_more, listed, plural
from ...common.bindings import view
from ...common.constants import SPEED_OF_LIGHT
from ...common.formulas import molar_mass
from .. import citations
from ..data.contents import tidy
from ..data.hyperfine import numbers_in
from ..data.methods import rank
from ..data.probabilities import PLACEHOLDER_MULTIPOLE
from ..intensities.lte import einstein_coefficients
from ..intensities.partition import is_same_isomer
from ..table.catalogue import Catalogue
from ..table.cells import TEXT, Gaps
from ..table.species import SpeciesRow, without_tag
from ..table.whole import table_and_catalogue
from .downward import downward_rates
from .levels import LevelMatcher, State, states_by_id
from .rate_sets import RateSet, Series, chosen_sets, series_between_states
from .text import Contents, Level, Line, Partner, lamda_text

_MOST_NAMED = 20
_LINE_COLUMNS = (
    "id",
    "upper_state_id",
    "lower_state_id",
    "frequency_Hz",
    "strength_recommended",
    "other_einstein_a_per_s",
    "source_ids",
)


def write_lamda(
    lines: Node,
    rates: Node,
    path: Target,
    *,
    sets: str | Sequence[str] = (),
    species: str | None = None,
    isomer: str | None = None,
    tolerance: float = 0.01,
) -> dict[str, str]:
    """Write the LAMDA file that RADEX reads, from a line list and collision rates.

    It has the levels that the rates cover, the lines between them, and the downward rates of
    one set for each partner. Levels are matched by their quantum numbers and checked by their
    energies. One with no match, or with two, is an error. One warning tells what was left out.

    Args:
        lines: An XSAMS document with the lines, as from CDMS. It gives energies and weights.
        rates: One with the rates, as from BASECOL. It may be the same document.
        path: The file to write.
        sets: Sets to take in place of their partner's recommended one, each by its `set_id`, its
            `set_name` or the id of a source.
        species: Where several would do, the label, catalogue tag or id of one in the line list.
        isomer: Take only the rates of this nuclear spin isomer, such as "ortho".
        tolerance: The share by which a level's two energies may differ, beyond 0.05 1/cm.

    Returns:
        What was written, in words: the species, the levels, the lines and each partner's set.

    Example:
        >>> lines = xsams.read("examples/xsams-co.xml")
        >>> written = xsams.write_lamda(lines, xsams.read("examples/xsams-co-rates.xml"), "co.dat")
        >>> written["levels"], written["para-H2"]
        ('3', 'set Mpara (CO with para-H2), 3 rates at 10 to 50 K')
    """
    lines, rates = view(lines, xs.XSAMSData), view(rates, xs.XSAMSData)
    if not isinstance(tolerance, Real) or not 0 <= tolerance < math.inf:
        raise ChemSchemaError(f"the tolerance must be a number from 0, not {tolerance!r:.40}")
    doubts: list[str] = []
    line_list, rate_file = _File(lines, "lines"), _File(rates, "rates")
    series, entries = _of_one_species(line_list, rate_file, species, isomer)
    wanted = [sets] if isinstance(sets, str) else list(map(str, sets))
    rate_sets = chosen_sets(series, rate_file.catalogue.species_by_id, wanted, doubts)
    matches = _matched(line_list, rate_file, entries, rate_sets, float(tolerance), doubts)
    states = _in_order_of_energy(matches.values(), line_list.rows)
    numbers = {state.id: place for place, state in enumerate(states, start=1)}
    numbers_of_rates = {key: numbers[state.id] for key, state in matches.items()}
    partners = [
        downward_rates(each, numbers_of_rates, rate_file.states, doubts) for each in rate_sets
    ]
    transitions, line_sources = _lines_between(line_list.rows, states, doubts)
    _check_connected(states, transitions, partners)
    entry = line_list.catalogue.species_by_id[states[0].species_id]
    notes = [*_cited("Lines", line_sources, line_list.catalogue)]
    for each in rate_sets:
        notes += _cited(f"Rates with {each.partner}", each.source_ids, rate_file.catalogue)
    name = _name(entry, states)
    levels = list(map(_level, states))
    text = lamda_text(Contents(name, _mass(entry, doubts), levels, transitions, partners, notes))
    if messages := [*dict.fromkeys(doubts), *line_list.messages(), *rate_file.messages()]:
        warn("; ".join(messages))
    with writing(path) as file:
        file.write(text.encode("ascii"))
    counts = {"species": name, "levels": str(len(levels)), "lines": str(len(transitions))}
    return counts | {partner.name: _described(partner) for partner in partners}


class _File:
    """One of the two documents, as its tables."""

    def __init__(self, document: xs.XSAMSData, kind: str) -> None:
        self._kind = kind
        self.rows, self.catalogue = table_and_catalogue(document, kind, Gaps())
        state_rows, _ = table_and_catalogue(document, "states", Gaps())
        self.states = states_by_id(state_rows)
        self.auxiliary_ids = set(state_rows.filter(state_rows["auxiliary"])["id"].to_pylist())

    def messages(self) -> list[str]:
        messages = self.catalogue.gaps.messages()
        return [f"in the {self._kind}, {m}" for m in messages if m != PLACEHOLDER_MULTIPOLE]


def _of_one_species(
    line_list: _File, rate_file: _File, wanted: str | None, isomer: str | None
) -> tuple[list[Series], set[str | None]]:
    """The rates of the species that both files have, and the ids of its entries in the list."""
    series = series_between_states(rate_file.rows)
    if not series:
        raise ChemSchemaError("the second file has no rates from one state to another")
    if isomer is not None:
        isomers = dict.fromkeys(each.cells["nuclear_spin_isomer"] or "none" for each in series)
        series = [s for s in series if is_same_isomer(s.cells["nuclear_spin_isomer"], isomer)]
        if not series:
            cause = f"no rates are for the isomer {isomer!r}; they name: {', '.join(isomers)}"
            raise ChemSchemaError(cause)
    entries = _species_of(line_list.rows["species_id"].unique().to_pylist(), line_list.catalogue)
    if not entries:
        raise ChemSchemaError("the first file has no lines")
    if wanted is not None:
        named = [row for row in entries if str(wanted) in _names(row)]
        if not named:
            raise ChemSchemaError(f"no lines are of {wanted!r}; they are of: {_labels(entries)}")
        entries = named
    targets = _species_of((each.cells["species_id"] for each in series), rate_file.catalogue)
    shared = [row for row in entries if any(_is_same_species(row, target) for target in targets)]
    if not shared:
        raise ChemSchemaError(
            f"the lines are of {_labels(entries)} and the rates of {_labels(targets)},"
            " and no species is among both by its InChIKey"
        )
    if len({without_tag(row.label) for row in shared}) > 1:
        cause = (
            f"several species have lines and rates; choose one with --species: {_labels(shared)}"
        )
        raise ChemSchemaError(cause)
    target_ids = {row.id for row in targets if _is_same_species(shared[0], row)}
    return [s for s in series if s.cells["species_id"] in target_ids], {row.id for row in shared}


def _species_of(ids: Iterable[str | None], catalogue: Catalogue) -> list[SpeciesRow]:
    return list(filter(None, map(catalogue.species_by_id.get, dict.fromkeys(ids))))


def _names(row: SpeciesRow) -> set[str | None]:
    return {row.id, row.label, without_tag(row.label), str(row.catalogue_tag or "") or None}


def _labels(rows: Sequence[SpeciesRow]) -> str:
    return listed(dict.fromkeys(row.label or row.id or "?" for row in rows), _MOST_NAMED) or "none"


def _is_same_species(one: SpeciesRow, other: SpeciesRow) -> bool:
    """By the InChIKey, or the label where one lacks it. Some databases give all ions one key."""
    if one.kind == other.kind == "atom" and one.ion_charge != other.ion_charge:
        return False
    if one.inchikey and other.inchikey:
        return one.inchikey == other.inchikey
    return one.label is not None and without_tag(one.label) == without_tag(other.label)


def _matched(
    line_list: _File,
    rate_file: _File,
    entries: set[str | None],
    rate_sets: Sequence[RateSet],
    tolerance: float,
    doubts: list[str],
) -> dict[str, State]:
    """The line list's state for each state that the rates refer to."""
    candidates = (
        state
        for state in line_list.states.values()
        if state.species_id in entries and state.id not in line_list.auxiliary_ids
    )
    matcher = LevelMatcher(candidates, tolerance, doubts)
    matches: dict[str, State] = {}
    for rate_set in rate_sets:
        levels: dict[str, State] = {}
        for series in rate_set.series:
            for key in (series.cells["initial_state_id"], series.cells["final_state_id"]):
                if key not in rate_file.states:
                    collision = quote(series.cells["id"] or "")
                    raise ChemSchemaError(
                        f"the collision {collision}: no state has the id {quote(key)}"
                    )
                levels[key] = rate_file.states[key]
        matches |= matcher.matched(list(levels.values()))
    return matches


def _in_order_of_energy(matches: Iterable[State], lines: pa.Table) -> list[State]:
    """Each once. A state without an energy may get one as the upper state of a line."""
    derived = lines.filter(lines["upper_energy_derived"])
    ids, energies = (derived[n].to_pylist() for n in ("upper_state_id", "upper_energy_per_cm"))
    derived_energies = dict(zip(ids, energies, strict=True))
    states: dict[str, State] = {}
    for state in matches:
        energy = derived_energies.get(state.id, state.energy_per_cm)
        if energy is None or not math.isfinite(energy):
            raise ChemSchemaError(f"the line list has no energy for the level {state}")
        if not 0 < (state.weight or 0.0) < math.inf:
            raise ChemSchemaError(f"the line list has no statistical weight for the level {state}")
        states[state.id] = state._replace(energy_per_cm=energy)
    return sorted(states.values(), key=lambda state: state.energy_per_cm or 0.0)


def _lines_between(
    rows: pa.Table, states: Sequence[State], doubts: list[str]
) -> tuple[list[Line], list[str]]:
    """The lines, and the ids of their sources."""
    numbers = {state.id: place for place, state in enumerate(states, start=1)}
    ids = pa.array(list(numbers), TEXT)
    for end in ("upper", "lower"):
        rows = rows.filter(pc.is_in(rows[f"{end}_state_id"], ids))
    rated = zip(rows.select(_LINE_COLUMNS).to_pylist(), einstein_coefficients(rows), strict=True)
    lines: dict[tuple[int, int], Line] = {}
    sources: dict[str, None] = {}
    faults: dict[str, list[str]] = {}
    for row, rate in sorted(rated, key=lambda pair: rank(pair[0]["strength_recommended"])):
        upper, lower = numbers[row["upper_state_id"]], numbers[row["lower_state_id"]]
        gap = (states[upper - 1].energy_per_cm or 0.0) - (states[lower - 1].energy_per_cm or 0.0)
        fault = None
        if not 0 <= rate < math.inf:
            fault = "left out, having no Einstein A"
        elif gap <= 0:
            fault = "left out, since the upper level is not above the lower one"
        elif (upper, lower) in lines:
            fault = "left out, since another line joins the same levels"
        else:
            hertz = row["frequency_Hz"] or gap * 100 * SPEED_OF_LIGHT
            lines[upper, lower] = Line(upper, lower, float(rate), hertz)
            sources |= dict.fromkeys(row["source_ids"])
            if row["other_einstein_a_per_s"]:
                fault = "written with only one of several Einstein coefficients"
        if fault:
            faults.setdefault(fault, []).append(row["id"] or "")
    for fault, keys in faults.items():
        doubts.append(f"the line {quote(keys[0])}{and_more(len(keys) - 1)} is {fault}")
    if not lines:
        raise ChemSchemaError("the line list has no line with an Einstein A between the levels")
    uppers = {upper for upper, _ in lines}
    if dark := [state for state in states[1:] if numbers[state.id] not in uppers]:
        doubts.append(
            f"no line leads down from the level {dark[0]}{and_more(len(dark) - 1)}, so RADEX lets"
            " it decay by collisions alone; the line list may cover too narrow a range"
        )
    return [lines[pair] for pair in sorted(lines)], list(sources)


def _check_connected(
    states: Sequence[State], lines: Sequence[Line], partners: Sequence[Partner]
) -> None:
    """RADEX cannot tell how the molecules are shared among levels that nothing joins."""
    pairs = [(line.upper, line.lower) for line in lines]
    pairs += [pair for partner in partners for pair in partner.rates_cm3_per_s]
    neighbours: dict[int, set[int]] = {}
    for upper, lower in pairs:
        neighbours.setdefault(upper, set()).add(lower)
        neighbours.setdefault(lower, set()).add(upper)
    reached, pending = {1}, [1]
    while pending:
        new = neighbours.get(pending.pop(), set()) - reached
        reached |= new
        pending += new
    for place, state in enumerate(states, start=1):
        if place not in reached:
            raise ChemSchemaError(
                f"no line or rate leads from the level {states[0]} to {state}; if they are of two"
                " spin isomers, choose one with --isomer"
            )


def _name(entry: SpeciesRow, states: Sequence[State]) -> str:
    isomers = {state.isomer for state in states}
    label = without_tag(entry.label) or entry.id or "?"
    return f"{states[0].isomer}-{label}" if len(isomers) == 1 and states[0].isomer else label


def _mass(entry: SpeciesRow, doubts: list[str]) -> float:
    if mass := entry.mass_amu or entry.mass_number:
        return mass
    mass = molar_mass((entry.formula or "").rstrip("+-"))
    if mass is None:
        raise ChemSchemaError(f"the line list has no mass of {entry.label}, nor a clear formula")
    doubts.append(f"the line list has no mass, so {mass:.5g} is taken from the formula")
    return round(mass, 3)


def _level(state: State) -> Level:
    return Level(state.energy_per_cm or 0.0, state.weight or 0.0, numbers_in(state.text))


def _cited(what: str, source_ids: Sequence[str], catalogue: Catalogue) -> Iterator[str]:
    sources: Mapping[str | None, xs.Source] = {
        tidy(source.source_id): source for source in reversed(catalogue.sources)
    }
    return (f"{what}: {citations.in_short(sources[key])}" for key in source_ids if key in sources)


def _described(partner: Partner) -> str:
    coldest, hottest = partner.temperatures_K[0], partner.temperatures_K[-1]
    count = plural(len(partner.rates_cm3_per_s), "rate")
    return f"{partner.title}, {count} at {coldest:g} to {hottest:g} K"
