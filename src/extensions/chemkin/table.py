"""The table of a document's entries, and that of their properties."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from ...generated.chemkin import Species, ThermoDocument
from ...runtime.errors import ChemSchemaError
from ...runtime.problems import warn
from ..common.constants import GAS_CONSTANT, ROOM_TEMPERATURE
from ..common.subjects import Subject
from ..common.tables import with_unit
from ..format import Evaluation
from .choosing.rivals import Rivals, rivalry
from .data.composition import formula, mass_of
from .data.evaluation import Array, evaluate, reduced_properties
from .data.names import IsomerWarning, Names, stem
from .data.notes import without_date
from .data.polynomials import holds_room_temperature, model
from .reading.declarations import declared_weights

_POINTS = 11
_PHASES = {
    "G": ("Gas",),
    "L": ("Liquid", "Condensed"),
    "S": ("Solid", "Crystal", "Condensed"),
    "C": ("Condensed",),
}
_LISTED = ["name", "formula", "phase", "t_low", "t_high", "note"]

SCHEMA = pa.schema(
    [
        pa.field("name", pa.string()),
        pa.field("formula", pa.string()),
        pa.field("composition", pa.map_(pa.string(), pa.float64())),
        pa.field("phase", pa.string()),
        pa.field("model", pa.string()),
        with_unit("t_low", "K"),
        with_unit("t_mid", "K"),
        with_unit("t_high", "K"),
        with_unit("t_further", "K", pa.list_(pa.float64())),
        with_unit("molar_mass", "g/mol"),
        with_unit("cp_298", "J/(mol K)"),
        with_unit("h_298", "J/mol"),
        with_unit("s_298", "J/(mol K)"),
        pa.field("coefficients", pa.list_(pa.list_(pa.float64()))),
        pa.field("is_duplicate", pa.bool_()),
        pa.field("note", pa.string()),
        pa.field("comments", pa.string()),
    ]
)
_PROPERTIES = pa.schema(
    [
        pa.field("species", pa.string()),
        with_unit("T (K)", "K"),
        with_unit("cp (J/(mol K))", "J/(mol K)"),
        with_unit("h (J/mol)", "J/mol"),
        with_unit("s (J/(mol K))", "J/(mol K)"),
        with_unit("g (J/mol)", "J/mol"),
        with_unit("cp_over_r", ""),
        with_unit("h_over_rt", ""),
        with_unit("s_over_r", ""),
    ]
)


def species_table(document: ThermoDocument) -> pa.Table:
    entries = document.species
    first = {entry.name: entry for entry in reversed(entries)}
    weights = declared_weights(document.elements)
    covered = [holds_room_temperature(s.t_low, s.t_high) for s in entries]
    scales = GAS_CONSTANT * np.array([[1.0], [ROOM_TEMPERATURE], [1.0]])
    with np.errstate(all="ignore"):
        at_room = scales * reduced_properties(entries, np.array([ROOM_TEMPERATURE]))[:, :, 0]
    cp, h, s = np.where(covered, at_room.astype(object), np.array(None)).tolist()
    columns: dict[str, Sequence[object]] = {
        "formula": [formula(entry.composition) for entry in entries],
        "composition": [list(entry.composition.items()) for entry in entries],
        "phase": [entry.phase or None for entry in entries],
        "model": [model(entry) for entry in entries],
        "molar_mass": [mass_of(e.composition, e.atomic_weights | weights) for e in entries],
        "cp_298": cp,
        "h_298": h,
        "s_298": s,
        "is_duplicate": [first[entry.name] is not entry for entry in entries],
        "comments": ["\n".join(entry.comments) for entry in entries],
    }
    for name in SCHEMA.names:
        if name not in columns:
            columns[name] = [getattr(entry, name) for entry in entries]
    return pa.table({name: columns[name] for name in SCHEMA.names}, schema=SCHEMA)


def subjects(table: pa.Table) -> list[Subject]:
    """An entry goes by its name, by its formula, and by its name with its note."""
    columns = (table[name].to_pylist() for name in ("name", "formula", "note", "phase"))
    row_subjects: list[Subject] = []
    for name, written, note, phase in zip(*columns, strict=True):
        noted = [f"{name} {text}" for text in (note, without_date(note or "")) if text]
        names = tuple(dict.fromkeys(filter(None, [name, written, *noted])))
        phases = (*_PHASES.get(phase.upper(), ()), phase) if phase else ()
        row_subjects.append(Subject(compounds=(names,), formulas=(written or None,), phases=phases))
    return row_subjects


def temperature_ranges(table: pa.Table) -> Array:
    return np.column_stack([table[name].to_numpy() for name in ("t_low", "t_high")])


def evaluation_table(document: ThermoDocument, request: Evaluation) -> pa.Table:
    """With no species chosen it lists them, or evaluates all if temperatures are given."""
    if unknown := sorted(request.variables.keys() - {"T"}):
        raise ChemSchemaError(f"NASA polynomials have the one variable T, not {unknown[0]}")
    given = request.variables.get("T")
    if not request.choice and given is None:
        listed = species_table(document).select(_LISTED)
        return listed.add_column(0, "number", pa.array(range(1, listed.num_rows + 1), pa.int64()))
    names = Names(document.species)
    entries = [_chosen(names, word, len(document.species)) for word in request.choice]
    rivals = Rivals(names, document.declared_species, entries)
    for word, entry in zip(request.choice, entries, strict=True):
        # `select` has warned of those that share the name.
        others = [each for each in rivals.of(entry) if stem(each.name) != stem(entry.name)]
        if others and names.is_bare_name(word) and names.called(word):
            warn(rivalry(word, entry, others, names), IsomerWarning)
    if not request.choice:
        entries = [names.first(name) for name in names]
        names.warn_of_others(names, "give the note after the name to choose")
    if not entries:
        raise ChemSchemaError("the file has no thermo entries to evaluate")
    if given is not None:
        return _properties_table(names, entries, np.ravel(given))
    grids = (np.linspace(max(entry.t_low, 1.0), entry.t_high, _POINTS) for entry in entries)
    tables = (_properties_table(names, [e], t) for e, t in zip(entries, grids, strict=True))
    return pa.concat_tables(tables)


def _chosen(names: Names, word: str, count: int) -> Species:
    is_number = word.isdecimal() and len(word) < 10 and word not in names
    if not is_number:
        return names.select(word)
    if not 1 <= int(word) <= count:
        raise ChemSchemaError(f"there is no entry {word}; the file has {count}")
    return names.at(int(word) - 1)


def _properties_table(names: Names, entries: list[Species], t: Array) -> pa.Table:
    properties = evaluate(entries, t)
    with np.errstate(all="ignore"):
        columns = [
            np.tile(t, len(entries)),
            GAS_CONSTANT * properties.cp_over_r,
            GAS_CONSTANT * t * properties.h_over_rt,
            GAS_CONSTANT * properties.s_over_r,
            GAS_CONSTANT * t * properties.g_over_rt,
            properties.cp_over_r,
            properties.h_over_rt,
            properties.s_over_r,
        ]
    labels = [e.name if e is names.first(e.name) else names.label(e) for e in entries]
    species = pa.array([label for label in labels for _ in t], pa.string())
    return pa.table([species, *(pa.array(c.ravel()) for c in columns)], schema=_PROPERTIES)
