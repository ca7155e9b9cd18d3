"""The table of cross sections, for light and for collisions: one row for each point."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ....generated.xsams import classes as xs
from ...equations.functions import Array
from ...units import UnitError
from ..arrays.series import Column, Columns, is_temperature
from ..data import contents
from ..data.contents import CrossSection, tidy
from ..data.spectroscopy import convert_spectral
from . import conditions
from .accuracies import POINT_COLUMNS, point_accuracies
from .catalogue import Catalogue
from .cells import TEXT, Cells, Gaps, in_unit, in_unit_of, schema
from .collisions import FIT_HAS_NO_POINTS, SET_COLUMNS, labelled_reaction, provenance, set_cells
from .partners import partners
from .points import Points, SeriesReader, other_variables, scaled

SCHEMA = schema(
    {
        "id": TEXT,
        "process": TEXT,
        "species_id": TEXT,
        "species": TEXT,
        "label": TEXT,
        "initial_state_id": TEXT,
        "x_name": TEXT,
        "x": in_unit_of("x_unit"),
        "x_unit": TEXT,
        "value": in_unit_of("unit"),
        "uncertainty": in_unit_of("unit"),
        "unit": TEXT,
        "cross_section_cm2": in_unit("cm**2"),
        "wavelength_m": in_unit("m"),
        "wavenumber_per_cm": in_unit("1/cm"),
        "energy_eV": in_unit("eV"),
        "other_variables": TEXT,
        **conditions.COLUMNS,
        "reaction": TEXT,
        "quantity": TEXT,
        "final_state_id": TEXT,
        "partner_id": TEXT,
        "partner": TEXT,
        "product_ids": TEXT,
        "sources": TEXT,
        "reference_frame": TEXT,
        **SET_COLUMNS,
        "x_uncertainty": in_unit_of("x_unit"),
        **POINT_COLUMNS,
    }
)


def points(
    catalogue: Catalogue, processes: Iterable[CrossSection | xs.CollisionalTransition]
) -> Iterator[Points]:
    reader, environments = SeriesReader(catalogue.gaps), conditions.Environments(catalogue)
    for process in processes:
        if isinstance(process, xs.CollisionalTransition):
            yield from _of_collision(process, catalogue, reader)
        elif table_columns := reader.columns(process.id, process):
            state = environments.conditions(process.id, process.env_ref)
            shared = absorber(process, catalogue) | state._asdict()
            shared["sources"] = catalogue.methods.sources_text(process, *process.x, process.y)
            spectral = (
                (x, nu) for x in table_columns.x if (nu := _spectral(x, "1/cm")) is not None
            )
            x, wavenumbers = next(spectral, (table_columns.x[0], None))
            if wavenumbers is None:
                catalogue.gaps.note(process.id, "no column has the unit of a place in the spectrum")
            places = {
                "wavenumber_per_cm": wavenumbers,
                "wavelength_m": _spectral(x, "m"),
                "energy_eV": _spectral(x, "eV"),
            }
            yield _points(shared, table_columns, x, places, catalogue.gaps)


def absorber(process: CrossSection, catalogue: Catalogue) -> Cells:
    if isinstance(process, xs.AbsorptionCrossSection):
        kind, named = "absorption", [process.species] if process.species else []
    else:
        kind = "collision-induced absorption"
        named = [xs.Participant(species_ref=key) for key in process.species_ref]
    cells: Cells = {"id": tidy(process.id), "process": kind}
    if named:
        first, *others = (catalogue.participant(process.id, item) for item in named)
        cells |= {
            "species_id": first.id,
            "species": first.species,
            "label": first.label,
            "initial_state_id": tidy(named[0].state_ref),
            "partner_id": " ".join(filter(None, (row.id for row in others))) or None,
            "partner": labelled_reaction(others) or None,
        }
    return cells


def _of_collision(
    collision: xs.CollisionalTransition, catalogue: Catalogue, reader: SeriesReader
) -> Iterator[Points]:
    for data_set, data in contents.collision_data(collision):
        if not contents.holds(data_set, contents.CROSS_SECTION):
            continue
        if isinstance(data, xs.FitData):
            catalogue.gaps.note(collision.id, FIT_HAS_NO_POINTS)
        elif table_columns := reader.columns(collision.id, data):
            shared = partners(collision, catalogue)
            shared |= {"process": "collision", "quantity": tidy(data_set.data_description)}
            cited = (collision, provenance(data_set), data, data.y)
            shared["sources"] = catalogue.methods.sources_text(*cited)
            shared["reference_frame"] = tidy(data.reference_frame)
            shared |= set_cells(collision, data_set, data, catalogue.methods)
            energies = ((x, energy) for x in table_columns.x if (energy := _energy(x)) is not None)
            x, energy = next(energies, (table_columns.x[0], None))
            yield _points(shared, table_columns, x, {"energy_eV": energy}, catalogue.gaps)


def _points(
    shared: Cells, table: Columns, x: Column, places: dict[str, Array | None], gaps: Gaps
) -> Points:
    units: Cells = {"x_name": x.name or x.description, "x_unit": x.unit, "unit": table.y.unit}
    varying = {
        "x": x.values,
        "value": table.y.values,
        "x_uncertainty": x.error,
        **point_accuracies(table, gaps),
        "cross_section_cm2": scaled(table.y, "cm2", "area"),
        "other_variables": other_variables(table, x),
        **places,
    }
    return Points(shared | units, varying, len(x.values))


def _energy(column: Column) -> Array | None:
    if is_temperature(column.name or column.description, column.unit):
        return None
    return scaled(column, "eV", "energy")


def _spectral(column: Column, unit: str) -> Array | None:
    if column.unit == "K":
        return None
    try:
        return convert_spectral(column.values, column.unit or "undef", unit)
    except UnitError:
        return None
