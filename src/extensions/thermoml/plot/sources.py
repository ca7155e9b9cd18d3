"""The rows of many papers: a panel for each property of a system, a colour for each paper."""

from __future__ import annotations

from collections import defaultdict
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ....runtime.errors import ChemSchemaError
from ....runtime.wording import plural
from ...common.plotting import drawable, label, panels
from ..data.blocks import DIRECT
from ..data.composition import MEASURES
from ..data.uncertainty import Floats
from ..table.columns import FLAT_COMPONENTS
from ..table.subjects import DESCRIPTION, phases_of
from ..table.systems import System, distinct
from ..table.vle import vle_table
from . import style
from .diagrams import PANELS, diagrams_of_values
from .papers import shared_systems, sources, system_name

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_TEMPERATURE = "Temperature", "K"
_UNKNOWN = "Unknown property"
_MOST_LINES = 60
_NUMBERS = ("value", "lower_limit", "upper_limit")

Quantity = tuple[str, str | None]
"""A name and its unit."""


class _Topic(NamedTuple):
    """What the rows of one panel share. Values that differ in any of it are not comparable."""

    system: System
    quantity: Quantity
    details: tuple[str, ...]


def plot(kind: str, table: pa.Table, figure: Figure) -> None:
    if count := table["origin"].to_pylist().count("predicted"):
        style.note_predicted(figure, f"{count:,} of {plural(table.num_rows, 'row')}")
    drawn: list[style.Panel] = []
    if kind in PANELS:
        drawn = PANELS[kind](table) if table.num_rows else []
    else:
        if "vle_point" in table.column_names:
            drawn = PANELS["vle"](vle_table(table))
            diagrams, table = diagrams_of_values(table.filter(table["vle_point"].is_null()))
            drawn += diagrams
        drawn += _panels(table)
    if not drawn:
        raise ChemSchemaError("there are no rows to draw")
    for axes, draw in zip(panels(figure, len(drawn)), drawn, strict=False):
        draw(axes)


def _panels(table: pa.Table) -> list[style.Panel]:
    """First those that the most papers have a part in."""
    own, shared = shared_systems(table)
    details = ("compound", "reference_state", "reference_phase", "standard_state")
    descriptions, indices = distinct(table, [*DESCRIPTION, *details])
    topics: dict[tuple[int, int], list[int]] = {}
    groups: defaultdict[_Topic, list[int]] = defaultdict(list)
    for row, at in enumerate(indices.tolist()):
        if (key := (at, id(own[row]))) not in topics:
            topics[key] = groups[_topic(descriptions[at], own[row], shared[row])]
        topics[key].append(row)
    papers = sources(table)
    sizes = {
        topic: (topic.quantity[0] != _UNKNOWN, len({papers[row] for row in rows}), len(rows))
        for topic, rows in groups.items()
    }

    def draw(topic: _Topic, axes: Axes) -> None:
        rows = groups[topic]
        part = table.take(rows)
        variables = _variables(part, topic.system, [own[row] for row in rows])
        _draw(topic, part, variables, [papers[row] for row in rows], axes)

    return [partial(draw, topic) for topic in sorted(sizes, key=sizes.__getitem__, reverse=True)]


def _renamed(name: str | None, own: System, shared: System) -> str | None:
    return next((b.name for a, b in zip(own, shared, strict=True) if a.name == name), name)


def _topic(row: dict[str, Any], own: System, shared: System) -> _Topic:
    name = row["property"] or _UNKNOWN
    if row["compound"] and len(own) > 1:
        name += f" of {_renamed(row['compound'], own, shared)}"
    if row["presentation"] not in (None, DIRECT):
        name += f" as {row['presentation'].rpartition(', ')[2]}"
    phases = row["reaction"] or " + ".join(phases_of(row))
    details = phases, row["reference_state"], row["reference_phase"], row["standard_state"]
    return _Topic(shared, (name, row["unit"]), tuple(filter(None, details)))


def _variables(rows: pa.Table, shared: System, own: list[System]) -> dict[Quantity, Floats]:
    """Temperature, pressure and mole fractions; and the other conditions, if the table has them."""
    by_quantity: dict[Quantity, Floats] = {
        _TEMPERATURE: _floats(rows, "temperature_K"),
        ("Pressure", "kPa"): _floats(rows, "pressure_kPa"),
    }
    variables: defaultdict[Quantity, Floats] = defaultdict(lambda: np.full(len(rows), np.nan))
    is_flat = "components" not in rows.column_names
    numbered = [f"{stem}_{n + 1}" for stem in ("component", "x") for n in range(FLAT_COMPONENTS)]
    names = numbered if is_flat else ["components", "mole_fractions", "conditions"]
    for at, row in enumerate(rows.select(["property", *names]).to_pylist()):
        cells = [row[name] for name in names]
        listed = (cells[:FLAT_COMPONENTS], cells[FLAT_COMPONENTS:]) if is_flat else cells[:2]
        # A solubility is not drawn against itself.
        is_known = listed[1] and listed[1][0] is not None and row["property"] not in MEASURES
        fractions = dict(zip(*listed, strict=True)) if is_known else {}
        for member, common in zip(own[at][:-1] if fractions else (), shared, strict=False):
            variables[f"Mole fraction of {common.name}", "1"][at] = fractions.get(member.name)
        for each in () if is_flat else row["conditions"]:
            if not (fractions and each["compound"] in fractions):
                compound = _renamed(each["compound"], own[at], shared)
                name = f"{each['name']} of {compound}" if compound else str(each["name"])
                variables[name, each["unit"]][at] = each["value"]
    everything = by_quantity | variables
    return {q: drawable(v) for q, v in everything.items() if not np.isnan(drawable(v)).all()}


