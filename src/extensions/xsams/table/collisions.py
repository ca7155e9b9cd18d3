"""The table of collisions: one row for each fit and each table of a collision."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import pyarrow as pa

from ....generated.xsams import classes as xs
from ....runtime.errors import ChemSchemaError
from ....runtime.problems import quote
from ..arrays import series as arrays
from ..arrays.data_files import data_files
from ..data import contents
from ..data.contents import tidy
from ..data.kept import kept_texts
from ..data.values import number, unit_name
from ..fits.fit import bound_fit
from .catalogue import Catalogue
from .cells import NUMBERS, PURE, TEXT, TEXTS, Cells, Row, as_row, in_unit_of, schema, source_ids
from .species import SpeciesRow

SCHEMA = schema(
    {
        "id": TEXT,
        "reaction": TEXT,
        "process_codes": TEXTS,
        "process": TEXT,
        "reactant_species_ids": TEXTS,
        "reactant_state_ids": TEXTS,
        "product_species_ids": TEXTS,
        "product_state_ids": TEXTS,
        "threshold": in_unit_of("threshold_unit"),
        "threshold_unit": TEXT,
        "branching_ratio": PURE,
        "quantity": TEXT,
        "unit": TEXT,
        "x_names": TEXTS,
        "x_units": TEXTS,
        "x": pa.list_(NUMBERS),
        "y": NUMBERS,
        "y_uncertainty": NUMBERS,
        "data_files": TEXTS,
        "function_id": TEXT,
        "expression": TEXT,
        "x_min": NUMBERS,
        "x_max": NUMBERS,
        "parameter_names": TEXTS,
        "parameter_values": NUMBERS,
        "parameter_units": TEXTS,
        "accuracy": TEXT,
        "comments": TEXT,
        "method_id": TEXT,
        "source_ids": TEXTS,
        "label": TEXT,
    }
)


_NAMES = SCHEMA.names
FIT_HAS_NO_POINTS = (
    "a fit has no points; the table of collisions has it, and `evaluate` tabulates it"
)


class CollisionTable:
    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._gaps = catalogue.gaps
        self._numbers_left = arrays.MAX_GENERATED_NUMBERS

    def rows(self, collision: xs.CollisionalTransition) -> Iterator[Row]:
        """A collision without data has one row too."""
        shared = self._collision(collision)
        data = [self._data(collision, *pair) for pair in contents.collision_data(collision)]
        yield from (as_row(shared | cells, _NAMES) for cells in data or [{}])

    def _collision(self, collision: xs.CollisionalTransition) -> Cells:
        reactants, products = sides(collision, self._catalogue)
        kind = collision.process_class or xs.ProcessClass()
        threshold = collision.threshold.value if collision.threshold else None
        return {
            "id": tidy(collision.id),
            "reaction": reaction(
                [r.species or r.id for r in reactants], [p.species or p.id for p in products]
            ),
            "label": labelled_reaction(reactants, products),
            "process_codes": [str(code) for code in (*kind.code, *kind.iaea_code) if code],
            "process": tidy(kind.user_definition),
            "reactant_species_ids": [reactant.id for reactant in reactants],
            "reactant_state_ids": [tidy(item.state_ref) for item in collision.reactant],
            "product_species_ids": [product.id for product in products],
            "product_state_ids": [tidy(item.state_ref) for item in collision.product],
            "threshold": threshold.value if threshold else None,
            "threshold_unit": unit_name(threshold.units) if threshold else None,
            "branching_ratio": self._gaps.convert(
                collision.id, collision.branching_ratio, "unitless"
            ),
            "comments": tidy(collision.comments),
            "method_id": tidy(collision.method_ref),
            "source_ids": source_ids(collision),
        }

    def _data(
        self,
        collision: xs.CollisionalTransition,
        data_set: xs.DataSet,
        data: xs.FitData | xs.TabulatedData,
    ) -> Cells:
        old = provenance(data_set)
        stated = data.fit_accuracy if isinstance(data, xs.FitData) else None
        return {
            "quantity": tidy(data_set.data_description),
            "accuracy": _joined(stated, *kept_texts(data, "PhysicalUncertainty")),
            "comments": _joined(collision.comments, old.comments, data.comments),
            "method_id": tidy(data.method_ref or old.method_ref or collision.method_ref),
            "source_ids": source_ids(collision, old, data),
            **(
                self._fit(collision, data)
                if isinstance(data, xs.FitData)
                else self._table(collision, data)
            ),
        }

    def _fit(self, collision: xs.CollisionalTransition, data: xs.FitData) -> Cells:
        bound = bound_fit(data, self._catalogue.functions)
        if bound.function_id and bound.function_id not in self._catalogue.functions:
            self._gaps.note(collision.id, f"no function has the id {quote(bound.function_id)}")
        parameters = data.fit_parameters.fit_parameter if data.fit_parameters else []
        return {
            "unit": bound.unit,
            "function_id": bound.function_id or None,
            "expression": bound.expression or None,
            "x_names": [argument.name for argument in bound.arguments],
            "x_units": [argument.unit for argument in bound.arguments],
            "x_min": [argument.limits[0] for argument in bound.arguments],
            "x_max": [argument.limits[1] for argument in bound.arguments],
            "parameter_names": [tidy(parameter.name) for parameter in parameters],
            "parameter_values": [number(parameter) for parameter in parameters],
            "parameter_units": [unit_name(p.value.units) if p.value else None for p in parameters],
        }

    def _table(self, collision: xs.CollisionalTransition, data: xs.TabulatedData) -> Cells:
        cells: Cells = {
            "unit": unit_name(data.y.units) if data.y else None,
            "x_names": [arrays.name_of(x) or arrays.description_of(x) for x in data.x],
            "x_units": [unit_name(x.units) for x in data.x],
            "data_files": data_files(data),
        }
        try:
            return cells | self._numbers(data)
        except ChemSchemaError as error:
            self._gaps.note(collision.id, error)
            return cells

    def _numbers(self, data: xs.TabulatedData) -> Cells:
        """Whatever is in the document itself; a table is given only if it is whole."""
        series = arrays.series_of(data)
        if any(column.data_file is not None for column in series):
            return {}
        series = [
            replace(s, accuracy=[a for a in s.accuracy if a.error_file is None]) for s in series
        ]
        rows = arrays.count_rows(series) or 0
        self._numbers_left -= arrays.generated_numbers(series, rows)
        if self._numbers_left < 0:
            self._numbers_left = 0
            limit = f"{arrays.MAX_GENERATED_NUMBERS:,} numbers"
            raise arrays.ArrayError(f"the sequences of all tables pass the limit of {limit}")
        table_columns = arrays.columns(xs.DataTable(x=series[:-1], y=series[-1]))
        errors = None if table_columns.y.error is None else table_columns.y.error.tolist()
        return {
            "x": [x.values for x in table_columns.x],
            "y": table_columns.y.values,
            "y_uncertainty": errors and [None if math.isnan(size) else size for size in errors],
        }


def sides(
    collision: xs.CollisionalTransition, catalogue: Catalogue
) -> tuple[list[SpeciesRow], list[SpeciesRow]]:
    """The species of the reactants, and those of the products."""
    reactants, products = (
        [catalogue.participant(collision.id, item) for item in side]
        for side in (collision.reactant, collision.product)
    )
    return reactants, products


def reaction(*names: list[str | None]) -> str:
    """Such as `H + H2O -> H2 + OH`."""
    return " -> ".join(" + ".join(name or "?" for name in side) for side in names if side)


def labelled_reaction(*species: list[SpeciesRow]) -> str:
    return reaction(*([row.label or row.id for row in side] for side in species))


def provenance(data_set: xs.DataSet) -> xs.Sourced:
    """The comments, sources and method that a DataSet has only in version 0.3."""
    extras = data_set.xml_extras
    return xs.Sourced(
        comments=" ".join(kept_texts(data_set, "Comments")),
        source_ref=kept_texts(data_set, "SourceRef"),
        method_ref=extras.attributes.get("methodRef") if extras else None,
    )


def _joined(*texts: str | None) -> str | None:
    return "; ".join(filter(None, map(tidy, texts))) or None
