"""The table of partition functions: one row for each temperature of each table."""

from __future__ import annotations

from collections.abc import Iterator

from ..data.contents import spin_isomer
from .accuracies import point_accuracies
from .catalogue import Catalogue
from .cells import COUNT, PURE, TEXT, in_unit, schema
from .points import Points, SeriesReader, scaled

SCHEMA = schema(
    {
        "species_id": TEXT,
        "species": TEXT,
        "label": TEXT,
        "number": COUNT,
        "nuclear_spin_isomer": TEXT,
        "temperature_K": in_unit("K"),
        "partition_function": PURE,
        "uncertainty": PURE,
        "sources": TEXT,
        "accuracies": TEXT,
    }
)


def points(catalogue: Catalogue) -> Iterator[Points]:
    reader = SeriesReader(catalogue.gaps)
    for place, tables in catalogue.partition_functions:
        species = catalogue.species[place]
        for number, table in enumerate(tables, start=1):
            if (table_columns := reader.columns(species.id, table)) is None:
                continue
            (t,), q = table_columns.x, table_columns.y
            # The element T is a temperature, and its unit is optional.
            kelvins = t.values if t.unit is None else scaled(t, "K")
            if kelvins is None:
                catalogue.gaps.note(species.id, f"a temperature cannot be in {t.unit}")
            shared = {
                "species_id": species.id,
                "species": species.species,
                "label": species.label,
                "number": number,
                "nuclear_spin_isomer": spin_isomer(table),
                "sources": catalogue.methods.sources_text(table, table.t, table.q),
            }
            varying = {
                "temperature_K": kelvins,
                "partition_function": q.values,
                **point_accuracies(table_columns, catalogue.gaps),
            }
            yield Points(dict(shared), varying, len(q.values))