def _floats(rows: pa.Table, name: str) -> Floats:
    return drawable(rows[name].to_numpy())


def _draw(
    topic: _Topic, rows: pa.Table, variables: dict[Quantity, Floats], papers: list[str], axes: Axes
) -> None:
    names = list(dict.fromkeys(papers))
    paper = np.array(list(map({name: at for at, name in enumerate(names)}.get, papers)))
    levels = {quantity: style.levels(values) for quantity, values in variables.items()}
    abscissa = _abscissa(variables, levels, paper)
    x = variables[abscissa] if abscissa else paper.astype(np.float64)
    y, lower, upper = (_floats(rows, name) for name in _NUMBERS)
    bars = _bars(rows)
    is_predicted = np.array([origin == "predicted" for origin in rows["origin"].to_pylist()])
    others = [quantity for quantity in variables if quantity != abscissa]
    curve = np.unique([paper, *(levels[each] for each in others)], axis=1, return_inverse=True)[
        1
    ].ravel()

    for position, name in enumerate(names):
        at, colour = paper == position, style.colour(position)
        axes.errorbar(
            *(x[at], y[at], None if np.isnan(bars[:, at]).all() else bars[:, at]),
            fmt=style.PREDICTED_MARKER if is_predicted[at].all() else style.marker(position),
            color=colour,
            markersize=3.5,
            elinewidth=0.8,
            label=label(name or "?", 36) if position < style.MOST_LEGEND_ENTRIES else None,
        )
        for marker, limits in (("^", lower), ("v", upper)):
            if not np.isnan(limits[at]).all():
                axes.plot(x[at], limits[at], marker, color=colour, markerfacecolor="none")
        own = np.unique(curve[at])
        for each in own if abscissa and 1 < len(own) <= _MOST_LINES else ():
            order = np.flatnonzero(curve == each)[np.argsort(x[curve == each])]
            axes.plot(x[order], y[order], color=colour, linewidth=0.4)

    known = ((q, variables[q][~np.isnan(variables[q])]) for q in others)
    spans = [
        (f"{q[0]} " if q[1] not in ("K", "kPa") else "") + style.span(v, q[1]) for q, v in known
    ]
    title = label(system_name(topic.system), 70), label(", ".join((*topic.details, *spans)), 70)
    axes.set_title("\n".join(filter(None, title)), fontsize="small")
    axes.ticklabel_format(useOffset=False)
    axes.set_ylabel(label(style.axis_label(*topic.quantity), 42))
    notes = ["bars: standard uncertainty"] if not np.isnan(bars).all() else []
    if missing := int(np.isnan(x).sum()):
        notes.append(f"not shown: {missing} of {len(x)} rows, which lack this")
    x_label = label(style.axis_label(*abscissa)) if abscissa else "Source"
    axes.set_xlabel(x_label + (f"\n({'; '.join(notes)})" if notes else ""))
    if abscissa is None:
        axes.set_xticks([])
    if abscissa == _TEMPERATURE:
        style.scale_against_temperature(axes, y, topic.quantity[1])
    style.add_legend(axes, len(names), "sources")


def _abscissa(
    variables: dict[Quantity, Floats], levels: dict[Quantity, Any], paper: Any
) -> Quantity | None:
    """The one that the most papers' rows have; of those, the one that varies most within papers."""

    def merit(quantity: Quantity) -> tuple[bool, bool, int]:
        is_known = ~np.isnan(variables[quantity])
        steps = len(set(zip(paper[is_known], levels[quantity][is_known], strict=True)))
        return bool(np.ptp(levels[quantity][is_known]) > 0), bool(is_known.mean() > 0.5), steps

    best = max(variables, key=merit, default=None)
    return best if best and (merit(best)[0] or len(set(paper)) == 1) else None


def _bars(rows: pa.Table) -> Floats:
    """The standard uncertainty below and above."""
    sides = []
    for side in ("below", "above"):
        if "asymmetric_uncertainty" in rows.column_names:
            sizes = pc.struct_field(rows["asymmetric_uncertainty"], f"standard_{side}")
        else:
            sizes = rows[f"standard_uncertainty_{side}"]
        sides.append(pc.coalesce(rows["standard_uncertainty"], sizes).to_numpy())
    return drawable(np.abs(np.array(sides)))
