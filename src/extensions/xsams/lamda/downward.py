"""A set of rates as the format wants it: downward, between numbered levels, on one grid."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple

from ....runtime.errors import ChemSchemaError
from ....runtime.problems import quote
from ....runtime.wording import and_more, plural
from ..data.methods import rank
from .levels import State
from .rate_sets import RateSet, Series
from .text import Partner


class _Downward(NamedTuple):
    id: str
    levels: tuple[int, int]
    partner_states: tuple[str | None, str | None]
    rates: dict[float, float]
    """By temperature."""
    preference: tuple[int, bool, bool, bool]
    """Of several for one transition, the least is taken."""


def downward_rates(
    rate_set: RateSet, numbers: Mapping[str, int], states: Mapping[str, State], doubts: list[str]
) -> Partner:
    """`numbers` has the level in the file for each state of the rates."""
    owner = f"{rate_set.title} with {rate_set.partner}"
    turned = [_downward(series, numbers) for series in rate_set.series]
    usable = _of_lowest_partner_state(
        [each for each in turned if each.rates], states, owner, doubts
    )
    if not usable:
        raise ChemSchemaError(f"the {owner} has no downward rate in cm3/s against temperature")
    chosen = _one_for_each_transition(usable, owner)
    temperatures = sorted(set.intersection(*(set(each.rates) for each in chosen)))
    if not temperatures:
        raise ChemSchemaError(f"the rates of the {owner} have no temperature in common")
    if any(len(each.rates) > len(temperatures) for each in chosen):
        count = plural(len(temperatures), "temperature")
        doubts.append(f"the {owner} is cut to the {count} that all its rates have")
    rates: dict[tuple[int, int], list[float]] = {}
    for each in chosen:
        before = rates.get(each.levels, [0.0] * len(temperatures))
        rates[each.levels] = [
            rate + each.rates[t] for rate, t in zip(before, temperatures, strict=True)
        ]
    if lost := [each.id for each in turned if each.levels not in rates]:
        names = quote(lost[0]) + and_more(len(lost) - 1)
        doubts.append(f"no downward rate in cm3/s follows from {names} of the {owner}")
    if (
        any(each.preference[0] == rank(False) for each in chosen)
        and rate_set.recommended is not False
    ):
        doubts.append(f"some rates of the {owner} are not recommended")
    covered = len({level for pair in rates for level in pair})
    if lacking := covered * (covered - 1) // 2 - len(rates):
        doubts.append(
            f"the {owner} has no rate for {plural(lacking, 'pair')} of its levels, which RADEX"
            " takes as zero"
        )
    return Partner(rate_set.partner, rate_set.title, temperatures, rates)


def _downward(series: Series, numbers: Mapping[str, int]) -> _Downward:
    cells = series.cells
    initial, final = numbers[cells["initial_state_id"]], numbers[cells["final_state_id"]]
    partner_initial = cells["partner_initial_state_id"]
    partner_final = cells["partner_final_state_id"] or partner_initial
    is_upward = initial < final
    rates: dict[float, float] = {}
    values = series.reverse_rates if is_upward else series.rates
    for kelvins, rate in zip(series.temperatures_K, values, strict=True):
        if kelvins is None or rate is None or cells["other_variables"]:
            continue
        where = f"the collision {quote(cells['id'] or '')}"
        if not (0 <= rate < math.inf and 0 < kelvins < math.inf):
            raise ChemSchemaError(f"{where} has a rate of {rate:g} cm3/s at {kelvins:g} K")
        if rates.setdefault(kelvins, rate) != rate:
            raise ChemSchemaError(f"{where} has two rates at {kelvins:g} K")
    return _Downward(
        cells["id"] or "",
        (final, initial) if is_upward else (initial, final),
        (partner_final, partner_initial) if is_upward else (partner_initial, partner_final),
        rates,
        (rank(cells["recommended"]), is_upward, cells["rate_derived"], bool(cells["function_id"])),
    )


def _of_lowest_partner_state(
    rates: list[_Downward], states: Mapping[str, State], owner: str, doubts: list[str]
) -> list[_Downward]:
    """The format has no states of the partner. Its final ones are summed over later."""
    initial_ids = dict.fromkeys(each.partner_states[0] for each in rates)
    if len(initial_ids) < 2:
        return rates
    initial = [states.get(key or "") for key in initial_ids]
    known = [state for state in initial if state and state.energy_per_cm is not None]
    if len(known) < len(initial):
        raise ChemSchemaError(f"the {owner} is for several states of the partner without energies")
    lowest = min(known, key=lambda state: state.energy_per_cm or 0.0)
    doubts.append(f"of the {owner}, only the rates from the partner's state {lowest} are taken")
    return [each for each in rates if each.partner_states[0] == lowest.id]


def _one_for_each_transition(rates: list[_Downward], owner: str) -> list[_Downward]:
    """A rate that is stated goes before one that is reversed, converted or fitted."""
    chosen: dict[object, _Downward] = {}
    for each in sorted(rates, key=lambda each: each.preference):
        first = chosen.setdefault((each.levels, each.partner_states), each)
        if first.preference == each.preference and first.rates != each.rates:
            raise ChemSchemaError(
                f"the {owner} has two rates for one transition, {quote(first.id)} and"
                f" {quote(each.id)}; --set also takes a set's name or a source's id"
            )
    return list(chosen.values())
