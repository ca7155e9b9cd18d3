"""What each row of a table is about, for selection."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping
from itertools import chain
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ....generated.thermoml.classes import DataReport
from ...common.formulas import atoms, hill
from ...common.subjects import Criterion, Subject
from ..data.blocks import DIRECT
from ..data.conditions import is_temperature
from ..data.substances import Compounds, Substance
from ..data.uncertainty import Floats
from .columns import FLAT_COMPONENTS, LISTS, SEPARATOR
from .systems import Member, distinct, systems

DESCRIPTION = ("property", "unit", "presentation", "phase", "phases", "reaction", "doi")
_NO_STATE = ("Partial pressure", "Osmotic pressure")
_BETWEEN_PHASES = re.compile(
    "transition|vaporization|tension|Cryoscopic"
    "|Azeotropic|Eutectic|Monotectic|consolute|critical state"
)
_PHASE = re.compile(r"Fluid \(supercritical or subcritical phases\)|.*?(?= \(|$)", re.DOTALL)
_PARTICIPANTS_PHASE = re.compile(r" \(([^()]+(?:\([^()]+\))?)\)(?= \+ | = |$)")
_FAMILY = re.compile(r"Crystal\b|Liquid(?= mixture)|Solution|Fluid|\w+ liquid crystal")


def deciding_columns() -> dict[Criterion, tuple[str, ...]]:
    """For all kinds together, each of which has only some of these."""

    def of_compounds(*stems: str) -> tuple[str, ...]:
        numbered = (f"{stem}_{n}" for stem in stems for n in range(1, FLAT_COMPONENTS + 1))
        return (*(LISTS[stem] for stem in stems), *numbered, "other_components")

    as_state = ("property", "unit", "presentation", "value", "vle_point")
    return {
        "compound": of_compounds(*LISTS),
        "components": of_compounds("component"),
        "structure": of_compounds("component", "inchi", "smiles"),
        "property": ("property",),
        "phase": ("property", "unit", "presentation", "phase", "phases", "reaction"),
        "DOI": ("doi",),
        "origin": ("origin",),
        "temperature": ("temperature_K", *as_state),
        "pressure": ("pressure_kPa", *as_state),
    }


def subjects(table: pa.Table, report: DataReport | None = None) -> list[Subject]:
    """Without their temperatures and pressures, which `measures` gives.

    The report adds the identifiers of compounds that `flat` has only by name, past the fourth.
    """
    known = _by_name(report) if report else {}
    distinct_systems, system_at = systems(table)
    described = {
        member: (_identifiers(member, known), _formula(member, known), _structure(member, known))
        for member in set(chain.from_iterable(distinct_systems))
    }
    of_systems = [
        tuple(zip(*map(described.__getitem__, system), strict=True)) or ((), (), ())
        for system in distinct_systems
    ]
    descriptions, description_at = distinct(table, (*DESCRIPTION, "origin"))
    of_descriptions = [
        (
            row["property"],
            (row["doi"],) if row["doi"] else (),
            _general_phases(row),
            row["origin"] and row["origin"].removeprefix("critically "),
        )
        for row in descriptions
    ]
    made = []
    for system, description in zip(system_at.tolist(), description_at.tolist(), strict=True):
        compounds, formulas, structures = of_systems[system]
        name, dois, phases, origin = of_descriptions[description]
        made.append(
            Subject(compounds, name, None, None, dois, None, phases, formulas, structures, origin)
        )
    return made


def measures(table: pa.Table) -> dict[Criterion, Floats]:
    """A boiling temperature or a vapour pressure counts as its row's temperature or pressure."""
    temperature, pressure = _condition(table, "temperature_K"), _condition(table, "pressure_kPa")
    if "value" in table.column_names:
        descriptions, indices = distinct(table, ("property", "unit", "presentation"))
        units = np.array([state_of(each) or "" for each in descriptions], str)[indices]
        values = table["value"].to_numpy()
        temperature = np.where(np.isnan(temperature) & (units == "K"), values, temperature)
        pressure = np.where(np.isnan(pressure) & (units == "kPa"), values, pressure)
    return {"temperature": temperature, "pressure": pressure * 1e3}


def state_of(row: Mapping[str, Any]) -> str | None:
    """The unit, if the property is itself the temperature or the pressure of the system."""
    name, unit = row["property"], row["unit"]
    if not name or row["presentation"] not in (None, DIRECT) or name in _NO_STATE:
        return None
    is_state = is_temperature(name) if unit == "K" else unit == "kPa" and name.endswith(" pressure")
    return unit if is_state else None


def phases_of(row: Mapping[str, Any]) -> list[str]:
    """The property's own phase; but all, if it belongs to the equilibrium as a whole.

    Files put a vapour pressure under the liquid or under the gas, and mean the same.
    """
    if row["reaction"]:
        return sorted(set(_PARTICIPANTS_PHASE.findall(row["reaction"])))
    listed = row["phases"] or []
    texts = listed.split(SEPARATOR) if isinstance(listed, str) else listed
    is_shared = state_of(row) or _BETWEEN_PHASES.search(row["property"] or "")
    if row["phase"]:
        own = [row["phase"]] if row["phase"] in texts else row["phase"].split(" + ")
        texts = own + texts if is_shared else own
    return sorted({match[0] for text in texts if (match := _PHASE.match(text))})


def _general_phases(row: Mapping[str, Any]) -> tuple[str, ...]:
    names = phases_of(row)
    families = (match[0] for name in names if (match := _FAMILY.match(name)))
    return tuple(dict.fromkeys((*names, *families)))


def _condition(table: pa.Table, name: str) -> Floats:
    """The row of a vapour's composition takes what it lacks from the point that it is part of."""
    column: Any = table[name]
    if "vle_point" in table.column_names:
        column = pc.coalesce(column, pc.struct_field(table["vle_point"], name))
    return np.asarray(column.to_numpy(), np.float64)


def _by_name(report: DataReport) -> dict[str, Substance]:
    substances = list(map(Compounds(report, []).substance, report.compound))
    counts = Counter(each.name for each in substances)
    return {each.name: each for each in substances if counts[each.name] == 1}


def _identifiers(member: Member, known: Mapping[str, Substance]) -> tuple[str, ...]:
    identifiers: list[str | None] = []
    sources: list[Member | Substance] = [member]
    if member.name in known:
        sources.append(known[member.name])
    for each in sources:
        identifiers += (*each.names, each.formula, each.cas_number, each.inchi, each.inchikey)
        # Names match in any case, which tells c1ccccc1 from C1CCCCC1; and CO is no methanol.
        if each.smiles and each.smiles.isupper() and not (atoms(each.smiles) or "1" in each.smiles):
            identifiers.append(each.smiles)
    return tuple(dict.fromkeys(filter(None, identifiers)))


def _formula(member: Member, known: Mapping[str, Substance]) -> str | None:
    source = member if member.formula or member.inchi else known.get(member.name, member)
    return hill(source.formula) if source.formula else hill(None, source.inchi)


def _structure(member: Member, known: Mapping[str, Substance]) -> str | None:
    """A SMILES comes first, since it tells the tautomer."""
    source = member if member.smiles or member.inchi else known.get(member.name, member)
    return source.smiles or (source.inchi and "InChI=" + source.inchi.removeprefix("InChI="))
