"""The table of collisions: one row for each fit and each table of a collision."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import pyarrow as pa

from ....generated.xsams import classes as xs
from ....runtime.errors import ChemSchemaError
from ....runtime.problems import quote
from ...equations.functions import Array
from ..arrays import series as arrays
from ..arrays.data_files import data_files
from ..data import contents
from ..data.contents import tidy
from ..data.kept import kept_texts
from ..data.methods import Methods
from ..data.values import number, uncertainties, unit_name
from ..fits.fit import bound_fit
from .accuracies import named_columns
from .catalogue import Catalogue
from .cells import FLAG, NUMBERS, PURE, TEXT, TEXTS, Cells, Layout, Row, as_row, in_unit_of, schema
from .species import SpeciesRow

SET_COLUMNS: Layout = {"set_id": TEXT, "set_name": TEXT, "recommended": FLAG}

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
        **SET_COLUMNS,
        "reference_frame": TEXT,
        "accuracy_of": TEXTS,
        "accuracy_kinds": TEXTS,
        "accuracy_values": pa.list_(NUMBERS),
    }
)


_NAMES = SCHEMA.names
_SEVERAL_ACCURACIES = (
    "of several accuracies, `y_uncertainty` is the first; `accuracy_values` has all"
)
FIT_HAS_NO_POINTS = (
    "a fit has no points; the table of collisions has it, and `evaluate` tabulates it"
)


class _Accuracy(NamedTuple):
    of: str
    kind: str
    values: list[float | None]
    """Absolute, in the unit of what they are of."""


class CollisionTable:
    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._gaps = catalogue.gaps
        self._numbers_left = arrays.MAX_GENERATED_NUMBERS

    def rows(self, collision: xs.CollisionalTransition) -> Iterator[Row]:
        """A collision without data has one row too."""
        shared = self._collision(collision)
        of_collision = _of_values(
            [("threshold", collision.threshold), ("branching_ratio", collision.branching_ratio)]
        )
        data = [self._data(collision, *pair) for pair in contents.collision_data(collision)]
        for cells, of_data in data or [({}, [])]:
            accuracies = [*of_data, *of_collision]
            cells["accuracy_of"] = [each.of for each in accuracies]
            cells["accuracy_kinds"] = [each.kind for each in accuracies]
            cells["accuracy_values"] = [each.values for each in accuracies]
            yield as_row(shared | cells, _NAMES)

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
            "source_ids": self._catalogue.methods.source_ids(collision),
        }

    def _data(
        self,
        collision: xs.CollisionalTransition,
        data_set: xs.DataSet,
        data: xs.FitData | xs.TabulatedData,
    ) -> tuple[Cells, list[_Accuracy]]:
        old, methods = provenance(data_set), self._catalogue.methods
        if isinstance(data, xs.FitData):
            stated, cells = data.fit_accuracy, self._fit(collision, data)
            parameters = data.fit_parameters.fit_parameter if data.fit_parameters else []
            accuracies = _of_values([(tidy(each.name) or "?", each) for each in parameters])
        else:
            stated, (cells, accuracies) = None, self._table(collision, data)
        cells |= {
            "quantity": tidy(data_set.data_description),
            "accuracy": _joined(stated, *kept_texts(data, "PhysicalUncertainty")),
            "comments": _joined(collision.comments, old.comments, data.comments),
            "method_id": tidy(data.method_ref or old.method_ref or collision.method_ref),
            "source_ids": methods.source_ids(collision, old, data),
            **set_cells(collision, data_set, data, methods),
        }
        return cells, accuracies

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

    def _table(
        self, collision: xs.CollisionalTransition, data: xs.TabulatedData
    ) -> tuple[Cells, list[_Accuracy]]:
        cells: Cells = {
            "unit": unit_name(data.y.units) if data.y else None,
            "x_names": [arrays.name_of(x) or arrays.description_of(x) for x in data.x],
            "x_units": [unit_name(x.units) for x in data.x],
            "data_files": data_files(data),
            "reference_frame": tidy(data.reference_frame),
        }
        try:
            table = self._numbers(data)
        except ChemSchemaError as error:
            self._gaps.note(collision.id, error)
            table = None
        if table is None:
            return cells, []
        accuracies = [
            _Accuracy(name, str(errors.kind), _listed(errors.absolute))
            for name, column in named_columns(table)
            for errors in column.errors
        ]
        if len(table.y.errors) > 1:
            self._gaps.assume(_SEVERAL_ACCURACIES)
        cells["x"], cells["y"] = [x.values for x in table.x], table.y.values
        cells["y_uncertainty"] = accuracies[0].values if table.y.errors else None
        return cells, accuracies

    def _numbers(self, data: xs.TabulatedData) -> arrays.Columns | None:
        """Whatever is in the document itself; a table is given only if it is whole."""
        series = arrays.series_of(data)
        if any(column.data_file is not None for column in series):
            return None
        series = [
            replace(s, accuracy=[a for a in s.accuracy if a.error_file is None]) for s in series
        ]
        rows = arrays.count_rows(series) or 0
        self._numbers_left -= arrays.generated_numbers(series, rows)
        if self._numbers_left < 0:
            self._numbers_left = 0
            limit = f"{arrays.MAX_GENERATED_NUMBERS:,} numbers"
            raise arrays.ArrayError(f"the sequences of all tables pass the limit of {limit}")
        return arrays.columns(xs.DataTable(x=series[:-1], y=series[-1]))


def _of_values(named: Iterable[tuple[str, xs.Datum | None]]) -> list[_Accuracy]:
    return [
        _Accuracy(name, str(each.kind), [each.absolute])
        for name, datum in named
        if datum and datum.accuracy and (value := number(datum)) is not None
        for each in uncertainties(datum, value)
    ]


def _listed(sizes: Array) -> list[float | None]:
    return [None if math.isnan(size) else size for size in sizes.tolist()]


def set_cells(
    collision: xs.CollisionalTransition,
    data_set: xs.DataSet,
    data: xs.FitData | xs.TabulatedData,
    methods: Methods,
) -> Cells:
    """XSAMS has no sets. BASECOL gives the collisions of each one a method and a title."""
    old = provenance(data_set)
    method = collision.method_ref or old.method_ref or data.method_ref
    return {
        "set_id": tidy(collision.group_label or method)
        or methods.sources_text(collision, old, data),
        "set_name": tidy(collision.comments),
        "recommended": methods.verdict(data.evaluation, data, old, collision),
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
